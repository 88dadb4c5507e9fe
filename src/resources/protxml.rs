//! ProteinProphet's protXML, which lists proteins but no spectra.

use foldhash::HashSet;

use crate::base::error::{Error, Result};
use crate::io::budget::Budget;
use crate::io::source::Source;
use crate::io::xml::{self, Element, Handler};
use crate::model::{GroupRecord, gene_in};

pub fn detect(head: &str) -> bool {
    xml::root_name(head) == Some("protein_summary")
}

/// Decoys too, with the probability as the score. A `protein` with its indistinguishable ones is a group
/// in our sense; a `protein_group` is wider.
pub fn read(source: Source) -> Result<Vec<GroupRecord>> {
    let file = source.name.clone();
    let mut reader =
        Reader { groups: Vec::new(), peptides: HashSet::default(), budget: source.budget() };
    xml::read(source, &mut reader).map_err(|error| error.in_file(file))?;
    // The others explain all peptides of such a protein.
    reader.groups.retain(|group| group.score > 0.0);
    Ok(reader.groups)
}

struct Reader {
    groups: Vec<GroupRecord>,
    /// Of the last group.
    peptides: HashSet<String>,
    budget: Budget,
}

impl Handler for Reader {
    fn open(&mut self, element: &Element) -> Result<()> {
        if element.name == "protein" {
            let probability =
                element.number("probability")?.filter(|value| (0.0..=1.0).contains(value));
            let score = probability
                .ok_or_else(|| Error::corrupt("a <protein> has no probability between 0 and 1"))?;
            self.budget.spend_on_row()?;
            self.groups.push(GroupRecord { score, ..GroupRecord::default() });
            self.peptides.clear();
        }
        let Some(group) = self.groups.last_mut() else { return Ok(()) };
        match element.name {
            "protein" | "indistinguishable_protein" => {
                let accession = element.require("protein_name")?.split_whitespace().next();
                let accession =
                    accession.ok_or_else(|| Error::corrupt("a protein has an empty name"))?;
                group.accessions.push(self.budget.keep(accession)?);
            }
            "annotation" => {
                if let Some(gene) = gene_in(element.text("protein_description")) {
                    group.genes.push(self.budget.keep(gene)?);
                }
            }
            "parameter" if element.text("name") == "prot_length" => {
                group.length = group.length.or(element
                    .text("value")
                    .parse()
                    .ok()
                    .filter(|&length| length > 0));
            }
            "peptide" => {
                self.peptides.insert(self.budget.keep(element.text("peptide_sequence"))?);
                group.peptides = self.peptides.len();
            }
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, _: &str) -> Result<()> {
        Ok(())
    }
}
