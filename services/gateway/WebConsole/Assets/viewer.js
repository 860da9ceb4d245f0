// Draws a recording's channels on one time axis. The server sends each channel's least and greatest value for every few pixels.
const viewer = document.getElementById("viewer");
const canvas = viewer.querySelector("canvas");
const whole = { from: Number(viewer.dataset.start), to: Number(viewer.dataset.end) };
const [labelWidth, axisHeight, shortestS, grabPixels] = [220, 44, 0.01, 6];
const colours = { ink: "#1b1f24", faint: "#5b6570", rule: "#dde2e7", trace: "#0072b2", trial: "#f0e44233", mark: "#d55e00", drag: "#0072b233" };

const trials = [...document.querySelectorAll("#trials tbody tr")].map((row) => ({
  row,
  name: row.dataset.name,
  from: Number(row.dataset.start),
  to: Number(row.dataset.end),
  marks: [...row.querySelectorAll("[data-mark]")].map((cell) => ({ time: Number(cell.dataset.mark), field: cell.querySelector("[name=time]") })),
}));
const marks = trials.flatMap((trial) => trial.marks);

let view = { ...whole };
let rows = [];
let drag = null;
let latestRequest = 0;

const plotWidth = () => Math.max(1, canvas.clientWidth - labelWidth);
const xOf = (time) => labelWidth + ((time - view.from) / (view.to - view.from)) * plotWidth();
const timeAt = (x) => view.from + ((x - labelWidth) / plotWidth()) * (view.to - view.from);
const brief = (number) => Number(number.toPrecision(3));
const floatsIn = (base64) => new Float32Array(Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0)).buffer);

async function show(from, to) {
  const length = Math.min(Math.max(to - from, shortestS), whole.to - whole.from);
  const start = Math.min(Math.max(from, whole.from), whole.to - length);
  view = { from: start, to: start + length };
  draw();

  const query = new URLSearchParams({ ...view, spans: Math.round(plotWidth()) });
  viewer.querySelectorAll("[name=show]:checked").forEach((box) => query.append("show", box.value));
  const request = ++latestRequest;
  const status = viewer.querySelector("output");
  try {
    const answer = await (await fetch(`${viewer.dataset.source}&${query}`, { headers: { Accept: "application/json" } })).json();
    if (request !== latestRequest) return;
    rows = answer.map((row) => ({ ...row, extremes: floatsIn(row.extremes) }));
    status.value = `${view.from.toFixed(2)} to ${view.to.toFixed(2)} s, ${rows.length} channels`;
    draw();
  } catch {
    status.value = "The signals could not be fetched. Reload the page.";
  }
}

function draw() {
  const rowHeight = rows.length > 24 ? 30 : 52;
  const height = axisHeight + Math.max(1, rows.length) * rowHeight;
  canvas.style.height = `${height}px`;
  [canvas.width, canvas.height] = [canvas.clientWidth * devicePixelRatio, height * devicePixelRatio];
  const pen = canvas.getContext("2d");
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.font = "12px system-ui, sans-serif";
  const band = (colour, left, right) => {
    pen.fillStyle = colour;
    pen.fillRect(left, axisHeight - 18, right - left, height);
  };

  for (const trial of trials) {
    band(colours.trial, xOf(trial.from), xOf(trial.to));
    pen.fillStyle = colours.faint;
    const left = Math.max(xOf(trial.from), labelWidth) + 4;
    if (pen.measureText(trial.name).width < xOf(trial.to) - left) pen.fillText(trial.name, left, axisHeight - 5);
  }
  rows.forEach((row, index) => drawTrace(pen, row, axisHeight + index * rowHeight, rowHeight));
  marks.forEach((mark) => band(colours.mark, xOf(mark.time) - 0.5, xOf(mark.time) + 0.5));
  if (drag && !drag.mark) band(colours.drag, drag.fromX, drag.toX);

  pen.clearRect(0, 0, labelWidth, height);
  rows.forEach((row, index) => drawLabel(pen, row, axisHeight + index * rowHeight + rowHeight / 2));
  drawAxis(pen);
}

function drawTrace(pen, row, top, height) {
  const finite = row.extremes.filter(Number.isFinite);
  [row.least, row.greatest] = [Math.min(...finite), Math.max(...finite)];
  const yOf = (value) => top + height - 3 - ((value - row.least) / (row.greatest - row.least || 1)) * (height - 6);
  pen.fillStyle = colours.rule;
  pen.fillRect(labelWidth, top, plotWidth(), 1);
  pen.strokeStyle = colours.trace;
  pen.beginPath();
  let isJoined = false;
  row.extremes.forEach((value, index) => {
    const isThere = Number.isFinite(value);
    if (isThere) pen[isJoined ? "lineTo" : "moveTo"](xOf(row.start + (index >> 1) * row.step), yOf(value));
    isJoined = isThere;
  });
  pen.stroke();
}

function drawLabel(pen, row, middle) {
  pen.fillStyle = colours.ink;
  pen.fillText(row.name, 0, middle - 2, labelWidth - 8);
  pen.fillStyle = colours.faint;
  pen.fillText(Number.isFinite(row.least) ? `${brief(row.least)} to ${brief(row.greatest)} ${row.unit}` : "no samples", 0, middle + 11, labelWidth - 8);
}

function drawAxis(pen) {
  const rough = (view.to - view.from) / 10;
  const step = [1, 2, 5, 10].map((factor) => factor * 10 ** Math.floor(Math.log10(rough))).find((size) => size >= rough);
  pen.fillStyle = colours.ink;
  pen.fillText("Time (s)", 0, 14);
  for (let count = Math.ceil(view.from / step); count * step <= view.to; count++) {
    pen.fillRect(xOf(count * step), 4, 1, 20);
    pen.fillText(Number((count * step).toPrecision(9)), xOf(count * step) + 4, 14);
  }
}

function press(key) {
  const length = view.to - view.from;
  const moves = { "+": [0.25, -0.25], "=": [0.25, -0.25], "-": [-0.5, 0.5], ArrowLeft: [-0.5, -0.5], ArrowRight: [0.5, 0.5] };
  if (key === "0") show(whole.from, whole.to);
  else if (moves[key]) show(view.from + moves[key][0] * length, view.to + moves[key][1] * length);
  else return false;
  return true;
}

const markAt = (x) => marks.find((mark) => mark.field && Math.abs(xOf(mark.time) - x) < grabPixels);

canvas.addEventListener("pointerdown", (event) => {
  drag = { mark: markAt(event.offsetX), fromX: event.offsetX, toX: event.offsetX };
  canvas.setPointerCapture(event.pointerId);
});
canvas.addEventListener("pointermove", (event) => {
  canvas.style.cursor = drag?.mark || markAt(event.offsetX) ? "ew-resize" : "crosshair";
  if (!drag) return;
  drag.toX = event.offsetX;
  if (drag.mark) drag.mark.time = timeAt(drag.toX);
  draw();
});
canvas.addEventListener("pointerup", () => {
  const { mark, fromX, toX } = drag ?? {};
  drag = null;
  if (mark) {
    mark.field.value = mark.time.toFixed(3);
    mark.field.focus();
  } else if (Math.abs(toX - fromX) > grabPixels) {
    show(timeAt(Math.min(fromX, toX)), timeAt(Math.max(fromX, toX)));
  }
  draw();
});
canvas.addEventListener("keydown", (event) => !event.ctrlKey && !event.metaKey && press(event.key) && event.preventDefault());
viewer.querySelectorAll("[data-key]").forEach((button) => button.addEventListener("click", () => press(button.dataset.key)));
viewer.addEventListener("change", () => show(view.from, view.to));
addEventListener("resize", () => show(view.from, view.to));
for (const trial of trials) {
  trial.row.querySelector("[data-show]").addEventListener("click", () => {
    const margin = (trial.to - trial.from) / 10;
    show(trial.from - margin, trial.to + margin);
    canvas.focus();
  });
}
for (const mark of marks) {
  mark.field?.addEventListener("input", () => {
    mark.time = mark.field.valueAsNumber;
    draw();
  });
}

show(whole.from, whole.to);
