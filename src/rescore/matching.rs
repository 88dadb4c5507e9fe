//! Finds the members of complexes among a sample's proteins, by accession, isoform or gene name.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashMap;

use crate::base::error::{Error, Result};
use crate::base::tally::{sample, thousands};
use crate::model::{
    Column, Complex, Complexes, Member, Ragged, ids, normalized, protein_key, species_key,
};

ids! {
    ComplexId,
    /// A protein that is in at least one complex.
    MemberId,
}

/// Contaminants alone stay below this share of matches.
const LEAST_MATCHED: f64 = 0.02;

/// A protein of the sample, or a group of them.
pub struct Candidate<'a> {
    /// Its accessions and genes. A decoy has its target's.
    pub names: Vec<Cow<'a, str>>,
    pub decoy: bool,
}

#[derive(Clone, Copy)]
pub struct Matching<'a> {
    pub species: Option<&'a str>,
    pub allow_few: bool,
}

/// The complexes of one species, and what their members match.
pub struct MatchedComplexes<'a> {
    pub complexes: Column<ComplexId, &'a Complex>,
    /// In ascending order, which is that of their names.
    pub members: Ragged<ComplexId, MemberId>,
    pub names: Column<MemberId, &'a str>,
    /// As the file of complexes has them.
    pub genes: Column<MemberId, Option<&'a str>>,
    /// Positions in the list of candidates.
    pub matches: Ragged<MemberId, usize>,
}

impl<'a> MatchedComplexes<'a> {
    pub fn of(
        complexes: &'a Complexes,
        candidates: &[Candidate],
        matching: Matching,
    ) -> Result<Self> {
        let index = Index::of(candidates, &complexes.mapping);
        let count_matched = |matched: &Self| {
            let has_target =
                |(_, found): &(_, &[usize])| found.iter().any(|&at| !candidates[at].decoy);
            matched.matches.rows().filter(has_target).count()
        };
        let targets = || candidates.iter().filter(|candidate| !candidate.decoy);
        let is_poor = |matched: &Self| {
            (count_matched(matched) as f64)
                < LEAST_MATCHED * matched.names.len().min(targets().count()) as f64
        };
        let by_species = of_wanted_species(complexes, matching.species)?;
        let best = |by_genes| {
            let matchings = by_species.iter().map(|chosen| Self::link(chosen, &index, by_genes));
            matchings.max_by_key(|matched| (count_matched(matched), matched.complexes.len()))
        };
        let mut matched = best(false).expect("there is at least one species");
        // Gene names are looser than accessions, and count only if the accessions are of another kind.
        let by_genes = match is_poor(&matched) {
            true => best(true),
            false => Some(Self::link(&matched.complexes.raw, &index, true)),
        };
        if let Some(by_genes) =
            by_genes.filter(|other| count_matched(other) > 2 * count_matched(&matched))
        {
            log::info!(
                "Complex members are matched by their gene names, since few match by accession."
            );
            matched = by_genes;
        }

        let [found, members, count] =
            [count_matched(&matched), matched.names.len(), matched.complexes.len()].map(thousands);
        let of_species = match matched.complexes.raw[0].species.as_str() {
            "" => String::new(),
            name => format!(" (species {name})"),
        };
        let finding = format!(
            "{found} of the {members} members of {count} complexes{of_species} match a protein"
        );
        if is_poor(&matched) && !matching.allow_few {
            let proteins = sample(targets().filter_map(|target| target.names.first()), 3);
            let members = sample(&matched.names, 3);
            return Err(Error::incompatible(format!("only {finding}. The members look like {members}, and the proteins like {proteins}"))
                .remedy("Use complexes of the sample's species, translate the names with -mapping, or add -force to go on.")
                .in_file(&complexes.file));
        }
        log::info!("{finding}.");
        Ok(matched)
    }

    fn link(complexes: &[&'a Complex], index: &Index, by_genes: bool) -> Self {
        let mut spellings: BTreeMap<String, BTreeSet<&Member>> = BTreeMap::new();
        for member in complexes.iter().flat_map(|complex| &complex.members) {
            spellings.entry(protein_key(&member.name)).or_default().insert(member);
        }
        let (mut names, mut matches, mut ids) =
            (Column::new(), Ragged::default(), HashMap::default());
        let mut member_genes = Column::new();
        for (key, spellings) in &spellings {
            let genes = spellings.iter().map(|member| &member.gene).filter(|_| by_genes);
            let id = matches.push(genes.chain([key]).flat_map(|name| index.find(name)));
            ids.extend(spellings.iter().map(|member| (&member.name, id)));
            names.extend(spellings.first().map(|member| member.name.as_str()));
            let mut listed = spellings.iter().map(|member| member.gene.as_str());
            member_genes.push(listed.find(|gene| !gene.is_empty()));
        }
        let mut members = Ragged::default();
        for complex in complexes {
            members.push(complex.members.iter().map(|member| ids[&member.name]));
        }
        Self {
            complexes: complexes.to_vec().into(),
            members: members.into_sets(),
            names,
            genes: member_genes,
            matches: matches.into_sets(),
        }
    }

    pub fn complexes_of_members(&self) -> Ragged<MemberId, ComplexId> {
        self.members.transposed(self.names.len())
    }
}

struct Index {
    candidates: HashMap<String, Vec<usize>>,
    synonyms: HashMap<String, Vec<String>>,
}

impl Index {
    fn of(candidates: &[Candidate], mapping: &[(String, String)]) -> Self {
        let mut index = Self { candidates: HashMap::default(), synonyms: HashMap::default() };
        for (position, candidate) in candidates.iter().enumerate() {
            for name in &candidate.names {
                index.candidates.entry(protein_key(name)).or_default().push(position);
            }
        }
        for (from, to) in mapping.iter().flat_map(|(a, b)| [(a, b), (b, a)]) {
            index.synonyms.entry(protein_key(from)).or_default().push(protein_key(to));
        }
        index
    }

    fn find(&self, name: &str) -> impl Iterator<Item = usize> + use<'_> {
        let key = protein_key(name);
        let synonyms = self.synonyms.get(&key).into_iter().flatten();
        let found = synonyms.filter_map(|synonym| self.candidates.get(synonym));
        found.chain(self.candidates.get(&key)).flatten().copied()
    }
}

/// A list for each species that is wanted. Complexes without a species stand in for any.
fn of_wanted_species<'a>(
    complexes: &'a Complexes,
    wanted: Option<&str>,
) -> Result<Vec<Vec<&'a Complex>>> {
    let mut by_species: BTreeMap<String, Vec<&Complex>> = BTreeMap::new();
    for complex in &complexes.list {
        by_species.entry(normalized(&complex.species)).or_default().push(complex);
    }
    let available = sample(by_species.values().map(|list| &list[0].species), 20);
    if let Some(wanted) = wanted {
        let is_known = by_species.keys().any(|name| species_key(wanted) == species_key(name));
        by_species.retain(|name, _| {
            if is_known { species_key(wanted) == species_key(name) } else { name.is_empty() }
        });
    }
    if by_species.is_empty() {
        let problem =
            format!("there are no complexes of the species '{}'", wanted.unwrap_or_default());
        return Err(Error::illegal(problem)
            .remedy(format!("Give one of these to -species: {available}."))
            .in_file(&complexes.file));
    }
    Ok(by_species.into_values().collect())
}
