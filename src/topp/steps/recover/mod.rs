//! Predicting missing proteins from complexes.

mod summary;

use super::PROTEIN_FDR;
use super::complexes::{self, COMPLEXES, MAPPING, SPECIES};
use crate::base::error::{Error, Result};
use crate::base::tally::nearest;
use crate::base::threads;
use crate::model::{Matrix, RunValues};
use crate::recover::tables;
use crate::recover::{Method, Recovery, Screen, Settings, Study, Verification};
use crate::rescore::Matching;
use crate::topp::output::Outputs;
use crate::topp::param::{Formats, Param, names};
use crate::topp::{FORCE, Values, input};

const FORMATS: Formats = &[
    "tsv",
    "csv",
    "txt",
    "idXML",
    "mzid",
    "mzTab",
    "gz",
    "idparquet",
    "consensusXML",
    "parquet",
    "protXML",
    "xml",
];
const ALL: &str = "all";

const IN: Param = Param::inputs(
    "in",
    FORMATS,
    "The proteins that were identified. Results with protein groups, protXML, QPX's groups, lists of accessions, or a table of proteins \
     by runs, such as MaxQuant's proteinGroups.txt or DIA-NN's pg_matrix.",
)
.required();
const RUNS: Param =
    Param::texts("runs", "The runs to predict for, by their column names. By default all.")
        .advanced();
const METHOD: Param = Param::choice(
    "method",
    || [names(&Method::NAMES), vec![ALL]].concat(),
    "The prediction method, by which a protein takes the value of its best complex. \
     protrec: the probability that the complex is present. \
     hypergeometric: the p-value of its overlap with the run. \
     fcs: the same, from random complexes. \
     gsea: a p-value from the intensities of three or more runs. \
     all: each of these.",
);
const REPORTED: Param = Param::choice(
    "reported",
    || vec!["run", "study"],
    "Which proteins PROTREC credits with evidence of their own. Those seen in the run, or all that the input lists.",
);
const MIN_SCORE: Param = Param::fraction(
    "min_score",
    0.95,
    "The PROTREC score from which a missing protein is predicted.",
);
const MAX_P_VALUE: Param = Param::fraction(
    "max_p_value",
    0.05,
    "The p-value up to which the other methods predict a missing protein.",
);
const MIN_SIZE: Param =
    Param::integer("min_complex_size", 5, 1, "Smaller complexes predict nothing.").advanced();
const REMOVE_REDUNDANT: Param = Param::flag(
    "remove_redundant",
    "Of two complexes that are nearly the same, use only the one with the higher PROTREC score.",
)
.advanced();
const MAX_OVERLAP: Param = Param::fraction(
    "max_overlap",
    0.75,
    "Complexes are nearly the same if they share more than this part of the smaller one.",
)
.advanced();
const REPLICATE: Param = Param::inputs(
    "replicate",
    FORMATS,
    "The proteins of a replicate, to verify the predictions with. In any format of the input.",
);
const REPLICATE_RUNS: Param = Param::texts(
    "replicate_runs",
    "The run that verifies each run. A column of the replicate, or without one of the input. By default its only \
     run, the run of the same name, or the one in the same place.",
)
.advanced();
const DROP: Param = Param::integer(
    "drop",
    0,
    0,
    "Hide this many random proteins of each run, to see how many are predicted.",
)
.advanced();
const PERMUTATIONS: Param = Param::integer(
    "permutations",
    1000,
    1,
    "The number of random sets for FCS and for the recovery rate's p-value.",
)
.advanced();
const SEED: Param = Param::integer("seed", 1, 0, "The seed of the random numbers.").advanced();
const OUT: Param = Param::table(
    "out",
    "A table of the proteins of each run, labelled as identified, predicted or missing.",
);
const OUT_COMPLEXES: Param = Param::table("out_complexes", "A table of the complexes of each run.");
const OUT_RECOVERY: Param = Param::table(
    "out_recovery",
    "A table of how many proteins were predicted and verified in each run.",
);

pub const PARAMS: &[Param] = &[
    IN,
    COMPLEXES.required(),
    SPECIES,
    MAPPING,
    RUNS,
    METHOD,
    PROTEIN_FDR,
    REPORTED,
    MIN_SCORE,
    MAX_P_VALUE,
    MIN_SIZE,
    REMOVE_REDUNDANT,
    MAX_OVERLAP,
    REPLICATE,
    REPLICATE_RUNS,
    DROP,
    PERMUTATIONS,
    SEED,
    OUT,
    OUT_COMPLEXES,
    OUT_RECOVERY,
];

pub fn run(values: &Values) -> Result<()> {
    let settings = &settings(values);
    let (matrix, other) = (read(values, &IN)?, read(values, &REPLICATE)?);
    let complexes = complexes::read(values.text(&COMPLEXES).unwrap_or_default(), values)?;
    let matching =
        Matching { species: settings.species.as_deref(), allow_few: values.flag(&FORCE) };
    let study = &Study::of(&matrix, &complexes, matching)?;
    let runs = named_runs(&matrix, values, &RUNS)?.unwrap_or_else(|| matrix.runs.iter().collect());
    let replicate_study = (!other.runs.is_empty())
        .then(|| study.with_matrix(&other, &complexes, matching))
        .transpose()?;
    let replicates = replicates(&runs, study, replicate_study.as_ref(), values)?;

    let screens = threads::map(&runs, |run| Screen::of(study, run, settings));
    let screens = screens.into_iter().collect::<Result<Vec<_>>>()?;
    let methods = methods(values, &matrix)?;
    let jobs: Vec<_> =
        (0..runs.len()).flat_map(|run| methods.iter().map(move |&method| (run, method))).collect();
    let recover = |&(run, method): &(usize, Method)| {
        let screen = &screens[run];
        let prediction = screen.predict(study, method, settings);
        let replicate = replicates.get(run).map(|(name, seen)| (*name, seen.as_slice()));
        Recovery {
            screen,
            verification: Verification::of(study, screen, &prediction, replicate, settings),
            prediction,
        }
    };
    let results = threads::map(&jobs, recover);

    let mut outputs = Outputs::default();
    outputs.write_table_if_wanted(values, &OUT, |sheet| {
        tables::write_proteins(study, &results, sheet)
    })?;
    outputs.write_table_if_wanted(values, &OUT_COMPLEXES, |sheet| {
        tables::write_complexes(study, &results, sheet)
    })?;
    outputs.write_table_if_wanted(values, &OUT_RECOVERY, |sheet| {
        tables::write_rates(&results, settings.dropped, sheet)
    })?;
    outputs.commit()?;
    for method in methods {
        summary::log(study, &results, method, settings);
    }
    Ok(())
}

fn settings(values: &Values) -> Settings {
    Settings {
        protein_fdr: values.fraction(&PROTEIN_FDR),
        species: values.string(&SPECIES),
        min_complex_size: values.integer(&MIN_SIZE),
        credits_study: values.text(&REPORTED) == Some("study"),
        max_overlap: values.flag(&REMOVE_REDUNDANT).then(|| values.fraction(&MAX_OVERLAP)),
        min_score: values.fraction(&MIN_SCORE),
        max_p_value: values.fraction(&MAX_P_VALUE),
        permutations: values.integer(&PERMUTATIONS),
        dropped: values.integer(&DROP),
        seed: values.integer(&SEED) as u64,
    }
}

fn read(values: &Values, param: &Param) -> Result<Matrix> {
    let mut matrix = Matrix::default();
    for path in values.list(param) {
        matrix.join(input::read_matrix(path, values.fraction(&PROTEIN_FDR))?);
    }
    if let Some(name) = matrix.number_namesakes() {
        log::warn!("Several runs are called {name}, so they are numbered.");
    }
    Ok(matrix)
}

fn methods(values: &Values, matrix: &Matrix) -> Result<Vec<Method>> {
    const LACK: &str = Method::GSEA_NEEDS;
    let has_intensities = Method::Gsea.suits(matrix);
    match values.choice(&METHOD, &Method::NAMES) {
        Some(Method::Gsea) if !has_intensities => Err(Error::incompatible(LACK)
            .remedy("Give -in a table of proteins by runs, or use another -method.")),
        Some(method) => Ok(vec![method]),
        None => {
            if !has_intensities {
                log::warn!("{LACK}, and is left out.");
            }
            let all = Method::NAMES.into_iter().map(|(_, method)| method);
            Ok(all.filter(|&method| has_intensities || method != Method::Gsea).collect())
        }
    }
}

/// `None` if the parameter names none. A column that is a path also answers to its file's name.
fn named_runs<'a>(
    matrix: &'a Matrix,
    values: &Values,
    param: &Param,
) -> Result<Option<Vec<&'a RunValues>>> {
    let find = |name: &String| {
        let exact = matrix.runs.iter().find(|run| run.name == *name);
        exact.or_else(|| matrix.runs.iter().find(|run| input::stem(&run.name) == *name)).ok_or_else(
            || {
                let closest = nearest(name, matrix.runs.iter().map(|run| run.name.as_str()));
                Error::illegal(format!("-{} names '{name}', and there is no such run", param.name))
                    .remedy(format!("The nearest is '{closest}'."))
            },
        )
    };
    let runs = values.list(param).iter().map(find).collect::<Result<Vec<_>>>()?;
    Ok(Some(runs).filter(|runs| !runs.is_empty()))
}

/// For each run, the name of its replicate and the complex members in it; or none at all.
fn replicates<'a>(
    runs: &[&RunValues],
    study: &Study<'a>,
    other: Option<&Study<'a>>,
    values: &Values,
) -> Result<Vec<(&'a str, Vec<bool>)>> {
    let source = other.unwrap_or(study);
    let namesake =
        |run: &&RunValues| source.matrix.runs.iter().find(|other| other.name == run.name);
    let chosen = match named_runs(source.matrix, values, &REPLICATE_RUNS)? {
        Some(named) => named,
        None if other.is_none() => return Ok(Vec::new()),
        None => runs
            .iter()
            .map(namesake)
            .collect::<Option<_>>()
            .unwrap_or_else(|| source.matrix.runs.iter().collect()),
    };
    if chosen.len() != 1 && chosen.len() != runs.len() {
        return Err(Error::illegal(format!(
            "there are {} replicates for {} runs",
            chosen.len(),
            runs.len()
        ))
        .remedy("Name one, or one for each run, with -replicate_runs."));
    }
    let members_in =
        |run: &&'a RunValues| (run.name.as_str(), source.seen_in(run)[..source.members()].to_vec());
    Ok(chosen.iter().cycle().take(runs.len()).map(members_in).collect())
}
