// The one script behind every explorer. A page holds a layout and a generated program for each
// (see spanbook.explorer); this builds the controls and draws the panels as SVG.
(() => {
  "use strict";

  // ---- What generated programs may call ----

  const LANCZOS = [
    0.99999999999980993, 676.5203681218851, -1259.1392167224028, 771.32342877765313,
    -176.61502916214059, 12.507343278686905, -0.13857109526572012, 9.9843695780195716e-6,
    1.5056327351493116e-7,
  ];

  function sum(first, last, term) {
    let total = 0;
    for (let i = Math.round(first); i <= Math.round(last); i++) total += term(i);
    return total;
  }

  function gamma(z) {
    if (z < 0.5) return Math.PI / (Math.sin(Math.PI * z) * gamma(1 - z));
    const series = LANCZOS[0] + sum(1, 8, (i) => LANCZOS[i] / (z - 1 + i));
    const root = Math.pow(z + 6.5, (z - 0.5) / 2); // In halves, or it overflows before gamma does.
    return Math.sqrt(2 * Math.PI) * root * Math.exp(-z - 6.5) * root * series;
  }

  function memo(compute) {
    const known = new Map();
    return (...values) => {
      const key = values.length === 1 ? values[0] : values.join();
      if (!known.has(key)) known.set(key, compute(...values));
      return known.get(key);
    };
  }

  // ---- Elements ----

  function fill(element, attributes, children) {
    for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
    element.append(...children);
    return element;
  }
  const html = (tag, attributes = {}, ...children) =>
    fill(document.createElement(tag), attributes, children);
  const svg = (tag, attributes = {}, ...children) =>
    fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

  function fixed(value, decimals, unit = "") {
    if (!Number.isFinite(value)) return "–";
    const digits = value.toFixed(decimals).replace(/^-(?=[0.]*$)/, "").replace("-", "−");
    return `${digits} ${unit}`.trim();
  }

  // Each control is an element, and a function that refreshes its text and returns its value.
  function slider(control, id) {
    const { low: min, high: max, step, value, scale, name } = control;
    const input = html("input", { id, min, max, step, value, type: "range" });
    // Not its `name`: the theme takes any input named "q" for the search box, and empties it.
    Object.assign(input.dataset, { name, scale });
    const shown = html("span", { "aria-hidden": "true" });
    const label = html("label", { for: id }, control.label);
    const read = () => {
      shown.textContent = fixed(input.valueAsNumber, control.decimals, control.unit);
      input.setAttribute("aria-valuetext", shown.textContent);
      return input.valueAsNumber * scale;
    };
    return { element: html("div", { class: "explorer-slider" }, label, shown, input), read };
  }

  function choice({ name, label, options }, id) {
    const inputs = options.map(([, value]) =>
      html("input", { type: "radio", name: id, "data-name": name, value }),
    );
    inputs[0].defaultChecked = true;
    const labels = inputs.map((input, place) => html("label", {}, input, options[place][0]));
    return {
      element: html("fieldset", {}, html("legend", {}, label), ...labels),
      read: () => Number(inputs.find((input) => input.checked).value),
    };
  }

  // ---- From a mark to its points ----

  function* indices(mark, functions, outer = []) {
    if (outer.length < mark.over.length) {
      const [first, last] = functions[mark.over[outer.length]](...outer).map(Math.round);
      for (let i = first; i <= last; i++) yield* indices(mark, functions, [...outer, i]);
    } else if (functions[mark.where](...outer)[0]) {
      yield outer;
    }
  }

  function copiesOf(mark, functions) {
    const point = functions[mark.points];
    return Array.from(indices(mark, functions), (at) => {
      if (!mark.samples) {
        const flat = point(...at);
        return flat.length > 2 ? [flat.slice(0, 2), flat.slice(2)] : [flat];
      }
      const [first, last] = functions[mark.along](...at);
      const step = (last - first) / (mark.samples - 1);
      return Array.from({ length: mark.samples }, (_, k) =>
        point(...at, k === mark.samples - 1 ? last : first + k * step),
      );
    });
  }

  const isFinitePoint = (point) => point.every(Number.isFinite);

  // ---- Axes ----

  function extent(values) {
    const finite = values.filter(Number.isFinite);
    if (!finite.length) return [0, 1];
    const low = finite.reduce((a, b) => Math.min(a, b));
    const high = finite.reduce((a, b) => Math.max(a, b));
    const isFlat = high - low <= 1e-9 * Math.max(Math.abs(low), Math.abs(high), 1e-3);
    const room = isFlat ? Math.abs(high) / 10 + 1 : 0.04 * (high - low);
    return [low - room, high + room];
  }

  // A linear map that centres [low, high] between two pixel positions.
  function axis([low, high], from, to, size) {
    const slope = Math.sign(to - from) * size;
    const offset = (from + to) / 2 - (slope * (low + high)) / 2;
    const ticks = (spacing) => {
      const rough = Math.min(spacing, Math.abs(to - from) / 5) / size; // Two ticks at least.
      const power = 10 ** Math.floor(Math.log10(rough));
      const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
      const decimals = Math.max(0, -Math.floor(Math.log10(step) + 1e-9));
      const found = [];
      const [first, last] = [from, to].map((pixel) => (pixel - offset) / slope / step);
      for (let k = Math.ceil(first); k <= last; k++) {
        const value = k * step;
        const text = step >= 1e5 && k ? value.toExponential(1) : fixed(value, decimals);
        found.push([offset + slope * value, text]);
      }
      return found;
    };
    return { offset, slope, ticks, at: (value) => offset + slope * value };
  }

  function frame(panel, box, x, y) {
    const parts = [];
    const text = (words, attributes) => parts.push(svg("text", attributes, words));
    const rule = (x1, y1, x2, y2) => parts.push(svg("line", { x1, y1, x2, y2 }));
    if (panel.x) {
      for (const [at, label] of x.ticks(50)) {
        rule(at, box.top, at, box.bottom);
        text(label, { x: at, y: box.bottom + 15 });
      }
      text(panel.x, { x: (box.left + box.right) / 2, y: box.bottom + 33 });
    }
    if (panel.y) {
      for (const [at, label] of y.ticks(26)) {
        rule(box.left, at, box.right, at);
        text(label, { x: box.left - 5, y: at + 4, class: "end" });
      }
      text(panel.y, { transform: `translate(12 ${(box.top + box.bottom) / 2}) rotate(-90)` });
    }
    return svg("g", { class: "explorer-frame" }, ...parts);
  }

  // ---- Marks and panels ----

  const CIRCLE = "M-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0z";
  const MARKERS = { dot: CIRCLE, hinge: CIRCLE, support: "M0 0l-7 12h14zM-11 12h22" };

  function shapes(mark, pixels) {
    const place = (point, d, turn = "") =>
      svg("path", { d, transform: `translate(${point.join(" ")})${turn}` });
    if (mark.shape in MARKERS) {
      return pixels.filter(isFinitePoint).map((point) => place(point, MARKERS[mark.shape]));
    }
    // A point that cannot be computed breaks the line there.
    const runs = [[]];
    for (const point of pixels) {
      if (isFinitePoint(point)) runs.at(-1).push(point);
      else runs.push([]);
    }
    const drawn = runs
      .filter((run) => run.length)
      .map((run) => svg("polyline", { points: run.join(" ") }));
    if (mark.shape === "arrow" && runs.length === 1) {
      const [dx, dy] = [0, 1].map((k) => pixels[1][k] - pixels[0][k]);
      const turn = ` rotate(${(Math.atan2(dy, dx) * 180) / Math.PI})`;
      if (Math.hypot(dx, dy) > 1) drawn.push(place(pixels[1], "M0 0l-7 3v-6z", turn));
    }
    return drawn;
  }

  function group(mark, copies) {
    const look = `explorer-mark role-${mark.role} shape-${mark.shape}${mark.dashed ? " dashed" : ""}`;
    return svg("g", { class: look }, ...copies.flatMap((pixels) => shapes(mark, pixels)));
  }

  function legendEntry(mark) {
    const sample = mark.shape in MARKERS ? [[12, mark.shape === "support" ? 1 : 7]] : [[1, 7], [23, 7]];
    const icon = svg("svg", { width: 24, height: 14, "aria-hidden": "true" }, group(mark, [sample]));
    return html("span", {}, icon, mark.label);
  }

  function panelView(panel, _, all) {
    // Panels that share a scale along x line up, whether or not each has a y axis.
    const left = all.some((other) => other.y && (other === panel || other.x === panel.x)) ? 58 : 12;
    const canvas = svg("svg", { class: "explorer-canvas", role: "img", "aria-label": panel.title });
    const heading = html("div", { class: "explorer-heading" });
    const title = html("strong", {}, panel.title);
    const draw = (functions, width) => {
      const height = Math.max(panel.height * Math.min(1, 0.75 + width / 2400), 90);
      const box = { left, right: width - 12, top: 8 };
      box.bottom = height - (panel.x ? 40 : 16);
      const copies = panel.marks.map((mark) => copiesOf(mark, functions));
      const points = copies.flat(2).filter(isFinitePoint);
      const ranges = [0, 1].map((k) =>
        extent([...functions[panel.range[k]](), ...points.map((point) => point[k])]),
      );
      const room = [box.right - box.left, box.bottom - box.top];
      const sizes = ranges.map(([low, high], k) => room[k] / (high - low));
      if (panel.to_scale) sizes.fill(Math.min(...sizes));
      const [from, to] = panel.y_down ? [box.top, box.bottom] : [box.bottom, box.top];
      const x = axis(ranges[0], box.left, box.right, sizes[0]);
      const y = axis(ranges[1], from, to, sizes[1]);
      const marks = panel.marks.map((mark, k) => {
        const pixels = copies[k].map((copy) => copy.map(([u, v]) => [x.at(u), y.at(v)]));
        return fill(group(mark, pixels), { "data-name": mark.name }, []);
      });
      canvas.setAttribute("viewBox", `0 0 ${width} ${height}`);
      canvas.dataset.map = JSON.stringify([x.offset, y.offset, x.slope, y.slope]);
      canvas.replaceChildren(frame(panel, box, x, y), ...marks);
      const labelled = panel.marks.filter((mark, k) => mark.label && copies[k].length);
      heading.replaceChildren(title, ...labelled.map(legendEntry));
    };
    return { element: html("div", { class: "explorer-panel" }, heading, canvas), draw };
  }

  // ---- One explorer ----

  function start({ layout, program }) {
    const root = document.getElementById(`explorer-${layout.name}`);
    const controls = layout.controls.map((control, place) =>
      (control.options ? choice : slider)(control, `${root.id}-${place}`),
    );
    const reset = html("button", { type: "reset" }, "Reset");
    const form = html("form", { autocomplete: "off" }, ...controls.map((c) => c.element), reset);
    const numbers = layout.readouts.map(({ name }) => html("dd", { "data-name": name }));
    const readouts = layout.readouts.map(({ label }, k) =>
      html("div", {}, html("dt", {}, label), numbers[k]),
    );
    const warnings = html("p", { class: "explorer-warnings", role: "status" });
    const panels = layout.panels.map(panelView);
    const drawings = html("div", {}, ...panels.map((panel) => panel.element));
    root.append(form, html("dl", { "aria-live": "polite" }, ...readouts), drawings, warnings);

    // The stand-in follows in the same cell, for readers without scripts. Take its place.
    const standIn = [...(root.closest(".cell_output")?.querySelectorAll("figure img") ?? [])].find(
      (image) => root.compareDocumentPosition(image) & Node.DOCUMENT_POSITION_FOLLOWING,
    );
    fill(root, { role: "group", "aria-label": standIn?.alt ?? "Explorer" }, []);
    (standIn?.closest("a") ?? standIn)?.replaceWith(root);
    root.hidden = false;

    let width = 0;
    const update = () => {
      const functions = program({ sum, memo, gamma }, controls.map((control) => control.read()));
      layout.readouts.forEach(({ value, decimals, unit }, k) => {
        const [number] = functions[value]();
        numbers[k].dataset.value = number;
        numbers[k].textContent = fixed(number, decimals, unit);
      });
      const raised = layout.warnings.filter(({ when }) => functions[when]()[0]);
      warnings.textContent = raised.map(({ text }) => text).join(" ");
      width = drawings.clientWidth;
      for (const panel of panels) panel.draw(functions, Math.max(width, 200));
    };
    form.addEventListener("input", update);
    form.addEventListener("submit", (event) => event.preventDefault());
    // The event comes before the controls have their values back.
    form.addEventListener("reset", () => setTimeout(update));
    update();
    new ResizeObserver(() => drawings.clientWidth !== width && update()).observe(drawings);
  }

  document.addEventListener("DOMContentLoaded", () => window.spanbookExplorers?.forEach(start));
})();
