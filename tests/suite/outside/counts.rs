//! Counts of real runs, and the differential workflow with edgeR.

use std::collections::BTreeMap;

use protea::simulate::{Proteome, SearchFormat, Settings};

use super::{folder_with_data, gunzip};
use crate::support::{Folder, Outcome, ROOT, cells, number};

/// The protein lists of the targets within 1% FDR, by (D + 1) / T in the order of the PEPs.
fn accepted(folder: &Folder, files: &[String]) -> Vec<Vec<String>> {
    let mut psms: Vec<(f64, bool, Vec<String>)> = Vec::new();
    for file in files {
        for line in gunzip(folder, file).lines().skip(1) {
            let cells: Vec<_> =
                line.split('\t').map(|cell| cell.trim_matches('"').to_owned()).collect();
            psms.push((
                cells[8].parse().unwrap(),
                cells[9..].iter().all(|name| name.starts_with("decoy_")),
                cells[9..].to_vec(),
            ));
        }
    }
    psms.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (mut seen, mut decoys, mut end) = (0, 0, 0);
    for tied in psms.chunk_by(|a, b| a.0 == b.0) {
        (seen, decoys) = (seen + tied.len(), decoys + tied.iter().filter(|psm| psm.1).count());
        end = if 100 * (decoys + 1) <= seen - decoys { seen } else { end };
    }
    psms.drain(..end).filter(|psm| !psm.1).map(|psm| psm.2).collect()
}

#[test]
#[ignore = "needs PROTEA_TEST_DATA"]
fn the_single_cell_runs_agree_with_a_plain_count() {
    let folder = folder_with_data();
    let runs = ["AA", "AB", "AC"];
    let files = runs.map(|run| {
        ["", "decoy."].map(|kind| format!("data/human/scope2_FP97{run}.mokapot.{kind}psms.txt.gz"))
    });
    folder.ok(&format!("Protea -in {} -runs AA AA AB AB AC AC -fdr_scope run -out study.idXML -keep all -out_groups groups.tsv", files.concat().join(" ")));
    let groups: Vec<_> =
        folder.table("groups.tsv").into_iter().filter(|row| row["status"] == "reported").collect();
    let group_of: BTreeMap<_, _> = groups
        .iter()
        .enumerate()
        .flat_map(|(at, row)| row["accessions"].split(';').map(move |name| (name, at)))
        .collect();
    for (run, files) in runs.iter().zip(&files) {
        let claims = accepted(&folder, files).into_iter().map(|proteins| {
            let claimants = proteins.iter().filter_map(|name| group_of.get(name.as_str()).copied());
            claimants.collect::<std::collections::BTreeSet<_>>()
        });
        let claims: Vec<_> = claims.filter(|claimants| !claimants.is_empty()).collect();
        assert!(claims.len() > 1000 && claims.iter().any(|claimants| claimants.len() > 1));
        let [mut unique, mut razor, mut distributed] = [(); 3].map(|()| vec![0.0; groups.len()]);
        for &at in claims.iter().filter(|claimants| claimants.len() == 1).flatten() {
            unique[at] += 1.0;
        }
        for claimants in &claims {
            razor[*claimants
                .iter()
                .rev()
                .max_by_key(|&&at| number(&groups[at], "peptides") as u32)
                .unwrap()] += 1.0;
            let total: f64 = claimants.iter().map(|&at| unique[at]).sum();
            for &at in claimants {
                distributed[at] +=
                    if total == 0.0 { 1.0 / claimants.len() as f64 } else { unique[at] / total }
            }
        }
        for (counts, expected) in
            [("unique", unique), ("razor", razor), ("distributed", distributed)]
        {
            folder.ok(&format!("ProteaCount -in study.idXML -counts {counts} -out counts.tsv"));
            let rows = folder.table("counts.tsv");
            assert_eq!(cells(&rows, "accessions"), cells(&groups, "accessions"));
            for (row, count) in rows.iter().zip(expected) {
                assert!((number(row, run) - count).abs() < 1e-9, "{counts} {run} {row:?} {count}")
            }
        }
    }
}

fn differential(folder: &Folder, options: &str) -> Outcome {
    let script = format!("{ROOT}/workflows/differential/differential.R");
    let words = [script.as_str(), "-counts", "counts.tsv", "-out", "result.tsv"];
    folder.run_words(&words.into_iter().chain(options.split_whitespace()).collect::<Vec<_>>())
}

#[test]
#[ignore = "needs edgeR"]
fn the_differential_workflow_finds_large_changes_and_keeps_its_fdr() {
    let folder = Folder::new();
    let proteome = Proteome::new(&Settings {
        proteins: 3000,
        psms: 50_000,
        changed: 0.15,
        variation: 0.2,
        ..Settings::default()
    });
    proteome.write_design_and_changes(8, &folder.path("")).unwrap();
    for run in 0..8 {
        proteome
            .write_search(run, SearchFormat::Percolator, &folder.path(&format!("run{run}")))
            .unwrap()
    }
    let files: Vec<_> = folder.names().into_iter().filter(|name| name.starts_with("run")).collect();
    folder.ok(&format!("ProteaCount -in {} -counts unique -out counts.tsv", files.join(" ")));
    differential(&folder, "-design simulated.design.tsv -out_plot volcano.svg")
        .expect(0, &["treated against control"]);
    assert!(folder.read("volcano.svg").contains("<svg"));

    let truth = folder.table("simulated.changes.tsv");
    let changes: BTreeMap<_, _> = truth
        .iter()
        .map(|row| (row["protein"].as_str(), number(row, "log2_fold_change")))
        .collect();
    let found: Vec<_> =
        folder.table("result.tsv").into_iter().filter(|row| row["differential"] == "1").collect();
    let is_right = |row: &&crate::support::Row| {
        row["accessions"].split(';').any(|name| {
            changes.get(name).is_some_and(|change| change * number(row, "log2_fold_change") > 0.0)
        })
    };
    let right = found.iter().filter(is_right).count();
    let large: Vec<_> = changes.iter().filter(|(_, change)| change.abs() >= 2.0).collect();
    let large_found = large
        .iter()
        .filter(|(name, _)| found.iter().any(|row| row["accessions"].contains(**name)))
        .count();
    println!(
        "{right} of {} are right; {large_found} of {} large changes are found",
        found.len(),
        large.len()
    );
    assert!(right as f64 >= 0.95 * found.len() as f64 && 2 * large_found > large.len());
}

#[test]
#[ignore = "needs edgeR"]
fn designs_of_three_kinds_give_one_result() {
    let folder = Folder::new();
    let rows: String = (1..30)
        .map(|n| format!("P{n}\t{}\t{}\t{n}\t{}\t{}\n", n + 9, 2 * n, n + 3, 40 - n))
        .collect();
    folder.write(
        "counts.tsv",
        format!("accessions\ta\tb\tc\td\te\nRARE\t0\t0\t9\t0\t0\n'=ON\t0\t0\t0\t90\t80\n{rows}"),
    );
    let runs = [("a", 1, "é"), ("b", 1, "é"), ("c", 2, "é"), ("d", 3, "=z"), ("e", 4, "=z")];
    let lines = |line: fn(&(&str, u8, &str)) -> String| runs.iter().map(line).collect::<String>();
    let designs = [
        "\u{feff}My study\r\nRun;Sample;Condition\r\n".to_owned()
            + &lines(|(run, sample, group)| format!("{run};{sample};{group}\r\n")),
        "source name\tcomment[data file]\tfactor value[disease]\n".to_owned()
            + &lines(|(run, sample, group)| format!("{sample}\t{run}.raw\t{group}\n")),
        format!(
            "Spectra_Filepath\tSample\n{}\nSample\tMSstats_Condition\n1\té\n2\té\n3\t=z\n4\t=z\n",
            lines(|(run, sample, _)| format!("/x/{run}.mzML\t{sample}\n"))
        ),
    ];
    let results = designs.map(|design| {
        folder.write("design.txt", design);
        differential(&folder, "-design design.txt").expect(0, &["of 30 proteins"]);
        folder.read("result.tsv")
    });
    assert!(
        results[0].contains("\n'=ON\t'=z\té\t") && !results[0].contains("RARE"),
        "{}",
        results[0]
    );
    assert!(results[0] == results[1] && results[1] == results[2]);
    differential(&folder, "-design design.txt -present_in all").expect(0, &["of 29 proteins"]);
    folder.write("design.txt", "run,condition\na,x\nlost,y\n");
    differential(&folder, "-design design.txt").expect(11, &["lost", "a, b"]);
}
