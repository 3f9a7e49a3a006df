// Line charts.

function ticks([low, high], count) {
  const step = roundStep((high - low) / count);
  const values = [];
  for (let n = Math.ceil(low / step - 1e-9); n <= high / step + 1e-9; n++) values.push(n * step);
  return values;
}

// A value that is null breaks the line. A point on its own becomes a dot.
function linePath(xs, ys, toX, toY) {
  return ys.map((y, index) => {
    if (y === null) return "";
    const point = toX(xs[index]).toFixed(1) + " " + toY(y).toFixed(1);
    return index > 0 && ys[index - 1] !== null ? "L" + point : "M" + point + "h0.01";
  }).join("");
}

// Draws axes, lines and points into `host`. Returns the picture, its scales, and a way to mark an x.
function chart(host, { height, xRange, yRange = [0, 1], yLabel = percent, xTitle, lines = [], points = [], title }) {
  const width = host.clientWidth;
  const box = { left: 40, right: width - 14, top: 8, bottom: height - (xTitle ? 36 : 20) };
  if (xRange[0] === xRange[1]) xRange = [xRange[0] - 1, xRange[1] + 1];
  const toX = (x) => box.left + ((x - xRange[0]) / (xRange[1] - xRange[0])) * (box.right - box.left);
  const toY = (y) => box.bottom - ((y - yRange[0]) / (yRange[1] - yRange[0])) * (box.bottom - box.top);
  const picture = shape("svg", { width, height, role: "img", "aria-label": title });

  for (const y of ticks(yRange, height > 150 ? 6 : 2)) {
    picture.append(
      shape("path", { d: `M${box.left} ${toY(y)}H${box.right}`, stroke: y === 0 ? "#9aa5b1" : "#e6eaee" }),
      shape("text", { x: box.left - 5, y: toY(y) + 4, "text-anchor": "end" }, yLabel(y)));
  }
  for (const x of ticks(xRange, Math.max(3, (box.right - box.left) / 60))) {
    picture.append(
      shape("path", { d: `M${toX(x)} ${box.bottom}v3`, stroke: "#9aa5b1" }),
      shape("text", { x: toX(x), y: box.bottom + 15, "text-anchor": "middle" }, plain(x)));
  }
  if (xTitle) picture.append(shape("text", { x: (box.left + box.right) / 2, y: height - 3, "text-anchor": "middle" }, xTitle));

  // A nested picture clips what is off the scale.
  const plot = shape("svg", { y: 4, width, height: box.bottom, viewBox: `0 4 ${width} ${box.bottom}` });
  const cursor = shape("path", { stroke: INK, "stroke-opacity": 0.35 });
  picture.append(cursor, plot);
  for (const { xs, ys, colour, dashes, width: thickness = 2 } of lines) {
    plot.append(shape("path", {
      d: linePath(xs, ys, toX, toY), fill: "none", stroke: colour, "stroke-width": thickness,
      "stroke-dasharray": dashes, "stroke-linecap": dashes ? "butt" : "round", "stroke-linejoin": "round",
    }));
  }
  for (const { x, y, tip } of points) {
    picture.append(shape("circle", { cx: toX(x), cy: toY(y), r: 4, fill: INK, stroke: "#fff" }, shape("title", {}, tip)));
  }
  host.append(picture);
  return { picture, box, toX, toY, mark: (x) => cursor.setAttribute("d", `M${toX(x)} ${box.top}V${box.bottom}`) };
}

// A range that holds zero, all of `fixedValues`, and all of `values` but the odd spike, such as the moment at
// which a whole region turns resistant.
function speedRange(values, fixedValues) {
  const sizes = values.filter((value) => value !== null).map(Math.abs).sort((a, b) => a - b);
  const given = fixedValues.filter((value) => value !== null);
  const limit = 2.5 * given.reduce((most, value) => Math.max(most, Math.abs(value)), sizes[sizes.length >> 1] ?? 0);
  const shown = given.concat(values.filter((value) => value !== null && Math.abs(value) <= limit));
  const low = shown.reduce((a, b) => Math.min(a, b), 0);
  const high = shown.reduce((a, b) => Math.max(a, b), 0);
  return high > low ? [1.1 * low, 1.1 * high] : [0, 1];
}
