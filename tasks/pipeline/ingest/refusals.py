"""The limits on input, and the ways in which a file is turned away."""

from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.text import excerpt

MAX_FILE_BYTES = 1_000_000_000
MAX_UNPACKED_BYTES = 1_000_000_000
MAX_DOCUMENT_BYTES = 250_000_000
"""For a JSON document, which is held in memory whole."""
MAX_MEMBERS = 1_000
MAX_NESTING = 3
MAX_ROWS = 20_000_000
MAX_COLUMNS = 1_000
MAX_SHEET_CELLS = 50_000_000
MAX_CELL_CHARACTERS = 100_000
MAX_LINE_CHARACTERS = 2_000_000


class NotAnExport(Exception):
    """A file, sheet or member holds no records that Wearout knows. The message says why; the run goes on."""


class Undecided(WearoutError):
    """A file can be read in more than one way, and a setting must say which. `cause` is the message without `fix`."""

    def __init__(self, message: str, setting: str = "", choices: tuple[bool | str, ...] = (), fix: str = "") -> None:
        super().__init__(f"{message}. {fix}" if fix else message)
        self.cause = message
        self.setting = setting
        self.choices = choices


def too_large(place: str, what: str, limit: int) -> WearoutError:
    """`what` is the thing counted, such as `columns`."""
    amount = f"{limit // 10**6:,} MB{what.removeprefix('bytes')}" if what.startswith("bytes") else f"{limit:,} {what}"
    return WearoutError(
        f"{place} is past the limit of {amount}. Check that it is an export, and if so export less at a time."
    )


def damaged(place: str, what: str, cause: object) -> WearoutError:
    """`what` is the format that the file claims to have."""
    return WearoutError(f"{place} is a damaged or incomplete {what} ({excerpt(cause)}). Export or copy it again.")


def set_aside(cause: str, fix: str) -> str:
    """The message for a row that cannot be read."""
    return f"{cause}. The row was set aside; {fix}."


CUT_SHORT = ("cut_short", set_aside("the file ends in the middle of this row", "export or copy it again"))


def check_row(name: str, number: int, cells: list[str]) -> None:
    """Refuse a row that is past a limit."""
    if number > MAX_ROWS:
        raise too_large(name, "rows", MAX_ROWS)
    if len(cells) > MAX_COLUMNS:
        raise too_large(f"{name}, row {number}", "columns", MAX_COLUMNS)
    if (length := sum(map(len, cells))) > MAX_CELL_CHARACTERS:
        if max(map(len, cells)) > MAX_CELL_CHARACTERS:
            raise too_large(f"{name}, row {number}", "characters in a cell", MAX_CELL_CHARACTERS)
        if length > MAX_LINE_CHARACTERS:
            raise too_large(f"{name}, row {number}", "characters in a row", MAX_LINE_CHARACTERS)
