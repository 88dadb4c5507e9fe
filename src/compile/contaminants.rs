//! Marks the proteins that come from the bench and not from the sample. They stay in the inference,
//! since a peptide that a contaminant explains is no evidence for its homolog.

use std::sync::LazyLock;

use foldhash::HashSet;
use regex::Regex;

use crate::base::error::{Error, Result};
use crate::base::tally::{excerpt, thousands};
use crate::model::{Proteins, protein_key};

/// At the start of an accession, or of UniProt's second field.
static TAG: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(
        r"^(?:(?:sp|tr)\|)?(CON_+|(?i:cont|contam|contaminant|crap)[_-]+|cRAP\d*\||#CONTAM#)",
    )
    .expect("the pattern is valid")
});

/// Adds to the marks that the input has.
pub fn mark(proteins: &mut Proteins, listed: &[String], pattern: Option<&str>) -> Result<()> {
    let pattern = pattern.map(parse_pattern).transpose()?;
    let listed: HashSet<String> = listed.iter().flat_map(|accession| keys(accession)).collect();
    let (mut in_list, mut by_pattern) = (0, 0);
    for id in proteins.ids().filter(|&id| !proteins[id].is_decoy()).collect::<Vec<_>>() {
        let accession = proteins.accession(id);
        let is_listed =
            !listed.is_empty() && keys(accession).iter().any(|key| listed.contains(key));
        let matches = pattern.as_ref().is_some_and(|pattern| pattern.is_match(accession));
        (in_list, by_pattern) =
            (in_list + usize::from(is_listed), by_pattern + usize::from(matches));
        // Byonic appends "(Common contaminant protein)".
        if is_listed
            || matches
            || accession.ends_with("(Common")
            || without_tag(accession).is_some()
        {
            proteins[id].mark_as_contaminant();
        }
    }
    if let Some(pattern) = pattern.as_ref().filter(|pattern| pattern.is_match("")) {
        log::warn!("The pattern of contaminants, '{pattern}', matches every accession.");
    } else if let Some(pattern) = pattern.filter(|_| by_pattern == 0) {
        log::warn!("The pattern of contaminants, '{pattern}', matches no accession.");
    }
    match in_list {
        _ if listed.is_empty() => {}
        0 => log::warn!(
            "No protein is in the list of contaminants. Do the two have the same kind of accession?"
        ),
        count => log::info!("Proteins that are in the list of contaminants: {}.", thousands(count)),
    }
    Ok(())
}

fn parse_pattern(pattern: &str) -> Result<Regex> {
    crate::base::limits::pattern(pattern).map_err(|reason| {
        Error::illegal(format!(
            "the pattern of contaminants, '{}', is no regular expression: {reason}",
            excerpt(pattern)
        ))
        .remedy("Write, for instance, ^bench_ for a prefix or _BOVIN$ for a suffix.")
    })
}

/// `None` if the accession has no tag.
fn without_tag(accession: &str) -> Option<String> {
    let tag = TAG.captures(accession)?.get(1)?;
    let rest = &accession[tag.end()..];
    // Contactin is `CONT_DROME`.
    let is_entry_name = ["CON_", "CONT_"].contains(&tag.as_str())
        && rest.len() <= 5
        && rest.bytes().all(|letter| letter.is_ascii_uppercase());
    (!is_entry_name).then(|| [&accession[..tag.start()], rest].concat())
}

/// What two spellings of a protein have in common: its accession without isoform, or its entry name.
fn keys(accession: &str) -> Vec<String> {
    let untagged = without_tag(accession).unwrap_or_else(|| accession.to_owned());
    let entry_name =
        untagged.rsplit_once('|').map(|(_, name)| name).filter(|name| name.contains('_'));
    [protein_key(&untagged)].into_iter().chain(entry_name.map(str::to_uppercase)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn marked(accessions: &str, listed: &[&str], pattern: Option<&str>) -> Vec<bool> {
        let mut proteins = Proteins::default();
        let ids: Vec<_> =
            accessions.split(' ').map(|accession| proteins.intern(accession)).collect();
        mark(
            &mut proteins,
            &listed.iter().map(|&name| name.to_owned()).collect::<Vec<_>>(),
            pattern,
        )
        .unwrap();
        ids.into_iter().map(|id| proteins[id].is_contaminant()).collect()
    }

    #[test]
    fn the_usual_tags_are_told_from_real_names() {
        let tagged = "CON__P02769 CON_LYSC_LYSEN CON__ENSEMBL:ENSBTAP1 contam_sp|P00761|TRYP_PIG sp|Cont_P02584|PROF1_BOVIN \
                      Cont_Q2KJD0|TBB5_BOVIN CONTAMINANT_P1 Contaminant_P1 #CONTAM#P1 sp|cRAP001|P00330|ADH1_YEAST CONT_P02769 \
                      sp|ALBU_BOVIN|(Common";
        assert!(marked(tagged, &[], None).iter().all(|&is_marked| is_marked));
        let real = "CONT_DROME sp|Q9VN14|CONT_DROME CON_DROME contig_12 CONTACTIN sp|P1|A-CON__B";
        assert!(!marked(real, &[], None).contains(&true));
    }

    #[test]
    fn a_list_matches_any_spelling_of_its_proteins() {
        let accessions = "sp|P02769|ALBU_BOVIN P00761-2 K2C1_HUMAN sp|P02768|ALBU_HUMAN bench_1";
        let listed = ["P02769", "contam_sp|P00761|TRYP_PIG", "sp|P04264|K2C1_HUMAN"];
        assert_eq!(marked(accessions, &listed, Some("^bench")), [true, true, true, false, true]);
    }
}
