// The neighbourhood of a protein: its peptides, their PSMs, and the proteins that share them.

const MOST = { proteins: 10, peptides: 18, psms: 12 };
const LAYOUT = { protein: 300, peptideLeft: 440, peptide: 270, psmLeft: 740, width: 1020, row: 25, box: 48, top: 22 };
const LOOKS = { reported: "reported", subset: "subgroup", explained: "subgroup", filtered: "filtered", unused: "filtered" };

// Each peptide's hosts, which are groups or single proteins and go by their first member.
function neighbourhood(study, leader) {
  const all = [...study.peptidesOf(study.fellowsOf(leader))];
  const hostsOf = new Map(all.map((peptide) => [peptide, new Set(study.proteinsOf(peptide).map((protein) => study.fellowsOf(protein)[0]))]));
  const shared = new Map([[leader, 0]]);
  for (const hosts of hostsOf.values()) for (const host of hosts) shared.set(host, (shared.get(host) ?? 0) + 1);
  const standing = (host) => (host === leader ? 2 : Number(study.proteins[host].verdict === "reported"));
  const hosts = [...shared.keys()].sort((a, b) => standing(b) - standing(a) || shared.get(b) - shared.get(a)).slice(0, MOST.proteins);

  // Peptides with the same hosts stand together. The best of each kind are drawn before the second best of any.
  const kind = (peptide) => hosts.map((host) => Number(hostsOf.get(peptide).has(host))).join("") + Number(!study.hasEvidence(peptide));
  const seen = new Map();
  const ranked = all.map((peptide) => {
    const own = kind(peptide);
    return { peptide, kind: own, rank: seen.set(own, (seen.get(own) ?? 0) + 1).get(own) };
  });
  const drawn = ranked.sort((a, b) => a.rank - b.rank).slice(0, MOST.peptides);
  const reach = (entry) => entry.kind.slice(0, -1).lastIndexOf("1");
  drawn.sort((a, b) => reach(a) - reach(b) || a.kind.localeCompare(b.kind));
  return { hosts, hostsOf, shared, peptides: drawn.map((entry) => entry.peptide), allPeptides: all.length };
}

function psmMark(isUsed, hasSpectrum, x = 12, y = 8) {
  if (!isUsed) return svg("path", { class: "psm filtered", d: `M${x - 4} ${y - 4}l8 8m0 -8l-8 8` });
  if (hasSpectrum) return svg("path", { class: "psm", d: `M${x} ${y - 7}l7 7l-7 7l-7 -7z` });
  return svg("circle", { class: "psm", cx: x, cy: y, r: 4.5 });
}

// The counts are those of the table of groups: peptides that inference used.
function peptideCount(study, host, leader) {
  const [own, count] = [study.usedPeptidesOf(study.fellowsOf(host)), study.usedPeptideCount(host)];
  const size = counted(count, "used peptide");
  if (host === leader || count === 0) return size;
  const shared = [...study.usedPeptidesOf(study.fellowsOf(leader))].filter((peptide) => own.has(peptide));
  return `shares ${own.size < count ? "≥ " : ""}${thousands(shared.length)} of ${size}`;
}

function proteinNode(study, host, leader, y, actions) {
  const [{ accession, gene, verdict, fate }, fellows] = [study.proteins[host], study.fellowsOf(host)];
  const name = shortened(gene ? `${gene}  ${accession}` : accession, 34) + (fellows.length > 1 ? ` +${fellows.length - 1}` : "");
  return svg(
    "g",
    actionable(`protein ${host}`, fate, () => actions.selectProtein(host)),
    svg("title", {}, fate),
    svg("rect", { class: `node ${LOOKS[verdict] ?? ""}`, x: 3, y: y - 19, width: LAYOUT.protein - 3, height: 38, rx: 4 }),
    svg("text", { class: host === leader ? "chosen" : null, x: 12, y: y - 3 }, name),
    svg("text", { class: "small", x: 12, y: y + 12 }, `${VERDICTS[verdict]} · ${peptideCount(study, host, leader)}`),
  );
}

function peptideNode(study, peptide, y, actions) {
  const [sequence, psms, look] = [study.peptide.sequence[peptide], study.psmsOf(peptide), study.hasEvidence(peptide) ? "" : "filtered"];
  const drawn = Math.min(psms.length, MOST.psms);
  const undrawn = study.peptide.psms[peptide] - drawn;
  const psmX = (index) => LAYOUT.psmLeft + 17 * index;
  const mark = (psm, index) => svg(
    "g",
    { cursor: "pointer", "pointer-events": "bounding-box", onclick: () => actions.selectPsm(psm) },
    svg("title", {}, `${study.peptidoform(psm)}, ${study.spectrumId(psm)}, score ${short(study.psm.score[psm])}`),
    psmMark(study.isUsed(psm), study.spectra.has(psm), psmX(index), y),
  );
  return [
    svg("path", { class: `edge ${look}`, d: `M${LAYOUT.peptideLeft + LAYOUT.peptide} ${y}H${psmX(drawn - 1)}` }),
    svg(
      "g",
      actionable(`peptide ${peptide}`, sequence, () => actions.selectPeptide(peptide)),
      svg("rect", { class: `node ${look}`, x: LAYOUT.peptideLeft, y: y - 10, width: LAYOUT.peptide, height: 20, rx: 10 }),
      svg("text", { class: `residues ${look}`, x: LAYOUT.peptideLeft + 10, y: y + 4 }, shortened(sequence, 34)),
    ),
    [...psms.subarray(0, MOST.psms)].map(mark),
    undrawn > 0 && svg("text", { class: "small", x: psmX(drawn) - 4, y: y + 4 }, `+${thousands(undrawn)}`),
  ];
}

function evidenceGraph(study, leader, actions) {
  const { hosts, hostsOf, shared, peptides, allPeptides } = neighbourhood(study, leader);
  const height = Math.max(hosts.length * LAYOUT.box, peptides.length * LAYOUT.row);
  const hostY = (index) => LAYOUT.top + ((index + 0.5) * height) / hosts.length;
  const peptideY = (index) => LAYOUT.top + height / 2 + (index + 0.5 - peptides.length / 2) * LAYOUT.row;
  const bend = (LAYOUT.protein + LAYOUT.peptideLeft) / 2;
  const edges = (host, from) => peptides.map((peptide, to) => hostsOf.get(peptide).has(host) && svg("path", {
    class: `edge ${host === leader ? "chosen" : ""} ${study.hasEvidence(peptide) ? "" : "filtered"}`,
    d: `M${LAYOUT.protein} ${hostY(from)}C${bend} ${hostY(from)} ${bend} ${peptideY(to)} ${LAYOUT.peptideLeft} ${peptideY(to)}`,
  }));
  const title = (x, label, drawn, all) => svg("text", { class: "small", x, y: 12 }, drawn < all ? `${label}: ${drawn} of ${thousands(all)}` : label);
  const figure = svg(
    "svg",
    { class: "graph", viewBox: `0 0 ${LAYOUT.width} ${LAYOUT.top + height}`, role: "group", "aria-label": worded("Proteins, peptides and PSMs") },
    [title(3, "Groups and proteins", hosts.length, shared.size), title(LAYOUT.peptideLeft, "Peptides, used or not", peptides.length, allPeptides), title(LAYOUT.psmLeft - 6, worded("PSMs, best first"))],
    hosts.map(edges).reverse(),
    hosts.map((host, index) => proteinNode(study, host, leader, hostY(index), actions)),
    peptides.map((peptide, index) => peptideNode(study, peptide, peptideY(index), actions)),
  );
  const box = (look) => svg("rect", { class: `node ${look}`, x: 2, y: 2, width: 20, height: 12, rx: 2 });
  return [
    html("div", { class: "scroll" }, figure),
    legend(
      [box("reported"), "Reported"], [box("subgroup"), "Explained by others"], [box("filtered"), worded("Filtered out, or no PSM used")], [box(""), "Otherwise not reported"],
      [psmMark(true), worded("PSM used")], study.spectra.size > 0 && [psmMark(true, true), "with its spectrum"], [psmMark(false), worded("PSM not used")],
    ),
    hosts.some((host) => study.fellowsOf(host).length > 1) && note("A name with + stands for a group. Its lines and counts are those of all members together."),
  ];
}
