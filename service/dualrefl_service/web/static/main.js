// Starts the page, and keeps the section and the 3-D view in step with the design.

import { call, faultsOf, latest } from "./api.js";
import { design, events, get, request } from "./design.js";
import { find, findAs, make } from "./dom.js";
import * as form from "./form.js";
import * as jobs from "./jobs.js";
import { laidOut } from "./report.js";
import { drawn } from "./section.js";
import { Viewer } from "./solid.js";
import * as sources from "./sources.js";

const REQUIREMENTS = "These are requirements. Go to Optimise to make an antenna of them.";
const FIGURES = ["#headlines", "#figures"];
let diameter = 1200;
let edits = 0;
/** @type {import("./section.js").Section | undefined} */
let section;
/** @type {Viewer | undefined} */
let viewer;
/** @type {object | undefined} */
let modelled;

function redraw() {
  const stage = find("#drawing");
  if (section) stage.replaceChildren(drawn(section, stage.getBoundingClientRect()));
}

/** What is of an earlier design must not pass for this one's. @param {boolean} stale */
function dim(stale, ids = ["#drawing", ...FIGURES]) {
  for (const id of ids) find(id).classList.toggle("stale", stale);
}

/** @param {import("./report.js").Report & {headlines?: Record<string, string>} | null} found */
function showFigures(found) {
  const headlines = Object.entries(found?.headlines ?? {});
  find("#headlines").replaceChildren(
    ...headlines.map(([a, b]) => make("div", {}, make("dt", {}, a), make("dd", {}, b))),
  );
  find("#figures").replaceChildren(...(found ? laidOut(found) : []));
  dim(false, FIGURES);
}

/** @param {unknown} error */
function showFailure(error) {
  sources.markFamily(get("optics.family"));
  form.showFaults(faultsOf(error));
  if (!section) find("#drawing").replaceChildren();
  dim(true);
}

/** A horn's figures take longer than its section, so they wait for a pause in the edits. */
const figures = latest(async () => {
  const asked = edits;
  try {
    const found = await call("figures", request());
    if (asked === edits) showFigures(found);
  } catch (error) {
    if (asked === edits) showFailure(error);
  }
});

const sketch = latest(async () => {
  const [asked, slow] = [edits, setTimeout(dim, 300, true)];
  try {
    const found = await call("sketch", request());
    [section, diameter] = [found?.section, found?.main_diameter ?? diameter];
    if (!found) find("#drawing").replaceChildren(make("p", {}, REQUIREMENTS));
    if (found?.pending) {
      dim(true, FIGURES);
      setTimeout(() => asked === edits && figures(), 60);
    } else showFigures(found);
    sources.markFamily(found?.family);
    form.showFaults([]);
    redraw();
    dim(false, ["#drawing"]);
  } catch (error) {
    showFailure(error);
  }
  clearTimeout(slow);
});

const model = latest(async () => {
  if (find("#solid").hidden || modelled === design) return;
  const [canvas, status] = [findAs("#canvas", HTMLCanvasElement), find("#solid-status")];
  const gl = canvas.getContext("webgl2");
  if (!gl) return status.replaceChildren("This browser has no WebGL 2. Download the format glb for another viewer.");
  viewer ??= new Viewer(canvas, gl);
  [modelled, status.textContent] = [design, "Building…"];
  try {
    viewer.show(await call("model", request()));
    status.textContent = "Drag or use the arrow keys to turn it; scroll, + or − to zoom.";
  } catch (error) {
    viewer.show([]);
    [modelled, status.textContent] = [undefined, faultsOf(error)[0]?.description ?? ""];
  }
});

function startTabs() {
  const tabs = [...find("#tabs").querySelectorAll("button")];
  for (const [n, tab] of tabs.entries()) {
    tab.addEventListener("click", () => {
      for (const other of tabs) {
        [other.ariaSelected, other.tabIndex] = [String(other === tab), other === tab ? 0 : -1];
        find(`#${other.getAttribute("aria-controls")}`).hidden = other !== tab;
      }
      model();
    });
    tab.addEventListener("keydown", ({ key }) => {
      const next = tabs.at((n + Number(key === "ArrowRight") - Number(key === "ArrowLeft")) % tabs.length);
      if (next === tab) return;
      next?.focus();
      next?.click();
    });
  }
  tabs[0]?.click();
}

try {
  startTabs();
  new ResizeObserver(redraw).observe(find("#drawing"));
  const start = await call("start");
  find("#version").textContent = start.version;
  find("#filter").addEventListener("input", form.filter);
  events.addEventListener("load", () => {
    modelled = undefined; // a file may have come
    form.build(start.form);
  });
  events.addEventListener("edit", () => {
    edits += 1;
    document.title = `${get("name") ?? "antenna"} · dualrefl`;
    form.follow();
    sketch();
    model();
  });
  jobs.start(start.formats);
  await Promise.all([sources.offerFamilies(() => diameter), sources.start(start.opening)]);
  sketch();
} catch (error) {
  form.showFaults(faultsOf(error));
}
