// Figures, warnings and plots, as the server has worded them.

import { make } from "./dom.js";

/**
 * @typedef {object} Report
 * @property {Record<string, string[][]>} tables
 * @property {Record<string, string>} [plots] PNG, in base64
 * @property {string} caveat
 * @property {{code: string, message: string, note?: boolean}[]} warnings
 */

/** @param {string} title @param {Node} content */
const card = (title, content) => make("section", { className: "card", tabIndex: 0 }, make("h2", {}, title), content);

/** @param {string[]} cells */
function line([first = "", ...rest]) {
  return make("tr", {}, make("th", { scope: "row" }, first), ...rest.map((cell) => make("td", {}, cell)));
}

/** @param {Report} report */
export function laidOut({ tables, plots = {}, caveat, warnings }) {
  const cards = Object.entries(tables).map(([title, rows]) => card(title, make("table", {}, ...rows.map(line))));
  return [
    ...warnings.map(({ code, message, note }) => {
      return make(
        "p",
        { className: note ? "note" : "warning", title: code },
        `${note ? "Note" : "Warning"}: ${message}`,
      );
    }),
    make("p", { className: "caveat" }, caveat),
    make("div", { className: "cards" }, ...cards),
    ...Object.entries(plots).map(([alt, png]) => card(alt, make("img", { alt, src: `data:image/png;base64,${png}` }))),
  ];
}
