// Building the page. Every name goes in as a text node, never as markup.

// The three hues differ in lightness too, and each line has its own dashes.
const RESISTANT = "#b8431f";
const THEORY = "#0b66a8";
const INK = "#1c2530";

const find = (selector) => document.querySelector(selector);

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) node.setAttribute(name, value);
  }
  for (const child of children.flat()) node.append(child);
  return node;
}

const element = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
const shape = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

function table(style, headings, rows) {
  const row = (tag, cells) => element("tr", {}, cells.map((cell) => element(tag, {}, cell)));
  return element("table", { class: style },
    headings.length ? element("thead", {}, row("th", headings)) : [],
    element("tbody", {}, rows.map((cells) => row("td", cells))));
}

function keyLine(label, { colour, dashes, width = 2 }) {
  const line = shape("path", { d: "M0 5H26", stroke: colour, "stroke-width": width, "stroke-dasharray": dashes });
  return element("span", {}, shape("svg", { width: 26, height: 10 }, line), label);
}

function keyMark(label, mark) {
  return element("span", {}, shape("svg", { width: 14, height: 14, viewBox: "-7 -7 14 14" }, mark), label);
}

const fixed = (value, digits) => (value === null ? "–" : value.toFixed(digits).replace(/^-(?=[0.]*$)/, "").replace("-", "−"));
const signed = (value, digits) => fixed(value, digits).replace(/^(?=.*[1-9])(?=\d)/, "+");
const plain = (value) => String(Number(value.toPrecision(8))).replace("-", "−");
const whole = (value) => Math.round(value).toLocaleString("en");
const percent = (share, digits = 0) => (share === null ? "–" : fixed(100 * share, digits) + "%");

// 1, 2 or 5 times a power of ten, and at least `least`.
function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * [1, 2, 5, 10].find((factor) => factor * power >= least * (1 - 1e-9));
}
