//! HUPO-PSI's mzIdentML: versions 1.1 to 1.3 are read, and 1.2 is written.

mod reader;
mod writer;

pub use reader::read;
pub use writer::write;

use super::common::vocabulary::Term;
use crate::base::tally::Tally;
use crate::io::xml;
use crate::model::Dataset;
use crate::model::chemistry::Terminus::{self, C, N};

/// The standard allows a scan one result. Where it has several precursors, the items of the second and
/// later ones say so, and have their own time.
const PRECURSOR: &str = "Protea:precursor";
const PRECURSOR_TIME: &str = "Protea:precursor_time";

/// Says that an item's next term is there for OpenMS alone: it repeats a score, or stands in for a q-value.
const FOR_OPENMS: &str = "Protea:next_term_is_for_openms";

/// The standard wants evidence for every item. `None` if no PSM has to go, or if all would.
pub fn without_unmapped_psms(data: &Dataset) -> Option<Dataset> {
    let mut unmapped = Tally::default();
    for psm in data.psms.ids().filter(|&psm| data.psms.occurrences[psm].is_empty()) {
        unmapped.add(|| data.peptides.sequence(data.psms.peptidoform[psm]).to_owned());
    }
    if unmapped.example().is_none() || data.psms.occurrences.items().is_empty() {
        return None;
    }
    unmapped.warn(
        "Some PSMs name no protein",
        "mzIdentML does not allow that, so they are left out of it. -fasta with -remap looks for their proteins.",
    );
    let mut mapped = data.clone();
    mapped.remove_unmapped_psms();
    Some(mapped)
}

pub fn detect(head: &str) -> bool {
    xml::root_name(head) == Some("MzIdentML")
}

const LEADING: Term = ("MS:1002401", "leading protein");
const NON_LEADING: Term = ("MS:1002402", "non-leading protein");
const SAME_SET: Term = ("MS:1001594", "sequence same-set protein");
const SUB_SET: Term = ("MS:1001596", "sequence sub-set protein");
const DESCRIPTION: Term = ("MS:1001088", "protein description");
const UNKNOWN_MODIFICATION: Term = ("MS:1001460", "unknown modification");
const SCAN_START_TIME: Term = ("MS:1000016", "scan start time");
const AVERAGE_MASSES: Term = ("MS:1001212", "parent mass type average");
const TOLERANCE_PLUS: Term = ("MS:1001412", "search tolerance plus value");
const PPM: Term = ("UO:0000169", "parts per million");

/// Each with its terminus, and whether that is the protein's.
const SPECIFICITY_RULES: [(Term, Terminus, bool); 4] = [
    (("MS:1001189", "modification specificity peptide N-term"), N, false),
    (("MS:1001190", "modification specificity peptide C-term"), C, false),
    (("MS:1002057", "modification specificity protein N-term"), N, true),
    (("MS:1002058", "modification specificity protein C-term"), C, true),
];
