//! What the ids within a file stand for.

use crate::model::Dictionary;

/// Most programs number their ids, as in `PH_12`. Those are looked up by their number, which in a
/// large file is several times faster than by hash.
#[derive(Clone)]
pub struct Ids<T> {
    /// That of the first numbered id.
    prefix: Option<String>,
    numbered: Vec<Option<T>>,
    others: Dictionary<T>,
    count: usize,
}

impl<T> Default for Ids<T> {
    fn default() -> Self {
        Self { prefix: None, numbered: Vec::new(), others: Dictionary::default(), count: 0 }
    }
}

impl<T> Ids<T> {
    fn number(&self, id: &str) -> Option<usize> {
        let digits = id.strip_prefix(self.prefix.as_deref()?)?;
        digits.parse().ok().filter(|_| digits == "0" || !digits.starts_with(['0', '+']))
    }

    pub fn get(&self, id: &str) -> Option<&T> {
        let numbered = self.number(id).and_then(|number| self.numbered.get(number)?.as_ref());
        numbered.or_else(|| self.others.get(id))
    }

    /// Returns the value that it replaces.
    pub fn insert(&mut self, id: &str, value: T) -> Option<T>
    where
        T: Copy,
    {
        let earlier = self.get(id).copied();
        self.prefix
            .get_or_insert_with(|| id.trim_end_matches(|c: char| c.is_ascii_digit()).to_owned());
        self.count += 1;
        // A stray high number must not cost much memory.
        match self.number(id).filter(|&number| number < 1024 + 2 * self.count) {
            Some(number) => {
                self.numbered.resize_with(self.numbered.len().max(number + 1), || None);
                self.numbered[number] = Some(value);
            }
            None => self.others.insert(id, value),
        }
        earlier
    }

    pub fn values(&self) -> impl Iterator<Item = &T> + Clone {
        self.numbered.iter().flatten().chain(self.others.values())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ids_that_look_alike_stay_apart() {
        let names = ["P_1", "P_01", "P_+1", "P_0", "P_", "Q_1", "P_4000000000", "1"];
        let mut ids = Ids::default();
        assert!(names.iter().all(|name| ids.insert(name, name).is_none()));
        assert!(names.iter().all(|name| ids.get(name) == Some(&name)) && ids.get("P_2").is_none());
    }
}
