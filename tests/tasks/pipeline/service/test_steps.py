"""Trying a step again where there is no Prefect to do it."""

import pytest

from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.pipeline.service import steps
from wearout.tasks.pipeline.service.failures import TransientError
from wearout.tasks.pipeline.service.steps import Step, with_retries


@pytest.fixture
def waits(monkeypatch):
    waited = []
    monkeypatch.setattr(steps.time, "sleep", waited.append)
    return waited


def failing(*errors):
    left = list(errors)

    def work():
        if left:
            raise left.pop(0)

    return Step("shaky", work)


def test_a_fault_that_passes_is_tried_again(waits):
    with_retries(failing(TransientError("down"), TransientError("down")))
    assert waits == [1, 5]


def test_the_third_failure_is_the_last(waits):
    with pytest.raises(TransientError, match="third"):
        with_retries(failing(*map(TransientError, ["first", "second", "third"])))
    assert waits == [1, 5]


def test_bad_data_is_not_tried_again(waits):
    with pytest.raises(WearoutError, match="bad"):
        with_retries(failing(WearoutError("bad")))
    assert waits == []
