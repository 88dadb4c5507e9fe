//! One HTML page that shows a result, and why each protein was or was not reported.
//!
//! The page's own code is in `page/`. Its data are columns in compressed blocks, which `parts/data.js` reads.

mod block;
mod fate;
mod methods;
mod overview;
mod paths;
mod places;
mod runs;
mod spectra;
mod tables;

pub use fate::Fates;
use rayon::prelude::*;
use serde_json::Value;
pub use spectra::SpectrumSearch;

use crate::base::error::Result;
use crate::base::threads;
use crate::io::text::{Sink, write_text};
use crate::model::{Column, PeptideId, PsmId, Tables, filled};

const PAGE: &str = include_str!("page/page.html");
const STYLE: &str = include_str!("page/style.css");
/// The scripts share one scope, and the last one starts the page.
const SCRIPTS: [&str; 17] = [
    include_str!("page/parts/dom.js"),
    include_str!("page/parts/data.js"),
    include_str!("page/parts/filter.js"),
    include_str!("page/parts/table.js"),
    include_str!("page/parts/chart.js"),
    include_str!("page/overview.js"),
    include_str!("page/runs/charts.js"),
    include_str!("page/runs/view.js"),
    include_str!("page/proteins/search.js"),
    include_str!("page/proteins/columns.js"),
    include_str!("page/proteins/graph.js"),
    include_str!("page/proteins/coverage.js"),
    include_str!("page/proteins/detail.js"),
    include_str!("page/spectrum/ions.js"),
    include_str!("page/spectrum/view.js"),
    include_str!("page/proteins/explorer.js"),
    include_str!("page/main.js"),
];

pub struct Report<'a> {
    pub fates: &'a Fates<'a>,
    /// Best first.
    pub psms: &'a [PsmId],
    pub spectra: Vec<spectra::Embedded>,
    /// The counts, settings and warnings, as `-out_summary` has them.
    pub summary: Value,
    /// The files that the user has named, whose folders the page leaves out.
    pub paths: Vec<&'a str>,
    /// In m/z.
    pub fragment_tolerance: Option<f64>,
}

/// At most `limit` PSMs, best first. Each peptide's best goes before any other.
pub fn choose_psms(data: &Tables, limit: usize) -> Vec<PsmId> {
    let mut psms = data.psms_best_first();
    if psms.len() <= limit {
        return psms;
    }
    let mut is_seen: Column<PeptideId, bool> = filled(false, data.peptides.count());
    let mut is_best: Column<PsmId, bool> = filled(false, data.psms.len());
    let mut peptides = 0;
    for &psm in &psms {
        is_best[psm] = !std::mem::replace(&mut is_seen[data.peptide_of(psm)], true);
        peptides += usize::from(is_best[psm]);
    }
    let mut room_for_best = peptides.min(limit);
    let mut room_for_others = limit - room_for_best;
    psms.retain(|&psm| {
        let room = if is_best[psm] { &mut room_for_best } else { &mut room_for_others };
        let fits = *room > 0;
        *room -= usize::from(fits);
        fits
    });
    psms
}

impl Report<'_> {
    pub fn write(&self, out: Sink) -> Result<()> {
        let (head, tail) = PAGE.split_once("<!-- data -->").expect("the page has a place for data");
        write_text(out, &head.replace("/* style */", STYLE))?;
        let (mut blocks, (overview, study)) = threads::join(
            || tables::blocks(self.fates, self.psms),
            || {
                let study = runs::Study::of(self.fates);
                (overview::describe(self, &study), study)
            },
        );
        study.log_outliers();
        blocks.push(block::json("overview", &overview));
        blocks.push(block::json("quality", &study));
        blocks.push(block::json("spectra", &self.spectra));
        let texts: Vec<String> = blocks.into_par_iter().map(block::Block::into_html).collect();
        for text in &texts {
            write_text(out, text)?;
        }
        write_text(out, &tail.replace("/* scripts */", &SCRIPTS.join("\n")))
    }
}
