//! The usage text, in TOPP's spelling.

use super::command_line::REQUESTS;
use super::param::{Kind, Param};
use super::{COMMON, Tool};

const WIDTH: usize = 100;
const INDENT: usize = 30;

pub fn usage(tool: &Tool, advanced: bool) -> String {
    let Tool { name, summary, manual, .. } = tool;
    let mut text = format!(
        "{name} -- {summary}\nVersion: {}\n\n{}\n\n",
        crate::VERSION,
        wrap(manual, WIDTH).join("\n")
    );
    text += &format!("Usage:\n  {name} <options>\n\nOptions (required ones are marked with *):\n");
    let shown = tool.params().into_iter().filter(|param| advanced || !param.advanced);
    let (common, own): (Vec<_>, Vec<_>) =
        shown.partition(|param| COMMON.iter().any(|common| common.name == param.name));
    text.extend(own.into_iter().map(param_entry));
    text += "\nCommon TOPP options:\n";
    text.extend(common.into_iter().map(param_entry));
    for (name, placeholder, description) in
        REQUESTS.into_iter().filter(|request| advanced || request.0 != "instance")
    {
        let dashes = if placeholder.is_empty() { "--" } else { "-" };
        text += &entry(&format!("{dashes}{name} {placeholder}"), description);
    }
    text
}

fn param_entry(param: &Param) -> String {
    let placeholder = match param.kind {
        Kind::Flag => "",
        Kind::Text => "<text>",
        Kind::Texts => "<texts>",
        Kind::Choice(_) => "<choice>",
        Kind::Integer { .. }
        | Kind::Fraction { .. }
        | Kind::Positive { .. }
        | Kind::FractionOrAuto => "<number>",
        Kind::Input { list: true, .. } => "<files>",
        Kind::Input { .. } | Kind::Output { .. } => "<file>",
    };
    let default =
        Some(param.default_text()).filter(|text| !text.is_empty() && !placeholder.is_empty());
    let label = if param.formats().is_some() { "formats" } else { "valid" };
    let notes = [
        default.map(|text| format!("default: {text}")),
        param.allowed().map(|text| format!("{label}: {text}")),
    ];
    let notes = notes.into_iter().flatten().collect::<Vec<_>>().join("; ");
    let description = if notes.is_empty() {
        param.description.to_owned()
    } else {
        format!("{} ({notes})", param.description)
    };
    entry(
        &format!("-{} {placeholder}{}", param.name, if param.required { "*" } else { "" }),
        &description,
    )
}

fn entry(option: &str, description: &str) -> String {
    let lines = wrap(description, WIDTH - INDENT).join(&format!("\n{:INDENT$}", ""));
    format!("  {option:width$} {lines}\n", width = INDENT - 3)
}

pub fn wrap(text: &str, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut().filter(|line| line.len() + word.len() < width) {
            Some(line) => line.extend([" ", word]),
            None => lines.push(word.to_owned()),
        }
    }
    lines
}
