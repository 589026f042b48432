// The panels that run something long: each has progress, a cancel and a result.

import { call, faultsOf, post } from "./api.js";
import { packed } from "./bytes.js";
import { design, events, get, load, request, withValue } from "./design.js";
import { download, find, findAs, make } from "./dom.js";
import { showFaults } from "./form.js";
import { laidOut } from "./report.js";

/** @type {Record<string, string>} */
const PURPOSES = {
  step: "exact solids",
  stl: "watertight meshes",
  png: "the section",
  html: "a report",
  pdf: "drawings",
  dxf: "profiles for the lathe",
  csv: "points and the parts list",
  "3mf": "for printing",
  glb: "for viewers",
  iges: "for older CAD",
  brep: "Open CASCADE's own",
  nas: "a mesh for FEKO",
  msh: "a mesh for gmsh",
  tor: "a GRASP project",
  rsf: "GRASP surfaces",
  openems: "an openEMS script",
  cut: "the pattern, by rays",
  aperture: "the aperture field",
  s1p: "the match, in full wave",
  fullwave: "the pattern, in full wave",
  nsma: "the pattern, for link planners",
  msi: "the same, in Planet's format",
};

const SIMULATED = ["s1p", "fullwave", "nsma", "msi"];

const name = () => String(get("name") ?? "antenna");

/**
 * @param {string} id
 * @param {(options: {signal: AbortSignal, progress: (stage: string) => void}) => Promise<Node[]>} work
 */
function panel(id, work) {
  const [button, result] = [find(`#${id} .run`), find(`#${id} .result`)];
  const [title, bar, status] = [
    button.textContent,
    make("progress", { hidden: true }),
    make("span", { className: "status", role: "status" }),
  ];
  /** @type {AbortController | undefined} */
  let running;
  let shownFor = design;
  const markStale = () => {
    const stale = shownFor !== design && result.hasChildNodes();
    result.classList.toggle("stale", stale);
    if (!running) status.textContent = stale ? "The design has changed since." : "";
  };
  find(`#${id} .actions`).append(bar, status);
  events.addEventListener("edit", markStale);
  button.addEventListener("click", async () => {
    if (running) return running.abort();
    running = new AbortController();
    const [asked, { signal }] = [design, running];
    let ending = "";
    [button.textContent, bar.hidden, status.textContent] = ["Cancel", false, "Working…"];
    try {
      result.replaceChildren(...(await work({ signal, progress: (stage) => status.replaceChildren(stage) })));
      shownFor = asked;
      if (asked === design) showFaults([]);
    } catch (error) {
      ending = signal.aborted ? "Cancelled." : "It could not be done.";
      if (!signal.aborted) showFaults(faultsOf(error));
    }
    [running, button.textContent, bar.hidden] = [undefined, title, true];
    markStale();
    if (ending) status.textContent = ending;
  });
}

/** @param {string[]} formats */
function chooser(formats) {
  const boxes = formats.map((value) => make("input", { type: "checkbox", value }));
  for (const box of boxes) {
    find("#formats").append(make("label", {}, box, ` ${box.value} `, make("small", {}, PURPOSES[box.value] ?? "")));
    box.addEventListener("change", () => {
      const chosen = boxes.filter(({ checked }) => checked).map(({ value }) => value);
      load(withValue(design, "export.formats", chosen), false);
    });
  }
  events.addEventListener("edit", () => {
    const asked = String(get("export.formats") ?? "step,stl")
      .toLowerCase()
      .split(/[,;\s]+/);
    const inAll = (/** @type {string} */ format) => asked.includes("all") && !SIMULATED.includes(format);
    for (const box of boxes) box.checked = asked.includes(box.value) || inAll(box.value);
  });
}

/** @param {string[]} formats */
export function start(formats) {
  chooser(formats);
  panel("simulate", async (options) => laidOut(await call("simulate", request(), options)));
  panel("optimize", async (options) => {
    const asked = withValue(design, "optimize.method", findAs("#method", HTMLSelectElement).value);
    const found = await call("optimize", request(asked), options);
    const use = make("button", { type: "button", className: "primary" }, "Use this design");
    use.addEventListener("click", () => {
      load(found.design);
      find("#tab-section").click();
      find("#tab-section").focus();
    });
    return [...laidOut(found), use];
  });
  panel("files", async ({ signal }) => {
    const zip = await (await post("export.zip", request(), signal)).blob();
    download(zip, name(), ".zip");
    return [
      make("p", {}, `Downloaded ${(zip.size / 1e6).toFixed(2)} MB. Its manifest.json lists each file and warning.`),
    ];
  });
  events.addEventListener("load", () => {
    if (get("optimize")) findAs("#method", HTMLSelectElement).value = get("optimize.method") ?? "rays";
  });
  find("#save").addEventListener("click", async () => {
    try {
      download(new Blob([await call("write", { path: "design.json", data: packed(design) })]), name(), ".toml");
    } catch (error) {
      showFaults(faultsOf(error));
    }
  });
}
