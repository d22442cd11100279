import httpx
import pytest

from tests.support.processes import PREFECT, started
from tests.support.servers import free_port, wait_for
from wearout.flows.orchestration.environment import NO_TELEMETRY


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """The environment of a user who has a Prefect server of their own."""
    home, port = tmp_path_factory.mktemp("prefect"), str(free_port())
    env = NO_TELEMETRY | {"PREFECT_HOME": str(home), "PREFECT_API_URL": f"http://127.0.0.1:{port}/api"}

    def answers():
        try:
            return httpx.get(f"{env['PREFECT_API_URL']}/health", trust_env=False).is_success
        except httpx.TransportError:
            return False

    with started(PREFECT, "server", "start", "--no-ui", "--port", port, log=home / "log", env=env, cwd=home):
        wait_for(answers)
        yield env
