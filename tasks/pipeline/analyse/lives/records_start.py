"""Working out from when a site recorded its failures, where its settings do not say."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from wearout.tasks.pipeline.analyse.workspace import Workspace

HOUR = timedelta(hours=1)
SHORT_WAIT = timedelta(days=90)
# Failures were not yet recorded if chance alone would leave so long a wait less often than this.
UNLIKELY = 0.005
MIN_EARLY_REPLACEMENTS = 3
MIN_ORDERS_BESIDE_STRAYS = 10
RENEWALS_THAT_SHOW_A_LIFE = 5
RENEWALS_THAT_WOULD_BE_MISSED = 7
LONGEST_FIRST_LIFE = timedelta(days=5 * 365)
LONGEST_LIFE_HOURS = 200 * 8760


@dataclass(frozen=True)
class History:
    """The row of sql/lives/history.sql."""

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


def find_records_start(work: Workspace, history: History, until: datetime) -> tuple[datetime | None, str]:
    """The moment, and why. Warns where the records leave it in doubt."""
    installed = history.first_installed_at
    if history.first_order_at is None:
        return installed, "there are no work orders, so ages count from installation"
    first = _first_order_in_earnest(history) or history.first_order_at
    usual_life = _usual_life(history, until - first)
    if history.renewals < RENEWALS_THAT_SHOW_A_LIFE:
        usual_life = max(usual_life, _shortest_life_in_settings(work))
    wait = first - min(installed or first, first)
    from_new = bool(wait) and (wait <= usual_life or _has_only_first_lives(history, wait))

    if first > history.first_order_at and not from_new:
        _pass_over_strays(work, history.first_order_at, first)
    # A plant that began new has a quiet first stretch with no gap in its records.
    if history.first_failure_at and _failures_began_late(history, until, usual_life if from_new else timedelta()):
        why = (
            f"it is the day of the first failure, and the {history.early_replacements:,} planned renewals long "
            "before it suggest that failures were not yet being recorded"
        )
        return work.site.start_of(work.site.local(history.first_failure_at).date()), why

    too_few_lives = wait > usual_life and history.renewals > 0 and history.mean_gap_hours is None
    too_quiet = from_new and history.renewals * wait > RENEWALS_THAT_WOULD_BE_MISSED * (until - first)
    if wait > SHORT_WAIT and (too_few_lives or too_quiet):
        work.notice(
            "warning",
            "records_start",
            f"The first order ({work.site.day(first)}) comes {wait.days:,} days after the first installation. "
            f"Those days are taken as {'free of failures' if from_new else 'unrecorded'}, which the records cannot "
            "confirm. Set records_start under [site] to the day on which the export begins.",
        )
    if from_new:
        return installed, "it is the earliest installation, and the first order followed within a usual life"
    return first, "it is the first work order" + (", but for strays" if first > history.first_order_at else "")


def _first_order_in_earnest(history: History) -> datetime | None:
    """A mistyped year or a migrated order must not turn years with no records into years with no failures."""
    orders, last = history.earliest_orders, history.last_order_at
    if last is None or history.records <= MIN_ORDERS_BESIDE_STRAYS:
        return None
    for strays in range(min(max(1, history.records // 50), len(orders) - 1), 0, -1):
        span = last - orders[strays]
        silence = max(SHORT_WAIT, 20 * span / (history.records - strays - 1), 2 * _usual_life(history, span))
        if orders[strays] - orders[strays - 1] > silence:
            return orders[strays]
    return None


def _pass_over_strays(work: Workspace, stray: datetime, first: datetime) -> None:
    """A stray renewal would begin a life that seems to span all the unrecorded years."""
    note = "It is dated long before the other orders, so it begins no life."
    work.db.execute(
        "update events set renews = false, reason = concat_ws(' ', reason, ?) where occurred_at < ?", [note, first]
    )
    work.notice(
        "warning",
        "records_start",
        f"The work orders begin in earnest on {work.site.day(first)}, long after the first of them "
        f"({work.site.day(stray)}). Check that order's date, or set records_start under [site].",
    )


def _has_only_first_lives(history: History, wait: timedelta) -> bool:
    """A young plant in which most components have been renewed once, none twice, and little else was ordered."""
    most_once = history.mean_gap_hours is None and 2 * history.renewals >= max(history.units, history.records)
    return most_once and wait <= LONGEST_FIRST_LIFE


def _usual_life(history: History, span: timedelta) -> timedelta:
    """The mean time between a component's renewals. Gaps that fit inside short records understate it, so service
    time for each renewal counts too, as far as records of this length can vouch for it."""
    if not history.renewals:
        return span
    # A life that reaches its planned replacement outlasts the mean, and a lone component's first may do so by far.
    leeway = max(1.3, 2.5 / max(history.units, 1))
    return leeway * max(HOUR * (history.mean_gap_hours or 0), span * min(history.units / history.renewals, 2))


def _shortest_life_in_settings(work: Workspace) -> timedelta:
    """The least `fixed` or `assumed` scale. Zero where there is none, or where ages may not be in hours."""
    db = work.db
    if db.execute("select unit from meters union select unit from named_lifetimes except select 'hours'").fetchall():
        return timedelta()
    groups = db.execute("select asset_class, component from known_groups").fetchall()
    rules = [work.settings.for_group(*group) for group in groups]
    scales = [life.scale for each in rules for life in (each.fixed, each.assumed) if life and life.scale]
    return HOUR * min(min(scales, default=0), LONGEST_LIFE_HOURS)


def _failures_began_late(history: History, until: datetime, expected_wait: timedelta) -> bool:
    first_renewal, first_failure = history.first_replacement_at, history.first_failure_at
    if not (first_renewal and first_failure) or history.early_replacements < MIN_EARLY_REPLACEMENTS:
        return False
    if first_failure - first_renewal <= max(SHORT_WAIT, expected_wait):
        return False
    # At a steady rate, the chance that every failure falls in the last share of the records.
    return ((until - first_failure) / (until - first_renewal)) ** history.failures < UNLIKELY
