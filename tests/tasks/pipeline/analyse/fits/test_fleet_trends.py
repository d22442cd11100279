"""Trends, minimal repair and bad actors, from work orders."""

import numpy as np
import pytest

from tests.support.analysis import analyse, rows
from tests.support.fleets import END, HOURS, SETTINGS, fleet_files, power_law, renewals
from tests.support.published_lives import published_histories
from tests.support.sites import write_site

RANDOM = np.random.default_rng(5)
CLASSES = {
    "worsening": [power_law(RANDOM, 2.5, 10) for _ in range(6)],
    "improving": [power_law(RANDOM, 0.5, 10) for _ in range(8)],
    "pipe": [power_law(RANDOM, 2, 10) for _ in range(6)],
    "uneven": [renewals(RANDOM, 1.5, scale) for scale in [2000] + [12_000] * 11],
    "rare": [[9000], [20_000], []],
    **{f"wearing{n}": [renewals(RANDOM, 3, 20_000) for _ in range(40)] for n in range(5)},
    **{f"steady{n}": [renewals(RANDOM, 1, 10_000) for _ in range(10)] for n in range(10)},
}


@pytest.fixture(scope="module")
def analysis(tmp_path_factory):
    settings = f'{SETTINGS}failure_cost = 100\n[classes.pipe]\nrepair = "minimal"'
    return analyse(
        write_site(tmp_path_factory.mktemp("site"), settings, **fleet_files(CLASSES)),
        f"{END:%Y-%m-%d}",
        "fits",
        "bad_actors",
    )


def test_only_real_trends_are_flagged(analysis):
    flagged = {row["asset_class"]: row["trend"] for row in rows(analysis, "from fits where trend <> 'none'")}
    assert flagged == {"worsening": "worsening", "improving": "improving", "pipe": "worsening", "rare": "untested"}
    [row] = rows(analysis, "from fits where asset_class = 'worsening'")
    assert "will not cure" in row["reason"]


def test_wear_in_a_new_fleet_would_fool_the_textbook_test(analysis):
    for row in rows(analysis, "from trends where asset_class like 'wearing%'"):
        assert row["lewis_robinson"] > 2 and row["trend"] == "none"


def test_minimal_repair_makes_the_power_law_process_the_model(analysis):
    ages = np.concatenate(CLASSES["pipe"])
    shape = ages.size / np.log(HOURS / ages).sum()
    expected = pytest.approx([shape, HOURS / (ages.size / 6) ** (1 / shape)], rel=1e-5)
    [row] = rows(analysis, "from fits join trends using (asset_class) where asset_class = 'pipe'")
    assert [row["shape"], row["scale"]] == expected
    assert [row["crow_amsaa_shape"], row["crow_amsaa_scale"]] == expected
    [last] = rows(analysis, "from trend_points where asset_class = 'pipe' order by age desc limit 1")
    assert last["mean_cumulative_failures"] == pytest.approx(ages.size / 6)


def test_the_one_bad_actor_is_found(analysis):
    [row] = rows(analysis, "from bad_actors")
    own, *others = map(len, CLASSES["uneven"])
    assert (row["asset_id"], row["component"], row["failures"]) == ("uneven-0", "seal", own)
    assert row["expected_failures"] == pytest.approx(np.mean(others))
    assert row["excess_cost"] == pytest.approx(100 * (own - np.mean(others)))


@pytest.mark.slow
def test_old_assets_among_new_ones_are_no_bad_actors(tmp_path):
    random = np.random.default_rng(1)
    files = fleet_files({"fan": [renewals(random, 5, 9000) for _ in range(3)]})
    files["assets"] += "".join(f"new-{number},fan,2024-07-01\n" for number in range(150))
    assert (
        rows(analyse(write_site(tmp_path, SETTINGS, **files), f"{END:%Y-%m-%d}", "bad_actors"), "from bad_actors") == []
    )


@pytest.mark.slow
def test_the_textbook_ships(tmp_path):
    ships = {name: published_histories(f"uss_{name}") for name in ("halfbeak", "grampus")}
    fleet = {name: [ship.failure_age / ship.end[0] * HOURS] for name, ship in ships.items()}
    analysis = analyse(write_site(tmp_path, SETTINGS, **fleet_files(fleet)), f"{END:%Y-%m-%d}", "bad_actors")
    grampus, halfbeak = rows(analysis, "from trends order by asset_class")
    assert (grampus["trend"], halfbeak["trend"]) == ("none", "worsening")
    assert [halfbeak["laplace"], halfbeak["crow_amsaa_shape"]] == pytest.approx([7.596, 2.76], rel=1e-3)
