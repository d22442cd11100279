"""Watching the processes that a command starts."""

import contextlib
import os
import secrets
import subprocess

import psutil

from tests.support.sites import COMMAND

PREFECT = COMMAND.with_name("prefect")


@contextlib.contextmanager
def started(*command, log, cwd=None, env=None):
    """A process with `survivors()`, which lists all that it has started, even once they are orphans."""
    mark = secrets.token_hex(8)

    def survivors():
        found = psutil.process_iter(["environ", "status"])
        return [
            process
            for process in found
            if (process.info["environ"] or {}).get("TEST_MARK") == mark and process.info["status"] != "zombie"
        ]

    with log.open("w") as output:
        environment = os.environ | (env or {}) | {"TEST_MARK": mark}
        process = subprocess.Popen(command, stdout=output, stderr=subprocess.STDOUT, cwd=cwd, env=environment)
    process.survivors = survivors
    try:
        yield process
    finally:
        for survivor in survivors():
            with contextlib.suppress(psutil.Error):
                survivor.kill()
        process.wait()
