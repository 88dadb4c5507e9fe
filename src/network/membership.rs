//! Matches the members of complexes to the proteins of a dataset.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashMap;

use super::{Settings, species};
use crate::error::{Error, Result};
use crate::model::{
    Complex, Complexes, Dataset, ProteinId, bare_accession, is_uniprot_accession, squeeze,
};
use crate::tally::{sample, thousands};

/// Each complex twice: with its target proteins, and as a twin with their decoys.
pub struct Membership {
    pub complexes: Vec<Vec<ProteinId>>,
}

impl Membership {
    pub fn of(data: &Dataset, complexes: &Complexes, settings: &Settings) -> Result<Self> {
        let mut proteins: HashMap<String, Vec<ProteinId>> = HashMap::default();
        for &id in data
            .inference
            .iter()
            .flat_map(|inference| &inference.groups)
            .flat_map(|group| &group.members)
        {
            proteins.entry(key(&data.proteins.target_accession(id))).or_default().push(id);
        }
        let matching = |member: &String| proteins.get(&key(member)).map_or(&[][..], Vec::as_slice);
        let is_matched =
            |member: &&String| matching(member).iter().any(|&id| !data.proteins[id].is_decoy());
        let (name, chosen) = choose_species(complexes, settings, |chosen| {
            members(chosen).into_iter().filter(is_matched).count()
        })?;

        let members = members(&chosen);
        let matched = members.iter().copied().filter(is_matched).count();
        let counts = [matched, members.len(), chosen.len()].map(thousands);
        let of_species = if name.is_empty() { String::new() } else { format!(" (species {name})") };
        log::info!(
            "{} of the {} members of {} complexes{of_species} match an inferred protein.",
            counts[0],
            counts[1],
            counts[2]
        );
        if matched == 0 && !proteins.is_empty() && !settings.allow_no_match {
            let accessions = data
                .proteins
                .ids()
                .filter(|&id| !data.proteins[id].is_decoy())
                .map(|id| data.proteins.accession(id));
            let problem = format!(
                "no complex member ({}) matches a protein ({})",
                sample(&members, 3),
                sample(accessions, 3)
            );
            return Err(Error::incompatible(problem)
                .remedy("Use complexes of the sample's species with the same kind of accessions, or add -force to go on.")
                .in_file(&complexes.file));
        }
        let twins = chosen.iter().flat_map(|complex| {
            let proteins = complex.members.iter().flat_map(matching);
            let (decoys, targets) = proteins.partition(|&&id| data.proteins[id].is_decoy());
            [targets, decoys]
        });
        Ok(Self { complexes: twins.collect() })
    }
}

/// `P12345` for `sp|P12345-2|NAME`: a complex stands for all isoforms of its members.
fn key(accession: &str) -> String {
    let bare = bare_accession(accession).to_ascii_uppercase();
    match bare.split_once('-') {
        Some((name, isoform)) if is_uniprot_accession(name) && isoform.parse::<u16>().is_ok() => {
            name.to_owned()
        }
        _ => bare,
    }
}

fn members<'a>(complexes: &[&'a Complex]) -> BTreeSet<&'a String> {
    complexes.iter().flat_map(|complex| &complex.members).collect()
}

fn choose_species<'a>(
    complexes: &'a Complexes,
    settings: &Settings,
    matches: impl Fn(&[&Complex]) -> usize,
) -> Result<(&'a str, Vec<&'a Complex>)> {
    let mut by_species: BTreeMap<String, (&str, Vec<&Complex>)> = BTreeMap::new();
    for complex in &complexes.list {
        by_species
            .entry(squeeze(&complex.species))
            .or_insert((&complex.species, Vec::new()))
            .1
            .push(complex);
    }
    let available = sample(by_species.values().map(|(name, _)| name), 20);
    let is_wanted = |name: &str| {
        name.is_empty()
            || settings.species.as_ref().is_none_or(|wanted| species::are_same(wanted, name))
    };
    let best = by_species
        .into_values()
        .filter(|(name, _)| is_wanted(name))
        .max_by_key(|(_, chosen)| (matches(chosen), chosen.len()));
    best.ok_or_else(|| {
        Error::illegal(format!(
            "there are no complexes of the species '{}'",
            settings.species.as_deref().unwrap_or_default()
        ))
        .remedy(format!("Give one of these to -species: {available}."))
        .in_file(&complexes.file)
    })
}
