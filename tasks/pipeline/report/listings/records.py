"""What was read, what was set aside, and what moved since the last run."""

from wearout.sql import query
from wearout.tasks.pipeline.report.listings.declaration import (
    WHY,
    Field,
    Listing,
)

CHANGES = Listing(
    "Changes",
    "changes",
    query("report/changes"),
    (
        Field("subject", "Subject"),
        Field("field", "What moved", "word"),
        Field("previous", "Last run"),
        Field("current", "Now"),
        WHY,
    ),
    500,
    "No decision moved.",
)

SET_ASIDE = Listing(
    "Rows set aside",
    "quarantine",
    # Every rule gets its turn, so that a cap hides none of them.
    "select * replace (left(record, 500) as record) from quarantine "
    "order by row_number() over (partition by rule order by source_file, source_row, message), rule",
    (
        Field("source_file", "File"),
        Field("source_row", "Row", "row"),
        Field("message", "Cause and fix", "reason"),
        Field("record", "As written", "reason"),
    ),
    500,
    "No row was set aside.",
)

FILES = Listing(
    "Files",
    "source_files",
    "from source_files order by newest_record_at desc nulls last, source_file, version",
    (
        Field("source_file", "File"),
        Field("kind", "Kind", "word"),
        Field("rows_read", "Rows read", "count"),
        Field("rows_loaded", "Loaded", "count"),
        Field("rows_duplicate", "Duplicates", "count"),
        Field("rows_set_aside", "Set aside", "count"),
        Field("newest_record_at", "Newest record", "date"),
        Field("notes", "How it was read", "reason"),
    ),
    500,
)
