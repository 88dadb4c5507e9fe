//! The values of a single group.

use super::PREFIX;
use crate::base::error::Result;
use crate::io::number::{is_missing, parse_flag, parse_number};
use crate::model::{Group, ProteinId, Proteins, Rating, ScoreType};

pub const SUBGROUPS: &str = "Protea:subgroups";
const COMPLEX: &str = "Protea:complex";
const PARTNERS: &str = "Protea:partners";

type GroupNumber = fn(&Group) -> Option<f64>;

/// A group's numbers besides its score, which every format has a place for. The PSI formats have a
/// term for the first as well.
pub const GROUP_NUMBERS: [(&str, GroupNumber); 7] = [
    ("Protea:q-value", |group| group.rating.q_value),
    ("Protea:log_pep", |group| group.rating.log_pep),
    ("Protea:lost_to_twin", |group| group.lost_to_counterpart.then_some(1.0)),
    ("Protea:score_before_rescoring", |group| Some(group.before_rescoring?.score)),
    ("Protea:q-value_before_rescoring", |group| group.before_rescoring?.q_value),
    ("Protea:log_pep_before_rescoring", |group| group.before_rescoring?.log_pep),
    ("Protea:prior_log_odds", |group| group.prior_log_odds),
];

type GroupText = fn(&Group) -> Option<String>;

pub const GROUP_TEXTS: [(&str, GroupText); 2] = [
    (COMPLEX, |group| Some(group.raised_by.as_ref()?.complex.clone())),
    (PARTNERS, |group| serde_json::to_string(&group.raised_by.as_ref()?.partners).ok()),
];

/// A group's sub-groups as lists of accessions, in JSON.
/// Accessions, unlike ids, are still right after another tool has rewritten the file.
pub fn subgroups(group: &Group, proteins: &Proteins) -> Option<String> {
    let lists = group.subgroups.iter().map(|members| proteins.accessions(members).collect());
    let lists: Vec<Vec<&str>> = lists.collect();
    serde_json::to_string(&lists).ok().filter(|_| !lists.is_empty())
}

/// Reads back one of the values above. Others are ignored.
pub fn restore_group_value(
    group: &mut Group,
    name: &str,
    value: &str,
    proteins: &Proteins,
) -> Result<()> {
    let number = || parse_number(value, name);
    if name == SUBGROUPS {
        let lists: Vec<Vec<String>> = serde_json::from_str(value).unwrap_or_default();
        let known =
            |list: Vec<String>| list.iter().filter_map(|name| proteins.find(name)).collect();
        group.subgroups =
            lists.into_iter().map(known).filter(|ids: &Vec<ProteinId>| !ids.is_empty()).collect();
        return Ok(());
    }
    let Some(field) = name.strip_prefix(PREFIX) else { return Ok(()) };
    let (rating, field) = match field.strip_suffix("_before_rescoring") {
        Some(field) if number()?.is_some() => {
            (group.before_rescoring.get_or_insert(Rating::default()), field)
        }
        Some(_) => return Ok(()),
        None => (&mut group.rating, field),
    };
    match field {
        "score" => rating.score = number()?.unwrap_or(0.0),
        "q-value" => rating.q_value = number()?,
        "log_pep" => rating.log_pep = number()?,
        "prior_log_odds" => group.prior_log_odds = number()?,
        "complex" if !is_missing(value) => {
            group.raised_by.get_or_insert_default().complex = value.to_owned()
        }
        "partners" if !is_missing(value) => {
            group.raised_by.get_or_insert_default().partners =
                serde_json::from_str(value).unwrap_or_default();
        }
        "lost_to_twin" => {
            group.lost_to_counterpart = parse_flag(value).unwrap_or(number()?.is_some())
        }
        _ => {}
    }
    Ok(())
}

/// The rating of a group that another program made, from its one score.
pub fn foreign_rating(score_type: &ScoreType, value: f64) -> Rating {
    use crate::model::ScoreKind::{Pep, Probability, QValue};
    let log = |pep: f64| pep.clamp(f64::MIN_POSITIVE, 1.0).ln();
    let (score, log_pep, q_value) = match score_type.kind {
        Probability => (value, Some(log(1.0 - value)), None),
        Pep => (1.0 - value, Some(log(value)), None),
        QValue => (1.0 - value, None, Some(value)),
        _ if score_type.higher_is_better => (value, None, None),
        _ => (-value, None, None),
    };
    Rating { score, log_pep, q_value }
}
