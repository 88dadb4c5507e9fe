//! Known protein complexes.

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Complex {
    pub id: String,
    pub name: String,
    /// A name or a taxonomy id, as the file has it; empty if it has none.
    pub species: String,
    /// Accessions or gene names, each once.
    pub members: Vec<String>,
}

/// The protein complexes of one file.
#[derive(Clone, Debug)]
pub struct Complexes {
    pub(crate) file: String,
    pub(crate) list: Vec<Complex>,
}
