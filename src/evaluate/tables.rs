//! The tables of an evaluation. `docs/using/evaluation.md` describes them.

use crate::base::error::Result;
use crate::evaluate::{Evaluation, Metrics, Overlap};
use crate::io::spreadsheet::{new_grid, write_rows};
use crate::io::text::Sink;

pub fn write_metrics(evaluations: &[Evaluation], fdrs: &[f64], out: Sink) -> Result<()> {
    let rows: Vec<_> = evaluations
        .iter()
        .flat_map(|result| fdrs.iter().map(move |&fdr| (result, result.at(fdr))))
        .collect();
    let mut grid = new_grid::<(&Evaluation, Metrics)>();
    grid.column("result", |(result, _)| &result.list.name);
    grid.column("fdr", |(_, at)| at.fdr);
    grid.column("reported", |(_, at)| at.reported.groups);
    grid.column("true", |(_, at)| count(at.reported.true_groups()));
    grid.column("false", |(_, at)| count(at.reported.false_groups));
    grid.column("observed_fdr", |(_, at)| at.precision.map(|_| at.reported.observed_fdr()));
    grid.column("precision", |(_, at)| at.precision);
    grid.column("recall", |(_, at)| at.recall);
    grid.column("f1", |(_, at)| at.f1);
    grid.column("true_at_observed_fdr", |(_, at)| count(at.most_true));
    grid.column("partial_auc", |(result, _)| result.partial_auc());
    write_rows(&grid, &rows, out)
}

pub fn write_curves(evaluations: &[Evaluation], out: Sink) -> Result<()> {
    let rows = evaluations
        .iter()
        .flat_map(|result| result.heads.iter().map(|&head| (&result.list.name, head)));
    let mut grid = new_grid::<(&String, crate::evaluate::Head)>();
    grid.column("result", |(name, _)| name);
    grid.column("groups", |(_, head)| head.groups);
    grid.column("true", |(_, head)| count(head.true_groups()));
    grid.column("observed_fdr", |(_, head)| head.observed_fdr());
    grid.column("reported_fdr", |(_, head)| head.reported_fdr);
    write_rows(&grid, &rows.collect::<Vec<_>>(), out)
}

pub fn write_overlaps(overlaps: &[Overlap], out: Sink) -> Result<()> {
    let mut grid = new_grid::<&Overlap>();
    grid.column("result", |pair| pair.result);
    grid.column("other", |pair| pair.other);
    grid.column("shared", |pair| pair.shared);
    grid.column("only", |pair| pair.only);
    grid.column("only_true", |pair| pair.only_true);
    write_rows(&grid, &overlaps.iter().collect::<Vec<_>>(), out)
}

/// An estimated count need not be whole.
fn count(value: f64) -> String {
    ((value * 100.0).round() / 100.0).to_string()
}
