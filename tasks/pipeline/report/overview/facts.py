"""The cards of what the records say, with no model: the site's totals, and its worst machines."""

from collections.abc import Callable

from wearout.tasks.foundations.database import literal
from wearout.tasks.foundations.figures import amount, counted, number, percent, total, uptime
from wearout.tasks.foundations.text import first_few
from wearout.tasks.pipeline.report.overview.finding import MAIN_ITEMS, Finding, Item, address
from wearout.tasks.pipeline.report.overview.period import Period, opening_period
from wearout.tasks.pipeline.report.overview.pictures import jack_knife, monthly_trend
from wearout.tasks.pipeline.report.results import Results, Row
from wearout.tasks.pipeline.report.wording import sentences

_MONTHS_DRAWN = {"last_12_months": 25, "all": 180}
_POINTS_DRAWN = 300
# Two years' totals are compared where their observed hours agree this nearly, and their rates where the earlier has
# this share of the later's.
_LIKE_EXPOSURE, _LEAST_EXPOSURE = 0.1, 0.25
_RATES = ("mtbf_hours", "mttr_hours", "availability", "planned_share")
# A total that is mostly one breakdown may be a slip of the keyboard.
_ONE_STOP_SHARE = 0.5


def facts(results: Results) -> list[Finding]:
    period = opening_period(results)
    if period is None:
        return []
    site = period.site
    cards = (
        _totals(results, period),
        _pareto(results, period, "downtime_hours" if site["downtime_hours"] else "breakdowns"),
        _pareto(results, period, "cost"),
        _often_or_long(results, period),
    )
    return [card for card in cards if card]


def _totals(results: Results, period: Period) -> Finding:
    site = period.site
    before = _year_before(results, period)

    def item(name: str, column: str, worded: Callable[[float], str], unit: str = "") -> Item | None:
        if site[column] is None:
            return None
        was = "" if before.get(column) is None else f" (was {worded(before[column])})"
        return Item(name, f"{worded(site[column])} {unit}".strip() + was, address="#assets")

    items = (
        item("Report to close" if period.is_elapsed else "Downtime", "downtime_hours", total, "hours"),
        item("Booked cost", "cost", total, results.currency),
        item("MTBF of a machine", "mtbf_hours", number, "hours"),
        item("MTTR", "mttr_hours", number, "hours"),
        item("Availability", "availability", uptime),
        item("Jobs not breakdowns", "planned_share", percent),
    )
    months = results.rows(
        "from (select month, breakdowns, part_month from group_months where level = 'site' and month < $end "
        f"order by month desc limit {_MONTHS_DRAWN[period.name]}) order by month",
        end=site["period_end"],
    )
    untimed = site["breakdowns"] - site["timed_breakdowns"]
    remarks = (
        period.name == "all" and "These are all the records, as the last twelve months hold few breakdowns.",
        bool(before) and "In brackets: the twelve months before.",
        before and "breakdowns" not in before and "Their totals do not compare, as the hours observed differ.",
        "Hours are calendar hours.",
        _repeats(results),
        period.is_elapsed and "No downtime is booked, so hours down are those elapsed from report to close.",
        site["downtime_hours"] is None and "No downtime is recorded, so MTTR and availability are not known.",
        site["downtime_hours"] is not None
        and untimed
        and f"No downtime is recorded for {counted(untimed, 'breakdown')}, which MTTR leaves out. "
        "So downtime is at least this, and availability at most.",
    )
    return Finding(
        f"The records, {period.span}",
        counted(site["breakdowns"], "breakdown")
        + (f" (was {before['breakdowns']:,})" if "breakdowns" in before else ""),
        [each for each in items if each],
        sentences(*remarks),
        picture=monthly_trend(months) if len(months) > 1 and site["breakdowns"] else "",
    )


def _repeats(results: Results) -> str:
    """What sets the totals apart from a plain sum of the export."""
    left_out = {
        row["measure"]: row["amount"] for row in results.rows("from reconciliation where outcome = 'duplicate'")
    }
    if not left_out.get("orders"):
        return ""
    units = {"cost": results.currency, "downtime_hours": "hours"}
    booked = " and ".join(total(left_out[name], unit) for name, unit in units.items() if left_out.get(name))
    rows = counted(left_out["orders"], "repeated row")
    return f"Left out, over all the records: {rows}{f', booking {booked}' if booked else ''}."


def _year_before(results: Results, period: Period) -> Row:
    """Those of the site's figures for the twelve months before that compare fairly."""
    rows = results.rows("from group_kpis where level = 'site' and period = 'previous_12_months'")
    if period.name == "all" or not rows or not period.site["observed_hours"]:
        return {}
    exposure = (rows[0]["observed_hours"] or 0) / period.site["observed_hours"]
    if abs(exposure - 1) <= _LIKE_EXPOSURE:
        return rows[0]
    return {name: rows[0][name] for name in _RATES} if exposure >= _LEAST_EXPOSURE else {}


def _own_rows(period: Period, measure: str) -> str:
    """Booked and elapsed hours are never ranked together."""
    alike = f" and downtime_source = {literal(period.site['downtime_source'])}" if measure == "downtime_hours" else ""
    return f"from asset_kpis where period = {literal(period.name)} and {measure} > 0{alike}"


def _pareto(results: Results, period: Period, measure: str) -> Finding | None:
    whole = period.site[measure]
    rows = results.rows(
        f"select *, count(*) over () as machines {_own_rows(period, measure)} "
        f"order by {measure} desc, asset_id limit {MAIN_ITEMS}"
    )
    if not rows or not (whole or 0) > 0:
        return None
    title, what, unit = {
        "breakdowns": ("Most breakdowns", "breakdowns", ""),
        "cost": ("Most cost", "booked cost", results.currency),
        "downtime_hours": ("Most hours from report to close", "hours", "hours")
        if period.is_elapsed
        else ("Most downtime", "downtime", "hours"),
    }[measure]
    items = [
        Item(
            row["asset_id"],
            total(row[measure], unit),
            f"{percent(row[measure] / whole)} of it" + _behind(results, period, row, measure, unit),
            address("assets", row["asset_id"]),
            bar=row[measure] / rows[0][measure],
        )
        for row in rows
    ]
    machines = counted(len(rows), "machine")
    if (others := rows[0]["machines"] - len(rows)) == 0:
        return Finding(title, f"{machines} had all the {what}", items)
    share = percent(sum(row[measure] for row in rows) / whole)
    return Finding(title, f"{machines} had {share} of the {what}", items, f"{others:,} more had the rest.")


def _behind(results: Results, period: Period, machine: Row, measure: str, unit: str) -> str:
    if measure == "breakdowns":
        return "" if machine["mtbf_hours"] is None else f"; MTBF {amount(machine['mtbf_hours'], 'hours')}"
    text = stops = counted(machine["breakdowns"], "breakdown")
    if measure == "cost" and machine["breakdowns"]:
        text = f"{total(machine['corrective_cost'] or 0, unit)} on {stops}"
    elif measure == "downtime_hours" and machine["mttr_hours"] is not None:
        text = f"{stops}, MTTR {amount(machine['mttr_hours'], 'hours')}"
    largest = results.value(
        f"select max({measure}) from breakdowns where asset_id = $asset and started_at >= $start",
        asset=machine["asset_id"],
        start=period.site["period_start"],
    )
    if machine["breakdowns"] > 1 and (largest or 0) > _ONE_STOP_SHARE * machine[measure]:
        text += f"; one of them {total(largest, unit)}"
    return f"; {text}"


def _often_or_long(results: Results, period: Period) -> Finding | None:
    """The jack-knife diagram: a machine that stops often needs a cause found, one that stops long a faster repair."""
    machines = results.rows(
        f"select asset_id, breakdowns, mttr_hours {_own_rows(period, 'downtime_hours')} "
        "and breakdowns > 0 and mttr_hours > 0 order by downtime_hours desc, asset_id",
    )
    repair = period.site["mttr_hours"]
    if len(machines) < 3 or not repair:
        return None
    often = sum(row["breakdowns"] for row in machines) / len(machines)
    both = [row["asset_id"] for row in machines if row["breakdowns"] > often and row["mttr_hours"] > repair]
    remarks = (
        both and f"{first_few(both, MAIN_ITEMS)}.",
        f"The {len(machines):,} with downtime average {number(often)} breakdowns and "
        f"an MTTR of {amount(repair, 'hours')}.",
        len(machines) > _POINTS_DRAWN and f"The {_POINTS_DRAWN} with the most are drawn.",
    )
    return Finding(
        "Frequency against repair time",
        f"{counted(len(both), 'machine stops', 'machines stop') if both else 'No machine stops'} often and for long",
        note=sentences(*remarks),
        picture=jack_knife(machines[:_POINTS_DRAWN], often, repair),
    )
