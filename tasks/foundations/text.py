"""Users' text, and lists of it, as a message quotes them."""

from collections.abc import Sequence


def first_few(names: Sequence[object], most: int, *, of: int | None = None) -> str:
    """Such as `P-1, P-2 and 1,200 more`. `of` is how many there are, where `names` holds only the first ones."""
    shown = names[:most]
    more = (len(names) if of is None else of) - len(shown)
    return ", ".join(map(str, shown)) + (f" and {more:,} more" if more > 0 else "")


def row_list(numbers: Sequence[int], most: int = 8, *, of: int | None = None) -> str:
    """Such as `row 7`, or `rows 7, 9 and 12 more`."""
    return f"row{'s' * ((of or len(numbers)) > 1)} {first_few(numbers, most, of=of)}"


def excerpt(text: object, limit: int = 200) -> str:
    """Text on one line, with a space for each run of blanks and control characters, cut to a length."""
    line = " ".join("".join(character if character.isprintable() else " " for character in str(text)).split())
    return line if len(line) <= limit else line[: limit - 3] + "..."
