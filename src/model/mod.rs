//! The data model: runs, spectra, PSMs, peptides, proteins and groups. It knows no file format and
//! no method.
//!
//! Tables are stored by column and refer to each other by typed `u32` ids, so a PSM costs a few
//! dozen bytes and no allocation.

mod annotation;
mod columns;
mod complex;
mod database;
mod dataset;
mod group;
mod id;
mod interner;
mod listed;
mod matrix;
mod peptide;
mod protein;
mod psm;
mod reshape;
mod score;
mod score_type;
mod search;
mod sets;
mod spectrum;
mod support;

pub use annotation::*;
pub use columns::*;
pub use complex::*;
pub use database::*;
pub use dataset::*;
pub use group::*;
pub use id::*;
pub use interner::*;
pub use listed::*;
pub use matrix::*;
pub use peptide::*;
pub use protein::*;
pub use psm::*;
pub use score::*;
pub use score_type::*;
pub use search::*;
pub use sets::*;
pub use spectrum::*;
pub use support::*;

/// Columns of numbers store a missing value as NaN.
pub fn finite(value: f64) -> Option<f64> {
    value.is_finite().then_some(value)
}
