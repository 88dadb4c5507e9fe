//! What a user probably meant by an option or a file name that a tool does not take.

use crate::topp::{Tool, tools};

/// What other programs call our parameters.
const SYNONYMS: [(&str, &str); 4] = [
    ("protein_fdr", "fdr q qvalue q_value"),
    ("fasta", "db database"),
    ("in", "i input"),
    ("out", "o output"),
];

fn has_param(tool: &Tool, name: &str) -> bool {
    tool.params().iter().any(|param| param.name == name)
}

/// `None` leaves it to the search for a similar spelling.
pub fn for_option(tool: &Tool, option: &str) -> Option<String> {
    let given = option.trim_start_matches('-').to_lowercase();
    let known = SYNONYMS.iter().find(|(_, others)| others.split(' ').any(|other| other == given));
    let name = known.map_or(given.as_str(), |&(name, _)| name);
    if has_param(tool, name) {
        return Some(format!("Did you mean -{name}?"));
    }
    let owners = tools::ALL.into_iter().filter(|other| has_param(other, name));
    let owners: Vec<_> = owners.map(|other| other.name).collect();
    if owners.is_empty() {
        return None;
    }
    let mut hint = format!("-{name} belongs to {}.", owners.join(", "));
    if owners.contains(&tools::COMPILE.name) {
        hint +=
            " Run ProteaCompile with it first; its result carries that through the later steps.";
    }
    Some(hint)
}

/// For a word that follows no option, or one that takes no further value.
pub fn for_stray_value(tool: &Tool, value: &str) -> String {
    format!(
        "Input files follow -in, as in: {} -in {value}. Put quotes around a value with spaces.",
        tool.name
    )
}

/// Which outputs write this kind of file. Empty if none does.
pub fn for_extension(tool: &Tool, extension: &str) -> String {
    if extension == "xlsx" {
        return "A spreadsheet opens the tables that end in .csv.".to_owned();
    }
    for writer in [tool, &tools::EXPORT, &tools::REPORT] {
        let mut outputs = writer.params();
        outputs.retain(|param| param.is_output() && param.has_format(extension));
        let names: Vec<_> = outputs.iter().map(|param| format!("-{}", param.name)).collect();
        if !names.is_empty() {
            return format!("{} writes {extension} with {}.", writer.name, names.join(", "));
        }
    }
    String::new()
}
