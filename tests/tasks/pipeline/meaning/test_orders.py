import random
import subprocess
import sys

import pytest

from wearout.tasks.foundations.errors import UsageError
from wearout.tasks.foundations.settings.load import parse_settings
from wearout.tasks.pipeline.meaning import unused_corrections
from wearout.tasks.pipeline.meaning.statuses import Statuses


def pick(rows, *columns):
    return [row[columns[0]] if len(columns) == 1 else tuple(row[column] for column in columns) for row in rows]


@pytest.mark.parametrize(
    ("status", "meaning"),
    [
        ("Cancelled by planner", "cancelled"),
        (None, "done"),
        ("COMP", "done"),
        ("WAPPR", "open"),
        ("CAN", "cancelled"),
        ("CLSD NCMP PRT", "cancelled"),
        ("TECO CNF DLFL", "done"),
        ("CLSD CNF DLFL NCMP", "cancelled"),
        ("REL PCNF DLFL", "cancelled"),
        ("NOCO DLFL", "cancelled"),
        ("MECE ORAS PTBO", "done"),
        ("CTEC NOTI KKMP", "done"),
        ("LIB. NOTP", "open"),
        ("MSEN ORDA", "done"),
        ("Job finished", "done"),
        ("Completed by contractor", "done"),
        ("Work has been cancelled", "cancelled"),
        ("Awaiting spares", "open"),
        ("Awaiting closure", None),
        ("To be completed", None),
        ("Planning complete", None),
        ("Concluída", "done"),
        ("Não concluída", None),
        ("Belum selesai", "open"),
        ("ANN Geannuleerd", "cancelled"),
        ("ABGS LÖVM", "cancelled"),
        ("TECO PCNF PRT NMAT", "done"),
        ("REL  PCNF MANC", "open"),
        ("TABG RÜCK", "done"),
        ("OSNO", "open"),
        ("Closed, Incomplete", "cancelled"),
        ("Closed, Completed", "done"),
        ("IN_PROGRESS", "open"),
        ("COMP - Completed", "done"),
        ("90 - Closed", "done"),
        ("Not completed", None),
        ("not TECO", None),
        ("Closed - no access", None),
        ("PRT NMAT", None),
        ("7", None),
    ],
)
def test_statuses(status, meaning):
    assert Statuses({}).meaning(status) == meaning


def test_an_unknown_status_is_set_aside_until_the_site_maps_it(understand):
    orders = [{"status": "Parked"}, {"status": "TECO ZNOT"}]
    rows, notes = understand(orders)
    assert pick(rows, "status", "rule") == [("Parked", "unknown_status"), ("done", None)]
    assert "[statuses]" in rows[0]["message"]
    assert any("ZNOT" in note for note in notes)
    rows, _ = understand(orders, '[statuses]\nparked = "open"\nZNOT = "cancelled"')
    assert pick(rows, "status", "rule") == [("open", None), ("cancelled", None)]


def test_a_sites_own_code_is_never_guessed(understand):
    orders = [{"work_type": code, "description": "Seal leaking"} for code in ("CM", "Failure", "PM02", "BD")]
    rows, _ = understand(orders)
    assert pick(rows, "rule") == [None, None, "unmapped_work_type", "unmapped_work_type"]
    assert '"PM02"' in rows[2]["message"]

    rows, notes = understand(orders, propose=True)
    assert pick(rows, "work_type", "rule") == [("failure", None)] * 4
    assert sum("only a proposal" in note for note in notes) == 2


def test_a_sources_codes_win_over_the_sites_and_those_over_the_builtin(understand):
    settings = """
        work_types = { CM = "ignore", bd = "ignore", "" = "overhaul" }
        sources = [{ files = "orders*", work_types = { BD = "failure" } }]
    """
    rows, _ = understand([{"work_type": "CM"}, {"work_type": "BD"}, {"work_type": ""}], settings)
    assert pick(rows, "work_type", "type_code") == [("ignore", "CM"), ("failure", "BD"), ("overhaul", None)]


def test_what_it_takes_to_renew_a_part(understand):
    cases = [
        ("PM", "", "Monthly greasing", "ignore", None),
        ("PM", "bearing", "", "ignore", "bearing"),
        ("PM", "bearing", "Bearing job", "ignore", "bearing"),
        ("PM", "bearing", "Replace brg", "replacement", "bearing"),
        ("PM", "bearing", "Inspect bearing, replace seal", "ignore", "bearing"),
        ("PM", "gearbox", "Oil change", "ignore", "gearbox"),
        ("PM", "oil", "Oil change", "replacement", "oil"),
        ("PM", "", "Replace drive belt", "replacement", "belt"),
        ("PM", "", "Replace widget on pump", "replacement", None),
        ("PM", "", "Annual overhaul", "overhaul", None),
        ("PM02", "", "Pump bearing", "ignore", "bearing"),
        ("PM02", "seal", "As planned", "replacement", "seal"),
        ("PM02", "seal", "Quarterly service", "ignore", "seal"),
        ("PM02", "seal", "", "replacement", "seal"),
        ("CHG", "", "Pump bearing", "replacement", "bearing"),
        ("replacement", "seal", "", "replacement", "seal"),
        ("replacement", "seal", "Oil seal", "replacement", "seal"),
        ("replacement", "bearing", "Grease bearings", "ignore", "bearing"),
        ("replacement", "seal", "Annual PM", "replacement", "seal"),
        ("replacement", "pump", "Replace wet end and seal", "replacement", "pump"),
        ("replacement", "seal", "Inspected only", "ignore", "seal"),
        ("replacement", "gearbox", "Change oil filter", "ignore", "gearbox"),
        ("overhaul", "", "Strip, clean and inspect", "overhaul", None),
        ("CM", "", "Check noisy bearing", "failure", "bearing"),
        ("CM", "", "Bearing failed, replaced motor", "failure", "bearing"),
        ("CM", "", "Pump noisy - no fault found", "ignore", "pump"),
    ]
    orders = [{"work_type": code, "component": column, "description": text} for code, column, text, _, _ in cases]
    rows, _ = understand(orders, 'work_types = { PM02 = "replacement", CHG = "replacement" }')
    assert [(*case[:3], row["work_type"], row["component"]) for case, row in zip(cases, rows, strict=True)] == cases


def test_text_fills_only_blanks_and_in_the_columns_spelling(understand):
    rows, _ = understand(
        [
            {"component": "Lager", "position": "DE", "description": "NDE seal leaking"},
            {"component": "", "position": "", "description": "Replace drive end bearing and seal"},
            {"component": "engine", "position": "", "description": "LH engine seized"},
            {"component": "engine", "position": "", "description": "Stalls, LH hose blown"},
        ]
    )
    assert pick(rows, "component", "position", "also_renewed") == [
        ("Lager", "DE", None),
        ("Lager", "DE", ["seal"]),
        ("engine", "left", None),
        ("engine", None, None),
    ]


def test_reading_can_be_limited(understand):
    orders = [{"description": "LH hose blown"}, {"description": "LH engine - not required"}]
    rows, _ = understand(orders, 'vocabulary.without_position = "hoses"')
    assert pick(rows, "component", "position") == [("hose", None), ("engine", "left")]
    rows, _ = understand(orders, "vocabulary.read_text = false")
    assert pick(rows, "component", "position", "status") == [(None, None, "done"), (None, None, "cancelled")]


def test_the_first_text_rule_that_matches_applies(understand):
    settings = """
        text_rules = [
            { contains = ["acc dam"], unless = "no acc", exclude = true },
            { contains = "6205", component = "small bearing" },
            { action = "routine", type_codes = "cm", work_type = "ignore" },
        ]
    """
    texts = ["ACC. DAM to 6205", "no acc dam", "DE 6205 noisy", "6206 noisy", "Clean pump", "Check leaking pump"]
    rows, _ = understand([{"work_type": "CM", "description": text} for text in texts], settings)
    assert pick(rows, "status") == ["cancelled"] + ["done"] * 5
    assert pick(rows[2:4], "component", "position") == [("small bearing", "drive end"), (None, None)]
    assert pick(rows[4:], "work_type") == ["ignore", "failure"]


def test_corrections_by_number(understand):
    settings = """
        corrections = [
            { work_order_id = "007", exclude = true, note = "Bob's forklift" },
            { work_order_id = 8, work_type = "replacement", component = "seal", cost = 0, note = "Miscoded" },
            { work_order_id = "99", exclude = true, note = "Mistyped" },
        ]
    """
    orders = [
        {"work_order_id": number, "work_type": code, "cost": 5}
        for number, code in [("007", "ZZ"), ("7", "CM"), ("8", "ZZ")]
    ]
    rows, _ = understand(orders, settings)
    assert pick(rows, "status", "work_type", "component", "cost", "rule") == [
        ("cancelled", "ignore", None, 5, None),
        ("done", "failure", None, 5, None),
        ("done", "replacement", "seal", 0, None),
    ]
    assert rows[0]["meaning_note"] == "Correction 1: Bob's forklift"
    (warning,) = unused_corrections(pick(rows, "meaning_note"), parse_settings(settings))
    assert "corrections[3]" in warning


def test_corrections_without_numbers_use_the_sites_day_and_never_guess(understand):
    orders = [
        {"reported_at": "2024-05-01 00:30", "description": "Seal  LEAKING"},
        {"reported_at": "2024-05-01 23:30", "description": "Bearing hot"},
        {"reported_at": "2024-05-02 00:30", "description": "Seal leaking"},
    ]
    settings = """
        site.timezone = "Australia/Perth"
        [[corrections]]
        asset_id = "P1"
        date = 2024-05-01
        exclude = true
        note = "Not ours"
    """
    rows, _ = understand(orders, settings + 'text = "seal leak"')
    assert pick(rows, "status") == ["cancelled", "done", "done"]
    with pytest.raises(UsageError, match=r"corrections\[1\].*rows 2, 3"):
        understand(orders, settings)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ('corrections = [{ work_order_id = "1", exclude = true }]', "note"),
        ('corrections = [{ asset_id = "1", exclude = true, note = "x" }]', "names no order"),
        ('corrections = [{ work_order_id = "1", note = "x" }]', "changes nothing"),
        ('text_rules = [{ work_type = "ignore" }]', "every order"),
        ('text_rules = [{ contains = "--", exclude = true }]', "letter or digit"),
        ('work_types = { pm01 = "failure", PM01 = "ignore" }', "same code"),
    ],
)
def test_settings_that_cannot_be_meant_are_refused(settings, message):
    with pytest.raises(UsageError, match=message):
        parse_settings(settings)


def test_a_rows_meaning_does_not_depend_on_the_other_rows(understand):
    draw = random.Random(3)
    words = ["replace", "check", "LH", "seal", "pump", "hose", "oil", "and", "leaking", "not required", "4711"]
    orders = [
        {
            "work_order_id": number,
            "work_type": draw.choice(["CM", "PM", "X"]),
            "description": " ".join(draw.sample(words, 3)),
        }
        for number in range(400)
    ]
    columns = ("work_order_id", "work_type", "status", "component", "position", "also_renewed", "rule")
    whole = pick(understand(orders)[0], *columns)
    assert len(whole) == 400
    assert pick(understand(orders[:99:-1])[0], *columns) == whole[:99:-1]


def test_interpreting_does_not_import_pandas(tmp_path):
    (tmp_path / "a.csv").write_text("asset_id,work_type,reported_at,description\nP1,X,2024-05-01,Seal leak\n")
    script = """if True:
        import sys, pathlib
        from wearout.tasks.foundations import database, settings
        from wearout.tasks.pipeline import ingest, meaning
        db, defaults = database.connect(), settings.Settings()
        (sheet,) = ingest.read_file(db, pathlib.Path("a.csv"), "a.csv", defaults).sheets
        meaning.interpret(db, sheet, defaults, propose=True)
        sys.exit("pandas" in sys.modules)
    """
    assert subprocess.run([sys.executable, "-c", script], cwd=tmp_path).returncode == 0


@pytest.mark.parametrize(("other_text", "expected"), [("Replace seal", "ignore"), ("", "replacement")])
def test_a_mapped_pm_with_nothing_written_renews_only_where_no_order_has_a_text(understand, other_text, expected):
    orders = [{"work_type": "PM", "description": text} for text in ("", other_text)]
    rows, _ = understand(orders, 'work_types.PM = "replacement"')
    assert pick(rows, "work_type") == [expected, "replacement"]
