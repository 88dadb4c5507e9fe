//! What is the case after a run, from the input's rows and the tables of PSMs and groups.

use std::collections::{BTreeMap, BTreeSet};

use super::study::Study;
use crate::support::{Folder, Row};

pub type Peptides<'a> = BTreeSet<&'a str>;

pub struct Facts<'a> {
    pub genes: &'a BTreeMap<String, String>,
    pub options: &'a [&'a str],
    pub groups: Vec<Row>,
    pub psms: Vec<Row>,
    /// Each protein's rows of `psms`.
    rows: BTreeMap<&'a str, Vec<usize>>,
}

pub fn is_decoy(protein: &str) -> bool {
    protein.starts_with("DECOY_")
}

pub fn members(group: &Row) -> Vec<&str> {
    group["accessions"].split(';').collect()
}

impl<'a> Facts<'a> {
    pub fn of(study: &'a Study, folder: &Folder, options: &'a [&'a str]) -> Self {
        let psms = folder.table("psms.tsv");
        let mut rows: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (index, row) in psms.iter().enumerate() {
            let mut input = study.psms.iter().filter(|psm| psm.peptide == row["peptide"]);
            let input =
                input.find(|psm| format!("scan={}", psm.spectrum) == row["spectrum"]).unwrap();
            // A list of what passed has lost the other proteins.
            for name in row["proteins"].split(';') {
                rows.entry(input.proteins.get(name).unwrap().as_str()).or_default().push(index);
            }
        }
        Self { genes: &study.genes, options, groups: folder.table("groups.tsv"), psms, rows }
    }

    pub fn proteins(&self) -> impl Iterator<Item = &'a str> {
        self.rows.keys().copied()
    }

    pub fn psms_of(&self, protein: &str) -> impl Iterator<Item = &Row> {
        self.rows.get(protein).into_iter().flatten().map(|&index| &self.psms[index])
    }

    pub fn group_of(&self, protein: &str) -> Option<&Row> {
        self.groups.iter().find(|group| members(group).contains(&protein))
    }

    /// The members of the protein's group, or the protein alone.
    pub fn fellows<'s>(&'s self, protein: &'s str) -> Vec<&'s str> {
        self.group_of(protein).map_or(vec![protein], members)
    }

    pub fn peptides(&self, proteins: &[&str], only_used: bool) -> Peptides<'_> {
        let psms = proteins.iter().flat_map(|protein| self.psms_of(protein));
        let psms = psms.filter(|psm| !only_used || psm["evidence"] == "1");
        psms.map(|psm| psm["peptide"].as_str()).collect()
    }

    /// The used peptides of all groups but the protein's own.
    pub fn peptides_of_other_groups(&self, protein: &str) -> Peptides<'_> {
        let others = self.groups.iter().map(members).filter(|members| !members.contains(&protein));
        self.peptides(&others.flatten().collect::<Vec<_>>(), true)
    }
}
