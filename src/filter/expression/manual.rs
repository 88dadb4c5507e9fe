//! The manual's page of filters.

use super::Item;
use super::properties::{Getter, PROPERTIES};

const INTRODUCTION: &str = "\
# Filters

A [filter](../pia.md#filters) is a name, a comparator and a value, such as `charge_filter >= 2`. PIA's words and codes, such as
`less_equal` and `LEQ`, work too. `!` or `not` before a comparator negates it. A regular expression has to match the whole text, and a missing
number fails. As in PIA, `psm_decoy_filter = true` keeps the *targets*. `has_mass` allows 0.001 Da.

`psm_score_filter_`, `peptide_score_filter_` and `psm_top_identification_filter_` take a score's name at their end: any that `-score` takes,
or PIA's, such as `mascot_score` or `psm_combined_fdr_score`.

| Name | Of a | Comparators |
|---|---|---|
";

pub fn page() -> String {
    let mut page = INTRODUCTION.to_owned();
    for (name, item, getter) in PROPERTIES {
        let item = match item {
            Item::Psm => "PSM",
            Item::Peptide => "Peptide",
            Item::Protein => "Group",
        };
        let comparators = match getter {
            Getter::Number(_) => "`<`, `<=`, `=`, `>=`, `>`",
            Getter::Flag(_) => "`=`, with true or false",
            Getter::Text(_) => "`=`, `contains`, `regex`",
            Getter::List(_) => "`contains`, `contains_only`, `regex`, `regex_only`",
            Getter::Modifications => {
                "`has_any_modification`, `has_description`, `has_mass`, `has_residue`"
            }
        };
        page += &format!("| `{name}_filter` | {item} | {comparators} |\n");
    }
    page
}
