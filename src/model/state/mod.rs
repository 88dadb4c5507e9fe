//! What is known, and from what. Each level is derived from those above it:
//!
//! ```text
//! evidence     PSMs, their scores, proteins, decoy marks
//!   ranking      which score orders a search, and its direction
//!     PSM rates    PEPs, and the q-values of PSMs and peptides
//!       groups       members, scores, the evidence that they rest on
//!         group rates  q-values, and rescoring
//! ```
//!
//! A [`Dataset`] lends its tables for reading only. A step changes them through [`Dataset::change`],
//! which finds out what has changed and drops all that was derived from it. Merging and removing rows
//! have rules of their own, which are here too. So no step decides for itself what is stale.

mod change;
mod dataset;
mod fingerprint;
mod merge;
mod record;
mod selection;

pub use change::*;
pub use dataset::*;
pub use record::*;
pub use selection::*;
