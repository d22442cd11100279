"""The site's private store of every file and record loaded so far."""

from wearout.tasks.pipeline.warehouse.accounts import LoadSummary, row_counts
from wearout.tasks.pipeline.warehouse.inbox import list_inbox
from wearout.tasks.pipeline.warehouse.load import load_inbox
from wearout.tasks.pipeline.warehouse.records import open_records

__all__ = ["LoadSummary", "list_inbox", "load_inbox", "open_records", "row_counts"]
