"""The Prefect flows and the command line."""

import wearout.tasks  # noqa: F401  It keeps the released paths of modules working, these among them.
