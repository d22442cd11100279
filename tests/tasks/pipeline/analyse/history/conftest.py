import pytest

from tests.tasks.pipeline.analyse.history.given import Nights


@pytest.fixture
def night(tmp_path):
    return Nights(tmp_path / "plant")
