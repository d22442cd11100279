"""From lives to life models, trends and bad actors."""

from wearout.tasks.pipeline.analyse.context import Analysis
from wearout.tasks.pipeline.analyse.fits.accelerated import carry_to_use_stress, set_stressed_lives_apart
from wearout.tasks.pipeline.analyse.fits.bad_actors import list_bad_actors
from wearout.tasks.pipeline.analyse.fits.groups import read_lives, service_lives, store_service_lives, wishes_of
from wearout.tasks.pipeline.analyse.fits.models import fit_models, store_fits
from wearout.tasks.pipeline.analyse.fits.modes import fit_failure_modes
from wearout.tasks.pipeline.analyse.fits.trends import look_for_trends

__all__ = ["fit_lives", "service_lives"]


def fit_lives(analysis: Analysis) -> None:
    """Fill the tables of tables/fits.py, and the working tables `service_lives` and `tested_lives`."""
    wishes = wishes_of(analysis)
    set_stressed_lives_apart(analysis)
    used = read_lives(analysis)
    store_service_lives(analysis, used)
    carried = carry_to_use_stress(analysis, used, wishes)
    findings = fit_models(analysis, carried)
    fit_failure_modes(analysis, carried.lives, carried.failure_mode)
    trends = look_for_trends(analysis, used, wishes.minimal_repair)
    store_fits(analysis, findings, carried, trends.trend)
    list_bad_actors(analysis, trends, findings)
