//! Signs that a peptide's charge, modifications or decoy mark were not read.

use foldhash::HashSet;

use super::View;
use crate::base::tally::excerpt;
use crate::formats::table::notation::peptides::residues;
use crate::formats::table::producer::first_name;
use crate::io::delimited::margins::is_number;
use crate::model::PsmId;

impl View<'_> {
    pub(super) fn lack_of_charges(&self) -> Option<String> {
        let charges = &self.data.psms.charge;
        (!charges.is_empty() && charges.iter().all(|&charge| charge == 0)).then(|| {
            format!(
                "there is no column '{}', so the charge states of a peptide are taken as one precursor.",
                first_name(self.table.producer.charge)
            )
        })
    }

    pub(super) fn unnamed_modifications(&self) -> Option<String> {
        Some(format!(
            "lower-case letters in {} mark modifications, but no column that is read names them ({}). These peptides count as unmodified.",
            self.name(self.table.columns.peptide),
            self.table.unnamed_modifications.cases()?
        ))
    }

    pub(super) fn unread_modifications(&self) -> Option<String> {
        let mut columns =
            self.unused(&["mod", "ptm", "fullseq", "fullpep", "glycan", "annotatedseq"]);
        columns.retain(|&column| {
            !["model", "mode", "modal"].iter().any(|word| self.keys.get(column).contains(word))
        });
        for column in columns {
            if let Some((_, cell)) =
                self.cells(column).find(|&(psm, cell)| self.is_unread_modification(psm, cell))
            {
                return Some(format!(
                    "{} seems to list modifications (such as '{}'), but is not read. If a column has the peptides with their \
                     modifications, name it with -columns:peptide.",
                    self.name(column),
                    excerpt(cell)
                ));
            }
        }
        None
    }

    fn is_unread_modification(&self, psm: PsmId, cell: &str) -> bool {
        let form = self.data.psms.peptidoform[psm];
        let is_bare_peptide = !cell.contains(['(', '[', '+'])
            && residues(cell).contains(self.data.peptides.sequence(form));
        let says_none =
            ["unmodified", "false", "true", "no"].contains(&cell.to_lowercase().as_str());
        let has_name_or_mass = cell.contains(char::is_alphabetic) && !is_number(cell);
        self.data.peptides.sites(form).is_empty()
            && has_name_or_mass
            && !is_bare_peptide
            && !says_none
    }

    pub(super) fn unused_decoy_flag(&self) -> Option<String> {
        let has_two_values = |&column: &usize| {
            self.cells(column).map(|(_, cell)| cell).collect::<HashSet<_>>().len() == 2
        };
        let column = self
            .unused(&["decoy"])
            .into_iter()
            .find(has_two_values)
            .filter(|_| self.table.columns.label.is_none())?;
        Some(format!(
            "{} may mark decoys, but is not read. If it does, call it 'decoy', with 1 and 0.",
            self.name(column)
        ))
    }
}
