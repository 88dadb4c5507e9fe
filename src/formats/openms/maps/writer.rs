//! Puts new identifications into the frame of the consensusXML file that they came from.

use super::super::writing::{Hits, MainScore, RunView, SpectrumNames, elements};
use super::{ASSIGNED, UNASSIGNED};
use crate::base::error::Result;
use crate::base::order::Order;
use crate::io::text::{Sink, write_each, write_text};
use crate::io::xml::Xml;
use crate::model::{ConsensusMap, SpectrumId, Tables};

/// OpenMS's quantifiers use a file's groups only if it has just one run.
const RUN_ID: &str = "PI_0";

pub fn write(data: &Tables, map: &ConsensusMap, main_score: MainScore, out: Sink) -> Result<()> {
    let (run, mut head) = (RunView::of(data, main_score), String::new());
    Xml::document(&mut head);
    head.push_str(&map.frame.head);
    let xml = &mut Xml::at_depth(&mut head, 1);
    elements::identification_run(xml, &run).attr("id", RUN_ID).start();
    elements::search_parameters(xml, &run, None);
    write_text(out, &head)?;
    elements::write_proteins(&run, out)?;
    write_text(out, "\t</IdentificationRun>\n")?;

    let (hits, ranking) = (Hits::new(data, main_score), data.ranking());
    // MzTabExporter needs the index of the run even if there is only one.
    let names = SpectrumNames::of(&map.identifications, true);
    write_each(out, map.frame.slots.len(), |row: SpectrumId, text| {
        text.push_str(&map.frame.texts[row]);
        let (slot, mut psms) = (map.frame.slots[row], map.psms[row].to_vec());
        if slot.had_psms && psms.is_empty() {
            return;
        }
        let score = |psm| ranking.oriented(psm).unwrap_or(f64::NEG_INFINITY);
        psms.order_by(|&a, &b| score(b).total_cmp(&score(a)));
        let name = if slot.is_assigned { ASSIGNED } else { UNASSIGNED };
        let xml = &mut Xml::at_depth(text, 2);
        let tag = xml.tag(name).attr("identification_run_ref", RUN_ID);
        elements::open_identification(tag, &hits, map.identifications.get(row), &psms);
        elements::peptide_hits(xml, &hits, &psms);
        names.add_values(&map.identifications, row, xml);
        xml.end(name);
    })?;
    write_text(out, &map.frame.tail)
}
