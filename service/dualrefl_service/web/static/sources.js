// Where a design comes from: a family's picture, an example, a file or the address.

import { call, faultsOf } from "./api.js";
import { toBase64 } from "./bytes.js";
import { design, events, files, get, inAddress, link, load, withValue } from "./design.js";
import { find, findAs, make } from "./dom.js";
import { amount, showFaults } from "./form.js";
import { drawn } from "./section.js";

/** @type {Record<string, string>} */
const NAMES = {
  adc: "ADC",
  ade: "ADE, ring focus",
  adg: "ADG",
  adh: "ADH",
  cassegrain: "Cassegrain",
  gregorian: "Gregorian",
};
const FILE_KEYS = ["feed.file", "main.profile", "sub.profile", "feed.horn.profile", "simulate.mask"];
FILE_KEYS.push("support.side", "support.plug");
const MODEL_KEYS = /^(model|edge_taper.*|taper_angle|beamwidth.*|directivity|waist|f_over_d)$/;
const MOST_BYTES = 48 << 20; // in base64, that fills a request
const FIRST = {
  name: "my-antenna",
  frequency: "30 GHz",
  optics: { family: "ade", main_diameter: "1.2 m", sub_diameter: 150, edge_angle: 40, path_length: 640 },
  main: { rim: { style: "flange" } },
  sub: { back: "solid", adjuster: true },
  struts: { fittings: true },
};

/**
 * Each keeps the diameter, and takes proportions that suit it.
 * @param {() => number} diameter as last solved, for a design that does not state it plainly
 */
export async function offerFamilies(diameter) {
  for (const { name, optics, section } of await call("families")) {
    const radio = make("input", { type: "radio", name: "family", value: name });
    find("#families").append(make("label", {}, radio, drawn(section), NAMES[name] ?? name));
    radio.addEventListener("change", () => {
      const [size, unit] = amount(get("optics.main_diameter")) ?? [diameter(), ""];
      const scaled = (/** @type {number} */ length) => {
        const number = Number(((length * size) / optics.main_diameter).toPrecision(3));
        return unit ? `${number}${unit}` : number;
      };
      const conics = withValue(withValue(design, "main.profile", undefined), "sub.profile", undefined);
      const main_diameter = get("optics.main_diameter") ?? Number(size.toPrecision(6));
      const { sub_diameter, edge_angle, path_length } = optics;
      const own = { main_diameter, sub_diameter: scaled(sub_diameter), edge_angle, path_length: scaled(path_length) };
      load({ ...conics, optics: { family: name, ...own } });
    });
  }
}

/** @param {unknown} family */
export function markFamily(family) {
  for (const radio of find("#families").querySelectorAll("input")) radio.checked = radio.value === family;
}

/** A design; else the file of that name which the design asks for; else a feed's pattern. @param {File} file */
async function take(file) {
  if (file.size > MOST_BYTES) return showFaults([{ field: "", description: `${file.name} is over 48 MB.` }]);
  const data = toBase64(new Uint8Array(await file.arrayBuffer()));
  if (isDesign(file)) return load(await call("read", { path: file.name, data }));
  const bodies = Array.isArray(get("bodies")) ? get("bodies") : [];
  const paths = [...FILE_KEYS.map(get), ...bodies.map(/** @param {any} body */ (body) => body?.profile)];
  const named = paths.find((path) => String(path).split(/[\\/]/).pop() === file.name);
  files.set(named ?? file.name, data);
  if (named) return load(design, false);
  const kept = Object.entries(get("feed") ?? {}).filter(([key]) => !MODEL_KEYS.test(key));
  load({ ...design, feed: { ...Object.fromEntries(kept), file: file.name } });
}

/** @param {File} file */
const isDesign = (file) => /\.(toml|ya?ml|json)$/i.test(file.name);

/** @param {Iterable<File>} chosen */
async function takeAll(chosen) {
  try {
    for (const file of [...chosen].sort((a, b) => Number(isDesign(b)) - Number(isDesign(a)))) await take(file);
  } catch (error) {
    showFaults(faultsOf(error));
  }
}

function listenForFiles() {
  const chooser = findAs("#chooser", HTMLInputElement);
  find("#open").addEventListener("click", () => chooser.click());
  chooser.addEventListener("change", async () => {
    await takeAll(chooser.files ?? []);
    chooser.value = "";
  });
  for (const kind of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
    document.addEventListener(kind, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dropping", kind === "dragover");
      if (kind === "drop") takeAll(event.dataTransfer.files);
    });
  }
}

/** @param {import("./design.js").Table} otherwise */
function fromAddress(otherwise) {
  try {
    load(inAddress() ?? otherwise, false);
  } catch {
    load({}, false); // no other antenna may pass for the one that was meant
    find("#inputs").prepend(make("p", { className: "warning" }, "The design in this link is damaged or cut short."));
  }
}

/** @param {{design: import("./design.js").Table, files: Record<string, string>} | null} opening */
export async function start(opening) {
  for (const [name, data] of Object.entries(opening?.files ?? {})) files.set(name, data);
  listenForFiles();
  addEventListener("hashchange", () => fromAddress(design));
  events.addEventListener("edit", () => find("#link").replaceChildren("Copy link"));
  find("#link").addEventListener("click", async () => {
    await navigator.clipboard.writeText(link());
    find("#link").replaceChildren(files.size ? "Copied, without its files" : "Copied");
  });
  fromAddress(opening?.design ?? FIRST);
  const [examples, menu] = [await (await fetch("examples.json")).json(), findAs("#examples", HTMLSelectElement)];
  menu.append(...Object.keys(examples).map((name) => new Option(name)));
  menu.addEventListener("change", () => menu.value && load(examples[menu.value]));
}
