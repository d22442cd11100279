"""Taking a wrong file's records out of the results, or putting them back. Its bytes stay in the warehouse."""

from contextlib import closing

from wearout.tasks.foundations.errors import UsageError
from wearout.tasks.foundations.names import nearest_names
from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.warehouse.contents import file_digest
from wearout.tasks.pipeline.warehouse.store import attached, transaction, working_database


def withdraw_file(site: Site, name: str, *, earlier_only: bool = False, undo: bool = False) -> int:
    """Withdraw the loaded versions of a file, and return how many changed. The caller holds the site's lock.

    `earlier_only` spares the version that is in the inbox now or, if the file has left, the last one loaded.
    """
    if not site.warehouse.exists():
        raise UsageError(f"{site.root} has loaded no files yet. To keep one out, remove it from the inbox.")
    with closing(working_database(site)) as db, attached(db, site.warehouse):
        versions = db.execute(
            "select file_id, sha256, withdrawn from warehouse.files where name = ? order by file_id", [name]
        ).fetchall()
        if not versions:
            names = [known for (known,) in db.execute("select distinct name from warehouse.files").fetchall()]
            nearest = nearest_names(name, names, limit=3, cutoff=0)
            raise UsageError(f"No file called {name} has been loaded. The nearest names are: {', '.join(nearest)}.")
        if earlier_only:
            in_inbox = site.inbox / name
            if not in_inbox.is_file() or file_digest(in_inbox) == versions[-1][1]:
                versions.pop()
        changing = [file_id for file_id, _, withdrawn in versions if withdrawn == undo]
        if changing:
            with transaction(db):
                db.execute(
                    "update warehouse.files set withdrawn = ? where list_contains(?, file_id)", [not undo, changing]
                )
                db.execute("delete from warehouse.mapping")
        return len(changing)
