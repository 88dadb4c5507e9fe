//! The files that tell workflow hosts about the tools, all made from the tools' declarations.
//! `cargo run --example descriptors` writes them, and a test fails while they are stale.

mod cwl;
mod galaxy;
mod python;
mod reference;
mod toppas;

use super::param::Param;
use super::{COMMON, FORCE, Tool, ini, tools};

const NOTICE: &str =
    "Generated from the parameter declarations; see docs/developing/development.md. Do not edit.";
/// The node generator makes an update site only of a plugin that is in a feature, which is in a site.
const KNIME_PLUGIN: &str = "knime/site/feature/plugin";

/// Each file's path within the repository, and its content.
pub fn all() -> Vec<(String, String)> {
    let mut files = vec![
        ("bindings/python/protea/_infer.py".to_owned(), python::module()),
        ("knime/site/updatesite.properties".to_owned(), knime_site()),
        ("knime/site/feature/feature.properties".to_owned(), knime_feature()),
        (format!("{KNIME_PLUGIN}/plugin.properties"), knime_plugin()),
        (format!("{KNIME_PLUGIN}/descriptors/mime.types"), mime_types()),
        ("workflows/toppas/Protea.ttd".to_owned(), toppas::registration()),
    ];
    files.extend(reference::pages());
    files.extend(
        toppas::pipelines().map(|(name, text)| (format!("workflows/toppas/{name}.toppas"), text)),
    );
    for tool in tools::ALL {
        let name = tool.name;
        files.extend([
            (format!("ctd/{name}.ctd"), ini::ctd(tool)),
            (format!("{KNIME_PLUGIN}/descriptors/{name}.ctd"), ini::ctd(tool)),
            (format!("workflows/galaxy/{name}.xml"), galaxy::wrapper(tool)),
            (format!("workflows/cwl/tools/{name}.cwl"), cwl::description(tool)),
        ]);
    }
    files
}

/// Galaxy and CWL look after threads, logs and progress themselves.
fn analysis_params(tool: &Tool) -> impl Iterator<Item = &'static Param> + Clone + use<> {
    let is_housekeeping = |param: &Param| {
        param.name != FORCE.name && COMMON.iter().any(|common| common.name == param.name)
    };
    tool.params().into_iter().filter(move |param| !is_housekeeping(param))
}

/// The parameter that chooses the format of an output that has several.
fn type_param(tool: &Tool, output: &Param) -> Option<&'static Param> {
    tool.params().into_iter().find(|param| param.name.strip_suffix("_type") == Some(output.name))
}

fn knime_site() -> String {
    format!(
        "# {NOTICE}\ngroupId=org.protea\nartifactId=org.protea.knime.update\ncategories=protea\nprotea_Label=Protea\n\
         protea_Description=Protein inference from peptide-spectrum matches\n"
    )
}

fn knime_feature() -> String {
    format!(
        "# {NOTICE}\nfeatureId=org.protea.knime.feature\nfeatureName=Protea\ngroupId=org.protea\nfeatureVersion={}\n\
         category=protea\n",
        crate::VERSION
    )
}

fn knime_plugin() -> String {
    format!(
        "# {NOTICE}\npluginPackage=org.protea.knime\npluginName=Protea\npluginVersion={}\n\
         nodeRepositoryRoot=community\nexecutor=LocalToolExecutor\ncommandGenerator=OpenMSCommandGenerator\n",
        crate::VERSION
    )
}

/// KNIME connects two ports if their extensions have the same type, so these are OpenMS's.
fn mime_types() -> String {
    let formats =
        tools::ALL.into_iter().flat_map(Tool::params).filter_map(Param::formats).flatten();
    let mut by_type = std::collections::BTreeMap::<String, Vec<&str>>::new();
    for &extension in formats {
        let name = match extension {
            "mzid" => "application/x-mzidentml".to_owned(),
            "fa" => "application/x-fasta".to_owned(),
            "tsv" | "csv" | "html" => format!("text/{extension}"),
            "txt" => "text/plain".to_owned(),
            "json" => "application/json".to_owned(),
            other => format!("application/x-{}", other.to_lowercase()),
        };
        let extensions = by_type.entry(name).or_default();
        extensions.extend((!extensions.contains(&extension)).then_some(extension));
    }
    by_type
        .into_iter()
        .map(|(name, extensions)| format!("{name} {}\n", extensions.join(" ")))
        .collect()
}
