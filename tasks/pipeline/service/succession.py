"""Which run a new one follows, and whether it takes that one's place as the current run."""

from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.publish import current_run, read_manifest
from wearout.tasks.pipeline.publish.manifest import is_ahead, run_date, utc_moment
from wearout.tasks.pipeline.publish.runs import before_wrong_clock


class Succession(NamedTuple):
    follows: Path | None
    misdated: Path | None
    """The current run, where a wrong clock dated it in the future and the new run replaces it."""
    becomes_current: bool


def succession(site: Site, now: datetime, moment: datetime, *, forced: bool, is_for_now: bool) -> Succession:
    """For a run that starts `now` and is dated `moment`. Unless `forced`, it replaces no run that is dated later."""
    current = current_run(site)
    if current is None:
        return Succession(None, None, becomes_current=True)
    if _is_misdated(current, now) and not is_ahead(moment, now):
        sound = before_wrong_clock(current, now)
        last = run_date(sound) if sound else None
        if forced or (moment >= last if last else is_for_now):
            # As after a rollback: its jobs are answered for, and nothing else of it is kept.
            return Succession(sound or current, current, becomes_current=True)
    last = run_date(current)
    return Succession(current, None, becomes_current=forced or last is None or moment >= last)


def _is_misdated(run: Path, now: datetime) -> bool:
    """Where its records are in the future too, it is tonight's clock that is wrong."""
    newest_record = utc_moment(read_manifest(run).get("newest_record_at"))
    return is_ahead(run_date(run), now) and not is_ahead(newest_record, now)
