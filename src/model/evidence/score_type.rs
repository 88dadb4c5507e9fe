//! What a score means, and the names under which the known ones appear.

use std::sync::LazyLock;

use ScoreKind::{Engine, Pep, Probability, QValue, Significance};
use foldhash::HashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ScoreKind {
    /// A posterior error probability.
    Pep,
    /// One minus a posterior error probability.
    Probability,
    /// An e-value or a p-value.
    Significance,
    /// Any other score.
    Engine,
    QValue,
}

#[derive(Clone, Debug, PartialEq)]
pub struct ScoreType {
    /// As the input spells it, or the PSI-MS name if the input gives an accession.
    pub name: String,
    pub kind: ScoreKind,
    pub higher_is_better: bool,
    /// The row in `KNOWN`.
    known: Option<usize>,
}

impl ScoreType {
    /// What ProteaScore learns. Like an engine's score, it outlasts the q-values.
    pub const LEARNED: &str = "ProteaScore:score";

    /// The columns that Protea computes.
    pub const OWN_PEP: &str = "Protea:PEP";
    pub const OWN_Q_VALUE: &str = "Protea:q-value";
    pub const OWN_PEPTIDE_Q_VALUE: &str = "Protea:peptide_q-value";

    pub const OWN_FDR_SCORE: &str = "Protea:fdr_score";
    pub const OWN_AVERAGE_FDR_SCORE: &str = "Protea:average_fdr_score";
    pub const OWN_COMBINED_FDR_SCORE: &str = "Protea:combined_fdr_score";
    pub const OWN_PEPTIDE_FDR_SCORE: &str = "Protea:peptide_fdr_score";
    /// Within a PSM's input file, and within the class of its set.
    pub const OWN_FILE_Q_VALUE: &str = "Protea:file_q-value";
    pub const OWN_SET_Q_VALUE: &str = "Protea:set_q-value";
    /// No score, but a number that all PSMs of one set have.
    pub const OWN_SET: &str = "Protea:psm_set";

    /// Recognises a score by its accession or any of its names, whatever their case and
    /// punctuation, also with the `_score` that OpenMS appends to a replaced score.
    pub fn known(label: &str) -> Option<Self> {
        let row = find(label).or_else(|| find(label.strip_suffix("_score")?))?;
        let &(_, name, _, kind) = &KNOWN[row];
        let name =
            if label.starts_with("MS:") || label.starts_with("PRIDE:") { name } else { label }
                .to_owned();
        let higher_is_better = matches!(kind, Probability | Engine);
        Some(Self { name, kind, higher_is_better, known: Some(row) })
    }

    /// A known score, or else one whose direction is guessed from its name.
    pub fn named(label: &str) -> Self {
        Self::known(label).unwrap_or_else(|| {
            let name = normalized(label);
            let mentions = |words: &[&str]| words.iter().any(|word| name.contains(word));
            let kind = match () {
                () if mentions(&["log", "ln"]) => Engine,
                () if mentions(&["qval", "fdr"]) => QValue,
                () if mentions(&["evalue", "pval", "expect"]) => Significance,
                () => Engine,
            };
            Self { name: label.to_owned(), kind, higher_is_better: kind == Engine, known: None }
        })
    }

    /// The known score `meaning`, under another name.
    pub fn like(name: &str, meaning: &str) -> Self {
        Self { name: name.to_owned(), ..Self::named(meaning) }
    }

    /// The known score that this one is, if its name does not tell.
    pub fn hidden_meaning(&self) -> Option<&'static str> {
        let row = self.known.filter(|_| Self::named(&self.name).known != self.known)?;
        Some(KNOWN[row].1)
    }

    /// Takes a file's word for the direction, except where the kind of score settles it: converters
    /// get this flag wrong.
    pub fn with_stated_direction(mut self, higher_is_better: bool) -> Self {
        if self.known.is_none() || self.kind == Engine {
            self.higher_is_better = higher_is_better;
        }
        self
    }

    /// The accession and name in the PSI-MS vocabulary.
    pub fn term(&self) -> Option<(&'static str, &'static str)> {
        let &(accession, name, ..) = &KNOWN[self.known?];
        (!accession.is_empty()).then_some((accession, name))
    }

    pub fn accession(&self) -> Option<&'static str> {
        self.term().map(|(accession, _)| accession)
    }

    /// Whether a user's name stands for one of the scores that are only computed on demand.
    pub fn names_fdr_score(label: &str) -> bool {
        normalized(label).ends_with("fdrscore")
    }

    /// The short name under which PIA knows it.
    pub fn pia_name(&self) -> Option<&'static str> {
        let names = "mascot_score mascot_expect xtandem_expect xtandem_hyperscore msgf_specevalue msgf_evalue msgf_rawscore \
                     comet_expectation comet_xcorr sequest_xcorr sequest_deltacn sequest_spscore omssa_e_value omssa_p_value \
                     percolator_pep percolator_q_value psm_q_value psm_fdr_score psm_combined_fdr_score average_fdr_score";
        names.split_whitespace().find(|name| self.known.is_some() && find(name) == self.known)
    }

    pub fn is_known(&self) -> bool {
        self.known.is_some()
    }

    /// Whether the name says nothing of the engine, so that any scale and direction may stand behind it.
    pub fn is_generic(&self) -> bool {
        self.kind == Engine && (self.known.is_none() || self.known == find("score"))
    }

    pub fn is_own(&self) -> bool {
        self.name.starts_with("Protea:")
    }

    pub fn gives_pep(&self) -> bool {
        matches!(self.kind, Pep | Probability)
    }

    /// Lower is the better default score.
    pub fn preference(&self) -> (bool, usize) {
        (self.kind == QValue, self.known.unwrap_or(KNOWN.len()))
    }

    /// Whether a user who types `label` may mean this score.
    pub fn answers_to(&self, label: &str) -> bool {
        let names_kind = |row: usize| KNOWN[row].0.is_empty() && KNOWN[row].3 == self.kind;
        let asked = find(label);
        let in_input = crate::model::name_in_input(&self.name);
        if in_input != self.name && Self::named(in_input).answers_to(label) {
            return true;
        }
        normalized(&self.name) == normalized(label)
            || normalized(&self.name) == normalized(label) + "score"
            || self
                .name
                .rsplit([':', ' '])
                .next()
                .is_some_and(|word| normalized(word) == normalized(label))
            || asked.is_some() && asked == self.known
            || asked.is_some_and(names_kind)
                && (self.gives_pep()
                    || normalized(label).starts_with("qval")
                        && self.name.contains(['q', 'Q'])
                        && !self.is_own())
    }
}

/// Lower case, with letters and digits only: the form in which names are compared.
pub fn normalized(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// Whether the name is one of `known`, which are normalized and separated by spaces.
pub fn is_among(name: &str, known: &str) -> bool {
    let name = normalized(name);
    known.split_whitespace().any(|known| known == name)
}

fn find(label: &str) -> Option<usize> {
    static ROWS: LazyLock<HashMap<String, usize>> = LazyLock::new(|| {
        let rows =
            KNOWN.iter().enumerate().rev().flat_map(|(row, &(accession, name, aliases, _))| {
                [accession, name]
                    .into_iter()
                    .chain(aliases.split(' '))
                    .map(move |name| (normalized(name), row))
            });
        rows.filter(|(name, _)| !name.is_empty()).collect()
    });
    ROWS.get(&normalized(label)).copied()
}

/// PSI-MS accession, name, other names, kind. Earlier rows make better default scores.
type Known = (&'static str, &'static str, &'static str, ScoreKind);

#[rustfmt::skip]
const KNOWN: &[Known] = &[
    ("MS:1001493", "percolator:PEP", "posterior_error_prob", Pep),
    ("", "Posterior Error Probability", "pep mokapot_PEP mokapot_posterior_error_prob Protea:PEP", Pep),
    ("MS:1003113", "OpenMS:ConsensusID PEP", "", Pep),
    ("MS:1002056", "MS-GF:PEP", "", Pep),
    ("MS:1002995", "Andromeda:PEP", "", Pep),
    ("MS:1001901", "MaxQuant:PEP", "", Pep),
    ("MS:1002265", "Byonic:PEP", "", Pep),
    ("MS:1002351", "PSM-level local FDR", "", Pep),
    ("", "iProphet probability", "interprophet_probability", Probability),
    ("", "Posterior Probability", "probability prob peptideprophet_probability", Probability),
    ("MS:1002357", "PSM-level probability", "", Probability),
    ("", ScoreType::LEARNED, "", Engine),
    ("MS:1001492", "percolator:score", "", Engine),
    ("", "mokapot score", "", Engine),
    ("", "sage_discriminant_score", "", Engine),
    ("MS:1002466", "PeptideShaker PSM score", "peptideshaker_score", Engine),
    ("MS:1001171", "Mascot:score", "PRIDE:0000069 ionscore ProteinScape:MascotScore", Engine),
    ("MS:1001330", "X!Tandem:expect", "PRIDE:0000183", Significance),
    ("MS:1002052", "MS-GF:SpecEValue", "SpecEValue", Significance),
    ("MS:1002257", "Comet:expectation value", "comet_expectation comet_expect", Significance),
    ("MS:1001328", "OMSSA:evalue", "PRIDE:0000185", Significance),
    ("MS:1002338", "Andromeda:score", "", Engine),
    ("MS:1002319", "Amanda:AmandaScore", "amanda_score", Engine),
    ("MS:1001589", "MyriMatch:MVH", "mvh", Engine),
    ("MS:1001950", "PEAKS:peptideScore", "", Engine),
    ("MS:1002262", "Byonic:Score", "", Engine),
    ("MS:1001395", "Phenyx:Pepzscore", "", Engine),
    ("MS:1001572", "SpectrumMill:Score", "", Engine),
    ("MS:1001568", "Scaffold:Peptide Probability", "", Engine),
    ("MS:1002827", "MetaMorpheus:score", "", Engine),
    ("MS:1002662", "Morpheus:Morpheus score", "", Engine),
    ("MS:1002045", "ProteinProspector:expectation value", "", Significance),
    ("MS:1002721", "MSPathFinder:SpecEValue", "", Significance),
    ("MS:1002928", "TopPIC:spectral E-value", "", Significance),
    ("MS:1001506", "ProteinScape:SequestMetaScore", "", Engine),
    ("MS:1002534", "ProLuCID:xcorr", "", Engine),
    ("MS:1002545", "xi:score", "", Engine),
    ("MS:1002353", "PSM-level e-value", "evalue expect expectation", Significance),
    ("MS:1002352", "PSM-level p-value", "pvalue", Significance),
    ("MS:1001155", "SEQUEST:xcorr", "PRIDE:0000053", Engine),
    ("MS:1002252", "Comet:xcorr", "", Engine),
    ("", "xcorr", "xcorr_score", Engine),
    ("MS:1001331", "X!Tandem:hyperscore", "PRIDE:0000176", Engine),
    ("", "hyperscore", "", Engine),
    ("", "ln(hyperscore)", "", Engine),
    ("MS:1001172", "Mascot:expectation value", "mascot_expect PRIDE:0000212", Significance),
    ("MS:1002053", "MS-GF:EValue", "", Significance),
    ("MS:1002049", "MS-GF:RawScore", "", Engine),
    ("MS:1001329", "OMSSA:pvalue", "PRIDE:0000186", Significance),
    ("MS:1001396", "Phenyx:PepPvalue", "", Significance),
    ("MS:1002467", "PeptideShaker PSM confidence", "", Engine),
    ("", "score", "psm_score search_engine_score", Engine),
    ("MS:1001156", "SEQUEST:deltacn", "", Engine),
    ("MS:1002248", "SEQUEST:spscore", "MS:1001157", Engine),
    ("MS:1002354", "PSM-level q-value", "psm_q_value Protea:q-value", QValue),
    ("MS:1001491", "percolator:Q value", "", QValue),
    ("", "q-value", "qval mokapot_q-value", QValue),
    ("MS:1003115", "OpenMS:Target-decoy PSM q-value", "", QValue),
    ("MS:1002054", "MS-GF:QValue", "", QValue),
    ("MS:1002356", "PSM-level combined FDRScore", "psm_combined_fdr_score combined_fdr_score Protea:combined_fdr_score", QValue),
    ("MS:1002355", "PSM-level FDRScore", "psm_fdr_score fdr_score Protea:fdr_score", QValue),
    ("", "Protea:average_fdr_score", "average_fdr_score", QValue),
    ("", "Protea:peptide_q-value", "", QValue),
];

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn peps_are_recognised_under_all_their_names() {
        let names = "Posterior Error Probability_score|pep|MS:1001493|posterior_error_prob|\
                     mokapot PEP|MS:1002056|MS:1002995|MS:1001901";
        for name in names.split('|') {
            assert_eq!(ScoreType::named(name).kind, Pep, "{name}");
        }
    }

    #[test]
    fn q_values_and_e_values_are_no_peps() {
        for name in ["q-value", "E-Value", "MS:1001491", "spectrum_q_value", "exact p-value"] {
            let score = ScoreType::named(name);
            assert!(!score.gives_pep() && !score.higher_is_better, "{name}");
        }
        assert!(ScoreType::named("NegLog10PValue").higher_is_better);
    }

    #[test]
    fn a_wrong_direction_flag_is_overruled() {
        assert!(!ScoreType::named("pep").with_stated_direction(true).higher_is_better);
        assert!(!ScoreType::named("OMSSA").with_stated_direction(false).higher_is_better);
    }
}
