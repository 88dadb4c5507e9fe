//! CORUM names species by their common names, and Complex Portal by taxonomy ids.

use crate::model::normalized;

const SYNONYMS: [&[&str]; 12] = [
    &["human", "homosapiens", "9606"],
    &["mouse", "musmusculus", "10090"],
    &["rat", "rattusnorvegicus", "10116"],
    &["bovine", "cattle", "cow", "bostaurus", "9913"],
    &["pig", "susscrofa", "9823"],
    &["dog", "canislupusfamiliaris", "9615"],
    &["rabbit", "oryctolaguscuniculus", "9986"],
    &["yeast", "saccharomycescerevisiae", "559292", "4932"],
    &["fly", "drosophilamelanogaster", "7227"],
    &["worm", "caenorhabditiselegans", "6239"],
    &["arabidopsis", "arabidopsisthaliana", "3702"],
    &["ecoli", "escherichiacoli", "83333", "562"],
];

pub fn are_same(a: &str, b: &str) -> bool {
    let (a, b) = (normalized(a), normalized(b));
    a == b
        || SYNONYMS.iter().any(|names| names.contains(&a.as_str()) && names.contains(&b.as_str()))
}
