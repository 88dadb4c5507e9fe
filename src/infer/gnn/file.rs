//! Models of the graph neural network, and checkpoints of their training, as safetensors files.
//!
//! The metadata key `protea` holds JSON with `format_version` (1), the shape, the features with their
//! scaling, and the training record. Tensors are named like `round0.layer1.link.weight`, and `checksum` is
//! a CRC-32 of that JSON and the other tensors in the order of their names.

use std::collections::{BTreeMap, HashMap};

use safetensors::tensor::TensorView;
use safetensors::{Dtype, SafeTensors};
use serde::{Deserialize, Serialize};

use crate::base::error::{Error, Result};
use crate::infer::gnn::training::{Adam, State};
use crate::infer::gnn::{Model, features};

const KEY: &str = "protea";
const VERSION: u32 = 1;
const CHECKSUM: &str = "checksum";
const OPTIMISER: [&str; 3] = ["current", "mean", "square"];

#[derive(Serialize, Deserialize)]
struct Header {
    format_version: u32,
    #[serde(flatten)]
    model: Model,
    /// Only in a checkpoint.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    steps: Option<u32>,
}

pub fn write(model: &Model, adam: Option<&Adam>, out: &mut dyn std::io::Write) -> Result<()> {
    let rounds =
        model.rounds.iter().enumerate().map(|(round, weights)| (format!("round{round}"), weights));
    let moments = adam.into_iter().flat_map(|adam| {
        OPTIMISER.map(str::to_owned).into_iter().zip([&adam.weights, &adam.means, &adam.squares])
    });
    let mut tensors = BTreeMap::new();
    for (prefix, weights) in rounds.chain(moments) {
        for (matrix, values) in model.split(weights) {
            let bytes: Vec<u8> = values.iter().flat_map(|value| value.to_le_bytes()).collect();
            tensors.insert(
                format!("{prefix}.{}", matrix.name),
                (Dtype::F32, vec![matrix.rows, matrix.columns], bytes),
            );
        }
    }
    let header = Header {
        format_version: VERSION,
        model: model.clone(),
        steps: adam.map(|adam| adam.steps),
    };
    let header = serde_json::to_string(&header).expect("all keys are texts");
    let sum = checksum(&header, tensors.values().map(|tensor| tensor.2.as_slice()));
    tensors.insert(CHECKSUM.to_owned(), (Dtype::U32, vec![1], sum.into()));
    let views = tensors.iter().map(|(name, (kind, shape, bytes))| {
        (name, TensorView::new(*kind, shape.clone(), bytes).expect("the bytes fill the shape"))
    });
    let bytes = safetensors::serialize(views, Some(HashMap::from([(KEY.to_owned(), header)])));
    bytes
        .map_err(std::io::Error::other)
        .and_then(|bytes| out.write_all(&bytes))
        .map_err(Error::cannot_write)
}

/// Of the header and of the tensors in the order of their names.
fn checksum<'a>(header: &'a str, tensors: impl Iterator<Item = &'a [u8]>) -> [u8; 4] {
    let mut sum = flate2::Crc::new();
    for bytes in [header.as_bytes()].into_iter().chain(tensors) {
        sum.update(bytes);
    }
    sum.sum().to_le_bytes()
}

fn damaged(cause: impl ToString) -> Error {
    Error::corrupt(format!(
        "the model file is truncated, damaged or none of Protea's ({})",
        crate::base::tally::excerpt(&cause.to_string())
    ))
    .remedy("Copy it again, or make one with ProteaTrain.")
}

pub fn read(bytes: &[u8]) -> Result<Model> {
    open(bytes).map(|(model, _)| model)
}

pub fn read_checkpoint(bytes: &[u8]) -> Result<State> {
    let (model, adam) = open(bytes)?;
    Ok(State { model, adam: adam.ok_or_else(|| damaged("it is no checkpoint"))? })
}

fn open(bytes: &[u8]) -> Result<(Model, Option<Adam>)> {
    let (_, metadata) = SafeTensors::read_metadata(bytes).map_err(damaged)?;
    let text = metadata
        .metadata()
        .as_ref()
        .and_then(|values| values.get(KEY))
        .ok_or_else(|| damaged("it has no description"))?;
    let version =
        serde_json::from_str::<serde_json::Value>(text).map_err(damaged)?["format_version"]
            .as_u64();
    if let Some(version) = version.filter(|&version| version > VERSION.into()) {
        return Err(Error::incompatible(format!(
            "a newer Protea wrote this model (format version {version}; this one reads {VERSION})"
        ))
        .remedy("Update Protea."));
    }
    let mut tensors: BTreeMap<_, _> =
        SafeTensors::deserialize(bytes).map_err(damaged)?.tensors().into_iter().collect();
    let stated = tensors.remove(CHECKSUM);
    let actual = checksum(text, tensors.values().map(TensorView::data));
    // The fuzzer would never get past this.
    if !cfg!(fuzzing) && stated.is_none_or(|stated| stated.data() != actual) {
        return Err(damaged("its checksum is wrong"));
    }
    let Header { mut model, steps, .. } = serde_json::from_str(text).map_err(damaged)?;
    let is_known = |feature: &features::Feature| {
        features::names().any(|name| name == feature.name) && feature.spread > 0.0
    };
    if !model.shape.is_possible()
        || model.features.is_empty()
        || !model.features.iter().all(is_known)
        || model.training.losses.is_empty()
    {
        return Err(damaged("its description is impossible"));
    }
    let matrices = model.matrices();
    let weights = |prefix: &str| {
        let mut values = Vec::new();
        for matrix in &matrices {
            let name = format!("{prefix}.{}", matrix.name);
            let view = tensors.get(&name).filter(|view| {
                view.dtype() == Dtype::F32 && view.shape() == [matrix.rows, matrix.columns]
            });
            let bytes =
                view.ok_or_else(|| damaged(format!("{name} is missing or misshapen")))?.data();
            values.extend(bytes.as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes)));
        }
        if values.iter().all(|value| value.is_finite()) {
            Ok(values)
        } else {
            Err(damaged("a weight is no number"))
        }
    };
    model.rounds = (0..model.training.losses.len())
        .map(|round| weights(&format!("round{round}")))
        .collect::<Result<_>>()?;
    let [current, means, squares] = OPTIMISER.map(weights);
    let adam =
        steps.map(|steps| Ok(Adam { weights: current?, means: means?, squares: squares?, steps }));
    Ok((model, adam.transpose()?))
}
