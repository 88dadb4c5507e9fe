//! Chooses which of the input's values are features.

use std::collections::{BTreeMap, BTreeSet};

use crate::base::order::sorted_set;
use crate::base::tally::sample;
use crate::model::{
    Column, KeyId, PsmId, ScoreId, ScoreKind, ScoreType, Tables, is_among, normalized, tabulated,
};

// All names are in lower case and without punctuation.
/// A pin file has these beside its features.
const NO_FEATURES: &str = "specid psmid label scannr expmass calcmass filename spectrafile rt rettime retentiontime \
    protein proteins";
/// These depend on a PSM's proteins or on other PSMs. Inference would count that evidence a second time,
/// and a wrong match to a present protein would score better than any decoy.
const ABOUT_OTHERS: &str = "lnnumprot numprot numproteins nproteins numpep lnnumpep pepsite iprophetprobability \
    interprophetprobability";
/// Where the input lists no features, a column may be anything, even a mark of decoys. So only these
/// are taken, beside the scores. They are Comet's, Tide's, Sage's, MSFragger's, MS-GF+'s and MaxQuant's.
const USUAL_FEATURES: &str = "deltacn deltcn deltalcn deltlcn deltacnstar spscore sprank ionsmatched ionstotal \
    byionsmatched byionstotal distinctmatchesspectrum tailorscore deltanext deltabest matchedpeaks longestb longesty \
    longestypct matchedintensitypct scoredcandidates poisson fragmentppm isotopeerror missedcleavages nextscore \
    nummatchedions totnumions numtolterm nummissedcleavages denovoscore deltascore numberofmatches \
    intensitycoverage peakcoverage";

/// Such as `Charge2`. The PSM's own charge stands in for them, since files differ in which they have.
fn is_charge_flag(name: &str) -> bool {
    let name = normalized(name);
    let number = name.strip_prefix("charge").or(name.strip_prefix('z'));
    number.is_some_and(|number| number.parse::<u8>().is_ok())
}

/// Where a feature's values are. Formats differ in whether they take it for a score.
#[derive(Default)]
pub struct Places {
    pub score: Option<ScoreId>,
    pub keys: Vec<KeyId>,
}

/// The features by name, so their order is not that of the input.
pub struct Selection(pub BTreeMap<String, Places>);

impl Selection {
    pub fn of(data: &Tables, psms: &[PsmId]) -> Self {
        let searches = sorted_set(psms.iter().map(|&psm| data.psms.search[psm]));
        let listed: BTreeSet<_> =
            searches.iter().flat_map(|&search| data.searches[search].listed_features()).collect();
        let mut features: BTreeMap<String, Places> = BTreeMap::new();
        for (id, score) in data.scores.iter() {
            // A q-value is counted from the very decoys that the score is to be judged by.
            let ScoreType { kind, name, .. } = &score.score_type;
            if *kind != ScoreKind::QValue && !score.score_type.is_own() {
                features.entry(name.clone()).or_default().score = Some(id);
            }
        }
        for (id, key) in data.psms.annotations.keys.iter_enumerated() {
            let name = key.name.as_str();
            let is_feature = match listed.is_empty() {
                true => is_among(name, USUAL_FEATURES),
                false => listed.contains(name) && ScoreType::named(name).kind != ScoreKind::QValue,
            };
            if is_feature && !is_among(name, NO_FEATURES) && !is_charge_flag(name) {
                features.entry(key.name.clone()).or_default().keys.push(id);
            }
        }
        let unfair: Vec<_> =
            features.keys().filter(|name| is_among(name, ABOUT_OTHERS)).cloned().collect();
        if !unfair.is_empty() {
            log::info!(
                "These features depend on proteins or on other PSMs, and are not used: {}.",
                sample(&unfair, 10)
            );
        }
        features.retain(|name, _| !unfair.contains(name));
        Self(features)
    }
}

/// A plain table and a pin file can be merged into one search, so this is asked of each PSM.
pub fn has_listed_features(data: &Tables) -> Column<PsmId, bool> {
    let listed: BTreeSet<_> =
        data.searches.iter().flat_map(|search| search.listed_features()).collect();
    let annotations = &data.psms.annotations;
    let is_listed: Column<KeyId, bool> =
        annotations.keys.iter().map(|key| listed.contains(key.name.as_str())).collect();
    let scores: Vec<_> = listed.iter().flat_map(|name| data.scores.answering_to(name)).collect();
    tabulated(data.psms.len(), |psm| {
        annotations.row(psm).any(|(key, _)| is_listed[key])
            || scores.iter().any(|score| score.get(psm).is_some())
    })
}
