//! Decides which modifications make a peptide a different one.

use crate::base::error::{Error, Result};
use crate::model::chemistry::{self, unimod};
use crate::model::{Modification, Tables};

/// Applies the dataset's list: `all`, or Unimod names, accessions and masses.
pub fn distinguish(data: &mut Tables) -> Result<()> {
    let names = &data.counted_modifications;
    let is_meant = |name: &String, modification: &Modification| {
        let mass = name.parse::<f64>().ok().zip(chemistry::mass_shift(modification));
        name == "all"
            || name.eq_ignore_ascii_case(&chemistry::name(modification))
            || matches!(modification, Modification::Unimod(id) if name.eq_ignore_ascii_case(&format!("UNIMOD:{id}")))
            || mass.is_some_and(|(wanted, shift)| (wanted - shift).abs() <= 0.01)
    };
    let present = &data.peptides.modifications;
    let is_understood = |name: &&String| {
        *name == "all"
            || name.parse::<f64>().is_ok()
            || name.to_uppercase().starts_with("UNIMOD:")
            || unimod::by_name(name).is_some()
            || present.iter().any(|modification| is_meant(name, modification))
    };
    if let Some(name) = names.iter().find(|name| !is_understood(name)) {
        let known: Vec<_> = present.iter().map(chemistry::name).collect();
        return Err(Error::illegal(format!("'{name}' is no modification"))
            .remedy(format!("The input has: {}.", crate::base::tally::sample(known, 12))));
    }
    if !names.is_empty() {
        let counts = present
            .iter()
            .map(|modification| names.iter().any(|name| is_meant(name, modification)))
            .collect();
        data.peptides.distinguish_by(&counts);
    }
    Ok(())
}
