"""One asset under several spellings, and one number at several sites."""

from datetime import date, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.analysis import analyse, rows
from tests.support.sites import write_site
from wearout.tasks.pipeline.warehouse.asset_ids import Written, identify_assets


def identified(*written, registered=None):
    registered = registered or {}
    found = [Written(name, None, facts) for name, facts in registered.items()]
    ids = identify_assets(found + [Written(name, None, None) for name in written])
    return {name: asset_id for name, _, asset_id, _ in ids.rows}, {level for level, _ in ids.notices}


@pytest.mark.parametrize(
    "spellings",
    [("SAW 1", "Saw 1", "saw1", "SAW\u00a0 1"), ("SAW 1", "Saw 1 (77001)"), ("77001", "Saw [77001]"), ("É-1", "é-1")],
)
def test_spellings_of_one_asset_take_the_first(spellings):
    assert identified(*spellings) == (dict.fromkeys(spellings, spellings[0]), {"info"})


@pytest.mark.parametrize(
    ("names", "said"),
    [
        (("P 1 12", "P 11 2"), set()),
        (("Pump", "Pump (2)", "Pump (spare)"), set()),
        (("P-101", "P101"), {"warning"}),
        (("0042", "42"), {"warning"}),
        (("Saw", "Saw (77001)", "Saw (77002)"), {"warning"}),
    ],
)
def test_other_ids_stay_apart_and_near_ones_are_reported(names, said):
    assert identified(*names) == ({name: name for name in names}, said)


def test_the_register_decides():
    assert identified("p 1", registered={"P1": "pump"})[0] == {"P1": "P1", "p 1": "P1"}
    assert identified(registered={"a1": "pump", "A1": "fan"}) == ({"a1": "a1", "A1": "A1"}, {"warning"})
    assert identified(registered={"P-1": "pump", "P1": "pump"}) == ({"P-1": "P-1", "P1": "P1"}, set())


@settings(derandomize=True, max_examples=100, deadline=None)
@given(st.lists(st.text("aB1 -()", min_size=1, max_size=7).filter(str.strip), unique=True))
def test_every_id_is_kept_or_becomes_another_that_was_written(names):
    found, _ = identified(*names)
    assert found.keys() == set(names)
    assert all(found[asset_id] == asset_id for asset_id in found.values())


def test_a_site_sees_one_saw_and_two_pumps_of_one_number(tmp_path):
    saws = ["SAW 1", "Saw 1", "SAW 1 (77001)"] * 4
    orders = [f"{name},failure,{date(2023, 1, 1) + timedelta(40 * n)},saw,NORTH" for n, name in enumerate(saws)]
    orders += ["11430,failure,2024-01-03,pump,BEDFORD", "11430,failure,2024-01-04,pump,NASHUA"]
    site = write_site(
        tmp_path,
        orders="\n".join(["asset_id,work_type,reported_at,asset_class,site_id", *orders]),
        meters="asset_id,read_at,reading,unit\nsaw1,2023-06-01,5,cycles",
    )
    analysis = analyse(site, "2024-03-20", "events", "quarantine")
    counts = rows(analysis, "select asset_id, count(*) as n from events group by all order by all")
    assert [tuple(row.values()) for row in counts] == [("BEDFORD/11430", 1), ("NASHUA/11430", 1), ("SAW 1", 12)]
    assert rows(analysis, "from quarantine") == []
