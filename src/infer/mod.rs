//! Protein inference: from PSMs to scored protein groups with q-values.
//!
//! A method is a module with one function, and a line in `methods.rs`. It gets the evidence graph of
//! the PSMs that passed the cut, and returns groups in any order.

mod abundance;
mod adaptive;
mod bayesian;
mod components;
mod cut;
pub(crate) mod gnn;
mod graph;
mod listing;
mod methods;
mod parsimony;
pub(crate) mod pia;
mod presence;
pub(crate) mod proinfer;

use cut::Cut;
use graph::{Graph, PeptideNode, Pooling, SetNode};
pub use methods::Method;
use parsimony::scoring;
pub use parsimony::scoring::Scoring;

use crate::base::error::{Error, Result};
use crate::base::tally::thousands;
use crate::confidence;
use crate::filter::{self, Filter, Gate};
use crate::model::{
    Column, Dataset, Group, GroupFdr, Inference, Level, Pairing, Protein, ProteinId, PsmId, Rules,
    Tables, filled,
};

/// How to infer. `None` stands for the method's own default.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// The inference method.
    pub method: Method,
    /// Use only PSMs with at most this q-value. At 1 all PSMs are used, lower ranks too.
    pub psm_fdr: Option<f64>,
    /// Use only PSMs with at most this PEP.
    pub psm_pep: Option<f64>,
    /// How PIA's methods make a group's score of its PSMs' scores.
    pub scoring: Scoring,
    /// Whether all of a peptide's PSMs score, and not only its best.
    pub score_all_psms: bool,
    /// How the groups' q-values are estimated.
    pub group_fdr: Option<GroupFdr>,
    /// The q-value up to which a group counts as reported. All groups are kept.
    pub protein_fdr: f64,
    /// Conditions on the PSMs, peptides and groups that take part.
    pub filters: Vec<Filter>,
    /// Whether all proteins of a gene are taken together.
    pub by_gene: bool,
    /// Whether an abundance is the number of PSMs, and not the sum of their probabilities.
    pub count_psms: bool,
    /// For [`Method::Bayesian`], the chance that a present protein emits one of its peptides.
    pub alpha: Option<f64>,
    /// For [`Method::Bayesian`], the chance that a peptide appears without a protein.
    pub beta: Option<f64>,
    /// For [`Method::Bayesian`], the prior chance that a protein is present.
    pub gamma: Option<f64>,
    pub(crate) model: Option<std::sync::Arc<gnn::Model>>,
    pub(crate) constants: adaptive::Constants,
    pub(crate) rules: Rules,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            method: Method::default(),
            psm_fdr: None,
            psm_pep: None,
            scoring: Scoring::default(),
            score_all_psms: false,
            group_fdr: None,
            protein_fdr: 0.01,
            filters: Vec::new(),
            by_gene: false,
            count_psms: false,
            alpha: None,
            beta: None,
            gamma: None,
            model: None,
            constants: adaptive::Constants::default(),
            rules: Rules::Protea,
        }
    }
}

/// What a method works on.
struct Problem<'a> {
    data: &'a Tables,
    graph: &'a Graph,
    settings: &'a Settings,
    gate: &'a Gate<'a>,
    pairing: &'a Pairing<'a>,
}

impl Problem<'_> {
    /// Each peptide's best PEP, if all have one.
    fn peps(&self) -> Option<Column<PeptideNode, f64>> {
        let peps = self.data.peps();
        self.graph.psms.rows().map(|(_, psms)| peps.pep(psms[0])).collect()
    }

    fn without_peps(&self) -> Error {
        let method = self.settings.method.name();
        Error::incompatible(format!(
            "{method} needs PEPs, and there are neither PEPs nor decoys to estimate them from"
        ))
        .remedy("Add the decoys to -in, or use another -method.")
        .in_file(self.data.sources())
    }

    fn is_decoy(&self, set: SetNode) -> bool {
        self.graph.members[set].iter().all(|&member| self.data.proteins[member].is_decoy())
    }

    /// Whether the protein filters let a group with the peptides of these sets take part.
    fn admits(&self, group: &Group, sets: &[SetNode]) -> bool {
        self.gate.passes_group(&group.members, group.rating, || self.psms_of(sets))
    }

    fn psms_of(&self, sets: &[SetNode]) -> Vec<PsmId> {
        let peptides = self.graph.peptides_of(sets);
        peptides.iter().flat_map(|&peptide| &self.graph.psms[peptide]).copied().collect()
    }
}

struct Outcome {
    groups: Vec<Group>,
    /// The PSMs that the groups rest on, if that is not all of the graph's.
    evidence: Option<Column<PsmId, bool>>,
}

impl From<Vec<Group>> for Outcome {
    fn from(groups: Vec<Group>) -> Self {
        Self { groups, evidence: None }
    }
}

impl Settings {
    /// These settings, with the method's defaults filled in.
    pub(crate) fn resolved(&self) -> Self {
        let (cut, group_fdr) =
            (self.cut(), self.group_fdr.unwrap_or(self.method.definition().group_fdr));
        Self {
            psm_fdr: Some(cut.q_value),
            psm_pep: Some(cut.pep),
            group_fdr: Some(group_fdr),
            ..self.clone()
        }
    }

    fn cut(&self) -> Cut {
        let default = self.method.definition().cut;
        Cut {
            q_value: self.psm_fdr.unwrap_or(default.q_value),
            pep: self.psm_pep.unwrap_or(default.pep),
            ..default
        }
    }
}

/// Replaces the dataset's protein groups. PSMs that have not been through [`confidence::run`] go
/// through it with its default settings.
///
/// ```
/// # let mut data = protea::read("workflows/example/simulated.target.tsv")?;
/// # data.append(protea::read("workflows/example/simulated.decoy.tsv")?);
/// # protea::compile::run(&mut data, &Default::default())?;
/// let mut settings = protea::infer::Settings::default();
/// settings.method = protea::infer::Method::Occam;
/// protea::infer::run(&mut data, &settings)?;
/// assert!(data.groups().any(|group| group.q_value.is_some_and(|q| q <= 0.01)));
/// # Ok::<(), protea::Error>(())
/// ```
pub fn run(data: &mut Dataset, settings: &Settings) -> Result<()> {
    if data.psms.len() > 0 && data.psms.occurrences.items().is_empty() {
        return Err(Error::incompatible("no PSM names a protein")
            .remedy("Give the protein database to -fasta, and add -remap.")
            .in_file(data.sources()));
    }
    confidence::ensure(data)?;
    run_on_assessed(data, settings)
}

pub(crate) fn run_on_assessed(data: &mut Dataset, settings: &Settings) -> Result<()> {
    let too_early = settings.filters.iter().filter(|filter| filter.needs_ranked_groups());
    filter::warn_of_idle(too_early, "groups get their ranks and q-values after inference");
    filter::prepare(data, &settings.filters);
    if settings.by_gene {
        check_genes(data)?;
    }
    let (inference, exclusions) = infer(data, settings)?;
    data.change(&[Level::Groups], |data| {
        forget_filters(data);
        data.proteins.annotate(Protein::EXCLUDED_BY, exclusions);
        data.inference = Some(inference);
    });
    confidence::rate_groups(data, None);
    Ok(())
}

/// What filters did to earlier groups says nothing of the new ones. Only a lost last PSM stays lost.
fn forget_filters(data: &mut Tables) {
    let mut has_psm: Column<ProteinId, bool> = filled(false, data.proteins.len());
    for place in data.psms.occurrences.items() {
        has_psm[place.protein] = true;
    }
    for (protein, &has_psm) in has_psm.iter_enumerated() {
        data.proteins[protein].params.retain(|param| {
            param.name != Protein::EXCLUDED_BY && !(has_psm && param.name == Protein::REMOVED_BY)
        });
    }
}

/// Also returns the proteins that the filters kept out, each with its filter.
fn infer(data: &Tables, settings: &Settings) -> Result<(Inference, Vec<(ProteinId, String)>)> {
    let definition = settings.method.definition();
    let mut gate = Gate::new(data, settings.rules, &settings.filters)?;
    let mut admitted = match settings.rules {
        Rules::Protea => {
            gate.spare_decoys();
            settings.cut().apply(data)
        }
        Rules::Pia { .. } => {
            data.psms.occurrences.rows().map(|(_, places)| !places.is_empty()).collect()
        }
    };
    gate.sift_psms(&mut admitted);
    gate.sift_peptides(&mut admitted);
    for filter in gate.filters_against_decoys() {
        match settings.rules {
            Rules::Protea => log::warn!(
                "The filter '{filter}' singles out decoys, which the protein FDR is counted from. It is applied to targets only."
            ),
            Rules::Pia { .. } => log::warn!(
                "The filter '{filter}' singles out decoys, so the protein FDR is too low."
            ),
        }
    }
    let pooling = Pooling {
        genes: settings.by_gene,
        isomers: matches!(settings.method, Method::Adaptive | Method::Gnn),
    };
    let graph = Graph::of(data, &admitted, &scoring::base_score(data, settings), pooling);
    let pairing = &Pairing::new(&data.proteins, settings.by_gene);
    let Outcome { groups, evidence } =
        (definition.infer)(&Problem { data, graph: &graph, settings, gate: &gate, pairing })?;
    if groups.is_empty() && admitted.contains(&true) {
        log::warn!("No protein group is left after the protein filters.");
    }
    let inference = Inference {
        by_gene: settings.by_gene,
        group_fdr: settings.group_fdr.unwrap_or(definition.group_fdr),
        native_fdr: definition.group_fdr,
        threshold: Some(settings.protein_fdr),
        groups: groups.into(),
        evidence: evidence.unwrap_or(admitted),
        ..Inference::default()
    };
    Ok((inference, gate.into_removals()))
}

/// A protein without a gene stands alone, so many of them make a list of genes a list of proteins.
fn check_genes(data: &Tables) -> Result<()> {
    const REMEDY: &str = "Give -fasta a database whose headers have GN= or gene_symbol:.";
    let proteins = &data.proteins;
    if proteins.ids().all(|id| proteins[id].gene().is_none()) {
        return Err(Error::incompatible("no protein has a gene name")
            .remedy(REMEDY)
            .in_file(data.sources()));
    }
    let targets = proteins.ids().filter(|&id| !proteins[id].is_decoy());
    let without: Vec<_> = targets.clone().filter(|&id| proteins[id].gene().is_none()).collect();
    if 10 * without.len() > targets.clone().count() {
        log::warn!(
            "{} of the {} target proteins have no gene name, such as {}. Each is reported on its own, and not by gene. {REMEDY}",
            thousands(without.len()),
            thousands(targets.count()),
            proteins.accession(without[0])
        );
    }
    Ok(())
}

#[cfg(test)]
mod tests;
