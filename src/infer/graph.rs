//! The evidence graph: PSMs, their peptides, and the sets of proteins that have the same peptides.
//!
//! Peptides are numbered by sequence and sets by accession. A method that goes by these numbers
//! adds up in a fixed order, so its result does not depend on the order of the input.

use rayon::prelude::*;

use crate::base::threads;
use crate::model::{
    Column, Interner, Pairing, PeptideId, ProteinId, PsmId, Ragged, ScorePerSearch, Tables, Texts,
    filled, ids,
};

ids! {
    /// A peptide that has evidence.
    PeptideNode,
    /// Proteins with the same peptides: a candidate for a protein group.
    SetNode,
    /// The peptides that belong to exactly the same sets.
    Region,
}

/// What counts as one node.
#[derive(Clone, Copy)]
pub struct Pooling {
    pub genes: bool,
    /// All forms of a sequence, with I and L taken as equal.
    pub isomers: bool,
}

pub struct Regions {
    pub sets: Ragged<Region, SetNode>,
    pub peptides: Ragged<Region, PeptideNode>,
}

pub struct Graph {
    /// Best first.
    pub psms: Ragged<PeptideNode, PsmId>,
    /// In the order of their accessions.
    pub members: Ragged<SetNode, ProteinId>,
    /// In ascending order, as are the sets of a peptide.
    pub peptides: Ragged<SetNode, PeptideNode>,
    pub sets: Ragged<PeptideNode, SetNode>,
}

impl Graph {
    /// `order` says which of a peptide's PSMs is the best.
    pub fn of(
        data: &Tables,
        admitted: &Column<PsmId, bool>,
        order: &ScorePerSearch,
        pooling: Pooling,
    ) -> Self {
        let ((psms, nodes), links) = threads::join(
            || psms_of_nodes(data, admitted, order, pooling),
            || data.protein_links(data.psms.ids().filter(|&psm| admitted[psm])),
        );
        let links = links.iter().map(|&(peptide, protein)| (protein, nodes[peptide]));
        let mut of_protein: Ragged<ProteinId, PeptideNode> =
            Ragged::from_pairs(data.proteins.len(), links).into_sets();
        if pooling.genes {
            of_protein = pooled_by_gene(data, &of_protein);
        }
        let mut proteins: Vec<_> =
            data.proteins.ids().filter(|&id| !of_protein[id].is_empty()).collect();
        data.proteins.sort_by_accession(&mut proteins);
        let mut numbers = foldhash::HashMap::default();
        let mut peptides = Ragged::default();
        let set_of = |&protein: &ProteinId| {
            let own = &of_protein[protein];
            (*numbers.entry(own).or_insert_with(|| peptides.push(own.iter().copied())), protein)
        };
        let memberships: Vec<(SetNode, ProteinId)> = proteins.iter().map(set_of).collect();
        Self {
            members: Ragged::from_pairs(peptides.len(), memberships.into_iter()),
            sets: peptides.transposed(psms.len()),
            peptides,
            psms,
        }
    }

    /// The peptides that any of the sets has, each once.
    pub fn peptides_of(&self, sets: &[SetNode]) -> Vec<PeptideNode> {
        let mut peptides: Vec<_> =
            sets.iter().flat_map(|&set| &self.peptides[set]).copied().collect();
        peptides.sort_unstable();
        peptides.dedup();
        peptides
    }

    pub fn set_nodes(&self) -> impl Iterator<Item = SetNode> + use<> {
        (0..self.members.len()).map(SetNode::from)
    }

    pub fn regions(&self) -> Regions {
        let (mut numbers, mut sets) = (foldhash::HashMap::default(), Ragged::default());
        let region_of = |(peptide, hosts): (PeptideNode, _)| {
            (
                *numbers
                    .entry(hosts)
                    .or_insert_with(|| sets.push(self.sets[peptide].iter().copied())),
                peptide,
            )
        };
        let links: Vec<(Region, PeptideNode)> = self.sets.rows().map(region_of).collect();
        Regions { peptides: Ragged::from_pairs(sets.len(), links.into_iter()), sets }
    }

    /// The other sets that have all of this one's peptides.
    pub fn supersets(&self, set: SetNode) -> impl Iterator<Item = SetNode> {
        self.sets_with(&self.peptides[set]).filter(move |&other| other != set)
    }

    /// The sets that have all of `peptides`, of which there must be at least one.
    pub fn sets_with(&self, peptides: &[PeptideNode]) -> impl Iterator<Item = SetNode> {
        let rarest =
            peptides.iter().map(|&peptide| &self.sets[peptide]).min_by_key(|sets| sets.len());
        let has_all = |&set: &SetNode| {
            peptides.iter().all(|peptide| self.peptides[set].binary_search(peptide).is_ok())
        };
        rarest.into_iter().flatten().copied().filter(has_all)
    }
}

/// Gives each protein that has a peptide all those of its gene, which puts them in one set.
fn pooled_by_gene(
    data: &Tables,
    of_protein: &Ragged<ProteinId, PeptideNode>,
) -> Ragged<ProteinId, PeptideNode> {
    let pairing = Pairing::new(&data.proteins, true);
    let gene = |id| (pairing.name(id), data.proteins[id].is_decoy());
    let mut of_gene: foldhash::HashMap<_, Vec<PeptideNode>> = Default::default();
    for (id, peptides) in of_protein.rows() {
        of_gene.entry(gene(id)).or_default().extend(peptides);
    }
    let mut pooled = Ragged::default();
    for (id, own) in of_protein.rows() {
        pooled.push(of_gene[&gene(id)].iter().copied().filter(|_| !own.is_empty()));
    }
    pooled.into_sets()
}

/// Each node's PSMs, best first, and each admitted peptide's node.
fn psms_of_nodes(
    data: &Tables,
    admitted: &Column<PsmId, bool>,
    order: &ScorePerSearch,
    pooling: Pooling,
) -> (Ragged<PeptideNode, PsmId>, Column<PeptideId, PeptideNode>) {
    let by_peptide = data.psms_by_peptide(data.psms.ids().filter(|&psm| admitted[psm]));
    let sequence = |id: PeptideId| data.peptides.sequence_of_peptide(id);
    // The first residues settle most comparisons without a look at the sequences.
    let beginning = |id: PeptideId| {
        let letters = sequence(id).as_bytes();
        (u64::from_be_bytes(std::array::from_fn(|at| letters.get(at).copied().unwrap_or(0))), id)
    };
    let ids = (0..by_peptide.len()).into_par_iter().map(PeptideId::from);
    let mut peptides: Vec<_> =
        ids.filter(|&id| !by_peptide[id].is_empty()).map(beginning).collect();
    peptides
        .par_sort_unstable_by(|a, b| a.0.cmp(&b.0).then_with(|| data.peptides.compare(a.1, b.1)));

    let in_order: Column<PeptideNode, PeptideNode> = if pooling.isomers {
        let sequences = threads::map(&peptides, |&(_, id)| sequence(id));
        let mut spellings = Texts::default();
        for sequence in sequences {
            spellings.push(sequence);
        }
        spellings.take_i_for_l();
        Interner::default().intern_all(&spellings)
    } else {
        (0..peptides.len()).map(PeptideNode::from).collect()
    };
    let mut nodes: Column<PeptideId, PeptideNode> =
        filled(PeptideNode::default(), by_peptide.len());
    for (&(_, id), &node) in peptides.iter().zip(&in_order) {
        nodes[id] = node;
    }

    let lists: Vec<_> =
        peptides.iter().zip(&in_order).map(|(&(_, id), &node)| (node, &by_peptide[id])).collect();
    let links = lists.iter().flat_map(|&(node, psms)| psms.iter().map(move |&psm| (node, psm)));
    let count = in_order.iter().max().map_or(0, |&last| usize::from(last) + 1);
    let mut psms = Ragged::from_pairs(count, links);
    let score = |psm| order.oriented(psm).unwrap_or(f64::NEG_INFINITY);
    psms.par_update(|_, psms| sort_best_first(psms, score));
    (psms, nodes)
}

/// Equal scores stay in their order.
fn sort_best_first(psms: &mut [PsmId], score: impl Fn(PsmId) -> f64) {
    const FEW: usize = 16;
    if psms.len() <= FEW {
        return psms.sort_by(|&a, &b| score(b).total_cmp(&score(a)));
    }
    // A peptide of a large study has its PSMs all over the memory, and one pass fetches them fastest.
    let mut scored: Vec<_> = psms.iter().map(|&psm| (score(psm), psm)).collect();
    scored.sort_by(|a, b| b.0.total_cmp(&a.0));
    for (place, (_, psm)) in psms.iter_mut().zip(scored) {
        *place = psm;
    }
}
