//! idXML 1.5, the format between the tools.

use super::reading::{self, HitIds, RunReader, XmlRun, not_for_forks};
use super::writing::{Hits, MainScore, RunView, elements};
use crate::base::error::Result;
use crate::io::source::Source;
use crate::io::text::{Sink, write_each, write_text};
use crate::io::xml::{self, Element, Handler, Nesting, Refused, Xml};
use crate::model::{Metadata, PsmId, Tables};

pub fn detect(head: &str) -> bool {
    xml::root_name(head) == Some("IdXML")
}

pub fn read(source: Source) -> Result<Tables> {
    let mut reader = Reader::default();
    xml::read(source, &mut reader)?;
    Ok(reading::merged(reader.closed_runs))
}

/// Writes one `IdentificationRun`, because OpenMS looks for groups in the first only.
pub fn write(data: &Tables, main_score: MainScore, out: Sink) -> Result<()> {
    let run = RunView::of(data, main_score);
    let mut head = String::new();
    let xml = &mut Xml::document(&mut head);
    xml.tag("IdXML")
        .attr("version", "1.5")
        .attr("xsi:noNamespaceSchemaLocation", "https://www.openms.de/xml-schema/IdXML_1_5.xsd")
        .attr("xmlns:xsi", "http://www.w3.org/2001/XMLSchema-instance")
        .start();
    elements::search_parameters(xml, &run, Some("SP_0"));
    elements::identification_run(xml, &run).attr("search_parameters_ref", "SP_0").start();
    write_text(out, &head)?;
    elements::write_proteins(&run, out)?;

    let (hits, psms) = (Hits::new(data, main_score), data.psms_by_spectrum());
    let same_search = |a: &PsmId, b: &PsmId| data.psms.search[*a] == data.psms.search[*b];
    write_each(out, data.spectra.len(), |spectrum, text| {
        for of_one_search in psms[spectrum].chunk_by(same_search) {
            let xml = &mut Xml::at_depth(text, 2);
            let tag = xml.tag("PeptideIdentification");
            elements::open_identification(tag, &hits, data.spectra.get(spectrum), of_one_search);
            elements::peptide_hits(xml, &hits, of_one_search);
            hits.spectrum_values(spectrum, xml);
            xml.end("PeptideIdentification");
        }
    })?;
    write_text(out, "\t</IdentificationRun>\n</IdXML>\n")
}

#[derive(Default)]
struct Reader {
    searches: Vec<(String, Metadata)>,
    closed_runs: Vec<Tables>,
    ids: HitIds,
    current: Option<XmlRun>,
    /// Only in a fork.
    forked_at: Option<Layout>,
}

/// The sizes of all that reading PSMs can add to, besides the PSMs. While they stay, a fork's ids
/// mean the same as ours.
type Layout = [usize; 7];

impl Handler for Reader {
    const RECORD: Option<&str> = Some("PeptideIdentification");
    const NESTING: Nesting = &[
        ("IdentificationRun", None),
        ("ProteinIdentification", Some("IdentificationRun")),
        ("ProteinHit", Some("ProteinIdentification")),
        ("PeptideIdentification", Some("IdentificationRun")),
        ("PeptideHit", Some("PeptideIdentification")),
    ];

    fn fork(&self, parent: &str) -> Option<Self> {
        let open_run = self.current.as_ref().filter(|_| parent == "IdentificationRun")?;
        let reader = RunReader {
            peptides: Some(open_run.reader.peptides.as_ref()?.fork()?),
            data: open_run.reader.data.without_rows(),
            proteins: reading::ProteinSection::new(None),
        };
        let current = Some(XmlRun::new(reader));
        Some(Self { ids: self.ids.clone(), current, forked_at: self.layout(), ..Self::default() })
    }

    fn absorb(&mut self, mut fork: Self) -> std::result::Result<Option<Self>, Refused> {
        if fork.forked_at != self.layout() || fork.forked_at != fork.layout() {
            return Err(Refused);
        }
        let [
            Some(RunReader { data, peptides: Some(own), .. }),
            Some(RunReader { data: part, peptides: Some(other), .. }),
        ] = [&mut self.current, &mut fork.current]
            .map(|run| run.as_mut().map(|run| &mut run.reader))
        else {
            return Err(Refused);
        };
        data.take_rows_of(part);
        own.evidence.append(&mut other.evidence);
        Ok(part.is_worth_reusing().then_some(fork))
    }

    fn open(&mut self, element: &Element) -> Result<()> {
        let Some(run) = &mut self.current else { return self.open_outside_run(element) };
        match (element.parent, element.name) {
            (_, "UnassignedPeptideIdentification") => Ok(()),
            (_, "PeptideIdentification" | "PeptideHit")
            | ("PeptideIdentification" | "PeptideHit", _) => {
                run.open_peptide_element(element, &self.ids, &|run| {
                    Some(&self.closed_runs.get(run)?.proteins)
                })
            }
            _ if self.forked_at.is_some() => Err(not_for_forks()),
            _ => run.open_protein_element(element, &mut self.ids),
        }
    }

    fn close(&mut self, name: &str) -> Result<()> {
        match (name, &mut self.current) {
            ("IdentificationRun", _) if self.forked_at.is_some() => return Err(not_for_forks()),
            ("IdentificationRun", _) => return self.close_run(),
            ("PeptideHit" | "PeptideIdentification", Some(run)) => run.close(name),
            _ => {}
        }
        Ok(())
    }
}

impl Reader {
    fn layout(&self) -> Option<Layout> {
        let data = &self.current.as_ref()?.reader.data;
        Some([
            self.ids.open_run,
            self.ids.defined,
            data.runs.len(),
            data.scores.iter().count(),
            data.psms.annotations.keys.len(),
            data.spectra.annotations.keys.len(),
            data.searches.iter().filter(|search| search.main_score.is_some()).count(),
        ])
    }

    fn open_outside_run(&mut self, element: &Element) -> Result<()> {
        match (element.name, self.searches.last_mut()) {
            ("SearchParameters", _) => {
                self.searches.push((element.text("id").into(), reading::search_metadata(element)?))
            }
            ("IdentificationRun", _) => {
                let reference = element.text("search_parameters_ref");
                let search = self.searches.iter().rev().find(|(id, _)| id == reference);
                let search = search.map(|(_, metadata)| metadata.clone()).unwrap_or_default();
                self.current =
                    Some(XmlRun::new(RunReader::new(reading::run_metadata(element, search))));
            }
            (_, Some((_, search))) => reading::add_search_element(search, element),
            _ => {}
        }
        Ok(())
    }

    fn close_run(&mut self) -> Result<()> {
        let Some(mut run) = self.current.take() else { return Ok(()) };
        run.close_run(&self.ids, &|run| Some(&self.closed_runs.get(run)?.proteins))?;
        self.closed_runs.push(reading::complete(run.finish()?));
        self.ids.open_run += 1;
        Ok(())
    }
}
