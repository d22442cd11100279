"""The advice for each class and component, and the details behind it."""

from wearout.sql import query
from wearout.tasks.pipeline.report.listings.declaration import (
    AGE_KNOWN,
    ASSET,
    CLASS,
    LINKED_COMPONENT,
    POSITION,
    WHY,
    Field,
    Listing,
)

GROUPS = Listing(
    "Replacement intervals",
    "pm_intervals",
    query("report/groups"),
    (
        CLASS,
        LINKED_COMPONENT,
        Field("advice", "Advice", meaning="The verdict: what to do, against today's practice."),
        Field("current_interval", "Today's interval", "age"),
        Field(
            "plan_interval", "Advised interval", "age", meaning="The best age to replace at, kept while nearly as good."
        ),
        Field("clock", "Hours", "word", meaning="Whether ages count running hours or every hour of the day."),
        Field(
            "trusted_saving",
            "Saving a year",
            "money",
            meaning="Against today's practice: of the approved interval, or else of the advice.",
        ),
        Field("trusted_lower", "80%: from", "money", meaning="One time in ten, the true saving is less than this."),
        Field("trusted_upper", "to", "money", meaning="One time in ten, the true saving is more than this."),
        Field("standing", "Evidence", "word", meaning="How well the records support the life model."),
        Field("at_stake", "At stake", "word", meaning="What a failure puts at stake besides money."),
        Field("asked_approval", "Approval", "word", meaning="An engineer's word on the advice, from review.xlsx."),
        Field("approved_interval", "Approved interval", "age"),
        Field("observed_failures", "Failures", "count", meaning="Recorded failures of this part."),
        Field("mtbf", "MTBF", "age", meaning="The service of all such parts, over their failures."),
        Field("weibull_shape", "Weibull shape", "number", meaning="Above 1, old parts fail more than new ones."),
        Field("advice_reason", "Why", "reason", meaning="What the advice rests on."),
    ),
    2500,
)

CHECKS = Listing(
    "Failed checks",
    "model_checks",
    'from model_checks where not passed\norder by asset_class, component, "check"',
    (Field("check", "Check", "word"), WHY),
    GROUPS.max_rows,
)

SAFEGUARDS = Listing(
    "More than money at stake",
    "inspection_advice",
    "from inspection_advice\norder by consequence = 'hidden', asset_class, component",
    (
        CLASS,
        LINKED_COMPONENT,
        Field("consequence", "At stake", "word"),
        Field("task", "Needs", "word"),
        Field("interval_days", "Test every (days)", "number"),
    ),
    500,
)

LIVES = Listing(
    "Lives and work orders",
    "lives",
    query("report/lives"),
    (
        ASSET,
        POSITION,
        Field("started_at", "From", "date"),
        Field("ended_at", "To", "date"),
        Field("age", "Age", "age"),
        AGE_KNOWN,
        Field("entry_age", "Observed from age", "age"),
        Field("age_lower", "Failed after age", "age"),
        Field("count", "Count", "count"),
        Field("ended_by", "Ended by", "word"),
        Field("merged_orders", "Work orders", meaning="The orders that ended the life."),
        Field("description", "Order text", meaning="Text of the first of those orders."),
        Field("used", "In the fit", "flag"),
        Field("reason", "Note", "reason"),
    ),
    25_000,
)

POLICIES = Listing(
    "Policies",
    "pm_policies",
    "from pm_policies order by asset_class, component, policy <> 'cost', policy",
    (
        Field("policy", "Policy", "word"),
        Field("optimal_interval", "Best interval", "age"),
        Field("cost_rate", "Cost per unit of age", "money"),
        Field("reliability", "Chance of lasting it", "percent"),
        Field("availability", "Availability", "uptime"),
    ),
    6 * GROUPS.max_rows,
)

DECISIONS = Listing(
    "Engineers' decisions",
    "decision_log",
    "from decision_log where asset_class is not null\norder by decided_on desc, decision_id",
    (
        Field("decided_on", "Decided on", "date"),
        Field("decided_by", "By"),
        Field("subject", "Subject", "word"),
        Field("answer", "Answer"),
        Field("approved_interval", "Interval", "age"),
        Field("outcome", "Outcome", "word"),
        Field("note", "Note", "reason"),
    ),
    5000,
)

MODES = Listing(
    "Failure modes",
    "mode_fits",
    "from mode_fits order by failures desc, asset_class, component, failure_mode",
    (
        Field("failure_mode", "Mode"),
        Field("failures", "Failures", "count"),
        Field("failure_share", "Share", "share"),
        Field("weibull_shape", "Weibull shape", "number"),
        Field("weibull_scale", "Weibull scale", "age"),
        Field("b10_life", "B10 life", "age"),
    ),
    10_000,
)
