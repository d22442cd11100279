"""`wearout what-if` for an interval, a cost and a repair."""

import re

import numpy as np
import pytest
from scipy import integrate, stats

from tests.support.publishing import fingerprint, publish_site
from tests.support.sites import wearout
from tests.support.small_plant import AS_OF, small_plant
from wearout.tasks.commands.what_if import Trial, try_out
from wearout.tasks.foundations.errors import UsageError

pytestmark = pytest.mark.slow

SHAPE, SCALE, PUMPS = 4, 5000, 6


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    life = f"[classes.pump.components.seal.fixed]\nshape = {SHAPE}\nscale = {SCALE}"
    site = small_plant(tmp_path_factory.mktemp("trials"), site="max_simulated_events = 5000", tables=life)
    publish_site(site, AS_OF)
    return site


def figures(lines, name):
    """The numbers of a line: as it is, and changed."""
    (line,) = (line for line in lines if line.startswith(name))
    return [float(found.replace(",", "")) for found in re.findall(r"\d[\d,.]*", line.removeprefix(name))]


def yearly_cost(interval, failure_cost):
    life = stats.weibull_min(SHAPE, scale=SCALE)
    cycle_cost = 300 * life.sf(interval) + failure_cost * life.cdf(interval)
    return cycle_cost / integrate.quad(life.sf, 0, interval)[0] * 8760 * PUMPS


def test_an_interval_and_a_cost_are_priced_as_the_textbook_does(site):
    lines = try_out(site.root, Trial("Pumps", "seal", interval="20 weeks", failure_cost=9000))
    assert "replaced at 3,360 hours" in lines[0]
    assert figures(lines, "Cost a year of that practice")[1] == pytest.approx(yearly_cost(3360, 9000), rel=0.01)
    ages = np.arange(1000, 4000, 20)
    best = [min(ages, key=lambda age, cost=cost: yearly_cost(age, cost)) for cost in (3000, 9000)]
    assert figures(lines, "Advice") == pytest.approx(best, rel=0.05)


def test_a_repair_closes_the_fault_and_the_command_writes_nothing(site):
    before = fingerprint(site.root)
    done = wearout("what-if", site.root, "feed", "--repair", "p-1", "--hours", 720)
    assert done.returncode == 0, done.stderr
    lines = done.stdout.splitlines()
    assert figures(lines, "P-1 seal: open faults") == [1, 0]
    was, now = figures(lines, "P-1 seal: chance of failing in 30 days")
    assert was > 10 and now < 1
    was, now, *_ = figures(lines, "Reliability without repairs")
    assert now > was
    assert fingerprint(site.root) == before


@pytest.mark.parametrize(
    ("trial", "words"),
    [
        (Trial("pump", "sael", interval="100"), "Did you mean seal"),
        (Trial("pump", "seal", interval="100 km"), "in hours"),
        (Trial("pump", "seal", interval="0"), "above 0"),
        (Trial("pump", "seal", failure_cost=float("nan")), "above 0"),
        (Trial("pump", "seal"), "Name what to try"),
        (Trial(repair=["P-2"]), "no open fault on P-2"),
    ],
)
def test_a_trial_that_cannot_be_made_says_why(site, trial, words):
    with pytest.raises(UsageError, match=words):
        try_out(site.root, trial)
