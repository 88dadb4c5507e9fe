//! Percolator's XML output, which has the same PSMs as its tables.

use crate::base::error::{Error, Result};
use crate::formats::table::Records;
use crate::io::source::Source;
use crate::io::xml::{self, Element, Handler};
use crate::model::Tables;

/// The elements of a PSM, and the columns of Percolator's table that they stand for.
const COLUMNS: [(&str, &str); 9] = [
    ("", "PSMId"),
    ("", "decoy"),
    ("", "peptide"),
    ("protein_id", "proteinIds"),
    ("svm_score", "score"),
    ("q_value", "q-value"),
    ("pep", "posterior_error_prob"),
    ("exp_mass", "exp_mass"),
    ("calc_mass", "calc_mass"),
];

pub fn detect(head: &str) -> bool {
    xml::root_name(head) == Some("percolator_output")
}

pub fn read(source: Source) -> Result<Tables> {
    let (file, budget) = (source.name.clone(), source.budget());
    Records::read(&COLUMNS.map(|(_, column)| column), &file, budget, |records| {
        let mut reader = Reader { records, psm: None, text: String::new(), has_psms: false };
        xml::read(source, &mut reader)?;
        match reader.has_psms {
            true => Ok(()),
            false => Err(Error::corrupt("the file has no element <psms>").remedy(
                "Give Percolator's output with its PSMs, or its tables of target and decoy PSMs.",
            )),
        }
    })
}

/// The sections of peptides and proteins repeat the evidence, and are skipped.
struct Reader<'r, 't> {
    records: &'r mut Records<'t>,
    psm: Option<[String; COLUMNS.len()]>,
    text: String,
    has_psms: bool,
}

/// Percolator gives some attributes the prefix of its namespace.
fn attribute<'a>(element: &Element<'a>, name: &str) -> &'a str {
    element.get(&format!("p:{name}")).or(element.get(name)).unwrap_or_default()
}

impl Handler for Reader<'_, '_> {
    fn open(&mut self, element: &Element) -> Result<()> {
        self.text.clear();
        match (element.name, &mut self.psm) {
            ("psms", _) => self.has_psms = true,
            ("psm", psm) => {
                let [id, decoy, ..] = psm.insert(Default::default());
                (*id, *decoy) =
                    (attribute(element, "psm_id").into(), attribute(element, "decoy").into());
            }
            ("peptide_seq", Some([_, _, peptide, ..])) => {
                let flanks = ["n", "c"].map(|name| attribute(element, name));
                let [before, after] =
                    flanks.map(|flank| if flank.len() == 1 { flank } else { "?" });
                *peptide = format!("{before}.{}.{after}", attribute(element, "seq"));
            }
            _ => {}
        }
        Ok(())
    }

    fn text(&mut self, text: &str) {
        self.text.push_str(text);
    }

    fn close(&mut self, name: &str) -> Result<()> {
        if let Some(cells) = self.psm.take_if(|_| name == "psm") {
            return self.records.add(&cells);
        }
        if let Some((cells, column)) =
            self.psm.as_mut().zip(COLUMNS.iter().position(|&(element, _)| element == name))
        {
            cells[column].extend(["\t", self.text.trim()]);
        }
        Ok(())
    }
}
