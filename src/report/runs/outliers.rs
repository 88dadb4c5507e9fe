//! Finds the runs that differ from the rest. `docs/using/report.md` has the rules.
//!
//! A difference has to be large by three standards: the scatter among the runs, the chance of
//! sampling within the run, and what matters in practice.

use super::Figures;
use crate::base::tally::thousands;

/// In robust standard deviations of the runs, and in standard errors of the one run.
const FAR: f64 = 4.0;
/// Turns a median absolute deviation into a normal distribution's standard deviation.
const DEVIATIONS_PER_MAD: f64 = 1.4826;
/// A share or a percentile of fewer PSMs says little.
const FEWEST_PSMS: usize = 20;
/// In a sample of a few proteins, the median length is that of whichever peptide was picked most.
const FEWEST_LENGTHS: usize = 100;

/// One figure of one run.
#[derive(Clone, Copy)]
struct Reading {
    value: f64,
    standard_error: f64,
}

/// The least difference from the median run that matters.
#[derive(Clone, Copy)]
enum Limit {
    BelowHalf,
    AboveDouble,
    Above(f64),
    EitherWay(f64),
}

#[derive(Clone, Copy)]
enum Unit {
    Count,
    Share,
    Residues,
    Ppm,
}

pub fn mark(runs: &mut [Figures], modifications: &[String], noun: &str) {
    use Limit::{Above, AboveDouble, BelowHalf, EitherWay};
    use Unit::{Count, Ppm, Residues, Share};
    check(runs, &format!("number of accepted {noun}s"), Count, BelowHalf, |run| count(run.psms));
    check(runs, "number of protein groups", Count, BelowHalf, |run| count(run.groups));
    check(runs, "share of accepted spectra", Share, BelowHalf, |run| {
        share(run.accepted_spectra, run.spectra)
    });
    check(runs, "median mass error", Ppm, EitherWay(3.0), |run| middle(run.mass_errors?, run.psms));
    check(runs, "interquartile range of mass errors", Ppm, AboveDouble, |run| {
        spread(run.mass_errors?, run.psms)
    });
    check(runs, "median peptide length", Residues, EitherWay(3.0), |run| {
        middle(run.lengths?, run.sequences).filter(|_| run.sequences >= FEWEST_LENGTHS)
    });
    check(runs, "share of charge 2", Share, EitherWay(0.2), |run| {
        share_of_psms(run, run.charges[1], run.charges.iter().sum())
    });
    check(runs, "share of missed cleavages", Share, Above(0.1), |run| {
        share_of_psms(
            run,
            run.missed_cleavages[1] + run.missed_cleavages[2],
            run.missed_cleavages.iter().sum(),
        )
    });
    check(runs, "share of contaminants", Share, Above(0.1), |run| {
        share_of_psms(run, run.contaminants, run.psms)
    });
    for (rank, name) in modifications.iter().enumerate() {
        check(runs, &format!("share with {name}"), Share, EitherWay(0.15), |run| {
            share_of_psms(run, run.modified[rank], run.psms)
        });
    }
}

fn count(count: usize) -> Option<Reading> {
    Some(Reading { value: count as f64, standard_error: (count as f64 + 1.0).sqrt() })
}

fn share(part: usize, whole: usize) -> Option<Reading> {
    // The two pseudo-counts keep a share of 0 or 1 from seeming certain.
    let smoothed = (part as f64 + 1.0) / (whole as f64 + 2.0);
    (whole >= FEWEST_PSMS).then(|| Reading {
        value: part as f64 / whole as f64,
        standard_error: (smoothed * (1.0 - smoothed) / whole as f64).sqrt(),
    })
}

fn share_of_psms(run: &Figures, part: usize, whole: usize) -> Option<Reading> {
    let Reading { value, standard_error } = share(part, whole)?;
    let repeats = run.psms as f64 / run.sequences as f64;
    Some(Reading { value, standard_error: standard_error * repeats.sqrt() })
}

fn middle(percentiles: super::Percentiles, psms: usize) -> Option<Reading> {
    spread(percentiles, psms).map(|spread| Reading { value: percentiles[2].into(), ..spread })
}

/// The standard errors of a median and of an interquartile range are both near that range over √n.
fn spread(percentiles: super::Percentiles, psms: usize) -> Option<Reading> {
    let range = f64::from(percentiles[3] - percentiles[1]);
    (psms >= FEWEST_PSMS)
        .then(|| Reading { value: range, standard_error: range / (psms as f64).sqrt() })
}

fn check(
    runs: &mut [Figures],
    name: &str,
    unit: Unit,
    limit: Limit,
    read: impl Fn(&Figures) -> Option<Reading>,
) {
    let readings: Vec<_> = runs.iter().map(read).collect();
    let values: Vec<f64> = readings.iter().flatten().map(|reading| reading.value).collect();
    // Of two runs, only the one with less can be called the odd one.
    if values.len() < if matches!(limit, Limit::BelowHalf) { 2 } else { 3 } {
        return;
    }
    let typical = ranked(values.clone(), values.len() / 2);
    let distances = values.iter().map(|value| (value - typical).abs()).collect();
    let scatter = DEVIATIONS_PER_MAD * ranked(distances, (values.len() - 1) / 2);
    for (run, reading) in runs.iter_mut().zip(readings) {
        let Some(Reading { value, standard_error }) = reading else { continue };
        if limit.is_exceeded(value, typical)
            && limit.distance(value, typical) > FAR * scatter.max(standard_error)
        {
            let [own, typical] = [value, typical].map(|value| unit.show(value));
            run.findings.push(format!("Its {name} is {own}, against {typical} in a typical run."));
        }
    }
}

fn ranked(mut values: Vec<f64>, rank: usize) -> f64 {
    *values.select_nth_unstable_by(rank, f64::total_cmp).1
}

impl Limit {
    fn is_exceeded(self, value: f64, typical: f64) -> bool {
        match self {
            Self::BelowHalf => value < typical / 2.0,
            // Errors below 1 ppm matter to nobody.
            Self::AboveDouble => value > 2.0 * typical && value > typical + 1.0,
            Self::Above(least) => value > typical + least,
            Self::EitherWay(least) => (value - typical).abs() >= least,
        }
    }

    /// Yields go by their ratio. By their difference, an empty run would pass wherever runs scatter by a quarter.
    fn distance(self, value: f64, typical: f64) -> f64 {
        match self {
            Self::BelowHalf => typical * (typical / value.max(typical / 1e3)).ln(),
            _ => (value - typical).abs(),
        }
    }
}

impl Unit {
    fn show(self, value: f64) -> String {
        match self {
            Self::Count => thousands(value as usize),
            Self::Share => format!("{:.0}%", 100.0 * value),
            Self::Residues => format!("{value} residues"),
            Self::Ppm => format!("{:.1} ppm", (10.0 * value).round() / 10.0 + 0.0),
        }
    }
}
