//! Parses TOPP's command line. Its options have one dash, which clap reserves for single letters,
//! so they are rewritten first.

pub mod help;
pub mod hints;

use std::ffi::OsString;

use clap::error::{ContextKind, ErrorKind};
use clap::{Arg, ArgAction, ArgMatches, Command};

use super::Tool;
use super::param::{Kind, Param};
use crate::base::error::{Error, Result};

pub enum Request {
    Help { advanced: bool },
    Version,
    WriteIni { file: String, ini: Option<String> },
    WriteCtd { folder: String },
    Run { ini: Option<String> },
}

/// The options that are no parameters, with their placeholders and descriptions.
pub const REQUESTS: [(&str, &str, &str); 7] = [
    (
        "ini",
        "<file>",
        "Take the parameters from this INI or CTD file. The command line overrides it.",
    ),
    (
        "write_ini",
        "<file>",
        "Write the defaults, or the values of -ini, to an INI file ('-' for standard output).",
    ),
    ("write_ctd", "<folder>", "Write the tool's CTD description into this folder."),
    ("instance", "<n>", "The section of the INI file. Only 1 exists."),
    ("help", "", "Show the options."),
    ("helphelp", "", "Show the advanced options too."),
    ("version", "", "Show the version."),
];

pub type Given = Vec<(&'static Param, Vec<String>)>;

pub fn parse(tool: &Tool, arguments: &[OsString]) -> Result<(Request, Given)> {
    let params = tool.params();
    let rewritten = rewrite(arguments, &params);
    let matches = command(tool, &params)
        .try_get_matches_from(rewritten)
        .map_err(|cause| explain(tool, &cause))?;
    let one = |name: &str| {
        first_occurrence(&matches, name)
            .and_then(|values| values.into_iter().find(|value| !value.is_empty()))
    };
    let needed =
        |name: &str| one(name).ok_or_else(|| Error::illegal(format!("-{name} needs a value")));
    if one("instance").is_some_and(|instance| instance != "1") {
        return Err(Error::illegal("-instance can only be 1"));
    }
    let request = match () {
        () if matches.contains_id("helphelp") => Request::Help { advanced: true },
        () if matches.contains_id("help") => Request::Help { advanced: false },
        () if matches.contains_id("version") => Request::Version,
        () if matches.contains_id("write_ini") => {
            Request::WriteIni { file: needed("write_ini")?, ini: one("ini") }
        }
        () if matches.contains_id("write_ctd") => {
            Request::WriteCtd { folder: needed("write_ctd")? }
        }
        () => Request::Run { ini: one("ini") },
    };
    let mut given = Vec::new();
    for param in params {
        let Some(texts) = first_occurrence(&matches, param.name) else { continue };
        warn_of_missing_value(param, &texts);
        given.push((param, texts));
    }
    Ok((request, given))
}

/// An unset variable of a shell leaves its option bare. Hosts do the same on purpose, but only with
/// files and texts, which have no default to be mistaken about.
fn warn_of_missing_value(param: &Param, texts: &[String]) {
    let default = param.default_text();
    if texts.iter().all(String::is_empty)
        && !default.is_empty()
        && !matches!(param.kind, Kind::Flag)
    {
        log::warn!("-{} is given without a value, so it has its default, {default}.", param.name);
    }
}

/// Of a repeated option the first counts, as in OpenMS. For lists that would drop files unnoticed.
fn first_occurrence(matches: &ArgMatches, name: &str) -> Option<Vec<String>> {
    let mut occurrences = matches.get_occurrences::<String>(name)?;
    let first = occurrences.next()?.cloned().collect();
    if occurrences.next().is_some() {
        log::warn!(
            "-{name} is given more than once, and only the first counts. A list follows a single -{name}."
        );
    }
    Some(first)
}

/// A token is an option if a letter follows its one or two dashes, so `-1.5` is a value.
fn option_name(token: &OsString) -> Option<&str> {
    let name = token.to_str()?.strip_prefix('-')?;
    Some(name.strip_prefix('-').unwrap_or(name))
        .filter(|name| name.starts_with(|c: char| c.is_ascii_alphabetic()))
}

fn rewrite(arguments: &[OsString], params: &[&Param]) -> Vec<OsString> {
    let takes_text = |name: &str| {
        params.iter().any(|param| param.name == name && matches!(param.kind, Kind::Text))
    };
    let mut tokens = arguments.iter().peekable();
    let mut rewritten = Vec::new();
    while let Some(token) = tokens.next() {
        let Some(name) = option_name(token) else {
            rewritten.push(token.clone());
            continue;
        };
        let mut option = OsString::from(format!("--{}", if name == "h" { "help" } else { name }));
        // Joined to its option, a pattern such as `-.*` cannot be taken for one.
        if let Some(value) = tokens.next_if(|next| takes_text(name) && option_name(next).is_none())
        {
            option.extend(["=".as_ref(), value.as_os_str()]);
        }
        rewritten.push(option);
    }
    rewritten
}

fn command(tool: &Tool, params: &[&Param]) -> Command {
    let option = |name: &'static str, most: usize| {
        let option = Arg::new(name).long(name).action(ArgAction::Append).num_args(0..=most);
        if most == 0 {
            option.default_missing_value("true")
        } else {
            option.allow_negative_numbers(true)
        }
    };
    let most = |param: &Param| {
        if param.is_list() { usize::MAX } else { usize::from(!matches!(param.kind, Kind::Flag)) }
    };
    Command::new(tool.name)
        .no_binary_name(true)
        .disable_help_flag(true)
        .args(params.iter().map(|param| option(param.name, most(param))))
        .args(
            REQUESTS
                .map(|(name, placeholder, _)| option(name, usize::from(!placeholder.is_empty()))),
        )
}

fn explain(tool: &Tool, cause: &clap::Error) -> Error {
    let context = |kind| cause.get(kind).map(|value| value.to_string().replacen("--", "-", 1));
    let culprit = context(ContextKind::InvalidArg).unwrap_or_default();
    let see_help = format!("See {} --helphelp.", tool.name);
    match cause.kind() {
        ErrorKind::UnknownArgument if culprit.starts_with('-') => {
            let similar = context(ContextKind::SuggestedArg);
            let hint = hints::for_option(tool, &culprit)
                .or(similar.map(|similar| format!("Did you mean {similar}?")));
            Error::illegal(format!("there is no option {culprit}")).remedy(hint.unwrap_or(see_help))
        }
        ErrorKind::UnknownArgument => Error::illegal(format!("'{culprit}' belongs to no option"))
            .remedy(hints::for_stray_value(tool, &culprit)),
        ErrorKind::InvalidUtf8 => Error::illegal("an argument is not valid UTF-8").remedy(see_help),
        _ => Error::illegal(format!("{culprit} has a value too many")).remedy(see_help),
    }
}
