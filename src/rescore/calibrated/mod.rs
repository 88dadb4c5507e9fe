//! Rescoring that keeps the q-values true. A protein's partners and its place in a prior say how likely it
//! is to be present, and that is added to the log-odds of its own evidence. Its decoy gets the same, so a
//! chance match gains as much on either side of the competition. `docs/methods/complexes.md` and
//! `docs/methods/prior.md` have the method.

mod partners;
mod weights;

use partners::Partners;
use weights::{Case, Knowledge, Shift, Weights};

use super::Membership;
use super::prior::Percentiles;
use crate::base::numeric::{log_odds, probability};
use crate::confidence::pep::PepCurve;
use crate::confidence::qvalue::{Ranked, are_too_few_targets};
use crate::model::{Column, Group, GroupId, Inference, Pairing, Proteins, Rating, Support, Tables};

pub fn rescore(
    data: &Tables,
    inference: &mut Inference,
    membership: Option<&Membership>,
    percentiles: Option<&Percentiles>,
) {
    if inference.groups.is_empty() {
        return;
    }
    let proteins = &data.proteins;
    let has_decoys = inference.groups.iter().any(|group| group.is_decoy(proteins));
    let Some(own) = own_log_odds(inference, proteins).filter(|_| has_decoys) else {
        return log::warn!(
            "The scores stay as they are. Calibrated rescoring learns from decoys, and no group is one. Add the \
             decoys to -in."
        );
    };
    let support = Support::of(data, inference);
    let partners =
        membership.map(|membership| Partners::of(data, inference, &support, membership, &own));
    let shares = partners.as_ref().map(Partners::best_shares);
    let pairing = Pairing::new(proteins, inference.by_gene);
    let mut cases: Column<GroupId, Case> = Column::new();
    for (id, group) in inference.groups.iter_enumerated() {
        cases.push(Case {
            fold: weights::fold(&pairing.name(group.leader(proteins))),
            knowledge: Knowledge {
                share: shares.as_ref().and_then(|shares| Some(shares[id]?.share)),
                percentile: percentiles.and_then(|percentiles| percentiles[id]),
            },
            decoy: group.is_decoy(proteins),
            competes: !group.lost_to_counterpart,
            probability: probability(own[id]),
        });
    }
    let uses_complexes = membership.is_some() && keep_fair_complexes(&mut cases.raw);
    let uses_prior = percentiles.is_some() && keep_fair_prior(&mut cases.raw);
    if !uses_complexes && !uses_prior {
        return;
    }

    let weights = Weights::learn(&cases.raw);
    if uses_complexes {
        log_effect_of_complexes(&weights);
    }
    if uses_prior {
        log_effect_of_prior(&weights, &cases.raw);
    }
    for (id, group) in inference.groups.iter_mut_enumerated() {
        // Outside knowledge must not stand in for a peptide of the group's own.
        let shift = match support.unique_peptides(id) {
            0 => Shift::default(),
            _ => weights.shift(cases[id].fold, cases[id].knowledge),
        };
        group.rating = Rating::of_log_odds(own[id] + shift.by_complexes + shift.by_prior);
        group.prior_log_odds = uses_prior.then_some(shift.by_prior);
        let share = shares.as_ref().and_then(|shares| shares[id]);
        let share = share.filter(|_| uses_complexes && shift.by_complexes > 0.0);
        group.raised_by =
            partners.as_ref().zip(share).and_then(|(all, own)| all.present_partners(own));
    }
}

/// Says whether the complexes can be used, and else forgets them.
fn keep_fair_complexes(cases: &mut [Case]) -> bool {
    if cases.iter().any(|case| case.decoy && case.knowledge.share.is_some()) {
        return true;
    }
    log::warn!(
        "The complexes are not used. Calibrated rescoring learns from decoys, and none matches a complex \
         member. To match them by gene, give the database to -fasta."
    );
    for case in cases {
        case.knowledge.share = None;
    }
    false
}

/// Says whether the prior can be used, and else forgets it.
fn keep_fair_prior(cases: &mut [Case]) -> bool {
    let Some(reason) = reason_against_prior(cases) else { return true };
    log::warn!("The prior is not used, because {reason}.");
    for case in cases {
        case.knowledge.percentile = None;
    }
    false
}

/// Wrong targets are as many as the decoys, and a fair prior lists them as often. `cases` are best first.
fn reason_against_prior(cases: &[Case]) -> Option<String> {
    const LEAST_RATIO: f64 = 0.25;
    const CAUSES: &str = "That happens if it comes from the runs under study, or if the decoys' accessions do not tell their targets";
    let competing = cases.iter().filter(|case| case.competes);
    // A list of the confident proteins shows only in the head of the ranking, so each head is tried.
    let (mut other_targets, mut other_decoys) = (0, 0);
    for case in competing.clone().filter(|case| case.knowledge.percentile.is_none()) {
        other_targets += usize::from(!case.decoy);
        other_decoys += usize::from(case.decoy);
        if are_too_few_targets(other_targets, other_decoys) {
            return Some(format!(
                "the best groups that it does not list are {other_decoys} decoys and only {other_targets} targets. {CAUSES}"
            ));
        }
    }
    let (decoys, targets): (Vec<_>, Vec<_>) = competing.partition(|case| case.decoy);
    let weakest = &targets[targets.len().saturating_sub(decoys.len().div_ceil(2))..];
    let [of_decoys, of_weakest] = [&decoys[..], weakest]
        .map(|cases| cases.iter().filter(|case| case.knowledge.percentile.is_some()).count());
    if ((of_decoys * weakest.len()) as f64) < LEAST_RATIO * (of_weakest * decoys.len()) as f64 {
        return Some(format!(
            "it lists {of_weakest} of the {} weakest targets, but the targets of only {of_decoys} of the {} decoys. {CAUSES}",
            weakest.len(),
            decoys.len()
        ));
    }
    (of_decoys == 0)
        .then(|| "it lists no decoy's target, and so is too short to be weighed".to_owned())
}

fn log_effect_of_complexes(weights: &Weights) {
    let [none, all] = [0.0, 1.0].map(|share| {
        weights.mean_shift(Knowledge { share: Some(share), percentile: None }).by_complexes.exp()
    });
    log::info!(
        "A protein's odds change {all:.2}-fold if all its partners are present, and {none:.2}-fold if none is."
    );
}

fn log_effect_of_prior(weights: &Weights, cases: &[Case]) {
    let highest = cases.iter().filter_map(|case| case.knowledge.percentile).fold(0.0, f64::max);
    let [unlisted, middle, top] = [None, Some(0.5), Some(highest)]
        .map(|percentile| weights.mean_shift(Knowledge { share: None, percentile }).by_prior.exp());
    if [unlisted, middle, top] == [1.0; 3] {
        log::warn!(
            "The prior tells present proteins from decoys no better than chance, and gets no weight."
        );
    } else if highest == 0.5 {
        log::info!(
            "A protein's odds change {middle:.2}-fold if the prior lists it, and {unlisted:.2}-fold if not."
        );
    } else {
        log::info!(
            "A protein's odds change {top:.2}-fold if it is the prior's most abundant, {middle:.2}-fold if it is of \
             median abundance there, and {unlisted:.2}-fold if it is not listed."
        );
    }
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
