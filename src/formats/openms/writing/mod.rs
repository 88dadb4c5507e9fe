//! A dataset as OpenMS sees it: with its names for scores, and with all else in meta values.

pub mod elements;
mod hits;
mod run;

pub use hits::{Hits, SpectrumNames};
pub use run::RunView;

use super::{parquet_type, xml_type};
use crate::io::text::Render;
use crate::io::xml::{Prepared, Xml};
use crate::model::{ScoreType, Tables, ValueType};

/// What OpenMS's filters compare their thresholds with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum MainScore {
    /// The proteins have their groups' q-values, if there are any. The PSMs have theirs under the name that
    /// OpenMS looks for.
    #[default]
    QValue,
    /// The proteins have their groups' scores, and the q-values have only Protea's own names.
    Score,
}

impl MainScore {
    pub const NAMES: [(&str, Self); 2] = [("q_value", Self::QValue), ("score", Self::Score)];

    fn repeats_psm_q_values(self, data: &Tables) -> bool {
        self == Self::QValue && data.scores.named(ScoreType::OWN_Q_VALUE).is_some()
    }
}

/// The name and type of a meta value that is written millions of times.
pub struct MetaName {
    pub name: String,
    pub parquet_type: &'static str,
    element: Prepared,
}

impl MetaName {
    fn new(depth: usize, value_type: ValueType, name: &str) -> Self {
        let element = Prepared::new(
            depth,
            "UserParam",
            &[("type", xml_type(value_type)), ("name", name)],
            "value",
        );
        Self { name: name.to_owned(), parquet_type: parquet_type(value_type), element }
    }
}

/// Takes the meta values of a hit or a spectrum.
pub trait MetaValues {
    fn add(&mut self, name: &MetaName, value: impl Render);
}

impl MetaValues for Xml<'_> {
    #[inline]
    fn add(&mut self, name: &MetaName, value: impl Render) {
        self.fill(&name.element, value);
    }
}
