"""Apache Superset on loopback, from the environment that `make test-dashboard` installs."""

import contextlib
import os
import secrets
import shutil
import socket
import subprocess
from pathlib import Path

from tests.support.servers import free_port, wait_for

SOURCES = Path(__file__).resolve().parents[2] / "deployments" / "superset"
EXAMPLE_URL = "postgresql+psycopg2://dashboards:XXXXXXXXXX@localhost:5432/plant"


def bundle(folder, postgres_url):
    """The dashboard as a ZIP file, made as the manual says."""
    database = shutil.copytree(SOURCES / "wearout", folder / "wearout") / "databases" / "wearout.yaml"
    text = database.read_text(encoding="utf-8")
    assert EXAMPLE_URL in text
    database.write_text(text.replace(EXAMPLE_URL, postgres_url), encoding="utf-8")
    return shutil.make_archive(folder / "wearout", "zip", folder, "wearout")


@contextlib.contextmanager
def superset_server(folder, postgres_url, password):
    """Yields the address of a new Superset, with the user `admin` and the dashboard imported."""
    programs = Path(os.environ["SUPERSET_ENV"], "bin")
    environment = os.environ | {
        "SUPERSET_HOME": str(folder),
        "SUPERSET_CONFIG_PATH": str(SOURCES / "superset_config.py"),
        "SUPERSET_SECRET_KEY": secrets.token_hex(32),
    }

    def superset(*arguments):
        command = [programs / "superset", *arguments]
        done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr

    superset("db", "upgrade")
    names = ("--username", "admin", "--firstname", "Test", "--lastname", "Admin", "--email", "admin@example.com")
    superset("fab", "create-admin", *names, "--password", password)
    superset("init")
    superset("import-dashboards", "--path", bundle(folder, postgres_url), "--username", "admin")

    port = free_port()
    command = [programs / "gunicorn", f"--bind=127.0.0.1:{port}", "--threads=8", "--timeout=300"]
    with (folder / "server.log").open("w") as log:
        server = subprocess.Popen(
            [*command, "superset.app:create_app()"], cwd=folder, env=environment, stdout=log, stderr=log
        )
    try:
        wait_for(lambda: _listens(port) or server.poll() is not None)
        assert server.poll() is None, (folder / "server.log").read_text()
        yield f"http://127.0.0.1:{port}"
    finally:
        server.terminate()
        server.wait()


def _listens(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0
