"""Life left on turbofans and fatigue cracks that are kept back, through real sites, beside scikit-learn."""

import tempfile
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd

from reliability_core.arrays import FloatArray
from tests.support.analysis import analyse
from tests.support.shared_data import DATA
from tests.support.sites import put_file, write_site

AS_OF = np.datetime64("2025-01-01T00:00:00")


@dataclass(frozen=True)
class Life:
    """Readings by day, a column for each parameter, and the day on which it fails, or else is replaced."""

    days: FloatArray
    values: FloatArray
    end: float
    failed: bool = True

    def until(self, day: float) -> "Life":
        return replace(self, days=self.days[self.days <= day], values=self.values[self.days <= day])


@dataclass(frozen=True)
class Case:
    """Lives to learn from, and lives in service. Errors are of life left up to `cap` days."""

    past: list[Life]
    kept_back: list[Life]
    cap: float
    alarm: str = ""


def turbofans() -> dict[str, Case]:
    """NASA's C-MAPSS FD001, a cycle to a day. Each of 30 engines kept back is stopped at four random cycles."""
    table, random = np.loadtxt(DATA / "turbofan" / "train_FD001.txt"), np.random.default_rng(7)
    engines = [table[table[:, 0] == unit] for unit in range(1, 101)]
    lives = [Life(rows[:, 1], rows[:, 5:], len(rows) + 1) for rows in engines]
    kept_back = [life.until(day) for life in lives[:30] for day in random.integers(30, life.end - 5, 4)]
    plain, regimes = Case(lives[30:], kept_back, 125), random.normal(size=(6, 21)) * 40 * table[:, 5:].std(0)

    def roughened(life: Life) -> Life:
        values = life.values + regimes[random.integers(6, size=len(life.days))]
        return replace(life, values=np.where(random.random(values.shape) < 0.2, np.nan, values))

    def replaced(life: Life) -> Life:
        day = life.end * random.uniform(0.6, 0.97)
        return replace(life.until(day), end=day, failed=False) if random.random() < 0.7 else life

    return {
        "turbofans, no alarm": plain,
        "turbofans, one alarm": replace(plain, alarm='p10]\ndirection = "rising"\nalarm = 47.8'),
        "turbofans, alarm always on": replace(plain, alarm='p10]\ndirection = "rising"\nalarm = 40'),
        "turbofans, 8 past lives": replace(plain, past=plain.past[:8]),
        "turbofans, 70% replaced early": replace(plain, past=[replaced(life) for life in plain.past]),
        "turbofans, 6 regimes, 20% unread": Case([*map(roughened, plain.past)], [*map(roughened, kept_back)], 125),
    }


def cracks() -> dict[str, Case]:
    """Virkler's specimens, a thousand cycles to a day, failing at 25 mm. Half are kept back, from 14 mm on."""
    table, lives = np.loadtxt(DATA / "virkler" / "VirklerData.csv", delimiter=",", skiprows=1), []
    for specimen in np.unique(table[:, 0]):
        days, length = table[table[:, 0] == specimen, 1:].T
        if length.max() >= 25:
            lives.append(Life(days[length < 25], length[length < 25, None], float(np.interp(25, length, days))))
    kept_back = [life.until(day) for life in lives[::2] for day in life.days[life.values[:, 0] >= 14]]
    return {"cracks": Case(lives[1::2], kept_back, np.inf, "p0]\nalarm = 14\nfailure = 25")}


def forecast(case: Case) -> FloatArray:
    """The 10%, 50% and 90% points of days left for each life kept back, from a site's `monitored_parts`."""
    readings, orders, names = [], [], []
    for number, life in enumerate(case.past + case.kept_back):
        name, ended = f"E{number:03}", number < len(case.past)
        start = -life.end - 1 - number if ended else -life.days[-1]
        visit, parameter = np.nonzero(np.isfinite(life.values))
        columns = {"inspected_at": _dates(start + life.days[visit]), "parameter": [f"p{n}" for n in parameter]}
        readings.append(pd.DataFrame({"asset_id": name, **columns, "value": life.values[visit, parameter]}))
        if ended:
            orders.append(
                (name, "failure" if life.failed else "replacement", _dates(np.array(start + life.end)), "core")
            )
        else:
            names.append(name)
    with tempfile.TemporaryDirectory() as folder:
        site = write_site(Path(folder), case.alarm and f"[parameters.{case.alarm}")
        work_orders = pd.DataFrame(orders, columns=["asset_id", "work_type", "reported_at", "component"])
        for file, table in {"readings": pd.concat(readings).assign(component="core"), "orders": work_orders}.items():
            put_file(site.inbox / f"{file}.csv", table.to_csv(index=False).encode())
        analysis = analyse(site, "2025-01-01", "monitored_parts")
        found = analysis.db.sql("from monitored_parts").df().set_index("asset_id").reindex(names)
        analysis.db.close()
    return found[["remaining_life_lower_days", "remaining_life_days", "remaining_life_upper_days"]].to_numpy().T


def rival(case: Case) -> FloatArray:
    """Days left by gradient boosting on age and each sensor's recent mean and rise, from the lives that failed."""
    from sklearn.ensemble import HistGradientBoostingRegressor

    def features(life: Life) -> FloatArray:
        window = max(1, round(10 / (life.days[1] - life.days[0])))
        mean = pd.DataFrame(life.values).rolling(window, min_periods=1).mean()
        return np.column_stack([life.days, mean, mean.diff(2 * window)])

    failed = [life for life in case.past if life.failed]
    left = np.concatenate([np.minimum(life.end - life.days, case.cap) for life in failed])
    model = HistGradientBoostingRegressor(min_samples_leaf=5, random_state=0)
    model.fit(np.vstack([features(life) for life in failed]), left)
    return np.asarray(model.predict(np.array([features(life)[-1] for life in case.kept_back])))


def days_left(case: Case) -> FloatArray:
    return np.array([life.end - life.days[-1] for life in case.kept_back])


def rmse(case: Case, median: FloatArray) -> float:
    return float(np.sqrt(np.mean((np.minimum(median, case.cap) - np.minimum(days_left(case), case.cap)) ** 2)))


def inside(case: Case, lower: FloatArray, upper: FloatArray) -> float:
    return float(np.mean((lower <= days_left(case)) & (days_left(case) <= upper)))


def _dates(days: FloatArray) -> np.ndarray:
    return (AS_OF + (days * 86400).astype("timedelta64[s]")).astype(str)


def main() -> None:
    print(f"{'':<34}  RMSE  boosting  inside the 80% range")
    for name, case in (cracks() | turbofans()).items():
        lower, median, upper = forecast(case)
        errors = f"{rmse(case, median):6.1f}{rmse(case, rival(case)):10.1f}"
        print(f"{name:<34}{errors}{inside(case, lower, upper):8.0%}", flush=True)


if __name__ == "__main__":
    main()
