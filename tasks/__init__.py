"""Wearout's stages as plain functions, and all its input and output."""

import sys

from reliability_core.released_paths import ReleasedPaths
from wearout.tasks.released_paths import MOVED

sys.meta_path.insert(0, ReleasedPaths("wearout", MOVED))
