//! Selects the PSMs that inference starts from.

use crate::base::tally::{percent, thousands};
use crate::model::{Column, PsmId, ScoreType, SearchId, Tables, filled, tabulated};

/// The highest q-value and PEP that a PSM may have; 1 means any.
#[derive(Clone, Copy, Debug)]
pub struct Cut {
    pub q_value: f64,
    pub pep: f64,
    /// A spectrum's lower ranks have no q-value. This lets in those that score as well as the
    /// worst PSM that passes.
    pub admits_runners_up: bool,
}

impl Cut {
    pub fn apply(self, data: &Tables) -> Column<PsmId, bool> {
        let (ranking, peps) = (data.ranking(), data.peps());
        let q_values = data.scores.named(ScoreType::OWN_Q_VALUE);
        let q_value = |psm| q_values.and_then(|q_values| q_values.get(psm));
        let mut worst_passing: Column<SearchId, f64> = filled(f64::INFINITY, data.searches.len());
        let passes = |&psm: &PsmId| q_value(psm).is_some_and(|q| q <= self.q_value);
        for psm in data.psms.ids().take_while(|_| self.admits_runners_up).filter(passes) {
            let worst = &mut worst_passing[data.psms.search[psm]];
            *worst = worst.min(ranking.oriented(psm).unwrap_or(f64::INFINITY));
        }
        let within_fdr = |psm, score: f64| match q_value(psm) {
            _ if self.q_value >= 1.0 || q_values.is_none() => true,
            Some(q) => q <= self.q_value,
            None => self.admits_runners_up && score >= worst_passing[data.psms.search[psm]],
        };
        // An estimated PEP describes a spectrum's best match, and flatters any other.
        let is_flattered = |psm| {
            q_value(psm).is_none()
                && ranking.of(psm).is_some_and(|score| !score.score_type.gives_pep())
        };
        let within_pep = |psm| {
            self.pep >= 1.0
                || peps.pep(psm).is_none_or(|pep| {
                    pep <= self.pep && (self.admits_runners_up || !is_flattered(psm))
                })
        };
        let admits = |psm| {
            !data.psms.occurrences[psm].is_empty()
                && ranking.oriented(psm).is_some_and(|score| within_fdr(psm, score))
                && within_pep(psm)
        };
        let mut admitted: Column<PsmId, bool> = tabulated(data.psms.len(), admits);
        for psm in data.decoys_isobaric_to_targets(false) {
            admitted[psm] = false;
        }
        self.report(data, q_values.is_some(), admitted.contains(&true));
        admitted
    }

    fn report(self, data: &Tables, has_q_values: bool, any_passes: bool) {
        let decoys = data.psms.decoy.iter().filter(|&&flag| flag == Some(true)).count();
        match data.psms.len() {
            0 => log::warn!("There are no PSMs in {}, so there are no proteins.", data.sources()),
            // A file of decoys has a few peptides that targets have too.
            count if 20 * decoys >= 19 * count => log::warn!(
                "{} of the {} PSMs are decoys, so the targets seem to be missing. Add their file to -in.",
                thousands(decoys),
                thousands(count)
            ),
            _ if !has_q_values && self.q_value < 1.0 => {
                log::warn!(
                    "Without q-values the PSMs cannot be cut at {} FDR. All are used, lower ranks too.",
                    percent(self.q_value)
                );
            }
            count if !any_passes => log::warn!(
                "None of the {} PSMs passes the cut, so there are no proteins. An FDR of 1% takes at \
                 least 100 good PSMs. Raise -psm_fdr or -psm_pep to use weaker ones.",
                thousands(count)
            ),
            _ => {}
        }
    }
}
