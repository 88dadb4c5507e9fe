//! Writes `psms.parquet`.

use std::num::NonZeroU32;

use super::super::writing::{Hits, MainScore, MetaName, MetaValues};
use super::writer::{RUN_ID, meta_values, structures};
use crate::base::error::Result;
use crate::io::parquet::{self, Field, Leaf};
use crate::io::text::{Render, Shown, Sink};
use crate::model::chemistry::{self, unimod};
use crate::model::{
    Column, Flank, Modification, PsmId, RunId, ScoreId, Site, SpectrumId, Tables, scan_number,
};
use crate::notation::{Label, OpenMsNotation};

/// A hit, in the order of the identifications.
#[derive(Clone, Copy)]
struct Row {
    psm: PsmId,
    spectrum: SpectrumId,
    identification: u32,
    rank: u32,
    main: Option<ScoreId>,
}

pub fn write(data: &Tables, main_score: MainScore, out: Sink) -> Result<()> {
    let hits = Hits::new(data, main_score);
    let rows = rows(&hits);
    let files: Column<RunId, String> =
        data.runs.iter_enumerated().map(|(id, run)| run.label(id)).collect();
    let mut fields = peptide_fields(data, &rows);
    fields.extend(score_fields(&hits, &rows));
    fields.extend(spectrum_fields(&hits, &rows, &files));
    parquet::write(out, &fields, rows.len(), &[])
}

/// An identification has the PSMs of one search for one spectrum.
fn rows(hits: &Hits) -> Vec<Row> {
    let data = hits.data;
    let (mut rows, mut identification) = (Vec::with_capacity(data.psms.len()), 0);
    for (spectrum, psms) in data.psms_by_spectrum().rows() {
        for of_one_search in psms.chunk_by(|&a, &b| data.psms.search[a] == data.psms.search[b]) {
            let main = hits.main_score(of_one_search);
            rows.extend((0..).zip(of_one_search).map(|(rank, &psm)| Row {
                psm,
                spectrum,
                identification,
                rank,
                main,
            }));
            identification += 1;
        }
    }
    rows
}

fn peptide_fields<'a>(data: &'a Tables, rows: &'a [Row]) -> Vec<Field<'a>> {
    let Tables { psms, peptides, .. } = data;
    let form = move |row: usize| psms.peptidoform[rows[row].psm];
    let positions = structures(
        "optional",
        "positions",
        &["optional binary position (STRING)", "optional double scores"],
    );
    let modification = format!(
        "optional group element {{ optional binary name (STRING); optional binary accession (STRING); {positions} }}"
    );
    let occurrence = [
        "required binary accession (STRING)",
        "optional binary aa_before (STRING)",
        "optional binary aa_after (STRING)",
        "optional int32 start",
        "optional int32 end",
    ];
    vec![
        Field::text("optional", "sequence", move |row| {
            data.preload_peptides_from(rows[row].psm);
            peptides.sequence(form(row))
        })
        .without_repeats(),
        Field::text("optional", "peptidoform", move |row| {
            Shown(OpenMsNotation(peptides, form(row)).in_proforma())
        })
        .without_repeats(),
        Field::new(Field::list("optional", "modifications", &modification), move |row, leaves| {
            let form = form(row);
            for site in peptides.sites(form) {
                add_modification(
                    &peptides.modifications[site.modification],
                    peptides.sequence(form),
                    site.position,
                    leaves,
                );
            }
        }),
        Field::number("optional int32 precursor_charge", move |row| {
            Some(psms.charge[rows[row].psm].into())
        }),
        Field::number("optional double calculated_mz", move |row| {
            chemistry::calculated_mz(peptides, form(row), psms.charge[rows[row].psm])
        }),
        Field::flag("optional", "is_decoy", move |row| psms.is_decoy(rows[row].psm)),
        Field::new(
            structures("optional", "protein_accessions", &occurrence),
            move |row, leaves| {
                data.preload_accessions_from(rows[row].psm);
                for at in &psms.occurrences[rows[row].psm] {
                    leaves[0].text(data.proteins.accession(at.protein));
                    leaves[1].text_or_null(flank(at.before, '['));
                    leaves[2].text_or_null(flank(at.after, ']'));
                    leaves[3].number(at.start.map(from_zero));
                    leaves[4].number(at.end.map(from_zero));
                }
            },
        )
        .without_repeats(),
    ]
}

fn add_modification(
    modification: &Modification,
    sequence: &str,
    position: u32,
    leaves: &mut [Leaf],
) {
    let entry = if let Modification::Unimod(id) = *modification { unimod::by_id(id) } else { None };
    leaves[0].text(Shown(Label(modification)));
    leaves[1].text_or_null(entry.map(|entry| ("UNIMOD:", entry.id)));
    let place = match position as usize {
        0 => "N-term",
        position => sequence.get(position - 1..position).unwrap_or("C-term"),
    };
    leaves[2].text_or_null((position != Site::UNPLACED).then_some(((place, '.'), position)));
    leaves[3].number(None);
}

fn flank(flank: Flank, terminus: char) -> Option<char> {
    (flank != Flank::Unknown).then(|| flank.symbol(terminus, 'X'))
}

fn from_zero(position: NonZeroU32) -> f64 {
    f64::from(position.get() - 1)
}

fn score_fields<'a>(hits: &'a Hits, rows: &'a [Row]) -> Vec<Field<'a>> {
    let peps = hits.data.peps();
    let score_type = move |row: usize| hits.score_type(Some(rows[row].psm), rows[row].main);
    let score = [
        "optional binary score_name (STRING)",
        "optional double score_value",
        "optional boolean higher_better",
    ];
    vec![
        Field::number("optional double score", move |row| {
            Some(hits.score(rows[row].psm, rows[row].main))
        }),
        Field::new("optional binary score_type (STRING);", move |row, leaves| {
            leaves[0].text(score_type(row).0)
        }),
        Field::flag("optional", "higher_score_better", move |row| score_type(row).1),
        Field::number("optional double posterior_error_probability", move |row| {
            let Row { psm, main, .. } = rows[row];
            peps.pep(psm).or_else(|| hits.data.scores[main?].pep(psm))
        }),
        Field::new(structures("optional", "additional_scores", &score), move |row, leaves| {
            hits.other_scores(rows[row].psm, rows[row].main, |name, value, higher_is_better| {
                leaves[0].text(&name.name);
                leaves[1].number(Some(value));
                leaves[2].flag(higher_is_better);
            });
        }),
        Field::new(meta_values("optional", "psm_metavalues"), move |row, leaves| {
            hits.protein_references(rows[row].psm, &mut MetaLeaves(leaves));
            hits.further_values(rows[row].psm, &mut MetaLeaves(leaves));
        }),
    ]
}

fn spectrum_fields<'a>(
    hits: &'a Hits,
    rows: &'a [Row],
    files: &'a Column<RunId, String>,
) -> Vec<Field<'a>> {
    let spectra = &hits.data.spectra;
    let native_id = move |row: usize| &spectra.native_id[rows[row].spectrum];
    vec![
        Field::number("optional double observed_mz", move |row| spectra.mz.get(rows[row].spectrum)),
        Field::number("optional double rt", move |row| {
            spectra.retention_time.get(rows[row].spectrum)
        }),
        Field::text("optional", "reference_file_name", move |row| {
            &files[spectra.run[rows[row].spectrum]]
        }),
        Field::number("optional int32 scan", move |row| {
            Some(i32::try_from(scan_number(native_id(row))?).ok()?.into())
        }),
        Field::text("optional", "spectrum_reference", native_id).without_repeats(),
        Field::number("optional int32 hit_index", move |row| Some(rows[row].rank.into())),
        Field::number("optional int32 peptide_identification_index", move |row| {
            Some(rows[row].identification.into())
        }),
        Field::new(meta_values("optional", "spectrum_metavalues"), move |row, leaves| {
            hits.spectrum_values(rows[row].spectrum, &mut MetaLeaves(leaves));
        }),
        Field::text("optional", "run_identifier", |_| RUN_ID),
    ]
}

/// The names, values and types.
struct MetaLeaves<'a>(&'a mut [Leaf]);

impl MetaValues for MetaLeaves<'_> {
    #[inline]
    fn add(&mut self, name: &MetaName, value: impl Render) {
        self.0[0].text(&name.name);
        self.0[1].text(value);
        self.0[2].text(name.parquet_type);
    }
}
