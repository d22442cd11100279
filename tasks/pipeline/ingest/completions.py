"""Orders that seem to be completed before they were reported, and were not."""

from wearout.tasks.foundations.database import literal, local_time
from wearout.tasks.pipeline.ingest.headings import Heading
from wearout.tasks.pipeline.ingest.mapping import ColumnMapping
from wearout.tasks.pipeline.ingest.query import Query

_ENTERED_SOON, _ENTERED_IN_THE_SHIFT, _ENTERED_BY_HABIT = "15 minutes", "12 hours", "3 days"
_A_HABIT = 3


def clocks_of_one_day(mapping: ColumnMapping) -> list[Heading]:
    """The start's and the end's time of day, where the two share one date."""
    start, end = (mapping.columns.get(name, [()]) for name in ("reported_at", "completed_at"))
    if len(end) == 1 and len(end[0]) > 1 and start[0] != end[0] and start[0][:-1] == end[0][:-1]:
        return [start[0][-1], end[0][-1]]
    return []


def completion_sql(mapping: ColumnMapping, zone: str) -> str:
    """A completion seems to precede its report after midnight, with no time of day, or when entered afterwards."""
    reported, completed = local_time("reported_at", zone), local_time("completed_at", zone)
    if clocks_of_one_day(mapping):
        next_day = f"timezone('UTC', timezone({literal(zone)}, {completed} + interval 1 day))"
        return f"case when completed_at < reported_at then {next_day} else completed_at end"
    hour_before = local_time("reported_at - interval 1 hour", zone)
    return f"""case
        when not coalesce(completed_at < reported_at, false) then completed_at
        when {completed} = date_trunc('day', {reported}) then reported_at
        when reported_at - completed_at < interval 1 hour and {reported} - {hour_before} != interval 1 hour
            then reported_at
        else completed_at end"""


def accept_late_entries(query: Query, table: str) -> None:
    """An order may be entered just after its job. Where that is the plant's habit, it may be days after."""
    is_late = "completed_at < reported_at and reported_at - completed_at <= interval '{}'".format
    [(count,)] = query.db.execute(f"select count_if({is_late(_ENTERED_IN_THE_SHIFT)}) from {table}").fetchall()
    if count:
        late = is_late(_ENTERED_BY_HABIT if count >= _A_HABIT else _ENTERED_SOON)
        [(count,)] = query.db.execute(f"update {table} set reported_at = completed_at where {late}").fetchall()
    if count:
        query.notes.append(f"Orders entered just after the job date from its end: {count:,}.")
