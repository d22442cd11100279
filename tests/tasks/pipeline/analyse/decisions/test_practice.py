from tests.support.analysis import analyse
from tests.support.sites import write_site


def test_the_age_seen_counts_every_part_that_a_row_stands_for(tmp_path):
    lifetimes = "asset_class,age,failed,count\npump,9000,no,2\npump,8000,no,200\n"
    lifetimes += "".join(f"pump,{age},yes,1\n" for age in (100, 200, 300, 400))
    analysis = analyse(write_site(tmp_path, lifetimes=lifetimes), "2024-01-01", "current_practice")
    assert analysis.db.execute("select seen_age from current_practice").fetchall() == [(8000,)]
