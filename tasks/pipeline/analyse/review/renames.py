"""Following a class that has been renamed, so that what was decided for it stays with its assets."""

from collections import Counter
from functools import cache

from wearout.sql import query
from wearout.tasks.foundations.names import name_key
from wearout.tasks.pipeline.analyse.review.answers import Answer
from wearout.tasks.pipeline.analyse.review.earlier_runs import EarlierRuns
from wearout.tasks.pipeline.analyse.workspace import Workspace

SAME_CLASS = 0.75
"""A new name is an old class's when this share of the old one's assets has it, and they are this share of its own."""


def find_renamed_classes(work: Workspace, earlier: EarlierRuns, answers: list[Answer]) -> None:
    """Make `renamed_classes`: each answer whose class now has another name than the one written, with that name."""
    if not answers:
        return
    tonight: dict[str, str] = dict(work.db.execute(query("review/asset_classes")).fetchall())

    @cache
    def name_now(name: str) -> str:
        before = earlier.last_with(name_key(name))
        origins = {asset["asset_id"]: key for key, assets in before.items() for asset in assets}
        moves = Counter((origins[asset], name_key(new)) for asset, new in tonight.items() if asset in origins)
        for (old, new), assets in moves.items():
            if old == name_key(name) and new not in before:
                left = sum(count for (origin, _), count in moves.items() if origin == old)
                came = sum(count for (_, target), count in moves.items() if target == new)
                if assets >= SAME_CLASS * max(left, came):
                    return next(written for written in tonight.values() if name_key(written) == new)
        return name

    renamed, pairs = {}, set()
    for answer in answers:
        written = answer.row["asset_class"]
        name = name_now(earlier.log.get(answer.decision_id, answer.row)["asset_class"])
        if name_key(name) != name_key(written) and "other_site" not in answer.row:
            renamed[answer.decision_id] = name
            pairs.add((written, name))
    for old, new in sorted(pairs):
        work.notice("info", "decisions", f"The class {old} is now {new}, and the answers given for it have followed.")
    columns = {"decision_id": list(renamed), "asset_class": list(renamed.values())}
    work.store("renamed_classes", columns, decision_id="VARCHAR", asset_class="VARCHAR")


def follow_renamed_classes(work: Workspace, answers: list[Answer]) -> None:
    """From here on each answer is about its class as it is now named. Its ID stays."""
    renamed = dict(work.db.execute("from renamed_classes").fetchall()) if answers else {}
    for answer in answers:
        if name := renamed.get(answer.decision_id):
            answer.row["former_class"], answer.row["asset_class"] = answer.row["asset_class"], name
            answer.about = name_key(name), name_key(answer.row["component"])
