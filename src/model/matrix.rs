//! Proteins by runs: intensities, counts, or just who was seen.

use foldhash::HashMap;

/// Proteins by runs: spectral counts, intensities, or just who was seen.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Matrix {
    pub(crate) rows: Vec<ProteinNames>,
    pub(crate) runs: Vec<RunValues>,
}

/// A protein, or a group of them.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ProteinNames {
    pub accessions: Vec<String>,
    pub genes: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct RunValues {
    pub name: String,
    /// One for each row. Zero stands for missing.
    pub values: Vec<f64>,
    /// Whether the values are amounts, and not only ones and zeros.
    pub is_measured: bool,
}

impl Matrix {
    /// One run, in which the proteins with these accessions or genes were seen.
    pub fn of_proteins(run: &str, names: &[impl AsRef<str>]) -> Self {
        let rows = names.iter().map(|name| ProteinNames {
            accessions: vec![name.as_ref().to_owned()],
            genes: Vec::new(),
        });
        Self::of_list(run.to_owned(), rows.collect())
    }

    /// The names of the runs.
    pub fn runs(&self) -> impl Iterator<Item = &str> {
        self.runs.iter().map(|run| run.name.as_str())
    }

    /// Each group's accessions, and its value in each run. Zero means that it was not seen.
    pub fn rows(&self) -> impl Iterator<Item = (&[String], Vec<f64>)> {
        self.rows.iter().enumerate().map(|(row, names)| {
            (names.accessions.as_slice(), self.runs.iter().map(|run| run.values[row]).collect())
        })
    }

    /// One run, in which all of these proteins were seen.
    pub(crate) fn of_list(name: String, rows: Vec<ProteinNames>) -> Self {
        Self {
            runs: vec![RunValues { name, values: vec![1.0; rows.len()], is_measured: false }],
            rows,
        }
    }

    /// Adds the runs of `other`. A row that either side lacks is missing there, and rows with the
    /// same accessions are added up.
    pub(crate) fn join(&mut self, other: Self) {
        let mut positions: HashMap<Vec<String>, usize> =
            self.rows.iter().map(|row| row.accessions.clone()).zip(0..).collect();
        let place = |row: ProteinNames| {
            *positions.entry(row.accessions.clone()).or_insert_with(|| {
                self.rows.push(row);
                self.rows.len() - 1
            })
        };
        let places: Vec<usize> = other.rows.into_iter().map(place).collect();
        for run in &mut self.runs {
            run.values.resize(self.rows.len(), 0.0);
        }
        for run in other.runs {
            let mut values = vec![0.0; self.rows.len()];
            for (&place, value) in places.iter().zip(&run.values) {
                values[place] += value;
            }
            self.runs.push(RunValues { values, ..run });
        }
    }

    /// Numbers the repeats of a run's name, and returns one of the names that repeat.
    pub(crate) fn number_namesakes(&mut self) -> Option<String> {
        let (mut taken, mut repeated) = (foldhash::HashSet::default(), None);
        for run in &mut self.runs {
            let stem = run.name.clone();
            for number in 2.. {
                if taken.insert(run.name.clone()) {
                    break;
                }
                (run.name, repeated) = (format!("{stem}_{number}"), Some(stem.clone()));
            }
        }
        repeated
    }
}
