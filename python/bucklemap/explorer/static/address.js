// The page's state, which is kept after the # of its address. The fields have their keys' names.

export const state = { view: "section", fields: {}, wave: null, x: "", y: "", at: {}, zoom: null };

const numberOrNull = (text) => (text && Number.isFinite(Number(text)) ? Number(text) : null);

/** False if the address has none. */
export function readAddress() {
  const given = new URLSearchParams(location.hash.slice(1));
  if (!given.size) return false;
  const zoom = (given.get("map.zoom") ?? "").split(",").map(numberOrNull);
  const entries = [...given];
  Object.assign(state, {
    view: given.get("view") ?? "section",
    wave: numberOrNull(given.get("wave")),
    x: given.get("map.x") ?? "",
    y: given.get("map.y") ?? "",
    zoom: zoom.length === 4 && !zoom.includes(null) ? zoom : null,
    at: Object.fromEntries(
      entries
        .filter(([name]) => name.startsWith("at."))
        .map(([name, rank]) => [name.slice(3), Math.round(numberOrNull(rank) ?? 0)]),
    ),
    fields: Object.fromEntries(entries.filter(([name]) => !/^(view$|wave$|map\.|at\.)/.test(name))),
  });
  return true;
}

function address() {
  const entries = [
    ["view", state.view],
    ...Object.entries(state.fields),
    ["wave", state.wave],
    ["map.x", state.x],
    ["map.y", state.y],
    ["map.zoom", state.zoom?.join(",")],
    ...Object.entries(state.at).map(([name, rank]) => [`at.${name}`, rank]),
  ];
  return `#${new URLSearchParams(entries.filter(([, value]) => (value ?? "") !== ""))}`;
}

let timer = null;

/** Browsers refuse changes that come as fast as a slider's, so these are spaced out. */
export function saveAddress() {
  timer ??= setTimeout(() => {
    timer = null;
    history.replaceState(null, "", address());
  }, 120);
}

/** Makes a change that the browser's Back button undoes. */
export function goTo(change) {
  history.replaceState(null, "", address());
  Object.assign(state, change);
  history.pushState(null, "", address());
  dispatchEvent(new Event("statechange"));
}
