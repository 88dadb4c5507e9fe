//! PIA's JSON analysis files.

use serde::de::DeserializeOwned;
use serde_json::{Map, Value};

use crate::base::error::{Error, Result};
use crate::base::tally::nearest;
use crate::filter::Filter;
use crate::infer::pia::{Analysis, BY_FLAGS, Level, Proteins};
use crate::infer::{Method, Scoring};
use crate::io::source::{Source, decode, read_whole};

const METHODS: [(&str, Method); 3] = [
    ("inference_occams_razor", Method::Occam),
    ("inference_spectrum_extractor", Method::SpectrumExtractor),
    ("inference_report_all", Method::ReportAll),
];
const SCORINGS: [(&str, Scoring); 3] = [
    ("scoring_additive", Scoring::Additive),
    ("scoring_multiplicative", Scoring::Multiplicative),
    ("geometric_mean_scoring", Scoring::GeometricMean),
];

/// Protea's exports always have the PSMs and peptides, and the sequences that are known.
const WITHOUT_EFFECT: [&str; 4] = [
    "peptideExportWithPSMs",
    "proteinExportWithPSMs",
    "proteinExportWithPeptides",
    "proteinExportWithProteinSequences",
];

pub fn read(mut source: Source) -> Result<Analysis> {
    let analysis = read_whole(&mut source).and_then(|bytes| {
        let values = serde_json::from_str(&decode(&bytes))
            .map_err(|cause| Error::corrupt(format!("this is no JSON object: {cause}")))?;
        Keys { values, asked: WITHOUT_EFFECT.to_vec() }.analysis()
    });
    analysis.map_err(|error| error.in_file(&source.name))
}

struct Keys {
    values: Map<String, Value>,
    asked: Vec<&'static str>,
}

impl Keys {
    fn analysis(mut self) -> Result<Analysis> {
        let (rates_all, rated_files) =
            (self.or("calculateAllFDR", true)?, self.or("calculateFDRFileIDs", Vec::new())?);
        let peptides =
            self.level(Some("peptideLevelFileID"), "peptideFilters", "peptideExportFile")?;
        // Its faults count only if proteins are wanted, and after any key that is misspelled.
        let proteins = self.proteins();
        let (wants_peptides, wants_proteins) =
            (self.or("inferePeptides", true)?, self.or("infereProteins", true)?);
        let mut analysis = Analysis {
            sets: self.or("createPSMsets", true)?,
            modifications_count: self.or("considerModifications", false)?,
            decoy_pattern: self.or("decoyPattern", BY_FLAGS.to_owned())?,
            needs_decoys: self.or("errorOnNoDecoys", true)?,
            top_identifications: self.or("topIdentifications", 0)?,
            preferred_scores: self.or("preferredFDRScores", Vec::new())?,
            rated_files: (!rates_all).then_some(rated_files),
            combines: self.or("calculateCombinedFDRScore", true)?,
            psms: self.level(Some("psmLevelFileID"), "psmFilters", "psmExportFile")?,
            peptides: wants_peptides.then_some(peptides),
            proteins: None,
        };
        if let Some(unknown) = self.values.keys().find(|key| !self.asked.contains(&key.as_str())) {
            let closest = nearest(unknown, self.asked.iter().copied());
            return Err(Error::illegal(format!("there is no key '{unknown}'"))
                .remedy(format!("Did you mean '{closest}'?")));
        }
        analysis.proteins = wants_proteins.then_some(proteins).transpose()?;
        Ok(analysis)
    }

    fn proteins(&mut self) -> Result<Proteins> {
        let method = self.choice("inferenceMethod", &METHODS);
        let scoring = self.choice("scoringMethod", &SCORINGS);
        let all_psms = self.choice("scoringPSMs", &[("best", false), ("all", true)]);
        let base_score = self.required("scoringBaseScore");
        let (inference_filters, has_fdr) =
            (self.filters("inferenceFilters"), self.or("calculateProteinFDR", true));
        let level = self.level(None, "proteinFilters", "proteinExportFile")?;
        Ok(Proteins {
            method: method?,
            inference_filters: inference_filters?,
            scoring: scoring?,
            base_score: base_score?,
            all_psms: all_psms?,
            has_fdr: has_fdr?,
            level,
        })
    }

    fn level(
        &mut self,
        file: Option<&'static str>,
        filters: &'static str,
        export_file: &'static str,
    ) -> Result<Level> {
        let export_file = self.get::<String>(export_file)?.filter(|path| !path.is_empty());
        Ok(Level {
            file: file.map_or(Ok(0), |key| self.or(key, 0))?,
            filters: self.filters(filters)?,
            export_file,
        })
    }

    fn get<T: DeserializeOwned>(&mut self, key: &'static str) -> Result<Option<T>> {
        self.asked.push(key);
        let value = self.values.get(key).cloned().unwrap_or_default();
        serde_json::from_value(value)
            .map_err(|cause| Error::illegal(format!("'{key}' has an {cause}")))
    }

    fn or<T: DeserializeOwned>(&mut self, key: &'static str, default: T) -> Result<T> {
        Ok(self.get(key)?.unwrap_or(default))
    }

    fn required(&mut self, key: &'static str) -> Result<String> {
        self.get(key)?.ok_or_else(|| {
            Error::illegal(format!("'{key}' is missing"))
                .remedy("Add it, or set infereProteins to false.")
        })
    }

    fn choice<T: Copy>(&mut self, key: &'static str, options: &[(&str, T)]) -> Result<T> {
        let name = self.required(key)?;
        options.iter().find(|option| option.0 == name).map(|option| option.1).ok_or_else(|| {
            Error::illegal(format!("'{name}' is no {key}")).remedy(format!(
                "Did you mean '{}'?",
                nearest(&name, options.iter().map(|option| option.0))
            ))
        })
    }

    fn filters(&mut self, key: &'static str) -> Result<Vec<Filter>> {
        self.or(key, Vec::<String>::new())?.iter().map(|text| text.parse()).collect()
    }
}
