//! How PIA sees its input: files, accessions and decoys.

use foldhash::HashSet;

use super::BY_FLAGS;
use crate::base::error::{Error, Result};
use crate::model::{
    Column, Dataset, Level, Occurrence, PeptideId, ProteinId, Ragged, Search, Tables, filled,
};

/// Adds a file that has just been read. Each of its searches becomes an input file of its own, and
/// so does each run of an mzTab file.
pub fn adopt(all: &mut Dataset, mut part: Dataset) {
    part.start_over_from(Level::Ranking);
    part.change(&[Level::Evidence], |part| divide_into_files(part, all.searches.len() + 1));
    all.append(part);
}

fn divide_into_files(part: &mut Tables, first_number: usize) {
    let is_format = |names: &[&str]| {
        part.searches.iter().any(|search| {
            names.contains(&search.format)
                || names.contains(&search.metadata.engine.as_str())
                    && search.format == crate::model::Search::TABLE
        })
    };
    let (is_split, keeps_accessions) =
        (is_format(&["mzTab"]), is_format(&["mzTab", "PRIDE XML", "Tide"]));
    if is_split && part.searches.len() == 1 {
        part.searches = vec![part.searches.raw[0].clone(); part.runs.len()].into();
        part.psms.search = part
            .psms
            .spectrum
            .iter()
            .map(|&spectrum| usize::from(part.spectra.run[spectrum]).into())
            .collect();
    }
    for (search, serial) in part.searches.iter_mut().zip(first_number..) {
        *search = Search { serial, ..std::mem::take(search) };
    }
    if !keeps_accessions {
        part.rename_proteins(|_, header| short_accession(header).into());
    }
}

/// A decoy tag in front keeps an accession whole.
fn short_accession(header: &str) -> &str {
    let word = header.split_whitespace().next().unwrap_or(header);
    match word.split('|').collect::<Vec<_>>()[..] {
        ["sp" | "tr", accession, _, ..] | ["gi", _, "gb", accession, _, ..] => accession,
        [accession, name]
            if crate::model::is_uniprot_accession(accession) && name.contains('_') =>
        {
            accession
        }
        _ => word,
    }
}

/// Gives each PSM the proteins that any PSM of its sequence has; `within_files` only those that
/// occur somewhere in its own file.
pub fn pool_accessions(data: &mut Tables, within_files: bool) {
    let plain = |data: &Tables, psm| data.peptides.plain(data.psms.peptidoform[psm]);
    let links =
        data.psms.ids().flat_map(|psm| data.psms.proteins(psm).map(move |protein| (psm, protein)));
    let in_file: HashSet<_> =
        links.clone().map(|(psm, protein)| (data.psms.search[psm], protein)).collect();
    let pooled: Ragged<PeptideId, ProteinId> = Ragged::from_pairs(
        data.peptides.sequences.len(),
        links.map(|(psm, protein)| (plain(data, psm), protein)),
    )
    .into_sets();
    let mut occurrences = Ragged::default();
    for (psm, own) in data.psms.occurrences.rows() {
        let is_new = |&&protein: &&ProteinId| {
            own.iter().all(|at| at.protein != protein)
                && (!within_files || in_file.contains(&(data.psms.search[psm], protein)))
        };
        let added = pooled[plain(data, psm)]
            .iter()
            .filter(is_new)
            .map(|&protein| Occurrence::somewhere_in(protein));
        occurrences.push(own.iter().copied().chain(added));
    }
    data.psms.occurrences = occurrences;
}

pub fn mark_decoys(data: &mut Tables, pattern: &str) -> Result<()> {
    let Tables { psms, proteins, .. } = data;
    if pattern == BY_FLAGS {
        let mut in_targets: Column<ProteinId, bool> = filled(false, proteins.len());
        for protein in
            psms.ids().filter(|&psm| !psms.is_decoy(psm)).flat_map(|psm| psms.proteins(psm))
        {
            in_targets[protein] = true;
        }
        for protein in psms.ids().flat_map(|psm| psms.proteins(psm)) {
            proteins[protein].decoy = Some(!in_targets[protein]);
        }
        for flag in &mut psms.decoy {
            *flag = Some(*flag == Some(true));
        }
        return Ok(());
    }
    let whole = crate::base::limits::pattern(&format!("^(?:{pattern})$")).map_err(|_| {
        Error::illegal(format!("decoyPattern '{pattern}' is no regular expression"))
    })?;
    for id in proteins.ids() {
        proteins[id].decoy = Some(whole.is_match(proteins.accession(id)));
    }
    psms.decoy = psms
        .ids()
        .map(|psm| {
            Some(psms.proteins(psm).map(|protein| proteins[protein].is_decoy()).min() == Some(true))
        })
        .collect();
    proteins.decoy_tag = crate::compile::tag_of_marked_decoys(proteins);
    Ok(())
}

#[cfg(test)]
mod tests {
    #[test]
    fn accessions_are_cut_as_pia_cuts_them() {
        let cases = [
            ("sp|P1|A_HUMAN", "P1"),
            ("gi|5|gb|AAC1.1|", "AAC1.1"),
            ("P12345|A_HUMAN a protein", "P12345"),
            ("DECOY_sp|P1|A_HUMAN", "DECOY_sp|P1|A_HUMAN"),
            ("Rnd3psu|NC_LIV_1", "Rnd3psu|NC_LIV_1"),
            ("YAL001C a protein", "YAL001C"),
        ];
        for (header, expected) in cases {
            assert_eq!(super::short_accession(header), expected);
        }
    }
}
