"""The data that the report's tables and charts are drawn from, as JSON. DuckDB writes it, so no row passes through
Python, and every data set has a cap, so the file's size has one too."""

import json
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from reliability_core.distributions import by_distribution
from wearout.tasks.foundations.database import identifier
from wearout.tasks.foundations.tables import TABLES
from wearout.tasks.pipeline.report.listings import (
    accounts,
    intervals,
    machines,
    planning,
    records,
    risks,
    spend,
    systems,
    year,
)
from wearout.tasks.pipeline.report.listings.declaration import Listing
from wearout.tasks.pipeline.report.results import Results

GROUP = ("asset_class", "component")
FAULT = ("asset_id", "component", "position", "parameter")
ASSET = ("asset_id",)
SYSTEM = ("system_id",)

_LONGEST_TEXT = {"description": 200, "merged_orders": 300, "location": 200, "record": 500, "message": 1000, "note": 300}
_FIELD_TYPES = {
    **dict.fromkeys(("text", "word", "reason"), "VARCHAR"),
    **dict.fromkeys(("date", "month"), "TIMESTAMP"),
    **dict.fromkeys(("count", "row"), "BIGINT"),
    "flag": "BOOLEAN",
}
_LIVES_OF_ONE_GROUP = 2000
_POINTS_OF_ONE_SERIES = 60_000
_SURVIVAL_POINTS = 30

# The rows of these have details, which draw on all their columns.
_SUBJECTS = {
    "faults": risks.FAULTS,
    "groups": intervals.GROUPS,
    "systems": systems.SYSTEMS,
    "assets": machines.MACHINES,
}

# Each of these, with the columns that tie its rows to a subject.
_LISTINGS: dict[str, tuple[Listing, tuple[str, ...]]] = {
    "site_groups": (machines.GROUPS, ()),
    "asset_periods": (machines.PERIODS, ASSET),
    "breakdowns": (machines.BREAKDOWNS, ASSET),
    "asset_parts": (machines.OWN_PARTS, (*ASSET, "asset_class")),
    "asset_jobs": (machines.JOBS, ASSET),
    "parts": (risks.PARTS, ()),
    "scores": (risks.SCORES, ()),
    "effects": (risks.EFFECTS, ()),
    "approved": (planning.APPROVED, GROUP),
    "proposed": (planning.PROPOSED, GROUP),
    "inspections": (planning.INSPECTIONS, ()),
    "months": (planning.MONTHS, ()),
    "spares": (planning.SPARES, ()),
    "work": (planning.WORK, ()),
    "causes_of_cost": (spend.CAUSES_OF_COST, ()),
    "improvements": (spend.IMPROVEMENTS, ()),
    "checks": (intervals.CHECKS, GROUP),
    "safeguards": (intervals.SAFEGUARDS, ()),
    "pareto": (spend.PARETO, ()),
    "downtime_pareto": (spend.DOWNTIME_PARETO, ()),
    "asset_pareto": (spend.ASSET_PARETO, ()),
    "years": (spend.YEARS, ()),
    "before_after": (spend.BEFORE_AFTER, ()),
    "alarms": (risks.ALARMS, ()),
    "bad_actors": (spend.BAD_ACTORS, ()),
    "changes": (records.CHANGES, ()),
    "set_aside": (records.SET_ASIDE, ()),
    "files": (records.FILES, ()),
    "policies": (intervals.POLICIES, GROUP),
    "decisions": (intervals.DECISIONS, GROUP),
    "modes": (intervals.MODES, GROUP),
    "system_components": (systems.CAUSES, SYSTEM),
    "duty_options": (systems.DUTY_OPTIONS, SYSTEM),
    "spare_tests": (systems.SPARE_TESTS, SYSTEM),
    **{name: (listing, ()) for name, listing in (accounts.LISTINGS | year.LISTINGS).items()},
}


@dataclass(frozen=True)
class _Series:
    """Columns of a published table as points for each subject shown, in the order of the first column."""

    subjects: str
    key: tuple[str, ...]
    columns: str
    thinning: Literal["evenly", "latest"] | None = None
    """Which points to keep where there are too many."""
    digits: int = 4


_SERIES = {
    "asset_months": _Series("assets", ASSET, "month breakdowns downtime_hours cost", "latest"),
    "fit_points": _Series("groups", GROUP, "age plotting_position survival survival_lower survival_upper", "evenly"),
    "fit_bands": _Series("groups", GROUP, "probability age age_lower age_upper"),
    "trend_points": _Series("groups", GROUP, "age mean_cumulative_failures fitted_cumulative_failures", "evenly"),
    "pm_cost_curves": _Series("groups", GROUP, "trial_interval expected_cost_rate"),
    "fault_readings": _Series("faults", FAULT, "inspected_at value in_alarm", "latest", digits=6),
    "fault_curves": _Series(
        "faults",
        FAULT,
        "point_at ttfe_probability failure_probability projected_value projected_lower projected_upper",
        digits=5,
    ),
    "system_curves": _Series(
        "systems",
        SYSTEM,
        "hours reliability simulated_reliability simulated_reliability_lower simulated_reliability_upper "
        "reliability_with_repair",
    ),
    "system_members": _Series("systems", SYSTEM, "member_order member member_kind role member_reliability"),
}


def embedded_data(results: Results) -> str:
    """One JSON object with a data set under each name."""
    sets = {name: _subjects(results, name, listing) for name, listing in _SUBJECTS.items()}
    sets |= {name: _listing(results, listing, key) for name, (listing, key) in _LISTINGS.items()}
    sets |= {name: _series(results, name, series) for name, series in _SERIES.items()}
    sets |= {"survival": _survival_curves(results), "lives": _lives(results), "life_counts": _life_counts(results)}
    return "{" + ",".join(f'"{name}":{text}' for name, text in sets.items()) + "}"


def _subjects(results: Results, name: str, listing: Listing) -> str:
    """Also keeps the rows as the table `shown_<name>`."""
    results.db.execute(
        f"create temp table shown_{name} as select * exclude (site, run_id, as_of) "
        f"from ({listing.sql} limit {listing.max_rows})"
    )
    shown = results.db.table(f"shown_{name}")
    types = dict(zip(shown.columns, map(str, shown.types), strict=True))
    rows = _json_rows(results, types, f"shown_{name}") if results.has(listing.source) else []
    return _data_set(rows, columns=list(types), **_about(results, listing, rows))


def _listing(results: Results, listing: Listing, key: tuple[str, ...]) -> str:
    types = _types(listing, key)
    rows = (
        _json_rows(results, types, f"({listing.sql} limit {listing.max_rows})") if results.has(listing.source) else []
    )
    return _data_set(rows, columns=list(types), **_about(results, listing, rows))


def _lives(results: Results) -> str:
    listing, groups = intervals.LIVES, results.manifest["row_counts"]["components"]
    each = _LIVES_OF_ONE_GROUP
    if results.manifest["row_counts"]["lives"] > listing.max_rows:
        each = max(1, min(each, listing.max_rows // groups))
    types = _types(listing, GROUP)
    rows = _json_rows(results, types, f"({listing.sql.replace('$each', str(each))} limit {listing.max_rows})")
    return _data_set(rows, columns=list(types), **_about(results, listing, []))


def _life_counts(results: Results) -> str:
    types = {"asset_class": "VARCHAR", "component": "VARCHAR", "lives": "BIGINT"}
    counts = "select asset_class, component, count(*) as lives from lives group by all"
    shown = f"(from ({counts}) semi join shown_groups using (asset_class, component) order by all)"
    return _data_set(_json_rows(results, types, shown), columns=list(types))


def _series(results: Results, table: str, series: _Series) -> str:
    """Each row is a subject's key, followed by its points."""
    types = {column.name: column.type for column in TABLES[table].columns}
    key, columns = ", ".join(series.key), series.columns.split()
    point = ", ".join(_compact(column, types[column], series.digits) for column in columns)
    points = f"string_agg(json_array({point})::VARCHAR, ',' order by {columns[0]})"
    same = " and ".join(f"{table}.{column} is not distinct from subject.{column}" for column in series.key)
    shown = f"from {table} semi join shown_{series.subjects} as subject on {same}"
    if series.thinning and results.manifest["row_counts"].get(table, 0) > _POINTS_OF_ONE_SERIES:
        each = _POINTS_OF_ONE_SERIES // results.value(f"select count(*) from shown_{series.subjects}")
        place = f"row_number() over (partition by {key} order by {columns[0]} desc)"
        step = f"ceil(count(*) over (partition by {key}) / {each})::BIGINT"
        kept = f"{place} <= {each}" if series.thinning == "latest" else f"({place} - 1) % {step} = 0"
        shown = f"from ({shown} qualify {kept})"
    sql = f"select '[' || json_array({key})::VARCHAR || ',[' || {points} || ']]' {shown} group by {key} order by {key}"
    rows = [row for (row,) in results.db.execute(sql).fetchall()] if results.has(table) else []
    return _data_set(rows, key=series.key, columns=columns)


def _types(listing: Listing, key: tuple[str, ...]) -> dict[str, str]:
    unit = ("age_unit",) if any(field.kind == "age" for field in listing.fields) else ()
    types = {field.name: _FIELD_TYPES.get(field.kind, "DOUBLE") for field in listing.fields}
    return dict.fromkeys(key + unit, "VARCHAR") | types


def _about(results: Results, listing: Listing, rows: list[str]) -> dict[str, Any]:
    return {
        "title": listing.title,
        "total": results.count(listing.unsorted_sql) if len(rows) == listing.max_rows else len(rows),
        "empty": listing.empty,
        "rest": f"All are in {results.home_of(listing.source)}, published beside this report.",
        "fields": [
            {
                **vars(field),
                "label": field.heading(results.currency, results.horizon),
                "meaning": listing.meaning_of(field),
            }
            for field in listing.fields
        ],
    }


def _json_rows(results: Results, types: dict[str, str], source: str) -> list[str]:
    values = ", ".join(_compact(name, sql_type) for name, sql_type in types.items())
    return [row for (row,) in results.db.execute(f"select json_array({values})::VARCHAR from {source}").fetchall()]


def _data_set(rows: list[str], **about: Any) -> str:
    return f'{json.dumps(about)[:-1]},"rows":[{",".join(rows)}]}}'


def _compact(column: str, sql_type: str, digits: int = 6) -> str:
    """SQL for a column with no more digits or text than a reader can use."""
    value = identifier(column)
    if sql_type == "DOUBLE":
        decimals = f"{digits - 1} - floor(log10(greatest(abs({value}), 1e-300)))::INTEGER"
        return f"round({value}, greatest({decimals}, 2))"
    if sql_type == "TIMESTAMP":
        return f"strftime({value}, '%Y-%m-%d %H:%M')"
    if sql_type == "VARCHAR" and column in _LONGEST_TEXT:
        return f"left({value}, {_LONGEST_TEXT[column]})"
    return value


def _survival_curves(results: Results) -> str:
    """The survival of each group's chosen distribution, at even steps to a little beyond its oldest failure."""
    groups = results.db.execute(
        "select asset_class, component, coalesce(1.15 * oldest, 2 * mean_life, 2 * scale) as last_age, "
        "distribution, shape, scale, threshold from shown_groups "
        "left join (select asset_class, component, max(age) as oldest from fit_points group by all) "
        "using (asset_class, component) where scale is not null order by all"
    ).fetchall()
    rows = []
    if groups:
        _, _, last_ages, names, *parameters = zip(*groups, strict=True)
        ages = np.outer(last_ages, np.linspace(0, 1, _SURVIVAL_POINTS))
        survival = np.full_like(ages, np.nan)
        for chosen, life in by_distribution(np.array(names, dtype=object), *np.array(parameters, dtype=float)):
            survival[chosen] = life[:, None].survival(ages[chosen])
        curves = survival.round(4).tolist()
        known = np.flatnonzero(np.isfinite(survival).all(axis=1))
        rows = [json.dumps([*groups[row][:3], curves[row]], separators=(",", ":")) for row in known]
    return _data_set(rows, columns=[*GROUP, "last_age", "survival"])
