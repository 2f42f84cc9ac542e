// Paints the walls and the shocks of report.html, from the data that scene.cpp puts before it.
"use strict";
(() => {
  const data = JSON.parse(document.getElementById("scene-data").textContent);
  const canvas = document.getElementById("solid"), shocks = document.getElementById("shocks");
  const reading = document.getElementById("scene-reading");
  const bands = data.colours.length / 3;
  const view = { yaw: data.yaw, pitch: data.pitch, zoom: 1 };
  let shown = new Float32Array(0);  // The share of the range of pressures at each pixel.

  // Each point's place across, down and toward the eye. A side of -1 gives the mirror image.
  function project(points, side) {
    const scale = view.zoom * Math.min(canvas.width, 1.5 * canvas.height) / data.size;
    const [cy, sy, cp, sp] = [view.yaw, view.pitch].flatMap((a) => [Math.cos(a), Math.sin(a)]);
    const page = new Float32Array(points.length);
    for (let k = 0; k < points.length; k += 3) {
      const x = points[k], y = points[k + 1], z = side * points[k + 2];
      const near = cy * z - sy * x;
      page[k] = canvas.width / 2 + scale * (cy * x + sy * z);
      page[k + 1] = canvas.height / 2 - scale * (cp * y - sp * near);
      page[k + 2] = scale * (sp * y + cp * near);
    }
    return page;
  }

  // Calls back for each pixel of each triangle, with its weights and how squarely it faces the eye.
  function scan(surface, visit) {
    for (const side of data.mirrored ? [1, -1] : [1]) {
      const p = project(surface.points, side);
      for (let first = 0; first < p.length / 3; first += data.nodes) {
        for (const triangle of data.triangles) {
          const [a, b, c] = triangle.map((node) => 3 * (first + node));
          const [u, v] = [b, c].map((end) => [0, 1, 2].map((k) => p[end + k] - p[a + k]));
          const area = u[0] * v[1] - u[1] * v[0];
          const facing = Math.abs(area) / Math.hypot(area, u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2]);
          const [[left, right], [top, bottom]] = [canvas.width, canvas.height].map((size, k) => [
            Math.max(0, Math.ceil(Math.min(p[a + k], p[b + k], p[c + k]))),
            Math.min(size - 1, Math.max(p[a + k], p[b + k], p[c + k]))]);
          for (let j = top; j <= bottom; ++j) {
            for (let i = left; i <= right; ++i) {
              const s = ((i - p[a]) * v[1] - v[0] * (j - p[a + 1])) / area;
              const t = (u[0] * (j - p[a + 1]) - (i - p[a]) * u[1]) / area;
              if (s >= 0 && t >= 0 && s + t <= 1)
                visit(j * canvas.width + i, p[a + 2] + s * u[2] + t * v[2], facing, a / 3, b / 3, c / 3, s, t);
            }
          }
        }
      }
    }
  }

  function paint() {
    canvas.width = Math.max(1, canvas.clientWidth);
    canvas.height = Math.max(1, canvas.clientHeight);
    const context = canvas.getContext("2d"), image = context.createImageData(canvas.width, canvas.height);
    const rgb = image.data.fill(255), shares = data.walls.shares;
    const nearest = new Float32Array(canvas.width * canvas.height).fill(-Infinity);
    shown = new Float32Array(nearest.length).fill(NaN);
    scan(data.walls, (pixel, depth, facing, a, b, c, s, t) => {
      if (depth < nearest[pixel]) return;
      nearest[pixel] = depth;
      shown[pixel] = (1 - s - t) * shares[a] + s * shares[b] + t * shares[c];
      const band = Math.max(0, Math.min(bands - 1, Math.floor(bands * shown[pixel])));
      for (let k = 0; k < 3; ++k) rgb[4 * pixel + k] = data.colours[3 * band + k] * (0.7 + 0.3 * facing);
    });
    if (shocks.checked) {
      const red = [232, 38, 43];
      scan(data.shocks, (pixel, depth, facing) => {
        if (depth < nearest[pixel]) return;
        for (let k = 0; k < 3; ++k) rgb[4 * pixel + k] += (red[k] - rgb[4 * pixel + k]) * (0.3 - 0.22 * facing);
      });
    }
    context.putImageData(image, 0, 0);
  }

  let last = [0, 0];  // Where the pointer was.
  canvas.addEventListener("pointerdown", (event) => {
    last = [event.offsetX, event.offsetY];
    canvas.setPointerCapture(event.pointerId);
  });
  canvas.addEventListener("pointermove", (event) => {
    const [across, down] = [event.offsetX - last[0], event.offsetY - last[1]];
    last = [event.offsetX, event.offsetY];
    if (event.buttons) {
      view.yaw += across / 150;
      view.pitch += down / 150;
      return paint();
    }
    const share = shown[Math.floor(last[1]) * canvas.width + Math.floor(last[0])];
    reading.textContent =
        Number.isFinite(share) ? `${(data.low + share * (data.high - data.low)).toPrecision(4)} here` : "";
  });
  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    view.zoom *= Math.exp(-event.deltaY / (event.deltaMode ? 15 : 500));
    paint();
  }, { passive: false });
  shocks.onchange = paint;
  window.addEventListener("resize", paint);
  paint();
})();
