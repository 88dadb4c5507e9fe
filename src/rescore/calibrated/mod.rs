//! Rescoring that keeps the q-values true. A protein's partners say how likely it is to be present,
//! and that is added to the log-odds of its own evidence. Its decoy gets the same, so a chance match
//! gains as much on either side of the competition. `docs/methods/complexes.md` has the method.

mod partners;
mod weights;

use partners::Partners;
use weights::{Case, Weights};

use super::Membership;
use crate::base::numeric::{log_odds, probability};
use crate::confidence::pep::PepCurve;
use crate::confidence::qvalue::Ranked;
use crate::model::{Column, Group, GroupId, Inference, Pairing, Proteins, Rating, Tables};

pub fn rescore(data: &Tables, inference: &mut Inference, membership: &Membership) {
    if adjust(data, inference, membership).is_none() && !inference.groups.is_empty() {
        log::warn!(
            "The scores stay as they are. Calibrated rescoring learns from decoys, and none matches a complex \
             member. Add the decoys to -in; to match them by gene, give the database to -fasta."
        );
    }
}

fn adjust(data: &Tables, inference: &mut Inference, membership: &Membership) -> Option<()> {
    let proteins = &data.proteins;
    let own = own_log_odds(inference, proteins)?;
    let partners = Partners::of(data, inference, membership, &own);
    let shares = partners.best_shares();
    let pairing = Pairing::new(proteins, inference.by_gene);
    let case = |(id, group): (GroupId, &Group)| Case {
        fold: weights::fold(&pairing.name(group.leader(proteins))),
        share: shares[id].map(|best| best.share),
        decoy: group.is_decoy(proteins),
        competes: !group.lost_to_counterpart,
        probability: probability(own[id]),
    };
    let cases: Column<GroupId, Case> = inference.groups.iter_enumerated().map(case).collect();
    cases.iter().find(|case| case.decoy && case.share.is_some())?;

    let weights = Weights::learn(&cases.raw);
    let [none, all] = [0.0, 1.0].map(|share| weights.mean_factor(share));
    log::info!(
        "A protein's odds change {all:.2}-fold if all its partners are present, and {none:.2}-fold if none is."
    );
    for (id, group) in inference.groups.iter_mut_enumerated() {
        let shift = weights.shift(&cases[id]);
        group.rating = Rating::of_log_odds(own[id] + shift);
        group.raised_by =
            shares[id].filter(|_| shift > 0.0).and_then(|share| partners.present_partners(share));
    }
    Some(())
}

/// A method's posteriors if it has some, and else what the decoys make of its scores.
fn own_log_odds(inference: &Inference, proteins: &Proteins) -> Option<Column<GroupId, f64>> {
    /// Too little to matter, but enough to keep the method's order where the curve is flat.
    const PER_RANK: f64 = 1e-7;
    const HIGHEST_PEP: f64 = 0.99;

    let groups = &inference.groups;
    let posteriors: Option<Column<_, _>> =
        groups.iter().map(|group| group.rating.log_odds()).collect();
    if inference.has_posteriors() && posteriors.is_some() {
        return posteriors;
    }
    let ranked = |group: &Group| Ranked {
        score: group.rating.score,
        decoy: group.is_decoy(proteins),
        pep: None,
    };
    let rivals: Vec<_> =
        groups.iter().filter(|group| !group.lost_to_counterpart).map(ranked).collect();
    let curve = PepCurve::fit(&rivals)?;
    let standing = |group: &Group| (group.rating.score, group.rating.log_pep);
    let ties = (0_u32..).zip(groups.raw.chunk_by(|a, b| standing(a) == standing(b)));
    let ranks = ties.flat_map(|(rank, tied)| {
        tied.iter().map(move |group| (f64::from(rank), group.rating.score))
    });
    Some(
        ranks
            .map(|(rank, score)| -log_odds(curve.at(score).min(HIGHEST_PEP)) - PER_RANK * rank)
            .collect(),
    )
}
