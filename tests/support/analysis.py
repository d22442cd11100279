"""Running the stages on a site without Prefect."""

from datetime import date

from wearout.tasks.pipeline.analyse.stages import STAGES, open_analysis
from wearout.tasks.pipeline.warehouse import load_inbox


def analyse(site, as_of, until=None):
    """Load the inbox and run the stages, up to and including the one named `until`. `as_of` is an ISO date."""
    load_inbox(site)
    analysis = open_analysis(site, site.as_of(date.fromisoformat(as_of)))
    for name, stage in STAGES.items():
        stage(analysis)
        if name == until:
            break
    return analysis


def rows(analysis, sql):
    """A query's rows as dictionaries."""
    return analysis.db.sql(sql).to_arrow_table().to_pylist()
