"""Running the stages on a site without Prefect."""

from datetime import date

from wearout.tasks.foundations.tables import TABLES
from wearout.tasks.pipeline.analyse.graph import Analysis, Graph, stage
from wearout.tasks.pipeline.analyse.stages import GRAPH
from wearout.tasks.pipeline.warehouse import load_inbox


def analyse(site, as_of, *tables):
    """Load the inbox, and run the stages that the tables need, or else all. `as_of` is an ISO date."""
    load_inbox(site)
    return Analysis(GRAPH, site, site.as_of(date.fromisoformat(as_of))).make(*(tables or TABLES))


def given_tables(site, as_of, fill, previous=None):
    """An analysis whose published tables are empty, but for what `fill` puts in them through a connection."""
    given = stage("given", writes=" ".join(TABLES.keys() - {"notices"}))(lambda work: fill(work.db))
    return Analysis(Graph(given), site, as_of, previous).make("notices")


def rows(analysis, sql):
    """A query's rows as dictionaries."""
    return analysis.db.sql(sql).to_arrow_table().to_pylist()
