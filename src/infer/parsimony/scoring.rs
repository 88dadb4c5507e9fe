//! PIA's ways to make a protein score of PSM scores (Uszkoreit et al. 2019).

use crate::base::error::{Error, Result};
use crate::infer::graph::{Graph, SetNode};
use crate::infer::{Problem, Settings};
use crate::model::{
    Column, Group, PsmId, Rating, Rules, Score, ScoreKind, ScorePerSearch, ScoreType, Tables,
    filled,
};

/// How the scores of a group's PSMs are combined. Scores for which lower is better enter products
/// and means as -log10, so that a higher group score is always better.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scoring {
    /// Multiplicative on the PEPs, whether given or estimated. Without PEPs, additive if higher
    /// scores are better and else multiplicative.
    #[default]
    Auto,
    /// The sum. A PEP enters as 1 - PEP.
    Additive,
    /// The product.
    Multiplicative,
    /// The geometric mean.
    GeometricMean,
}

impl Scoring {
    pub(crate) const NAMES: [(&str, Self); 4] = [
        ("auto", Self::Auto),
        ("additive", Self::Additive),
        ("multiplicative", Self::Multiplicative),
        ("geometric_mean", Self::GeometricMean),
    ];
}

pub struct Scorer<'a> {
    base: ScorePerSearch<'a>,
    peps: ScorePerSearch<'a>,
    scoring: Scoring,
    higher_is_better: bool,
    /// Whether each PSM scores 1, for want of a common scale.
    only_counts: bool,
    /// The PSMs that do not score, if there are any.
    silent: Option<Column<PsmId, bool>>,
    /// How many of a peptide's PSMs score.
    per_peptide: usize,
    /// Stand-ins for a zero, whose logarithm would drown all other evidence.
    least_base: f64,
    least_pep: f64,
}

impl<'a> Scorer<'a> {
    pub fn new(problem: &Problem<'a>) -> Result<Self> {
        let &Problem { data, graph, settings, .. } = problem;
        let base = base_score(data, settings);
        let scores = base.distinct();
        let only_counts = are_incomparable(&scores, problem)?;
        let higher_is_better =
            only_counts || scores.iter().all(|score| score.score_type.higher_is_better);
        let scoring = match settings.scoring {
            Scoring::Auto if higher_is_better => Scoring::Additive,
            Scoring::Auto => Scoring::Multiplicative,
            chosen => chosen,
        };
        let is_summable = |score: &&Score| higher_is_better || score.score_type.gives_pep();
        if let Some(score) =
            scores.iter().find(|score| scoring == Scoring::Additive && !is_summable(score))
        {
            return Err(Error::illegal(format!("-scoring additive would rank worse evidence higher, because lower is better for '{}'", score.name()))
                .remedy("Use -scoring multiplicative, or another -score."));
        }
        Ok(Self {
            least_base: half_of_least(graph, &base),
            least_pep: half_of_least(graph, &data.peps()),
            silent: scores
                .iter()
                .any(|score| score.name() == ScoreType::OWN_COMBINED_FDR_SCORE)
                .then(|| silent_members(problem)),
            peps: data.peps(),
            per_peptide: if settings.score_all_psms { usize::MAX } else { 1 },
            base,
            scoring,
            higher_is_better,
            only_counts,
        })
    }

    /// Takes the scoring PSMs of each peptide, best first.
    pub fn rate<P: Iterator<Item = PsmId>>(&self, peptides: impl Iterator<Item = P>) -> Rating {
        let multiplies = self.higher_is_better && self.scoring == Scoring::Multiplicative;
        let (mut total, mut count, mut log_pep) = (f64::from(multiplies), 0.0, Some(0.0));
        let is_heard = |&psm: &PsmId| self.silent.as_ref().is_none_or(|silent| !silent[psm]);
        for (rank, psm) in
            peptides.flat_map(|psms| psms.filter(is_heard).take(self.per_peptide).enumerate())
        {
            if let Some(term) = self.term(psm) {
                total = if multiplies {
                    (total * term).clamp(f64::MIN, f64::MAX)
                } else {
                    total + term
                };
                count += 1.0;
            }
            if rank == 0 {
                log_pep = log_pep
                    .zip(self.peps.pep(psm))
                    .map(|(sum, pep)| sum + pep.max(self.least_pep).ln());
            }
        }
        let score = match self.scoring {
            Scoring::GeometricMean if count == 0.0 => 0.0,
            Scoring::GeometricMean if self.higher_is_better => (total / count).exp(),
            Scoring::GeometricMean => total / count,
            _ => total,
        };
        Rating { score: score.clamp(f64::MIN, f64::MAX) + 0.0, log_pep, q_value: None }
    }

    fn term(&self, psm: PsmId) -> Option<f64> {
        let value = self.base.of(psm)?.get(psm)?;
        Some(match (self.scoring, self.higher_is_better) {
            _ if self.only_counts => 1.0,
            (Scoring::Additive, false) => 1.0 - value,
            (_, false) => -value.max(self.least_base).log10(),
            // The mean of logarithms cannot overflow, as a product of thousands can.
            (Scoring::GeometricMean, true) => value.max(0.0).ln(),
            (_, true) => value,
        })
    }

    /// The group of a set in which every PSM of every peptide may score.
    pub fn group(&self, graph: &Graph, set: SetNode) -> Group {
        let peptides =
            graph.peptides[set].iter().map(|&peptide| graph.psms[peptide].iter().copied());
        Group {
            members: graph.members[set].to_vec(),
            rating: self.rate(peptides),
            ..Group::default()
        }
    }
}

/// An error if the user has asked for a scoring all the same.
fn are_incomparable(scores: &[&Score], problem: &Problem) -> Result<bool> {
    let [first, second, ..] = scores else { return Ok(false) };
    if scores.iter().all(|score| score.score_type.kind == ScoreKind::Pep) {
        return Ok(false);
    }
    let clash = format!(
        "'{}' and '{}' cannot be combined into one protein score",
        first.name(),
        second.name()
    );
    let remedy = "Use -score to select a score that all files have, or add their decoys.";
    if problem.settings.scoring != Scoring::Auto {
        return Err(Error::incompatible(clash).remedy(remedy).in_file(problem.data.sources()));
    }
    log::warn!("{clash}, so groups are ranked by their number of peptides. {remedy}");
    Ok(true)
}

/// The score that the method and its scoring go by.
pub fn base_score<'a>(data: &'a Tables, settings: &Settings) -> ScorePerSearch<'a> {
    let prefers_peps = settings.scoring == Scoring::Auto || !settings.method.is_pias();
    Some(data.peps())
        .filter(|peps| prefers_peps && !peps.distinct().is_empty())
        .unwrap_or_else(|| data.ranking())
}

/// A Combined FDR Score belongs to a whole set, so it scores once. Under PIA's rules it does not
/// score at all if a filter has removed a member.
fn silent_members(problem: &Problem) -> Column<PsmId, bool> {
    let mut is_admitted: Column<PsmId, bool> = filled(false, problem.data.psms.len());
    for &psm in problem.graph.psms.items() {
        is_admitted[psm] = true;
    }
    let is_silent = |psm| {
        let mut set_members = problem.gate.sets().set_members(psm).iter();
        let is_broken = problem.settings.rules != Rules::Protea
            && set_members.clone().any(|&other| !is_admitted[other]);
        is_broken || set_members.find(|&&other| is_admitted[other]) != Some(&psm)
    };
    problem.data.psms.ids().map(is_silent).collect()
}

fn half_of_least(graph: &Graph, scores: &ScorePerSearch) -> f64 {
    let values = graph.psms.rows().filter_map(|(_, psms)| scores.of(psms[0])?.get(psms[0]));
    (values.filter(|&value| value > 0.0).fold(1e-3, f64::min) / 2.0).max(f64::MIN_POSITIVE)
}
