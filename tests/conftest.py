"""What tests in several folders share."""

import gc
import os
import shutil

import pytest

# Whoever runs the tests may have a Prefect server, a database or alerts of their own. No test is to reach them.
for name in [name for name in os.environ if name.startswith(("PREFECT_", "WEAROUT_", "PG"))]:
    del os.environ[name]
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
gc.set_threshold(200_000)  # As the command does.


@pytest.fixture(scope="session")
def published_plant(tmp_path_factory):
    """The small plant after its first run. Only to be read: `plant` is a copy to change."""
    from tests.support.publishing import publish_site
    from tests.support.small_plant import AS_OF, small_plant

    site = small_plant(tmp_path_factory.mktemp("published") / "plant")
    publish_site(site, AS_OF)
    return site


@pytest.fixture
def plant(published_plant, tmp_path):
    """A site that is already loaded, so a command run on it need not start Great Expectations."""
    from wearout.tasks.foundations.site import Site

    return Site.open(shutil.copytree(published_plant.root, tmp_path / "plant", symlinks=True))
