//! TOPPAS's tool registration, and the example pipelines. A pipeline stores every parameter of its
//! nodes, so it has to follow the declarations too.

use crate::io::text::Render;
use crate::io::xml::Xml;
use crate::topp::param::Param;
use crate::topp::{DEBUG, Tool, Values, ini, tools};

pub fn registration() -> String {
    let mut text = String::new();
    Xml::document(&mut text).within("ttd", |xml| {
        for tool in tools::ALL {
            xml.tag("tool").attr("status", "internal").around(|xml| {
                xml.tag("name").text(tool.name);
                xml.tag("category").text(ini::CATEGORY);
            });
        }
    });
    text
}

pub fn pipelines() -> impl Iterator<Item = (&'static str, String)> {
    [("protein_groups", protein_groups()), ("bsa", bsa())]
        .into_iter()
        .map(|(name, pipeline)| (name, pipeline.render()))
}

fn protein_groups() -> Pipeline {
    let mut flow = Pipeline::new(
        "From search results to protein groups, with OpenMS's IDFilter and MzTabExporter among Protea's tools.",
    );
    let results =
        flow.input((0, 0), &["../example/simulated.target.tsv", "../example/simulated.decoy.tsv"]);
    let fasta = flow.input((2, -1), &["../example/simulated.fasta"]);
    let complexes = flow.input((6, -1), &["../example/simulated.complexes.gmt"]);
    let all = flow.collector((1, 0), (results, NO_PORT));
    let compile = flow.protea(
        (2, 0),
        &tools::COMPILE,
        &[],
        &[(all, NO_PORT, "in"), (fasta, NO_PORT, "fasta")],
    );
    let fdr = flow.protea((3, 0), &tools::FDR, &[], &[(compile, "out", "in")]);
    let weak_psms =
        (Param::fraction("score:pep", 0.0, "The highest PEP that a PSM may have."), "0.999");
    let filter =
        flow.openms((4, 0), "IDFilter", &[IDS_IN, IDS_OUT, weak_psms], &[(fdr, "out", "in")]);
    let infer = flow.protea((5, 0), &tools::INFER, &[], &[(filter, "out", "in")]);
    let rescore = flow.protea(
        (6, 0),
        &tools::RESCORE,
        &[],
        &[(infer, "out", "in"), (complexes, NO_PORT, "complexes")],
    );
    let export = flow.protea((7, 0), &tools::EXPORT, &[], &[(rescore, "out", "in")]);
    let table = (Param::output("out", &["mzTab"], ""), "");
    let exporter = flow.openms((8, 0), "MzTabExporter", &[IDS_IN, table], &[(export, "out", "in")]);
    flow.output((9, 0), "mzTab", (exporter, "out"));
    flow.output((8, 1), "groups", (export, "out_groups"));
    flow
}

fn bsa() -> Pipeline {
    const RUNS: &[&str] = &[
        "/usr/share/doc/openms/examples/BSA/BSA1.mzML",
        "/usr/share/doc/openms/examples/BSA/BSA2.mzML",
        "/usr/share/doc/openms/examples/BSA/BSA3.mzML",
    ];
    const DATABASE: &str = "/usr/share/doc/openms/examples/TOPPAS/data/BSA_Identification/18Protein_SoCe_Tr_detergents_trace_target_decoy.fasta";
    let mut flow = Pipeline::new(
        "From the BSA spectra of Debian's openms-doc to spectral counts of protein groups.",
    );
    let spectra = flow.input((0, 0), RUNS);
    let fasta = flow.input((1, -1), &[DATABASE]);
    let complexes = flow.input((7, -1), &["bsa.gmt"]);
    let comet = [
        (Param::input("in", &["mzML"], ""), ""),
        (Param::input("database", &["fasta"], ""), ""),
        IDS_OUT,
        (Param::text("comet_executable", ""), "comet-ms"),
        (Param::text("instrument", ""), "low_res"),
        (Param::fraction("fragment_mass_tolerance", 0.0, ""), "0.50025"),
        (Param::fraction("fragment_bin_offset", 0.0, ""), "0.4"),
    ];
    let search = flow.openms(
        (1, 0),
        "CometAdapter",
        &comet,
        &[(spectra, NO_PORT, "in"), (fasta, NO_PORT, "database")],
    );
    let all = flow.collector((3, 0), (search, "out"));
    let compile = flow.protea(
        (4, 0),
        &tools::COMPILE,
        &[],
        &[(all, NO_PORT, "in"), (fasta, NO_PORT, "fasta")],
    );
    let fdr = flow.protea((5, 0), &tools::FDR, &[], &[(compile, "out", "in")]);
    // With under a hundred good PSMs and a dozen proteins, no q-value can reach 1%.
    let few_proteins = ("protein_fdr", "0.25");
    let infer = flow.protea(
        (6, 0),
        &tools::INFER,
        &[few_proteins, ("psm_fdr", "0.05")],
        &[(fdr, "out", "in")],
    );
    let links = [(infer, "out", "in"), (complexes, NO_PORT, "complexes")];
    let rescore = flow.protea((7, 0), &tools::RESCORE, &[few_proteins, ("force", "true")], &links);
    let export = flow.protea((8, 0), &tools::EXPORT, &[few_proteins], &[(rescore, "out", "in")]);
    let counting = [
        IDS_IN,
        (Param::input("protein_groups", &["idXML"], ""), ""),
        (Param::output("out", &["csv"], ""), ""),
        (Param::integer("top", 0, 0, ""), "0"),
        (Param::text("average", ""), "sum"),
    ];
    let counts = flow.openms(
        (9, 1),
        "ProteinQuantifier",
        &counting,
        &[(search, "out", "in"), (export, "out", "protein_groups")],
    );
    flow.output((9, 0), "groups", (export, "out_groups"));
    flow.output((10, 1), "counts", (counts, "out"));
    // These have one file, which serves each of the three runs.
    for vertex in [fasta, export] {
        flow.vertices[vertex].is_recycled = true;
    }
    flow
}

/// The side of an edge that is no tool.
const NO_PORT: &str = "__no_name__";
const IDS_IN: (Param, &str) = (Param::input("in", &["idXML"], ""), "");
const IDS_OUT: (Param, &str) = (Param::output("out", &["idXML"], ""), "");

/// A column and a row.
type Place = (i64, i64);
/// A vertex, its output, and the input of the vertex that is being added.
type Link = (usize, &'static str, &'static str);

struct Pipeline {
    description: &'static str,
    vertices: Vec<Vertex>,
    edges: Vec<(Link, usize)>,
}

struct Vertex {
    place: Place,
    role: Role,
    is_recycled: bool,
}

enum Role {
    Input(&'static [&'static str]),
    Collector,
    Tool(&'static str, Vec<(Param, Vec<String>)>),
    Output(&'static str),
}

impl Pipeline {
    fn new(description: &'static str) -> Self {
        Self { description, vertices: Vec::new(), edges: Vec::new() }
    }

    fn add(&mut self, place: Place, role: Role, links: &[Link]) -> usize {
        let index = self.vertices.len();
        self.vertices.push(Vertex { place, role, is_recycled: false });
        self.edges.extend(links.iter().map(|&link| (link, index)));
        index
    }

    fn input(&mut self, place: Place, files: &'static [&'static str]) -> usize {
        self.add(place, Role::Input(files), &[])
    }

    fn collector(&mut self, place: Place, (source, port): (usize, &'static str)) -> usize {
        self.add(place, Role::Collector, &[(source, port, NO_PORT)])
    }

    fn output(
        &mut self,
        place: Place,
        folder: &'static str,
        (source, port): (usize, &'static str),
    ) {
        self.add(place, Role::Output(folder), &[(source, port, NO_PORT)]);
    }

    /// TOPPAS names an output by its type, and the next OpenMS tool goes by that name.
    fn protea(
        &mut self,
        place: Place,
        tool: &'static Tool,
        settings: &[(&str, &str)],
        links: &[Link],
    ) -> usize {
        let value = |(param, defaults): (&Param, &[String])| {
            let chosen = settings
                .iter()
                .chain(&[("out_type", "idXML")])
                .find(|(name, _)| *name == param.name);
            (*param, chosen.map_or(defaults.to_vec(), |&(_, value)| vec![value.to_owned()]))
        };
        self.add(
            place,
            Role::Tool(tool.name, Values::defaults(tool).iter().map(value).collect()),
            links,
        )
    }

    /// OpenMS's tools take their defaults for whatever a node does not store.
    fn openms(
        &mut self,
        place: Place,
        name: &'static str,
        params: &[(Param, &str)],
        links: &[Link],
    ) -> usize {
        let params = params
            .iter()
            .chain(&[(DEBUG, "0")])
            .map(|&(param, value)| (param, vec![value.to_owned()]));
        self.add(place, Role::Tool(name, params.collect()), links)
    }

    fn render(&self) -> String {
        let mut text = String::new();
        Xml::document(&mut text).tag("PARAMETERS").attr("version", "1.7.0").around(|xml| {
            xml.comment(super::NOTICE);
            node(xml, "info", |xml| {
                // Debian's TOPPAS 2.6 takes a file of its own version for a newer one.
                item(xml, "version", "string", "2.5.0");
                item(xml, "num_vertices", "int", self.vertices.len());
                item(xml, "num_edges", "int", self.edges.len());
                item(xml, "description", "string", format!("<![CDATA[{}]]>", self.description));
            });
            node(xml, "vertices", |xml| {
                for (index, vertex) in self.vertices.iter().enumerate() {
                    node(xml, index, |xml| vertex.render(xml));
                }
            });
            node(xml, "edges", |xml| {
                for (index, &((source, output, input), target)) in self.edges.iter().enumerate() {
                    let ends = format!("{source}/{target}");
                    let parts = [
                        ("source/target", ends.as_str()),
                        ("source_out_param", output),
                        ("target_in_param", input),
                    ];
                    node(xml, index, |xml| {
                        for (name, value) in parts {
                            node(xml, name, |xml| item(xml, "", "string", value))
                        }
                    });
                }
            });
        });
        text
    }
}

impl Vertex {
    fn render(&self, xml: &mut Xml) {
        item(xml, "recycle_output", "string", self.is_recycled);
        item(xml, "x_pos", "double", 200 * self.place.0);
        item(xml, "y_pos", "double", 180 * self.place.1);
        match &self.role {
            Role::Input(files) => {
                item(xml, "toppas_type", "string", "input file list");
                let list = xml.tag("ITEMLIST").attr("name", "file_names").attr("type", "string");
                list.around(|xml| {
                    for &file in *files {
                        xml.tag("LISTITEM").attr("value", file).empty();
                    }
                });
            }
            Role::Collector => {
                item(xml, "toppas_type", "string", "merger");
                item(xml, "round_based", "string", false);
            }
            Role::Tool(name, params) => {
                item(xml, "toppas_type", "string", "tool");
                item(xml, "tool_name", "string", *name);
                item(xml, "tool_type", "string", "");
                node(xml, "parameters", |xml| {
                    ini::items(
                        xml,
                        params.iter().map(|(param, values)| (param, &values[..])).collect(),
                    )
                });
            }
            Role::Output(folder) => {
                item(xml, "toppas_type", "string", "output file list");
                item(xml, "output_folder_name", "string", *folder);
            }
        }
    }
}

fn node(xml: &mut Xml, name: impl Render, content: impl FnOnce(&mut Xml)) {
    xml.tag("NODE").attr("name", name).around(content);
}

fn item(xml: &mut Xml, name: &str, kind: &str, value: impl Render) {
    xml.tag("ITEM").attr("name", name).attr("value", value).attr("type", kind).empty();
}
