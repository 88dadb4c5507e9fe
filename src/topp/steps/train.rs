//! Training the graph neural network.

use std::path::Path;

use super::{Job, compile, fdr, files};
use crate::base::error::{Error, Result};
use crate::formats;
use crate::infer::gnn;
use crate::infer::gnn::model::Shape;
use crate::infer::gnn::training::{self, Labels, Lesson, Plan, State};
use crate::model::Level;
use crate::topp::log::count_bar;
use crate::topp::output::{Outputs, is_special};
use crate::topp::param::{Param, names};
use crate::topp::{Values, input};

const IN: Param = Param {
    description: "The search results to learn from, unfiltered and with decoys. Each file is one search, together with a \
                  file of decoys and a pin file that are listed next to it.",
    ..files::IN
};
const OUT: Param = Param::output(
    "out",
    &["safetensors"],
    "The model. Give it to ProteaInfer with the method gnn.",
);
const LAYERS: Param = Param::integer("layers", 4, 2, "The number of layers. The paper has 6.");
const WIDTH: Param =
    Param::integer("width", 24, 1, "The size of each node's state. The paper has 100.");
const ROUNDS: Param = Param::integer(
    "rounds",
    3,
    1,
    "The rounds of training, whose networks the model averages. The paper has 10.",
);
const EPOCHS: Param = Param::integer("epochs", 20, 1, "The passes over the data in each round.");
const LABELS: Param = Param::choice(
    "labels",
    || names(&Labels::NAMES),
    "What counts as present. teacher: the targets that the adaptive method accepts, and then those of the round before. \
     target_decoy: all targets. blind: as teacher, with the accepted decoys too. no_decoys: as teacher, without any decoy in the graph.",
);
const LABEL_FDR: Param =
    Param::fraction("label_fdr", 0.05, "The FDR up to which a group is accepted as a label.")
        .advanced();
const LEARNING_RATE: Param =
    Param::positive("learning_rate", 0.003, "Adam's step size at the start of a round.").advanced();
const PSMS_PER_PEPTIDE: Param =
    Param::integer("psms_per_peptide", 8, 1, "How many of a peptide's best PSMs become nodes.")
        .advanced();
const SEED: Param = Param::integer("seed", 1, 0, "The seed of the random numbers.").advanced();

pub const PARAMS: &[Param] = &[
    IN,
    OUT,
    LAYERS,
    WIDTH,
    ROUNDS,
    EPOCHS,
    LABELS,
    LABEL_FDR,
    LEARNING_RATE,
    PSMS_PER_PEPTIDE,
    SEED,
];

pub fn run(values: &Values) -> Result<()> {
    let shape = Shape {
        layers: values.integer(&LAYERS),
        width: values.integer(&WIDTH),
        psms_per_peptide: values.integer(&PSMS_PER_PEPTIDE),
    };
    if !shape.is_possible() {
        return Err(Error::illegal("the network is too large").remedy("Lower -layers or -width."));
    }
    let plan = Plan {
        rounds: values.integer(&ROUNDS),
        epochs: values.integer(&EPOCHS),
        learning_rate: values.fraction(&LEARNING_RATE),
        labels: values.choice(&LABELS, &Labels::NAMES).unwrap_or(Labels::Teacher),
        label_fdr: values.fraction(&LABEL_FDR),
        seed: values.integer(&SEED) as u64,
    };
    let lesson = |paths: &Vec<String>| {
        let mut job = Job::read_files(values, paths, Some(Level::Groups), |_| Ok(()))?;
        fdr::rate_psms_if_needed(&mut job)?;
        Lesson::of(input::stem(&paths[0]), job.data, shape.psms_per_peptide, &plan)
    };
    let lessons = searches(values)?.iter().map(lesson).collect::<Result<Vec<_>>>()?;

    let out = values.text(&OUT).unwrap_or_default();
    let checkpoint = Some(format!("{out}.checkpoint")).filter(|_| !is_special(Path::new(out)));
    let bar = count_bar("Training", plan.rounds.saturating_mul(plan.epochs));
    let mut state = resumed(State::new(&lessons, shape, plan), checkpoint.as_deref())?;
    training::train(&lessons, &mut state, |state| {
        checkpoint.iter().try_for_each(|path| save(path, state, true))?;
        let losses = &state.model.training.losses;
        let latest = losses.last().map_or(&[][..], Vec::as_slice);
        log::info!(
            "Round {}, epoch {}: validation loss {:.4}",
            losses.len(),
            latest.len(),
            latest.last().unwrap_or(&f64::NAN)
        );
        bar.set_position(state.epochs_done() as u64);
        Ok(())
    })?;
    save(out, &state, false)?;
    if let Some(path) = &checkpoint {
        drop(std::fs::remove_file(path));
    }
    Ok(())
}

/// A search has at most one file of targets, one of decoys and one pin file, in any order.
fn searches(values: &Values) -> Result<Vec<Vec<String>>> {
    let (mut searches, mut taken): (Vec<Vec<String>>, _) = (Vec::new(), [true; 3]);
    let has_output =
        values.list(&IN).iter().any(|path| input::begins_like(path, formats::is_percolator_output));
    for path in values.list(&IN) {
        let roles = if has_output && input::begins_like(path, formats::is_percolator_input) {
            [false, false, true]
        } else {
            let mut data = input::read_results(path, &compile::column_names(values))?;
            data.start_over_from(Level::Ranking);
            let pattern = values.text(&compile::DECOY_PATTERN);
            data.change(&[Level::Evidence], |data| {
                crate::compile::mark_decoys(data, pattern, true)
            })?;
            // A few of an engine's decoys turn out to occur in a target protein too.
            let decoys = data.psms.ids().filter(|&psm| data.psms.is_decoy(psm)).count();
            [10 * decoys < 9 * data.psms.len(), decoys > 0, false]
        };
        if roles.iter().zip(taken).any(|(&role, is_taken)| role && is_taken) || searches.is_empty()
        {
            searches.push(Vec::new());
            taken = [false; 3];
        }
        taken = std::array::from_fn(|role| taken[role] || roles[role]);
        if let Some(search) = searches.last_mut() {
            search.push(path.clone());
        }
    }
    Ok(searches)
}

fn resumed(fresh: State, checkpoint: Option<&str>) -> Result<State> {
    let Some(path) = checkpoint.filter(|path| Path::new(path).exists()) else { return Ok(fresh) };
    let remedy = "Remove it to start afresh, or choose another -out.";
    let state = gnn::file::read_checkpoint(&input::read_bytes(path)?)
        .map_err(|error| error.remedy(remedy).in_file(path))?;
    if !state.continues(&fresh) {
        return Err(Error::incompatible(
            "this checkpoint is of a training with other data or settings",
        )
        .remedy(remedy)
        .in_file(path));
    }
    log::info!("Resuming from {path}, after {} epochs.", state.epochs_done());
    Ok(state)
}

fn save(path: &str, state: &State, is_checkpoint: bool) -> Result<()> {
    let mut outputs = Outputs::default();
    outputs.write(Path::new(path), |out| {
        gnn::file::write(&state.model, is_checkpoint.then_some(&state.adam), out)
    })?;
    outputs.commit()
}
