"""Open faults, parts at risk, and how well their risks were predicted."""

from reliability_core.thresholds import DOUBTED_FORECAST_SHARE
from wearout.sql import query
from wearout.tasks.pipeline.report.listings.declaration import (
    ASSET,
    CLASS,
    COMPONENT,
    DOUBTED,
    EXPECTED_LOSS,
    FAILS_SOON,
    LIFE_LEFT,
    LINKED_COMPONENT,
    PARAMETER,
    POSITION,
    WHY,
    Field,
    Listing,
)

DOUBTFUL = Field("doubtful", "Doubtful", "flag", meaning="Whether its life model is weak, or fails a check.")

FAULTS = Listing(
    "Open faults",
    "risk_ranking",
    query("report/faults"),
    (
        Field("risk_rank", "Rank", "count"),
        Field("asset_id", "Asset", links=True),
        COMPONENT,
        POSITION,
        Field("repair_by", "Repair by", "date"),
        FAILS_SOON,
        EXPECTED_LOSS,
        LIFE_LEFT,
        Field("criticality", "Criticality"),
        Field("detected_at", "Detected", "date"),
        PARAMETER,
        Field("description", "Description", meaning="The asset's description in the register."),
        WHY,
    ),
    1000,
    "No fault is open.",
)

PARTS = Listing(
    "Parts at risk",
    "pm_schedule",
    query("report/parts").format(doubted=f"({DOUBTED})"),
    (
        ASSET,
        CLASS,
        LINKED_COMPONENT,
        POSITION,
        EXPECTED_LOSS,
        FAILS_SOON,
        LIFE_LEFT,
        Field("remaining_life_lower_days", "80%: from", "number"),
        Field("remaining_life_upper_days", "to", "number"),
        DOUBTFUL,
        Field("drivers", "What drives it"),
    ),
    500,
)

LIKELIEST = query("report/likeliest").format(parts=f"({PARTS.unsorted_sql})", share=DOUBTED_FORECAST_SHARE)

SCORES = Listing(
    "Predicted and actual",
    "model_scores",
    query("report/scores"),
    (
        Field("period_start", "From", "date"),
        Field("period_end", "To", "date"),
        Field("actual_failures", "Failures that happened", "count"),
        Field("expected_failures", "Predicted", "number"),
        Field(
            "constant_expected", "Predicted by a constant rate", "number", meaning="Failures that MTBF alone predicts."
        ),
        Field("auc", "Pairs ranked rightly", "percent"),
        Field("constant_auc", "By a constant rate", "percent", meaning="Pairs that MTBF alone ranks rightly."),
        Field("model", "The model uses"),
    ),
    100,
)

EFFECTS = Listing(
    "Effects of attributes",
    "attribute_effects",
    "from attribute_effects where used\norder by failures desc, asset_class, component, attribute, value",
    (
        CLASS,
        LINKED_COMPONENT,
        Field("attribute", "Attribute"),
        Field("value", "Value"),
        Field("rate_ratio", "Times the average rate", "number"),
        Field("rate_ratio_lower", "90%: from", "number"),
        Field("rate_ratio_upper", "to", "number"),
        Field("parts", "Parts", "count"),
        Field("failures", "Failures", "count"),
    ),
    1000,
    "No attribute improved the predictions, so none is used.",
)

ALARMS = Listing(
    "Alarms to review",
    "suggested_alarms",
    "from suggested_alarms where alarm_state <> 'sound'\n"
    "order by alarm_state = 'not_set', caught_share desc, asset_class, component, parameter",
    (
        CLASS,
        COMPONENT,
        PARAMETER,
        Field("alarm_state", "Today's alarm is", "word"),
        Field("alarm_limit", "Today's alarm", "reading"),
        Field("suggested_alarm", "Suggested alarm", "reading"),
        Field("direction", "Worse when", "word"),
        Field("caught_share", "Past failures it would catch", "share"),
    ),
    500,
    "Every alarm that could be checked against past failures is sound.",
)
