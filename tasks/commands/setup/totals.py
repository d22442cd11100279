"""The totals of the inbox as it is read, for the user to recognise or not."""

from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

from wearout.tasks.commands.setup.survey import Survey
from wearout.tasks.foundations.database import Connection, identifier, local_time
from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.figures import counted, total
from wearout.tasks.foundations.kinds import KINDS, Kind
from wearout.tasks.foundations.settings import Settings
from wearout.tasks.pipeline.ingest import Sheet
from wearout.tasks.pipeline.ingest.options import Options
from wearout.tasks.pipeline.meaning import interpret
from wearout.tasks.pipeline.validate import apply_rules
from wearout.tasks.pipeline.validate.gates import check_set_aside


@dataclass
class Totals:
    """Rows that are set aside, cancelled or exact repeats do not count. Lines of one order are one failure."""

    orders: int = 0
    machines: int = 0
    failures: int = 0
    downtime_hours: float | None = None
    """Of the failures."""
    cost: float | None = None
    failure_cost: float | None = None
    first_day: date | None = None
    last_day: date | None = None
    others: dict[Kind, tuple[int, int]] = field(default_factory=dict)
    """For inspections and meters, the readings and their assets. For a register, the assets and those retired."""
    set_aside: int = 0
    repeats: int = 0

    def lines(self) -> list[str]:
        lines = []
        if self.orders:
            cost = hours = "none read"
            if self.cost is not None:
                cost = f"{total(self.cost)}, of which {total(self.failure_cost or 0)} on failures"
            if self.downtime_hours is not None:
                hours = f"{total(self.downtime_hours, 'hours')} in failures"
            lines += [
                f"machines  {self.machines:,}",
                f"failures  {self.failures:,} in {counted(self.orders, 'order')}, {self.first_day} to {self.last_day}",
                f"downtime  {hours}",
                f"cost      {cost}",
            ]
        for kind, (rows, assets) in self.others.items():
            if kind == "assets":
                lines.append(f"register  {counted(rows, 'asset')}, {assets:,} with a date of retirement")
            else:
                lines.append(f"readings  {rows:,} of {counted(assets, 'machine')}, as {kind}")
        lines += [f"repeats   {counted(self.repeats, 'row')} left out as exact copies"] * bool(self.repeats)
        return lines + [f"set aside {counted(self.set_aside, 'row')}: `wearout check` says why"] * bool(self.set_aside)


def add_up(survey: Survey, settings: Settings) -> Totals:
    """Give the surveyed rows their meaning under these settings. A file that a run would refuse is noted."""
    db, totals, sheets, orders = survey.db, Totals(), list[Sheet](), 0
    for entry, read in survey.read:
        source = Options.of(settings, (entry.file.name,), entry.table.sheet).matched
        sheets.append(sheet := interpret(db, replace(read, source=source), settings))
        apply_rules(db, sheet, settings.site.timezone)
        [(rows, set_aside)] = db.execute(f"select count(*), count(rule) from {sheet.table}").fetchall()
        totals.set_aside += set_aside
        orders += (rows - set_aside) * (sheet.kind == "work_orders")
        try:
            check_set_aside(db, sheet, entry.file.name, rows, settings.loading)
        except WearoutError as refusal:
            survey.refusals[entry.file.name] = str(refusal)
    if rows := _sound_rows(sheets, "work_orders"):
        totals = replace(Totals(*_order_totals(db, rows, settings.site.timezone)), set_aside=totals.set_aside)
        [(totals.repeats,)] = db.execute(f"select {orders} - count(*) from ({rows})").fetchall()
    counts: dict[Kind, str] = {
        "assets": "count(distinct asset_id), count(distinct asset_id) filter (retired_at is not null)",
        "inspections": "count(*), count(distinct asset_id)",
        "meters": "count(*), count(distinct asset_id)",
    }
    for kind, counting in counts.items():
        if rows := _sound_rows(sheets, kind):
            [totals.others[kind]] = db.execute(f"select {counting} from ({rows})").fetchall()
    return totals


def _sound_rows(sheets: list[Sheet], kind: Kind) -> str | None:
    columns = ", ".join(identifier(name) for name in KINDS[kind].columns if name not in KINDS[kind].details)
    columns += ", type_code" * (kind == "work_orders")
    tables = [f"select {columns} from {sheet.table} where rule is null" for sheet in sheets if sheet.kind == kind]
    return f"select distinct * from ({' union all '.join(tables)})" if tables else None


def _order_totals(db: Connection, rows: str, zone: str) -> tuple[Any, ...]:
    [found] = db.execute(
        f"""with orders as (
            select *, work_type = 'failure' as failed, {local_time("reported_at", zone)}::date as day,
                   coalesce(work_order_id || ' ' || asset_id, (row_number() over ())::varchar) as job
            from ({rows}) where status is distinct from 'cancelled'
        )
        select count(distinct job), count(distinct lower(asset_id)), count(distinct job) filter (failed),
               sum(downtime_hours) filter (failed), sum(cost), sum(cost) filter (failed), min(day), max(day)
        from orders""",
    ).fetchall()
    return found
