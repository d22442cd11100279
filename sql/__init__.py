"""The warehouse's migrations, and one query for each derived table."""

from functools import cache
from importlib.resources import files


@cache
def query(name: str) -> str:
    """The text of a query, by its path in this folder without `.sql`, such as `lives/events`."""
    return files(__name__).joinpath(*f"{name}.sql".split("/")).read_text(encoding="utf-8")
