// The first view: what went in, what came out, and how.

function headline({ spectra, within_fdr: within, inference }) {
  const at = (fdr) => (isMissing(fdr) ? "" : ` at ${percent(fdr)} FDR`);
  const figure = (count, label) => !isMissing(count) && html("section", {}, html("b", {}, thousands(count)), label);
  return html(
    "div",
    { class: "figures" },
    figure(inference?.reported_groups, `protein groups${at(inference?.protein_fdr)}`),
    figure(within?.peptides, `peptides${at(within?.fdr)}`),
    figure(within?.psms, `${hasPrecursors ? "precursors" : "PSMs"}${at(within?.fdr)}`),
    !hasPrecursors && figure(spectra, "spectra with a match"),
  );
}

function countsTable(summary) {
  const { within_fdr: within, inference } = summary;
  const rows = [
    ["Read", summary.psms, summary.peptides, summary.accessions],
    ["Decoys", summary.decoy_psms, null, null, inference?.decoy_groups],
    within && [worded(`Targets at ${percent(within.fdr)} PSM or peptide FDR`), within.psms, within.peptides],
    inference && ["Used in inference", inference.evidence.psms, inference.evidence.peptides, inference.evidence.accessions, inference.target_groups + inference.decoy_groups],
    !isMissing(inference?.reported_before_rescoring) && ["Reported before rescoring", null, null, null, inference.reported_before_rescoring],
    inference && ["Reported", null, null, null, inference.reported_groups],
    inference?.contaminant_groups > 0 && ["Contaminants among them", null, null, null, inference.contaminant_groups],
    inference?.groups_without_own_peptide > 0 && ["Without a peptide of their own", null, null, null, inference.groups_without_own_peptide],
    inference?.groups_via_prior > 0 && ["Reported only with the prior", null, null, null, inference.groups_via_prior],
  ];
  const titles = [worded("PSMs"), "Peptides", "Proteins", "Groups"];
  const cells = (counts) => titles.map((_, at) => html("td", { class: "number" }, isMissing(counts[at]) ? "" : thousands(counts[at])));
  const head = html("tr", {}, html("th", {}, "Level"), titles.map((title) => html("th", { class: "number" }, title)));
  return html("div", { class: "scroll" }, html("table", {}, head, rows.filter(Boolean).map(([label, ...counts]) => html("tr", {}, html("td", { class: "wrapping" }, label), cells(counts)))));
}

function inputs({ searches, summary, massErrors, allPsms }, study) {
  const some = (texts) => {
    const distinct = [...new Set(texts.filter(Boolean))];
    return distinct.slice(0, 8).join(", ") + (distinct.length > 8 ? ` and ${thousands(distinct.length - 8)} more` : "");
  };
  const inWords = { decoys: "counted from decoys", probabilities: "estimated from probabilities", input: "taken from the input" };
  const source = (level) => summary.sources[level].map((name) => inWords[name]).join(", or ");
  const listed = study.psm.flags.length;
  const withPeaks = study.spectra.size > 0 ? `, ${thousands(study.spectra.size)} of them with their peaks` : "";
  const pairs = [
    ["Files", some(searches.flatMap((search) => search.files))],
    ["Formats", some(searches.map((search) => search.format))],
    ["Engines", some(searches.map((search) => search.engine))],
    ["Runs", some(study.runs)],
    ["Database", some([...(summary.settings.fasta ?? []), ...searches.flatMap((search) => search.database.split(";"))])],
    ["Score", some(summary.scores.map((score) => `${score.name} (${score.higher_is_better ? "higher" : "lower"} is better)`))],
    ["Decoy tag", some(summary.decoy_tags)],
    ["Decoys removed", some(summary.runs_with_decoys_removed)],
    ["PEPs", source("peps")],
    [worded("PSM q-values"), source("psm_q_values")],
    ["Peptide q-values", source("peptide_q_values")],
    ["Group q-values", source("group_q_values")],
    ["Mass error", !massErrors && "Not shown: that takes the measured and the calculated mass, or an m/z and a charge"],
    ["In this page", `${counted(listed, hasPrecursors ? "precursor" : "PSM")}${listed < allPsms ? `, the best of ${thousands(allPsms)}` : ""}${withPeaks}`],
  ];
  return facts(pairs.filter(([, value]) => value));
}

function groupsByQValue(study, fdr) {
  const targets = study.groups.filter((group) => study.proteins[group.members[0]].verdict !== "decoy");
  const sorted = (qValue) => Float64Array.from(targets.map(qValue).filter((q) => !isMissing(q))).sort();
  const [after, before] = [sorted((group) => group.q), sorted((group) => group.before?.q)];
  if (after.length === 0) return note("The groups have no q-values.");
  const limit = Math.min(1, Math.max(0.05, 2 * fdr, 2 * after[0]));
  const within = (qValues) => qValues.filter((q) => q <= limit);
  const y = { domain: [0, 1.05 * Math.max(within(after).length, within(before).length, 5)], label: "Target groups" };
  const figure = chart({ x: { domain: [0, limit], label: "q-value" }, y }, (toX, toY) => {
    const step = (q, rank, all) => (q === all[rank + 1] ? "" : `H${toX(q)}V${toY(rank + 1)}`);
    const curve = (qValues, kind) => svg("path", { class: `line ${kind}`, d: `M${toX(0)} ${toY(0)}${[...within(qValues)].map(step).join("")}H${toX(limit)}` });
    return [curve(after, ""), before.length > 0 && curve(before, "second"), svg("path", { class: "line guide", d: `M${toX(fdr)} ${toY(0)}V${MARGIN.top}` })];
  });
  return [figure, legend([lineSample(""), "Groups"], before.length > 0 && [lineSample("second"), "Before rescoring"], [lineSample("guide"), "The protein FDR"])];
}

// What ProteaScore learned for one engine: the gain, and a bar for each feature's weight.
function learnedScore({ engine, best_feature: feature, psms_by_best_feature: before, psms_by_learned_score: after, weights }) {
  const title = `Learned score${engine ? ` for ${engine}` : ""}`;
  if (weights.length === 0) {
    const reason = isMissing(after) ? "Too few PSMs were confident to learn a score from." : `The learned score accepted only ${thousands(after)} PSMs at 1% FDR.`;
    return card(title, html("p", { class: "gain" }, worded(`${reason} The best single feature was kept, which accepts ${thousands(before)}: `), feature));
  }
  const gain = before > 0 ? `, a gain of ${((100 * (after - before)) / before).toFixed(1)}%` : "";
  const half = 100;
  const row = ({ feature, weight }) => {
    const length = (half * Math.abs(weight)) / Math.abs(weights[0].weight);
    const bar = svg("rect", { class: "target", x: weight < 0 ? half - length : half, y: 2, width: length, height: 12 });
    const picture = svg("svg", { class: "weight", viewBox: `0 0 ${2 * half} 16`, preserveAspectRatio: "none", "aria-hidden": "true" }, bar, svg("line", { class: "axis", x1: half, x2: half, y1: 0, y2: 16 }));
    return html("tr", {}, html("td", { class: "wrapping" }, feature), html("td", { class: "number" }, weight.toFixed(3)), html("td", {}, picture));
  };
  return card(
    title,
    html("p", { class: "gain" }, worded(`It accepts ${thousands(after)} PSMs at 1% FDR${gain}. The best single feature accepts ${thousands(before)}: `), feature),
    html("div", { class: "scroll" }, html("table", { class: "weights" }, html("tr", {}, html("th", {}, "Feature"), html("th", { class: "number" }, "Weight"), html("th", {})), weights.map(row))),
    note("A weight is what one standard deviation of the feature adds to the score. Features that measure the same share their weight."),
  );
}

// Runs that were scored one by one have a model each.
function learnedScores(models) {
  const MOST_SHOWN = 4;
  return [models.slice(0, MOST_SHOWN).map(learnedScore), models.length > MOST_SHOWN && note(`The summary file has ${thousands(models.length - MOST_SHOWN)} more learned scores.`)];
}

function methodsText({ text, references }) {
  const reference = ({ label, doi }) => html("div", { class: "note" }, `${label}, `, html("a", { href: `https://doi.org/${doi}` }, `doi:${doi}`));
  const paragraph = html("div", { id: "methods" }, html("p", {}, text), references.map(reference));
  // The clipboard API is not offered to pages that are served without TLS, as a local Galaxy's are.
  const onclick = () => {
    getSelection().selectAllChildren(paragraph);
    document.execCommand("copy");
  };
  return html("section", {}, html("div", { class: "bar" }, html("h2", {}, "Methods"), html("button", { class: "right", onclick }, "Copy")), paragraph);
}

function showOverview(study, openRun) {
  const { summary, scores, massErrors, methods } = study.overview;
  const settings = Object.entries(summary.settings).map(([name, value]) => [`-${name}`, [value ?? []].flat().join(" ")]);
  show(
    byId("overview"),
    headline(summary),
    summary.warnings.length > 0 && html("section", { class: "warnings" }, html("h2", {}, "Warnings"), html("ul", {}, summary.warnings.map((text) => html("li", {}, text)))),
    outliersCard(study.quality.runs, openRun),
    html(
      "div",
      { class: "charts" },
      card(worded("PSM scores"), scores ? histogram(scores) : note("There are no scores.")),
      card("Groups by q-value", groupsByQValue(study, summary.inference?.protein_fdr ?? 0)),
      massErrors && card(worded("Mass error of accepted PSMs"), histogram(massErrors)),
    ),
    html("div", { class: "pair" }, card("Counts", countsTable(summary)), card("Input", inputs(study.overview, study))),
    learnedScores(summary.learned_scores),
    methodsText(methods),
    html("section", {}, html("details", {}, html("summary", {}, "Settings"), facts(settings.filter(([, value]) => value)))),
  );
}
