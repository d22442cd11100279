"""A real MinIO server on loopback."""

import contextlib
import shutil

import httpx
import pytest

from tests.support.processes import started
from tests.support.servers import free_port, wait_for


@contextlib.contextmanager
def minio(folder, user, password):
    """Yields the server's URL."""
    if (program := shutil.which("minio")) is None:
        pytest.skip("MinIO is not installed")
    address = f"127.0.0.1:{free_port()}"
    env = {"MINIO_ROOT_USER": user, "MINIO_ROOT_PASSWORD": password, "MINIO_UPDATE": "off", "MINIO_BROWSER": "off"}

    def is_ready():
        with contextlib.suppress(httpx.TransportError):
            return httpx.get(f"http://{address}/minio/health/cluster", trust_env=False).is_success

    folder.mkdir()
    command = program, "server", "--address", address, "--certs-dir", folder / "certs", folder / "data"
    with started(*command, log=folder / "log", env=env):
        wait_for(is_ready, 120)
        yield f"http://{address}"
