//! A matrix of proteins, laid over the members of the complexes.

use std::borrow::Cow;

use crate::base::error::Result;
use crate::model::{Complexes, Matrix, ProteinNames, Ragged, RunValues, protein_key};
use crate::rescore::matching::{Candidate, MatchedComplexes, Matching, MemberId};

/// Its proteins are numbered: first all complex members, and then the matrix's other proteins.
pub struct Study<'a> {
    pub matched: MatchedComplexes<'a>,
    pub matrix: &'a Matrix,
    /// The rows of each protein. Isoforms have several, and a member that is not listed has none.
    rows: Ragged<usize, usize>,
}

impl<'a> Study<'a> {
    pub fn of(matrix: &'a Matrix, complexes: &'a Complexes, matching: Matching) -> Result<Self> {
        let candidate = |row: &'a ProteinNames| Candidate {
            names: row.accessions.iter().chain(&row.genes).map(Cow::from).collect(),
            decoy: false,
        };
        let matched = MatchedComplexes::of(
            complexes,
            &matrix.rows.iter().map(candidate).collect::<Vec<_>>(),
            matching,
        )?;
        let (mut rows, mut is_member) = (Ragged::default(), vec![false; matrix.rows.len()]);
        for (_, matches) in matched.matches.rows() {
            rows.push(matches.iter().copied());
            for &row in matches {
                is_member[row] = true;
            }
        }
        let others = (0..matrix.rows.len()).filter(|&row| !is_member[row]);
        let mut others: Vec<_> =
            others.map(|row| (protein_key(&matrix.rows[row].accessions[0]), row)).collect();
        others.sort();
        for same in others.chunk_by(|a, b| a.0 == b.0) {
            rows.push(same.iter().map(|&(_, row)| row));
        }
        Ok(Self { matched, matrix, rows })
    }

    /// Another matrix over the same members.
    pub fn with_matrix(
        &self,
        matrix: &'a Matrix,
        complexes: &'a Complexes,
        matching: Matching,
    ) -> Result<Self> {
        let species = self.matched.complexes.raw[0].species.as_str();
        Self::of(matrix, complexes, Matching { species: Some(species), ..matching })
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn members(&self) -> usize {
        self.matched.names.len()
    }

    /// A member goes by its name in the complexes.
    pub fn name(&self, protein: usize) -> &str {
        let as_member = self.matched.names.get(MemberId::from(protein)).copied();
        as_member.unwrap_or_else(|| &self.matrix.rows[self.rows[protein][0]].accessions[0])
    }

    /// What the matrix calls it.
    pub fn accessions(&self, protein: usize) -> impl Iterator<Item = &String> {
        self.rows[protein].iter().flat_map(|&row| &self.matrix.rows[row].accessions)
    }

    /// From the complexes, or else from the matrix. A row of several genes does not say which is this protein's.
    pub fn gene(&self, protein: usize) -> Option<&str> {
        let of_member = self.matched.genes.get(MemberId::from(protein)).copied().flatten();
        of_member.or_else(|| {
            let mut genes = self.rows[protein].iter().flat_map(|&row| &self.matrix.rows[row].genes);
            genes.next().filter(|&first| genes.all(|other| other == first)).map(String::as_str)
        })
    }

    pub fn is_listed(&self, protein: usize) -> bool {
        !self.rows[protein].is_empty()
    }

    pub fn value(&self, protein: usize, run: &RunValues) -> f64 {
        self.rows[protein].iter().map(|&row| run.values[row]).sum()
    }

    pub fn seen_in(&self, run: &RunValues) -> Vec<bool> {
        self.rows.rows().map(|(_, rows)| rows.iter().any(|&row| run.values[row] != 0.0)).collect()
    }
}
