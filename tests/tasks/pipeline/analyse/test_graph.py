"""Stages are held to what they declare. Every other test of a stage therefore also tests its declaration."""

import re
from datetime import datetime
from pathlib import Path

import duckdb
import pytest

from tests.support.sites import write_site
from wearout.tasks.foundations.tables import TABLES
from wearout.tasks.pipeline.analyse.graph import Analysis, Graph, stage
from wearout.tasks.pipeline.analyse.stages import GRAPH

ROOT = Path(__file__).resolve().parents[4]


def running(name, sql, **tables):
    return stage(name, **tables)(lambda work: work.db.execute(sql))


FIRST = running("first", "create table scratch as select 1 as n; create table ones as from scratch", writes="ones")
SECOND = running("second", "create table twos as select n * 2 as n from ones", reads="ones", writes="twos")


@pytest.fixture
def analysis_of(tmp_path):
    return lambda *stages: Analysis(Graph(*stages), write_site(tmp_path), datetime(2025, 1, 1))


def test_the_order_follows_from_the_tables(analysis_of):
    assert analysis_of(SECOND, FIRST).make("twos").db.sql("from twos").fetchall() == [(2,)]


def test_only_the_stages_that_a_table_needs_are_run(analysis_of):
    assert analysis_of(SECOND, FIRST).make("ones").done == [FIRST]


@pytest.mark.parametrize(
    ("sql", "refusal"),
    [
        ("from ones", "does not exist"),
        ("from scratch", "does not exist"),
        ("update twos set n = 3", "base table"),
        ("delete from twos", "base table"),
        ("insert into twos values (3)", "not an? table"),
        ("create or replace table twos as select 3", "of type View"),
    ],
)
def test_a_stage_cannot_touch_what_it_did_not_declare(analysis_of, sql, refusal):
    analysis = analysis_of(FIRST, SECOND, running("third", sql, reads="twos", writes="threes"))
    with pytest.raises(duckdb.Error, match=refusal):
        analysis.make("threes")


def test_private_tables_go_when_their_stage_ends_and_working_tables_after_their_last_reader(analysis_of):
    def held():
        return {name for (name,) in analysis.db.sql("select table_name from duckdb_tables()").fetchall()}

    analysis = analysis_of(FIRST, SECOND).make("ones")
    analysis.free_unneeded()
    assert held() == {"ones", "notices"}
    analysis.make("twos").free_unneeded()
    assert held() == {"notices"}


def test_a_table_under_a_view_stays(analysis_of):
    viewer = running("viewer", "drop table assets; create view assets as from ones", reads="ones", writes="assets")
    analysis = analysis_of(FIRST, viewer).make("assets")
    analysis.free_unneeded()
    assert analysis.db.sql("from assets").fetchall() == [(1,)]


def test_a_log_is_read_after_every_stage_has_added_its_part(analysis_of):
    parts = [running(f"part{n}", f"create table log as select {n} as n", adds="log") for n in (1, 2)]
    total = running("total", "create table total as select sum(n) from log", reads="log", writes="total")
    assert analysis_of(total, *parts).make("total").db.sql("from total").fetchall() == [(3,)]


@pytest.mark.parametrize(
    ("stages", "refusal"),
    [
        ([FIRST, running("again", "", writes="ones")], "not the only writer of ones"),
        ([SECOND], "reads ones, which no stage writes"),
        ([SECOND, running("back", "", reads="twos", writes="ones")], "cycle"),
    ],
)
def test_an_unsound_graph_is_refused(stages, refusal):
    with pytest.raises(ValueError, match=refusal):
        Graph(*stages)


def test_every_published_table_is_made_by_a_stage():
    assert TABLES.keys() - GRAPH.makers.keys() == set()


def test_no_stage_reaches_past_its_workspace():
    sources = [*(ROOT / "tasks/pipeline/analyse").glob("*/*.py"), *(ROOT / "sql").glob("*/*.sql")]
    ways_round = r"getvariable|(from|join|update|into) (finished|stage_\w+)\.|\.register\(|from_arrow"
    assert [path.name for path in sources if re.search(ways_round, path.read_text(encoding="utf-8"))] == []


def test_each_sql_file_is_one_query():
    for path in (ROOT / "sql").glob("*/*.sql"):
        if path.parent.name != "migrations" and path.name != "macros.sql":
            statements = duckdb.extract_statements(re.sub(r"\{(\w+)\}", r"\1", path.read_text(encoding="utf-8")))
            assert [each.type for each in statements] == [duckdb.StatementType.SELECT], path
