//! Typed row numbers.

/// Declares a `u32` index into one table, so that it cannot be used on another.
macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident),* $(,)?) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl From<usize> for $name {
            fn from(index: usize) -> Self {
                Self(u32::try_from(index).expect("a table has fewer than 2^32 rows"))
            }
        }

        impl From<$name> for usize {
            fn from(id: $name) -> Self {
                id.0 as usize
            }
        }
    )*};
}
pub(crate) use ids;

ids! {
    SearchId,
    RunId,
    SpectrumId,
    PsmId,
    /// A plain sequence.
    PeptideId,
    /// A sequence with its modifications.
    PeptidoformId,
    ModificationId,
    ProteinId,
    GroupId,
    ScoreId,
    /// The name and type of an annotation.
    KeyId,
}
