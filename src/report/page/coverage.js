// Which residues of a protein the evidence covers.

const COVERS = ["", "shared", "unique"];

// An index into `COVERS` for each residue, or nothing if no peptide's place is known.
function coveredResidues(study, protein) {
  const { length, sequence } = study.proteins[protein];
  const [covers, fellows, spelling] = [new Uint8Array(length), new Set(study.fellowsOf(protein)), sequence.replaceAll("I", "L")];
  for (const link of study.linksOfProtein(protein)) {
    const peptide = study.link.peptide[link];
    const residues = study.peptide.sequence[peptide];
    const start = study.link.start[link] > 0 ? study.link.start[link] - 1 : spelling.indexOf(residues.replaceAll("I", "L"));
    if (start < 0 || !study.hasEvidence(peptide)) continue;
    const cover = COVERS.indexOf(study.proteinsOf(peptide).every((host) => fellows.has(host)) ? "unique" : "shared");
    for (let at = start; at < start + residues.length; at++) covers[at] = Math.max(covers[at], cover);
  }
  return covers.some(Boolean) ? covers : null;
}

function sequenceCoverage(study, protein) {
  const covers = coveredResidues(study, protein);
  if (!covers) return !study.proteins[protein].length && note("Sequence coverage needs the database; give it to -fasta.");
  const stretches = [];
  covers.forEach((cover, at) => (cover === covers[at - 1] ? stretches.at(-1).end++ : stretches.push({ kind: COVERS[cover], start: at, end: at + 1 })));
  const block = (kind, x, width) => svg("rect", { class: kind, x, width, y: kind === "unique" ? 0 : 5, height: kind === "unique" ? 16 : 6 });
  const sample = (kind) => svg("g", { class: "coverage" }, block(kind, 0, 24));
  const { sequence } = study.proteins[protein];
  return [
    html("h3", {}, `Sequence coverage: ${percent(covers.filter(Boolean).length / covers.length)} of ${counted(covers.length, "residue")}`),
    svg(
      "svg",
      { class: "coverage", viewBox: `0 0 ${covers.length} 16`, preserveAspectRatio: "none", "aria-hidden": true },
      stretches.map(({ kind, start, end }) => kind !== "" && block(kind, start, end - start)),
    ),
    legend([sample("unique"), "Peptides of its own"], [sample("shared"), "Shared peptides"]),
    sequence && html("div", { class: "sequence residues" }, stretches.map(({ kind, start, end }) => html("span", { class: kind }, sequence.slice(start, end)))),
  ];
}
