"""report.html: one file that needs no network."""

import base64
import gzip
import json
from importlib.resources import files
from pathlib import Path

import jinja2

from reliability_core.distributions import DISTRIBUTIONS
from wearout.tasks.foundations.tables import TABLES
from wearout.tasks.pipeline.report.backtest import forecast_backtest
from wearout.tasks.pipeline.report.embedded import embedded_data
from wearout.tasks.pipeline.report.fixes import Fix
from wearout.tasks.pipeline.report.forecast import forecast_caption
from wearout.tasks.pipeline.report.listings.risks import PARTS
from wearout.tasks.pipeline.report.listings.spend import CAUSES_OF_COST, IMPROVEMENTS
from wearout.tasks.pipeline.report.overview import Finding
from wearout.tasks.pipeline.report.overview.period import opening_period
from wearout.tasks.pipeline.report.plotly_js import chart_library
from wearout.tasks.pipeline.report.results import Results

_SCRIPTS = ("format", "tables", "charts", "faults", "machines", "parts", "groups", "spend", "systems", "year", "main")
_COMPRESS_ABOVE = 3_000_000


def _asset(name: str) -> str:
    return files(__package__).joinpath("page", name).read_text(encoding="utf-8")


_ENVIRONMENT = jinja2.Environment(
    loader=jinja2.FunctionLoader(_asset), autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True
)


def write_html(results: Results, findings: list[Finding], fixes: list[Fix], path: Path) -> None:
    encoding, data = _packed(results)
    page = _ENVIRONMENT.get_template("report.html.j2").render(
        manifest=results.manifest,
        as_of=f"{results.moment('as_of'):%Y-%m-%d %H:%M}",
        horizon=results.horizon,
        mission=results.mission,
        findings=findings,
        fixes=fixes,
        assumptions=results.rows("select message from notices where level = 'info' order by topic, message limit 100"),
        has={table: results.has(table) for table in TABLES},
        has_parts=results.count(PARTS.unsorted_sql) > 0,
        has_due=results.value("select count(due_at) > 0 from pm_schedule"),
        forecast_record=forecast_backtest(results).reason,
        period=opening_period(results),
        has_causes=results.count(CAUSES_OF_COST.unsorted_sql) > 0,
        has_improvements=results.count(IMPROVEMENTS.unsorted_sql) > 0,
        forecast=forecast_caption(results),
        style=_asset("report.css"),
        script="\n".join(_asset(f"{name}.js") for name in _SCRIPTS),
        library=chart_library(),
        encoding=encoding,
        data=data,
    )
    path.write_bytes(page.encode())


def _packed(results: Results) -> tuple[str, str]:
    """The page's data as text that is safe within a script element, and the name of its encoding."""
    watched = results.rows("select distinct asset_class, parameter from risk_ranking order by all")
    about = {
        "currency": results.currency,
        "distributions": {name: each.title for name, each in DISTRIBUTIONS.items()},
        "horizon": results.horizon,
        "as_of": f"{results.moment('as_of')}",
        "reading_units": [{**row, "unit": results.reading_unit(**row)} for row in watched],
    }
    text = f'{json.dumps(about)[:-1]},"data":{embedded_data(results)}}}'
    if len(text) <= _COMPRESS_ABOVE:
        return "json", text.replace("<", "\\u003c")
    return "gzip", base64.b64encode(gzip.compress(text.encode(), compresslevel=1, mtime=0)).decode()
