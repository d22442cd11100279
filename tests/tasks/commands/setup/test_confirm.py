"""`wearout confirm`, with scripted replies and in a real terminal."""

import os
import subprocess

import pytest

from tests.support.sites import COMMAND, put_file, write_site
from wearout.tasks.commands.setup import confirm_site, start_site
from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.questions import open_questions, refuse_undecided
from wearout.tasks.foundations.site import Site

CAUSES = ["Mechanical", "Passenger ill", "Traffic", "Police request"]
DELAYS = "Date,Vehicle,Incident,Downtime\n" + "".join(
    f"2025-0{1 + n // 12}-{13 + n % 12},V{n % 3},{CAUSES[n % 4]},30\n" for n in range(24)
)


def started(tmp_path, text=DELAYS):
    (tmp_path / "log.csv").write_text(text, encoding="utf-8")
    start_site(tmp_path / "site", [tmp_path / "log.csv"])
    return tmp_path / "site"


def confirm(root, *replies, then=""):
    """What was said. Once the replies run out, each is `then`."""
    said, left = [], iter(replies)
    confirm_site(root, lambda _: next(left, then), said.append)
    return "\n".join(said)


def undecided(root):
    return [question.setting for question in open_questions(Site.open(root)) if question.mark == "DECIDE"]


def test_in_a_real_terminal_enter_accepts_each_guess_and_comments_stay(tmp_path):
    pty = pytest.importorskip("pty")
    root = started(tmp_path)
    settings = root / "wearout.toml"
    settings.write_text("# Ours: ask the depot first.\n" + settings.read_text())
    comments = [line for line in settings.read_text().splitlines() if line[:1] == "#" and "DECIDE:" not in line]
    screen, terminal = pty.openpty()
    with subprocess.Popen([COMMAND, "confirm", root], stdin=terminal, stdout=terminal, stderr=terminal) as process:
        os.close(terminal)
        shown = b""
        while chunk := read_screen(screen):
            shown += chunk
            if shown.endswith(b"> "):
                os.write(screen, b"\n")
    os.close(screen)
    text = shown.decode()
    assert process.returncode == 0, text
    assert text.index("sources.columns.work_type") < text.index("sources.work_types") < text.index("CONFIRM")
    assert '*1 Incident  (4 values: "Mechanical"' in text
    assert "failures  6 in" in text
    assert "downtime  3 hours" in text
    assert open_questions(Site.open(root)) == []
    kept = settings.read_text().splitlines()
    assert [line for line in comments if line not in kept and "CONFIRM:" not in line] == []


def read_screen(screen):
    try:
        return os.read(screen, 65536)
    except OSError:  # The command has ended.
        return b""


def test_a_run_waits_until_the_questions_are_answered_by_hand(tmp_path):
    root = started(tmp_path)
    assert undecided(root) == ["sources.downtime_unit", "sources.columns.work_type", "sources.work_types"]
    with pytest.raises(WearoutError, match=r"3 open questions(?s:.*)line \d+ \(sources.downtime_unit\)"):
        refuse_undecided(Site.open(root))
    lines = (root / "wearout.toml").read_text().splitlines()
    (root / "wearout.toml").write_text("\n".join(line[2:] if "DECIDE:" in line else line for line in lines))
    assert undecided(root) == []


def test_settings_of_an_earlier_release_wait_for_nothing(tmp_path):
    site = write_site(tmp_path, '[work_types]\n# K9 = "ignore"  # DECIDE: there is no text that can be read\n')
    refuse_undecided(site)
    assert undecided(tmp_path) == ["work_types.K9"]


def test_other_answers_change_the_totals_and_a_wrong_reply_is_asked_again(tmp_path):
    root = started(tmp_path)
    said = confirm(root, "Incidnt", "Incident", "9", "1 3", "hours", "a")
    assert "There is no column Incidnt. Is it Incident?" in said
    assert "Give numbers from 1 to 4" in said
    assert "failures  12 in" in said
    assert "360 hours" in said


def test_stopping_keeps_the_answers_so_far(tmp_path):
    root = started(tmp_path)
    with pytest.raises(WearoutError, match="2 questions marked DECIDE left"):
        confirm(root, "", "q")
    assert undecided(root) == ["sources.downtime_unit", "sources.work_types"]


def test_with_no_type_column_the_codes_are_not_asked_about(tmp_path):
    said = confirm(started(tmp_path), "none")
    assert "Which of these codes" not in said
    assert "Is every row a failure?" in said
    assert "failures  24 in" in said


def test_a_column_given_in_place_of_a_constant_brings_questions_on_its_codes(tmp_path):
    rows = "".join(f"P{n % 3},2025-01-{13 + n},{'xy'[n % 2]}q\n" for n in range(12))
    root = started(tmp_path, "Machine,Date,Lot\n" + rows)
    said = confirm(root, "Lot", "failure", "ignore")
    assert Site.open(root).settings.work_types == {"xq": "failure", "yq": "ignore"}
    assert "failures  6 in 12 orders" in said


def test_another_kind_has_its_columns_drafted_again(tmp_path):
    rows = "".join(f"P{n % 3},2025-01-{13 + n},{n % 5 + 20}\n" for n in range(12))
    root = started(tmp_path, "Machine,Date,Level\n" + rows)
    assert undecided(root) == ["sources.kind"]
    said = confirm(root, "work_orders")
    assert "Is every row a failure?" in said
    assert "12 in 12 orders" in said


@pytest.mark.parametrize(
    "table", ['[work_types]  # ours\nA1 = "failure"  # sure\n', 'work_types = { A1 = "failure" }\n']
)
def test_it_serves_again_for_a_new_code_and_status(tmp_path, table):
    orders = "asset_id,work_type,reported_at,status,description\nP1,A1,2025-01-13,COMP,Seal leaking\n"
    site = write_site(tmp_path, table, orders=orders)
    assert "Nothing is left to ask." in confirm(site.root)
    put_file(site.inbox / "orders.csv", (orders + "P1,B 2,2025-02-13,Parked,Bearing seized\n").encode())
    said = confirm(site.root, "", "open")
    assert "1 row: Bearing seized" in said
    settings = Site.open(site.root).settings
    assert (settings.work_types, settings.statuses) == ({"A1": "failure", "B 2": "failure"}, {"Parked": "open"})
    assert ("# ours" in table) == ("# sure" in (site.root / "wearout.toml").read_text())


def test_a_file_put_in_the_inbox_later_gets_an_entry(tmp_path):
    start_site(tmp_path, [])
    put_file(tmp_path / "inbox" / "log.csv", DELAYS.encode())
    assert "failures  6 in" in confirm(tmp_path)
    assert Site.open(tmp_path).settings.sources[0].columns["work_type"] == "Incident"


def test_a_file_that_is_not_understood_is_asked_about_once_its_kind_is_given(tmp_path):
    with pytest.raises(WearoutError, match='kind = "work_orders"'):
        started(tmp_path, "Qq,Zz\n" + "".join(f"{n % 3 + 4},2025-01-{13 + n}\n" for n in range(12)))
    with (tmp_path / "site" / "wearout.toml").open("a") as settings:
        settings.write('[[sources]]\nfiles = "log.csv"\nkind = "work_orders"\n')
    assert "machines  3" in confirm(tmp_path / "site", "qq")
