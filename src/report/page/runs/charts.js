// Charts with a mark for each run. A few runs get named rows, and many get a narrow column each.

const MOST_NAMED_RUNS = 8;
// More runs than this are too narrow for bars with gaps.
const MOST_BARS = 60;
const NAMED_ROW = 38;
const SERIES = ["first", "second", "third", "fourth"];

// A mark is a list of pieces, each from one value to another, with a look and a thickness from 0 to 1.
const barOf = (value) => [{ from: 0, to: value, kind: "amount", size: 1 }];

function stackOf(counts) {
  const total = counts.reduce((sum, count) => sum + count);
  let reached = 0;
  return total === 0 ? [] : counts.map((count, at) => ({ from: reached, to: (reached += (100 * count) / total), kind: SERIES[at], size: 1 }));
}

function boxOf(percentiles) {
  if (!percentiles) return [];
  const [low, lower, median, upper, high] = percentiles;
  return [{ from: low, to: high, kind: "whisker", size: 0.25 }, { from: lower, to: upper, kind: "second", size: 1 }, { from: median, to: median, kind: "median", size: 1 }];
}

function domainOf(marks) {
  const values = marks.flat().flatMap(({ from, to }) => [from, to]);
  const [low, high] = [Math.min(0, ...values), Math.max(0, ...values)];
  return [1.04 * low, high > low ? (Math.abs(high - 100) < 1e-6 ? 100 : 1.04 * high) : 1];
}

// `figure` has a `label`, each run's `mark`, and that in words as its `text`.
function runChart(runs, figure, selected, onSelect) {
  const marks = runs.map(figure.mark);
  return (runs.length <= MOST_NAMED_RUNS ? namedRows : narrowColumns)(runs, marks, figure, selected, onSelect);
}

function namedRows(runs, marks, { label, text, areWhole }, selected, onSelect) {
  const [width, left, right, bottom] = [420, 8, 398, NAMED_ROW * runs.length + 4];
  const [low, high] = domainOf(marks);
  const toX = (value) => left + ((value - low) / (high - low)) * (right - left);
  const row = (run, at) => {
    const [top, value] = [NAMED_ROW * at, text(run)];
    const piece = ({ from, to, kind, size }) => svg("rect", { class: kind, x: toX(from) - (kind === "median"), width: kind === "median" ? 2 : toX(to) - toX(from), y: top + 26 - 7 * size, height: 14 * size });
    const name = `${run.findings.length > 0 ? "▲ " : ""}${endOf(run.name, Math.max(16, 52 - value.length))}`;
    return svg(
      "g",
      { class: "run", onclick: () => onSelect(at) },
      svg("title", {}, `${run.name}: ${value}`),
      svg("rect", { class: at === selected ? "chosen" : "unchosen", y: top, width, height: NAMED_ROW }),
      svg("text", { class: run.findings.length > 0 ? "outlier" : null, x: left, y: top + 14 }, name),
      svg("text", { class: "small", x: right, y: top + 14, "text-anchor": "end" }, value),
      marks[at].map(piece),
    );
  };
  const values = ticks([low, high], 5).filter((value) => !areWhole || Number.isInteger(value));
  const tick = (value) => [svg("line", { class: "axis", x1: toX(value), x2: toX(value), y1: bottom, y2: bottom + 4 }), svg("text", { x: toX(value), y: bottom + 17, "text-anchor": toX(value) < 20 ? "start" : "middle" }, short(value))];
  return svg(
    "svg",
    { class: "chart", viewBox: `0 0 ${width} ${bottom + 40}`, role: "img", "aria-label": `${label} by run` },
    runs.map(row),
    svg("line", { class: "axis", x1: left, x2: right, y1: bottom, y2: bottom }),
    values.map(tick),
    svg("text", { x: width / 2, y: bottom + 35, "text-anchor": "middle" }, label),
  );
}

// The names of a study's runs mostly differ at their ends.
const endOf = (name, length) => (name.length > length ? `…${name.slice(1 - length)}` : name);

function narrowColumns(runs, marks, { label, text, areWhole }, selected, onSelect) {
  const x = { domain: [0.5, runs.length + 0.5], label: "Run, in the order of the input", areWhole: true };
  const isCrowded = runs.length > MOST_BARS;
  const figure = chart({ x, y: { domain: domainOf(marks), label, areWhole } }, (toX, toY) => {
    const outlines = new Map();
    for (const [at, pieces] of marks.entries()) {
      const isOutlier = runs[at].findings.length > 0;
      for (const { from, to, kind, size } of pieces) {
        const [half, lift] = [isCrowded ? Math.max(0.5, isOutlier ? runs.length / 250 : 0) : 0.4 * size, kind === "median" ? 1 : 0];
        const box = `M${toX(at + 1 - half)} ${toY(from) + lift}H${toX(at + 1 + half)}V${toY(to) - lift}H${toX(at + 1 - half)}z`;
        const [look, outline] = isCrowded && kind === "amount" ? [isOutlier ? "dot marked" : "dot", `M${toX(at + 1)} ${toY(to)}h0`] : [kind, box];
        outlines.set(look, (outlines.get(look) ?? "") + outline);
      }
    }
    return [
      [...outlines].map(([kind, d]) => svg("path", { class: kind, d })),
      runs.map((run, at) => run.findings.length > 0 && svg("path", { class: "outlier", d: `M${toX(at + 1)} 2l5 9h-10z` })),
      selected !== null && svg("path", { class: "line guide", d: `M${toX(selected + 1)} ${MARGIN.top}V${250 - MARGIN.bottom}` }),
    ];
  });
  const readout = html("p", { class: "note readout" });
  const read = (at) => show(readout, at === null ? "Point at a run, or select it." : `${runs[at].name}: ${text(runs[at])}`);
  const runAt = (event) => Math.min(runs.length, Math.round(valueAt(event, figure, x.domain))) - 1;
  read(selected);
  return [fill(figure, { onpointermove: (event) => read(runAt(event)), onpointerleave: () => read(selected), onclick: (event) => onSelect(runAt(event)) }, []), readout];
}

function completenessChart(counts) {
  const x = { domain: [0.5, counts.length + 0.5], label: "Runs in which a group has a spectrum", areWhole: true };
  const y = { domain: [0, 1.05 * Math.max(1, ...counts)], label: "Reported groups", areWhole: true };
  const half = counts.length > MOST_BARS ? 0.5 : 0.4;
  return chart({ x, y }, (toX, toY) => {
    const bar = (count, at) => `M${toX(at + 1 - half)} ${toY(0)}H${toX(at + 1 + half)}V${toY(count)}H${toX(at + 1 - half)}z`;
    return svg("path", { class: "first", d: counts.map(bar).join("") });
  });
}
