//! A tool in the Common Workflow Language 1.2. It needs no JavaScript.

use serde_json::json;

use super::{NOTICE, analysis_params};
use crate::topp::Tool;
use crate::topp::param::{Kind, Param};

/// An output parameter `x` takes a file name, and the file is the output `x_file`.
pub fn description(tool: &Tool) -> String {
    let first_output =
        analysis_params(tool).find(|param| param.is_output()).map(|param| param.name);
    let (mut inputs, mut outputs) = (String::new(), String::new());
    for param in analysis_params(tool) {
        let (id, is_main) = (param.identifier(), Some(param.name) == first_output);
        inputs += &format!("  {id}:\n    type: {}\n", cwl_type(param, param.required || is_main));
        if let Some([extension, ..]) = param.formats().filter(|_| is_main) {
            inputs += &format!("    default: result.{extension}\n");
        }
        inputs += &format!(
            "    doc: {}\n    inputBinding: {{prefix: \"-{}\"}}\n",
            json!(param.description),
            param.name
        );
        if param.is_output() {
            let optional = if is_main { "" } else { "?" };
            outputs += &format!(
                "  {id}_file:\n    type: File{optional}\n    outputBinding: {{glob: $(inputs.{id})}}\n"
            );
        }
    }
    let Tool { name, summary, manual, .. } = tool;
    format!(
        "# {NOTICE}\ncwlVersion: v1.2\nclass: CommandLineTool\nlabel: {}\ndoc: {}\n\
         baseCommand: {name}\narguments: [-threads, $(runtime.cores), -no_progress]\n\ninputs:\n{inputs}\noutputs:\n{outputs}",
        json!(summary),
        json!(manual)
    )
}

fn cwl_type(param: &Param, is_required: bool) -> String {
    let alternatives = match param.kind {
        Kind::Flag => "boolean",
        Kind::Text | Kind::Choice(_) | Kind::Output { .. } => "string",
        Kind::Texts => "string, {type: array, items: string}",
        Kind::Integer { .. } => "int",
        Kind::Fraction { .. } | Kind::Positive { .. } => "double",
        Kind::FractionOrAuto => "double, string",
        Kind::Input { list: false, formats } if formats.contains(&"idparquet") => "File, Directory",
        Kind::Input { list: true, formats } if formats.contains(&"idparquet") => {
            "File, Directory, {type: array, items: [File, Directory]}"
        }
        Kind::Input { list: false, .. } => "File",
        Kind::Input { list: true, .. } => "File, {type: array, items: File}",
    };
    match (alternatives.contains(','), is_required) {
        (true, true) => format!("[{alternatives}]"),
        (true, false) => format!("[\"null\", {alternatives}]"),
        (false, true) => alternatives.to_owned(),
        (false, false) => format!("{alternatives}?"),
    }
}
