import pytest

from tests.support.sites import write_site
from wearout.tasks.foundations.database import connect
from wearout.tasks.foundations.tables import TABLES
from wearout.tasks.pipeline.publish.blank import write_blank


@pytest.mark.parametrize("damage", [lambda content: content[:5000], lambda content: b"", None])
def test_a_kept_blank_that_is_damaged_or_of_another_release_is_replaced(tmp_path, damage):
    site = write_site(tmp_path / "plant", "")
    site.state.mkdir(exist_ok=True)
    write_blank(site, tmp_path / "first.duckdb")
    (kept,) = site.state.glob("*.blank")
    if damage:
        kept.write_bytes(damage(kept.read_bytes()))
    else:
        kept.rename(kept.with_stem("another"))

    write_blank(site, tmp_path / "second.duckdb")

    with connect(tmp_path / "second.duckdb", read_only=True) as db:
        assert {name for (name,) in db.execute("select table_name from duckdb_tables()").fetchall()} == set(TABLES)
    assert [path.read_bytes() for path in site.state.glob("*.blank")] == [(tmp_path / "first.duckdb").read_bytes()]
