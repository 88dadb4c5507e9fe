use super::model::Shape;
use super::training::{self, Labels, Lesson, Plan, State};
use super::*;
use crate::base::testing::compiled;
use crate::evaluate::simulate::{self, Proteome};
use crate::infer::graph::{Graph, Pooling};
use crate::model::Dataset;

const SHAPE: Shape = Shape { layers: 4, width: 3, psms_per_peptide: 8 };

fn plan(rounds: usize, epochs: usize) -> Plan {
    Plan { rounds, epochs, learning_rate: 0.01, labels: Labels::Teacher, label_fdr: 0.05, seed: 1 }
}

fn graph_of(data: &mut Dataset) -> Tripartite {
    crate::confidence::ensure(data).unwrap();
    let sets = Graph::of(
        data,
        &filled(true, data.psms.len()),
        &data.ranking(),
        Pooling { genes: false, isomers: false },
    );
    Tripartite::of(data, &sets, 8).unwrap()
}

/// A and B share CK. A has two strong peptides and B one, so by equations 1 and 2 CK gives A a half.
const PSMS: &str = "peptide,proteins,pep,charge\nAK,A,0.01,2\nAK,A,0.3,\nCK,A;B,0.05,3\nDK,B,0.5,2\nEK,DECOY_C,0.8,2\n";
const LINKS: [(usize, usize, f64); 5] =
    [(0, 0, 1.0), (0, 1, 0.5), (1, 1, 0.0), (1, 2, 1.0), (2, 3, 1.0)];
/// Peptide, PEP and charge.
const MATCHES: [(usize, f64, Option<f64>); 5] = [
    (0, 0.01, Some(2.0)),
    (0, 0.3, None),
    (1, 0.05, Some(3.0)),
    (2, 0.5, Some(2.0)),
    (3, 0.8, Some(2.0)),
];

fn small_example() -> (Model, Vec<f32>, Batch) {
    let lesson = Lesson::of(String::new(), compiled(PSMS), 8, &plan(1, 1)).unwrap();
    let model = State::new(std::slice::from_ref(&lesson), SHAPE, plan(1, 1)).model;
    let count = model.matrices().iter().map(model::Matrix::size).sum();
    let weights = (0..count).map(|at| 0.6 * ((at * at) as f32).sin() + 0.08).collect();
    let batch = Batch::of(&lesson.graph, &[0, 1, 2].map(SetNode), &model.features, |_| true);
    (model, weights, batch)
}

/// Equations 3 to 6, node by node. Parts that the model lacks give nothing, and must not be missed.
fn by_the_equations(model: &Model, weights: &[f64]) -> Vec<f64> {
    let (mut rest, mut named) = (weights, std::collections::HashMap::new());
    named.extend(
        model
            .matrices()
            .into_iter()
            .map(|matrix| (matrix.name.clone(), rest.split_off(..matrix.size()).unwrap())),
    );
    let affine = |name: &str, input: &[f64]| -> Vec<f64> {
        let Some(bias) = named.get(&format!("{name}.bias")) else {
            return vec![f64::NAN; SHAPE.width];
        };
        let rows = named[&format!("{name}.weight")].chunks(bias.len());
        assert_eq!(rows.len(), input.len());
        (0..bias.len())
            .map(|out| {
                bias[out] + rows.clone().zip(input).map(|(row, x)| row[out] * x).sum::<f64>()
            })
            .collect()
    };
    let inputs = |&(_, pep, charge): &(usize, f64, Option<f64>)| {
        let values = [Some(1.0 - pep), Some(-pep.log10()), charge].into_iter().zip(&model.features);
        let scaled = values.flat_map(|(value, by)| {
            value.map_or([0.0; 2], |value| {
                [(value - f64::from(by.mean)) / f64::from(by.spread), 1.0]
            })
        });
        affine("psm.embedding", &scaled.collect::<Vec<_>>())
    };
    let mut states = [
        vec![named["protein.embedding"].to_vec(); 3],
        vec![named["peptide.embedding"].to_vec(); 4],
        MATCHES.iter().map(inputs).collect(),
    ];
    for layer in 0..SHAPE.layers {
        let dense = |part: &str, first: &[f64], second: &[f64]| -> Vec<f64> {
            affine(&format!("layer{layer}.{part}"), &[first, second].concat())
                .into_iter()
                .map(|x| if x < 0.0 { 0.0 } else { x })
                .collect()
        };
        let mut sums = states.clone().map(|nodes| vec![vec![0.0; SHAPE.width]; nodes.len()]);
        let mut send = |kind: usize, node: usize, factor: f64, message: Vec<f64>| {
            for (sum, value) in sums[kind][node].iter_mut().zip(message) {
                *sum += factor * value;
            }
        };
        for (protein, peptide, sharing) in LINKS {
            send(0, protein, 1.0, dense("link", &states[1][peptide], &[sharing]));
            send(1, peptide, 1.0, dense("link", &states[0][protein], &[sharing]));
        }
        for (psm, (peptide, pep, _)) in MATCHES.into_iter().enumerate() {
            send(1, peptide, 1.0 - pep, dense("match", &states[2][psm], &[]));
            send(2, psm, 1.0 - pep, dense("match", &states[1][peptide], &[]));
        }
        states = [(0, "protein"), (1, "peptide"), (2, "psm")].map(|(kind, part)| {
            states[kind].iter().zip(&sums[kind]).map(|(own, sum)| dense(part, own, sum)).collect()
        });
    }
    states[0].iter().map(|state| affine("output", state)[0]).collect()
}

fn wide(values: &[f32]) -> Vec<f64> {
    values.iter().copied().map(f64::from).collect()
}

#[test]
fn the_forward_pass_follows_the_equations() {
    let (model, weights, batch) = small_example();
    let (logits, expected) = (
        Network::fixed(&model, &weights).logits(&batch),
        by_the_equations(&model, &wide(&weights)),
    );
    assert!(
        (expected[0] - expected[1]).abs() > 0.01 && (expected[1] - expected[2]).abs() > 0.01,
        "{expected:?}"
    );
    for (ours, theirs) in wide(&logits).iter().zip(&expected) {
        assert!((ours - theirs).abs() < 1e-5, "{logits:?} {expected:?}")
    }
}

#[test]
fn gradients_match_finite_differences() {
    let (model, weights, batch) = small_example();
    let loss = |weights: &[f64]| {
        let chances =
            by_the_equations(&model, weights).into_iter().map(crate::base::numeric::probability);
        -chances
            .zip([true, false, false])
            .map(|(chance, present)| if present { chance } else { 1.0 - chance }.ln())
            .sum::<f64>()
    };
    let (value, gradient) = Network::learning(&model, &weights).loss(&batch, vec![1.0, 0.0, 0.0]);
    assert!((value - loss(&wide(&weights))).abs() < 1e-5);
    assert!(
        gradient.len() == weights.len()
            && gradient.iter().filter(|slope| slope.abs() > 1e-3).count() > 60
    );
    for (at, slope) in wide(&gradient).into_iter().enumerate() {
        let [above, below] = [1e-6, -1e-6].map(|step| {
            let mut moved = wide(&weights);
            moved[at] += step;
            loss(&moved)
        });
        assert!((slope - (above - below) / 2e-6).abs() < 1e-4, "{at}");
    }
}

fn simulated(seed: u64) -> (Dataset, Vec<String>) {
    let proteome = Proteome::new(&simulate::Settings { seed, ..simulate::Settings::example() });
    let mut data = proteome.search(0);
    crate::compile::run(&mut data, &Default::default()).unwrap();
    (data, proteome.present().collect())
}

#[test]
fn scores_depend_on_neither_batches_nor_the_order_of_nodes() {
    let graph = graph_of(&mut simulated(1).0);
    let whole = predict(&DEFAULT, &DEFAULT.rounds[..1], &graph, usize::MAX);
    let is_close = |a: f64, b: f64| (a - b).abs() <= 1e-4 * (1.0 + a.abs());
    assert!(
        predict(&DEFAULT, &DEFAULT.rounds[..1], &graph, 1)
            .iter()
            .zip(&whole)
            .all(|(&a, &b)| is_close(a, b))
    );
    let reversed: Vec<_> = whole.keys().rev().collect();
    let logits = Network::fixed(&DEFAULT, &DEFAULT.rounds[0]).logits(&Batch::of(
        &graph,
        &reversed,
        &DEFAULT.features,
        |_| true,
    ));
    assert!(reversed.iter().zip(wide(&logits)).all(|(&set, logit)| is_close(whole[set], logit)));
}

fn lessons() -> Vec<Lesson> {
    (1..=2)
        .map(|seed| Lesson::of(seed.to_string(), simulated(seed).0, 8, &plan(1, 1)).unwrap())
        .collect()
}

#[test]
fn a_short_training_ranks_an_unseen_sample() {
    let lessons = lessons();
    let mut state = State::new(&lessons, Shape { width: 8, ..SHAPE }, plan(2, 8));
    training::train(&lessons, &mut state, |_| Ok(())).unwrap();
    let losses = &state.model.training.losses[0];
    assert!(losses[7] < 0.6 * losses[0], "{losses:?}");

    let (mut data, present) = simulated(3);
    let settings = crate::infer::Settings {
        method: crate::infer::Method::Gnn,
        model: Some(state.model.into()),
        ..Default::default()
    };
    crate::infer::run(&mut data, &settings).unwrap();
    let targets = data.groups().filter(|group| !group.decoy);
    let truth: Vec<_> = targets
        .map(|group| group.accessions.iter().any(|name| present.iter().any(|known| known == name)))
        .collect();
    let found = truth.iter().filter(|&&is_present| is_present).count();
    let right_pairs: usize = (0..truth.len())
        .filter(|&at| !truth[at])
        .map(|at| truth[..at].iter().filter(|&&above| above).count())
        .sum();
    let area = right_pairs as f64 / (found * (truth.len() - found)) as f64;
    assert!(
        area > 0.85 && truth[..100].iter().filter(|&&is_present| is_present).count() >= 95,
        "{area}"
    );
}

#[test]
fn an_interrupted_training_ends_as_an_unbroken_one() {
    let lessons = lessons();
    let (mut unbroken, mut checkpoints) = (State::new(&lessons, SHAPE, plan(2, 2)), Vec::new());
    let keep = |state: &State| {
        checkpoints.push(Vec::new());
        super::file::write(&state.model, Some(&state.adam), checkpoints.last_mut().unwrap())
    };
    training::train(&lessons, &mut unbroken, keep).unwrap();
    for checkpoint in &checkpoints {
        let mut resumed = super::file::read_checkpoint(checkpoint).unwrap();
        training::train(&lessons, &mut resumed, |_| Ok(())).unwrap();
        assert!(resumed.model.rounds == unbroken.model.rounds && resumed.continues(&unbroken));
    }
}
