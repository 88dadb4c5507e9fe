//! The values of a tool's parameters. They are checked when they are set, so reading cannot fail.

use std::path::Path;

use super::Tool;
use super::param::{AUTO, Kind, Param};
use crate::base::error::{Error, ErrorKind, Result};

#[derive(Clone)]
pub struct Values {
    pub tool: &'static Tool,
    /// In the order of declaration. A parameter without a value has an empty list.
    entries: Vec<(&'static Param, Vec<String>)>,
}

impl Values {
    pub fn defaults(tool: &'static Tool) -> Self {
        Self {
            tool,
            entries: tool.params().into_iter().map(|param| (param, default_of(param))).collect(),
        }
    }

    /// Hosts pass an empty text for what is not set. That restores the default.
    pub fn set(&mut self, param: &Param, mut texts: Vec<String>) -> Result<()> {
        texts.retain(|text| !text.is_empty());
        if texts.len() > 1 && !param.is_list() {
            return Err(Error::illegal(format!(
                "-{} takes one value, but has {}",
                param.name,
                texts.len()
            )));
        }
        let texts: Vec<_> =
            texts.into_iter().map(|text| checked(param, text)).collect::<Result<_>>()?;
        for (_, values) in self.entries.iter_mut().filter(|(known, _)| known.name == param.name) {
            *values = if texts.is_empty() { default_of(param) } else { texts.clone() };
        }
        Ok(())
    }

    pub fn check_required(&self) -> Result<()> {
        let Some((param, _)) =
            self.iter().find(|(param, values)| param.required && values.is_empty())
        else {
            return Ok(());
        };
        Err(Error::new(ErrorKind::MissingParameter, format!("-{} is required", param.name))
            .remedy(param.description))
    }

    pub fn iter(&self) -> impl Iterator<Item = (&'static Param, &[String])> {
        self.entries.iter().map(|(param, values)| (*param, values.as_slice()))
    }

    /// Empty also for a parameter that this tool does not have.
    pub fn list(&self, param: &Param) -> &[String] {
        self.iter().find(|(known, _)| known.name == param.name).map_or(&[], |(_, values)| values)
    }

    pub fn text(&self, param: &Param) -> Option<&str> {
        self.list(param).first().map(String::as_str)
    }

    pub fn string(&self, param: &Param) -> Option<String> {
        self.list(param).first().cloned()
    }

    pub fn path(&self, param: &Param) -> Option<&Path> {
        self.text(param).map(Path::new)
    }

    pub fn flag(&self, param: &Param) -> bool {
        self.text(param) == Some("true")
    }

    pub fn integer(&self, param: &Param) -> usize {
        self.fraction(param) as usize
    }

    pub fn fraction(&self, param: &Param) -> f64 {
        self.unless_auto(param).unwrap_or_default()
    }

    pub fn unless_auto(&self, param: &Param) -> Option<f64> {
        self.text(param)?.parse().ok()
    }

    /// `None` for an option that leaves the choice open.
    pub fn choice<T: Copy>(&self, param: &Param, named: &[(&str, T)]) -> Option<T> {
        named.iter().find(|(name, _)| Some(*name) == self.text(param)).map(|&(_, value)| value)
    }
}

fn default_of(param: &Param) -> Vec<String> {
    Some(param.default_text()).into_iter().filter(|text| !text.is_empty()).collect()
}

/// The value in its usual spelling. Hosts write numbers as `1.0E-2` or `4.0`.
fn checked(param: &Param, text: String) -> Result<String> {
    let number = text.trim().parse::<f64>().ok();
    let fraction =
        number.filter(|value| (0.0..=1.0).contains(value)).map(|value| value.to_string());
    let among = |options: &[&str]| {
        options
            .iter()
            .find(|option| option.eq_ignore_ascii_case(text.trim()))
            .map(|&option| option.to_owned())
    };
    let value = match param.kind {
        Kind::Text | Kind::Texts | Kind::Input { .. } | Kind::Output { .. } => return Ok(text),
        Kind::Flag => among(&["true", "false"]),
        Kind::Choice(options) => among(&options()),
        Kind::Integer { min, .. } => number
            .filter(|value| value.fract() == 0.0 && *value >= min as f64)
            .map(|value| value.to_string()),
        Kind::Fraction { .. } => fraction,
        Kind::Positive { .. } => {
            number.filter(|value| value.is_finite() && *value > 0.0).map(|value| value.to_string())
        }
        Kind::FractionOrAuto => fraction.or_else(|| among(&[AUTO])),
    };
    value.ok_or_else(|| {
        let allowed = param.allowed().unwrap_or_else(|| "true, false".to_owned());
        let hint = if text.ends_with('%') { " For 1% give 0.01." } else { "" };
        Error::illegal(format!("'{text}' is not allowed for -{}", param.name))
            .remedy(format!("Allowed: {allowed}.{hint}"))
    })
}
