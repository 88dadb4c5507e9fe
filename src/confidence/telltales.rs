//! Columns that measure nothing about a match. Scripts leave row numbers and copies of the label in a
//! table, and a ranking by either would put every target ahead of every decoy.

use crate::model::{is_among, normalized};

/// What pandas, polars and R call their row numbers, in lower case and without punctuation.
const ROW_NUMBERS: &str =
    "index level0 level1 indexlevel0 row rownr rownumber rowid rowname rownames";
/// With fewer values or decoys, an honest feature can look like this by chance.
const FEWEST: usize = 100;
/// Some rows labelled as decoys count as targets, since a target has their peptide too.
const DECOYS_PER_STRAY: usize = 10;

/// Says whether the column is of use as a feature, and logs why if it is not. Each value comes with
/// whether its PSM is a decoy.
pub fn is_measurement(name: &str, values: &[(f64, bool)]) -> bool {
    if is_named_like_row_numbers(name) {
        log::info!("'{name}' numbers the rows, and is not used as a feature.");
    } else if parts_decoys_from_targets(values) {
        warn_of_telltale(name);
    } else if are_distinct_whole_numbers(values) {
        log::info!("'{name}' has another whole number in each row, and is not used as a feature.");
    } else {
        return true;
    }
    false
}

pub fn warn_of_telltale(name: &str) {
    log::warn!(
        "The feature '{name}' alone tells the decoys from the targets, which no measurement does. It is not used."
    );
}

fn is_named_like_row_numbers(name: &str) -> bool {
    is_among(name, ROW_NUMBERS) || normalized(name).starts_with("unnamed")
}

fn are_distinct_whole_numbers(values: &[(f64, bool)]) -> bool {
    let mut seen = foldhash::HashSet::default();
    values.len() >= FEWEST
        && values.iter().all(|&(value, _)| value.fract() == 0.0 && seen.insert(value.to_bits()))
}

/// A search has about as many wrong targets as decoys, and no measurement can tell those apart.
fn parts_decoys_from_targets(values: &[(f64, bool)]) -> bool {
    let mut decoys: Vec<_> = values.iter().filter(|value| value.1).map(|value| value.0).collect();
    if decoys.len() < FEWEST {
        return false;
    }
    decoys.sort_unstable_by(f64::total_cmp);
    let strays = decoys.len() / DECOYS_PER_STRAY;
    let (low, high) = (decoys[strays], decoys[decoys.len() - 1 - strays]);
    let (mut not_below, mut not_above) = (0, 0);
    for &(value, _) in values.iter().filter(|value| !value.1) {
        not_below += usize::from(value >= low);
        not_above += usize::from(value <= high);
    }
    not_below.min(not_above) < strays
}
