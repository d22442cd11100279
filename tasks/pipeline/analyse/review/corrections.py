"""`corrected_orders`: the work orders, with the engineers' corrections."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from wearout.sql import query
from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.review.answer_log import log_answers
from wearout.tasks.pipeline.analyse.review.answers import Answer, received, settle
from wearout.tasks.pipeline.analyse.review.earlier_runs import EarlierRuns
from wearout.tasks.pipeline.analyse.review.glossary import apply_glossary
from wearout.tasks.pipeline.analyse.workspace import Workspace

SUBJECTS = {"work_type": "VARCHAR", "component": "VARCHAR", "renews": "BOOLEAN"}
_TYPES = {"sheet_id": "BIGINT", "source_row": "BIGINT", **SUBJECTS}


@stage(
    "corrections",
    reads="work_orders corrections glossary",
    writes="corrected_orders order_corrections glossed_orders glossed_rows glossed_assets glossary_log",
    adds="decision_log",
)
def correct_orders(work: Workspace) -> None:
    """The glossary applies first, so that an answer on one order wins over it."""
    apply_glossary(work)
    answers = received(work, EarlierRuns(work.site), _answers(work))
    for answer in answers:
        if answer.outcome is None:
            _find_order(answer)
    corrected: dict[tuple[int, int], dict[str, Any]] = defaultdict(dict)
    for answer in settle(answers):
        for place in answer.row["order_rows"]:
            corrected[place["sheet_id"], place["source_row"]] |= place | {answer.subject: answer.value}
    if corrected:
        columns = {name: [row.get(name) for row in corrected.values()] for name in _TYPES}
        work.store("order_corrections", columns, **_TYPES)
        work.make("review/corrected_orders", view=True)
    else:
        work.db.execute(
            "create view corrected_orders as select *, null::BOOLEAN as corrected_renews from glossed_orders"
        )
    log_answers(work, answers)


def _answers(work: Workspace) -> Iterator[Answer]:
    for row in work.rows(query("review/matched_corrections")) if work.has_rows("corrections") else ():
        order = row["work_order_id"], row["asset_id"], row["reported_at"]
        yield from (Answer(order, key, row[key], dict(row)) for key in SUBJECTS if row[key] is not None)


def _find_order(answer: Answer) -> None:
    """From here on the answer is about the order found, however its row named that."""
    row = answer.row
    if not row["orders"]:
        answer.refuse("No order has this asset with this number or date. It may be cancelled, or later than this run.")
    elif row["orders"] > 1:
        answer.refuse(f"{row['orders']} orders fit it. Give the order's number, or the time of its report.")
    else:
        answer.about = tuple(row["order_rows"][0].values())
