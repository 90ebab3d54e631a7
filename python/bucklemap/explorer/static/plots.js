// What the two plots share.

export const MARGIN = { l: 66, r: 12, t: 8, b: 46 };

export function draw(plot, traces, layout, options = {}) {
  const usual = {
    margin: { ...MARGIN, autoexpand: false },
    font: { family: "system-ui, sans-serif", size: 12, color: "#1a1a1a" },
    showlegend: false,
    hovermode: false,
  };
  const fixed = { displayModeBar: false, responsive: true, doubleClick: false, showTips: false };
  return Plotly.react(plot, traces, { ...usual, ...layout }, { ...fixed, ...options });
}

/** Plotly's own would label 20 as "2". */
function logarithmicTicks([low, high]) {
  const decades = high - low;
  const steps = decades < 1.2 ? [1, 1.5, 2, 3, 4, 5, 7] : decades < 4 ? [1, 2, 5] : [1];
  const tickvals = [];
  for (let power = Math.floor(low); power <= high; power += Math.ceil(decades / 10) || 1)
    tickvals.push(...steps.map((step) => Number(`${step}e${power}`)));
  // In so short a span, round numbers at even steps are close enough to even.
  if (decades < 0.5) return { dtick: `L${10 ** Math.floor(Math.log10((10 ** high - 10 ** low) / 1.5))}` };
  return { tickvals, ticktext: tickvals.map((value) => (value < 1e6 ? String(value) : value.toExponential())) };
}

export function axis(title, isLogarithmic, range, more = {}) {
  return {
    title: { text: title, standoff: 8 },
    type: isLogarithmic ? "log" : "linear",
    range,
    ...(isLogarithmic ? logarithmicTicks(range) : {}),
    gridcolor: "#e2e2e2",
    linecolor: "#1a1a1a",
    ticks: "outside",
    zeroline: false,
    exponentformat: "SI",
    ...more,
  };
}

/** Where a pointer is, as shares of the plot's area from its lower left corner. Null outside it. */
export function sharesAt(plot, { clientX, clientY }) {
  const { left, bottom, width, height } = plot.getBoundingClientRect();
  const shares = [
    (clientX - left - MARGIN.l) / (width - MARGIN.l - MARGIN.r),
    (bottom - MARGIN.b - clientY) / (height - MARGIN.t - MARGIN.b),
  ];
  return shares.every((share) => share >= 0 && share <= 1) ? shares : null;
}

/** Puts an element, which is laid over the plot, at such shares. */
export function place(marker, [across, up]) {
  marker.style.left = `calc(${MARGIN.l}px + ${across} * (100% - ${MARGIN.l + MARGIN.r}px))`;
  marker.style.top = `calc(${MARGIN.t}px + ${1 - up} * (100% - ${MARGIN.t + MARGIN.b}px))`;
  marker.hidden = !(across >= 0 && across <= 1 && up >= 0 && up <= 1);
}
