import pytest

from wearout.tasks.foundations.errors import UsageError
from wearout.tasks.foundations.names import name_key
from wearout.tasks.foundations.settings import load_settings, parse_settings


def test_the_narrowest_level_wins_however_names_are_spelt():
    settings = parse_settings("""
        [defaults]
        planned_cost = 1
        failure_cost = 2
        duplicate_window_hours = 3
        [classes.pump]
        planned_cost = 10
        failure_cost = 20
        [classes.pump.components.seal]
        planned_cost = 100
    """)
    seal = settings.for_group("Pumps", "SEAL")
    assert (seal.planned_cost, seal.failure_cost, seal.duplicate_window_hours) == (100, 20, 3)
    assert settings.for_group("fan", "seal").planned_cost == 1


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "[classes.pump.components.seal]\nplaned_cost = 1",
            "seal.planed_cost: unknown setting. Did you mean planned_cost",
        ),
        ("[sight]\nx = 1", "Did you mean site"),
        ('timezone = "UTC"', r"belongs under \[site\]"),
        ('[[sources]]\nfiles = "a"\ncolums = {}', r"sources\[1\].colums: unknown setting. Did you mean columns"),
        ('[site]\ntimezone = "Mars"', "site.timezone: it is not a known time zone"),
        ("[defaults]\nplanned_cost = -1", "planned_cost: the value should be greater than 0"),
        ("[defaults]\nplanned_cost = nan", "planned_cost"),
        ("[defaults]\nplanned_cost = 1,5", "line 2"),
        ("[classes.pump]\n[classes.Pumps]", "are the same name"),
        ("[site]\nbudget = false", "site.budget: the value should be a number"),
        ('[site]\nbudget = "250.000"', "no quotes, unit or thousands marks"),
        ("[crews.fitters]\nhours_per_week = true", "hours_per_week: the value should be a number"),
        ("[crews]\nfitters = 40", "crews.fitters: the value should be a table"),
        ('[shutdowns]\nname = "spring"', r"shutdowns: .* \[\[double brackets"),
        ('[[shutdowns]]\nlocations = "Line 1"', "locations: the value should be a list"),
        ('[[shutdowns]]\nstart = "12/04/2027"', "start: the value should be a date such as 2027-04-12"),
        ('[[shutdowns]]\nname = ""', "name: it is blank"),
    ],
)
def test_a_mistake_is_named(text, message):
    with pytest.raises(UsageError, match=message):
        parse_settings(text)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_settings_read_as_windows_saves_them(tmp_path, encoding):
    path = tmp_path / "wearout.toml"
    path.write_bytes('[classes."Lüfter"]\r\nplanned_cost = 5\r\n'.encode(encoding))
    assert load_settings(path).for_group("Lüfter").planned_cost == 5


@pytest.mark.parametrize(
    ("one", "other", "same"),
    [
        ("Gear box", "gearboxes", True),
        ("battery", "BATTERIES", True),
        ("bucket_teeth", "Bucket Tooth", True),
        ("press", "presses", True),
        ("P 1-12", "P 11-2", False),
        ("comp1", "comp2", False),
    ],
)
def test_names_match_across_case_spacing_and_plural(one, other, same):
    assert (name_key(one) == name_key(other)) == same
