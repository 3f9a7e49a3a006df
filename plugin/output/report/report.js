// The sections of the report, and the slider that they all follow.

const data = JSON.parse(find("#data").textContent);
const { summary, map, front } = data;
const YEARS = [summary.start_year, summary.last_output_year];
const SIZE_UNIT = summary.dimension === 1 ? "km" : "km²";
const MOST_PANELS = 60;
const SHARE_LINE = { colour: RESISTANT };
const PREVALENCE_LINE = { colour: THEORY, width: 1.3, dashes: "3 2" };

const orLast = (year) => year ?? Number.MAX_VALUE;
const sites = [...data.sites].sort((a, b) => orLast(a.arrival) - orLast(b.arrival) || orLast(a.predicted) - orLast(b.predicted));
const slider = find("#slider");

// By section: functions of the frame's number and year.
const followers = new Map();

function showFrame() {
  const frame = Number(slider.value);
  const year = map.years[frame];
  find("#year").textContent = (year < 1000 ? "year " : "") + plain(Number(year.toFixed(3)));
  slider.setAttribute("aria-valuetext", find("#year").textContent);
  for (const list of followers.values()) list.forEach((follow) => follow(year, frame));
}

function showList(selector, texts) {
  find(selector).hidden = texts.length === 0;
  fill(find(selector + " ul"), {}, texts.map((text) => element("li", {}, text)));
}

function showFigures() {
  const add = (label, value, unit) => find("#figures").append(
    element("div", {}, element("dt", {}, label), element("dd", {}, value, " ", element("small", {}, unit))));
  add("Invaded at the end", percent(Math.min(summary.invaded_size / summary.domain_size, 1)),
    `of ${whole(summary.domain_size)} ${SIZE_UNIT}`);
  if (sites.length) add("Sites reached", String(sites.filter((site) => site.arrival !== null).length), `of ${sites.length}`);
  const { measured } = summary;
  if (!measured) return add("Front speed", "–", "no front moved");
  add(`Front speed, ${plain(measured.from_year)}–${plain(measured.to_year)}`, fixed(measured.speed_km_per_year, 2), "km/year, measured");
  add("v* along that front", fixed(measured.asymptotic_speed_km_per_year, 2), "km/year");
  if (measured.finite_time_speed_km_per_year !== null) {
    add("Theory at that age", fixed(measured.finite_time_speed_km_per_year, 2), "km/year");
  }
}

function showArrivals() {
  if (!sites.length) return;
  find("#arrivals").hidden = false;
  const arrivals = table("numbers", ["Site", "Simulated", "Predicted", "Difference"], sites.map(({ name, arrival, predicted }) => [
    name, arrival === null ? "not reached" : fixed(arrival, 1), fixed(predicted, 1),
    arrival === null || predicted === null ? "" : signed(arrival - predicted, 1)]));
  find("#arrivals .scroll").append(arrivals);
  const rows = [...arrivals.tBodies[0].rows];
  followers.set("arrivals", [(year) => rows.forEach((row, index) => row.classList.toggle("reached", isReached(sites[index], year)))]);
}

function showMisfit() {
  if (!summary.misfit) return;
  const { observations, compared, root_mean_square: rootMeanSquare, mean } = summary.misfit;
  find("#field").hidden = false;
  find("#misfit").textContent = (compared
    ? `Over ${compared} observation${compared === 1 ? "" : "s"}, the simulated share differs from the observed by ` +
      `${fixed(100 * rootMeanSquare, 1)} percentage points (root mean square), and by ${signed(100 * mean, 1)} on average. `
    : "") + (compared < observations ? `${observations - compared} of the ${observations} could not be compared: the run has no share for that year.` : "");
  find("#field .key").append(keyLine("simulated", SHARE_LINE), keyMark("observed", shape("circle", { r: 4, fill: INK })));
  find("#field .scroll").append(table("numbers", ["Site", "Year", "Observed", "Simulated"], sites.flatMap((site) =>
    site.observations.map((one) => [site.name, plain(one.year), percent(one.observed, 1), percent(one.simulated, 1)]))));
}

function showSettings() {
  const rows = (set) => data.parameters.filter((one) => one.set === set).map((one) => [one.name.replaceAll("/", " › "), one.value]);
  find("#parameters div").append(table("values", [], rows(true)));
  find("#parameters details").append(table("values", [], rows(false)));
  find("#run").append(table("values", [], [
    ["Program", "plasmofront " + summary.plasmofront_version],
    ["Degree of the elements", String(summary.degree)],
    ["Finest cell size", fixed(summary.cell_size_km, 2) + " km"],
    ["Time step", `${fixed(summary.time_step_days, 2)} days, ${summary.time_scheme}`],
    ["Steps, and changes of mesh", `${whole(summary.steps)} and ${whole(summary.remeshes)}`],
    ["Nodes, mean and most", `${whole(summary.mean_nodes)} and ${whole(summary.most_nodes)}`],
    ["Time taken", `${fixed(summary.wall_seconds, 1)} s on ${summary.ranks} rank${summary.ranks === 1 ? "" : "s"}`],
  ]));
}

function drawFront() {
  // A speed belongs to the middle of the interval over which it was measured.
  const middles = front.years.map((year, index) => (index ? (year + front.years[index - 1]) / 2 : year));
  const lines = [
    { label: "v*", xs: middles, ys: front.asymptotic_speed, colour: INK, width: 1.2 },
    { label: "measured", xs: middles, ys: front.speed, colour: RESISTANT, width: 2.6 },
    { label: "theory for a front of that age", xs: middles, ys: front.finite_time_speed, ...PREDICTED_LINE },
  ];
  const yRange = speedRange(front.speed, front.asymptotic_speed);
  const offScale = front.speed.some((speed) => speed !== null && (speed < yRange[0] || speed > yRange[1]));
  find("#speed-key").replaceChildren(...lines.map((line) => keyLine(line.label, line)), offScale ? "front.csv has the speeds off the scale" : "");
  find("#speed").replaceChildren();
  find("#invaded").replaceChildren();
  const invaded = front.invaded.map((size) => Math.min(size / summary.domain_size, 1));
  const most = invaded.reduce((a, b) => Math.max(a, b), 0);
  const charts = [
    chart(find("#speed"), { height: 240, xRange: YEARS, yRange, yLabel: plain, lines, title: "Speed of the front" }),
    chart(find("#invaded"), {
      height: 240, xRange: YEARS, yRange: [0, most > 0 ? Math.min(roundStep(most), 1) : 1], yLabel: (share) => plain(100 * share) + "%",
      lines: [{ xs: front.years, ys: invaded, ...SHARE_LINE, width: 2.6 }], title: "Part of the domain invaded",
    }),
  ];
  followers.set("front", charts.map((one) => one.mark));
}

// One small chart for each site or region, all on the same scales.
function drawPanels(section, items, years, height, xRange = YEARS) {
  const host = find(section + " .panels");
  const panels = items.map(({ name }) =>
    element("div", {}, element("h3", { title: name }, element("span", {}, name), element("span"))));
  host.replaceChildren(...panels);
  followers.set(section, items.map(({ name, shares, prevalence, observations = [] }, index) => {
    const lines = [{ xs: years, ys: shares, ...SHARE_LINE }];
    if (prevalence) lines.unshift({ xs: years, ys: prevalence, ...PREVALENCE_LINE });
    const points = observations.filter((one) => one.year >= xRange[0] && one.year <= xRange[1])
      .map((one) => ({ x: one.year, y: one.observed, tip: `${plain(one.year)}: ${percent(one.observed)}` }));
    const { mark } = chart(panels[index], { height, xRange, lines, points, title: name });
    const value = panels[index].firstChild.lastChild;
    return (year) => {
      mark(year);
      value.textContent = percent(shares[years.indexOf(year)] ?? null);
    };
  }));
}

function drawSearchablePanels(section, items, years) {
  if (!items.length) return;
  find(section).hidden = false;
  const search = find(section + " input");
  const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  const found = items.filter((item) => folded(item.name).includes(folded(search.value)));
  search.hidden = items.length <= MOST_PANELS;
  search.oninput = () => {
    drawSearchablePanels(section, items, years);
    showFrame();
  };
  find(section + " .hint").textContent = found.length > MOST_PANELS ? `The first ${MOST_PANELS} of ${found.length}.` : "";
  find(section + " .panels").classList.toggle("wide", items.length <= 3);
  drawPanels(section, found.slice(0, MOST_PANELS), years, items.length <= 3 ? 180 : 92);
}

function drawAll() {
  const showMap = mapView(find("#map"), map, sites);
  followers.set("map", [(year, frame) => showMap(frame)]);
  drawFront();
  const observed = sites.filter((site) => site.observations.length).slice(0, MOST_PANELS);
  const range = observed.flatMap((site) => site.observations)
    .reduce(([low, high], { year }) => [Math.min(low, year), Math.max(high, year)], YEARS);
  drawPanels("#field", observed, data.site_years, 190, range);
  drawSearchablePanels("#sites", sites, data.site_years);
  drawSearchablePanels("#regions", data.regions, data.region_years);
  showFrame();
}

function startClock() {
  slider.max = map.years.length - 1;
  // Open where resistance has spread the most while there is still a front to see.
  const spread = map.years.map((year) => front.invaded[front.years.indexOf(year)] / summary.domain_size);
  const limit = spread[spread.length - 1] < 0.9 ? 0.9 : 0.6;
  const widest = spread.lastIndexOf(Math.max(...spread.filter((share) => share < limit)));
  slider.value = widest < 0 ? slider.max : widest;

  let timer = null;
  const stop = () => {
    clearInterval(timer);
    timer = null;
    find("#play").textContent = "Play";
  };
  const goTo = (frame) => {
    slider.value = frame;
    showFrame();
  };
  slider.oninput = () => {
    stop();
    showFrame();
  };
  find("#play").disabled = slider.disabled = map.years.length < 2;
  find("#play").onclick = () => {
    if (timer) return stop();
    if (slider.value === slider.max) goTo(0);
    find("#play").textContent = "Pause";
    timer = setInterval(() => (slider.value === slider.max ? stop() : goTo(Number(slider.value) + 1)),
      Math.min(400, 8000 / map.years.length));
  };
}

document.title = find("#title").textContent =
  `Spread of drug resistance, ${YEARS[1] < 1000 ? "years " : ""}${plain(YEARS[0])}–${plain(YEARS[1])}`;
showList("#warnings", [...(summary.complete ? [] : [`The run stopped before its end year, ${plain(summary.end_year)}.`]),
  ...summary.failures, ...summary.warnings]);
showList("#notes", summary.notes);
showFigures();
showArrivals();
showMisfit();
showSettings();
fillMapKey(find("#map-key"), map, sites);
find("#regions .key").append(keyLine("mean resistant share", SHARE_LINE), keyLine("prevalence of either strain", PREVALENCE_LINE));
startClock();
drawAll();

let drawnWidth = document.body.clientWidth;
window.addEventListener("resize", () => {
  if (document.body.clientWidth === drawnWidth) return;
  drawnWidth = document.body.clientWidth;
  drawAll();
});
