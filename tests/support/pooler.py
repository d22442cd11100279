"""PgBouncer in transaction mode, in front of a test's PostgreSQL."""

import contextlib
import os
import shutil
import socket
import subprocess
import tempfile
from pathlib import Path
from urllib.parse import urlsplit

import pytest

from tests.support.servers import free_port, wait_for


@contextlib.contextmanager
def pgbouncer(url):
    """Yields the URL of a pool of one session. It refuses to run as root, so then it runs as nobody."""
    program = shutil.which("pgbouncer") or shutil.which("pgbouncer", path="/usr/sbin")
    if program is None and not os.environ.get("CI"):
        pytest.skip("PgBouncer is not installed")
    server, port = urlsplit(url), free_port()
    user = "nobody" if hasattr(os, "geteuid") and os.geteuid() == 0 else None

    def listens():
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", port)) == 0

    with tempfile.TemporaryDirectory() as folder:
        Path(folder).chmod(0o755)
        Path(folder, "users").write_text(f'"{server.username}" "{server.password}"\n')
        Path(folder, "pool.ini").write_text(
            f"[databases]\npostgres = host=127.0.0.1 port={server.port}\n[pgbouncer]\nlisten_addr = 127.0.0.1\n"
            f"listen_port = {port}\nunix_socket_dir =\nauth_type = scram-sha-256\nauth_file = users\n"
            "pool_mode = transaction\ndefault_pool_size = 1\n"
        )
        with subprocess.Popen([program, "-q", "pool.ini"], cwd=folder, user=user) as process:
            try:
                wait_for(listens, 30)
                yield url.replace(f":{server.port}/", f":{port}/")
            finally:
                process.kill()
