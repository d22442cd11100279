"""Published tables of redundant systems. Hours are calendar hours unless a comment says otherwise."""

from wearout.tasks.foundations.kinds import STRUCTURES
from wearout.tasks.foundations.tables.declaration import (
    AGE_UNIT,
    ASSET_CLASS,
    ASSET_ID,
    COMPONENT,
    POSITION,
    REASON,
    Column,
    Table,
)

SYSTEM_ID = Column("system_id", "VARCHAR", "The system.")
METHODS = ("equation", "simulation")
CAUSES = ("wear", "detected_fault", "idle", "failed_start", "common_cause", "planned")


def _figure(name: str, comment: str) -> Column:
    return Column(name, "DOUBLE", comment)


def _with_bounds(name: str, comment: str) -> tuple[Column, ...]:
    return (
        _figure(name, comment),
        _figure(f"{name}_lower", f"Lower 95% sampling bound of `{name}`."),
        _figure(f"{name}_upper", f"Upper 95% sampling bound of `{name}`."),
    )


RELIABILITY = _figure(
    "reliability", "Chance of no system failure over the mission, from today's ages, without repairs."
)
WITH_REPAIR = _with_bounds("reliability_with_repair", "Chance of no system failure over the mission, with repairs.")
MISSION_AVAILABILITY = _with_bounds("simulated_availability", "Mean share of the mission spent up, from today's ages.")
EXPECTED_REPAIRS = _figure("expected_repairs", "Failures of members to repair during the mission.")
EXPECTED_DOWNTIME = _figure("expected_downtime_hours", "Hours that the system is down during the mission.")
LOST_PRODUCTION = _figure("expected_lost_production", "That downtime times the system's `downtime_cost_per_hour`.")

SYSTEM_AVAILABILITY = Table(
    "system_availability",
    "system",
    ("system_id",),
    (
        SYSTEM_ID,
        Column("structure", "VARCHAR", "How its members combine.", STRUCTURES),
        Column("required", "BIGINT", "Members that must be up; all of them in a series."),
        Column("crews", "BIGINT", "Repair crews; NULL for unlimited."),
        Column("assets", "BIGINT", "Assets under it, at any depth."),
        Column("top_level", "BOOLEAN", "Whether no other system has it as a member."),
        _figure("downtime_cost_per_hour", "Lost production, from the systems file."),
        _figure("mission_hours", "The time ahead that the mission covers."),
        _figure(
            "penrose_availability",
            "Penrose's inherent availability: the chance of surviving the hours since renewal. Not a share of time.",
        ),
        RELIABILITY,
        Column("reliability_method", "VARCHAR", "Where `reliability` comes from.", METHODS),
        *_with_bounds("simulated_reliability", "`reliability` by simulation, to compare."),
        *WITH_REPAIR,
        _figure("availability", "Long-run share of time up, with repairs."),
        Column("availability_method", "VARCHAR", "Where `availability` and `mtbf_hours` come from.", METHODS),
        _figure("availability_lower", "Lower 95% sampling bound of `availability`; NULL where it is by equation."),
        _figure("availability_upper", "Upper 95% sampling bound of `availability`; NULL where it is by equation."),
        *MISSION_AVAILABILITY,
        _figure("mtbf_hours", "Long-run hours up for each unplanned outage, with repairs."),
        _figure("mtbf_hours_lower", "Lower 95% sampling bound of `mtbf_hours`; NULL where it is by equation."),
        _figure("mtbf_hours_upper", "Upper 95% sampling bound of `mtbf_hours`; NULL too where no outage was seen."),
        _figure(
            "mttf_hours", "Mean hours from today to the system's failure without repairs, where an equation gives it."
        ),
        _figure("expected_outages", "Unplanned outages of the system during the mission."),
        EXPECTED_REPAIRS,
        _figure("expected_replacements", "Planned replacements during the mission."),
        EXPECTED_DOWNTIME,
        _figure("downtime_hours_sd", "Standard deviation of the downtime from one mission to another."),
        _figure("downtime_hours_p50", "Downtime that half of the missions stay within."),
        _figure("downtime_hours_p95", "Downtime that 95% of the missions stay within."),
        LOST_PRODUCTION,
        Column("simulated_missions", "BIGINT", "Missions simulated with repairs."),
        Column("converged", "BOOLEAN", "Whether every simulation became as tight as asked before its cap."),
        REASON,
        _figure(
            "recorded_availability",
            "Share of `recorded_hours` that it was up, by its assets' recorded stops; NULL if most have no downtime.",
        ),
        Column("recorded_outages", "BIGINT", "Times that those stops, planned ones too, took the system down."),
        _figure("recorded_hours", "Past hours in which all its assets were on record."),
    ),
)

SYSTEM_MEMBERS = Table(
    "system_members",
    "system and direct member",
    ("system_id", "member"),
    (
        SYSTEM_ID,
        Column("member", "VARCHAR", "An asset, or another system."),
        Column("member_kind", "VARCHAR", "Which of the two it is.", ("asset", "system")),
        Column("member_order", "BIGINT", "Its place, from 1: by priority in a standby system, else by name."),
        Column("role", "VARCHAR", "Whether it normally runs, waits or takes turns.", ("duty", "spare", "shared")),
        _figure("importance", "Birnbaum importance: system `reliability` if it could not fail, less that without it."),
        _figure("failure_share", "Share of the mission's unplanned outages that it completed."),
        _figure("member_reliability", "Its own chance of running through the mission without repair."),
        REASON,
    ),
)

SYSTEM_COMPONENTS = Table(
    "system_components",
    "system and component under it, with all that the model takes it to be",
    ("system_id", "asset_id", "component", "position"),
    (
        SYSTEM_ID,
        ASSET_ID,
        ASSET_CLASS,
        COMPONENT,
        POSITION,
        _figure("age", "Age today. A spare's age counts its running alone."),
        AGE_UNIT,
        _figure("idle_hours", "Hours that a spare has waited since the component was renewed."),
        Column(
            "clock", "VARCHAR", "Where `age` comes from.", ("meter", "operating_hours", "calendar", "partner_downtime")
        ),
        _figure("penrose_survival", "Its factor in `penrose_availability`."),
        Column(
            "distribution", "VARCHAR", "Its life model; NULL if it has none and fails only by a fault or when idle."
        ),
        _figure("shape", "Shape of that model."),
        _figure("scale", "Scale of that model."),
        _figure("threshold", "Age before which that model allows no failure."),
        _figure("usage_per_hour", "Age that it gains in an hour on duty."),
        Column("under_repair", "BOOLEAN", "Whether it is down today."),
        _figure("fault_rate", "Failures per hour from an open detection, until it is renewed."),
        _figure("idle_failure_rate", "Failures per hour spent waiting."),
        _figure("idle_ageing", "How fast its asset wears while waiting, as a share of running."),
        _figure("start_failure_probability", "Chance that its asset does not start when called on."),
        _figure("test_interval_hours", "Time between tests of its asset as a spare."),
        _figure("common_cause_share", "Share of its failures that strike its partners too."),
        Column("minimal_repair", "BOOLEAN", "Whether a repair leaves its age as it was."),
        _figure("repair_hours", "Mean repair time."),
        _figure("repair_sigma", "Deviation of the logarithm of repair times: NULL for exponential, 0 for fixed."),
        _figure("replacement_interval", "Age at which it is replaced by plan."),
        _figure("replacement_hours", "Downtime of a planned replacement."),
        _figure("expected_outages", "Unplanned outages during the mission that it completed."),
        _figure("failure_share", "Their share of all the system's unplanned outages."),
        _figure("expected_downtime_hours", "System downtime that began with it, planned work included."),
        _figure("mean_outage_hour", "When its unplanned outages came, on average, in hours from `as_of`."),
        REASON,
    ),
)

SYSTEM_CURVES = Table(
    "system_curves",
    "system and moment of the mission",
    ("system_id", "hours"),
    (
        SYSTEM_ID,
        _figure("hours", "Hours from `as_of`."),
        _figure("reliability", "Chance of no system failure so far, without repairs; NULL where no equation gives it."),
        *_with_bounds("simulated_reliability", "The same by simulation."),
        _figure("reliability_with_repair", "Chance of no system failure so far, with repairs."),
        _figure("simulated_availability", "Mean share of time up since the row before."),
        _figure("expected_outages", "Unplanned outages so far."),
        REASON,
    ),
)

SYSTEM_OUTAGES = Table(
    "system_outages",
    "simulated outage, for the first 50 of each system",
    ("system_id", "outage"),
    (
        SYSTEM_ID,
        Column("outage", "BIGINT", "Number of the outage, from 1."),
        Column("mission", "BIGINT", "The simulated mission that it fell in, from 1."),
        _figure("start_hour", "When it began, in hours from `as_of`."),
        _figure("duration_hours", "How long it lasted within the mission."),
        Column("asset_id", "VARCHAR", "The asset whose loss completed the outage."),
        ASSET_CLASS,
        COMPONENT,
        POSITION,
        Column("cause", "VARCHAR", "Why that component stopped.", CAUSES),
        REASON,
    ),
)

SYSTEM_REPAIRS = Table(
    "system_repairs",
    "open fault on a member of a system",
    ("asset_id", "component"),
    (
        ASSET_ID,
        ASSET_CLASS,
        COMPONENT,
        Column("system_id", "VARCHAR", "The system that has most to lose by the asset's failure."),
        _figure("uncovered_share", "Chance that no partner would take over if it failed."),
        Column(
            "best_repair_at", "TIMESTAMP", "The repair date with the least effect on the system; NULL with no partner."
        ),
        _figure(
            "outage_probability", "Chance that the fault or its repair stops the system, if repaired on that date."
        ),
        _figure("outage_probability_today", "The same, if repaired today."),
        REASON,
    ),
)

SPARE_TESTS = Table(
    "spare_tests",
    "standby system and asset that waits in it",
    ("system_id", "asset_id"),
    (
        SYSTEM_ID,
        ASSET_ID,
        ASSET_CLASS,
        _figure("idle_failure_rate", "Failures of the asset per hour spent waiting."),
        _figure("target_unavailability", "Share of time that it may spend failed without anyone knowing."),
        _figure("test_interval_days", "The failure-finding interval that meets the target."),
        _figure("linear_test_interval_days", "The usual approximation: twice the target, divided by the rate."),
        _figure("current_test_interval_days", "Today's practice, from the settings."),
        _figure("current_unavailability", "Share of time failed without anyone knowing, at today's practice."),
        REASON,
    ),
)

DUTY_OPTIONS = Table(
    "duty_options",
    "standby or alternating system and way of running it",
    ("system_id", "arrangement"),
    (
        SYSTEM_ID,
        Column("arrangement", "VARCHAR", "An idle spare, or duty in turn.", ("standby", "alternating")),
        Column("is_current", "BOOLEAN", "Whether the system is run this way today."),
        RELIABILITY,
        *WITH_REPAIR,
        *MISSION_AVAILABILITY,
        EXPECTED_REPAIRS,
        EXPECTED_DOWNTIME,
        LOST_PRODUCTION,
        REASON,
    ),
)

TABLES = (
    SYSTEM_AVAILABILITY,
    SYSTEM_MEMBERS,
    SYSTEM_COMPONENTS,
    SYSTEM_CURVES,
    SYSTEM_OUTAGES,
    SYSTEM_REPAIRS,
    SPARE_TESTS,
    DUTY_OPTIONS,
)
