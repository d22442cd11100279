"""Small invented exports, each of a kind that has been misread: from `init` to the rows that a run would load."""

import shutil
from datetime import date, timedelta
from pathlib import Path

import pytest

from tests.support.analysis import analyse
from tests.support.saving import as_xlsx
from wearout.tasks.commands.setup import start_site
from wearout.tasks.commands.setup.registers import classes_from_ids
from wearout.tasks.foundations.database import connect
from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.questions import questions_in, with_best_guesses
from wearout.tasks.foundations.settings import Settings, parse_settings
from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.ingest import read_file
from wearout.tasks.pipeline.meaning import interpret
from wearout.tasks.pipeline.validate import apply_rules
from wearout.tasks.pipeline.validate.gates import check_set_aside

CASES = Path(__file__).parent / "cases"
FAILURES = "from work_orders where work_type = 'failure' and status <> 'cancelled'"
COUNTED = f"select count(*), count(distinct asset_id) {FAILURES}"
STATUSES = (
    "select count_if(status = 'done'), count_if(status = 'open'), count_if(status = 'cancelled') from work_orders"
)


def loaded(paths, settings):
    """A database with a view of the sound rows of each kind."""
    db, tables = connect(), {}
    for path in paths:
        for read in read_file(db, path, path.name, settings).sheets:
            sheet = interpret(db, read, settings)
            apply_rules(db, sheet)
            check_set_aside(db, sheet, path.name, db.table(sheet.table).shape[0], settings.loading)
            tables.setdefault(sheet.kind, []).append(f"from {sheet.table} where rule is null")
    for kind, parts in tables.items():
        db.execute(f"create view {kind} as {' union all '.join(parts)}")
    return db


def drafted(folder, *paths):
    """What `init` said, the keys that it asks about, and the rows as read with its best guesses."""
    said = "\n".join(start_site(folder / "site", list(paths)))
    text = (folder / "site" / "wearout.toml").read_text(encoding="utf-8")
    asked = [question.key for question in questions_in(text) if question.mark == "DECIDE"]
    return said, asked, loaded(sorted((folder / "site" / "inbox").iterdir()), parse_settings(with_best_guesses(text)))


def table(folder, headings, row, count=24, name="export.csv"):
    rows = (f"{date(2025, 1, 13) + timedelta(9 * n)},{row(n)}\n" for n in range(count))
    (folder / name).write_text(f"Date,{headings}\n{''.join(rows)}", encoding="utf-8")
    return folder / name


@pytest.mark.parametrize(
    ("name", "questions", "query", "expected"),
    [
        ("archived_requests.csv", [], COUNTED, (20, 5)),
        (
            "code_as_downtime.csv",
            [],
            f"select count(*), count(downtime_hours), count(completed_at) {FAILURES}",
            (300, 0, 0),
        ),
        ("fuel_card.csv", [], "select count(*), count(distinct asset_id), min(unit) from meters", (30, 3, "km")),
        (
            "gas_as_asset.csv",
            [],
            "select list_sort(list(distinct asset_id)) from inspections",
            (["5521", "73015", "88410"],),
        ),
        (
            "jobs_and_parts.xlsx",
            [],
            f"select count(*), count(distinct asset_id), count(description) {FAILURES}",
            (16, 4, 16),
        ),
        ("logged_after_the_job.csv", [], COUNTED, (20, 4)),
        ("logged_again_daily.csv", [], "select count(*) from work_orders where work_order_id = '555'", (86,)),
        (
            "month_and_year_only.csv",
            [],
            f"select count(*), count(distinct asset_id), max(day(reported_at)) {FAILURES}",
            (24, 5, 1),
        ),
        ("month_as_asset.csv", ["asset_id"], COUNTED, (30, 3)),
        ("one_value_as_asset.csv", [], COUNTED, (45, 9)),
        ("planned_duration.csv", [], "select count(*), count(downtime_hours) from work_orders", (12, 0)),
        ("repeated_sheets.xlsx", [], f"select count(*), sum(cost) {FAILURES}", (40, 11_800)),
        (
            "retired",
            [],
            "select count(*), min(asset_id), max(asset_id) from assets where retired_at is not null",
            (6, "VM-106", "VM-111"),
        ),
        (
            "sap_notifications.json",
            [],
            f"select count(*), min(downtime_hours), max(downtime_hours) {FAILURES}",
            (24, 6, 6),
        ),
        ("sap_order_phase.json", [], STATUSES, (1, 2, 0)),
        (
            "service_delays.csv",
            ["work_type", "work_types"],
            f"select count(*), round(60 * sum(downtime_hours)), max(length(asset_id)) {FAILURES}",
            (10, 160, 3),
        ),
        ("status_abbreviated.csv", [], STATUSES, (12, 4, 4)),
        (
            "stops_without_times.csv",
            [],
            f"select count(*), sum(downtime_hours), count(completed_at) {FAILURES}",
            (24, 24, 0),
        ),
        (
            "swapped_by_spreadsheet.xlsx",
            ["swapped_dates"],
            f"select count(*), min(reported_at)::date, max(reported_at)::date {FAILURES}",
            (20, date(2025, 3, 2), date(2025, 4, 28)),
        ),
    ],
)
def test_a_case_is_read_rightly_or_asked_about(tmp_path, name, questions, query, expected):
    _, asked, db = drafted(tmp_path, CASES / name)
    assert (asked, db.sql(query).fetchall()) == (questions, [expected])


@pytest.mark.parametrize(
    ("name", "query", "expected"),
    [
        ("status_abbreviated.csv", STATUSES, (12, 4, 4)),
        ("planned_duration.csv", "select count(downtime_hours) from work_orders", (0,)),
        ("sap_notifications.json", STATUSES, (24, 1, 1)),
        ("retired/assets.csv", "select count(retired_at) from assets", (6,)),
    ],
)
def test_a_run_with_no_settings_takes_what_is_sure(name, query, expected):
    settings = parse_settings('work_types = { M1 = "replacement" }')
    assert loaded([CASES / name], settings).sql(query).fetchall() == [expected]


def test_an_entry_that_lists_its_columns_gets_none_by_words():
    settings = parse_settings('sources = [{ files = "*", columns = { asset_id = "Asset #" } }]')
    assert loaded([CASES / "status_abbreviated.csv"], settings).sql(STATUSES).fetchall() == [(20, 0, 0)]


def test_cancelled_orders_with_no_asset_are_counted_and_left_out(tmp_path):
    start_site(tmp_path, [CASES / "cancelled_without_asset.csv", CASES / "not_needed_without_asset.csv"])
    db = analyse(Site.open(tmp_path), "2026-01-02", "events", "assets", "source_files").db
    assert db.sql("select sum(rows_read) from source_files").fetchall() == [(4 + 12,)]
    assert db.sql("select count(*), count(distinct asset_id) from events").fetchall() == [(3 + 11, 2 + 3)]


def test_verdicts_are_graded_and_given_limits(tmp_path):
    _, asked, db = drafted(tmp_path, CASES / "oil_verdicts.csv")
    latest = "select asset_id, arg_max(value, inspected_at), arg_max(finding, inspected_at) from inspections"
    assert db.sql(f"{latest} where parameter = 'Estado' group by all order by 1").fetchall() == [
        ("PL01", 0, "ok"),
        ("PL02", 1, "fault"),
        ("PL03", 2, "fault"),
    ]
    limits = Site.open(tmp_path / "site").settings.parameters["Estado"]
    assert (asked, limits.alarm, limits.failure) == ([], 1, 2)


def test_verdicts_that_are_not_known_stop_a_run_and_are_asked_about(tmp_path):
    path = tmp_path / "oil.csv"
    path.write_text((CASES / "oil_verdicts.csv").read_text().replace("CRITICO", "NIVEL C"))
    with pytest.raises(WearoutError, match=r"3 verdicts were set aside while the good ones loaded.*NIVEL C.*findings"):
        loaded([path], Settings())
    _, asked, db = drafted(tmp_path, path)
    assert (asked, db.sql("select count_if(finding = 'fault') from inspections").fetchall()) == (["NIVEL C"], [(9,)])


def test_failures_lost_among_sound_planned_orders_stop_a_run(tmp_path):
    path = table(tmp_path, "Asset,Work Type,Downtime (h)", lambda n: "P1,PM,0" if n % 8 else "P1,CM,long", 96)
    with pytest.raises(WearoutError, match="12 failures, most of those in the file, were set aside"):
        loaded([path], Settings())


def test_a_backlog_is_named_and_nothing_in_it_counts_as_done(tmp_path):
    said, _, db = drafted(tmp_path, CASES / "open_orders_only.csv")
    assert "no order is closed" in said
    assert db.sql(STATUSES).fetchall() == [(0, 40, 0)]


@pytest.mark.parametrize(
    ("headings", "row", "questions"),
    [
        ("Machine,Problem", lambda n: f"M{n % 3},Belt broken", []),
        ("Machine", lambda n: f"M{n % 3}", ["work_type"]),
        ("Machine,Problem", lambda n: f"M{n % 3},{f'Monthly inspection {n}' if n % 2 else f'Leak {n}'}", ["work_type"]),
        ("Machine,Problem,Category", lambda n: f"M{n % 3},Belt broken,{'QZ'[n % 2]}{'QZ'[n % 2]}", ["work_type"]),
        ("Machine,Problem,State", lambda n: f"M{n % 3},Belt broken,{['QQ', 'ZZ'][n % 2]}", ["status", "QQ", "ZZ"]),
        ("Machine,Problem,Downtime", lambda n: f"M{n % 3},Belt broken,{20 + 7 * n}", ["downtime_unit"]),
        (
            "Machine,Problem,Start,End,Downtime (h)",
            lambda n: f"M{n % 3},Leak,08:00,09:{10 + n},{70 + n}",
            ["downtime_unit"],
        ),
        ("Machine,Problem,Spares cost,Fitter cost", lambda n: f"M{n % 3},Leak,{n + 7},{3 * n + 1}", ["cost"]),
        ("Machine,Problem,Unit price,Estimated cost", lambda n: f"M{n % 3},Leak,{n + 7},{3 * n + 1}", []),
        ("Equipment,Machine,Problem", lambda n: f"{['Saw', 'Press'][n % 2]},{n % 3 + 4},Leak", ["asset_id"]),
        ("Equipment ID,Equipment Name,Problem", lambda n: f"E{n % 4},{['Saw', 'Press'][n % 2]},Leak", []),
        ("Problem", lambda n: "Belt broken", ["asset_id"]),
    ],
)
def test_what_decides_results_is_sure_or_asked(tmp_path, headings, row, questions):
    assert sorted(drafted(tmp_path, table(tmp_path, headings, row))[1]) == sorted(questions)


def test_a_register_beside_its_log_is_no_log_and_an_unnamed_date_in_it_is_asked_about(tmp_path):
    register = [["Equipment ID", "Type", "Purchased", "Out"]]
    register += [
        [n, ["Gas compressor", "Electric fan"][n % 2], f"2019-01-{n + 12}", "2024-05-13" * (n > 9)]
        for n in range(1, 13)
    ]
    log = [["Equipment ID", "Date", "Problem"], *([n % 9 + 1, f"2025-01-{n + 13}", "Leak"] for n in range(18))]
    (tmp_path / "plant.xlsx").write_bytes(as_xlsx({"List": register, "Log": log}))
    _, asked, db = drafted(tmp_path, tmp_path / "plant.xlsx")
    assert (asked, db.sql(COUNTED).fetchall()) == (["retired_at"], [(18, 9)])
    assert db.sql("select count(*), count(retired_at) from assets").fetchall() == [(12, 3)]


def test_monthly_sheets_or_files_share_their_questions(tmp_path):
    def month(number):
        return [["Machine", "Date"], *([f"M{n % 3}", f"2025-{number:02}-{13 + n}"] for n in range(12))]

    (tmp_path / "year.xlsx").write_bytes(as_xlsx({f"M{n}": month(n) for n in range(1, 4)} | {"Notes": [["Ask Jo"]]}))
    _, asked, db = drafted(tmp_path, tmp_path / "year.xlsx")
    assert (asked, db.sql(COUNTED).fetchall()) == (["work_type"], [(36, 3)])
    shutil.rmtree(tmp_path / "site")
    paths = [tmp_path / f"calls {name}.csv" for name in ("jan", "feb", "mar")]
    for number, path in enumerate(paths, 1):
        path.write_text("\n".join(map(",".join, month(number))))
    _, asked, db = drafted(tmp_path, *paths)
    assert (asked, db.sql(COUNTED).fetchall()) == (["work_type"], [(36, 3)])


@pytest.mark.parametrize(
    ("ids", "classes"),
    [
        (["DT030-0012", "DT030-0013", "DT040-0001", "DT040-0002"], {"DT030-*": "DT030", "DT040-*": "DT040"}),
        (
            ["HOT PRESS NO 1", "HOT PRESS NO 12", "HOT PRESS", "SHREDDER"],
            {"HOT PRESS*": "HOT PRESS", "SHREDDER*": "SHREDDER"},
        ),
        (["10-P-101A", "20-P-102", "FN7", "FN8"], {"FN[0-9]*": "FN", "*-P-[0-9]*": "P"}),
        (["100231", "100232", "Oven", "Mixer"], {}),
    ],
)
def test_classes_come_from_what_stands_before_the_number(ids, classes):
    assert classes_from_ids(ids) == classes


@pytest.mark.parametrize(
    ("silent_days", "is_offered", "is_set"), [(20, False, False), (200, True, False), (900, True, True)]
)
def test_the_end_of_records_is_proposed_once_they_have_stopped(tmp_path, silent_days, is_offered, is_set):
    last = date.today() - timedelta(silent_days)
    (tmp_path / "orders.csv").write_text(f"asset_id,work_type,reported_at\nP1,failure,{last}\n")
    start_site(tmp_path / "site", [tmp_path / "orders.csv"])
    settings = Site.open(tmp_path / "site").settings
    assert (f"records_end = {last}  # CONFIRM" in (tmp_path / "site" / "wearout.toml").read_text()) == is_offered
    assert (settings.site.records_end, settings.work_list.hold_above_share) == (last if is_set else None, 0.5)


def test_headings_are_found_by_their_words_below_a_wide_title(tmp_path):
    rows = "".join(f"设备{n % 3},2025-01-{13 + n},漏油,{10 + n}\n" for n in range(12))
    (tmp_path / "log.csv").write_text(
        f"一厂,二月,甲,乙\n设备名称,故障日期,故障描述,停机(分钟)\n{rows}", encoding="utf-8"
    )
    _, asked, db = drafted(tmp_path, tmp_path / "log.csv")
    assert (asked, db.sql(COUNTED).fetchall()) == ([], [(12, 3)])
