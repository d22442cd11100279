"""`wearout status`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from wearout.tasks.pipeline.service.status import Status


def status(
    site: Annotated[Path, typer.Argument(help="The site's folder.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object, for monitoring.")] = False,
) -> None:
    """Show the last run and the newest record. Exits 1 if that run failed or is overdue."""
    import json
    from dataclasses import asdict

    from wearout.flows.console import say
    from wearout.tasks.pipeline.publish.manifest import utc_now
    from wearout.tasks.pipeline.service.recovery import open_or_recall
    from wearout.tasks.pipeline.service.status import site_status

    plant, problem = open_or_recall(site)
    found = site_status(plant, utc_now(), problem)
    say(json.dumps(asdict(found), indent=2) if as_json else "\n".join(_lines(found)))
    raise typer.Exit(problem.exit_code if problem else 0 if found.state == "ok" else 1)


def _lines(found: "Status") -> list[str]:
    lines = [f"{found.site}: {found.state.replace('_', ' ')}" + (" (a run is under way)" if found.running else "")]
    if found.message:
        lines.append(found.message)
    if found.last_run_at:
        lines.append(f"Last run:       {_minute(found.last_run_at)}, {found.last_run_age_hours:.1f} hours ago")
    if found.run_id and found.as_of:
        lines.append(f"Current run:    {found.run_id}, as of {_minute(found.as_of)}")
    if found.newest_record_at:
        age = f"{found.newest_record_age_days:,.1f} days ago" + (": the exports are stale" * found.exports_stale)
        lines.append(f"Newest record:  {_minute(found.newest_record_at)}, {age}")
    if found.next_run_at:
        lines.append(f"Next scheduled: {_minute(found.next_run_at)}")
    return lines


def _minute(moment: str) -> str:
    return moment[:16].replace("T", " ")
