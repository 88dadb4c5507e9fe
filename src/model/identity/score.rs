//! A score is a name with a direction and a scale. Two engines may both call theirs `score`, and the
//! values of one then say nothing about those of the other.

use crate::model::{Column, PsmId, ScoreId, ScoreType, SearchId, Tables, filled};

const LOWER: &str = " (lower is better)";
const SCALE: &str = " (scale ";

/// The name of a score's second and later scales.
pub fn name_on_scale(name: &str, number: usize) -> String {
    format!("{}{SCALE}{number})", name_in_input(name))
}

/// Without what tells a score from its namesakes.
pub fn name_in_input(name: &str) -> &str {
    let name = name.split(SCALE).next().unwrap_or(name);
    name.strip_suffix(LOWER).unwrap_or(name)
}

impl Tables {
    /// Before a merge: of two scores with one name and opposite directions, the lower-is-better one gets
    /// a name of its own.
    pub(in crate::model) fn rename_opposed_scores(&mut self, other: &mut Self) {
        let [own, theirs] =
            [(&*self, &*other), (&*other, &*self)].map(|(part, rest)| part.opposed_to(rest));
        for (part, ids) in [(self, own), (other, theirs)] {
            for id in ids {
                let name = format!("{}{LOWER}", part.scores[id].name());
                part.move_to_own_score(id, &name, &part.psms.ids().collect::<Vec<_>>());
                part.scores.set_direction(id, true);
            }
        }
    }

    fn opposed_to(&self, other: &Self) -> Vec<ScoreId> {
        let mut ids = Vec::new();
        for (id, own) in self.scores.iter().filter(|(_, own)| !own.score_type.higher_is_better) {
            let namesake = other.scores.named(own.name());
            if namesake.is_some_and(|theirs| theirs.score_type.higher_is_better) {
                ids.push(id);
            }
        }
        ids
    }

    /// Moves the values of some PSMs to the score `name`. A search has one ranking, so where that
    /// leaves others behind, these PSMs become a search of their own.
    pub(crate) fn move_to_own_score(&mut self, from: ScoreId, name: &str, psms: &[PsmId]) {
        let old = self.scores[from].score_type.clone();
        let to = self.scores.column(ScoreType::named(name));
        self.scores.set_direction(to, old.higher_is_better);
        let mut staying: Column<SearchId, usize> = filled(0, self.searches.len());
        for &search in &self.psms.search {
            staying[search] += 1;
        }
        for &psm in psms {
            staying[self.psms.search[psm]] -= 1;
        }
        let mut new_searches: Column<SearchId, Option<SearchId>> =
            filled(None, self.searches.len());
        for &psm in psms {
            if let Some(value) = self.scores[from].get(psm) {
                self.scores.set(to, psm, value);
                self.scores.set(from, psm, f64::NAN);
            }
            let search = self.psms.search[psm];
            self.psms.search[psm] = *new_searches[search].get_or_insert_with(|| {
                let own = match staying[search] {
                    0 => search,
                    _ => self.searches.push_and_get_key(self.searches[search].clone()),
                };
                self.searches[own].rename_score(&old.name, name);
                own
            });
        }
    }
}
