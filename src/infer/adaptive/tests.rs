use std::collections::BTreeSet;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::Constants;
use crate::base::testing::compiled;
use crate::evaluate::simulate::{self, Proteome, SearchFormat};
use crate::evaluate::{Evaluation, GroupList, Truth};
use crate::infer::{Settings, run};
use crate::model::GroupRecord;
use crate::{Dataset, compile};

fn load(results: &[String], databases: &[String]) -> Dataset {
    let mut data = Dataset::default();
    for path in results {
        data.append(crate::read(path).unwrap());
    }
    let database = (!databases.is_empty()).then(|| crate::read_fasta(databases).unwrap());
    compile::run(&mut data, &compile::Settings { database, ..Default::default() }).unwrap();
    data
}

fn simulated(settings: &simulate::Settings, has_fasta: bool) -> (Dataset, Truth) {
    let (proteome, folder) = (Proteome::new(settings), tempfile::tempdir().unwrap());
    proteome.write_database_and_truth(folder.path()).unwrap();
    proteome.write_search(0, SearchFormat::Percolator, &folder.path().join("run")).unwrap();
    let path = |name: &str| folder.path().join(name).display().to_string();
    let databases = Vec::from_iter(has_fasta.then(|| path("simulated.fasta")));
    let present: Vec<_> = proteome.present().collect();
    (
        load(&[path("run.target.tsv"), path("run.decoy.tsv")], &databases),
        Truth::of_present(present.iter().map(String::as_str)),
    )
}

/// The true groups at 5% observed FDR, and the true and the false ones at q ≤ 0.01.
fn measure((data, truth): &(Dataset, Truth), settings: &Settings) -> [f64; 3] {
    let mut data = data.clone();
    run(&mut data, settings).unwrap();
    let list = GroupList::new(String::new(), GroupRecord::all_of(&data));
    let evaluation = Evaluation::of(&list, truth);
    let reported = evaluation.at(0.01).reported;
    [evaluation.at(0.05).most_true, reported.true_groups(), reported.false_groups]
}

fn total(samples: &[(Dataset, Truth)], settings: &Settings) -> [f64; 3] {
    let each: Vec<_> = samples.iter().map(|sample| measure(sample, settings)).collect();
    [0, 1, 2].map(|at| each.iter().map(|counts| counts[at]).sum())
}

#[test]
fn q_values_hold_and_ranks_beat_parsimony_however_common_homologs_are() {
    for (homolog_present, has_fasta) in [(0.1, true), (0.5, true), (0.9, true), (0.5, false)] {
        let sample = |seed| {
            let settings = simulate::Settings {
                seed,
                proteins: 8000,
                psms: 40_000,
                homolog_present,
                ..Default::default()
            };
            simulated(&settings, has_fasta)
        };
        let samples = [1, 2, 3].map(sample);
        let [ranked, found, absent] = total(&samples, &Settings::default());
        let occam = total(
            &samples,
            &Settings { method: crate::infer::Method::Occam, ..Settings::default() },
        );
        assert!(absent / (found + absent) <= 0.012, "{homolog_present}: {absent} of {found}");
        // Without sequences, nothing tells which of the homologs with no confident peptide are there.
        let least = if has_fasta { occam[0] } else { 0.998 * occam[0] };
        assert!(ranked > least, "{homolog_present}: {ranked} against {occam:?}");
    }
}

#[test]
fn chance_matches_alone_report_nothing() {
    let (mut data, _) = simulated(
        &simulate::Settings {
            proteins: 4000,
            psms: 30_000,
            family_present: 0.0,
            ..Default::default()
        },
        true,
    );
    let mut q_values = Vec::new();
    for psm_fdr in [None, Some(1.0)] {
        run(&mut data, &Settings { psm_fdr, ..Settings::default() }).unwrap();
        q_values = data.groups().filter_map(|group| group.q_value).collect();
        assert!(q_values.iter().all(|&q| q > 0.05));
    }
    assert!(q_values.len() > 100);
}

/// Forty families of two, in which the second has shown its own peptides or not, and one more.
fn subset_probability(homologs_are_seen: bool) -> Option<f64> {
    let spell = |number: usize| {
        format!("{number:04}")
            .bytes()
            .map(|digit| b"ACDEFGHMNP"[usize::from(digit - b'0')] as char)
            .collect::<String>()
    };
    let mut table = "peptide,proteins,pep\n".to_owned();
    for family in 0..41 {
        let seconds = if homologs_are_seen && family < 40 { 2 } else { 0 };
        let hosts = [vec!["A#"; 3], vec!["A#;B#"; 2], vec!["B#"; seconds]].concat();
        for (index, hosts) in hosts.iter().enumerate() {
            table += &format!(
                "{}K,{},0.0001\n",
                spell(10 * family + index),
                hosts.replace('#', &family.to_string())
            );
        }
    }
    let mut data = compiled(table);
    run(&mut data, &Settings::default()).unwrap();
    let last = data.proteins.find("B40").unwrap();
    data.inference
        .clone()
        .unwrap()
        .groups
        .iter()
        .find(|group| group.members == [last])?
        .rating
        .probability()
}

#[test]
fn the_other_families_decide_whether_a_subset_is_believed() {
    assert!(subset_probability(true).is_some_and(|probability| probability >= 0.8));
    assert_eq!(subset_probability(false), None);
}

fn groups(table: &str) -> BTreeSet<String> {
    let mut data = compiled(format!("peptide,proteins,pep\n{table}"));
    run(&mut data, &Settings::default()).unwrap();
    data.groups()
        .filter(|group| group.score > 1.0)
        .map(|group| group.accessions.join(";"))
        .collect()
}

#[test]
fn i_and_l_tell_no_proteins_apart() {
    assert_eq!(groups("AIK,P1,0.0001\nALK,P2,0.0001\n"), ["P1;P2".to_owned()].into());
}

#[test]
fn doubtful_peptides_split_no_group() {
    let shared = "AK,P1;P2,0.0001\nCK,P1;P2,0.0001\n";
    assert_eq!(groups(&format!("{shared}DK,P1,0.45\nEK,P2,0.45\n")), ["P1;P2".to_owned()].into());
    assert_eq!(
        groups(&format!("{shared}DK,P1,0.0001\nEK,P2,0.0001\n")),
        ["P1".to_owned(), "P2".to_owned()].into()
    );
}

/// Long proteins and their PSMs, to be added to a simulated search.
struct LongProteins {
    random: Pcg64,
    sequences: Vec<(String, Vec<String>)>,
    rows: String,
}

impl LongProteins {
    /// Returns its peptides, of twelve residues each.
    fn add(&mut self, accession: &str, residues: usize) -> Vec<String> {
        let mut peptides = vec![String::new(); residues / 12];
        for peptide in &mut peptides {
            for _ in 0..11 {
                peptide.push(char::from(b"ACDEFGHLMNQSTVWY"[self.random.random_range(0..16)]));
            }
            peptide.push('K');
        }
        self.sequences.push((accession.to_owned(), peptides.clone()));
        peptides
    }

    fn add_psm(&mut self, peptide: &str, proteins: &str, pep: f64) {
        let id = self.rows.len();
        self.rows +=
            &format!("scan=9{id:06}\tsimulated_1.mzML\t0\t0\t{pep}\t-.{peptide}.-\t{proteins}\n");
    }

    fn fasta(&self) -> String {
        let entries = self.sequences.iter();
        entries.map(|(name, peptides)| format!(">{name}\n{}\n", peptides.concat())).collect()
    }

    /// idXML can give a protein's length without its sequence.
    fn lengths(&self) -> String {
        let mut hits = String::new();
        for (name, peptides) in &self.sequences {
            let length = peptides.concat().len();
            hits += &format!(
                "<ProteinHit id='{name}' accession='{name}' score='0'>\
                 <UserParam type='int' name='Protea:length' value='{length}'/></ProteinHit>"
            );
        }
        format!(
            "<IdXML version='1.5'><IdentificationRun><ProteinIdentification>{hits}\
             </ProteinIdentification></IdentificationRun></IdXML>"
        )
    }
}

/// Those whose names start with `SURE` have decisive peptides, and the others chance matches, whose
/// PEPs are those of `decoy_peps`. These are as dense as in the simulated proteins.
fn long_proteins(decoy_peps: &[f64], simulated_residues: usize) -> LongProteins {
    let random = Pcg64::seed_from_u64(1);
    let mut long = LongProteins { random, sequences: Vec::new(), rows: String::new() };
    for residues in [600, 5000, 35_000, 100_000] {
        for count in [1, 2, 5] {
            let name = format!("SURE_{residues}_{count}");
            for peptide in &long.add(&name, residues)[..count] {
                long.add_psm(peptide, &name, 1e-12);
            }
        }
    }
    // These share one peptide with a short protein that has more evidence.
    for (short, accessions) in [
        ("SURE_SHORT_1", &["SURE_HOMOLOG"][..]),
        ("SURE_SHORT_2", &["SURE_ISOFORM_A", "SURE_ISOFORM_B"]),
        ("SURE_SHORT_3", &["CHANCE_HOMOLOG"]),
    ] {
        let (theirs, all) = (long.add(short, 120), accessions.join("\t"));
        long.add_psm(&theirs[0], &format!("{short}\t{all}"), 1e-12);
        for peptide in &theirs[1..] {
            long.add_psm(peptide, short, 1e-12);
        }
        let shared = long.add(accessions[0], 35_000);
        if all.starts_with("SURE") {
            long.add_psm(&shared[0], &all, 1e-12);
        }
        if let [first, second] = accessions {
            let own = long.add(second, 12);
            long.sequences.last_mut().unwrap().1.extend_from_slice(&shared[..2800]);
            long.add_psm(&own[0], second, 0.3);
            long.add_psm(&shared[2900], first, 0.3);
        }
    }
    long.add("CHANCE_ALONE", 35_000);
    let matches = decoy_peps.len() * 35_000 / simulated_residues;
    for (name, peptides) in long.sequences.clone() {
        for _ in (0..matches).filter(|_| name.starts_with("CHANCE")) {
            let peptide = &peptides[long.random.random_range(0..peptides.len())];
            let pep = decoy_peps[long.random.random_range(0..decoy_peps.len())];
            long.add_psm(peptide, &name, pep);
        }
    }
    long
}

#[test]
fn length_does_not_outweigh_decisive_peptides_and_chance_matches_do_not_add_up() {
    let shallow = simulate::Settings { proteins: 4000, psms: 10_000, ..Default::default() };
    let deep = simulate::Settings { proteins: 1000, psms: 60_000, ..Default::default() };
    for settings in [shallow, deep] {
        let (proteome, folder) = (Proteome::new(&settings), tempfile::tempdir().unwrap());
        proteome.write_database_and_truth(folder.path()).unwrap();
        proteome.write_search(0, SearchFormat::Percolator, &folder.path().join("run")).unwrap();
        let names =
            ["run.target.tsv", "run.decoy.tsv", "long.idXML", "simulated.fasta", "long.fasta"];
        let paths = names.map(|name| folder.path().join(name).display().to_string());
        let [targets, decoys, database] =
            [0, 1, 3].map(|at| std::fs::read_to_string(&paths[at]).unwrap());
        let peps = decoys.lines().filter_map(|line| line.split('\t').nth(4)?.parse().ok());
        let residues = database.lines().filter(|line| !line.starts_with('>')).map(str::len);
        let long = long_proteins(&peps.collect::<Vec<_>>(), residues.sum());
        std::fs::write(&paths[0], targets + &long.rows).unwrap();
        std::fs::write(&paths[2], long.lengths()).unwrap();
        std::fs::write(&paths[4], long.fasta()).unwrap();

        for mut data in [load(&paths[..2], &paths[3..]), load(&paths[..3], &paths[3..4])] {
            run(&mut data, &Settings::default()).unwrap();
            for (name, peptides) in &long.sequences {
                let length = data.proteins[data.proteins.find(name).unwrap()].length;
                assert_eq!(length, Some(12 * peptides.len() as u32));
                let group = data.groups().find(|group| group.accessions.contains(&name.as_str()));
                let group = group.unwrap_or_else(|| panic!("{name} is in no group"));
                let is_reported = group.q_value.is_some_and(|q| q <= 0.01);
                // The score is the log10 of the odds.
                let holds = match name.starts_with("SURE") {
                    true => is_reported && group.score > 1.5,
                    // Half of the simulated homologs are present, and many of those show nothing.
                    false if name == "CHANCE_HOMOLOG" => !is_reported && group.score < -0.2,
                    false => !is_reported && group.score < -0.5,
                };
                assert!(holds, "{} PSMs: {group:?}", settings.psms);
            }
        }
    }
}

/// With `--nocapture` it prints the table of `docs/methods/adaptive.md`.
#[test]
#[ignore = "needs PROTEA_TEST_DATA"]
fn results_depend_little_on_the_constants() {
    let folder = std::env::var("PROTEA_TEST_DATA").expect("PROTEA_TEST_DATA is set") + "/prest";
    let fasta = |name: &str| format!("{folder}/prest_{name}.fasta");
    let prest = ["A", "B", "AB"].map(|mixture| {
        let runs = (1..=3).flat_map(|run| {
            ["target", "decoy"].map(|kind| format!("{folder}/{mixture}_rep{run}.{kind}.tsv"))
        });
        let pools: Vec<_> =
            mixture.to_lowercase().chars().map(|pool| fasta(&format!("pool_{pool}"))).collect();
        let truth = Truth::of_present(
            crate::read_fasta(&pools).unwrap().entries().map(|entry| entry.accession),
        );
        (load(&runs.collect::<Vec<_>>(), &["pool_a", "pool_b", "1000_random"].map(fasta)), truth)
    });
    let simulations = [0.1, 0.5, 0.9].map(|homolog_present| {
        simulated(&simulate::Settings { homolog_present, ..Default::default() }, true)
    });
    type Change = fn(&mut Settings, &mut Constants);
    let changes: [(&str, Change); 19] = [
        ("None", |_, _| {}),
        ("PSM PEP 0.2", |settings, _| settings.psm_pep = Some(0.2)),
        ("PSM PEP 0.9", |settings, _| settings.psm_pep = Some(0.9)),
        ("Least PEP 0.001", |_, constants| constants.least_pep = 1e-3),
        ("Least PEP 0.00001", |_, constants| constants.least_pep = 1e-5),
        ("Levels 0.003 to 0.97", |_, constants| constants.levels = (0.003, 0.97)),
        ("Levels 0.03 to 0.8", |_, constants| constants.levels = (0.03, 0.8)),
        ("Trace odds 0.001", |_, constants| constants.trace_odds = 0.001),
        ("Trace odds 0.02", |_, constants| constants.trace_odds = 0.02),
        ("Short size 2", |_, constants| constants.short_size = 2.0),
        ("Short size 10", |_, constants| constants.short_size = 10.0),
        ("Lengths 6 to 50", |_, constants| constants.peptide_lengths = (6, 50)),
        ("Lengths 9 to 25", |_, constants| constants.peptide_lengths = (9, 25)),
        ("Residues 10", |_, constants| constants.residues_per_peptide = 10.0),
        ("Residues 40", |_, constants| constants.residues_per_peptide = 40.0),
        ("Doubt 0.02", |_, constants| constants.most_doubt = 0.02),
        ("Doubt 0.1", |_, constants| constants.most_doubt = 0.1),
        ("Trust 1", |_, constants| constants.trust = 1.0),
        ("Trust 25", |_, constants| constants.trust = 25.0),
    ];
    let probes = [&prest[2].0, &simulations[1].0];
    let default_scores = probes.map(|data| scores(data, &Settings::default()));
    let mut faults = Vec::new();
    for (name, change) in changes {
        let (mut settings, mut constants) = (Settings::default(), Constants::default());
        change(&mut settings, &mut constants);
        settings.constants = constants;
        let ([ranked, found, absent], [_, simulated, wrong]) =
            (total(&prest, &settings), total(&simulations, &settings));
        let fdr = wrong / (simulated + wrong);
        println!("| {name} | {ranked} | {found}, {absent} | {simulated}, {:.2}% |", 100.0 * fdr);
        // A constant that nothing reads would look perfectly stable.
        let has_effect = probes.map(|data| scores(data, &settings)) != default_scores;
        let checks = [
            ("no effect", has_effect || name == "None"),
            ("PrEST's true groups", ranked >= 735.0 && found >= 720.0),
            ("PrEST's false groups", absent <= 30.0),
            ("the simulations' true groups", simulated >= 11_400.0),
            ("the simulations' error rate", fdr <= 0.01),
        ];
        faults.extend(checks.iter().filter(|check| !check.1).map(|check| (name, check.0)));
    }
    assert_eq!(faults, []);
}

fn scores(data: &Dataset, settings: &Settings) -> Vec<f64> {
    let mut data = data.clone();
    run(&mut data, settings).unwrap();
    data.groups().map(|group| group.score).collect()
}
