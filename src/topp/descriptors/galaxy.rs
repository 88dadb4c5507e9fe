//! A Galaxy tool wrapper.

use super::{NOTICE, analysis_params, type_param};
use crate::io::text::Joined;
use crate::io::xml::{Tag, Xml};
use crate::topp::Tool;
use crate::topp::help::wrap;
use crate::topp::param::{AUTO, Kind, Param};

/// A dataset of Galaxy is one file.
const FOLDER_FORMAT: &str = "idparquet";

pub fn wrapper(tool: &Tool) -> String {
    let mut text = String::new();
    (Xml::document(&mut text).tag("tool"))
        .attr("id", tool.name.to_lowercase())
        .attr("name", tool.name)
        .attr("version", (crate::VERSION, "+galaxy0"))
        .attr("profile", "24.2")
        .attr("license", env!("CARGO_PKG_LICENSE"))
        .around(|xml| {
            xml.comment(NOTICE);
            let summary = tool.summary.trim_end_matches('.');
            xml.tag("description").text((summary[..1].to_lowercase(), &summary[1..]));
            xml.within("requirements", |xml| {
                xml.tag("requirement")
                    .attr("type", "package")
                    .attr("version", crate::VERSION)
                    .text("protea");
            });
            xml.tag("version_command").text((tool.name, " --version"));
            xml.tag("command").attr("detect_errors", "exit_code").verbatim(&command(tool));
            xml.within("inputs", |xml| inputs(xml, tool));
            xml.within("outputs", |xml| outputs(tool).for_each(|param| output(xml, tool, param)));
            xml.within("tests", |xml| test(xml, tool));
            xml.tag("help").verbatim(&help(tool));
            xml.within("citations", |xml| {
                for paper in tool.citations {
                    xml.tag("citation").attr("type", "doi").text(paper.doi);
                }
            });
        });
    text
}

fn outputs(tool: &Tool) -> impl Iterator<Item = &'static Param> + use<> {
    analysis_params(tool).filter(|param| param.is_output())
}

/// `in` is a keyword of the template language.
fn name(param: &Param) -> String {
    if param.name == "in" { "input".to_owned() } else { param.identifier() }
}

/// Values stand in single quotes and are joined to their option, so none is run or taken for an option.
fn command(tool: &Tool) -> String {
    let argument = |param: &Param| {
        let section = if param.advanced { "advanced." } else { "" };
        let (option, variable) = (param.name, format!("${section}{}", name(param)));
        let joined = format!("'--{option}={variable}'");
        let each = |value: &str| {
            format!(
                "#if {variable}\n    -{option}\n    #for $item in {variable}\n        '{value}'\n    #end for\n#end if"
            )
        };
        match param.kind {
            Kind::Flag => variable.clone(),
            Kind::Input { list: true, .. } => each("$item"),
            Kind::Texts => each("$item.value"),
            Kind::Input { .. } | Kind::Text => format!("#if {variable}\n    {joined}\n#end if"),
            Kind::Output { .. } => format!(
                "#if '{option}' in str($wanted).split(',')\n    -{option} '{variable}'\n#end if"
            ),
            _ => joined,
        }
    };
    let arguments: Vec<_> = analysis_params(tool).map(argument).collect();
    format!(
        "{} -threads \"\\${{GALAXY_SLOTS:-1}}\" -no_progress\n{}",
        tool.name,
        arguments.join("\n")
    )
}

fn datatype<'a>(extension: &'a str, param: &Param) -> &'a str {
    match extension {
        "idXML" => "idxml",
        "consensusXML" => "consensusxml",
        "featureXML" => "featurexml",
        "mzTab" => "mztab",
        "pepXML" => "pepxml",
        "mzML" => "mzml",
        "protXML" => "protxml",
        "tsv" | "gmt" | "psmtsv" | "spectra" => "tabular",
        "pout" => "percout",
        "pin" => "percin",
        "fa" => "fasta",
        "msf" => "sqlite",
        "safetensors" => "binary",
        "dat" => "txt",
        "gz" if param.formats().is_some_and(|formats| formats.contains(&"fasta")) => "fasta.gz",
        "gz" if param.formats().is_some_and(|formats| formats.contains(&"mgf")) => "mgf",
        "gz" => "tabular.gz",
        other => other,
    }
}

fn file_formats(param: &Param) -> impl Iterator<Item = &'static str> {
    param.formats().into_iter().flatten().copied().filter(|&format| format != FOLDER_FORMAT)
}

fn datatypes(param: &Param) -> Vec<&'static str> {
    let mut datatypes = Vec::new();
    for datatype in file_formats(param).map(|extension| datatype(extension, param)) {
        datatypes.extend((!datatypes.contains(&datatype)).then_some(datatype));
    }
    datatypes
}

fn inputs(xml: &mut Xml, tool: &Tool) {
    let params = analysis_params(tool).filter(|param| !param.is_output());
    for param in params.clone().filter(|param| !param.advanced) {
        input(xml, param);
    }
    let select = xml
        .tag("param")
        .attr("name", "wanted")
        .attr("type", "select")
        .attr("multiple", true)
        .attr("optional", false);
    select.attr("label", "Outputs").around(|xml| {
        for param in outputs(tool) {
            let is_usual = ["out", tool.example.expected.0].contains(&param.name);
            xml.tag("option")
                .attr("value", param.name)
                .optional("selected", is_usual.then_some(true))
                .text(param.description);
        }
    });
    let section = xml
        .tag("section")
        .attr("name", "advanced")
        .attr("title", "Advanced options")
        .attr("expanded", false);
    section.around(|xml| params.filter(|param| param.advanced).for_each(|param| input(xml, param)));
}

fn input(xml: &mut Xml, param: &Param) {
    let default = param.default_text();
    match param.kind {
        Kind::Flag => field(xml, param, "boolean")
            .attr("truevalue", ('-', param.name))
            .attr("falsevalue", "")
            .attr("checked", false)
            .empty(),
        Kind::Text => field(xml, param, "text").attr("optional", true).around(keep_any_text),
        Kind::Texts => xml
            .tag("repeat")
            .attr("name", name(param))
            .attr("title", label_and_help(param).0)
            .attr("help", label_and_help(param).1)
            .around(|xml| {
                xml.tag("param")
                    .attr("name", "value")
                    .attr("type", "text")
                    .attr("optional", false)
                    .attr("label", "Name")
                    .around(|xml| {
                        keep_any_text(xml);
                        xml.tag("validator")
                            .attr("type", "regex")
                            .attr("message", "It must not start with a dash.")
                            .text("[^-].*");
                    });
            }),
        Kind::Choice(options) => field(xml, param, "select").around(|xml| {
            for option in
                options().into_iter().filter(|option| !["", FOLDER_FORMAT].contains(option))
            {
                xml.tag("option").attr("value", option).text(option);
            }
        }),
        Kind::Integer { min, .. } => {
            field(xml, param, "integer").attr("value", default).attr("min", min).empty()
        }
        Kind::Fraction { .. } => field(xml, param, "float")
            .attr("value", default)
            .attr("min", '0')
            .attr("max", '1')
            .empty(),
        Kind::Positive { .. } => {
            field(xml, param, "float").attr("value", default).attr("min", '0').empty()
        }
        Kind::FractionOrAuto => {
            field(xml, param, "text").attr("value", default).attr("optional", false).around(|xml| {
                let validator =
                    xml.tag("validator").attr("type", "regex").attr("message", param.allowed());
                validator.text(format!("({AUTO}|[0-9.eE-]+)$"));
            })
        }
        Kind::Input { list, .. } => {
            let data = field(xml, param, "data").attr("format", Joined(datatypes(param), ','));
            data.attr("multiple", list).attr("optional", !param.required).empty();
        }
        Kind::Output { .. } => {}
    }
}

fn field<'x, 'a>(xml: &'x mut Xml<'a>, param: &Param, kind: &str) -> Tag<'x, 'a> {
    let (label, help) = label_and_help(param);
    xml.tag("param")
        .attr("name", name(param))
        .attr("type", kind)
        .attr("label", label)
        .attr("help", help)
}

/// A description starts with a sentence that can stand alone.
fn label_and_help(param: &Param) -> (&'static str, String) {
    let (label, rest) = param.description.split_once(". ").unwrap_or((param.description, ""));
    (label.trim_end_matches('.'), format!("{rest} (-{})", param.name).trim_start().to_owned())
}

/// Galaxy would replace most of a regular expression's characters. Only the quote needs care.
fn keep_any_text(xml: &mut Xml) {
    xml.within("sanitizer", |xml| {
        xml.tag("valid")
            .attr("initial", "string.printable")
            .around(|xml| xml.tag("remove").attr("value", '\'').empty());
        xml.tag("mapping")
            .attr("initial", "none")
            .around(|xml| xml.tag("add").attr("source", '\'').attr("target", r#"'"'"'"#).empty());
    });
}

fn output(xml: &mut Xml, tool: &Tool, param: &Param) {
    let (datatypes, chooser) = (datatypes(param), type_param(tool, param));
    let label = format!(
        "${{tool.name}} on ${{on_string}}: {}",
        param.name.strip_prefix("out_").unwrap_or("result")
    );
    xml.tag("data")
        .attr("name", param.name)
        .attr("format", datatypes[0])
        .attr("label", label)
        .around(|xml| {
            // A single choice arrives as a text and not as a list.
            xml.tag("filter").text(format!(
                "'{}' in (wanted if isinstance(wanted, list) else [wanted])",
                param.name
            ));
            let Some(chooser) = chooser else { return };
            xml.within("change_format", |xml| {
                for (format, &datatype) in file_formats(param).zip(&datatypes).skip(1) {
                    xml.tag("when")
                        .attr("input", chooser.name)
                        .attr("value", format)
                        .attr("format", datatype)
                        .empty();
                }
            });
        });
}

fn test(xml: &mut Xml, tool: &Tool) {
    let arguments = |xml: &mut Xml, advanced: bool| {
        for param in analysis_params(tool).filter(|param| param.advanced == advanced) {
            let Some(&(_, value)) =
                tool.example.arguments.iter().find(|(known, _)| *known == param.name)
            else {
                continue;
            };
            let datatype = param
                .formats()
                .and(value.rsplit('.').next())
                .map(|extension| datatype(extension, param));
            match param.kind {
                Kind::Texts => xml.tag("repeat").attr("name", name(param)).around(|xml| {
                    xml.tag("param").attr("name", "value").attr("value", value).empty()
                }),
                _ => xml
                    .tag("param")
                    .attr("name", name(param))
                    .attr("value", value)
                    .optional("ftype", datatype)
                    .empty(),
            }
        }
    };
    let has_advanced = analysis_params(tool).any(|param| {
        param.advanced && tool.example.arguments.iter().any(|(known, _)| *known == param.name)
    });
    let (output, text) = tool.example.expected;
    xml.tag("test").attr("expect_num_outputs", '1').around(|xml| {
        arguments(xml, false);
        xml.tag("param").attr("name", "wanted").attr("value", output).empty();
        if has_advanced {
            xml.tag("section").attr("name", "advanced").around(|xml| arguments(xml, true));
        }
        xml.tag("output").attr("name", output).around(|xml| {
            xml.within("assert_contents", |xml| xml.tag("has_text").attr("text", text).empty());
        });
    });
    // A failure must show Galaxy its exit code and its message.
    xml.tag("test").attr("expect_failure", true).attr("expect_exit_code", '3').around(|xml| {
        for param in analysis_params(tool).filter(|param| param.required) {
            xml.tag("param")
                .attr("name", name(param))
                .attr("value", "unknown.txt")
                .attr("ftype", "tabular")
                .empty();
        }
        xml.within("assert_stderr", |xml| {
            xml.tag("has_text").attr("text", "not recognised").empty()
        });
    });
}

fn help(tool: &Tool) -> String {
    let entry = |param: &Param| {
        format!("``{}``\n  {}\n", param.name, wrap(param.description, 96).join("\n  "))
    };
    let outputs: Vec<_> = outputs(tool).map(entry).collect();
    format!(
        "**What it does**\n\n{}\n\n{}\n\n**Outputs**\n\n{}",
        tool.summary,
        wrap(tool.manual, 100).join("\n"),
        outputs.join("\n")
    )
}
