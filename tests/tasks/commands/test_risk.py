"""`wearout risk`."""

import math
import re

import pytest

from tests.support.sites import wearout
from wearout.tasks.commands.risk import Question, answer
from wearout.tasks.foundations.errors import UsageError

PLAIN = {"mtbf": 1000, "time": 1000, "shape": 1, "age": 0, "units": 1, "required": 1, "standby": False}
R = math.exp(-1)


def ask(**options):
    return "\n".join(answer(Question(**PLAIN | {"trials": 100_000, "seed": 0} | options)))


def test_the_command_needs_no_site_and_nothing_heavy(tmp_path):
    done = wearout("risk", "--mtbf", 5000, "--hours", 5000, cwd=tmp_path, env={"PYTHONPROFILEIMPORTTIME": "1"})
    assert re.search(r"by equation +36\.79%", done.stdout)
    assert not re.search(r"\| +(numba|prefect|pandas|duckdb)$", done.stderr, re.M)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"shape": 2}, math.exp(-math.pi / 4)),
        ({"shape": 2, "age": 500, "time": 500}, math.exp(-math.pi / 4 * 0.75)),
        ({"units": 3, "required": 2}, 3 * R**2 - 2 * R**3),
        ({"units": 3, "standby": True}, 2.5 * R),
        ({"units": 4, "required": 2, "standby": True}, 5 * R**2),
    ],
)
def test_equation_and_simulation_give_the_closed_form(options, expected):
    exact, simulated = (float(text) / 100 for text in re.findall(r"by \w+ +([\d.]+)%", ask(**options)))
    assert exact == pytest.approx(expected, abs=5.1e-5)
    assert simulated == pytest.approx(expected, abs=0.006)


def test_a_small_risk_is_not_rounded_to_none():
    assert "failing sooner is 0.00020%" in ask(mtbf=5e8)


@pytest.mark.parametrize(
    "options",
    [
        {"mtbf": 0},
        {"mtbf": math.nan},
        {"time": -1},
        {"shape": math.inf},
        {"required": 2},
        {"trials": 10**9},
        {"seed": -1},
    ],
)
def test_a_wrong_number_names_its_option(options):
    with pytest.raises(UsageError, match="--" + next(iter(options)).replace("time", "hours")):
        ask(**options)
