//! The list of methods, each with its defaults.

use super::cut::Cut;
use super::parsimony::{occam, report_all, spectrum_extractor};
use super::{Outcome, Problem, abundance, adaptive, bayesian, gnn, proinfer};
use crate::base::error::Result;
use crate::model::GroupFdr;

/// A way to turn peptides into protein groups.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Posterior probabilities from a model that learns how often homologs are present.
    #[default]
    Adaptive,
    /// The fewest groups that a greedy search needs to explain every peptide (PIA).
    Occam,
    /// Groups in the order of their scores, each spectrum counting for one peptide (PIA).
    SpectrumExtractor,
    /// Every group that has a peptide (PIA).
    ReportAll,
    /// Single proteins, which share peptides by their lengths (Peng et al. 2023).
    ProInfer,
    /// Abundances in which a shared peptide counts for each of its groups (He et al. 2016).
    MultipleCounting,
    /// Abundances in which a shared peptide is divided equally (He et al. 2016).
    EqualDivision,
    /// Abundances from a linear program that leaves needless groups with none (He et al. 2016).
    LinearProgram,
    /// The noisy-OR network of Fido and Epifany.
    Bayesian,
    /// A graph neural network (Ma et al. 2024).
    Gnn,
}

pub(super) struct Definition {
    name: &'static str,
    method: Method,
    pub cut: Cut,
    pub group_fdr: GroupFdr,
    pub infer: fn(&Problem) -> Result<Outcome>,
}

const PARSIMONY: Definition = Definition {
    name: "occam",
    method: Method::Occam,
    cut: Cut { q_value: 0.01, pep: 1.0, admits_runners_up: false },
    group_fdr: GroupFdr::Picked,
    infer: occam::infer,
};

const QUANTIFICATION: Definition = Definition {
    name: "multiple_counting",
    method: Method::MultipleCounting,
    cut: Cut { q_value: 1.0, pep: 1.0, admits_runners_up: false },
    group_fdr: GroupFdr::Picked,
    infer: abundance::multiple_counting,
};

/// The first is the default.
const METHODS: &[Definition] = &[
    Definition {
        name: "adaptive",
        method: Method::Adaptive,
        cut: Cut { q_value: 0.5, pep: 0.5, admits_runners_up: false },
        group_fdr: GroupFdr::Posterior,
        infer: adaptive::infer,
    },
    PARSIMONY,
    Definition {
        name: "spectrum_extractor",
        method: Method::SpectrumExtractor,
        cut: Cut { admits_runners_up: true, ..PARSIMONY.cut },
        infer: spectrum_extractor::infer,
        ..PARSIMONY
    },
    Definition {
        name: "report_all",
        method: Method::ReportAll,
        infer: report_all::infer,
        ..PARSIMONY
    },
    Definition {
        name: "proinfer",
        method: Method::ProInfer,
        cut: Cut { q_value: 1.0, pep: 0.999, admits_runners_up: false },
        group_fdr: GroupFdr::ProInfer,
        infer: proinfer::infer,
    },
    QUANTIFICATION,
    Definition {
        name: "equal_division",
        method: Method::EqualDivision,
        infer: abundance::equal_division,
        ..QUANTIFICATION
    },
    Definition {
        name: "linear_program",
        method: Method::LinearProgram,
        infer: abundance::linear_program,
        ..QUANTIFICATION
    },
    Definition {
        name: "bayesian",
        method: Method::Bayesian,
        cut: Cut { q_value: 1.0, pep: 0.999, admits_runners_up: false },
        group_fdr: GroupFdr::Picked,
        infer: bayesian::infer,
    },
    Definition {
        name: "gnn",
        method: Method::Gnn,
        cut: Cut { q_value: 1.0, pep: 0.999, admits_runners_up: false },
        group_fdr: GroupFdr::Posterior,
        infer: gnn::infer,
    },
];

impl Method {
    pub(crate) fn names() -> Vec<(&'static str, Self)> {
        METHODS.iter().map(|known| (known.name, known.method)).collect()
    }

    pub(crate) fn name(self) -> &'static str {
        self.definition().name
    }

    pub(super) fn is_pias(self) -> bool {
        matches!(self, Self::Occam | Self::SpectrumExtractor | Self::ReportAll)
    }

    pub(super) fn definition(self) -> &'static Definition {
        METHODS.iter().find(|known| known.method == self).expect("every method is in the list")
    }
}
