// The columns of the tables of groups, peptides and PSMs.

const MOST_PROTEINS_IN_A_CELL = 2;
const yesOrNo = (flag) => (flag ? "yes" : "no");
const isContaminant = (protein) => protein.contaminant === 1;
const withoutUniprotFields = (description) => description.replace(/ (OS|OX|GN|PE|SV)=.*/, "");

// The complex without which the group would not be reported.
const decisiveComplex = ({ complex }) => (complex?.isDecisive ? complex.name : null);

// The download has all names, and so has the view of the selected row.
function fewAccessions(study, proteins, most) {
  const names = proteins.slice(0, most).map((protein) => study.proteins[protein].accession);
  return names.join(", ") + (proteins.length > most ? ` +${thousands(proteins.length - most)}` : "");
}

function groupColumns(study) {
  const leader = (row) => study.proteins[study.groups[row].members[0]];
  const own = (name) => (row) => study.groups[row][name];
  const ifAny = (test, title) => study.proteins.some(test) && title;
  const hasContaminant = (row) => study.groups[row].members.some((member) => isContaminant(study.proteins[member]));
  const status = (row) => VERDICTS[leader(row).verdict].slice(2) + (hasContaminant(row) ? ", contaminant" : "");
  return [
    { name: "accessions", title: "Protein", width: 15, value: (row) => study.accessions(study.groups[row].members), cell: (row) => fewAccessions(study, study.groups[row].members, 1) },
    { name: "gene", title: ifAny((protein) => protein.gene, "Gene"), value: (row) => leader(row).gene },
    { name: "description", title: ifAny((protein) => protein.description, "Description"), width: 14, value: (row) => leader(row).description, cell: (row) => withoutUniprotFields(leader(row).description) },
    { name: "uniprot", title: ifAny((protein) => UNIPROT.test(protein.accession), "UniProt"), value: (row) => uniprotLink(leader(row))?.textContent, cell: (row) => uniprotLink(leader(row)) },
    { name: "status", title: "Status", width: 7.4, value: status },
    { name: "score", value: own("score") },
    { name: "q_value", title: "q-value", value: own("q"), format: short },
    { name: "peptides", title: "Used peptides", value: own("peptides"), format: thousands },
    { name: "unique_peptides", title: "Unique", value: own("unique"), format: thousands },
    { name: "psms", title: worded("Used PSMs"), width: hasPrecursors ? 6.8 : 5, value: own("psms"), format: thousands },
    { name: "runs", title: study.runs.length > 1 && "Runs", width: 4.6, value: own("runs"), format: thousands },
    { name: "coverage", title: study.groups.some((group) => group.coverage !== null) && "Coverage", width: 6.2, value: own("coverage"), format: percent },
    { name: "complex", title: study.groups.some(decisiveComplex) && "Helped by", width: 7, value: (row) => decisiveComplex(study.groups[row]) },
    { name: "contaminant", value: (row) => yesOrNo(hasContaminant(row)) },
  ];
}

function peptideColumns(study) {
  const best = (row) => study.psmsOf(row)[0];
  return [
    { name: "peptide", title: "Peptide", width: 20, value: (row) => study.peptide.sequence[row] },
    { name: "score", value: (row) => study.psm.score[best(row)] },
    { name: "pep", title: study.hasAny("pep") && "PEP", value: (row) => study.psm.pep[best(row)], format: short },
    { name: "q_value", title: "q-value", value: (row) => study.peptide.q[row], format: short },
    { name: "psms", title: worded("PSMs"), width: 6.8, value: (row) => study.peptide.psms[row], format: thousands },
    { name: "used", title: "Used", value: (row) => yesOrNo(study.hasEvidence(row)) },
    { name: "decoy", value: (row) => yesOrNo(study.isDecoy(best(row))) },
    { name: "proteins", title: "Proteins", width: 22, value: (row) => study.accessions(study.proteinsOf(row)), cell: (row) => fewAccessions(study, study.proteinsOf(row), MOST_PROTEINS_IN_A_CELL) },
  ];
}

function psmColumns(study) {
  const own = (name) => (row) => study.psm[name][row];
  const ifKnown = (name, title) => study.hasAny(name) && title;
  return [
    { name: "peptidoform", title: "Peptidoform", width: 21, value: (row) => study.peptidoform(row) },
    { name: "has_spectrum", title: study.spectra.size > 0 && "Peaks", width: 4.6, value: (row) => yesOrNo(study.spectra.has(row)) },
    { name: "charge", title: ifKnown("charge", "Charge"), value: own("charge"), format: String },
    { name: "score", title: "Score", value: own("score"), format: short },
    { name: "pep", value: own("pep") },
    { name: "q_value", title: "q-value", value: own("q"), format: short },
    { name: "used", title: "Used", width: 4.6, value: (row) => yesOrNo(study.isUsed(row)) },
    { name: "decoy", value: (row) => yesOrNo(study.isDecoy(row)) },
    { name: "mz", title: ifKnown("mz", "m/z"), width: 6, value: own("mz"), format: (mz) => mz.toFixed(3) },
    { name: "rt_seconds", title: ifKnown("seconds", "Time (s)"), value: own("seconds"), format: String },
    { name: "spectrum", title: !hasPrecursors && "Spectrum", width: 15, value: (row) => study.spectrumId(row), cell: (row) => study.spectrumId(row).replace("controllerType=0 controllerNumber=1 ", "") },
    { name: "run", title: "Run", width: 9, value: (row) => study.runs[study.psm.run[row]] },
  ];
}
