//! Comparing results with each other, and with the known contents of the sample.

use super::PROTEIN_FDR;
use crate::base::error::{Error, Result};
use crate::base::order::{Order, sorted_set};
use crate::base::tally::{counted, percent, sample, thousands};
use crate::confidence::CUSTOMARY_FDR;
use crate::evaluate::{Evaluation, GroupList, Overlap, Truth, overlaps};
use crate::evaluate::{figure, tables};
use crate::topp::output::Outputs;
use crate::topp::param::Param;
use crate::topp::{FORCE, Values, input};

const IN: Param = Param::inputs(
    "in",
    &["idXML", "mzid", "mzTab", "tsv", "csv", "gz", "idparquet", "consensusXML"],
    "The results, each with protein groups. A table needs the columns accessions and score, and may have \
     q_value and decoy. Export them with all groups kept, or the curves end at their cut.",
)
.required();
const NAMES: Param = Param::texts(
    "names",
    "A name for each result, in the order of the input. By default the files' names.",
);
const PRESENT: Param = Param::inputs(
    "present",
    &["txt", "tsv", "csv", "fasta", "fa", "gz"],
    "The proteins that are in the sample. FASTA files, or lists of accessions. Without them or an entrapment \
     pattern, the results are only compared with each other.",
);
const ENTRAPMENT_PATTERN: Param = Param::text(
    "entrapment_pattern",
    "A regular expression that is found in the accessions of entrapment proteins. It takes the place of the list of present proteins.",
);
const ENTRAPMENT_RATIO: Param = Param::positive(
    "entrapment_ratio",
    1.0,
    "The size of the entrapment part of the database, divided by that of the other targets.",
);
const OUT: Param = Param::table(
    "out",
    "A table of the reported groups at several FDRs, with precision, recall and F1.",
);
const OUT_PLOT: Param =
    Param::output("out_plot", &["svg"], "Plots of true groups, observed FDR, F1 and overlaps.");
const OUT_CURVES: Param =
    Param::table("out_curves", "A table of the true groups and the FDRs along each list.");
const OUT_OVERLAPS: Param =
    Param::table("out_overlaps", "A table of the groups that each pair of results shares.");

pub const PARAMS: &[Param] = &[
    IN,
    NAMES,
    PRESENT,
    ENTRAPMENT_PATTERN,
    ENTRAPMENT_RATIO,
    PROTEIN_FDR,
    OUT,
    OUT_PLOT,
    OUT_CURVES,
    OUT_OVERLAPS,
];

/// A shorter list may well be within the FDR as a whole.
const FEWEST_CUT: usize = 100;
const USUAL_FDRS: [f64; 5] = [0.005, 0.01, 0.025, 0.05, 0.1];

pub fn run(values: &Values) -> Result<()> {
    let fdr = values.fraction(&PROTEIN_FDR);
    let lists =
        names(values)?.into_iter().zip(values.list(&IN)).map(|(name, path)| read(name, path, fdr));
    let lists = lists.collect::<Result<Vec<_>>>()?;
    let truth = truth(values)?;
    check_match(&lists, &truth, values)?;
    let results: Vec<_> = lists.iter().map(|list| Evaluation::of(list, &truth)).collect();
    let pairs = overlaps(&lists, &truth, fdr);
    let mut fdrs = [&USUAL_FDRS[..], &[fdr]].concat();
    fdrs.order_by(f64::total_cmp);
    fdrs.dedup();

    let mut outputs = Outputs::default();
    outputs.write_table_if_wanted(values, &OUT, |sheet| {
        tables::write_metrics(&results, &fdrs, sheet)
    })?;
    outputs.write_if_wanted(values, &OUT_PLOT, |out| figure::write(&results, &pairs, fdr, out))?;
    outputs.write_table_if_wanted(values, &OUT_CURVES, |sheet| {
        tables::write_curves(&results, sheet)
    })?;
    outputs.write_table_if_wanted(values, &OUT_OVERLAPS, |sheet| {
        tables::write_overlaps(&pairs, sheet)
    })?;
    outputs.commit()?;
    for result in &results {
        match truth {
            Truth::Unknown => log_differences(result, &pairs, fdr),
            _ => log_accuracy(result, fdr),
        }
    }
    Ok(())
}

fn log_accuracy(result: &Evaluation, fdr: f64) {
    let reported = result.at(fdr).reported;
    log::info!(
        "{}: {} groups at {} FDR, of which {:.0} are false; {:.0} true groups at an observed FDR of 5%.",
        result.list.name,
        reported.groups,
        percent(fdr),
        reported.false_groups,
        result.at(0.05).most_true
    );
}

fn log_differences(result: &Evaluation, pairs: &[Overlap], fdr: f64) {
    let (name, groups) = (&result.list.name, result.at(fdr).reported.groups);
    let mut line = format!("{name}: {} at {} FDR", counted(groups, "group"), percent(fdr));
    for pair in pairs.iter().filter(|pair| pair.result == name) {
        line += &format!("; {} not in {}", thousands(pair.only), pair.other);
    }
    log::info!("{line}.");
}

fn truth(values: &Values) -> Result<Truth> {
    match (values.list(&PRESENT), values.text(&ENTRAPMENT_PATTERN)) {
        ([], None) => Ok(Truth::Unknown),
        ([], Some(pattern)) => Ok(Truth::Entrapment {
            pattern: crate::base::limits::pattern(pattern).map_err(|reason| {
                Error::illegal(format!(
                    "-entrapment_pattern '{}' is no regular expression: {reason}",
                    crate::base::tally::excerpt(pattern)
                ))
            })?,
            ratio: values.fraction(&ENTRAPMENT_RATIO),
        }),
        (paths, None) => {
            let lists = paths
                .iter()
                .map(|path| input::read_accessions(path))
                .collect::<Result<Vec<_>>>()?;
            Ok(Truth::of_present(lists.iter().flatten().map(String::as_str)))
        }
        _ => Err(Error::illegal("-present and -entrapment_pattern exclude each other")),
    }
}

/// Files of one name go by as much of their paths as tells them apart. The rest may be a host's temporary folder.
fn names(values: &Values) -> Result<Vec<String>> {
    let (paths, given) = (values.list(&IN), values.list(&NAMES));
    if given.len() == paths.len() {
        return Ok(given.to_vec());
    } else if !given.is_empty() {
        return Err(Error::illegal(format!(
            "there are {} -names for {} results",
            given.len(),
            paths.len()
        )));
    }
    let stem = |path: &String| input::stem(path);
    let is_unique = |path| paths.iter().filter(|other| stem(other) == stem(path)).count() == 1;
    Ok(paths
        .iter()
        .map(|path| if is_unique(path) { stem(path) } else { distinct_end(path, paths) })
        .collect())
}

fn distinct_end(path: &str, all: &[String]) -> String {
    let starts = path.rmatch_indices(['/', '\\']).map(|(at, _)| at);
    let mut ends = starts.map(|at| &path[at..]).filter(|end| {
        all.iter().all(|other| other == path || !other.ends_with(end) && *other != end[1..])
    });
    ends.next().map_or(path, |end| &end[1..]).to_owned()
}

fn read(name: String, path: &str, fdr: f64) -> Result<GroupList> {
    let groups = input::read_groups(path)?;
    if !groups.is_empty() && groups.iter().all(|group| group.q_value.is_none()) {
        log::warn!("The groups of {path} have no q-values, so none counts as reported.");
    }
    let is_within = |q_value: Option<f64>| q_value.is_some_and(|q| q <= fdr.max(CUSTOMARY_FDR));
    if groups.len() >= FEWEST_CUT && groups.iter().all(|group| is_within(group.q_value)) {
        log::warn!(
            "{path} seems to have only the groups that passed, so its figures at higher FDRs are too low. Export it with -keep all."
        );
    }
    Ok(GroupList::new(name, groups))
}

fn check_match(lists: &[GroupList], truth: &Truth, values: &Values) -> Result<()> {
    let mut groups = lists.iter().flat_map(|list| &list.groups);
    let examples = sample(groups.clone().flat_map(|group| &group.accessions), 3);
    match truth {
        _ if groups.clone().next().is_none() || values.flag(&FORCE) => Ok(()),
        Truth::Present(present) if groups.all(|group| truth.is_absent(group)) => {
            let present = sorted_set(present);
            Err(Error::incompatible(format!(
                "no protein of the results ({examples}) is among those of -present ({})",
                sample(present, 3)
            ))
            .remedy("Use the same kind of accessions, or add -force to go on."))
        }
        Truth::Entrapment { pattern, .. } if !groups.any(|group| truth.is_absent(group)) => {
            log::warn!(
                "-entrapment_pattern '{pattern}' matches no group ({examples}), so all count as true."
            );
            Ok(())
        }
        _ => Ok(()),
    }
}
