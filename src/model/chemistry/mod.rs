//! Masses and modifications. The data come from the `mzcore` crate.

mod specificity;
pub mod unimod;

use std::sync::LazyLock;

use mzcore::prelude::{AmbiguousMolecule, AminoAcid};
pub use specificity::{Place, Specificity, Terminus};

use crate::model::{Modification, Peptides, PeptidoformId, Site, finite};

pub const PROTON: f64 = 1.007_276_466_6;
pub const HYDROGEN: f64 = 1.007_825_032_1;
pub const WATER: f64 = 18.010_564_683_7;

/// By letter. NaN stands for no mass, so that a sum needs no branches.
static RESIDUE_MASSES: LazyLock<[f64; 256]> = LazyLock::new(|| {
    let mass = |letter: u8| match &*AminoAcid::try_from(letter).ok()?.formulas() {
        [formula] if letter != b'X' && letter.is_ascii_uppercase() => {
            Some(formula.monoisotopic_mass().value)
        }
        _ => None,
    };
    std::array::from_fn(|letter| mass(letter as u8).unwrap_or(f64::NAN))
});

/// The monoisotopic mass of a residue; `None` for the ambiguous B, X and Z.
pub fn residue_mass(letter: u8) -> Option<f64> {
    finite(RESIDUE_MASSES[usize::from(letter)])
}

/// What a total mass includes besides the modification: the residue, or the terminal H or OH.
pub fn unmodified_mass(place: Place) -> f64 {
    match place.terminus {
        Some(Terminus::N) => HYDROGEN,
        Some(Terminus::C) => WATER - HYDROGEN,
        None => residue_mass(place.residue).unwrap_or(0.0),
    }
}

/// The Unimod name, or whatever the input gave.
pub fn name(modification: &Modification) -> String {
    match modification {
        Modification::Unimod(id) => {
            unimod::by_id(*id).map_or_else(|| format!("UNIMOD:{id}"), |entry| entry.name.clone())
        }
        Modification::Mass { shift, decimals } => format!("{shift:+.decimals$}"),
        Modification::Named { name, .. } | Modification::OpenMs(name) => name.clone(),
    }
}

pub fn mass_shift(modification: &Modification) -> Option<f64> {
    match *modification {
        Modification::Unimod(id) => unimod::by_id(id).map(|entry| entry.mass),
        Modification::Mass { shift, .. } => Some(shift),
        Modification::Named { mass, .. } => mass,
        Modification::OpenMs(_) => None,
    }
}

/// The mass of each residue with its modifications, the termini's on the first and the last. Sums
/// from either end are the b and y fragments. `None` if a mass or a place is unknown.
pub fn residue_masses(peptides: &Peptides, form: PeptidoformId) -> Option<Vec<f64>> {
    let mut masses: Vec<f64> =
        peptides.sequence(form).bytes().map(residue_mass).collect::<Option<_>>()?;
    for site in peptides.sites(form) {
        let position =
            Some(site.position as usize).filter(|&position| position <= masses.len() + 1)?;
        let residue = position.saturating_sub(1).min(masses.len().checked_sub(1)?);
        masses[residue] += mass_shift(&peptides.modifications[site.modification])?;
    }
    Some(masses)
}

/// The theoretical m/z, if the charge and the mass of every part are known.
pub fn calculated_mz(peptides: &Peptides, form: PeptidoformId, charge: i16) -> Option<f64> {
    let masses = &*RESIDUE_MASSES;
    let residues = peptides.sequence(form).bytes().map(|letter| masses[usize::from(letter)]).sum();
    let add =
        |sum: f64, site: &Site| Some(sum + mass_shift(&peptides.modifications[site.modification])?);
    let mass = WATER + peptides.sites(form).iter().try_fold(finite(residues)?, add)?;
    let charge = f64::from(charge);
    (charge != 0.0).then(|| ((mass + charge * PROTON) / charge.abs() * 1e6).round() / 1e6)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn mz_agrees_with_openms() {
        let mut peptides = Peptides::default();
        let modification = peptides.modification(Modification::Unimod(35));
        let form = peptides.peptidoform("SAMPLER", &mut [Site { position: 3, modification }]);
        // pyopenms: AASequence.fromString("SAM(Oxidation)PLER").getMZ(2)
        assert!((calculated_mz(&peptides, form, 2).unwrap() - 410.205_10).abs() < 1e-4);
        assert_eq!(calculated_mz(&peptides, form, 0), None);
        let ambiguous = peptides.peptidoform("SAXPLER", &mut []);
        assert_eq!(calculated_mz(&peptides, ambiguous, 2), None);
    }
}
