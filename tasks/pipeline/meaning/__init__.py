"""What a work order's type code, status and short text mean."""

from wearout.tasks.pipeline.meaning.corrections import unused_corrections
from wearout.tasks.pipeline.meaning.orders import interpret

__all__ = ["interpret", "unused_corrections"]
