//! Turns the text of a modified peptide into a peptidoform.

use super::label::{Dialect, resolve};
use crate::base::error::{Error, Result};
use crate::base::limits::{self, PEPTIDE_BYTES};
use crate::base::tally::excerpt;
use crate::io::delimited::records::{every_byte, trimmed};
use crate::model::chemistry::{Place, Terminus, unimod};
use crate::model::{Dictionary, Flank, Modification, Peptides, PeptidoformId, Site};

/// Serves one [`Peptides`] table, whose modification ids it remembers.
#[derive(Default)]
pub struct PeptideReader {
    dialect: Dialect,
    /// By label and place: the modification, and the terminus that it moves to, if any.
    resolved: Dictionary<(crate::model::ModificationId, Option<Terminus>)>,
    key: String,
    sequence: String,
    sites: Vec<Site>,
}

impl PeptideReader {
    pub fn new(dialect: Dialect) -> Self {
        Self { dialect, ..Self::default() }
    }

    /// Reads a peptide without flanks: `PEM(Oxidation)K`, `.(Acetyl)PEK`, `[+229.16]-PEK`,
    /// `n[43]PEM[147]K`, `PEM+15.995K`, `_PEM(ox)K_` or `PEM*K`.
    pub fn read(&mut self, text: &str, peptides: &mut Peptides) -> Result<PeptidoformId> {
        self.read_with(text, [], peptides)
    }

    /// The same, with more modifications given as positions and labels.
    pub fn read_with<'a>(
        &mut self,
        text: &'a str,
        others: impl IntoIterator<Item = (u32, &'a str)>,
        peptides: &mut Peptides,
    ) -> Result<PeptidoformId> {
        if text.len() > PEPTIDE_BYTES {
            return Err(limits::exceeded(format!(
                "a peptide is longer than {PEPTIDE_BYTES} characters"
            )));
        }
        self.sequence.clear();
        self.sites.clear();
        let mut labels = Vec::new();
        if !text.is_empty() && every_byte(text, |byte| byte.is_ascii_uppercase()) {
            self.sequence.push_str(text);
        } else if scan(trimmed(text), &mut self.sequence, &mut labels).is_none() {
            return Err(Error::corrupt(format!("'{}' is no peptide sequence", excerpt(text)))
                .remedy("Expected letters with modifications in brackets, as in PEM[+15.995]K."));
        }
        for (position, label) in labels.into_iter().chain(others) {
            let site = self.site(position, label, peptides);
            self.sites.push(site);
        }
        self.move_second_label(peptides);
        Ok(peptides.peptidoform(&self.sequence, &mut self.sites))
    }

    /// PEAKS writes the labels of the N terminus and of a first lysine alike: `K(+229.16)(+229.16)`.
    fn move_second_label(&mut self, peptides: &Peptides) {
        if let [first, second, ..] = &mut self.sites[..]
            && first == second
            && first.position == 1
            && fits(&peptides.modifications[first.modification], Place::at(&self.sequence, 0))
        {
            first.position = 0;
        }
    }

    fn site(&mut self, position: u32, label: &str, peptides: &mut Peptides) -> Site {
        let c_terminus = self.sequence.len() as u32 + 1;
        let here = Place::at(&self.sequence, position);
        // Many engines put a terminal modification on the first or last residue.
        let adjacent = match position {
            1 => Place::at(&self.sequence, 0),
            _ if position == c_terminus - 1 => Place::at(&self.sequence, c_terminus),
            _ => None,
        };
        self.key.clear();
        self.key.push_str(label);
        for place in [here, adjacent] {
            let code =
                place.map_or((0, 0), |at| (at.residue, at.terminus.map_or(1, |t| t as u8 + 2)));
            self.key.push(code.0.into());
            self.key.push(code.1.into());
        }
        let (modification, moved) = self.resolved.get(&self.key).copied().unwrap_or_else(|| {
            let places: Vec<_> = here.into_iter().chain(adjacent).collect();
            let modification = resolve(label, &places, self.dialect);
            let moved = adjacent.filter(|&at| {
                fits(&modification, Some(at))
                    && (!fits(&modification, here) || is_side_reaction(label, at))
            });
            let resolved = (peptides.modification(modification), moved.and_then(|at| at.terminus));
            self.resolved.insert(&self.key, resolved);
            resolved
        });
        let position = match moved {
            Some(Terminus::N) => 0,
            Some(Terminus::C) => c_terminus,
            None => here.map_or(Site::UNPLACED, |_| position),
        };
        Site { position, modification }
    }
}

/// Unimod allows acetyl groups and labels on these residues too, but a bare mass on a first
/// residue nearly always stands for the N terminus.
fn is_side_reaction(label: &str, terminus: Place) -> bool {
    terminus.terminus == Some(Terminus::N)
        && b"STHY".contains(&terminus.residue)
        && label.parse::<f64>().is_ok()
}

fn fits(modification: &Modification, place: Option<Place>) -> bool {
    let (Modification::Unimod(id), Some(place)) = (modification, place) else { return false };
    unimod::by_id(*id).is_some_and(|entry| entry.fits(place))
}

/// Collects the residues, and each label with its position. `None` if the text is no peptide.
fn scan<'a>(text: &'a str, sequence: &mut String, labels: &mut Vec<(u32, &'a str)>) -> Option<()> {
    let bytes = text.as_bytes();
    let mut past_last_residue = false;
    let mut at = 0;
    while let Some(&byte) = bytes.get(at) {
        let position = sequence.len() as u32 + u32::from(past_last_residue);
        let next = bytes.get(at + 1).copied().unwrap_or(0);
        let mut length = 1;
        match byte {
            b'A'..=b'Z' if !past_last_residue => {
                length = bytes[at..].iter().take_while(|byte| byte.is_ascii_uppercase()).count();
                sequence.push_str(&text[at..at + length]);
            }
            b'(' | b'[' | b'{' => {
                length = bracket_length(&bytes[at..])?;
                labels.push((position, &text[at + 1..at + length - 1]));
            }
            b'+' | b'-' if next.is_ascii_digit() => {
                length +=
                    bytes[at + 1..].iter().take_while(|b| matches!(b, b'0'..=b'9' | b'.')).count();
                labels.push((position, &text[at..at + length]));
            }
            // MaxQuant's `_AApSK_`.
            b'p' if bytes[0] == b'_' && b"STY".contains(&next) => {
                labels.push((position + 1, "Phospho"))
            }
            b'n' if at == 0 && next == b'[' => {}
            b'c' if next == b'[' && text.ends_with(']') && !text[at + 2..].contains('[') => {
                past_last_residue = true;
            }
            b'.' | b'-' | b'_' => past_last_residue = !sequence.is_empty(),
            b'?' if sequence.is_empty() => {
                for (position, _) in labels.iter_mut() {
                    *position = Site::UNPLACED;
                }
            }
            b'/' if text[at + 1..].parse::<i16>().is_ok() => break,
            // A doubled symbol is Markdown's, as in `PEP**T**IDE`.
            b'*' | b'#' | b'@' | b'^' | b'~' | b'$' | b'%' | b'!' if next != byte => {
                labels.push((position, &text[at..=at]));
            }
            _ if byte.is_ascii_alphabetic() && !past_last_residue => {
                sequence.push(char::from(byte.to_ascii_uppercase()));
            }
            _ => return None,
        }
        at += length;
    }
    (!sequence.is_empty()).then_some(())
}

/// The length up to the matching bracket. Names nest them, as in `(Label:13C(6))`.
fn bracket_length(text: &[u8]) -> Option<usize> {
    let open = text[0];
    let close = if open == b'(' { b')' } else { open + 2 };
    let mut depth = 0;
    let closes = |&byte: &u8| {
        depth += i32::from(byte == open) - i32::from(byte == close);
        depth == 0
    };
    text.iter().position(closes).map(|index| index + 1)
}

/// Splits `K.PEPTIDER.A`. Masses contain dots too, so only the two outer places count.
pub fn split_flanks(text: &str) -> (Flank, &str, Flank) {
    let is_flank = |byte: &u8| byte.is_ascii_alphabetic() || b"-_*?[]".contains(byte);
    match text.as_bytes() {
        [before, b'.', .., b'.', after] if is_flank(before) && is_flank(after) => {
            let end = text.len() - 2;
            (Flank::parse(&text[..1]), &text[2..end], Flank::parse(&text[end + 1..]))
        }
        _ => (Flank::Unknown, text, Flank::Unknown),
    }
}

#[cfg(test)]
mod tests {
    use super::super::ProForma;
    use super::*;

    fn normalised(text: &str, dialect: Dialect) -> Result<String> {
        let mut peptides = Peptides::default();
        let form = PeptideReader::new(dialect).read(split_flanks(text).1, &mut peptides)?;
        Ok(ProForma(&peptides, form).to_string())
    }

    #[test]
    fn all_notations_of_one_modification_agree() {
        let notations = "SAM(Oxidation)K SAM(UniMod:35)K SAM[+15.9949]K SAM[15.99]K SAM[16]K \
                         SAM[147]K SAM[UNIMOD:35]K _SAM(ox)K_ SAM+15.995K R.SAM[15.9949]K.- \
                         SAM[MOD:00425]K SAM[Oxidation]K/2";
        for text in notations.split(' ') {
            assert_eq!(normalised(text, Dialect::Common).unwrap(), "SAM[Oxidation]K", "{text}");
        }
    }

    #[test]
    fn terminal_modifications_reach_their_terminus() {
        for text in
            [".(Acetyl)AMK", "[+42.0106]-AMK", "n[43]AMK", "K.[UNIMOD:1]AMK.A", "A[42.01]MK"]
        {
            assert_eq!(normalised(text, Dialect::Common).unwrap(), "[Acetyl]-AMK", "{text}");
        }
        for text in ["AMK.(Amidated)", "AMK-[-0.984]", "AMKc[16.019]"] {
            assert_eq!(normalised(text, Dialect::Common).unwrap(), "AMK-[Amidated]", "{text}");
        }
    }

    #[test]
    fn unknown_and_nested_labels_are_kept() {
        let common = |text| normalised(text, Dialect::Common).unwrap();
        assert_eq!(common("AK(Label:13C(6))"), "AK[Label:13C(6)]");
        assert_eq!(common("AK[+1234.50]R"), "AK[+1234.50]R");
        assert_eq!(common("AM*K"), "AM[*]K");
        assert_eq!(common("[Phospho]?ASTK"), "[Phospho]?ASTK");
        assert_eq!(normalised("AG[1057.02]K", Dialect::OpenMs).unwrap(), "AG[+1000.00]K");
    }

    #[test]
    fn a_lone_bracket_in_a_name_does_not_break_the_notation() {
        for dialect in [Dialect::Common, Dialect::OpenMs] {
            assert_eq!(normalised("AK(a]b)", dialect).unwrap(), "AK[a)b]");
        }
    }

    #[test]
    fn other_text_is_refused() {
        for text in ["", "123", "PEP[+16", "sp|P1|X", "PEP TIDE", "PÉP", "PE**P**K", "~~PEP~~"] {
            assert!(normalised(text, Dialect::Common).is_err(), "{text}");
        }
    }
}
