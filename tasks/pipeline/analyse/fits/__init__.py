"""From lives to life models, trends and bad actors."""

from wearout.tasks.pipeline.analyse.fits.accelerated import carry_to_use_stress
from wearout.tasks.pipeline.analyse.fits.bad_actors import list_bad_actors
from wearout.tasks.pipeline.analyse.fits.groups import read_lives, service_lives, store_service_lives
from wearout.tasks.pipeline.analyse.fits.models import fit_models, store_fits
from wearout.tasks.pipeline.analyse.fits.modes import fit_failure_modes
from wearout.tasks.pipeline.analyse.fits.stresses import set_stressed_lives_apart
from wearout.tasks.pipeline.analyse.fits.trends import look_for_trends
from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.workspace import Workspace

__all__ = ["STAGES", "fit_lives", "service_lives"]


@stage(
    "fits",
    reads="assets lives components exposures failure_times stress_notes accelerated_fits test_estimates test_bands",
    writes="plain_fits plain_candidates fit_points fit_bands mode_fits trends trend_points bad_actors service_lives",
)
def fit_lives(work: Workspace) -> None:
    """Fit each group's own lives, test them for trends, and find the assets that fail more than their class."""
    with work.room_for_arrays():
        used = read_lives(work)
        store_service_lives(work, used)
        carried = carry_to_use_stress(work, used)
        findings = fit_models(work, carried)
        fit_failure_modes(work, carried.lives, carried.failure_mode)
        trends = look_for_trends(work, used, carried.spec.minimal_repair)
        store_fits(work, findings, carried, trends.trend)
        list_bad_actors(work, trends, findings)


STAGES = (set_stressed_lives_apart, fit_lives)
