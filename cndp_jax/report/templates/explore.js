// Draws the interactive map.

function figureText({ values, signed, digits, places }, link) {
  if (values[link] === null) return "–";
  const style = places ? { minimumFractionDigits: places, maximumFractionDigits: places } : { maximumSignificantDigits: digits };
  return values[link].toLocaleString("en", { ...style, signDisplay: signed ? "exceptZero" : "negative" });
}

// Returns the function that brings some links into view.
function explore(root, data) {
  const [canvas, legend, tip, bar, back] =
    ["canvas", ".legend", ".tip", ".bar", "[name=back]"].map((s) => root.querySelector(s));
  const pen = canvas.getContext("2d");
  const boxes = data.lines.map((line) => {
    const [xs, ys] = [0, 1].map((axis) => line.filter((_, at) => at % 2 === axis));
    return [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
  });
  const [right, top] = [2, 3].map((side) => boxes.reduce((most, box) => Math.max(most, box[side]), 1));
  const spans = boxes.map((box) => Math.hypot(box[2] - box[0], box[3] - box[1])).sort((a, b) => a - b);
  let view, width, height, scale, wholeScale, x0, y0, marked = [], origin, isDue = false;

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

  // Zones come first, the busiest of them foremost, and then the other nodes.
  const nodes = new Map(data.zones.map((name) => [name, null])), zones = new Set(data.zones);
  data.lines.forEach((line, link) => {
    nodes.set(data.labels.from[link], line.slice(0, 2)).set(data.labels.to[link], line.slice(-2));
  });

  function write(text, x, y, taken) {
    const half = pen.measureText(text).width / 2 + 4;
    x = Math.min(Math.max(x, half), width - half);
    if (taken.some(([u, v, other]) => Math.abs(x - u) < half + other && Math.abs(y - v) < 16)) return false;
    taken.push([x, y, half]);
    pen.strokeText(text, x, y);
    pen.fillText(text, x, y);
    return true;
  }

  function namePlaces(taken) {
    const inView = [...nodes].filter(([, at]) => at && isNear([...at, ...at], 0, 0, width, height));
    const most = Math.min(width * height / 12000, 40);
    Object.assign(pen, { font: "bold 13px system-ui, sans-serif", fillStyle: "#1c2430" });
    for (const [name, at] of inView) {
      if (taken.length >= most || (!zones.has(name) && inView.length > most)) break;
      const [x, y] = toScreen(at, 0), isNumbered = zones.has(name) && /^\d+$/.test(name);
      if (write(isNumbered ? `Zone ${name}` : name.slice(0, 30), x, y + 19, taken)) pen.fillRect(x - 3, y - 3, 6, 6);
    }
  }

  function nameRoads(taken) {
    const named = new Set();
    Object.assign(pen, { font: "italic 12px system-ui, sans-serif", fillStyle: "#1c2430" });
    for (const [, , weight, links] of [...view.bands].reverse()) {
      for (const link of links) {
        const name = data.labels.name[link].slice(0, 30), box = boxes[link], line = data.lines[link];
        const span = (box[2] - box[0] + box[3] - box[1]) * scale;
        if (named.size > 40) return;
        if (!name || named.has(name) || (weight < 3 && span < 70) || !isNear(box, 0, 0, width, height)) continue;
        const [a, b] = [(line.length - 2) >> 2 << 1, line.length >> 2 << 1].map((at) => toScreen(line, at));
        const [x, y] = [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2 - 9];
        if (x > 0 && x < width && write(name, x, y, taken)) named.add(name);
      }
    }
  }

  function draw() {
    isDue = false;
    pen.clearRect(0, 0, width, height);
    trace(marked, "#ffe14d", 14, aside(3));
    for (const [, colour, weight, links] of view.bands) trace(links, colour, stroke() * weight, aside(weight));
    const taken = [];
    Object.assign(pen, { textAlign: "center", strokeStyle: "#fff", lineWidth: 3, lineJoin: "round" });
    namePlaces(taken);
    nameRoads(taken);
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
    if (!canvas.clientWidth) return; // as in print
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

  function linkAt(x, y, reach) {
    let [nearest, least] = [-1, reach];
    for (const [, , weight, links] of view.bands) {
      for (const link of links) {
        if (!isNear(boxes[link], x - reach - 4, y - reach - 4, 2 * reach + 8, 2 * reach + 8)) continue;
        eachSegment(link, aside(weight), (ax, ay, ux, uy, length) => {
          const along = Math.min(Math.max((x - ax) * ux + (y - ay) * uy, 0), length);
          const distance = Math.hypot(ax + along * ux - x, ay + along * uy - y);
          if (distance <= least) [nearest, least] = [link, distance];
        });
      }
    }
    return nearest;
  }

  // Beside the pointer, or else in the corner. On a phone the style sheet puts it under the map.
  function describe(at, x = -8, y = -8) {
    if (at < 0 && marked.length) return describe(marked[0]);
    tip.hidden = at < 0;
    if (at < 0) return;
    const { link, name, from, to } = data.labels;
    const rows = Object.values(data.figures).filter(({ values }) => values[at] !== null);
    tip.replaceChildren(
      element("strong", `${name[at] || "Link"} (${link[at]}): ${from[at]} → ${to[at]}`),
      ...rows.map((figure) => element("div", `${figure.label}: ${figureText(figure, at)}`)),
    );
    tip.style.left = `${Math.max(x < width / 2 ? x + 16 : x - 16 - tip.offsetWidth, 0)}px`;
    tip.style.top = `${Math.max(Math.min(y + 16, height - tip.offsetHeight), 0)}px`;
  }

  function show(links, row) {
    const [left, low, far, high] = [Math.min, Math.min, Math.max, Math.max].map((pick, side) =>
      links.reduce((end, link) => pick(end, boxes[link][side]), boxes[links[0]][side]));
    const least = 4 * spans[spans.length >> 1]; // so that the roads around a short link show
    const filling = Math.min(width / Math.max(2 * (far - left), least), height / Math.max(2 * (high - low), least));
    scale = Math.min(Math.max(filling, wholeScale), wholeScale * 500);
    [x0, y0] = [(left + far - width / scale) / 2, (low + high + height / scale) / 2];
    [marked, origin, back.hidden] = [links, row, false];
    describe(links[0]);
    draw();
    root.querySelector(".controls").scrollIntoView();
    canvas.focus({ preventScroll: true });
  }

  function goBack() {
    back.hidden = true;
    origin.scrollIntoView({ block: "center" });
    origin.querySelector("button").focus({ preventScroll: true });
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
  for (const [name, act] of Object.entries({ in: () => zoom(2), out: () => zoom(0.5), whole: fit, back: goBack })) {
    root.querySelector(`[name=${name}]`).addEventListener("click", act);
  }

  const at = (event) => {
    const box = canvas.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  };
  // The wheel alone and one finger scroll the page, so that the map never traps a reader.
  canvas.addEventListener("wheel", (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
    zoom(Math.exp(-Math.min(Math.max(pixels, -30), 30) / 100), ...at(event));
  }, { passive: false });
  for (const kind of ["touchstart", "touchmove"]) {
    canvas.addEventListener(kind, (event) => {
      if (event.targetTouches.length > 1 && event.cancelable) event.preventDefault();
    }, { passive: false });
  }

  const held = new Map(); // where each pointer that is down was last
  let moved = 0;
  canvas.addEventListener("pointerdown", (event) => {
    moved = held.size ? Infinity : 0;
    held.set(event.pointerId, at(event));
  });
  for (const kind of ["pointerup", "pointercancel"]) addEventListener(kind, (event) => held.delete(event.pointerId));
  canvas.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && describe(-1));
  canvas.addEventListener("pointermove", (event) => {
    const [x, y] = at(event), last = held.get(event.pointerId);
    if (!last) return describe(linkAt(x, y, 10), x, y);
    const other = [...held.values()].find((own) => own !== last);
    held.set(event.pointerId, [x, y]);
    moved += Math.hypot(x - last[0], y - last[1]);
    pan((x - last[0]) / held.size, (y - last[1]) / held.size);
    if (!other) return;
    const apart = ([u, v]) => Math.hypot(u - other[0], v - other[1]) || 1;
    zoom(apart([x, y]) / apart(last), (x + other[0]) / 2, (y + other[1]) / 2);
  });
  canvas.addEventListener("click", (event) => {
    if (moved > 10) return;
    const link = linkAt(...at(event), 24);
    marked = link < 0 ? [] : [link];
    describe(link, ...at(event));
    redraw();
  });
  canvas.addEventListener("keydown", (event) => {
    const step = { ArrowLeft: [60, 0], ArrowRight: [-60, 0], ArrowUp: [0, 60], ArrowDown: [0, -60] }[event.key];
    if (!step) return;
    event.preventDefault();
    pan(...step);
  });
  addEventListener("resize", () => canvas.clientWidth !== width && fit());

  document.body.classList.add("scripted");
  bar.hidden = !data.metres;
  buttons[0].click();
  fit();
  return show;
}
