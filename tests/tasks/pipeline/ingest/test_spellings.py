"""Single dates and numbers."""

from datetime import datetime, timedelta

import pytest

from wearout.tasks.pipeline.ingest.dates import NO_DATE, read_clock_cell, read_moment
from wearout.tasks.pipeline.ingest.numerals import read_duration, read_numeral

DAYS = "2024-01-13|2024/1/13|2024.01.13|20240113|13.01.2024|13/1/24|13 Jan 2024|13-JAN-24|13JAN2024|January 13th, 2024"
DAYS += "|Saturday, 13 January 2024|13. Januar 2024|13 de enero de 2024|13 janv. 2024|2024年1月13日|45304|2024-Jan-13"
AFTERNOONS = "2024-01-13T13:53|13/01/2024 1:53 PM|13.01.2024 13.53|13-JAN-24 01.53.00.000000 PM|13JAN2024:13:53:00"
AFTERNOONS += "|2024-01-13-13.53.00.000000|Sat Jan 13 13:53:00 2024|13:53 13 Jan 2024|13:53 Jan 13 2024|20240113135300"
AFTERNOONS += "|45304.578472222|45304,578472222|Jan 13, 2024 at 1:53 p.m.|13.01.2024, 13:53 Uhr|13/01/2024 13h53"


@pytest.mark.parametrize("text", DAYS.split("|"))
def test_days(text):
    assert read_moment(text).day_first == datetime(2024, 1, 13)


@pytest.mark.parametrize("text", AFTERNOONS.split("|"))
def test_days_with_times(text):
    moment = read_moment(text)
    assert (moment.day_first, moment.offset) == (datetime(2024, 1, 13, 13, 53), None)


@pytest.mark.parametrize(
    "text",
    [
        "2024-01-13T12:00:00Z",
        "2024-01-13 17:30+05:30",
        "2024-01-13T07:00:00-0500",
        "2024-01-13 13:00 CET",
        "Sat, 13 Jan 2024 13:00:00 GMT+1",
        "2024-01-13T13:00:00+01:00[Europe/Berlin]",
        "1705147200",
        "1705147200000",
        "/Date(1705147200000)/",
    ],
)
def test_times_that_name_their_zone(text):
    moment = read_moment(text)
    assert moment.day_first - timedelta(seconds=moment.offset) == datetime(2024, 1, 13, 12)


def test_an_abbreviation_with_several_meanings_is_read_only_as_the_sites_own():
    assert read_moment("2024-01-13 12:00 CST") is None
    assert read_moment("2024-01-13 12:00 CST", "America/Chicago").offset == -6 * 3600
    assert read_moment("2024-01-13 12:00 CST", "Asia/Shanghai").offset == 8 * 3600


@pytest.mark.parametrize("text", ["00.00.0000", "00000000", "1900-01-01 00:00:00", "31.12.9999", "NULL", "n/a", "-"])
def test_placeholders_for_no_date(text):
    assert read_moment(text) is NO_DATE


@pytest.mark.parametrize(
    "text", ["2024-02-30", "31/13/2024", "Jan 2024", "13 Jan", "soon", "2024-01-13 25:00", "0224-01-13", "12", "epoch"]
)
def test_what_is_no_date(text):
    assert read_moment(text) is None


@pytest.mark.parametrize(
    ("text", "hours"),
    [("22:30", 22.5), ("10:30 PM", 22.5), ("12:30 AM", 0.5), ("223000", 22.5), ("0630", 6.5), ("0.9375", 22.5)],
)
def test_times_of_day(text, hours):
    assert read_clock_cell(text).since_midnight == timedelta(hours=hours)


@pytest.mark.parametrize(
    ("text", "with_point", "with_comma"),
    [
        ("$9,001.60", 9001.6, None),
        ("1.234,56 €", None, 1234.56),
        ("1\u00a0234,5", None, 1234.5),
        ("CHF 1'234.50", 1234.5, None),
        ("12,34,567.5", 1234567.5, None),
        ("200,00-", None, -200),
        ("200,-", 200, 200),
        ("(35.00)", -35, None),
        ("($35)", -35, -35),
        ("-$35", -35, -35),
        ("\u221235", -35, -35),
        ("1,5E+03", None, 1500),
        ("1,234", 1234, 1.234),
        ("1.234", 1.234, 1234),
        ("0,123", None, 0.123),
        ("1234.567", 1234.567, None),
        ("1.234.567", None, 1234567),
    ],
)
def test_numbers(text, with_point, with_comma):
    assert read_numeral(text)[:2] == (with_point, with_comma)


@pytest.mark.parametrize("text", ["PM01", "1,2,3", "12 34", "about 5", "1-2", "--5", "1e999", "inf", "1½", "5 or so"])
def test_what_is_no_number(text):
    assert read_numeral(text) is None


@pytest.mark.parametrize(
    ("text", "hours"),
    [("3:00", 3), ("40:00:00", 40), ("1:15", 1.25), ("1 day, 2:30:00", 26.5), ("2h 30m", 2.5), ("PT2H30M", 2.5)],
)
def test_durations(text, hours):
    assert read_duration(text) == hours
