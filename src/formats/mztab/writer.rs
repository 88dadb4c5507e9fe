//! Writes one PRT row per group and one PSM row per PSM and protein.

use super::cells::{self, Parameter};
use super::{COLUMN_KEY, CONTAMINANT, DECOY_PROTEIN, DECOY_PSM, OPTIONAL, ROWS_KEY, metadata};
use crate::base::error::Result;
use crate::base::threads;
use crate::formats::common::provenance::{
    self, EVIDENCE, GROUP_NUMBERS, Gaps, PEPTIDOFORM, Provenance, SEARCH,
};
use crate::formats::common::vocabulary::{self, GENERIC_PSM_SCORE};
use crate::io::grid::Grid;
use crate::io::spreadsheet::is_formula;
use crate::io::text::{Joined, Plain, Shown, Sink, write_each, write_text};
use crate::model::chemistry;
use crate::model::{
    Column, Flank, Group, GroupId, Inference, Modification, ModificationId, Occurrence, PsmId,
    Search, SearchId, Support, Tables,
};
use crate::notation::ProForma;

pub fn write(data: &Tables, out: Sink) -> Result<()> {
    let mut provenance = Provenance::of(data, Gaps { searches: true, runs: true });
    let searches: Column<SearchId, _> = data.searches.iter().map(SearchCells::new).collect();
    let modification_ids = data.peptides.modifications.iter().map(cells::modification_id).collect();
    let psms = psm_grid(data, &searches, &modification_ids, &mut provenance);
    let rows: usize = data.psms.occurrences.rows().map(|(_, places)| places.len().max(1)).sum();
    provenance.add(ROWS_KEY, &rows.to_string());
    let name = |id| {
        data.scores.term_of(id).map_or(Parameter::named(data.scores[id].name()), Parameter::term)
    };
    let mut scores: Vec<_> = data.scores.iter().map(|(id, _)| name(id)).collect();
    scores.extend(scores.is_empty().then(|| Parameter::term(GENERIC_PSM_SCORE)));
    let inference = data.inference.as_ref().filter(|inference| !inference.groups.is_empty());
    let has_lengths = data.proteins.ids().any(|id| data.proteins[id].length.is_some());
    let (metadata, support) = threads::join(
        || metadata::render(data, provenance, &scores),
        || inference.filter(|_| has_lengths).map(|inference| Support::of(data, inference)),
    );
    write_text(out, &metadata)?;

    if let Some(inference) = inference {
        let groups = protein_grid(data, inference, support.as_ref(), &searches);
        write_text(out, &format!("\n{}", groups.header()))?;
        write_each(out, inference.groups.len(), |group, text| groups.row(group, text))?;
    }

    write_text(out, &format!("\n{}", psms.header()))?;
    write_each(out, data.psms.len(), |psm, text| {
        data.preload_peptides_from(psm);
        data.preload_accessions_from(psm);
        let mut rows = data.psms.occurrences[psm].iter().map(|at| (psm, Some(at)));
        psms.similar_rows(rows.next().unwrap_or((psm, None)), rows, text);
    })
}

/// A cell cannot be empty, and has no way to hold a tab or a line break. A space before a formula
/// keeps a spreadsheet from running it, and is trimmed by mzTab's readers.
fn protect(line: &mut String, start: usize) {
    if line.len() == start {
        return line.push_str("null");
    }
    if line.as_bytes()[start..].iter().fold(false, |found, &byte| found | (byte < b' ')) {
        let cell = line.split_off(start).replace(char::is_control, " ");
        line.push_str(&cell);
    }
    match &line[start..] {
        cell if cell.as_bytes()[0].is_ascii_alphanumeric() => {}
        "-" => {}
        cell if cell.bytes().all(|byte| byte == b' ') => line.replace_range(start.., "null"),
        cell if is_formula(cell.trim_start_matches('"')) => line.insert(start, ' '),
        _ => {}
    }
}

/// Protected already, since every row repeats them.
struct SearchCells {
    engine: String,
    database: String,
    database_version: String,
}

impl SearchCells {
    fn new(Search { metadata: search, .. }: &Search) -> Self {
        let cell = |text: &str| {
            let mut cell = text.to_owned();
            protect(&mut cell, 0);
            cell
        };
        Self {
            engine: cell(&metadata::engine(&search.engine, &search.engine_version).to_string()),
            database: cell(search.database.rsplit(['/', '\\']).next().unwrap_or_default()),
            database_version: cell(&search.database_version),
        }
    }
}

fn protein_grid<'a>(
    data: &'a Tables,
    inference: &'a Inference,
    support: Option<&'a Support>,
    searches: &'a Column<SearchId, SearchCells>,
) -> Grid<'a, GroupId> {
    let proteins = &data.proteins;
    let group = |id: GroupId| -> &'a Group { &inference.groups[id] };
    let leader = move |id| group(id).leader(proteins);
    let mut engines: Vec<_> = searches.iter().map(|search| search.engine.as_str()).collect();
    engines.sort_unstable();
    engines.dedup();
    let engines = engines.join("|");
    let mut grid = Grid::new(protect);
    grid.column("PRH", |_| "PRT");
    grid.column("accession", move |id| proteins.accession(leader(id)));
    grid.column("description", move |id| &proteins[leader(id)].description);
    grid.column("taxid", |_| "");
    grid.column("species", |_| "");
    grid.column("database", |_| searches.first().map(|search| &search.database));
    grid.column("database_version", |_| searches.first().map(|search| &search.database_version));
    grid.column("search_engine", move |_| engines.clone());
    grid.column("best_search_engine_score[1]", move |id| group(id).rating.q_value);
    grid.column("best_search_engine_score[2]", move |id| group(id).rating.score);
    grid.column("ambiguity_members", move |id| {
        let others = group(id).members.iter().filter(move |&&member| member != leader(id));
        Joined(others.map(|&member| proteins.accession(member).replace(',', "%2C")), ',')
    });
    grid.column("modifications", |_| "");
    grid.column("protein_coverage", move |id| support?.coverage(data, id, leader(id)));
    grid.column(DECOY_PROTEIN, move |id| u8::from(group(id).is_decoy(proteins)));
    for (name, value) in &GROUP_NUMBERS[1..] {
        if inference.groups.iter().any(|group| value(group).is_some()) {
            grid.column(&format!("{OPTIONAL}{name}"), move |id| value(group(id)));
        }
    }
    if inference.groups.iter().any(|group| group.raised_by.is_some()) {
        for (name, text) in provenance::GROUP_TEXTS {
            grid.column(&format!("{OPTIONAL}{name}"), move |id| text(group(id)));
        }
    }
    let name = format!("{OPTIONAL}{}", provenance::SUBGROUPS);
    grid.column(&name, move |id| provenance::subgroups(group(id), proteins));
    if inference.groups.iter().any(|group| group.is_contaminant(proteins)) {
        grid.column(CONTAMINANT, move |id| u8::from(group(id).is_contaminant(proteins)));
    }
    grid
}

type PsmRow<'a> = (PsmId, Option<&'a Occurrence>);

fn psm_grid<'a>(
    data: &'a Tables,
    searches: &'a Column<SearchId, SearchCells>,
    modification_ids: &'a Column<ModificationId, Option<String>>,
    provenance: &mut Provenance,
) -> Grid<'a, PsmRow<'a>> {
    let Tables { psms, peptides, spectra, .. } = data;
    let search = |psm: PsmId| &searches[psms.search[psm]];
    let spectrum = |psm: PsmId| psms.spectrum[psm];
    let form = |psm: PsmId| psms.peptidoform[psm];
    let flank = |flank: Flank| (flank != Flank::Unknown).then(|| Plain(flank.symbol('-', '?')));
    let mut grid: Grid<PsmRow> = Grid::new(protect);
    grid.column("PSH", |_| Plain("PSM"));
    grid.column("sequence", move |(psm, _)| Plain(peptides.sequence(form(psm))));
    grid.column("PSM_ID", |(psm, _)| psm.0 + 1);
    grid.varying_column("accession", |(_, at)| at.map(|at| data.proteins.accession(at.protein)));
    let uniqueness = data.uniqueness();
    grid.column("unique", move |(psm, at)| at.map(|_| u8::from(uniqueness.is_unique(psm))));
    grid.column("database", move |(psm, _)| Plain(&search(psm).database));
    grid.column("database_version", move |(psm, _)| Plain(&search(psm).database_version));
    grid.column("search_engine", move |(psm, _)| Plain(&search(psm).engine));
    for (id, score) in data.scores.iter() {
        grid.column(&format!("search_engine_score[{}]", id.0 + 1), |(psm, _)| score.get(psm));
    }
    if data.scores.iter().next().is_none() {
        grid.column("search_engine_score[1]", |_| "");
    }
    grid.column("modifications", move |(psm, _)| {
        cells::modifications(peptides.sites(form(psm)), modification_ids)
    });
    grid.column("retention_time", move |(psm, _)| spectra.retention_time.get(spectrum(psm)));
    grid.column("charge", |(psm, _)| Some(psms.charge[psm]).filter(|&charge| charge != 0));
    grid.column("exp_mass_to_charge", move |(psm, _)| spectra.mz.get(spectrum(psm)));
    grid.column("calc_mass_to_charge", move |(psm, _)| {
        chemistry::calculated_mz(peptides, form(psm), psms.charge[psm])
    });
    grid.column("spectra_ref", move |(psm, _)| {
        let run = (("ms_run[", metadata::run_number(spectra.run[spectrum(psm)])), "]:");
        (run, vocabulary::spectrum_reference(data, spectrum(psm)))
    });
    grid.varying_column("pre", move |(_, at)| at.and_then(|at| flank(at.before)));
    grid.varying_column("post", move |(_, at)| at.and_then(|at| flank(at.after)));
    grid.varying_column("start", |(_, at)| at.and_then(|at| at.start));
    grid.varying_column("end", |(_, at)| at.and_then(|at| at.end));
    grid.column(DECOY_PSM, |(psm, _)| u8::from(psms.is_decoy(psm)));
    add_own_columns(&mut grid, data);
    add_annotations(&mut grid, data, provenance);
    grid
}

fn add_own_columns<'a>(grid: &mut Grid<'a, PsmRow<'a>>, data: &'a Tables) {
    let Tables { psms, peptides, .. } = data;
    if let Some(inference) = &data.inference {
        grid.column(&format!("{OPTIONAL}{EVIDENCE}"), |(psm, _)| u8::from(inference.evidence[psm]));
    }
    if data.searches.len() > 1 {
        grid.column(&format!("{OPTIONAL}{SEARCH}"), |(psm, _)| psms.search[psm].0);
    }
    let is_lossy = |&form: &_| peptides.has_named_modification(form);
    if peptides.modifications.iter().any(Modification::is_named)
        && psms.peptidoform.iter().any(is_lossy)
    {
        grid.column(&format!("{OPTIONAL}{PEPTIDOFORM}"), move |(psm, _)| {
            Some(psms.peptidoform[psm]).filter(is_lossy).map(|form| Shown(ProForma(peptides, form)))
        });
    }
}

fn add_annotations<'a>(
    grid: &mut Grid<'a, PsmRow<'a>>,
    data: &'a Tables,
    provenance: &mut Provenance,
) {
    let annotations = &data.psms.annotations;
    for id in annotations.keys_in_use() {
        let key = &annotations.keys[id];
        let is_allowed = |c: char| c.is_ascii_alphanumeric() || "_-:".contains(c);
        let mut name = format!("{OPTIONAL}{}", key.name.replace(|c| !is_allowed(c), "_"));
        while grid.has_column(&name) || name == OPTIONAL {
            name.push('_');
        }
        let description = serde_json::json!([key.name, key.value_type]).to_string();
        provenance.add(&format!("{COLUMN_KEY}{name}"), &description);
        grid.column(&name, move |(psm, _)| annotations.get(psm, id));
    }
}
