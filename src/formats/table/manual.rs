//! The manual's page on the programs' tables, made from their declarations.

use super::producer::{PLAIN, Producer, Runs, first_name};
use super::producers;
use crate::base::order::Order;
use crate::model::Unit;

const INTRODUCTION: &str = "\
# Tables of search engines

Protea recognises these tables by their headers, as text or as Parquet, and the log names the one that it found.
[Inputs](../inputs.md) has the other formats, and the rules that hold for all tables.

Give the files to `-in`, together with their decoys. Without decoys the q-values are only estimates.
Where the table below names a column of proteins in brackets, that is the program's own inference. It is used only if the
other column is missing, and `-fasta` with `-remap` then restores the proteins that the program left out.

Without `-score`, a PEP ranks the PSMs, or else the first of the scores that the file has. If a file has neither
a PEP nor decoys, its q-value does.
";

pub fn page() -> String {
    let mut sorted: Vec<_> = producers::all().collect();
    sorted.order_by_key(|producer| producer.name.to_lowercase());
    let mut page = format!(
        "{INTRODUCTION}\n| Table | Recognised by | One PSM is | Proteins | Scores | Decoy flag |\n|---|---|---|---|---|---|\n"
    );
    for producer in &sorted {
        page += &table_row(producer);
    }
    page += "\n## Which files to give, and how to get decoys\n\nThe programs' settings can have other names in \
             your version. These recipes were not tried in the programs themselves.\n";
    for producer in &sorted {
        page += &format!("\n**{}.** {} {}\n", producer.name, producer.files, producer.decoys);
    }
    page
}

fn table_row(producer: &Producer) -> String {
    let unit = match (producer.unit, producer.run) {
        (Unit::Spectrum, _) => "A match to a spectrum",
        (Unit::Peptide, _) => "A peptide",
        (Unit::Precursor, Runs::Named(_)) => "A precursor in a run",
        (Unit::Precursor, Runs::Columns(_)) => "A precursor in a run's column",
    };
    let mut proteins = listed([producer.proteins, producer.more_proteins]);
    if producer.proteins == PLAIN.proteins {
        proteins = "The usual names".to_owned();
    } else if !producer.inferred_proteins.is_empty() {
        proteins += &format!(" ({})", listed([producer.inferred_proteins]));
    }
    let own_flags = [(producer.decoy, PLAIN.decoy), (producer.target, PLAIN.target)];
    let flag =
        listed(own_flags.into_iter().filter(|(own, usual)| own != usual).map(|(own, _)| own));
    let flag = if flag.is_empty() { "The usual names, or a tag" } else { &flag };
    let (signature, scores) =
        (listed(producer.signature.iter().copied()), listed(producer.score_names()));
    let scores = if scores.is_empty() { "Its features" } else { &scores };
    format!("| {} | {signature} | {unit} | {proteins} | {scores} | {flag} |\n", producer.name)
}

/// The first name of each column.
fn listed(columns: impl IntoIterator<Item = &'static str>) -> String {
    let named = columns.into_iter().filter(|names| !names.is_empty());
    named.map(|names| format!("`{}`", first_name(names))).collect::<Vec<_>>().join(", ")
}
