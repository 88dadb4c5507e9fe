//! Where proteases cut.

use std::ops::Range;

/// The residues after and before which an enzyme cuts, and whether a following proline stops it.
type Rule = (&'static str, &'static str, bool);

const ENZYMES: [(&str, Rule); 10] = [
    ("trypsin/p", ("KR", "", false)),
    ("trypsin", ("KR", "", true)),
    ("lys-c", ("K", "", true)),
    ("lys-c/p", ("K", "", false)),
    ("lys-n", ("", "K", false)),
    ("arg-c", ("R", "", true)),
    ("asp-n", ("", "D", false)),
    ("glu-c", ("DE", "", false)),
    ("chymotrypsin", ("FWYL", "", true)),
    ("chymotrypsin/p", ("FWYL", "", false)),
];

/// An enzyme, and how many of a peptide's two ends it must have made.
#[derive(Clone, Copy, Debug)]
pub struct Digestion {
    rule: Rule,
    specific_ends: usize,
}

/// Trypsin, also before proline, at both ends.
impl Default for Digestion {
    fn default() -> Self {
        Self { rule: ENZYMES[0].1, specific_ends: 2 }
    }
}

impl Digestion {
    /// `None` for an unknown enzyme. Its name is one of those that `-enzyme` takes.
    pub fn new(enzyme: &str, specific_ends: usize) -> Option<Self> {
        ENZYMES
            .iter()
            .find(|(name, _)| name.eq_ignore_ascii_case(enzyme))
            .map(|&(_, rule)| Self { rule, specific_ends })
    }

    pub(crate) fn enzymes() -> Vec<&'static str> {
        ENZYMES.iter().map(|(name, _)| *name).collect()
    }

    /// By a name as search engines write it, such as `Trypsin/P` or `LysC`.
    pub(crate) fn named(enzyme: &str) -> Option<(&'static str, Self)> {
        let key = crate::model::normalized(enzyme);
        let known = ENZYMES.iter().find(|(name, _)| crate::model::normalized(name) == key);
        known.map(|&(name, rule)| (name, Self { rule, specific_ends: 2 }))
    }

    pub(crate) fn missed_cleavages(self, peptide: &[u8]) -> usize {
        peptide.windows(2).filter(|pair| self.cuts_between(pair[0], pair[1])).count()
    }

    fn cuts_between(self, first: u8, second: u8) -> bool {
        let (after, before, stops_at_proline) = self.rule;
        after.as_bytes().contains(&first) && !(stops_at_proline && second == b'P')
            || before.as_bytes().contains(&second)
    }

    pub(super) fn allows(self, protein: &[u8], peptide: Range<usize>) -> bool {
        let is_cut = |at: usize| {
            at == 0 || at == protein.len() || self.cuts_between(protein[at - 1], protein[at])
        };
        // Cells remove the initial methionine, and sometimes the next residue too.
        let is_mature_start = peptide.start <= 2 && protein[0] == b'M';
        usize::from(is_cut(peptide.start) || is_mature_start) + usize::from(is_cut(peptide.end))
            >= self.specific_ends
    }
}
