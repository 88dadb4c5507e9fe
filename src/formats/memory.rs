//! PSMs that a program hands over as values.

use super::common::builder::{Builder, Match};
use crate::base::error::{Error, Result};
use crate::model::{Dataset, Interner, Metadata, Occurrence, Run, RunId, ScoreType, Spectrum};

/// What messages call such PSMs.
const NAME: &str = "psms";

/// A peptide-spectrum match, for [`Dataset::from_psms`].
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Psm {
    /// With any modifications in a common notation, such as `PEM[Oxidation]K` or `PEM[+15.995]K`.
    pub peptide: String,
    /// The accessions of all proteins that have the peptide.
    pub proteins: Vec<String>,
    /// Names and values. `pep` is a posterior error probability, and engines' scores go by their usual
    /// names. The decoys show the direction of any other.
    pub scores: Vec<(String, f64)>,
    /// `None` leaves it to a tag in the accessions, such as `DECOY_`.
    pub decoy: Option<bool>,
    /// The spectra file. It may be empty if there is only one.
    pub run: String,
    /// The spectrum's id in its run. PSMs with the same id compete, and one without has a spectrum of its own.
    pub spectrum: String,
    /// Of the precursor, or 0 if it is not known.
    pub charge: i16,
    /// Of the precursor.
    pub mz: Option<f64>,
    /// In seconds.
    pub retention_time: Option<f64>,
}

impl Psm {
    /// A PSM with one score. Set the other fields as far as they are known.
    pub fn new(peptide: &str, proteins: &[impl AsRef<str>], score_name: &str, score: f64) -> Self {
        Self {
            peptide: peptide.to_owned(),
            proteins: proteins.iter().map(|name| name.as_ref().to_owned()).collect(),
            scores: vec![(score_name.to_owned(), score)],
            ..Self::default()
        }
    }
}

impl Dataset {
    /// A dataset of PSMs that are in memory. Like one that was read, it is to be compiled next.
    ///
    /// ```
    /// use protea::{Dataset, Psm, compile, infer};
    ///
    /// let mut data = Dataset::from_psms([
    ///     Psm::new("LVNELTEFAK", &["ALBU"], "pep", 1e-6),
    ///     Psm::new("M[Oxidation]PCTEDYLSLILNR", &["ALBU", "FRAGMENT"], "pep", 1e-4),
    /// ])?;
    /// compile::run(&mut data, &compile::Settings::default())?;
    /// infer::run(&mut data, &infer::Settings::default())?;
    /// assert_eq!(data.groups().next().unwrap().accessions, ["ALBU"]);
    /// # Ok::<(), protea::Error>(())
    /// ```
    pub fn from_psms(psms: impl IntoIterator<Item = Psm>) -> Result<Self> {
        let mut reader = Reader::default();
        reader.builder.search(Metadata::default());
        for (row, psm) in (1..).zip(psms) {
            reader.add(psm).map_err(|error| error.about_memory().in_row(row).in_file(NAME))?;
        }
        Ok(super::finish_reading(reader.builder.finish(), NAME, "memory"))
    }
}

#[derive(Default)]
struct Reader {
    builder: Builder,
    runs: Interner<RunId>,
}

impl Reader {
    fn add(&mut self, psm: Psm) -> Result<()> {
        let data = &mut self.builder.data;
        let run = self.runs.intern(&psm.run);
        if run == data.runs.next_key() {
            data.runs.push(Run::at(&psm.run));
        }
        let (native_id, mz, retention_time) = (psm.spectrum.as_str(), psm.mz, psm.retention_time);
        let spectrum = data.spectra.push(Spectrum { run, native_id, mz, retention_time });
        if psm.proteins.iter().any(|accession| accession.trim().is_empty()) {
            return Err(Error::corrupt("an accession is empty"));
        }
        let proteins = psm.proteins.iter().map(|accession| data.proteins.intern(accession.trim()));
        let occurrences = proteins.map(Occurrence::somewhere_in).collect();
        let id = data.psms.next_id();
        for (name, value) in &psm.scores {
            let column = data.scores.column(ScoreType::named(name));
            data.scores.set(column, id, *value);
        }
        let Psm { peptide, charge, decoy, .. } = psm;
        self.builder.add(Match {
            spectrum,
            peptide,
            charge,
            decoy,
            occurrences,
            ..Match::default()
        })
    }
}
