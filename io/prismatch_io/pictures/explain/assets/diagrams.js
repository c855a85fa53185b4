// Draws a tree of clusters or a compressed graph. Each function returns the y of its lower edge.

// Draws the tree, root on the left. Each point has a row, and each cluster's rows are adjacent.
function drawTree(svg, step, top, width) {
  const cells = [...step.cells].sort((a, b) => a.depth - b.depth);
  const key = v => cells.map(cell => (cell.points.includes(v) ? 0 : 1)).join("");
  const order = [...step.points].sort((a, b) => key(a).localeCompare(key(b)));
  const depth = cells.at(-1).depth + 1, column = Math.min(96, (width - 180) / depth), row = 22;
  const y = v => top + 20 + row * order.indexOf(v);
  draw(svg, "text", { class: "heading", x: 1, y: top + 12 }, "The clusters with their levels, from the root down");
  for (const cell of cells) {
    const x = 1 + column * cell.depth, first = Math.min(...cell.points.map(y)), height = row * cell.points.length - 3;
    draw(svg, "rect", { class: cell.marked ? "cell marked" : "cell", x, y: first, width: column - 3, height, rx: 4 });
    const text = column > 60 ? `level ${cell.level}` : column > 20 ? cell.level : "";
    draw(svg, "text", { class: "heading centred", x: x + column / 2 - 1.5, y: first + height / 2 + 4 }, text);
  }
  for (const v of order) {
    drawPoint(svg, [column * depth + 12, y(v) + 9.5], v < data.reds, stateOf(step, v));
    draw(svg, "text", { x: column * depth + 25, y: y(v) + 14 }, data.labels[v]);
  }
  return top + 22 + row * order.length;
}

function drawNode(svg, node, [x, y], width) {
  const red = node.witness < data.reds;
  const classes = `node ${red ? "red" : "blue"} ${node.status === "link-crossing" ? "crossing" : ""}`;
  const box = draw(svg, "rect", { class: classes, x: x - width / 2, y: y - 18, width, height: 36, rx: red ? 18 : 2 });
  draw(box, "title", {}, node.label);
  const label = draw(svg, "text", { class: "centred", x, y: y - 2 }, node.label);
  const isTooWide = () => label.getComputedTextLength() > width - 12;
  const [, body, end] = node.label.match(/^\{(.*)(\}[⁺⁻]?)$/su), rest = body === data.names[node.witness] ? "" : ", …";
  if (isTooWide()) label.textContent = `{${data.labels[node.witness]}${rest}${end}`;
  if (isTooWide()) Object.entries({ textLength: width - 12, lengthAdjust: "spacingAndGlyphs" }).forEach(pair => label.setAttribute(...pair));
  draw(svg, "text", { class: "heading centred", x, y: y + 12 }, node.status);
}

// Draws a compressed graph, with a box for each child cluster. Blues are on the left, reds on the right.
function drawGraph(svg, { nodes, arcs, path }, width) {
  const nodeWidth = Math.min(190, 0.29 * width), row = 56, at = [];
  const centre = node => (node.blue ? 10 + nodeWidth / 2 : width - 10 - nodeWidth / 2);
  const swapped = nodes.some(node => node.blue === node.witness < data.reds);
  for (const blue of [true, false]) {
    const heading = `${swapped ? "acting as " : ""}${blue ? "blue" : "red"}`;
    draw(svg, "text", { class: "heading centred", x: centre({ blue }), y: 13 }, heading);
  }
  let top = 22;
  for (const child of new Set(nodes.map(node => node.child))) {
    const rows = [0, 0];
    nodes.forEach((node, i) => {
      if (node.child === child) at[i] = [centre(node), top + row * (0.5 + rows[+node.blue]++)];
    });
    const height = row * Math.max(...rows);
    draw(svg, "rect", { class: "layer", x: 1, y: top, width: width - 2, height, rx: 6 });
    top += height + 12;
  }
  const drawArc = ([tail, head, interior], classes) => {
    const [from, to] = [tail, head].map(i => [at[i][0] + (nodes[i].blue ? 1 : -1) * nodeWidth / 2, at[i][1]]);
    const inward = (nodes[tail].blue ? 1 : -1) * Math.min(0.35 * width, 60 + Math.abs(to[1] - from[1]) / 4);
    const bend = nodes[tail].blue === nodes[head].blue ? inward / (to[1] - from[1]) : interior ? 0.1 : 0;
    return drawEdge(svg, from, to, `edge ${interior ? "interior" : "bridge"} ${classes}`, bend);
  };
  arcs.forEach((arc, i) => path.includes(i) || drawArrow(svg, drawArc(arc, "aside"), 0.8, 0.7, "arrow aside"));
  const curves = path.map(i => drawArc(arcs[i], ""));
  nodes.forEach((node, i) => drawNode(svg, node, at[i], nodeWidth));
  drawNumbers(svg, curves, path.map(() => 1.1), curves.flatMap(curve => [curve(0), curve(1)]));
  return top - 10;
}
