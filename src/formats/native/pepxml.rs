//! pepXML, from search engines or after PeptideProphet and iProphet.

use crate::base::error::Result;
use crate::formats::common::builder::{Builder, Match, mz_of_neutral_mass, shift_label};
use crate::io::number::parse_charge;
use crate::io::source::Source;
use crate::io::xml::{self, Element, Handler, Nesting};
use crate::model::chemistry::{self, Place, Specificity, Terminus};
use crate::model::{
    Flank, Metadata, Occurrence, Run, RunId, ScoreType, SearchId, Spectrum, Tables,
};
use crate::notation::DeclaredModification;

pub fn detect(head: &str) -> bool {
    xml::root_name(head) == Some("msms_pipeline_analysis")
}

pub fn read(source: Source) -> Result<Tables> {
    let mut reader = Reader::default();
    xml::read(source, &mut reader)?;
    Ok(reader.builder.finish())
}

#[derive(Default)]
struct Reader {
    builder: Builder,
    run: RunId,
    enzyme: String,
    /// The searches of the open run, by their `search_id`.
    searches: Vec<(String, SearchId)>,
    declared: Vec<Declared>,
    /// By engine and name, the name under which a score is stored.
    score_names: foldhash::HashMap<(SearchId, String), String>,
    query: Match,
    hit: Match,
}

struct Declared {
    search: SearchId,
    site: Specificity,
    total: f64,
    shift: f64,
    label: String,
    is_fixed: bool,
}

impl Handler for Reader {
    const NESTING: Nesting = &[("spectrum_query", None), ("search_hit", Some("spectrum_query"))];

    fn open(&mut self, element: &Element) -> Result<()> {
        match element.name {
            "msms_run_summary" => self.open_run(element),
            "sample_enzyme" => self.enzyme = element.text("name").to_lowercase(),
            "search_summary" => self.open_search(element),
            "aminoacid_modification" | "terminal_modification" => self.declare(element)?,
            "spectrum_query" => self.open_query(element)?,
            "search_result" => {
                let named = self.searches.iter().find(|(id, _)| id == element.text("search_id"));
                self.query.search =
                    named.or(self.searches.first()).map_or(self.query.search, |search| search.1);
            }
            "search_hit" => {
                self.hit =
                    Match { peptide: element.require("peptide")?.to_owned(), ..self.query.clone() };
                self.add_protein(element);
            }
            "alternative_protein" => self.add_protein(element),
            "modification_info" => {
                self.modify(0, element.text("mod_nterm_mass"));
                self.modify(self.hit.peptide.len() as u32 + 1, element.text("mod_cterm_mass"));
            }
            "mod_aminoacid_mass" => self.modify(
                element.text("position").trim().parse().unwrap_or(u32::MAX),
                element.text("mass"),
            ),
            "search_score" => self.add_score(element.text("name"), element.text("value")),
            "peptideprophet_result" => {
                self.add_probability("PeptideProphet probability", element)?
            }
            "interprophet_result" => self.add_probability("iProphet probability", element)?,
            _ => self.describe_search(element),
        }
        Ok(())
    }

    fn close(&mut self, name: &str) -> Result<()> {
        if name != "search_hit" {
            return Ok(());
        }
        // Some engines list only the variable modifications of a hit.
        for position in 0..=self.hit.peptide.len() as u32 + 1 {
            let place = Place::at(&self.hit.peptide, position);
            let applies = |known: &&Declared| {
                known.is_fixed
                    && known.search == self.hit.search
                    && place.is_some_and(|at| known.site.allows(at))
            };
            if let Some(fixed) = self
                .declared
                .iter()
                .find(applies)
                .filter(|_| self.hit.modifications.iter().all(|listed| listed.0 != position))
            {
                self.hit.modifications.push((position, fixed.label.clone()));
            }
        }
        self.builder.add(std::mem::take(&mut self.hit))
    }
}

impl Reader {
    fn open_run(&mut self, element: &Element) {
        let (name, extension) =
            (element.text("base_name"), element.text("raw_data").trim_start_matches('.'));
        let is_complete =
            name.is_empty() || extension.is_empty() || name.ends_with(&format!(".{extension}"));
        let location = if is_complete { name.to_owned() } else { format!("{name}.{extension}") };
        self.run = self.builder.data.runs.push_and_get_key(Run::at(&location));
        self.searches.clear();
        self.declared.clear();
    }

    fn open_search(&mut self, element: &Element) {
        let version = element.text("search_engine_version");
        let metadata = Metadata {
            // MSFragger calls itself X! Tandem, for the sake of PeptideProphet.
            engine: if version.starts_with("MSFragger") {
                "MSFragger"
            } else {
                element.text("search_engine")
            }
            .to_owned(),
            engine_version: version.to_owned(),
            average_masses: element.text("precursor_mass_type") == "average",
            enzyme: self.enzyme.clone(),
            ..Metadata::default()
        };
        self.searches.push((element.text("search_id").to_owned(), self.builder.search(metadata)));
    }

    fn describe_search(&mut self, element: &Element) {
        let Some(search) = self.builder.data.searches.last_mut() else { return };
        match element.name {
            "search_database" => {
                element.text("local_path").clone_into(&mut search.metadata.database)
            }
            "enzymatic_search_constraint" => {
                search.metadata.missed_cleavages =
                    element.text("max_num_internal_cleavages").parse().ok()
            }
            _ => {}
        }
    }

    fn declare(&mut self, element: &Element) -> Result<()> {
        let (Some(&(_, search)), Some(shift)) =
            (self.searches.last(), element.number("massdiff")?.filter(|&shift| shift != 0.0))
        else {
            return Ok(());
        };
        let end = |key| match element.text(key) {
            "n" | "N" => Some(Terminus::N),
            "c" | "C" => Some(Terminus::C),
            _ => None,
        };
        let residue = element.text("aminoacid").bytes().next();
        let of_protein = !matches!(element.text("protein_terminus"), "" | "N") && residue.is_none();
        let site = Specificity {
            residue,
            terminus: end("terminus").or(end("peptide_terminus")),
            of_protein,
        };
        let (label, is_fixed) =
            (shift_label(element.text("massdiff")), element.text("variable") == "N");
        let metadata = &mut self.builder.data.searches[search].metadata;
        let list = if is_fixed {
            &mut metadata.fixed_modifications
        } else {
            &mut metadata.variable_modifications
        };
        list.push(DeclaredModification::new(&label, site).to_string());
        let total = element.number("mass")?.unwrap_or(0.0);
        self.declared.push(Declared {
            search,
            site,
            total,
            shift,
            label,
            is_fixed: is_fixed && !of_protein,
        });
        Ok(())
    }

    fn open_query(&mut self, element: &Element) -> Result<()> {
        if self.builder.data.runs.is_empty() {
            self.open_run(element);
        }
        if self.searches.is_empty() {
            self.open_search(element);
        }
        let charge = parse_charge(element.text("assumed_charge"))?;
        // Without scan numbers in the spectra file, some engines write 0 for all.
        let scan = element
            .text("start_scan")
            .trim()
            .parse::<u64>()
            .ok()
            .filter(|&scan| scan > 0)
            .map(|scan| format!("scan={scan}"));
        let native_id =
            element.get("spectrumNativeID").or(scan.as_deref()).unwrap_or(element.text("spectrum"));
        let spectrum = self.builder.data.spectra.push(Spectrum {
            run: self.run,
            native_id,
            mz: element
                .number("precursor_neutral_mass")?
                .and_then(|mass| mz_of_neutral_mass(mass, charge)),
            retention_time: element.number("retention_time_sec")?,
        });
        self.query = Match { spectrum, charge, search: self.searches[0].1, ..Match::default() };
        Ok(())
    }

    fn add_protein(&mut self, element: &Element) {
        let header = format!("{} {}", element.text("protein"), element.text("protein_descr"));
        if !element.text("protein").trim().is_empty() {
            let [before, after] =
                ["peptide_prev_aa", "peptide_next_aa"].map(|key| Flank::parse(element.text(key)));
            self.hit.occurrences.push(Occurrence {
                protein: self.builder.protein(&header, ""),
                before,
                after,
                ..Occurrence::default()
            });
        }
    }

    /// The file gives the total mass of the residue or terminal group. A declared shift is better
    /// than a computed one, which is off where the masses are average ones.
    fn modify(&mut self, position: u32, total: &str) {
        let (Ok(total), Some(place)) =
            (total.trim().parse::<f64>(), Place::at(&self.hit.peptide, position))
        else {
            return;
        };
        let shift = total - chemistry::unmodified_mass(place);
        let explains = |known: &&Declared| {
            (known.total - total).abs() < 0.01 && (known.shift - shift).abs() < 0.3
        };
        match self.declared.iter().find(explains) {
            Some(known) => self.hit.modifications.push((position, known.label.clone())),
            None if shift.abs() < 0.01 || total == 0.0 => {}
            None => self.hit.modifications.push((position, format!("{shift:+.4}"))),
        }
    }

    /// `expect` and `xcorr` get their engine's own terms where there are some.
    fn add_score(&mut self, name: &str, value: &str) {
        let engine = self
            .builder
            .data
            .searches
            .get(self.hit.search)
            .map_or("", |search| &search.metadata.engine);
        let stored =
            self.score_names.entry((self.hit.search, name.to_owned())).or_insert_with(|| {
                ScoreType::known(&format!("{engine}:{name}"))
                    .and_then(|score| score.accession())
                    .unwrap_or(name)
                    .to_owned()
            });
        self.hit.values.push((stored.clone(), value.to_owned()));
    }

    /// PeptideProphet writes a negative number where it could not fit its model.
    fn add_probability(&mut self, name: &str, element: &Element) -> Result<()> {
        if element.number("probability")?.is_some_and(|probability| probability >= 0.0) {
            self.hit.values.push((name.to_owned(), element.text("probability").to_owned()));
        }
        Ok(())
    }
}
