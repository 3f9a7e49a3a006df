// The map at one output time. Each kind of view returns a function that shows a frame.

const FRONT_LINE = { colour: INK, width: 1.8 };
const PREDICTED_LINE = { colour: THEORY, width: 2, dashes: "6 4" };
const introductionMark = (x, y) =>
  shape("path", { d: `M${x} ${y - 8}l8 8l-8 8l-8 -8z`, fill: "#ffd92f", stroke: INK });
const siteMark = (x, y, reached) =>
  shape("circle", { cx: x, cy: y, r: 3.2, fill: reached ? INK : "#fff", stroke: reached ? "#fff" : INK, "stroke-width": 1.2 });
const isReached = (site, year) => site.arrival !== null && site.arrival <= year + 1e-9;

function fillMapKey(key, map, sites) {
  const ramp = element("span", { class: "ramp" });
  ramp.style.background = `linear-gradient(to right, ${RAMP.map((colour) => `rgb(${colour})`)})`;
  const items = [
    map.kind === "interval" ? keyLine("resistant share", { colour: RESISTANT }) : element("span", {}, "0%", ramp, "100%"),
    map.kind === "area" && keyLine("front", FRONT_LINE),
    map.predicted && keyLine("front predicted by v*", PREDICTED_LINE),
    map.introductions.length && keyMark("introduction", shape("g", { transform: "scale(0.8)" }, introductionMark(0, 0))),
    sites.length && keyMark("site reached", siteMark(0, 0, true)),
    sites.length && keyMark("not yet", siteMark(0, 0, false)),
  ];
  key.replaceChildren(...items.filter(Boolean));
}

// Names go beside their sites where they fit, and are left out where they would cover another.
function siteLabels(spots, width, height) {
  const ruler = document.createElement("canvas").getContext("2d");
  ruler.font = "12px " + getComputedStyle(document.body).fontFamily;
  const taken = spots.slice(0, 500).map(({ x, y }) => [x - 3, y - 3, x + 3, y + 3]);
  const labels = [];
  for (const { x, y, name } of spots.slice(0, 500)) {
    const text = [...name].length > 28 ? [...name].slice(0, 27).join("") + "…" : name;
    const length = ruler.measureText(text).width;
    const box = [[8, -6], [-8 - length, -6], [-length / 2, -19], [-length / 2, 7], [4, -18], [4, 6], [-4 - length, 6]]
      .map(([right, down]) => [x + right, y + down, x + right + length, y + down + 12])
      .find(([left, top, right, bottom]) => left >= 0 && top >= 0 && right <= width && bottom <= height &&
        taken.every((other) => left > other[2] || right < other[0] || top > other[3] || bottom < other[1]));
    if (!box) continue;
    taken.push(box);
    labels.push(shape("text", { class: "label", x: box[0], y: box[3] - 2 }, text));
  }
  return labels;
}

function marksAt(year, map, sites, toScreen) {
  return shape("g", {},
    map.introductions.filter((one) => one.year <= year + 1e-9).map((one) => introductionMark(...toScreen(one))),
    sites.map((site) => siteMark(...toScreen(site), isReached(site, year))));
}

function intervalView(host, map, sites) {
  const { left, pixel, columns } = map.grid;
  const xs = Array.from({ length: columns }, (_, column) => left + (column + 0.5) * pixel);
  const height = 300;
  const { picture, box, toX, toY } = chart(host,
    { height, xRange: [map.bounds[0], map.bounds[2]], xTitle: "x, km", title: "Resistant share along the interval" });
  const toScreen = ({ x }) => [toX(x), toY(0.5)];
  const moving = shape("g");
  picture.append(moving, ...siteLabels(sites.map((site) => ({ ...site, x: toX(site.x), y: toY(0.5) })), host.clientWidth, height));

  return (frame) => {
    const year = map.years[frame];
    const shares = Array.from(unpack(map.frames[frame], columns), (value) => shareOfPixel(Math.max(value, 1)));
    const curve = linePath(xs, shares, toX, toY);
    const { grid, years } = map.predicted;
    const behind = years.map((predicted) => predicted !== null && predicted <= year);
    const crossings = behind.map((value, column) => (column > 0 && value !== behind[column - 1]
      ? `M${toX(grid.left + column * grid.pixel)} ${box.top}V${box.bottom}` : "")).join("");
    moving.replaceChildren(
      shape("path", { d: `${curve}V${box.bottom}H${toX(xs[0])}z`, fill: RESISTANT, "fill-opacity": 0.18 }),
      shape("path", { d: curve, fill: "none", stroke: RESISTANT, "stroke-width": 2 }),
      shape("path", { d: crossings, stroke: THEORY, "stroke-width": 2, "stroke-dasharray": PREDICTED_LINE.dashes }),
      marksAt(year, map, sites, toScreen));
  };
}

function scaleBar(pixelsPerKm, width, height) {
  const km = roundStep(width / 12 / pixelsPerKm);
  return [shape("path", { d: `M2 ${height - 12}v5h${km * pixelsPerKm}v-5`, fill: "none", stroke: INK }),
    shape("text", { x: km * pixelsPerKm + 8, y: height - 6 }, plain(km) + " km")];
}

function planeView(host, map, sites) {
  const [west, south, east, north] = map.bounds;
  const margin = 24;
  const width = host.clientWidth;
  const zoom = Math.min((width - 2 * margin) / (east - west), 540 / (north - south));
  const height = Math.ceil((north - south) * zoom) + 2 * margin + 8;
  const offset = (width - (east - west) * zoom) / 2;
  const toScreen = ({ x, y }) => [offset + (x - west) * zoom, margin - 8 + (north - y) * zoom];
  const pathOf = (lines, unit = 1) => {
    const path = new Path2D();
    for (const line of lines) {
      for (let at = 0; at < line.length; at += 2) {
        path[at ? "lineTo" : "moveTo"](...toScreen({ x: line[at] * unit, y: line[at + 1] * unit }));
      }
    }
    return path;
  };
  const outline = pathOf(map.outline, map.outline_unit);
  const borders = pathOf(map.borders, map.outline_unit);

  const density = Math.max(2, window.devicePixelRatio);
  const canvas = element("canvas",
    { width: width * density, height: height * density, role: "img", "aria-label": "Map of the resistant share" });
  Object.assign(canvas.style, { width: width + "px", height: height + "px" });
  const pen = canvas.getContext("2d");
  pen.scale(density, density);
  pen.lineJoin = "round";
  const stroke = (path, { colour, width: thickness, dashes }) => {
    Object.assign(pen, { strokeStyle: colour, lineWidth: thickness, lineCap: dashes ? "butt" : "round" });
    pen.setLineDash(dashes ? dashes.split(" ").map(Number) : []);
    pen.stroke(path);
  };

  const moving = shape("g");
  const readout = shape("text", { x: width - 2, y: height - 6, "text-anchor": "end" });
  const spots = sites.map((site) => ({ name: site.name, x: toScreen(site)[0], y: toScreen(site)[1] }));
  host.append(canvas, shape("svg", { width, height }, moving, siteLabels(spots, width, height),
    scaleBar(zoom * map.scale, width, height), readout));

  const { grid } = map;
  const [gridLeft, gridTop] = toScreen({ x: grid.left, y: grid.top });
  const sheet = element("canvas", { width: grid.columns, height: grid.rows });
  const image = new ImageData(grid.columns, grid.rows);
  const shore = shoreOf(unpack(map.frames[0], grid.columns * grid.rows), grid, map.kind === "network" ? 7 : 3);
  let pixels;

  canvas.onpointermove = ({ offsetX, offsetY }) => {
    const column = Math.floor((offsetX - gridLeft) / zoom / grid.pixel);
    const row = Math.floor((offsetY - gridTop) / zoom / grid.pixel);
    const pixel = column >= 0 && column < grid.columns ? pixels[row * grid.columns + column] : 0;
    readout.textContent = pixel ? percent(shareOfPixel(pixel)) + " resistant here" : "";
  };
  canvas.onpointerleave = () => readout.replaceChildren();

  const paint = () => {
    for (let index = 0; index < pixels.length; index++) image.data.set(PALETTE[pixels[index]], 4 * index);
    sheet.getContext("2d").putImageData(image, 0, 0);
    // A network may lie along the grid's very edge, and its lines are wider than a pixel.
    for (const grow of map.kind === "network" ? [4, 0] : [0]) {
      pen.drawImage(sheet, gridLeft - grow, gridTop - grow,
        grid.columns * grid.pixel * zoom + 2 * grow, grid.rows * grid.pixel * zoom + 2 * grow);
    }
  };

  const drawNetwork = () => {
    stroke(outline, { colour: "#c9cdd1", width: 5 });
    pen.globalCompositeOperation = "source-atop";
    paint();
    pen.globalCompositeOperation = "destination-over";
    stroke(outline, { colour: "#66727f", width: 6.5 });
  };

  const drawArea = (year) => {
    pen.save();
    pen.clip(outline, "evenodd");
    pen.fillStyle = "#c9cdd1";
    pen.fillRect(0, 0, width, height);
    paint();
    stroke(borders, { colour: "rgba(40, 50, 60, 0.28)", width: 0.7 });
    stroke(pathOf(contour(pixels, grid, FRONT_PIXEL, 0)), FRONT_LINE);
    const predicted = pathOf(chain(contour(map.predicted.years, map.predicted.grid, year, null)));
    stroke(predicted, { ...PREDICTED_LINE, colour: "rgba(255, 255, 255, 0.75)", width: 3.6 });
    stroke(predicted, PREDICTED_LINE);
    pen.restore();
    stroke(outline, { colour: "#66727f", width: 0.9 });
  };

  return (frame) => {
    pixels = unpack(map.frames[frame], grid.columns * grid.rows);
    for (const [index, source] of shore) pixels[index] = pixels[source];
    pen.globalCompositeOperation = "source-over";
    pen.clearRect(0, 0, width, height);
    if (map.kind === "network") drawNetwork();
    else drawArea(map.years[frame]);
    moving.replaceChildren(marksAt(map.years[frame], map, sites, toScreen));
  };
}

function mapView(host, map, sites) {
  host.replaceChildren();
  return (map.kind === "interval" ? intervalView : planeView)(host, map, sites);
}
