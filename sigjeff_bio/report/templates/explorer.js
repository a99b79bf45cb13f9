// Makes each table sortable, searchable and filterable, and plots the chosen row.
// Users' text is only ever set as textContent. report/_explorer.py describes the data.
"use strict";

const BOX = { left: 58, right: 410, top: 12, bottom: 326 };
const WHOLE = 0.99; // of a cell in view, short of 1 for rounding

function add(parent, tag, attributes = {}, text = "") {
  const node = document.createElementNS(parent.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.textContent = text;
  return parent.appendChild(node);
}

function shorten(text, most) {
  return text.length > most ? text.slice(0, most - 1) + "…" : text;
}

function ticks(low, high) {
  const rough = (high - low) / 7 || 1;
  const unit = 10 ** Math.floor(Math.log10(rough));
  const step = unit * [1, 2, 5, 10].find((size) => size * unit >= rough);
  const values = Array.from({ length: 9 }, (_, k) => (Math.ceil(low / step) + k) * step);
  return values.filter((value) => value <= high).map((value) => +value.toPrecision(12));
}

// A gene's values, and where each lies between the pixels `from` and `to`.
// They come as 16-bit steps over its range. Samples at a common lowest value are strewn over a band.
function axisOf(data, gene, from, to, seed) {
  const bytes = new DataView(Uint8Array.from(atob(gene.steps), (c) => c.charCodeAt(0)).buffer);
  const shares = Array.from({ length: bytes.byteLength / 2 }, (_, k) => bytes.getUint16(2 * k, true) / data.nSteps);
  const nLowest = shares.filter((share) => share === 0).length;
  const band = nLowest >= Math.max(data.band.manyTied, shares.length * data.band.tiedShare) ? data.band.width : 0;
  const pixel = (share) => from + ((to - from) * (share + band + 0.04)) / (1.08 + band);
  const strewn = (k) => -band * (0.1 + 0.8 * ((k * seed) % 1));
  const span = gene.high - gene.low;
  const marks = ticks(gene.low, gene.high).map((value) => [value, (value - gene.low) / (span || 1)]);
  const shown = band ? [[+gene.low.toPrecision(3), -band / 2], ...marks.filter(([, at]) => at > 0.06)] : marks;
  return {
    value: (k) => +(gene.low + span * shares[k]).toPrecision(3),
    place: (k) => pixel(shares[k] || strewn(k)),
    ticks: shown.map(([value, share]) => [value, pixel(share)]),
    band: band ? [pixel(-band), pixel(0)].sort((a, b) => a - b) : null,
  };
}

function drawFrame(svg, x, y, names) {
  const { left, right, top, bottom } = BOX;
  const fill = "#eee";
  if (x.band) add(svg, "rect", { x: x.band[0], y: top, width: x.band[1] - x.band[0], height: bottom - top, fill });
  if (y.band) add(svg, "rect", { x: left, y: y.band[0], width: right - left, height: y.band[1] - y.band[0], fill });
  add(svg, "path", { d: `M${left},${top}V${bottom}H${right}`, fill: "none", stroke: "#222" });
  const middle = { "text-anchor": "middle" };
  for (const [value, at] of x.ticks) add(svg, "text", { x: at, y: bottom + 17, ...middle }, value);
  for (const [value, at] of y.ticks) add(svg, "text", { x: left - 6, y: at + 4, "text-anchor": "end" }, value);
  add(svg, "text", { x: (left + right) / 2, y: bottom + 38, ...middle }, names[0]);
  add(svg, "text", { transform: `translate(14,${(top + bottom) / 2}) rotate(-90)`, ...middle }, names[1]);
}

// The group has triangles, so that colour is never the only sign.
function addMark(svg, x, y, size, fill, isTriangle) {
  const points = `${x},${y - 1.3 * size} ${x - 1.2 * size},${y + size} ${x + 1.2 * size},${y + size}`;
  const shape = isTriangle ? ["polygon", { points }] : ["circle", { cx: x, cy: y, r: size }];
  return add(svg, shape[0], { ...shape[1], fill, opacity: 0.85 });
}

function plot(figure, data, row) {
  const [svg, caption] = figure.children;
  svg.replaceChildren();
  if (!row.genes) {
    caption.textContent = "This pair has no values to plot.";
    return;
  }
  const genes = row.genes.map((place) => data.genes[place]);
  const labels = data.labels[row.labels];
  // Irrational steps strew the samples evenly, and alike at every drawing.
  const x = axisOf(data, genes[0], BOX.left, BOX.right, Math.SQRT2);
  const y = axisOf(data, genes[1], BOX.bottom, BOX.top, Math.sqrt(3));
  svg.setAttribute("aria-label", `Samples by ${genes[0].name} and ${genes[1].name}`);
  drawFrame(svg, x, y, genes.map((gene) => shorten(gene.name, 30) + data.adjustment));
  labels.key.forEach(([text, colour], k) => {
    addMark(svg, 20 + 205 * k, 385, 4.5, colour, labels.classes && k === 1);
    add(svg, "text", { x: 32 + 205 * k, y: 390 }, shorten(text, 25));
  });
  const size = Math.max(2, Math.min(4.5, 70 / Math.sqrt(data.samples.length)));
  const order = [...data.samples.keys()].sort((a, b) => labels.classes ? labels.codes[a] - labels.codes[b] : 0);
  for (const k of order) {
    const [label, colour] = labels.levels[labels.codes[k]];
    const mark = addMark(svg, x.place(k), y.place(k), size, colour, labels.classes && +labels.codes[k] === 1);
    const text = `${data.samples[k]} (${label}): ${genes[0].name} ${x.value(k)}, ${genes[1].name} ${y.value(k)}`;
    add(mark, "title", {}, text);
    mark.addEventListener("pointerenter", () => (caption.textContent = text));
  }
  caption.textContent = data.hint;
}

// Text in the reader's alphabet, numbers by size, and what is missing last either way.
function compare(a, b, direction) {
  if (a === null || b === null) return (a === null) - (b === null);
  return direction * (typeof a === "number" ? a - b : a.localeCompare(b, undefined, { numeric: true }));
}

function explore(root) {
  const data = JSON.parse(root.querySelector("script").textContent);
  const [body, figure, search, link, status] = ["tbody", "figure", "input", "a", "[role=status]"].map((selector) => root.querySelector(selector));
  const rows = data.rows.map((row, k) => ({ ...row, node: body.rows[k], place: k }));
  const headers = [...root.querySelectorAll("th")];
  const filters = [];

  function choose(row) {
    body.querySelector("[aria-current]")?.removeAttribute("aria-current");
    row.node.setAttribute("aria-current", "true");
    plot(figure, data, row);
  }

  function refresh() {
    const words = search.value.toLowerCase().split(/\s+/);
    const shown = rows.filter((row) => words.every((word) => row.text.includes(word)) && filters.every((keeps) => keeps(row)));
    const visible = new Set(shown);
    for (const row of rows) row.node.hidden = !visible.has(row);
    body.append(...shown.map((row) => row.node));
    body.append(...rows.filter((row) => !visible.has(row)).map((row) => row.node));
    status.textContent = `${shown.length} of ${rows.length} pairs`;
    link.href = "data:text/csv;charset=utf-8," + encodeURIComponent(data.header + shown.map((row) => row.line).join(""));
    if (shown.length && !shown.some((row) => row.node.hasAttribute("aria-current"))) choose(shown[0]);
  }

  headers.forEach((header, column) => {
    const name = header.textContent;
    header.textContent = "";
    add(header, "button", { type: "button" }, name).addEventListener("click", () => {
      const direction = header.getAttribute("aria-sort") === "ascending" ? -1 : 1;
      for (const other of headers) other.removeAttribute("aria-sort");
      header.setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");
      rows.sort((a, b) => compare(a.keys[column], b.keys[column], direction) || a.place - b.place);
      refresh();
    });
    if (!data.filters.includes(name)) return;
    const label = link.parentNode.insertBefore(document.createElement("label"), link);
    const keys = rows.map((row) => row.keys[column]).filter((key) => key !== null);
    if (typeof keys[0] === "number") {
      label.textContent = `${name} of at least `;
      const least = add(label, "input", { type: "number", min: 0, max: 1, step: 0.05, name });
      filters.push((row) => least.value === "" || row.keys[column] >= +least.value);
    } else {
      label.textContent = `${name} `;
      const select = add(label, "select", { name });
      const values = [...new Set(keys)];
      for (const text of ["any", ...values]) add(select, "option", {}, text);
      filters.push((row) => !select.selectedIndex || row.keys[column] === values[select.selectedIndex - 1]);
    }
  });
  for (const row of rows) {
    row.text = row.text.toLowerCase();
    row.node.tabIndex = 0;
    for (const event of ["click", "focus"]) row.node.addEventListener(event, () => choose(row));
  }
  for (const event of ["input", "change"]) link.parentNode.addEventListener(event, refresh);
  search.parentNode.hidden = figure.hidden = false;
  refresh();
}

// Half a number is another number: 5.1e-10 would read as 5.1. So a column that an edge cuts is blurred.
function blurCutNumbers(pane) {
  const mark = (entries) => {
    for (const { target, isIntersecting, intersectionRatio } of entries) {
      const isCut = isIntersecting && intersectionRatio < WHOLE;
      for (const row of pane.querySelectorAll("tr")) row.cells[target.cellIndex].classList.toggle("cut", isCut);
    }
  };
  const observer = new IntersectionObserver(mark, { root: pane, rootMargin: "4px", threshold: [0, WHOLE] });
  for (const header of pane.querySelectorAll("th.number")) observer.observe(header);
}

document.querySelectorAll(".explorer").forEach(explore);
document.querySelectorAll(".scroll").forEach(blurCutNumbers);
