"""The event loop of the simulation, compiled by numba. The records that it works on are declared in `layout`.

Each mission seeds its own random numbers, so its story does not depend on which thread runs it.
"""

from reliability_core.systems.kernel.missions import run_missions

__all__ = ["run_missions"]
