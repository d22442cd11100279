"""`[publish] formats`: whatever is chosen, the next night, the commands and a rollback work."""

import pytest

from tests.support.publishing import publish_site
from tests.support.small_plant import AS_OF, PUMPS, small_plant, with_settings
from wearout.tasks.foundations.errors import UsageError, WearoutError
from wearout.tasks.pipeline.report.results import open_current
from wearout.tasks.pipeline.service.rollback import roll_back


def choosing(*formats):
    return f"[publish]\nformats = {list(formats)}"


@pytest.mark.slow
def test_runs_of_different_formats_follow_each_other_and_roll_back(tmp_path):
    site = small_plant(tmp_path / "plant", tables=choosing("duckdb", "parquet"))
    first = publish_site(site, AS_OF)
    assert (first / "results.duckdb").is_file() and (first / "lives.parquet").is_file()
    assert not (first / "lives.csv").exists()

    site = with_settings(site.root, tables=choosing("csv"))
    second = publish_site(site, "2024-01-02")
    assert (second / "lives.csv").is_file() and (second / "report.html").is_file()
    assert not (second / "results.duckdb").exists()
    with open_current(site.root) as results:
        assert results.value("select count(*) from assets") == len(PUMPS)
        assert results.value("select count(*) from interval_history") == 2

    assert roll_back(site, None) == first
    assert roll_back(site, second.name) == second
    (second / "lives.csv").unlink()
    with pytest.raises(WearoutError, match=r"lacks lives\.csv"):
        roll_back(site, second.name)


@pytest.mark.parametrize("formats", [(), ("xlsx",)])
def test_no_format_or_an_unknown_one_is_refused(tmp_path, formats):
    with pytest.raises(UsageError, match="formats"):
        small_plant(tmp_path / "plant", tables=choosing(*formats))
