"""Answers that apply to every order with a phrase, an activity code or an ID prefix."""

import random
from datetime import date

import pytest

from tests.support.analysis import rows
from tests.support.sites import put_file, write_site
from wearout.tasks.pipeline.analyse import records, review
from wearout.tasks.pipeline.analyse.graph import Analysis, Graph
from wearout.tasks.pipeline.meaning.phrases import PhraseFinder, phrase_of, prefixes_of
from wearout.tasks.pipeline.warehouse import load_inbox

ORDERS = """work_order_id,asset_id,work_type,reported_at,description,cost,component,activity_code
1,DT090-1,failure,2024-01-01,DT090-1 zorble broken,5000,,REP
2,DT090-2,failure,2024-01-02,Replace LH ZORBLES,3000,,REP
3,DT030-1,failure,2024-01-03,Zorble bolt sheared,100,,REP
4,DT030-2,failure,2024-01-04,Zorble noisy,100,gearbox,REP
5,DTX-1,failure,2024-01-05,Recoil spring broken,900,,REP
6,EX1,failure,2024-01-06,Zorbleton depot supplies,700,,SUP
7,EX1,replacement,2024-01-07,Replace zorble on pump,50,,
8,EX2,failure,2024-01-08,左側の減速機から異音,400,,REP
9,EX2,failure,2024-01-09,Сломан подшипник,300,,REP
10,EX2,failure,2024-01-10,Flat again,200,,TY
11,EX2,failure,2024-01-11,Boom town job,10,,REP
12,EX3,ignore,2024-01-12,Storm damage,10,,
13,EX3,failure,2024-01-13,Storm damage to zorble,10,,
"""
SETTINGS = """
[loading]
settle_seconds = 0
[[corrections]]
work_order_id = "13"
work_type = "ignore"
note = "Weather."
"""
HEADINGS = "term,term_kind,component,work_type,asset_class,withdraw\n"
GLOSSARY = """zorble,phrase,idler,,,
recoil spring,phrase,track adjuster,,,
減速機,phrase,gearbox,,,
ПОДШИПНИК,phrase,bearing,,,
boom,phrase,no part,,,
storm damage,phrase,,failure,,
sup,activity,,ignore,,
TY,activity,tyre,,,
dt,prefix,,,truck,
DT090,prefix,,,haul truck,
EX,prefix,bucket,,,
"""
GRAPH = Graph(*records.STAGES, review.correct_orders, review.list_frequent_terms)


def night(site, **files):
    for name, text in files.items():
        put_file(site.inbox / f"{name}.csv", text.encode())
    load_inbox(site)
    analysis = Analysis(GRAPH, site, site.as_of(date(2024, 6, 1))).make("frequent_terms", "corrected_orders")
    orders = {int(row["work_order_id"]): row for row in rows(analysis, "from corrected_orders")}
    terms = {row["term"]: row for row in rows(analysis, "from frequent_terms order by term_kind, rank")}
    warnings = [row["message"] for row in rows(analysis, "from notices")]
    analysis.db.close()
    return orders, terms, warnings


@pytest.fixture(scope="module")
def nights(tmp_path_factory):
    site = write_site(tmp_path_factory.mktemp("glossary"), SETTINGS, orders=ORDERS)
    later = ORDERS.splitlines()[0] + "\n14,DT090-7,failure,2024-02-01,zorble seized,5,,REP\n"
    changes = "Zorbles,phrase,sprocket,,,\nsup,activity,,,,yes\nDT090,prefix,,,,yes\n"
    one_order = "work_order_id,asset_id,reported_at,component,renews\n1,DT090-1,2024-01-01,chain,\n"
    return [
        night(site),
        night(site, glossary=HEADINGS + GLOSSARY),
        night(site, glossary=HEADINGS + changes, later=later, corrections=one_order),
    ]


def test_terms_are_ranked_by_the_money_behind_them_with_samples_and_our_reading(nights):
    _, terms, _ = nights[0]
    zorble = next(iter(row for row in terms.values() if row["term_kind"] == "phrase"))
    assert (zorble["term"], zorble["orders"], zorble["cost"], zorble["unnamed_cost"]) == ("zorble", 6, 8260, 8000)
    assert zorble["samples"].startswith("DT090-1 zorble broken") and "failure: no part (2)" in zorble["read_as"]
    assert {"подшипник", "減速"} < terms.keys() and terms.keys().isdisjoint({"dt", "to", "on"})
    listed = {
        kind: [term for term, row in terms.items() if row["term_kind"] == kind] for kind in ("activity", "prefix")
    }
    assert listed == {"activity": ["REP", "SUP", "TY"], "prefix": ["DT", "EX", "DTX", "DT090", "DT030"]}


def test_one_answer_names_the_part_on_every_such_order_in_any_script(nights):
    orders, terms, _ = nights[1]
    assert [orders[number]["component"] for number in range(1, 12)] == [
        *("idler", "idler", "bolt", "gearbox", "track adjuster", None),
        *("idler", "gearbox", "bearing", "tyre", None),
    ]
    assert (orders[2]["position"], orders[2]["scope"]) == ("left", "renewed")
    assert '"zorble"' in orders[1]["meaning_note"]
    assert (terms["zorble"]["answer"], terms["zorble"]["orders"], terms["DT090"]["orders"]) == ("idler", 6, 2)


def test_types_and_classes(nights):
    orders, _, warnings = nights[1]
    assert [orders[number]["work_type"] for number in (6, 12, 13)] == ["ignore", "failure", "ignore"]
    assert [orders[number]["asset_class"] for number in (1, 3, 5, 6)] == ["haul truck", "truck", None, None]
    assert warnings == [
        "glossary.csv has answers that could not be applied. Row 12 (EX): A prefix can be given only asset_class."
    ]


def test_an_answer_reaches_later_orders_and_can_be_changed_or_withdrawn(nights):
    orders, terms, _ = nights[2]
    assert [orders[number]["component"] for number in (1, 2, 14, 9)] == ["chain", "sprocket", "sprocket", "bearing"]
    assert (orders[6]["work_type"], orders[14]["asset_class"], terms["SUP"]["answer"]) == ("failure", "truck", None)


@pytest.mark.parametrize(
    ("asset_id", "prefixes"),
    [
        ("DT090-0534", ["DT", "DT090"]),
        ("HOT PRESS NO 4", ["HOT PRESS"]),
        ("10-P-101A", ["10-P"]),
        ("Фильтр 3", ["Фильтр"]),
        ("SAW (77001)", ["SAW"]),
        ("100234", []),
    ],
)
def test_prefixes(asset_id, prefixes):
    assert list(prefixes_of(asset_id)) == prefixes


def test_any_run_of_a_texts_words_is_found_however_it_is_cased():
    chance, words = random.Random(5), ["Pompe", "à", "eau", "İç", "straße", "बेयरिंग", "ปั๊ม", "베어링", "B2", "o'ring"]
    for _ in range(200):
        text = chance.choices(words, k=6)
        start = chance.randrange(5)
        phrase = phrase_of(" ".join(text[start : start + 2]))
        assert PhraseFinder([phrase]).find(chance.choice(" -/").join(text).lower()) == [phrase]
