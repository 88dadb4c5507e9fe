//! Predicts the proteins that a run has missed from the complexes that it has largely seen: PROTREC
//! and the three tests that it was compared with (Kong et al. 2022). `docs/methods/recovery.md` has the methods.

pub(crate) mod candidates;
mod enrichment;
mod missing;
mod redundancy;
mod study;
pub(crate) mod tables;
mod verification;

pub use missing::{MissingProtein, run};
use rand::SeedableRng;
use rand::seq::IndexedRandom;
use rand_pcg::Pcg64;
pub(crate) use study::Study;
pub(crate) use verification::Verification;

use crate::base::error::{Error, Result};
use crate::model::{Column, Matrix, RunValues};
pub(crate) use crate::rescore::matching::ComplexId;

/// How a complex is judged.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// By the probability that it is present.
    #[default]
    Protrec,
    /// By the p-value of its overlap with the run.
    Hypergeometric,
    /// By the share of random complexes that overlap as much.
    Fcs,
    /// By its members' intensities, which takes three or more runs.
    Gsea,
}

impl Method {
    pub(crate) const NAMES: [(&str, Self); 4] = [
        ("protrec", Self::Protrec),
        ("hypergeometric", Self::Hypergeometric),
        ("fcs", Self::Fcs),
        ("gsea", Self::Gsea),
    ];

    pub(crate) const GSEA_NEEDS: &str = "GSEA needs the intensities of at least three runs";

    pub(crate) fn suits(self, matrix: &Matrix) -> bool {
        self != Self::Gsea
            || matrix.runs.len() >= 3 && matrix.runs.iter().all(|run| run.is_measured)
    }

    pub(crate) fn name(self) -> &'static str {
        Self::NAMES[self as usize].0
    }
}

/// How to predict.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// The FDR of the list of identified proteins.
    pub protein_fdr: f64,
    /// Smaller complexes predict nothing.
    pub min_complex_size: usize,
    /// The score from which PROTREC predicts a protein.
    pub min_score: f64,
    /// The p-value up to which the other methods predict one.
    pub max_p_value: f64,
    /// A name or taxonomy id. Without it, the species whose complexes match best is taken.
    pub species: Option<String>,
    /// Whether PROTREC credits a protein that is listed anywhere in the study as if it were reported.
    pub(crate) credits_study: bool,
    /// The overlap above which the weaker of two complexes is redundant.
    pub(crate) max_overlap: Option<f64>,
    pub(crate) permutations: usize,
    /// How many reported proteins are hidden from the methods.
    pub(crate) dropped: usize,
    pub(crate) seed: u64,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            protein_fdr: 0.01,
            min_complex_size: 5,
            min_score: 0.95,
            max_p_value: 0.05,
            species: None,
            credits_study: false,
            max_overlap: None,
            permutations: 1000,
            dropped: 0,
            seed: 1,
        }
    }
}

impl Settings {
    /// Each use starts afresh, so no result depends on which runs or methods were asked for.
    fn random(&self, purpose: u64) -> Pcg64 {
        Pcg64::seed_from_u64(self.seed ^ purpose << 56)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Finding {
    Probability(f64),
    Significance { p_value: f64, s_value: f64 },
}

impl Finding {
    /// A p-value below what the test can resolve gets the S-value of that limit.
    fn of_test(p_value: f64, resolution: f64) -> Self {
        Self::Significance { p_value, s_value: 0.0 - p_value.max(resolution).log2() }
    }

    pub(crate) fn strength(self) -> f64 {
        let (Self::Probability(strength) | Self::Significance { s_value: strength, .. }) = self;
        strength
    }

    fn passes(self, min_score: f64, max_p_value: f64) -> bool {
        match self {
            // 0.99 · 5 / 5 must reach 0.99.
            Self::Probability(score) => score + 1e-12 >= min_score,
            Self::Significance { p_value, .. } => p_value <= max_p_value,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Identified,
    Predicted,
    Missing,
}

/// One run as the methods see it.
pub(crate) struct Screen<'a> {
    pub run: &'a RunValues,
    /// By protein, as is `dropped`.
    pub reported: Vec<bool>,
    pub dropped: Vec<bool>,
    /// The reported members of each complex.
    pub hits: Column<ComplexId, usize>,
    /// PROTREC's chance that a complex is present.
    presence: Column<ComplexId, f64>,
    pub redundant: Column<ComplexId, bool>,
}

pub(crate) struct Prediction {
    pub method: Method,
    pub complexes: Column<ComplexId, Finding>,
    /// By member: its finding and its best complex, unless all its complexes are redundant.
    pub members: Vec<Option<(Finding, ComplexId)>>,
    /// By protein.
    pub status: Vec<Status>,
}

impl<'a> Screen<'a> {
    pub(crate) fn of(study: &Study, run: &'a RunValues, settings: &Settings) -> Result<Self> {
        let (mut reported, mut dropped) = (study.seen_in(run), vec![false; study.len()]);
        let seen: Vec<_> = (0..study.len()).filter(|&protein| reported[protein]).collect();
        if settings.dropped > seen.len() {
            let problem = format!(
                "-drop is {}, but the run '{}' has only {} proteins",
                settings.dropped,
                run.name,
                seen.len()
            );
            return Err(Error::illegal(problem));
        }
        for &protein in seen.sample(&mut settings.random(0), settings.dropped) {
            (reported[protein], dropped[protein]) = (false, true);
        }
        let complexes = study.matched.members.rows();
        let hits: Column<_, _> = complexes
            .clone()
            .map(|(_, members)| members.iter().filter(|&&id| reported[usize::from(id)]).count())
            .collect();
        let presence = |(id, members): (ComplexId, &[_])| match members.len() {
            size if size < settings.min_complex_size => 0.0,
            size => (1.0 - settings.protein_fdr) * hits[id] as f64 / size as f64,
        };
        let presence = complexes.map(presence).collect();
        let redundant = redundancy::find(&study.matched, &presence, settings);
        Ok(Self { run, reported, dropped, hits, presence, redundant })
    }

    pub(crate) fn predict(&self, study: &Study, method: Method, settings: &Settings) -> Prediction {
        let complexes = match method {
            Method::Protrec => self.presence.iter().copied().map(Finding::Probability).collect(),
            Method::Hypergeometric => enrichment::hypergeometric(study, self, settings),
            Method::Fcs => enrichment::fcs(study, self, settings),
            Method::Gsea => enrichment::gsea(study, self, settings),
        };
        let of_member = |(member, own): (_, &[ComplexId])| {
            let member = usize::from(member);
            let kept = own.iter().rev().copied().filter(|&id| !self.redundant[id]);
            let best =
                kept.max_by(|&a, &b| complexes[a].strength().total_cmp(&complexes[b].strength()))?;
            let is_credited =
                self.reported[member] || settings.credits_study && study.is_listed(member);
            match complexes[best] {
                Finding::Probability(formed) if is_credited => Some((
                    Finding::Probability(formed + (1.0 - formed) * (1.0 - settings.protein_fdr)),
                    best,
                )),
                finding => Some((finding, best)),
            }
        };
        let members: Vec<_> = study.matched.complexes_of_members().rows().map(of_member).collect();
        let status = |protein: usize| match members.get(protein) {
            _ if self.reported[protein] => Status::Identified,
            Some(Some((finding, _)))
                if finding.passes(settings.min_score, settings.max_p_value) =>
            {
                Status::Predicted
            }
            _ => Status::Missing,
        };
        Prediction { method, status: (0..study.len()).map(status).collect(), complexes, members }
    }
}

/// All that is found for one run by one method.
pub(crate) struct Recovery<'a> {
    pub screen: &'a Screen<'a>,
    pub prediction: Prediction,
    pub verification: Verification<'a>,
}

/// The number of hits after each draw from an urn, without putting anything back.
fn draw(total: usize, marked: usize, random: &mut Pcg64) -> impl Iterator<Item = usize> {
    use rand::RngExt;
    (1..=total).rev().scan(0, move |hits, left| {
        *hits += usize::from(random.random_range(0..left) < marked - *hits);
        Some(*hits)
    })
}
