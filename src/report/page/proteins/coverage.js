// Which residues of a protein the evidence covers.

const COVERS = ["", "shared", "unique"];

const isReportedGroup = (study, group) => group !== null && study.proteins[study.groups[group].members[0]].verdict === "reported";

// An index into `COVERS` for each residue, or nothing if no peptide's place is known.
function coveredResidues(study, protein) {
  const { length, group } = study.proteins[protein];
  const covers = new Uint8Array(length);
  // The same rule as `Fates::unique_peptides`.
  const isRival = (other) => other !== null && other !== group && (isReportedGroup(study, other) || !isReportedGroup(study, group));
  const isInOtherGroup = (link) => study.link.used[link] && isRival(study.proteins[study.link.protein[link]].group);
  for (const link of study.linksOfProtein(protein)) {
    const [peptide, start] = [study.link.peptide[link], study.link.start[link] - 1];
    if (start < 0 || !study.link.used[link]) continue;
    const cover = COVERS.indexOf(study.linksOfPeptide(peptide).some(isInOtherGroup) ? "shared" : "unique");
    for (let at = start; at < start + study.peptide.sequence[peptide].length; at++) covers[at] = Math.max(covers[at], cover);
  }
  return covers.some(Boolean) ? covers : null;
}

// From each position, counted from 0, to the modifications that the used PSMs have there.
function modifiedResidues(study, protein) {
  const sites = new Map();
  for (const link of study.linksOfProtein(protein).filter((link) => study.link.used[link] && study.link.start[link] > 0)) {
    const used = [...study.psmsOf(study.link.peptide[link])].filter((psm) => study.isUsed(psm));
    const oneOfEachForm = new Map(used.map((psm) => [study.psm.modifications[psm], psm]));
    for (const psm of oneOfEachForm.values()) {
      for (const [offset, names] of study.modificationsOf(psm).entries()) {
        const at = study.link.start[link] - 1 + offset;
        if (names.length > 0) sites.set(at, new Set([...(sites.get(at) ?? []), ...names]));
      }
    }
  }
  return sites;
}

function markedResidues(sequence, start, end, sites) {
  const residue = (letter, offset) => {
    const names = sites.get(start + offset);
    return names ? html("mark", { title: `${letter}${start + offset + 1}: ${[...names].join(", ")}` }, letter) : letter;
  };
  return [...sequence.slice(start, end)].map(residue);
}

function sequenceCoverage(study, protein) {
  const covers = coveredResidues(study, protein);
  if (!covers) return !study.proteins[protein].length && note("Sequence coverage needs this protein's entry in the database of -fasta.");
  const stretches = [];
  covers.forEach((cover, at) => (cover === covers[at - 1] ? stretches.at(-1).end++ : stretches.push({ kind: COVERS[cover], start: at, end: at + 1 })));
  const block = (kind, x, width) => svg("rect", { class: kind, x, width, y: kind === "unique" ? 0 : 5, height: kind === "unique" ? 16 : 6 });
  const sample = (kind) => svg("g", { class: "coverage" }, block(kind, 0, 24));
  const { sequence, group, peptides } = study.proteins[protein];
  const bound = study.usedPeptidesOf([protein]).size < peptides ? "at least " : "";
  const other = group === null ? "" : isReportedGroup(study, group) ? "other reported " : "other ";
  const sites = sequence ? modifiedResidues(study, protein) : new Map();
  return [
    html("h3", {}, `Sequence coverage: ${bound}${percent(covers.filter(Boolean).length / covers.length)} of ${counted(covers.length, "residue")}`),
    svg(
      "svg",
      { class: "coverage", viewBox: `0 0 ${covers.length} 16`, preserveAspectRatio: "none", "aria-hidden": true },
      stretches.map(({ kind, start, end }) => kind !== "" && block(kind, start, end - start)),
    ),
    legend([sample("unique"), `Peptides that no ${other}group has`], [sample("shared"), `Peptides that some ${other}group has`]),
    sequence && html("div", { class: "sequence residues" }, stretches.map(({ kind, start, end }) => html("span", { class: kind }, kind === "" ? sequence.slice(start, end) : markedResidues(sequence, start, end, sites)))),
    sites.size > 0 && html("p", { class: "note" }, html("mark", {}, "Marked"), worded(" residues are modified in a used PSM. The places are the search engine's, and are not checked.")),
  ];
}
