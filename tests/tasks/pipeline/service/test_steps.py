"""Steps that get ahead of the flow are done once, in order, and a failure is left for the flow to try again."""

import threading

import pytest

from wearout.tasks.pipeline.service.steps import HeadStart, Step


def chain(done, **works):
    """Steps that each need the one before, and note that they were begun."""

    def step(name, before):
        return Step(name, lambda: (done.append(name), works[name]()), (before,))

    return [step(name, before) for name, before in zip(works, ["", *works], strict=False)]


def test_a_failure_is_handed_over_and_the_later_steps_wait_for_its_retry():
    done, outcomes = [], iter([OSError("busy"), None])

    def shaky():
        if error := next(outcomes):
            raise error

    first, second, third = steps = chain(done, first=list, second=shaky, third=list)
    ahead = HeadStart(steps, lambda step: step.work(), 60)
    ahead.finish(first)
    with pytest.raises(OSError, match="busy"):
        ahead.finish(second)
    ahead.finish(second)
    ahead.finish(third)
    assert done == ["first", "second", "second", "third"]


def test_stopping_waits_for_the_step_under_way_and_begins_no_other():
    done, begun, may_end = [], threading.Event(), threading.Event()
    steps = chain(done, first=lambda: (begun.set(), may_end.wait(), done.append("ended")), second=list)
    ahead = HeadStart(steps, lambda step: step.work(), 60)
    begun.wait()
    threading.Timer(0.5, may_end.set).start()
    ahead.stop()
    assert done == ["first", "ended"]
