"""Bringing new exports into the inbox: files, the rows of a query, or those of a REST service."""

from collections.abc import Callable

from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.settings.pull import Pull
from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.service.failures import FULL_DISK_SIGNS, TransientError, first_line
from wearout.tasks.pipeline.service.pull.delivery import Delivery
from wearout.tasks.pipeline.service.pull.files import copy_files
from wearout.tasks.pipeline.service.pull.rows import save_rows

__all__ = ["pull_exports"]


def pull_exports(site: Site, warn: Callable[[str], None] = print) -> list[str]:
    """Fetch what is new or changed, and return the names that it has in the inbox. No source is ever changed.

    One source failing does not stop the others. The caller holds the site.
    """
    delivery = Delivery(site, warn)
    for source in site.settings.pull:
        try:
            (save_rows if source.query or source.api else copy_files)(source, delivery)
        except Exception as error:  # Each file system and driver raises its own kinds.
            delivery.errors.append(_explain(error, source))
    if errors := delivery.errors:
        kind = TransientError if any(isinstance(error, TransientError) for error in errors) else WearoutError
        raise kind("\n".join(map(str, errors)))
    return delivery.names


def _explain(error: Exception, source: Pull) -> WearoutError:
    if isinstance(error, WearoutError):
        return error
    failed = f"Exports could not be pulled from {source.place}"
    if isinstance(error, ImportError):
        return WearoutError(f"{failed}: a package is missing ({first_line(error)}). Install it.")
    if any(sign in str(error).lower() for sign in FULL_DISK_SIGNS):
        return WearoutError(f"{failed}: the disk is full. Free some space.")
    if "CERTIFICATE_VERIFY_FAILED" in (causes := f"{error} {error.__cause__}"):
        cause = causes.partition("CERTIFICATE_VERIFY_FAILED]")[2].partition("(")[0].strip()
        return WearoutError(
            f"{failed}: its certificate is not trusted ({cause}). If your company signed it, name the file of the "
            "company's certificate authority in ca_file under [[pull]]."
        )
    if isinstance(error, FileNotFoundError):
        return WearoutError(f"{failed}: there is no such folder or file. Check url under [[pull]].")
    if isinstance(error, PermissionError | ValueError | TypeError):
        return WearoutError(f"{failed} ({first_line(error)}). Check its url, options and credentials under [[pull]].")
    return TransientError(f"{failed} ({first_line(error)}). Check that it can be reached; the next run tries again.")
