"""Keeps a module that has moved importable by the path that a release gave it."""

import sys
from collections.abc import Mapping
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVED = {
    "inspection": "decisions.inspection",
    "policies": "decisions.policies",
    "recommendation": "decisions.recommendation",
    "ttfe": "prognosis.ttfe",
}


class ReleasedPaths(MetaPathFinder, Loader):
    """Gives the very same module under both paths, so that its classes and state exist once."""

    def __init__(self, package: str, moved: Mapping[str, str]) -> None:
        self.moved = {f"{package}.{old}": f"{package}.{new}" for old, new in moved.items()}

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        for old, new in self.moved.items():
            if f"{name}.".startswith(f"{old}."):
                return ModuleSpec(name, self, loader_state=name.replace(old, new, 1))
        return None

    def exec_module(self, module: ModuleType) -> None:
        assert module.__spec__ is not None
        sys.modules[module.__name__] = import_module(module.__spec__.loader_state)
