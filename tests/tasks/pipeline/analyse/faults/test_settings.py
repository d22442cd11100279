import pytest

from wearout.tasks.foundations.errors import UsageError
from wearout.tasks.foundations.settings import parse_settings
from wearout.tasks.foundations.settings.faults import Limits, criticality_key


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("alarm = 4", r"parameters.x.*direction"),
        ('alarm = 4\nfailure = 9\ndirection = "falling"', "failure should be below alarm"),
        ("alarm = 4\nfailure = 4", "failure should be below alarm"),
        ('alarm = 4\ndirection = "outside"', "two alarms"),
        ("alarm = [6, 2]", "lower number first"),
        ("alarm = [2, 6]\nfailure = [3, 9]", "wider than alarm"),
        ('alarm = "high"', r"parameters.x.alarm: it should be a number"),
        ("alarm = nan", "parameters.x.alarm"),
        ("alram = 4", "Did you mean alarm"),
        ("[parameters.X]", "the same name"),
        (
            "alarm = 4\nfailure = 9\ndirection = 'rising'\n[classes.fan.parameters.x]\nalarm = 10",
            r"classes.fan.parameters.x",
        ),
        ("[site]\ncriticality_weights = { A = 0 }", "greater than 0"),
    ],
)
def test_contradictions_are_refused_by_name(keys, message):
    with pytest.raises(UsageError, match=message):
        parse_settings(f"[parameters.x]\n{keys}")


def test_a_class_changes_only_the_keys_that_it_names():
    settings = parse_settings(
        "[parameters.oil_level]\nalarm = 4\nfailure = 1\n[classes.fans.parameters.'Oil level']\nalarm = 3"
    )
    assert settings.for_parameter("OIL-LEVEL", settings.for_class("Fan")).limits() == Limits(3, failure_low=1)


def test_a_spreadsheets_number_is_the_same_criticality():
    assert criticality_key("1.0") == criticality_key("01") != criticality_key("10")
