"""Deciding which rows and files are sound. `suites` does it with Great Expectations, and `gates` stops the run."""

from wearout.tasks.pipeline.validate.marking import apply_rules

__all__ = ["apply_rules"]
