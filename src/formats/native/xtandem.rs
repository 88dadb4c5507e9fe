//! X!Tandem's XML. Its settings come last, so the matches wait for them.

use foldhash::HashMap;

use crate::base::error::Result;
use crate::formats::common::builder::{
    Builder, Match, mz_of_neutral_mass, parse_time, scan_in_title, shift_label,
};
use crate::io::number::{parse_charge, parse_position};
use crate::io::source::Source;
use crate::io::xml::{self, Element, Handler};
use crate::model::chemistry::{PROTON, Specificity, Terminus};
use crate::model::{Flank, Metadata, Occurrence, Run, Spectrum, Tables, Tolerance, ValueType};
use crate::notation::DeclaredModification;

pub fn detect(head: &str) -> bool {
    xml::root_name(head) == Some("bioml")
}

pub fn read(source: Source) -> Result<Tables> {
    let mut reader = Reader::default();
    xml::read(source, &mut reader)?;
    let (metadata, declared) = (reader.metadata(), reader.declared("residue, "));
    let location = reader.notes.get("spectrum, path").unwrap_or(&reader.spectra_file);
    reader.builder.data.runs.push(Run::at(location));
    reader.builder.search(metadata);
    let terminal: Vec<_> = declared.into_iter().chain(reader.declared("refine, ")).collect();
    for mut found in std::mem::take(&mut reader.matches) {
        move_to_termini(&mut found, &terminal);
        reader.builder.add_or_extend(found)?;
    }
    Ok(reader.builder.finish())
}

#[derive(Default)]
struct Reader {
    builder: Builder,
    matches: Vec<Match>,
    spectra_file: String,
    /// The settings, by label.
    notes: HashMap<String, String>,
    /// The number of open groups, and the spectrum of the outermost if it is a model.
    depth: usize,
    model: Option<Model>,
    note_label: String,
    text: String,
    header: String,
}

struct Model {
    index: Option<u64>,
    title: String,
    charge: i16,
    spectrum: Spectrum<'static>,
}

impl Handler for Reader {
    fn open(&mut self, element: &Element) -> Result<()> {
        match element.name {
            "bioml" => element
                .text("label")
                .split('\'')
                .nth(1)
                .unwrap_or_default()
                .clone_into(&mut self.spectra_file),
            "group" => {
                self.depth += 1;
                if element.text("type") == "model" {
                    let charge = parse_charge(element.text("z"))?;
                    let mz = element
                        .number("mh")?
                        .and_then(|mass| mz_of_neutral_mass(mass - PROTON, charge));
                    let spectrum = Spectrum {
                        mz,
                        retention_time: parse_time(element.text("rt")),
                        ..Spectrum::default()
                    };
                    let index =
                        element.text("id").parse::<u64>().ok().and_then(|id| id.checked_sub(1));
                    self.model = Some(Model { index, title: String::new(), charge, spectrum });
                }
            }
            "protein" => element.text("label").clone_into(&mut self.header),
            "note" | "peptide" => {
                element.text("label").clone_into(&mut self.note_label);
                self.text.clear();
            }
            "domain" => self.open_domain(element)?,
            "aa" => {
                let Some(found) = self.matches.last_mut() else { return Ok(()) };
                let start = found.occurrences.first().and_then(|at| at.start);
                let offset = parse_position(element.text("at"))
                    .zip(start)
                    .and_then(|(at, start)| at.get().checked_sub(start.get()));
                found.modifications.push((
                    offset.map_or(u32::MAX, |offset| offset + 1),
                    shift_label(element.text("modified")),
                ));
            }
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, name: &str) -> Result<()> {
        let text = self.text.trim();
        match (name, &mut self.model) {
            // The protein's label may be cut short.
            ("note", Some(_)) if self.note_label == "description" && !text.is_empty() => {
                text.clone_into(&mut self.header)
            }
            ("note", Some(model)) if self.note_label == "Description" => {
                text.clone_into(&mut model.title)
            }
            ("note", None) => drop(self.notes.insert(self.note_label.clone(), text.to_owned())),
            ("group", _) => {
                self.depth -= 1;
                if let Some(model) = self.model.take_if(|_| self.depth == 0) {
                    self.add_spectrum(&model);
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn text(&mut self, text: &str) {
        self.text.push_str(text);
    }
}

impl Reader {
    fn open_domain(&mut self, element: &Element) -> Result<()> {
        let Some(model) = &self.model else { return Ok(()) };
        let flank = |letter: Option<char>| {
            letter.map_or(Flank::Unknown, |letter| Flank::parse(&letter.to_string()))
        };
        let occurrence = Occurrence {
            protein: self.builder.protein(&self.header, &self.text),
            start: parse_position(element.text("start")),
            end: parse_position(element.text("end")),
            before: flank(element.text("pre").chars().next_back()),
            after: flank(element.text("post").chars().next()),
        };
        let values =
            [("MS:1001330", "expect"), ("MS:1001331", "hyperscore"), ("nextscore", "nextscore")];
        self.matches.push(Match {
            spectrum: self.builder.data.spectra.next_id(),
            peptide: element.require("seq")?.to_owned(),
            charge: model.charge,
            values: values
                .iter()
                .filter_map(|&(name, key)| Some((name.to_owned(), element.get(key)?.to_owned())))
                .collect(),
            occurrences: vec![occurrence],
            ..Match::default()
        });
        Ok(())
    }

    fn add_spectrum(&mut self, model: &Model) {
        let spectra = &mut self.builder.data.spectra;
        if !model.title.is_empty() {
            let key = spectra.annotations.key("spectrum title", ValueType::String);
            spectra.annotations.add(key, &model.title);
        }
        let native_id =
            scan_in_title(&model.title).or(model.index.map(|index| format!("index={index}")));
        let in_title = || parse_time(model.title.split_once("RTINSECONDS=")?.1.split(' ').next()?);
        let retention_time = model.spectrum.retention_time.or_else(in_title);
        spectra.push(Spectrum {
            native_id: &native_id.unwrap_or_default(),
            retention_time,
            ..model.spectrum
        });
    }

    /// The entries such as `+42.0106@[` in a section's settings, with whether they are fixed.
    fn declared(&self, section: &str) -> Vec<(String, Specificity, bool)> {
        let mut notes: Vec<_> = self
            .notes
            .iter()
            .filter(|(label, _)| label.starts_with(section) && label.contains("modification"))
            .collect();
        notes.sort();
        let entries = notes.into_iter().flat_map(|(label, list)| {
            list.split(',').map(move |entry| (entry, !label.contains("potential")))
        });
        let parse = |(entry, is_fixed): (&str, bool)| {
            let (mass, site) = entry.trim().split_once('@')?;
            let site = match site.as_bytes() {
                b"[" => Specificity { terminus: Some(Terminus::N), ..Specificity::default() },
                b"]" => Specificity { terminus: Some(Terminus::C), ..Specificity::default() },
                &[letter] => Specificity { residue: Some(letter), ..Specificity::default() },
                _ => return None,
            };
            Some((shift_label(mass), site, is_fixed))
        };
        entries.filter_map(parse).collect()
    }

    fn metadata(&self) -> Metadata {
        let note = |label: &str| self.notes.get(label).cloned().unwrap_or_default();
        let tolerance = |label: &str, suffix: &str| {
            let value =
                note(&format!("{label}{suffix}")).parse().ok().and_then(crate::model::finite)?;
            Some(Tolerance { value, ppm: note(&format!("{label} units")) == "ppm" })
        };
        let modifications = |fixed: bool| {
            let declared = self.declared("residue, ").into_iter().filter(|entry| entry.2 == fixed);
            declared
                .map(|(label, site, _)| DeclaredModification::new(&label, site).to_string())
                .collect()
        };
        Metadata {
            engine: "X!Tandem".to_owned(),
            engine_version: note("process, version"),
            database: note("list path, sequence source #1"),
            enzyme: if note("protein, cleavage site") == "[RK]|{P}" {
                "trypsin".to_owned()
            } else {
                String::new()
            },
            missed_cleavages: note("scoring, maximum missed cleavage sites").parse().ok(),
            precursor_tolerance: tolerance("spectrum, parent monoisotopic mass error", " plus"),
            fragment_tolerance: tolerance("spectrum, fragment monoisotopic mass error", ""),
            fixed_modifications: modifications(true),
            variable_modifications: modifications(false),
            ..Metadata::default()
        }
    }
}

/// X!Tandem writes a terminal modification on the first or last residue. If that residue can carry
/// the same mass, as lysine does a label, it keeps one.
fn move_to_termini(found: &mut Match, declared: &[(String, Specificity, bool)]) {
    let (residues, last) = (found.peptide.as_bytes(), found.peptide.len() as u32);
    let is_close = |a: &str, b: &str| {
        a.parse::<f64>().ok().zip(b.parse::<f64>().ok()).is_some_and(|(a, b)| (a - b).abs() < 0.002)
    };
    for (label, site, _) in declared {
        let (from, to, residue) = match site.terminus {
            Some(Terminus::N) => (1, 0, residues.first()),
            Some(Terminus::C) => (last, last + 1, residues.last()),
            None => continue,
        };
        let stays = declared
            .iter()
            .any(|(other, site, _)| site.residue == residue.copied() && is_close(other, label));
        let mut here = found
            .modifications
            .iter_mut()
            .filter(|(position, mass)| *position == from && is_close(mass, label));
        if let Some(modification) = here.nth(usize::from(stays)) {
            modification.0 = to;
        }
    }
}
