//! A small study with known contents. Its PEPs are too hopeful, as real ones often are, and its decoys fair.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::support::Folder;

pub const PROTEINS: usize = 2000;
/// The first so many proteins are in the sample.
pub const PRESENT: usize = 400;
const PEPTIDES_EACH: usize = 8;

#[derive(Clone)]
pub struct Psm {
    pub run: String,
    pub scan: usize,
    pub charge: u8,
    pub peptide: String,
    pub proteins: String,
    pub score: f64,
}

impl Psm {
    pub fn is_decoy(&self) -> bool {
        self.proteins.contains("DECOY")
    }

    pub fn pep(&self) -> f64 {
        1.0 / (1.0 + (4.0 * self.score - 3.0).exp())
    }
}

pub struct Study {
    pub psms: Vec<Psm>,
    /// Each accession with its peptides.
    pub database: Vec<(String, Vec<String>)>,
}

impl Study {
    pub fn new(seed: u64, runs: usize, scans: usize) -> Self {
        let random = &mut Pcg64::seed_from_u64(seed);
        let mut database = Vec::new();
        for tag in ["", "DECOY_"] {
            for number in 0..PROTEINS {
                let peptides: Vec<_> = (0..PEPTIDES_EACH).map(|_| peptide(random)).collect();
                database.push((format!("{tag}P{number}"), peptides));
            }
        }
        let mut psms = Vec::new();
        for (run, scan) in (0..runs).flat_map(|run| (0..scans).map(move |scan| (run, scan))) {
            let is_right = random.random_bool(0.45);
            let (accession, peptides) =
                &database[random.random_range(0..if is_right { PRESENT } else { 2 * PROTEINS })];
            let noise: f64 = random.sample(rand_distr::StandardNormal);
            psms.push(Psm {
                run: format!("run{run}"),
                scan,
                charge: random.random_range(2..=4),
                peptide: peptides.choose(random).unwrap().clone(),
                proteins: accession.clone(),
                score: ((noise + if is_right { 3.5 } else { 0.0 }) * 1e3).round() / 1e3,
            });
        }
        Self { psms, database }
    }

    /// A folder with the study in `all.tsv`, its database in `db.fasta` and complexes in `c.gmt`.
    pub fn folder(&self) -> Folder {
        let folder = Folder::new();
        folder.write("all.tsv", table(&self.psms));
        let entries = self
            .database
            .iter()
            .map(|(name, peptides)| format!(">{name}\n{}\n", peptides.concat()));
        folder.write("db.fasta", entries.collect::<String>());
        let complexes = (0..PROTEINS).step_by(4).map(|first| {
            format!(
                "c{first}\tc{first}\tP{first}\tP{}\tP{}\tP{}\n",
                first + 1,
                first + 2,
                first + 3
            )
        });
        folder.write("c.gmt", complexes.collect::<String>());
        folder
    }

    pub fn only(&self, keep: impl Fn(&Psm) -> bool) -> Vec<Psm> {
        self.psms.iter().filter(|psm| keep(psm)).cloned().collect()
    }
}

/// Without I, so that no two are isobaric by chance.
pub fn peptide(random: &mut Pcg64) -> String {
    (0..11).map(|_| char::from(*b"ACDEFGHLMNQSTVWY".choose(random).unwrap())).chain(['K']).collect()
}

pub fn table(psms: &[Psm]) -> String {
    let mut text = "run\tscan\tcharge\tpeptide\tproteins\tscore\tpep\n".to_owned();
    for psm @ Psm { run, scan, charge, peptide, proteins, score } in psms {
        text += &format!(
            "{run}\t{scan}\t{charge}\t{peptide}\t{proteins}\t{score}\t{:.3e}\n",
            psm.pep()
        );
    }
    text
}

pub fn without_column(table: &str, name: &str) -> String {
    let position =
        table.lines().next().unwrap().split('\t').position(|column| column == name).unwrap();
    let mut text = String::new();
    for line in table.lines() {
        let mut cells: Vec<_> = line.split('\t').collect();
        cells.remove(position);
        text += &(cells.join("\t") + "\n");
    }
    text
}

/// The number of groups in a table, and the share of them that is not in the sample.
pub fn reported(folder: &Folder, name: &str) -> (usize, f64) {
    let groups = folder.column(name, "accessions");
    let is_present = |accession: &str| {
        accession.strip_prefix('P').is_some_and(|number| number.parse::<usize>().unwrap() < PRESENT)
    };
    let absent = groups.iter().filter(|group| !group.split(';').any(is_present)).count();
    (groups.len(), absent as f64 / groups.len() as f64)
}

#[track_caller]
pub fn assert_honest(folder: &Folder, name: &str) {
    let (groups, absent) = reported(folder, name);
    assert!(
        groups > PRESENT / 2 && absent <= 0.025,
        "{groups} groups at 1% FDR, of which {absent} are absent"
    );
}

/// The distinct values of the column `q_value_source`.
pub fn sources(folder: &Folder, name: &str) -> Vec<String> {
    let mut sources = folder.column(name, "q_value_source");
    sources.retain(|source| !source.is_empty());
    sources.dedup();
    sources
}
