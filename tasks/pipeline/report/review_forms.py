"""The sheets of review.xlsx. A heading that is an input column's name is read back; the others only inform."""

from dataclasses import dataclass
from typing import Literal

from wearout.tasks.foundations.kinds import CONSEQUENCES, WORK_TYPES

Look = Literal["text", "long", "number", "whole", "date", "time"]

MAX_GROUPS = 5000
MAX_ORDERS = 200
"""About as many as a person checks in an afternoon. The next run lists the next."""


@dataclass(frozen=True)
class FormColumn:
    """Shows the query's column `source`, or is left for the engineer if that is None."""

    heading: str
    source: str | None = None
    look: Look = "text"
    width: int = 14
    choices: tuple[str, ...] = ()
    hint: str = ""
    offers: str = ""
    """A query for the names in its drop-down. Another name may be typed."""


@dataclass(frozen=True)
class Form:
    title: str
    query: str
    max_rows: int
    columns: tuple[FormColumn, ...]
    where: str = "true"


_GROUP = (FormColumn("asset_class", "asset_class", width=18), FormColumn("component", "component", width=18))
_SIGNATURE = (
    FormColumn("decided_by", hint="Your name. Fill it down the column: it counts only beside an answer."),
    FormColumn("decided_on", look="date", width=12, hint="Leave it blank for the day on which this is read."),
    FormColumn("note", width=24),
)
_BASED_ON = FormColumn("based_on_run", "based_on_run", width=18)
_WORK_TYPE = FormColumn("work_type", choices=WORK_TYPES)

INTERVALS = Form(
    "Intervals",
    "review/intervals_to_approve",
    MAX_GROUPS,
    (
        *_GROUP,
        FormColumn("Status", "status", width=24),
        FormColumn("Advice", "action"),
        FormColumn("Advised interval", "held_interval", "number", 10),
        FormColumn("In days", "held_days", "whole", 8),
        FormColumn("Today's interval", "current_interval", "number", 10),
        FormColumn("Saving a year", "saving_per_year", "whole", 10),
        FormColumn("decision", width=10, choices=("approve", "reject")),
        FormColumn("interval", look="long", width=10, hint="Such as 6 months. Leave it blank to approve the advice."),
        FormColumn("age_unit", "age_unit", width=9),
        FormColumn("Counted by", "age_clock", width=9),
        FormColumn("confirm_unusual", width=10, choices=("yes",), hint="Only for an interval that has been queried."),
        *_SIGNATURE,
        FormColumn("Approved so far", "approved_as", width=26),
        FormColumn("Last decided", "last_decided", width=24),
        FormColumn("Failures seen", "failures", "whole", 9),
        FormColumn("Grounds", "reason", "long", 90),
        _BASED_ON,
    ),
)

COSTS = Form(
    "Costs",
    "review/costs_to_give",
    MAX_GROUPS,
    (
        *_GROUP,
        FormColumn("Why it matters", "why", width=58),
        FormColumn("Failures a year", "failures_a_year", "number", 9),
        FormColumn("Planned cost in use", "planned_cost", "whole", 11),
        FormColumn("Failure cost in use", "failure_cost", "whole", 11),
        FormColumn("Replacing pays from", "break_even_failure_cost", "whole", 11),
        FormColumn("Consequence in use", "consequence"),
        FormColumn("planned_cost", look="number", hint="One planned replacement, with its lost production."),
        FormColumn("failure_cost", look="number", hint="One failure, with its damage and lost production."),
        FormColumn("consequence", choices=CONSEQUENCES),
        *_SIGNATURE,
        _BASED_ON,
    ),
)

ORDERS = Form(
    "Orders",
    "review/orders_to_check",
    MAX_ORDERS,
    (
        FormColumn("work_order_id", "work_order_id"),
        FormColumn("asset_id", "asset_id"),
        FormColumn("reported_at", "reported_at", "time", 19),
        FormColumn("Its text", "description", "long", 45),
        FormColumn("The doubt", "doubt", width=62),
        FormColumn("Read as", "work_type", width=12),
        FormColumn("Read as part", "component"),
        _WORK_TYPE,
        FormColumn("component"),
        FormColumn("renews", width=9, choices=("yes", "no"), hint="Whether the part was made new, not only mended."),
        *_SIGNATURE,
        _BASED_ON,
    ),
)


def _terms(title: str, kind: str, *columns: FormColumn) -> Form:
    """A sheet on which one answer applies to every order with the row's term."""
    return Form(
        title,
        "review/terms_to_explain",
        MAX_GROUPS,
        (
            FormColumn("term", "term", width=22),
            FormColumn("term_kind", "term_kind", width=9),
            FormColumn("Samples", "samples", "long", 60),
            FormColumn("Read as", "read_as", "long", 40),
            *columns,
            FormColumn("Answer so far", "answer"),
            FormColumn("withdraw", width=9, choices=("yes",), hint="Takes back the answer so far."),
            FormColumn("All orders", "orders", "whole", 8),
            FormColumn("Cost of all", "cost", "whole", 11),
            FormColumn("Hours down in all", "downtime_hours", "whole", 9),
            *_SIGNATURE,
            _BASED_ON,
        ),
        f"term_kind = '{kind}'",
    )


_PART_AND_TYPE = (
    FormColumn("Failures with no part", "unnamed_failures", "whole", 9),
    FormColumn("Cost of those", "unnamed_cost", "whole", 11),
    FormColumn("Hours down in those", "unnamed_hours", "whole", 9),
    FormColumn(
        "component",
        width=18,
        hint='Choose a part, or type a new name. "no part" takes the row off the list.',
        offers="""select 'no part' union all
            (select distinct component from components where component <> 'unspecified' order by 1)""",
    ),
    _WORK_TYPE,
)
WORDS = _terms("Words", "phrase", *_PART_AND_TYPE)
CODES = _terms("Codes", "activity", *_PART_AND_TYPE)
CLASSES = _terms("Classes", "prefix", FormColumn("asset_class", width=18, hint="Such as haul truck."))

FORMS = (INTERVALS, COSTS, CLASSES, WORDS, CODES, ORDERS)

INSTRUCTIONS = (
    "Fill in the yellow cells that you can, and save this workbook into the site's inbox. The next run reads it.",
    "A row that you leave blank changes nothing. Earlier answers stay, even if you save over an earlier workbook.",
    "Intervals: approve or reject the advice. To approve another interval, type it with its unit: 6 months.",
    "Costs: those that could change the advice come first. Give them first, and approve after the next run.",
    "Classes, Words and Codes: one answer applies to every such order, now and later. On a new site, begin with these.",
    "To change one of those answers, answer its row again, at the foot of the sheet, or put yes under withdraw.",
    "Orders: correct what was misread. To confirm an order and take it off the list, choose its work_type.",
    "You may sort and filter. Keep the headings, and the last column, which records the site and the advice you saw.",
)
