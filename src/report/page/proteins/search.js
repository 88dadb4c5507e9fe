// Finds what a reader asks for. `fate/lookup.rs` does the same for -explain.

const MOST_MISSES_NAMED = 30;
// A longer list is looked up by whole names only.
const MOST_PARTIAL_SEARCHES = 50;

// Whether a text looks like a gene or an accession, and not like a word of a description.
const isSymbol = (text) => !text.includes(" ") && (/\d/.test(text) || !/[a-z]/.test(text));

// Without flanks, modifications or a charge, and with L for I.
const plainResidues = (text) => text.replace(/\[.*?\]|\(.*?\)|\/\d+$/g, "").replace(/^.\.|\..$|^-|-$/g, "").toUpperCase().replaceAll("I", "L");

// From each accession, gene and entry name to its proteins. A decoy answers to its whole accession only.
function nameIndex(study) {
  const index = new Map();
  study.proteins.forEach(({ accession, gene, decoy }, protein) => {
    const parts = accession.split("|").slice(-2);
    const names = decoy ? [accession] : [accession, gene, ...parts, UNIPROT.exec(accession)?.[1].split("-")[0], parts[1]?.replace(/_.*/, "_")];
    for (const name of new Set(names.filter(Boolean).map((name) => name.toUpperCase()))) {
      if (index.has(name)) index.get(name).push(protein);
      else index.set(name, [protein]);
    }
  });
  return index;
}

// Failing a whole name, the species may be left out of an entry name, and the isoform out of the protein.
function proteinsNamed(study, name) {
  study.names ??= nameIndex(study);
  const key = name.toUpperCase();
  return study.names.get(key) ?? study.names.get(`${key}_`) ?? study.names.get(UNIPROT.exec(key)?.[1].split("-")[0]) ?? [];
}

// Those that have each word in their accession, gene or description. Targets come first.
function proteinsContaining(study, text) {
  const [hasWords, targets, decoys] = [textTest(text), [], []];
  study.proteins.forEach(({ accession, gene, description, decoy }, protein) => {
    if (hasWords(`${accession}\n${gene}\n${description}`)) (decoy ? decoys : targets).push(protein);
  });
  return targets.concat(decoys);
}

// A test of PSMs, if the text is the name of a modification in this page.
function modificationTest(study, text) {
  const name = `[${text.toUpperCase()}]`;
  const patterns = study.modifications.map((pattern) => pattern.toUpperCase().includes(name));
  return patterns.includes(true) ? (psm) => patterns[study.psm.modifications[psm]] === true : null;
}

// The proteins that have the text as a name or as a part, and the peptides that have it as residues or as a modification.
function matchesOf(study, text, withParts = true) {
  const [query, named, sequences] = [plainResidues(text), proteinsNamed(study, text), study.peptide.sequence];
  if (!withParts) return { text, named, proteins: named, peptides: [], modified: null, best: named[0] ?? null, isWholeName: true };
  const modified = named.length === 0 ? modificationTest(study, text) : null;
  const proteins = named.length > 0 || modified ? named : proteinsContaining(study, text);
  const residues = named.length === 0 && /^[A-Z]+$/.test(query) ? new RegExp(query.replaceAll("L", "[IL]")) : null;
  const isFound = modified ? (peptide) => study.psmsOf(peptide).some(modified) : (peptide) => residues.test(sequences[peptide]);
  const peptides = range(modified || residues ? sequences.length : 0).filter(isFound);
  const targets = proteins.filter((protein) => !study.proteins[protein].decoy);
  const reported = named.find((protein) => study.proteins[protein].verdict === "reported");
  const best = reported ?? named[0] ?? (targets.length === 1 && peptides.length === 0 && !isSymbol(text) ? targets[0] : null);
  return { text, named, proteins, peptides, modified, best };
}

// One result for the text, or one for each word if it is a pasted list of names or peptides.
function searchStudy(study, text) {
  const whole = matchesOf(study, text);
  const items = text.includes(";") ? text.split(";") : text.split(/[\s,]+/);
  const words = [...new Set(items.map((item) => item.replace(/^[\s"']+|[\s"']+$/g, "")).filter(Boolean))];
  const names = words.filter((word) => proteinsNamed(study, word).length > 0).length;
  const isFound = whole.proteins.length + whole.peptides.length > 0;
  if (whole.named.length > 0 || words.length === 0 || (isFound && names < words.length)) return [whole];
  const positions = new Map(words.length > 1 ? study.peptide.sequence.map((sequence, peptide) => [sequence, peptide]) : []);
  if (names === 0 && !text.includes(";") && !words.some((word) => positions.has(word.toUpperCase()))) return [whole];
  return words.map((word) => {
    // FAS is a gene in a list, and no part of a peptide or of FASN.
    const result = matchesOf(study, word, !isSymbol(word) && words.length <= MOST_PARTIAL_SEARCHES);
    const peptide = positions.get(word.toUpperCase());
    return { ...result, peptides: peptide === undefined ? [] : [peptide], modified: null };
  });
}

// Nothing unless the text names an isoform, and only other forms of its protein were found.
function describeMissingIsoform(study, { text, named }) {
  const bare = (name) => UNIPROT.exec(name.toUpperCase())?.[1];
  const isMissingIsoform = bare(text)?.includes("-") && named.every((protein) => bare(study.proteins[protein].accession) !== bare(text));
  return isMissingIsoform && named.length > 0 ? `${text}: this isoform has no PSM. Other forms of the protein follow.` : null;
}

// What to say where no protein has the text as its name.
function describeSearch(study, { text, proteins, peptides, modified, isWholeName }) {
  if (modified) return `${text}: ${counted(peptides.length, "peptide")} in this page, decoys included, with this modification.`;
  const hasGenes = study.proteins.some((protein) => protein.gene);
  if (isSymbol(text) && proteins.length > 0) {
    const answer = hasGenes ? "no protein of this name has a PSM" : "the input has no gene names, so ask for a gene's protein by its accession";
    return `${text}: ${answer}. The text is only a part of ${counted(proteins.length, "other protein")}.`;
  }
  if (proteins.length > 0) {
    return `${text}: this is part of the accession, gene or description of ${counted(proteins.length, "protein")}.${hasGenes ? "" : " The input has no gene names."}`;
  }
  if (peptides.length > 0) return `${text}: this is part of ${counted(peptides.length, "peptide")} in this page, and names no protein.`;
  return `${text}: ${isWholeName ? "no protein in the search results has this name" : "no accession, gene or description matches in the search results"}${hasGenes ? "" : ", and the input has no gene names"}.`;
}

function tallyOfList(study, results) {
  const reported = results.filter(({ proteins }) => proteins.some((protein) => study.proteins[protein].verdict === "reported")).length;
  const misses = results.filter(({ proteins, peptides }) => proteins.length + peptides.length === 0).map(({ text }) => text);
  const more = misses.length > MOST_MISSES_NAMED ? ` and ${thousands(misses.length - MOST_MISSES_NAMED)} more` : "";
  const unknown = misses.length > 0 ? ` No protein in the search results is called ${misses.slice(0, MOST_MISSES_NAMED).join(", ")}${more}.` : "";
  return `Of ${counted(results.length, "name")}, ${thousands(reported)} ${reported === 1 ? "is" : "are"} of reported proteins.${unknown}`;
}
