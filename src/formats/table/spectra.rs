//! Works out a row's run, spectrum and charge, which programs pack into ids in various ways.

use foldhash::HashMap;

use super::columns::Columns;
use super::producer::SpectrumNaming;
use super::row::Row;
use crate::base::error::Result;
use crate::io::number::parse_charge;
use crate::io::text::Render;
use crate::model::{Column, Interner, Run, RunId};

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

    /// Returns the run and the charge, and sets `native_id`.
    pub fn read(
        &mut self,
        row: Row,
        columns: &Columns,
        naming: SpectrumNaming,
        runs: &mut Column<RunId, Run>,
    ) -> Result<(RunId, i16)> {
        let Columns { spectrum, scan, psm_id, run, .. } = *columns;
        let label = match naming {
            SpectrumNaming::Dotted => Label::dotted(row.get(spectrum)),
            _ => Label::of_percolator(row.get(psm_id), row.get(scan)),
        };
        let by_ids =
            run.is_none() && matches!(naming, SpectrumNaming::PsmIds | SpectrumNaming::WinnerIds);
        let named_by_label = label.filter(|_| by_ids || naming == SpectrumNaming::Dotted);
        let name = named_by_label
            .map_or(if run.is_some() { row.get(run) } else { &self.title }, |label| label.run);
        let run = match named_by_label.filter(|_| row.get(psm_id).contains(MSGF_MARK)) {
            Some(label) if columns.precursor_key.is_some() => *self
                .first_runs
                .entry((label.scan.to_owned(), row.get(columns.precursor_key).to_owned()))
                .or_insert_with(|| self.names.intern(name)),
            _ if self.names.len() > 0 && &self.names[self.last_run] == name => self.last_run,
            _ => self.names.intern(name),
        };
        self.last_run = run;
        if run == runs.next_key() {
            runs.push(match named_by_label.and(name.parse().ok()) {
                Some(number) => Run { file_number: Some(number), ..Run::default() },
                None => Run::at(name),
            });
        }

        // A scan number identifies a spectrum only if its run is known.
        let is_ambiguous =
            by_ids && naming == SpectrumNaming::WinnerIds && label.is_none() && psm_id.is_some();
        let scan = scan.filter(|_| !is_ambiguous);
        self.native_id.clear();
        let number = named_by_label.map_or(row.get(scan), |label| label.scan);
        match number.strip_suffix(".0").unwrap_or(number).parse::<usize>() {
            Ok(number) => ("scan=", number).render(&mut self.native_id),
            Err(_) => self.native_id.push_str(row.get(spectrum.or(scan).or(psm_id))),
        }

        let one_hot = || {
            columns
                .charge_flags
                .iter()
                .find(|&&(index, _)| row.cell(index).parse() == Ok(1.0))
                .map(|flag| flag.1)
        };
        let charge = columns
            .charge
            .map(|index| parse_charge(row.cell(index)))
            .transpose()?
            .filter(|&charge| charge != 0);
        Ok((run, charge.or(label.map(|label| label.charge)).or_else(one_hot).unwrap_or(0)))
    }
}

#[derive(Clone, Copy)]
struct Label<'a> {
    run: &'a str,
    scan: &'a str,
    charge: i16,
}

impl<'a> Label<'a> {
    /// `run_scan_charge_rank`. Ids are free text, so the form counts only if the scan number or
    /// Crux's prefix confirms it.
    fn of_percolator(id: &'a str, known_scan: &str) -> Option<Self> {
        let split_last = |text: &'a str| {
            text.bytes().rposition(|byte| byte == b'_').map(|at| (&text[..at], &text[at + 1..]))
        };
        let (rest, rank) = split_last(id)?;
        let (rest, charge) = split_last(rest)?;
        let (run, scan) = split_last(rest)?;
        let run = if run.contains(MSGF_MARK) { run.split(MSGF_MARK).next()? } else { run };
        let crux_file = run.strip_prefix("target_").or_else(|| run.strip_prefix("decoy_"));
        let is_confirmed =
            rank.parse::<i32>().is_ok() && (scan == known_scan || crux_file.is_some());
        let run = crux_file.unwrap_or(run);
        is_confirmed.then_some(Self { run, scan, charge: charge.parse().ok()? })
    }

    fn dotted(id: &'a str) -> Option<Self> {
        let mut parts = id.rsplitn(4, '.');
        let (charge, scan, run) = (parts.next()?.parse().ok()?, parts.nth(1)?, parts.next()?);
        Some(Self { run, scan, charge })
    }
}
