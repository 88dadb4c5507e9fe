//! Isoleucine and leucine have one mass. A decoy that differs from a target only in those is that
//! target to the instrument, so a match to it is no evidence of error.

use std::collections::BTreeMap;

use crate::model::{Column, PeptideId, Peptides, PsmId, Tables, filled, repeated, tabulated};

impl Peptides {
    /// The sets of two or more plain sequences that differ only by I and L.
    fn isobaric_sets(&self) -> &[Vec<PeptideId>] {
        self.isobaric_sets.get_or_init(|| {
            let hashes: Column<PeptideId, u64> =
                tabulated(self.sequences.len(), |id| hash_with_l_for_i(&self.sequences[id]));
            let suspects: foldhash::HashSet<u64> = repeated(&hashes.raw).into_iter().collect();
            let mut sets: BTreeMap<String, Vec<PeptideId>> = BTreeMap::new();
            for (id, _) in hashes.iter_enumerated().filter(|(_, hash)| suspects.contains(hash)) {
                sets.entry(self.sequences[id].replace('I', "L")).or_default().push(id);
            }
            sets.into_values().filter(|set| set.len() > 1).collect()
        })
    }
}

/// FNV-1a, which needs no copy of the sequence.
fn hash_with_l_for_i(sequence: &str) -> u64 {
    let mut hash: u64 = 0xcbf2_9ce4_8422_2325;
    for letter in sequence.bytes() {
        let letter = if letter == b'I' { b'L' } else { letter };
        hash = (hash ^ u64::from(letter)).wrapping_mul(0x100_0000_01b3);
    }
    hash ^ (hash >> 32)
}

impl Tables {
    /// The decoy PSMs whose peptide differs only by I and L from that of a target PSM, in ascending
    /// order. With `within_runs`, the target has to be of the same run.
    pub(crate) fn decoys_isobaric_to_targets(&self, within_runs: bool) -> Vec<PsmId> {
        let sets = self.peptides.isobaric_sets();
        if sets.is_empty() {
            return Vec::new();
        }
        let mut is_in_set: Column<PeptideId, bool> = filled(false, self.peptides.sequences.len());
        let mut set_of = foldhash::HashMap::default();
        for (set, peptides) in sets.iter().enumerate() {
            for &peptide in peptides {
                is_in_set[peptide] = true;
                set_of.insert(peptide, set);
            }
        }
        let mut target_spellings: foldhash::HashMap<_, Vec<PeptideId>> = Default::default();
        let mut decoys = Vec::new();
        for psm in self.psms.ids() {
            let peptide = self.peptides.plain(self.psms.peptidoform[psm]);
            if !is_in_set[peptide] {
                continue;
            }
            let key = (set_of[&peptide], within_runs.then(|| self.run_of(psm)));
            if self.psms.is_decoy(psm) {
                decoys.push((psm, peptide, key));
            } else {
                target_spellings.entry(key).or_default().push(peptide);
            }
        }
        // Some engines give a decoy the very sequence of its target, and mean a real decoy by it.
        decoys.retain(|(_, peptide, key)| {
            target_spellings.get(key).is_some_and(|targets| !targets.contains(peptide))
        });
        decoys.into_iter().map(|(psm, ..)| psm).collect()
    }
}
