//! Reads the runs, their proteins and their groups.

use std::borrow::Cow;

use super::super::reading::{self, RunReader};
use super::super::{INFERENCE_ENGINE, NO_DATE, value_type};
use super::{GROUPS, INDISTINGUISHABLE, PROTEINS, PSMS, SEARCHES, psm_reader};
use crate::base::error::{Error, Result};
use crate::base::tally::excerpt;
use crate::io::parquet::Kind::{Flag, Number, Text};
use crate::io::parquet::{Cells, Table, Wanted};
use crate::model::{
    Dictionary, Metadata, Param, Protein, Run, Tables, Tolerance, ValueType, add_new_params,
};

/// `content` gives the bytes of a file of the folder, by its name.
pub fn read(folder: &str, content: &dyn Fn(&str) -> Result<Vec<u8>>) -> Result<Tables> {
    type Reader = fn(&Table, &mut Runs) -> Result<()>;
    let readers: [(&str, Reader); 4] = [
        (SEARCHES, read_searches),
        (PROTEINS, read_proteins),
        (GROUPS, read_groups),
        (PSMS, psm_reader::read),
    ];
    let mut runs = Runs::default();
    for (name, read) in readers {
        let outcome = content(name).and_then(Table::new).and_then(|table| read(&table, &mut runs));
        outcome.map_err(|error| error.in_file(format!("{folder}/{name}")))?;
    }
    let tables = runs.readers.into_iter().map(|run| run.finish().map(reading::complete));
    Ok(reading::merged(tables.collect::<Result<_>>()?))
}

#[derive(Default)]
pub struct Runs {
    pub readers: Vec<RunReader>,
    numbers: Dictionary<usize>,
}

impl Runs {
    pub fn number(&self, identifier: &str) -> Result<usize> {
        self.numbers.get(identifier).copied().ok_or_else(|| {
            Error::corrupt(format!("the run '{}' is not in {SEARCHES}", excerpt(identifier)))
                .remedy("The four files of the folder have to come from one result.")
        })
    }

    fn get(&mut self, identifier: &str) -> Result<&mut RunReader> {
        let number = self.number(identifier)?;
        Ok(&mut self.readers[number])
    }
}

/// The three columns of a list of meta values.
#[derive(Clone, Copy)]
pub struct Meta<'a>(pub &'a Cells, pub &'a Cells, pub &'a Cells);

impl<'a> Meta<'a> {
    /// The name, the name of the type, and the value as XML has it.
    pub fn of_row(self, row: usize) -> impl Iterator<Item = (&'a str, &'a str, Cow<'a, str>)> {
        let Self(names, values, kinds) = self;
        names.items(row).map(move |item| {
            let (kind, value) = (kinds.text(item), values.text(item));
            let value =
                if kind == "string_list" { value.replace(", ", ",").into() } else { value.into() };
            (names.text(item), kind, value)
        })
    }

    fn params(self, row: usize) -> impl Iterator<Item = Param> {
        self.of_row(row).map(|(name, kind, value)| Param::new(name, value_type(kind), value))
    }
}

fn read_searches(table: &Table, runs: &mut Runs) -> Result<()> {
    const COLUMNS: [Wanted; 27] = [
        Wanted::required("run_identifier", Text),
        Wanted::optional("search_engine", Text),
        Wanted::optional("search_engine_version", Text),
        Wanted::optional("inference_engine", Text),
        Wanted::optional("date", Number),
        Wanted::optional("score_type", Text),
        Wanted::optional("higher_score_better", Flag),
        Wanted::optional("db", Text),
        Wanted::optional("db_version", Text),
        Wanted::optional("taxonomy", Text),
        Wanted::optional("charges", Text),
        Wanted::optional("mass_type", Text),
        Wanted::optional("precursor_mass_tolerance", Number),
        Wanted::optional("precursor_mass_tolerance_ppm", Flag),
        Wanted::optional("fragment_mass_tolerance", Number),
        Wanted::optional("fragment_mass_tolerance_ppm", Flag),
        Wanted::optional("digestion_enzyme", Text),
        Wanted::optional("missed_cleavages", Number),
        Wanted::optional("fixed_modifications.", Text),
        Wanted::optional("variable_modifications.", Text),
        Wanted::optional("primary_ms_run_paths.", Text),
        Wanted::optional("metavalues.name", Text),
        Wanted::optional("metavalues.value", Text),
        Wanted::optional("metavalues.value_type", Text),
        Wanted::optional("sp_metavalues.name", Text),
        Wanted::optional("sp_metavalues.value", Text),
        Wanted::optional("sp_metavalues.value_type", Text),
    ];
    table.for_each_row(&COLUMNS, |cells, row| {
        let [identifier, engine, version, inference_engine, date, score_type, higher_is_better, rest @ ..] = cells;
        let [database, database_version, taxonomy, charges, mass_type, rest @ ..] = rest;
        let [precursor, precursor_ppm, fragment, fragment_ppm, enzyme, missed_cleavages, rest @ ..] = rest;
        let [fixed, variable, paths, names, values, kinds, search_names, search_values, search_kinds] = rest;
        let mut metadata = Metadata {
            engine: engine.text(row).to_owned(),
            engine_version: version.text(row).to_owned(),
            date: date.number(row).and_then(date_of).unwrap_or_default(),
            database: database.text(row).to_owned(),
            database_version: database_version.text(row).to_owned(),
            taxonomy: taxonomy.text(row).to_owned(),
            average_masses: mass_type.text(row).eq_ignore_ascii_case("average"),
            charges: charges.text(row).to_owned(),
            enzyme: enzyme.text(row).replace("unknown_enzyme", ""),
            missed_cleavages: missed_cleavages.number(row).map(|number| number as u32),
            precursor_tolerance: tolerance(precursor.number(row), precursor_ppm.flag(row)),
            fragment_tolerance: tolerance(fragment.number(row), fragment_ppm.flag(row)),
            fixed_modifications: fixed.list(row).map(str::to_owned).collect(),
            variable_modifications: variable.list(row).map(str::to_owned).collect(),
            params: Meta(search_names, search_values, search_kinds).params(row).collect(),
        };
        let inference_engine = Some(inference_engine.text(row)).filter(|name| !name.is_empty());
        add_new_params(&mut metadata.params, inference_engine.map(|name| Param::new(INFERENCE_ENGINE, ValueType::String, name)));

        let mut run = RunReader::new(metadata);
        run.proteins.set_score_type(score_type.text(row), higher_is_better.flag(row).unwrap_or(true));
        for param in Meta(names, values, kinds).params(row) {
            run.proteins.run_param(param, &mut run.data);
        }
        // The same list among the meta values cannot tell a comma in a name from one between names.
        if !paths.items(row).is_empty() {
            run.data.runs = paths.list(row).map(Run::at).collect();
        }
        let identifier = identifier.text(row);
        if runs.numbers.get(identifier).is_some() {
            return Err(Error::corrupt(format!("two runs have the identifier '{}'", excerpt(identifier))));
        }
        runs.numbers.insert(identifier, runs.readers.len());
        runs.readers.push(run);
        Ok(())
    })
}

fn date_of(milliseconds: f64) -> Option<String> {
    let time = jiff::Timestamp::from_millisecond(milliseconds as i64).ok()?;
    Some(time.strftime("%Y-%m-%dT%H:%M:%S").to_string()).filter(|date| date != NO_DATE)
}

fn tolerance(value: Option<f64>, ppm: Option<bool>) -> Option<Tolerance> {
    let ppm = ppm.unwrap_or(false);
    value.filter(|&value| value != 0.0 || ppm).map(|value| Tolerance { value, ppm })
}

fn read_proteins(table: &Table, runs: &mut Runs) -> Result<()> {
    const COLUMNS: [Wanted; 10] = [
        Wanted::required("run_identifier", Text),
        Wanted::required("accession", Text),
        Wanted::optional("score", Number),
        Wanted::optional("coverage", Number),
        Wanted::optional("sequence", Text),
        Wanted::optional("description", Text),
        Wanted::optional("is_decoy", Flag),
        Wanted::optional("metavalues.name", Text),
        Wanted::optional("metavalues.value", Text),
        Wanted::optional("metavalues.value_type", Text),
    ];
    table.for_each_row(&COLUMNS, |cells, row| {
        let [
            run,
            accession,
            score,
            coverage,
            sequence,
            description,
            is_decoy,
            names,
            values,
            kinds,
        ] = cells;
        let RunReader { data, proteins, .. } = runs.get(run.text(row))?;
        let mut protein = Protein {
            coverage: coverage.number(row),
            description: description.text(row).to_owned(),
            decoy: is_decoy.flag(row),
            ..Protein::default()
        };
        protein.set_sequence(sequence.text(row));
        proteins.open_hit(accession.text(row), protein, score.number(row), data);
        for param in Meta(names, values, kinds).params(row) {
            proteins.hit_param(param, data);
        }
        Ok(())
    })
}

fn read_groups(table: &Table, runs: &mut Runs) -> Result<()> {
    const COLUMNS: [Wanted; 4] = [
        Wanted::required("run_identifier", Text),
        Wanted::required("group_type", Text),
        Wanted::required("probability", Number),
        Wanted::required("accessions.", Text),
    ];
    table.for_each_row(&COLUMNS, |[run, group_type, score, accessions], row| {
        if group_type.text(row) == INDISTINGUISHABLE {
            let RunReader { data, proteins, .. } = runs.get(run.text(row))?;
            let members = accessions
                .list(row)
                .filter(|name| !name.is_empty())
                .map(|name| data.proteins.intern(name));
            proteins.add_group(score.number(row).unwrap_or(0.0), members.collect());
        }
        Ok(())
    })
}
