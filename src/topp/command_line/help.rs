//! The usage text, in TOPP's spelling.

use super::REQUESTS;
use crate::topp::param::{Kind, Param};
use crate::topp::{COMMON, Tool};

const WIDTH: usize = 100;
const INDENT: usize = 30;

pub fn usage(tool: &Tool, advanced: bool) -> String {
    let Tool { name, summary, manual, usage, .. } = tool;
    let mut text = format!("{name} -- {summary}\n\nExample:\n  {name} {usage}\n\n");
    text += &format!("{}\n\nVersion: {}\n\n", wrap(manual, WIDTH).join("\n"), crate::VERSION);
    text += "Options (required ones are marked with *):\n";
    let shown = tool.params().into_iter().filter(|param| advanced || param.in_short_help);
    let (common, own): (Vec<_>, Vec<_>) =
        shown.partition(|param| COMMON.iter().any(|common| common.name == param.name));
    text.extend(own.into_iter().map(param_entry));
    text += "\nCommon TOPP options:\n";
    text.extend(common.into_iter().map(param_entry));
    for (name, placeholder, description) in
        REQUESTS.into_iter().filter(|request| advanced || request.0 != "instance")
    {
        let dashes = if placeholder.is_empty() { "--" } else { "-" };
        text += &entry(&format!("{dashes}{name} {placeholder}"), &[description]);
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
    let mut paragraphs = paragraphs(param);
    match &mut paragraphs[..] {
        _ if notes.is_empty() => {}
        [only] => *only += &format!(" ({notes})"),
        _ => paragraphs.push(format!("({notes})")),
    }
    let mark = if param.required { "*" } else { "" };
    entry(&format!("-{} {placeholder}{mark}", param.name), &paragraphs)
}

/// Each choice that the description explains, as in `occam: ...`, starts a line.
fn paragraphs(param: &Param) -> Vec<String> {
    let mut text = param.description.to_owned();
    if let Kind::Choice(options) = param.kind {
        for option in options() {
            text = text.replace(&format!(". {option}: "), &format!(".\n{option}: "));
        }
    }
    text.lines().map(str::to_owned).collect()
}

fn entry(option: &str, paragraphs: &[impl AsRef<str>]) -> String {
    let lines: Vec<_> =
        paragraphs.iter().flat_map(|text| wrap(text.as_ref(), WIDTH - INDENT)).collect();
    let lines = lines.join(&format!("\n{:INDENT$}", ""));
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
