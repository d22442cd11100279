"""How numba compiles the kernel: as one function, which it keeps on disk."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
from numba.extending import register_jitable

from reliability_core.systems import layout, tabulation

# Nothing here allocates, so reference counting is off: it would cost more than the work.
_OPTIONS = {"error_model": "numpy", "_nrt": False}

inlined = register_jitable(forceinline=True, **_OPTIONS)


def compiled(function: Callable[..., bool]) -> Any:
    """numba's cache notices changes only in the function's own file, so its name there carries a digest of the rest."""
    sources = [*sorted(Path(__file__).parent.glob("*.py")), Path(layout.__file__), Path(tabulation.__file__)]
    function.__qualname__ += "_" + hashlib.sha256(b"".join(map(Path.read_bytes, sources))).hexdigest()[:12]
    try:
        # It is kept beside this file, or else in the user's cache folder, or where NUMBA_CACHE_DIR says.
        return numba.njit(cache=True, nogil=True, no_cfunc_wrapper=True, **_OPTIONS)(function)
    except RuntimeError:
        # None of them can be written, so each process compiles for itself.
        return numba.njit(nogil=True, **_OPTIONS)(function)
