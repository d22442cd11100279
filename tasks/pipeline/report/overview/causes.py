"""The card of costs that no interval cures, such as rework."""

from wearout.tasks.foundations.figures import amount, counted
from wearout.tasks.foundations.names import UNSPECIFIED
from wearout.tasks.pipeline.report.listings.declaration import DOUBTED
from wearout.tasks.pipeline.report.listings.spend import CAUSES_OF_COST
from wearout.tasks.pipeline.report.overview.finding import MINOR_ITEMS, Finding, Item
from wearout.tasks.pipeline.report.results import Results
from wearout.tasks.pipeline.report.wording import first_sentence, group_name


def causes(results: Results) -> Finding | None:
    """Their costs overlap, so the headline gives no sum."""
    doubted = {(row["asset_class"], row["component"]) for row in results.rows(DOUBTED)}
    every = [row for row in results.rows(CAUSES_OF_COST.sql) if row["component"] != UNSPECIFIED]
    found = [row for row in every if (row["asset_class"], row["component"]) not in doubted]
    if not found:
        return None
    items = [
        Item(
            group_name(row["asset_class"], row["component"]),
            f"{amount(row['cost_per_year'], results.currency)} a year" if row["cost_per_year"] else "",
            first_sentence(row["reason"]),
            "#causes",
        )
        for row in found[:MINOR_ITEMS]
    ]
    unsure = len(every) - len(found)
    note = f"Not counted, as the life model is weak or fails a check: {unsure:,}." if unsure else ""
    return Finding("Causes to remove", f"{counted(len(found), 'finding')} that no interval cures", items, note)
