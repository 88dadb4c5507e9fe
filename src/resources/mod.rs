//! Readers of what users bring beside PSMs: databases, complexes, matrices, lists, designs and spectra.

pub mod complexes;
pub mod design;
pub mod fasta;
pub mod group_table;
pub mod mapping;
pub mod matrix;
pub mod protein_list;
pub mod protxml;
pub mod spectra;
