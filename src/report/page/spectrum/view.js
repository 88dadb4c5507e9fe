// A PSM's spectrum with its ions and their errors.

const LEAST_DRAG_PIXELS = 6;
const NARROWEST_MZ = 0.5;
const lookOf = (ion) => (!ion ? "" : isBOrY(ion) ? ion.series : "loss");

// The highest peaks are named first. A name that finds no room is left to the tooltip, or to a closer view.
function peakLabels(peaks, toX, toY, right) {
  const [placed, labels] = [[], []];
  const ranked = [...peaks].sort((a, b) => isBOrY(b.ions[0]) - isBOrY(a.ions[0]) || b.height - a.height);
  for (const { mz, height, ions: [ion] } of ranked) {
    const reach = 4 * ion.label.length;
    const spot = { x: Math.min(toX(mz), right - reach), y: toY(height) - 4, reach };
    const highest = Math.max(12, spot.y - (isBOrY(ion) ? 60 : 14));
    const collides = () => placed.some((other) => Math.abs(other.x - spot.x) < other.reach + reach && Math.abs(other.y - spot.y) < 12);
    while (spot.y >= highest && collides()) spot.y -= 4;
    if (spot.y < highest) continue;
    placed.push(spot);
    labels.push(svg("text", { class: lookOf(ion), x: spot.x, y: spot.y, "text-anchor": "middle" }, ion.label));
  }
  return labels;
}

function peakChart(peaks, domain, width) {
  const highest = Math.max(0.1, ...peaks.map((peak) => peak.height));
  const y = { domain: [0, 1.12 * highest], label: "Intensity (%)" };
  return chart({ x: { domain, label: "m/z" }, y, width, height: 300, kind: "peaks" }, (toX, toY) => {
    const stick = ({ mz, height, ions }) => svg(
      "line",
      { class: `peak ${lookOf(ions[0])}`, x1: toX(mz), x2: toX(mz), y1: toY(0), y2: toY(height) },
      svg("title", {}, [mz.toFixed(4), ...ions.map((ion) => ion.label)].join(" ")),
    );
    const matched = peaks.filter((peak) => peak.ions.length > 0);
    return [peaks.filter((peak) => peak.ions.length === 0).map(stick), matched.map(stick), peakLabels(matched, toX, toY, width)];
  });
}

// Measured minus calculated. Right matches lie along a line, and chance matches fill the tolerance.
function errorChart(peaks, domain, width, tolerance) {
  const limit = tolerance.value > 0 ? 1.1 * tolerance.value : 1;
  const y = { domain: [-limit, limit], label: tolerance.ppm ? "Error (ppm)" : "Error (m/z)", ticks: [-limit / 1.1, 0, limit / 1.1] };
  return chart({ x: { domain, label: "m/z" }, y, width, height: 150, kind: "errors" }, (toX, toY) => {
    const dot = ({ mz, ions: [ion] }) => {
      const error = (mz - ion.mz) * (tolerance.ppm ? 1e6 / ion.mz : 1);
      return svg("circle", { class: lookOf(ion), cx: toX(mz), cy: toY(error), r: 3.5 }, svg("title", {}, `${ion.label}: ${short(error)}`));
    };
    return peaks.filter((peak) => peak.ions.length > 0).map(dot);
  });
}

// Calls `zoom` with the range that is dragged over.
function enableDragging(figure, domain, zoom) {
  const band = svg("rect", { class: "band", y: MARGIN.top, height: 300 - MARGIN.top - MARGIN.bottom, width: 0 });
  const plotted = [MARGIN.left, figure.viewBox.baseVal.width - MARGIN.right];
  let start = null;
  const onpointerdown = (event) => {
    start = event;
    figure.setPointerCapture(event.pointerId);
  };
  const onpointermove = (event) => {
    if (!start) return;
    const [from, to] = [valueAt(start, figure, plotted), valueAt(event, figure, plotted)];
    fill(band, { x: Math.min(from, to), width: Math.abs(to - from) }, []);
  };
  const stop = () => {
    start = null;
    band.setAttribute("width", 0);
  };
  const onpointerup = (event) => {
    if (start && Math.abs(event.clientX - start.clientX) >= LEAST_DRAG_PIXELS) zoom([valueAt(start, figure, domain), valueAt(event, figure, domain)].sort((a, b) => a - b));
    stop();
  };
  return fill(figure, { onpointerdown, onpointermove, onpointerup, onpointercancel: stop, ondblclick: () => zoom(null) }, [band]);
}

// The sequence with a hook at each bond that an ion was seen for: upwards for y, downwards for b.
function ladder(sequence, modifications, ions) {
  const seen = new Set(ions.filter((ion) => ion.peak).map((ion) => ion.series + ion.length));
  const residue = (letter, at) => {
    const hooks = [seen.has(`b${at + 1}`) && "b", seen.has(`y${sequence.length - at}`) && "y"].filter(Boolean);
    return html("span", { class: hooks.join(" ") }, modifications[at].length > 0 ? html("mark", { title: modifications[at].join(", ") }, letter) : letter);
  };
  const sites = modifications.flatMap((names, at) => names.map((name) => `${sequence[at]}${at + 1}: ${name}`));
  return [html("div", { class: "ladder residues" }, [...sequence].map(residue)), sites.length > 0 && html("p", { class: "note sites" }, sites.join(", "))];
}

function fragmentTable(ions) {
  const lines = [...new Set(ions.map((ion) => ion.length))].map((length) => ions.filter((ion) => ion.length === length));
  const cell = (ion) => html("td", { class: `number ${ion.peak ? ion.series : ""}`, "data-ion": ion.label }, `${ion.peak ? "✓ " : ""}${ion.mz.toFixed(4)}`);
  const head = html("tr", {}, html("th", {}, "Length"), lines[0].map((ion) => html("th", { class: "number" }, `${ion.series}, charge ${ion.charge}`)));
  return html("div", { class: "scroll" }, html("table", {}, head, lines.map((line) => html("tr", {}, html("td", {}, line[0].length), line.map(cell)))));
}

// They change `annotation` itself, so it holds for the next spectrum too.
function annotationControls(annotation, redraw) {
  const value = html("input", { id: "tolerance", type: "number", min: 0, step: "any", value: annotation.tolerance.value });
  const unit = html("select", { "aria-label": "Unit" }, ["m/z", "ppm"].map((name) => html("option", {}, name)));
  unit.value = annotation.tolerance.ppm ? "ppm" : "m/z";
  const losses = html("input", { type: "checkbox", checked: annotation.withLosses ? "" : null });
  const oninput = () => {
    Object.assign(annotation, { tolerance: { value: Number(value.value), ppm: unit.value === "ppm" }, withLosses: losses.checked });
    redraw();
  };
  return html("span", { class: "bar right", oninput }, html("label", {}, losses, " Neutral losses"), html("label", {}, "Tolerance ", value), unit);
}

function spectrumView(study, psm, annotation, room) {
  const [spectrum, charge, sequence] = [study.spectra.get(psm), study.psm.charge[psm], study.peptide.sequence[study.psm.peptide[psm]]];
  const title = html("h2", {}, study.peptidoform(psm) + (charge ? `/${charge}` : ""));
  if (!spectrum) return [title, note("This spectrum is not in the page. The column Peaks says which are, and -spectra_budget makes room for more.")];
  const [figure, table, width] = [html("div"), html("div"), Math.max(300, Math.min(1200, room - 34))];
  const whole = [(spectrum.steps[0] ?? 1e6) / 1e4 - 30, Math.max(1e6, sumOf(spectrum.steps)) / 1e4 + 30];
  let domain = whole;

  function zoom(wanted) {
    const [low, high] = wanted ?? whole;
    const span = Math.min(Math.max(high - low, NARROWEST_MZ), whole[1] - whole[0]);
    const start = Math.max(whole[0], Math.min(low, whole[1] - span));
    domain = [start, start + span];
    draw();
  }

  function draw() {
    const { peaks, ions } = annotate(spectrum, sequence, charge, annotation);
    const visible = peaks.filter(({ mz }) => mz >= domain[0] && mz <= domain[1]);
    const finding = ions.length ? `${ions.filter((ion) => ion.peak).length} of ${ions.length} b and y ions are found.` : "A mass or a modification's place is unknown, so no ions are marked.";
    const origin = `${study.spectrumId(psm)} of ${study.runs[study.psm.run[psm]]}`;
    show(
      figure,
      ladder(sequence, study.modificationsOf(psm), ions),
      enableDragging(peakChart(visible, domain, width), domain, zoom),
      ions.length > 0 && errorChart(visible, domain, width, annotation.tolerance),
      note(`${finding} The ${peaks.length} highest peaks of ${origin}. Drag over the peaks to zoom.`),
    );
    show(table, ions.length > 0 && fragmentTable(ions));
  }

  // Each end moves by a share of the width.
  const step = (label, lowShift, highShift) => {
    const onclick = () => zoom([domain[0] + lowShift * (domain[1] - domain[0]), domain[1] + highShift * (domain[1] - domain[0])]);
    return html("button", { onclick }, label);
  };
  draw();
  const steps = html("div", { class: "bar" }, step("Zoom in", 0.25, -0.25), step("Zoom out", -0.5, 0.5), step("Lower m/z", -0.5, -0.5), step("Higher m/z", 0.5, 0.5), html("button", { onclick: () => zoom(null) }, "Whole spectrum"));
  return [html("div", { class: "bar" }, title, annotationControls(annotation, draw)), figure, steps, html("details", {}, html("summary", {}, "Fragment masses"), table)];
}
