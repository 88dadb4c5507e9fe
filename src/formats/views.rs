//! The PSMs, peptides and proteins of a dataset, as values for a program.

use crate::model::{Dataset, PsmId, ScoreType};
use crate::notation::ProForma;

/// A PSM, as [`Dataset::psms`] reports it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PsmRow<'a> {
    /// The spectra file, or a name in its place.
    pub run: String,
    /// The spectrum's id in its run; empty if the input has none.
    pub spectrum: &'a str,
    /// The plain sequence.
    pub peptide: &'a str,
    /// The sequence with its modifications, in ProForma.
    pub peptidoform: String,
    /// The accessions, in byte order.
    pub proteins: Vec<&'a str>,
    /// Of the precursor, or 0 if it is not known.
    pub charge: i16,
    /// The value of the score that ranks the PSMs.
    pub score: Option<f64>,
    /// The posterior error probability.
    pub pep: Option<f64>,
    /// `None` unless this is its spectrum's best PSM.
    pub q_value: Option<f64>,
    /// Whether all its proteins are decoys.
    pub decoy: bool,
}

/// A peptide, as [`Dataset::peptides`] reports it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PeptideRow<'a> {
    /// Its best PSM, which has its sequence, proteins and PEP.
    pub best: PsmRow<'a>,
    /// At the level of peptides.
    pub q_value: Option<f64>,
    /// The number of its PSMs.
    pub psms: usize,
}

/// A protein, as [`Dataset::proteins`] reports it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ProteinRow<'a> {
    /// As the input or the database spells it.
    pub accession: &'a str,
    /// From its description.
    pub gene: Option<&'a str>,
    /// Empty if it is not known.
    pub description: &'a str,
    /// In residues.
    pub length: Option<u32>,
    /// Whether it is a decoy.
    pub decoy: bool,
    /// Whether it is marked as a contaminant.
    pub contaminant: bool,
}

impl Dataset {
    /// All PSMs, best first.
    ///
    /// ```
    /// let mut data = protea::read("workflows/example/simulated.target.tsv")?;
    /// data.append(protea::read("workflows/example/simulated.decoy.tsv")?);
    /// protea::compile::run(&mut data, &Default::default())?;
    /// protea::confidence::run(&mut data, &Default::default())?;
    ///
    /// let accepted = data.psms().filter(|psm| !psm.decoy && psm.q_value.is_some_and(|q| q <= 0.01));
    /// assert_eq!(accepted.count(), 2948);
    /// let best = data.peptides().next().unwrap().best;
    /// assert!(data.proteins().any(|protein| protein.accession == best.proteins[0]));
    /// # Ok::<(), protea::Error>(())
    /// ```
    pub fn psms(&self) -> impl Iterator<Item = PsmRow<'_>> {
        self.psms_best_first().into_iter().map(self.row_maker())
    }

    /// All peptides, best first.
    pub fn peptides(&self) -> impl Iterator<Item = PeptideRow<'_>> {
        let (in_order, row_of) = (self.psms_best_first(), self.row_maker());
        let psms = self.psms_by_peptide(in_order.iter().copied());
        let q_values = self.scores.named(ScoreType::OWN_PEPTIDE_Q_VALUE);
        in_order.into_iter().filter_map(move |psm| {
            let own = &psms[self.peptide_of(psm)];
            (own[0] == psm).then(|| PeptideRow {
                best: row_of(psm),
                q_value: q_values.and_then(|q_values| q_values.get(psm)),
                psms: own.len(),
            })
        })
    }

    /// All proteins that the PSMs name, in the byte order of their accessions.
    pub fn proteins(&self) -> impl Iterator<Item = ProteinRow<'_>> {
        let mut ids: Vec<_> = self.proteins.ids().collect();
        self.proteins.sort_by_accession(&mut ids);
        ids.into_iter().map(|id| {
            let protein = &self.proteins[id];
            ProteinRow {
                accession: self.proteins.accession(id),
                gene: protein.gene(),
                description: &protein.description,
                length: protein.length,
                decoy: protein.is_decoy(),
                contaminant: protein.is_contaminant(),
            }
        })
    }

    fn row_maker<'a>(&'a self) -> impl Fn(PsmId) -> PsmRow<'a> {
        let (ranking, peps) = (self.ranking(), self.peps());
        let q_values = self.scores.named(ScoreType::OWN_Q_VALUE);
        move |psm| {
            let (form, spectrum) =
                (self.psms.peptidoform[psm], self.spectra.get(self.psms.spectrum[psm]));
            let mut proteins: Vec<_> =
                self.psms.proteins(psm).map(|id| self.proteins.accession(id)).collect();
            proteins.sort_unstable();
            proteins.dedup();
            PsmRow {
                run: self.runs[spectrum.run].label(spectrum.run),
                spectrum: spectrum.native_id,
                peptide: self.peptides.sequence(form),
                peptidoform: ProForma(&self.peptides, form).to_string(),
                proteins,
                charge: self.psms.charge[psm],
                score: ranking.of(psm).and_then(|score| score.get(psm)),
                pep: peps.pep(psm),
                q_value: q_values.and_then(|q_values| q_values.get(psm)),
                decoy: self.psms.is_decoy(psm),
            }
        }
    }
}
