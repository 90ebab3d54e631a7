// The section view.

import { goTo, saveAddress, state } from "./address.js";
import { byId, element, listFacts, shown, spaced } from "./dom.js";
import { call, latest, post, whileBusy } from "./engine.js";
import { Form, units } from "./form.js";
import { axis, draw, place, sharesAt } from "./plots.js";

/** The share of the plot's height that is under the curve's own axes, and the bands' part of it. */
const [FOOT, BANDS] = [0.15, 0.11];

const unitOf = (output) => units()[output];
const withUnit = (label, unit) => (unit ? `${label} (${unit})` : label);

function factsOf(root) {
  if (root.status !== "ok") return [["status", root.status]];
  const shares = Object.entries(root.shares).map(([name, share]) => [
    `${name} share`,
    `${(100 * Math.max(share, 0)).toFixed(1)}%`,
  ]);
  const stresses = ["stress", "shear_stress"].filter((name) => name in root);
  return [
    [root.output, root.value, unitOf(root.output)],
    ...stresses.map((name) => [name, root[name], units().stress]),
    ...("k" in root ? [["k", root.k]] : []),
    ...("mode" in root ? [["mode", root.mode]] : []),
    ...shares,
  ];
}

export class SectionView {
  #curve = null;

  constructor(start) {
    this.colours = start.colours;
    this.form = new Form(start, () => this.update());
    const fields = () => ({ fields: state.fields });
    this.jobs = [
      this.#job("curve", () => ({ ...fields(), wave: state.wave }), (curve) => this.#drawCurve(curve)),
      this.#job("design", fields, (design) => this.#writeDesign(design)),
      this.#job("member", fields, (member) => this.#writeMember(member)),
    ];
    this.followPointer = latest(() =>
      call("buckle", { ...fields(), wave: state.wave }).then(
        (buckle) => this.#drawBuckle(buckle),
        () => "The curve's own call says what is wrong.",
      ),
    );
    byId("curve").onpointermove = (event) => this.#pointAt(sharesAt(byId("curve"), event)?.[0]);
    byId("curve").onpointerdown = byId("curve").onpointermove;
    byId("wave").oninput = ({ target }) => this.#pointAt(target.value / target.max);
    byId("open").onclick = () => byId("file").click();
    byId("file").onchange = ({ target }) => target.files[0] && this.#open(target.files[0]);
    for (const button of document.querySelectorAll("[data-call]"))
      button.onclick = () => this.#download(button.dataset);
  }

  show() {
    this.form.build();
    this.update();
  }

  update() {
    saveAddress();
    // They were of fields that have now changed.
    for (const id of ["download-error", "open-error"]) byId(id).textContent = "";
    byId("member-panel").hidden = Boolean(state.fields.shear);
    for (const job of this.jobs) job();
  }

  /** `opened` is the engine's reading of a file, or of a point of a result. */
  static goToOpened({ fields, wave, notes, optima, label }) {
    if (optima || !label) SectionView.listOptima(optima);
    goTo({ view: "section", fields, wave });
    byId("notes").textContent = notes.join(" ");
  }

  /** Offers the sections that a search has found, if there are several. */
  static listOptima(optima = []) {
    byId("optima").hidden = optima.length < 2;
    byId("optimum").replaceChildren(...optima.map(({ label }) => new Option(label)));
    byId("optimum").onchange = ({ target }) => SectionView.goToOpened(optima[target.selectedIndex]);
  }

  /** After an error, its panel keeps what it last showed. */
  #job(name, parameters, show) {
    return latest(async () => {
      let message = "";
      try {
        await show(await call(name, parameters()));
      } catch (error) {
        message = error.message;
      }
      const isBesideField = this.form.setError(name, message);
      byId(`${name}-error`).textContent = isBesideField ? "" : message.replace(/^(solve|design): /, "");
      for (const panel of name === "curve" ? ["curve", "buckle"] : [name])
        byId(`${panel}-panel`).classList.toggle("stale", Boolean(message));
    });
  }

  #pointAt(share) {
    if (!this.#curve || share === undefined) return;
    const { waves } = this.#curve;
    state.wave = Number((waves[0] * (waves.at(-1) / waves[0]) ** share).toPrecision(3));
    saveAddress();
    this.followPointer();
  }

  async #drawCurve(curve) {
    const { INK, SHARES } = this.colours;
    const { waves, value, marks, output } = curve;
    const known = value.filter((each) => each !== null).sort((a, b) => a - b);
    const highest = Math.max(...marks.map((mark) => mark.value)) > 0
      ? 2.4 * Math.max(...marks.map((mark) => mark.value))
      : 2 * known[known.length >> 1] || 1;
    const foot = Object.keys(curve.shares).length ? FOOT : 0;
    this.#curve = { waves, highest, foot };

    const bands = Object.entries(curve.shares).map(([name, y]) => ({
      x: waves, y, yaxis: "y2", stackgroup: "shares", mode: "none", fillcolor: SHARES[name], name,
    }));
    const line = { x: waves, y: value, mode: "lines", line: { color: INK, width: 2.2 } };
    const marked = {
      x: marks.map((mark) => mark.wave),
      y: marks.map((mark) => mark.value),
      text: marks.map((mark) => `${mark.name}<br>${shown(mark.value, 4)}`),
      mode: "markers+text",
      textposition: "bottom center",
      marker: { size: 11, color: "white", line: { color: INK, width: 1.5 } },
    };
    const span = [waves[0], waves.at(-1)].map(Math.log10);
    const name = output === "load_factor" ? "Load factor" : `Critical ${spaced(output)}`;
    const fixed = { fixedrange: true };
    await draw(byId("curve"), [line, marked, ...bands], {
      xaxis: axis(withUnit("Half-wavelength", units().length), true, span, { ...fixed, anchor: "free", position: 0 }),
      yaxis: axis(withUnit(name, unitOf(output)), false, [0, highest], { ...fixed, domain: [foot, 1] }),
      yaxis2: { domain: [0, BANDS], range: [0, 1], tickvals: [0.5], ticktext: ["Shares"], showgrid: false, ...fixed },
    }, { staticPlot: true });
    byId("share-legend").replaceChildren(
      ...bands.map(({ name: space, fillcolor }) =>
        element("li", {}, element("i", { style: `background: ${fillcolor}` }), space),
      ),
    );
    const leftOut = curve.leftOut.map(spaced).join(", ");
    byId("left-out").textContent = output === "shear_force"
      ? "The curve ends at a few web depths, since it leaves out the moment that a shear force builds up."
      : leftOut && `Only the design strength allows for: ${leftOut}.`;
    this.#drawBuckle(curve.buckle);
  }

  #drawBuckle(buckle) {
    const { waves, highest, foot } = this.#curve;
    const across = Math.log(buckle.wave / waves[0]) / Math.log(waves.at(-1) / waves[0]);
    const up = Math.min((buckle.value ?? highest) / highest, 1);
    place(byId("wave-marker"), [across, foot + (1 - foot) * up]);
    byId("wave").value = across * byId("wave").max;
    byId("wave").ariaValueText = shown(buckle.wave);
    listFacts(byId("buckle-facts"), [["half-wave", buckle.wave, units().length], ...factsOf(buckle)]);
    this.#drawWalls(byId("buckle"), buckle.walls);
  }

  #drawWalls(picture, walls) {
    if (!walls.length) return picture.querySelector(".after")?.remove();

    const [xs, ys] = [0, 1].map((i) => walls.flat().map((station) => station[i]));
    const [left, right, low, high] = [xs, ys].flatMap((all) => [Math.min(...all), Math.max(...all)]);
    const size = Math.max(right - left, high - low);
    const lines = (className, scale, colour, width) => {
      const path = document.createElementNS("http://www.w3.org/2000/svg", "path");
      const moved = ([x, y, dx, dy]) => `${(x - left) / size + scale * dx},${(high - y) / size - scale * dy}`;
      path.setAttribute("d", walls.map((wall) => `M${wall.map(moved).join(" ")}`).join(""));
      path.setAttribute("class", className);
      Object.assign(path.style, { stroke: colour, strokeWidth: width });
      return path;
    };
    const box = [-0.13, -0.13, (right - left) / size + 0.26, (high - low) / size + 0.26];
    picture.setAttribute("viewBox", box.join(" "));
    picture.replaceChildren(
      lines("before", 0, this.colours.UNBUCKLED, 2),
      lines("after", 0.1, this.colours.BUCKLED, 3),
    );
  }

  #writeDesign({ conclusions, parts, notes, mixed }) {
    byId("mixed").hidden = !mixed;
    if (mixed) {
      this.#drawWalls(byId("mixed-buckle"), mixed.walls);
      listFacts(byId("mixed-facts"), [
        ["half-wave", mixed.wave, units().length],
        ["buckles at", mixed.value],
        ["overall share", `${(100 * mixed.share).toFixed(1)}%`],
      ]);
    }
    byId("conclusions").replaceChildren(...conclusions.map((text) => element("p", {}, text)));
    byId("design-notes").textContent = notes.join(" ");
    const row = (cells) => element("tr", {}, ...cells.map((cell) => element("td", {}, cell)));
    byId("calculation").replaceChildren(
      ...parts.flatMap(({ heading, lines }) => [
        element("h3", {}, heading),
        element("table", {}, ...lines.map(row)),
      ]),
    );
  }

  #writeMember(member) {
    if (!member) return listFacts(byId("member-facts"), [["length", "not given"]]);
    const estimate = member.error_estimate ? [["error_estimate", shown(member.error_estimate, 1)]] : [];
    const waves = member.status === "ok" ? [["half_waves", member.half_waves]] : [];
    listFacts(byId("member-facts"), [...factsOf(member), ...waves, ...estimate]);
  }

  #attempt(errorId, work) {
    byId(errorId).textContent = "";
    return whileBusy(() => work().catch((error) => (byId(errorId).textContent = error.message)));
  }

  #open(file) {
    return this.#attempt("open-error", async () => {
      byId("file").value = "";
      const name = `open?name=${encodeURIComponent(file.name)}`;
      SectionView.goToOpened(await (await post(name, file, "application/octet-stream")).json());
    });
  }

  #download({ call: name, name: download }) {
    return this.#attempt("download-error", async () => {
      const file = await (await post(name, JSON.stringify({ fields: state.fields }))).blob();
      const link = element("a", { href: URL.createObjectURL(file), download });
      link.click();
      setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
    });
  }
}
