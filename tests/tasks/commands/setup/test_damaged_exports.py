"""A good export with cells blanked, cancelled and shuffled is published or clearly refused. It never crashes."""

import csv
import random
from datetime import datetime, timedelta

import pytest

from tests.support.publishing import publish_site
from wearout.tasks.commands.setup import confirm_site, start_site
from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.site import Site

ORDERS = 60
HEADINGS = [
    "Order",
    "Equipment",
    "Order Type",
    "Created On",
    "Actual Finish",
    "Status",
    "Description",
    "Cost",
    "Downtime (h)",
]
TEXTS = ["Seal leaking", "Bearing seized, replaced", "Replace belt", "Monthly inspection"]


def damaged_export(seed):
    draw = random.Random(seed)
    rows = []
    for number in range(ORDERS):
        start = datetime(2023, 1, 1) + timedelta(hours=draw.randrange(17_000))
        asset, code, text = f"P-{draw.randrange(5)}", draw.choice(["CM", "CM", "PM"]), draw.choice(TEXTS)
        rows.append(
            [7000 + number, asset, code, start, start + timedelta(hours=3), "COMP", text, draw.randrange(900), 3]
        )
    for _ in range(draw.randint(2, 5)):
        column, harm = draw.randrange(len(HEADINGS)), draw.choice(["blank", "cancel", "down", "across"])
        chosen = draw.sample(rows, draw.choice([1, 4, 12, ORDERS]))
        others = [row[column] for row in draw.sample(chosen, len(chosen))]
        for row, other in zip(chosen, others, strict=True):
            if harm == "across":
                draw.shuffle(row)
            else:
                row[column] = other if harm == "down" else ""
            if harm == "cancel":
                row[5:7] = draw.choice([("CAN", row[6]), (row[5], "Not needed")])
    return [HEADINGS, *rows]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(20))
def test_a_run_publishes_or_says_what_to_do(tmp_path, seed):
    try:
        site = answered(tmp_path, seed)
        publish_site(site, "2025-01-02")
    except WearoutError as refusal:
        assert "orders.csv" in str(refusal) or "not ready" in str(refusal)
    else:
        assert (site.published / "current" / "results.duckdb").exists()


@pytest.mark.parametrize("seed", range(20, 26))
def test_init_and_confirm_end_with_totals_or_a_refusal(tmp_path, seed):
    said = []
    try:
        answered(tmp_path, seed, said)
    except WearoutError as refusal:
        assert "not ready" in str(refusal)
    else:
        assert "As read" in said[-1] or "Warning" in said[-1]


def answered(folder, seed, said=None):
    with (folder / "orders.csv").open("w", newline="") as file:
        csv.writer(file).writerows(damaged_export(seed))
    start_site(folder / "site", [folder / "orders.csv"])
    confirm_site(folder / "site", lambda _: "", (said if said is not None else []).append)
    return Site.open(folder / "site")
