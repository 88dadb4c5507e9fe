//! The scores of an item. OpenMS reads only those that have an engine's term or that of a q-value,
//! so an item without either gets one more.

use super::super::FOR_OPENMS;
use super::{cv, prepared_cv, prepared_user_param};
use crate::base::order::Order;
use crate::base::tally::Tally;
use crate::formats::common::vocabulary::{GENERIC_PSM_SCORE, Term};
use crate::io::text::Plain;
use crate::io::xml::{Prepared, Xml};
use crate::model::{
    Column, PsmId, Score, ScoreId, ScoreKind, ScoreType, Tables, ValueType, normalized,
};

const Q_VALUE: Term = ("MS:1002354", "PSM-level q-value");
const E_VALUE: Term = ("MS:1002353", "PSM-level e-value");

const HYPERSCORE: Term = ("MS:1001331", "X!Tandem:hyperscore");
const MASCOT_SCORE: Term = ("MS:1001171", "Mascot:score");
const XCORR: Term = ("MS:1001155", "SEQUEST:xcorr");

/// OpenMS names an engine's main score after the engine, and other engines have taken over two scores.
const OTHER_NAMES: [(&str, Term); 7] = [
    ("omssa", ("MS:1001328", "OMSSA:evalue")),
    ("xtandem", HYPERSCORE),
    ("mascot", MASCOT_SCORE),
    ("mowse", MASCOT_SCORE),
    ("hyperscore", HYPERSCORE),
    ("lnhyperscore", HYPERSCORE),
    ("xcorr", XCORR),
];

pub struct ItemScores<'a> {
    data: &'a Tables,
    elements: Column<ScoreId, (Option<Term>, Prepared)>,
    /// The columns that OpenMS reads as they are.
    readable: Vec<&'a Score>,
    /// Those that it would read under another term.
    repeatable: Vec<(&'a Score, Term)>,
    has_own_q_values: bool,
}

impl<'a> ItemScores<'a> {
    pub fn new(data: &'a Tables, depth: usize) -> Self {
        let (mut elements, mut readable, mut repeatable) = (Column::new(), Vec::new(), Vec::new());
        for (id, score) in data.scores.iter() {
            let term = data.scores.term_of(id);
            elements.push(match term {
                Some(term) => (Some(term), prepared_cv(depth, term)),
                None => (None, prepared_user_param(depth, score.name(), ValueType::Float)),
            });
            if term.is_some_and(|term| term == Q_VALUE || !term.1.starts_with("PSM-level")) {
                readable.push(score);
            } else {
                repeatable.extend(term_for_openms(&score.score_type).map(|term| (score, term)));
            }
        }
        repeatable.order_by_key(|&(_, term)| term == E_VALUE);
        let has_own_q_values = data.scores.named(ScoreType::OWN_Q_VALUE).is_some();
        Self { data, elements, readable, repeatable, has_own_q_values }
    }

    pub fn write(&self, xml: &mut Xml, psm: PsmId) {
        for (id, score) in self.data.scores.iter() {
            match (score.get(psm), &self.elements[id]) {
                (Some(value), (Some(_), element)) => {
                    // Some terms must have an integer value.
                    let mut buffer = zmij::Buffer::new();
                    let text = buffer.format(value);
                    xml.fill(element, Plain(text.strip_suffix(".0").unwrap_or(text)));
                }
                (Some(value), (None, element)) => xml.fill(element, value),
                (None, _) => {}
            }
        }
        if self.is_readable(psm) {
            return;
        }
        let substitute = self.substitute(psm);
        let has_term = |id| self.data.scores[id].get(psm).is_some();
        if let Some((term, value)) =
            substitute.filter(|(term, _)| !self.data.scores.holder_of(term.0).is_some_and(has_term))
        {
            xml.tag("userParam").attr("name", FOR_OPENMS).empty();
            cv(xml, term).attr("value", value).empty();
        }
        // Without this OpenMS would drop the PSM. Version 3 can read an e-value too.
        if substitute.is_none_or(|(term, _)| term == E_VALUE) {
            cv(xml, GENERIC_PSM_SCORE).empty();
        }
    }

    pub fn warn_of_unreadable(&self) {
        let Tables { psms, peptides, .. } = self.data;
        let mut unreadable = Tally::default();
        for psm in
            psms.ids().filter(|&psm| !self.is_readable(psm) && self.substitute(psm).is_none())
        {
            unreadable.add(|| peptides.sequence(psms.peptidoform[psm]).to_owned());
        }
        unreadable.warn(
            "Some PSMs have no score for which mzIdentML has a term",
            "OpenMS will read their score as 0, and the PSI's validator will object. The q-values of ProteaFDR cure that.",
        );
    }

    fn is_readable(&self, psm: PsmId) -> bool {
        self.readable.iter().any(|score| score.get(psm).is_some())
    }

    /// OpenMS takes one kind of score for all hits of a spectrum, so those beside the best need a q-value too.
    fn substitute(&self, psm: PsmId) -> Option<(Term, f64)> {
        if self.has_own_q_values {
            return Some((Q_VALUE, 1.0));
        }
        self.repeatable.iter().find_map(|&(score, term)| Some((term, score.get(psm)?)))
    }
}

fn term_for_openms(score_type: &ScoreType) -> Option<Term> {
    let name = normalized(score_type.name.strip_suffix("_score").unwrap_or(&score_type.name));
    let of_engine = OTHER_NAMES.iter().find(|(known, _)| *known == name).map(|found| found.1);
    of_engine.or(match score_type.kind {
        ScoreKind::QValue if !score_type.is_own() => Some(Q_VALUE),
        ScoreKind::Significance if !name.contains("pval") => Some(E_VALUE),
        _ => None,
    })
}
