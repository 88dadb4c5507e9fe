//! The descriptors, and the calls that workflow hosts make.

use std::path::Path;

use protea::topp::{Tool, descriptors, tools};

use crate::support::{Folder, ROOT};

#[test]
fn generated_files_are_current() {
    let files = descriptors::all();
    for (name, content) in &files {
        let committed = std::fs::read_to_string(Path::new(ROOT).join(name)).unwrap_or_default();
        assert!(committed == *content, "{name} is stale; run `cargo run --example descriptors`");
    }
    assert_eq!(Path::new(ROOT).join("ctd").read_dir().unwrap().count(), tools::ALL.len());
    let recipe =
        std::fs::read_to_string(Path::new(ROOT).join("packaging/bioconda/meta.yaml")).unwrap();
    assert!(recipe.contains(&format!("version = \"{}\"", env!("CARGO_PKG_VERSION"))));
}

/// Fills the tool's example into an INI or CTD. Files get the names that a host would give them.
fn filled(folder: &Folder, tool: &Tool, template: &str, extension: &str) -> String {
    let mut text = template.to_owned();
    let output = (tool.example.expected.0, "");
    for &(name, value) in tool.example.arguments.iter().chain([&output]) {
        let file = format!("{name}.{extension}");
        let value = match value {
            "" => file,
            _ if folder.path(value).exists() => {
                std::fs::copy(folder.path(value), folder.path(&file)).map(|_| file).unwrap()
            }
            _ => value.replace('"', "&quot;"),
        };
        let start = text.find(&format!(" name=\"{name}\" ")).unwrap();
        let end = start + text[start..].find('\n').unwrap();
        let line = match text[start..end].split_once(" value=\"") {
            Some((before, after)) => {
                format!("{before} value=\"{value}\"{}", after.split_once('"').unwrap().1)
            }
            None => format!("{}<LISTITEM value=\"{value}\"/>", &text[start..end]),
        };
        text.replace_range(start..end, &line);
    }
    text
}

/// KNIME passes a whole CTD, and leaves out the files that are not connected.
fn as_knime_writes_it(ctd: &str) -> String {
    ctd.split_inclusive('\n')
        .filter(|line| {
            !(line.contains(r#"value="" type="output-file""#)
                || line.contains(r#"value="" type="input-file""#))
        })
        .collect()
}

#[test]
fn each_tool_runs_from_its_ini_alone_and_from_its_ctd_alone() {
    for (tool, extension) in
        tools::ALL.into_iter().flat_map(|tool| [(tool, "dat"), (tool, "unknown")])
    {
        let folder = Folder::with_test_data();
        let ini = folder.ok(&format!("{} -write_ini -", tool.name));
        let ctd = std::fs::read_to_string(format!(
            "{ROOT}/knime/site/feature/plugin/descriptors/{}.ctd",
            tool.name
        ))
        .unwrap();
        let (output, text) = tool.example.expected;
        for params in [
            filled(&folder, tool, &ini, extension),
            as_knime_writes_it(&filled(&folder, tool, &ctd, extension)),
        ] {
            folder.write("params.ini", params);
            // Galaxy creates the outputs beforehand.
            folder.write(&format!("{output}.{extension}"), "");
            folder.ok(&format!("{} -ini params.ini", tool.name));
            assert!(folder.contains(&format!("{output}.{extension}"), text), "{}", tool.name);
        }
    }
}

/// KNIME activates all outputs at first, each with its first extension.
#[test]
fn no_optional_output_can_fail_a_node() {
    for tool in tools::ALL {
        let folder = Folder::with_test_data();
        let ctd = std::fs::read_to_string(format!("{ROOT}/ctd/{}.ctd", tool.name)).unwrap();
        let (mut params, mut outputs) = (String::new(), Vec::new());
        for line in filled(&folder, tool, &ctd, "dat").split_inclusive('\n') {
            let after =
                |key: &str| line.split_once(key).unwrap().1.split(['"', ',']).next().unwrap();
            if line.contains(r#"value="" type="output-file""#) {
                let name = format!("{}.{}", after("name=\""), after("supported_formats=\"*."));
                params += &line.replace(r#"value="""#, &format!("value=\"{name}\""));
                outputs.push(name);
            } else {
                params += line;
            }
        }
        // Without a database no protein has a length.
        let bare = folder.read("small.idXML").replace(" sequence=\"MKACDEFGHKMNPQSTRVWYAAK\"", "");
        folder.write("bare.idXML", bare);
        folder.ok("ProteaInfer -in bare.idXML -psm_fdr 1 -out in.idXML");
        folder.write("params.ini", as_knime_writes_it(&params));
        folder.ok(&format!("{} -ini params.ini -in in.idXML", tool.name));
        assert!(outputs.iter().all(|name| folder.path(name).exists()), "{}", tool.name);
    }
}

#[test]
fn a_failing_node_gives_its_code_and_message_and_no_output() {
    for tool in tools::ALL {
        let folder = Folder::with_test_data();
        let ctd = std::fs::read_to_string(format!("{ROOT}/ctd/{}.ctd", tool.name)).unwrap();
        folder.write("params.ini", filled(&folder, tool, &ctd, "dat"));
        folder.write("in.dat", &folder.read("in.dat")[..900]);
        let before = folder.names();
        folder
            .run(&format!("{} -ini params.ini", tool.name))
            .expect(3, &["in.dat, line", "truncated"]);
        assert_eq!(folder.names(), before);
    }
}

#[test]
fn the_knime_plugin_has_all_that_the_node_generator_needs() {
    let plugin = Path::new(ROOT).join("knime/site/feature/plugin");
    for name in [
        "plugin.properties",
        "DESCRIPTION",
        "COPYRIGHT",
        "LICENSE",
        "icons/category.png",
        "contributing-plugins",
        "payload",
    ] {
        assert!(plugin.join(name).exists(), "{name}");
    }
    let licence = std::fs::read(Path::new(ROOT).join("LICENSE")).unwrap();
    for folder in [&plugin, &plugin.join("..")] {
        // A link would become a stub in a checkout on Windows.
        assert!(
            !folder.join("LICENSE").is_symlink()
                && std::fs::read(folder.join("LICENSE")).unwrap() == licence
        );
        assert!(folder.join("DESCRIPTION").exists() && folder.join("COPYRIGHT").exists());
    }
    let types = std::fs::read_to_string(plugin.join("descriptors/mime.types")).unwrap();
    for line in [
        "application/x-idxml idXML",
        "application/x-mzidentml mzid",
        "application/x-mztab mzTab",
        "application/x-fasta fasta fa",
        "text/tsv tsv",
    ] {
        assert!(types.lines().any(|known| known == line), "{line}");
    }
}
