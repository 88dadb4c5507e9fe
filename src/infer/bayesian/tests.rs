use std::collections::BTreeSet;

use proptest::prelude::*;

use crate::base::testing::{compiled, seeded};
use crate::infer::{Method, Settings, run};

const PROTEINS: usize = 6;

/// The chance that each protein is present, summed over the states of all proteins and peptides.
fn enumerated(peptides: &[(BTreeSet<usize>, f64)], [alpha, beta, gamma]: [f64; 3]) -> Vec<f64> {
    let (mut present, mut total) = (vec![0.0; PROTEINS], 0.0);
    for state in 0..1_usize << (PROTEINS + peptides.len()) {
        let is_on = |bit: usize| state >> bit & 1 == 1;
        let mut weight: f64 =
            (0..PROTEINS).map(|bit| if is_on(bit) { gamma } else { 1.0 - gamma }).product();
        for (bit, (hosts, pep)) in (PROTEINS..).zip(peptides) {
            let silent = hosts
                .iter()
                .filter(|&&host| is_on(host))
                .fold(1.0 - beta, |chance, _| chance * (1.0 - alpha));
            weight *= if is_on(bit) { (1.0 - silent) * (1.0 - pep) } else { silent * pep };
        }
        total += weight;
        for bit in (0..PROTEINS).filter(|&bit| is_on(bit)) {
            present[bit] += weight;
        }
    }
    present.iter().map(|weight| weight / total).collect()
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn posteriors_are_those_of_brute_force(
        shared in prop::collection::vec((prop::collection::btree_set(0..PROTEINS, 1..5), 0.0..0.99), 1..6),
        own in prop::collection::vec(0.0..0.49, PROTEINS),
        parameters in [0.01..0.99, 0.001..0.5, 0.01..0.99],
    ) {
        // A credible peptide of its own keeps each protein a group, and most of them listed.
        let peptides: Vec<_> = own.into_iter().enumerate().map(|(host, pep)| ([host].into(), pep)).chain(shared).collect();
        let row = |(letter, (hosts, pep)): (char, &(BTreeSet<usize>, f64))| {
            format!("PEP{letter}K,{},{pep}\n", hosts.iter().map(|host| format!("P{host}")).collect::<Vec<_>>().join(";"))
        };
        let rows: String = "ACDEFGHMNPQ".chars().zip(&peptides).map(row).collect();
        let mut data = compiled(format!("peptide,proteins,pep\n{rows}"));
        let [alpha, beta, gamma] = parameters.map(Some);
        run(&mut data, &Settings { method: Method::Bayesian, alpha, beta, gamma, ..Settings::default() }).unwrap();
        let expected = enumerated(&peptides, parameters);
        prop_assert!(data.groups().count() >= 2);
        for group in data.groups() {
            let posterior = 1.0 / (1.0 + 10_f64.powf(-group.score));
            prop_assert!((posterior - expected[group.accessions[0][1..].parse::<usize>().unwrap()]).abs() < 1e-9);
        }
    }
}

#[test]
fn a_group_that_is_explained_away_is_not_listed() {
    let mut data =
        compiled("peptide,proteins,pep\nAK,P1,0.001\nCK,P1;P2,0.001\nEK,P2,0.8\nDK,DECOY_P3,0.9\n");
    run(&mut data, &Settings { method: Method::Bayesian, ..Settings::default() }).unwrap();
    assert_eq!(
        data.groups().map(|group| group.accessions[0]).collect::<Vec<_>>(),
        ["P1", "DECOY_P3"]
    );
}
