// Charts. The library is parsed, and each chart drawn, only when one comes near the screen or the printer.

const INK = "#1b2733";
const BLUE = "#1f5fa8";
const ORANGE = "#b45309";
const RED = "#b3261e";
const GREEN = "#1a7045";
const GREY = "#66727f";
const GREY_BAND = "rgba(85, 97, 110, 0.16)";
const CHART_HEIGHT = 320;
const PRINT_SIZE = { width: 340, height: 270 };

function library() {
  if (!window.Plotly) document.head.append(el("script", {}, document.getElementById("plotly").textContent));
  return window.Plotly;
}

/** Plotly reads tags and entities in its labels. */
const plain = (text) => String(text).replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

const line = (name, x, y, color, dash = "solid", shape = "linear") => ({
  name: plain(name), x, y, mode: "lines", line: { color, dash, shape, width: 2 },
});

const points = (name, x, y, color, symbol = "circle", size = 7) => ({
  name: plain(name), x, y, mode: "markers", marker: { color, symbol, size },
});

const bars = (name, x, y, color, shape = "") => ({
  type: "bar", name: plain(name), x, y,
  marker: { color, pattern: { shape, fgcolor: "#fff", bgcolor: color, size: 6, solidity: 0.25 } },
});

function band(name, x, lower, upper, fillcolor = "rgba(31, 95, 168, 0.14)") {
  const known = x.map((_, i) => i).filter((i) => lower[i] != null && upper[i] != null);
  const back = [...known].reverse();
  return {
    name: plain(name),
    x: [...known, ...back].map((i) => x[i]),
    y: [...known.map((i) => lower[i]), ...back.map((i) => upper[i])],
    mode: "lines", line: { width: 0 }, fill: "toself", fillcolor, hoverinfo: "skip",
  };
}

function axis(title, options = {}) {
  return {
    title: { text: plain(title), standoff: 6 },
    gridcolor: "#e8ecf0", linecolor: "#aab4bf", showline: true, zeroline: false, automargin: true,
    exponentformat: "none", separatethousands: true, fixedrange: true,
    ...options,
  };
}

const PERCENT_AXIS = { range: [0, 1.02], tickformat: ".0%", hoverformat: ".1%" };

const nearScreen = new IntersectionObserver(
  (entries) => entries.forEach((entry) => entry.isIntersecting && entry.target.dispatchEvent(new Event("near"))),
  { rootMargin: "200px" },
);

/** A titled chart. The caption says in words how to read it. */
function chart(title, caption, traces, layout) {
  let drawnWidth = null;
  function draw(size = { width: plot.clientWidth, height: CHART_HEIGHT }) {
    if (!size.width || size.width === drawnWidth) return;
    drawnWidth = size.width;
    const whole = {
      font: { family: getComputedStyle(plot).fontFamily, size: size === PRINT_SIZE ? 9 : 12, color: INK },
      margin: { l: 50, r: 14, t: 8, b: 44 },
      legend: { orientation: "h", x: 0, y: 1.02, yanchor: "bottom", traceorder: "normal" },
      showlegend: true, dragmode: false, hovermode: "closest", ...size, ...structuredClone(layout),
    };
    const drawn = traces.filter((trace) => trace && trace.x.length && trace.y.some((value) => value != null));
    library().newPlot(plot, drawn, whole, { displayModeBar: false, showTips: false });
  }
  const redraw = () => drawnWidth && draw();
  const plot = el("div", {
    class: "plot", role: "img", "aria-label": `${title}. ${caption}`,
    near: () => draw(), printing: () => draw(PRINT_SIZE), printed: redraw, resized: redraw,
  });
  nearScreen.observe(plot);
  return el("figure", {}, el("h4", {}, title), plot, el("figcaption", {}, caption));
}

function discardCharts(container) {
  for (const plot of container.querySelectorAll(".plot")) {
    nearScreen.unobserve(plot);
    window.Plotly?.purge(plot);
  }
}

const chartGrid = (...charts) => el("div", { class: "charts" }, charts);

/** Labelled vertical lines, each given as [x, label], to spread into a layout. */
const marks = (...places) => ({
  shapes: places.map(([x, text]) => ({
    type: "line", x0: x, x1: x, y0: 0, y1: 1, yref: "paper", line: { color: GREY, width: 1 },
    label: { text, textposition: "end", textangle: 0, xanchor: "right", yanchor: "top", font: { color: GREY } },
  })),
});
