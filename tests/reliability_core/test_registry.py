"""A new distribution is one file."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from scipy import stats

import reliability_core

FRECHET = """
import numpy as np
from scipy import special

from reliability_core.distributions import Distribution, Lifetime
from reliability_core.distributions._family import LocationScale


class Frechet(Lifetime):
    def _cumulative_hazard(self, x):
        return -np.log(-np.expm1(-(x**-self.shape)))

    def _hazard(self, x):
        return self.shape * x ** (-self.shape - 1) / np.expm1(x**-self.shape)

    def _age_at_hazard(self, hazard):
        return (-np.log(-np.expm1(-hazard))) ** (-1 / self.shape)

    def _mean(self):
        return np.where(self.shape > 1, special.gamma(1 - 1 / self.shape), np.inf)

    def _integrated_survival(self, x):
        tail = x**-self.shape
        return -x * np.expm1(-tail) + self._mean() * special.gammaincc(1 - 1 / self.shape, tail)


class FrechetFamily(LocationScale):
    def standard_density(self, z):
        return -z - np.exp(-z), np.exp(-z) - 1, -np.exp(-z)

    def standard_survival(self, z):
        hazard = np.exp(-z) / np.expm1(np.exp(-z))
        return np.log(-np.expm1(-np.exp(-z))), -hazard, hazard * (1 - np.exp(-z) - hazard)

    def standard_quantile(self, probability):
        return -np.log(-np.log(probability))


DISTRIBUTION = Distribution("Frechet", Frechet, FrechetFamily())
"""
USE = """
import json, sys
import wearout.flows.commands.fit as command
from wearout.tasks.foundations.settings.fitting import FittingGroup
from wearout.tasks.foundations.tables.fits import DISTRIBUTION

assert "frechet" in command.fit.__annotations__["distribution"].__metadata__[0].help
assert FittingGroup(distribution="frechet").distribution in DISTRIBUTION.values
assert "scipy" not in sys.modules

from reliability_core import Lives
from reliability_core.fitting.study import FitSpec, study_lives

study = study_lives(Lives.of(json.load(sys.stdin), True), FitSpec.alike(1))
methods = study.candidates.method[study.candidates.distribution == "frechet"].tolist()
print(json.dumps([study.findings.distribution[0], methods, study.findings.shape[0], study.findings.scale[0]]))
"""


def test_one_new_file_is_offered_fitted_and_chosen(tmp_path):
    package = shutil.copytree(Path(reliability_core.__file__).parent, tmp_path / "reliability_core")
    (package / "distributions" / "frechet.py").write_text(FRECHET)
    ages = stats.invweibull(3, scale=1000).rvs(400, random_state=1)
    done = subprocess.run(
        [sys.executable, "-c", USE], cwd=tmp_path, input=json.dumps(ages.tolist()), capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    chosen, methods, *parameters = json.loads(done.stdout)
    shape, _, scale = stats.invweibull.fit(ages, 3, floc=0, scale=1000)
    assert (chosen, methods) == ("frechet", ["mle", "rank_x", "rank_y"])
    assert parameters == pytest.approx([shape, scale], rel=1e-4)
