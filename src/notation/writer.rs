//! Writes peptidoforms.

use std::fmt;

use super::Label;
use crate::model::chemistry::{self, Place, Terminus, unimod};
use crate::model::{Modification, Peptides, PeptidoformId, Site};

/// ProForma, as in `[Acetyl]-SAM[Oxidation]K`. It can express every peptidoform.
pub struct ProForma<'a>(pub &'a Peptides, pub PeptidoformId);

impl fmt::Display for ProForma<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let &Self(peptides, form) = self;
        let (sequence, sites) = (peptides.sequence(form), peptides.sites(form));
        let labels = |f: &mut fmt::Formatter, position: u32, before: &str, after: &str| {
            let mut here = sites.iter().filter(|site| site.position == position).peekable();
            if here.peek().is_none() {
                return Ok(());
            }
            f.write_str(before)?;
            here.try_for_each(|site| {
                write!(f, "[{}]", Label(&peptides.modifications[site.modification]))
            })?;
            f.write_str(after)
        };
        labels(f, Site::UNPLACED, "", "?")?;
        labels(f, 0, "", "-")?;
        let mut written = 0;
        for end in
            sites.iter().map(|site| site.position as usize).filter(|&end| end <= sequence.len())
        {
            if end > written {
                f.write_str(&sequence[written..end])?;
                labels(f, end as u32, "", "")?;
                written = end;
            }
        }
        f.write_str(&sequence[written..])?;
        labels(f, sequence.len() as u32 + 1, "-", "")
    }
}

/// OpenMS's notation, as in `.(Acetyl)SAM(Oxidation)K`.
///
/// OpenMS refuses a whole file for one name that it does not know at that site, and allows one
/// modification per position. What it cannot take is written as a mass, or else left out.
pub struct OpenMsNotation<'a>(pub &'a Peptides, pub PeptidoformId);

/// The newest Unimod record in OpenMS 2.6.
const LAST_RECORD_IN_OPENMS: u32 = 2017;

/// What Unimod has added to older records since: the start of their names, and the new residues.
/// Without residues the name is avoided everywhere.
const ADDED_SINCE: [(&str, &str); 13] = [
    ("TMT", "Y"),
    ("HNE", "R"),
    ("Lys-loss", "K"),
    ("Phosphoadenosine", "S"),
    ("LG-pyrrole", "C"),
    ("Label:13C(3)15N(1)", "S"),
    ("Biotin-tyramide", "CW"),
    ("Xlink:BuUrBu", "STY"),
    ("Methyl:2H(3)", ""),
    ("Biotin:Thermo-21360", ""),
    ("Biotin:Thermo-33033", ""),
    ("Delta:H(-1)N(-1)18O(1)", ""),
    ("Delta:H(4)C(3)O(2)", ""),
];

impl OpenMsNotation<'_> {
    /// Whether OpenMS 2.6 and later have this name at this place.
    pub fn knows(entry: &unimod::Entry, place: Place) -> bool {
        let is_new = |&(name, residues): &(&str, &str)| {
            let is_here = place.terminus.is_none() && residues.as_bytes().contains(&place.residue);
            entry.name.starts_with(name) && (is_here || residues.is_empty())
        };
        entry.id <= LAST_RECORD_IN_OPENMS && entry.fits(place) && !ADDED_SINCE.iter().any(is_new)
    }

    /// Whether reading the text gives the same peptidoform again.
    pub fn is_lossless(&self) -> bool {
        self.positions().all(|sites| match sites {
            [site] => self.has_name(site) || self.is_placed_mass(site),
            _ => false,
        })
    }

    fn positions(&self) -> impl Iterator<Item = &[Site]> {
        self.0.sites(self.1).chunk_by(|a, b| a.position == b.position)
    }

    fn modification(&self, site: &Site) -> &Modification {
        &self.0.modifications[site.modification]
    }

    fn is_placed_mass(&self, site: &Site) -> bool {
        site.position != Site::UNPLACED
            && matches!(self.modification(site), Modification::Mass { .. })
    }

    fn has_name(&self, site: &Site) -> bool {
        let Some(place) = Place::at(self.0.sequence(self.1), site.position) else { return false };
        match *self.modification(site) {
            Modification::Unimod(id) => {
                unimod::by_id(id).is_some_and(|entry| Self::knows(entry, place))
            }
            Modification::OpenMs(_) => true,
            _ => false,
        }
    }
}

impl<'a> OpenMsNotation<'a> {
    /// The same modifications in ProForma with Unimod's accessions, as OpenMS's Parquet files have them.
    pub fn in_proforma(self) -> impl fmt::Display + 'a {
        InProForma(self)
    }

    /// Calls `modified` after the residues up to each modified position.
    fn write(
        &self,
        f: &mut fmt::Formatter,
        modified: impl Fn(&mut fmt::Formatter, Option<Terminus>, Shown) -> fmt::Result,
    ) -> fmt::Result {
        let sequence = self.0.sequence(self.1);
        let mut written = 0;
        for sites in self.positions().filter(|sites| sites[0].position != Site::UNPLACED) {
            let position = sites[0].position as usize;
            let end = position.min(sequence.len());
            f.write_str(&sequence[std::mem::replace(&mut written, end)..end])?;
            let terminus = match position {
                0 => Some(Terminus::N),
                _ => (position > end).then_some(Terminus::C),
            };
            match sites {
                [site] if self.has_name(site) => {
                    modified(f, terminus, Shown::Name(self.modification(site)))?
                }
                [site] if self.is_placed_mass(site) => {
                    modified(f, terminus, Shown::Mass(self.modification(site)))?
                }
                _ => {
                    let shifts = sites
                        .iter()
                        .filter_map(|site| chemistry::mass_shift(self.modification(site)));
                    if let Some(total) = shifts.reduce(|a, b| a + b) {
                        modified(f, terminus, Shown::Total(total))?;
                    }
                }
            }
        }
        f.write_str(&sequence[written..])
    }
}

/// What stands for the modifications at one position.
enum Shown<'a> {
    Name(&'a Modification),
    Mass(&'a Modification),
    Total(f64),
}

impl fmt::Display for OpenMsNotation<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, |f, terminus, shown| {
            let dot = if terminus.is_some() { "." } else { "" };
            match shown {
                Shown::Name(modification) => write!(f, "{dot}({})", Label(modification)),
                Shown::Mass(modification) => write!(f, "{dot}[{}]", Label(modification)),
                Shown::Total(total) => write!(f, "{dot}[{total:+.6}]"),
            }
        })
    }
}

struct InProForma<'a>(OpenMsNotation<'a>);

impl fmt::Display for InProForma<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.write(f, |f, terminus, shown| {
            let [after, before] =
                [Terminus::N, Terminus::C].map(|end| if terminus == Some(end) { "-" } else { "" });
            match shown {
                Shown::Name(Modification::Unimod(id)) => write!(f, "{before}[UNIMOD:{id}]{after}"),
                Shown::Name(other) | Shown::Mass(other) => {
                    write!(f, "{before}[{}]{after}", Label(other))
                }
                Shown::Total(total) => write!(f, "{before}[{total:+.6}]{after}"),
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::super::PeptideReader;
    use super::*;

    #[test]
    fn openms_gets_only_names_that_it_can_load() {
        let cases = [
            ("[Acetyl]-SAM[Oxidation]K-[Amidated]", ".(Acetyl)SAM(Oxidation)K.(Amidated)", true),
            ("SAK[+1234.5]R", "SAK[+1234.5]R", true),
            ("SA[Phospho]K", "SA[+79.966331]K", false),
            ("SAM[Oxidation][+1000.0]K", "SAM[+1015.994915]K", false),
            ("SAM[unheard of]K", "SAMK", false),
        ];
        for (text, expected, lossless) in cases {
            let mut peptides = Peptides::default();
            let form = PeptideReader::default().read(text, &mut peptides).unwrap();
            let notation = OpenMsNotation(&peptides, form);
            assert_eq!(
                (notation.to_string().as_str(), notation.is_lossless()),
                (expected, lossless)
            );
        }
    }
}
