//! The executables. Each is a choice of steps, and takes the parameters of those steps.

use super::steps::{
    Job, compile, count, evaluate, export, fdr, files, infer, pia, recover, reduce, report,
    rescore, score, train,
};

use super::steps::job::spectra::SPECTRA;
use super::{Example, Tool};
use crate::base::citations::{GRAPHPI, PERCOLATOR, PIA, PROINFER, PROTREC, QUANTIFICATION};
use crate::base::error::Result;
use crate::model::Level;

pub static ALL: [&Tool; 12] = [
    &PROTEA, &COMPILE, &SCORE, &FDR, &INFER, &RESCORE, &EXPORT, &REPORT, &RECOVER, &COUNT,
    &EVALUATE, &TRAIN,
];

pub static PROTEA: Tool = Tool {
    name: "Protea",
    summary: "Infers protein groups and their error rates from search results.",
    manual: "Does the work of ProteaCompile, ProteaScore, ProteaFDR, ProteaInfer, ProteaRescore and ProteaExport \
             in one go. Give it all runs of a study, with their decoys, and ask for at least one output. \
             It learns a PSM score from pin files, and rescores the groups if it is given protein complexes or a prior.",
    usage: "-in run*.mzid -fasta database.fasta -out_proteins proteins.tsv -out_report report.html",
    citations: &[PIA, PROINFER, QUANTIFICATION, GRAPHPI],
    example: Example {
        arguments: &[
            ("in", "small.idXML"),
            ("decoy_pattern", "^(DECOY_|\"it's\" $HOME;)"),
            ("psm_fdr", "1"),
            ("protein_fdr", "0.5"),
        ],
        expected: ("out_groups", "ALPHA;ALPHA2"),
    },
    params: &[
        files::INPUT,
        compile::PARAMS,
        fdr::PARAMS,
        &[fdr::PSM_FILTER],
        infer::PARAMS,
        rescore::PARAMS,
        files::OUTPUT,
        export::PARAMS,
        export::CUTS,
        &[report::OUT_REPORT],
        report::PARAMS,
        &[pia::PIA_JSON],
        compile::CONTAMINANT_PARAMS,
        &[score::PSM_RESCORING, rescore::PRIOR],
        export::LATER_PARAMS,
    ],
    run: |values| {
        if let Some(analysis) = values.text(&pia::PIA_JSON) {
            return pia::run(values, analysis);
        }
        let mut job = Job::read_to_derive(values, Level::Ranking)?;
        analyse(&mut job)?;
        export::run(job)
    },
};

/// The steps of `Protea` between reading and the export.
pub(super) fn analyse(job: &mut Job) -> Result<()> {
    score::run_if_wanted(job)?;
    fdr::rate_psms(job)?;
    let postponed = fdr::filter_psms_before_inference(job)?;
    infer::run(job)?;
    rescore::run(job)?;
    crate::filter::keep_psms(&mut job.data, &postponed)
}

pub static COMPILE: Tool = Tool {
    name: "ProteaCompile",
    summary: "Merges search results, marks their decoys and attaches protein data.",
    manual: "The first step. Reads the results of any number of runs and engines, in any mix of \
             formats, and writes them as one file. List the target and decoy files of a search \
             together. With the FASTA database, proteins get their lengths, descriptions and \
             sequences, and peptides their positions.",
    usage: "-in run*.mzid -fasta database.fasta -out compiled.idXML",
    citations: &[PIA],
    example: Example {
        arguments: &[("in", "small.idXML"), ("fasta", "small.fasta"), ("runs", "renamed.mzML")],
        expected: ("out", "renamed.mzML"),
    },
    params: &[
        files::INPUT,
        compile::PARAMS,
        reduce::PARAMS,
        files::OUTPUT,
        compile::CONTAMINANT_PARAMS,
    ],
    run: |values| Job::read_with(values, reduce::while_reading(values))?.reduced()?.finish(),
};

pub static SCORE: Tool = Tool {
    name: "ProteaScore",
    summary: "Learns one PSM score from the search engine's features.",
    manual: "Does what Percolator does, and also learns each run's retention order and mass errors. Give it pin \
             files, or any unfiltered search with its decoys. ProteaFDR and ProteaInfer then rank by the new score. \
             If too few PSMs are confident, the best single feature is kept. Earlier q-values and groups are dropped.",
    usage: "-in compiled.idXML -out scored.idXML",
    citations: &[PERCOLATOR],
    example: Example { arguments: &[("in", "small.idXML")], expected: ("out", "best_feature") },
    params: &[files::INPUT, files::OUTPUT],
    run: |values| {
        let mut job = Job::read_to_derive(values, Level::Ranking)?;
        score::run(&mut job)?;
        job.finish()
    },
};

pub static FDR: Tool = Tool {
    name: "ProteaFDR",
    summary: "Estimates q-values and posterior error probabilities.",
    manual: "Gives each spectrum's best PSM, and each peptide, a q-value by target-decoy competition. \
             If the chosen score is no posterior error probability (PEP), PEPs are estimated from it. \
             Protein groups that are already in the input get new q-values. Nothing is removed unless you ask to filter or reduce.",
    usage: "-in compiled.idXML -out rated.idXML",
    citations: &[PIA],
    example: Example {
        arguments: &[("in", "small.idXML"), ("score", "expect")],
        expected: ("out", "Protea:q-value"),
    },
    params: &[files::INPUT, fdr::PARAMS, &[fdr::PSM_FILTER], reduce::PARAMS, files::OUTPUT],
    run: |values| {
        let mut job = Job::read(values)?;
        fdr::rate_psms_unless_relied_on(&mut job)?;
        job.refresh();
        fdr::rate_groups(&mut job);
        fdr::filter_psms(&mut job)?;
        job.refresh();
        job.reduced()?.finish()
    },
};

pub static INFER: Tool = Tool {
    name: "ProteaInfer",
    summary: "Infers protein groups with scores and q-values.",
    manual: "Decides which proteins explain the identified peptides. Proteins that the peptides cannot \
             tell apart form one group. The q-values and PEPs of ProteaFDR are used if the input has \
             them and no score is chosen here; otherwise they are estimated first. All PSMs and \
             groups are kept, decoys too.",
    usage: "-in rated.idXML -out inferred.idXML",
    citations: &[PIA, PROINFER, QUANTIFICATION, GRAPHPI],
    example: Example {
        arguments: &[("in", "small.idXML"), ("method", "report_all"), ("psm_fdr", "1")],
        expected: ("out", "indistinguishable_proteins_3"),
    },
    params: &[files::INPUT, fdr::PARAMS, infer::PARAMS, files::OUTPUT],
    run: |values| {
        let mut job = Job::read_to_derive(values, Level::Groups)?;
        fdr::rate_psms_if_needed(&mut job)?;
        infer::run(&mut job)?;
        job.finish()
    },
};

pub static RESCORE: Tool = Tool {
    name: "ProteaRescore",
    summary: "Rescores protein groups with known protein complexes or a prior.",
    manual: "Raises the scores of proteins whose complex partners are present, or which another study has \
             found, by default in a way that keeps the q-values true. The input must have protein groups, from \
             ProteaInfer. The scores and q-values from before are kept beside the new ones.",
    usage: "-in inferred.idXML -complexes complexes.gmt -out rescored.idXML",
    citations: &[PROINFER],
    example: Example {
        arguments: &[("in", "version_1.idXML"), ("complexes", "small.gmt")],
        expected: ("out", "score_before_rescoring"),
    },
    params: &[files::INPUT, rescore::PARAMS, files::OUTPUT, &[rescore::PRIOR]],
    run: |values| {
        rescore::require_knowledge(values)?;
        let mut job = Job::read(values)?;
        rescore::run(&mut job)?;
        job.finish()
    },
};

pub static EXPORT: Tool = Tool {
    name: "ProteaExport",
    summary: "Writes results in OpenMS's formats, as mzIdentML, mzTab and tables.",
    manual: "The last step. By default it keeps the target groups within the protein FDR and the PSMs \
             that they rest on. Use idXML for OpenMS's tools, such as ProteinQuantifier, mzIdentML or \
             mzTab for PRIDE, and the tables for R, Python or a spreadsheet.",
    usage: "-in inferred.idXML -out_proteins proteins.tsv -out results.mzTab",
    citations: &[PIA],
    example: Example {
        arguments: &[("in", "version_1.idXML"), ("keep", "all"), ("out_type", "mzTab")],
        expected: ("out", "mzTab-version"),
    },
    params: &[
        files::INPUT,
        files::OUTPUT,
        export::PARAMS,
        export::CUTS,
        &[SPECTRA],
        export::LATER_PARAMS,
    ],
    run: |values| export::run(Job::read(values)?),
};

pub static REPORT: Tool = Tool {
    name: "ProteaReport",
    summary: "Shows a result as one HTML page, with the reason why each protein was or was not reported.",
    manual: "Give it the result of ProteaInfer or ProteaRescore, which still has all proteins. The page has figures by run, linked \
             tables of groups, peptides and PSMs, and with the spectra files also annotated spectra. It opens in \
             any browser, without a network.",
    usage: "-in inferred.idXML -out report.html -explain P02769",
    citations: &[PIA],
    example: Example {
        arguments: &[("in", "version_1.idXML")],
        expected: ("out", "Protea report"),
    },
    params: &[files::INPUT, &[report::OUT], report::PARAMS, export::CUTS],
    run: report::run,
};

pub static RECOVER: Tool = Tool {
    name: "ProteaRecover",
    summary: "Predicts missing proteins from protein complexes.",
    manual: "If a run has most members of a complex, the others are probably in the sample too. Such proteins \
             are labelled as predicted: they have no evidence of their own, and no FDR. Give a replicate to \
             see how many of the predictions hold.",
    usage: "-in proteins.tsv -complexes complexes.gmt -min_score 0.8 -out predicted.tsv",
    citations: &[PROTREC],
    example: Example {
        arguments: &[("in", "version_1.idXML"), ("complexes", "small.gmt"), ("protein_fdr", "0.5")],
        expected: ("out", "identified"),
    },
    params: &[recover::PARAMS],
    run: recover::run,
};

pub static COUNT: Tool = Tool {
    name: "ProteaCount",
    summary: "Counts the spectra of each protein group in each run.",
    manual: "Writes a table of groups by runs, for edgeR and similar programs. Give it one inference over all \
             runs. In a large study, count each run alone against the study's groups, and then give this tool \
             those tables to join them.",
    usage: "-in inferred.idXML -out counts.tsv",
    citations: &[PROINFER],
    example: Example {
        arguments: &[("in", "version_1.idXML"), ("protein_fdr", "0.5"), ("psm_fdr", "0.5")],
        expected: ("out", "ALPHA"),
    },
    params: &[count::PARAMS, compile::PARAMS, fdr::PSM_PARAMS],
    run: count::run,
};

pub static EVALUATE: Tool = Tool {
    name: "ProteaEvaluate",
    summary: "Compares results with each other, and with the known contents of the sample.",
    manual: "Shows how many groups each result reports, and what the results have in common. They may come from any \
             program. For a sample whose proteins are known, or a database with entrapment proteins, it also shows \
             how many groups are true, and whether the q-values keep their promise.",
    usage: "-in adaptive.tsv occam.tsv -out_overlaps overlaps.tsv -out_plot plots.svg",
    citations: &[PROINFER, GRAPHPI],
    example: Example {
        arguments: &[("in", "version_1.idXML"), ("present", "small.fasta")],
        expected: ("out", "partial_auc"),
    },
    params: &[evaluate::PARAMS],
    run: evaluate::run,
};

pub static TRAIN: Tool = Tool {
    name: "ProteaTrain",
    summary: "Trains the graph neural network on search results.",
    manual: "Makes a model for the method gnn of ProteaInfer, which has one built in. It needs no known proteins, only \
             unfiltered searches with their decoys. An interrupted training goes on where it was when it is started again.",
    usage: "-in run*.mzid -out model.safetensors",
    citations: &[GRAPHPI],
    example: Example {
        arguments: &[("in", "small.idXML"), ("epochs", "2")],
        expected: ("out", "format_version"),
    },
    params: &[train::PARAMS, &[compile::DECOY_PATTERN], fdr::PSM_PARAMS],
    run: train::run,
};
