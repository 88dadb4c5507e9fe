//! Writes a simulation as the files that a real study has, and its truth beside them.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;

use rand::SeedableRng;
use rand::seq::SliceRandom;

use super::Prior;
use super::proteome::{Proteome, accession};
use crate::base::error::{Error, Result};
use crate::base::order::Order;
use crate::formats::{self, OutputFormat};
use crate::io::text::{Sink, write_text};
use crate::model::Tables;

/// How a simulated search is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SearchFormat {
    /// A file of targets and a file of decoys.
    Percolator,
    /// One file that has both.
    Standard(OutputFormat),
    /// With features in place of PEPs.
    Pin,
}

impl Proteome {
    /// Writes `simulated.fasta` (targets only), `simulated.complexes.gmt` and `simulated.present.txt`.
    pub fn write_database_and_truth(&self, folder: &Path) -> Result<()> {
        let entries = self.proteins.rows().map(|(id, peptides)| {
            let sequence: String =
                peptides.iter().map(|&peptide| &self.peptides[peptide]).collect();
            format!(">{} Simulated protein {}\n{sequence}", accession(id, false), id + 1)
        });
        write_lines(&folder.join("simulated.fasta"), entries)?;
        write_complexes(&folder.join("simulated.complexes.gmt"), &self.complexes)?;
        write_lines(&folder.join("simulated.present.txt"), self.present())
    }

    /// The same members in complexes of the same sizes, by chance.
    pub fn write_shuffled_complexes(&self, path: &Path) -> Result<()> {
        let (mut members, mut complexes) = (self.complexes.concat(), self.complexes.clone());
        members.shuffle(&mut rand_pcg::Pcg64::seed_from_u64(self.settings.seed));
        for (place, member) in complexes.iter_mut().flatten().zip(members) {
            *place = member;
        }
        write_complexes(path, &complexes)
    }

    /// Writes a table of proteins and their abundances.
    pub fn write_prior(&self, prior: Prior, path: &Path) -> Result<()> {
        let listed = self.prior_abundances(prior).into_iter().enumerate().filter(|row| row.1 > 0.0);
        let rows =
            listed.map(|(id, abundance)| format!("{}\t{abundance:.3e}", accession(id, false)));
        write_lines(path, ["protein\tabundance".to_owned()].into_iter().chain(rows))
    }

    /// Writes `simulated.design.tsv` and `simulated.changes.tsv`.
    pub fn write_design_and_changes(&self, runs: u64, folder: &Path) -> Result<()> {
        let condition = |run| if Self::is_treated(run) { "treated" } else { "control" };
        let rows = (0..runs).map(|run| format!("simulated_{}\t{}", run + 1, condition(run)));
        write_lines(
            &folder.join("simulated.design.tsv"),
            ["run\tcondition".to_owned()].into_iter().chain(rows),
        )?;
        let changes = self
            .changes()
            .into_iter()
            .enumerate()
            .filter(|&(id, change)| change != 0.0 && self.abundances[id] > 0.0);
        let rows = changes.map(|(id, change)| format!("{}\t{change:.3}", accession(id, false)));
        write_lines(
            &folder.join("simulated.changes.tsv"),
            ["protein\tlog2_fold_change".to_owned()].into_iter().chain(rows),
        )
    }

    /// Writes one run to `stem` plus the format's extension.
    pub fn write_search(&self, run: u64, format: SearchFormat, stem: &Path) -> Result<()> {
        let path = |extension: &str| format!("{}.{extension}", stem.display());
        if format == SearchFormat::Pin {
            return write_lines(path("pin").as_ref(), self.pin_lines(run).into_iter());
        }
        let data = self.search(run);
        let SearchFormat::Standard(format) = format else {
            write_lines(path("target.tsv").as_ref(), percolator_lines(&data, false))?;
            return write_lines(path("decoy.tsv").as_ref(), percolator_lines(&data, true));
        };
        create(path(format.name()).as_ref(), |out| formats::write(&data, format, out))
    }
}

/// Percolator's q-value column is required by other programs. For a decoy too, it holds the mean PEP
/// of the targets that score at least as well.
fn percolator_lines(data: &Tables, decoy: bool) -> impl Iterator<Item = String> {
    let value =
        |column: u32, psm| data.scores[crate::model::ScoreId(column)].get(psm).unwrap_or(f64::NAN);
    let mut psms: Vec<_> = data.psms.ids().collect();
    psms.order_by(|&a, &b| value(1, b).total_cmp(&value(1, a)));
    let (mut errors, mut targets, mut wanted) = (0.0, 0_u32, Vec::new());
    for psm in psms {
        if !data.psms.is_decoy(psm) {
            errors += value(0, psm);
            targets += 1;
        }
        if data.psms.is_decoy(psm) == decoy {
            wanted.push((psm, errors / f64::from(targets.max(1))));
        }
    }
    let rows = wanted.into_iter().map(move |(psm, q_value)| {
        let (pep, score, first) = (value(0, psm), value(1, psm), data.psms.occurrences[psm][0]);
        let spectrum = data.spectra.get(data.psms.spectrum[psm]);
        let proteins: Vec<_> =
            data.psms.proteins(psm).map(|id| data.proteins.accession(id)).collect();
        format!(
            "{}\t{}\t{score}\t{q_value:.2e}\t{pep:e}\t{}.{}.{}\t{}",
            spectrum.native_id.rsplit(' ').next().unwrap_or_default(),
            data.runs[spectrum.run].label(spectrum.run),
            first.before.symbol('-', 'X'),
            crate::notation::ProForma(&data.peptides, data.psms.peptidoform[psm])
                .to_string()
                .replace("Oxidation", "UNIMOD:35")
                .replace("Carbamidomethyl", "UNIMOD:4"),
            first.after.symbol('-', 'X'),
            proteins.join("\t"),
        )
    });
    std::iter::once(
        "PSMId\tfilename\tscore\tq-value\tposterior_error_prob\tpeptide\tproteinIds".to_owned(),
    )
    .chain(rows)
}

fn write_complexes(path: &Path, complexes: &[Vec<usize>]) -> Result<()> {
    let lines = (1..).zip(complexes).map(|(number, members)| {
        let members: Vec<_> = members.iter().map(|&id| accession(id, false)).collect();
        format!("Simulated complex {number}\tsimulated\t{}", members.join("\t"))
    });
    write_lines(path, lines)
}

fn write_lines(path: &Path, mut lines: impl Iterator<Item = String>) -> Result<()> {
    create(path, |out| lines.try_for_each(|line| write_text(out, &(line + "\n"))))
}

fn create(path: &Path, write: impl FnOnce(Sink) -> Result<()>) -> Result<()> {
    let attempt = || {
        let mut out = BufWriter::new(File::create(path).map_err(Error::cannot_write)?);
        write(&mut out)?;
        out.flush().map_err(Error::cannot_write)
    };
    attempt().map_err(|error| error.in_file(path.display()))
}
