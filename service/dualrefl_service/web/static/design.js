// The design as it was typed, the files that it names, and its copy in the address.

import { packed, unpacked } from "./bytes.js";

/** @typedef {{[key: string]: any}} Table */

/** Sends "edit" after any change, and "load" first if more than one key may differ. */
export const events = new EventTarget();
/** In base64, by name. @type {Map<string, string>} */
export const files = new Map();
/** @type {Table} */
export let design = {};
let addressTimer = 0;

/** @param {unknown} value @returns {value is Table} */
export const isTable = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

/** A number in the path is a place in a list of tables. @param {string} path @returns {any} */
export function get(path) {
  const step = (/** @type {any} */ table, /** @type {string} */ key) =>
    isPlace(table, key) ? table[Number(key)] : isTable(table) ? table[key] : undefined;
  return path.split(".").reduce(step, design);
}

/** @param {unknown} list @param {string} key @returns {list is unknown[]} */
const isPlace = (list, key) => Array.isArray(list) && /^\d+$/.test(key);

/** A copy of `table` with a value at a dotted path; undefined removes it.
 * @param {unknown} table @param {string} path @param {unknown} value @returns {Table} */
export function withValue(table, path, value) {
  const [key = "", ...rest] = path.split(".");
  if (isPlace(table, key)) {
    const entry = rest.length ? withValue(table[Number(key)], rest.join("."), value) : value;
    return table.flatMap((old, place) => (place !== Number(key) ? [old] : entry === undefined ? [] : [entry]));
  }
  const { [key]: old, ...others } = isTable(table) ? table : {};
  if (value === undefined && !(rest.length && isTable(old))) return others;
  return { ...(isTable(table) ? table : {}), [key]: rest.length ? withValue(old, rest.join("."), value) : value };
}

/** @param {string} path @param {unknown} value */
export function set(path, value) {
  design = withValue(design, path, value);
  clearTimeout(addressTimer);
  addressTimer = setTimeout(() => history.replaceState(null, "", link()), 150); // browsers ration these
  events.dispatchEvent(new Event("edit"));
}

/** Back returns to the design before. @param {Table} whole @param {boolean} remember */
export function load(whole, remember = true) {
  design = whole;
  clearTimeout(addressTimer);
  history[remember ? "pushState" : "replaceState"](null, "", link());
  events.dispatchEvent(new Event("load"));
  events.dispatchEvent(new Event("edit"));
}

export const link = () => `${location.href.split("#")[0]}#${packed(design)}`;

/** Throws if the address is damaged. @returns {Table | undefined} */
export function inAddress() {
  if (location.hash.length < 2) return undefined;
  const found = unpacked(decodeURIComponent(location.hash.slice(1)));
  if (!isTable(found)) throw new TypeError("no design");
  return found;
}

/** With only those files that the design names. @param {Table} asked */
export function request(asked = design) {
  const text = JSON.stringify(asked);
  const named = [...files].filter(([name]) => text.includes(JSON.stringify(name)));
  return { design: asked, attachments: Object.fromEntries(named) };
}
