//! Files name a species by its common name, its Latin name, its taxonomy id or its UniProt code.

use crate::model::normalized;

const SYNONYMS: [&[&str]; 13] = [
    &["human", "homosapiens", "9606"],
    &["mouse", "musmusculus", "10090"],
    &["rat", "rattusnorvegicus", "10116"],
    &["bovine", "cattle", "cow", "bostaurus", "9913", "bovin"],
    &["pig", "susscrofa", "9823"],
    &["dog", "canislupusfamiliaris", "9615", "canlf"],
    &["rabbit", "oryctolaguscuniculus", "9986", "rabit"],
    &["zebrafish", "daniorerio", "7955", "danre"],
    &["yeast", "saccharomycescerevisiae", "559292", "4932"],
    &["fly", "drosophilamelanogaster", "7227", "drome"],
    &["worm", "caenorhabditiselegans", "6239", "caeel"],
    &["arabidopsis", "arabidopsisthaliana", "3702", "arath"],
    &["ecoli", "escherichiacoli", "83333", "562"],
];

/// What all names of one species have in common.
pub fn species_key(name: &str) -> String {
    let name = normalized(name);
    let known = SYNONYMS.iter().find(|names| names.contains(&name.as_str()));
    known.map_or(name, |names| names[0].to_owned())
}
