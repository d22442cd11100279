"""From a file as people save it to typed rows in DuckDB.

`formats` finds the grids of text cells in a file. `grid` finds a grid's headings, `matching` looks them up,
`recognise` and `scorer` say what the table is, `cells` loads the records as text, and `rows` gives them types.
"""

from wearout.tasks.pipeline.ingest.describe import Description, describe_file
from wearout.tasks.pipeline.ingest.read import FileContents, drop_sheet, read_file
from wearout.tasks.pipeline.ingest.refusals import Undecided
from wearout.tasks.pipeline.ingest.sheet import Sheet

__all__ = ["Description", "FileContents", "Sheet", "Undecided", "describe_file", "drop_sheet", "read_file"]
