"""Every stage of the analysis. Their order follows from what each reads and writes, not from this list."""

from wearout.tasks.pipeline.analyse.decisions import decide_replacements
from wearout.tasks.pipeline.analyse.faults import find_faults, rank_faults
from wearout.tasks.pipeline.analyse.fits import fit_lives
from wearout.tasks.pipeline.analyse.graph import Graph
from wearout.tasks.pipeline.analyse.history import look_back
from wearout.tasks.pipeline.analyse.lives import rebuild_lives, settle_accounts
from wearout.tasks.pipeline.analyse.records import read_records
from wearout.tasks.pipeline.analyse.systems import assess_systems

GRAPH = Graph(
    read_records,
    rebuild_lives,
    fit_lives,
    decide_replacements,
    find_faults,
    assess_systems,
    rank_faults,
    settle_accounts,
    look_back,
)
