//! PSM scores, one column per kind of score.

use std::ops::Index;

use rayon::prelude::*;

use crate::base::order::Order;
use crate::model::{Column, PsmId, ScoreId, ScoreKind, ScoreType, finite, retain_rows};

#[derive(Clone)]
pub struct Score {
    pub score_type: ScoreType,
    /// NaN where a PSM has no value. PSMs past the end have none either.
    values: Column<PsmId, f64>,
}

impl Score {
    pub fn name(&self) -> &str {
        &self.score_type.name
    }

    pub fn get(&self, psm: PsmId) -> Option<f64> {
        self.values.get(psm).copied().and_then(finite)
    }

    /// The value, negated where that makes higher better.
    pub fn oriented(&self, psm: PsmId) -> Option<f64> {
        // Adding zero turns -0.0 into 0.0, so that equal scores also sort as equal.
        let sign = if self.score_type.higher_is_better { 1.0 } else { -1.0 };
        self.get(psm).map(|value| sign * value + 0.0)
    }

    /// The value as an error probability, if it is one or its complement.
    pub fn pep(&self, psm: PsmId) -> Option<f64> {
        let value = self.get(psm)?.clamp(0.0, 1.0);
        match self.score_type.kind {
            ScoreKind::Pep => Some(value),
            ScoreKind::Probability => Some(1.0 - value),
            _ => None,
        }
    }

    pub fn has_values(&self) -> bool {
        self.values.iter().any(|value| value.is_finite())
    }
}

#[derive(Clone, Default)]
pub struct Scores {
    columns: Column<ScoreId, Score>,
}

impl Scores {
    /// Finds the column of this name, or adds it.
    pub fn column(&mut self, score_type: ScoreType) -> ScoreId {
        self.id_of(&score_type.name).unwrap_or_else(|| {
            self.columns.push_and_get_key(Score { score_type, values: Column::new() })
        })
    }

    pub fn id_of(&self, name: &str) -> Option<ScoreId> {
        self.columns.position(|score| score.name() == name)
    }

    pub fn named(&self, name: &str) -> Option<&Score> {
        self.id_of(name).map(|id| &self.columns[id])
    }

    /// The columns that a user may mean by a name. What Protea has computed goes before the input's.
    pub fn answering_to(&self, label: &str) -> Vec<&Score> {
        let mut found: Vec<_> =
            self.columns.iter().filter(|score| score.score_type.answers_to(label)).collect();
        let standing = |score: &&Score| (score.name() == label, score.score_type.is_own());
        let best = found.iter().map(standing).max();
        found.retain(|score| Some(standing(score)) == best);
        found
    }

    pub fn without_values(&self) -> Self {
        let empty =
            |score: &Score| Score { score_type: score.score_type.clone(), values: Column::new() };
        Self { columns: self.columns.iter().map(empty).collect() }
    }

    pub fn remove_own(&mut self) {
        self.columns.retain(|score| !score.score_type.is_own());
    }

    /// The one column that files write under this PSI-MS accession. Ours go first.
    pub fn holder_of(&self, accession: &str) -> Option<ScoreId> {
        let holders = self.iter().filter(|(_, s)| s.score_type.accession() == Some(accession));
        holders.min_by_key(|(_, score)| !score.score_type.is_own()).map(|(id, _)| id)
    }

    /// The term under which files write this column, if it has one to itself.
    pub fn term_of(&self, id: ScoreId) -> Option<(&'static str, &'static str)> {
        self.columns[id].score_type.term().filter(|term| self.holder_of(term.0) == Some(id))
    }

    /// The input's score that makes the best default for the given PSMs.
    pub fn preferred(&self, psms: impl Iterator<Item = PsmId> + Clone) -> Option<&Score> {
        let mut scores: Vec<_> =
            self.columns.iter().filter(|score| !score.score_type.is_own()).collect();
        scores.order_by_key(|score| (score.score_type.preference(), score.name()));
        scores.into_iter().find(|score| psms.clone().any(|psm| score.get(psm).is_some()))
    }

    #[inline]
    pub fn set(&mut self, id: ScoreId, psm: PsmId, value: f64) {
        let values = &mut self.columns[id].values;
        if values.next_key() == psm {
            return values.push(value);
        }
        values.resize(values.len().max(usize::from(psm) + 1), f64::NAN);
        values[psm] = value;
    }

    pub fn set_direction(&mut self, id: ScoreId, higher_is_better: bool) {
        self.columns[id].score_type.higher_is_better = higher_is_better;
    }

    /// Stores a whole column, in place of any that has its name.
    pub fn replace(&mut self, score_type: ScoreType, values: Column<PsmId, f64>) {
        let id = self.column(score_type);
        self.columns[id].values = values;
    }

    /// Later columns get new ids.
    pub fn remove(&mut self, name: &str) {
        self.columns.retain(|score| score.name() != name);
    }

    pub fn iter(&self) -> impl Iterator<Item = (ScoreId, &Score)> + Clone {
        self.columns.iter_enumerated()
    }

    /// Adds the values of `other`, whose PSMs now start at `first_psm`.
    pub(in crate::model) fn append(&mut self, other: Self, first_psm: PsmId) {
        for Score { score_type, values } in other.columns {
            let id = self.column(score_type);
            if !values.is_empty() {
                self.columns[id].values.resize(first_psm.into(), f64::NAN);
                self.columns[id].values.extend(values);
            }
        }
    }

    pub(in crate::model) fn retain(&mut self, keep: &Column<PsmId, bool>) {
        self.columns.raw.par_iter_mut().for_each(|score| retain_rows(&mut score.values, keep));
    }
}

impl Index<ScoreId> for Scores {
    type Output = Score;

    fn index(&self, id: ScoreId) -> &Score {
        &self.columns[id]
    }
}
