// Draws one step and its legend. A narrow screen gets a narrow figure, so that text keeps its size.

const stateOf = (step, v) => {
  if (!(step.points ?? everyone).includes(v % n)) return "elsewhere";
  return step.matching.some(edge => edge.includes(v)) ? "" : "free";
};

// Draws a layer, enlarged to fit the labels. Returns its box and its points.
function drawLayer(svg, top, width, least, stretch, heading = "") {
  const area = data.labels.reduce((sum, label) => sum + 84 * (30 + 7 * label.length), 0);
  const height = Math.max(least, Math.ceil(area / width)), slant = heading ? 0.04 * width : 0;
  const corners = [[slant + 1, top], [width - 1, top], [width - slant - 1, top + height], [1, top + height]];
  draw(svg, "polygon", { class: "layer", points: corners.join(" ") });
  draw(svg, "text", { class: "heading", x: slant + 8, y: top + 15 }, heading);
  const inset = (x, y) => [x, top + y + 4, width - 2 * x, height - 2 * y];
  const places = truePlaces(inset(0.08 * width + 8, 38), stretch);
  const beside = ([x, y], v) => [x, y + (v < data.reds ? -ROW : ROW)];
  const at = separated(data.on_a_line ? places.map(beside) : places, inset(slant + 18, 28));
  if (data.on_a_line) {
    const ticks = places.map(place => `M${place}m0,-4v8`).join("");
    draw(svg, "path", { class: "guide", d: `M${slant + 8},${places[0][1]}H${width - slant - 8}${ticks}` });
  }
  for (const classes of ["place", "place inside"]) for (const place of data.places) drawBand(svg, place, at, classes);
  return { at, bounds: [2, top + 2, width - 4, height - 4], bottom: top + height };
}

// The edges of a step's path. A directed path of §5 is moved to the upper layer, the only one shown.
const pathOf = step => [...step.path, ...step.route.map(edge => ({ ...edge, start: edge.start % n, end: edge.end % n }))];

function drawMap(svg, step, width) {
  const prism = step.view === "prism", flat = data.on_a_line || step.view !== "plane";
  const layers = [drawLayer(svg, 1, width, flat ? 280 : 0.72 * width, flat ? 2 : 1, prism ? "upper layer ₀" : "")];
  if (prism) layers.push(drawLayer(svg, layers[0].bottom + 38, width, 280, 2, "lower layer ₁"));
  const at = layers.flatMap(layer => layer.at), shown = ([, v]) => v < at.length, path = pathOf(step);
  const onPath = new Set(path.flatMap(edge => [edge.start, edge.end]));
  const isOnPath = ([u, v]) => path.some(edge => [u, v].includes(edge.start) && [u, v].includes(edge.end));
  const join = (u, v, classes) => drawEdge(svg, at[u], at[v], classes, classes.includes("unused") ? 0 : bendOf(at[u], at[v], at));
  for (const group of step.groups) drawBand(svg, group, at, "group");
  for (const [u, v] of step.classes.flat().filter(shown)) join(u, v, "class");
  if (prism && !path.length) for (const v of step.points) join(v, n + v, "edge unused");
  for (const [u, v] of step.matching.filter(edge => shown(edge) && !isOnPath(edge))) {
    join(u, v, `edge ${path.length ? "resting" : v - u === n ? "link matched" : "matched"}`);
  }
  const curves = path.map(e => join(e.start, e.end, `edge ${e.kind} ${e.matched ? "matched" : ""}`));
  const numbers = drawNumbers(svg, curves, path.map(e => (e.kind === "link" ? 1.6 : e.matched ? 1.3 : 1)), at);
  const isOffPath = v => path.length > 0 && !onPath.has(v);
  at.forEach((place, v) => {
    const point = drawPoint(svg, place, v % n < data.reds, `${stateOf(step, v)} ${isOffPath(v) ? "off-path" : ""}`);
    draw(point, "title", {}, data.names[v % n]);
  });
  const named = [...at.keys()].filter(v => stateOf(step, v) !== "elsewhere").sort((a, b) => onPath.has(b) - onPath.has(a));
  drawNames(svg, named.map(v => ({
    text: data.labels[v % n],
    classes: onPath.has(v) ? "name on-path" : isOffPath(v) ? "name off-path" : "name",
    optional: isOffPath(v),
    at: at[v],
    bounds: layers[Math.floor(v / n)].bounds,
  })), at, numbers);
  return layers.at(-1).bottom;
}

function drawFigure(svg, step) {
  svg.replaceChildren();
  const width = Math.max(300, Math.min(740, Math.round(svg.parentNode.clientWidth)));
  svg.setAttribute("viewBox", `0 0 ${width} ${svg.viewBox.baseVal?.height || width}`); // text is measured at this scale
  let bottom = step.graph ? drawGraph(svg, step.graph, width) : drawMap(svg, step, width);
  if (step.cells.length) bottom = drawTree(svg, step, bottom + 10, width);
  svg.setAttribute("viewBox", `0 0 ${width} ${bottom + 2}`);
}

function drawLegend(list, step) {
  list.replaceChildren();
  const entry = (text, width, height = 18) => {
    const item = list.appendChild(document.createElement("li"));
    const svg = draw(item, "svg", { width, height, "aria-hidden": true });
    item.append(text);
    return svg;
  };
  const line = (text, classes) => drawEdge(entry(text, 36), [2, 9], [34, 9], `edge ${classes}`, 0);
  if (step.graph) {
    line("bridge", "bridge");
    line("interior edge", "interior");
    line("thin: off the path", "bridge aside");
    return;
  }
  drawPoint(entry("red", 18), [9, 9], true, "");
  drawPoint(entry("blue", 18), [9, 9], false, "");
  drawPoint(entry("hollow: unmatched", 18), [9, 9], true, "free");
  if (data.places.length) {
    const svg = entry("in one place", 28);
    for (const classes of ["place", "place inside"]) draw(svg, "path", { class: classes, d: "M16,16h18", transform: "scale(.55)" });
  }
  if (step.groups.length) draw(entry(step.legend.group ?? "together", 36, 22), "path", { class: "group", d: "M14,11h8" });
  if (step.classes.length) draw(entry("a class of several edges", 36), "path", { class: "class", d: "M9,9h18" });
  if (step.cells.length) draw(entry(step.legend.marked, 26), "rect", { class: "cell marked", x: 1, y: 1, width: 24, height: 16, rx: 4 });
  const hasPath = pathOf(step).length > 0;
  if (hasPath) {
    line("non-local: pays θ", "non-local");
    line("local", "local");
  }
  if (step.path.length) line("link", "link");
  if (step.matching.length || hasPath) {
    const fate = step.path.length ? ", to be removed" : "";
    line(`matched${fate}`, "matched");
    if (step.view === "prism") line(`matched link${fate}`, "link matched");
    if (hasPath) line("matched, off the path", "resting");
  }
}
