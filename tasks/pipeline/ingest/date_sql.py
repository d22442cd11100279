"""SQL for the dates that DuckDB can read by itself, and for the change to UTC."""

import re
from datetime import datetime
from typing import NamedTuple

from wearout.tasks.foundations.database import literal
from wearout.tasks.pipeline.ingest.dates import FIRST_YEAR, LAST_YEAR
from wearout.tasks.pipeline.ingest.query import Query
from wearout.tasks.pipeline.ingest.staging import fresh_name

_DAYS = {order.replace("/", mark): order[1] == "d" for order in ("%d/%m/%Y", "%m/%d/%Y") for mark in "/.-"}
_TIMES = {1: " %H:%M", 2: " %H:%M:%S"}
"""By the number of colons."""


class Pattern(NamedTuple):
    """One way of writing dates that a whole column keeps to."""

    text: str
    day_first: bool

    def sql(self, cell: str) -> str:
        return f"try_strptime({cell}, {literal(self.text)})"


def find_pattern(query: Query, cell: str, samples: list[str]) -> Pattern | None:
    """The pattern of every date in a column, if the first ones fit only one."""
    # Python compiles each pattern that it tries, and keeps only a few, so the first date narrows them down.
    if not samples or not (found := re.match(r"\d\d?([./-])\d\d?\1\d{4}", samples[0])):
        return None
    time = _TIMES.get(samples[0].count(":"), "")
    patterns = [Pattern(day + time, day_first) for day, day_first in _DAYS.items() if found[1] in day]
    fitting = [pattern for pattern in patterns if all(_fits(text, pattern) for text in set(samples))]
    if len(fitting) != 1:
        return None
    in_range = f"year({fitting[0].sql(cell)}) between {FIRST_YEAR} and {LAST_YEAR}"
    return None if query.exists(f"{cell} is not null and not coalesce({in_range}, false)") else fitting[0]


def _fits(text: str, pattern: Pattern) -> bool:
    try:
        datetime.strptime(text, pattern.text)
    except ValueError:
        return False
    return True


def is_plain(cell: str) -> str:
    """Whether a cell is an ISO date with no zone."""
    shapes = " or ".join(f"{cell} like '____-__-__{time}'" for time in ("___:__:__", "", "___:__"))
    in_range = f"{cell} >= '{FIRST_YEAR}' and {cell} < '{LAST_YEAR + 1}'"
    return f"(({shapes}) and {in_range} and try_cast({cell} as timestamp) is not null)"


def day_part(cell: str) -> str:
    """Days and times of day are read apart, since each has far fewer spellings than the two together."""
    return f"case when {_ends_in_clock(cell)} then left({cell}, strpos({cell}, ':') - 3) else {cell} end"


def clock_part(cell: str) -> str:
    return f"case when {_ends_in_clock(cell)} then substr({cell}, strpos({cell}, ':') - 2) end"


def _ends_in_clock(cell: str) -> str:
    colon = f"strpos({cell}, ':')"
    before_hour = f"substr({cell}, {colon} - 3, 2)"
    set_off = f"(contains({before_hour}, ' ') or prefix({before_hour}, 'T') and substr({cell}, {colon} - 4, 1) < 'A')"
    return f"{colon} > 7 and {set_off} and {cell} not like '% 19__' and {cell} not like '% 20__'"


class Zone:
    """Changes local times to UTC. A time that the clocks showed twice is the later; one that they skipped moves on."""

    def __init__(self, query: Query, name: str) -> None:
        self.query, self.name = query, name
        self.table: str | None = None

    def to_utc(self, local: str) -> str:
        if self.name == "UTC":
            return local
        # Looking up the day is several times faster than the zone's rules, which then serve for the other days.
        days = fresh_name("days")
        self.query.joins.append(f"left join {self._steady_days()} as {days} on {days}.day = ({local})::date")
        return f"coalesce(make_timestamp(epoch_us({local}) - {days}.ahead), {self._by_rules(local)})"

    def _by_rules(self, local: str) -> str:
        return f"make_timestamp(epoch_us(timezone({literal(self.name)}, {local})))"

    def _steady_days(self) -> str:
        """A table of the days on which the clocks did not change, with their microseconds ahead of UTC."""
        if self.table is None:
            self.table = fresh_name("days")
            self.query.tables.append(self.table)
            self.query.db.execute(
                f"""create table {self.table} as
                select midnight::date as day, epoch_us(midnight) - epoch_us({self._by_rules("midnight")}) as ahead
                from range(timestamp '1995-01-01', timestamp '2040-01-01', interval 1 day) as days(midnight)
                window nearby as (order by midnight rows between 1 preceding and 2 following)
                qualify min(ahead) over nearby = max(ahead) over nearby"""
            )
        return self.table
