"""Doing steps, and trying one again where there is no Prefect to do it."""

import threading

import pytest

from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.pipeline.service import steps
from wearout.tasks.pipeline.service.failures import TransientError
from wearout.tasks.pipeline.service.steps import Step, do_steps, with_retries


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


@pytest.mark.parametrize(("in_turn", "patience"), [(False, 60), (True, 0.1)])
def test_steps_that_go_in_turn_never_overlap(monkeypatch, in_turn, patience):
    monkeypatch.setattr(steps, "STEPS_AT_ONCE", 2)
    begun, overlapped = threading.Event(), []
    both = Step("first", lambda: overlapped.append(begun.wait(patience))), Step("second", begun.set)
    do_steps(both, lambda step: step.work(), 120, in_turn=in_turn)
    assert overlapped == [not in_turn]
