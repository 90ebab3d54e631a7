import { goTo, readAddress, state } from "./address.js";
import { byId } from "./dom.js";
import { call, whileBusy } from "./engine.js";
import { USUAL_FIELDS } from "./form.js";
import { ResultView } from "./result.js";
import { SectionView } from "./section.js";

whileBusy(async () => {
  const start = await call("start");
  const views = { section: new SectionView(start), result: start.result && new ResultView(start) };
  byId("file-name").textContent = start.name;
  SectionView.listOptima(start.section?.optima);
  byId("show-result").hidden = !start.result;

  function show() {
    if (state.view !== "result" || !start.result) state.view = "section";
    if (state.view === "section" && !Object.keys(state.fields).length)
      state.fields = { ...(start.section?.fields ?? USUAL_FIELDS) };
    byId("notes").textContent = "";
    for (const name of Object.keys(views)) {
      byId(`${name}-view`).hidden = name !== state.view;
      byId(`show-${name}`).ariaPressed = name === state.view;
    }
    views[state.view].show();
  }

  for (const view of Object.keys(views)) byId(`show-${view}`).onclick = () => goTo({ view });
  addEventListener("statechange", show);
  addEventListener("popstate", () => readAddress() && show());
  const isBookmark = readAddress();
  if (!isBookmark) Object.assign(state, { view: "result", wave: start.section?.wave ?? null });
  show();
  if (!isBookmark) byId("notes").textContent = start.section?.notes.join(" ") ?? "";
});
