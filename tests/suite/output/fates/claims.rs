//! The phrases that `-explain` may use, and what must be the case for each.

use std::collections::BTreeSet;

use regex::{Captures, Regex};

use super::FDR;
use super::facts::{Facts, Peptides, is_decoy, members};
use crate::support::{Row, number};

/// One phrase about one protein.
struct Claim<'a> {
    facts: &'a Facts<'a>,
    protein: &'a str,
    parts: Captures<'a>,
}

type Check = fn(&Claim) -> bool;

/// NAMES stands for a list of proteins or groups, and NUMBER for a number.
const PHRASES: [(&str, Check); 30] = [
    ("is indistinguishable from NAMES, and ", |claim| claim.has_same_peptides(false)),
    ("is indistinguishable from NAMES by the used peptides, and ", |claim| {
        claim.has_same_peptides(true)
    }),
    ("is grouped with NAMES in the input, and ", |claim| {
        claim.names_its_fellows() && claim.facts.options == ["foreign.idXML"]
    }),
    ("is grouped by gene with NAMES, and ", |claim| {
        let genes = &claim.facts.genes;
        let is_one_gene = claim.fellows().iter().all(|&name| genes[name] == genes[claim.protein]);
        claim.names_its_fellows() && is_one_gene && claim.facts.options.contains(&"gene")
    }),
    (
        r"is grouped with NAMES: at least one is present, and the evidence does not say which\. The group ",
        |claim| claim.names_its_fellows() && claim.has_status("reported"),
    ),
    ("is grouped with NAMES, and ", |claim| claim.names_its_fellows()),
    ("is a decoy, which only serves to estimate the FDR", |claim| claim.group()["decoy"] == "1"),
    ("is a decoy in a group that counts as a target", |claim| {
        is_decoy(claim.protein) && claim.group()["decoy"] == "0"
    }),
    ("is reported with a q-value of NUMBER", |claim| {
        let is_target = !is_decoy(claim.protein);
        is_target
            && claim.has_status("reported")
            && claim.quotes("q_value")
            && claim.number() <= FDR
    }),
    (r", thanks to its partners in the complex '(\w+)'", |claim| {
        let before = claim.group()["q_value_before_rescoring"].parse().unwrap_or(1.0);
        claim.group()["complex"] == claim.parts[1] && before > FDR
    }),
    ("is not reported: ", |claim| !claim.has_status("reported")),
    ("(?:, and )?its q-value of NUMBER is above the FDR of 20%", |claim| {
        claim.quotes("q_value") && claim.number() > FDR
    }),
    ("it lost to its decoy, which scores at least as well", |claim| {
        claim.lost_to(|decoy| decoy == claim.protein)
    }),
    (r"its group lost to the decoy of (\w+), which scores at least as well", |claim| {
        claim.fellows().contains(&&claim.parts[1])
            && claim.lost_to(|decoy| *decoy == claim.parts[1])
    }),
    (r"it lost to a decoy of the gene (\w+), which scores at least as well", |claim| {
        claim.lost_to(|decoy| claim.facts.genes[&format!("DECOY_{decoy}")] == claim.parts[1])
    }),
    ("its group lost to a decoy counterpart, which scores at least as well", |claim| {
        claim.has_status("lost_to_twin") && claim.may_have_lost_groups()
    }),
    ("it was removed by the filter '([^']+)'", |claim| claim.was_filtered(claim.protein, 1)),
    (
        r"its (used )?peptides are a subset of those of NAMES, if I and L are taken as equal",
        |claim| {
            let theirs = with_l_for_i(&claim.peptides_of_named(2));
            with_l_for_i(&claim.own(claim.has(1))).is_subset(&theirs)
        },
    ),
    (
        "its (used )?peptides are a subset of those of NAMES, which was removed by the filter '([^']+)'",
        |claim| {
            claim.own(claim.has(1)).is_subset(&claim.peptides_of_named(2))
                && claim.was_filtered(&claim.parts[2], 3)
        },
    ),
    ("its (group's )?(used )?peptides are the same as those of NAMES", |claim| {
        claim.subject() == claim.peptides_of_named(3)
    }),
    ("its (group's )?(used )?peptides are a subset of those of (the group of \\w+)", |claim| {
        claim.is_covered(&claim.subject(), 3)
    }),
    (
        "its (group's )?(used )?peptides are (?:a subset of those of|explained by) NAMES(?: together)?",
        |claim| claim.is_covered(&claim.subject(), 3),
    ),
    (
        r"(?:inference put|the input has) it in no group, and the groups lack (\d+) of its (used )?peptides, of which it has (\d+)",
        |claim| {
            let own = claim.own(claim.has(2));
            let lacking =
                own.difference(&claim.facts.peptides_of_other_groups(claim.protein)).count();
            let counts = [lacking, own.len()].map(|count| count.to_string());
            claim.facts.group_of(claim.protein).is_none()
                && counts == [&claim.parts[1], &claim.parts[3]]
        },
    ),
    (
        r"its (?:only|(\d+)) PSMs?(?: \(best q-value NUMBER\))? (?:was|were) not used(?:, since ([\w ,-]+))?",
        |claim| claim.has_only_unused_psms(),
    ),
    (
        r"\. (?:It|The group) has no peptide of its own( among the used ones)?: all also belong to NAMES(?: together)?",
        |claim| claim.is_covered(&claim.facts.peptides(&claim.fellows(), claim.has(1)), 2),
    ),
    (
        r"\. (?:It|The group) shares all its (used )?peptides with other proteins, but (\d+) of them with no other group",
        |claim| {
            let (facts, fellows) = (claim.facts, claim.fellows());
            let others: Vec<_> = facts.proteins().filter(|name| !fellows.contains(name)).collect();
            let own = facts.peptides(&fellows, claim.has(1));
            let unique = own.difference(&facts.peptides_of_other_groups(claim.protein)).count();
            own.is_subset(&facts.peptides(&others, true)) && unique.to_string() == claim.parts[2]
        },
    ),
    (r"\. Its probability is NUMBER", |claim| claim.quotes("probability")),
    (r"\.$", |_| true),
    ("it has no PSM", |claim| claim.facts.psms_of(claim.protein).count() == 0),
    ("no accession, gene or description matches in the search results[a-z ,]*", |claim| {
        claim.facts.proteins().all(|name| !name.contains(claim.protein))
    }),
];

pub struct Claims {
    patterns: Vec<Regex>,
    made: BTreeSet<usize>,
}

impl Claims {
    pub fn new() -> Self {
        let name = r"(?:the group of )?(?:DECOY_)?F\d+M\d";
        let names = format!(r"({name}(?:, {name})*(?: and (?:{name}|\d+ more))?)");
        let patterns = PHRASES.iter().map(|(phrase, _)| {
            let pattern = phrase.replace("NAMES", &names).replace("NUMBER", r"(\d+(?:\.\d+)?)");
            Regex::new(&format!("^{pattern}")).unwrap()
        });
        Self { patterns: patterns.collect(), made: BTreeSet::new() }
    }

    pub fn check_all(&mut self, log: &str, facts: &Facts, case: &str) {
        for protein in facts.genes.keys() {
            let mut answers = log.lines().filter_map(|line| line.strip_prefix(protein.as_str()));
            let answer = answers.next().unwrap_or_else(|| panic!("{case}: nothing on {protein}"));
            if answer.starts_with(": no protein of this name has a PSM") {
                assert!(answer.contains(&format!("DECOY_{protein}")), "{case}: {protein}");
                assert_eq!(facts.psms_of(protein).count(), 0, "{case}: {protein}");
                continue;
            }
            self.check(protein, answer.trim_start_matches([':', ' ']), facts, case);
        }
    }

    /// The whole answer must consist of known phrases.
    fn check(&mut self, protein: &str, answer: &str, facts: &Facts, case: &str) {
        let mut rest = answer;
        while !rest.is_empty() {
            let mut patterns = self.patterns.iter().enumerate();
            let (kind, parts) = patterns
                .find_map(|(kind, pattern)| Some((kind, pattern.captures(rest)?)))
                .unwrap_or_else(|| panic!("{case}: '{rest}' is unknown in: {protein} {answer}"));
            let phrase;
            (phrase, rest) = rest.split_at(parts[0].len());
            let is_true = PHRASES[kind].1(&Claim { facts, protein, parts });
            assert!(is_true, "{case}: '{phrase}' is false in: {protein} {answer}");
            self.made.insert(kind);
        }
        let group = facts.group_of(protein).filter(|group| group["status"] == "reported");
        if group.is_some() && !is_decoy(protein) {
            let own = facts.peptides(&facts.fellows(protein), true);
            let has_none = own.is_subset(&facts.peptides_of_other_groups(protein));
            let says_so = answer.contains("has no peptide of its own");
            assert_eq!(says_so, has_none, "{case}: {protein} {answer}");
        }
    }

    /// Phrases that the studies did not provoke, and that are therefore untested.
    pub fn never_made(&self) -> Vec<&str> {
        let kinds = (0..PHRASES.len()).filter(|kind| !self.made.contains(kind));
        kinds.map(|kind| PHRASES[kind].0).collect()
    }
}

fn with_l_for_i(peptides: &Peptides) -> BTreeSet<String> {
    peptides.iter().map(|peptide| peptide.replace('I', "L")).collect()
}

/// The names in a list, and how many more it stands for.
fn split(list: &str) -> (Vec<&str>, usize) {
    let mut names: Vec<_> = list.split(", ").flat_map(|part| part.split(" and ")).collect();
    let more = names.pop_if(|last| last.ends_with(" more"));
    (names, more.map_or(0, |more| more.trim_end_matches(" more").parse().unwrap()))
}

fn is_close(quoted: f64, exact: f64) -> bool {
    (quoted - exact).abs() <= 0.005 * exact
}

impl Claim<'_> {
    fn has(&self, part: usize) -> bool {
        self.parts.get(part).is_some()
    }

    fn number(&self) -> f64 {
        self.parts[1].parse().unwrap()
    }

    fn group(&self) -> &Row {
        self.facts.group_of(self.protein).unwrap()
    }

    fn fellows(&self) -> Vec<&str> {
        self.facts.fellows(self.protein)
    }

    fn has_status(&self, status: &str) -> bool {
        self.facts.group_of(self.protein).is_some_and(|group| group["status"] == status)
    }

    fn quotes(&self, column: &str) -> bool {
        is_close(self.number(), number(self.group(), column))
    }

    fn own(&self, only_used: bool) -> Peptides<'_> {
        self.facts.peptides(&[self.protein], only_used)
    }

    /// The peptides that "its (group's) (used) peptides" stands for.
    fn subject(&self) -> Peptides<'_> {
        let owners = if self.has(1) { self.fellows() } else { vec![self.protein] };
        self.facts.peptides(&owners, self.has(2))
    }

    fn names_its_fellows(&self) -> bool {
        let ((names, more), fellows) = (split(&self.parts[1]), self.fellows());
        names.len() + more + 1 == fellows.len()
            && names.iter().all(|name| *name != self.protein && fellows.contains(name))
    }

    fn has_same_peptides(&self, only_used: bool) -> bool {
        let own = self.own(only_used);
        self.names_its_fellows()
            && self.fellows().iter().all(|name| self.facts.peptides(&[name], only_used) == own)
    }

    /// The used ones. A name stands for one protein, unless the phrase says "the group of".
    fn peptides_of_named(&self, part: usize) -> Peptides<'_> {
        let mut proteins = Vec::new();
        for name in split(&self.parts[part]).0 {
            match name.strip_prefix("the group of ") {
                Some(member) => proteins.extend(members(self.facts.group_of(member).unwrap())),
                None => proteins.push(name),
            }
        }
        assert!(!proteins.contains(&self.protein), "{} explains itself", self.protein);
        self.facts.peptides(&proteins, true)
    }

    fn is_covered(&self, peptides: &Peptides, part: usize) -> bool {
        let cover = match split(&self.parts[part]).1 {
            0 => self.peptides_of_named(part),
            _ => self.facts.peptides_of_other_groups(self.protein),
        };
        !peptides.is_empty() && peptides.is_subset(&cover)
    }

    fn may_have_lost_groups(&self) -> bool {
        ["-protein_filter", "-two_peptide_rule"]
            .iter()
            .any(|name| self.facts.options.contains(name))
    }

    /// `is_winner` gets a decoy's accession without its tag.
    fn lost_to(&self, is_winner: impl Fn(&str) -> bool) -> bool {
        let winners = self.facts.groups.iter().filter(|group| {
            group["status"] == "decoy" && number(group, "score") >= number(self.group(), "score")
        });
        let is_listed = winners.flat_map(members).any(|name| is_winner(&name["DECOY_".len()..]));
        let may_be_gone = self.may_have_lost_groups() && self.fellows().len() == 1;
        self.has_status("lost_to_twin") && (is_listed || may_be_gone)
    }

    fn was_filtered(&self, protein: &str, part: usize) -> bool {
        let (filter, facts) = (&self.parts[part], self.facts);
        let is_given = facts.options.iter().any(|option| option.trim_start_matches('-') == filter);
        let used = facts.peptides(&[protein], true).len();
        let fails = match filter {
            "charge_filter <= 3" => used == 0,
            "nr_peptides_per_protein_filter >= 2" => used < 2,
            _ => used > 0,
        };
        is_given && fails && facts.group_of(protein).is_none()
    }

    fn has_only_unused_psms(&self) -> bool {
        let psms: Vec<_> = self.facts.psms_of(self.protein).collect();
        let count = self.parts.get(1).map_or(1, |count| count.as_str().parse().unwrap());
        let q_values = psms.iter().filter_map(|psm| psm["q_value"].parse::<f64>().ok());
        let best = self.parts.get(2).map(|best| best.as_str().parse().unwrap());
        let quotes_best = match (best, q_values.reduce(f64::min)) {
            (Some(quoted), Some(exact)) => is_close(quoted, exact),
            (quoted, exact) => quoted == exact,
        };
        let reason = self.parts.get(3).map_or("", |reason| reason.as_str());
        let has_reason = psms.iter().all(|psm| {
            reason.is_empty()
                || reason.contains("the PSM cut") && self.is_worse_than_all_used(psm)
                || reason.contains("match") && self.has_lost_its_spectrum(psm)
        });
        self.own(true).is_empty() && psms.len() == count && quotes_best && has_reason
    }

    /// The PEP is the only score here, so both cuts are cuts of it.
    fn is_worse_than_all_used(&self, psm: &Row) -> bool {
        let mut used = self.facts.psms.iter().filter(|other| other["evidence"] == "1");
        used.all(|other| number(other, "pep") < number(psm, "pep"))
    }

    fn has_lost_its_spectrum(&self, psm: &Row) -> bool {
        let mut used = self.facts.psms.iter().filter(|other| other["evidence"] == "1");
        used.any(|other| other["spectrum"] == psm["spectrum"])
    }
}
