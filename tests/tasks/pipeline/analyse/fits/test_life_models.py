"""The stage on files of lifetimes."""

import numpy as np
import pytest

from tests.support.analysis import analyse, rows
from tests.support.published_lives import case, table
from tests.support.sites import write_site
from wearout.tasks.foundations.tables import fits as declared
from wearout.tasks.pipeline.analyse.fits import service_lives

FIVE = [200, 500, 800, 1100, 1400]
HEADING = "asset_class,age,failed,count,stress,failure_mode"
SETTINGS = """
[classes]
forced.distribution = "lognormal"
shape_known.fixed = { shape = 3 }
all_known.fixed = { shape = 2.1, scale = 1000 }
known_sigma = { distribution = "lognormal", fixed = { shape = 0.5 } }
no_threshold.distribution = "weibull3"
believed.assumed = { shape = 2 }
one_stress.accelerated = { model = "power", use_stress = 1 }
outgrown.accelerated = { model = "power", use_stress = 1 }
volts.accelerated = { model = "power", use_stress = 1 }
"""


def lines(name, failures=(), suspensions=(), stress="", mode=""):
    ended = [(age, 1, mode) for age in failures] + [(age, 0, "") for age in suspensions]
    return [f"{name},{age},{failed},1,{stress},{how}" for age, failed, how in ended]


@pytest.fixture(scope="module")
def analysis(tmp_path_factory):
    text = [HEADING, *lines("plain", FIVE), *lines("forced", FIVE), *lines("no_threshold", FIVE)]
    text += lines("shape_known", [3600, 4000, 2500, 4800, 5500]) + lines("all_known", [], [50])
    text += lines("known_sigma", [100, 400]) + lines("no_maximum", [13760], [13467, 12011, 7798, 7928])
    text += lines("unfailed", [], [1000, 2000]) + lines("believed", [], [1000, 2000])
    text += (
        lines("modes", [20, 30], mode="Worn") + lines("modes", [40], mode="worn") + lines("modes", [10], mode="Leak")
    )
    text += lines("unset", FIVE) + lines("unset", [5, 6], stress=80) + lines("lab", FIVE, stress=80)
    text += lines("one_stress", FIVE, stress=2)
    # Life at stress 2 is a quarter of that at 1, and at 4 a sixteenth.
    text += lines("volts", np.divide(FIVE, 4), stress=2) + lines("volts", np.divide(FIVE, 16), stress=4)
    text += lines("volts", [7], stress=0)
    text += (
        lines("outgrown", range(100, 2100, 100))
        + lines("outgrown", [5, 9], stress=2)
        + lines("outgrown", [1, 3], stress=4)
    )
    site = write_site(tmp_path_factory.mktemp("site"), SETTINGS, lifetimes="\n".join(text) + "\n")
    return analyse(site, "2025-01-01", "fits", "bad_actors")


@pytest.fixture(scope="module")
def fits(analysis):
    return {row["asset_class"]: row for row in rows(analysis, "from textbook_fits")}


def figures(row, *names):
    return [row[name] for name in names]


def test_the_weibull_columns_are_the_plain_fit_whichever_distribution_is_chosen(fits):
    for name, distribution in [("plain", "weibull"), ("forced", "lognormal"), ("no_threshold", "weibull")]:
        assert figures(fits[name], "weibull_shape", "weibull_scale", "mtbf") == pytest.approx([1.95918, 901.902, 800])
        assert figures(fits[name], "distribution", "evidence", "trend") == [distribution, "moderate", "untested"]
    assert figures(fits["forced"], "shape", "scale") == pytest.approx([np.log(FIVE).std(), np.exp(np.log(FIVE).mean())])
    assert "threshold has no finite maximum" in fits["no_threshold"]["reason"]


def test_candidates(analysis):
    found = rows(analysis, "from textbook_candidates where asset_class = 'plain'")
    by_name = {(row["distribution"], row["method"]): row for row in found}
    assert figures(by_name["weibull", "rank_x"], "scale", "shape") == pytest.approx([943.181, 1.36247], rel=3e-6)
    constant = -5 * np.log(800) - 5
    assert figures(by_name["exponential", "mle"], "log_likelihood", "aicc") == pytest.approx(
        [constant, 10 / 3 - 2 * constant]
    )
    assert [name for name, row in by_name.items() if row["chosen"]] == [("weibull", "mle")]


def test_fixed_values(fits):
    assert figures(fits["shape_known"], "weibull_shape", "weibull_scale") == pytest.approx([3, 4320.50], rel=2e-6)
    assert fits["shape_known"]["weibull_shape_lower"] is None and fits["shape_known"]["weibull_scale_lower"] < 4320
    assert figures(fits["all_known"], "weibull_shape", "scale", "evidence") == [2.1, 1000, "fixed"]
    assert fits["all_known"]["b10_life"] == pytest.approx(342.459, rel=2e-6)
    assert figures(fits["known_sigma"], "shape", "scale") == pytest.approx([0.5, 200])


def test_a_group_with_no_maximum_gets_nulls_and_a_reason(fits):
    row = fits["no_maximum"]
    assert figures(row, "distribution", "weibull_shape", "mean_life", "b10_life", "mtbf") == [None] * 4 + [54964]
    assert "no finite maximum" in row["reason"]


def test_no_failure_gives_a_lower_bound(fits):
    assert figures(fits["unfailed"], "mtbf", "weibull_scale", "evidence") == [None, None, "none"]
    assert fits["unfailed"]["mean_life_at_least"] == pytest.approx(3000 / np.log(20))
    assert "at least 1,000 hours" in fits["unfailed"]["reason"]
    assert fits["believed"]["mean_life_at_least"] == pytest.approx(np.sqrt(5e6 / np.log(20) * np.pi / 4))


def test_each_mode_is_fitted_with_the_others_as_suspensions(analysis):
    worn, leak = rows(analysis, "from mode_fits order by failures desc")
    assert figures(worn, "failure_mode", "failures", "suspensions") == ["Worn", 3, 1]
    assert figures(worn, "weibull_scale", "weibull_shape") == pytest.approx([33.155, 4.2607], rel=2e-5)
    assert figures(leak, "failure_mode", "failure_share") == ["Leak", 0.25]


def test_lives_under_stress_never_mix_with_those_in_service(analysis, fits):
    assert figures(fits["unset"], "weibull_scale", "mtbf", "failures_left_out") == pytest.approx([901.902, 800, 2])
    warnings = [row["message"] for row in rows(analysis, "from notices where topic = 'accelerated'")]
    assert len(warnings) == 2 and "need a setting" in warnings[0] and "stress above 0" in warnings[1]
    assert "stress of 80" in fits["lab"]["reason"] and fits["lab"]["failures"] == 5
    assert fits["one_stress"]["distribution"] is None and "two stresses" in fits["one_stress"]["reason"]
    with analysis.reading("components", "service_lives") as work:
        in_service = service_lives(work).failures
    assert [in_service[fits[name]["group_id"]] for name in ("unset", "lab", "one_stress", "volts")] == [5, 5, 0, 0]


def test_a_test_is_carried_to_the_use_stress(analysis, fits):
    row = fits["volts"]
    assert figures(row, "shape", "scale", "weibull_scale") == pytest.approx([1.95918, 901.902, 901.902], rel=1e-5)
    assert figures(row, "evidence", "mtbf", "failures", "failures_left_out") == ["accelerated", None, 10, 1]
    # Twice the failures of the plain group, yet less sure: they are far from the use stress.
    assert row["weibull_scale_upper"] > 1.3 * fits["plain"]["weibull_scale_upper"]
    levels = rows(analysis, "from accelerated_fits where asset_class = 'volts' order by stress")
    assert [level["acceleration_factor"] for level in levels] == pytest.approx([1, 4, 16])
    [posterior] = rows(analysis, "from tested_lives")
    assert posterior["scale"] == pytest.approx(901.902) and posterior["log_scale_sd"] > 0.4


def test_enough_failures_in_service_outweigh_a_test(analysis, fits):
    assert figures(fits["outgrown"], "evidence", "failures", "failures_left_out", "mtbf") == ["strong", 20, 4, 1050]
    unused = rows(analysis, "from lives where asset_class = 'outgrown' and not used")
    assert len(unused) == 4 and "failures enough in service" in unused[0]["reason"]


def test_the_plots_pass_through_the_published_figures(analysis, fits):
    points = rows(analysis, "from fit_points where asset_class = 'plain' order by age")
    assert [point["plotting_position"] for point in points] == pytest.approx((np.arange(1, 6) - 0.3) / 5.4)
    assert [point["survival"] for point in points] == pytest.approx([0.8, 0.6, 0.4, 0.2, 0])
    for name in ("plain", "volts"):
        [b10] = rows(analysis, f"from fit_bands where asset_class = '{name}' and probability = 0.1")
        assert figures(b10, "age_lower", "age_upper") == figures(fits[name], "b10_life_lower", "b10_life_upper")


def test_every_row_has_its_own_key_and_a_reason_for_its_nulls(analysis):
    for published in declared.TABLES:
        found = rows(analysis, f"from {published.name}")
        assert len({tuple(figures(row, *published.key)) for row in found}) == len(found)
        needed = [column.name for column in published.columns if column.name not in ("reason", "r_squared")]
        assert all(row["reason"] for row in found if None in figures(row, *needed)), published.name


def test_device_a_through_a_site(tmp_path):
    text = [HEADING, *(f"a,{r['age']},{r['failed']},{r['count']},{r['celsius']}," for r in table("alt_device_a"))]
    settings = '[defaults]\ndistribution = "lognormal"\naccelerated = { model = "arrhenius", use_stress = 10 }'
    [row] = rows(
        analyse(write_site(tmp_path, settings, lifetimes="\n".join(text) + "\n"), "2025-01-01", "fits"), "from fits"
    )
    expected = figures(case("alt_device_a")["recomputed"], "sigma", "median_at_use", "b10_at_use")
    assert figures(row, "shape", "scale", "b10_life") == pytest.approx(expected, rel=1e-5)


def test_a_site_with_no_lives(tmp_path):
    analysis = analyse(write_site(tmp_path, systems="system_id,member,structure\nS,A,series\n"), "2025-01-01", "fits")
    assert rows(analysis, "from fits") == []
