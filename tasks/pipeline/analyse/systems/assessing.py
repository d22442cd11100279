"""Assessing every sound system and storing the results."""

from collections import defaultdict

from reliability_core.systems.assessment import assess_batch
from reliability_core.systems.simulation import Precision
from wearout.tasks.foundations.tables import TABLES
from wearout.tasks.pipeline.analyse.systems.assembly import read_models
from wearout.tasks.pipeline.analyse.systems.recorded import recorded_availability
from wearout.tasks.pipeline.analyse.systems.redundancy import repair_rows
from wearout.tasks.pipeline.analyse.systems.results import described, system_rows
from wearout.tasks.pipeline.analyse.systems.rows import Block, Cells, PartFacts, read_rows
from wearout.tasks.pipeline.analyse.systems.spares import spare_test_rows
from wearout.tasks.pipeline.analyse.workspace import Workspace

SYSTEMS_PER_BATCH = 20
"""Enough work to outweigh sending it to a worker, and little enough to share a large site out evenly."""


def assess_and_store(work: Workspace) -> None:
    """Fill the published tables of systems."""
    site = work.settings.site
    blocks = read_rows(work.db, Block, "from system_blocks order by name")
    models = read_models(work.db, blocks, "system_parts", PartFacts) if work.has_rows("system_parts") else []
    rows: dict[str, list[Cells]] = defaultdict(list)
    # Whether a partner can take over needs no life model, so faults and spares are judged in systems that lack one too.
    rows["system_repairs"] = repair_rows(models, work.as_of, 24 * site.horizon_days)
    rows["spare_tests"] = spare_test_rows(models)
    rows["system_availability"] = [described(block, site.mission_hours) for block in blocks if block.problem]

    sound = [model for model in models if not model.block.problem]
    precision = Precision(
        site.probability_tolerance, site.downtime_tolerance, site.availability_tolerance, site.max_simulated_events
    )
    batches = [
        ([model.system for model in sound[first : first + SYSTEMS_PER_BATCH]], site.mission_hours, precision)
        for first in range(0, len(sound), SYSTEMS_PER_BATCH)
    ]
    results = [result for batch in work.map_batches(assess_batch, batches) for result in batch]
    for model, result in zip(sound, results, strict=True):
        for table, new in system_rows(model, result, site.mission_hours).items():
            rows[table] += [row | {"system_id": model.block.name} for row in new]
    recorded = recorded_availability(work, blocks)
    for row in rows["system_availability"]:
        row |= recorded.get(str(row["system_id"]), {})
    for table, cells in rows.items():
        work.store(table, {column.name: [row.get(column.name) for row in cells] for column in TABLES[table].columns})
