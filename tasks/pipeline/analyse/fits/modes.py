"""A fit for each failure mode that the records name."""

import numpy as np
import pyarrow as pa

from reliability_core.arrays import IntArray, TextArray
from reliability_core.fitting.modes import MOST_MODES, fit_modes
from reliability_core.lives import Lives
from reliability_core.thresholds import MODERATE_EVIDENCE
from wearout.tasks.foundations.names import name_key
from wearout.tasks.foundations.tables.fits import MODE_FITS
from wearout.tasks.pipeline.analyse.fits.groups import BATCH_ROWS, end_to_end, store_by_group
from wearout.tasks.pipeline.analyse.fits.wording import NO_MAXIMUM, shape_meaning
from wearout.tasks.pipeline.analyse.workspace import Workspace


def fit_failure_modes(work: Workspace, lives: Lives, failure_mode: pa.ChunkedArray) -> None:
    """Fill `mode_fits`. `failure_mode` is of each life."""
    if failure_mode.null_count == len(failure_mode):
        return
    names, mode = _number_modes(failure_mode)
    batches = lives.batches(BATCH_ROWS)
    results = work.map_batches(fit_modes, ((lives.take(b), mode[lives.segments.rows(b)]) for b in batches))
    columns = end_to_end(results, batches)
    unnamed = lives.where(mode < 0).failures[columns["group"]]
    figures = (columns[name] for name in ("weibull_shape", "weibull_shape_lower", "weibull_shape_upper"))
    reasons = list(map(_explain, columns["place"], columns["failures"], unnamed, *figures))
    store_by_group(work, MODE_FITS, columns | {"failure_mode": names[columns["mode"]], "reason": reasons})


def _number_modes(failure_mode: pa.ChunkedArray) -> tuple[TextArray, IntArray]:
    """Each mode under its commonest spelling, and each life's number among them, or -1."""
    encoded = failure_mode.combine_chunks().dictionary_encode()
    spellings, spelling = encoded.dictionary.to_pylist(), encoded.indices.fill_null(-1).to_numpy()
    uses = np.bincount(spelling + 1)[1:]
    names: dict[str, str] = {}
    for _, text in sorted(zip(-uses, spellings, strict=True)):
        names.setdefault(name_key(text), text)
    numbers = {key: number for number, key in enumerate(names)}
    mode = np.array([*(numbers[name_key(text)] for text in spellings), -1])[spelling]
    return np.array(list(names.values()), dtype=object), mode


def _explain(place: int, failures: float, unnamed: float, shape: float, lower: float, upper: float) -> str:
    if place >= MOST_MODES:
        return f"Only the {MOST_MODES} commonest modes of a component are fitted."
    if np.isnan(shape):
        return f"{NO_MAXIMUM}."
    reason = shape_meaning(shape, lower, upper)
    if failures < MODERATE_EVIDENCE:
        reason += " So few failures are weak evidence."
    if unnamed:
        reason += f" Failures that name no mode ({unnamed:,.0f}) count as suspensions, so this may overstate life."
    return reason
