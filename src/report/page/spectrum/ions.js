// The fragments that a peptide can give, and the peaks that they explain.

const PROTON = 1.0072764666;
const WATER = 18.0105646837;
const MOST_CHARGES = 4;

// Each loss needs one of its residues in the fragment. A modified residue is known by its mass.
const isNear = (mass, ...expected) => expected.some((value) => Math.abs(mass - value) < 0.02);
const LOSSES = [
  { name: "H₃PO₄", mass: 97.976895, isSource: (letter, mass) => "ST".includes(letter) && isNear(mass, 166.9984, 181.014) },
  { name: "CH₄OS", mass: 63.998286, isSource: (letter, mass) => letter === "M" && isNear(mass, 147.0354) },
  { name: "H₂O", mass: WATER, isSource: (letter) => "STED".includes(letter) },
  { name: "NH₃", mass: 17.026549, isSource: (letter) => "RKNQ".includes(letter) },
];

// The ion of the residues from `start` to `end`, and then those that have lost a neutral molecule.
function withLosses({ sequence, residues, sign }, series, start, end, charge) {
  const own = residues.slice(start, end);
  const mass = own.reduce((total, residue) => total + residue, series === "b" ? 0 : WATER);
  const name = series === "M" ? "M" : series + own.length;
  const charges = charge > 1 ? (sign > 0 ? "+" : "−").repeat(charge) : "";
  const ion = (loss) => ({ series, length: own.length, charge, loss, mz: (mass - (loss?.mass ?? 0)) / charge + sign * PROTON, label: name + (loss ? `−${loss.name}` : "") + charges });
  const possible = LOSSES.filter(({ isSource }) => own.some((residue, at) => isSource(sequence[start + at], residue)));
  return [ion(null), ...possible.map(ion)];
}

// Fragments have at most one charge less than their precursor, which is taken to have two if it is unknown.
function fragments(sequence, residues, precursorCharge) {
  const peptide = { sequence, residues, sign: precursorCharge < 0 ? -1 : 1 };
  const [count, charges, ions] = [residues.length, Math.abs(precursorCharge || 2), []];
  for (let charge = 1; charge <= Math.min(MOST_CHARGES, Math.max(1, charges - 1)); charge++) {
    for (let length = 1; length < count; length++) {
      ions.push(...withLosses(peptide, "y", count - length, count, charge), ...withLosses(peptide, "b", 0, length, charge));
    }
  }
  return count > 0 ? ions.concat(withLosses(peptide, "M", 0, count, charges)) : ions;
}

const isBOrY = (ion) => ion.series !== "M" && !ion.loss;

// Each ion takes the highest peak within the tolerance. A peak's first ion names it, so b and y ions go first.
function annotate(spectrum, sequence, charge, { tolerance, withLosses }) {
  let place = 0;
  const peaks = spectrum.steps.map((step, at) => ({ mz: (place += step) / 1e4, height: spectrum.heights[at] / 10, ions: [] }));
  const all = fragments(sequence, spectrum.residues ?? [], charge);
  const ions = all.filter(isBOrY);
  const [precursors, losses] = [all.filter((ion) => ion.series === "M"), all.filter((ion) => ion.series !== "M" && ion.loss)];
  for (const ion of withLosses ? [...ions, ...precursors, ...losses] : ions) {
    const near = peaks.filter((peak) => Math.abs(peak.mz - ion.mz) <= tolerance.value * (tolerance.ppm ? ion.mz / 1e6 : 1));
    ion.peak = near.sort((a, b) => b.height - a.height)[0];
    ion.peak?.ions.push(ion);
  }
  return { peaks, ions };
}
