"""The plant's history as its CMMS would export it, mess included."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import astuple, dataclass, fields, replace
from datetime import date, datetime, time, timedelta
from random import Random

from wearout.tasks.commands.demo.equipment import PARTS, STOCK, SYSTEMS, Machine, machines
from wearout.tasks.commands.demo.history import DAYS, Job, live_out

_ROUTINE_WORK = {
    "pump": ("Lubricate and check oil level", "Clean suction strainer", "Check alignment"),
    "motor": ("Grease bearings", "Clean cooling fins", "Inspect terminal box"),
    "fan": ("Check belt tension", "Clean inlet screen", "Grease bearings"),
    "gearbox": ("Take oil sample", "Top up oil", "Inspect breather"),
}
_LABOUR_RATE = 85
# The columns of decisions.csv, with the days since each decision in place of its date.
_DECISIONS = (
    ("pump", "seal", "approve", 6000, "", "", 45, "Reliability", "Rounded to suit the shutdown calendar"),
    ("fan", "belt", "approve", "", "", "", 45, "Reliability", ""),
    ("motor", "bearing", "reject", "", "", "", 30, "Electrical", "Replace on vibration readings instead"),
    ("gearbox", "gear", "", "", 14_000, 48_000, 20, "Production", "Includes the lost batch"),
)


@dataclass(frozen=True)
class _Order:
    work_order_id: str
    asset_id: str
    work_type: str
    reported_at: float | str
    completed_at: float | None
    status: str
    description: str
    component: str = ""
    failure_mode: str = ""
    cost: float | None = None
    downtime_hours: float | None = None


def first_day(today: date) -> date:
    """The day that the plant started up."""
    return today - timedelta(days=DAYS + 1)


def export_files(today: date, seed: int) -> dict[str, str]:
    """The text of each file, by its name in the inbox."""
    began = datetime.combine(first_day(today), time())

    def stamp(day: float | str | None) -> str:
        if day is None or isinstance(day, str):
            return day or ""
        moment = began + timedelta(days=day)
        # Clocks change between two and three, so a time in that hour may not exist.
        return f"{moment.replace(hour=3, minute=0) if moment.hour == 2 else moment:%Y-%m-%d %H:%M}"

    def order_file(orders: Iterable[_Order]) -> str:
        rows = ((*row[:3], stamp(row[3]), stamp(row[4]), *row[5:]) for row in map(astuple, orders))
        return _csv(",".join(column.name for column in fields(_Order)), rows)

    chance = Random(seed)
    plant = machines()
    histories = [live_out(machine, seed) for machine in plant]
    orders = [order for history in histories for job in history.jobs for order in _orders_for(job, chance)]
    orders += [order for machine in plant for order in _routine_orders(machine, chance)]
    orders.sort(key=lambda order: order.reported_at)
    orders = [replace(order, work_order_id=f"WO-{number}") for number, order in enumerate(orders, 10_001)]
    readings = sorted((reading for history in histories for reading in history.readings), key=lambda row: row.day)
    return {
        "asset_register.csv": _csv(
            "asset_id,asset_class,description,location,criticality,downtime_cost_per_hour,"
            "operating_hours_per_year,installed_at,medium",
            ((*astuple(machine)[:-1], round(8760 * machine.duty), began.date(), machine.medium) for machine in plant),
        ),
        # The two exports overlap by half a year.
        "work_orders_archive.csv": order_file(order for order in orders if float(order.reported_at) < DAYS - 550),
        "work_orders_recent.csv": order_file(
            _with_bad_rows([order for order in orders if float(order.reported_at) > DAYS - 730])
        ),
        "inspection_routes.csv": _csv(
            "asset_id,inspected_at,parameter,value,component",
            ((row.asset_id, stamp(row.day), row.parameter, f"{row.value:.1f}", row.component) for row in readings),
        ),
        "hour_meters.csv": _csv(
            "asset_id,read_at,reading,unit",
            (
                (machine.asset_id, stamp(day), hours, "hours")
                for machine in plant
                if machine.asset_class == "pump"
                for day, hours in _meter_readings(machine, chance)
            ),
        ),
        "systems.csv": SYSTEMS,
        "stock.csv": STOCK,
        "pm_plans.csv": _csv("plan_id,asset_id,interval,unit,description", _plans(plant)),
        "decisions.csv": _csv(
            "asset_class,component,decision,interval,planned_cost,failure_cost,decided_on,decided_by,note",
            ((*row[:6], today - timedelta(days=row[6]), *row[7:]) for row in _DECISIONS),
        ),
    }


def _plans(plant: list[Machine]) -> Iterator[tuple[str, str, float, str, str]]:
    """The CMMS's PM plans: the replacements that the plant really makes, and its rounds."""
    for machine in plant:
        asset = machine.asset_id
        for part in PARTS[machine.asset_class]:
            if part.interval:
                yield f"PM-{asset}-{part.name}", asset, part.interval, "hours", part.renewal_texts[0]
        yield f"PM-{asset}-round", asset, 6, "months", _ROUTINE_WORK[machine.asset_class][0]


def _orders_for(job: Job, chance: Random) -> Iterator[_Order]:
    part, done = job.part, job.day + job.hours / 24
    cost = part.parts_cost * chance.uniform(0.85, 1.25) + _LABOUR_RATE * job.hours
    order = _Order(
        *("", job.machine.asset_id, "PM", job.day, done, "CLOSE", chance.choice(part.renewal_texts)),
        # Some orders name their component only in the text, and some never had a cost booked.
        component=chance.choices([part.name, part.name.title(), ""], [70, 10, 20])[0],
        cost=round(cost, 2) if chance.random() > 0.15 else 0,
        downtime_hours=round(job.hours, 1),
    )
    if job.cause != "breakdown":
        raised = job.day - chance.uniform(2, 5 if job.cause == "condition" else 40)
        yield replace(order, work_type="PM" if job.cause == "scheduled" else "PDM", reported_at=raised)
        return
    mode, text = chance.choice(part.symptoms)
    order = replace(order, work_type=chance.choice(["CM", "CM", "EM"]), description=text, failure_mode=mode)
    if chance.random() < 0.05 and done < DAYS - 200:
        order = replace(order, completed_at=done + chance.uniform(90, 180))
    yield order
    if chance.random() < 0.12:
        second = replace(order, reported_at=job.day + job.hours / 72, completed_at=done, downtime_hours=None)
        yield replace(second, work_type="CM", description=f"Assist fitter, replace {part.name}", cost=2 * _LABOUR_RATE)


def _routine_orders(machine: Machine, chance: Random) -> Iterator[_Order]:
    for day in range(chance.randrange(20, 180), DAYS - 5, 182):
        raised = day + chance.uniform(6, 9) / 24
        text = chance.choice(_ROUTINE_WORK[machine.asset_class])
        order = _Order("", machine.asset_id, "INSP", raised, raised + chance.uniform(0.1, 4), "CLOSE", text, cost=85)
        if chance.random() < 0.02:
            order = replace(order, work_type="CM", status="CAN", completed_at=None, cost=None)
            order = replace(order, description="Noise reported, raised in error")
        yield order


def _with_bad_rows(orders: list[_Order]) -> list[_Order]:
    """Spoil a few routine orders in the ways that people do."""
    spoilt = list(orders)
    routine = [row for row, order in enumerate(orders) if order.work_type == "INSP"]
    first, second, third, fourth = routine[-200::50]
    spoilt[first] = replace(orders[first], completed_at=float(orders[first].reported_at) - 30)
    spoilt[second] = replace(orders[second], asset_id="")
    spoilt[third] = replace(orders[third], reported_at="next shutdown")
    spoilt[fourth] = replace(orders[fourth], work_type="MOD", description="Fit new coupling guard")
    return spoilt


def _meter_readings(machine: Machine, chance: Random) -> Iterator[tuple[float, int]]:
    yield 0, 0
    hours, last = 0.0, 0
    for day in range((DAYS - 1) % 28 or 28, DAYS, 28):
        hours += 24 * (day - last) * machine.duty * chance.uniform(0.93, 1.07)
        last = day
        yield day + 0.375, round(hours)


def _csv(heading: str, rows: Iterable[Sequence[object]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return f"{heading}\n{text.getvalue()}"
