//! PSM sets: the matches of several searches that say the same about the same spectrum.

use std::hash::Hash;

use crate::model::{Column, Id, PsmId, Ragged, SpectrumId, Tables, ids};

ids! { SetId }

/// Whose conventions an analysis follows. `docs/using/pia.md` lists the differences.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Rules {
    #[default]
    Protea,
    /// Without `sets`, nothing is shared between input files.
    Pia { sets: bool },
}

pub struct Sets {
    /// Numbers the spectra as the rules tell them apart. There are no more than PSMs.
    pub spectrum: Column<PsmId, SpectrumId>,
    pub set: Column<PsmId, SetId>,
    pub members: Ragged<SetId, PsmId>,
}

impl Sets {
    pub fn of(data: &Tables, rules: Rules) -> Self {
        let spectrum = spectrum_keys(data, rules);
        let (set, count) =
            number(data.psms.ids().map(|psm| (spectrum[psm], data.psms.peptidoform[psm])));
        let members =
            Ragged::from_pairs(count, set.iter_enumerated().map(|(psm, &set)| (set, psm)));
        Self { spectrum, set, members }
    }

    pub fn set_members(&self, psm: PsmId) -> &[PsmId] {
        &self.members[self.set[psm]]
    }
}

/// PIA knows a spectrum by its charge, m/z and retention time, rounded, whatever its run.
fn spectrum_keys(data: &Tables, rules: Rules) -> Column<PsmId, SpectrumId> {
    let Rules::Pia { sets } = rules else { return number(data.psms.spectrum.iter()).0 };
    let spectrum = |psm: PsmId| data.spectra.get(data.psms.spectrum[psm]);
    let all_have_times = data.psms.ids().all(|psm| spectrum(psm).retention_time.is_some());
    let key = |psm: PsmId| {
        let mz =
            spectrum(psm).mz.map(|mz| (mz * 1e3).round() as i64).ok_or(data.psms.spectrum[psm]);
        let time =
            spectrum(psm).retention_time.filter(|_| all_have_times).map(|time| time.round() as i64);
        (data.psms.charge[psm], mz, time, (!sets).then_some(data.psms.search[psm]))
    };
    number(data.psms.ids().map(key)).0
}

/// Gives equal keys equal numbers, and counts the distinct ones.
fn number<I: Id, K: Hash + Eq>(keys: impl Iterator<Item = K>) -> (Column<PsmId, I>, usize) {
    let mut numbers = foldhash::HashMap::default();
    let mut number = |key| {
        let next = I::from(numbers.len());
        *numbers.entry(key).or_insert(next)
    };
    (keys.map(&mut number).collect(), numbers.len())
}
