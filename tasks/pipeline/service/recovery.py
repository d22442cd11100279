"""Noticing what a mishap has taken from a site, before a run goes on without it."""

import contextlib
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from wearout.tasks.foundations.errors import UsageError
from wearout.tasks.foundations.settings import Settings
from wearout.tasks.foundations.settings.service import ServiceSite
from wearout.tasks.foundations.site import SETTINGS_FILE, Site
from wearout.tasks.pipeline.publish.manifest import read_manifest
from wearout.tasks.pipeline.publish.runs import current_run, latest_run


def open_or_recall(root: Path) -> tuple[Site, UsageError | None]:
    """The site, and what is wrong with its settings if anything is.

    Such a site cannot be run. It has the name, schedule, alerts and PostgreSQL of its last run, so that it can still
    report on itself and be rolled back.
    """
    try:
        site = Site.open(root)
        check_settings_present(site)
    except UsageError as error:
        if not root.is_dir():
            raise
        site = Site(root.resolve(), Settings())
        last = _last_settings(site)
        kept: dict[str, Any] = {table: last[table] for table in ("alerts", "postgres") if table in last}
        keys = {"timezone", "records_end", *ServiceSite.model_fields}
        kept["site"] = {key: value for key, value in last.get("site", {}).items() if key in keys}
        with contextlib.suppress(ValidationError):
            site = Site(site.root, Settings.model_validate(_changed(kept, _defaults())))
        return site, error
    return site, None


def check_settings_present(site: Site) -> None:
    """On the defaults, a site that had settings would lose its alarms and costs, and withdraw its open repairs."""
    path = site.root / SETTINGS_FILE
    if not path.exists() and site.settings == Settings() and _changed(_last_settings(site), _defaults()):
        raise UsageError(
            f"{path} is missing, but the last run had settings. Restore it; that run's manifest.json lists them. "
            "To run on the defaults, create an empty file of that name."
        )


def _last_settings(site: Site) -> dict[str, Any]:
    run = current_run(site) or latest_run(site)
    return read_manifest(run).get("settings", {}) if run else {}


def _defaults() -> dict[str, Any]:
    return Settings().model_dump(mode="json")


def _changed(settings: dict[str, Any], defaults: dict[str, Any]) -> dict[str, Any]:
    """The keys that are not at their defaults."""
    changed = {}
    for key, value in settings.items():
        default = defaults.get(key)
        if isinstance(value, dict) and isinstance(default, dict):
            value, default = _changed(value, default), {}
        if value != default:
            changed[key] = value
    return changed
