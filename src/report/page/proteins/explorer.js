// The linked tables. A search narrows all three; a selection narrows those below it.

const MOST_FATES = 6;
const MOST_ANSWERS = 500;

class Explorer {
  constructor(study) {
    this.study = study;
    this.annotation = { tolerance: study.overview.tolerance, withLosses: true };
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
    show(byId("tally"), results?.length > 1 && tallyOfList(study, results));
    show(byId("fates"), results?.slice(0, MOST_ANSWERS).map((result) => this.answer(result)));
    this.modified = results?.length === 1 ? results[0].modified : null;
    if (!results) this.selectProtein(study.groups[this.groups.rows[0]]?.members[0] ?? null);
    else this.selectProtein(results.length === 1 ? results[0].best : null);
  }

  answer(result) {
    const { study } = this;
    const [proteins, kind] = result.named.length > 0 ? [result.named, "name"] : [result.proteins, "text"];
    const fate = (protein) => html("li", {}, textButton(study.proteins[protein].fate, () => this.selectProtein(protein)));
    // TP53 finds TP53BP1, whose fate would be taken for its own.
    if (result.named.length === 0 && isSymbol(result.text)) return html("li", {}, describeSearch(study, result));
    const isoformNote = describeMissingIsoform(study, result);
    return [
      isoformNote && html("li", {}, isoformNote),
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
    return [`of ${isGroup ? "the group of " : ""}${shortened(name, 28)} `, textButton("Show all", clear)];
  }

  selectProtein(protein) {
    const { study } = this;
    this.protein = protein;
    this.groups.select(study.proteins[protein]?.group);
    show(byId("detail"), protein === null ? note("Select a group to see its evidence.") : proteinDetail(study, protein, this));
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
      const psms = study.psmsOfAll(this.peptides.given);
      this.psms.setRows(this.modified && this.protein === null ? psms.filter(this.modified) : psms);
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
    show(section, spectrumView(this.study, psm, this.annotation, section.clientWidth));
    section.scrollIntoView({ block: "nearest" });
  }
}
