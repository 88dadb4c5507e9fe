//! A file that is read twice doubles its targets or its decoys, and every count and q-value with them.

use std::collections::HashMap;

use crate::base::error::{Error, Result};
use crate::model::Tables;

/// Also under another spelling of its path, or through a link.
pub fn refuse_repeated_paths(paths: &[String]) -> Result<()> {
    let mut seen = HashMap::new();
    for path in paths {
        let Ok(real) = std::fs::canonicalize(path) else { continue };
        if let Some(first) = seen.insert(real, path) {
            let also = if first == path { String::new() } else { format!(", also as {first}") };
            return Err(Error::illegal(format!("this file is given to -in twice{also}"))
                .remedy("It would count twice. List it once.")
                .in_file(path));
        }
    }
    Ok(())
}

/// Notices a copy of a file, whether it is packed or not.
#[derive(Default)]
pub struct Copies<'a> {
    seen: HashMap<Digest, &'a str>,
}

/// No two searches agree in all of this.
#[derive(PartialEq, Eq, Hash)]
struct Digest {
    sizes: [usize; 3],
    locations: Vec<Option<String>>,
    first_score_bits: u64,
}

impl<'a> Copies<'a> {
    pub fn check(&mut self, path: &'a str, part: &Tables) {
        let Some((_, score)) = part.scores.iter().find(|(_, score)| score.has_values()) else {
            return;
        };
        let values = part.psms.ids().filter_map(|psm| score.get(psm));
        let digest = Digest {
            sizes: [part.psms.len(), part.peptides.sequences.len(), part.proteins.len()],
            locations: part.runs.iter().map(|run| run.location.clone()).collect(),
            first_score_bits: values.map(f64::to_bits).fold(0, u64::wrapping_add),
        };
        if let Some(first) = self.seen.insert(digest, path) {
            log::warn!(
                "{path} seems to be a copy of {first}: they have as many PSMs, with the same scores. If so, they \
                 count twice, and the q-values are wrong. Leave one out."
            );
        }
    }
}
