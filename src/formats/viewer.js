// Paints a field of report.html, pixel by pixel, from the data that viewer.cpp puts before it.
"use strict";
const element = (id) => document.getElementById(id);
const data = JSON.parse(element("data").textContent);
const expand = (column) => Float64Array.from(column.counts, (n) => column.low + n * column.step);
const xs = expand(data.x), ys = expand(data.y);
const bands = data.colours.length / 3;
const canvas = element("field"), choice = element("choice");
const view = { x: 0, y: 0, width: 1 };  // Its centre, and the length that the canvas spans.
let shown = new Float64Array(0);        // The value at each pixel.

function frame([left, bottom, right, top]) {
  const aspect = canvas.clientWidth / canvas.clientHeight;
  view.x = (left + right) / 2;
  view.y = (bottom + top) / 2;
  view.width = 1.04 * Math.max(right - left, (top - bottom) * aspect);
  paint();
}

function fill(px, py, values, a, b, c) {
  const area = (px[b] - px[a]) * (py[c] - py[a]) - (px[c] - px[a]) * (py[b] - py[a]);
  const left = Math.max(0, Math.ceil(Math.min(px[a], px[b], px[c])));
  const right = Math.min(canvas.width - 1, Math.max(px[a], px[b], px[c]));
  const top = Math.max(0, Math.ceil(Math.min(py[a], py[b], py[c])));
  const bottom = Math.min(canvas.height - 1, Math.max(py[a], py[b], py[c]));
  for (let j = top; j <= bottom; ++j) {
    for (let i = left; i <= right; ++i) {
      const s = ((i - px[a]) * (py[c] - py[a]) - (px[c] - px[a]) * (j - py[a])) / area;
      const t = ((px[b] - px[a]) * (j - py[a]) - (i - px[a]) * (py[b] - py[a])) / area;
      if (s >= -1e-9 && t >= -1e-9 && s + t <= 1 + 1e-9)
        shown[j * canvas.width + i] = (1 - s - t) * values[a] + s * values[b] + t * values[c];
    }
  }
}

function setColour(image, pixel, band) {
  for (let k = 0; k < 3; ++k) image.data[4 * pixel + k] = data.colours[3 * band + k];
  image.data[4 * pixel + 3] = 255;
}

function stroke(context, px, py, ends, colour, width) {
  context.beginPath();
  for (let k = 0; k < ends.length; k += 2) {
    context.moveTo(px[ends[k]] + 0.5, py[ends[k]] + 0.5);
    context.lineTo(px[ends[k + 1]] + 0.5, py[ends[k + 1]] + 0.5);
  }
  context.strokeStyle = colour;
  context.lineWidth = width * devicePixelRatio;
  context.stroke();
}

function paint() {
  canvas.width = Math.max(1, canvas.clientWidth * devicePixelRatio);
  canvas.height = Math.max(1, canvas.clientHeight * devicePixelRatio);
  const scale = canvas.width / view.width, field = data.fields[choice.selectedIndex];
  const px = xs.map((x) => canvas.width / 2 + scale * (x - view.x));
  const py = ys.map((y) => canvas.height / 2 - scale * (y - view.y));
  const values = expand(field), corners = data.triangles;
  shown = new Float64Array(canvas.width * canvas.height).fill(NaN);
  for (let k = 0; k < corners.length; k += 3)
    fill(px, py, values, corners[k], corners[k + 1], corners[k + 2]);

  const context = canvas.getContext("2d");
  const image = context.createImageData(canvas.width, canvas.height);
  const rate = bands / Math.max(field.high - field.low, 1e3 * field.step);
  for (let pixel = 0; pixel < shown.length; ++pixel) {
    const band = Math.floor((shown[pixel] - field.low) * rate);
    if (!Number.isNaN(band)) setColour(image, pixel, Math.max(0, Math.min(bands - 1, band)));
  }
  context.putImageData(image, 0, 0);
  if (element("mesh").checked) stroke(context, px, py, data.faces, "rgba(0, 0, 0, .55)", 0.7);
  stroke(context, px, py, data.tracked, "#e8262b", 2);
  element("low").textContent = field.low.toPrecision(4);
  element("high").textContent = field.high.toPrecision(4);
}

function paintScale() {
  const scale = Object.assign(element("scale"), { width: bands, height: 1 }).getContext("2d");
  const image = scale.createImageData(bands, 1);
  for (let band = 0; band < bands; ++band) setColour(image, band, band);
  scale.putImageData(image, 0, 0);
}

function placeOf(event) {
  const size = view.width / canvas.clientWidth;
  return [view.x + size * (event.offsetX - canvas.clientWidth / 2),
          view.y - size * (event.offsetY - canvas.clientHeight / 2)];
}

function zoom(factor, [x, y] = [view.x, view.y]) {
  view.x = x + (view.x - x) / factor;
  view.y = y + (view.y - y) / factor;
  view.width /= factor;
  paint();
}

let grabbed = null;  // The place under the pointer as a drag began.
canvas.addEventListener("pointerdown", (event) => {
  grabbed = placeOf(event);
  canvas.setPointerCapture(event.pointerId);
});
canvas.addEventListener("lostpointercapture", () => { grabbed = null; });
canvas.addEventListener("pointermove", (event) => {
  const place = placeOf(event);
  if (grabbed) {
    view.x += grabbed[0] - place[0];
    view.y += grabbed[1] - place[1];
    return paint();
  }
  const [i, j] = [event.offsetX, event.offsetY].map((at) => Math.floor(at * devicePixelRatio));
  const value = shown[j * canvas.width + i];
  const where = place.map((at, k) => (data.origin[k] + data.length[k] * at).toPrecision(5));
  element("reading").textContent =
      Number.isFinite(value) ? `${value.toPrecision(4)} at (${where.join(", ")})` : "";
});
canvas.addEventListener("wheel", (event) => {
  event.preventDefault();
  zoom(Math.exp(-event.deltaY / (event.deltaMode ? 15 : 500)), placeOf(event));
}, { passive: false });
element("in").onclick = () => zoom(2);
element("out").onclick = () => zoom(0.5);
element("body").onclick = () => frame(data.body);
element("whole").onclick = () => frame(data.whole);
element("mesh").onchange = choice.onchange = window.onresize = paint;

for (const field of data.fields) choice.add(new Option(field.name));
paintScale();
frame(data.body);
