//! Look-ups in Unimod (Creasy and Cottrell 2004).
//!
//! Only Unimod is loaded, on first use: all of `mzcore`'s ontologies would cost 200 MB.

use std::sync::LazyLock;

use mzcore::ontology::{PsiMod, Unimod};
use mzcore::prelude::IsAminoAcid;
use mzcore::sequence::{PlacementRule, Position, SimpleModificationInner};
use mzcv::{AccessionCode, CVIndex};

use super::{Place, Specificity, Terminus};
use crate::base::order::Order;

pub struct Entry {
    pub id: u32,
    pub name: String,
    /// The monoisotopic mass shift.
    pub mass: f64,
    pub specificities: Vec<Specificity>,
}

impl Entry {
    pub fn fits(&self, place: Place) -> bool {
        self.specificities.iter().any(|specificity| specificity.allows(place))
    }
}

/// The modifications that searches commonly allow, likeliest first. Only these are recognised from
/// a rounded mass, and they win over others of the same mass.
const COMMON: [u32; 29] = [
    4, 35, 21, 1, 7, 28, 27, 26, 737, 2016, 214, 730, 121, 259, 267, 188, 481, 34, 36, 37, 5, 6,
    39, 24, 2, 765, 766, 385, 23,
];

/// How far an exactly given mass may be from Unimod's, in dalton.
pub const EXACT: f64 = 0.001;

static ENTRIES: LazyLock<Vec<Entry>> = LazyLock::new(|| {
    let index = CVIndex::<Unimod>::init_static();
    let mut entries: Vec<_> = index.data().iter().filter_map(|record| entry(record)).collect();
    entries.order_by_key(|entry| entry.id);
    entries
});

/// While a job begins, only one thread has work. Later all of them would wait for the entries.
pub fn load_on_idle_thread() {
    if rayon::current_num_threads() > 1 {
        rayon::spawn(|| _ = LazyLock::force(&ENTRIES));
    }
}

/// Writers ask this for each modification of each PSM.
pub fn by_id(id: u32) -> Option<&'static Entry> {
    static BY_ID: LazyLock<foldhash::HashMap<u32, &Entry>> =
        LazyLock::new(|| ENTRIES.iter().map(|entry| (entry.id, entry)).collect());
    BY_ID.get(&id).copied()
}

pub fn by_name(name: &str) -> Option<&'static Entry> {
    let exact = ENTRIES.iter().find(|entry| entry.name == name);
    exact.or_else(|| ENTRIES.iter().find(|entry| entry.name.eq_ignore_ascii_case(name)))
}

/// The entry that explains a mass shift at one of `places`, if there is little doubt.
pub fn by_mass(shift: f64, tolerance: f64, places: &[Place]) -> Option<&'static Entry> {
    let explains = |entry: &&Entry| {
        (entry.mass - shift).abs() <= tolerance && places.iter().any(|&place| entry.fits(place))
    };
    COMMON.into_iter().filter_map(by_id).find(explains).or_else(|| {
        let is_substitution = |entry: &Entry| entry.name.get(3..5) == Some("->");
        let mut others = ENTRIES.iter().filter(explains).filter(|entry| !is_substitution(entry));
        others.next().filter(|_| tolerance <= EXACT && others.next().is_none())
    })
}

/// The mass shift of a PSI-MOD term, which PRIDE's exports use in place of Unimod.
pub fn psi_mod_mass(id: u32) -> Option<f64> {
    static TERMS: LazyLock<Vec<Entry>> = LazyLock::new(|| {
        CVIndex::<PsiMod>::init_static().data().iter().filter_map(|term| entry(term)).collect()
    });
    TERMS.iter().find(|term| term.id == id).map(|term| term.mass)
}

fn entry(record: &SimpleModificationInner) -> Option<Entry> {
    let SimpleModificationInner::Database { specificities, formula, id } = record else {
        return None;
    };
    let AccessionCode::Numeric(number) = id.id() else { return None };
    let rules = specificities.iter().flat_map(|(rules, ..)| rules);
    Some(Entry {
        id: number,
        name: id.name.to_string(),
        mass: (formula.monoisotopic_mass().value * 1e6).round() / 1e6,
        specificities: rules.flat_map(specificities_of).collect(),
    })
}

fn specificities_of(rule: &PlacementRule) -> Vec<Specificity> {
    let (residues, position) = match rule {
        PlacementRule::AminoAcid(residues, position) => {
            (residues.iter().map(|residue| residue.one_letter_code()).collect(), position)
        }
        PlacementRule::Position(position) => (vec![None], position),
        PlacementRule::PsiModification(..) => return Vec::new(),
    };
    let terminus = match position {
        Position::Anywhere => None,
        Position::AnyNTerm | Position::ProteinNTerm => Some(Terminus::N),
        Position::AnyCTerm | Position::ProteinCTerm => Some(Terminus::C),
    };
    let of_protein = matches!(position, Position::ProteinNTerm | Position::ProteinCTerm);
    let specificity = |letter: Option<char>| Specificity {
        residue: letter.map(|letter| letter as u8),
        terminus,
        of_protein,
    };
    residues.into_iter().map(specificity).collect()
}
