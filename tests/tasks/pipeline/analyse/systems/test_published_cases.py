"""The textbook systems and the method's pair, from a register and a systems file to the published table."""

import json
import math

import pytest

from tests.support.shared_data import shared
from tests.tasks.pipeline.analyse.systems.plant import by_system, register, run

# Lives are stretched so that every case has a mission of 1,000 hours.
SETTINGS = f"""
    [site]
    mission_hours = 1000
    [classes.vote]
    fixed = {{ shape = 1, scale = {1000 / 8760 / 2.7e-5} }}
    [classes.warm]
    fixed = {{ shape = 1, scale = {1000 / 131_400 / 2e-6} }}
    idle_failure_rate = {2e-7 * 131_400 / 1000}
    [classes.cold]
    fixed = {{ shape = 1.5, scale = 1000 }}
    [classes.ageing]
    fixed = {{ shape = 1.5, scale = 1000 }}
    idle_ageing = 0.5
    [classes.link]
    fixed = {{ shape = 1, scale = {-1000 / math.log(0.9)} }}
    [classes.machine]
    fixed = {{ shape = 1, scale = 1000 }}
    failure_downtime_hours = 800
    [classes.pump]
    fixed = {{ shape = 2.5, scale = 1000 }}
    failure_downtime_hours = 50
"""
ASSETS = {
    "vote": "V1 V2 V3 V4 V5",
    "warm": "W1 W2 W3 W4 W5 W6",
    "cold": "C1 C2",
    "ageing": "G1 G2",
    "link": "a b c d e",
    "machine": "M1 M2 M3",
    "pump": "P1 P2",
}
PATHS = ["a c", "b d", "a e d", "b e c"]
QUEUES = [(crews, required) for crews in (1, 2) for required in (1, 2, 3)]
# Members, and then structure, required and crews.
SYSTEMS = {
    "3 of 5": (ASSETS["vote"], "parallel,3,"),
    "4 of 6": (ASSETS["warm"], "standby,4,"),
    "hot": (ASSETS["cold"], "parallel,,"),
    "cold": (ASSETS["cold"], "standby,,"),
    "warm": (ASSETS["ageing"], "standby,,"),
    **{path.replace(" ", ""): (path, "series,,") for path in PATHS},
    "bridge": (" ".join(path.replace(" ", "") for path in PATHS), "parallel,,"),
    **{f"{crews} for {needed}": (ASSETS["machine"], f"parallel,{needed},{crews}") for crews, needed in QUEUES},
    "pair": (ASSETS["pump"], "parallel,1,2"),
}


@pytest.fixture(scope="module")
def answers():
    cases = json.loads(shared("published/answers.json").read_text(encoding="utf-8"))["cases"]
    return {name: case.get("recomputed") for name, case in cases.items()}


@pytest.fixture(scope="module")
def published(tmp_path_factory):
    listed = "\n".join(
        f"{name},{member},{how}" for name, (members, how) in SYSTEMS.items() for member in members.split()
    )
    registers = {asset_class: register(ids, 0, asset_class) for asset_class, ids in ASSETS.items()}
    return by_system(run(tmp_path_factory.mktemp("site"), listed, SETTINGS, **registers))


@pytest.mark.parametrize(
    ("system", "case", "figure"),
    [
        ("3 of 5", "k_of_n_3_of_5", "reliability"),
        ("4 of 6", "warm_standby_4_of_6", "reliability"),
        ("bridge", "bridge", "reliability"),
        *((kind, "standby_pair_weibull", kind) for kind in ("hot", "warm", "cold")),
    ],
)
def test_reliability(published, answers, system, case, figure):
    assert published[system]["reliability"] == pytest.approx(answers[case][figure], abs=5.1e-7)
    assert published[system]["simulated_reliability"] == pytest.approx(answers[case][figure], abs=0.015)


@pytest.mark.parametrize(("crews", "required"), QUEUES)
def test_limited_crews(published, answers, crews, required):
    expected = answers["repair_crews_3_machines"][f"crews_{crews}"][f"availability_{required}_of_3"]
    assert published[f"{crews} for {required}"]["availability"] == pytest.approx(expected, abs=5.1e-7)


def test_the_repaired_pair(published):
    assert published["pair"]["availability"] == pytest.approx(0.997154, abs=5.1e-7)
