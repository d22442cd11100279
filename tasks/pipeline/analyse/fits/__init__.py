"""The textbook figures: each distribution fitted to the lives as recorded, and the tests for trend."""

from wearout.tasks.pipeline.analyse.fits.accelerated import carry_to_use_stress
from wearout.tasks.pipeline.analyse.fits.groups import read_lives, service_lives
from wearout.tasks.pipeline.analyse.fits.models import fit_models, store_fits
from wearout.tasks.pipeline.analyse.fits.modes import fit_failure_modes
from wearout.tasks.pipeline.analyse.fits.trends import look_for_trends
from wearout.tasks.pipeline.analyse.graph import stage
from wearout.tasks.pipeline.analyse.workspace import Workspace

__all__ = ["STAGES", "fit_lives", "service_lives"]


@stage(
    "textbook_fits",
    reads="""assets events lives components exposures failure_times stress_notes accelerated_fits test_estimates
        test_bands""",
    writes="""textbook_fits textbook_candidates fit_points fit_bands mode_fits trends trend_points service_lives
        watch_windows watched_failures""",
)
def fit_lives(work: Workspace) -> None:
    """Fit each group's own lives by maximum likelihood, and test them for trends."""
    work.make("fits/service_lives", view=True)
    with work.room_for_arrays():
        used = read_lives(work)
        carried = carry_to_use_stress(work, used)
        findings = fit_models(work, carried)
        fit_failure_modes(work, carried.lives, carried.failure_mode)
        trends = look_for_trends(work, used, carried.spec.minimal_repair)
        store_fits(work, findings, carried, trends)


@stage("fits", reads="textbook_fits textbook_candidates life_models", writes="fits fit_candidates")
def publish_fits(work: Workspace) -> None:
    """Where there is no textbook fit to show, or the site assumes a life, the row shows the life model."""
    work.make("fits/superseded_fits", "fits/fits", "fits/fit_candidates")


STAGES = (fit_lives, publish_fits)
