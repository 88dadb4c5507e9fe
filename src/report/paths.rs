//! The page is meant to be passed on, so it names files without their folders.

use std::borrow::Cow;
use std::sync::LazyLock;

use regex::Regex;
use serde_json::Value;

use crate::base::order::Order;
use crate::model::{Tables, folder_and_name};

/// The folders of an absolute path or a file URL, after a sign that can open one. Folders may have spaces.
static FOLDERS: LazyLock<Regex> = LazyLock::new(|| {
    let root = r"(?:file:)?(?:/*[A-Za-z]:[/\\]|\\\\|~?/)";
    let folder = r#"[^/\\"'\s,;:]+(?: [^/\\"'\s,;:]+){0,3}[/\\]+"#;
    Regex::new(&format!(r#"(^|[\s"'(=\[]|File:){root}[/\\]*(?:{folder})+"#))
        .expect("the pattern is valid")
});

/// For text that may quote any path, such as a spectrum's title.
pub fn without_folders(text: &str) -> Cow<'_, str> {
    if text.contains(['/', '\\']) { FOLDERS.replace_all(text, "$1") } else { text.into() }
}

/// The paths that are known, also relative ones, and what stands in for each. The longest come first.
pub struct Paths(Vec<(String, String)>);

impl Paths {
    pub fn of(data: &Tables, given: &[&str]) -> Self {
        let mut files = given.to_vec();
        for search in &data.searches {
            files.extend(search.sources.iter().map(String::as_str));
            files.extend(search.metadata.database.split(';'));
        }
        let mut pairs = Vec::new();
        for (run, name) in data.runs.iter().zip(data.run_names()) {
            pairs.extend(run.title().map(|path| (path.to_owned(), name)));
        }
        pairs.extend(
            files.iter().map(|&path| (path.to_owned(), folder_and_name(path).1.to_owned())),
        );
        pairs.retain(|(path, _)| path.contains(['/', '\\']));
        pairs.order_by(|a, b| b.0.len().cmp(&a.0.len()).then(a.0.cmp(&b.0)));
        pairs.dedup_by(|a, b| a.0 == b.0);
        Self(pairs)
    }

    /// Goes through all texts of a document.
    pub fn shorten(&self, value: &mut Value) {
        match value {
            Value::String(text) if text.contains(['/', '\\']) => {
                for (path, name) in &self.0 {
                    if text.contains(path) {
                        *text = text.replace(path, name);
                    }
                }
                *text = without_folders(text).into_owned();
            }
            Value::Array(items) => {
                for item in items {
                    self.shorten(item);
                }
            }
            Value::Object(fields) => {
                for field in fields.values_mut() {
                    self.shorten(field);
                }
            }
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn folders_go_and_other_slashes_stay() {
        for (text, expected) in [
            ("/home/ann/my data/run_17_2_1", "run_17_2_1"),
            (
                r#"a.7.7.2 File:"D:\Ann Lee\a.raw", NativeID:"scan=7""#,
                r#"a.7.7.2 File:"a.raw", NativeID:"scan=7""#,
            ),
            (r"\\server\share\a.raw", "a.raw"),
            ("in file:///C:/x/a.mzML and /y/b.mzML", "in a.mzML and b.mzML"),
            ("precursor=PEPTIDEK/2", "precursor=PEPTIDEK/2"),
            ("m/z, and (D + 1) / T", "m/z, and (D + 1) / T"),
            ("https://doi.org/10.1/x", "https://doi.org/10.1/x"),
        ] {
            assert_eq!(without_folders(text), expected);
        }
    }
}
