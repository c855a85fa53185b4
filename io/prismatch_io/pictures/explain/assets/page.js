// Moves between the steps. The URL holds the current step, as in run.html#step=7.

const byId = id => document.getElementById(id);
const last = data.steps.length - 1;
let current = 0;

function element(tag, text) {
  const node = document.createElement(tag);
  node.textContent = text;
  return node;
}

function row(tag, cells) {
  const node = document.createElement("tr");
  node.append(...cells.map(cell => element(tag, cell)));
  return node;
}

function fillTable(table, rows) {
  table.hidden = !rows.length;
  table.tHead.replaceChildren(...rows.slice(0, 1).map(cells => row("th", cells)));
  table.tBodies[0].replaceChildren(...rows.slice(1, -1).map(cells => row("td", cells)));
  table.tFoot.replaceChildren(...rows.slice(-1).map(cells => row("td", cells)));
}

// Builds a collapsible table, which starts collapsed if it is long.
function listing({ title, rows: [head, ...rows] }) {
  const details = document.createElement("details"), table = document.createElement("table");
  table.createTHead().append(row("th", head));
  table.createTBody().append(...rows.map(cells => row("td", cells)));
  details.append(element("summary", `${title} (${rows.length})`), table);
  details.open = rows.length > 0 && rows.length <= 12;
  return details;
}

function show(index) {
  current = Math.max(0, Math.min(last, index));
  const step = data.steps[current];
  byId("count").textContent = `Step ${current + 1} of ${last + 1}`;
  byId("statement").textContent = step.statement;
  byId("title").textContent = step.title;
  byId("text").replaceChildren(...step.text.map(text => element("p", text)));
  byId("checks").replaceChildren(...step.checks.map(text => element("li", text)));
  byId("checked").hidden = !step.checks.length;
  fillTable(byId("table"), step.table);
  byId("listings").replaceChildren(...step.listings.map(listing));
  byId("caption").hidden = step.view === "graph";
  drawFigure(byId("figure"), step);
  drawLegend(byId("legend"), step);
  const groups = step.groups.map(group => group.map(v => data.names[v]).join(", "));
  byId("figure").setAttribute("aria-label", [step.title, ...groups].join("; "));
  byId("slider").value = current;
  byId("slider").setAttribute("aria-valuetext", step.title);
  byId("back").setAttribute("aria-disabled", current === 0); // `disabled` would drop the focus
  byId("next").setAttribute("aria-disabled", current === last);
  for (const button of byId("stages").children) {
    button.setAttribute("aria-current", button.textContent === step.stage ? "step" : "false");
  }
}

// Goes to a step. This adds to the browser's history, unless the page is inside a frame.
function go(index) {
  show(index);
  location[window.parent === window ? "assign" : "replace"](`#step=${current + 1}`);
}

const addressed = () => Number(location.hash.match(/^#step=(\d+)$/)?.[1] ?? 1) - 1;

for (const stage of new Set(data.steps.map(step => step.stage))) {
  const button = byId("stages").appendChild(element("button", stage));
  button.addEventListener("click", () => go(data.steps.findIndex(step => step.stage === stage)));
}
byId("back").addEventListener("click", () => go(current - 1));
byId("next").addEventListener("click", () => go(current + 1));
byId("slider").addEventListener("input", event => show(Number(event.target.value)));
byId("slider").addEventListener("change", () => go(current));
window.addEventListener("hashchange", () => addressed() === current || show(addressed()));
document.addEventListener("keydown", event => {
  const target = { ArrowLeft: current - 1, ArrowRight: current + 1, Home: 0, End: last }[event.key];
  if (target === undefined || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault(); // otherwise a focused slider would move a second time
  go(target);
});
window.addEventListener("resize", () => drawFigure(byId("figure"), data.steps[current]));
byId("slider").max = last;
byId("settings").textContent = data.settings;
byId("caption").textContent = data.caption;
show(addressed());
