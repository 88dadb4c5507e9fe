// Unpacks the page's data, and follows the links between proteins, peptides and PSMs.

// In a DIA study, a precursor in a run takes the place of a PSM. `start` says which it is.
let hasPrecursors = false;
const worded = (label) => (hasPrecursors ? label.replace(/^PSM/, "Precursor").replaceAll("PSM", "precursor") : label);

const VERDICTS = {
  reported: "✓ Reported",
  subset: "⊂ Subset",
  explained: "⊂ Explained",
  above_fdr: "○ Above the FDR",
  lost_to_twin: "○ Lost to a decoy",
  decoy: "◇ Decoy",
  filtered: "✕ Filtered out",
  unused: "✕ No PSM used",
  unrated: "○ No q-value",
  ungrouped: "○ In no group",
};

function fromBase64(text) {
  if (Uint8Array.fromBase64) return Uint8Array.fromBase64(text);
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}

// Numbers come as all their first bytes, then all their second ones, and so on.
async function unpack(block) {
  const stream = new Response(fromBase64(block.textContent)).body.pipeThrough(new DecompressionStream("deflate"));
  block.remove();
  if (block.dataset.kind === "json") return new Response(stream).json();
  const planes = new Uint8Array(await new Response(stream).arrayBuffer());
  const Numbers = globalThis[block.dataset.kind];
  const width = Numbers.BYTES_PER_ELEMENT;
  const [words, count] = [new Int32Array(planes.length / 4), planes.length / width];
  for (let word = 0, step = width / 4; word < step; word++) {
    for (let from = 4 * word * count, to = word; to < words.length; from++, to += step) {
      words[to] = planes[from] | (planes[from + count] << 8) | (planes[from + 2 * count] << 16) | (planes[from + 3 * count] << 24);
    }
  }
  return new Numbers(words.buffer);
}

function range(count) {
  const rows = new Int32Array(count);
  for (let row = 0; row < count; row++) rows[row] = row;
  return rows;
}

// A function from each key to the rows that have it, in their order.
function rowsByKey(keys, keyCount) {
  const starts = new Int32Array(keyCount + 2);
  for (let row = 0; row < keys.length; row++) starts[keys[row] + 2]++;
  for (let key = 2; key < starts.length; key++) starts[key] += starts[key - 1];
  const rows = new Int32Array(keys.length);
  for (let row = 0; row < keys.length; row++) rows[starts[keys[row] + 1]++] = row;
  return (key) => rows.subarray(starts[key], starts[key + 1]);
}

class Study {
  static async load() {
    const blocks = [...document.querySelectorAll("script[data-name]")];
    const entries = await Promise.all(blocks.map(async (block) => [block.dataset.name, await unpack(block)]));
    return new Study(entries);
  }

  // The block `psm.score` becomes `this.psm.score`.
  constructor(entries) {
    for (const [name, value] of entries) {
      const [table, column] = name.split(".");
      if (column) (this[table] ??= {})[column] = value;
      else this[table] = value;
    }
    this.proteins = this.proteins.map(([accession, gene, description, length, sequence, group, verdict, fate, decoy, peptides, contaminant]) => (
      { accession, gene, description, length, sequence, group, verdict, fate, decoy, peptides, contaminant }
    ));
    this.spectra = new Map(this.spectra.map((spectrum) => [spectrum.psm, spectrum]));
    const { links } = this.peptide;
    this.link.peptide = new Int32Array(this.link.protein.length);
    for (let peptide = 0, link = 0; peptide < links.length; peptide++) {
      for (const end = link + links[peptide]; link < end; link++) this.link.peptide[link] = peptide;
    }
    this.linksOfPeptide = rowsByKey(this.link.peptide, links.length);
    this.linksOfProtein = rowsByKey(this.link.protein, this.proteins.length);
    this.psmsOf = rowsByKey(this.psm.peptide, links.length);
  }

  // The proteins that are shown as one: a group's members, or a protein that is in none.
  fellowsOf(protein) {
    return this.groups[this.proteins[protein].group]?.members ?? [protein];
  }

  peptidesOf(proteins) {
    const links = proteins.flatMap((protein) => [...this.linksOfProtein(protein)]);
    return Int32Array.from(new Set(links.map((link) => this.link.peptide[link]))).sort();
  }

  psmsOfAll(peptides) {
    if (peptides.length === this.peptide.links.length) return range(this.psm.flags.length);
    const psms = [];
    for (const peptide of peptides) for (const psm of this.psmsOf(peptide)) psms.push(psm);
    return Int32Array.from(psms).sort();
  }

  proteinsOf(peptide) {
    return [...new Set(this.linksOfPeptide(peptide).map((link) => this.link.protein[link]))];
  }

  accessions(proteins) {
    return proteins.map((protein) => this.proteins[protein].accession).join(";");
  }

  hasAny(column) {
    const values = this.psm[column];
    for (let psm = 0; psm < values.length; psm++) if (!Number.isNaN(values[psm])) return true;
    return false;
  }

  isDecoy(psm) {
    return (this.psm.flags[psm] & 1) > 0;
  }

  isUsed(psm) {
    return (this.psm.flags[psm] & 2) > 0;
  }

  hasEvidence(peptide) {
    return this.linksOfPeptide(peptide).some((link) => this.link.used[link]);
  }

  // The listed peptides that inference used for any of these proteins.
  usedPeptidesOf(proteins) {
    const links = proteins.flatMap((protein) => [...this.linksOfProtein(protein)]);
    return new Set(links.filter((link) => this.link.used[link]).map((link) => this.link.peptide[link]));
  }

  // Of the protein's group, or its own if it has none. A page that is cut short may list fewer.
  usedPeptideCount(protein) {
    return (this.groups[this.proteins[protein].group] ?? this.proteins[protein]).peptides;
  }

  // In ProForma. Its pattern has a control character for each residue.
  peptidoform(psm) {
    const sequence = this.peptide.sequence[this.psm.peptide[psm]];
    let at = 0;
    return this.modifications[this.psm.modifications[psm]]?.replaceAll("\x01", () => sequence[at++]) ?? sequence;
  }

  // The names of each residue's modifications. Those of the termini count for the first and the last residue.
  modificationsOf(psm) {
    const names = Array.from(this.peptide.sequence[this.psm.peptide[psm]], () => []);
    const placed = (this.modifications[this.psm.modifications[psm]] ?? "").replace(/^[^\x01]*\]\?/, "");
    let [residues, depth, name] = [0, 0, ""];
    for (const symbol of placed) {
      if (symbol === "]" && --depth === 0) names[Math.max(0, residues - 1)].push(name);
      else if (symbol === "[" && depth++ === 0) name = "";
      else if (depth > 0) name += symbol;
      else if (symbol === "\x01") residues++;
    }
    return names;
  }

  spectrumId(psm) {
    return this.prefixes[this.psm.prefix[psm]] + (this.psm.number[psm] < 0 ? "" : this.psm.number[psm]);
  }
}
