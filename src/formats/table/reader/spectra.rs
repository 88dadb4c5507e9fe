//! Works out a row's run, spectrum and charge, which programs pack into ids in various ways.

use foldhash::HashMap;

use super::super::columns::Columns;
use super::super::producer::SpectrumNaming;
use super::super::row::Row;
use crate::base::error::Result;
use crate::io::number::{is_missing, parse_charge};
use crate::io::text::Render;
use crate::model::{Column, Interner, PRECURSOR_ID, Psm, Run, RunId};

/// In msgf2pin's ids it follows the name of the result file. Targets and decoys of one run come from
/// two such files, so Percolator's rule decides: equal scan and `ExpMass` are one spectrum.
pub const MSGF_MARK: &str = "_SII_";

#[derive(Default)]
pub struct SpectrumReader {
    names: Interner<RunId>,
    /// By scan and precursor, for ids that name a result file and not its run.
    first_runs: HashMap<(String, String), RunId>,
    /// The run's name from above the header.
    title: String,
    last_run: RunId,
    /// Of the last row.
    pub native_id: String,
}

impl SpectrumReader {
    pub fn titled(title: String) -> Self {
        Self { title, ..Self::default() }
    }

    /// Adds the runs that another reader has found, unless they are known, and returns their ids.
    pub fn adopt_runs(
        &mut self,
        other: &Self,
        found: &Column<RunId, Run>,
        runs: &mut Column<RunId, Run>,
    ) -> Column<RunId, RunId> {
        let adopt = |(id, run): (RunId, &Run)| {
            let id = self.names.intern(&other.names[id]);
            runs.extend((id == runs.next_key()).then(|| run.clone()));
            id
        };
        found.iter_enumerated().map(adopt).collect()
    }

    /// Returns the run and the charge, and sets `native_id`. `run_name` is that of a run's own column.
    pub fn read(
        &mut self,
        row: Row,
        columns: &Columns,
        naming: SpectrumNaming,
        run_name: Option<&str>,
        runs: &mut Column<RunId, Run>,
    ) -> Result<(RunId, i16)> {
        let Columns { spectrum, scan, psm_id, run, .. } = *columns;
        let label = match naming {
            SpectrumNaming::Dotted => Label::dotted(row.get(spectrum)),
            _ => psm_id.and_then(|column| Label::of_percolator(row.cell(column), row.get(scan))),
        };
        let by_ids =
            run.is_none() && matches!(naming, SpectrumNaming::PsmIds | SpectrumNaming::WinnerIds);
        let named_by_label = label.filter(|_| by_ids || naming == SpectrumNaming::Dotted);
        let stated = run_name.or(named_by_label.map(|label| label.run));
        let name =
            stated.unwrap_or(if run.is_some() { present(row.get(run)) } else { &self.title });
        let run_id = match named_by_label.filter(|_| row.get(psm_id).contains(MSGF_MARK)) {
            Some(label) if columns.precursor_key.is_some() => *self
                .first_runs
                .entry((label.scan.to_owned(), row.get(columns.precursor_key).to_owned()))
                .or_insert_with(|| self.names.intern(name)),
            _ if self.names.len() > 0 && &self.names[self.last_run] == name => self.last_run,
            _ => self.names.intern(name),
        };
        self.last_run = run_id;
        if run_id == runs.next_key() {
            runs.push(match named_by_label.and(name.parse().ok()) {
                Some(number) => Run { file_number: Some(number), ..Run::default() },
                None => Run::at(name),
            });
        }

        // A scan number identifies a spectrum only if its run is known.
        let is_ambiguous =
            by_ids && naming == SpectrumNaming::WinnerIds && label.is_none() && psm_id.is_some();
        let scan = scan.filter(|_| !is_ambiguous);
        self.set_native_id(row, columns, scan, named_by_label);
        Ok((run_id, charge(row, columns, label)?))
    }

    fn set_native_id(
        &mut self,
        row: Row,
        columns: &Columns,
        scan: Option<usize>,
        label: Option<Label>,
    ) {
        self.native_id.clear();
        if label.is_none() && [columns.spectrum, scan, columns.psm_id] == [None; 3] {
            return;
        }
        let mut number = label.map_or(row.get(scan), |label| label.scan);
        // PEAKS's `F3:6246` names the fraction, which the run tells already.
        if number.starts_with('F') && columns.run.is_some() {
            number = number.split_once(':').map_or(number, |(_, scan)| scan);
        }
        if let Ok(number) = number.strip_suffix(".0").unwrap_or(number).parse::<usize>() {
            return ("scan=", number).render(&mut self.native_id);
        }
        // Engines write -1 where the spectra file has no scan numbers.
        let scan = scan.filter(|_| !["-1", "-1.0"].contains(&number));
        self.native_id.push_str(present(row.get(columns.spectrum.or(scan).or(columns.psm_id))));
        if let Some((values, column)) =
            row.values().zip(scan.filter(|_| columns.spectrum.is_none()))
        {
            values.respell_scan(column, &mut self.native_id);
        }
    }

    /// In a DIA report, a precursor in a run takes the place of a spectrum.
    pub fn name_precursor(&mut self, psm: Psm, proforma: &str, channel: &str) {
        let id = &mut self.native_id;
        ((PRECURSOR_ID, proforma), ('/', psm.charge)).render(id);
        let channel = present(channel);
        if !["", "0", "0.0", "0,0"].contains(&channel) {
            id.extend([" channel=", channel.trim_end_matches(".0")]);
        }
        // Some libraries give a decoy the sequence of its target.
        if psm.decoy == Some(true) {
            id.push_str(" decoy");
        }
    }
}

/// R writes NA where a cell was empty.
#[inline]
fn present(cell: &str) -> &str {
    if is_missing(cell) { "" } else { cell }
}

/// 0 if it is unknown.
#[inline]
fn charge(row: Row, columns: &Columns, label: Option<Label>) -> Result<i16> {
    let stated = columns.charge.map(|column| parse_charge(row.cell(column))).transpose()?;
    if let Some(charge) = stated.filter(|&charge| charge != 0).or(label.map(|label| label.charge)) {
        return Ok(charge);
    }
    let mut flags = columns.charge_flags.iter();
    let one_hot =
        flags.find(|&&(column, _)| row.cell(column).parse() == Ok(1.0)).map(|&(_, charge)| charge);
    Ok(one_hot.unwrap_or(0))
}

#[derive(Clone, Copy)]
struct Label<'a> {
    run: &'a str,
    scan: &'a str,
    charge: i16,
}

impl<'a> Label<'a> {
    /// `run_scan_charge_rank`, or MSFragger's `run.scan.scan.charge_rank`. Ids are free text, so a form
    /// counts only if the scan number or a program's mark confirms it.
    fn of_percolator(id: &'a str, known_scan: &str) -> Option<Self> {
        let (rest, rank) = split_last(id)?;
        rank.parse::<i32>().ok()?;
        Self::underscored(rest, known_scan).or_else(|| {
            let is_confirmed = |label: &Self| label.scan == known_scan || known_scan.is_empty();
            rest.contains('.').then(|| Self::dotted(rest))?.filter(is_confirmed)
        })
    }

    fn underscored(id: &'a str, known_scan: &str) -> Option<Self> {
        let (rest, charge) = split_last(id)?;
        let (run, scan) = split_last(rest)?;
        let msgf_file = if run.contains(MSGF_MARK) { run.split(MSGF_MARK).next() } else { None };
        let run = msgf_file.unwrap_or(run);
        let crux_file = run.strip_prefix("target_").or_else(|| run.strip_prefix("decoy_"));
        let is_confirmed = scan == known_scan
            || crux_file.is_some()
            || msgf_file.is_some() && known_scan.is_empty();
        is_confirmed.then_some(Self {
            run: crux_file.unwrap_or(run),
            scan,
            charge: charge.parse().ok()?,
        })
    }

    /// `run.scan.scan.charge`. pFind appends the precursor's number and `.dta`, and Byonic puts
    /// `ScanId;v=1;d1=` before the first scan.
    fn dotted(id: &'a str) -> Option<Self> {
        let id =
            id.strip_suffix(".dta").and_then(|id| id.rsplit_once('.')).map_or(id, |(id, _)| id);
        let mut parts = id.rsplitn(4, '.');
        let charge = parts.next()?.split(' ').next()?.parse().ok()?;
        let (scan, run) = (parts.nth(1)?.rsplit('=').next()?, parts.next()?);
        scan.parse::<usize>().is_ok().then_some(Self { run, scan, charge })
    }
}

#[inline]
fn split_last(text: &str) -> Option<(&str, &str)> {
    text.bytes().rposition(|byte| byte == b'_').map(|at| (&text[..at], &text[at + 1..]))
}
