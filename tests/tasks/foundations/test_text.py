import pytest

from wearout.tasks.foundations.text import excerpt, first_few


@pytest.mark.parametrize(
    ("names", "of", "expected"),
    [
        ([], None, ""),
        (["P-1", "P-2"], None, "P-1, P-2"),
        ([7, 8, 9], None, "7, 8 and 1 more"),
        (["P-1"], 1201, "P-1 and 1,200 more"),
    ],
)
def test_a_long_list_is_cut_and_the_rest_counted(names, of, expected):
    assert first_few(names, 2, of=of) == expected


def test_an_excerpt_is_one_short_line_that_a_terminal_cannot_obey():
    assert excerpt(" seal\r\n\x1b[2J leak\u202e") == "seal [2J leak"
    assert excerpt("bearing noisy", 10) == "bearing..."
