"""The card of costs that no interval cures, such as rework."""

from wearout.tasks.foundations.figures import amount, counted
from wearout.tasks.pipeline.report.listings.spend import CAUSES_OF_COST
from wearout.tasks.pipeline.report.overview.finding import MINOR_ITEMS, Finding, Item
from wearout.tasks.pipeline.report.results import Results
from wearout.tasks.pipeline.report.wording import first_sentence, group_name


def causes(results: Results) -> Finding | None:
    """Their costs overlap, so the headline gives no sum."""
    found = results.rows(
        f"from ({CAUSES_OF_COST.sql}) where coalesce(cost_per_year, 0) >= 0 and coalesce(life_ratio, 1) <= 1"
    )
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
    return Finding("Causes to remove", f"{counted(len(found), 'finding')} that no interval cures", items)
