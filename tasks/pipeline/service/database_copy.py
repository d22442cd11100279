"""Keeping PostgreSQL level with the current run, where a site asks for that."""

from wearout.tasks.foundations.site import Site
from wearout.tasks.pipeline.publish import current_run


def update_postgres(site: Site) -> None:
    """Always sends the whole current run, so one success makes up for any number of failures."""
    if site.settings.postgres is None or (run := current_run(site)) is None:
        return
    from wearout.tasks.pipeline.service.postgres import copy_to_postgres

    copy_to_postgres(site, run, site.settings.postgres)
