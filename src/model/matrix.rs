//! Proteins by runs: intensities, counts, or just who was seen.

use foldhash::HashMap;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Matrix {
    pub rows: Vec<ProteinNames>,
    pub runs: Vec<RunValues>,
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
    /// One run, in which all of these proteins were seen.
    pub fn of_list(name: String, rows: Vec<ProteinNames>) -> Self {
        Self {
            runs: vec![RunValues { name, values: vec![1.0; rows.len()], is_measured: false }],
            rows,
        }
    }

    /// Adds the runs of `other`. A row that either side lacks is missing there, and rows with the
    /// same accessions are added up.
    pub fn join(&mut self, other: Self) {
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
    pub fn number_namesakes(&mut self) -> Option<String> {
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
