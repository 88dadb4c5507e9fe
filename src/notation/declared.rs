//! The modifications that a search allowed, written as `Oxidation (M)`.

use std::collections::BTreeSet;
use std::fmt;

use super::label::{Dialect, Label, resolve};
use crate::model::chemistry::{Place, Specificity, unimod};
use crate::model::{Modification, Tables};

#[derive(Clone, Debug, PartialEq)]
pub struct DeclaredModification {
    pub modification: Modification,
    pub specificity: Specificity,
}

impl DeclaredModification {
    pub fn new(label: &str, specificity: Specificity) -> Self {
        Self { modification: resolve(label, &[specificity.place()], Dialect::Common), specificity }
    }

    pub fn parse(text: &str) -> Self {
        let (label, site) = text.rsplit_once(" (").unwrap_or((text, ""));
        Self::new(label, Specificity::parse(site.trim_end_matches(')')))
    }

    /// Whether OpenMS can look this up. Names of a user's own are taken on trust.
    pub fn suits_openms(&self) -> bool {
        match self.modification {
            Modification::Unimod(id) => unimod::by_id(id).is_some_and(|entry| {
                super::OpenMsNotation::knows(entry, self.specificity.place())
                    && entry.specificities.contains(&self.specificity)
            }),
            Modification::Mass { .. } | Modification::Named { mass: Some(_), .. } => false,
            _ => true,
        }
    }

    /// The fixed and the variable modifications of all searches. Those that PSMs carry
    /// without a declaration count as variable, so that a file does not contradict itself.
    pub fn in_use(data: &Tables) -> [Vec<Self>; 2] {
        let (mut fixed, mut variable) = (Vec::new(), Vec::new());
        for search in &data.searches {
            add_new(&mut fixed, &search.metadata.fixed_modifications);
            add_new(&mut variable, &search.metadata.variable_modifications);
        }
        let mut observed = BTreeSet::new();
        let mut is_used: crate::model::Column<_, bool> =
            crate::model::filled(false, data.peptides.peptidoform_count());
        for &form in &data.psms.peptidoform {
            is_used[form] = true;
        }
        for form in is_used.keys().filter(|&form| is_used[form]) {
            for site in data.peptides.sites(form) {
                let place = Place::at(data.peptides.sequence(form), site.position);
                observed.extend(place.map(|at| (site.modification, at.terminus, at.residue)));
            }
        }
        for (id, terminus, residue) in observed {
            let (modification, place) =
                (&data.peptides.modifications[id], Place { residue, terminus });
            let covers = |known: &Self| {
                known.modification == *modification && known.specificity.allows(place)
            };
            if !fixed.iter().chain(&variable).any(covers) {
                let residue = terminus.is_none().then_some(residue);
                let specificity = Specificity { residue, terminus, of_protein: false };
                variable.push(Self { modification: modification.clone(), specificity });
            }
        }
        [fixed, variable]
    }
}

fn add_new(list: &mut Vec<DeclaredModification>, texts: &[String]) {
    for declared in texts.iter().map(|text| DeclaredModification::parse(text)) {
        // Without a site it says nothing that the PSMs do not.
        if declared.specificity != Specificity::default() && !list.contains(&declared) {
            list.push(declared);
        }
    }
}

impl fmt::Display for DeclaredModification {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ({})", Label(&self.modification), self.specificity)
    }
}
