"use strict";
// The shapes used by all figures. The user's text reaches the page through textContent only.

const data = JSON.parse(document.getElementById("data").textContent);
const n = data.names.length;
const everyone = [...data.names.keys()];
const distance = (p, q) => Math.hypot(p[0] - q[0], p[1] - q[1]);

function draw(parent, tag, attributes, text = "") {
  const node = document.createElementNS(document.getElementById("figure").namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.textContent = text;
  return parent.appendChild(node);
}

function drawPoint(svg, [x, y], red, state) {
  const classes = `point ${red ? "red" : "blue"} ${state}`;
  return red
    ? draw(svg, "circle", { class: classes, cx: x, cy: y, r: 6.5 })
    : draw(svg, "rect", { class: classes, x: x - 6, y: y - 6, width: 12, height: 12 });
}

function curveOf(from, to, bend) {
  const [[ax, ay], [bx, by]] = [from, to];
  const control = [(ax + bx) / 2 + bend * (by - ay), (ay + by) / 2 - bend * (bx - ax)];
  const curve = t => [0, 1].map(i => (1 - t) ** 2 * from[i] + 2 * t * (1 - t) * control[i] + t * t * to[i]);
  return [curve, `M${from}Q${control} ${to}`];
}

// How much an edge must bend to miss the other points. Reversing the edge gives the same curve.
// A short edge always bends, to leave room for its arrow.
function bendOf(from, to, points) {
  const side = Math.sign(to[0] - from[0] || to[1] - from[1]), length = distance(from, to);
  const others = points.filter(p => p !== from && p !== to), count = Math.ceil(length / 3);
  const hits = bend => {
    const [curve] = curveOf(from, to, bend), samples = Array.from({ length: count }, (_, i) => curve(i / count));
    return others.filter(p => samples.some(sample => distance(p, sample) < 13)).length;
  };
  let best = { hits: Infinity };
  for (let bulge = length < 45 ? 9 : 0; bulge < 70 && best.hits; bulge += 4) {
    for (const bend of [side, -side].map(sign => 2 * sign * bulge / length)) {
      const count = hits(bend);
      if (count < best.hits) best = { hits: count, bend };
    }
  }
  return best.bend;
}

// Draws an edge, and returns its curve.
function drawEdge(svg, from, to, classes, bend) {
  const [curve, d] = curveOf(from, to, bend);
  draw(svg, "path", { class: classes, d });
  if (classes.includes("link")) draw(svg, "path", { class: "edge core", d });
  return curve;
}

// Draws an arrowhead on a curve, and returns its place and angle.
function drawArrow(svg, curve, t, size, classes = "arrow") {
  const [x, y] = curve(t), [nx, ny] = curve(t + 0.01), angle = Math.atan2(ny - y, nx - x);
  const transform = `translate(${x},${y}) rotate(${angle * 180 / Math.PI}) scale(${size})`;
  draw(svg, "path", { class: classes, d: "M-5,-6L7,0L-5,6Z", transform });
  return [x, y, angle];
}

// Writes a number beside each edge of a path, where there is most room. Returns their positions.
function drawNumbers(svg, curves, sizes, obstacles) {
  const taken = [...obstacles];
  const room = ([x, y]) => -taken.reduce((sum, [u, v]) => sum + 1 / (1 + (u - x) ** 2 + (v - y) ** 2) ** 2, 0);
  const best = (options, place) => options.sort((a, b) => room(place(b)) - room(place(a)))[0];
  const arrows = curves.map((curve, i) => {
    const arrow = drawArrow(svg, curve, best([0.5, 0.35, 0.65], curve), sizes[i]);
    taken.push(arrow);
    return arrow;
  });
  arrows.forEach(([mx, my, angle], i) => {
    // The number stands beside its edge. On top of a short edge, it would hide the line's style.
    const away = 11 + 6 * sizes[i];
    const [x, y] = best([away, -away].map(d => [mx + d * Math.sin(angle), my - d * Math.cos(angle)]), p => p);
    taken.push([x, y]);
    draw(svg, "circle", { class: "badge", cx: x, cy: y, r: 8.5 });
    draw(svg, "text", { class: "number", x, y }, i + 1);
  });
  return taken.slice(obstacles.length);
}

// Draws a set of points as a band along their minimum spanning tree.
function drawBand(svg, group, at, classes) {
  const joined = [group[0]];
  const length = ([u, v]) => distance(at[u], at[v]);
  let d = `M${at[group[0]]}h0`;
  while (joined.length < group.length) {
    const candidates = joined.flatMap(u => group.filter(v => !joined.includes(v)).map(v => [u, v]));
    const [u, v] = candidates.reduce((a, b) => (length(a) <= length(b) ? a : b));
    d += `M${at[u]}L${at[v]}`;
    joined.push(v);
  }
  draw(svg, "path", { class: classes, d });
}
