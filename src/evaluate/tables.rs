//! The tables of an evaluation.

use crate::base::error::Result;
use crate::evaluate::{Evaluation, Head, Metrics, Overlap};
use crate::io::spreadsheet::Sheet;

pub fn write_metrics(evaluations: &[Evaluation], fdrs: &[f64], sheet: Sheet) -> Result<()> {
    let rows: Vec<_> = evaluations
        .iter()
        .flat_map(|result| fdrs.iter().map(move |&fdr| (result, result.at(fdr))))
        .collect();
    let mut grid = sheet.new_grid::<(&Evaluation, Metrics)>();
    grid.column("result", |(result, _)| &result.list.name);
    grid.column("fdr", |(_, at)| at.fdr);
    grid.column("reported", |(_, at)| at.reported.groups);
    grid.column("true", |(result, at)| result.truth.if_known(count(at.reported.true_groups())));
    grid.column("false", |(result, at)| result.truth.if_known(count(at.reported.false_groups)));
    grid.column("observed_fdr", |(_, at)| at.precision.map(|_| at.reported.observed_fdr()));
    grid.column("precision", |(_, at)| at.precision);
    grid.column("recall", |(_, at)| at.recall);
    grid.column("f1", |(_, at)| at.f1);
    grid.column("true_at_observed_fdr", |(result, at)| result.truth.if_known(count(at.most_true)));
    grid.column("partial_auc", |(result, _)| result.partial_auc());
    sheet.write(&grid, &rows)
}

pub fn write_curves(evaluations: &[Evaluation], sheet: Sheet) -> Result<()> {
    let rows =
        evaluations.iter().flat_map(|result| result.heads.iter().map(move |&head| (result, head)));
    let mut grid = sheet.new_grid::<(&Evaluation, Head)>();
    grid.column("result", |(result, _)| &result.list.name);
    grid.column("groups", |(_, head)| head.groups);
    grid.column("true", |(result, head)| result.truth.if_known(count(head.true_groups())));
    grid.column("observed_fdr", |(result, head)| result.truth.if_known(head.observed_fdr()));
    grid.column("reported_fdr", |(_, head)| head.reported_fdr);
    sheet.write(&grid, &rows.collect::<Vec<_>>())
}

pub fn write_overlaps(overlaps: &[Overlap], sheet: Sheet) -> Result<()> {
    let mut grid = sheet.new_grid::<&Overlap>();
    grid.column("result", |pair| pair.result);
    grid.column("other", |pair| pair.other);
    grid.column("shared", |pair| pair.shared);
    grid.column("only", |pair| pair.only);
    grid.column("only_true", |pair| pair.only_true);
    sheet.write(&grid, &overlaps.iter().collect::<Vec<_>>())
}

/// An estimated count need not be whole.
fn count(value: f64) -> String {
    ((value * 100.0).round() / 100.0).to_string()
}
