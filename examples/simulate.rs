//! Writes a simulated study with known truth: `cargo run --release --example simulate -- FOLDER`.

use std::path::Path;

use protea::OutputFormat::{IdXml, MzIdentMl, MzTab};
use protea::simulate::{Prior, Proteome, SearchFormat, Settings};

const USAGE: &str = "usage: simulate FOLDER [example] [NAME=VALUE]...
names: format (percolator, pin, idXML, mzid, mzTab), runs, seed, proteins, psms, family_size,
       family_present, homolog_present, correct, repeated, changed, variation, spoiled, complexes,
       prior (same_tissue, shuffled, other_tissue)";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let Some((folder, options)) =
        arguments.split_first().filter(|(first, _)| !first.starts_with('-'))
    else {
        eprintln!("{USAGE}");
        std::process::exit(2);
    };
    let (mut settings, mut format, mut runs) = (Settings::default(), SearchFormat::Percolator, 1);
    let mut priors = Vec::new();
    for option in options {
        match option.split_once('=').unwrap_or((option, "")) {
            ("example", "") => settings = Settings::example(),
            ("format", "percolator") => format = SearchFormat::Percolator,
            ("format", "idXML") => format = SearchFormat::Standard(IdXml),
            ("format", "mzid") => format = SearchFormat::Standard(MzIdentMl),
            ("format", "mzTab") => format = SearchFormat::Standard(MzTab),
            ("format", "pin") => format = SearchFormat::Pin,
            ("prior", "same_tissue") => priors.push((option, Prior::SameTissue)),
            ("prior", "shuffled") => priors.push((option, Prior::Shuffled)),
            ("prior", "other_tissue") => priors.push((option, Prior::OtherTissue)),
            ("runs", value) => runs = value.parse()?,
            ("seed", value) => settings.seed = value.parse()?,
            ("proteins", value) => {
                settings.proteins = value.parse::<std::num::NonZeroUsize>()?.get()
            }
            ("psms", value) => settings.psms = value.parse()?,
            ("family_size", value) => settings.family_size = value.parse()?,
            ("family_present", value) => settings.family_present = value.parse()?,
            ("homolog_present", value) => settings.homolog_present = value.parse()?,
            ("correct", value) => settings.correct = value.parse()?,
            ("repeated", value) => settings.repeated = value.parse()?,
            ("changed", value) => settings.changed = value.parse()?,
            ("variation", value) => settings.variation = value.parse()?,
            ("spoiled", value) => {
                settings.spoiled = Some(value.parse::<std::num::NonZeroU64>()?.get() - 1)
            }
            ("complexes", path) => settings.complexes = Some(protea::read_complexes(path)?),
            _ => {
                return Err(
                    format!("unknown option {option}; run without arguments for a list").into()
                );
            }
        }
    }
    let (folder, proteome) = (Path::new(folder), Proteome::new(&settings));
    std::fs::create_dir_all(folder)?;
    proteome.write_database_and_truth(folder)?;
    for (option, prior) in priors {
        let name = format!("simulated.{}.tsv", option.replace('=', "."));
        proteome.write_prior(prior, &folder.join(name))?;
    }
    if settings.changed > 0.0 {
        proteome.write_design_and_changes(runs, folder)?;
    }
    for run in 0..runs {
        let name =
            if runs == 1 { "simulated".to_owned() } else { format!("simulated_{}", run + 1) };
        proteome.write_search(run, format, &folder.join(name))?;
    }
    Ok(())
}
