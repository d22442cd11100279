"""Working out from when a site recorded its failures, where its settings do not say."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from wearout.tasks.pipeline.analyse.workspace import Workspace

HOUR = timedelta(hours=1)
SHORT_WAIT = timedelta(days=90)
"""A quiet quarter is too common to be evidence of anything."""
UNLIKELY = 0.005
"""Failures were not yet recorded if chance alone would leave so long a wait less often than this."""
MIN_EARLY_REPLACEMENTS = 3
"""One or two planned jobs before the first failure do not show that records were being kept."""
MIN_ORDERS_BESIDE_STRAYS = 10
"""Fewer orders show no usual pace for a stray to depart from."""
ORDERS_PER_STRAY = 50
"""More early orders than one in this many are a thin stretch of the records, not slips."""
STRAY_GAPS = 20
"""The silence after a stray, in mean gaps between orders. The same as makes an asset silent."""
RENEWALS_THAT_SHOW_A_LIFE = 5
"""With fewer, a life given in the settings is as good a guide as the records."""
RENEWALS_THAT_WOULD_BE_MISSED = 7
"""At a steady rate, a stretch that should hold this many is empty about once in a thousand."""
LONGEST_FIRST_LIFE = timedelta(days=5 * 365)
"""A longer wait for the first order is more likely an export that begins late."""
LONGEST_LIFE_HOURS = 200 * 8760
"""Keeps an extreme scale in the settings within what a timedelta can hold."""


@dataclass(frozen=True)
class RecordSummary:
    """The row of sql/observation/record_summary.sql."""

    first_order_at: datetime | None
    last_order_at: datetime | None
    records: int
    first_installed_at: datetime | None
    first_failure_at: datetime | None
    failures: int
    early_replacements: int
    first_replacement_at: datetime | None
    renewals: int
    mean_gap_hours: float | None
    """Between the renewals of one component; None if none has been renewed twice."""
    units: int
    earliest_orders: list[datetime]


def find_records_start(
    work: Workspace, summary: RecordSummary, until: datetime
) -> tuple[datetime | None, str, datetime | None]:
    """The moment, why, and the time before which orders are strays. Warns where the records leave it in doubt."""
    installed = summary.first_installed_at
    if summary.first_order_at is None:
        return installed, "there are no work orders, so ages count from installation", None
    first = _first_order_in_earnest(summary) or summary.first_order_at
    usual_life = _usual_life(summary, until - first)
    if summary.renewals < RENEWALS_THAT_SHOW_A_LIFE:
        usual_life = max(usual_life, _shortest_life_in_settings(work))
    wait = first - min(installed or first, first)
    from_new = bool(wait) and (wait <= usual_life or _has_only_first_lives(summary, wait))

    strays_before = first if first > summary.first_order_at and not from_new else None
    if strays_before:
        _warn_of_strays(work, summary.first_order_at, first)
    # A plant that began new has a quiet first stretch with no gap in its records.
    if summary.first_failure_at and _failures_began_late(summary, until, usual_life if from_new else timedelta()):
        why = (
            f"it is the day of the first failure, and the {summary.early_replacements:,} planned renewals long "
            "before it suggest that failures were not yet being recorded"
        )
        return work.site.start_of(work.site.local(summary.first_failure_at).date()), why, strays_before

    too_few_lives = wait > usual_life and summary.renewals > 0 and summary.mean_gap_hours is None
    too_quiet = from_new and summary.renewals * wait > RENEWALS_THAT_WOULD_BE_MISSED * (until - first)
    if wait > SHORT_WAIT and (too_few_lives or too_quiet):
        work.notice(
            "warning",
            "records_start",
            f"The first order ({work.site.day(first)}) comes {wait.days:,} days after the first installation. "
            f"Those days are taken as {'free of failures' if from_new else 'unrecorded'}, which the records cannot "
            "confirm. Set records_start under [site] to the day on which the export begins.",
        )
    if from_new:
        return installed, "it is the earliest installation, and the first order followed within a usual life", None
    return first, "it is the first work order" + (", but for strays" if strays_before else ""), strays_before


def _first_order_in_earnest(summary: RecordSummary) -> datetime | None:
    """A mistyped year or a migrated order must not turn years with no records into years with no failures."""
    orders, last = summary.earliest_orders, summary.last_order_at
    if last is None or summary.records <= MIN_ORDERS_BESIDE_STRAYS:
        return None
    for strays in range(min(max(1, summary.records // ORDERS_PER_STRAY), len(orders) - 1), 0, -1):
        span = last - orders[strays]
        silence = max(SHORT_WAIT, STRAY_GAPS * span / (summary.records - strays - 1), 2 * _usual_life(summary, span))
        if orders[strays] - orders[strays - 1] > silence:
            return orders[strays]
    return None


def _warn_of_strays(work: Workspace, stray: datetime, first: datetime) -> None:
    work.notice(
        "warning",
        "records_start",
        f"The work orders begin in earnest on {work.site.day(first)}, long after the first of them "
        f"({work.site.day(stray)}). Check that order's date, or set records_start under [site].",
    )


def _has_only_first_lives(summary: RecordSummary, wait: timedelta) -> bool:
    """A young plant in which most components have been renewed once, none twice, and little else was ordered."""
    most_once = summary.mean_gap_hours is None and 2 * summary.renewals >= max(summary.units, summary.records)
    return most_once and wait <= LONGEST_FIRST_LIFE


def _usual_life(summary: RecordSummary, span: timedelta) -> timedelta:
    """The mean time between a component's renewals. Gaps that fit inside short records understate it, so service
    time for each renewal counts too, as far as records of this length can vouch for it."""
    if not summary.renewals:
        return span
    # A life that reaches its planned replacement outlasts the mean, and a lone component's first may do so by far.
    leeway = max(1.3, 2.5 / max(summary.units, 1))
    return leeway * max(HOUR * (summary.mean_gap_hours or 0), span * min(summary.units / summary.renewals, 2))


def _shortest_life_in_settings(work: Workspace) -> timedelta:
    """The least `fixed` or `assumed` scale. Zero where there is none, or where ages may not be in hours."""
    db = work.db
    if db.execute("select unit from meters union select unit from named_lifetimes except select 'hours'").fetchall():
        return timedelta()
    rules = work.group_settings("known_groups")
    scales = [life.scale for each in rules for life in (each.fixed, each.assumed) if life and life.scale]
    return HOUR * min(min(scales, default=0), LONGEST_LIFE_HOURS)


def _failures_began_late(summary: RecordSummary, until: datetime, expected_wait: timedelta) -> bool:
    first_renewal, first_failure = summary.first_replacement_at, summary.first_failure_at
    if not (first_renewal and first_failure) or summary.early_replacements < MIN_EARLY_REPLACEMENTS:
        return False
    if first_failure - first_renewal <= max(SHORT_WAIT, expected_wait):
        return False
    # At a steady rate, the chance that every failure falls in the last share of the records.
    return ((until - first_failure) / (until - first_renewal)) ** summary.failures < UNLIKELY
