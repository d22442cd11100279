"""Published tables of detected faults and inspections."""

from wearout.tasks.foundations.tables.declaration import ASSET_CLASS, ASSET_ID, COMPONENT, REASON, Column, Table

MTTF_BASES = ("history", "class", "assumed", "other_classes", "none")
BASES = (*(f"trend+{basis}" for basis in MTTF_BASES[:-1]), "trend", "limit", *MTTF_BASES)

PARAMETER = Column("parameter", "VARCHAR", "What is measured or checked.")
POSITION = Column("position", "VARCHAR", "Which of the asset's like components; NULL where the readings name none.")
WATCHED = (ASSET_ID, ASSET_CLASS, COMPONENT, POSITION, PARAMETER)
DETECTED_AT = Column("detected_at", "TIMESTAMP", "The first reading at or past the alarm, or `fault` finding.")
SEVERITY = Column("severity_modifier", "DOUBLE", "Penrose's D: 1 less the slope into the alarm, within 0 and 1.")
MTTF_BASIS = Column(
    "mttf_basis",
    "VARCHAR",
    "Where the time from detection to failure comes from: past faults of this class, component and parameter; the "
    "class's other faults; `assumed_mttf_hours`; or the same component and parameter in other classes.",
    MTTF_BASES,
)
CRITICALITY_WEIGHT = Column("criticality_weight", "DOUBLE", "The weight of the asset's criticality; 1 if it has none.")
MISSED = (
    Column("recorded_failures", "BIGINT", "Failures of the component in this class since its first inspection."),
    Column("missed_failures", "BIGINT", "Those that came with no open detection on any parameter."),
    Column("missed_share", "DOUBLE", "The share of past failures that no inspection caught."),
)

DETECTIONS = Table(
    "detections",
    "detection, open or ended",
    ("asset_id", "component", "position", "parameter", "detected_at"),
    (
        *WATCHED,
        DETECTED_AT,
        Column("detected_value", "DOUBLE", "The reading that opened it; NULL for a finding."),
        SEVERITY,
        Column("ended_at", "TIMESTAMP", "When it ended; NULL while it is open."),
        Column(
            "ended_by",
            "VARCHAR",
            "What ended it. `cleared` is two normal readings in a row.",
            ("failure", "replacement", "overhaul", "cleared", "retirement", "open"),
        ),
        Column("duration_hours", "DOUBLE", "Calendar hours from detection to its end, or to `as_of`."),
        Column("repair_hours", "DOUBLE", "Repair time of the failure that ended it."),
        Column("work_order_id", "VARCHAR", "The order that ended it."),
        Column("event_id", "BIGINT", "The row of `events` that ended it."),
        REASON,
    ),
)

TTFE_HISTORY = Table(
    "ttfe_history",
    "class, component and parameter",
    ("asset_class", "component", "parameter"),
    (
        ASSET_CLASS,
        COMPONENT,
        PARAMETER,
        Column("detections", "BIGINT", "Detections so far, open ones included."),
        Column("failures", "BIGINT", "Those that ended in a failure."),
        Column("repaired_in_time", "BIGINT", "Those that ended in a replacement or overhaul."),
        Column("cleared", "BIGINT", "Those that ended in two normal readings."),
        Column("open_detections", "BIGINT", "Those still open."),
        Column("mttf_hours", "DOUBLE", "Penrose's MTTF: mean calendar time from detection to failure."),
        Column(
            "censored_mttf_hours",
            "DOUBLE",
            "The same mean, allowing for the faults that were repaired in time, cleared or are still open.",
        ),
        Column("mct_hours", "DOUBLE", "Penrose's MCT: mean repair time of those failures."),
        Column("pf_interval_hours", "DOUBLE", "The detection-to-failure time in use: `mttf_hours`, or its fallback."),
        MTTF_BASIS,
        Column("inspection_interval_days", "DOUBLE", "Half of that. `inspection_schedule` shortens it by asset."),
        *MISSED,
        REASON,
    ),
)

RISK_RANKING = Table(
    "risk_ranking",
    "open detection",
    ("risk_rank", "place_in_job"),
    (
        Column("risk_rank", "BIGINT", "Order of repair, from 1. Detections on one component are one job, of one rank."),
        Column("place_in_job", "BIGINT", "1 for the detection most likely to fail, which carries the job's risk."),
        *WATCHED,
        DETECTED_AT,
        Column("latest_at", "TIMESTAMP", "When it was last inspected."),
        Column("latest_value", "DOUBLE", "The latest reading."),
        Column("alarm_limit", "DOUBLE", "The alarm; for a band, on the side that the readings left it."),
        Column("failure_limit", "DOUBLE", "The reading at functional failure, on that side."),
        SEVERITY,
        Column("mttf_hours", "DOUBLE", "The MTTF in `ttfe_probability`."),
        MTTF_BASIS,
        Column("ttfe_probability", "DOUBLE", "Penrose's F = 1 - D exp(-t / MTTF) at the end of the horizon."),
        Column("failure_probability", "DOUBLE", "Chance of failing within the horizon if left, given survival so far."),
        Column(
            "basis",
            "VARCHAR",
            "What `failure_probability` rests on: the trend of the readings, the times that `mttf_basis` names, or "
            "both. `limit` is a reading past the failure limit, with nothing else to go on.",
            BASES,
        ),
        Column("learnt", "BOOLEAN", "Whether the trend is that of a health index learnt from the class's past lives."),
        Column("remaining_life_days", "DOUBLE", "Median time from `as_of` to failure, if the fault is real and left."),
        Column("remaining_life_lower_days", "DOUBLE", "One such fault in ten fails sooner than this."),
        Column("remaining_life_upper_days", "DOUBLE", "One such fault in ten lasts longer than this."),
        Column("criticality", "VARCHAR", "Criticality, as the register writes it."),
        CRITICALITY_WEIGHT,
        Column("uncovered_share", "DOUBLE", "Chance that no partner would take over; 1 where there is none."),
        Column("consequence", "DOUBLE", "Repair cost plus uncovered lost production, times the criticality weight."),
        Column("risk", "DOUBLE", "`failure_probability` x `consequence`. NULL after a job's first row, so sums hold."),
        Column("expected_loss", "DOUBLE", "`risk` without the criticality weight, and so in money."),
        Column("relative_risk", "DOUBLE", "What the rank follows, as a share of the top job's. Needs no costs."),
        Column("limit_reached_at", "TIMESTAMP", "When the job's risk reaches the limit in the settings."),
        Column("repair_by", "TIMESTAMP", "The latest start of the job, ordering parts included; never before `as_of`."),
        Column("late", "BOOLEAN", "Whether a job started at `as_of` would already end after the limit is reached."),
        REASON,
    ),
)

FAULT_READINGS = Table(
    "fault_readings",
    "recent reading of a parameter with an open detection",
    ("asset_id", "component", "position", "parameter", "inspected_at"),
    (
        *WATCHED,
        Column("inspected_at", "TIMESTAMP", "When it was read. The last 100 readings since renewal are kept."),
        Column("value", "DOUBLE", "The reading; NULL for a finding."),
        Column("in_alarm", "BOOLEAN", "Whether it is at or past the alarm, or a `fault` finding."),
    ),
)

FAULT_CURVES = Table(
    "fault_curves",
    "open detection and point in time",
    ("asset_id", "component", "position", "parameter", "hours_since_detection"),
    (
        *WATCHED,
        Column("hours_since_detection", "DOUBLE", "Penrose's t. The points include `as_of` and the horizon's end."),
        Column("point_at", "TIMESTAMP", "The same point as a date."),
        Column("ttfe_probability", "DOUBLE", "Penrose's F at that point; NULL with no MTTF."),
        Column("failure_probability", "DOUBLE", "Chance of failing between `as_of` and that point; NULL before it."),
        Column(
            "projected_value", "DOUBLE", "The trend, from the latest reading until a little past the failure limit."
        ),
        Column("projected_lower", "DOUBLE", "The 10% point of the projection."),
        Column("projected_upper", "DOUBLE", "The 90% point of the projection."),
    ),
)

INSPECTION_SCHEDULE = Table(
    "inspection_schedule",
    "inspected parameter of a component in service",
    ("asset_id", "component", "position", "parameter"),
    (
        *WATCHED,
        Column("pf_interval_days", "DOUBLE", "Mean time from detection to failure."),
        MTTF_BASIS,
        CRITICALITY_WEIGHT,
        Column(
            "pf_rule_interval_days", "DOUBLE", "Half the P-F interval, shortened for repair, parts and criticality."
        ),
        Column("cost_optimal_interval_days", "DOUBLE", "The cheapest interval by the delay-time model."),
        Column("cost_per_year", "DOUBLE", "Inspections, repairs and failures of one asset at that interval."),
        Column("interval_days", "DOUBLE", "The interval to use: the shorter of the two."),
        Column("current_interval_days", "DOUBLE", "Today's practice: the median of the last five gaps."),
        Column("last_inspected_at", "TIMESTAMP", "The latest reading."),
        Column("next_due_at", "TIMESTAMP", "One interval later; by today's practice where there is no other."),
        Column("overdue", "BOOLEAN", "Whether that is before `as_of`."),
        *MISSED,
        REASON,
    ),
)

SUGGESTED_ALARMS = Table(
    "suggested_alarms",
    "parameter that moved before past failures",
    ("asset_class", "component", "parameter"),
    (
        ASSET_CLASS,
        COMPONENT,
        PARAMETER,
        Column("direction", "VARCHAR", "Which way is worse, as learnt.", ("rising", "falling")),
        Column("suggested_alarm", "DOUBLE", "An alarm that sound parts seldom pass, and failing ones mostly do."),
        Column("usual_value", "DOUBLE", "The median reading in the first third of a life."),
        Column("value_at_failure", "DOUBLE", "The median last reading before a failure."),
        Column("caught_share", "DOUBLE", "The share of past failures whose last reading was past the suggested alarm."),
        Column("alarm_limit", "DOUBLE", "The alarm in the settings, on that side."),
        Column(
            "alarm_state",
            "VARCHAR",
            "`always_on` where the usual reading is past that alarm; `too_late` where the one at failure is not.",
            ("not_set", "always_on", "too_late", "sound"),
        ),
    ),
)

TABLES = (DETECTIONS, TTFE_HISTORY, RISK_RANKING, FAULT_READINGS, FAULT_CURVES, INSPECTION_SCHEDULE, SUGGESTED_ALARMS)
