//! The comparators, and what each kind of value can be compared with.

use std::cmp::Ordering;

use regex::Regex;

use super::properties::{Getter, Value};

/// How far a modification's mass may be from the one in a filter, in dalton.
const MASS_TOLERANCE: f64 = 0.001;

#[derive(Clone, Debug)]
pub enum Comparison {
    Number(fn(Ordering) -> bool, f64),
    Flag(bool),
    /// Whether all texts have to match, or only one.
    Text(Pattern, bool),
    AnyModification,
    ModificationName(String),
    ModificationMass(f64),
    ModifiedResidue(String),
}

#[derive(Clone, Debug)]
pub enum Pattern {
    Equal(String),
    Part(String),
    Whole(Regex),
}

/// Each comparator's word, symbol and code.
const COMPARATORS: [[&str; 3]; 13] = [
    ["less", "<", "LT"],
    ["less_equal", "<=", "LEQ"],
    ["equal", "=", "EQ"],
    ["greater_equal", ">=", "GEQ"],
    ["greater", ">", "GT"],
    ["contains", "", "CON"],
    ["contains_only", "", "COO"],
    ["regex", "", "REG"],
    ["regex_only", "", "RXO"],
    ["has_any_modification", "", "HAM"],
    ["has_description", "", "DEC"],
    ["has_mass", "", "MAS"],
    ["has_residue", "", "RES"],
];

impl Comparison {
    /// The error completes the sentence "the filter …".
    pub fn parse(getter: Getter, comparator: &str, operand: &str) -> Result<Self, String> {
        let word = COMPARATORS
            .iter()
            .find(|names| names.contains(&comparator))
            .map_or("", |names| names[0]);
        let number = || operand.parse().map_err(|_| format!("needs a number, not '{operand}'"));
        let order = |test| Ok(Self::Number(test, number()?));
        let regex = || {
            crate::base::limits::pattern(&format!("^(?:{operand})$"))
                .map(Pattern::Whole)
                .map_err(|_| format!("needs a regular expression, not '{operand}'"))
        };
        let text = || operand.to_owned();
        match (getter, word) {
            (Getter::Number(_), "less") => order(Ordering::is_lt),
            (Getter::Number(_), "less_equal") => order(Ordering::is_le),
            (Getter::Number(_), "equal") => order(Ordering::is_eq),
            (Getter::Number(_), "greater_equal") => order(Ordering::is_ge),
            (Getter::Number(_), "greater") => order(Ordering::is_gt),
            (Getter::Number(_), _) => Err("compares a number, with <, <=, =, >= or >".to_owned()),
            (Getter::Flag(_), "equal") => operand
                .to_lowercase()
                .parse()
                .map(Self::Flag)
                .map_err(|_| "needs true or false".to_owned()),
            (Getter::Flag(_), _) => Err("compares true or false, with =".to_owned()),
            (Getter::Text(_), "equal") => Ok(Self::Text(Pattern::Equal(text()), true)),
            (Getter::Text(_), "contains") => Ok(Self::Text(Pattern::Part(text()), true)),
            (Getter::Text(_), "regex") => Ok(Self::Text(regex()?, true)),
            (Getter::Text(_), _) => Err("compares a text, with =, contains or regex".to_owned()),
            (Getter::List(_), "contains" | "contains_only") => {
                Ok(Self::Text(Pattern::Equal(text()), word.ends_with("only")))
            }
            (Getter::List(_), "regex" | "regex_only") => {
                Ok(Self::Text(regex()?, word.ends_with("only")))
            }
            (Getter::List(_), _) => {
                Err("compares a list, with contains, contains_only, regex or regex_only".to_owned())
            }
            (Getter::Modifications, "has_any_modification") => Ok(Self::AnyModification),
            (Getter::Modifications, "has_description") => Ok(Self::ModificationName(text())),
            (Getter::Modifications, "has_mass") => Ok(Self::ModificationMass(number()?)),
            (Getter::Modifications, "has_residue") => Ok(Self::ModifiedResidue(text())),
            (Getter::Modifications, _) => {
                Err("takes has_any_modification, has_description, has_mass or has_residue"
                    .to_owned())
            }
        }
    }

    /// A missing number fails every comparison.
    pub fn holds(&self, value: &Value) -> bool {
        match (self, value) {
            (Self::Number(test, limit), Value::Number(number)) => {
                number.and_then(|number| number.partial_cmp(limit)).is_some_and(test)
            }
            (Self::Flag(wanted), Value::Flag(flag)) => wanted == flag,
            (Self::Text(pattern, true), Value::Texts(texts)) => {
                !texts.is_empty() && texts.iter().all(|text| pattern.matches(text))
            }
            (Self::Text(pattern, false), Value::Texts(texts)) => {
                texts.iter().any(|text| pattern.matches(text))
            }
            (Self::AnyModification, Value::Modifications(all)) => !all.is_empty(),
            (Self::ModificationName(name), Value::Modifications(all)) => {
                all.iter().any(|found| found.name == *name)
            }
            (Self::ModificationMass(mass), Value::Modifications(all)) => all
                .iter()
                .filter_map(|found| found.mass)
                .any(|shift| (shift - mass).abs() <= MASS_TOLERANCE),
            (Self::ModifiedResidue(letter), Value::Modifications(all)) => {
                all.iter().any(|found| letter.starts_with(found.residue))
            }
            _ => false,
        }
    }
}

impl Pattern {
    fn matches(&self, text: &str) -> bool {
        match self {
            Self::Equal(wanted) => text == wanted,
            Self::Part(wanted) => text.contains(wanted),
            Self::Whole(regex) => regex.is_match(text),
        }
    }
}
