"""Statuses that say that an open order has begun, or that an asset has left service."""

from collections.abc import Iterable

from wearout.tasks.pipeline.meaning.builtin import bare_words, builtin


def has_started(status: str, own: Iterable[str] = ()) -> bool:
    return _says(status, "started", own)


def is_out_of_service(status: str, own: Iterable[str] = ()) -> bool:
    """Maximo's NOT READY is not: many plants never move a working asset on from it."""
    return _says(status, "out_of_service", own)


def _says(status: str, state: str, own: Iterable[str]) -> bool:
    """Whether a phrase stands in the status, with no word such as "not" or "to be" before it."""
    words, lists = bare_words(status), builtin("codes")["progress"]
    for phrase in filter(None, map(bare_words, [*own, *lists[state]])):
        for at in range(len(words)):
            if words[at : at + len(phrase)] == phrase and set(words[:at]).isdisjoint(lists["not_yet"]):
                return True
    return False
