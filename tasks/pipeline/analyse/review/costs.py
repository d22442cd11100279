"""The costs and consequences that engineers have given."""

from collections import defaultdict
from typing import Any

from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.review.answers import COST_SUBJECTS, read_decisions, settle
from wearout.tasks.pipeline.analyse.review.earlier_runs import EarlierRuns
from wearout.tasks.pipeline.analyse.review.renames import find_renamed_classes, follow_renamed_classes
from wearout.tasks.pipeline.analyse.workspace import Workspace


@stage("engineer_costs", reads="decisions register corrected_orders", writes="engineer_costs renamed_classes")
def list_engineer_costs(work: Workspace) -> None:
    """One row per class and component, by `name_key`, with the latest of each answer. `approval` logs them."""
    given: dict[Any, dict[str, Any]] = defaultdict(dict)
    earlier = EarlierRuns(work.site)
    answers = read_decisions(work, earlier)
    find_renamed_classes(work, earlier, answers)
    follow_renamed_classes(work, answers)
    for answer in settle(answers):
        if answer.subject in COST_SUBJECTS:
            given[answer.about][answer.subject] = answer.value
    columns = {"class_key": [key for key, _ in given], "component_key": [key for _, key in given]}
    columns |= {subject: [each.get(subject) for each in given.values()] for subject in COST_SUBJECTS}
    types = dict.fromkeys(columns, "VARCHAR") | {"planned_cost": "DOUBLE", "failure_cost": "DOUBLE"}
    work.store("engineer_costs", columns, **types)
