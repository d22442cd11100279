"""`life_posteriors`: each baseline's posterior, on its way from the model to the decisions."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa

from reliability_core.arrays import IntArray
from reliability_core.distributions import DISTRIBUTIONS, Lifetime
from reliability_core.life_model.baseline.averaging import WeibullOrLognormal
from reliability_core.life_model.baseline.fit import Baseline
from reliability_core.life_model.baseline.posterior import Posterior
from wearout.tasks.pipeline.analyse.workspace import Workspace

_NAMES = {entry.life: name for name, entry in DISTRIBUTIONS.items()}
_PARTS = "typical", "nodes", "draws"


def store_posteriors(work: Workspace, baseline: Baseline) -> None:
    """One row for each group that has one. Those of a `batch` have lists of the same lengths."""
    tables = []
    for batch, (rows, posterior) in enumerate(baseline.posteriors):
        arrays = {"weights": posterior.weights}
        for part in _PARTS:
            life = getattr(posterior, part)
            arrays |= {f"{part}_{name}": getattr(life, name) for name in ("shape", "scale", "threshold")}
            arrays[f"{part}_lognormal"] = getattr(life, "lognormal", np.empty((rows.size, 0)))
        columns = {"batch": np.full(rows.size, batch), "group_id": rows}
        columns["distribution"] = np.full(rows.size, _NAMES[type(posterior.typical)])
        tables.append(pa.table(columns | {name: _lists(values, rows.size) for name, values in arrays.items()}))
    work.store(
        "life_posteriors", pa.concat_tables(tables) if tables else {"batch": np.arange(0), "group_id": np.arange(0)}
    )


def read_posteriors(work: Workspace) -> Iterator[tuple[IntArray, Posterior]]:
    """Group numbers and their posterior, batch by batch."""
    table = work.db.sql("from life_posteriors order by batch, group_id").to_arrow_table()
    for start, size in zip(
        *np.unique(table["batch"].to_numpy(), return_index=True, return_counts=True)[1:], strict=True
    ):
        batch = table.slice(start, size)
        typical, nodes, draws = (_life(batch, part) for part in _PARTS)
        yield batch["group_id"].to_numpy(), Posterior(typical[:, 0], nodes, _rows(batch, "weights"), draws)


def _lists(values: np.ndarray, rows: int) -> pa.Array:
    offsets = np.arange(rows + 1, dtype=np.int32) * (values.size // rows)
    return pa.ListArray.from_arrays(offsets, values.astype(np.float64).ravel())


def _rows(batch: pa.Table, column: str) -> np.ndarray:
    values = batch[column].combine_chunks().flatten().to_numpy(zero_copy_only=False)
    return values.reshape(batch.num_rows, values.size // batch.num_rows)


def _life(batch: pa.Table, part: str) -> Lifetime:
    shape, scale, threshold, lognormal = (
        _rows(batch, f"{part}_{name}") for name in ("shape", "scale", "threshold", "lognormal")
    )
    if lognormal.size:
        return WeibullOrLognormal(shape, scale, lognormal > 0)
    return DISTRIBUTIONS[batch["distribution"][0].as_py()].life(shape=shape, scale=scale, threshold=threshold)
