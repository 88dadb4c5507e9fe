//! `-out`: the PSMs, proteins and groups in one of the formats that hold them all.

use super::Job;
use crate::base::error::{Error, Result};
use crate::formats::{self, MainScore, OutputFormat, idparquet};
use crate::topp::Values;
use crate::topp::output::{Outputs, extension};
use crate::topp::param::{Param, names, names_after};

pub const OUT: Param = Param::output(
    "out",
    &["idXML", "mzid", "mzTab", "idparquet", "consensusXML"],
    "The PSMs, proteins and groups. Use idXML or idparquet, which is a folder, between tools. consensusXML needs \
     one such input, whose features it keeps.",
);
pub const OUT_TYPE: Param = Param::choice(
    "out_type",
    || names_after("", &Target::NAMES),
    "The format of -out. By default its extension decides, and else it is idXML.",
);
pub const MAIN_SCORE: Param = Param::choice(
    "main_score",
    || names(&MainScore::NAMES),
    "The proteins' main score in OpenMS's formats, which IDFilter's thresholds apply to. q_value: the group's \
     q-value, if there is one, and the PSMs also get theirs under OpenMS's name. score: the group's score.",
)
.advanced();

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Target {
    IdXml,
    MzIdentMl,
    MzTab,
    IdParquet,
    ConsensusXml,
}

impl Target {
    /// The names are also the extensions.
    const NAMES: [(&str, Self); 5] = [
        ("idXML", Self::IdXml),
        ("mzid", Self::MzIdentMl),
        ("mzTab", Self::MzTab),
        ("idparquet", Self::IdParquet),
        ("consensusXML", Self::ConsensusXml),
    ];

    /// `None` without `-out`, or if that is a table or a page.
    pub fn of(values: &Values) -> Option<Self> {
        values.iter().find(|(param, _)| param.name == OUT_TYPE.name)?;
        let by_extension = Self::by_extension(values.text(&OUT)?);
        values.choice(&OUT_TYPE, &Self::NAMES).or(by_extension).or(Some(Self::IdXml))
    }

    fn by_extension(path: &str) -> Option<Self> {
        let extension = extension(path);
        Self::NAMES
            .iter()
            .find(|(name, _)| name.eq_ignore_ascii_case(&extension))
            .map(|found| found.1)
    }

    pub fn is_of_openms(self) -> bool {
        ![Self::MzIdentMl, Self::MzTab].contains(&self)
    }

    fn name(self) -> &'static str {
        Self::NAMES[self as usize].0
    }
}

impl Job<'_> {
    pub(super) fn write_result(&self, outputs: &mut Outputs) -> Result<()> {
        let Some((target, name)) = Target::of(self.values).zip(self.values.text(&OUT)) else {
            return Ok(());
        };
        if let Some(other) = Target::by_extension(name).filter(|&other| other != target) {
            log::warn!(
                "-out_type makes {name} {}, although its name says {}. Programs that go by the name will fail on it.",
                target.name(),
                other.name()
            );
        }
        let (data, path) = (&self.data, name.as_ref());
        let main_score = self.values.choice(&MAIN_SCORE, &MainScore::NAMES).unwrap_or_default();
        match target {
            Target::IdXml => outputs.write(path, |out| formats::write_idxml(data, main_score, out)),
            Target::MzIdentMl if data.psms.len() == 0 => {
                Err(Error::incompatible("there is no PSM to write, and mzIdentML has to have one")
                    .remedy("Write idXML or mzTab, which may be empty.")
                    .in_file(name))
            }
            Target::MzIdentMl => {
                outputs.write(path, |out| formats::write(data, OutputFormat::MzIdentMl, out))
            }
            Target::MzTab => {
                outputs.write(path, |out| formats::write(data, OutputFormat::MzTab, out))
            }
            Target::IdParquet => outputs.write_folder(path, &idparquet::FILES, |file, out| {
                idparquet::write(data, main_score, file, out)
            }),
            Target::ConsensusXml => {
                outputs.write(path, |out| formats::write_consensus_xml(data, main_score, out))
            }
        }
    }
}
