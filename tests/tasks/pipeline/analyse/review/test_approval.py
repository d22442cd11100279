"""Approvals over several nights, with advice that the test sets."""

import json
from datetime import date

import pytest

from tests.support.analysis import rows
from tests.support.sites import put_file, write_site
from wearout.tasks.pipeline.analyse import records
from wearout.tasks.pipeline.analyse.graph import Analysis, Graph, stage
from wearout.tasks.pipeline.analyse.review.approval import apply_approvals
from wearout.tasks.pipeline.publish.durable import discard
from wearout.tasks.pipeline.publish.runs import kept_runs, make_current
from wearout.tasks.pipeline.warehouse import load_inbox

HEADINGS = "asset_class,component,decision,interval,age_unit,failure_cost,decided_on,decided_by,based_on_run\n"


class Nights:
    """Publishes only what approvals remember. The history holds the last night alone, as if thinned to nothing."""

    def __init__(self, root):
        orders = "asset_id,work_type,reported_at\nP1,failure,2023-01-13\n"
        self.site, self.count = write_site(root, "[loading]\nsettle_seconds = 0", orders=orders), 0

    def save(self, name, *lines):
        put_file(self.site.inbox / name, (HEADINGS + "".join(f"pump,seal,{line}\n" for line in lines)).encode())

    def run(self, day, advised, unit="hours", action="replace"):
        @stage("advice", writes="advised_intervals components")
        def advise(work):
            work.db.execute(
                """create table advised_intervals as select 0 as group_id, 'pump' as asset_class, 'seal' as component,
                $1 as age_unit, $2 as action, $3::DOUBLE as held_interval, true as trusted, 'Advice.' as reason""",
                [unit, action, advised],
            )
            work.db.execute("create or replace table components as select 0 as group_id, 0.5::DOUBLE as usage_per_hour")

        load_inbox(self.site)
        graph = Graph(*records.STAGES, advise, apply_approvals)
        analysis = Analysis(graph, self.site, self.site.as_of(date.fromisoformat(day))).make("pm_intervals")
        self.count += 1
        folder = self.site.published / "runs" / f"202401{self.count:02}T000000Z"
        folder.mkdir(parents=True)
        (folder / "manifest.json").write_text(json.dumps({"run_id": folder.name, "as_of": day}))
        history = f"select *, date '{day}' as recorded_on from pm_intervals"
        analysis.db.sql(history).write_parquet(str(folder / "interval_history.parquet"))
        analysis.db.sql("from decision_log").write_parquet(str(folder / "decision_log.parquet"))
        make_current(self.site, folder)
        (self.group,) = rows(analysis, "from pm_intervals")
        self.log = rows(analysis, "from decision_log order by decided_on, source_file, source_row")
        self.warnings = dict(analysis.db.execute("select topic, message from notices").fetchall())
        analysis.db.close()
        return self.group["approval"], self.group["approved_interval"], self.group["working_interval"]

    def prune(self):
        for run in kept_runs(self.site)[:-1]:
            discard(run)


@pytest.fixture
def nights(tmp_path):
    return Nights(tmp_path)


def test_the_number_approved_outlasts_rollbacks_pruning_and_resaving(nights):
    assert nights.run("2024-01-01", 3000) == ("proposed", None, 3000)
    nights.save("decisions.csv", "approve,,,,,Planning,")
    assert nights.run("2024-02-01", 3100) == ("approved", 3000, 3000)
    assert not nights.group["advice_moved"]
    make_current(nights.site, kept_runs(nights.site)[0])
    (kept_runs(nights.site)[0] / "interval_history.parquet").unlink()
    assert nights.run("2024-03-01", 4000) == ("approved", 3000, 3000)
    nights.prune()
    nights.save("decisions.csv", "approve,,,9000,,Planning,")
    assert nights.run("2025-03-01", None, action="run_to_failure") == ("approved", 3000, 3000)
    assert nights.group["advice_moved"]
    assert (nights.group["decided_on"], nights.group["decided_by"]) == (date(2024, 2, 1), "Planning")


def test_the_latest_decision_wins_and_none_is_lost(nights):
    nights.save("decisions.csv", "approve,6,months,,,,")
    assert nights.run("2024-01-01", 3000) == ("approved", 2190, 2190)
    nights.save("decisions.csv", "reject,,,,,,")
    assert nights.run("2024-02-01", 3000) == ("rejected", None, None)
    nights.save("decisions.csv", "approve,6,months,,,,")
    nights.save("late.csv", "approve,100,,,2024-01-15,,", "reject,,,,2024-12-15,,", "approve,500,km,,2024-03-01,,")
    assert nights.run("2024-03-01", 3000) == ("approved", 2190, 2190)
    outcomes = ["superseded", "superseded", "superseded", "in_force", "not_applied", "future"]
    assert [row["outcome"] for row in nights.log] == outcomes
    assert nights.warnings.keys() == {"decisions"}


def test_an_interval_in_hours_is_never_taken_for_km(nights):
    nights.save("decisions.csv", "approve,2000,,,,,")
    assert nights.run("2024-01-01", 3000) == ("approved", 2000, 2000)
    assert nights.run("2024-02-01", 90_000, unit="km") == ("proposed", None, 90_000)
    assert "Decide again" in nights.warnings["decisions"]
    assert nights.run("2024-03-01", 3000) == ("approved", 2000, 2000)


def test_stale_and_conflicting_sheets_are_named(nights):
    sheet = "20230101T000000Z replace at 2500.0 in hours"
    nights.save("north.csv", f"reject,,,,,North,{sheet}")
    nights.save("south.csv", f"approve,,,,,South,{sheet}")
    assert nights.run("2024-01-01", 4000) == ("approved", 2500, 2500)
    assert "south.csv is stale" in nights.warnings["stale_decisions"]
    assert all(name in nights.warnings["conflicting_decisions"] for name in ("north.csv", "south.csv"))
    assert [(row["decided_by"], row["outcome"]) for row in nights.log] == [
        ("North", "overruled"),
        ("South", "in_force"),
    ]
    nights.save("south.csv", "approve,,,,,South,20240101T000000Z replace at 4000.0 in hours")
    assert nights.run("2024-01-02", 4000) == ("approved", 4000, 4000)
    assert nights.warnings == {} and len(nights.log) == 3
    nights.save("south.csv", f"approve,,,,,South,{sheet}")
    nights.save("copy of north.csv", f"reject,,,,,North,{sheet}", f",,,700,,North,{sheet}")
    assert nights.run("2024-01-03", 4000) == ("approved", 4000, 4000)


def test_an_approval_of_no_advice_never_approves_later_advice(nights):
    nights.save("decisions.csv", "approve,,,,,,")
    assert nights.run("2024-01-01", None, action="collect_data") == ("proposed", None, None)
    assert nights.run("2024-02-01", 3000) == ("proposed", None, 3000)
    assert "No interval was advised" in nights.warnings["decisions"]
