"""Moving columns between numpy and the stage's own, unpublished tables."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pyarrow as pa

from reliability_core.arrays import IntArray
from wearout.tasks.foundations.database import Connection


def put(db: Connection, table: str, columns: Mapping[str, Any], types: Mapping[str, Any] | None = None) -> None:
    """Make a table, with NULL for NaN. `types` gives Arrow types where the values cannot show them."""
    known = types or {}
    rows = pa.table({name: pa.array(values, known.get(name), from_pandas=True) for name, values in columns.items()})
    db.register("working_rows", rows)
    db.execute(f"create or replace table {table} as from working_rows")
    db.unregister("working_rows")


def runs_of(keys: IntArray) -> list[IntArray]:
    """The rows of each run of equal keys."""
    return np.split(np.arange(len(keys)), np.flatnonzero(np.diff(keys)) + 1) if len(keys) else []
