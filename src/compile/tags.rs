//! Finds the tag that marks decoy accessions.

use std::borrow::Cow;
use std::sync::LazyLock;

use regex::Regex;

use crate::base::threads;
use crate::model::Proteins;

/// For messages; `TAGS` has the patterns.
pub const EXAMPLES: &str =
    "DECOY_, rev_, REV__, XXX_, Reverse_, Random_, Shuffle_, Rnd3, SHD, _rev, _REVERSED";

/// Each with whether real accessions can look the same, as `REV_HV1H2` and `SHD1` do.
const TAGS: [(&str, bool); 9] = [
    (r"(?i)^decoy\d*[_:-]+|\bdecoy\d*_+|^#+(decoy|rev|rnd)#+_?", false),
    (r"(?i)^(reversed?|random|shuffled?)\d*[_-]+", false),
    (r"\b(rev_+|REV__|XXX_|xxx_)", false),
    (r"(?i)_(decoy|reversed)\b|-(decoy|reversed)$", false),
    (r"_rev$", false),
    (r"_REV$", true),
    (r"^(REV|Rev)[_-]", true),
    (r"^Rnd\d*_?", true),
    (r"^SHD", true),
];

/// A doubtful tag counts if it marks this share of the accessions, or a protein whose counterpart is there.
const CONVINCING_SHARE: f64 = 0.02;

static PATTERNS: LazyLock<Vec<(Regex, bool)>> = LazyLock::new(|| {
    TAGS.iter()
        .filter_map(|&(pattern, doubtful)| Some((Regex::new(pattern).ok()?, doubtful)))
        .collect()
});

/// The common tags that occur among all accessions, as one pattern.
pub fn detect(proteins: &Proteins) -> Option<Regex> {
    let occurs = |(tag, doubtful): &(Regex, bool)| {
        // A regex is fast only on the thread that used it first, and a copy is new.
        let tag = tag.clone();
        let tagged =
            proteins.ids().map(|id| proteins.accession(id)).filter(|name| tag.is_match(name));
        let targets: Vec<_> = tagged.map(|name| tag.replace(name, "")).collect();
        let is_whole_name =
            |name: &&Cow<str>| name.starts_with(char::is_alphanumeric) && name.len() > 1;
        let count = targets.iter().filter(is_whole_name).count();
        let is_common = count > 1 && count as f64 >= CONVINCING_SHARE * proteins.len() as f64;
        !targets.is_empty()
            && (!doubtful || is_common || targets.iter().any(|name| proteins.find(name).is_some()))
    };
    let found = threads::map(&PATTERNS[..], occurs).into_iter().zip(PATTERNS.iter());
    union(found.filter(|&(occurs, _)| occurs).map(|(_, (tag, _))| tag.as_str()))
}

pub fn of_marked_decoys(proteins: &Proteins) -> Option<Regex> {
    best_for_pairing(proteins, detect(proteins).into_iter().collect())
}

pub fn union<'a>(patterns: impl Iterator<Item = &'a str>) -> Option<Regex> {
    let patterns: Vec<_> = patterns.map(|pattern| format!("(?:{pattern})")).collect();
    Regex::new(&patterns.join("|")).ok().filter(|_| !patterns.is_empty())
}

/// Of the candidates, and of what the marked decoys have in common, the pattern whose removal most
/// often gives a target's accession. A user's pattern may match more or less than the tag.
pub fn best_for_pairing(proteins: &Proteins, mut candidates: Vec<Regex>) -> Option<Regex> {
    let decoys = proteins.ids().filter(|&id| proteins[id].is_decoy());
    let decoys: Vec<_> = decoys.map(|id| proteins.accession(id)).collect();
    let pairings = |tag: &Regex| {
        let targets = decoys.iter().map(|name| (name.len(), tag.replace(name, "")));
        let targets: Vec<_> = targets
            .filter(|(whole, rest)| (1..*whole).contains(&rest.len()))
            .map(|pair| pair.1)
            .collect();
        (targets.iter().filter(|name| proteins.find(name).is_some()).count(), targets.len())
    };
    candidates.extend(common_ends(&decoys));
    threads::map(&candidates, pairings)
        .into_iter()
        .zip(candidates)
        .filter(|(pairings, _)| pairings.1 > 0)
        .min_by_key(|(pairings, _)| std::cmp::Reverse(*pairings))
        .map(|(_, tag)| tag)
}

/// The first and the last word, if all names share it.
fn common_ends(names: &[&str]) -> impl Iterator<Item = Regex> + use<> {
    const SEPARATORS: [char; 4] = ['_', '-', ':', '#'];
    let first = names.iter().min().copied().unwrap_or_default();
    let prefix = first.find(SEPARATORS).map(|at| &first[..=at]).filter(|word| !word.contains('|'));
    let suffix = first.rfind(SEPARATORS).map(|at| &first[at..]);
    let prefix = prefix.filter(|prefix| names.iter().all(|name| name.starts_with(prefix)));
    let suffix = suffix.filter(|suffix| names.iter().all(|name| name.ends_with(suffix)));
    let patterns = [
        prefix.map(|text| format!("^{}", regex::escape(text))),
        suffix.map(|text| regex::escape(text) + "$"),
    ];
    patterns.into_iter().flatten().filter_map(|pattern| Regex::new(&pattern).ok())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn proteins(accessions: &[&str]) -> Proteins {
        let mut proteins = Proteins::default();
        for accession in accessions {
            proteins.intern(accession);
        }
        proteins
    }

    #[test]
    fn common_tags_are_found_and_stripped() {
        let decoys = "DECOY_sp|P1|A decoy_sp|P1|A rev_sp|P1|A REV__sp|P1|A XXX_sp|P1|A Reverse_sp|P1|A \
                      Rnd3sp|P1|A SHDsp|P1|A sp|P1|A_rev sp|P1_REVERSED|A sp|DECOY_P1|A DECOY0_sp|P1|A ###REV###sp|P1|A";
        for decoy in decoys.split_whitespace() {
            let tag = detect(&proteins(&["sp|P1|A", decoy])).expect(decoy);
            assert_eq!(tag.replace(decoy, ""), "sp|P1|A");
        }
        assert_eq!(PATTERNS.len(), TAGS.len());
    }

    #[test]
    fn real_names_are_no_tags() {
        let names = [
            "REV1_HUMAN",
            "REV_HV1H2",
            "sp|P04618|REV_HV1H2",
            "SHD_HUMAN",
            "Rnd3",
            "CON__P02769",
            "sp|P1|A-Reverse-gyrase",
        ];
        assert!(detect(&proteins(&names)).is_none());
    }
}
