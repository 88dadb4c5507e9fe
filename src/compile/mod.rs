//! Makes one study of the files that were read: joins their runs, marks decoys, and attaches what
//! the FASTA files know. Every other step expects this to have run.

mod contaminants;
mod database;
mod decoys;
mod enzyme;
pub(crate) mod features;
mod naming;
mod peptides;
mod pooled_runs;
mod remap;
mod runs;
pub(crate) mod scales;
pub(crate) mod spectra;
mod spellings;
mod tags;

pub(crate) use decoys::{advice as advice_on_decoys, mark as mark_decoys, sample_accessions};
pub use enzyme::Digestion;
pub(crate) use peptides::distinguish as distinguish_peptides;
pub use remap::Remapping;
pub(crate) use tags::{detect as detect_decoy_tag, of_marked_decoys as tag_of_marked_decoys};

use crate::base::error::{Error, ErrorKind, Result};
use crate::base::order::sorted_set;
use crate::base::tally::sample;
use crate::model::{Database, Dataset, Level, Protein, Tables, gene_in_accession};

/// How to compile.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Settings {
    /// A regular expression that is found in the accessions of decoys. Without it, the input's
    /// flags decide, or else a common tag among the accessions.
    pub decoy_pattern: Option<String>,
    /// Whether to go on when `decoy_pattern` matches nothing, or `database` has next to none of the proteins.
    pub allow_unmatched_pattern: bool,
    /// The source of lengths, descriptions, sequences and peptide positions.
    pub database: Option<Database>,
    /// The spectra file of each run, in the order in which the runs were read, or one for all.
    pub runs: Vec<String>,
    /// The study's spectra files, which are matched to the runs by name.
    pub design: Option<Vec<String>>,
    /// Finds each peptide's proteins anew in `database`.
    pub remapping: Option<Remapping>,
    /// The modifications that make a peptide a different one: Unimod names, masses, or `all`.
    pub counted_modifications: Vec<String>,
    /// The accessions of contaminants, beside those that have one of the usual tags.
    pub contaminants: Vec<String>,
    /// A regular expression that is found in the accessions of further contaminants.
    pub contaminant_pattern: Option<String>,
}

/// Compiles the dataset in place. Where that changes the evidence, as new decoy marks do, the q-values
/// and groups that came from it are dropped, with a warning.
///
/// ```
/// let mut data = protea::read("workflows/example/simulated.target.tsv")?;
/// data.append(protea::read("workflows/example/simulated.decoy.tsv")?);
/// let mut settings = protea::compile::Settings::default();
/// settings.database = Some(protea::read_fasta(&["workflows/example/simulated.fasta"])?);
/// protea::compile::run(&mut data, &settings)?;
/// assert!(data.proteins().all(|protein| protein.length.is_some()));
/// # Ok::<(), protea::Error>(())
/// ```
pub fn run(data: &mut Dataset, settings: &Settings) -> Result<()> {
    data.change(&[Level::Evidence], |data| compile(data, settings))
}

fn compile(data: &mut Tables, settings: &Settings) -> Result<()> {
    if let Some(how) = &settings.remapping {
        let database = settings
            .database
            .as_ref()
            .ok_or_else(|| Error::new(ErrorKind::MissingParameter, "-remap needs -fasta"))?;
        // The input's own proteins are about to go, so a pattern need not match them.
        decoys::mark(data, settings.decoy_pattern.as_deref(), true)?;
        remap::remap(data, database, how)?;
    }
    warn_of_inferred_proteins(data, settings.remapping.is_some());
    let method =
        decoys::mark(data, settings.decoy_pattern.as_deref(), settings.allow_unmatched_pattern)?;
    if data.has_decoys() {
        log::info!("Decoys are recognised by {method}.");
    }
    decoys::name_the_unnamed(data);
    decoys::reverse_copies_of_targets(data);
    let index =
        settings.database.as_ref().map(|database| database::Index::of(database, &data.proteins));
    spellings::merge(data, index.as_ref());
    if !settings.counted_modifications.is_empty() {
        data.counted_modifications.clone_from(&settings.counted_modifications);
    }
    distinguish_peptides(data)?;
    separate_scales(data);
    if !settings.runs.is_empty() {
        naming::by_order(data, &settings.runs)?;
    }
    pooled_runs::warn(data);
    runs::join(data);
    if let Some(locations) = &settings.design {
        naming::by_design(data, locations)?;
    }
    naming::tell_namesakes_apart(data);
    if let Some((database, index)) = settings.database.as_ref().zip(index) {
        database::attach(data, database, &index, settings.allow_unmatched_pattern)?;
    } else if settings.decoy_pattern.is_some() {
        database::warn_of_decoys_without_lengths(&data.proteins);
    }
    note_genes_in_accessions(data);
    contaminants::mark(
        &mut data.proteins,
        &settings.contaminants,
        settings.contaminant_pattern.as_deref(),
    )?;
    if let Some(inference) = &mut data.inference {
        inference.sort(&data.proteins);
    }
    Ok(())
}

fn warn_of_inferred_proteins(data: &mut Tables, is_remapped: bool) {
    for search in &mut data.searches {
        if let Some(column) = search.inferred_proteins.take().filter(|_| !is_remapped) {
            log::warn!(
                "The proteins in the column '{column}' of {} are only those that its program has inferred. -fasta with \
                 -remap restores the others that the peptides map to.",
                sample(&search.sources, 3)
            );
        }
    }
}

/// For an analysis that marks its decoys in its own way.
pub(crate) fn attach_database(
    data: &mut Dataset,
    database: &Database,
    allow_few: bool,
) -> Result<()> {
    data.annotate(|data| {
        let index = database::Index::of(database, &data.proteins);
        database::attach(data, database, &index, allow_few)
    })
}

/// Until the runs are joined, each file has its own, so two engines that searched one run are still apart.
fn separate_scales(data: &mut Tables) {
    if data.has_psm_rates() {
        return;
    }
    let main_scores =
        data.searches.iter().filter_map(|search| data.scores.id_of(search.main_score.as_ref()?));
    for id in sorted_set(main_scores) {
        scales::separate(data, id);
    }
}

fn note_genes_in_accessions(data: &mut Tables) {
    let mut genes = Vec::new();
    for id in data.proteins.ids() {
        let gene = gene_in_accession(data.proteins.accession(id))
            .filter(|_| data.proteins[id].gene().is_none());
        genes.extend(gene.map(|gene| (id, gene.to_owned())));
    }
    data.proteins.annotate(Protein::GENE, genes);
}
