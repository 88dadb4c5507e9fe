//! The table of protein groups, with all that is known of them.

use super::ResultTables;
use crate::base::error::Result;
use crate::base::order::sorted_set;
use crate::io::spreadsheet::Sheet;
use crate::io::text::Joined;
use crate::model::{Group, GroupId, RateSource};

impl ResultTables<'_> {
    pub fn write_groups(&self, sheet: Sheet) -> Result<()> {
        let Self { data, inference, support, .. } = self;
        let proteins = &data.proteins;
        let group = |id: GroupId| -> &Group { &inference.groups[id] };
        let mut grid = sheet.new_grid();
        grid.column("accessions", |id| Joined(proteins.accessions(&group(id).members), ';'));
        grid.column("score", |id| group(id).rating.score);
        grid.column("q_value", |id| group(id).rating.q_value);
        grid.column("decoy", |id| u8::from(group(id).is_decoy(proteins)));
        grid.column("status", |id| self.status(id));
        grid.column("log10_pep", |id| {
            group(id).rating.log_pep.map(|log| log / std::f64::consts::LN_10 + 0.0)
        });
        grid.column("peptides", |id| support.peptides_of_group[id].len());
        grid.column("unique_peptides", |id| support.unique_peptides(id));
        grid.column("psms", |id| support.psm_count(id));
        let has_one_psm_per_spectrum = data.psms.spectrum.is_sorted_by(|a, b| a < b);
        grid.column("spectra", move |id| {
            if has_one_psm_per_spectrum {
                return support.psm_count(id);
            }
            let mut spectra: Vec<_> = support.psms(id).map(|psm| data.psms.spectrum[psm]).collect();
            spectra.sort_unstable();
            spectra.chunk_by(PartialEq::eq).count()
        });
        grid.column("coverage", |id| support.coverage(data, id, group(id).leader(proteins)));
        grid.column("description", |id| &proteins[group(id).leader(proteins)].description);
        grid.column("subgroups", |id| {
            Joined(group(id).subgroups.iter().map(|set| Joined(proteins.accessions(set), ';')), ' ')
        });
        grid.column("score_before_rescoring", |id| {
            group(id).before_rescoring.map(|before| before.score)
        });
        grid.column("q_value_before_rescoring", |id| {
            group(id).before_rescoring.and_then(|before| before.q_value)
        });
        grid.column("via_partner", |id| {
            let fdr = group(id).before_rescoring.and(inference.threshold);
            fdr.map(|fdr| u8::from(group(id).passes_through_partner(fdr)))
        });
        grid.column("genes", |id| {
            Joined(
                sorted_set(group(id).members.iter().filter_map(|&member| proteins[member].gene())),
                ';',
            )
        });
        grid.column("probability", |id| group(id).rating.probability());
        grid.column("complex", |id| group(id).raised_by.as_ref().map(|help| &help.complex));
        grid.column("partners", |id| {
            group(id).raised_by.as_ref().map(|help| Joined(&help.partners, ';'))
        });
        grid.column("length", |id| proteins[group(id).leader(proteins)].length);
        grid.column("q_value_source", |id| {
            group(id).rating.q_value.and(inference.q_value_source).map(RateSource::name)
        });
        grid.column("contaminant", |id| u8::from(group(id).is_contaminant(proteins)));
        grid.column("no_own_peptide", |id| u8::from(support.unique_peptides(id) == 0));
        grid.column("via_prior", |id| {
            let fdr = group(id).prior_log_odds.and(inference.threshold);
            fdr.map(|fdr| u8::from(group(id).passes_through_prior(fdr)))
        });
        sheet.write(&grid, &inference.groups.keys().collect::<Vec<_>>())
    }
}
