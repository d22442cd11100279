"""Advice where the records lack the parts' ages or positions."""

import numpy as np
import pytest

from benchmarks.decision_quality import best_interval, cost_rate
from tests.support.analysis import analyse, rows
from tests.support.fleets import END, HOURS, SETTINGS, START, fleet_files, renewals
from tests.support.sites import write_site

COSTS = "planned_cost = 1\nfailure_cost = 10\n"


@pytest.mark.slow
def test_failures_on_undated_assets_are_enough_to_decide(tmp_path):
    random, shape, scale = np.random.default_rng(0), 2.5, 2 * HOURS
    whole_lives = [renewals(random, shape, scale, 6 * HOURS) - 5 * HOURS for _ in range(30)]
    files = fleet_files({"fan": [ages[ages > 0][:1] for ages in whole_lives]})
    files["assets"] = files["assets"].replace(f",{START:%Y-%m-%d}", ",")
    analysis = analyse(write_site(tmp_path, SETTINGS + COSTS, **files), f"{END:%Y-%m-%d}", "forecast", "fits")
    [fit], [advice] = rows(analysis, "from fits"), rows(analysis, "from pm_intervals")
    assert (fit["failures"], fit["weibull_shape"], advice["weak_evidence"]) == (0, None, True)
    ours, best, never = (
        cost_rate(shape, scale, 10, age)
        for age in (advice["recommended_interval"], best_interval(shape, scale, 10), np.inf)
    )
    assert ours - best < 0.3 * (never - best)


@pytest.mark.slow
@pytest.mark.parametrize(("every", "evidence", "words"), [(3, "weak", "too long"), (30, "strong", "slightly")])
def test_failures_with_no_position_are_said_to_overstate_life(tmp_path, every, evidence, words):
    random = np.random.default_rng(1)
    sides = [fleet_files({"truck": [renewals(random, 3, 9000) for _ in range(10)]}) for _ in range(2)]
    orders = [
        f"{line},{side if number % every else ''}"
        for side, files in zip(("left", "right"), sides, strict=True)
        for number, line in enumerate(files["work_orders"].splitlines()[1:])
    ]
    text = "\n".join(["asset_id,work_type,reported_at,component,position", *orders, ""])
    site = write_site(tmp_path, SETTINGS + COSTS, assets=sides[0]["assets"], work_orders=text)
    analysis = analyse(site, f"{END:%Y-%m-%d}", "forecast", "fits")
    [fit], [advice] = rows(analysis, "from fits"), rows(analysis, "from pm_intervals")
    assert (fit["evidence"], advice["weak_evidence"]) == (evidence, evidence == "weak")
    assert words in fit["reason"] and words in advice["reason"]
    assert ("no position" in rows(analysis, "from forecast")[0]["reason"]) == (evidence == "weak")


@pytest.mark.slow
def test_a_fit_that_the_parts_of_unknown_age_contradict_is_doubted(tmp_path):
    random = np.random.default_rng(2)
    files = fleet_files({"fan": [renewals(random, 4, 6000) for _ in range(5)] + [[]] * 30})
    files["assets"] = files["assets"].replace(f",{START:%Y-%m-%d}", ",")
    analysis = analyse(write_site(tmp_path, SETTINGS + COSTS, **files), f"{END:%Y-%m-%d}", "forecast", "fits")
    [advice] = rows(analysis, "from pm_intervals")
    assert (advice["action"], advice["grounds"]) == ("collect_data", "failed_check")
    assert all("doubtful" in part["reason"] for part in rows(analysis, "from pm_schedule"))
