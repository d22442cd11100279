"""Runs the comparisons with peers, or with --all every benchmark. One alone: python -m benchmarks.NAME"""

import os
import subprocess
import sys

AGAINST_PEERS = ("weibull_fits", "replacement_ages", "systems", "reading", "uneven_groups", "whole_run")
OTHERS = (
    "meaning",
    "fault_speed",
    "report_page",
    "review_workbook",
    "scaling",
    "company",
    "nights",
    "year_plan",
    "fit_quality",
    "decision_quality",
    "field_advice",
    "asset_risk",
    "stock_levels",
    "life_left",
    "fault_ranking",
    "fault_lasers",
)


def main() -> None:
    # Threads in BLAS make the peers' small problems several times slower, which would flatter the ratios.
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    failed = []
    for name in AGAINST_PEERS + (OTHERS if "--all" in sys.argv else ()):
        print(f"\n== {name}", flush=True)
        if subprocess.run([sys.executable, "-m", f"benchmarks.{name}"], env=environment).returncode:
            failed.append(name)
    if failed:
        sys.exit(f"Failed: {', '.join(failed)}")


if __name__ == "__main__":
    main()
