//! Proteome Discoverer 1.3 and 1.4's `.msf` files, which are SQLite databases.

use foldhash::HashMap;
use rusqlite::{Connection, Row};

use crate::base::error::{Error, Result};
use crate::base::tally::Tally;
use crate::formats::common::builder::{Builder, Match};
use crate::model::{Metadata, Occurrence, ProteinId, Run, ScoreType, Spectrum, SpectrumId, Tables};

pub fn read(database: &Connection, file: &str) -> Result<Tables> {
    Reader { database, builder: Builder::default() }.read(file)
}

fn not_an_msf(cause: rusqlite::Error) -> Error {
    Error::corrupt(format!(
        "this is no whole .msf file of Proteome Discoverer 1.3 or 1.4 ({cause})"
    ))
    .remedy("From a later version, export the table PSMs as text, or mzIdentML.")
}

/// A search node and a peptide id.
type HitId = (i64, i64);

struct Reader<'a> {
    database: &'a Connection,
    builder: Builder,
}

impl Reader<'_> {
    fn rows<T>(
        &self,
        query: &str,
        convert: impl FnMut(&Row) -> rusqlite::Result<T>,
    ) -> Result<Vec<T>> {
        let mut statement = self.database.prepare(query).map_err(not_an_msf)?;
        statement.query_map([], convert).and_then(Iterator::collect).map_err(not_an_msf)
    }

    /// For a query whose first two columns are a [`HitId`].
    fn by_hit<T>(
        &self,
        query: &str,
        convert: impl Fn(&Row) -> rusqlite::Result<T>,
    ) -> Result<HashMap<HitId, Vec<T>>> {
        let mut lists: HashMap<HitId, Vec<T>> = HashMap::default();
        for (hit, value) in
            self.rows(query, |row| Ok(((row.get(0)?, row.get(1)?), convert(row)?)))?
        {
            lists.entry(hit).or_default().push(value);
        }
        Ok(lists)
    }

    fn read(mut self, file: &str) -> Result<Tables> {
        let (spectra, proteins) = (self.spectra()?, self.proteins()?);
        let database = self
            .rows("SELECT VirtualFileName FROM FastaFiles", |row| row.get::<_, String>(0))
            .unwrap_or_default()
            .join(";");
        let nodes = "SELECT ProcessingNodeNumber, FriendlyName FROM ProcessingNodes WHERE ProcessingNodeNumber IN
                     (SELECT ProcessingNodeNumber FROM Peptides UNION SELECT ProcessingNodeNumber FROM Peptides_decoy)";
        let mut searches = HashMap::default();
        for (node, engine) in self.rows(nodes, |row| Ok((row.get::<_, i64>(0)?, row.get(1)?)))? {
            searches.insert(
                node,
                self.builder.search(Metadata {
                    engine,
                    database: database.clone(),
                    ..Metadata::default()
                }),
            );
        }
        self.builder.declare_score("IonScore", ScoreType::named("MS:1001171"));
        self.builder.declare_score("XCorr", ScoreType::named("MS:1001155"));
        let mut without_protein = Tally::default();
        for (suffix, decoy) in [("", false), ("_decoy", true)] {
            for (hit, spectrum, found) in self.hits(suffix, &proteins)? {
                let (&(spectrum, charge), &search) =
                    spectra.get(&spectrum).zip(searches.get(&hit.0)).ok_or_else(|| {
                        Error::corrupt(format!(
                            "peptide {} refers to a spectrum or a search that is not in the file",
                            hit.1
                        ))
                    })?;
                if found.occurrences.is_empty() && !decoy {
                    without_protein.add(|| found.peptide.clone());
                }
                self.builder.add(Match {
                    spectrum,
                    search,
                    charge,
                    decoy: Some(decoy),
                    ..found
                })?;
            }
        }
        without_protein.warn(
            &format!("{file} stores no protein for some PSMs"),
            "They support no protein unless -remap finds one.",
        );
        let mut data = self.builder.finish();
        for search in &mut data.searches {
            search.format = "Thermo msf";
        }
        Ok(data)
    }

    /// With their charges.
    fn spectra(&mut self) -> Result<HashMap<i64, (SpectrumId, i16)>> {
        let mut runs = HashMap::default();
        for (id, name) in self.rows("SELECT FileID, FileName FROM FileInfos", |row| {
            Ok((row.get::<_, i64>(0)?, row.get::<_, String>(1)?))
        })? {
            runs.insert(id, self.builder.data.runs.push_and_get_key(Run::at(&name)));
        }
        let query = "SELECT SpectrumID, FileID, FirstScan, s.Charge, p.Mass, RetentionTime * 60
                     FROM SpectrumHeaders s JOIN MassPeaks p USING (MassPeakID)";
        let rows = self
            .rows(query, |row| <(i64, i64, i64, i16, Option<f64>, Option<f64>)>::try_from(row))?;
        let add = |(id, file, scan, charge, mz, retention_time)| {
            let spectrum = Spectrum {
                run: *runs.get(&file)?,
                native_id: &format!("scan={scan}"),
                mz,
                retention_time,
            };
            Some((id, (self.builder.data.spectra.push(spectrum), charge)))
        };
        Ok(rows.into_iter().filter_map(add).collect())
    }

    /// A sequence that is in the database several times has several accessions.
    fn proteins(&mut self) -> Result<HashMap<i64, Vec<ProteinId>>> {
        let query = "SELECT ProteinID, Description, Sequence FROM Proteins JOIN ProteinAnnotations USING (ProteinID)";
        let mut proteins: HashMap<i64, Vec<ProteinId>> = HashMap::default();
        for (id, header, sequence) in
            self.rows(query, |row| <(i64, String, String)>::try_from(row))?
        {
            proteins.entry(id).or_default().push(self.builder.protein(&header, &sequence));
        }
        Ok(proteins)
    }

    /// The targets, or with the suffix of their twin tables the decoys, each with its spectrum's id.
    fn hits(
        &self,
        suffix: &str,
        proteins: &HashMap<i64, Vec<ProteinId>>,
    ) -> Result<Vec<(HitId, i64, Match)>> {
        const HIT: &str = "SELECT ProcessingNodeNumber, PeptideID";
        let label = |row: &Row| -> rusqlite::Result<String> {
            Ok(format!("{}|{:+.6}", row.get::<_, String>(3)?, row.get::<_, f64>(4)?))
        };
        let modifications = |table: &str, place: &str, key: &str| {
            let query = format!("{HIT}, {place}, ModificationName, DeltaMass FROM {table}{suffix} p
                                 JOIN AminoAcidModifications m ON m.AminoAcidModificationID = p.{key}");
            self.by_hit(&query, |row| Ok((row.get::<_, u32>(2)?, label(row)?)))
        };
        let mut residues = modifications(
            "PeptidesAminoAcidModifications",
            "Position + 1",
            "AminoAcidModificationID",
        )?;
        let mut termini = modifications(
            "PeptidesTerminalModifications",
            "PositionType IN (2, 4)",
            "TerminalModificationID",
        )?;
        let query = format!(
            "{HIT}, FriendlyName, ScoreValue FROM PeptideScores{suffix} JOIN ProcessingNodeScores USING (ProcessingNodeID, ScoreID)"
        );
        let mut scores =
            self.by_hit(&query, |row| Ok((row.get(2)?, row.get::<_, f64>(3)?.to_string())))?;
        let hosts = self
            .by_hit(&format!("{HIT}, ProteinID FROM PeptidesProteins{suffix}"), |row| {
                row.get::<_, i64>(2)
            })?;
        self.rows(&format!("{HIT}, SpectrumID, Sequence FROM Peptides{suffix}"), |row| {
            let (hit, peptide): (HitId, String) = ((row.get(0)?, row.get(1)?), row.get(3)?);
            let at_end = |(is_c_terminal, label): (u32, String)| {
                (is_c_terminal * (peptide.len() as u32 + 1), label)
            };
            let hosts =
                hosts.get(&hit).into_iter().flatten().filter_map(|id| proteins.get(id)).flatten();
            let found = Match {
                modifications: termini
                    .remove(&hit)
                    .into_iter()
                    .flatten()
                    .map(at_end)
                    .chain(residues.remove(&hit).into_iter().flatten())
                    .collect(),
                values: scores.remove(&hit).unwrap_or_default(),
                occurrences: hosts.map(|&protein| self.occurrence(&peptide, protein)).collect(),
                peptide,
                ..Match::default()
            };
            Ok((hit, row.get(2)?, found))
        })
    }

    fn occurrence(&self, peptide: &str, protein: ProteinId) -> Occurrence {
        let sequence = &self.builder.data.proteins[protein].sequence;
        sequence.find(peptide).map_or(Occurrence::somewhere_in(protein), |offset| {
            Occurrence::at(protein, sequence.as_bytes(), offset..offset + peptide.len())
        })
    }
}
