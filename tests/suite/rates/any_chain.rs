//! Any chain of the steps gives what one run of `Protea` with the same final settings gives, or says why not.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::study::{Study, table};
use crate::support::Folder;

/// The warnings that own up to a difference. One that only says that something was outdated is no excuse,
/// since the tools make that again.
const ADMISSIONS: [&str; 8] = [
    "q-values are those of the rest",
    "decoys were removed",
    "Some runs have no decoys",
    "rescoring of the earlier groups is lost",
    "were inferred without",
    "keep the q-values that they got within that file",
    "the others keep their earlier scores",
    "some were removed from",
];

/// As options of `Protea`.
#[derive(Default)]
struct Settings {
    decoy_pattern: &'static str,
    fasta: &'static str,
    score: &'static str,
    scope: &'static str,
    filters: Vec<&'static str>,
    method: &'static str,
    group_fdr: &'static str,
    complexes: &'static str,
}

struct Chain<'a> {
    folder: &'a Folder,
    settings: Settings,
    has_groups: bool,
    files: usize,
    history: String,
}

impl Chain<'_> {
    fn run(&mut self, line: &str, filters: &[&str]) {
        let mut words: Vec<_> = line.split_whitespace().collect();
        if !filters.is_empty() {
            words.push("-psm_filter");
            words.extend(filters);
        }
        let log = self.folder.run_words(&words).expect(0, &[]);
        self.history += &format!("$ {}\n", words.join(" "));
        self.history.extend(log.split_inclusive('\n').filter(|line| line.starts_with("Warning")));
    }

    fn step(&mut self, tool: &str, options: &str, filters: &[&str]) {
        self.files += 1;
        self.run(
            &format!("{tool} -in {}.idXML {options} -out {}.idXML", self.files - 1, self.files),
            filters,
        );
    }

    /// Merges three runs, of which any may have been rated or inferred alone.
    fn start(&mut self, random: &mut Pcg64) {
        let all_are_rated = random.random_bool(0.3);
        let mut inputs = Vec::new();
        for run in 0..3 {
            if all_are_rated || run > 0 && random.random_bool(0.3) {
                let tool = ["ProteaFDR", "ProteaInfer"].choose(random).unwrap();
                self.run(&format!("{tool} -in run{run}.tsv -out run{run}.idXML"), &[]);
                inputs.push(format!("run{run}.idXML"));
            } else {
                inputs.push(format!("run{run}.tsv"));
            }
        }
        self.settings.scope = if all_are_rated { "-fdr_scope run" } else { "" };
        self.run(&format!("ProteaCompile -in {} -out 0.idXML", inputs.join(" ")), &[]);
    }

    fn rate(&mut self, filters: &[&str]) {
        self.step(
            "ProteaFDR",
            &format!("{} {}", self.settings.score, self.settings.scope),
            filters,
        );
    }

    fn infer(&mut self, random: &mut Pcg64) {
        self.settings.method = ["", "-method occam", "-method bayesian"].choose(random).unwrap();
        self.settings.complexes = "";
        self.step(
            "ProteaInfer",
            &format!("{} {}", self.settings.method, self.settings.group_fdr),
            &[],
        );
        self.has_groups = true;
    }

    fn take_any_step(&mut self, random: &mut Pcg64) {
        match random.random_range(0..9) {
            0 => {
                self.settings.score = ["-score score", "-score pep"].choose(random).unwrap();
                self.settings.scope = ["", "-fdr_scope run"].choose(random).unwrap();
                self.rate(&[]);
            }
            1 => {
                let filters = [
                    "charge_filter <= 3",
                    "nr_psms_per_peptide_filter >= 2",
                    "psm_decoy_filter = true",
                ];
                let filter = filters.choose(random).unwrap();
                self.settings.filters.push(filter);
                self.rate(&[filter]);
            }
            2 => {
                self.settings.decoy_pattern =
                    ["-decoy_pattern DECOY|^ODD", "-decoy_pattern DECOY"].choose(random).unwrap();
                self.step("ProteaCompile", self.settings.decoy_pattern, &[]);
            }
            3 => {
                self.settings.fasta = "-fasta db.fasta";
                self.step("ProteaCompile", self.settings.fasta, &[]);
            }
            4 if self.has_groups => {
                self.settings.group_fdr =
                    ["-group_fdr classic", "-group_fdr picked"].choose(random).unwrap();
                self.step("ProteaFDR", self.settings.group_fdr, &[]);
            }
            5 if self.has_groups => {
                self.settings.complexes = "-complexes c.gmt";
                self.step("ProteaRescore", self.settings.complexes, &[]);
            }
            6 => self.step("ProteaExport", "-keep all", &[]),
            _ => self.infer(random),
        }
    }

    fn equals_a_fresh_run(&mut self) -> bool {
        let Settings { decoy_pattern, fasta, score, scope, filters, method, group_fdr, complexes } =
            std::mem::take(&mut self.settings);
        self.run(&format!("ProteaExport -in {}.idXML -keep all -out_groups chain.tsv -out_psms chain_psms.tsv", self.files), &[]);
        let history = self.history.clone();
        self.run(
            &format!(
                "Protea -in run0.tsv run1.tsv run2.tsv {decoy_pattern} {fasta} {score} {scope} {method} {group_fdr} {complexes} \
                 -keep all -out_groups fresh.tsv -out_psms fresh_psms.tsv"
            ),
            &filters,
        );
        self.history = history;
        let folder = self.folder;
        folder.read("chain.tsv") == folder.read("fresh.tsv")
            && folder.read("chain_psms.tsv") == folder.read("fresh_psms.tsv")
    }
}

#[test]
fn any_chain_gives_what_a_fresh_run_gives_or_says_why_not() {
    const CHAINS: u64 = 60;
    let mut study = Study::new(1, 3, 400);
    // A third of the decoys have a tag that has to be declared.
    for psm in study.psms.iter_mut().filter(|psm| psm.proteins.ends_with(['0', '1', '2'])) {
        psm.proteins = psm.proteins.replace("DECOY_", "ODD");
    }
    let folder = study.folder();
    for run in ["run0", "run1", "run2"] {
        folder.write(&format!("{run}.tsv"), table(&study.only(|psm| psm.run == run)));
    }
    let (mut equal, mut equal_after_outdating) = (0, 0);
    for seed in 0..CHAINS {
        let random = &mut Pcg64::seed_from_u64(seed);
        let mut chain = Chain {
            folder: &folder,
            settings: Settings::default(),
            has_groups: false,
            files: 0,
            history: String::new(),
        };
        chain.start(random);
        for _ in 0..random.random_range(2..7) {
            chain.take_any_step(random);
        }
        if !chain.has_groups {
            chain.infer(random);
        }
        if chain.equals_a_fresh_run() {
            equal += 1;
            equal_after_outdating += usize::from(chain.history.contains("no longer hold"));
        } else {
            let is_admitted = ADMISSIONS.iter().any(|words| chain.history.contains(words));
            assert!(is_admitted, "chain {seed} differs in silence:\n{}", chain.history);
        }
    }
    // Tools that always warned would pass the loop.
    assert!(
        2 * equal > CHAINS && equal_after_outdating >= 10,
        "{equal} are equal, {equal_after_outdating} after outdating"
    );
}
