"""A system with a mistake is named, and the others are still assessed."""

import subprocess
import sys

import pytest

from tests.support.analysis import analyse, rows
from tests.support.sites import write_site
from tests.tasks.pipeline.analyse.systems.plant import ago, by_system, register, run
from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.analyse.systems import structure_problems

MISTAKES = {
    "itself,itself,series,,": "row 2: system itself contains itself",
    "x,y,series,,\ny,x,series,,": "system x contains itself, in the cycle x > y > x",
    "typo,A,parallel,,\ntypo,FAN1,parallel,,": "row 6: member FAN1 of system typo is neither a known asset nor a",
    "greedy,A,parallel,3,\ngreedy,B,parallel,3,": "row 7: system greedy requires 3 members but has only 2",
    "torn,A,parallel,,\ntorn,B,series,,": "row 10: the rows of system torn disagree on structure",
    "crewed,A,parallel,,1\ncrewed,B,parallel,,2": "row 12: the rows of system crewed disagree on crews",
    "new,A,series,,\nnew,FAN-1,series,,": "row 14: member FAN-1 of system new has no life model",
    "vague,A,series,2,\nvague,B,series,2,\nvague,C,series,2,": "row 15: system vague is a series",
    "short,A,series,,\nshort,B,serial-ish,,": "System short is not assessed, as it has lost a row",
    "gone,OLD,series,,": "row 20: member OLD of system gone is retired",
    "far,TRUCK,series,,": "member TRUCK of system far has its age in hours, but the life model of tyre is in km",
}


@pytest.fixture(scope="module")
def analysis(tmp_path_factory):
    sound = "".join(f"sound {i},A,parallel,,\nsound {i},B,parallel,1,\n" for i in range(6))
    assets = "asset_id,asset_class,installed_at,retired_at\n" + "".join(
        f"{id},{kind},{ago(1000)},{ago(48) if id == 'OLD' else ''}\n"
        for id, kind in {"A": "pump", "B": "pump", "C": "pump", "OLD": "pump", "FAN-1": "fan", "TRUCK": "truck"}.items()
    )
    tyres = "asset_class,component,age,unit\ntruck,tyre,40000,km\ntruck,tyre,55000,km\ntruck,tyre,70000,km\n"
    listed = "\n".join(MISTAKES) + "\nouter,new,series,,\nouter,C,series,,\n" + sound
    return run(tmp_path_factory.mktemp("site"), listed, assets=assets, lifetimes=tyres)


@pytest.mark.parametrize(("listed", "message"), MISTAKES.items(), ids=lambda text: text.split(",")[0][:12])
def test_a_mistake_gets_one_warning_and_a_row_of_nulls(analysis, listed, message):
    warnings = [row["message"] for row in rows(analysis, "from notices where level = 'warning'")]
    (warning,) = [text for text in warnings if message in text]
    assert "systems.csv, row" in warning
    row = by_system(analysis)[listed.split(",")[0]]
    assert row["reason"] == warning
    assert {row[name] for name in ("penrose_availability", "reliability", "availability", "expected_repairs")} == {None}


def test_a_system_that_holds_a_faulty_one_is_ruled_out_and_the_rest_are_not(analysis):
    systems = by_system(analysis)
    assert systems["outer"]["reason"] == systems["new"]["reason"]
    assert [name for name in sorted(systems) if systems[name]["availability"]] == [f"sound {i}" for i in range(6)]


def test_structure_alone_can_be_checked(analysis):
    problems = structure_problems(analysis.db)
    assert len(problems) == len(MISTAKES) - 3
    assert any("did you mean FAN-1?" in problem for problem in problems)


@pytest.mark.slow
def test_a_cycle_with_no_sound_system_refuses_the_run_until_its_file_is_removed(tmp_path):
    with pytest.raises(WearoutError, match=r"systems\.csv, row 4: system x contains itself"):
        run(tmp_path, "x,y,series,,\ny,A,series,,\ny,x,series,,")
    (tmp_path / "inbox" / "systems.csv").unlink()
    assert "contains itself" in by_system(analyse(Site.open(tmp_path), "2025-01-01"))["x"]["reason"]


@pytest.mark.slow
def test_other_mistakes_never_refuse_it(tmp_path):
    assert by_system(run(tmp_path, "x,nobody,series,,"))["x"]["reliability"] is None


@pytest.mark.slow
def test_nesting_past_the_limit_is_named_and_shared_branches_stay_cheap(tmp_path):
    chain = "".join(f"s{i},s{i + 1},series,,\n" for i in range(1500)) + "s1500,nobody,series,,\n"
    ladder = "".join(f"{side}{i},{to}{i + 1},series,,\n" for i in range(51) for side in "lr" for to in "lr")
    settings = "[site]\nmax_simulated_events = 1000\n[classes.pump]\nfixed = { shape = 1, scale = 8760 }"
    systems = by_system(run(tmp_path, chain + ladder + "l51,A,series,,\nr51,B,series,,", settings))
    assert "nobody" in systems["s0"]["reason"]
    assert "past the limit" in systems["l0"]["reason"]
    assert systems["l2"]["reliability"] == pytest.approx(0.135335, abs=1e-6)


@pytest.mark.slow
def test_a_site_without_systems_never_loads_their_mathematics(tmp_path):
    write_site(tmp_path, assets=register(), lifetimes="asset_class,age\npump,100\npump,300\n")
    script = (
        "import sys; from tests.support.analysis import analyse; from wearout.tasks.foundations.site import Site;"
        "analyse(Site.open(sys.argv[1]), '2025-01-01');"
        "print([name for name in sys.modules if name.startswith(('numba', 'reliability_core.systems'))])"
    )
    assert subprocess.check_output([sys.executable, "-c", script, tmp_path], text=True).strip() == "[]"
