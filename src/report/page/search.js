// Finds what a reader asks for. `fate/lookup.rs` does the same for -explain.

// The proteins that have the text as a name, those that have it as a part, and the peptides that have it.
function matchesOf(study, text) {
  const query = text.toUpperCase();
  const [named, targets, decoys] = [[], [], []];
  study.proteins.forEach(({ accession, gene, description, decoy }, protein) => {
    if (!`${accession}\n${gene}\n${description}`.toUpperCase().includes(query)) return;
    const names = decoy ? [accession] : [accession, gene, ...accession.split("|").slice(-2)];
    if (names.some((name) => name.toUpperCase() === query)) named.push(protein);
    else (decoy ? decoys : targets).push(protein);
  });
  const sequences = study.peptide.sequence;
  const peptides = range(/^[A-Z]+$/.test(query) ? sequences.length : 0).filter((peptide) => sequences[peptide].includes(query));
  const best = named[0] ?? (targets.length === 1 && peptides.length === 0 ? targets[0] : null);
  return { text, named, proteins: named.concat(targets, decoys), peptides, best };
}

// One result for the text, or one for each word if it is a pasted list of names.
function searchStudy(study, text) {
  const whole = matchesOf(study, text);
  if (whole.proteins.length + whole.peptides.length > 0) return [whole];
  const words = [...new Set(text.split(/[\s,;]+/).filter(Boolean))].map((word) => matchesOf(study, word));
  return words.some(({ named }) => named.length > 0) ? words : [whole];
}

// What to say where no protein has the text as its name.
function describeSearch(study, { text, proteins, peptides }) {
  const hasGenes = study.proteins.some((protein) => protein.gene);
  if (proteins.length > 0) {
    return `${text}: this is part of the accession, gene or description of ${counted(proteins.length, "protein")}.${hasGenes ? "" : " The input has no gene names."}`;
  }
  const sequences = /^[A-Z]+$/i.test(text) ? ` It is part of ${counted(peptides.length, "peptide")} in this page.` : "";
  return `${text}: no accession, gene or description matches in the search results${hasGenes ? "" : ", and the input has no gene names"}.${sequences}`;
}
