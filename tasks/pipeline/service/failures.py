"""Turning whatever stopped a step into one message, and telling the faults that may pass from those that will not."""

import contextlib
import errno
import traceback

from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.service.credentials import without_credentials

PASSING_ERRORS = (errno.EAGAIN, errno.EBUSY, errno.ESTALE, errno.ETIMEDOUT, errno.ECONNRESET, errno.EHOSTUNREACH)
FULL_DISK_SIGNS = ("no space left", "not enough space", "disk quota", "file too large")


class TransientError(WearoutError):
    """A fault that may be gone in a moment, such as a dropped connection. Only these are tried again."""


class RunHeldError(WearoutError):
    """The run went well, but is so unusual that it waits for a person before it becomes current."""


def explain_failure(error: Exception, site: Site, step: str) -> WearoutError:
    """The error to raise in place of `error`. It holds no credential."""
    if not isinstance(error, WearoutError):
        error = _translate(error, site, step)
    message = without_credentials(str(error), site.settings)
    return error if message == str(error) else type(error)(message)


def first_line(error: BaseException) -> str:
    return next(iter(str(error).strip().splitlines()), type(error).__name__).rstrip(".")


def _translate(error: Exception, site: Site, step: str) -> WearoutError:
    stopped = f"{site.root}: the run stopped at `{step}`"
    if any(sign in str(error).lower() for sign in FULL_DISK_SIGNS):
        return WearoutError(
            f"{stopped} because the disk is full ({first_line(error)}). Free some space, or lower keep_runs under "
            "[publish], and run again."
        )
    if isinstance(error, MemoryError) or type(error).__name__ == "OutOfMemoryException":
        return WearoutError(f"{stopped} because memory ran out. Free some, or change memory_mb under [loading].")
    if isinstance(error, OSError) or type(error).__name__ == "IOException":
        kind = TransientError if getattr(error, "errno", None) in PASSING_ERRORS else WearoutError
        return kind(f"{stopped} ({first_line(error)}). Check the disk, and this user's permissions, and run again.")
    details = site.state / "last_error.txt"
    with contextlib.suppress(OSError):
        text = without_credentials("".join(traceback.format_exception(error)), site.settings)
        details.write_text(text, encoding="utf-8", errors="backslashreplace")
    return WearoutError(
        f"{stopped} on a fault in Wearout itself ({type(error).__name__}: {first_line(error)}). "
        f"Please report it with {details}."
    )
