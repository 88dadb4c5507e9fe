use std::collections::BTreeSet;

use proptest::prelude::*;

use super::*;
use crate::base::testing::{compiled, seeded};
use crate::compile;
use crate::io::source::Source;
use crate::model::Database;
use crate::resources::fasta;

/// PSMs as `spectrum:peptide:score`, and proteins as `accession:peptides`, a letter each.
fn search(score: &str, psms: &str, proteins: &str) -> Dataset {
    compiled(table(score, psms, proteins))
}

fn table(score: &str, psms: &str, proteins: &str) -> String {
    let mut table = format!("spectrum,peptide,proteins,{score}\n");
    for psm in psms.split(' ') {
        let [spectrum, peptide, value] = psm.split(':').collect::<Vec<_>>()[..] else {
            panic!("{psm}")
        };
        let hosts = proteins.split(' ').filter_map(|protein| protein.split_once(':'));
        let hosts: Vec<_> = hosts
            .filter(|(_, peptides)| peptides.contains(peptide))
            .map(|(name, _)| name)
            .collect();
        table += &format!("{spectrum},{peptide},{},{value}\n", hosts.join(";"));
    }
    table
}

/// Compiles a table with a database of proteins that have these lengths.
fn with_lengths(table: &str, lengths: &[(String, usize)]) -> Dataset {
    let entries =
        lengths.iter().map(|(name, length)| format!(">{name}\n{}\n", "A".repeat(*length)));
    let mut database = Database::default();
    fasta::read(Source::of(entries.collect::<String>()), &mut database).unwrap();
    let mut data = compiled(table);
    let settings = compile::Settings { database: Some(database), ..Default::default() };
    compile::run(&mut data, &settings).unwrap();
    data
}

fn occam() -> Settings {
    Settings { method: Method::Occam, ..Settings::default() }
}

fn inferred(mut data: Dataset, settings: Settings) -> Dataset {
    run(&mut data, &Settings { psm_fdr: Some(1.0), ..settings }).unwrap();
    data
}

/// Each group as `members score [sub-groups]`.
fn groups(data: Dataset, method: Method, scoring: Scoring) -> Vec<String> {
    let data = inferred(data, Settings { method, scoring, ..Settings::default() });
    let names = |ids: &[_]| data.proteins.accessions(ids).collect::<Vec<_>>().join("+");
    let describe = |group: &Group| {
        let subgroups: String =
            group.subgroups.iter().map(|set| format!(" [{}]", names(set))).collect();
        format!("{} {}{subgroups}", names(&group.members), (group.rating.score * 1e4).round() / 1e4)
    };
    data.inference.as_ref().unwrap().groups.iter().map(describe).collect()
}

#[test]
fn a_contested_spectrum() {
    let data = search(
        "score",
        "1:a:50 1:f:45 2:b:40 3:c:30 3:d:35 4:e:20 5:f:10",
        "P1:abcf P2:b P3:d P4:e P5:e",
    );
    let by = |method| groups(data.clone(), method, Scoring::Additive);
    assert_eq!(by(Method::ReportAll), ["P1 165", "P2 40", "P3 35", "P4+P5 20"]);
    assert_eq!(by(Method::Occam), ["P1 165 [P2]", "P3 35", "P4+P5 20"]);
    assert_eq!(by(Method::SpectrumExtractor), ["P1 130 [P2]", "P4+P5 20"]);

    let data =
        inferred(data, Settings { method: Method::SpectrumExtractor, ..Settings::default() });
    let support = crate::model::Support::of(&data, data.inference.as_ref().unwrap());
    let counts = data.counts_of(support.psms(0.into()).collect::<Vec<_>>().into_iter());
    assert_eq!((counts.peptides, counts.psms, counts.spectra), (4, 5, 4));
}

#[test]
fn count_against_score() {
    let data = search("score", "1:a:10 2:b:60 3:c:50 4:d:5 5:e:4 6:g:3", "P1:abg P2:bc P3:cde");
    assert_eq!(groups(data.clone(), Method::Occam, Scoring::Additive), ["P1 73", "P3 59"]);
    assert_eq!(
        groups(data, Method::SpectrumExtractor, Scoring::Additive),
        ["P2 110", "P1 73", "P3 59"]
    );
}

#[test]
fn scorings_in_both_directions() {
    let score =
        |name, psms, scoring| groups(search(name, psms, "P:ab"), Method::Occam, scoring).remove(0);
    assert_eq!(score("score", "1:a:50 2:b:20", Scoring::Additive), "P 70");
    assert_eq!(score("score", "1:a:50 2:b:20", Scoring::Multiplicative), "P 1000");
    assert_eq!(score("score", "1:a:50 2:b:20", Scoring::GeometricMean), "P 31.6228");
    assert_eq!(score("evalue", "1:a:0.01 2:b:0.001", Scoring::Multiplicative), "P 5");
    assert_eq!(score("evalue", "1:a:0.01 2:b:0.001", Scoring::GeometricMean), "P 2.5");
    assert_eq!(score("probability", "1:a:0.99 2:b:0.999", Scoring::Auto), "P 5");
    let additive = Settings { scoring: Scoring::Additive, ..occam() };
    assert!(run(&mut search("evalue", "1:a:0.01", "P:a"), &additive).is_err());
}

#[test]
fn all_psms_can_score() {
    let data = inferred(
        search("score", "1:a:5 2:a:7 3:b:1", "P:ab"),
        Settings { score_all_psms: true, ..occam() },
    );
    assert_eq!(data.groups().next().unwrap().score, 13.0);
}

#[test]
fn occam_reports_all_candidates_for_the_same_peptides() {
    let data = search("score", "1:a:9 2:b:9 3:c:9 4:d:1", "P1:abc P2:ad P3:bd");
    assert_eq!(groups(data, Method::Occam, Scoring::Additive), ["P1 27", "P2 10", "P3 10"]);
}

#[test]
fn proinfer_shares_a_peptide_by_length() {
    let table = table("pep", "1:a:0.1 2:b:0.2 3:b:0.5", "P1:ab P2:b");
    let data = with_lengths(&table, &[("P1".into(), 100), ("P2".into(), 300)]);
    // P1: 0.1 * (1 - 0.8 * 0.75) = 0.04. P2: 1 - 0.8 * 0.25 = 0.8.
    assert_eq!(groups(data, Method::ProInfer, Scoring::Auto), ["P1 13.9794", "P2 0.9691"]);
}

#[test]
fn abundances_are_divided_in_three_ways() {
    let data = search(
        "probability",
        "1:a:0.9 2:a:0.6 3:b:1 4:c:0.5 5:c:0.5 6:c:1",
        "P1:ab P2:b P3:bc P4:bc",
    );
    let by = |method| groups(data.clone(), method, Scoring::Auto);
    assert_eq!(by(Method::MultipleCounting), ["P3+P4 3", "P1 2.5", "P2 1"]);
    assert_eq!(by(Method::EqualDivision), ["P3+P4 2.3333", "P1 1.8333", "P2 0.3333"]);
    // P1 may take 1.5 of a peptide and P3+P4 may take 2, so they share b as 3 to 4.
    assert_eq!(by(Method::LinearProgram), ["P3+P4 2.5714", "P1 1.9286", "P2 0"]);
    let counted =
        inferred(data, Settings { method: Method::MultipleCounting, count_psms: true, ..occam() });
    assert_eq!(counted.groups().map(|group| group.score).collect::<Vec<_>>(), [4.0, 3.0, 1.0]);
}

#[test]
fn picking_keeps_the_better_of_a_target_and_its_decoy() {
    let data = search(
        "pep",
        "1:a:0.001 2:b:0.01 3:c:0.02 4:d:0.03 5:e:0.04 6:f:0.05",
        "A:a B:b DECOY_A:c C:d DECOY_D:e D:f",
    );
    let q_values = |group_fdr| {
        let data = inferred(data.clone(), Settings { group_fdr: Some(group_fdr), ..occam() });
        data.groups().map(|group| group.q_value).collect::<Vec<_>>()
    };
    let third = Some(1.0 / 3.0);
    assert_eq!(q_values(GroupFdr::Picked), [third, third, None, third, Some(2.0 / 3.0), None]);
    assert_eq!(q_values(GroupFdr::Classic), [0.5, 0.5, 2.0 / 3.0, 2.0 / 3.0, 0.75, 0.75].map(Some));
}

#[test]
fn only_the_spectrum_extractor_uses_a_runner_up() {
    let data =
        search("pep", "1:a:0.001 1:b:0.002 2:c:0.003 3:d:0.004 4:e:0.9", "P1:a P2:bcd DECOY_P3:e");
    let used = |method| {
        let mut data = data.clone();
        run(&mut data, &Settings { method, psm_fdr: Some(0.5), ..Settings::default() }).unwrap();
        data.inference.clone().unwrap().evidence.raw
    };
    assert_eq!(used(Method::Occam), [true, false, true, true, false]);
    assert_eq!(used(Method::SpectrumExtractor), [false, true, true, true, false]);
}

/// Rows with few distinct values, so that ties, shared peptides and contested spectra are common.
fn rows() -> impl Strategy<Value = Vec<String>> {
    let hosts = prop::collection::vec(prop::collection::btree_set(0..12_usize, 1..4), 20);
    let psms = prop::collection::vec((0..40, 0..20_usize, 1..12), 1..80);
    (hosts, psms).prop_map(|(hosts, psms)| {
        let row = |&(spectrum, peptide, score): &(i32, usize, i32)| {
            let tag = if peptide % 4 == 3 { "DECOY_" } else { "" };
            let proteins: Vec<_> =
                hosts[peptide].iter().map(|host| format!("{tag}P{host}")).collect();
            format!(
                "{spectrum},PEP{}K,{},{}\n",
                char::from(b"ACDEFGHKLMNPQRSTVWYU"[peptide]),
                proteins.join(";"),
                f64::from(score) / 7.0
            )
        };
        psms.iter().map(row).collect()
    })
}

/// Whether a decoy, or else a target, is the one best match of some spectrum.
fn wins_a_spectrum(rows: &[String], decoy: bool) -> bool {
    let cells: Vec<Vec<_>> = rows.iter().map(|row| row.trim_end().split(',').collect()).collect();
    let scores: Vec<f64> = cells.iter().map(|row| row[3].parse().unwrap()).collect();
    (0..rows.len()).filter(|&at| cells[at][2].starts_with("DECOY_") == decoy).any(|at| {
        let mut rivals = (0..rows.len()).filter(|&other| other != at);
        rivals.all(|other| cells[other][0] != cells[at][0] || scores[other] < scores[at])
    })
}

fn has_competition(rows: &[String]) -> bool {
    wins_a_spectrum(rows, true) && wins_a_spectrum(rows, false)
}

/// `None` only where a method needs PEPs and the rows give none. Any other failure panics, as does
/// a result that makes nothing of its evidence.
fn from_rows(rows: &[String], settings: &Settings) -> Option<Dataset> {
    let lengths: Vec<_> = (0..12).map(|host| (format!("P{host}"), 100 + 30 * host)).collect();
    let mut data =
        with_lengths(&format!("spectrum,peptide,proteins,score\n{}", rows.concat()), &lengths);
    if let Err(error) = run(&mut data, settings) {
        let needs_peps = !settings.method.is_pias() && settings.method != Method::Adaptive;
        let is_due = needs_peps && !has_competition(rows) && error.to_string().contains("PEPs");
        assert!(is_due, "{error}");
        return None;
    }
    let has_evidence = data.inference.as_ref().unwrap().evidence.contains(&true);
    assert_eq!(data.groups().next().is_some(), has_evidence);
    Some(data)
}

#[test]
fn every_method_ranks_a_well_supported_protein_first() {
    let mut rows = vec!["8,PEPWK,DECOY_P2,1\n".to_owned(), "9,PEPYK,P3,0.5\n".to_owned()];
    for (spectrum, letter) in "ACDEFG".chars().enumerate() {
        rows.push(format!("{spectrum},PEP{letter}K,P1,{}\n", 5 + spectrum));
    }
    for (name, method) in Method::names() {
        let settings = Settings { method, psm_fdr: Some(1.0), ..Settings::default() };
        let data = from_rows(&rows, &settings).unwrap();
        assert_eq!(data.groups().next().map(|group| group.accessions), Some(vec!["P1"]), "{name}");
    }
}

fn any_settings() -> impl Strategy<Value = Settings> {
    let methods = prop::sample::select(Method::names());
    let scorings = prop::sample::select(&Scoring::NAMES[..]);
    (methods, scorings, any::<bool>(), prop::sample::select(&[0.5, 1.0][..])).prop_map(
        |(method, scoring, score_all_psms, fdr)| Settings {
            method: method.1,
            scoring: scoring.1,
            score_all_psms,
            psm_fdr: Some(fdr),
            ..Settings::default()
        },
    )
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_order_of_rows_changes_nothing(
        (rows, shuffled) in rows().prop_flat_map(|rows| (Just(rows.clone()), Just(rows).prop_shuffle())),
        settings in any_settings(),
    ) {
        let [first, second] = [rows, shuffled].map(|rows| from_rows(&rows, &settings));
        let groups = |data: &Option<Dataset>| data.as_ref().map(|data| format!("{:?}", data.groups().collect::<Vec<_>>()));
        prop_assert_eq!(groups(&first), groups(&second));
    }

    #[test]
    fn occam_explains_every_peptide_without_a_subset(rows in rows()) {
        let data = from_rows(&rows, &Settings { psm_fdr: Some(1.0), ..occam() }).unwrap();
        let peptides_of = |accession: &str| -> BTreeSet<&str> {
            let cells = rows.iter().map(|row| row.split(',').collect::<Vec<_>>());
            cells.filter(|cells| cells[2].split(';').any(|host| host == accession)).map(|cells| cells[1]).collect()
        };
        let reported: Vec<_> = data.groups().map(|group| peptides_of(group.accessions[0])).collect();
        prop_assert_eq!(reported.iter().flatten().collect::<BTreeSet<_>>().len(), data.counts().peptides);
        prop_assert!(reported.iter().all(|set| reported.iter().filter(|other| set.is_subset(other)).count() == 1));
    }

    #[test]
    fn the_spectrum_extractor_explains_every_spectrum(rows in rows()) {
        let settings = Settings { method: Method::SpectrumExtractor, psm_fdr: Some(1.0), ..Settings::default() };
        let data = from_rows(&rows, &settings).unwrap();
        let evidence = &data.inference.as_ref().unwrap().evidence;
        prop_assert_eq!(data.counts_of(data.psms.ids().filter(|&psm| evidence[psm])).spectra, data.counts().spectra);
    }

    #[test]
    fn groups_are_disjoint_and_q_values_monotone(rows in rows(), settings in any_settings()) {
        let Some(data) = from_rows(&rows, &settings) else { return Ok(()) };
        let members: Vec<_> = data.groups().flat_map(|group| group.accessions).collect();
        prop_assert_eq!(members.iter().collect::<BTreeSet<_>>().len(), members.len());
        prop_assert!(data.groups().is_sorted_by(|a, b| a.score >= b.score));
        let q_values: Vec<_> = data.groups().filter_map(|group| group.q_value).collect();
        prop_assert!(q_values.is_sorted());
        if has_competition(&rows) {
            let has_only_targets = data.groups().all(|group| !group.decoy);
            prop_assert!(!has_only_targets || q_values.len() == data.groups().count());
            let q_values = data.scores.named(crate::model::ScoreType::OWN_Q_VALUE).unwrap();
            let mut psms: Vec<_> = data.psms.ids().filter_map(|psm| data.ranking().oriented(psm).zip(q_values.get(psm))).collect();
            psms.sort_by(|a, b| b.0.total_cmp(&a.0));
            prop_assert!(psms.len() >= 2 && psms.iter().map(|(_, q)| q).is_sorted());
        }
    }
}
