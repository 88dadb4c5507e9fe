//! Known protein complexes.

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Complex {
    pub id: String,
    pub name: String,
    /// What a GMT file says of it, if that tells it from the others.
    pub description: String,
    /// A name or a taxonomy id, as the file has it; empty if it has none.
    pub species: String,
    pub members: Vec<Member>,
}

impl Complex {
    /// What to call it beside its id.
    pub fn title(&self) -> &str {
        if self.description.is_empty() { &self.name } else { &self.description }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Member {
    /// An accession or a gene name.
    pub name: String,
    /// Empty unless the file gives it beside the name.
    pub gene: String,
}

/// The protein complexes of one file.
#[derive(Clone, Debug)]
pub struct Complexes {
    pub(crate) file: String,
    pub(crate) list: Vec<Complex>,
    /// Pairs of names that stand for one protein, in either order.
    pub(crate) mapping: Vec<(String, String)>,
}
