"""The sheets of review.xlsx. A heading that is an input column's name is read back; the others only inform."""

from dataclasses import dataclass
from typing import Literal

from wearout.tasks.foundations.tables.decisions import CONSEQUENCES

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


@dataclass(frozen=True)
class Form:
    title: str
    query: str
    max_rows: int
    columns: tuple[FormColumn, ...]


_GROUP = (FormColumn("asset_class", "asset_class", width=18), FormColumn("component", "component", width=18))
_SIGNATURE = (
    FormColumn("decided_by", hint="Your name. Fill it down the column: it counts only beside an answer."),
    FormColumn("decided_on", look="date", width=12, hint="Leave it blank for the day on which this is read."),
    FormColumn("note", width=24),
)
_BASED_ON = FormColumn("based_on_run", "based_on_run", width=18)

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
        FormColumn("interval", look="number", width=10, hint="Leave it blank to approve the advised interval."),
        FormColumn("age_unit", "age_unit", width=9),
        *_SIGNATURE,
        FormColumn("Approved so far", "approved_interval", "number", 10),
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
        FormColumn("work_type", choices=("failure", "replacement", "overhaul", "ignore")),
        FormColumn("component"),
        FormColumn("renews", width=9, choices=("yes", "no"), hint="Whether the part was made new, not only mended."),
        *_SIGNATURE,
    ),
)

FORMS = (INTERVALS, COSTS, ORDERS)

INSTRUCTIONS = (
    "Fill in the yellow cells that you can, and save this workbook into the site's inbox. The next run reads it.",
    "A row that you leave blank changes nothing. Earlier answers stay, even if you save over an earlier workbook.",
    "Intervals: approve or reject the advice. To approve another interval, type it, in the unit beside it.",
    "Costs: those that could change the advice come first. Give them first, and approve after the next run.",
    "Orders: correct what was misread. To confirm an order and take it off the list, choose its work_type.",
    "You may sort and filter. Keep the headings, and the last column, which records the advice that you saw.",
)
