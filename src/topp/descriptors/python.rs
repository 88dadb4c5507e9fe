//! The Python function `infer`, whose keywords are the parameters of `Protea`.

use super::NOTICE;
use crate::topp::LOG;
use crate::topp::help::wrap;
use crate::topp::param::{AUTO, Kind, Param};
use crate::topp::steps::files::IN;
use crate::topp::tools::PROTEA;

const IMPORTS: &str = "\
from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Literal

from ._analysis import analyse

if TYPE_CHECKING:
    from ._analysis import Path, Paths, Psms
    from ._result import Result
";

const INTRODUCTION: &str = "\
Infer protein groups and their error rates, as the tool Protea does.

    Raises ValueError for input or parameters that cannot be used, and OSError for files.

    Parameters
    ----------
    psms
        A path, a list of paths, or a pandas or polars data frame with a row for each PSM.
        A frame has the columns of a search engine's table, or at least peptide and proteins.";

pub fn module() -> String {
    let (mut keywords, mut docs) = (String::new(), String::new());
    for param in PROTEA.params().into_iter().filter(|param| param.name != IN.name) {
        let (name, (annotation, default)) = (param.identifier(), annotation_and_default(param));
        let lines = wrap(&format!("{name}: {annotation} = {default},"), 90);
        keywords += &format!("    {}\n", lines.join("\n        "));
        let description = wrap(&param.description.replace('\\', r"\\"), 90).join("\n        ");
        docs += &format!("\n    {name}\n        {description}");
    }
    format!(
        "# {NOTICE}\n\n{IMPORTS}\n\n# fmt: off\ndef infer(\n    psms: Psms,\n    *,\n{keywords}) -> Result:\n    \
         \"\"\"{INTRODUCTION}{docs}\n    \"\"\"\n    return analyse(**locals())\n"
    )
}

fn annotation_and_default(param: &Param) -> (String, String) {
    let (annotation, default) = match param.kind {
        Kind::Flag => ("bool", "False".to_owned()),
        Kind::Text if param.name == LOG.name => ("Path | None", "None".to_owned()),
        Kind::Text => ("str | None", "None".to_owned()),
        Kind::Texts => ("str | Sequence[str]", "()".to_owned()),
        Kind::Choice(options) => {
            let quoted: Vec<_> = options().iter().map(|option| format!("{option:?}")).collect();
            return (format!("Literal[{}]", quoted.join(", ")), quoted[0].clone());
        }
        Kind::Integer { default, .. } => ("int", default.to_string()),
        Kind::Fraction { default } | Kind::Positive { default } => {
            ("float", format!("{default:?}"))
        }
        Kind::FractionOrAuto => return (format!("float | Literal[{AUTO:?}]"), format!("{AUTO:?}")),
        Kind::Input { list: true, .. } => ("Paths | None", "None".to_owned()),
        Kind::Input { .. } | Kind::Output { .. } => ("Path | None", "None".to_owned()),
    };
    (annotation.to_owned(), default)
}
