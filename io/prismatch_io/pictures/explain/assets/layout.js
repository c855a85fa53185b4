// Places the points and their labels, in pixels. Near points stay near, and nothing is covered.

// GAP separates the centres of neighbours. Points on a line are drawn ROW above or below it.
const GAP = 36, ROW = 26;

// The positions, scaled into a box. The two axes' scales differ by a factor of at most `stretch`.
function truePlaces([left, top, width, height], stretch) {
  const spans = [0, 1].map(i => Math.max(0, ...data.positions.map(p => p[i])));
  const [across, up] = [width, height].map((room, i) => room / Math.max(spans[i], 1e-9));
  const [sx, sy] = [Math.min(across, stretch * up), Math.min(up, stretch * across)];
  return data.positions.map(([x, y]) => [left + width / 2 + (x - spans[0] / 2) * sx, top + height / 2 - (y - spans[1] / 2) * sy]);
}

// Points that would cover each other form a ring around their middle, in order from the left.
// Their edges then run inside the ring, and their labels stand outside.
function inRings(places, left, width) {
  const blocks = [], at = [];
  for (const v of [...everyone].sort((a, b) => places[a][0] - places[b][0] || places[a][1] - places[b][1])) {
    const near = ([u]) => distance(places[u], places[v]) < GAP / 3;
    (blocks.find(near) ?? blocks[blocks.push([]) - 1]).push(v);
  }
  for (const block of blocks) {
    const [x, y] = [0, 1].map(i => block.reduce((sum, v) => sum + places[v][i], 0) / block.length);
    const turn = 2 * Math.PI / block.length, radius = block.length > 1 ? GAP / 2 / Math.sin(turn / 2) : 0;
    const outward = data.on_a_line ? (block[0] < data.reds ? -1 : 1) * Math.max(0, radius + 8 - ROW) : 0;
    const margin = Math.min(3.5 * (radius - GAP / 3), width / 2), middle = Math.max(left + margin, Math.min(left + width - margin, x));
    block.forEach((v, i) => {
      const angle = (-1) ** i * Math.ceil(i / 2) * turn;
      at[v] = [middle - radius * Math.cos(angle), y + outward + radius * Math.sin(angle)];
    });
  }
  return at;
}

// Pushes neighbours apart until each has room inside the box.
function separated(places, [left, top, width, height]) {
  const at = inRings(places, left, width);
  for (let round = 0, moved = true; moved && round < 400; round++) {
    moved = false;
    for (const [v, p] of at.entries()) {
      if (round === 60) p[1] += v % 2 ? 2 : -2; // lets an overlong row wrap
      p[0] = Math.max(left, Math.min(left + width, p[0]));
      p[1] = Math.max(top, Math.min(top + height, p[1]));
    }
    for (const [v, p] of at.entries()) for (const q of at.slice(0, v)) {
      const length = distance(p, q);
      if (length > GAP - 0.5) continue;
      const direction = length ? [0, 1].map(i => (p[i] - q[i]) / length) : [Math.cos(v), Math.sin(v)];
      direction.forEach((d, i) => { p[i] += d * (GAP - length) / 2; q[i] -= d * (GAP - length) / 2; });
      moved = true;
    }
  }
  return at;
}

// Possible positions for a label of width `w` around a point. `far` moves them outwards, in pixels.
function spots([x, y], w, far) {
  const [side, corner] = [12 + far, 7 + 0.7 * far];
  return [
    [side, -7], [-side - w, -7], [-w / 2, -side - 14], [-w / 2, side],
    [corner, -corner - 16], [corner, corner + 2], [-corner - w, -corner - 16], [-corner - w, corner + 2],
    ...(far ? [-1, 1].flatMap(s => [[side, s * far / 3 - 7], [-side - w, s * far / 3 - 7]]) : []),
  ].map(([dx, dy]) => [x + dx, y + dy, w, 14]);
}

const nearestIn = ([x, y, w, h], p) => [Math.max(x, Math.min(x + w, p[0])), Math.max(y, Math.min(y + h, p[1]))];

// Draws each label where it hides least. If the label could be taken for another point's,
// a line joins it to its own, or it is left out if it is optional.
function drawNames(svg, names, points, numbers) {
  const taken = [...points, ...numbers].map(([x, y]) => [x - 8, y - 8, 16, 16]);
  for (const heading of svg.querySelectorAll(".heading")) {
    const { x, y, width, height } = heading.getBBox();
    taken.push([x, y, width, height]);
  }
  const overlap = (a, b) => a[0] < b[0] + b[2] + 4 && b[0] < a[0] + a[2] + 4 && a[1] < b[1] + b[3] && b[1] < a[1] + a[3];
  const ink = [...svg.querySelectorAll(".edge:not(.unused, .core, .resting)")].flatMap(edge => {
    const count = Math.floor(edge.getTotalLength() / 8);
    return Array.from({ length: count }, (_, i) => edge.getPointAtLength(8 * i)).map(p => [p.x - 2, p.y - 2, 4, 4]);
  });
  for (const { text, classes, optional, at, bounds: [left, top, width, height] } of names) {
    const label = draw(svg, "text", { class: classes }, text), w = label.getComputedTextLength();
    const outside = ([x, y]) => x < left || x + w > left + width || y < top || y + 14 > top + height;
    const gap = (box, p) => distance(nearestIn(box, p), p);
    const leader = (box, far) => Array.from({ length: far / 6 }, (_, i) => {
      const end = nearestIn(box, at), t = (14 + 6 * i) / distance(at, end);
      return [at[0] + t * (end[0] - at[0]), at[1] + t * (end[1] - at[1]), 0, 0];
    });
    let best = { cost: Infinity };
    for (let far = 0; far < Math.min(best.cost, optional ? 1 : 400); far += 12) for (const box of spots(at, w, far)) {
      const unclear = points.some(p => p !== at && gap(box, p) < gap(box, at) + 8);
      let cost = far + 45 * unclear + 1e4 * outside(box) + 1e3 * taken.filter(other => overlap(box, other)).length;
      if (cost < best.cost) cost += (optional ? 45 : 12) * Math.min(5, ink.filter(other => overlap(box, other)).length);
      if (cost < best.cost && leader(box, far).some(dot => taken.some(other => overlap(dot, other)))) cost += 80;
      if (cost < best.cost) best = { cost, box, far, needsLine: unclear || far > 0 };
    }
    if (optional && best.cost) {
      label.remove();
      continue;
    }
    taken.push(best.box);
    ink.push(...leader(best.box, best.far));
    label.setAttribute("x", best.box[0]);
    label.setAttribute("y", best.box[1] + 11);
    if (best.needsLine) {
      const line = draw(svg, "path", { class: "leader", d: `M${at}L${nearestIn(best.box, at)}` });
      svg.insertBefore(line, svg.querySelector(".point"));
    }
  }
}
