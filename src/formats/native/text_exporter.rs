//! The tables of OpenMS's TextExporter. A row starts with its type, and each type has a header that
//! starts with `#`. A table of peptides alone has no types.

use std::borrow::Cow;

use foldhash::HashMap;

use crate::base::error::{Error, Result};
use crate::formats::common::builder::{Builder, Match};
use crate::formats::common::provenance::foreign_rating;
use crate::io::delimited::Header;
use crate::io::number::{parse_charge, parse_number};
use crate::io::source::Source;
use crate::model::*;
use crate::notation::Dialect;

/// The columns that have a place in the model, or say nothing.
const STANDARD: &str = "rt mz score rank sequence charge aa_before aa_after score_type search_identifier accessions \
                        start end predicted_rt predicted_pt spectrum_reference target_decoy";

fn separator(head: &str) -> Option<u8> {
    let line = head
        .split(['\r', '\n'])
        .map(|line| line.trim_start_matches('"'))
        .find(|line| !line.trim().is_empty())?;
    let rest = ["#RUN", "#PROTEIN", "#PEPTIDE", "#MAP", "#rt"]
        .iter()
        .find_map(|start| line.strip_prefix(start))?;
    let first = rest.trim_start_matches('"').bytes().next();
    first.filter(|byte| byte.is_ascii() && !byte.is_ascii_alphanumeric())
}

pub fn detect(head: &str) -> bool {
    separator(head).is_some() && head.contains("score_type")
}

pub fn read(source: Source) -> Result<Tables> {
    let mut reader =
        Reader { builder: Builder::with_dialect(Dialect::OpenMs), ..Reader::default() };
    Header::none(separator(&source.head).unwrap_or(b'\t'))
        .for_each_row(source, |cells| reader.row(cells))?;
    let Reader { builder, groups, .. } = reader;
    let mut data = builder.finish();
    // Groups from several runs explain only their own.
    if !groups.is_empty() && data.runs.len() == 1 {
        let (foreign_engine, evidence) = (Some("OpenMS".to_owned()), filled(true, data.psms.len()));
        data.inference =
            Some(Inference { foreign_engine, groups, evidence, ..Inference::default() });
    }
    Ok(data)
}

#[derive(Default)]
struct Reader {
    builder: Builder,
    headers: HashMap<String, Vec<String>>,
    runs: HashMap<String, (RunId, SearchId)>,
    /// Of the last run's proteins.
    protein_score: Option<ScoreType>,
    /// The hits of one spectrum are adjacent rows that agree in these cells.
    last_spectrum: Option<(String, SpectrumId)>,
    groups: Column<GroupId, Group>,
}

#[derive(Clone, Copy)]
struct Row<'a> {
    names: &'a [String],
    cells: &'a [Cow<'a, str>],
}

impl<'a> Row<'a> {
    fn get(self, name: &str) -> &'a str {
        self.names.iter().position(|known| known == name).map_or("", |index| &self.cells[index])
    }

    /// -1 means that there is none.
    fn measure(self, name: &str) -> Result<Option<f64>> {
        Ok(parse_number(self.get(name), name)?.filter(|&value| value != -1.0))
    }
}

impl Reader {
    fn row(&mut self, cells: &[Cow<str>]) -> Result<()> {
        if let Some(kind) = cells[0].strip_prefix('#') {
            let names = cells.iter().map(|name| name.trim_start_matches('#').to_owned()).collect();
            self.headers.insert(if kind == "rt" { "" } else { kind }.to_owned(), names);
            return Ok(());
        }
        let kind = if self.headers.contains_key("") { "" } else { &cells[0] };
        let names = self
            .headers
            .get(kind)
            .cloned()
            .ok_or_else(|| Error::corrupt(format!("a {kind} row comes before its header")))?;
        let row = Row { names: &names, cells };
        match kind {
            "" | "PEPTIDE" | "UNASSIGNEDPEPTIDE" | "RUN" | "PROTEIN" | "PROTEINGROUP"
                if cells.len() < names.len() =>
            {
                Err(Error::corrupt(format!(
                    "the row has {} cells, but its header has {}",
                    cells.len(),
                    names.len()
                )))
            }
            "" | "PEPTIDE" | "UNASSIGNEDPEPTIDE" => self.peptide(row),
            "RUN" => {
                let is_higher_better = row.get("score_direction") != "lower-score-better";
                self.protein_score = Some(
                    ScoreType::named(row.get("score_type")).with_stated_direction(is_higher_better),
                );
                let (_, search) = self.run(row.get("run_id"));
                describe_search(row, &mut self.builder.data.searches[search].metadata);
                Ok(())
            }
            "PROTEIN" => {
                let mut protein = Protein {
                    description: row.get("protein_description").to_owned(),
                    ..Protein::default()
                };
                protein.set_sequence(row.get("sequence"));
                self.builder.data.proteins.add(row.get("accession"), protein);
                Ok(())
            }
            "PROTEINGROUP" => {
                let members = row
                    .get("accessions")
                    .split(',')
                    .map(|name| self.builder.data.proteins.intern(name.trim()))
                    .collect();
                let rating = foreign_rating(
                    &ScoreType::named("score"),
                    row.measure("score")?.unwrap_or(0.0),
                );
                self.groups.push(Group { members, rating, ..Group::default() });
                Ok(())
            }
            _ => Ok(()),
        }
    }

    /// A run's id is its engine, its date and a number, joined by underscores.
    fn run(&mut self, id: &str) -> (RunId, SearchId) {
        *self.runs.entry(id.to_owned()).or_insert_with(|| {
            let search = self.builder.search(Metadata {
                engine: id.split('_').next().unwrap_or_default().to_owned(),
                ..Metadata::default()
            });
            (self.builder.data.runs.push_and_get_key(Run::default()), search)
        })
    }

    fn peptide(&mut self, row: Row) -> Result<()> {
        let (run, search) = self.run(row.get("search_identifier"));
        let (mz, retention_time) = (row.measure("mz")?, row.measure("rt")?);
        let key = ["search_identifier", "rt", "mz"].map(|name| row.get(name)).join("\t");
        let spectrum =
            match self.last_spectrum.take().filter(|(last, _)| *last == key && mz.is_some()) {
                Some((_, spectrum)) => spectrum,
                None => self.builder.data.spectra.push(Spectrum {
                    run,
                    native_id: row.get("spectrum_reference"),
                    mz,
                    retention_time,
                }),
            };
        self.last_spectrum = Some((key, spectrum));

        let score_name =
            Some(row.get("score_type")).filter(|name| !name.is_empty()).unwrap_or("score");
        if self.builder.data.searches[search].main_score.as_deref() != Some(score_name) {
            // The run's direction is that of its proteins' score, which may be the same one.
            let score = self
                .protein_score
                .clone()
                .filter(|score| score.name == score_name)
                .unwrap_or_else(|| ScoreType::named(score_name));
            self.builder.data.searches[search].main_score.get_or_insert_with(|| score.name.clone());
            self.builder.declare_score(score_name, score);
        }
        let extras = row
            .names
            .iter()
            .skip(1)
            .filter(|name| !STANDARD.split_whitespace().any(|known| known == *name));
        let extras = extras
            .map(|name| (name.as_str(), row.get(name)))
            .filter(|(_, value)| !matches!(*value, "" | "-1"));
        let values = extras
            .chain([(score_name, row.get("score"))])
            .map(|(name, value)| (name.to_owned(), value.to_owned()));
        let found = Match {
            spectrum,
            search,
            peptide: row.get("sequence").to_owned(),
            charge: parse_charge(row.get("charge"))?,
            decoy: Some(row.get("target_decoy"))
                .filter(|flag| !flag.is_empty())
                .map(|flag| flag == "decoy"),
            values: values.collect(),
            occurrences: self.occurrences(row),
            modifications: Vec::new(),
        };
        self.builder.add(found)
    }

    /// Positions count from 0.
    fn occurrences(&mut self, row: Row) -> Vec<Occurrence> {
        let [mut starts, mut ends] = ["start", "end"].map(|name| row.get(name).split(';'));
        let position = |text: Option<&str>| {
            std::num::NonZeroU32::new(text?.parse::<u32>().ok()?.checked_add(1)?)
        };
        let mut flanks = Some(["aa_before", "aa_after"].map(|name| Flank::parse(row.get(name))));
        let occurrence = |accession: &str| {
            let [before, after] = flanks.take().unwrap_or_default();
            Occurrence {
                protein: self.builder.data.proteins.intern(accession),
                start: position(starts.next()),
                end: position(ends.next()),
                before,
                after,
            }
        };
        row.get("accessions").split(';').filter(|name| !name.is_empty()).map(occurrence).collect()
    }
}

fn describe_search(row: Row, metadata: &mut Metadata) {
    let setting = |name: &str| {
        row.get("parameters")
            .split(", ")
            .find_map(|pair| pair.strip_prefix(name)?.strip_prefix('='))
            .unwrap_or_default()
    };
    let list = |name| {
        setting(name).split(';').filter(|item| !item.is_empty()).map(str::to_owned).collect()
    };
    metadata.engine_version = row.get("search_engine_version").to_owned();
    metadata.date = row.get("date_time").to_owned();
    metadata.database = setting("db").to_owned();
    metadata.enzyme = setting("enzyme").to_lowercase().replace("unknown_enzyme", "");
    (metadata.fixed_modifications, metadata.variable_modifications) =
        (list("fixed_modifications"), list("variable_modifications"));
}
