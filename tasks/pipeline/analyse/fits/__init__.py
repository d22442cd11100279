"""From lives to life models, trends and bad actors."""

from wearout.tasks.pipeline.analyse.fits.accelerated import carry_to_use_stress, set_stressed_lives_apart
from wearout.tasks.pipeline.analyse.fits.bad_actors import list_bad_actors
from wearout.tasks.pipeline.analyse.fits.groups import read_lives, service_lives, spec_of, store_service_lives
from wearout.tasks.pipeline.analyse.fits.models import fit_models, store_fits
from wearout.tasks.pipeline.analyse.fits.modes import fit_failure_modes
from wearout.tasks.pipeline.analyse.fits.trends import look_for_trends
from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.workspace import Workspace

__all__ = ["fit_lives", "service_lives"]


@stage(
    "fits",
    reads="assets rebuilt_lives rebuilt_components exposures failure_times",
    writes="""lives components plain_fits plain_candidates fit_points fit_bands mode_fits trends trend_points
        bad_actors accelerated_fits service_lives tested_lives""",
)
def fit_lives(work: Workspace) -> None:
    """Fill the tables of tables/fits.py, and the working tables `service_lives` and `tested_lives`."""
    work.db.execute("create or replace table lives as from rebuilt_lives")
    work.db.execute("create or replace table components as from rebuilt_components")
    with work.room_for_arrays():
        spec = spec_of(work)
        set_stressed_lives_apart(work)
        used = read_lives(work)
        store_service_lives(work, used)
        carried = carry_to_use_stress(work, used, spec)
        findings = fit_models(work, carried)
        fit_failure_modes(work, carried.lives, carried.failure_mode)
        trends = look_for_trends(work, used, spec.minimal_repair)
        store_fits(work, findings, carried, trends.trend)
        list_bad_actors(work, trends, findings)
    work.db.execute("alter table fits rename to plain_fits; alter table fit_candidates rename to plain_candidates")
