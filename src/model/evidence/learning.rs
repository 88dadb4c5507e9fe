//! What was learned when the PSMs were given a new score.

use serde::{Deserialize, Serialize};

/// For one search engine. Output files store this as JSON, so the field names are part of their format.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Learning {
    /// Empty if the input names none.
    pub engine: String,
    pub best_feature: String,
    /// The targets within 1% FDR.
    pub psms_by_best_feature: usize,
    /// `None` if there were too few PSMs to learn from.
    pub psms_by_learned_score: Option<usize>,
    /// The largest first. Empty if the best feature was kept.
    pub weights: Vec<FeatureWeight>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FeatureWeight {
    pub feature: String,
    /// What one standard deviation of the feature adds to the score, as the mean of the folds.
    pub weight: f64,
}
