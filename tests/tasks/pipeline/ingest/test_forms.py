"""Forms as engineers fill them in."""

import pytest


def intervals(found):
    return [(row["interval"], row["age_unit"]) for row in found.rows]


@pytest.mark.parametrize(
    ("headings", "cells", "expected"),
    [
        ("interval,age_unit", ["6 months,hours", "2000,hours"], [(6, "months"), (2000, "hours")]),
        ("interval", ["6 months", "26 wks", "2000"], [(6, "months"), (26, "weeks"), (2000, None)]),
        ("interval,age_unit,unit", ["6,hours,months", "2000,hours,"], [(6, "months"), (2000, "hours")]),
        ("interval,age_unit,Unit", ["2000,hours,North"], [(2000, "hours")]),
        ("Interval (days)", ["90", "1 year"], [(90, "days"), (1, "years")]),
    ],
)
def test_an_interval_is_read_with_its_unit(read, headings, cells, expected):
    text = f"asset_class,component,decision,{headings}\n" + "".join(f"pump,seal,approve,{row}\n" for row in cells)
    assert intervals(read(text)) == expected


@pytest.mark.parametrize("own", ["Interval", "interval", "Interval (days)"])
@pytest.mark.parametrize(("yellow", "expected"), [("5000", 5000), ("", None)])
def test_the_forms_own_cell_beats_a_column_of_the_engineers(read, own, yellow, expected):
    before = f"asset_class,component,{own},Status,decision,interval,age_unit\npump,seal,7,x,approve,{yellow},hours\n"
    after = f"asset_class,component,decision,interval,age_unit,{own}\npump,seal,approve,{yellow},hours,7\n"
    assert intervals(read(before)) == intervals(read(after)) == [(expected, "hours")]


def test_a_glossarys_words_are_read_however_they_are_spelt(read):
    found = read("term,term_kind,work_type\nstorm,PHRASE,Ignore\nSUP,Code,failure\n")
    assert [(row["term_kind"], row["work_type"]) for row in found.rows] == [
        ("phrase", "ignore"),
        ("activity", "failure"),
    ]
