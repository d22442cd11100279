"""Wearout's stages as plain functions, and all its input and output."""

import sys

from wearout.tasks.released_paths import ReleasedPaths

sys.meta_path.insert(0, ReleasedPaths())
