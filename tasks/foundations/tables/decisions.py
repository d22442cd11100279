"""Published tables of replacement decisions."""

from typing import get_args

from reliability_core.decisions.rules import GROUNDS, VERDICTS
from wearout.tasks.foundations.kinds import CONSEQUENCES as CONSEQUENCES
from wearout.tasks.foundations.settings.replacement import Policy
from wearout.tasks.foundations.tables.declaration import (
    ACTIONS,
    AGE_UNIT,
    ASSET_CLASS,
    COMPONENT,
    REASON,
    Column,
    Table,
)
from wearout.tasks.foundations.tables.fits import DISTRIBUTIONS
from wearout.tasks.foundations.tables.review import APPROVAL

POLICIES: tuple[str, ...] = get_args(Policy)
BASES = ("fixed", "data", "assumed", "accelerated", "pooled", "typical", "mtbf", "none")
GROUP = (ASSET_CLASS, COMPONENT, AGE_UNIT)
RATE = "a unit of age, for one component"

LIFE_MODELS = Table(
    "life_models",
    "class and component",
    ("asset_class", "component"),
    (
        *GROUP,
        Column(
            "distribution",
            "VARCHAR",
            "The baseline: the life of an average part fitted today. NULL if none.",
            DISTRIBUTIONS,
        ),
        Column("shape", "DOUBLE", "Its shape; sigma for the lognormal."),
        Column("scale", "DOUBLE", "Its scale; the median for the lognormal."),
        Column("threshold", "DOUBLE", "The age before which nothing fails; 0 except for `weibull3`."),
        Column("mean_life", "DOUBLE", "The mean life of its parts if run to failure, with every term of the model."),
        Column("b10_life", "DOUBLE", "The age by which a tenth of new parts have failed, early failures included."),
        Column(
            "evidence",
            "VARCHAR",
            "What it rests on: `data` alone, or few failures together with the source named.",
            BASES,
        ),
        Column("early_window", "DOUBLE", "The age up to which early failures come; NULL where there are none."),
        Column("early_hazard_after_repair", "DOUBLE", "Their cumulative hazard over that window, after a repair."),
        Column("early_hazard_when_new", "DOUBLE", "The same for a part that is fitted new."),
        Column("retained_age_share", "DOUBLE", "The share of its age that a repair leaves in a part."),
        Column("changed_on", "DATE", "From about when parts last differently; NULL where they do not."),
        Column("life_ratio", "DOUBLE", "The life of parts fitted since then, over that of the earlier ones."),
        Column("recent_level", "DOUBLE", "Today's failure rate over the long-run one. The baseline includes it."),
        REASON,
    ),
)

PM_POLICIES = Table(
    "pm_policies",
    "class, component and policy, at the textbook fit",
    ("asset_class", "component", "policy"),
    (
        *GROUP,
        Column("policy", "VARCHAR", "The rule.", POLICIES),
        Column("distribution", "VARCHAR", "The distribution that `fits` chose.", DISTRIBUTIONS),
        Column("optimal_interval", "DOUBLE", "The rule's best interval; NULL where it has none."),
        Column(
            "cost_rate", "DOUBLE", f"Cost {RATE}, at that interval. For `simple_cost`, the understated simple rate."
        ),
        Column("reliability", "DOUBLE", "The chance that a new part lasts that interval."),
        Column("availability", "DOUBLE", "Long-run share of time up under the rule; NULL without both downtimes."),
        REASON,
    ),
)

PM_INTERVALS = Table(
    "pm_intervals",
    "class and component",
    ("asset_class", "component"),
    (
        *GROUP,
        Column("verdict", "VARCHAR", "What to do, against today's practice.", VERDICTS),
        Column("grounds", "VARCHAR", "The rule that gave that verdict.", GROUNDS),
        Column(
            "action",
            "VARCHAR",
            "The advice. Under `collect_data`, today's practice goes on.",
            ACTIONS,
        ),
        Column("policy", "VARCHAR", "The rule behind it; `reliability` where costs are unknown.", POLICIES),
        Column(
            "recommended_interval", "DOUBLE", "Tonight's best replacement age; NULL unless the action is `replace`."
        ),
        Column("interval_lower", "DOUBLE", "Low end of the range that holds the true best age, four times in five."),
        Column("interval_upper", "DOUBLE", "High end of that range; NULL where it reaches running to failure."),
        Column("held_interval", "DOUBLE", "The interval to plan by: last night's, while that is nearly as good."),
        Column("interval_days", "DOUBLE", "`recommended_interval` in calendar days, at the group's mean usage."),
        Column("reliability", "DOUBLE", "The chance that a new part lasts `recommended_interval`."),
        Column("reliability_interval", "DOUBLE", "The age that a share `reliability_target` of parts reach."),
        Column("cost_rate", "DOUBLE", f"Expected cost {RATE}, when the advice is followed."),
        Column("run_to_failure_cost_rate", "DOUBLE", f"Expected cost {RATE}, with no planned replacement."),
        Column(
            "chance_beats_run_to_failure", "DOUBLE", "The chance that the interval is truly the cheaper of the two."
        ),
        Column("current_interval", "DOUBLE", "Today's interval; NULL where there is none."),
        Column(
            "current_practice",
            "VARCHAR",
            "What the saving is measured against: an interval from the settings or PM plans, the planned work in the"
            " records, or none.",
            ("settings", "records", "run_to_failure"),
        ),
        Column("current_cost_rate", "DOUBLE", f"Expected cost {RATE}, under today's practice."),
        Column("saving_share", "DOUBLE", "Expected saving as a share of the cost of today's practice."),
        Column(
            "saving_per_year", "DOUBLE", "Expected saving against today's practice, over all components in service."
        ),
        Column("saving_lower", "DOUBLE", "Low end of the range that holds the true yearly saving, four times in five."),
        Column("saving_upper", "DOUBLE", "High end of that range."),
        Column("planned_cost", "DOUBLE", "Cost of a planned replacement, as used."),
        Column("failure_cost", "DOUBLE", "Cost of a failure, as used."),
        Column("break_even_failure_cost", "DOUBLE", "The failure cost from which replacement pays; NULL if none does."),
        Column("life_lower_bound", "DOUBLE", "With no failure yet: mean life is at least this, with 95% confidence."),
        Column("failures", "BIGINT", "The group's own failures behind the advice."),
        Column(
            "weak_evidence",
            "BOOLEAN",
            "Whether it rests on under five failures of known age and few survivals,"
            " on lives at odds with the other records,"
            " on a fit that lacks many failures with no position, or on a saving above the recorded spend.",
        ),
        Column("evidence", "VARCHAR", "What the life model rests on, as in `life_models`.", BASES),
        Column(
            "consequence", "VARCHAR", "What a failure puts at stake: as set, or presumed from the name.", CONSEQUENCES
        ),
        Column(
            "trusted", "BOOLEAN", "False where the evidence is weak, a check fails or a cost is unsure: no due work."
        ),
        Column("approval", "VARCHAR", "An engineer's word on the advice.", ("proposed", "approved", "rejected")),
        Column("approved_interval", "DOUBLE", "The approved interval, as an age at the mean usage; NULL if none."),
        *APPROVAL,
        REASON,
    ),
)

PM_COST_CURVES = Table(
    "pm_cost_curves",
    "class, component and trial interval",
    ("asset_class", "component", "trial_interval"),
    (
        *GROUP,
        Column("trial_interval", "DOUBLE", "The replacement interval tried."),
        Column(
            "expected_cost_rate", "DOUBLE", f"Cost {RATE}, averaged over what is uncertain: what the advice minimises."
        ),
        Column("cost_rate", "DOUBLE", "The `cost` policy's rate, at the textbook fit like the columns that follow."),
        Column("simple_cost_rate", "DOUBLE", "The `simple_cost` policy's rate."),
        Column("block_cost_rate", "DOUBLE", "The `block` policy's rate."),
        Column("minimal_repair_cost_rate", "DOUBLE", "The `minimal_repair` policy's rate."),
        Column("reliability", "DOUBLE", "The chance that a new part lasts the interval."),
        Column("availability", "DOUBLE", "Long-run share of time up, when replacing at that age."),
        REASON,
    ),
)

MODEL_CHECKS = Table(
    "model_checks",
    "class, component and check against its own record",
    ("asset_class", "component", "check"),
    (
        ASSET_CLASS,
        COMPONENT,
        Column("check", "VARCHAR", "What is compared.", ("failure_count", "fit", "forecast", "saving")),
        Column("passed", "BOOLEAN", "Whether they agree. Where not, the `action` is never `replace`."),
        Column("expected", "DOUBLE", "The model's failures or yearly saving; for `fit`, the gap in survival allowed."),
        Column("observed", "DOUBLE", "The recorded failures or yearly spend; for `fit`, the gap found."),
        REASON,
    ),
)

FINDINGS = Table(
    "findings",
    "class, component and cause of cost that no interval cures",
    ("asset_class", "component", "finding"),
    (
        ASSET_CLASS,
        COMPONENT,
        Column(
            "finding",
            "VARCHAR",
            "Early failures of new or repaired parts, second orders, repairs that leave wear, or a change of life.",
            ("early_failures", "rework", "follow_up_orders", "imperfect_repair", "change"),
        ),
        Column("events", "BIGINT", "The early failures or follow-up orders in the records."),
        Column("changed_on", "DATE", "For a change: about when the first of the later parts was fitted."),
        Column("life_ratio", "DOUBLE", "For a change: the later parts' life over the earlier ones'."),
        Column(
            "cost_per_year",
            "DOUBLE",
            "What it costs over all parts in service; below zero for a change for the better.",
        ),
        REASON,
    ),
)

INSPECTION_ADVICE = Table(
    "inspection_advice",
    "class and component with hidden failures, or with more than money at stake and no interval",
    ("asset_class", "component"),
    (
        ASSET_CLASS,
        COMPONENT,
        Column("consequence", "VARCHAR", "What a failure puts at stake.", CONSEQUENCES),
        Column("task", "VARCHAR", "A periodic test, or an engineer's review.", ("failure_finding", "review")),
        Column("interval_days", "DOUBLE", "Days between tests, for the device to lie failed 2% of the time at most."),
    ),
)

TABLES = (LIFE_MODELS, PM_POLICIES, PM_INTERVALS, PM_COST_CURVES, MODEL_CHECKS, FINDINGS, INSPECTION_ADVICE)
