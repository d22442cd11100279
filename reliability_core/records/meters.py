"""From meter readings as they were typed to usage that only grows."""

import math
from dataclasses import dataclass

import numpy as np

from reliability_core.arrays import BoolArray, FloatArray, IntArray

# A reading dated with no time may be from any hour of that day.
DATE_SLACK_HOURS = 24.0
# A meter with no physical limit may run this many times faster than it does in its busier weeks.
BURST_FACTOR = 30.0
# Nor does a vehicle that is usually slow keep up more than this share of the limit, day and night.
SUSTAINED_SHARE = 0.2
# A gain is wild beyond this many times the pace of the meter's busier weeks, if it is also a month's usual use.
WILD_FACTOR = 5.0
MONTH_HOURS = 730.0
LEAST_STEPS = 3
LOOK_AHEAD = 3


@dataclass(frozen=True)
class MeterUsage:
    """For each reading, the total usage so far (NaN where it is impossible), and whether the meter began anew."""

    usage: FloatArray
    restarted: BoolArray


def cumulative_usage(meter: IntArray, hours: FloatArray, reading: FloatArray, max_rate: FloatArray) -> MeterUsage:
    """Mend rollovers, swapped meters and mistyped readings.

    Rows are sorted by meter, then time in hours. `max_rate` is the most that the row's meter can gain in an hour, or
    NaN to judge that from its own readings. Across a swap the asset is assumed to have worked at its usual rate.
    A last reading that is wildly off the meter's pace is left out until another confirms it.
    """
    usage, restarted = reading.astype(float), np.zeros(len(reading), dtype=bool)
    same = meter[1:] == meter[:-1]
    gain, elapsed = np.diff(reading), np.diff(hours)
    doubtful = same & ~((gain >= 0) & (gain <= _sustained(max_rate[1:]) * (elapsed + DATE_SLACK_HOURS)))
    for number in np.union1d(meter[1:][doubtful], _ending_in_a_spurt(meter, hours, reading)):
        rows = slice(*np.searchsorted(meter, [number, number + 1]))
        pace = _pace(hours[rows], reading[rows], float(max_rate[rows.start]))
        usage[rows], restarted[rows] = _walk(hours[rows].tolist(), reading[rows].tolist(), pace)
    return MeterUsage(usage, restarted)


def _sustained(max_rate: FloatArray) -> FloatArray:
    """An hour meter, whose limit is 1, may well stay at it: a standby pump does when it takes over."""
    return np.where(max_rate > 1, SUSTAINED_SHARE * max_rate, max_rate)


def _ending_in_a_spurt(meter: IntArray, hours: FloatArray, reading: FloatArray) -> IntArray:
    """The meters whose last step is at over twice their mean pace before it. No other's can be wild."""
    numbers, first, count = np.unique(meter, return_index=True, return_counts=True)
    enough = count > LEAST_STEPS + 1
    first, last = first[enough], (first + count - 1)[enough]
    gain, earlier_gain = reading[last] - reading[last - 1], reading[last - 1] - reading[first]
    return numbers[enough][gain * (hours[last - 1] - hours[first]) > 2 * earlier_gain * (hours[last] - hours[last - 1])]


@dataclass(frozen=True)
class _Pace:
    """Gains an hour: the median, the most that is possible, and that of the busiest tenth of steps before the last."""

    usual: float
    most: float
    busy: float

    def is_wild(self, gain: float, elapsed: float) -> bool:
        return gain > max(WILD_FACTOR * self.busy * (elapsed + DATE_SLACK_HOURS), self.usual * MONTH_HOURS)

    def believes(self, gain: float, elapsed: float) -> bool:
        """Whether a gain needs no later reading to confirm it."""
        return self.allows(gain, elapsed) and not self.is_wild(gain, elapsed)

    def allows(self, gain: float, elapsed: float) -> bool:
        return 0 <= gain <= self.most * (elapsed + DATE_SLACK_HOURS)

    def surprise(self, gain: float, elapsed: float) -> float:
        return abs(gain - self.usual * elapsed)


def _pace(hours: FloatArray, reading: FloatArray, max_rate: float) -> _Pace:
    gain, elapsed = np.diff(reading), np.diff(hours)
    sound = (elapsed > 0) & (gain >= 0) & ~(gain > max_rate * (elapsed + DATE_SLACK_HOURS))
    rates = gain[sound] / elapsed[sound]
    moving = np.sort(rates[rates > 0])
    burst = BURST_FACTOR * moving[(len(moving) - 1) * 3 // 4] if len(moving) else math.inf
    most = burst if math.isnan(max_rate) else float(np.clip(burst, _sustained(np.array(max_rate)), max_rate))
    earlier = rates[:-1] if sound[-1] else rates
    earlier = earlier[earlier > 0]
    busy = float(np.quantile(earlier, 0.9)) if len(earlier) >= LEAST_STEPS else math.inf
    return _Pace(float(np.median(rates)) if len(rates) else 0.0, most, busy)


def _walk(hours: list[float], reading: list[float], pace: _Pace) -> tuple[list[float], list[bool]]:
    def step(earlier: int, later: int) -> tuple[float, float]:
        return reading[later] - reading[earlier], hours[later] - hours[earlier]

    def is_slip(last: int, row: int) -> bool:
        """Whether the readings that follow carry on from the last good one rather than from this one."""
        for ahead in range(row + 1, min(row + 1 + LOOK_AHEAD, len(reading))):
            if pace.allows(*step(last, ahead)) and not (
                pace.allows(*step(row, ahead)) and pace.surprise(*step(row, ahead)) < pace.surprise(*step(last, ahead))
            ):
                return True
        # Nothing confirms a final reading, unless it could be a new meter's.
        return row == len(reading) - 1 and not pace.believes(reading[row], hours[row] - hours[last])

    usage, restarted = [math.nan] * len(reading), [False] * len(reading)
    usage[0], kept = reading[0], [0]
    for row in range(1, len(reading)):
        last = kept[-1]
        gain, elapsed = step(last, row)
        if not pace.allows(gain, elapsed):
            before = kept[-2] if len(kept) > 1 and not restarted[last] else None
            if (
                before is not None
                and pace.allows(*step(before, row))
                and pace.surprise(*step(before, row)) < pace.surprise(*step(before, last))
            ):
                # The last reading was the slip: too high, though not impossibly so.
                usage[kept.pop()] = math.nan
                last, gain = before, reading[row] - reading[before]
            elif is_slip(last, row):
                continue
            else:
                gain, restarted[row] = _gain_across_restart(reading[last], reading[row], elapsed, pace), True
        elif row == len(reading) - 1 and pace.is_wild(gain, elapsed):
            continue
        usage[row] = usage[last] + gain
        kept.append(row)
    return usage, restarted


def _gain_across_restart(before: float, after: float, elapsed: float, pace: _Pace) -> float:
    """A rollover if the dial was nearly full and the sum is believable; otherwise a swap."""
    usual = pace.usual * elapsed
    for dial in sorted((10 ** math.ceil(math.log10(before + 1)), 2**16, 2**32)):
        rolled = dial - before + after
        believable = pace.allows(rolled, elapsed) and (pace.usual == 0 or rolled <= 2 * usual)
        if dial / 2 <= before < dial and after < before and believable:
            return rolled
    return max(usual, after) if pace.believes(after, elapsed) else usual
