//! Reads the identifications of a map. They come in the order of the features, so all runs are open at once.

use std::sync::Arc;

use foldhash::HashMap;

use super::super::reading::{self, HitIds, RunReader, XmlRun};
use super::frame::FrameCopier;
use super::{ASSIGNED, UNASSIGNED};
use crate::base::error::{Error, Result};
use crate::base::tally::excerpt;
use crate::io::source::Source;
use crate::io::xml::{self, Element, Handler, Nesting};
use crate::model::{
    Column, ConsensusMap, Metadata, Proteins, PsmId, Ragged, Run, RunId, Slot, Spectra, SpectrumId,
    Tables,
};

pub fn read(source: Source) -> Result<Tables> {
    let frame = super::is_consensus_xml(&source.head).then(FrameCopier::default);
    let mut reader = Reader { frame, ..Reader::default() };
    xml::read(source, &mut reader)?;
    reader.finish()
}

#[derive(Default)]
struct Reader {
    /// The one that is being read is taken out, so that it can look up proteins in the others.
    runs: Vec<Option<Box<XmlRun>>>,
    run_numbers: HashMap<String, usize>,
    ids: HitIds,
    place: Place,
    /// The number of each identification's run, in the order of the file.
    order: Vec<usize>,
    /// The file of each `map`, by its id, and the one that a featureXML names for itself.
    map_files: HashMap<String, String>,
    own_files: Vec<String>,
    frame: Option<FrameCopier>,
}

#[derive(Default)]
enum Place {
    #[default]
    Outside,
    /// In a run, before its proteins.
    Search(Box<Metadata>),
    Proteins(Box<XmlRun>),
    /// With the number of PSMs that the run had before.
    Identification(Box<XmlRun>, usize),
}

impl Handler for Reader {
    const KEEPS_SOURCE: bool = true;
    const NESTING: Nesting = &[
        ("IdentificationRun", None),
        ("SearchParameters", Some("IdentificationRun")),
        ("ProteinIdentification", Some("IdentificationRun")),
        ("ProteinHit", Some("ProteinIdentification")),
        (ASSIGNED, None),
        (UNASSIGNED, None),
    ];

    fn open(&mut self, element: &Element) -> Result<()> {
        match (&mut self.place, element.name) {
            (Place::Identification(..), "PeptideHit")
                if ![ASSIGNED, UNASSIGNED].contains(&element.parent) =>
            {
                Err(Error::corrupt(format!("<PeptideHit> does not belong in <{}>", element.parent)))
            }
            (Place::Identification(run, _), _) => {
                run.open_peptide_element(element, &self.ids, &|run| proteins_of(&self.runs, run))
            }
            (_, "PeptideHit") => {
                Err(Error::corrupt(format!("<PeptideHit> is outside a <{ASSIGNED}>")))
            }
            (Place::Proteins(run), _) => run.open_protein_element(element, &mut self.ids),
            (Place::Search(search), "SearchParameters") => {
                let Metadata { engine, engine_version, date, .. } = std::mem::take(search.as_mut());
                **search =
                    Metadata { engine, engine_version, date, ..reading::search_metadata(element)? };
                Ok(())
            }
            (Place::Search(search), "ProteinIdentification") => {
                self.place = Place::Proteins(new_run(std::mem::take(search.as_mut())));
                self.open(element)
            }
            (Place::Search(search), _) => {
                reading::add_search_element(search, element);
                Ok(())
            }
            (Place::Outside, _) => self.open_outside(element),
        }
    }

    fn close(&mut self, name: &str) -> Result<()> {
        if let Place::Identification(run, _) = &mut self.place {
            run.close(name);
        }
        match name {
            "IdentificationRun" => self.close_run()?,
            ASSIGNED | UNASSIGNED => self.close_identification(name == ASSIGNED),
            _ => {}
        }
        Ok(())
    }

    fn source_text(&mut self, text: &str) {
        if let Some(frame) = &mut self.frame {
            frame.take(text);
        }
    }
}

fn new_run(search: Metadata) -> Box<XmlRun> {
    Box::new(XmlRun::new(RunReader::new(search)))
}

fn proteins_of(runs: &[Option<Box<XmlRun>>], number: usize) -> Option<&Proteins> {
    Some(&runs.get(number)?.as_ref()?.reader.data.proteins)
}

impl Reader {
    fn open_outside(&mut self, element: &Element) -> Result<()> {
        match (element.parent, element.name) {
            (_, "IdentificationRun") => self.open_run(element)?,
            (_, ASSIGNED | UNASSIGNED) => self.open_identification(element)?,
            ("mapList", "map") => {
                self.map_files
                    .insert(element.text("id").to_owned(), element.text("name").to_owned());
            }
            ("featureMap", "UserParam") if element.text("name") == "spectra_data" => {
                self.own_files = reading::locations(element.text("value")).collect();
            }
            _ => {}
        }
        Ok(())
    }

    fn open_run(&mut self, element: &Element) -> Result<()> {
        let id = element.require("id")?;
        if self.run_numbers.insert(id.to_owned(), self.runs.len()).is_some() {
            return Err(Error::corrupt(format!("two runs have the id '{}'", excerpt(id))));
        }
        self.ids.open_run = self.runs.len();
        self.place = Place::Search(Box::new(reading::run_metadata(element, Metadata::default())));
        if let Some(frame) = &mut self.frame {
            frame.open_run();
        }
        Ok(())
    }

    fn close_run(&mut self) -> Result<()> {
        let mut run = match std::mem::take(&mut self.place) {
            Place::Search(search) => new_run(*search),
            Place::Proteins(run) => run,
            Place::Outside | Place::Identification(..) => return Ok(()),
        };
        run.close_run(&self.ids, &|run| proteins_of(&self.runs, run))?;
        self.runs.push(Some(run));
        if let Some(frame) = &mut self.frame {
            frame.close_run();
        }
        Ok(())
    }

    fn open_identification(&mut self, element: &Element) -> Result<()> {
        let reference = element.require("identification_run_ref")?;
        let number = self.run_numbers.get(reference).copied();
        let (number, run) = number
            .and_then(|number| Some((number, self.runs[number].take()?)))
            .ok_or_else(|| {
                Error::corrupt(format!(
                    "'{}' refers to an IdentificationRun that is not in the file",
                    excerpt(reference)
                ))
            })?;
        self.ids.open_run = number;
        self.order.push(number);
        let psms_before = run.reader.data.psms.len();
        self.place = Place::Identification(run, psms_before);
        if let Some(frame) = &mut self.frame {
            frame.open_identification();
        }
        self.open(element)
    }

    fn close_identification(&mut self, is_assigned: bool) {
        let Place::Identification(run, psms_before) = std::mem::take(&mut self.place) else {
            return;
        };
        if let Some(frame) = &mut self.frame {
            frame.close_identification(Slot {
                is_assigned,
                had_psms: run.reader.data.psms.len() > psms_before,
            });
        }
        self.runs[self.ids.open_run] = Some(run);
    }

    fn finish(mut self) -> Result<Tables> {
        let mut all = Tables::default();
        // Run after run at first, and where each run begins.
        let (mut identifications, mut psms, mut next_rows) =
            (Spectra::default(), Ragged::default(), Vec::new());
        for run in std::mem::take(&mut self.runs).into_iter().flatten() {
            let (mut data, provenance) = run.finish()?;
            if !provenance.is_present() && data.runs.raw == [Run::default()] {
                self.name_runs_after_maps(&mut data);
            }
            next_rows.push(identifications.len());
            let new_runs: Column<RunId, RunId> =
                data.runs.keys().map(|run| RunId(run.0 + all.runs.len() as u32)).collect();
            identifications.append(&data.spectra, &new_runs);
            let pairs = data.psms.spectrum.iter_enumerated().map(|(psm, &row)| (row, psm));
            let own_psms: Ragged<SpectrumId, PsmId> = Ragged::from_pairs(data.spectra.len(), pairs);
            let originals = data.merge_copied_identifications();
            psms.append(&own_psms, |psm| PsmId(originals[psm].0 + all.psms.len() as u32));
            all.append(reading::complete((data, provenance)));
        }
        let Some(frame) = self.frame.and_then(FrameCopier::finish) else { return Ok(all) };
        let mut map = ConsensusMap { frame: Arc::new(frame), ..ConsensusMap::default() };
        let mut rows: Vec<SpectrumId> = Vec::new();
        for run in self.order {
            rows.push(next_rows[run].into());
            map.psms.push(psms[next_rows[run].into()].iter().copied());
            next_rows[run] += 1;
        }
        map.identifications = identifications.merged(rows.chunks(1));
        all.consensus_map = Some(map);
        Ok(all)
    }

    /// For old files, whose runs do not list their spectra files. With labels, several maps are one file.
    fn name_runs_after_maps(&self, data: &mut Tables) {
        let key = data.spectra.annotations.keys.position(|key| key.name == "map_index");
        let file_of = |row| self.map_files.get(data.spectra.annotations.get(row, key?)?);
        let files: Vec<Option<&String>> = data.spectra.run.keys().map(file_of).collect();
        let mut named: Vec<&String> = files.iter().flatten().copied().collect();
        if named.is_empty() {
            named.extend(self.map_files.values().chain(&self.own_files));
        }
        if let Some(only) = named.first().filter(|first| named.iter().all(|other| other == *first))
        {
            data.runs.raw[0] = Run::at(only);
        } else if files.iter().any(Option::is_some) {
            data.runs.clear();
            let mut runs: HashMap<Option<&String>, RunId> = HashMap::default();
            for (run, file) in data.spectra.run.iter_mut().zip(files) {
                let new_run =
                    || data.runs.push_and_get_key(Run::at(file.map_or("", String::as_str)));
                *run = *runs.entry(file).or_insert_with(new_run);
            }
        }
    }
}
