"""Random numbers, and the repair times and lives that are drawn with them."""

import math

import numpy as np

from reliability_core.arrays import FloatArray
from reliability_core.systems import tabulation
from reliability_core.systems.kernel.compiling import inlined
from reliability_core.systems.layout import NEVER, Record

_WITHIN_BITS = np.uint64(52 - tabulation.CELL_BITS)
_WITHIN_MASK, _PER_WITHIN = np.uint64(2 ** int(_WITHIN_BITS) - 1), 0.5 ** int(_WITHIN_BITS)
_FIRST_CELL = np.float64(tabulation.LEAST).view(np.uint64) >> _WITHIN_BITS


@inlined
def mixed(bits: np.uint64) -> np.uint64:
    """The output function of the SplitMix64 generator."""
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return bits ^ (bits >> np.uint64(31))


@inlined
def uniform(run: Record) -> float:
    """A draw strictly between 0 and 1."""
    run.random += np.uint64(0x9E3779B97F4A7C15)
    return (float(np.int64(mixed(run.random) >> np.uint64(12))) + 0.5) * 2.0**-52


@inlined
def look_up(tables: FloatArray, table: int, value: float) -> float:
    """A tabulated function's cubic at a value. The value's leading bits number its cell, and the rest lie within it."""
    bits = np.float64(value).view(np.uint64)
    cell = (bits >> _WITHIN_BITS) - _FIRST_CELL
    within = float(np.int64(bits & _WITHIN_MASK)) * _PER_WITHIN
    low = tables[table, cell, 0] + within * tables[table, cell, 1]
    return low + within * within * (tables[table, cell, 2] + within * tables[table, cell, 3])


@inlined
def exponential(run: Record, tables: FloatArray) -> float:
    """A draw with a mean of 1."""
    return look_up(tables, tabulation.MINUS_LOG, uniform(run))


@inlined
def waiting_time(run: Record, tables: FloatArray, rate: float) -> float:
    return exponential(run, tables) / rate if rate > 0 else NEVER


@inlined
def repair_time(run: Record, part: Record, tables: FloatArray) -> float:
    sigma = part.repair_sigma
    if sigma < 0:
        return exponential(run, tables) * part.repair_hours
    normal = math.sqrt(2 * exponential(run, tables)) * math.cos(2 * math.pi * uniform(run))
    return part.repair_hours * math.exp(sigma * (normal - sigma / 2))


@inlined
def life_at(part: Record, tables: FloatArray, hazard: float) -> float:
    """The inverse transform: the age past the threshold at which the cumulative hazard reaches a value."""
    if not part.wears:
        return NEVER
    if tabulation.LEAST <= hazard < tabulation.MOST:
        return part.scale * look_up(tables, part.table, hazard)
    # Beyond its table a life goes on as a power of the hazard, which for a Weibull is exact.
    edge = tabulation.LEAST if hazard < 1 else tabulation.MOST / 2
    at_edge, inside = (
        look_up(tables, part.table, edge),
        look_up(tables, part.table, edge / 2 if edge > 1 else 2 * edge),
    )
    return part.scale * at_edge * abs(hazard / edge) ** abs(math.log2(at_edge / inside))


@inlined
def wear_on(part: Record, tables: FloatArray, more_hazard: float) -> None:
    """Find the part's next failure, from the age of the last one drawn."""
    part.hazard += more_hazard
    life = life_at(part, tables, part.hazard)
    part.fails_at += life - part.life
    part.life = life
