"""Lives rearranged for the baseline's likelihood, so that a large group costs no more than a small one."""

from dataclasses import fields

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray, quiet
from reliability_core.lives import Lives
from reliability_core.sample import condense

# A group with no more rows than this is never binned.
FEW_ROWS = 300
# The widths of the bins, in ln(age) and in ln(entry age / (age - entry age)). They move a scale by about 0.1%.
AGE_BIN, ENTRY_BIN = 0.1, 0.4


@quiet
def bin_lives(lives: Lives, multiple: FloatArray, suspensions: FloatArray) -> Lives:
    """Lives with the same likelihood as these, each of which fails at its own `multiple` of the baseline's hazard.

    A life adds ln h(age) if it failed, and -multiple x (H(age) - H(entry age)). The first term becomes a failure that
    was watched for no time, and the second a suspension that counts `multiple` times. Like rows are then merged.
    The prior leans on each group's number of `suspensions`, which one more row of no length keeps as it was.
    """
    many = (lives.segments.sizes > FEW_ROWS)[lives.group]
    split = np.isnan(lives.age_lower) & ((multiple != 1) | (many & (lives.entry_age > 0)))
    if not split.any():
        return condense(lives)
    some, many = lives.where(split), many[split]
    exposed = _merged(some, some.count * multiple[split], many)
    failures = _merged(some, some.count * some.failed, many, failures=True)
    kept = condense(lives.where(~split))
    changed = np.flatnonzero(some.segments.sizes)
    age = some.segments.min(some.age)[changed]
    balance = (suspensions - exposed.suspensions - kept.suspensions)[changed]
    counted = Lives(age, np.zeros(age.size, bool), age, age * np.nan, balance, changed, lives.groups)
    return joined(kept, exposed, failures, counted)


def joined(*parts: Lives) -> Lives:
    """Several sets of lives of the same groups, as one."""
    columns = {each.name: np.concatenate([getattr(part, each.name) for part in parts]) for each in fields(Lives)[:-1]}
    return Lives(**columns, groups=parts[0].groups).where(np.argsort(columns["group"], kind="stable"))


def _merged(lives: Lives, weight: FloatArray, many: BoolArray, *, failures: bool = False) -> Lives:
    kept = weight > 0
    lives, weight, many = lives.where(kept), weight[kept], many[kept]
    log_age = np.log(lives.age)
    by_age = np.clip(np.floor(log_age / AGE_BIN), -2000, 2000).astype(np.int64) + 2000
    odds = np.nan_to_num(np.log(lives.entry_age / (lives.age - lives.entry_age)))
    by_entry = 0 if failures else np.clip(np.floor(odds / ENTRY_BIN), -30, 30).astype(np.int64) + 30
    key = (lives.group << 32) + np.where(many, by_age * 64 + by_entry, lives.segments.position)
    keys, cell = np.unique(key, return_inverse=True)
    count = np.bincount(cell, weight).astype(np.float64)

    def mean(values: FloatArray) -> FloatArray:
        return np.bincount(cell, weight * values) / count

    age = np.exp(mean(log_age)) if failures else mean(lives.age)
    entry_age = age if failures else mean(lives.entry_age)
    return Lives(age, np.full(age.size, failures), entry_age, age * np.nan, count, keys >> 32, lives.groups)
