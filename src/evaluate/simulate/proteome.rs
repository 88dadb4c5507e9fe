//! The simulated database and sample.

use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_pcg::Pcg64;

use super::{Settings, complexes};
use crate::base::order::sorted_set;
use crate::model::{Interner, Ragged};

/// Residues other than K and R, in about their natural proportions.
const RESIDUES: &[u8] =
    b"AAAAAAACCDDDDDEEEEEEEFFFFGGGGGGGHHHIIIILLLLLLLLLLMMNNNNPPPPPPQQQQQSSSSSSSSTTTTTVVVVVVWYYY";
/// The chance that a member of a present complex is in the sample.
const MEMBER_PRESENT: f64 = 0.8;
/// The spread of the natural logarithm of protein abundance, and of peptide response.
const ABUNDANCE_SPREAD: f64 = 1.6;
const RESPONSE_SPREAD: f64 = 1.3;

/// A database, and the amounts of its proteins in one sample.
pub struct Proteome {
    pub(super) settings: Settings,
    /// The targets' tryptic peptides. A decoy has each of them reversed, up to its last residue.
    pub(super) peptides: Interner<usize>,
    pub(super) proteins: Ragged<usize, usize>,
    pub(super) proteins_of_peptide: Ragged<usize, usize>,
    /// Zero for a protein that is absent.
    pub(super) abundances: Vec<f64>,
    /// How well each peptide is measured.
    pub(super) responses: Vec<f64>,
    pub(super) complexes: Vec<Vec<usize>>,
    pub(super) families: Vec<Family>,
}

impl Proteome {
    /// Draws the proteins, their families and their complexes.
    pub fn new(settings: &Settings) -> Self {
        let random = &mut Pcg64::seed_from_u64(settings.seed);
        let (peptides, proteins, families) = families(settings, random);
        let (complexes, abundances) = match &settings.complexes {
            None => {
                let complexes = complexes::made_up(&families, random);
                let abundances = abundances(settings, &families, &complexes, random);
                (complexes, abundances)
            }
            Some(known) => {
                let complexes = complexes::cast(known, proteins.len(), random);
                let mut abundances = abundances(settings, &families, &[], random);
                settle_members(settings, &complexes, &mut abundances, random);
                (complexes, abundances)
            }
        };
        let proteins_of_peptide = proteins.transposed(peptides.len());
        let responses = (0..peptides.len()).map(|_| log_normal(RESPONSE_SPREAD, random)).collect();
        Self {
            settings: settings.clone(),
            peptides,
            proteins,
            proteins_of_peptide,
            abundances,
            responses,
            complexes,
            families,
        }
    }

    /// The accessions of the proteins that are in the sample.
    pub fn present(&self) -> impl Iterator<Item = String> {
        (0..self.proteins.len())
            .filter(|&id| self.abundances[id] > 0.0)
            .map(|id| accession(id, false))
    }

    pub(super) fn peptide(&self, id: usize, decoy: bool) -> String {
        let (body, last) = self.peptides[id].split_at(self.peptides[id].len() - 1);
        if decoy {
            body.chars().rev().chain(last.chars()).collect()
        } else {
            self.peptides[id].to_owned()
        }
    }
}

pub(super) fn accession(protein: usize, decoy: bool) -> String {
    format!("{}SIM{:05}", if decoy { "DECOY_" } else { "" }, protein + 1)
}

pub(super) type Family = std::ops::Range<usize>;

/// A homolog keeps each of its founder's peptides with a chance of its own, from 30% to 95%.
fn families(
    settings: &Settings,
    random: &mut Pcg64,
) -> (Interner<usize>, Ragged<usize, usize>, Vec<Family>) {
    let (mut peptides, mut proteins, mut families) =
        (Interner::default(), Ragged::default(), Vec::new());
    while proteins.len() < settings.proteins {
        let count = (18.0 * log_normal(0.6, random)).ceil() as usize + 1;
        let founder: Vec<usize> = (0..count).map(|_| peptides.intern(&peptide(random))).collect();
        let first: usize = proteins.push(founder.iter().copied());
        while proteins.len() < settings.proteins
            && random.random::<f64>() > 1.0 / settings.family_size
        {
            let similarity = random.random_range(0.3..0.95);
            let inherit = |&own: &usize| {
                if random.random_bool(similarity) { own } else { peptides.intern(&peptide(random)) }
            };
            proteins.push(founder.iter().map(inherit));
        }
        families.push(first..proteins.len());
    }
    (peptides, proteins, families)
}

fn peptide(random: &mut Pcg64) -> String {
    let length = 6 + random.random_range(0..9) + random.random_range(0..9);
    let mut sequence: String =
        (0..length).map(|_| char::from(RESIDUES[random.random_range(0..RESIDUES.len())])).collect();
    sequence.push(if random.random_bool(0.5) { 'K' } else { 'R' });
    sequence
}

pub(super) fn abundances(
    settings: &Settings,
    families: &[Family],
    complexes: &[Vec<usize>],
    random: &mut Pcg64,
) -> Vec<f64> {
    let mut chances = vec![settings.family_present; settings.proteins];
    for members in complexes {
        let chance =
            if random.random::<f64>() < settings.family_present { MEMBER_PRESENT } else { 0.0 };
        for &member in members {
            chances[member] = chance;
        }
    }
    let mut abundances = vec![0.0; settings.proteins];
    for family in families {
        let is_present = random.random::<f64>() < chances[family.start];
        for protein in family.clone().filter(|_| is_present) {
            if protein == family.start || random.random::<f64>() < settings.homolog_present {
                abundances[protein] = log_normal(ABUNDANCE_SPREAD, random);
            }
        }
    }
    abundances
}

/// Known complexes overlap. A member can be there if any of its complexes is, whatever its family.
fn settle_members(
    settings: &Settings,
    complexes: &[Vec<usize>],
    abundances: &mut [f64],
    random: &mut Pcg64,
) {
    let formed = complexes.iter().filter(|_| random.random::<f64>() < settings.family_present);
    let expected = sorted_set(formed.flatten().copied());
    for &member in complexes.iter().flatten() {
        abundances[member] = 0.0;
    }
    for member in expected {
        if random.random_bool(MEMBER_PRESENT) {
            abundances[member] = log_normal(ABUNDANCE_SPREAD, random);
        }
    }
}

pub(super) fn log_normal(spread: f64, random: &mut Pcg64) -> f64 {
    (spread * random.sample::<f64, _>(StandardNormal)).exp()
}
