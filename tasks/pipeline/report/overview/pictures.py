"""The first screen's pictures, as SVG that needs no script. `Markup.format` keeps users' names as text."""

import math
from collections.abc import Callable, Sequence

from markupsafe import Markup

from wearout.tasks.foundations.figures import counted, number
from wearout.tasks.pipeline.report.overview.finding import MAIN_ITEMS
from wearout.tasks.pipeline.report.results import Row

_WIDTH, _LEFT = 360, 38


def monthly_trend(months: Sequence[Row]) -> Markup:
    """Bars of breakdowns at their months' places. A month that is only partly on record is faint."""
    top, base = 16, 84
    places = [12 * row["month"].year + row["month"].month for row in months]
    most, step = max(row["breakdowns"] for row in months) or 1, (_WIDTH - _LEFT) / (places[-1] - places[0] + 1)
    shapes = [
        _text(_LEFT, 10, "Breakdowns a month" + "; a faint month is partial" * any(row["part_month"] for row in months))
    ]
    for y, count in ((top, most), (base, 0)):
        shapes += [_line(_LEFT, y, _WIDTH, y), _text(_LEFT - 4, y + 4, f"{count:,}", "end")]
    for row, place in zip(months, places, strict=True):
        height = (base - top) * row["breakdowns"] / most
        shapes.append(
            Markup(
                '<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}" class="{}"><title>{}</title></rect>'
            ).format(
                _LEFT + step * (place - places[0] + 0.1),
                base - height,
                0.8 * step,
                height,
                "faint" if row["part_month"] else "",
                f"{row['month']:%Y-%m}: {counted(row['breakdowns'], 'breakdown')}",
            )
        )
    shapes += [
        _text(_LEFT, base + 13, f"{months[0]['month']:%Y-%m}"),
        _text(_WIDTH, base + 13, f"{months[-1]['month']:%Y-%m}", "end"),
    ]
    return _picture("Breakdowns by month", base + 16, shapes)


def jack_knife(machines: Sequence[Row], mean_breakdowns: float, mean_repair: float) -> Markup:
    """Each machine's breakdowns against its MTTR, on logarithmic scales. The first few are numbered."""
    top, base = 18, 228
    x, x_ticks = _log_scale([mean_breakdowns, *(row["breakdowns"] for row in machines)], _LEFT, _WIDTH - 8)
    y, y_ticks = _log_scale([mean_repair, *(row["mttr_hours"] for row in machines)], base, top)
    shapes = [_text(0, 10, "MTTR (hours)"), _text(_WIDTH, base + 27, "Breakdowns", "end")]
    shapes.append(_text(_WIDTH, 10, "Numbered by downtime; dashes are averages", "end"))
    for tick in x_ticks:
        shapes += [_line(x(tick), top, x(tick), base), _text(x(tick), base + 13, number(tick), "middle")]
    for tick in y_ticks:
        shapes += [_line(_LEFT, y(tick), _WIDTH, y(tick)), _text(_LEFT - 4, y(tick) + 4, number(tick), "end")]
    shapes.append(_line(x(mean_breakdowns), top, x(mean_breakdowns), base, "mean"))
    shapes.append(_line(_LEFT, y(mean_repair), _WIDTH, y(mean_repair), "mean"))
    numbered: list[tuple[float, float]] = []
    for place, row in reversed(list(enumerate(machines, 1))):
        across, up, is_numbered = x(row["breakdowns"]), y(row["mttr_hours"]), place <= MAIN_ITEMS
        title = f"{row['asset_id']}: {counted(row['breakdowns'], 'breakdown')}, MTTR {number(row['mttr_hours'])} hours"
        circle = Markup('<circle cx="{:.1f}" cy="{:.1f}" r="{}" class="{}"><title>{}</title></circle>')
        shapes.append(circle.format(across, up, 4 if is_numbered else 3, "" if is_numbered else "faint", title))
        if is_numbered:
            across -= 10
            while any(abs(across - left) < 9 and abs(up - height) < 10 for left, height in numbered):
                across -= 9
            numbered.append((across, up))
            shapes.append(_text(across, up + 4, str(place), "middle", "place"))
    return _picture("Breakdowns against mean time to repair, for each machine", base + 30, shapes)


def _log_scale(values: Sequence[float], start: float, end: float) -> tuple[Callable[[float], float], list[float]]:
    low, high = math.log10(min(values)) - 0.12, math.log10(max(values)) + 0.12
    steps = (1,) if high - low > 2.5 else (1, 2, 5) if high - low > 1 else (1, 2, 3, 5, 7)
    ticks = [step * 10.0**power for power in range(math.floor(low), math.ceil(high)) for step in steps]
    return (
        lambda value: start + (end - start) * (math.log10(value) - low) / (high - low),
        [tick for tick in ticks if low <= math.log10(tick) <= high],
    )


def _line(x1: float, y1: float, x2: float, y2: float, look: str = "") -> Markup:
    return Markup('<line x1="{:.1f}" y1="{:.1f}" x2="{:.1f}" y2="{:.1f}" class="{}"/>').format(x1, y1, x2, y2, look)


def _text(x: float, y: float, text: str, anchor: str = "start", look: str = "") -> Markup:
    return Markup('<text x="{:.1f}" y="{:.1f}" text-anchor="{}" class="{}">{}</text>').format(x, y, anchor, look, text)


def _picture(label: str, height: int, shapes: list[Markup]) -> Markup:
    frame = Markup('<svg viewBox="0 0 {} {}" role="img" aria-label="{}">{}</svg>')
    return frame.format(_WIDTH, height, label, Markup().join(shapes))
