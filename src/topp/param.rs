//! The declaration of a parameter, from which its command line option, INI item, CTD port and
//! documentation all come.

#[derive(Clone, Copy)]
pub struct Param {
    /// A colon separates a section from the name within it.
    pub name: &'static str,
    pub description: &'static str,
    pub kind: Kind,
    pub required: bool,
    pub advanced: bool,
    /// Hosts store where an advanced parameter stands, so one that has proved common stays advanced there.
    pub in_short_help: bool,
}

/// File extensions, without the dot.
pub type Formats = &'static [&'static str];

#[derive(Clone, Copy)]
pub enum Kind {
    /// Off unless given.
    Flag,
    /// Empty by default.
    Text,
    /// Any number of texts.
    Texts,
    /// The first option is the default.
    Choice(fn() -> Vec<&'static str>),
    Integer {
        default: usize,
        min: usize,
    },
    /// A number from 0 to 1.
    Fraction {
        default: f64,
    },
    /// A number above 0.
    Positive {
        default: f64,
    },
    /// A number from 0 to 1, or by default [`AUTO`].
    FractionOrAuto,
    Input {
        formats: Formats,
        list: bool,
    },
    Output {
        formats: Formats,
    },
}

/// Leaves a choice to the tool.
pub const AUTO: &str = "auto";

impl Param {
    const fn new(name: &'static str, kind: Kind, description: &'static str) -> Self {
        Self { name, description, kind, required: false, advanced: false, in_short_help: true }
    }

    pub const fn flag(name: &'static str, description: &'static str) -> Self {
        Self::new(name, Kind::Flag, description)
    }

    pub const fn text(name: &'static str, description: &'static str) -> Self {
        Self::new(name, Kind::Text, description)
    }

    pub const fn texts(name: &'static str, description: &'static str) -> Self {
        Self::new(name, Kind::Texts, description)
    }

    pub const fn choice(
        name: &'static str,
        options: fn() -> Vec<&'static str>,
        description: &'static str,
    ) -> Self {
        Self::new(name, Kind::Choice(options), description)
    }

    pub const fn integer(
        name: &'static str,
        default: usize,
        min: usize,
        description: &'static str,
    ) -> Self {
        Self::new(name, Kind::Integer { default, min }, description)
    }

    pub const fn fraction(name: &'static str, default: f64, description: &'static str) -> Self {
        Self::new(name, Kind::Fraction { default }, description)
    }

    pub const fn positive(name: &'static str, default: f64, description: &'static str) -> Self {
        Self::new(name, Kind::Positive { default }, description)
    }

    pub const fn fraction_or_auto(name: &'static str, description: &'static str) -> Self {
        Self::new(name, Kind::FractionOrAuto, description)
    }

    pub const fn input(name: &'static str, formats: Formats, description: &'static str) -> Self {
        Self::new(name, Kind::Input { formats, list: false }, description)
    }

    pub const fn inputs(name: &'static str, formats: Formats, description: &'static str) -> Self {
        Self::new(name, Kind::Input { formats, list: true }, description)
    }

    pub const fn output(name: &'static str, formats: Formats, description: &'static str) -> Self {
        Self::new(name, Kind::Output { formats }, description)
    }

    pub const fn table(name: &'static str, description: &'static str) -> Self {
        Self::output(name, &["tsv", "csv"], description)
    }

    pub const fn required(self) -> Self {
        Self { required: true, ..self }
    }

    pub const fn advanced(self) -> Self {
        Self { advanced: true, in_short_help: false, ..self }
    }

    pub const fn advanced_in_hosts(self) -> Self {
        Self { advanced: true, ..self }
    }

    /// Empty if there is none.
    pub fn default_text(&self) -> String {
        match self.kind {
            Kind::Flag => false.to_string(),
            Kind::Choice(options) => options()[0].to_owned(),
            Kind::Integer { default, .. } => default.to_string(),
            Kind::Fraction { default } | Kind::Positive { default } => default.to_string(),
            Kind::FractionOrAuto => AUTO.to_owned(),
            Kind::Text | Kind::Texts | Kind::Input { .. } | Kind::Output { .. } => String::new(),
        }
    }

    pub fn is_list(&self) -> bool {
        matches!(self.kind, Kind::Texts | Kind::Input { list: true, .. })
    }

    pub fn is_output(&self) -> bool {
        matches!(self.kind, Kind::Output { .. })
    }

    /// The name for hosts that allow no colon.
    pub fn identifier(&self) -> String {
        self.name.replace(':', "_")
    }

    /// `None` unless this is a file.
    pub fn formats(&self) -> Option<Formats> {
        match self.kind {
            Kind::Input { formats, .. } | Kind::Output { formats } => Some(formats),
            _ => None,
        }
    }

    pub fn has_format(&self, extension: &str) -> bool {
        self.formats().into_iter().flatten().any(|format| format.eq_ignore_ascii_case(extension))
    }

    /// The section, which may be empty, and the name within it.
    pub fn section_and_name(&self) -> (&'static str, &'static str) {
        self.name.rsplit_once(':').unwrap_or(("", self.name))
    }

    /// The values that are allowed, in words.
    pub fn allowed(&self) -> Option<String> {
        match self.kind {
            Kind::Flag | Kind::Text | Kind::Texts => None,
            Kind::Choice(options) => Some(
                options()
                    .into_iter()
                    .filter(|option| !option.is_empty())
                    .collect::<Vec<_>>()
                    .join(", "),
            ),
            Kind::Integer { min, .. } => Some(format!("a whole number from {min}")),
            Kind::Fraction { .. } => Some("0 to 1".to_owned()),
            Kind::Positive { .. } => Some("a number above 0".to_owned()),
            Kind::FractionOrAuto => Some(format!("{AUTO}, or 0 to 1")),
            Kind::Input { formats, .. } | Kind::Output { formats } => Some(formats.join(", ")),
        }
    }
}

/// The options of a [`Kind::Choice`] that stands for an enum.
pub fn names<T>(named: &[(&'static str, T)]) -> Vec<&'static str> {
    named.iter().map(|(name, _)| *name).collect()
}

/// The same, after a first option that leaves the choice open.
pub fn names_after<T>(first: &'static str, named: &[(&'static str, T)]) -> Vec<&'static str> {
    [vec![first], names(named)].concat()
}
