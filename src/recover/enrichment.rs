//! Three tests of whether a complex stands out in a run.

use super::{ComplexId, Finding, Screen, Settings, Study, draw};
use crate::base::numeric::significance::{OneSample, Ranking, hypergeometric_tail};
use crate::base::order::Order;
use crate::model::{Column, RunValues};
use crate::rescore::matching::MemberId;

type Findings = Column<ComplexId, Finding>;

/// Small complexes are not tested.
fn test_each(
    study: &Study,
    settings: &Settings,
    resolution: f64,
    test: impl Fn(ComplexId, &[MemberId]) -> f64,
) -> Findings {
    let p_value = |(id, members): (_, &[_])| {
        if members.len() < settings.min_complex_size { 1.0 } else { test(id, members) }
    };
    study.matched.members.rows().map(p_value).map(|p| Finding::of_test(p, resolution)).collect()
}

fn count(flags: &[bool]) -> usize {
    flags.iter().filter(|&&flag| flag).count()
}

/// The universe is all complex members and all reported proteins.
pub fn hypergeometric(study: &Study, screen: &Screen, settings: &Settings) -> Findings {
    let total = study.members() + count(&screen.reported[study.members()..]);
    let reported = count(&screen.reported);
    test_each(study, settings, f64::MIN_POSITIVE, |id, members| {
        hypergeometric_tail(total, reported, members.len(), screen.hits[id])
    })
}

/// Functional class scoring: how often a random set of complex members has as many reported ones.
/// The first draws of a round are its random set for each smaller size.
pub fn fcs(study: &Study, screen: &Screen, settings: &Settings) -> Findings {
    let largest = study.matched.members.rows().map(|(_, members)| members.len()).max().unwrap_or(0);
    let (reported, random) = (count(&screen.reported[..study.members()]), &mut settings.random(1));
    let mut rounds_with: Vec<Vec<usize>> = (1..=largest).map(|size| vec![0; size + 1]).collect();
    for _ in 0..settings.permutations {
        for (of_size, hits) in rounds_with.iter_mut().zip(draw(study.members(), reported, random)) {
            of_size[hits] += 1;
        }
    }
    let rounds = settings.permutations as f64;
    test_each(study, settings, 1.0 / (rounds + 1.0), |id, members| {
        rounds_with[members.len() - 1][screen.hits[id]..].iter().sum::<usize>() as f64 / rounds
    })
}

/// Proteins are ranked by how much this run's value differs from theirs in all runs, with 0 for a
/// missing one. A protein whose values are all equal has no rank.
pub fn gsea(study: &Study, screen: &Screen, settings: &Settings) -> Findings {
    let difference = |protein: usize| {
        let value = |run: &RunValues| {
            if screen.dropped[protein] && std::ptr::eq(run, screen.run) {
                0.0
            } else {
                study.value(protein, run)
            }
        };
        let values: Vec<_> = study.matrix.runs.iter().map(value).collect();
        Some((OneSample::of(&values)?.p_value(value(screen.run)), protein))
    };
    let mut ranked: Vec<_> = (0..study.len())
        .filter(|&protein| study.is_listed(protein))
        .filter_map(difference)
        .collect();
    ranked.order_by(|a, b| a.0.total_cmp(&b.0));
    let mut places = vec![None; study.len()];
    for (place, &(_, protein)) in ranked.iter().enumerate() {
        places[protein] = Some(place);
    }
    // Proteins that only one run has are tied, but for rounding errors.
    let p_values: Vec<_> =
        ranked.iter().map(|&(p_value, _)| (p_value.ln() * 1e9).round()).collect();
    let ranking = Ranking::of(&p_values);
    test_each(study, settings, f64::MIN_POSITIVE, |_, members| {
        let mut own: Vec<_> =
            members.iter().filter_map(|&member| places[usize::from(member)]).collect();
        own.sort_unstable();
        ranking.p_value(&own)
    })
}
