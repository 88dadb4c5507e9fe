//! Signs that a table has been misread. Each finding names the column, and says what to do.

use foldhash::HashSet;

use super::super::layout::Table;
use super::super::names::Keys;
use super::super::notation::peptides::residues;
use super::super::producer::{Runs, first_name};
use crate::base::tally::{excerpt, sample, thousands};
use crate::io::delimited::margins::is_number;
use crate::io::names::is_spaced_list;
use crate::io::number::is_missing;
use crate::model::{PsmId, Tables, Unit, bare_accession, is_uniprot_accession, stem_and_extension};

/// A sign shows in the first rows or not at all, and large files should not wait for the search.
const ROWS_SEEN: usize = 20_000;

/// Each is the rest of a sentence that begins with the file's name.
pub fn of(data: &Tables, table: &Table) -> Vec<String> {
    let view = View { data, table, keys: Keys::of(&table.names) };
    let mut doubts = vec![view.lack_of_proteins(), view.unnamed_modifications()];
    if table.producer.unit == Unit::Precursor {
        doubts.extend([view.lack_of_runs(), view.lack_of_charges()]);
    }
    // Percolator's rows have a cell for each protein, which people rearrange to get a regular table.
    if !table.producer.is_known() || table.columns.psm_id.is_some() {
        doubts.extend([view.lists_in_accessions(), view.unread_proteins()]);
    }
    if !table.producer.is_known() {
        doubts.extend([
            view.numbers_for_accessions(),
            view.names_for_accessions(),
            view.unread_modifications(),
            view.unused_runs(),
            view.runs_as_columns(),
            view.spectra_for_runs(),
            view.one_id_for_all().or_else(|| view.repeated_psms()),
            view.unused_decoy_flag(),
        ]);
    }
    doubts.into_iter().flatten().collect()
}

struct View<'a> {
    data: &'a Tables,
    table: &'a Table,
    keys: Keys,
}

impl View<'_> {
    fn name(&self, column: usize) -> String {
        format!("'{}'", excerpt(&self.table.names[column]))
    }

    /// The columns without a role that have one of these words in their name.
    fn unused(&self, words: &[&str]) -> Vec<usize> {
        let mut columns = self.keys.mentioning(words);
        columns.retain(|&column| {
            self.table.columns.annotations.iter().any(|&(other, _)| other == column)
        });
        columns
    }

    /// The cells of such a column that are not empty, from rows all over the table.
    fn cells(&self, column: usize) -> impl Iterator<Item = (PsmId, &str)> {
        let mut annotations = self.table.columns.annotations.iter();
        let key = annotations.find(|&&(other, _)| other == column).map(|&(_, key)| key);
        let psms = &self.data.psms;
        let rows = (0..psms.len()).step_by(psms.len() / ROWS_SEEN + 1).map(PsmId::from);
        rows.filter_map(move |psm| Some((psm, psms.annotations.get(psm, key?)?)))
            .filter(|(_, cell)| !is_missing(cell))
    }

    fn accessions(&self) -> impl Iterator<Item = &str> + Clone {
        self.data.proteins.ids().take(ROWS_SEEN).map(|id| self.data.proteins.accession(id))
    }

    fn lack_of_proteins(&self) -> Option<String> {
        self.table.columns.proteins.is_none().then(|| {
            "there is no column of accessions. Name it with -columns:proteins, or let -fasta with -remap find the proteins.".to_owned()
        })
    }

    fn lack_of_runs(&self) -> Option<String> {
        let Runs::Named(names) = self.table.producer.run else { return None };
        self.table.columns.run.is_none().then(|| {
            format!(
                "there is no column '{}', so all rows are taken as one run. If another column names the runs, give it to -columns:run.",
                first_name(names)
            )
        })
    }

    fn lack_of_charges(&self) -> Option<String> {
        let charges = &self.data.psms.charge;
        (!charges.is_empty() && charges.iter().all(|&charge| charge == 0)).then(|| {
            format!(
                "there is no column '{}', so the charge states of a peptide are taken as one precursor.",
                first_name(self.table.producer.charge)
            )
        })
    }

    fn unnamed_modifications(&self) -> Option<String> {
        Some(format!(
            "lower-case letters in {} mark modifications, but no column that is read names them ({}). These peptides count as unmodified.",
            self.name(self.table.columns.peptide),
            self.table.unnamed_modifications.cases()?
        ))
    }

    fn numbers_for_accessions(&self) -> Option<String> {
        const LARGEST_ROW_NUMBER: u32 = 999_999;
        let is_small = |accession: &str| {
            accession.trim_end_matches(".0").parse().is_ok_and(|n: u32| n <= LARGEST_ROW_NUMBER)
        };
        if self.data.proteins.len() == 0 || !self.accessions().all(is_small) {
            return None;
        }
        let others = self.unused(&["prot", "access", "fasta"]).into_iter();
        let others: Vec<_> = others
            .filter(|&at| self.cells(at).any(|(_, cell)| !is_number(cell)))
            .map(|at| self.name(at))
            .collect();
        let hint = if others.is_empty() {
            String::new()
        } else {
            format!(", such as {}", sample(others, 5))
        };
        Some(format!(
            "the accessions in {} are small numbers ({}), as counts and row numbers are. If another column has the real ones{hint}, name it with -columns:proteins.",
            self.name(self.table.columns.proteins?),
            sample(self.accessions(), 3)
        ))
    }

    fn names_for_accessions(&self) -> Option<String> {
        let column = self.unused(&["access", "uniprot"]).into_iter().find(|&column| {
            self.cells(column).next().is_some_and(|(_, cell)| starts_with_uniprot_accession(cell))
        });
        let column = column.filter(|_| !self.accessions().any(starts_with_uniprot_accession))?;
        Some(format!(
            "the proteins are taken from {}, although {} has UniProt accessions. To use those, name it with -columns:proteins.",
            self.name(self.table.columns.proteins?),
            self.name(column)
        ))
    }

    fn lists_in_accessions(&self) -> Option<String> {
        Some(format!(
            "some accessions in {} look like lists, or have more than a name (such as '{}'). Each is read as one protein. Join \
             accessions with ';', or let -fasta with -remap find the proteins.",
            self.name(self.table.columns.proteins?),
            excerpt(self.accessions().find(|accession| is_more_than_a_name(accession))?)
        ))
    }

    fn unread_proteins(&self) -> Option<String> {
        let proteins = self.table.columns.proteins?;
        let mut columns = self.table.columns.annotations.iter().map(|&(column, _)| column);
        let column =
            columns.find(|&column| column > proteins && self.has_further_proteins(column))?;
        Some(format!(
            "{} seems to hold further proteins of the PSMs, but is not read. Join all accessions with ';' in {}.",
            self.name(column),
            self.name(proteins)
        ))
    }

    /// Whether a good part of the cells name a protein that other rows have, and their own row lacks.
    fn has_further_proteins(&self, column: usize) -> bool {
        let (mut cells, mut further) = (0, 0);
        for (psm, cell) in self.cells(column) {
            let protein = self.data.proteins.find(cell).filter(|_| !is_number(cell));
            cells += 1;
            further += usize::from(
                protein
                    .is_some_and(|protein| self.data.psms.proteins(psm).all(|own| own != protein)),
            );
        }
        4 * further > cells
    }

    fn unread_modifications(&self) -> Option<String> {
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

    fn unused_runs(&self) -> Option<String> {
        let mut columns =
            self.unused(&["run", "file", "rawname", "sample", "shortname", "alias", "experiment"]);
        columns.retain(|&column| {
            let values: HashSet<_> = self.cells(column).map(|(_, cell)| cell).collect();
            let are_amounts =
                values.iter().any(|cell| cell.contains(['.', ',']) && is_number(cell));
            values.len() > 1 && !are_amounts && !self.keys.get(column).contains("profile")
        });
        (self.table.columns.run.is_none() && !columns.is_empty()).then(|| {
            let names = sample(columns.iter().map(|&column| self.name(column)), 5);
            format!("all rows are taken as one run, although {names} may name several. If so, give the column to -columns:run.")
        })
    }

    fn runs_as_columns(&self) -> Option<String> {
        let names_file = |&(column, _): &(usize, _)| {
            self.table.names[column].split(' ').any(|word| !stem_and_extension(word).1.is_empty())
        };
        let columns: Vec<_> =
            self.table.columns.annotations.iter().filter(|column| names_file(column)).collect();
        (self.table.columns.run.is_none() && columns.len() > 1).then(|| {
            let names = sample(columns.iter().map(|column| self.name(column.0)), 2);
            format!("all rows are taken as one run, although columns are named after files ({names}). Make a table with a row for each run.")
        })
    }

    fn spectra_for_runs(&self) -> Option<String> {
        const FEWEST_ROWS: usize = 5;
        let (runs, psms) = (self.data.runs.len(), self.data.psms.len());
        let column = self.table.columns.run.filter(|_| psms >= FEWEST_ROWS && runs == psms)?;
        Some(format!(
            "{} differs in every row, so each PSM is a run of its own. If it names spectra, give it to -columns:spectrum, and \
             the column of runs to -columns:run.",
            self.name(column)
        ))
    }

    fn one_id_for_all(&self) -> Option<String> {
        const FEWEST_ROWS: usize = 20;
        let (columns, psms) = (&self.table.columns, self.data.psms.len());
        let mut ids = self.data.spectra.native_id.rows().map(|(_, id)| id);
        let first = ids.next().filter(|id| !id.is_empty() && psms >= FEWEST_ROWS)?;
        let column = columns.spectrum.or(columns.scan).or(columns.psm_id)?;
        ids.all(|id| id == first).then(|| {
            format!(
                "{} is the same in all {} rows, so they compete for one spectrum. Name the column of ids with -columns:spectrum.",
                self.name(column),
                thousands(psms)
            )
        })
    }

    fn repeated_psms(&self) -> Option<String> {
        let (psms, columns, mut seen) = (&self.data.psms, &self.table.columns, HashSet::default());
        let mut keys = psms
            .ids()
            .take(ROWS_SEEN)
            .map(|psm| (psms.spectrum[psm], psms.peptidoform[psm], psms.charge[psm]));
        let (_, form, _) = keys.find(|&key| !seen.insert(key))?;
        Some(format!(
            "some rows have the same {} and the same peptide (such as {}). Each counts as a PSM. If they are one PSM's proteins \
             or fragments, make one row of them. If they are of several runs, add a column 'run'.",
            self.name(columns.spectrum.or(columns.scan).or(columns.psm_id)?),
            excerpt(self.data.peptides.sequence(form))
        ))
    }

    fn unused_decoy_flag(&self) -> Option<String> {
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

/// `P12345:Q99999`, `P1(pre=K,post=R)`, `2/P1/P2` or `P1/`.
fn is_more_than_a_name(accession: &str) -> bool {
    let is_counted = accession.split_once('/').is_some_and(|(count, _)| {
        count.ends_with(|c: char| c.is_ascii_digit()) && accession.contains('|')
    });
    let is_list = !accession.contains(' ')
        && [":", "|", "/"].iter().any(|sign| is_spaced_list(&accession.replace(sign, " ")));
    is_counted
        || is_list
        || accession.ends_with('/')
        || ["(pre=", "((", "||", "@@"].iter().any(|mark| accession.contains(mark))
}

fn starts_with_uniprot_accession(cell: &str) -> bool {
    cell.split([';', ',', ' '])
        .next()
        .is_some_and(|first| is_uniprot_accession(bare_accession(first)))
}
