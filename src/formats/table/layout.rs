//! A table whose header has been understood, and whose rows are yet to be read.

use std::collections::BTreeSet;

use super::checks;
use super::columns::{ColumnNames, Columns};
use super::producer::{Producer, SpectrumNaming};
use super::reader::Reader;
use super::reader::protein_cells::Spaces;
use crate::base::error::{Error, Result};
use crate::base::tally::excerpt;
use crate::io::budget::Budget;
use crate::io::parallel::{self, Spares};
use crate::io::shared_tally::SharedTally;
use crate::model::{Metadata, ScoreId, ScoreType, Search, Tables};

/// What all readers of one table share.
pub struct Table {
    pub producer: &'static Producer,
    pub names: Vec<String>,
    pub columns: Columns,
    pub header_faults: Vec<String>,
    /// With the search, the scores and the annotation keys, and without rows.
    pub empty: Tables,
    /// The neutral masses of the column `calculated`, until they have been checked.
    pub stated_masses: Option<ScoreId>,
    /// The run's name from above the header.
    pub title: String,
    pub spaces: Spaces,
    /// Peptides whose lower-case residues mark modifications that no column names.
    pub unnamed_modifications: SharedTally,
}

impl Table {
    pub fn new(
        names: &[String],
        producer: &'static Producer,
        chosen: &ColumnNames,
    ) -> Result<Self> {
        let mut names = names.to_vec();
        // Byonic wraps its long names. A user's own stay as they are.
        for name in names.iter_mut().filter(|_| producer.is_known()) {
            *name = name.replace("\r\n", " ").replace(['\r', '\n'], " ");
        }
        let mut empty = Tables::default();
        let columns = Columns::of(&names, chosen, producer, &mut empty)?;
        let is_pin = producer.naming == SpectrumNaming::PsmIds;
        empty.searches.push(Search {
            metadata: Metadata { engine: producer.engine.to_owned(), ..Metadata::default() },
            format: Search::TABLE,
            unit: producer.unit,
            origin: producer.origin(),
            inferred_proteins: columns
                .proteins
                .filter(|_| columns.has_inferred_proteins)
                .map(|at| names[at].clone()),
            features: if is_pin { columns.others(&names) } else { BTreeSet::new() },
            ..Search::default()
        });
        let stated_masses =
            columns.calculated.map(|_| empty.scores.column(ScoreType::named(checks::STATED_MASS)));
        let (title, spaces, unnamed_modifications) = Default::default();
        Ok(Self {
            producer,
            header_faults: checks::header::faults(&names, &columns, chosen),
            names,
            columns,
            empty,
            stated_masses,
            title,
            spaces,
            unnamed_modifications,
        })
    }

    pub fn about_peptides(&self, error: Error) -> Error {
        let column = excerpt(&self.names[self.columns.peptide]);
        error.remedy(format!("The column '{column}' must have letters with modifications in brackets, as in PEM[+15.995]K."))
    }

    /// Takes pieces of the file from `next`, and lets `add_rows` read each on some thread.
    pub fn read<Piece>(
        &self,
        next: impl FnMut() -> Result<Option<Piece>> + Send,
        add_rows: impl Fn(&mut Reader, Piece) -> Result<()> + Sync,
        mut budget: Budget,
    ) -> Result<Tables> {
        let (mut whole, spares) = (Reader::new(self, self.empty.clone()), Spares::default());
        let read_apart = |piece| {
            let mut part =
                spares.take().unwrap_or_else(|| Reader::new(self, self.empty.without_rows()));
            add_rows(&mut part, piece).map(|()| part)
        };
        parallel::in_order(next, read_apart, |part| {
            let mut part = part?;
            budget.spend(part.size())?;
            whole.absorb(&mut part);
            spares.keep(Some(part).filter(|part| part.data.is_worth_reusing()));
            Ok(())
        })?;
        Ok(whole.data)
    }
}
