//! The text that stands for one modification: `Oxidation`, `UNIMOD:35`, `+15.9949`, `MOD:00425`,
//! `CHEMMOD:+15.9949`, or a name and a mass as `name|+15.9949`.

use std::borrow::Cow;
use std::fmt;

use crate::model::Modification;
use crate::model::chemistry::{self, Place, unimod};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    /// An unsigned mass is a shift, unless only the total of residue and shift makes sense.
    #[default]
    Common,
    /// An unsigned mass is the total, and any name is one that OpenMS knows.
    OpenMs,
}

/// Unimod's numbers, each with what programs write in place of its name: MaxQuant's abbreviations, Unimod's
/// descriptions, UniProt's names of modified residues, and SpectroMine's labels.
const OTHER_NAMES: [(u32, &str); 24] = [
    (35, "ox|Hydroxylation|Hydroxyproline|4-hydroxyproline|Methionine sulfoxide"),
    (21, "ph|Phosphorylation|Phosphoserine|Phosphothreonine|Phosphotyrosine"),
    (
        1,
        "ac|Acetylation|N6-acetyllysine|N-acetylalanine|N-acetylmethionine|N-acetylserine|N-acetylthreonine",
    ),
    (7, "de|Deamidation|Citrullination|Citrulline"),
    (121, "gl|GlyGly|Ubiquitination|Ubiquitin"),
    (4, "cam|Carbamidomethylation"),
    (2, "Amidation"),
    (5, "Carbamylation"),
    (34, "Methylation|N6-methyllysine|Omega-N-methylarginine"),
    (
        36,
        "Dimethylation|N6,N6-dimethyllysine|Asymmetric dimethylarginine|Symmetric dimethylarginine",
    ),
    (37, "Trimethylation|N6,N6,N6-trimethyllysine"),
    (122, "Formylation"),
    (40, "Sulfonation"),
    (64, "Succinylation|N6-succinyllysine"),
    (299, "Carboxylation"),
    (385, "Ammonia loss"),
    (23, "Water Loss"),
    (27, "Glu to PyroGlu"),
    (28, "Gln to PyroGlu"),
    (30, "Sodium"),
    (530, "Potassium"),
    (951, "Calcium"),
    (737, "TMT_Nter|TMT_Lys|TMT10plex|TMT11plex|TMT10|TMT11"),
    (2016, "TMTpro_Nter|TMTpro_Lys|TMTpro16plex|TMTpro18plex|TMT18"),
];

/// Interprets a label that stands at the first of `places` and may belong at any of them.
pub fn resolve(label: &str, places: &[Place], dialect: Dialect) -> Modification {
    let label = label.trim();
    let (name, mass) = match label.rsplit_once('|') {
        Some((name, mass)) if Mass::parse(mass).is_some() => (name, Mass::parse(mass)),
        _ => (label, None),
    };
    if let Some(mass) = Mass::parse(strip_prefix(name, "CHEMMOD:").unwrap_or(name)) {
        return mass.resolve(places, dialect);
    }
    let number = |prefix| strip_prefix(name, prefix)?.parse::<u32>().ok();
    let mass = mass.or_else(|| number("MOD:").and_then(unimod::psi_mod_mass).map(Mass::exact));
    let entry = (number("UNIMOD:").or_else(|| number("U:")).and_then(unimod::by_id))
        .or_else(|| pyro_glu(name, places))
        .or_else(|| by_name(strip_prefix(name, "U:").unwrap_or(name)))
        .or_else(|| mass?.explained(places));
    match (entry, dialect) {
        (Some(entry), _) => Modification::Unimod(entry.id),
        (None, Dialect::OpenMs) if is_balanced(label, '(', ')') && is_balanced(label, '[', ']') => {
            Modification::OpenMs(label.to_owned())
        }
        (None, _) => {
            Modification::Named { name: name.to_owned(), mass: mass.map(|mass| mass.value) }
        }
    }
}

/// The same for a label whose place is certain, or not known at all.
pub fn resolve_label(label: &str, place: Option<Place>) -> Modification {
    resolve(label, place.as_slice(), Dialect::Common)
}

fn is_balanced(name: &str, open: char, close: char) -> bool {
    let step =
        |depth: usize, c| (depth + usize::from(c == open)).checked_sub(usize::from(c == close));
    name.chars().try_fold(0, step) == Some(0)
}

/// A lone square bracket would break the peptide's notation.
fn fit_for_brackets(name: &str) -> Cow<'_, str> {
    if is_balanced(name, '[', ']') {
        name.into()
    } else {
        name.replace('[', "(").replace(']', ")").into()
    }
}

/// MaxQuant abbreviates GlyGly and both kinds of pyro-Glu as `gl`, so the residue has to tell.
fn pyro_glu(name: &str, places: &[Place]) -> Option<&'static unimod::Entry> {
    match places.first().filter(|_| name == "gl")?.residue {
        b'E' => unimod::by_id(27),
        b'Q' => unimod::by_id(28),
        _ => None,
    }
}

/// Also takes a name with its site, as in `Oxidation (M)`.
fn by_name(name: &str) -> Option<&'static unimod::Entry> {
    let without_site = name.rsplit_once(" (").map(|(bare, _)| bare);
    [Some(name), without_site].into_iter().flatten().find_map(|name| {
        let other = OTHER_NAMES
            .iter()
            .find(|(_, names)| names.split('|').any(|other| other.eq_ignore_ascii_case(name)));
        // pFind writes `Cation_Na` for `Cation:Na`.
        (unimod::by_name(name).or_else(|| unimod::by_id(other?.0)))
            .or_else(|| unimod::by_name(&name.replace('_', ":")))
    })
}

fn strip_prefix<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    let (head, rest) = text.split_at_checked(prefix.len())?;
    head.eq_ignore_ascii_case(prefix).then_some(rest)
}

#[derive(Clone, Copy)]
struct Mass {
    value: f64,
    decimals: usize,
    /// Without trailing zeros, with which engines pad a rounded mass.
    significant_decimals: usize,
    signed: bool,
}

impl Mass {
    const MAX_DECIMALS: usize = 6;

    fn parse(text: &str) -> Option<Self> {
        let value = text.parse().ok().filter(|value: &f64| value.abs() < 1e6)?;
        let decimals = match text.contains(['e', 'E']) {
            true => Self::MAX_DECIMALS,
            false => text.split_once('.').map_or(0, |(_, fraction)| fraction.len()),
        };
        let signed = text.starts_with(['+', '-']);
        let padding = text.bytes().rev().take_while(|&digit| digit == b'0').count().min(decimals);
        let [decimals, significant_decimals] =
            [decimals, decimals - padding].map(|count| count.min(Self::MAX_DECIMALS));
        Some(Self { value, decimals, significant_decimals, signed })
    }

    fn exact(value: f64) -> Self {
        Self {
            value,
            decimals: Self::MAX_DECIMALS,
            significant_decimals: Self::MAX_DECIMALS,
            signed: true,
        }
    }

    fn explained(self, places: &[Place]) -> Option<&'static unimod::Entry> {
        let rounding = 0.51 / 10_f64.powi(self.significant_decimals as i32);
        unimod::by_mass(self.value, rounding.max(unimod::EXACT), places)
    }

    /// The shift, if this mass includes the residue or the terminal group.
    fn as_total(self, place: Option<&Place>) -> Option<Self> {
        let place = place.filter(|_| !self.signed)?;
        Some(Self { value: self.value - chemistry::unmodified_mass(*place), ..self })
    }

    fn resolve(self, places: &[Place], dialect: Dialect) -> Modification {
        let from_total = self.as_total(places.first());
        let is_nominal_terminus =
            self.decimals == 0 && places.first().is_some_and(|at| at.terminus.is_some());
        let (likely, other) = match dialect {
            // pepXML's `n[43]` is an acetyl group, not a carbamyl shift.
            Dialect::Common if is_nominal_terminus => (from_total.unwrap_or(self), Some(self)),
            Dialect::Common => (self, from_total),
            Dialect::OpenMs => (from_total.unwrap_or(self), None),
        };
        match likely.explained(places).or_else(|| other?.explained(places)) {
            Some(entry) => Modification::Unimod(entry.id),
            None => {
                let scale = 10_f64.powi(likely.decimals as i32);
                let shift = (likely.value * scale).round() / scale;
                Modification::Mass { shift, decimals: likely.decimals }
            }
        }
    }
}

/// Displays a modification as a label that [`resolve`] reads back.
pub struct Label<'a>(pub &'a Modification);

impl fmt::Display for Label<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Modification::Unimod(id) => match unimod::by_id(*id) {
                Some(entry) => f.write_str(&entry.name),
                None => write!(f, "UNIMOD:{id}"),
            },
            Modification::Mass { shift, decimals } => write!(f, "{shift:+.decimals$}"),
            Modification::Named { name, mass: Some(mass) } => {
                write!(f, "{}|{mass:+}", fit_for_brackets(name))
            }
            Modification::Named { name, mass: None } | Modification::OpenMs(name) => {
                f.write_str(&fit_for_brackets(name))
            }
        }
    }
}
