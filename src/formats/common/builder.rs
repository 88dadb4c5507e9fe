//! Collects PSMs for the readers of search engines' own formats. Several of those list a PSM once
//! for each of its proteins, so proteins can be added to any PSM at any time.

use crate::base::error::Result;
use crate::model::chemistry::PROTON;
use crate::model::*;
use crate::notation::PeptideReader;

#[derive(Default)]
pub struct Builder {
    pub data: Tables,
    peptides: PeptideReader,
    /// `None` for a name that is no known score.
    columns: Dictionary<Option<ScoreId>>,
    known: foldhash::HashMap<(SpectrumId, SearchId, PeptidoformId, i16), PsmId>,
    occurrences: Vec<(PsmId, Occurrence)>,
}

/// A PSM as a file describes it.
#[derive(Clone, Default)]
pub struct Match {
    pub spectrum: SpectrumId,
    pub search: SearchId,
    pub peptide: String,
    /// Positions and labels.
    pub modifications: Vec<(u32, String)>,
    pub charge: i16,
    pub decoy: Option<bool>,
    /// Scores and anything else, by name or accession.
    pub values: Vec<(String, String)>,
    pub occurrences: Vec<Occurrence>,
}

impl Builder {
    pub fn with_dialect(dialect: crate::notation::Dialect) -> Self {
        Self { peptides: PeptideReader::new(dialect), ..Self::default() }
    }

    pub fn search(&mut self, metadata: Metadata) -> SearchId {
        self.data.searches.push_and_get_key(Search { metadata, ..Search::default() })
    }

    /// Makes a name stand for a score, known or not.
    pub fn declare_score(&mut self, name: &str, score_type: ScoreType) {
        self.columns.insert(name, Some(self.data.scores.column(score_type)));
    }

    /// A protein from a FASTA header.
    pub fn protein(&mut self, header: &str, sequence: &str) -> ProteinId {
        let header = header.trim().trim_start_matches('>');
        let (accession, description) =
            header.split_once(char::is_whitespace).unwrap_or((header, ""));
        let id = self.data.proteins.intern(accession);
        let protein = &mut self.data.proteins[id];
        if protein.description.is_empty() {
            description.trim().clone_into(&mut protein.description);
        }
        if protein.sequence.is_empty() {
            protein.set_sequence(sequence);
        }
        id
    }

    pub fn add(&mut self, found: Match) -> Result<()> {
        let peptidoform = self.peptidoform(&found)?;
        let psm = self.push(&found, peptidoform)?;
        self.occurrences.extend(found.occurrences.into_iter().map(|at| (psm, at)));
        Ok(())
    }

    /// Like `add`, but a repeat of a PSM only adds its proteins. One target among them makes it one.
    pub fn add_or_extend(&mut self, found: Match) -> Result<()> {
        let peptidoform = self.peptidoform(&found)?;
        let key = (found.spectrum, found.search, peptidoform, found.charge);
        let psm = match self.known.get(&key) {
            Some(&psm) => psm,
            None => self.push(&found, peptidoform)?,
        };
        self.known.insert(key, psm);
        self.data.psms.decoy[psm] = self.data.psms.decoy[psm].min(found.decoy);
        self.occurrences.extend(found.occurrences.into_iter().map(|at| (psm, at)));
        Ok(())
    }

    fn peptidoform(&mut self, found: &Match) -> Result<PeptidoformId> {
        let labels =
            found.modifications.iter().map(|(position, label)| (*position, label.as_str()));
        self.peptides.read_with(&found.peptide, labels, &mut self.data.peptides)
    }

    fn push(&mut self, found: &Match, peptidoform: PeptidoformId) -> Result<PsmId> {
        let Tables { psms, scores, .. } = &mut self.data;
        for (name, value) in &found.values {
            let column = self.columns.get(name).copied().unwrap_or_else(|| {
                let column = ScoreType::known(name).map(|score_type| scores.column(score_type));
                self.columns.insert(name, column);
                column
            });
            match column {
                Some(id) => scores.set(
                    id,
                    psms.next_id(),
                    crate::io::number::parse_number(value, name)?.unwrap_or(f64::NAN),
                ),
                None => {
                    let key = psms.annotations.key(name, ValueType::String);
                    psms.annotations.add(key, value);
                }
            }
        }
        let Match { spectrum, search, charge, decoy, .. } = *found;
        Ok(psms.push(Psm { spectrum, search, peptidoform, charge, decoy }, []))
    }

    pub fn finish(mut self) -> Tables {
        let mut seen = foldhash::HashSet::default();
        self.occurrences.retain(|&pair| seen.insert(pair));
        self.data.psms.occurrences =
            Ragged::from_pairs(self.data.psms.len(), self.occurrences.iter().copied());
        if self.data.searches.is_empty() {
            self.search(Metadata::default());
        }
        if self.data.runs.is_empty() {
            self.data.runs.push(Run::default());
        }
        self.data.merge_repeated_spectra();
        self.data
    }
}

pub fn mz_of_neutral_mass(mass: f64, charge: i16) -> Option<f64> {
    let charge = f64::from(charge);
    (charge != 0.0).then(|| ((mass + charge * PROTON) / charge.abs() * 1e7).round() / 1e7)
}

/// A label for a mass shift that a file gives without a plus sign.
pub fn shift_label(mass: &str) -> String {
    let mass = mass.trim();
    format!("{}{mass}", if mass.starts_with(['+', '-']) { "" } else { "+" })
}

/// The `scan=N` in a spectrum's title.
pub fn scan_in_title(title: &str) -> Option<String> {
    let digits = title.split_once("scan=")?.1.split(|c: char| !c.is_ascii_digit()).next()?;
    (!digits.is_empty()).then(|| format!("scan={digits}"))
}

/// Seconds from `12.5`, from the duration `PT12.5S` or `PT0.2M`, or from the start of `12.5-13.0`.
pub fn parse_time(text: &str) -> Option<f64> {
    let text = text.trim().trim_start_matches("PT");
    let factor = if text.ends_with('M') { 60.0 } else { 1.0 };
    let text = text.trim_end_matches(['S', 'M']);
    let value =
        text.parse().or_else(|_| text.split(['-', ',']).next().unwrap_or_default().parse::<f64>());
    finite(value.ok()? * factor)
}
