import math
import re

import pytest

from tests.support.publishing import publish_site, published_rows
from tests.tasks.pipeline.analyse.systems.plant import AS_OF, PUMPS, site_with
from wearout.tasks.commands.what_if import Change, compare
from wearout.tasks.foundations.errors import UsageError, WearoutError
from wearout.tasks.pipeline.report.results import open_current

R = math.exp(-0.5)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    listed = """
        pair,A,parallel,,1
        pair,B,parallel,,1
        plant,pair,series,,
        plant,C,series,,
        broken,nobody,series,,
    """
    site = site_with(
        tmp_path_factory.mktemp("site"), listed, PUMPS.replace("[site]", "[site]\nmax_simulated_events = 5000")
    )
    publish_site(site, AS_OF)
    return site


def ask(site, system, hours=None, **change):
    with open_current(site.root) as results:
        return "\n".join(compare(results, system, Change(**change), hours))


def figures(text, name):
    return [float(found) / 100 for found in re.findall(r"([\d.]+)%", re.search(f"{name}.*", text)[0])]


def test_taking_an_asset_out_is_shown_beside_the_published_figure(site):
    (row,) = published_rows(site, "from system_availability where system_id = 'plant'")
    text = ask(site, "plant", take_out=["A"])
    assert figures(text, "Reliability without repairs") == pytest.approx([row["reliability"], R * R], abs=1e-4)
    assert "cannot run" in ask(site, "plant", take_out=["C"])


def test_a_second_crew(site):
    ratio = 50 / 2000
    expected = [1 - 2 * ratio**2 / (1 + 2 * ratio + 2 * ratio**2), 1 - (ratio / (1 + ratio)) ** 2]
    assert figures(ask(site, "pair", add_crews=1), "Long-run availability") == pytest.approx(expected, abs=1e-5)


def test_another_arrangement_over_another_time(site):
    text = ask(site, "pair", hours=2000, structure="standby")
    assert figures(text, "Reliability without repairs")[1] == pytest.approx(2 / math.e, abs=1e-4)


@pytest.mark.parametrize(
    ("system", "change", "message"),
    [
        ("pair", {}, "Name a change"),
        ("Pairs", {"add_crews": 1}, "Did you mean pair?"),
        ("pair", {"take_out": ["C"]}, "C is not in system pair"),
        ("plant", {"add_crews": 1}, "no limit on crews"),
        ("plant", {"structure": "standby"}, "a member to spare"),
        ("pair", {"add_crews": 1, "hours": math.nan}, "--hours"),
    ],
)
def test_a_wrong_question_says_what_to_do(site, system, change, message):
    with pytest.raises(UsageError, match=re.escape(message)):
        ask(site, system, **change)


def test_a_system_that_was_not_assessed_gives_its_reason(site):
    with pytest.raises(WearoutError, match="member nobody"):
        ask(site, "broken", crews=1)
