//! Compares each peptide's mass with the one that its table states. That supplies the fixed modifications
//! which MaxQuant does not name, and the mass of one that Unimod lacks. Any other gap is a warning.

use super::super::layout::Table;
use crate::base::tally::Tally;
use crate::model::chemistry::{self, Place, WATER, unimod};
use crate::model::{ISOTOPE_STEP, Modification, PsmId, SearchId, Site, Tables};
use crate::notation::{ProForma, resolve_label};

/// The name under which the masses wait among the scores.
pub const STATED_MASS: &str = "Protea:stated_mass";
/// In dalton. PEAKS rounds each modification to two decimals.
const TOLERANCE: f64 = 0.02;
const PRECURSOR_TOLERANCE: f64 = 0.05;
/// Unimod's numbers of the reagents for cysteine, and of the isobaric labels for lysine and the N terminus.
const ALKYLATIONS: [u32; 5] = [4, 39, 24, 108, 6];
const LABELS: [u32; 4] = [737, 2016, 214, 730];
/// A fixed modification has to explain nearly all masses.
const LEAST_EXPLAINED: f64 = 0.9;

/// What a PSM's stated mass has beyond its residues and its modifications of known mass.
struct Gap {
    psm: PsmId,
    mass: f64,
    /// Modifications whose mass is not known.
    unknown: usize,
    /// Unmodified places.
    cysteines: usize,
    amines: usize,
}

impl Gap {
    fn rest(&self, fixed: Fixed) -> f64 {
        let [alkylation, label] =
            [fixed.alkylation, fixed.label].map(|entry| entry.map_or(0.0, |entry| entry.mass));
        self.mass - self.cysteines as f64 * alkylation - self.amines as f64 * label
    }

    fn is_closed_by(&self, fixed: Fixed) -> bool {
        self.unknown == 0 && self.rest(fixed).abs() <= TOLERANCE
    }
}

#[derive(Clone, Copy, Default)]
struct Fixed {
    alkylation: Option<&'static unimod::Entry>,
    label: Option<&'static unimod::Entry>,
}

pub fn reconcile(data: &mut Tables, table: &Table, file: &str) {
    let Some((stated, column)) = table.stated_masses.zip(table.columns.calculated) else { return };
    let gaps: Vec<_> = data
        .psms
        .ids()
        .filter_map(|psm| gap_of(data, psm, data.scores[stated].get(psm)?))
        .collect();
    data.scores.remove(STATED_MASS);
    let fixed = fixed_modifications(&gaps);
    declare(fixed, data, file);
    let mut unexplained = Tally::default();
    for gap in gaps.iter().filter(|gap| !gap.is_closed_by(Fixed::default())) {
        if gap.unknown > 0 || gap.is_closed_by(fixed) {
            close(gap, fixed, data);
        } else if !data.psms.is_decoy(gap.psm) && !is_measured_otherwise(data, gap) {
            // Decoys are left out, since those of a library can keep the m/z of their targets.
            let peptide = ProForma(&data.peptides, data.psms.peptidoform[gap.psm]);
            unexplained.add(|| format!("{:+.3} Da for {peptide}", gap.mass));
        }
    }
    unexplained.warn(
        &format!("In {file}, '{}' differs from the mass of some peptides", table.names[column]),
        "The table does not name all their modifications or labels. The inference does not need them, but exported masses will be off.",
    );
}

fn gap_of(data: &Tables, psm: PsmId, stated: f64) -> Option<Gap> {
    let form = data.psms.peptidoform[psm];
    let (sequence, sites) = (data.peptides.sequence(form), data.peptides.sites(form));
    let residues: f64 = sequence.bytes().map(chemistry::residue_mass).sum::<Option<_>>()?;
    let mut gap = Gap {
        psm,
        mass: stated - residues - WATER,
        unknown: 0,
        cysteines: free_cysteines(sequence, sites).count(),
        amines: free_amines(sequence, sites).count(),
    };
    for site in sites {
        match chemistry::mass_shift(&data.peptides.modifications[site.modification]) {
            Some(shift) => gap.mass -= shift,
            None => gap.unknown += 1,
        }
    }
    Some(gap)
}

fn free_places(sequence: &str, sites: &[Site], residue: u8) -> impl Iterator<Item = u32> {
    let places = (1..).zip(sequence.bytes()).filter(move |&(_, letter)| letter == residue);
    places
        .map(|(position, _)| position)
        .filter(|&position| sites.iter().all(|site| site.position != position))
}

fn free_cysteines(sequence: &str, sites: &[Site]) -> impl Iterator<Item = u32> {
    free_places(sequence, sites, b'C')
}

fn free_amines(sequence: &str, sites: &[Site]) -> impl Iterator<Item = u32> {
    let terminus = sites.iter().all(|site| site.position != 0).then_some(0);
    terminus.into_iter().chain(free_places(sequence, sites, b'K'))
}

fn fixed_modifications(gaps: &[Gap]) -> Fixed {
    let explained = |fixed| gaps.iter().filter(|gap| gap.is_closed_by(fixed)).count();
    let (mut best, mut most) = (Fixed::default(), explained(Fixed::default()));
    let checked = gaps.iter().filter(|gap| gap.unknown == 0).count();
    for label in [None].into_iter().chain(LABELS.map(unimod::by_id)) {
        for alkylation in [None].into_iter().chain(ALKYLATIONS.map(unimod::by_id)) {
            if most == checked {
                return best;
            }
            let fixed = Fixed { alkylation, label };
            let count = explained(fixed);
            if count > most && count as f64 >= LEAST_EXPLAINED * checked as f64 {
                (best, most) = (fixed, count);
            }
        }
    }
    best
}

fn declare(fixed: Fixed, data: &mut Tables, file: &str) {
    let places = [(fixed.alkylation, "C"), (fixed.label, "K"), (fixed.label, "N-term")];
    let names: Vec<_> = places
        .into_iter()
        .filter_map(|(entry, site)| Some(format!("{} ({site})", entry?.name)))
        .collect();
    if !names.is_empty() {
        log::info!(
            "The masses in {file} show fixed modifications that it does not name: {}.",
            names.join(", ")
        );
        data.searches[SearchId(0)].metadata.fixed_modifications = names;
    }
}

/// Adds the fixed modifications, and gives the rest of the gap to the unknown one. Several unknown ones
/// share it if they have one name.
fn close(gap: &Gap, fixed: Fixed, data: &mut Tables) {
    let peptides = &mut data.peptides;
    let form = data.psms.peptidoform[gap.psm];
    let (sequence, listed) = (peptides.sequence(form).to_owned(), peptides.sites(form).to_vec());
    let mut sites = listed.clone();
    let alkylated = free_cysteines(&sequence, &listed)
        .filter_map(|position| Some((position, fixed.alkylation?)));
    let labelled =
        free_amines(&sequence, &listed).filter_map(|position| Some((position, fixed.label?)));
    for (position, entry) in alkylated.chain(labelled) {
        sites.push(Site {
            position,
            modification: peptides.modification(Modification::Unimod(entry.id)),
        });
    }
    let mut unknown: Vec<_> = sites
        .iter_mut()
        .filter(|site| chemistry::mass_shift(&peptides.modifications[site.modification]).is_none())
        .collect();
    if unknown.windows(2).all(|pair| pair[0].modification == pair[1].modification) {
        for site in &mut unknown {
            let name = chemistry::name(&peptides.modifications[site.modification]);
            let label = format!("{name}|{:+.3}", gap.rest(fixed) / gap.unknown as f64);
            site.modification =
                peptides.modification(resolve_label(&label, Place::at(&sequence, site.position)));
        }
    }
    data.psms.peptidoform[gap.psm] = peptides.peptidoform(&sequence, &mut sites);
}

/// ionbot states the mass of the isotope that it matched, and a wrong one for some substitutions, which
/// the precursor then shows.
fn is_measured_otherwise(data: &Tables, gap: &Gap) -> bool {
    let psm = gap.psm;
    let (form, charge) = (data.psms.peptidoform[psm], data.psms.charge[psm]);
    let observed = data.spectra.mz.get(data.psms.spectrum[psm]);
    let pair = observed.zip(chemistry::calculated_mz(&data.peptides, form, charge));
    let of_precursor =
        pair.map(|(observed, calculated)| (observed - calculated) * f64::from(charge));
    is_isotope(gap.mass, TOLERANCE / 2.0)
        || of_precursor.is_some_and(|mass| is_isotope(mass, PRECURSOR_TOLERANCE))
}

fn is_isotope(mass_difference: f64, tolerance: f64) -> bool {
    (0..=3).any(|step| (mass_difference - f64::from(step) * ISOTOPE_STEP).abs() <= tolerance)
}
