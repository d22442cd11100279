"""However a table is saved, it reads back the same or is refused with the cause."""

import csv
import random
from datetime import UTC, datetime, timedelta, timezone
from zoneinfo import ZoneInfo

import pytest

from tests.support import saving
from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.pipeline.ingest import Undecided

COLUMNS = ["work_order_id", "asset_id", "work_type", "reported_at", "completed_at", "cost", "description"]
HEADINGS = [
    COLUMNS,
    ["wonum", "assetnum", "worktype", "reportdate", "actfinish", "acttotalcost", "description"],
    ["Work Order", "Asset", "Work Type", "Reported Date", "Actual Finish", "Total Cost (EUR)", "Description"],
    ["Order", "Machine No.", "Order Type", "Failure date", "Completed on", "Actual cost", "Short text"],
]
WORDS = [
    "seal",
    '2"',
    '"new"',
    "won't",
    "left,",
    "a;b",
    "a|b",
    "Öl",
    "größer",
    "<b>",
    "&amp;",
    "1,234",
    "Total",
    "=1",
    "\\",
]
DATES = {
    "%Y-%m-%d %H:%M:%S": None,
    "%Y-%m-%dT%H:%M": None,
    "%Y/%m/%d %H:%M": None,
    "%Y%m%d%H%M%S": None,
    "%d %b %Y %H:%M": None,
    "%B %d, %Y %I:%M %p": None,
    "%d.%m.%Y %H:%M:%S": True,
    "%d/%m/%Y %H:%M": True,
    "%d-%m-%y %H:%M": True,
    "%m/%d/%Y %H:%M": False,
    "%m/%d/%y %I:%M %p": False,
    "serial": None,
    "offset": None,
}
TEXT_FORMATS = ["csv"] * 6 + ["html", "json", "jsonl"]
TYPED_FORMATS = {"xlsx": saving.as_xlsx, "xls": saving.as_xls, "ods": saving.as_ods}


class Export:
    """Random work orders, and one random way of saving them."""

    def __init__(self, seed):
        self.random = choose = random.Random(seed)
        self.zone = ZoneInfo(choose.choice(["UTC", "Europe/Berlin", "America/Chicago", "Australia/Adelaide"]))
        self.format = choose.choice([*TEXT_FORMATS, *TYPED_FORMATS, "parquet"])
        self.typed = self.format == "parquet" or (self.format in TYPED_FORMATS and choose.random() < 0.7)
        self.dates = choose.choice(list(DATES))
        self.mark = choose.choice(".,")
        self.thousands = choose.choice(["", "\u00a0", "'", "," if self.mark == "." else "."])
        self.negative = choose.choice(["-{}", "{}-", "({})"])
        self.money = choose.choice(["{}", "{}", "${}", "{} €"])
        self.separator = choose.choice(",;\t|" if self.mark == "." else ";\t|")
        self.orders = [self._order(number) for number in range(choose.choice([1, 2, 5, 30]))]
        self.places = choose.sample(range(len(COLUMNS)), len(COLUMNS))

    def _order(self, number):
        choose = self.random
        # Daytime only: a local time in the night of a clock change stands for two moments.
        reported = datetime(2022, 1, 1, 5) + timedelta(days=choose.randrange(1000), minutes=choose.randrange(900))
        completed = choose.choice([None, reported + timedelta(days=choose.randrange(5), minutes=30)])
        cost = choose.choice([None, choose.randrange(9000), choose.randrange(-50_000, 500_000_000) / 100])
        words = choose.choices(WORDS + ["two\nlines"] * (self.format in ("csv", "json")), k=choose.randrange(4))
        asset, code = choose.choice(["007", "P-101", "1E5", "Fan 3", "12"]), choose.choice(["CM", "PM"])
        return [f"0{number + 800}", asset, code, reported, completed, cost and float(cost), " ".join(words) or None]

    def in_utc(self, local):
        return local.replace(tzinfo=self.zone).astimezone(UTC).replace(tzinfo=None)

    def expected(self):
        return [[self.in_utc(cell) if isinstance(cell, datetime) else cell for cell in order] for order in self.orders]

    def _cell(self, value):
        if self.typed or value is None or isinstance(value, str):
            return value
        if isinstance(value, datetime):
            if self.dates == "serial":
                return f"{(value - datetime(1899, 12, 30)) / timedelta(days=1):.8f}".replace(".", self.mark)
            if self.dates == "offset":
                return value.replace(tzinfo=self.zone).astimezone(timezone(timedelta(hours=-3.5))).isoformat()
            return value.strftime(self.dates)
        digits = f"{abs(value):_.2f}".removesuffix(".00").replace(".", self.mark).replace("_", self.thousands)
        return self.money.format(self.negative.format(digits) if value < 0 else digits)

    def rows(self):
        choose = self.random
        restyle = choose.choice([str, str.upper, str.lower, " {} ".format])
        headings = [restyle(heading) for heading in choose.choice(HEADINGS)]
        rows = [[self._cell(value) for value in order] for order in self.orders]
        if self.format not in ("json", "jsonl", "parquet") and choose.random() < 0.6:
            rows.insert(choose.randrange(len(rows) + 1), choose.choice([headings, [None] * len(COLUMNS)]))
            rows.append(["Total", None, None, None, None, self._cell(7.0), None])
            return [["Work orders, north plant"], [], *self._shuffled([headings, *rows])]
        return self._shuffled([headings, *rows])

    def _shuffled(self, rows):
        return [[row[place] for place in self.places] for row in rows]

    def saved(self):
        choose, rows = self.random, self.rows()
        if self.format in TYPED_FORMATS:
            # A spreadsheet would take a leading = for a formula.
            rows = [[f" {cell}" if str(cell).startswith("=") else cell for cell in row] for row in rows]
            content = TYPED_FORMATS[self.format]({"Orders": rows})
        elif self.format == "parquet":
            content = saving.as_parquet(rows)
        else:
            line_end, quoting = choose.choice(["\n", "\r\n", "\r"]), choose.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
            writers = {
                "csv": lambda: saving.as_csv(rows, self.separator, line_end, quoting),
                "html": lambda: saving.as_html(rows),
                "json": lambda: saving.as_json(rows),
                "jsonl": lambda: saving.as_json(rows, lines=True),
            }
            text = writers[self.format]().removesuffix(choose.choice(["", line_end]))
            content = text.encode(choose.choice(["utf-8", "utf-8", "utf-8-sig", "utf-16", "cp1252"]))
        return choose.choice([bytes, bytes, saving.as_gzip, lambda data: saving.as_zip({"orders": data})])(content)


def check_round_trip(read, seed):
    export = Export(seed)
    content, settings = export.saved(), f'site.timezone = "{export.zone}"\n[[sources]]\nfiles = "*"\n'
    answers = {"day_first": str(DATES[export.dates]).lower(), "year_first": "false", "decimal_mark": f'"{export.mark}"'}
    while True:
        try:
            found = read(content, settings)
            break
        except Undecided as refusal:
            assert refusal.setting in str(refusal)
            if refusal.setting == "day_first":
                assert all(cell.day <= 12 for order in export.orders for cell in order[3:5] if cell), seed
            settings += f"{refusal.setting} = {answers.pop(refusal.setting)}\n"
    assert [[row[column] for column in COLUMNS] for row in found.rows] == export.expected(), seed
    assert (found.set_aside, found.sheet.cut_short) == ({}, None), seed


def check_damage(read, seed):
    """Damage may refuse the file, set rows aside or go unseen, but gives no other error."""
    content, choose = bytearray(Export(seed).saved()), random.Random(seed)
    for _ in range(choose.randint(1, 4)):
        at = choose.randrange(len(content))
        content[at : at + choose.choice([0, 1, 1, 20, 10**6])] = choose.choice(
            [b'"', b",", b"\n", b"\0", choose.randbytes(2)]
        )
    try:
        found = read(bytes(content))
    except WearoutError as refusal:
        assert str(refusal).startswith("export.csv"), seed
    else:
        assert found.contents.sheets or found.contents.skipped, seed


@pytest.mark.parametrize("seed", range(40))
def test_round_trip(read, seed):
    check_round_trip(read, seed)


def test_damaged_files(read):
    for seed in range(20):
        check_damage(read, seed)


@pytest.mark.slow
@pytest.mark.parametrize("check", [check_round_trip, check_damage])
def test_many_more_files(read, check):
    for seed in range(40, 440):
        check(read, seed)
