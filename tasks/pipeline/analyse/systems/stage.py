"""Assessing every sound system and storing the results."""

from collections import defaultdict

import pyarrow as pa

from reliability_core.systems.assessment import assess_batch
from reliability_core.systems.simulation import Precision
from wearout.tasks.foundations.tables import Table
from wearout.tasks.foundations.tables import systems as tables
from wearout.tasks.pipeline.analyse.systems.assembly import Model
from wearout.tasks.pipeline.analyse.systems.clocks import models_today, read_stops
from wearout.tasks.pipeline.analyse.systems.parts import read_parts, why_unusable
from wearout.tasks.pipeline.analyse.systems.redundancy import repair_rows
from wearout.tasks.pipeline.analyse.systems.results import described, system_rows
from wearout.tasks.pipeline.analyse.systems.spares import spare_test_rows
from wearout.tasks.pipeline.analyse.systems.structure import Definition, Row, distinct_problems
from wearout.tasks.pipeline.analyse.workspace import Workspace

SYSTEMS_PER_BATCH = 20

_ARROW_TYPES = {
    "VARCHAR": pa.string(),
    "DOUBLE": pa.float64(),
    "BIGINT": pa.int64(),
    "BOOLEAN": pa.bool_(),
    "TIMESTAMP": pa.timestamp("us"),
}


def assess_and_store(work: Workspace, definitions: dict[str, Definition]) -> None:
    site = work.settings.site
    parts, stops = read_parts(work), read_stops(work)
    # Whether a partner can take over needs no life model, so the faults are judged before those are checked.
    retired = {asset for asset, rows in parts.items() if rows[0]["retired_at"] is not None}
    sound = {name: each for name, each in definitions.items() if not each.problem and not each.assets & retired}
    models = models_today(sound, parts, stops)
    _store_repairs(work, repair_rows(models, definitions, work.as_of, 24 * site.horizon_days))
    _store(work, tables.SPARE_TESTS, spare_test_rows(models))

    _rule_out_unusable_members(definitions, parts)
    for problem in distinct_problems(definitions):
        work.notice("warning", "systems", problem)
    rows = _assess(work, definitions, [model for model in models if not definitions[model.system.name].problem])
    for definition in definitions.values():
        if definition.problem:
            rows[tables.SYSTEM_AVAILABILITY].append(described(definition, site.mission_hours))
    for table, table_rows in rows.items():
        _store(work, table, table_rows)


def _rule_out_unusable_members(definitions: dict[str, Definition], parts: dict[str, list[Row]]) -> None:
    for system in definitions.values():
        for member in system.members:
            if system.problem is None and member in definitions:
                system.problem = definitions[member].problem
            elif system.problem is None and (cause := why_unusable(parts[member])):
                system.problem = f"{system.place(member)}: member {member} of system {system.name} {cause}."


def _assess(work: Workspace, definitions: dict[str, Definition], models: list[Model]) -> dict[Table, list[Row]]:
    site = work.settings.site
    precision = Precision(
        site.probability_tolerance, site.downtime_tolerance, site.availability_tolerance, site.max_simulated_events
    )
    batches = [
        ([model.system for model in models[first : first + SYSTEMS_PER_BATCH]], site.mission_hours, precision)
        for first in range(0, len(models), SYSTEMS_PER_BATCH)
    ]
    results = [result for batch in work.map_batches(assess_batch, batches) for result in batch]
    rows: dict[Table, list[Row]] = defaultdict(list)
    for model, result in zip(models, results, strict=True):
        for table, new in system_rows(definitions[model.system.name], model, result, site.mission_hours).items():
            rows[table] += new
    return rows


def _store_repairs(work: Workspace, rows: list[Row]) -> None:
    _store(work, tables.SYSTEM_REPAIRS, rows, system_downtime_cost_per_hour=pa.float64())
    work.db.execute(
        """insert into fault_redundancy
        select asset_id, component, uncovered_share, system_downtime_cost_per_hour, best_repair_at, reason
        from system_repairs"""
    )


def _store(work: Workspace, table: Table, rows: list[Row], **unpublished: pa.DataType) -> None:
    """A key that a row lacks is NULL, and one that the table lacks is dropped."""
    types = {column.name: _ARROW_TYPES[column.type] for column in table.columns} | unpublished
    work.store(table.name, pa.Table.from_pylist(rows, pa.schema(types.items())))
