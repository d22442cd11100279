"""Small sites for tests, and the installed command."""

import os
import subprocess
import sys
import textwrap
import time
from pathlib import Path

from wearout.tasks.foundations.site import Site

COMMAND = Path(sys.executable).parent / "wearout"


def write_site(root, settings="", **files):
    """A site whose inbox holds `<keyword>.csv` for each keyword, given as indented text."""
    (root / "inbox").mkdir(parents=True, exist_ok=True)
    (root / "wearout.toml").write_text(textwrap.dedent(settings), encoding="utf-8")
    for name, text in files.items():
        put_file(root / "inbox" / f"{name}.csv", textwrap.dedent(text).lstrip("\n").encode())
    return Site.open(root)


def put_file(path, content):
    """Write a file dated a minute ago, so that a run does not wait to see whether it is still being copied."""
    path.write_bytes(content)
    os.utime(path, (time.time() - 60,) * 2)


def wearout(*arguments, cwd=None, env=None):
    """Run the installed command."""
    return subprocess.run(
        [COMMAND, *map(str, arguments)],
        capture_output=True,
        text=True,
        cwd=cwd,
        env={**os.environ, **(env or {})},
        timeout=600,
    )
