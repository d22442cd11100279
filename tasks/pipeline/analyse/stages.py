"""Every stage of the analysis. Their order follows from what each reads and writes, not from this list."""

from wearout.tasks.pipeline.analyse import decisions, faults, fits, history, lives, records, schedule, systems
from wearout.tasks.pipeline.analyse.graph import Graph, Stage

_FALLBACK = {
    records: "read_records",
    lives: "rebuild_lives settle_accounts",
    fits: "fit_lives",
    decisions: "decide_replacements",
    schedule: "",
    faults: "find_faults rank_faults",
    systems: "assess_systems",
    history: "look_back",
}
_STAGES: list[Stage] = []
for _package, _names in _FALLBACK.items():
    _STAGES += getattr(_package, "STAGES", None) or [getattr(_package, name) for name in _names.split()]

GRAPH = Graph(*_STAGES)
