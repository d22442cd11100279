"""Beginning a run while Prefect is still starting. The flow then takes it over.

Pulling and loading go to a second process, since this one is busy importing. The stages begin once it is not.
"""

import contextlib
from collections.abc import Callable, Iterator
from datetime import date
from functools import partial
from pathlib import Path
from typing import Any

from wearout.flows.console import say
from wearout.flows.orchestration.companion import Companion, Send, companion
from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.service.failures import TransientError, explain_failure
from wearout.tasks.pipeline.service.run import Run, intake_of, open_run

_begun: dict[Path, tuple[contextlib.ExitStack, Run]] = {}


def begin_run(site: Site, as_of: date | None, make_current: bool) -> None:
    """Hold the site and start taking its exports in. A site that is refused is left for the flow to report."""
    with contextlib.suppress(WearoutError), contextlib.ExitStack() as holding:
        run = holding.enter_context(open_run(site, as_of, make_current=make_current, warn=say))
        worker = holding.enter_context(companion(partial(_take_in, site)))
        run.intake = {name: _first_from(worker, work) for name, work in run.intake.items()}
        _begun[site.root] = holding.pop_all(), run


def begin_analysis(site: Site) -> None:
    """Go on from the exports to the stages, if the site's run was begun."""
    if site.root in _begun:
        _begun[site.root][1].get_ahead()


@contextlib.contextmanager
def continue_or_open_run(site: Site, as_of: date | None, make_current: bool) -> Iterator[Run]:
    """The run that was begun, or else a new one."""
    if site.root in _begun:
        holding, run = _begun.pop(site.root)
        with holding:
            yield run
    else:
        with open_run(site, as_of, make_current=make_current, warn=say) as run:
            yield run


def fail_run(site: Site, error: WearoutError) -> bool:
    """End with an error a run that was begun and that no flow took over. Says whether there was one."""
    if site.root not in _begun:
        return False
    with contextlib.suppress(WearoutError), _begun.pop(site.root)[0]:
        raise error
    return True


def _take_in(site: Site, send: Send) -> None:
    """Sends each step's result. It stops at a failure, and so leaves the rest to the flow and its retries."""
    for name, work in intake_of(site).items():
        try:
            send(work())
        except Exception as error:
            send(explain_failure(error, site, name))
            break
    send(None)


def _first_from(worker: Companion, work: Callable[[], Any]) -> Callable[[], Any]:
    """The first call gives what the second process made of the step. Any other does the step here."""
    tries = iter([worker.receive])

    def attempt() -> Any:
        try:
            result = next(tries, work)()
        except EOFError:
            raise TransientError("The process that was loading ended, perhaps for lack of memory. Run again.") from None
        if isinstance(result, WearoutError):
            raise result
        return work() if result is None else result

    return attempt
