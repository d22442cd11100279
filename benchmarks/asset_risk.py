"""Which asset fails next: Wearout, through a real site, against scikit-learn's boosting on the same records."""

import tempfile
from collections import Counter
from contextlib import closing
from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path

import numpy as np
from sklearn.ensemble import HistGradientBoostingRegressor
from sklearn.preprocessing import OrdinalEncoder

from benchmarks.risk_fleets import Fleet, ageing_fleet, clean_fleet, pipe_network, titan
from reliability_core.arrays import FloatArray
from reliability_core.scoring import area_under_curve
from tests.support.analysis import analyse, rows
from tests.support.shared_data import DATA
from tests.support.sites import write_site


def predict(fleet: Fleet, folder: Path) -> tuple[dict[str, float], str]:
    """Each asset's expected failures in the horizon, and the chosen model."""
    analysis = analyse(write_site(folder, fleet.settings(), **fleet.files()), str(fleet.cutoff), "pm_schedule")
    with closing(analysis.db):
        expected = {row["asset_id"]: row["expected_failures"] or 0.0 for row in rows(analysis, "from pm_schedule")}
        return expected, rows(analysis, "select max(model) as model from model_scores where chosen")[0]["model"]


def rival(fleet: Fleet, asset_ids: list[str]) -> FloatArray:
    """Poisson boosting of the last horizon's failures, on the attributes, the class and the record before it."""
    texts = [[asset[name] for name in ("asset_class", *fleet.attributes)] for asset in fleet.assets]
    codes = OrdinalEncoder().fit_transform(texts)
    for column, values in enumerate(zip(*texts, strict=True)):
        if all(value.replace(".", "").isdigit() for value in values if value):
            codes[:, column] = [float(value or "nan") for value in values]
    place = {asset["asset_id"]: number for number, asset in enumerate(fleet.assets)}

    def known_at(day: date) -> FloatArray:
        count, last = np.zeros(len(place)), np.full(len(place), 1e4)
        for asset, failed in fleet.failures:
            if failed < day:
                count[place[asset]] += 365 / (day - fleet.start).days
                last[place[asset]] = min(last[place[asset]], (day - failed).days)
        return np.column_stack([codes, count, last])

    earlier = fleet.cutoff - timedelta(days=fleet.horizon_days)
    counts = Counter(asset for asset, day in fleet.failures if earlier <= day < fleet.cutoff)
    served = [
        each["installed_at"] < str(fleet.cutoff) and (each.get("retired_at") or "9") >= str(earlier)
        for each in fleet.assets
    ]
    model = HistGradientBoostingRegressor(loss="poisson", max_depth=4, learning_rate=0.05, random_state=0)
    model.fit(known_at(earlier)[served], np.array([counts[asset] for asset in place])[served])
    return np.asarray(model.predict(known_at(fleet.cutoff)[[place[asset] for asset in asset_ids]]))


def auc(fleet: Fleet, expected: dict[str, float]) -> float:
    """Among the assets that failed within the horizon or lasted it."""
    known, failed = [asset for asset in expected if asset not in fleet.withdrawn], set(fleet.later_failures())
    return area_under_curve(
        np.array([expected[asset] for asset in known]), np.array([each in failed for each in known])
    )


def main() -> None:
    fleets = {"pipes": pipe_network(0), "ageing": ageing_fleet(0), "clean": clean_fleet(0)}
    if (DATA / "titan").is_dir():
        fleets |= {f"Titan {day}": titan(DATA / "titan", day) for day in (date(2016, 7, 1), date(2018, 1, 1))}
    for name, fleet in fleets.items():
        with tempfile.TemporaryDirectory() as folder:
            expected, model = predict(fleet, Path(folder))
        later = Counter(fleet.later_failures())
        print(f"{name}: {sum(later[asset] for asset in expected)} failures; chosen: {model}")
        boosted = dict(zip(expected, rival(fleet, [*expected]), strict=True))
        for who, values in ("Wearout", expected), ("boosting", boosted):
            of_all = auc(replace(fleet, withdrawn=frozenset()), values)
            areas = f"AUC {auc(fleet, values):.3f}, or {of_all:.3f} with the withdrawn as sound"
            print(f"  {who:9} expected {sum(values.values()):7.0f}  {areas}", flush=True)


if __name__ == "__main__":
    main()
