//! Learning a PSM score from the features of simulated pin files.

use protea::simulate::{Proteome, SearchFormat, Settings};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::support::Folder;

const LEARNED: &str = "ProteaScore:score";
const TABLES: &str = "-keep all -out_groups groups.tsv -out_psms psms.tsv";

/// With `a.pin` and `b.pin`.
fn folder(psms: usize) -> Folder {
    let proteome = Proteome::new(&Settings { proteins: 3000, psms, ..Settings::default() });
    let folder = Folder::new();
    for (run, name) in [(0, "a"), (1, "b")] {
        proteome.write_search(run, SearchFormat::Pin, &folder.path(name)).unwrap();
    }
    folder
}

/// The PSMs within 1% FDR, and the name of the score.
fn accepted(folder: &Folder, options: &str) -> (u64, String) {
    folder.ok(&format!("Protea {options} -out_summary summary.json"));
    let summary = folder.json("summary.json");
    let score = summary["scores"][0]["name"].as_str().unwrap().to_owned();
    (summary["within_fdr"]["psms"].as_u64().unwrap(), score)
}

/// Changes the cells of each row of `a.pin`, the header first.
fn edit(folder: &Folder, name: &str, mut change: impl FnMut(usize, &mut Vec<String>)) {
    let mut text = String::new();
    for (number, line) in folder.read("a.pin").lines().enumerate() {
        let mut cells = line.split('\t').map(str::to_owned).collect();
        change(number, &mut cells);
        text += &(cells.join("\t") + "\n");
    }
    folder.write(name, text);
}

#[test]
fn the_runs_own_retention_and_mass_errors_add_to_the_features() {
    let folder = folder(8000);
    let (single, _) = accepted(&folder, "-in a.pin -psm_rescoring off");
    let (all, score) = accepted(&folder, "-in a.pin");
    assert_eq!(score, LEARNED);
    let weights = folder.json("summary.json")["learned_scores"][0]["weights"].clone();
    let weight = |name: &str| {
        let of_name = weights.as_array().unwrap().iter();
        let of_name = of_name.filter(|it| it["feature"].as_str().unwrap().contains(name));
        of_name.map(|it| it["weight"].as_f64().unwrap()).sum::<f64>()
    };
    // The simulated Xcorr grows with the length, and lnNumSP is noise.
    assert!(weight("Xcorr") > 0.1 && weight("PepLen") < 0.0, "{weights}");
    assert!(weight("retention") < -0.1 && weight("mass error") < -0.1, "{weights}");
    assert!(weight("lnNumSP").abs() < 0.05, "{weights}");

    edit(&folder, "blind.pin", |number, cells| {
        if number > 0 {
            let scan = number * 7919 % 8009;
            (cells[0], cells[2], cells[3]) =
                (format!("x_{scan}_2_1"), scan.to_string(), cells[4].clone());
        }
    });
    let (of_features, _) = accepted(&folder, "-in blind.pin");
    assert!(
        single + 200 < of_features && of_features + 200 < all,
        "{single}, {of_features}, {all}"
    );
}

#[test]
fn the_steps_give_what_protea_gives_in_any_order_and_on_any_threads() {
    let folder = folder(4000);
    folder.ok(&format!("Protea -in a.pin b.pin {TABLES}"));
    let tables = || ["groups.tsv", "psms.tsv"].map(|name| folder.read(name));
    let expected = tables();
    assert!(expected[1].contains(LEARNED));
    for format in ["idXML", "idparquet"] {
        folder.ok(&format!("ProteaCompile -in a.pin b.pin -out 1.{format}"));
        for (step, tool) in (1..).zip(["ProteaScore", "ProteaScore", "ProteaFDR", "ProteaInfer"]) {
            folder.ok(&format!("{tool} -in {step}.{format} -out {}.{format}", step + 1));
        }
        folder.ok(&format!("ProteaExport -in 5.{format} {TABLES} -out_summary summary.json"));
        assert!(tables() == expected, "{format}");
        assert_eq!(folder.json("summary.json")["learned_scores"].as_array().unwrap().len(), 1);
    }
    let text = folder.read("a.pin");
    let mut lines: Vec<_> = text.lines().collect();
    lines[1..].shuffle(&mut Pcg64::seed_from_u64(1));
    folder.write("a.pin", lines.join("\n") + "\n");
    folder.ok(&format!("Protea -in b.pin a.pin -threads 3 {TABLES}"));
    assert!(tables() == expected);
}

#[test]
fn labels_that_are_drawn_by_lot_teach_nothing() {
    let folder = folder(8000);
    for seed in 0..5 {
        let random = &mut Pcg64::seed_from_u64(seed);
        edit(&folder, "lot.pin", |number, cells| {
            if number > 0 {
                let (label, tag) =
                    if random.random_bool(0.5) { ("1", "") } else { ("-1", "DECOY_") };
                cells[1] = label.to_owned();
                cells.truncate(14);
                cells.push(format!("{tag}P{number}"));
            }
        });
        assert_eq!(accepted(&folder, "-in lot.pin").0, 0);
    }
}

#[test]
fn with_few_psms_the_best_feature_is_kept_in_its_direction() {
    let folder = folder(200);
    folder.run("ProteaScore -in a.pin -out a.idXML").expect(0, &["Too few PSMs", "'Xcorr'"]);
    assert_eq!(accepted(&folder, "-in a.idXML -psm_rescoring off").1, "Xcorr");
    edit(&folder, "negated.pin", |number, cells| {
        cells[5] = if number == 0 {
            "cost".into()
        } else {
            (-cells[5].parse::<f64>().unwrap()).to_string()
        };
    });
    assert_eq!(accepted(&folder, "-in negated.pin").1, "cost");
    assert_eq!(folder.json("summary.json")["scores"][0]["higher_is_better"], false);
}

#[test]
fn a_feature_that_knows_the_answer_is_not_used() {
    let folder = folder(4000);
    let expected = accepted(&folder, "-in a.pin");
    for (name, phrase) in
        [("copy", "'copy' alone tells the decoys"), ("lnNumProt", "depend on proteins")]
    {
        edit(&folder, "leak.pin", |number, cells| {
            cells.insert(5, if number == 0 { name.to_owned() } else { cells[1].clone() })
        });
        folder.run("Protea -in leak.pin -out_groups groups.tsv").expect(0, &[phrase]);
        assert_eq!(accepted(&folder, "-in leak.pin"), expected);
    }
}

#[test]
fn what_a_script_has_left_in_a_pin_file_is_no_feature() {
    let folder = folder(4000);
    // A known score would be taken without a look at the other columns.
    let pin = folder.read("a.pin").replacen("Xcorr", "fit", 1);
    folder.write("a.pin", &pin);
    let (header, rows) = pin.split_once('\n').unwrap();
    let mut rows: Vec<_> = rows.lines().collect();
    rows.sort_by_key(|row| row.split('\t').nth(1) != Some("1"));
    let targets = rows.iter().filter(|row| row.split('\t').nth(1) == Some("1")).count();
    // The names of row numbers, numbers under any name, and a label that is wrong for a few rows.
    let leaks: [(&str, &dyn Fn(usize) -> usize); 4] = [
        ("index", &|row| if row < targets { row } else { row - targets }),
        ("Unnamed: 0", &|row| row % 3000),
        ("psm", &|row| if row < targets { 2 * row } else { 2 * (row - targets) + 1 }),
        ("is_target", &|row| usize::from(row < targets && row % 200 != 0)),
    ];
    for (name, value) in leaks {
        let mut text = format!("{name}\t{header}\n");
        for (number, row) in rows.iter().enumerate() {
            text += &format!("{}\t{row}\n", value(number));
        }
        folder.write("leak.pin", text);
        for rescoring in ["on", "off"] {
            let job = format!("Protea -psm_rescoring {rescoring} -out_groups");
            folder.ok(&format!("{job} expected.tsv -in a.pin"));
            let log = folder.ok(&format!("{job} found.tsv -in leak.pin"));
            assert!(log.contains(&format!("'{name}'")) && log.contains("not used"), "{log}");
            assert!(folder.groups("found.tsv") == folder.groups("expected.tsv"), "{name}");
        }
    }
}

#[test]
fn a_feature_that_marks_some_targets_is_named() {
    let folder = folder(20_000);
    let random = &mut Pcg64::seed_from_u64(1);
    edit(&folder, "leak.pin", |number, cells| {
        let is_marked = cells[1] == "1" && random.random_bool(0.2);
        cells.insert(
            5,
            if number == 0 { "in_library".to_owned() } else { u8::from(is_marked).to_string() },
        )
    });
    let job = "Protea -out_groups groups.tsv -in";
    folder.run(&format!("{job} leak.pin")).expect(0, &["gives the decoys away", "'in_library'"]);
    assert!(!folder.ok(&format!("{job} a.pin")).contains("Warning"));
}

#[test]
fn a_freak_value_does_not_flatten_its_feature() {
    let folder = folder(4000);
    edit(&folder, "freak.pin", |number, cells| {
        if number == 7 {
            cells[5] = "-1e9".to_owned();
        }
    });
    let [usual, freak] =
        ["a.pin", "freak.pin"].map(|name| accepted(&folder, &format!("-in {name}")).0);
    assert!(freak.abs_diff(usual) <= usual / 100, "{freak}, {usual}");
}

#[test]
fn an_incomplete_decoy_search_is_noticed() {
    let folder = Folder::new();
    let random = &mut Pcg64::seed_from_u64(1);
    for (last_with_decoy, is_incomplete) in [(900, false), (300, true)] {
        let mut pin =
            "SpecId\tLabel\tScanNr\tExpMass\tcandidates\tfit\tPeptide\tProteins\n".to_owned();
        for scan in 1..=900 {
            for (label, rest) in [(1, "AAK\tP1"), (-1, "CCK\tDECOY_P1")] {
                if label == 1 || scan <= last_with_decoy {
                    pin += &format!(
                        "x\t{label}\t{scan}\t{scan}\t{scan}\t{}\t{rest}\n",
                        random.random::<f64>()
                    );
                }
            }
        }
        folder.write("a.pin", pin);
        let log = folder.ok("Protea -in a.pin -out_groups groups.tsv");
        assert_eq!(log.contains("600 have only targets"), is_incomplete, "{log}");
        assert!(!log.contains("'candidates'"), "{log}");
    }
}

#[test]
fn protea_learns_only_where_the_input_calls_for_it() {
    let folder = folder(4000);
    edit(&folder, "peps.pin", |number, cells| {
        let pep = cells[5].parse::<f64>().map(|xcorr| 1.0 / (1.0 + (2.0 * xcorr - 6.0).exp()));
        cells.insert(5, if number == 0 { "PEP".to_owned() } else { pep.unwrap().to_string() })
    });
    folder.ok("ProteaCompile -in a.pin -out a.idXML");
    let ours =
        regex::Regex::new(r#"<UserParam [^>]*name="Protea:search_0:features"[^>]*>"#).unwrap();
    let bare = ours.replace(&folder.read("a.idXML"), "").into_owned();
    folder.write("bare.idXML", &bare);
    let listed = r#"<UserParam type="string" name="extra_features" value="deltCn,Sp,PepLen"/></SearchParameters>"#;
    folder.write("openms.idXML", bare.replace("</SearchParameters>", listed));
    for (options, score) in [
        ("a.pin -psm_rescoring off", "Xcorr"),
        ("a.pin -score deltCn", "deltCn"),
        ("peps.pin", "PEP"),
        ("peps.pin -psm_rescoring on", LEARNED),
        ("a.idXML", LEARNED),
        ("bare.idXML", "Xcorr"),
        ("bare.idXML -psm_rescoring on", LEARNED),
        ("openms.idXML", LEARNED),
    ] {
        assert_eq!(accepted(&folder, &format!("-in {options}")).1, score, "{options}");
    }
}

#[test]
fn without_decoys_nothing_is_learned() {
    let folder = folder(500);
    let text = folder.read("a.pin");
    let targets: Vec<_> = text.lines().filter(|line| !line.contains("DECOY_")).collect();
    folder.write("targets.pin", targets.join("\n") + "\n");
    folder
        .run("ProteaScore -in targets.pin -out a.idXML")
        .expect(11, &["learned from decoys", "targets.pin"]);
    folder.ok("Protea -in targets.pin -out_groups groups.tsv");
}
