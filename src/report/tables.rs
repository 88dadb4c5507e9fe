//! The page's proteins, groups, peptides and PSMs, by column. Rows refer to each other by position.

use serde::Serialize;
use serde_json::json;

use super::block::{Block, integers, json, numbers, short_numbers};
use super::fate::{Fates, Verdict};
use super::paths::without_folders;
use super::places::Places;
use crate::base::order::Order;
use crate::base::threads;
use crate::model::{Column, Id, Interner, PeptideId, ProteinId, PsmId, ScoreType, Tables, filled};
use crate::notation::ProForma;

/// Some rows of a table of the model, in the page's order.
struct Rows<I> {
    ids: Vec<I>,
    positions: Column<I, Option<usize>>,
}

impl<I: Id> Rows<I> {
    /// In the order of their first appearance.
    fn of(count: usize, all: impl Iterator<Item = I>) -> Self {
        let mut rows = Self { ids: Vec::new(), positions: filled(None, count) };
        for id in all {
            if rows.positions[id].is_none() {
                rows.positions[id] = Some(rows.ids.len());
                rows.ids.push(id);
            }
        }
        rows
    }
}

pub fn blocks(fates: &Fates, psms: &[PsmId]) -> Vec<Block> {
    let data = fates.data;
    let mut by_accession: Vec<_> = data.proteins.ids().collect();
    data.proteins.sort_by_accession(&mut by_accession);
    let proteins = Rows::of(data.proteins.len(), by_accession.into_iter());
    let peptides = Rows::of(data.peptides.count(), psms.iter().map(|&psm| data.peptide_of(psm)));
    let tables: [&(dyn Fn() -> Vec<Block> + Sync); 5] = [
        &|| psm_blocks(fates, psms, &peptides),
        &|| protein_blocks(fates, &proteins.ids),
        &|| spectrum_blocks(data, psms),
        &|| peptide_blocks(fates, psms, &peptides, &proteins),
        &|| vec![group_block(fates, &proteins)],
    ];
    threads::map(&tables, |table| table()).into_iter().flatten().collect()
}

fn protein_blocks(fates: &Fates, ids: &[ProteinId]) -> Vec<Block> {
    let rows = threads::map(ids, |&id| protein_row(fates, id));
    vec![json("proteins", &rows)]
}

/// Sequences are the bulk of a database, so only reported proteins bring theirs.
fn protein_row<'a>(fates: &Fates<'a>, id: ProteinId) -> impl Serialize + Send + use<'a> {
    let (proteins, (verdict, fate)) = (&fates.data.proteins, fates.fate(id));
    let protein = &proteins[id];
    let sequence = if verdict == Verdict::Reported { protein.sequence.as_str() } else { "" };
    (
        proteins.accession(id),
        protein.gene().unwrap_or_default(),
        &protein.description,
        protein.length,
        sequence,
        fates.group_of[id].map(usize::from),
        verdict,
        fate,
        u8::from(protein.is_decoy()),
        fates.used[id].len(),
        u8::from(protein.is_contaminant()),
    )
}

fn group_block(fates: &Fates, proteins: &Rows<ProteinId>) -> Block {
    let Fates { data, inference, support, .. } = fates;
    let mut rows = Vec::new();
    for (id, group) in inference.groups.iter_enumerated() {
        let leader = group.leader(&data.proteins);
        let others = group.members.iter().filter(|&&member| member != leader);
        let members = [&leader].into_iter().chain(others).map(|&member| proteins.positions[member]);
        let before = group
            .before_rescoring
            .map(|before| json!({"score": before.score, "q": before.q_value}));
        let complex = group.raised_by.as_ref().map(|raised| {
            let is_decisive =
                fates.decisive_complex(group).is_some() && !group.is_decoy(&data.proteins);
            json!({"name": raised.complex, "partners": raised.partners, "isDecisive": is_decisive})
        });
        rows.push(json!({
            "members": members.collect::<Vec<_>>(),
            "score": group.rating.score,
            "q": group.rating.q_value,
            "peptides": support.peptides_of_group[id].len(),
            "unique": fates.unique_peptides(id),
            "psms": support.psms(id).count(),
            "runs": fates.spectra_by_run[id].len(),
            "coverage": support.coverage(data, id, leader),
            "before": before,
            "complex": complex,
        }));
    }
    json("groups", &rows)
}

/// A peptide's counts and links are those of all its PSMs, also where the page lists only some.
fn peptide_blocks(
    fates: &Fates,
    psms: &[PsmId],
    peptides: &Rows<PeptideId>,
    proteins: &Rows<ProteinId>,
) -> Vec<Block> {
    let data = fates.data;
    let mut best: Column<PeptideId, PsmId> = filled(PsmId::default(), data.peptides.count());
    for &psm in psms.iter().rev() {
        best[data.peptide_of(psm)] = psm;
    }
    let best = peptides.ids.iter().map(|&id| best[id]);
    let sequences: Vec<_> =
        best.clone().map(|psm| data.peptides.sequence(data.psms.peptidoform[psm])).collect();

    let (by_peptide, places) = (data.psms_by_peptide(data.psms.ids()), Places::of(fates));
    let (mut links, mut link_counts) = (Vec::new(), Vec::new());
    for (&id, sequence) in peptides.ids.iter().zip(&sequences) {
        let mut own = places.of_peptide(sequence, &by_peptide[id]);
        own.order_by_key(|link| (proteins.positions[link.protein], link.start));
        link_counts.push(Some(own.len()));
        links.append(&mut own);
    }
    let q_values = data.scores.named(ScoreType::OWN_PEPTIDE_Q_VALUE);
    vec![
        json("peptide.sequence", &sequences),
        short_numbers("peptide.q", best.map(|psm| q_values?.get(psm))),
        integers("peptide.psms", peptides.ids.iter().map(|&id| Some(by_peptide[id].len()))),
        integers("peptide.links", link_counts.into_iter()),
        integers("link.protein", links.iter().map(|link| proteins.positions[link.protein])),
        integers("link.start", links.iter().map(|link| link.start)),
        integers("link.used", links.iter().map(|link| Some(link.is_used.into()))),
    ]
}

/// A peptidoform is stored as its modifications alone, which few peptides differ in.
fn psm_blocks(fates: &Fates, psms: &[PsmId], peptides: &Rows<PeptideId>) -> Vec<Block> {
    let data = fates.data;
    let (ranking, peps, q_values) =
        (data.ranking(), data.peps(), data.scores.named(ScoreType::OWN_Q_VALUE));
    let each = || psms.iter().copied();
    let mut patterns = Interner::<usize>::default();
    let mut pattern_of: Column<_, Option<usize>> = filled(None, data.peptides.peptidoform_count());
    let mut modifications = Vec::with_capacity(psms.len());
    for &psm in psms {
        let form = data.psms.peptidoform[psm];
        if pattern_of[form].is_none() && !data.peptides.sites(form).is_empty() {
            let pattern = without_residues(&ProForma(&data.peptides, form).to_string());
            pattern_of[form] = Some(patterns.intern(&pattern));
        }
        modifications.push(pattern_of[form]);
    }
    vec![
        integers("psm.modifications", modifications.into_iter()),
        json("modifications", &(0..patterns.len()).map(|id| &patterns[id]).collect::<Vec<_>>()),
        integers("psm.peptide", each().map(|psm| peptides.positions[data.peptide_of(psm)])),
        integers("psm.flags", each().map(|psm| Some(flags(fates, psm)))),
        short_numbers(
            "psm.charge",
            each()
                .map(|psm| Some(f64::from(data.psms.charge[psm])).filter(|&charge| charge != 0.0)),
        ),
        numbers("psm.score", each().map(|psm| ranking.of(psm)?.get(psm))),
        numbers("psm.pep", each().map(|psm| peps.pep(psm))),
        short_numbers("psm.q", each().map(|psm| q_values?.get(psm))),
    ]
}

/// Bit 0 marks a decoy, and bit 1 a PSM that inference used.
fn flags(fates: &Fates, psm: PsmId) -> usize {
    usize::from(fates.data.psms.is_decoy(psm)) | usize::from(fates.inference.evidence[psm]) << 1
}

/// Puts a control character in the place of each residue.
fn without_residues(proforma: &str) -> String {
    let mut depth = 0;
    let mut pattern = String::with_capacity(proforma.len());
    for symbol in proforma.chars() {
        depth += i32::from(symbol == '[') - i32::from(symbol == ']');
        pattern.push(if depth == 0 && symbol.is_ascii_uppercase() { '\u{1}' } else { symbol });
    }
    pattern
}

/// An id is stored as a prefix, which most spectra share, and the number that it ends with.
fn spectrum_blocks(data: &Tables, psms: &[PsmId]) -> Vec<Block> {
    let spectra: Vec<_> =
        psms.iter().map(|&psm| data.spectra.get(data.psms.spectrum[psm])).collect();
    let mut prefixes = Interner::<usize>::default();
    let mut ids = Vec::with_capacity(spectra.len());
    for spectrum in &spectra {
        let (prefix, number) = split_number(spectrum.native_id);
        ids.push((prefixes.intern(&without_folders(prefix)), number));
    }
    vec![
        json("runs", &data.run_names().raw),
        json("prefixes", &(0..prefixes.len()).map(|id| &prefixes[id]).collect::<Vec<_>>()),
        integers("psm.run", spectra.iter().map(|spectrum| Some(spectrum.run.into()))),
        integers("psm.prefix", ids.iter().map(|id| Some(id.0))),
        integers("psm.number", ids.iter().map(|id| id.1)),
        short_numbers("psm.mz", spectra.iter().map(|spectrum| spectrum.mz)),
        short_numbers(
            "psm.seconds",
            spectra.iter().map(|spectrum| spectrum.retention_time.map(f64::round)),
        ),
    ]
}

/// `scan=` and 17 for `scan=17`. Leading zeros stay with the prefix.
fn split_number(id: &str) -> (&str, Option<usize>) {
    let start = id.trim_end_matches(|symbol: char| symbol.is_ascii_digit()).len();
    let digits = id[start..].trim_start_matches('0');
    match digits.parse::<i32>() {
        Ok(number) => (&id[..id.len() - digits.len()], Some(number as usize)),
        Err(_) => (id, None),
    }
}
