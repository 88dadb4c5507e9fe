// The selected protein: its fate, its runs, and its evidence.

const MOST_MEMBERS_NAMED = 30;
const MOST_RUNS_NAMED = 24;

function proteinDetail(study, protein, explorer) {
  const own = study.proteins[protein];
  const members = study.fellowsOf(protein);
  return [
    html("div", { class: "bar" }, html("h2", {}, own.accession), uniprotLink(own, "UniProt"), html("span", { class: "note" }, own.description)),
    html("p", {}, own.fate, isContaminant(own) && " It is marked as a contaminant."),
    members.length > 1 && memberList(study, members, explorer),
    rescoringText(study, study.groups[own.group], explorer),
    study.runs.length > 1 && psmsByRun(study, protein),
    evidenceGraph(study, members[0], explorer),
    sequenceCoverage(study, protein),
  ];
}

function memberList(study, members, explorer) {
  const entry = (member, index) => {
    const { accession, gene } = study.proteins[member];
    return [index > 0 && ", ", textButton(accession, () => explorer.selectProtein(member)), gene && ` (${gene})`];
  };
  const rest = members.length - MOST_MEMBERS_NAMED;
  return html("p", { id: "members" }, "The members of its group are ", members.slice(0, MOST_MEMBERS_NAMED).map(entry), rest > 0 && ` and ${thousands(rest)} more`, ".");
}

function psmsByRun(study, protein) {
  const [used, accepted] = [new Int32Array(study.runs.length), new Int32Array(study.runs.length)];
  const { fdr, runs } = study.quality;
  for (const peptide of study.usedPeptidesOf(study.fellowsOf(protein))) {
    for (const psm of study.psmsOf(peptide).filter((psm) => study.isUsed(psm))) {
      used[study.psm.run[psm]]++;
      if (study.psm.q[psm] <= fdr * (1 + ROUNDING)) accepted[study.psm.run[psm]]++;
    }
  }
  const seen = runs.filter(({ id }) => used[id] > 0);
  if (seen.length === 0) return null;
  const bound = study.psm.flags.length < study.overview.allPsms ? "at least " : "";
  const entry = ({ id, name }) => html("li", {}, html("b", {}, name), `: ${thousands(used[id])}`, fdr !== null && accepted[id] < used[id] && ` (${thousands(accepted[id])} within ${percent(fdr)} FDR)`);
  return html(
    "details",
    { id: "by-run", open: seen.length <= MOST_RUNS_NAMED ? "" : null },
    html("summary", {}, `${worded("Used PSMs")} in ${bound}${thousands(seen.length)} of ${counted(runs.length, "run")}`),
    html("ul", {}, seen.map(entry)),
  );
}

function rescoringText(study, group, explorer) {
  if (!group?.before || (!group.complex && group.before.score === group.score)) return null;
  const partner = (name, index) => {
    const protein = study.proteins.findIndex(({ accession }) => accession === name);
    const onclick = () => {
      explorer.selectProtein(protein);
      byId("detail").focus();
    };
    return [index > 0 && ", ", protein < 0 ? name : html("button", { class: "plain link", title: name, onclick }, study.proteins[protein].gene || name)];
  };
  const [before, after] = [short(group.before.q), short(group.q)];
  let change = `Rescoring took its q-value from ${before || "none"} to ${after || "none"}.`;
  if (before === after) change = after ? `Its q-value is ${after} with and without rescoring.` : "It has no q-value with or without rescoring.";
  if (!group.complex) return html("p", { id: "partners" }, change);
  const { name, partners, isDecisive } = group.complex;
  const role = isDecisive ? `It is reported thanks to its partners in ${name}: ` : `Its partners in ${name} speak for it: `;
  return html("p", { id: "partners" }, `${change} ${role}`, partners.map(partner), ".");
}
