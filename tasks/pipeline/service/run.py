"""One run of one site, as named steps. The Prefect flow makes a task of each; `run_directly` just calls them."""

import contextlib
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING

from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.settings import Settings
from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.publish import current_run, read_manifest
from wearout.tasks.pipeline.publish.manifest import RunRecord, utc_moment, utc_now
from wearout.tasks.pipeline.publish.runs import new_run_id, prune, tidy
from wearout.tasks.pipeline.service.alerts import send_alerts
from wearout.tasks.pipeline.service.database_copy import update_postgres
from wearout.tasks.pipeline.service.failures import explain_failure
from wearout.tasks.pipeline.service.lock import site_lock
from wearout.tasks.pipeline.service.status import exports_are_stale, note_end, note_start

# The stages are imported when their turn comes: a refused run should not wait for them.
if TYPE_CHECKING:
    from wearout.tasks.pipeline.analyse.batches import BatchMap
    from wearout.tasks.pipeline.analyse.graph import Analysis, Stage
    from wearout.tasks.pipeline.analyse.workspace import Workspace

OUTSIDE_STEPS = ("pull", "postgres")
"""These depend on other machines. When one fails the rest go on, and the run is reported as failed at its end."""
MAX_WARNINGS_SHOWN = 10


@dataclass(frozen=True)
class Step:
    """`needs` names the steps that must end first, where the run has them."""

    name: str
    work: Callable[[], None]
    needs: tuple[str, ...] = ()


class Run:
    """What the steps hand to each other. Get one from `open_run`."""

    def __init__(self, site: Site, day: date | None, make_current: bool) -> None:
        self.site = site
        self.map_batches: BatchMap | None = None
        """Set before the analysis begins, to do its mathematics somewhere else."""
        self.folder: Path | None = None
        self.lines: list[str] = []
        self.warnings: list[str] = []
        self.setbacks: list[WearoutError] = []
        self.stale: str | None = None
        self.resources = contextlib.ExitStack()

        started_at = utc_now()
        self.record = RunRecord(new_run_id(site, started_at), site.as_of(day), started_at)
        self.current = current_run(site)
        current_as_of = utc_moment(read_manifest(self.current).get("as_of")) if self.current else None
        self.becomes_current = make_current or current_as_of is None or self.record.as_of >= current_as_of
        self.record.previous_run_id = self.current.name if self.current else None

    def steps(self) -> Iterator[Step]:
        """From the sources to the readers, in an order in which each finds those that it needs done."""
        if self.site.settings.pull:
            yield Step("pull", self._pull)
        yield Step("load", self._load, ("pull",))
        from wearout.tasks.pipeline.analyse.stages import GRAPH

        for stage in GRAPH.stages:
            needs = tuple(earlier.name for earlier in GRAPH.before(stage))
            yield Step(stage.name, partial(self._analyse, stage), needs or ("load",))
        yield Step("publish", self._publish, tuple(stage.name for stage in GRAPH.stages))
        if self.site.settings.postgres:
            yield Step("postgres", partial(update_postgres, self.site), ("publish",))

    def do(self, name: str, step: Callable[[], None]) -> None:
        """Do one step and note its time. Whatever goes wrong comes out as a `WearoutError`."""
        started = time.perf_counter()
        try:
            step()
        except Exception as error:
            failure = explain_failure(error, self.site, name)
        else:
            self.record.stage_seconds.setdefault(name, time.perf_counter() - started)
            return
        # Raised out here so that it carries no trace of the first error, which may quote a credential.
        raise failure from None

    @contextlib.contextmanager
    def tolerating(self, name: str) -> Iterator[None]:
        """Around the last try of a step: lets the run go on if the step is one of `OUTSIDE_STEPS`."""
        try:
            yield
        except WearoutError as error:
            if name not in OUTSIDE_STEPS:
                raise
            self.setbacks.append(error)

    def summary(self) -> list[str]:
        """What a published run has to say."""
        assert self.folder is not None
        warnings = [f"Warning: {warning}" for warning in self.warnings[:MAX_WARNINGS_SHOWN]]
        if len(self.warnings) > MAX_WARNINGS_SHOWN:
            warnings.append(f"{len(self.warnings) - MAX_WARNINGS_SHOWN} more warnings are in the table `notices`.")
        if self.becomes_current:
            ending = [
                f"Published run {self.folder.name}.",
                f"Report: {self.site.published / 'current' / 'report.html'}",
            ]
        else:
            ending = [
                f"Run {self.folder.name} is dated before the current run, which stays current. To replace it, add "
                f"--make-current, or: wearout rollback SITE {self.folder.name}",
                f"Report: {self.folder / 'report.html'}",
            ]
        return [*self.lines, *warnings, "", *self.record.findings, "", *ending]

    def _pull(self) -> None:
        from wearout.tasks.pipeline.service.pull import pull_exports

        self.lines.append(f"Files pulled into the inbox: {len(pull_exports(self.site))}.")

    def _load(self) -> None:
        from wearout.tasks.pipeline.warehouse import load_inbox

        loaded = load_inbox(self.site)
        self.lines.append(f"Files new or changed: {len(loaded.files_read)} of {len(loaded.inputs)}.")
        self.warnings += loaded.warnings
        self.record.newest_record_at = loaded.newest_record_at
        self.record.inputs, self.record.validations = loaded.inputs, loaded.validations

    @cached_property
    def analysis(self) -> "Analysis":
        """Opened by the first stage."""
        from wearout.tasks.pipeline.analyse.batches import map_locally
        from wearout.tasks.pipeline.analyse.graph import Analysis
        from wearout.tasks.pipeline.analyse.stages import GRAPH

        previous = self.current if self.becomes_current else None
        analysis = Analysis(GRAPH, self.site, self.record.as_of, previous, self.map_batches or map_locally)
        self.resources.callback(analysis.db.close)
        with analysis.reading() as work:
            self._warn_of_missing_exports(work)
        return analysis

    def _warn_of_missing_exports(self, work: "Workspace") -> None:
        if self.setbacks:
            work.notice("warning", "pull", "Some exports could not be pulled, so records may be missing.")
        newest = self.record.newest_record_at
        if newest and exports_are_stale(self.site, newest, self.record.as_of):
            self.stale = (
                f"The newest record is of {self.site.day(newest)}, {(self.record.as_of - newest).days:,} "
                "days before this run. Check that exports still reach the inbox, or set records_end if they have ended."
            )
            work.notice("warning", "stale_exports", self.stale)

    def _analyse(self, stage: "Stage") -> None:
        stage(self.analysis)
        self.analysis.free_unneeded()

    def _publish(self) -> None:
        from wearout.tasks.pipeline.publish.results import publish
        from wearout.tasks.pipeline.report import write_report
        from wearout.tasks.pipeline.warehouse import row_counts

        db = self.analysis.db
        notices = db.execute("select message from notices where level = 'warning' order by topic, message").fetchall()
        self.folder = publish(db, self.site, self.record, write_report, becomes_current=self.becomes_current)
        self.lines.append(f"{row_counts(db)}.")
        self.warnings += [message for (message,) in notices if message not in self.warnings]
        prune(self.site)


@contextlib.contextmanager
def open_run(
    site: Site, day: date | None = None, *, make_current: bool = False, warn: Callable[[str], None] = print
) -> Iterator[Run]:
    """Hold the site for a run. However the run ends, that is noted for `status`, and alerts go out."""
    with site_lock(site, "run"):
        run = Run(site, day, make_current)
        failure: WearoutError | None = None
        try:
            with run.resources:
                note_start(site)
                tidy(site)
                yield run
        except Exception as error:
            failure = explain_failure(error, site, "run")
        if errors := [*run.setbacks, *filter(None, [failure])]:
            failure = type(errors[-1])("\n".join(map(str, errors)))
        renewed = run.folder if run.becomes_current else None
        message = str(failure) if failure else None
        note_end(site, run.record.started_at, message, renewed=renewed is not None)
        for warning in send_alerts(site, message, run.stale, renewed):
            warn(f"Warning: {warning}")
        if failure:
            raise failure


def run_directly(site: Site, day: date | None = None, *, make_current: bool = False) -> Run:
    """The whole run without Prefect, and so without retries."""
    with open_run(site, day, make_current=make_current) as run:
        for step in run.steps():
            with run.tolerating(step.name):
                run.do(step.name, step.work)
    return run


def admit(site: Site, warn: Callable[[str], None] = print) -> None:
    """Refuse a busy site or an empty inbox at once, before anything slow is started for it."""
    from wearout.tasks.pipeline.warehouse.inbox import list_inbox

    try:
        if not site.settings.pull:
            list_inbox(site)
    except WearoutError as error:
        note_refusal(site, error, warn)
        raise
    with site_lock(site, "run"):
        pass


def note_refusal(site: Site, error: WearoutError, warn: Callable[[str], None] = print) -> None:
    """Count a run that could not begin as failed. A folder that was never a site is left alone."""
    if site.inbox.is_dir() or site.state.is_dir() or site.published.is_dir():
        with contextlib.suppress(WearoutError), open_run(site, warn=warn):
            raise error


def open_site(root: Path, warn: Callable[[str], None] = print) -> Site:
    """Open a site for a run. Bad settings fail the run, and an alert goes out by the default ones."""
    try:
        return Site.open(root)
    except WearoutError as error:
        note_refusal(Site(root.resolve(), Settings()), error, warn)
        raise
