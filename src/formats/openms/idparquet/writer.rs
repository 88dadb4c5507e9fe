//! Writes the one run, its proteins and its groups.

use super::super::writing::{MainScore, RunView};
use super::super::{INFERENCE_ENGINE, INFERENCE_ENGINE_VERSION, parquet_type};
use super::{GROUPS, INDISTINGUISHABLE, PROTEINS, PSMS, psm_writer};
use crate::base::error::Result;
use crate::io::parquet::{self, Field, Leaf};
use crate::io::text::Sink;
use crate::model::{Param, ProteinId, Tables, Tolerance};

pub const RUN_ID: &str = "Protea";

/// Writes the file of the folder that is called `name`.
pub fn write(data: &Tables, main_score: MainScore, name: &str, out: Sink) -> Result<()> {
    let footer = [
        ("file_type", name.trim_end_matches(".parquet")),
        ("creator", "Protea"),
        ("software_provider", "Protea"),
    ];
    if name == PSMS {
        return psm_writer::write(data, main_score, out);
    }
    // The column cannot say that the number of missed cleavages is unknown.
    let run = RunView::with_room_for(data, main_score, |search| search.missed_cleavages.is_some());
    match name {
        PROTEINS => parquet::write(out, &protein_fields(&run), data.proteins.len(), &footer),
        GROUPS => parquet::write(out, &group_fields(&run), run.groups().len(), &footer),
        _ => parquet::write(out, &search_fields(&run), 1, &footer),
    }
}

/// The declaration of a list of structures. A field is such as `optional int32 start`.
pub fn structures(presence: &str, name: &str, fields: &[&str]) -> String {
    Field::list(presence, name, &format!("optional group element {{ {}; }}", fields.join("; ")))
}

pub fn meta_values(presence: &str, name: &str) -> String {
    let fields =
        ["name", "value", "value_type"].map(|field| format!("optional binary {field} (STRING)"));
    structures(presence, name, &fields.each_ref().map(String::as_str))
}

fn add_params(params: &[Param], leaves: &mut [Leaf]) {
    for param in params {
        leaves[0].text(&param.name);
        leaves[1].text(&param.value);
        leaves[2].text(parquet_type(param.value_type));
    }
}

fn text_list<'a, T: AsRef<str>, I: Iterator<Item = T>>(
    name: &str,
    items: impl Fn(usize) -> I + Sync + 'a,
) -> Field<'a> {
    Field::new(
        Field::list("required", name, "optional binary element (STRING);"),
        move |row, leaves| {
            for item in items(row) {
                leaves[0].text(item.as_ref());
            }
        },
    )
}

fn tolerance_fields<'a>(name: &str, tolerance: Option<Tolerance>) -> [Field<'a>; 2] {
    let Tolerance { value, ppm } = tolerance.unwrap_or(Tolerance { value: 0.0, ppm: false });
    [
        Field::number(&format!("required double {name}"), move |_| Some(value)),
        Field::flag("required", &format!("{name}_ppm"), move |_| ppm),
    ]
}

fn search_fields<'a>(run: &'a RunView) -> Vec<Field<'a>> {
    let search = &run.search;
    let param = |name: &str| {
        search.params.iter().find(|param| param.name == name).map(|param| &param.value)
    };
    let (engine, engine_version) = (param(INFERENCE_ENGINE), param(INFERENCE_ENGINE_VERSION));
    let mut fields = vec![
        Field::text("required", "run_identifier", |_| RUN_ID),
        Field::text("required", "search_engine", |_| &search.engine),
        Field::text("optional", "search_engine_version", |_| &search.engine_version),
        Field::text("optional", "inference_engine", move |_| engine),
        Field::text("optional", "inference_engine_version", move |_| engine_version),
        Field::number("optional int64 date (TIMESTAMP(MILLIS,false))", |_| {
            milliseconds(&search.date)
        }),
        Field::text("required", "score_type", |_| run.score_type().0),
        Field::flag("required", "higher_score_better", |_| run.score_type().1),
        Field::number("optional double significance_threshold", |_| Some(0.0)),
        Field::text("optional", "db", |_| &search.database),
        Field::text("optional", "db_version", |_| &search.database_version),
        Field::text("optional", "taxonomy", |_| &search.taxonomy),
        Field::text("optional", "charges", |_| &search.charges),
        Field::text("required", "mass_type", |_| {
            if search.average_masses { "AVERAGE" } else { "MONOISOTOPIC" }
        }),
    ];
    fields.extend(tolerance_fields("precursor_mass_tolerance", search.precursor_tolerance));
    fields.extend(tolerance_fields("fragment_mass_tolerance", search.fragment_tolerance));
    fields.extend([
        Field::text("optional", "digestion_enzyme", |_| &search.enzyme),
        Field::text("optional", "enzyme_term_specificity", |_| ""),
        Field::number("required int32 missed_cleavages", |_| {
            Some(search.missed_cleavages.unwrap_or(0).into())
        }),
        text_list("fixed_modifications", |_| search.fixed_modifications.iter()),
        text_list("variable_modifications", |_| search.variable_modifications.iter()),
        text_list("primary_ms_run_paths", |_| run.spectra_files()),
        Field::new(meta_values("required", "metavalues"), |_, leaves| {
            add_params(&run.params(), leaves)
        }),
        Field::new(meta_values("required", "sp_metavalues"), |_, leaves| {
            add_params(&search.params, leaves)
        }),
    ]);
    fields
}

fn milliseconds(date: &str) -> Option<f64> {
    Some(format!("{date}Z").parse::<jiff::Timestamp>().ok()?.as_millisecond() as f64)
}

fn protein_fields<'a>(run: &'a RunView) -> Vec<Field<'a>> {
    let proteins = &run.data.proteins;
    let protein = |row: usize| &proteins[ProteinId::from(row)];
    let modifications = ["optional int32 position", "optional binary modification (STRING)"];
    vec![
        Field::text("required", "accession", |row| proteins.accession(row.into()))
            .without_repeats(),
        Field::number("required double score", |row| Some(run.protein_score(row.into()))),
        Field::number("required int32 rank", |_| Some(0.0)),
        Field::number("optional double coverage", move |row| protein(row).coverage),
        Field::text("optional", "sequence", move |row| &protein(row).sequence).without_repeats(),
        Field::text("optional", "description", move |row| &protein(row).description)
            .without_repeats(),
        Field::flag("optional", "is_decoy", move |row| protein(row).is_decoy()),
        Field::text("required", "run_identifier", |_| RUN_ID),
        Field::new(structures("optional", "modifications", &modifications), |_, _| {}),
        Field::new(meta_values("required", "metavalues"), |row, leaves| {
            add_params(&run.protein_params(row.into()), leaves)
        }),
    ]
}

fn group_fields<'a>(run: &'a RunView) -> Vec<Field<'a>> {
    let groups = run.groups();
    vec![
        Field::text("required", "group_type", |_| INDISTINGUISHABLE),
        Field::number("required double probability", |row| Some(run.group_score(&groups[row]))),
        text_list("accessions", |row| run.data.proteins.accessions(&groups[row].members)),
        Field::text("required", "run_identifier", |_| RUN_ID),
        Field::number("required int32 group_index", |row| Some(row as f64)),
    ]
}
