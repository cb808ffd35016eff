// Sorts the tables and draws the interactive map. The page is complete without it.
"use strict";

for (const table of document.querySelectorAll("table.sortable")) {
  table.querySelectorAll("th").forEach((heading, column) => {
    const button = document.createElement("button");
    button.append(...heading.childNodes);
    heading.append(button);
    button.addEventListener("click", () => {
      const sign = heading.getAttribute("aria-sort") === "descending" ? 1 : -1;
      const text = (row) => row.cells[column].textContent;
      const value = (row) => parseFloat(text(row).replaceAll(",", ""));
      const order = heading.classList.contains("text")
        ? (a, b) => sign * text(a).localeCompare(text(b), "en", { numeric: true })
        : (a, b) => isNaN(value(a)) - isNaN(value(b)) || sign * (value(a) - value(b));
      table.querySelectorAll("th").forEach((other) => other.removeAttribute("aria-sort"));
      heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
      table.tBodies[0].append(...[...table.tBodies[0].rows].sort(order));
    });
  });
}

function explore(root, data) {
  const [canvas, legend, tip, bar] = ["canvas", ".legend", ".tip", ".bar"].map((s) => root.querySelector(s));
  const pen = canvas.getContext("2d");
  const boxes = data.lines.map((line) => {
    const [xs, ys] = [0, 1].map((axis) => line.filter((_, at) => at % 2 === axis));
    return [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
  });
  const [right, top] = [2, 3].map((side) => boxes.reduce((most, box) => Math.max(most, box[side]), 1));
  const spans = boxes.map((box) => Math.hypot(box[2] - box[0], box[3] - box[1])).sort((a, b) => a - b);
  let view, width, height, scale, wholeScale, x0, y0, hovered = -1, isDue = false;

  const toScreen = (line, at) => [(line[at] - x0) * scale, (y0 - line[at + 1]) * scale];
  const stroke = () => Math.min(Math.max(spans[spans.length >> 1] * scale / 12, 0.5), 1.6);
  const isNear = (box, x, y, dx, dy) =>
    box[2] >= x0 + x / scale && box[0] <= x0 + (x + dx) / scale &&
    box[1] <= y0 - y / scale && box[3] >= y0 - (y + dy) / scale;

  // Each direction is drawn on its right-hand side, so that both show.
  function eachSegment(link, aside, visit) {
    const line = data.lines[link];
    for (let at = 0; at + 2 < line.length; at += 2) {
      const [[ax, ay], [bx, by]] = [toScreen(line, at), toScreen(line, at + 2)];
      const length = Math.hypot(bx - ax, by - ay) || 1;
      const [ux, uy] = [(bx - ax) / length, (by - ay) / length];
      visit(ax - uy * aside, ay + ux * aside, ux, uy, length, at === (line.length - 2) >> 2 << 1);
    }
  }

  function trace(links, colour, lineWidth, aside) {
    pen.beginPath();
    for (const link of links) {
      if (!isNear(boxes[link], -9, -9, width + 18, height + 18)) continue;
      const box = boxes[link], hasRoom = (box[2] - box[0] + box[3] - box[1]) * scale > 45;
      eachSegment(link, aside, (x, y, ux, uy, length, isMiddle) => {
        pen.moveTo(x, y);
        pen.lineTo(x + ux * length, y + uy * length);
        if (!(hasRoom && isMiddle)) return;
        const [mx, my, barb] = [x + ux * length * 0.6, y + uy * length * 0.6, 5 + lineWidth];
        pen.moveTo(mx, my);
        pen.lineTo(mx - barb * (ux + 0.6 * uy), my - barb * (uy - 0.6 * ux));
      });
    }
    Object.assign(pen, { strokeStyle: colour, lineWidth, lineCap: lineWidth > 1.5 ? "round" : "butt" });
    pen.stroke();
  }

  const aside = (weight) => stroke() * (weight / 2 + 0.3);

  function nameRoads() {
    const taken = [], named = new Set();
    Object.assign(pen, { font: "12px system-ui, sans-serif", textAlign: "center", fillStyle: "#1c2430" });
    Object.assign(pen, { strokeStyle: "#fff", lineWidth: 3, lineJoin: "round" });
    for (const [, , weight, links] of [...view.bands].reverse()) {
      for (const link of links) {
        const name = data.labels.name[link].slice(0, 30), box = boxes[link], line = data.lines[link];
        const span = (box[2] - box[0] + box[3] - box[1]) * scale;
        if (taken.length > 40) return;
        if (!name || named.has(name) || (weight < 3 && span < 70) || !isNear(box, 0, 0, width, height)) continue;
        const [a, b] = [(line.length - 2) >> 2 << 1, line.length >> 2 << 1].map((at) => toScreen(line, at));
        const [x, y, half] = [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2 - 9, pen.measureText(name).width / 2 + 4];
        if (taken.some(([u, v, other]) => Math.abs(x - u) < half + other && Math.abs(y - v) < 16)) continue;
        taken.push([x, y, half]);
        named.add(name);
        pen.strokeText(name, x, y);
        pen.fillText(name, x, y);
      }
    }
  }

  function draw() {
    isDue = false;
    pen.clearRect(0, 0, width, height);
    for (const [, colour, weight, links] of view.bands) trace(links, colour, stroke() * weight, aside(weight));
    nameRoads();
    if (data.metres) {
      const most = 140 / scale * data.metres, power = 10 ** Math.floor(Math.log10(most));
      const metres = power * [5, 2, 1].find((step) => step * power <= most);
      bar.style.width = `${metres / data.metres * scale}px`;
      bar.textContent = metres >= 1000 ? `${metres / 1000} km` : `${+metres.toPrecision(1)} m`;
    }
    root.dataset.zoom = (scale / wholeScale).toFixed(2);
  }

  function redraw() {
    if (!isDue) requestAnimationFrame(draw);
    isDue = true;
  }

  function fit() {
    [width, height] = [canvas.clientWidth, canvas.clientHeight];
    [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
    pen.scale(devicePixelRatio, devicePixelRatio);
    scale = wholeScale = 0.88 * Math.min(width / right, height / top);
    [x0, y0] = [(right - width / scale) / 2, (top + height / scale) / 2];
    draw();
  }

  function zoom(factor, x = width / 2, y = height / 2) {
    const next = Math.min(Math.max(scale * factor, wholeScale / 2), wholeScale * 500);
    [x0, y0, scale] = [x0 + x / scale - x / next, y0 - y / scale + y / next, next];
    redraw();
  }

  function pan(dx, dy) {
    [x0, y0] = [x0 - dx / scale, y0 + dy / scale];
    redraw();
  }

  function element(tag, text) {
    return Object.assign(document.createElement(tag), { textContent: text });
  }

  function hover(x, y) {
    let [nearest, least] = [-1, 10];
    for (const [, , weight, links] of view.bands) {
      for (const link of links) {
        if (!isNear(boxes[link], x - 14, y - 14, 28, 28)) continue;
        eachSegment(link, aside(weight), (ax, ay, ux, uy, length) => {
          const along = Math.min(Math.max((x - ax) * ux + (y - ay) * uy, 0), length);
          const distance = Math.hypot(ax + along * ux - x, ay + along * uy - y);
          if (distance <= least) [nearest, least] = [link, distance];
        });
      }
    }
    tip.hidden = nearest < 0;
    if (nearest >= 0 && nearest !== hovered) {
      const { link, name, from, to } = data.labels;
      const rows = data.figures.filter(([, values]) => values[nearest] !== null);
      tip.replaceChildren(
        element("strong", `${name[nearest] || "Link"} (${link[nearest]}): ${from[nearest]} → ${to[nearest]}`),
        ...rows.map(([label, values]) => element("div", `${label}: ${values[nearest].toLocaleString("en", { maximumSignificantDigits: 4 })}`)),
      );
    }
    hovered = nearest;
    tip.style.left = `${Math.max(x < width / 2 ? x + 16 : x - 16 - tip.offsetWidth, 0)}px`;
    tip.style.top = `${Math.max(Math.min(y + 16, height - tip.offsetHeight), 0)}px`;
  }

  const buttons = data.views.map((own) => {
    const button = element("button", own.name);
    button.addEventListener("click", () => {
      view = own;
      buttons.forEach((other) => other.setAttribute("aria-pressed", other === button));
      legend.replaceChildren(...own.bands.map(([label, colour, weight]) => {
        const [item, key] = [element("span", label), element("i", "")];
        Object.assign(key.style, { background: colour, height: `${Math.max(2, 1.5 * weight)}px` });
        item.prepend(key);
        return item;
      }), element("em", data.note));
      redraw();
    });
    return button;
  });
  root.querySelector(".views").append(...buttons);
  for (const [name, act] of Object.entries({ in: () => zoom(2), out: () => zoom(0.5), whole: fit })) {
    root.querySelector(`[name=${name}]`).addEventListener("click", act);
  }

  const at = (event) => {
    const box = canvas.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  };
  let held = null;
  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    zoom(event.deltaY < 0 ? 1.3 : 1 / 1.3, ...at(event));
  }, { passive: false });
  canvas.addEventListener("pointerdown", (event) => hover(...(held = at(event))));
  addEventListener("pointerup", () => (held = null));
  canvas.addEventListener("pointerleave", () => (tip.hidden = true));
  canvas.addEventListener("pointermove", (event) => {
    const [x, y] = at(event);
    if (!held) return hover(x, y);
    pan(x - held[0], y - held[1]);
    [held, tip.hidden] = [[x, y], true];
  });
  canvas.addEventListener("keydown", (event) => {
    const step = { ArrowLeft: [60, 0], ArrowRight: [-60, 0], ArrowUp: [0, 60], ArrowDown: [0, -60] }[event.key];
    if (!step) return;
    event.preventDefault();
    pan(...step);
  });
  addEventListener("resize", () => canvas.clientWidth !== width && fit());

  document.body.classList.add("scripted");
  root.hidden = false;
  bar.hidden = !data.metres;
  buttons[0].click();
  fit();
}

const mapData = document.getElementById("map-data");
if (mapData) explore(document.getElementById("explorer"), JSON.parse(mapData.textContent));
