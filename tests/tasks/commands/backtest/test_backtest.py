import json
import shutil
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np
import pytest

from tests.support.publishing import fingerprint
from tests.support.shared_data import shared
from tests.support.sites import put_file, wearout, write_site
from wearout.tasks.commands.backtest import run_backtest
from wearout.tasks.commands.backtest.text import as_lines, totals
from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.site import Site

START, CUTOFF, END = datetime(2020, 1, 1), datetime(2023, 1, 1), datetime(2025, 1, 1)
ASSETS = "asset_id,asset_class,installed_at\n" + "".join(f"P{n},pump,2020-01-01\n" for n in range(120))
EXAMPLES = Path(__file__).parents[4] / "examples"


def history():
    """Seals that wear out, with shape 3 and scale 500 days, and are replaced at 450 days if they last."""
    random, events = np.random.default_rng(1), []
    for asset in range(120):
        now = START
        while now < END:
            life = 500 * random.weibull(3)
            now += timedelta(days=min(life, 450))
            events.append((f"P{asset}", "failure" if life < 450 else "replacement", now))
    return [event for event in events if event[2] < END]


def site_of(root, events):
    orders = "".join(f"{asset},{kind},{at:%Y-%m-%d %H:%M},seal\n" for asset, kind, at in events)
    return write_site(root, assets=ASSETS, orders="asset_id,work_type,reported_at,component\n" + orders)


@pytest.fixture(scope="module")
def result(tmp_path_factory):
    site = site_of(tmp_path_factory.mktemp("site"), history())
    before = fingerprint(site.root)
    scored = run_backtest(site, CUTOFF, END)
    assert {name: value for name, value in fingerprint(site.root).items() if value} == {
        name: value for name, value in before.items() if value
    }
    return scored


def test_a_true_model_predicts_the_count_and_beats_a_constant_rate(result):
    failures = [at for _, kind, at in history() if kind == "failure"]
    earlier = sum(at <= CUTOFF for at in failures)
    (group,) = result.groups
    assert (group.failures_before, group.actual) == (earlier, len(failures) - earlier)
    assert group.constant_rate == pytest.approx(earlier * (END - CUTOFF) / (CUTOFF - START), rel=1e-3)
    assert group.predicted_lower <= group.actual <= group.predicted_upper < 1.5 * group.predicted_lower + 10
    calibration = result.calibration
    assert calibration.brier_score < calibration.constant_rate_brier_score
    assert sum(band.actual for band in calibration.bands) == group.actual
    assert all(abs(band.actual - band.predicted) < 3.5 * band.predicted**0.5 + 1 for band in calibration.bands)
    assert "constant-rate baseline" in "\n".join(as_lines(result))


@pytest.mark.slow
def test_what_followed_the_cutoff_changes_no_prediction(result, tmp_path):
    worse = [(asset, "failure" if at > CUTOFF else kind, at) for asset, kind, at in history()]
    (group,), (unchanged,) = run_backtest(site_of(tmp_path, worse), CUTOFF, END).groups, result.groups
    assert group.actual > 1.5 * unchanged.actual
    assert (group.predicted, group.constant_rate) == (unchanged.predicted, unchanged.constant_rate)


@pytest.mark.slow
def test_a_cutoff_before_the_records_is_refused_with_their_span(tmp_path):
    with pytest.raises(WearoutError, match=r"between 2020-\d\d-\d\d and 2024-12"):
        run_backtest(site_of(tmp_path, history()), datetime(2015, 1, 1), END)


def test_a_cutoff_in_the_future_is_wrong_usage(tmp_path):
    done = wearout("backtest", tmp_path, "--cutoff", "2999-01-01")
    assert (done.returncode, "before today" in done.stderr) == (2, True)


def example_site(root, name):
    (root / "inbox").mkdir()
    shutil.copy(EXAMPLES / name / "wearout.toml", root)
    for path in shared(name).iterdir():
        put_file(root / "inbox" / path.name, path.read_bytes())
    return root


@pytest.mark.slow
def test_the_azure_fleet_through_the_command(tmp_path):
    done = wearout(
        "backtest", example_site(tmp_path, "azure"), "--cutoff", "2015-07-01", "--as-of", "2016-01-01", "--json"
    )
    record = json.loads(done.stdout)
    lines = shared("azure/PdM_failures.csv").read_text().replace('"', "").splitlines()[1:]
    assert record["totals"]["actual"] == sum("2015-07-01" < line < "2016" for line in lines)
    assert record["totals"]["predicted"] == pytest.approx(record["totals"]["actual"], rel=0.1)
    assert record["calibration"]["brier_score"] < record["calibration"]["constant_rate_brier_score"]


@pytest.mark.slow
def test_the_excavators_are_scored_only_while_each_was_watched(tmp_path):
    result = run_backtest(Site.open(example_site(tmp_path, "excavators")), datetime(2008, 1, 1), END)
    assert result.end.year == 2012
    assert totals(result)["predicted"] == pytest.approx(totals(result)["actual"], rel=0.35)
