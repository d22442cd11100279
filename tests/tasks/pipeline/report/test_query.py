import csv
import io
import json
import shutil
import subprocess
import sys

import pytest

from tests.support.sites import wearout
from tests.tasks.pipeline.report.plant import ASSET, CLASS
from wearout.tasks.commands import query
from wearout.tasks.foundations.errors import UsageError
from wearout.tasks.pipeline.report.results import open_current


def ask(root, sql, style="json"):
    out = io.StringIO()
    with open_current(root) as results:
        query.print_query(results, sql, style, out)
    return json.loads(out.getvalue()) if style == "json" else out.getvalue()


def test_json_holds_text_exactly(plant):
    done = wearout("query", plant.root, "select asset_id, installed_at from assets order by 1;", "--format", "json")
    assert json.loads(done.stdout) == [
        {"asset_id": name, "installed_at": "2024-01-01T00:00:00"} for name in ("007", ASSET)
    ]


def test_json_is_valid_for_every_type_and_for_no_rows(plant):
    sql = "select 1.5 as a, 'nan'::DOUBLE as a, [1, null] as b, {'c': date '2024-02-03'} as d, true as e"
    assert ask(plant.root, sql) == [{"a": 1.5, "a_1": None, "b": [1, None], "d": {"c": "2024-02-03"}, "e": True}]
    assert ask(plant.root, "from assets where false") == []


def test_csv_marks_formulas_but_not_negative_numbers(plant):
    text = ask(plant.root, "select asset_class, -1 as n, null as x from fits order by 1 limit 1", "csv")
    assert list(csv.reader(io.StringIO(text))) == [["asset_class", "n", "x"], ["'" + CLASS, "-1", ""]]


def test_csv_keeps_each_row_whole(plant):
    text = ask(plant.root, """select unnest(['a' || chr(13) || 'b', '2", 3"', null]) as note""", "csv")
    assert list(csv.reader(io.StringIO(text, newline=""))) == [["note"], ["a\rb"], ['2", 3"'], [""]]


def test_csv_is_utf_8_in_any_terminal(plant):
    done = wearout(
        "query", plant.root, "select 'Wälzlager' as part", "--format", "csv", env={"PYTHONIOENCODING": "ascii"}
    )
    assert done.stdout == "part\nWälzlager\n"


def test_a_table_is_aligned_and_holds_nothing_that_a_terminal_obeys(plant):
    text = ask(plant.root, "select * from (values (chr(27) || '[2J', 5), (null, 100)) as _(name, n)", "table")
    assert text.splitlines() == ["name       n", "----       -", "\\x1b[2J    5", "NULL     100", "(2 rows)"]


def test_a_long_table_says_that_it_was_cut(plant, monkeypatch):
    monkeypatch.setattr(query, "MAX_TABLE_ROWS", 3)
    assert "3 rows shown, and there are more" in ask(plant.root, "from range(4)", "table")
    assert len(ask(plant.root, "from range(5000)")) == 5000


def test_tables_can_be_listed_and_described(plant):
    assert {"name": "pm_intervals"} in ask(plant.root, "show tables")
    assert "weibull_shape" in [row["column_name"] for row in ask(plant.root, "describe fits")]


def test_nothing_is_written_and_no_file_is_read(plant, tmp_path):
    def contents():
        return {path: path.read_bytes() for path in plant.published.rglob("*") if path.is_file()}

    before = contents()
    for sql in [
        "delete from fits",
        "create temp table t as select 1",
        "select 1; drop table fits",
        "",
        f"copy fits to '{tmp_path / 'out.csv'}'",
        f"export database '{tmp_path / 'out'}'",
        f"attach '{tmp_path / 'new.duckdb'}'",
        "set enable_external_access = true",
        f"from read_text('{plant.root / 'wearout.toml'}')",
        f"from '{plant.inbox / 'assets.csv'}'",
        f"from glob('{plant.root}/*')",
        f"from enable_logging(storage = 'file', storage_path = '{tmp_path / 'log'}')",
        "from query('drop table fits')",
    ]:
        with pytest.raises(UsageError):
            ask(plant.root, sql)
    assert contents() == before
    assert list(tmp_path.iterdir()) == []


def test_mistakes_get_a_message_and_an_exit_code(plant, tmp_path):
    mistyped = wearout("query", plant.root, "from pm_interval")
    assert (mistyped.returncode, mistyped.stdout) == (2, "")
    assert "pm_intervals" in mistyped.stderr and "Traceback" not in mistyped.stderr
    not_run = wearout("query", tmp_path, "select 1")
    assert not_run.returncode == 1 and "wearout run" in not_run.stderr


def test_results_are_read_while_a_tool_locks_the_database_and_the_settings_are_broken(plant, tmp_path):
    root = tmp_path / "copy"
    shutil.copytree(plant.published, root / "published", symlinks=True)
    (root / "wearout.toml").write_text("not = = toml")
    hold = "import duckdb, sys; db = duckdb.connect(sys.argv[1]); print(flush=True); sys.stdin.read()"
    command = [sys.executable, "-c", hold, root / "published" / "current" / "results.duckdb"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as tool:
        tool.stdout.readline()
        assert ask(root, "select count(*) as assets from assets") == [{"assets": 2}]
