//! The manual's page of parameters.

use crate::topp::param::{Kind, Param};
use crate::topp::{Tool, tools};

pub fn page() -> String {
    let mut params: Vec<&Param> = Vec::new();
    for param in tools::ALL.into_iter().flat_map(Tool::params) {
        params.extend(params.iter().all(|known| !are_same(known, param)).then_some(param));
    }
    let rows: String = params.into_iter().map(row).collect();
    format!(
        "# Parameters\n\nTool names are given without their `Protea`. Hosts hide the \
         parameters in italics at first, and so does `--help` with most of them.\n\n| Parameter | Tools | Default | Allowed | Meaning |\n|---|---|---|---|---|\n{rows}"
    )
}

/// Tools can give one name different meanings.
fn are_same(a: &Param, b: &Param) -> bool {
    (a.name, a.description) == (b.name, b.description)
}

fn row(param: &Param) -> String {
    let owners =
        tools::ALL.into_iter().filter(|tool| tool.params().iter().any(|own| are_same(own, param)));
    let owners: Vec<_> = owners
        .map(|tool| {
            tool.name.strip_prefix("Protea").filter(|rest| !rest.is_empty()).unwrap_or(tool.name)
        })
        .collect();
    let owners =
        if owners.len() == tools::ALL.len() { "all".to_owned() } else { owners.join(", ") };
    let emphasis = if param.advanced { "*" } else { "" };
    let default =
        if matches!(param.kind, Kind::Flag) { "off".to_owned() } else { param.default_text() };
    let (allowed, meaning) =
        (param.allowed().unwrap_or_default(), param.description.replace('|', "\\|"));
    format!(
        "| {emphasis}`-{}`{emphasis} | {owners} | {default} | {allowed} | {meaning} |\n",
        param.name
    )
}
