"""One machine's own record: its figures, outlook, timeline and jobs."""

import textwrap

from wearout.tasks.commands.explain.story import Story
from wearout.tasks.foundations.figures import amount, counted, number, percent, total, uptime
from wearout.tasks.pipeline.report.backtest import forecast_backtest
from wearout.tasks.pipeline.report.listings.risks import LIKELIEST
from wearout.tasks.pipeline.report.results import Results, Row
from wearout.tasks.pipeline.report.wording import day

_NONE = "-"


def tell_record(results: Results, asset_id: str, story: Story) -> None:
    def own(table: str, rest: str = "") -> list[Row]:
        return results.rows(f"from {table} where asset_id = $asset_id {rest}", asset_id=asset_id)

    if periods := own("asset_kpis", "and (observed_hours > 0 or jobs > 0) order by period = 'all', period"):
        story.step("Figures")
        headings = ("period", "breakdowns", "hours down", "cost", "MTBF", "MTTR", "availability", "planned")
        story.table(headings, periods, lambda row: _figures(row, results.currency))
        is_elapsed = periods[0]["downtime_source"] == "elapsed"
        story.say(
            "Times are in calendar hours.",
            is_elapsed and "Hours down are elapsed from report to close, as none are booked.",
        )
    for row in own("asset_trends", "and worsening"):
        story.say(
            f"It is getting worse, beyond chance: {counted(row['recent_breakdowns'], 'breakdown')} since "
            f"{day(row['recent_start'])}, against {row['earlier_breakdowns']:,} "
            f"from {day(row['earlier_start'])} until then."
        )
    for row in own("asset_forecast", "and expected_failures is not null"):
        story.say(
            f"Breakdowns to expect within {results.horizon}: {number(row['expected_failures'], 2)}.", row["drivers"]
        )
        is_doubtful = any(each["doubtful"] for each in own(f"({LIKELIEST})"))
        story.say(
            "That is a forecast.", forecast_backtest(results).reason, is_doubtful and "It rests on weak life models."
        )
    if breakdowns := own("breakdowns", "order by breakdown_no desc"):
        story.step("Breakdowns, the latest first")
        story.table(("reported", "order", "down", "cost", "text"), breakdowns, lambda row: _stop(row, results.currency))
    if jobs := own("work_list", "and status <> 'withdrawn' order by due_on, work_key"):
        story.step("Jobs")
        story.table(
            ("due", "job", "approval", "open order"),
            jobs,
            lambda row: (
                day(row["due_on"]),
                row["short_text"] or "",
                row["approval"] or "",
                row["work_order_id"] or "",
            ),
        )


def _figures(row: Row, currency: str) -> tuple[str, ...]:
    return (
        row["period"].replace("_", " "),
        f"{row['breakdowns']:,}",
        _NONE if row["downtime_hours"] is None else total(row["downtime_hours"], ""),
        _NONE if row["cost"] is None else total(row["cost"], currency),
        *(_NONE if row[name] is None else number(row[name]) for name in ("mtbf_hours", "mttr_hours")),
        _NONE if row["availability"] is None else uptime(row["availability"]),
        _NONE if row["planned_share"] is None else percent(row["planned_share"]),
    )


def _stop(row: Row, currency: str) -> tuple[str, ...]:
    return (
        day(row["started_at"]),
        row["work_order_id"] or "",
        _NONE if row["downtime_hours"] is None else amount(row["downtime_hours"], "hours"),
        _NONE if row["cost"] is None else total(row["cost"], currency),
        textwrap.shorten(row["description"] or "", 48, placeholder="..."),
    )
