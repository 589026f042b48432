// A control for every key of the schema, and each fault beside its own.

import { design, get, isTable, load, set, withValue } from "./design.js";
import { find, findAs, make } from "./dom.js";

/**
 * @typedef {object} Field
 * @property {string} key
 * @property {"table" | "tables" | "flag" | "list" | "text"} kind
 * @property {string} help
 * @property {boolean} length
 * @property {unknown} default
 * @property {string[]} [choices]
 * @property {Field[]} [fields]
 * @property {boolean} [optional]
 */

const FIVE = ["main_diameter", "sub_diameter", "blockage_diameter", "edge_angle", "path_length"];
const TITLES = new Map([
  ["main", "Main reflector"],
  ["sub", "Subreflector"],
  ["optics", "Other optical values"],
  ["f_over_d", "f/D"],
  ["edge_taper_e", "Edge taper, E plane"],
  ["edge_taper_h", "Edge taper, H plane"],
  ["beamwidth_3db", "Beamwidth at −3 dB"],
  ["beamwidth_10db", "Beamwidth at −10 dB"],
  ["surface_rms", "Surface RMS"],
]);
const PLAIN_NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const WITH_UNIT = /^(\d+\.?\d*)(\s*[^\d]*)$/;
/** What keeps each control in step with edits of the others. @type {(() => void)[]} */
let followers = [];

/** @param {string} key */
const titleOf = (key) => TITLES.get(key) ?? key.charAt(0).toUpperCase() + key.slice(1).replaceAll("_", " ");

/** @param {unknown} value @returns {string} */
function shown(value) {
  if (Array.isArray(value) && value.every((item) => typeof item !== "object")) return value.join(", ");
  return typeof value === "object" ? JSON.stringify(value ?? "").replace(/^""$/, "") : String(value ?? "");
}

/** A number stays text unless it would be written the same, since its digits say how precise it is.
 * @param {string} typed @param {Field} field @returns {unknown} */
function parsed(typed, field) {
  const text = typed.trim();
  if (!text || field.key === "name") return text || undefined;
  if (/^[[{]/.test(text)) {
    try {
      return JSON.parse(text);
    } catch {
      return text; // the server says what is wrong with it
    }
  }
  if (field.kind === "list" && /,\s/.test(text)) {
    return text.split(/,\s/).map((item) => parsed(item, { ...field, kind: "text" }) ?? "");
  }
  return PLAIN_NUMBER.test(text) && String(Number(text)) === text ? Number(text) : text;
}

/** A plain number that is not 0, and its unit. @param {unknown} value @returns {[number, string] | undefined} */
export function amount(value) {
  const [, number, unit = ""] = WITH_UNIT.exec(String(value).trim()) ?? [];
  return Number(number) ? [Number(number), unit] : undefined;
}

/** From half to twice the typed value, in its unit. @param {HTMLInputElement} input @param {string} title */
function slider(input, title) {
  const range = make("input", { type: "range", min: "-1", max: "1", step: "0.01", ariaLabel: `Drag ${title}` });
  let anchor = amount("");
  const centre = () => {
    anchor = amount(input.value);
    range.value = "0";
    range.disabled = !anchor;
  };
  range.addEventListener("input", () => {
    if (!anchor) return;
    input.value = Number((anchor[0] * 2 ** range.valueAsNumber).toPrecision(3)) + anchor[1];
    range.ariaValueText = input.value;
    input.dispatchEvent(new CustomEvent("input", { detail: "dragged" }));
  });
  input.addEventListener("input", (event) => event instanceof CustomEvent || centre());
  centre();
  return range;
}

/** @param {Field} field @param {string} path @param {boolean} essential */
function controls(field, path, essential) {
  const id = `key-${path}`;
  if (field.kind === "flag" || field.optional) {
    const box = make("input", { type: "checkbox", id });
    box.addEventListener("change", () => {
      if (!field.optional) return set(path, box.checked || undefined);
      load(withValue(design, path, box.checked ? {} : undefined));
      document.getElementById(id)?.focus();
    });
    followers.push(() => {
      box.checked = field.optional ? isTable(get(path)) : /^(true|yes|on|y|t|1)$/i.test(String(get(path)));
    });
    return [box];
  }
  const input = make("input", { type: "text", id, value: shown(get(path)), spellcheck: false, autocomplete: "off" });
  input.placeholder = path === "band" ? "such as 9.5 to 10.5 GHz" : shown(field.default);
  input.addEventListener("input", () => set(path, parsed(input.value, field)));
  const choices = make("datalist", { id: `${id}-choices` }, ...(field.choices ?? []).map((name) => new Option(name)));
  if (choices.children.length) input.setAttribute("list", choices.id);
  const unit = make("span", { className: "unit" });
  followers.push(() => {
    const bare = field.length
      ? shown(get("units") ?? "mm")
      : /angle$/.test(path)
        ? "°"
        : path === "frequency"
          ? "Hz"
          : "";
    unit.textContent = PLAIN_NUMBER.test(input.value.trim()) ? bare : "";
  });
  const drags = essential && field.kind === "text" && path !== "name";
  return [...(drags ? [slider(input, titleOf(field.key))] : []), input, choices, unit];
}

/** @param {Field} field @param {string} path @param {boolean} essential */
function row(field, path, essential = false) {
  const label = make("label", { htmlFor: `key-${path}`, title: `${path}: ${field.help}` });
  label.append(field.optional ? "Include" : titleOf(field.key));
  const control = make("div", { className: "control" }, ...controls(field, path, essential));
  const help = make("small", {}, essential ? "" : field.help);
  const element = make("div", { className: "row" }, label, control, faultLine(path), help);
  element.dataset.words = `${path} ${titleOf(field.key)} ${field.help}`.toLowerCase();
  return element;
}

/** @param {string} path */
const faultLine = (path) => make("p", { className: "fault", id: `fault-${path}` });

/** @param {Field[]} fields @param {string} prefix @param {string[]} placed @returns {HTMLElement[]} */
function branch(fields, prefix, placed) {
  return fields.flatMap(
    /** @returns {HTMLElement[]} */ (field) => {
      const path = prefix + field.key;
      if (!field.fields) return placed.includes(path) ? [] : [row(field, path)];
      if (field.kind === "tables") return [entries(field, path)];
      const count = make("small");
      followers.push(() => {
        const keys = Object.keys(isTable(get(path)) ? get(path) : {}).filter(
          (key) => !placed.includes(`${path}.${key}`),
        );
        count.textContent = keys.join(", ").replaceAll("_", " ") || (field.optional && get(path) ? "included" : "");
      });
      const summary = make("summary", {}, titleOf(field.key), count);
      const head = field.optional ? row(field, path) : faultLine(path);
      return [make("details", { id: `table-${path}` }, summary, head, ...branch(field.fields, `${path}.`, placed))];
    },
  );
}

/** A list of tables, each with the same keys. @param {Field} field @param {string} path */
function entries(field, path) {
  const list = Array.isArray(get(path)) ? get(path) : [];
  /** @param {string} label @param {string} at @param {() => unknown} value */
  const button = (label, at, value) => {
    const element = make("button", { type: "button" }, label);
    element.addEventListener("click", () => load(withValue(design, at, value())));
    const line = make("div", { className: "row" }, element);
    line.dataset.words = `${path} ${field.help}`.toLowerCase();
    return line;
  };
  const each = [...list.keys()].flatMap((place) => [
    ...branch(field.fields ?? [], `${path}.${place}.`, []),
    button("Remove this one", `${path}.${place}`, () => undefined),
  ]);
  const add = button("Add one", path, () => [...(list.length ? get(path) : []), {}]);
  const summary = make("summary", {}, titleOf(field.key), make("small", {}, list.length ? String(list.length) : ""));
  return make("details", { id: `table-${path}` }, summary, faultLine(path), ...each, add);
}

/** @param {Field[]} fields */
export function build(fields) {
  const opened = [...document.querySelectorAll("details[open]")].map((table) => table.id);
  const optics = fields.find((field) => field.key === "optics")?.fields ?? [];
  const given = optics.filter(({ key }) => key !== "family" && get(`optics.${key}`) !== undefined);
  const wanted = given.every(({ key }) => FIVE.includes(key)) && !get("main.profile") ? FIVE : [];
  const top = fields.filter(({ key }) => ["name", "frequency", "band"].includes(key));
  const main = optics.filter((field) => given.includes(field) || wanted.includes(field.key));
  const placed = [...top.map(({ key }) => key), ...main.map(({ key }) => `optics.${key}`), "optics.family"];
  followers = [];
  find("#essentials").replaceChildren(
    faultLine("optics.family"),
    ...[...top, ...main].map((field, n) => row(field, placed[n] ?? "", true)),
  );
  const loose = fields.filter((field) => !field.fields);
  find("#tree").replaceChildren(
    ...branch(
      fields.filter((field) => field.fields),
      "",
      placed,
    ),
    make("details", { id: "table-general" }, make("summary", {}, "General"), ...branch(loose, "", placed)),
  );
  for (const id of opened) document.getElementById(id)?.setAttribute("open", "");
  if (findAs("#filter", HTMLInputElement).value) filter();
}

export function follow() {
  for (const follower of followers) follower();
}

export function filter() {
  const words = findAs("#filter", HTMLInputElement).value.toLowerCase().trim();
  for (const element of find("#tree").querySelectorAll("div")) {
    if (element.dataset.words) element.hidden = !element.dataset.words.includes(words);
  }
  for (const table of document.querySelectorAll("details")) {
    table.hidden = !table.querySelector(".row:not([hidden])");
    table.open = Boolean(words) && !table.hidden;
  }
}

/** Each goes above the results too, since its field may be out of sight. @param {import("./api.js").Fault[]} faults */
export function showFaults(faults) {
  for (const line of find("#inputs").querySelectorAll(".fault:not(:empty)")) line.textContent = "";
  for (const input of document.querySelectorAll("[aria-invalid]")) input.removeAttribute("aria-invalid");
  const banners = faults.map(({ field, description }) => {
    const line = document.getElementById(`fault-${field}`);
    const input = document.getElementById(`key-${field}`);
    line?.append(`${description} `);
    input?.setAttribute("aria-invalid", "true");
    input?.setAttribute("aria-describedby", `fault-${field}`);
    for (let table = line?.closest("details"); table; table = table.parentElement?.closest("details"))
      table.open = true;
    const button = make("button", { type: "button" }, line ? "Show" : "Remove it");
    button.addEventListener("click", () => {
      if (!line) return load(withValue(design, field, undefined));
      line.scrollIntoView({ block: "center" });
      input?.focus();
    });
    return make("p", {}, description, line || get(field) !== undefined ? button : "");
  });
  find("#faults").replaceChildren(...banners);
}
