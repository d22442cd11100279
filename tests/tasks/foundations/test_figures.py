import pytest

from wearout.tasks.foundations import figures


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0, "0"),
        (1225, "1,230"),
        (-1.005, "-1.01"),
        (999.7, "1,000"),
        (0.012345, "0.0123"),
        (-20.04, "-20"),
        (None, "unknown"),
    ],
)
def test_numbers_keep_three_digits(value, text):
    assert figures.number(value) == text


def test_a_chance_is_never_rounded_to_certainty():
    assert [figures.probability(share) for share in (0.0004, 0.0525001, 0.996)] == ["<0.1%", "5.3%", ">99%"]
    assert [figures.percent(share) for share in (0.9, 0.996, 0.9996, 1)] == ["90%", "99.6%", ">99.9%", "100%"]
    assert figures.uptime(0.9999999) == ">99.999%"


@pytest.mark.parametrize("worded", [figures.percent, figures.probability, figures.fine_percent, figures.uptime])
def test_no_wording_reads_100_short_of_it(worded):
    assert not [nines for nines in range(1, 16) if "100" in worded(1 - 4 * 10**-nines)]


@pytest.mark.parametrize(
    ("age", "unit", "limits", "text"),
    [
        (748.7, "hours", {"by_calendar": True}, "about 4 weeks"),
        (748.7, "hours", {"by_calendar": True, "lower": 720}, "about 31 days"),
        (748.7, "hours", {}, "about 750 hours"),
        (4390, "hours", {"by_calendar": True}, "about 6 months"),
        (30.2, "hours", {"by_calendar": True}, "about 30 hours"),
        (61_234, "km", {"lower": float("nan")}, "about 60,000 km"),
        (6000, "hours", {}, "6,000 hours"),
        (383.14, "cycles", {"lower": 383.1, "upper": 383.2}, "383.1 cycles"),
    ],
)
def test_advice_is_as_round_as_its_range_allows(age, unit, limits, text):
    assert figures.about_age(age, unit, **limits) == text


def test_a_recorded_sum_is_given_to_the_unit():
    assert [figures.total(value, "") for value in (7_064_933.4, 999.6, 97.44)] == ["7,064,933", "1,000", "97.4"]
