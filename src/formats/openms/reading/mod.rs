//! Turns one identification run into tables. Each run has its own score types and groups, so the runs of a
//! file are read apart and merged at the end.

mod elements;
mod peptides;
mod proteins;

pub use elements::{HitIds, XmlRun, add_search_element, run_metadata, search_metadata};
pub use peptides::{Identification, PeptideSection};
pub use proteins::{ProteinSection, locations};

use super::{INFERENCE_ENGINE, REPEATS_Q_VALUES};
use crate::base::error::{Error, Result};
use crate::formats::common::provenance::Provenance;
use crate::model::{Metadata, Search, Tables};

pub struct RunReader {
    pub data: Tables,
    pub proteins: ProteinSection,
    /// Started by the first identification.
    pub peptides: Option<PeptideSection>,
}

impl RunReader {
    pub fn new(mut metadata: Metadata) -> Self {
        let engine = metadata.params.iter().find(|param| param.name == INFERENCE_ENGINE);
        let proteins = ProteinSection::new(engine.map(|param| param.value.clone()));
        metadata.params.retain(|param| !param.name.starts_with(INFERENCE_ENGINE));
        let mut data = Tables::default();
        data.searches.push(Search { metadata, ..Search::default() });
        Self { data, proteins, peptides: None }
    }

    /// The run's own values have to be read first.
    #[inline]
    pub fn peptides(&mut self) -> Result<(&mut PeptideSection, &mut Tables)> {
        let section = match &mut self.peptides {
            Some(section) => section,
            none => none.insert(start_peptides(&self.proteins, &mut self.data)?),
        };
        Ok((section, &mut self.data))
    }

    /// The tables still have a spectrum for each identification. [`complete`] ends the work.
    pub fn finish(mut self) -> Result<(Tables, Provenance)> {
        let peptides = match self.peptides {
            Some(section) => section,
            None => start_peptides(&self.proteins, &mut self.data)?,
        };
        let evidence = peptides.finish(&mut self.data);
        let provenance = self.proteins.finish(&mut self.data, evidence)?;
        Ok((self.data, provenance))
    }
}

fn start_peptides(proteins: &ProteinSection, data: &mut Tables) -> Result<PeptideSection> {
    let provenance = proteins.prepare(data)?;
    Ok(PeptideSection::new(provenance.is_present(), provenance.get(REPEATS_Q_VALUES).is_some()))
}

pub fn complete((mut data, provenance): (Tables, Provenance)) -> Tables {
    provenance.restore_record(&mut data);
    // We write a scan once for each search and for each of its precursors.
    if provenance.is_present() {
        data.merge_repeated_spectra();
    }
    data
}

pub fn merged(runs: Vec<Tables>) -> Tables {
    let mut all = Tables::default();
    for run in runs {
        all.append(run);
    }
    all
}

/// It makes the block be read again, and is never shown.
pub fn not_for_forks() -> Error {
    Error::corrupt("a fork reads only PSMs of the open run")
}
