//! The summary at the end of the log.

use super::{Inferred, ScoreUsed, Summary, WithinFdr};
use crate::base::tally::{counted, percent, sample, thousands};
use crate::model::{RateSource, Unit};

fn log_line(label: &str, text: &str) {
    log::info!("  {label:<15} {text}");
}

fn log_sources(label: &str, sources: &[RateSource]) {
    let words: Vec<_> = sources.iter().map(|source| source.in_words()).collect();
    if !words.is_empty() {
        log_line(label, &words.join(", or "));
    }
}

impl Summary {
    pub fn warn_if_nothing_passes(&self) {
        if let Some(Inferred {
            reported_groups: 0,
            protein_fdr: Some(fdr),
            lowest_q_value: Some(lowest),
            ..
        }) = self.inference
            && lowest > fdr
        {
            log::warn!(
                "No protein group is within {} FDR; the lowest q-value is {lowest:.3}. An FDR of 1% takes \
                 at least 100 groups. Raise -protein_fdr, or use -keep all.",
                percent(fdr)
            );
        }
    }

    pub fn log(&self) {
        log::info!("Summary");
        self.log_input();
        self.log_psm_rates();
        if let Some(inferred) = &self.inference {
            self.log_inference(inferred);
            log_reported(inferred);
        }
    }

    fn log_input(&self) {
        let (read, noun) = (self.as_read, self.unit.noun());
        let origin = match self.unit {
            Unit::Precursor => format!("in {}", counted(self.runs, "run")),
            _ if read.spectra == 1 => "of 1 spectrum".to_owned(),
            _ => format!("of {} spectra", thousands(read.spectra)),
        };
        let (peptides, proteins) =
            (counted(read.peptides, "peptide"), counted(read.accessions, "protein"));
        log_line("Read", &format!("{} {origin}, {peptides}, {proteins}", counted(read.psms, noun)));
        let decoys = match (self.decoy_psms, self.decoy_tags.is_empty()) {
            (0, _) if !self.runs_with_decoys_removed.is_empty() => "removed".to_owned(),
            (0, _) => "none".to_owned(),
            (count, true) => format!("{}, without a tag", counted(count, noun)),
            (count, false) => {
                format!("{}, tag {}", counted(count, noun), sample(&self.decoy_tags, 3))
            }
        };
        log_line("Decoys", &decoys);
    }

    fn log_psm_rates(&self) {
        for ScoreUsed { name, higher_is_better } in &self.scores {
            let direction = if *higher_is_better { "higher" } else { "lower" };
            log_line("Score", &format!("{name} ({direction} is better)"));
        }
        log_sources("PEPs", &self.sources.peps);
        let label = if self.unit == Unit::Precursor { "q-values" } else { "PSM q-values" };
        log_sources(label, &self.sources.psm_q_values);
        log_sources("Peptide FDR", &self.sources.peptide_q_values);
        if let Some(WithinFdr { fdr, psms, peptides }) = self.within_fdr {
            let psms = counted(psms, &format!("target {}", self.unit.noun()));
            let text = format!("{psms}, {}", counted(peptides, "target peptide"));
            log_line(&format!("At {} FDR", percent(fdr)), &text);
        }
    }

    fn log_inference(&self, inferred: &Inferred) {
        let Inferred { method, evidence, .. } = inferred;
        let psms = counted(evidence.psms, self.unit.noun());
        log_line("Evidence used", &format!("{psms}, {}", counted(evidence.peptides, "peptide")));
        let mut groups = counted(inferred.target_groups, "target");
        // Without decoy PSMs, a decoy group only shares the peptides of targets, and measures nothing.
        if self.decoy_psms > 0 {
            groups += &format!(" and {}", counted(inferred.decoy_groups, "decoy"));
        }
        log_line("Protein groups", &format!("{groups}, by {method}"));
        log_sources("Group q-values", &self.sources.group_q_values);
    }
}

fn log_reported(inferred: &Inferred) {
    let mut text = match inferred.protein_fdr {
        Some(fdr) => {
            format!("{} at {} FDR", counted(inferred.reported_groups, "group"), percent(fdr))
        }
        None => counted(inferred.reported_groups, "target group"),
    };
    if let Some(before) = inferred.protein_fdr.and(inferred.reported_before_rescoring) {
        text += &format!(", {} before rescoring", thousands(before));
    }
    log_line("Reported", &text);
    for (label, count) in [
        ("Contaminants", inferred.flagged.contaminant_groups),
        ("No own peptide", inferred.flagged.groups_without_own_peptide),
        ("Via the prior", inferred.flagged.groups_via_prior),
    ] {
        if count > 0 {
            log_line(label, &format!("{} of the reported groups", thousands(count)));
        }
    }
    if let Some(fdr) = inferred.reached_fdr {
        log_line("FDR reached", &format!("{:.2}%", 100.0 * fdr));
    }
}
