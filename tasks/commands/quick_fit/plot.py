"""A page with each group's probability plot, survival and cost curve. It needs no network."""

import json
from html import escape
from pathlib import Path
from typing import Any

import numpy as np

from reliability_core.arrays import FloatArray
from reliability_core.decisions.policies import age_replacement_rate
from reliability_core.distributions.weibull import WEIBULL
from reliability_core.notebook import LifeFit
from wearout.tasks.commands.quick_fit.answer import Answer
from wearout.tasks.foundations.errors import UsageError
from wearout.tasks.foundations.figures import precise
from wearout.tasks.pipeline.report.plotly_js import chart_library

Chart = dict[str, Any]

FIT, DATA, BOUND = "#1f5fa8", "#222222", {"color": "#1f5fa8", "dash": "dot", "width": 1}
PERCENT_TICKS = np.array([0.001, 0.01, 0.1, 1, 2, 5, 10, 20, 40, 63.2, 90, 99])
PAGE = """<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>Wearout fit</title><link rel="icon" href="data:,">
<style>
body {{ font-family: system-ui, sans-serif; margin: 1rem; }} pre {{ overflow-x: auto; }}
section {{ display: grid; grid-template-columns: repeat(auto-fit, minmax(min(24rem, 100%), 1fr)); }}
</style>
<h1>Wearout fit</h1>
{body}
<script>{library}</script>
<script>
{charts}.forEach((chart, number) => Plotly.newPlot(
  document.querySelectorAll("figure")[number], chart.data, chart.layout,
  {{ responsive: true, displayModeBar: false }}));
</script></html>
"""


def write_plot(answers: list[Answer], path: Path) -> bool:
    """Returns whether there was anything to draw."""
    body, charts = [], []
    for answer in answers:
        own = _charts(answer, answer.model) if answer.model else []
        text = escape("\n".join(answer.lines()))
        body.append(f"<pre>{text}</pre><section>{'<figure style=margin:0></figure>' * len(own)}</section>")
        charts += own
    if not charts:
        return False
    data = json.dumps(charts, default=_listed).replace("<", "\\u003c")
    try:
        path.write_bytes(PAGE.format(body="\n".join(body), library=chart_library(), charts=data).encode())
    except OSError as error:
        raise UsageError(
            f"{path} cannot be written: {error.strerror}. Give --plot a path in a folder of yours."
        ) from None
    return True


def _listed(values: FloatArray) -> list[float | None]:
    return [value if np.isfinite(value) else None for value in values.tolist()]


def _charts(answer: Answer, model: LifeFit) -> list[Chart]:
    age = f"Age ({escape(answer.batch.unit)})" if answer.batch.unit else "Age"
    charts = [_probability_plot(model, age), _survival_plot(model, age)]
    return [*charts, _cost_plot(answer, model, age)] if answer.costs else charts


def _probability_plot(model: LifeFit, age: str) -> Chart:
    points, band, height = model.study.points, model.study.band, WEIBULL.standard_quantile
    order = np.argsort(band.probability)
    line = height(band.probability[order])
    traces = [
        _line("Weibull", band.age[order], line, {"color": FIT}),
        _line("95% bounds", band.age_lower[order], line, BOUND),
        _line("95% bounds", band.age_upper[order], line, BOUND) | {"showlegend": False},
        {"name": "Failures", "x": points.age, "y": height(points.plotting_position), "mode": "markers"}
        | {"marker": {"color": DATA}, "text": [f"{share:.2%}" for share in points.plotting_position]}
        | {"hovertemplate": "%{x}: %{text}<extra></extra>"},
    ]
    lowest = float(height(np.nanmin([*points.plotting_position, 0.02])))
    ages = np.log10([points.age.min(), max(points.age.max(), model.lives.age.max())])
    ticks = {"tickvals": height(PERCENT_TICKS / 100), "ticktext": [f"{tick:g}%" for tick in PERCENT_TICKS]}
    x_axis = {
        "title": {"text": age},
        "type": "log",
        "dtick": "D2" if ages[1] - ages[0] < 2 else 1,
        "minorloglabels": "complete",
        "range": [ages[0] - 0.6, ages[1] + 0.4],
    }
    y_axis = {"title": {"text": "Share failed"}, "range": [lowest - 0.4, 1.9], "zeroline": False} | ticks
    return _chart("Weibull probability plot", traces, x_axis, y_axis)


def _survival_plot(model: LifeFit, age: str) -> Chart:
    points, ages = model.study.points, np.linspace(0, 1.15 * model.lives.age.max(), 200)
    steps = np.append(0.0, points.age), np.append(1.0, points.survival)
    traces = [
        _line(model.distribution.capitalize(), ages, model.life.survival(ages), {"color": FIT}),
        _line("Kaplan-Meier", *steps, {"color": DATA, "shape": "hv", "dash": "dash", "width": 1.5}),
    ]
    return _chart("Survival", traces, {"title": {"text": age}}, {"title": {"text": "Surviving"}, "tickformat": ".0%"})


def _cost_plot(answer: Answer, model: LifeFit, age: str) -> Chart:
    assert answer.costs and answer.replacement
    interval, to_failure = answer.replacement.interval, answer.costs[1] / model.mean_life
    ages = np.linspace(0, max(float(model.life.quantile(0.9)), 2 * (interval or 0)), 201)[1:]
    rates = age_replacement_rate(model.life, ages, *answer.costs)
    top = 2 * max(to_failure, float(rates.min()))
    traces = [
        _line("Replace at this age", ages, rates, {"color": FIT}),
        _line("Run to failure", ages[[0, -1]], np.full(2, to_failure), {"color": DATA, "dash": "dash", "width": 1.5}),
    ]
    if interval:
        traces.append(_line(f"Advised: {precise(interval)}", np.full(2, interval), np.array([0, top]), BOUND))
    y_axis = {"title": {"text": "Cost for each unit of age"}, "range": [0, top]}
    return _chart("Cost, if the fit is exact", traces, {"title": {"text": age}}, y_axis)


def _line(name: str, x: FloatArray, y: FloatArray, style: dict[str, Any]) -> dict[str, Any]:
    return {"name": name, "x": x, "y": y, "mode": "lines", "line": style, "hoverinfo": "x+name"}


def _chart(title: str, traces: list[dict[str, Any]], x_axis: dict[str, Any], y_axis: dict[str, Any]) -> Chart:
    x_axis, y_axis = ({"exponentformat": "none", "automargin": True} | axis for axis in (x_axis, y_axis))
    layout = {"title": {"text": title}, "xaxis": x_axis, "yaxis": y_axis, "height": 440, "margin": {"r": 15, "t": 50}}
    return {"data": traces, "layout": layout | {"legend": {"orientation": "h", "y": -0.25}}}
