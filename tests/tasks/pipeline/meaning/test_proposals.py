import csv
import random
from datetime import date, timedelta

import pytest

from wearout.tasks.commands.setup import start_site
from wearout.tasks.foundations.settings.load import parse_settings


def plant(seed, *, downtime):
    """Code K7 arrives at random and K2 every month. No text can be read."""
    draw = random.Random(seed)
    for asset in range(8):
        for month in range(24):
            yield asset, "K2", 30 * month + draw.randint(0, 2), "Przegląd", 0
        for _ in range(10):
            yield asset, "K7", draw.randrange(720), "Usterka", 3 * downtime


def drafted(tmp_path, orders):
    with (tmp_path / "orders.csv").open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(["asset_id", "work_type", "reported_at", "description", "downtime_hours"])
        writer.writerows(
            [f"A{asset}", code, date(2022, 1, 1) + timedelta(day), *rest] for asset, code, day, *rest in orders
        )
    start_site(tmp_path / "site", [tmp_path / "orders.csv"])
    return (tmp_path / "site" / "wearout.toml").read_text(encoding="utf-8")


@pytest.mark.parametrize("seed", range(4))
def test_codes_are_told_apart_by_behaviour_alone(tmp_path, seed):
    text = drafted(tmp_path, plant(seed, downtime=seed % 2))
    assert parse_settings(text).work_types == {"K7": "failure", "K2": "ignore"}


def test_a_code_with_no_evidence_is_left_to_decide(tmp_path):
    text = drafted(tmp_path, [*plant(1, downtime=False), (1, "K9", 5, "Inne", 0)])
    assert "K9" not in parse_settings(text).work_types
    assert any(line.startswith("# K9 =") and "DECIDE" in line for line in text.splitlines())


def test_the_only_code_is_never_quietly_harmless(tmp_path):
    text = drafted(tmp_path, [(asset, "K1", asset, "Replace rope", 0) for asset in range(9)])
    assert parse_settings(text).work_types.get("K1", "failure") == "failure"
    assert 'K1 = "failure"' in text
