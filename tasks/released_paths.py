"""Keeps each module importable by the path that a release gave it, such as `wearout.tasks.site`."""

import sys
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

PACKAGE = "wearout."
FOLDERS = {
    "foundations": ("database", "errors", "figures", "kinds", "names", "settings", "site", "tables"),
    "pipeline": ("analyse", "ingest", "meaning", "publish", "report", "service", "validate", "warehouse"),
    "commands": ("backtest", "demo", "dry_run", "preview", "quick_fit", "risk", "setup"),
}
MOVED = {
    "flows.night": "flows.run_one_site",
    "flows.sites": "flows.run_now",
    "flows.serving": "flows.run_scheduled",
    "tasks.service.history": "tasks.pipeline.analyse.history",
    "tasks.report.explain": "tasks.commands.explain",
} | {f"tasks.{name}": f"tasks.{folder}.{name}" for folder, names in FOLDERS.items() for name in names}


class ReleasedPaths(MetaPathFinder, Loader):
    """Gives the very same module under both paths, so that its classes and state exist once."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        for old, new in MOVED.items():
            if f"{name}.".startswith(f"{PACKAGE}{old}."):
                return ModuleSpec(name, self, loader_state=name.replace(PACKAGE + old, PACKAGE + new, 1))
        return None

    def exec_module(self, module: ModuleType) -> None:
        assert module.__spec__ is not None
        sys.modules[module.__name__] = import_module(module.__spec__.loader_state)
