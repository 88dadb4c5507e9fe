// The linked tables. A search narrows all three; a selection narrows those below it.

const MOST_FATES = 6;
const yesOrNo = (flag) => (flag ? "yes" : "no");
const isContaminant = (protein) => protein.contaminant === 1;

// The complex without which the group would not be reported.
const decisiveComplex = ({ complex }) => (complex?.isDecisive ? complex.name : null);

function groupColumns(study) {
  const leader = (row) => study.proteins[study.groups[row].members[0]];
  const own = (name) => (row) => study.groups[row][name];
  const isRescored = study.groups.some((group) => group.before);
  return [
    { name: "accessions", title: "Accessions", value: (row) => study.accessions(study.groups[row].members) },
    { name: "gene", title: study.proteins.some((protein) => protein.gene) && "Gene", value: (row) => leader(row).gene },
    { name: "description", title: study.proteins.some((protein) => protein.description) && "Description", value: (row) => leader(row).description },
    { name: "status", title: "Status", value: (row) => VERDICTS[leader(row).verdict].slice(2) },
    { name: "score", title: "Score", value: own("score"), format: short },
    { name: "q_value", title: "q-value", value: own("q"), format: short },
    { name: "peptides", title: "Used peptides", value: own("peptides"), format: thousands },
    { name: "unique_peptides", title: "Unique", value: own("unique"), format: thousands },
    { name: "psms", title: worded("Used PSMs"), value: own("psms"), format: thousands },
    { name: "coverage", title: "Coverage", value: own("coverage"), format: percent },
    { name: "complex", title: isRescored && "Helped by", value: (row) => decisiveComplex(study.groups[row]) },
    { name: "contaminant", title: study.proteins.some(isContaminant) && "Contaminant", value: (row) => yesOrNo(study.groups[row].members.some((member) => isContaminant(study.proteins[member]))) },
  ];
}

function peptideColumns(study) {
  const best = (row) => study.psmsOf(row)[0];
  return [
    { name: "peptide", title: "Peptide", value: (row) => study.peptide.sequence[row] },
    { name: "score", value: (row) => study.psm.score[best(row)] },
    { name: "pep", title: "PEP", value: (row) => study.psm.pep[best(row)], format: short },
    { name: "q_value", title: "q-value", value: (row) => study.peptide.q[row], format: short },
    { name: "psms", title: worded("PSMs"), value: (row) => study.peptide.psms[row], format: thousands },
    { name: "used", title: "Used", value: (row) => yesOrNo(study.hasEvidence(row)) },
    { name: "decoy", value: (row) => yesOrNo(study.isDecoy(best(row))) },
    { name: "proteins", title: "Proteins", value: (row) => study.accessions(study.proteinsOf(row)) },
  ];
}

function psmColumns(study) {
  const own = (name) => (row) => study.psm[name][row];
  const ifKnown = (name, title) => study.hasAny(name) && title;
  return [
    { name: "peptidoform", title: "Peptidoform", value: (row) => study.peptidoform(row) },
    { name: "charge", title: ifKnown("charge", "Charge"), value: own("charge"), format: String },
    { name: "score", title: "Score", value: own("score"), format: short },
    { name: "pep", value: own("pep") },
    { name: "q_value", title: "q-value", value: own("q"), format: short },
    { name: "used", title: "Used", value: (row) => yesOrNo(study.isUsed(row)) },
    { name: "decoy", value: (row) => yesOrNo(study.isDecoy(row)) },
    { name: "mz", title: ifKnown("mz", "m/z"), value: own("mz"), format: (mz) => mz.toFixed(3) },
    { name: "rt_seconds", title: ifKnown("seconds", "Time (s)"), value: own("seconds"), format: String },
    { name: "spectrum", title: !hasPrecursors && "Spectrum", value: (row) => study.spectrumId(row) },
    { name: "run", title: "Run", value: (row) => study.runs[study.psm.run[row]] },
  ];
}

class Explorer {
  constructor(study) {
    this.study = study;
    this.tolerance = study.overview.tolerance;
    this.onlyReported = html("input", { type: "checkbox", checked: "", onchange: () => this.listGroups() });
    const selectGroup = (row) => this.selectProtein(study.groups[row].members[0]);
    this.groups = new Table("groups", "Protein groups", groupColumns(study), selectGroup, html("label", {}, this.onlyReported, " Only reported"));
    this.peptides = new Table("peptides", "Peptides", peptideColumns(study), (row) => this.selectPeptide(row));
    this.psms = new Table("psms", worded("PSMs"), psmColumns(study), (row) => this.selectPsm(row));
    this.search("");
  }

  search(text) {
    const { study } = this;
    const results = text === "" ? null : searchStudy(study, text);
    this.matches = results && this.linkedTo(results);
    const hasReported = study.proteins.some((protein) => protein.verdict === "reported");
    this.onlyReported.checked = !results && hasReported;
    this.listGroups();
    show(byId("fates"), results?.map((result) => this.answer(result)));
    if (!results) this.selectProtein(study.groups[this.groups.rows[0]]?.members[0] ?? null);
    else this.selectProtein(results.length === 1 ? results[0].best : null);
  }

  answer(result) {
    const { study } = this;
    const [proteins, kind] = result.named.length > 0 ? [result.named, "name"] : [result.proteins, "text"];
    const fate = (protein) => html("li", {}, html("button", { class: "plain link", onclick: () => this.selectProtein(protein) }, study.proteins[protein].fate));
    return [
      result.named.length === 0 && html("li", {}, describeSearch(study, result)),
      proteins.slice(0, MOST_FATES).map(fate),
      proteins.length > MOST_FATES && html("li", {}, `${counted(proteins.length - MOST_FATES, "more protein")} with this ${kind}.`),
    ];
  }

  // Marks the groups and peptides that a search has found, directly or through each other.
  linkedTo(results) {
    const { study } = this;
    const marks = { groups: new Uint8Array(study.groups.length), peptides: new Uint8Array(study.peptide.links.length) };
    const markGroup = (protein) => study.proteins[protein].group !== null && (marks.groups[study.proteins[protein].group] = 1);
    for (const { proteins, peptides } of results) {
      for (const protein of proteins) {
        markGroup(protein);
        for (const link of study.linksOfProtein(protein)) marks.peptides[study.link.peptide[link]] = 1;
      }
      for (const peptide of peptides) {
        marks.peptides[peptide] = 1;
        for (const link of study.linksOfPeptide(peptide)) markGroup(study.link.protein[link]);
      }
    }
    return marks;
  }

  listGroups() {
    const { groups, proteins } = this.study;
    const isListed = (row) => (this.matches?.groups[row] ?? true) && (!this.onlyReported.checked || proteins[groups[row].members[0]].verdict === "reported");
    this.groups.setRows(range(groups.length).filter(isListed));
  }

  scope(name, clear, isGroup = false) {
    return [`of ${isGroup ? "the group of " : ""}${shortened(name, 28)} `, html("button", { class: "plain link", onclick: clear }, "Show all")];
  }

  selectProtein(protein) {
    const { study } = this;
    this.protein = protein;
    this.groups.select(study.proteins[protein]?.group);
    show(byId("detail"), protein === null ? note("Select a group to see its evidence.") : this.detail(protein));
    if (protein === null) {
      this.peptides.setRows(range(study.peptide.links.length).filter((row) => this.matches?.peptides[row] ?? true));
    } else {
      const members = study.fellowsOf(protein);
      this.peptides.setRows(study.peptidesOf(members), this.scope(study.proteins[protein].accession, () => this.selectProtein(null), members.length > 1));
    }
    this.selectPeptide(null);
  }

  selectPeptide(peptide) {
    const { study } = this;
    this.peptides.select(peptide);
    if (peptide === null) {
      this.psms.setRows(study.psmsOfAll(this.peptides.rows));
    } else {
      this.psms.setRows(study.psmsOf(peptide), this.scope(study.peptide.sequence[peptide], () => this.selectPeptide(null)));
    }
    this.selectPsm(peptide === null ? null : study.psmsOf(peptide).find((psm) => study.spectra.has(psm)) ?? null);
  }

  selectPsm(psm) {
    this.psms.select(psm);
    const section = byId("spectrum");
    section.hidden = psm === null || this.study.spectra.size === 0;
    if (section.hidden) return;
    show(section, spectrumView(this.study, psm, this.tolerance));
    section.scrollIntoView({ block: "nearest" });
  }

  detail(protein) {
    const { study } = this;
    const { accession, description, fate, group } = study.proteins[protein];
    return [
      html("div", { class: "bar" }, html("h2", {}, accession), html("span", { class: "note" }, description)),
      html("p", {}, fate, isContaminant(study.proteins[protein]) && " It is marked as a contaminant."),
      this.rescoring(study.groups[group]),
      evidenceGraph(study, study.fellowsOf(protein)[0], this),
      sequenceCoverage(study, protein),
    ];
  }

  rescoring(group) {
    if (!group?.before || (!group.complex && group.before.score === group.score)) return null;
    const partner = (name, index) => {
      const onclick = () => {
        this.selectProtein(this.study.proteins.findIndex((protein) => protein.accession === name));
        byId("detail").focus();
      };
      const known = this.study.proteins.find((protein) => protein.accession === name);
      return [index > 0 && ", ", known ? html("button", { class: "plain link", title: name, onclick }, known.gene || name) : name];
    };
    const [before, after] = [short(group.before.q), short(group.q)];
    let change = `Rescoring took its q-value from ${before || "none"} to ${after || "none"}.`;
    if (before === after) change = after ? `Its q-value is ${after} with and without rescoring.` : "It has no q-value with or without rescoring.";
    if (!group.complex) return html("p", { id: "partners" }, change);
    const { name, partners, isDecisive } = group.complex;
    const role = isDecisive ? `It is reported thanks to its partners in ${name}: ` : `Its partners in ${name} speak for it: `;
    return html("p", { id: "partners" }, `${change} ${role}`, partners.map(partner), ".");
  }
}
