//! A gene is a name within an organism. Serum albumin from the culture medium is `ALB` too, and is no
//! evidence for the human gene.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::species_key;
use crate::model::{Protein, ProteinId, Proteins};

/// Ensembl's protein ids start with their species.
const ENSEMBL: [(&str, &str); 6] = [
    ("ENSP0", "human"),
    ("ENSMUSP", "mouse"),
    ("ENSRNOP", "rat"),
    ("ENSBTAP", "bovine"),
    ("ENSSSCP", "pig"),
    ("ENSDARP", "zebrafish"),
];

/// The gene in a UniProt, Ensembl or NCBI description.
pub fn gene_in(description: &str) -> Option<&str> {
    let named = |key| description.split_whitespace().find_map(|word| word.strip_prefix(key));
    ["GN=", "gene_symbol:", "[gene=", "gene:"]
        .into_iter()
        .find_map(named)
        .map(|gene| gene.trim_end_matches(']'))
}

/// GENCODE's headers have eight fields between bars, of which the third is the gene's id and the seventh
/// its name.
pub fn gene_in_accession(accession: &str) -> Option<&str> {
    let mut fields = accession.split('|');
    let (id, name) = (fields.nth(2)?, fields.nth(3)?);
    Some(name).filter(|name| id.starts_with("ENS") && !matches!(*name, "" | "-"))
}

/// By UniProt's `OX=` or `OS=`, NCBI's `[Genus species]`, the end of an entry name, or an Ensembl id.
pub fn organism_in(accession: &str, description: &str) -> Option<String> {
    let name = described_organism(description).or_else(|| organism_in_accession(accession))?;
    Some(species_key(name))
}

fn described_organism(description: &str) -> Option<&str> {
    if let Some((_, rest)) = description.split_once("OX=") {
        return rest.split_whitespace().next();
    }
    if let Some((_, rest)) = description.split_once("OS=") {
        // The name runs up to the next field, which is two letters and an equals sign.
        let up_to_next = rest.split_once('=').and_then(|(text, _)| text.rsplit_once(' '));
        return Some(up_to_next.map_or(rest, |(name, _)| name));
    }
    let (_, in_brackets) = description.strip_suffix(']')?.rsplit_once('[')?;
    Some(in_brackets).filter(|name| !name.contains('='))
}

fn organism_in_accession(accession: &str) -> Option<&str> {
    if let Some((_, species)) = ENSEMBL.iter().find(|(prefix, _)| accession.starts_with(prefix)) {
        return Some(species);
    }
    let (_, entry_name) = accession.rsplit_once('|')?;
    let (_, code) = entry_name.rsplit_once('_')?;
    Some(code)
        .filter(|code| code.len() <= 5 && code.ends_with(|last: char| last.is_ascii_uppercase()))
}

impl Proteins {
    /// A decoy has its target's.
    pub fn organism(&self, id: ProteinId) -> Option<String> {
        let accession = self.target_accession(id);
        let described = &self[self.find(&accession).unwrap_or(id)];
        match self[id].param(Protein::ORGANISM) {
            Some(stated) => Some(species_key(stated)),
            None => organism_in(&accession, &described.description),
        }
    }
}

/// Names what a protein has in common with its decoy, or with all proteins of its gene and their decoys.
pub struct Pairing<'a> {
    proteins: &'a Proteins,
    by_gene: bool,
    /// A protein that names no organism is taken to be of this one.
    commonest_organism: Option<String>,
}

impl<'a> Pairing<'a> {
    pub fn new(proteins: &'a Proteins, by_gene: bool) -> Self {
        let mut counts: BTreeMap<Option<String>, usize> = BTreeMap::new();
        if by_gene {
            for id in proteins.ids().filter(|&id| proteins[id].gene().is_some()) {
                *counts.entry(proteins.organism(id)).or_default() += 1;
            }
        }
        let commonest = counts.into_iter().max_by_key(|&(_, count)| count);
        Self { proteins, by_gene, commonest_organism: commonest.and_then(|(organism, _)| organism) }
    }

    pub fn name(&self, id: ProteinId) -> Cow<'a, str> {
        let gene = if self.by_gene { self.proteins[id].gene() } else { None };
        let Some(gene) = gene else { return self.proteins.target_accession(id) };
        match self.proteins.organism(id) {
            Some(organism) if Some(&organism) != self.commonest_organism.as_ref() => {
                format!("gene {gene} of {organism}").into()
            }
            _ => format!("gene {gene}").into(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_database_names_its_organism_in_its_own_way() {
        for (accession, description, expected) in [
            ("sp|P02769|ALBU_BOVIN", "Albumin OS=Bos taurus OX=9913 GN=ALB", Some("bovine")),
            ("P02769", "Albumin OS=Bos taurus GN=ALB PE=1", Some("bovine")),
            ("sp|P02769|ALBU_BOVIN", "GN=ALB", Some("bovine")),
            ("NP_000468.1", "albumin preproprotein [Homo sapiens]", Some("human")),
            ("ENSMUSP00000031314.8", "gene_symbol:Alb", Some("mouse")),
            ("tr|A0A0H3|A0A0H3_9BACT", "OX=1280 GN=rpoB", Some("1280")),
            ("lcl|NC_1_prot_7", "[gene=thrA] [gbkey=CDS]", None),
        ] {
            assert_eq!(organism_in(accession, description).as_deref(), expected, "{accession}");
        }
    }
}
