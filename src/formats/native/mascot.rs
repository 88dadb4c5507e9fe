//! Mascot's `.dat` files: MIME parts with a `key=value` on each line. The hits of an error-tolerant
//! second pass are not read, since their scores have no decoys beside them.

use std::collections::BTreeMap;

use percent_encoding::percent_decode_str;

use crate::base::error::{Error, Result};
use crate::base::tally::excerpt;
use crate::formats::common::builder::{Builder, Match, parse_time, scan_in_title, shift_label};
use crate::io::number::{parse_charge, parse_number, parse_position};
use crate::io::source::Source;
use crate::model::chemistry::{Place, Specificity};
use crate::model::{
    Flank, Metadata, Occurrence, Run, Spectrum, SpectrumId, Tables, Tolerance, ValueType,
};
use crate::notation::DeclaredModification;

pub fn detect(head: &str) -> bool {
    head.trim_start().starts_with("MIME-Version") && head.contains("x-Mascot")
}

pub fn read(source: Source) -> Result<Tables> {
    let parts = Parts::read(source)?;
    let mut builder = Builder::default();
    builder.search(metadata(&parts));
    builder.data.runs.push(Run::at(parts.get("parameters", "FILE")));
    let fixed: Vec<_> = parts
        .numbered("FixedMod")
        .flat_map(|(mass, sites)| sites.into_iter().map(move |site| (mass.clone(), site)))
        .collect();
    let mut spectra: BTreeMap<u32, SpectrumId> = BTreeMap::new();
    for (prefix, decoy) in [("", false), ("decoy_", true)] {
        for ((query, rank), line) in parts.hits(&format!("{prefix}peptides")) {
            let spectrum = *spectra
                .entry(query)
                .or_insert_with(|| add_spectrum(&parts, query, &mut builder.data));
            let hit = Hit { parts: &parts, prefix, query, rank, fixed: &fixed };
            let found = hit.parse(line, &mut builder).ok_or_else(|| {
                Error::corrupt(format!("the hit q{query}_p{rank} is damaged: '{}'", excerpt(line)))
            })?;
            let charge = parse_charge(parts.precursor(query).1)?;
            builder.add(Match { spectrum, charge, decoy: Some(decoy), ..found })?;
        }
    }
    Ok(builder.finish())
}

struct Parts(foldhash::HashMap<String, foldhash::HashMap<String, String>>);

impl Parts {
    fn read(source: Source) -> Result<Self> {
        let (mut parts, mut name, mut has_ended) = (Self(Default::default()), String::new(), false);
        source.for_each_line(|line| {
            if let Some(rest) = line.strip_prefix("Content-Type:") {
                rest.split('"').nth(1).unwrap_or_default().clone_into(&mut name);
            } else if let Some(boundary) = line.strip_prefix("--") {
                has_ended = boundary.trim_end().ends_with("--");
            } else if let Some((key, value)) =
                line.split_once('=').filter(|(key, _)| !key.starts_with("Ions"))
            {
                parts.0.entry(name.clone()).or_default().insert(key.to_owned(), value.to_owned());
            }
            Ok(())
        })?;
        if has_ended {
            Ok(parts)
        } else {
            Err(Error::corrupt(format!("the file is truncated: it ends in the part '{name}'")))
        }
    }

    fn get(&self, part: &str, key: &str) -> &str {
        self.0.get(part).and_then(|values| values.get(key)).map_or("", String::as_str)
    }

    /// By query and rank.
    fn hits(&self, part: &str) -> BTreeMap<(u32, u32), &str> {
        let numbers = |key: &str| {
            key.strip_prefix('q')?
                .split_once("_p")
                .and_then(|(query, rank)| query.parse().ok().zip(rank.parse().ok()))
        };
        let values = self.0.get(part).into_iter().flatten().filter(|(_, value)| *value != "-1");
        values.filter_map(|(key, value)| Some((numbers(key)?, value.as_str()))).collect()
    }

    /// The m/z and the charge.
    fn precursor(&self, query: u32) -> (&str, &str) {
        self.get("summary", &format!("qexp{query}")).split_once(',').unwrap_or_default()
    }

    /// The label and the sites of `prefix1`, `prefix2` and so on, which read `0.984,Deamidated (NQ)`.
    fn numbered(&self, prefix: &str) -> impl Iterator<Item = (String, Vec<Specificity>)> {
        (1..)
            .map_while(move |index| self.get("masses", &format!("{prefix}{index}")).split_once(','))
            .map(|(mass, name)| {
                let (name, site) = name
                    .rsplit_once(" (")
                    .map_or((name, ""), |(name, site)| (name, site.trim_end_matches(')')));
                let sites = match site.contains("term") {
                    true => vec![Specificity::parse(site)],
                    false => site
                        .bytes()
                        .map(|letter| Specificity {
                            residue: Some(letter),
                            ..Specificity::default()
                        })
                        .collect(),
                };
                (format!("{name}|{}", shift_label(mass)), sites)
            })
    }
}

fn metadata(parts: &Parts) -> Metadata {
    let parameter = |key| parts.get("parameters", key);
    let tolerance = |value, unit| {
        let scale = if parameter(unit) == "mmu" { 1e-3 } else { 1.0 };
        Some(Tolerance {
            value: scale * parse_number(parameter(value), value).ok()??,
            ppm: parameter(unit) == "ppm",
        })
    };
    let modifications = |prefix| {
        let declare = |(label, sites): (String, Vec<_>)| {
            sites.into_iter().map(move |site| DeclaredModification::new(&label, site).to_string())
        };
        parts.numbered(prefix).flat_map(declare).collect()
    };
    Metadata {
        engine: "Mascot".to_owned(),
        engine_version: parts.get("header", "version").to_owned(),
        database: parameter("DB").to_owned(),
        database_version: parts.get("header", "release").to_owned(),
        average_masses: parameter("MASS") == "Average",
        enzyme: parameter("CLE").to_lowercase(),
        missed_cleavages: parameter("PFA").parse().ok(),
        precursor_tolerance: tolerance("TOL", "TOLU"),
        fragment_tolerance: tolerance("ITOL", "ITOLU"),
        fixed_modifications: modifications("FixedMod"),
        variable_modifications: modifications("delta"),
        ..Metadata::default()
    }
}

fn add_spectrum(parts: &Parts, query: u32, data: &mut Tables) -> SpectrumId {
    let part = format!("query{query}");
    let title = percent_decode_str(parts.get(&part, "title")).decode_utf8_lossy();
    let key = data.spectra.annotations.key("spectrum title", ValueType::String);
    data.spectra.annotations.add(key, title.trim());
    let index = parts.get(&part, "index").parse::<u64>().ok().map(|index| format!("index={index}"));
    data.spectra.push(Spectrum {
        native_id: &scan_in_title(&title).or(index).unwrap_or_else(|| format!("query={query}")),
        mz: parts.precursor(query).0.parse().ok(),
        retention_time: parse_time(parts.get(&part, "rtinseconds")),
        ..Spectrum::default()
    })
}

struct Hit<'a> {
    parts: &'a Parts,
    prefix: &'a str,
    query: u32,
    rank: u32,
    fixed: &'a [(String, Specificity)],
}

impl Hit<'_> {
    fn parse(&self, line: &str, builder: &mut Builder) -> Option<Match> {
        let (fields, proteins) = line.split_once(';')?;
        let [_, _, _, _, peptide, _, codes, score, ..] = fields.split(',').collect::<Vec<_>>()[..]
        else {
            return None;
        };
        let mut values = vec![("MS:1001171".to_owned(), score.to_owned())];
        // The expectation value is not stored; this is how Mascot's reports derive it.
        if let Ok(candidates) = self
            .parts
            .get(&format!("{}summary", self.prefix), &format!("qmatch{}", self.query))
            .parse::<f64>()
        {
            let expect = 0.05 * candidates * 10_f64.powf(-score.parse::<f64>().ok()? / 10.0);
            values.push(("MS:1001172".to_owned(), expect.to_string()));
        }
        Some(Match {
            peptide: peptide.to_owned(),
            modifications: self.modifications(peptide, codes),
            values,
            occurrences: self.occurrences(proteins, builder)?,
            ..Match::default()
        })
    }

    /// A code for each position names its variable modification, which takes the place of a fixed one.
    fn modifications(&self, peptide: &str, codes: &str) -> Vec<(u32, String)> {
        let label = |(position, code): (u32, char)| match code.to_digit(36)? {
            0 => {
                let place = Place::at(peptide, position)?;
                self.fixed
                    .iter()
                    .find(|(_, site)| site.allows(place))
                    .map(|(label, _)| (position, label.clone()))
            }
            number => Some((
                position,
                self.parts
                    .numbered("delta")
                    .nth(number as usize - 1)
                    .map_or("unknown".to_owned(), |known| known.0),
            )),
        };
        (0..).zip(codes.chars()).filter_map(label).collect()
    }

    /// From `"accession":frame:start:end:multiplicity,…`.
    fn occurrences(&self, proteins: &str, builder: &mut Builder) -> Option<Vec<Occurrence>> {
        let terms = self.parts.get(
            &format!("{}peptides", self.prefix),
            &format!("q{}_p{}_terms", self.query, self.rank),
        );
        let mut flanks = terms.split(':').filter_map(|pair| pair.split_once(','));
        let occurrence = |entry: &str| {
            let (accession, place) = entry.split_once("\":")?;
            let [_, start, end, ..] = place.split(':').collect::<Vec<_>>()[..] else { return None };
            let protein = builder.data.proteins.intern(accession);
            let description = self
                .parts
                .get("proteins", &format!("\"{accession}\""))
                .split_once(',')
                .unwrap_or_default()
                .1;
            description
                .trim_matches('"')
                .clone_into(&mut builder.data.proteins[protein].description);
            let (before, after) = flanks.next().unwrap_or_default();
            Some(Occurrence {
                protein,
                start: parse_position(start),
                end: parse_position(end),
                before: Flank::parse(before),
                after: Flank::parse(after),
            })
        };
        proteins.strip_prefix('"')?.split(",\"").map(occurrence).collect()
    }
}
