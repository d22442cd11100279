"""Prefect's settings. It reads them from the environment when it is imported, so these come first."""

import os
from pathlib import Path
from urllib.parse import urlsplit

from wearout.tasks.foundations.errors import WearoutError

LOOPBACK = "127.0.0.1"
CONNECT_SECONDS = 10

NO_TELEMETRY = {
    "DO_NOT_TRACK": "1",
    "PREFECT_SERVER_ANALYTICS_ENABLED": "false",
    "PREFECT_SERVER_UI_SHOW_PROMOTIONAL_CONTENT": "false",
    "PREFECT_CLOUD_ENABLE_ORCHESTRATION_TELEMETRY": "false",
    "PREFECT_TELEMETRY_ENABLE_RESOURCE_METRICS": "false",
}
# Wearout prints each failure once, in its own words. The server still gets the log of each run.
QUIET = {"PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL": "CRITICAL", "PREFECT_INTERNAL_LOGGING_LEVEL": "CRITICAL"}


def users_server() -> str | None:
    return os.environ.get("PREFECT_API_URL") or None


def configure(home: Path) -> None:
    """Keep Prefect quiet, off the internet and out of the home folder."""
    os.environ.update(NO_TELEMETRY)
    for name, value in (QUIET | {"PREFECT_HOME": str(home)}).items():
        os.environ.setdefault(name, value)


def own_server_settings(home: Path, port: int, database: str) -> dict[str, str]:
    """For a server of Wearout's own on this machine, whatever a proxy or the user's Prefect profile says."""
    unproxied = ",".join(filter(None, [os.environ.get("no_proxy") or os.environ.get("NO_PROXY"), LOOPBACK]))
    return {
        "PREFECT_HOME": str(home),
        "PREFECT_API_URL": f"http://{LOOPBACK}:{port}/api",
        "PREFECT_SERVER_DATABASE_CONNECTION_URL": f"sqlite+aiosqlite:///{database}",
        "PREFECT_SERVER_REGISTER_BLOCKS_ON_START": "false",
        "PREFECT_SERVER_MEMOIZE_BLOCK_AUTO_REGISTRATION": "false",
        "NO_PROXY": unproxied,
        "no_proxy": unproxied,
    }


def check_users_server() -> None:
    """Say within seconds if the server in PREFECT_API_URL does not answer. Prefect itself would try for a minute."""
    import httpx
    from prefect.client.orchestration import get_client

    from wearout.tasks.pipeline.service.failures import first_line

    try:
        with get_client(sync_client=True, httpx_settings={"timeout": CONNECT_SECONDS}) as client:
            client.hello()
    except (httpx.HTTPError, httpx.InvalidURL, RuntimeError, ValueError) as error:
        refusal = getattr(error, "response", None)
        cause = f"HTTP {refusal.status_code}" if refusal is not None else first_line(error.__cause__ or error)
        host = urlsplit(users_server() or "").netloc.rpartition("@")[2]
        raise WearoutError(
            f"The Prefect server in PREFECT_API_URL ({host}) cannot be used ({cause}). "
            "Check that it is up, or unset that variable to run without it."
        ) from None
