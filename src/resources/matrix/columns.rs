//! Tells by its name and its cells whether a column of a protein table is a run.

use std::sync::LazyLock;

use regex::Regex;

use crate::io::delimited::margins::is_number;
use crate::io::names::tidy;
use crate::io::number::stands_for_no_value;
use crate::model::is_among;

/// Programs write several measures for each run. The first of these that a table has is read.
const MEASURES: [&str; 10] = [
    r"^spectra[:.](.+)",
    r"^LFQ.intensity.(.+)",
    r"^Reporter.intensity.corrected.(.+)",
    r"^Intensity[ .](.+)",
    r"^iBAQ[ .](.+)",
    r"^(.+)[ .]MaxLFQ.Intensity$",
    r"^(.+)[ .]Intensity$",
    r"^(?:\[\d+\] )?(.+)\.PG\.Quantity$",
    SPECTRAL_COUNTS,
    r"^(Intensity)$",
];
const SPECTRAL_COUNTS: &str = r"^(.+)[ .]Spectral.Count$";
// Column names in lower case and without punctuation.
pub const GENES: &str = "genes genenames gene genename genesymbol pggenes";
/// Spectronaut's long reports have a row for each protein and run. These name the run, and the amount.
pub const RUN_NAMES: &str = "rfilename rrawfilename rlabel";
pub const QUANTITY: &str = "pgquantity";
/// MaxQuant marks rows that are no identifications with a plus sign, and our table of proteins with a word.
pub const EXCLUSIONS: &str = "reverse decoy onlyidentifiedbysite flags";
pub const EXCLUDING_MARKS: [&str; 4] = ["+", "decoy", "above_fdr", "lost_to_twin"];
/// Columns that describe a protein, and may be empty or hold numbers.
const DESCRIPTIONS: &str = "id internalid index length effectivelength efflength mass score qvalue probability coverage peptides uniquepeptides psms \
    description proteinids proteinnames firstproteindescription nsequences nproteotypicsequences \
    nallsequences potentialcontaminant";
/// What an annotation or a statistical test adds. It is matched with the name's words, in lower case
/// and joined by single spaces. A run could be called so too, so the user is told.
const ANNOTATIONS: &str = r"(?x)
    \b(log\ ?(2|10)?\ ?(fc|ratio)|fold\ ?change|[pq]\ ?val(ue)?s?|p\ ?adj(ust(ed)?)?|adj\ p)\b
    | \b(entrez\w*|gene\ ?id|tax(on|onomy)?\ ?id|mol(ecular)?\ ?(weight|mass|wt))\b
    | \b((sequence|protein)\ length|calc\ pi|ave\ ?expr|base\ ?mean|lfcse|test\ statistic)\b
    | ^(number\ of|(unique|razor)\ (unique\ )?peptides|(sequence\ )?coverage|abundance\ ratio)\b
    | ^(mw|kda|(mw|mass|size|weight)\ k?da|fdr|statistic|score\ (sequest|mascot).*)$
    | ^(pi|aas|fc|lfc|ratio|rank|row|no|unnamed\ 0)$
    | ^(total|sum|mean|average|median|sd|stdev|cv)(\ intensity|\ abundance)?$";

/// Why a column is no run.
#[derive(Clone, Copy, PartialEq)]
pub enum Reason {
    /// It has text, or a name or place that leaves no doubt.
    Evident,
    /// It has numbers, but its name says that they are no amounts.
    Annotation,
    /// It has numbers, but more cells that are none.
    MostlyText,
    /// It has numbers, and no name.
    Nameless,
    /// It has percentages, while other columns have plain amounts.
    Percentages,
}

/// Each run's column and name, if the names follow a program's pattern.
pub fn runs_of_measure(names: &[String]) -> Option<Vec<(usize, String)>> {
    MEASURES.into_iter().map(|measure| columns_of(measure, names)).find(|runs| !runs.is_empty())
}

/// Empty if no run has them.
pub fn spectral_counts(names: &[String], runs: &[(usize, String)]) -> Vec<Option<usize>> {
    let counts = columns_of(SPECTRAL_COUNTS, names);
    let column_of = |(_, run): &(usize, String)| {
        counts.iter().find(|(_, name)| name == run).map(|&(column, _)| column)
    };
    if counts.is_empty() { Vec::new() } else { runs.iter().map(column_of).collect() }
}

fn columns_of(measure: &str, names: &[String]) -> Vec<(usize, String)> {
    let pattern = Regex::new(&format!("(?i){measure}")).expect("the pattern is valid");
    let mut runs = Vec::new();
    for (column, name) in names.iter().enumerate() {
        runs.extend(pattern.captures(name).map(|found| (column, found[1].to_owned())));
    }
    let all: foldhash::HashSet<String> = runs.iter().map(|(_, name)| name.clone()).collect();
    let first_words: foldhash::HashSet<_> =
        all.iter().filter_map(|name| Some(name.split_once([' ', '.'])?.0)).collect();
    runs.retain(|(_, name)| {
        // MaxQuant's channel without an experiment is the sum over the experiments.
        let is_sum = name.parse::<u32>().is_ok() && first_words.contains(name.as_str());
        let is_other_measure = name.rsplit_once([' ', '.']).is_some_and(|(run, kind)| {
            ["Unique", "Total", "Razor"].contains(&kind) && all.contains(run)
        });
        !is_sum
            && !is_other_measure
            && name != "peptides"
            && name.split([' ', '.']).next() != Some("Combined")
    });
    runs
}

/// What a column's first cells hold, missing values aside.
#[derive(Default)]
pub struct Content {
    pub numbers: usize,
    pub percentages: usize,
    texts: usize,
    /// Whether they count up from 0 or 1.
    pub numbers_rows: bool,
}

impl Content {
    pub fn of(rows: &[Vec<String>], column: usize) -> Self {
        let mut content = Self::default();
        let cells = rows.iter().map(|row| row.get(column).map_or("", String::as_str));
        for cell in cells.clone().map(tidy) {
            if is_number(&cell) {
                content.numbers += 1;
                content.percentages += usize::from(cell.ends_with('%'));
            } else if !stands_for_no_value(&cell) {
                content.texts += 1;
            }
        }
        content.numbers_rows = rows.len() > 2
            && (0..2)
                .any(|first| cells.clone().zip(first..).all(|(cell, n)| cell.parse() == Ok(n)));
        content
    }

    /// An empty column counts too: it is a run in which these proteins were not seen.
    pub fn is_numeric(&self) -> bool {
        self.numbers >= self.texts
    }

    /// `None` for a run.
    pub fn reason_against_run(&self, name: &str) -> Option<Reason> {
        let is_described =
            [DESCRIPTIONS, GENES, EXCLUSIONS].iter().any(|known| is_among(name, known));
        let reason = if is_described {
            return Some(Reason::Evident);
        } else if !self.is_numeric() {
            Reason::MostlyText
        } else if name.is_empty() {
            Reason::Nameless
        } else if is_annotation(name) {
            Reason::Annotation
        } else {
            return None;
        };
        Some(if self.numbers == 0 { Reason::Evident } else { reason })
    }
}

fn is_annotation(name: &str) -> bool {
    static PATTERN: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(ANNOTATIONS).expect("the pattern is valid"));
    let lower = name.to_lowercase();
    let words: Vec<_> =
        lower.split(|c: char| !c.is_alphanumeric()).filter(|w| !w.is_empty()).collect();
    // Proteome Discoverer's counts are called `# AAs` or `# Protein Groups`.
    name == "#" || name.starts_with("# ") || PATTERN.is_match(&words.join(" "))
}
