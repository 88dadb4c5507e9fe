//! Self-training (section 2.4 of the paper). The first round learns the labels of the adaptive method,
//! and each further one those of the round before.

mod adam;
mod lesson;

pub use adam::Adam;
pub use lesson::{Labels, Lesson};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_pcg::Pcg64;
use serde::{Deserialize, Serialize};

use super::batch::Batch;
use super::features::{self, Feature};
use super::model::{Matrix, Model, Shape};
use super::network::Network;
use super::{BATCH_NODES, predict};
use crate::base::error::{Error, Result};
use crate::base::threads;
use crate::infer::graph::SetNode;
use crate::model::Column;

/// A step's batches are worked on side by side. Their number is fixed, so threads do not change the result.
const BATCHES_PER_STEP: usize = 4;
/// Gradients take far more memory than scores, so a larger component is learned in parts.
const MOST_BATCH_NODES: usize = 20_000;
/// One batch in this many is kept for validation.
const VALIDATION_PART: usize = 8;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Plan {
    pub rounds: usize,
    /// In each round.
    pub epochs: usize,
    pub learning_rate: f64,
    pub labels: Labels,
    pub label_fdr: f64,
    pub seed: u64,
}

/// How a model came about.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Record {
    pub plan: Plan,
    pub searches: Vec<lesson::Description>,
    /// The mean loss on the validation batches after each epoch of each round.
    pub losses: Vec<Vec<f64>>,
}

/// All that training needs to go on after an epoch. The model's last round is the best so far.
#[derive(Clone, Debug, PartialEq)]
pub struct State {
    pub model: Model,
    pub adam: Adam,
}

impl State {
    pub fn new(lessons: &[Lesson], shape: Shape, plan: Plan) -> Self {
        let random = &mut Pcg64::seed_from_u64(plan.seed);
        let training = Record {
            plan,
            searches: lessons.iter().map(|lesson| lesson.description.clone()).collect(),
            losses: Vec::new(),
        };
        let model = Model {
            shape,
            features: features::names().filter_map(|name| scaled(lessons, name)).collect(),
            training,
            rounds: Vec::new(),
        };
        let weights = model.matrices().iter().flat_map(|matrix| initial(matrix, random)).collect();
        Self { model, adam: Adam::at(weights) }
    }

    /// Whether this state came from `fresh` by training.
    pub fn continues(&self, fresh: &Self) -> bool {
        let (own, other) = (&self.model, &fresh.model);
        (own.shape, &own.training.plan, &own.training.searches)
            == (other.shape, &other.training.plan, &other.training.searches)
    }

    pub fn epochs_done(&self) -> usize {
        self.model.training.losses.iter().map(Vec::len).sum()
    }
}

/// A feature that no PSM has, or that never varies, cannot be learned.
fn scaled(lessons: &[Lesson], name: &str) -> Option<Feature> {
    let values = lessons.iter().filter_map(|lesson| lesson.graph.features.get(name)).flatten();
    let values = values.filter(|value| value.is_finite()).map(|&value| f64::from(value));
    let count = values.clone().count() as f64;
    let mean = values.clone().sum::<f64>() / count;
    let spread = (values.map(|value| (value - mean).powi(2)).sum::<f64>() / count).sqrt() as f32;
    (spread > 1e-9 || name == features::PROBABILITY).then(|| Feature {
        name: name.to_owned(),
        mean: mean as f32,
        spread: spread.max(1e-9),
    })
}

/// Messages start small, because a node adds up many of them.
fn initial(matrix: &Matrix, random: &mut Pcg64) -> Vec<f32> {
    let gain = match &matrix.name {
        name if name.ends_with("bias") => 0.0,
        name if name.contains("link") || name.contains("match") => 0.3,
        _ => 1.0,
    };
    (0..matrix.size())
        .map(|_| gain * random.sample::<f32, _>(StandardNormal) / (matrix.rows as f32).sqrt())
        .collect()
}

struct Exercise {
    lesson: usize,
    sets: Vec<SetNode>,
}

struct Course<'a> {
    lessons: &'a [Lesson],
    training: Vec<Exercise>,
    validation: Vec<Exercise>,
    /// By lesson, for the round in progress.
    labels: Vec<Column<SetNode, f32>>,
}

/// Trains until the plan is done, and calls `after_epoch` on the way.
pub fn train(
    lessons: &[Lesson],
    state: &mut State,
    mut after_epoch: impl FnMut(&State) -> Result<()>,
) -> Result<()> {
    let plan = state.model.training.plan.clone();
    let mut course = Course::of(lessons, &plan)?;
    let first = state.epochs_done();
    for done in first..plan.rounds * plan.epochs {
        let (round, epoch) = (done / plan.epochs, done % plan.epochs);
        if epoch == 0 {
            state.adam = Adam::at(state.model.rounds.last().unwrap_or(&state.adam.weights).clone());
            state.model.rounds.push(state.adam.weights.clone());
            state.model.training.losses.push(Vec::new());
        }
        if epoch == 0 || done == first {
            let earlier = &state.model.rounds[round.saturating_sub(1)..round];
            let scores = |lesson: &Lesson| {
                (round > 0).then(|| predict(&state.model, earlier, &lesson.graph, BATCH_NODES))
            };
            course.labels =
                lessons.iter().map(|lesson| lesson.labels(scores(lesson), &plan)).collect();
        }
        let random = &mut Pcg64::seed_from_u64(plan.seed ^ (done as u64 + 1) << 32);
        // The rate falls in each round, so that the weights come to rest.
        course.epoch(state, plan.learning_rate * (1.0 - epoch as f64 / plan.epochs as f64), random);
        let loss = course.validation_loss(state);
        if !loss.is_finite() {
            return Err(Error::illegal("the training has diverged").remedy("Lower -learning_rate."));
        }
        let losses = &mut state.model.training.losses[round];
        if losses.iter().all(|&earlier| loss < earlier) {
            state.model.rounds[round].clone_from(&state.adam.weights);
        }
        losses.push(loss);
        after_epoch(state)?;
    }
    Ok(())
}

impl<'a> Course<'a> {
    fn of(lessons: &'a [Lesson], plan: &Plan) -> Result<Self> {
        let nodes: usize = lessons.iter().map(|lesson| lesson.graph.psms.items().len()).sum();
        let of_lesson = |(lesson, Lesson { graph, .. }): (usize, &Lesson)| {
            let batches = graph.batches(BATCH_NODES.min(nodes / 32).max(1), MOST_BATCH_NODES);
            batches.into_iter().map(move |sets| Exercise { lesson, sets })
        };
        let mut training: Vec<_> = lessons.iter().enumerate().flat_map(of_lesson).collect();
        if training.len() < 2 {
            return Err(Error::incompatible("there are too few proteins to train on")
                .remedy("Give -in whole searches, unfiltered."));
        }
        training.shuffle(&mut Pcg64::seed_from_u64(!plan.seed));
        let validation =
            training.split_off(training.len() - training.len().div_ceil(VALIDATION_PART));
        Ok(Self { lessons, training, validation, labels: Vec::new() })
    }

    /// Half of the batches show only the PEP, and the others lack a feature now and then, so that
    /// the network learns to do without any of them.
    fn loss(
        &self,
        network: &Network,
        model: &Model,
        exercise: &Exercise,
        seed: u64,
    ) -> (f64, Vec<f32>) {
        let random = &mut Pcg64::seed_from_u64(seed);
        let chance = if random.random_bool(0.5) { 0.0 } else { 0.85 };
        let shown = |feature: &Feature| !feature.is_optional() || random.random_bool(chance);
        let batch =
            Batch::of(&self.lessons[exercise.lesson].graph, &exercise.sets, &model.features, shown);
        network.loss(
            &batch,
            exercise.sets.iter().map(|&set| self.labels[exercise.lesson][set]).collect(),
        )
    }

    fn epoch(&self, State { model, adam }: &mut State, rate: f64, random: &mut Pcg64) {
        let mut order: Vec<(_, u64)> =
            self.training.iter().map(|exercise| (exercise, random.random())).collect();
        order.shuffle(random);
        for step in order.chunks(BATCHES_PER_STEP) {
            let network = Network::learning(model, &adam.weights);
            let parts = threads::map(step, |&(exercise, seed)| {
                self.loss(&network, model, exercise, seed).1
            });
            let proteins =
                step.iter().map(|(exercise, _)| exercise.sets.len()).sum::<usize>() as f32;
            let mean = |at: usize| parts.iter().map(|part| part[at]).sum::<f32>() / proteins;
            adam.step(&(0..adam.weights.len()).map(mean).collect::<Vec<_>>(), rate as f32);
        }
    }

    fn validation_loss(&self, State { model, adam }: &State) -> f64 {
        let network = Network::fixed(model, &adam.weights);
        let losses = threads::map_range(self.validation.len(), |number| {
            self.loss(&network, model, &self.validation[number], number as u64).0
        });
        let proteins: usize = self.validation.iter().map(|exercise| exercise.sets.len()).sum();
        f64::from((losses.iter().sum::<f64>() / proteins as f64) as f32)
    }
}
