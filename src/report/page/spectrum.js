// A PSM's spectrum with its b and y ions.

const PROTON = 1.0072764666;
const WATER = 18.0105646837;
const MOST_CHARGES = 4;

// Fragments have at most one charge less than their precursor, which is taken to have two if it is unknown.
function fragments(residues, precursorCharge) {
  const sum = (masses) => masses.reduce((total, mass) => total + mass, 0);
  const sign = precursorCharge < 0 ? -1 : 1;
  const ions = [];
  for (let charge = 1; charge <= Math.min(MOST_CHARGES, Math.max(1, Math.abs(precursorCharge || 2) - 1)); charge++) {
    for (let length = 1; length < residues.length; length++) {
      const ion = (series, mass) => ({ series, length, charge, mz: mass / charge + sign * PROTON, label: series + length + (charge > 1 ? (sign > 0 ? "+" : "−").repeat(charge) : "") });
      ions.push(ion("y", sum(residues.slice(-length)) + WATER), ion("b", sum(residues.slice(0, length))));
    }
  }
  return ions;
}

// Each ion takes the highest peak within the tolerance.
function annotate(spectrum, charge, tolerance) {
  let place = 0;
  const peaks = spectrum.steps.map((step, at) => ({ mz: (place += step) / 1e4, height: spectrum.heights[at] / 10, ions: [] }));
  const ions = fragments(spectrum.residues ?? [], charge);
  for (const ion of ions) {
    const near = peaks.filter((peak) => Math.abs(peak.mz - ion.mz) <= tolerance.value * (tolerance.ppm ? ion.mz / 1e6 : 1));
    ion.peak = near.sort((a, b) => b.height - a.height)[0];
    ion.peak?.ions.push(ion);
  }
  return { peaks, ions };
}

function peakChart(peaks) {
  const x = { domain: [(peaks[0]?.mz ?? 100) - 30, (peaks.at(-1)?.mz ?? 100) + 30], label: "m/z" };
  return chart({ x, y: { domain: [0, 110], label: "Intensity (%)" }, width: 1000, height: 300, kind: "peaks" }, (toX, toY) => {
    const stick = ({ mz, height, ions }) => svg(
      "line",
      { class: `peak ${ions[0]?.series ?? ""}`, x1: toX(mz), x2: toX(mz), y1: toY(0), y2: toY(height) },
      svg("title", {}, [mz.toFixed(4), ...ions.map((ion) => ion.label)].join(" ")),
    );
    const placed = [];
    const label = ({ mz, height, ions: [ion] }) => {
      const spot = { x: toX(mz), y: toY(height) - 4, reach: 4 * ion.label.length };
      while (placed.some((other) => Math.abs(other.x - spot.x) < other.reach + spot.reach && Math.abs(other.y - spot.y) < 12)) spot.y -= 4;
      placed.push(spot);
      return svg("text", { class: ion.series, x: spot.x, y: spot.y, "text-anchor": "middle" }, ion.label);
    };
    const matched = peaks.filter((peak) => peak.ions.length > 0);
    return [peaks.filter((peak) => peak.ions.length === 0).map(stick), matched.map(stick), matched.map(label)];
  });
}

// The sequence with a hook at each bond that an ion was seen for: upwards for y, downwards for b.
function ladder(sequence, ions) {
  const bond = (ion) => 24 * (ion.series === "b" ? ion.length : sequence.length - ion.length) + 2;
  const hook = (ion) => svg("path", { class: `peak ${ion.series}`, fill: "none", d: `M${bond(ion)} 20${ion.series === "b" ? "v14h-8" : "v-14h8"}` });
  const letter = (residue, at) => svg("text", { class: "residues", x: 24 * at + 14, y: 26, "font-size": 17, "text-anchor": "middle" }, residue);
  return svg("svg", { width: 24 * sequence.length + 4, height: 40, "aria-hidden": true }, [...sequence].map(letter), ions.filter((ion) => ion.peak).map(hook));
}

function fragmentTable(ions) {
  const lines = [...new Set(ions.map((ion) => ion.length))].map((length) => ions.filter((ion) => ion.length === length));
  const cell = (ion) => html("td", { class: `number ${ion.peak ? ion.series : ""}`, "data-ion": ion.label }, `${ion.peak ? "✓ " : ""}${ion.mz.toFixed(4)}`);
  const head = html("tr", {}, html("th", {}, "Length"), lines[0].map((ion) => html("th", { class: "number" }, `${ion.series}, charge ${ion.charge}`)));
  return html("div", { class: "scroll" }, html("table", {}, head, lines.map((line) => html("tr", {}, html("td", {}, line[0].length), line.map(cell)))));
}

// The controls change `tolerance` itself, so it holds for the next spectrum too.
function spectrumView(study, psm, tolerance) {
  const [spectrum, charge] = [study.spectra.get(psm), study.psm.charge[psm]];
  const title = html("h2", {}, study.peptidoform(psm) + (charge ? `/${charge}` : ""));
  if (!spectrum) return [title, note("This spectrum is not in the page, which holds at most the best few of each target peptide.")];
  const [figure, table] = [html("div"), html("div")];
  const draw = () => {
    const { peaks, ions } = annotate(spectrum, charge, tolerance);
    const finding = ions.length ? `${ions.filter((ion) => ion.peak).length} of ${ions.length} b and y ions are found.` : "A mass or a modification's place is unknown, so no ions are marked.";
    const origin = `${study.spectrumId(psm)} of ${study.runs[study.psm.run[psm]]}`;
    show(figure, html("div", { class: "scroll" }, ladder(study.peptide.sequence[study.psm.peptide[psm]], ions), peakChart(peaks)), note(`${finding} The ${peaks.length} highest peaks of the spectrum ${origin}.`));
    show(table, ions.length > 0 && fragmentTable(ions));
  };
  const value = html("input", { id: "tolerance", type: "number", min: 0, step: "any", value: tolerance.value });
  const unit = html("select", { "aria-label": "Unit" }, ["m/z", "ppm"].map((name) => html("option", {}, name)));
  unit.value = tolerance.ppm ? "ppm" : "m/z";
  const oninput = () => {
    Object.assign(tolerance, { value: Number(value.value), ppm: unit.value === "ppm" });
    draw();
  };
  draw();
  const controls = html("span", { class: "right", oninput }, html("label", {}, "Tolerance ", value), " ", unit);
  return [html("div", { class: "bar" }, title, controls), figure, html("details", {}, html("summary", {}, "Fragment masses"), table)];
}
