"""Public data sets, which stay outside the repository."""

import os
from pathlib import Path

import pytest

DATA = Path(__file__).resolve().parents[3] / "shared" / "data"


def shared(name):
    """The path of a public data file. Skips the test where it is missing, except in CI."""
    if not (DATA / name).exists() and not os.environ.get("CI"):
        pytest.skip(f"{DATA / name} is missing; see docs/public-data.md")
    return DATA / name
