//! The names of a table's columns, which R, pandas and spreadsheets rewrite in their own ways.

use crate::model::normalized;

/// The names that one column can have, best first and separated by `|`. Case and punctuation do not
/// count, and a `*` at the end stands for any further text.
pub type Names = &'static str;

/// A header, in the form in which its names are compared.
pub struct Keys(Vec<String>);

impl Keys {
    pub fn of(names: &[String]) -> Self {
        let mut keys: Vec<_> = names.iter().map(|name| key(name)).collect();
        // At the start of a line, `# peptide` is a header that was written as a comment.
        if let Some((key, name)) =
            keys.first_mut().zip(names.first().filter(|name| name.starts_with('#')))
        {
            *key = normalized(name);
        }
        Self(keys)
    }

    pub fn find(&self, wanted: &str) -> Option<usize> {
        wanted.split('|').find_map(|name| self.matching(name).next())
    }

    /// All columns that have one of these names.
    pub fn find_all(&self, wanted: &str) -> Vec<usize> {
        wanted.split('|').flat_map(|name| self.matching(name)).collect()
    }

    /// For a name that a user has typed, in which no sign has a special meaning.
    pub fn find_exactly(&self, name: &str) -> Option<usize> {
        let wanted = key(name);
        self.0.iter().position(|key| *key == wanted)
    }

    pub fn has_all(&self, signature: &[Names]) -> bool {
        signature.iter().all(|names| self.find(names).is_some())
    }

    /// The columns with one of these words in their name.
    pub fn mentioning(&self, words: &[&str]) -> Vec<usize> {
        (0..self.0.len())
            .filter(|&column| words.iter().any(|word| self.0[column].contains(word)))
            .collect()
    }

    pub fn get(&self, column: usize) -> &str {
        &self.0[column]
    }

    fn matching(&self, name: &str) -> impl Iterator<Item = usize> {
        let (wanted, is_prefix) = (key(name), name.ends_with('*'));
        (0..self.0.len()).filter(move |&column| {
            let key = &self.0[column];
            !wanted.is_empty() && if is_prefix { key.starts_with(&wanted) } else { *key == wanted }
        })
    }
}

/// R puts an X before a name that starts with no letter, and makes dots of all punctuation. So both
/// `# Proteins` and `X..Proteins` are a count, and must not pass for `Proteins`.
fn key(name: &str) -> String {
    if let Some(counted) = name.strip_prefix("# ").or(name.strip_prefix("X..")) {
        return format!("numberof{}", normalized(counted));
    }
    let without_x = name.strip_prefix('X').filter(|rest| rest.starts_with(['.', '_']));
    normalized(without_x.unwrap_or(name))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn keys(header: &str) -> Keys {
        Keys::of(&header.split(',').map(str::to_owned).collect::<Vec<_>>())
    }

    #[test]
    fn a_count_is_never_the_thing_that_it_counts() {
        for header in
            ["a,# Proteins", "a,X..Proteins", "a,Number of Proteins", "a,Number.of.Proteins"]
        {
            assert_eq!(
                (keys(header).find("Proteins"), keys(header).find("# Proteins")),
                (None, Some(1))
            );
        }
        assert_eq!(keys("# peptide,proteins").find("peptide"), Some(0));
    }

    #[test]
    fn names_that_r_has_rewritten_are_found() {
        let header = keys("X.SpecFile,X.10lgP,RT..min.,XCorr,XCorr..by.Search.Engine...A2");
        assert_eq!(
            ["#SpecFile", "-10lgP", "absent|RT [min]"].map(|name| header.find(name)),
            [0, 1, 2].map(Some)
        );
        assert_eq!((header.find_all("XCorr"), header.find_all("XCorr*")), (vec![3], vec![3, 4]));
    }
}
