//! Where on a peptide a modification is, and where it may be.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Terminus {
    N,
    C,
}

/// One position of a peptide.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    /// The residue there; for a terminus, the one next to it.
    pub residue: u8,
    pub terminus: Option<Terminus>,
}

impl Place {
    /// 0 is the N terminus and the length plus one the C terminus.
    pub fn at(sequence: &str, position: u32) -> Option<Self> {
        let (residues, position) = (sequence.as_bytes(), position as usize);
        let (residue, terminus) = match position {
            0 => (residues.first(), Some(Terminus::N)),
            _ if position == residues.len() + 1 => (residues.last(), Some(Terminus::C)),
            _ => (residues.get(position - 1), None),
        };
        Some(Self { residue: *residue?, terminus })
    }
}

/// A rule for the places of a modification, written as in Unimod: `M`, `Protein N-term`,
/// `N-term Q`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Specificity {
    pub residue: Option<u8>,
    pub terminus: Option<Terminus>,
    pub of_protein: bool,
}

impl Specificity {
    pub fn allows(self, place: Place) -> bool {
        self.terminus == place.terminus && self.residue.is_none_or(|only| only == place.residue)
    }

    /// A place that this allows.
    pub fn place(self) -> Place {
        Place { residue: self.residue.unwrap_or(b'X'), terminus: self.terminus }
    }

    /// Picks out the words it knows, so mzTab's `Any N-term` and `Anywhere` work too.
    pub fn parse(text: &str) -> Self {
        let mut specificity = Self::default();
        for word in text.to_ascii_uppercase().split_whitespace() {
            match word.as_bytes() {
                b"PROTEIN" => specificity.of_protein = true,
                b"N-TERM" => specificity.terminus = Some(Terminus::N),
                b"C-TERM" => specificity.terminus = Some(Terminus::C),
                &[letter] if letter.is_ascii_uppercase() && letter != b'X' => {
                    specificity.residue = Some(letter)
                }
                _ => {}
            }
        }
        specificity
    }
}

impl fmt::Display for Specificity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let protein = if self.of_protein { "Protein " } else { "" };
        match (self.terminus, self.residue.map(char::from)) {
            (Some(end), Some(residue)) => write!(f, "{protein}{end:?}-term {residue}"),
            (Some(end), None) => write!(f, "{protein}{end:?}-term"),
            (None, residue) => write!(f, "{}", residue.unwrap_or('X')),
        }
    }
}
