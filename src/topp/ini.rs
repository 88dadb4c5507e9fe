//! OpenMS's INI files, and CTD files, which wrap an INI in a description of the tool.

use std::path::Path;

use super::param::{Kind, Param};
use super::{Tool, Values};
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::base::order::Order;
use crate::io::source::Source;
use crate::io::text::Joined;
use crate::io::xml::{self, Element, Handler, Xml};

/// Where hosts list the tools.
pub const CATEGORY: &str = "Protein Inference";

pub fn render(tool: &Tool, values: &Values) -> String {
    let mut text = String::new();
    parameters(&mut Xml::document(&mut text), tool, values);
    text
}

pub fn ctd(tool: &'static Tool) -> String {
    let mut text = String::new();
    (Xml::document(&mut text).tag("tool").attr("ctdVersion", "1.7"))
        .attr("version", crate::VERSION)
        .attr("name", tool.name)
        .attr("category", CATEGORY)
        .around(|xml| {
            xml.tag("description").text(tool.summary);
            xml.tag("manual").text(tool.manual);
            xml.tag("executableName").text(tool.name);
            xml.within("citations", |xml| {
                for paper in tool.citations {
                    xml.tag("citation").attr("doi", paper.doi).empty();
                }
            });
            parameters(xml, tool, &Values::defaults(tool));
        });
    text
}

fn parameters(xml: &mut Xml, tool: &Tool, values: &Values) {
    let version =
        Param::text("version", "The version of the tool that wrote this file.").advanced();
    xml.tag("PARAMETERS").attr("version", "1.7.0").start();
    xml.tag("NODE").attr("name", tool.name).attr("description", tool.summary).start();
    item(xml, &version, &[crate::VERSION.to_owned()]);
    xml.tag("NODE")
        .attr("name", "1")
        .attr("description", format!("Instance '1' section for '{}'", tool.name))
        .start();
    items(xml, values.iter().collect());
    for name in ["NODE", "NODE", "PARAMETERS"] {
        xml.end(name);
    }
}

/// Each parameter with its values, in the node of its section.
pub fn items(xml: &mut Xml, mut entries: Vec<(&Param, &[String])>) {
    entries.order_by_key(|(param, _)| param.section_and_name().0);
    for entries in entries.chunk_by(|a, b| a.0.section_and_name().0 == b.0.section_and_name().0) {
        let items =
            |xml: &mut Xml| entries.iter().for_each(|(param, values)| item(xml, param, values));
        match entries[0].0.section_and_name().0 {
            "" => items(xml),
            section => xml.tag("NODE").attr("name", section).attr("description", "").around(items),
        }
    }
}

fn item(xml: &mut Xml, param: &Param, values: &[String]) {
    let (type_name, restrictions) = match param.kind {
        Kind::Flag => ("bool", None),
        Kind::Text | Kind::Texts | Kind::FractionOrAuto => ("string", None),
        Kind::Choice(_) => ("string", param.allowed().map(|options| options.replace(", ", ","))),
        Kind::Integer { min, .. } => ("int", Some(format!("{min}:"))),
        Kind::Fraction { .. } => ("double", Some("0.0:1.0".to_owned())),
        Kind::Positive { .. } => ("double", Some("0.0:".to_owned())),
        Kind::Input { .. } => ("input-file", None),
        Kind::Output { .. } => ("output-file", None),
    };
    let tag = (xml.tag(if param.is_list() { "ITEMLIST" } else { "ITEM" }))
        .attr("name", param.section_and_name().1)
        .optional("value", (!param.is_list()).then_some(values.first()))
        .attr("type", type_name)
        .attr("description", param.description)
        .attr("required", param.required)
        .attr("advanced", param.advanced)
        .optional("restrictions", restrictions)
        .optional(
            "supported_formats",
            param.formats().map(|all| Joined(all.iter().map(|&one| ("*.", one)), ',')),
        );
    match param.is_list() {
        true => tag.around(|xml| {
            for value in values {
                xml.tag("LISTITEM").attr("value", value).empty();
            }
        }),
        false => tag.empty(),
    }
}

/// Applies the values of an INI or CTD file.
pub fn load(path: &str, tool: &Tool, values: &mut Values) -> Result<()> {
    read(Source::open(Path::new(path))?, tool, values).map_err(|error| error.in_file(path))
}

pub fn read(source: Source, tool: &Tool, values: &mut Values) -> Result<()> {
    if !matches!(xml::root_name(&source.head), Some("PARAMETERS" | "tool")) {
        return Err(
            Error::corrupt("this is no INI or CTD file").remedy("Make one with -write_ini.")
        );
    }
    let mut file = IniFile::default();
    xml::read(source, &mut file)?;
    file.apply(tool, values)
}

#[derive(Default)]
struct IniFile {
    nodes: Vec<String>,
    /// By their full names, such as `ProteaInfer:1:method`.
    items: Vec<(String, Vec<String>)>,
}

impl Handler for IniFile {
    fn open(&mut self, element: &Element) -> Result<()> {
        let value = element.get("value").map(|value| value.replace("#br#", "\n"));
        match element.name {
            "NODE" => {
                self.nodes.push(element.require("name")?.to_owned());
                // Each item gets a copy of the names above it.
                if self.nodes.iter().map(String::len).sum::<usize>() > limits::INI_PATH_BYTES {
                    return Err(limits::exceeded(format!(
                        "the names of the sections are longer than {} characters",
                        limits::INI_PATH_BYTES
                    )));
                }
            }
            "ITEM" | "ITEMLIST" => {
                let name = format!("{}:{}", self.nodes.join(":"), element.require("name")?);
                self.items.push((name, value.into_iter().collect()));
            }
            "LISTITEM" => {
                if let Some((_, list)) = self.items.last_mut() {
                    list.extend(value.clone());
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, name: &str) -> Result<()> {
        self.nodes.pop_if(|_| name == "NODE");
        Ok(())
    }
}

impl IniFile {
    fn apply(&self, tool: &Tool, values: &mut Values) -> Result<()> {
        let params = tool.params();
        // From the weakest section to the strongest. `common:` serves other tools too.
        let sections =
            ["common:".to_owned(), format!("common:{}:", tool.name), format!("{}:1:", tool.name)];
        for (index, section) in sections.iter().enumerate() {
            for (name, texts) in self
                .items
                .iter()
                .filter_map(|(key, texts)| Some((key.strip_prefix(section)?, texts)))
            {
                match params.iter().find(|param| param.name == name) {
                    Some(param) => values.set(param, texts.clone())?,
                    None if index == 0 => {}
                    None => {
                        let nearest = crate::base::tally::nearest(
                            name,
                            params.iter().map(|param| param.name),
                        );
                        return Err(Error::illegal(format!(
                            "{} has no parameter '{name}'",
                            tool.name
                        ))
                        .remedy(format!(
                            "The nearest is '{nearest}'; -write_ini lists them all."
                        )));
                    }
                }
            }
        }
        let version = self.items.iter().find(|(key, _)| *key == format!("{}:version", tool.name));
        if let Some(other) =
            version.and_then(|(_, texts)| texts.first()).filter(|&text| text != crate::VERSION)
        {
            log::warn!(
                "The INI file is from version {other}, and this is {}. Its values are used.",
                crate::VERSION
            );
        }
        if !self
            .items
            .iter()
            .any(|(key, _)| sections.iter().any(|section| key.starts_with(section)))
        {
            log::warn!("The INI file has no section for {}, so it is not used.", tool.name);
        }
        Ok(())
    }
}
