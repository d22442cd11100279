"""Writing a run's results, and making them current in one step. `results.Draft` does the writing."""

from wearout.tasks.pipeline.publish.manifest import read_manifest
from wearout.tasks.pipeline.publish.runs import current_run

__all__ = ["current_run", "read_manifest"]
