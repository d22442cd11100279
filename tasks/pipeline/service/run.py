"""One run of one site, as named steps. The Prefect flow makes a task of each; `run_directly` just calls them."""

import contextlib
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import date
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING

from wearout.tasks.foundations.background import import_in_turn, in_background
from wearout.tasks.foundations.errors import UsageError, WearoutError
from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.publish import read_manifest
from wearout.tasks.pipeline.publish.manifest import RunRecord, utc_now
from wearout.tasks.pipeline.publish.runs import (
    kept_runs,
    latest_run,
    new_run_id,
    prune,
    set_aside_misdated,
    tidy,
)
from wearout.tasks.pipeline.service.alerts import send_alerts
from wearout.tasks.pipeline.service.database_copy import update_postgres
from wearout.tasks.pipeline.service.failures import explain_failure
from wearout.tasks.pipeline.service.hold import held_error, reason_to_hold
from wearout.tasks.pipeline.service.lock import site_lock
from wearout.tasks.pipeline.service.recovery import check_settings_present
from wearout.tasks.pipeline.service.status import (
    exports_are_stale,
    has_published,
    note_end,
    note_start,
    over_the_limit,
    run_under_way,
)
from wearout.tasks.pipeline.service.steps import OutOfTime, Step, do_steps
from wearout.tasks.pipeline.service.succession import succession
from wearout.tasks.pipeline.service.summary import ending, first_warnings

# The stages are imported when their turn comes: a refused run should not wait for them.
if TYPE_CHECKING:
    from wearout.tasks.pipeline.analyse.batches import BatchMap
    from wearout.tasks.pipeline.analyse.graph import Analysis, Stage
    from wearout.tasks.pipeline.analyse.workspace import Workspace
    from wearout.tasks.pipeline.publish.results import Draft

STAGES_MODULE = "wearout.tasks.pipeline.analyse.stages"
OUTSIDE_STEPS = ("pull", "postgres")
"""These depend on other machines. When one fails the rest go on, and the run is reported as failed at its end."""
MEMORY_PER_STORED_BYTE = 20
"""With this many times the warehouse's size in `memory_mb`, there is room for stages and writing side by side."""
LEADING_WARNINGS = ("no_failures", "records_end")
"""The topics of the warnings that come before anything else."""

Wrapper = Callable[[Step], None]
"""Does a step in some way of its own, such as in a Prefect task."""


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
        self.refused = False
        """Whether it failed before it began."""
        self._given_up = False
        self._draft: Draft | None = None
        self._lead: list[str] = []
        self._notices: list[tuple[str, str]] = []

        started_at = utc_now()
        self.record = RunRecord(new_run_id(site, started_at), site.as_of(day), started_at)
        self.record.site_id = next(filter(None, (read_manifest(run).get("site_id") for run in kept_runs(site))), None)
        self.record.run_for = self._moment = site.moment(day)
        self._make_current, self._is_for_now = make_current, day is None
        self._follow_current()

    def begin(self) -> None:
        """Note the start, and mend what a kill or a restore has left."""
        if run_under_way(self.site):
            self.warnings.append("The run before this one did not finish: it was killed, or the machine stopped.")
        note_start(self.site)
        if restored := tidy(self.site):
            self._follow_current()
            self._notices.append(("history", f"published/current was missing, so this run follows {restored.name}."))
        elif self.current is None and has_published(self.site):
            lost = "The earlier runs are gone from published/, so the history and the work list's states start again."
            self._notices.append(("history", f"{lost} To keep them, restore that folder and run again."))
        if self._misdated:
            wrong = f"Run {self._misdated.name} is dated in the future, so this run replaces it. Check the clock."
            self._notices.append(("history", wrong))
        check_settings_present(self.site)

    def _follow_current(self) -> None:
        self.current, self._misdated, self.becomes_current = succession(
            self.site, self.record.started_at, self._moment, forced=self._make_current, is_for_now=self._is_for_now
        )
        self.record.previous_run_id = self.current.name if self.current else None

    def intake_steps(self) -> list[Step]:
        """From the sources to the warehouse."""
        return [*([Step("pull", self._pull)] if self.site.settings.pull else []), Step("load", self._load, ("pull",))]

    def later_steps(self) -> list[Step]:
        """From the warehouse to the readers."""
        graph = import_in_turn(STAGES_MODULE).GRAPH
        steps = [
            Step(
                stage.name, partial(self._analyse, stage), tuple(each.name for each in graph.before(stage)) or ("load",)
            )
            for stage in graph.stages
        ]
        steps.append(Step("publish", self._publish, tuple(stage.name for stage in graph.stages)))
        if self.site.settings.postgres:
            steps.append(Step("postgres", partial(update_postgres, self.site), ("publish",)))
        return steps

    def do_all(self, wrapper: Wrapper | None = None) -> None:
        """Do the steps within the site's time limit. One of `OUTSIDE_STEPS` may fail without stopping the rest."""

        def do(step: Step) -> None:
            checked = replace(step, work=partial(self.do, step.name, step.work))
            try:
                wrapper(checked) if wrapper else checked.work()
            except WearoutError as error:
                if step.name not in OUTSIDE_STEPS:
                    raise
                self.setbacks.append(error)

        try:
            for steps in (self.intake_steps, self.later_steps):
                do_steps(steps(), do, self._seconds_left(), in_turn=self._is_short_of_memory())
        except WearoutError:
            raise
        except BaseException as error:
            # Steps may still be under way. They must not publish, and closing their database would wait for them.
            self._given_up = True
            self.resources.pop_all()
            if self._draft:
                self._draft.discard()
            if isinstance(error, OutOfTime):
                raise WearoutError(over_the_limit(self.site, error.args)) from None
            raise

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

    def summary(self) -> list[str]:
        """What a published run has to say."""
        assert self.folder is not None
        outcome = ending(self.site, self.record, self.folder, is_current=self.becomes_current)
        return [*self._lead, *self.lines, *first_warnings(self.warnings), "", *self.record.findings, "", *outcome]

    def _seconds_left(self) -> float:
        return 3600 * self.site.settings.site.run_limit_hours - (utc_now() - self.record.started_at).total_seconds()

    def _pull(self) -> None:
        from wearout.tasks.pipeline.service.pull import pull_exports

        warnings: list[str] = []
        try:
            names = pull_exports(self.site, warnings.append)
        except WearoutError as error:
            raise type(error)("\n".join([str(error), *warnings])) from None
        self.lines.append(f"Files pulled into the inbox: {len(names)}.")
        self._notices += [("pull", warning) for warning in warnings]
        self.warnings += warnings

    def _load(self) -> None:
        from wearout.tasks.pipeline.warehouse import load_inbox

        # Loading is mostly DuckDB's work, which leaves Python free to import the stages.
        in_background(partial(import_in_turn, STAGES_MODULE))
        loaded = load_inbox(self.site)
        self.lines.append(f"Files new or changed: {len(loaded.files_read)} of {len(loaded.inputs)}.")
        self.warnings += loaded.warnings
        self.record.site_id = self.record.site_id or loaded.origin
        self.record.newest_record_at = loaded.newest_record_at
        self.record.inputs, self.record.validations = loaded.inputs, loaded.validations

    @cached_property
    def analysis(self) -> "Analysis":
        """Opened by the first stage."""
        from wearout.tasks.pipeline.analyse.batches import map_locally
        from wearout.tasks.pipeline.analyse.graph import Analysis
        from wearout.tasks.pipeline.analyse.stages import GRAPH
        from wearout.tasks.pipeline.publish.results import Draft

        previous = self.current if self.becomes_current else None
        analysis = Analysis(GRAPH, self.site, self.record.as_of, previous, self.map_batches or map_locally)
        self.resources.callback(analysis.db.close)
        with analysis.reading() as work:
            self._note_mishaps(work)
        if not self._is_short_of_memory():
            self._draft = Draft(analysis.db, self.site, self.record)
            self.resources.callback(self._draft.discard)
            analysis.on_final = self._draft.database.add
        return analysis

    def _is_short_of_memory(self) -> bool:
        """Then a stage that lowers DuckDB's limit, to make room for its arrays, could starve one beside it."""
        stored = self.site.warehouse.stat().st_size if self.site.warehouse.is_file() else 0
        return stored * MEMORY_PER_STORED_BYTE >= self.site.settings.loading.memory_mb * 1e6

    def _note_mishaps(self, work: "Workspace") -> None:
        for topic, message in self._notices:
            work.notice("warning", topic, message)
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
        from wearout.tasks.pipeline.publish.results import Draft
        from wearout.tasks.pipeline.report import write_report
        from wearout.tasks.pipeline.warehouse import row_counts

        def report(folder: Path) -> list[str]:
            findings = write_report(folder)
            if self._given_up:
                raise WearoutError("The run was given up before it published.")
            return findings

        db = self.analysis.db
        notices = db.execute("select topic, message from notices where level = 'warning' order by all").fetchall()
        if self.becomes_current and not self._make_current:
            self.record.held = reason_to_hold(db, self.site.settings.work_list)
            self.becomes_current = not self.record.held
        # A second try begins afresh.
        draft, self._draft = self._draft or Draft(db, self.site, self.record), None
        self.folder = draft.publish(report, becomes_current=self.becomes_current)
        self.lines.append(f"{row_counts(db)}.")
        self._lead = [f"Warning: {message}" for topic, message in notices if topic in LEADING_WARNINGS]
        self.warnings += [
            text for topic, text in notices if topic not in LEADING_WARNINGS and text not in self.warnings
        ]
        if self.record.held:
            # The last error gives the failure its kind, so the run counts as held only if nothing else went wrong.
            self.setbacks.insert(0, held_error(self.site, self.folder, self.record.held))
        if self.becomes_current:
            set_aside_misdated(self.site)
        # The runs that a rollback abandoned hold jobs that the next current run must still answer for.
        if self.becomes_current or self.current == latest_run(self.site):
            prune(self.site)


@contextlib.contextmanager
def open_run(
    site: Site, day: date | None = None, *, make_current: bool = False, warn: Callable[[str], None] | None = print
) -> Iterator[Run]:
    """Hold the site for a run. However the run ends, that is noted for `status`.

    Alerts go out too, unless there is nobody to `warn` of those that fail.
    """
    with site_lock(site, "run"):
        run = Run(site, day, make_current)
        failure: WearoutError | None = None
        try:
            with run.resources:
                run.begin()
                yield run
        except Exception as error:
            failure = explain_failure(error, site, "run")
        if errors := [*run.setbacks, *filter(None, [failure])]:
            failure = type(errors[-1])("\n".join(map(str, errors)))
        renewed = run.folder if run.becomes_current else None
        note_end(site, run.record.started_at, str(failure) if failure else None, renewed=renewed is not None)
        if warn:
            refused = run.refused or isinstance(failure, UsageError)
            for warning in send_alerts(site, failure, run.stale, renewed, refused=refused):
                warn(f"Warning: {warning}")
        if failure:
            raise failure


def run_directly(site: Site, day: date | None = None, *, make_current: bool = False) -> Run:
    """The whole run without Prefect, and so without retries."""
    with open_run(site, day, make_current=make_current) as run:
        run.do_all()
    return run
