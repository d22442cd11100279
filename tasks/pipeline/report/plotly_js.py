"""The chart library that a page carries, so that it needs no network."""

from importlib.util import find_spec
from pathlib import Path


def chart_library() -> str:
    """plotly.js as the plotly package ships it, found without the cost of importing that package."""
    spec = find_spec("plotly")
    assert spec is not None and spec.origin is not None
    return (Path(spec.origin).parent / "package_data" / "plotly.min.js").read_text(encoding="utf-8")
