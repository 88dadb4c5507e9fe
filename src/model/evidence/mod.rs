//! What the searches found: runs, spectra, PSMs with their scores, peptides and proteins.

mod learning;
mod peptide;
mod protein;
mod psm;
mod score;
mod score_type;
mod search;
mod sets;
mod spectrum;
mod uniqueness;

pub use learning::*;
pub use peptide::*;
pub use protein::*;
pub use psm::*;
pub use score::*;
pub use score_type::*;
pub use search::*;
pub use sets::*;
pub use spectrum::*;
pub use uniqueness::*;
