//! The data model: runs, spectra, PSMs, peptides, proteins and groups. It knows no file format and
//! no method.
//!
//! Tables are stored by column and refer to each other by typed `u32` ids, so a PSM costs a few
//! dozen bytes and no allocation.

pub mod chemistry;
mod complex;
mod consensus_map;
mod database;
mod evidence;
mod group;
mod group_record;
mod identity;
mod matrix;
mod reshape;
mod state;
mod storage;
mod support;
mod tables;

pub use complex::*;
pub use consensus_map::*;
pub use database::*;
pub use evidence::*;
pub use group::*;
pub use group_record::*;
pub use identity::*;
pub use matrix::*;
pub use state::*;
pub use storage::*;
pub use support::*;
pub use tables::*;

/// Columns of numbers store a missing value as NaN.
pub fn finite(value: f64) -> Option<f64> {
    value.is_finite().then_some(value)
}
