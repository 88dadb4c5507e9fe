//! One search as training data. Its labels come from models and from its decoys.

use serde::{Deserialize, Serialize};

use super::Plan;
use crate::base::error::{Error, Result};
use crate::base::numeric::probability;
use crate::base::order::Order;
use crate::confidence::qvalue::{Estimator, Ranked, q_values};
use crate::infer::gnn::features::PROBABILITY;
use crate::infer::gnn::tripartite::Tripartite;
use crate::infer::graph::{Graph, Pooling, SetNode};
use crate::infer::{self, Method, Settings};
use crate::model::{Column, Dataset, ProteinId, filled};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Labels {
    /// The teacher's targets within the FDR are present, and all decoys absent.
    Teacher,
    /// All targets are present.
    TargetDecoy,
    /// Decoys within the FDR count as present too.
    Blind,
    /// The decoys are left out of the graph.
    NoDecoys,
}

impl Labels {
    pub const NAMES: [(&str, Self); 4] = [
        ("teacher", Self::Teacher),
        ("target_decoy", Self::TargetDecoy),
        ("blind", Self::Blind),
        ("no_decoys", Self::NoDecoys),
    ];
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Description {
    pub name: String,
    pub psms: usize,
    pub groups: usize,
    /// Of the PSMs' probabilities. It tells whether a checkpoint is of the same data.
    pub checksum: u32,
}

pub struct Lesson {
    pub description: Description,
    pub(in crate::infer::gnn) graph: Tripartite,
    is_decoy: Column<SetNode, bool>,
    /// The set of a target's decoy, or of a decoy's target.
    counterpart: Column<SetNode, Option<SetNode>>,
    /// The teacher's probability that the set is present, or 0 if it is not within the FDR.
    taught: Column<SetNode, f32>,
}

impl Lesson {
    pub fn of(
        name: String,
        mut data: Dataset,
        psms_per_peptide: usize,
        plan: &Plan,
    ) -> Result<Self> {
        let settings = Settings { method: Method::Adaptive, ..Settings::default() };
        if !data.has_decoys() {
            return Err(Error::incompatible("training needs decoys, and there are none")
                .remedy("List a search's file of decoys beside its targets.")
                .in_file(data.sources()));
        }
        infer::run(&mut data, &settings)?;
        let (inference, proteins) = (data.inference.clone().unwrap_or_default(), &data.proteins);
        // A group of several sets says that one of them is present, so they share its probability.
        let mut shares: Column<ProteinId, f64> = filled(0.0, proteins.len());
        for group in inference.groups.iter().filter(|group| group.rating.is_within(plan.label_fdr))
        {
            for &member in &group.members {
                shares[member] =
                    group.rating.probability().unwrap_or(1.0) / group.members.len() as f64;
            }
        }
        let admitted = Settings { method: Method::Gnn, ..Settings::default() }.cut().apply(&data);
        let is_shown =
            |psm| admitted[psm] && !(plan.labels == Labels::NoDecoys && data.psms.is_decoy(psm));
        let sets = Graph::of(
            &data,
            &data.psms.ids().map(is_shown).collect(),
            &data.ranking(),
            Pooling { genes: false, isomers: true },
        );
        let graph = Tripartite::of(&data, &sets, psms_per_peptide)
            .ok_or_else(|| Error::incompatible("some PSMs have no PEP").in_file(data.sources()))?;

        let key = |member: ProteinId, is_twin: bool| {
            (proteins.target_accession(member), proteins[member].is_decoy() != is_twin)
        };
        let memberships = sets.members.rows().flat_map(|(set, members)| {
            members.iter().map(move |&member| (key(member, false), set))
        });
        let set_of: foldhash::HashMap<_, _> = memberships.collect();
        let members = || sets.members.rows().map(|(_, members)| members);
        let mut checksum = flate2::Crc::new();
        for value in &graph.features[PROBABILITY] {
            checksum.update(&value.to_le_bytes());
        }
        Ok(Self {
            description: Description {
                name,
                psms: graph.psms.items().len(),
                groups: graph.set_count(),
                checksum: checksum.sum(),
            },
            is_decoy: members()
                .map(|members| members.iter().all(|&member| proteins[member].is_decoy()))
                .collect(),
            counterpart: members()
                .map(|members| {
                    members.iter().find_map(|&member| set_of.get(&key(member, true)).copied())
                })
                .collect(),
            taught: members()
                .map(|members| members.iter().map(|&member| shares[member]).sum::<f64>() as f32)
                .collect(),
            graph,
        })
    }

    /// `scores` are the log-odds of the round before, if there was one. An accepted set is labelled with its
    /// probability, so that the network does not grow surer than its teacher.
    pub(super) fn labels(
        &self,
        scores: Option<Column<SetNode, f64>>,
        plan: &Plan,
    ) -> Column<SetNode, f32> {
        let accepted = match scores {
            None => self.taught.clone(),
            Some(scores) => {
                let pairs = self.within_fdr(&scores, plan.label_fdr).into_iter().zip(scores);
                pairs
                    .map(|(is_within, score)| f32::from(is_within) * probability(score) as f32)
                    .collect()
            }
        };
        let label = |(&is_decoy, accepted): (&bool, f32)| match plan.labels {
            Labels::TargetDecoy => f32::from(!is_decoy),
            Labels::Teacher | Labels::NoDecoys if is_decoy => 0.0,
            Labels::Teacher | Labels::NoDecoys | Labels::Blind => accepted,
        };
        self.is_decoy.iter().zip(accepted).map(label).collect()
    }

    /// By the same estimate as the method's q-values.
    fn within_fdr(&self, log_odds: &Column<SetNode, f64>, fdr: f64) -> Column<SetNode, bool> {
        let mut sets: Vec<_> = log_odds
            .keys()
            .filter(|&set| {
                self.counterpart[set]
                    .is_none_or(|counterpart| log_odds[counterpart] <= log_odds[set])
            })
            .collect();
        sets.order_by(|&a, &b| log_odds[b].total_cmp(&log_odds[a]));
        let ranked = |&set: &SetNode| Ranked {
            score: log_odds[set],
            decoy: self.is_decoy[set],
            pep: Some(probability(-log_odds[set])),
        };
        let q_values =
            q_values(&sets.iter().map(ranked).collect::<Vec<_>>(), Estimator::TargetDecoyOrPep);
        let mut accepted: Column<SetNode, bool> = filled(false, log_odds.len());
        for (set, q) in sets.into_iter().zip(q_values) {
            accepted[set] = q <= fdr;
        }
        accepted
    }
}
