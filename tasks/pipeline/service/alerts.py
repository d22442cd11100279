"""Telling people, through Apprise, of a failed or held run, stale exports or a new top risk."""

import contextlib
import logging
import os
from dataclasses import dataclass
from pathlib import Path

from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.foundations.figures import probability
from wearout.tasks.foundations.settings.service import AlertTopic
from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.publish.durable import read_json, write_json
from wearout.tasks.pipeline.publish.manifest import utc_now
from wearout.tasks.pipeline.service.failures import RunHeldError

SENT_FILE = "alerts.json"


@dataclass(frozen=True)
class Alert:
    """One thing to tell. While its `key` stays the same from run to run, it is told once."""

    key: str
    text: str


TITLES: dict[AlertTopic, str] = {
    "failed_run": "the run failed",
    "stale_exports": "the exports are stale",
    "new_top_risk": "new top risk",
}


def send_alerts(
    site: Site, failure: WearoutError | str | None, stale: str | None, run: Path | None, *, refused: bool = False
) -> list[str]:
    """Send what is new, and return a warning for each alert that did not go out. The next run tries those again.

    `run` is the folder of a run that has just become current. The caller holds the site.
    A run that was `refused` before it began may be tried every few seconds, so the same refusal is told once a day.
    """
    settings = site.settings.alerts
    if not os.environ.get(settings.urls_env, "").strip():
        unset = f"No alerts are sent, because the environment variable {settings.urls_env} is not set."
        return [unset] if settings.model_fields_set and settings.on else []
    today = str(site.local(utc_now()).date())
    occasion = f"{today} {failure}" if refused else str(utc_now())
    standing: dict[AlertTopic, list[Alert]] = {"failed_run": [Alert(occasion, str(failure))] if failure else []}
    if run is not None:
        standing["stale_exports"] = [Alert(today, stale)] if stale else []
        standing["new_top_risk"] = _top_risks(run, settings.top_risks)

    titles = TITLES | {"failed_run": "the run was held"} if isinstance(failure, RunHeldError) else TITLES
    sent, warnings = read_json(site.state / SENT_FILE), []
    for topic in filter(standing.__contains__, settings.on):
        new = [alert.text for alert in standing[topic] if alert.key not in sent.get(topic, [])]
        if new and (problem := _notify(site, topic, titles[topic], "\n".join(new))):
            warnings.append(f"The alert `{topic}` was not delivered: {problem}. Check {settings.urls_env}.")
        else:
            sent[topic] = [alert.key for alert in standing[topic]]
    with contextlib.suppress(OSError):
        write_json(site.state / SENT_FILE, sent)
    return warnings


def _top_risks(run: Path, places: int) -> list[Alert]:
    import pyarrow.parquet as pq

    with (run / "risk_ranking.parquet").open("rb") as file:
        ranking = pq.ParquetFile(file).read()
    alerts: dict[str, Alert] = {}
    for row in ranking.to_pylist():
        if row["risk_rank"] is None or row["risk_rank"] > places:
            break
        job = f"{row['asset_id']} {row['component']}"
        text = f"{job} is number {row['risk_rank']} to repair: {row['parameter']} since {row['detected_at']:%Y-%m-%d}."
        if row["failure_probability"] is not None:
            text += f" Chance of failing within the horizon: {probability(row['failure_probability'])}."
        if row["repair_by"] is not None:
            text += f" Repair by {row['repair_by']:%Y-%m-%d}."
        alerts.setdefault(job, Alert(job, text))
    return list(alerts.values())


def _notify(site: Site, topic: AlertTopic, title: str, body: str) -> str | None:
    """Returns what went wrong, in words that quote no URL."""
    import apprise

    # Its log lines quote the URLs, which hold tokens.
    logging.getLogger("apprise").setLevel(logging.CRITICAL + 1)
    receivers = apprise.Apprise()
    understood = [receivers.add(url) for url in os.environ[site.settings.alerts.urls_env].split()]
    delivered = receivers.notify(
        title=f"Wearout, {site.name}: {title}",
        body=body,
        body_format=apprise.NotifyFormat.TEXT,
        notify_type=apprise.NotifyType.FAILURE if topic == "failed_run" else apprise.NotifyType.WARNING,
    )
    if not all(understood):
        return f"URL number {understood.index(False) + 1} is not one that Apprise knows"
    return None if delivered else "a receiver refused it or could not be reached"
