"""The year ahead: its budget, spares and plan."""

from wearout.tasks.pipeline.report.listings.declaration import Listing

LISTINGS: dict[str, Listing] = {}
