"""The analysis stages, in the order that they run."""

from collections.abc import Callable
from datetime import datetime
from pathlib import Path

from wearout.tasks.foundations.database import limit_memory
from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.analyse.context import Analysis, BatchMap, map_locally
from wearout.tasks.pipeline.analyse.decisions import decide_replacements
from wearout.tasks.pipeline.analyse.faults import find_faults, rank_faults
from wearout.tasks.pipeline.analyse.fits import fit_lives
from wearout.tasks.pipeline.analyse.lives import rebuild_lives, settle_accounts
from wearout.tasks.pipeline.analyse.systems import assess_systems
from wearout.tasks.pipeline.warehouse import open_records

Stage = Callable[[Analysis], None]

ARRAY_BYTES_PER_LIFE = 100
LEAST_SHARE_FOR_DUCKDB = 0.45


def _with_room_for_arrays(stage: Stage) -> Stage:
    """The lives of a very large site fill much memory as arrays, so DuckDB spills its idle tables meanwhile."""

    def run(analysis: Analysis) -> None:
        ((lives,),) = analysis.db.execute("select count(*) from lives").fetchall()
        usual = analysis.settings.loading.memory_mb
        limit_memory(analysis.db, max(usual - lives * ARRAY_BYTES_PER_LIFE / 1e6, usual * LEAST_SHARE_FOR_DUCKDB))
        stage(analysis)
        limit_memory(analysis.db, usual)

    return run


STAGES: dict[str, Stage] = {
    "lives": rebuild_lives,
    "fits": _with_room_for_arrays(fit_lives),
    "decisions": _with_room_for_arrays(decide_replacements),
    "faults": find_faults,
    "systems": assess_systems,
    "ranking": rank_faults,
    "accounts": settle_accounts,
}


def open_analysis(
    site: Site, as_of: datetime, previous: Path | None = None, map_batches: BatchMap = map_locally
) -> Analysis:
    """A working database over the records that the warehouse holds at `as_of` (UTC). The caller closes its `db`."""
    return Analysis(open_records(site, as_of), site, as_of, previous, map_batches)
