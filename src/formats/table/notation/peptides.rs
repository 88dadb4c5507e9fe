//! Rewrites the peptides of single programs in notations that [`crate::notation`] reads.

use std::borrow::Cow;

/// The residues alone, as capitals.
pub fn residues(peptide: &str) -> String {
    let (mut plain, mut depth) = (String::with_capacity(peptide.len()), 0_usize);
    let mut letters = peptide.chars().peekable();
    while let Some(letter) = letters.next() {
        match letter {
            '(' | '[' => depth += 1,
            ')' | ']' => depth = depth.saturating_sub(1),
            // The termini of `n[43]PEPTIDEc[17]`.
            'n' | 'c' if letters.peek() == Some(&'[') => {}
            _ if depth == 0 && letter.is_ascii_alphabetic() => {
                plain.push(letter.to_ascii_uppercase())
            }
            _ => {}
        }
    }
    plain
}

/// MSFragger's `K.PEPTIDER3.A`, which Percolator and mokapot hand on.
#[inline]
pub fn without_charge(peptide: &str) -> Cow<'_, str> {
    let [_, b'.', .., b'0'..=b'9', b'.', _] = peptide.as_bytes() else { return peptide.into() };
    let (numbered, flank) = peptide.split_at(peptide.len() - 2);
    let bare = numbered.trim_end_matches(|c: char| c.is_ascii_digit());
    match bare.ends_with(|c: char| c.is_ascii_uppercase() || c == ']') {
        true => [bare, flank].concat().into(),
        false => peptide.into(),
    }
}

/// Proteome Discoverer's `[K].aIDILDR.[SM]`, which lists the flanks of all proteins.
pub fn with_bracketed_flanks(peptide: &str) -> Cow<'_, str> {
    let inner = peptide.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    let Some((before, rest)) = inner.and_then(|inner| inner.split_once("].")) else {
        return peptide.into();
    };
    let Some((sequence, after)) = rest.split_once(".[") else { return peptide.into() };
    let [before, after] = [before, after].map(|flank| if flank.len() == 1 { flank } else { "?" });
    format!("{before}.{sequence}.{after}").into()
}

/// PEAKS's `PEA(sub G)K`, where the residue is already the new one.
pub fn without_substitutions(peptide: &str) -> Cow<'_, str> {
    let mut bare = Cow::Borrowed(peptide);
    while let Some((before, rest)) = bare.split_once("(sub ")
        && let Some((_, after)) = rest.split_once(')')
    {
        bare = [before, after].concat().into();
    }
    bare
}

/// Spectronaut's `_PEPTIDE_.2`.
pub fn with_dotted_charge(peptide: &str) -> Cow<'_, str> {
    match peptide.rsplit_once("_.") {
        Some((sequence, charge)) if charge.parse::<u8>().is_ok() => {
            format!("{sequence}_/{charge}").into()
        }
        _ => peptide.into(),
    }
}

/// DIA-NN's `PEPTIDE2`.
pub fn with_appended_charge(peptide: &str) -> Cow<'_, str> {
    let sequence = peptide.trim_end_matches(|c: char| c.is_ascii_digit());
    match &peptide[sequence.len()..] {
        "" => peptide.into(),
        charge => format!("{sequence}/{charge}").into(),
    }
}

/// MetaMorpheus's `LC[Common Fixed:Carbamidomethyl on C]YK`.
pub fn without_categories(peptide: &str) -> Cow<'_, str> {
    let (mut rewritten, mut rest) = (String::new(), peptide);
    while let Some((before, after)) = rest.split_once('[')
        && let Some(end) = closing_bracket(after)
    {
        let name = after[..end].split_once(':').map_or(&after[..end], |(_, name)| name);
        rewritten.extend([
            before,
            "[",
            name.rsplit_once(" on ").map_or(name, |(name, _)| name),
            "]",
        ]);
        rest = &after[end + 1..];
    }
    (rewritten + rest).into()
}

/// Names nest brackets, as `Fe[III]` does.
fn closing_bracket(text: &str) -> Option<usize> {
    let mut depth = 1;
    text.bytes().position(|byte| {
        depth += i32::from(byte == b'[') - i32::from(byte == b']');
        depth == 0
    })
}

/// AlphaPept's names. One that is the start of another comes after it.
const PREFIXES: [(&str, &str); 17] = [
    ("ox", "Oxidation"),
    ("cm", "Pyro-carbamidomethyl"),
    ("c", "Carbamidomethyl"),
    ("pg", "pyro-Glu"),
    ("p", "Phospho"),
    ("deam", "Deamidated"),
    ("am", "Amidated"),
    ("arg10", "Label:13C(6)15N(4)"),
    ("arg6", "Label:13C(6)"),
    ("lys8", "Label:13C(6)15N(2)"),
    ("a", "Acetyl"),
    ("tmt6", "TMT6plex"),
    ("tmt2", "TMT2plex"),
    ("tmt0", "TMT"),
    ("dimeth0", "Dimethyl"),
    ("itraq4", "iTRAQ4plex"),
    ("itraq8", "iTRAQ8plex"),
];

/// AlphaPept's `aLoxMNcCK`, in which a modification stands before its residue. A decoy ends in `_decoy`.
pub fn prefixed(peptide: &str) -> Cow<'_, str> {
    let mut rest = peptide.strip_suffix("_decoy").unwrap_or(peptide);
    let (mut terminus, mut sequence, mut waiting) = (String::new(), String::new(), Vec::new());
    while let Some(letter) = rest.chars().next() {
        if letter.is_ascii_lowercase() {
            let unknown = rest.split(|c: char| c.is_ascii_uppercase()).next().unwrap_or(rest);
            let known = PREFIXES.into_iter().find(|(prefix, _)| rest.starts_with(prefix));
            let (prefix, name) = known.unwrap_or((unknown, unknown));
            waiting.push(name);
            rest = &rest[prefix.len()..];
            continue;
        }
        let is_first = sequence.is_empty();
        sequence.push(letter);
        for (position, &name) in waiting.iter().enumerate() {
            let is_label =
                ["Acetyl", "Dimethyl", "TMT", "iTRAQ"].iter().any(|label| name.starts_with(label));
            // Of two labels on a first lysine, the second is on its side chain.
            let is_terminal = is_first
                && is_label
                && position == 0
                && (letter != 'K' || name == "Acetyl" || waiting.len() > 1);
            let origin = match (name, letter) {
                ("pyro-Glu", 'E') => "Glu->",
                ("pyro-Glu", _) => "Gln->",
                _ => "",
            };
            (if is_terminal { &mut terminus } else { &mut sequence })
                .extend(["[", origin, name, "]"]);
        }
        waiting.clear();
        rest = &rest[letter.len_utf8()..];
    }
    (terminus + &sequence).into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_spelling_becomes_a_usual_one() {
        assert_eq!(residues("n[43]PEm[+15.99]K(Label:13C(6))c[17]"), "PEMK");
        assert_eq!(without_charge("K.PEM[15.99]12.A"), "K.PEM[15.99].A");
        assert_eq!(without_charge("K.PEM+15.995.A"), "K.PEM+15.995.A");
        assert_eq!(with_bracketed_flanks("[-].aIDK.[SM]"), "-.aIDK.?");
        assert_eq!(without_substitutions("A(sub G)M(+15.99)K(sub R)"), "AM(+15.99)K");
        assert_eq!(with_dotted_charge("_AM[+15.99]K_.3"), "_AM[+15.99]K_/3");
        assert_eq!(
            without_categories("[UniProt:N-acetylalanine on A]AD[Metal:Fe[III] on D]K"),
            "[N-acetylalanine]AD[Fe[III]]K"
        );
        assert_eq!(
            prefixed("aoxMcCpSxyK_decoy"),
            "[Acetyl]M[Oxidation]C[Carbamidomethyl]S[Phospho]K[xy]"
        );
        assert_eq!(prefixed("tmt6tmt6KpgE"), "[TMT6plex]K[TMT6plex]E[Glu->pyro-Glu]");
    }
}
