//! What a filter can ask about a PSM, a peptide or a protein group.

use std::sync::OnceLock;

use foldhash::HashMap;

use super::Filter;
use super::Item::{self, Peptide, Protein, Psm};
use crate::base::error::{Error, Result};
use crate::base::order::{Order, sorted_set};
use crate::base::tally::nearest;
use crate::model::chemistry::{self, Place};
use crate::model::{
    Column, PeptideId, ProteinId, PsmId, Ragged, Rating, Rules, Score, ScoreType, Sets, SpectrumId,
    Tables, filled,
};

/// A PSM, the PSMs of a peptide, or a group with its PSMs.
#[derive(Clone, Copy, Default)]
pub struct Subject<'a> {
    pub psms: &'a [PsmId],
    pub members: &'a [ProteinId],
    pub rating: Option<Rating>,
    pub rank: Option<usize>,
}

pub enum Value<'a> {
    Number(Option<f64>),
    Flag(bool),
    Texts(Vec<&'a str>),
    Modifications(Vec<Modified>),
}

pub struct Modified {
    pub name: String,
    pub mass: Option<f64>,
    /// A dot for a terminus.
    pub residue: char,
}

type Texts = for<'a> fn(&Context<'a>, &Subject) -> Vec<&'a str>;

#[derive(Clone, Copy, Debug)]
pub enum Getter {
    Number(fn(&Context, &Subject) -> Option<f64>),
    Flag(fn(&Context, &Subject) -> bool),
    /// One text, or several that all have to pass.
    Text(Texts),
    List(Texts),
    Modifications,
}

impl Getter {
    pub fn get<'a>(self, context: &Context<'a>, subject: &Subject) -> Value<'a> {
        match self {
            Self::Number(get) => Value::Number(get(context, subject)),
            Self::Flag(get) => Value::Flag(get(context, subject)),
            Self::Text(get) | Self::List(get) => Value::Texts(get(context, subject)),
            Self::Modifications => Value::Modifications(context.modifications(subject)),
        }
    }
}

const ACCESSIONS: Getter = Getter::List(|c, s| {
    c.proteins(s).into_iter().map(|id| c.data.proteins.accession(id)).collect()
});
const DESCRIPTIONS: Getter = Getter::List(|c, s| {
    c.proteins(s).into_iter().map(|id| c.data.proteins[id].description.as_str()).collect()
});
const FILES: Getter = Getter::List(|c, s| {
    let sources = s.psms.iter().flat_map(|&psm| &c.data.searches[c.data.psms.search[psm]].sources);
    sources.filter_map(|path| path.rsplit(['/', '\\']).next()).collect()
});
const SEQUENCES: Texts = |c, s| s.psms.iter().map(|&psm| c.sequence(psm)).collect();
const SOURCE_IDS: Getter = Getter::Text(|c, s| {
    s.psms.iter().map(|&psm| &c.data.spectra.native_id[c.data.psms.spectrum[psm]]).collect()
});
const MISSED_CLEAVAGES: Getter = Getter::Number(|c, s| {
    count(
        c.sequence(s.psms[0])
            .as_bytes()
            .windows(2)
            .filter(|pair| b"KR".contains(&pair[0]) && pair[1] != b'P')
            .enumerate(),
    )
});
const UNIQUE: Getter = Getter::Flag(|c, s| c.proteins(s).len() == 1);
const PSM_COUNT: Getter = Getter::Number(|c, s| count(s.psms.iter().map(|&psm| c.sets().set[psm])));
const SPECTRUM_COUNT: Getter =
    Getter::Number(|c, s| count(s.psms.iter().map(|&psm| c.sets().spectrum[psm])));

/// Each name, without its `_filter`.
pub const PROPERTIES: &[(&str, Item, Getter)] = &[
    ("charge", Psm, Getter::Number(|c, s| Some(c.data.psms.charge[s.psms[0]].into()))),
    (
        "delta_mass",
        Psm,
        Getter::Number(|c, s| {
            c.mz_error(s.psms[0]).map(|(error, _)| error * f64::from(c.data.psms.charge[s.psms[0]]))
        }),
    ),
    (
        "delta_ppm",
        Psm,
        Getter::Number(|c, s| {
            c.mz_error(s.psms[0]).map(|(error, calculated)| 1e6 * error / calculated)
        }),
    ),
    ("mz", Psm, Getter::Number(|c, s| c.data.spectra.get(c.data.psms.spectrum[s.psms[0]]).mz)),
    ("psm_missed_cleavages", Psm, MISSED_CLEAVAGES),
    ("psm_rank", Psm, Getter::Number(|c, s| c.rank_in_search(s.psms[0]))),
    ("nr_accessions_per_psm", Psm, Getter::Number(|c, s| count(c.proteins(s)))),
    ("nr_psms_per_psm_set", Psm, Getter::Number(|c, s| count(c.sets().set_members(s.psms[0])))),
    // In PIA, true keeps the targets.
    ("psm_decoy", Psm, Getter::Flag(|c, s| !c.data.psms.is_decoy(s.psms[0]))),
    ("psm_unique", Psm, UNIQUE),
    ("psm_sequence", Psm, Getter::Text(SEQUENCES)),
    ("psm_source_id", Psm, SOURCE_IDS),
    ("psm_accessions", Psm, ACCESSIONS),
    ("psm_description", Psm, DESCRIPTIONS),
    ("psm_file_list", Psm, FILES),
    (
        "psm_set_contains_score",
        Psm,
        Getter::List(|c, s| c.score_names(c.sets().set_members(s.psms[0]))),
    ),
    ("psm_modifications", Psm, Getter::Modifications),
    ("nr_psms_per_peptide", Peptide, PSM_COUNT),
    ("nr_spectra_per_peptide", Peptide, SPECTRUM_COUNT),
    ("peptide_missed_cleavages", Peptide, MISSED_CLEAVAGES),
    ("peptide_unique", Peptide, UNIQUE),
    ("peptide_sequence", Peptide, Getter::Text(SEQUENCES)),
    ("peptide_source_id_list", Peptide, SOURCE_IDS),
    ("peptide_accessions", Peptide, ACCESSIONS),
    ("peptide_description", Peptide, DESCRIPTIONS),
    ("peptide_file_list", Peptide, FILES),
    ("peptide_modifications", Peptide, Getter::Modifications),
    ("protein_score", Protein, Getter::Number(|_, s| Some(s.rating?.score))),
    ("protein_q_value", Protein, Getter::Number(|_, s| s.rating?.q_value)),
    ("protein_rank", Protein, Getter::Number(|_, s| Some(s.rank? as f64))),
    ("nr_peptides_per_protein", Protein, Getter::Number(|c, s| count(c.peptides(s)))),
    ("nr_psms_per_protein", Protein, PSM_COUNT),
    ("nr_spectra_per_protein", Protein, SPECTRUM_COUNT),
    (
        "nr_unique_peptides_per_protein",
        Protein,
        Getter::Number(|c, s| count(c.peptides(s).filter(|&id| c.hosts()[id].len() == 1))),
    ),
    (
        "nr_group_unique_peptides_per_protein",
        Protein,
        Getter::Number(|c, s| {
            count(
                c.peptides(s)
                    .filter(|&id| c.hosts()[id].iter().all(|host| s.members.contains(host))),
            )
        }),
    ),
    ("protein_accessions", Protein, ACCESSIONS),
    ("protein_description", Protein, DESCRIPTIONS),
    ("protein_file_list", Protein, FILES),
    ("protein_sequence_list", Protein, Getter::List(SEQUENCES)),
    ("protein_modifications", Protein, Getter::Modifications),
];

/// The number of distinct items.
fn count<T: Ord>(items: impl IntoIterator<Item = T>) -> Option<f64> {
    Some(sorted_set(items).len() as f64)
}

/// The dataset, and the indexes that some properties need, each made on first use.
pub struct Context<'a> {
    pub data: &'a Tables,
    rules: Rules,
    /// The columns behind each score name in the filters.
    columns: HashMap<String, Vec<&'a Score>>,
    sets: OnceLock<Sets>,
    hosts: OnceLock<Ragged<PeptideId, ProteinId>>,
    by_spectrum: OnceLock<Ragged<SpectrumId, PsmId>>,
    ranks: OnceLock<Column<PsmId, Option<f64>>>,
}

impl<'a> Context<'a> {
    pub fn new(data: &'a Tables, rules: Rules, filters: &[Filter]) -> Result<Self> {
        let mut columns = HashMap::default();
        for (filter, name) in filters.iter().filter_map(|filter| Some((filter, filter.score()?))) {
            let found = data.scores.answering_to(name);
            if found.is_empty() {
                let closest = nearest(name, data.scores.iter().map(|(_, score)| score.name()));
                return Err(Error::illegal(format!(
                    "the filter '{filter}' names a score that the input does not have"
                ))
                .remedy(format!("The nearest is '{closest}'.")));
            }
            columns.insert(name.to_owned(), found);
        }
        Ok(Self {
            data,
            rules,
            columns,
            sets: OnceLock::new(),
            hosts: OnceLock::new(),
            by_spectrum: OnceLock::new(),
            ranks: OnceLock::new(),
        })
    }

    pub fn sets(&self) -> &Sets {
        self.sets.get_or_init(|| Sets::of(self.data, self.rules))
    }

    /// The values that must all pass. Under PIA's rules a PSM has two q-values: its own and its set's.
    pub fn scores(&self, name: &str, subject: &Subject, level: Item) -> Vec<Option<f64>> {
        let columns = &self.columns[name];
        let values = subject.psms.iter().flat_map(|&psm| {
            columns.iter().filter_map(move |score| score.oriented(psm).zip(score.get(psm)))
        });
        let best = values.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, value)| value);
        let tests_set = level == Psm
            && self.rules != Rules::Protea
            && columns[0].name() == ScoreType::OWN_Q_VALUE;
        let of_set = self.data.scores.named(ScoreType::OWN_SET_Q_VALUE).filter(|_| tests_set);
        [best].into_iter().chain(of_set.map(|q_values| q_values.get(subject.psms[0]))).collect()
    }

    /// Equal scores share a rank, and the next rank follows without a gap.
    pub fn rank_in_spectrum(&self, name: &str, psm: PsmId) -> Option<f64> {
        let psms = &self.data.psms;
        let score = self.columns[name].iter().find(|score| score.get(psm).is_some())?;
        let rivals = self.by_spectrum.get_or_init(|| self.data.psms_by_spectrum())
            [psms.spectrum[psm]]
            .iter();
        let values = rivals
            .filter(|&&other| psms.search[other] == psms.search[psm])
            .filter_map(|&other| score.oriented(other));
        count(values.filter(|&value| Some(value) >= score.oriented(psm)).map(f64::to_bits))
    }

    fn rank_in_search(&self, psm: PsmId) -> Option<f64> {
        let rank_all = || {
            let (psms, ranking) = (&self.data.psms, self.data.ranking());
            let mut order: Vec<_> = psms
                .ids()
                .filter_map(|psm| Some((psms.search[psm], ranking.oriented(psm)?, psm)))
                .collect();
            order.order_by(|a, b| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1)));
            let mut ranks: Column<PsmId, Option<f64>> = filled(None, psms.len());
            for (rank, tied) in order
                .chunk_by(|a, b| a.0 == b.0)
                .flat_map(|search| (1..).zip(search.chunk_by(|a, b| a.1 == b.1)))
            {
                for item in tied {
                    ranks[item.2] = Some(f64::from(rank));
                }
            }
            ranks
        };
        self.ranks.get_or_init(rank_all)[psm]
    }

    /// The proteins of each peptide, over all its PSMs.
    fn hosts(&self) -> &Ragged<PeptideId, ProteinId> {
        let data = self.data;
        let links = data.psms.ids().flat_map(|psm| {
            data.psms.proteins(psm).map(move |protein| (data.peptide_of(psm), protein))
        });
        self.hosts.get_or_init(|| Ragged::from_pairs(data.peptides.count(), links).into_sets())
    }

    fn proteins(&self, subject: &Subject) -> Vec<ProteinId> {
        match subject.members {
            [] => sorted_set(subject.psms.iter().flat_map(|&psm| self.data.psms.proteins(psm))),
            members => sorted_set(members.iter().copied()),
        }
    }

    fn peptides(&self, subject: &Subject) -> impl Iterator<Item = PeptideId> {
        subject.psms.iter().map(|&psm| self.data.peptide_of(psm))
    }

    fn sequence(&self, psm: PsmId) -> &'a str {
        self.data.peptides.sequence(self.data.psms.peptidoform[psm])
    }

    /// The measured less the calculated m/z, and the calculated one.
    fn mz_error(&self, psm: PsmId) -> Option<(f64, f64)> {
        let Tables { psms, peptides, spectra, .. } = self.data;
        let calculated =
            chemistry::calculated_mz(peptides, psms.peptidoform[psm], psms.charge[psm])?;
        Some((spectra.get(psms.spectrum[psm]).mz? - calculated, calculated))
    }

    /// Under PIA's names, where it has one.
    fn score_names(&self, psms: &[PsmId]) -> Vec<&'a str> {
        let present = self
            .data
            .scores
            .iter()
            .filter(|(_, score)| psms.iter().any(|&psm| score.get(psm).is_some()));
        present.map(|(_, score)| score.score_type.pia_name().unwrap_or(score.name())).collect()
    }

    fn modifications(&self, subject: &Subject) -> Vec<Modified> {
        let peptides = &self.data.peptides;
        let forms = subject.psms.iter().map(|&psm| self.data.psms.peptidoform[psm]);
        let describe = |(form, site): (_, &crate::model::Site)| {
            let modification = &peptides.modifications[site.modification];
            let place = Place::at(peptides.sequence(form), site.position)
                .filter(|place| place.terminus.is_none());
            Modified {
                name: chemistry::name(modification),
                mass: chemistry::mass_shift(modification),
                residue: place.map_or('.', |at| at.residue.into()),
            }
        };
        forms
            .flat_map(|form| peptides.sites(form).iter().map(move |site| (form, site)))
            .map(describe)
            .collect()
    }
}
