// The section as SVG. The server gives its half with r ≥ 0, in thousandths of the main diameter.

/**
 * @typedef {[number, number]} Point
 * @typedef {{edge: Point, label: string}} Diameter
 * @typedef {object} Section
 * @property {{name: string, color: number[], points: Point[]}[]} parts
 * @property {{points: Point[], lost: boolean}[]} rays
 * @property {number} reach
 * @property {number} low
 * @property {number} high
 * @property {Diameter} main
 * @property {Diameter} sub
 * @property {string} height
 */

/** @param {string} tag @param {Record<string, string | number>} attributes @param {...(Node | string)} children */
function shape(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/** @param {Section} section @param {number} side */
function half({ parts, rays }, side) {
  return shape(
    "g",
    { transform: `scale(${side} -1)`, class: side < 0 ? "mirrored" : "" },
    ...rays.map(({ points, lost }) =>
      shape("polyline", { points: points.join(" "), class: lost ? "ray lost" : "ray" }),
    ),
    ...parts.map(({ name, color, points }) => {
      const fill = `rgb(${color.map((share) => Math.round(255 * share)).join(" ")})`;
      return shape("polygon", { points: points.join(" "), fill, class: "part" }, shape("title", {}, name));
    }),
  );
}

/** @param {Section} section @param {number} size of the text */
function dimensions({ main, sub, reach, low, high, height }, size) {
  /** @param {Diameter} diameter @param {number} z @param {number} lift */
  const across = ({ edge: [r, from], label }, z, lift) => [
    shape("path", { d: `M${-r} ${-from}V${-z}H${r}V${-from}`, class: "rule" }),
    shape("text", { y: -z - lift * size, "font-size": size }, label),
  ];
  const x = reach + size;
  const turned = `translate(${x + 1.6 * size} ${-(low + high) / 2}) rotate(-90)`;
  return [
    ...across(main, low - size, -1.2),
    ...across(sub, high + 25 + size / 2, 0.5),
    shape("path", { d: `M${x - size / 2} ${-low}h${size}V${-high}h${-size}`, class: "rule" }),
    shape("text", { transform: turned, "font-size": size }, height),
    shape("circle", { r: size / 6 }, shape("title", {}, "the feed's phase centre")),
  ];
}

/** With dimensions, if given the box that it will fill. @param {Section} section @param {DOMRect} [box] */
export function drawn(section, box) {
  const { reach, low, high } = section;
  const [wide, tall] = [2 * reach, high + 25 - low];
  const size = box ? 13 * Math.max(wide / Math.max(box.width - 80, 200), tall / Math.max(box.height - 80, 120)) : 8;
  const viewBox = `${-reach - 3 * size} ${-high - 25 - 3 * size} ${wide + 6 * size} ${tall + 6 * size}`;
  const about = box ? { role: "img", "aria-label": `The section: ${section.main.label}, ${section.height} tall` } : {};
  const svg = shape("svg", { viewBox }, half(section, 1), half(section, -1), ...(box ? dimensions(section, size) : []));
  for (const [name, value] of Object.entries(about)) svg.setAttribute(name, value);
  return svg;
}
