// The second view: what each run has given, and which runs differ from the rest.

const MOST_OUTLIERS_LISTED = 10;
const sumOf = (counts) => counts.reduce((total, count) => total + count, 0);
const shareOf = (part, whole) => (whole > 0 ? part / whole : null);
const withMissedCleavage = (run) => shareOf(sumOf(run.missedCleavages.slice(1)), sumOf(run.missedCleavages));

// Nothing if no run stands out.
function outliersCard(runs, openRun) {
  const marked = [...runs.keys()].filter((at) => runs[at].findings.length > 0);
  if (marked.length === 0) return null;
  const item = (at) => html("li", {}, textButton(runs[at].name, () => openRun(at)), `: ${runs[at].findings.join(" ")}`);
  const rest = marked.length - MOST_OUTLIERS_LISTED;
  return html(
    "section",
    { class: "warnings outliers" },
    html("h2", {}, `▲ ${counted(marked.length, "run")} of ${thousands(runs.length)} ${marked.length === 1 ? "stands" : "stand"} out`),
    html("ul", {}, marked.slice(0, MOST_OUTLIERS_LISTED).map(item), rest > 0 && html("li", {}, `The table of runs has ${thousands(rest)} more.`)),
  );
}

function runColumns({ runs, modifications }) {
  const column = (name, title, read, format) => {
    const isKnown = runs.some((run) => !isMissing(read(run)));
    return { name, title: isKnown && title, value: (row) => read(runs[row]), format, width: 6.3 };
  };
  const hasContaminants = runs.some((run) => run.contaminants > 0);
  return [
    { ...column("run", "Run", (run) => run.name), width: 13 },
    column("spectra", !hasPrecursors && "Matched spectra", (run) => run.spectra, thousands),
    column("psms", worded("Accepted PSMs"), (run) => run.psms, thousands),
    column("accepted_share", "Accepted share", (run) => shareOf(run.acceptedSpectra, run.spectra), percent),
    column("peptides", "Peptides", (run) => run.peptides, thousands),
    column("groups", "Protein groups", (run) => run.groups, thousands),
    column("median_mass_error_ppm", "Mass error (ppm)", (run) => run.massErrors?.[2], (ppm) => (Math.round(10 * ppm) / 10 + 0).toFixed(1)),
    column("median_length", "Median length", (run) => run.lengths?.[2], String),
    { ...column("missed_cleavage_share", "Missed cleavages", withMissedCleavage, percent), width: 6.8 },
    { ...column("contaminant_share", hasContaminants && "Contaminants", (run) => shareOf(run.contaminants, run.psms), percent), width: 8.8 },
    ...["1", "2", "3", "4_or_more"].map((charge, at) => column(`charge_${charge}`, false, (run) => run.charges[at])),
    ...modifications.map((name, at) => column(`modified:${name}`, false, (run) => run.modified[at])),
    { ...column("findings", "Stands out", (run) => run.findings.join(" ") || null), width: 18 },
  ];
}

const countFigure = (label, read) => ({ label, areWhole: true, mark: (run) => barOf(read(run)), text: (run) => thousands(read(run)) });

function shareFigure(read) {
  const share = (run) => shareOf(read(run), run.psms) ?? 0;
  return { label: worded("PSMs (%)"), mark: (run) => barOf(100 * share(run)), text: (run) => percent(share(run)) };
}

function stackFigure(read) {
  const text = (run) => (sumOf(read(run)) === 0 ? "none" : `${read(run).map((count) => Math.round((100 * count) / sumOf(read(run)))).join(" / ")}%`);
  return { label: worded("PSMs (%)"), mark: (run) => stackOf(read(run)), text };
}

const boxFigure = (label, read) => ({ label, mark: (run) => boxOf(read(run)), text: (run) => (read(run) ? `median ${short(read(run)[2])}` : "none") });
const stackLegend = (labels) => legend(...labels.map((label, at) => [boxSample(SERIES[at]), label]));
const boxLegend = () => legend([boxSample("second"), "Middle half"], [boxSample("whisker"), "5th to 95th percentile"]);

class RunsView {
  constructor({ quality }) {
    Object.assign(this, { quality, runs: quality.runs, selected: null });
    const options = quality.modifications.map((name, at) => html("option", { value: at }, name));
    this.modification = html("select", { "aria-label": "Modification", "data-key": "modification", onchange: () => this.draw() }, options);
    this.table = new Table("run-table", "Runs", runColumns(quality), (row) => this.select(row));
    this.table.setRows(range(this.runs.length));
    show(byId("run-findings"), outliersCard(this.runs, (at) => this.select(at)) ?? this.reassurance(), this.basis());
    this.draw();
  }

  reassurance() {
    if (this.runs.length < 2) return null;
    return html("section", {}, this.runs.length === 2 ? "Neither run has far fewer identifications than the other. Other comparisons take three runs." : "No run stands out from the others.");
  }

  basis() {
    const { fdr } = this.quality;
    const accepted = fdr === null ? "No PSM is known to be within the FDR, so the accepted PSMs are the targets that inference used." : `The accepted PSMs are the targets within ${percent(fdr)} FDR.`;
    return note(worded(`${accepted} The figures are of those PSMs, and of their peptides that are within the FDR too. A reported group counts in every run that has a PSM which inference used for it.`));
  }

  select(at) {
    this.selected = at;
    this.table.select(at);
    this.draw();
  }

  plot(figure) {
    return runChart(this.runs, figure, this.selected, (at) => this.select(at));
  }

  draw() {
    const has = (read) => this.runs.some(read);
    const { enzyme, isEnzymeAssumed, modifications } = this.quality;
    const rule = `By the rule of ${enzyme}${isEnzymeAssumed ? ", which the peptides' ends suggest" : ""}.`;
    show(
      byId("run-charts"),
      card(worded("Accepted PSMs"), this.plot(countFigure(worded("PSMs"), (run) => run.psms))),
      card("Peptides", this.plot(countFigure("Peptides", (run) => run.peptides))),
      card("Protein groups", this.plot(countFigure("Reported groups", (run) => run.groups))),
      this.runs.length > 1 && this.completeness(),
      card("Mass error", has((run) => run.massErrors) ? [this.plot(boxFigure("Precursor error (ppm)", (run) => run.massErrors)), boxLegend()] : note("The input has no precursor masses.")),
      card("Peptide length", this.plot(boxFigure("Residues", (run) => run.lengths)), boxLegend()),
      card("Charge", has((run) => sumOf(run.charges)) ? [this.plot(stackFigure((run) => run.charges)), stackLegend(["1", "2", "3", "4 or more"])] : note("The input has no charges.")),
      card("Missed cleavages", enzyme ? [this.plot(stackFigure((run) => run.missedCleavages)), stackLegend(["None", "1", "2 or more"]), note(rule)] : note("The input names no enzyme that Protea knows.")),
      card("Modifications", modifications.length > 0 ? [this.modification, this.plot(shareFigure((run) => run.modified[this.modification.value]))] : note(worded("No accepted PSM is modified."))),
      card("Contaminants", has((run) => run.contaminants) ? this.plot(shareFigure((run) => run.contaminants)) : note(worded("No accepted PSM is of a marked contaminant. The option -contaminants takes a list of them."))),
    );
  }

  completeness() {
    const counts = this.quality.completeness;
    const inHalf = sumOf(counts.slice(Math.ceil(counts.length / 2) - 1));
    const text = `Of ${counted(sumOf(counts), "group")}, ${thousands(counts.at(-1))} are in all runs, ${thousands(inHalf)} in at least half, and ${thousands(counts[0])} in only one.`;
    return card("Completeness", completenessChart(counts), html("p", { class: "note", id: "completeness" }, text));
  }
}
