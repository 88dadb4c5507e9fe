//! PIA's filter expressions, such as `charge_filter >= 2` or
//! `protein_accessions_filter !regex_only DECOY_.*`.

mod comparison;
pub mod manual;
mod properties;

use comparison::Comparison;
pub use properties::{Context, Subject};
use properties::{Getter, PROPERTIES, Value};

use crate::base::error::{Error, Result};
use crate::base::tally::nearest;
use crate::model::ScoreType;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Item {
    Psm,
    Peptide,
    Protein,
}

/// A condition on PSMs, peptides or protein groups, in PIA's syntax.
#[derive(Clone, Debug)]
pub struct Filter {
    text: String,
    pub(crate) level: Item,
    source: Source,
    comparison: Comparison,
    is_negated: bool,
}

#[derive(Clone, Debug)]
enum Source {
    Property(Getter),
    /// The value of a score; for a peptide, the best of its PSMs'.
    Score(String),
    /// The PSM's rank within its spectrum by a score.
    Rank(String),
}

const SCORE_FILTERS: [(&str, Item); 3] = [
    ("psm_score_filter_", Item::Psm),
    ("psm_top_identification_filter_", Item::Psm),
    ("peptide_score_filter_", Item::Peptide),
];

impl std::str::FromStr for Filter {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let fault = |problem: String| Error::illegal(format!("the filter '{text}' {problem}"));
        fn word(text: &str) -> Option<(&str, &str)> {
            text.trim().split_once(char::is_whitespace)
        }
        let (name, (comparator, operand)) =
            word(text).and_then(|(name, rest)| Some((name, word(rest)?))).ok_or_else(|| {
                fault("is not a name, a comparator and a value".to_owned())
                    .remedy("Put it in quotes, as in \"charge_filter >= 2\".")
            })?;
        let (is_negated, comparator, operand) = match (comparator, word(operand)) {
            ("not" | "!", Some((comparator, operand))) => (true, comparator, operand),
            _ => (comparator.starts_with('!'), comparator.trim_start_matches('!'), operand),
        };
        let by_score = SCORE_FILTERS.iter().find_map(|&(prefix, level)| {
            let score = name.strip_prefix(prefix)?.to_owned();
            Some((
                level,
                if prefix.contains("top") { Source::Rank(score) } else { Source::Score(score) },
            ))
        });
        let by_property =
            || PROPERTIES.iter().find(|known| name.strip_suffix("_filter") == Some(known.0));
        let (level, source) = by_score
            .or_else(|| by_property().map(|known| (known.1, Source::Property(known.2))))
            .ok_or_else(|| {
                let names: Vec<_> = PROPERTIES
                    .iter()
                    .map(|known| format!("{}_filter", known.0))
                    .chain(SCORE_FILTERS.map(|known| format!("{}<score>", known.0)))
                    .collect();
                fault("has an unknown name".to_owned()).remedy(format!(
                    "Did you mean {}?",
                    nearest(name, names.iter().map(String::as_str))
                ))
            })?;
        let getter = if let Source::Property(getter) = source {
            getter
        } else {
            Getter::Number(|_, _| None)
        };
        let comparison = Comparison::parse(getter, comparator, operand.trim()).map_err(fault)?;
        Ok(Self { text: text.to_owned(), level, source, comparison, is_negated })
    }
}

impl std::fmt::Display for Filter {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.text)
    }
}

impl Filter {
    pub(crate) fn score(&self) -> Option<&str> {
        match &self.source {
            Source::Score(name) | Source::Rank(name) => Some(name),
            Source::Property(_) => None,
        }
    }

    /// Whether it needs the FDR Scores, which are only computed on demand.
    pub(crate) fn needs_fdr_scores(&self) -> bool {
        self.score().is_some_and(ScoreType::names_fdr_score)
    }

    /// Whether it asks about a group's place among the others, which inference has yet to decide.
    pub(crate) fn needs_ranked_groups(&self) -> bool {
        ["protein_q_value_filter", "protein_rank_filter"]
            .iter()
            .any(|name| self.text.trim_start().starts_with(name))
    }

    /// Whether it asks about something by which a decoy can be told from a target.
    pub(crate) fn can_see_decoys(&self) -> bool {
        let name = self.text.split_whitespace().next().unwrap_or_default();
        let telling = [
            "psm_decoy",
            "_accessions_filter",
            "_description_filter",
            "_file_list_filter",
            "_source_id",
        ];
        telling.iter().any(|part| name.contains(part))
    }

    pub(crate) fn accepts(&self, context: &Context, subject: &Subject) -> bool {
        let holds = |value| self.comparison.holds(&value) != self.is_negated;
        match &self.source {
            Source::Property(getter) => holds(getter.get(context, subject)),
            Source::Rank(name) => {
                holds(Value::Number(context.rank_in_spectrum(name, subject.psms[0])))
            }
            Source::Score(name) => context
                .scores(name, subject, self.level)
                .into_iter()
                .all(|value| holds(Value::Number(value))),
        }
    }
}

#[cfg(test)]
mod tests;
