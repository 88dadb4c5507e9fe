//! The tables of predicted proteins.

use super::{ComplexId, Finding, Recovery, Status, Study};
use crate::base::error::Result;
use crate::base::order::Order;
use crate::io::grid::Grid;
use crate::io::spreadsheet::Sheet;
use crate::io::text::Joined;
use crate::model::Complex;

type Row<'a, Item> = (&'a Recovery<'a>, Item);

fn grid<'a, Item: Copy>(sheet: &Sheet) -> Grid<'a, Row<'a, Item>> {
    let mut grid = sheet.new_grid::<Row<Item>>();
    grid.column("run", |(found, _)| &found.screen.run.name);
    grid.column("method", |(found, _)| found.prediction.method.name());
    grid
}

fn add_finding<'a, R: Copy + 'a>(grid: &mut Grid<'a, R>, finding: fn(R) -> Option<Finding>) {
    let parts = move |row| match finding(row) {
        Some(Finding::Probability(score)) => [Some(score), None, None],
        Some(Finding::Significance { p_value, s_value }) => [None, Some(p_value), Some(s_value)],
        None => [None; 3],
    };
    for (index, name) in ["score", "p_value", "s_value"].into_iter().enumerate() {
        grid.column(name, move |row| parts(row)[index]);
    }
}

fn of_protein((found, protein): Row<usize>) -> Option<(Finding, ComplexId)> {
    *found.prediction.members.get(protein)?
}

/// All complex members, and the other proteins that a run has.
pub fn write_proteins<'a>(study: &'a Study, results: &'a [Recovery], sheet: Sheet) -> Result<()> {
    let mut grid = grid::<usize>(&sheet);
    let complex = |row| of_protein(row).map(|(_, id)| study.matched.complexes[id]);
    grid.column("protein", |(_, protein)| study.name(protein));
    grid.column("status", |(found, protein)| match found.prediction.status[protein] {
        Status::Identified => "identified",
        Status::Predicted => "predicted",
        Status::Missing => "missing",
    });
    add_finding(&mut grid, |row| Some(of_protein(row)?.0));
    grid.column("complex", move |row| complex(row).map(|complex| &complex.id));
    grid.column("complex_name", move |row| complex(row).map(Complex::title));
    grid.column("input_accessions", |(_, protein)| Joined(study.accessions(protein), ';'));
    grid.column("verified", |(found, protein)| {
        found.verification.replicate.and_then(|(_, seen)| seen.get(protein).copied()).map(u8::from)
    });
    grid.column("dropped", |(found, protein)| u8::from(found.screen.dropped[protein]));
    grid.column("gene", |(_, protein)| study.gene(protein));
    let rows_of = |found: &'a Recovery| {
        let Recovery { screen, prediction, .. } = found;
        let is_shown = |&protein: &usize| {
            protein < study.members() || screen.reported[protein] || screen.dropped[protein]
        };
        let strength =
            |protein| of_protein((found, protein)).map_or(-1.0, |(finding, _)| finding.strength());
        let mut proteins: Vec<_> = (0..study.len()).filter(is_shown).collect();
        proteins.order_by(|&a, &b| {
            prediction.status[a]
                .cmp(&prediction.status[b])
                .then(strength(b).total_cmp(&strength(a)))
        });
        proteins.into_iter().map(move |protein| (found, protein))
    };
    sheet.write(&grid, &results.iter().flat_map(rows_of).collect::<Vec<_>>())
}

pub fn write_complexes<'a>(study: &'a Study, results: &'a [Recovery], sheet: Sheet) -> Result<()> {
    let matched = &study.matched;
    let mut grid = grid::<ComplexId>(&sheet);
    grid.column("complex", |(_, id)| &matched.complexes[id].id);
    grid.column("complex_name", |(_, id)| matched.complexes[id].title());
    grid.column("size", |(_, id)| matched.members[id].len());
    grid.column("reported", |(found, id)| found.screen.hits[id]);
    add_finding(&mut grid, |(found, id)| Some(found.prediction.complexes[id]));
    grid.column("redundant", |(found, id)| u8::from(found.screen.redundant[id]));
    let rows_of = |found: &'a Recovery| {
        let strength = |id: ComplexId| found.prediction.complexes[id].strength();
        let mut ids: Vec<_> = matched.complexes.keys().collect();
        ids.order_by(|&a, &b| strength(b).total_cmp(&strength(a)));
        ids.into_iter().map(move |id| (found, id))
    };
    sheet.write(&grid, &results.iter().flat_map(rows_of).collect::<Vec<_>>())
}

pub fn write_rates<'a>(results: &'a [Recovery<'a>], dropped: usize, sheet: Sheet) -> Result<()> {
    let share = |part: usize, whole: usize| (whole > 0).then(|| part as f64 / whole as f64);
    let mut grid = grid::<()>(&sheet);
    let counts = |(found, ()): Row<'a, ()>| found.verification;
    let regained = move |row| Some(counts(row).dropped_and_predicted).filter(|_| dropped > 0);
    grid.column("identified", move |row| counts(row).identified);
    grid.column("predicted", move |row| counts(row).predicted);
    grid.column("replicate", move |row| counts(row).replicate.map(|(name, _)| name));
    grid.column("verified", move |row| counts(row).verified);
    grid.column("recovery_rate", move |row| share(counts(row).verified?, counts(row).predicted));
    grid.column("p_value", move |row| counts(row).p_value);
    grid.column("dropped", move |_| dropped);
    grid.column("dropped_and_predicted", regained);
    grid.column("sensitivity", move |row| share(regained(row)?, dropped));
    grid.column("dropped_share", move |row| share(regained(row)?, counts(row).predicted));
    sheet.write(&grid, &results.iter().map(|found| (found, ())).collect::<Vec<_>>())
}
