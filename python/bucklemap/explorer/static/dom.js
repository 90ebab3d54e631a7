// Text reaches the page through these alone, so that it is never taken for markup.

export const byId = (id) => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** Plotly reads some HTML in its labels. */
export const plotText = (text) => String(text).replace(/[&<>]/g, (c) => `&#${c.charCodeAt(0)};`);

export const spaced = (name) => name.replaceAll("_", " ");

export function shown(value, digits = 5) {
  if (value === null || value === undefined) return "–";
  return typeof value === "number" ? String(Number(value.toPrecision(digits))) : spaced(String(value));
}

/** Each fact is a name, a value and, if it has one, a unit. */
export function listFacts(list, facts) {
  list.replaceChildren(
    ...facts.flatMap(([name, value, unit]) => [
      element("dt", {}, spaced(name)),
      element("dd", { title: name }, shown(value) + (unit && value !== null ? ` ${unit}` : "")),
    ]),
  );
}

/** Each choice is a value and its label. */
export function setChoices(select, choices, chosen) {
  select.replaceChildren(...choices.map(([value, label]) => element("option", { value }, label)));
  select.value = chosen;
}
