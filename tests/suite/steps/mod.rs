//! What the steps compute, alone and in chains.

mod chain;
mod complexes;
mod contaminants;
mod counts;
mod evaluation;
mod filters;
mod gnn;
mod prior;
mod psm_score;
mod recovery;
mod remapping;
