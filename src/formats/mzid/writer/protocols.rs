//! The parts of the document that describe the analysis.

use super::super::{AVERAGE_MASSES, PPM, SPECIFICITY_RULES, TOLERANCE_PLUS};
use super::sequences::modification_term;
use super::{DATABASE_ID, GROUP_LIST_ID, LIST_ID, cv, cv_with_unit, user_param};
use crate::formats::common::provenance::{Gaps, Provenance};
use crate::formats::common::vocabulary::{self, CUSTOM_SOFTWARE, Term};
use crate::io::xml::Xml;
use crate::model::chemistry;
use crate::model::{Inference, Metadata, Tables, Tolerance, ValueType, normalized};
use crate::notation::DeclaredModification;

const NO_THRESHOLD: Term = ("MS:1001494", "no threshold");
const PROTEA_ID: &str = "SW_Protea";

pub fn head(data: &Tables) -> String {
    let mut text = String::new();
    let mut xml = Xml::document(&mut text);
    xml.tag("MzIdentML")
        .attr("xmlns", "http://psidev.info/psi/pi/mzIdentML/1.2")
        .attr("id", "Protea")
        .attr("version", "1.2.0")
        .start();
    xml.within("cvList", |xml| {
        for (id, name, uri) in [
            (
                "PSI-MS",
                "PSI-MS",
                "https://raw.githubusercontent.com/HUPO-PSI/psi-ms-CV/master/psi-ms.obo",
            ),
            ("UNIMOD", "UNIMOD", "http://www.unimod.org/obo/unimod.obo"),
            ("UO", "Unit Ontology", "http://purl.obolibrary.org/obo/uo.obo"),
        ] {
            xml.tag("cv").attr("id", id).attr("fullName", name).attr("uri", uri).empty();
        }
    });
    xml.within("AnalysisSoftwareList", |xml| {
        for (index, (engine, version)) in data.engines().into_iter().enumerate() {
            software(xml, &format!("SW_{index}"), engine, version);
        }
        software(xml, PROTEA_ID, "Protea", crate::VERSION);
    });
    text
}

fn software(xml: &mut Xml, id: &str, name: &str, version: &str) {
    let name = if name.is_empty() { "unknown" } else { name };
    xml.tag("AnalysisSoftware")
        .attr("id", id)
        .attr("name", name)
        .nonempty("version", version)
        .around(|xml| {
            xml.within("SoftwareName", |xml| match vocabulary::engine(name) {
                Some(term) => cv(xml, term).empty(),
                None => cv(xml, CUSTOM_SOFTWARE).attr("value", name).empty(),
            });
        });
}

/// Everything between the sequences and the results. Leaves `AnalysisData` open.
pub fn analyses_and_inputs(data: &Tables) -> String {
    let search = widest_settings(data);
    let is_of_one_engine = !data.searches.is_empty() && !is_consensus(data);
    let mut text = String::new();
    let xml = &mut Xml::at_depth(&mut text, 1);
    xml.within("AnalysisCollection", |xml| analyses(xml, data));
    xml.within("AnalysisProtocolCollection", |xml| {
        xml.tag("SpectrumIdentificationProtocol")
            .attr("id", "SIP")
            .attr("analysisSoftware_ref", if is_of_one_engine { "SW_0" } else { PROTEA_ID })
            .around(|xml| search_protocol(xml, data, &search));
        if let Some(inference) = &data.inference {
            inference_protocol(xml, inference);
        }
    });
    xml.tag("DataCollection").start();
    xml.within("Inputs", |xml| inputs(xml, data, &search));
    xml.tag("AnalysisData").start();
    text
}

fn is_consensus(data: &Tables) -> bool {
    data.engines().iter().any(|engine| engine.0 != data.searches.raw[0].metadata.engine)
}

/// The one protocol stands for all searches, so the standard asks for settings that cover them all.
fn widest_settings(data: &Tables) -> Metadata {
    // Daltons and ppm are compared at an m/z of 1,000.
    let width = |tolerance: &Tolerance| {
        if tolerance.ppm { tolerance.value / 1000.0 } else { tolerance.value }
    };
    let all = || data.searches.iter().map(|search| &search.metadata);
    let widest = |of: fn(&Metadata) -> Option<Tolerance>| {
        all().filter_map(of).max_by(|a, b| width(a).total_cmp(&width(b)))
    };
    Metadata {
        precursor_tolerance: widest(|search| search.precursor_tolerance),
        fragment_tolerance: widest(|search| search.fragment_tolerance),
        missed_cleavages: all().filter_map(|search| search.missed_cleavages).max(),
        ..all().next().cloned().unwrap_or_default()
    }
}

fn analyses(xml: &mut Xml, data: &Tables) {
    xml.tag("SpectrumIdentification")
        .attr("id", "SI")
        .attr("spectrumIdentificationProtocol_ref", "SIP")
        .attr("spectrumIdentificationList_ref", LIST_ID)
        .around(|xml| {
            for run in data.runs.keys() {
                xml.tag("InputSpectra").attr("spectraData_ref", ("SD_", run.0)).empty();
            }
            xml.tag("SearchDatabaseRef").attr("searchDatabase_ref", DATABASE_ID).empty();
        });
    if data.inference.is_some() {
        xml.tag("ProteinDetection")
            .attr("id", "PD")
            .attr("proteinDetectionProtocol_ref", "PDP")
            .attr("proteinDetectionList_ref", GROUP_LIST_ID)
            .around(|xml| {
                xml.tag("InputSpectrumIdentifications")
                    .attr("spectrumIdentificationList_ref", LIST_ID)
                    .empty();
            });
    }
}

fn search_protocol(xml: &mut Xml, data: &Tables, search: &Metadata) {
    xml.within("SearchType", |xml| cv(xml, ("MS:1001083", "ms-ms search")).empty());
    xml.within("AdditionalSearchParams", |xml| {
        match is_consensus(data) {
            true => cv(xml, ("MS:1002492", "consensus scoring")).empty(),
            false => cv(xml, ("MS:1002495", "no special processing")).empty(),
        }
        let monoisotopic = ("MS:1001211", "parent mass type mono");
        cv(xml, if search.average_masses { AVERAGE_MASSES } else { monoisotopic }).empty();
        for param in search.params.iter().chain(&data.params) {
            user_param(xml, &param.name, param.value_type, &param.value);
        }
        for (name, value) in Provenance::of(data, Gaps { searches: true, runs: true }).values() {
            user_param(xml, name, ValueType::String, value);
        }
    });
    let [fixed, variable] = DeclaredModification::in_use(data);
    if fixed.len() + variable.len() > 0 {
        xml.within("ModificationParams", |xml| {
            for declared in &fixed {
                search_modification(xml, declared, true);
            }
            for declared in &variable {
                search_modification(xml, declared, false);
            }
        });
    }
    let mut enzymes: Vec<&str> = Vec::new();
    for name in data.searches.iter().map(|search| search.metadata.enzyme.as_str()) {
        let is_new = enzymes.iter().all(|known| normalized(known) != normalized(name));
        enzymes.extend((is_new && !name.is_empty()).then_some(name));
    }
    if !enzymes.is_empty() {
        xml.tag("Enzymes").optional("independent", (enzymes.len() > 1).then_some(true)).around(
            |xml| {
                for (index, name) in enzymes.into_iter().enumerate() {
                    enzyme(xml, index, name, search.missed_cleavages);
                }
            },
        );
    }
    tolerance(xml, "FragmentTolerance", search.fragment_tolerance);
    tolerance(xml, "ParentTolerance", search.precursor_tolerance);
    xml.within("Threshold", |xml| cv(xml, NO_THRESHOLD).empty());
}

fn search_modification(xml: &mut Xml, declared: &DeclaredModification, fixed: bool) {
    let site = declared.specificity;
    let rule = SPECIFICITY_RULES
        .iter()
        .find(|rule| (Some(rule.1), rule.2) == (site.terminus, site.of_protein));
    xml.tag("SearchModification")
        .attr("fixedMod", fixed)
        .attr("massDelta", chemistry::mass_shift(&declared.modification).unwrap_or(0.0))
        .attr("residues", site.residue.map_or('.', char::from))
        .around(|xml| {
            if let Some(rule) = rule {
                xml.within("SpecificityRules", |xml| cv(xml, rule.0).empty());
            }
            modification_term(xml, &declared.modification);
        });
}

fn enzyme(xml: &mut Xml, index: usize, name: &str, missed_cleavages: Option<u32>) {
    xml.tag("Enzyme")
        .attr("id", ("ENZ", (index > 0).then_some(index)))
        .optional("missedCleavages", missed_cleavages)
        .around(|xml| {
            xml.within("EnzymeName", |xml| match vocabulary::enzyme(name) {
                Some(term) => cv(xml, term).empty(),
                None => xml.tag("userParam").attr("name", name).empty(),
            });
        });
}

fn tolerance(xml: &mut Xml, element: &'static str, tolerance: Option<Tolerance>) {
    let Some(Tolerance { value, ppm }) = tolerance else { return };
    let unit = if ppm { PPM } else { ("UO:0000221", "dalton") };
    xml.within(element, |xml| {
        cv_with_unit(xml, TOLERANCE_PLUS, value, unit);
        cv_with_unit(xml, ("MS:1001413", "search tolerance minus value"), value, unit);
    });
}

fn inference_protocol(xml: &mut Xml, inference: &Inference) {
    xml.tag("ProteinDetectionProtocol")
        .attr("id", "PDP")
        .attr("analysisSoftware_ref", PROTEA_ID)
        .around(|xml| {
            xml.within("Threshold", |xml| match inference.applied_threshold() {
                Some(fdr) => cv(xml, ("MS:1002369", "protein group-level global FDR"))
                    .attr("value", fdr)
                    .empty(),
                None => cv(xml, NO_THRESHOLD).empty(),
            });
        });
}

fn inputs(xml: &mut Xml, data: &Tables, search: &Metadata) {
    let database = if search.database.is_empty() { "UNKNOWN" } else { &search.database };
    xml.tag("SearchDatabase")
        .attr("id", DATABASE_ID)
        .attr("location", vocabulary::url(database))
        .nonempty("version", &search.database_version)
        .around(|xml| {
            xml.within("FileFormat", |xml| cv(xml, ("MS:1001348", "FASTA format")).empty());
            let name = database.rsplit(['/', '\\']).next();
            xml.within("DatabaseName", |xml| xml.tag("userParam").attr("name", name).empty());
        });
    for (run, file) in vocabulary::spectra_files(data).iter_enumerated() {
        xml.tag("SpectraData").attr("id", ("SD_", run.0)).attr("location", &file.url).around(
            |xml| {
                xml.within("FileFormat", |xml| cv(xml, file.format).empty());
                xml.within("SpectrumIDFormat", |xml| cv(xml, file.id_format).empty());
            },
        );
    }
}
