//! The table of proteins for people: names first, few digits, and the spectra of each run.

use super::ResultTables;
use crate::base::error::Result;
use crate::base::tally::short_beside;
use crate::io::spreadsheet::Sheet;
use crate::io::text::Joined;
use crate::model::{
    Column, GroupId, Protein, ProteinId, RunId, bare_accession, tabulated, without_uniprot_fields,
};

impl ResultTables<'_> {
    pub fn write_proteins(&self, sheet: Sheet) -> Result<()> {
        let Self { data, inference, support, .. } = self;
        let (proteins, groups) = (&data.proteins, &inference.groups);
        let fdr = inference.threshold.unwrap_or(1.0);
        let by_run: &Column<GroupId, Vec<(RunId, usize)>> =
            &tabulated(groups.len(), |id| support.spectra_by_run(data, id));

        let mut grid = sheet.new_grid::<GroupId>();
        grid.column("protein", |id| proteins.accession(self.leader(id)));
        grid.column("gene", |id| self.leading_protein(id).gene());
        grid.column("description", |id| {
            without_uniprot_fields(&self.leading_protein(id).description)
        });
        grid.column("q_value", |id| groups[id].rating.q_value.map(|q| short_beside(q, fdr)));
        grid.column("accession", |id| bare_accession(proteins.accession(self.leader(id))));
        grid.column("other_members", |id| {
            Joined(self.other_members(id).map(|member| proteins.accession(member)), ';')
        });
        grid.column("other_genes", |id| Joined(self.other_genes(id), ';'));
        grid.column("probability", |id| {
            groups[id].rating.probability().map(|chance| (chance * 1e4).round() / 1e4)
        });
        grid.column("peptides", |id| support.peptides_of_group[id].len());
        grid.column("unique_peptides", |id| support.unique_peptides(id));
        grid.column("spectra", |id| by_run[id].iter().map(|&(_, count)| count).sum::<usize>());
        grid.column("runs", |id| by_run[id].len());
        grid.column("coverage_percent", |id| {
            support.coverage(data, id, self.leader(id)).map(|share| (share * 1e3).round() / 10.0)
        });
        grid.column("flags", |id| Joined(self.flags(id, fdr), ';'));
        for (run, name) in data.run_names().into_iter_enumerated() {
            grid.column(&format!("spectra:{name}"), move |id| {
                let found = by_run[id].binary_search_by_key(&run, |&(run, _)| run);
                found.map_or(0, |at| by_run[id][at].1)
            });
        }
        sheet.write(&grid, &groups.keys().collect::<Vec<_>>())
    }

    fn leader(&self, id: GroupId) -> ProteinId {
        self.inference.groups[id].leader(&self.data.proteins)
    }

    fn leading_protein(&self, id: GroupId) -> &Protein {
        &self.data.proteins[self.leader(id)]
    }

    fn other_members(&self, id: GroupId) -> impl Iterator<Item = ProteinId> {
        let leader = self.leader(id);
        self.inference.groups[id].members.iter().copied().filter(move |&member| member != leader)
    }

    fn other_genes(&self, id: GroupId) -> Vec<&str> {
        let members = self.other_members(id).map(|member| &self.data.proteins[member]);
        let mut genes: Vec<_> = members.filter_map(Protein::gene).collect();
        genes.retain(|&gene| Some(gene) != self.leading_protein(id).gene());
        genes.sort_unstable();
        genes.dedup();
        genes
    }

    /// What a reader should know before relying on the row.
    fn flags(&self, id: GroupId, fdr: f64) -> Vec<&'static str> {
        let (group, proteins) = (&self.inference.groups[id], &self.data.proteins);
        let is_decoy = group.is_decoy(proteins);
        let all = [
            ("decoy", is_decoy),
            (self.status(id), !self.passing[id] && !is_decoy),
            ("contaminant", group.is_contaminant(proteins)),
            ("no_own_peptide", self.support.unique_peptides(id) == 0),
            ("via_partner", group.passes_through_partner(fdr)),
            ("via_prior", group.passes_through_prior(fdr)),
        ];
        all.into_iter().filter(|&(_, holds)| holds).map(|(flag, _)| flag).collect()
    }
}
