"""A generated plant to try Wearout on."""

import os
import time
from datetime import date, timedelta
from importlib.resources import files
from pathlib import Path

from wearout.tasks.commands.demo.exports import export_files
from wearout.tasks.foundations.errors import UsageError
from wearout.tasks.foundations.site import SETTINGS_FILE

__all__ = ["is_demo", "write_plant"]

_MARKER = "DEMO.txt"
_SEED = 7
_SHUTDOWN = """
# Jobs that need a shutdown go in one. Without `locations`, it stops the whole site.

[[shutdowns]]
name = "main"
start = {start}
end = {end}
"""


def is_demo(root: Path) -> bool:
    """Whether `write_plant` made this folder."""
    return (root / _MARKER).is_file()


def write_plant(root: Path, today: date) -> None:
    """Write a site with seven years of records that end just before `today`. The folder must be new or empty.

    It is the same plant every time, with its dates moved.
    """
    contents = {f"inbox/{name}": text for name, text in export_files(today, _SEED).items()}
    settings = files(__name__).joinpath("settings.toml").read_text(encoding="utf-8")
    monday = today + timedelta(weeks=10, days=-today.weekday())
    contents[SETTINGS_FILE] = settings + _SHUTDOWN.format(start=monday, end=monday + timedelta(days=13))
    contents[_MARKER] = f"`wearout demo` generated this plant on {today}. None of its records are real.\n"
    # Dated back, so that a run does not take the files for ones still being copied.
    exported = time.time() - 3600
    try:
        if root.exists() and (not root.is_dir() or any(root.iterdir())):
            raise UsageError(
                f"{root} already exists and is not an empty folder, so it was left alone. "
                "Name a new folder: wearout demo SITE"
            )
        (root / "inbox").mkdir(parents=True)
        for name, text in contents.items():
            (root / name).write_bytes(text.encode())
            os.utime(root / name, (exported, exported))
    except OSError as error:
        raise UsageError(
            f"The demo cannot be written to {root} ({error.strerror}). Name another folder: wearout demo SITE"
        ) from None
