"""Statuses that say that an open order has begun, or that an asset has left service."""

from collections.abc import Iterable

from wearout.tasks.pipeline.meaning.builtin import bare_words

STARTED = """inprg, inprog, inprogress, in progress, in process, wip, started, underway, under way, ongoing, working,
    in work, executing, execution, paused, partially complete, partially completed, partly done, pcnf, truc, cnpa, notp,
    in arbeit, in bearbeitung, begonnen, en curso, en proceso, en progreso, en ejecucion, iniciado, iniciada,
    em andamento, em execucao, en cours, in corso, in lavorazione, in uitvoering, in behandeling, onderhanden, proses,
    dikerjakan, gmps"""
OUT_OF_SERVICE = """decommissioned, decomm, decom, inactive, not active, deactivated, scrapped, scrap, retired,
    disposed, sold, removed, deleted, archived, obsolete, mothballed, written off, out of service, not in service, not
    in use, dlfl, inak, lovm, inaktiv, stillgelegt, verschrottet, ausgemustert, außer betrieb, verkauft, inactivo,
    inactiva, baja, retirado, fuera de servicio, vendido, inativo, desativado, sucateado, baixado, inactif, reforme,
    hors service, vendu, dismesso, inattivo, rottamato, fuori servizio, inactief, buiten gebruik, afgevoerd, tidak
    aktif, nonaktif"""
NOT_YET = frozenset({"not", "no", "to", "for", "be", "pending", "awaiting", "waiting", "nicht", "non", "nao", "belum"})


def has_started(status: str, own: Iterable[str] = ()) -> bool:
    return _says(status, STARTED, own)


def is_out_of_service(status: str, own: Iterable[str] = ()) -> bool:
    """Maximo's NOT READY is not: many plants never move a working asset on from it."""
    return _says(status, OUT_OF_SERVICE, own)


def _says(status: str, phrases: str, own: Iterable[str]) -> bool:
    """Whether a phrase stands in the status, with no word such as "not" or "to be" before it."""
    words = bare_words(status)
    for phrase in filter(None, map(bare_words, [*own, *phrases.split(",")])):
        for at in range(len(words)):
            if words[at : at + len(phrase)] == phrase and NOT_YET.isdisjoint(words[:at]):
                return True
    return False
