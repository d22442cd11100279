"""Penrose's pumps through the installed command, and what-if on the results."""

import json
import math
import re
import shutil
from pathlib import Path

import pytest

from tests.support.sites import wearout

pytestmark = pytest.mark.slow

EXAMPLE = Path(__file__).resolve().parents[2] / "examples" / "pumps"
DUTY_RATE = 6.7e-5 + 4.5e-5


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    site = tmp_path_factory.mktemp("example") / "pumps"
    shutil.copytree(EXAMPLE, site, ignore=shutil.ignore_patterns("published", "warehouse.*", ".wearout"))
    done = wearout("run", site, "--as-of", "2025-01-01")
    assert done.returncode == 0, done.stderr
    return site


def query(site, sql):
    return [tuple(row.values()) for row in json.loads(wearout("query", site, sql, "--format", "json").stdout)]


def reliabilities(done):
    assert done.returncode == 0, done.stderr
    return [float(text) / 100 for text in re.search(r"without repairs +([\d.]+)% +([\d.]+)%", done.stdout).groups()]


def test_the_figures_are_penroses(site):
    leaking = 0.98 * math.exp(-720 / 1440) * math.exp(-4.5e-5 * 5000)
    expected = {
        "duty alone": 0.571209,
        "duty and spare": 0.733367,
        "alternating": 0.895282,
        "leaking and spare": 1 - (1 - leaking) * (1 - 0.378174),
    }
    published = dict(query(site, "select system_id, penrose_availability from system_availability"))
    assert published == pytest.approx(expected, abs=5.1e-7)
    (spare,) = query(
        site, "select distinct age, idle_hours, penrose_survival from system_components where asset_id = 'P-2'"
    )
    assert spare == pytest.approx((96, 2500, 0.378174), abs=5.1e-7)


def test_what_if_answers_and_writes_nothing(site):
    def files():
        return {path: (path.stat().st_mtime_ns, path.stat().st_size) for path in site.rglob("*")}

    before = files()
    x = DUTY_RATE * 720
    done = wearout("what-if", site, "duty alone", "--add-spare", "P-1", "--crews", 1, "--add-crew")
    assert reliabilities(done) == pytest.approx([math.exp(-x), math.exp(-x) * (1 + x)], abs=1e-4)
    assert "have 2 crews" in done.stdout
    assert files() == before
