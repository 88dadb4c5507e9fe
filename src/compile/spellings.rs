//! Makes one protein of the ways in which engines spell its accession, such as `sp|P12345|NAME_HUMAN`
//! and `P12345`. Left apart, each would be reported.

use std::borrow::Cow;

use foldhash::{HashMap, HashSet};

use super::database::Index;
use crate::base::tally::thousands;
use crate::model::{Column, ProteinId, Proteins, Tables, bare_accession, filled};

pub fn merge(data: &mut Tables, database: Option<&Index>) {
    let proteins = &data.proteins;
    let targets: Column<ProteinId, Cow<str>> =
        proteins.ids().map(|id| proteins.target_accession(id)).collect();
    let mut respelled = match database {
        Some(index) => by_database(&targets, index),
        None => by_parts(&targets),
    };
    keep_distinct_entries(data, &targets, &mut respelled);
    let mut new_names: Column<ProteinId, Option<String>> = filled(None, proteins.len());
    for (id, target) in targets.iter_enumerated() {
        // A decoy keeps its tag.
        new_names[id] = respelled
            .get(&**target)
            .map(|whole| proteins.accession(id).replacen(&**target, whole, 1));
    }
    let Some((short, whole)) = respelled.iter().min() else { return };
    log::info!(
        "Accessions that are another spelling of one protein: {}, such as {short} for {whole}. They are merged.",
        thousands(respelled.len())
    );
    data.rename_proteins(|id, name| new_names[id].clone().map_or(name.into(), Cow::Owned));
}

/// From an accession, without any decoy tag, to the spelling that replaces it.
type Respelled<'a> = HashMap<&'a str, &'a str>;

/// Accessions that lead to one entry are one protein. Where all inputs agree, their spelling stays.
fn by_database<'a>(targets: &'a Column<ProteinId, Cow<str>>, index: &'a Index) -> Respelled<'a> {
    let (mut first_spellings, mut disagree) = (HashMap::default(), false);
    let mut respelled = Respelled::default();
    for target in targets {
        let Some(entry) = index.find(target) else { continue };
        disagree |= *first_spellings.entry(entry.accession).or_insert(target) != target;
        if entry.accession != target {
            respelled.insert(target, entry.accession);
        }
    }
    if disagree { respelled } else { Respelled::default() }
}

/// Without a database, an accession is another's if it is the id or the entry name of exactly that one.
fn by_parts<'a>(targets: &'a Column<ProteinId, Cow<str>>) -> Respelled<'a> {
    let (wholes, shorts): (Vec<&str>, Vec<&str>) =
        targets.iter().map(|target| &**target).partition(|target| is_whole_uniprot_name(target));
    if wholes.is_empty() || shorts.is_empty() {
        return Respelled::default();
    }
    let mut by_part: HashMap<&str, Option<&str>> = HashMap::default();
    for whole in wholes {
        for part in [bare_accession(whole), whole.rsplit('|').next().unwrap_or(whole)] {
            by_part.entry(part).or_insert(Some(whole)).take_if(|known| *known != whole);
        }
    }
    shorts
        .into_iter()
        .filter_map(|short| Some((short, (*by_part.get(bare_accession(short))?)?)))
        .collect()
}

fn is_whole_uniprot_name(accession: &str) -> bool {
    (accession.starts_with("sp|") || accession.starts_with("tr|")) && accession[3..].contains('|')
}

/// A list of contaminants often repeats a protein of the database under its bare accession. An engine
/// that names both for one PSM has seen two entries, and so has whoever gave them different sequences.
fn keep_distinct_entries(
    data: &Tables,
    targets: &Column<ProteinId, Cow<str>>,
    respelled: &mut Respelled,
) {
    if respelled.is_empty() {
        return;
    }
    let proteins: &Proteins = &data.proteins;
    let whole_of: Column<ProteinId, Option<ProteinId>> =
        targets.iter().map(|target| proteins.find(respelled.get(&**target)?)).collect();
    let mut distinct = HashSet::default();
    for (id, whole) in whole_of.iter_enumerated().filter(|&(id, _)| !proteins[id].is_decoy()) {
        let Some(whole) = *whole else { continue };
        let (own, other) = (&proteins[id].sequence, &proteins[whole].sequence);
        if !own.is_empty() && !other.is_empty() && own != other {
            distinct.insert(id);
        }
    }
    for psm in data.psms.ids() {
        for id in data.psms.proteins(psm).filter(|&id| !proteins[id].is_decoy()) {
            if whole_of[id].is_some_and(|whole| data.psms.proteins(psm).any(|other| other == whole))
            {
                distinct.insert(id);
            }
        }
    }
    for id in distinct {
        respelled.remove(&*targets[id]);
    }
}
