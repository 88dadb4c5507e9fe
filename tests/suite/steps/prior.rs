//! Rescoring with an outside list or table of abundances.

use std::collections::BTreeSet;

use protea::simulate::{Prior, Proteome, SearchFormat, Settings};

use crate::support::{Folder, Row, cells, number};

const PRIORS: [(Prior, &str); 3] =
    [(Prior::SameTissue, "same"), (Prior::Shuffled, "shuffled"), (Prior::OtherTissue, "other")];

/// With `groups.idparquet`, inferred from a pin file, and the priors.
fn inferred(settings: &Settings) -> (Folder, BTreeSet<String>) {
    let (folder, proteome) = (Folder::new(), Proteome::new(settings));
    proteome.write_database_and_truth(&folder.path("")).unwrap();
    proteome.write_search(0, SearchFormat::Pin, &folder.path("run")).unwrap();
    for (prior, name) in PRIORS {
        proteome.write_prior(prior, &folder.path(&format!("{name}.tsv"))).unwrap();
    }
    let fasta = folder.read("simulated.fasta").replace(" Simulated protein ", " GN=G");
    folder.write("simulated.fasta", fasta);
    folder.ok("Protea -in run.pin -fasta simulated.fasta -keep all -out groups.idparquet");
    (folder, proteome.present().collect())
}

fn small() -> Folder {
    inferred(&Settings { proteins: 6000, psms: 10_000, ..Settings::default() }).0
}

fn rescored(folder: &Folder, options: &str) -> Vec<Row> {
    folder.ok(&format!("ProteaRescore -in groups.idparquet {options} -out rescored.idXML"));
    folder.ok("ProteaExport -in rescored.idXML -keep all -out_groups groups.tsv");
    folder.table("groups.tsv")
}

/// With `--nocapture` it prints the figures of `docs/methods/prior.md`.
#[test]
#[ignore = "takes a minute"]
fn the_error_rate_holds_with_good_and_useless_priors() {
    let options = [
        "",
        "-prior same.tsv",
        "-prior shuffled.tsv",
        "-prior other.tsv",
        "-prior same.tsv -complexes simulated.complexes.gmt",
    ];
    let mut counts = [(0.0, 0.0); 5];
    for seed in 11..=20 {
        let (folder, present) =
            inferred(&Settings { seed, psms: 40_000, repeated: 0.3, ..Settings::default() });
        for (options, (reported, absent)) in options.iter().zip(&mut counts) {
            folder.ok(&format!("Protea -in groups.idparquet {options} -out_groups groups.tsv"));
            for group in folder.column("groups.tsv", "accessions") {
                *reported += 1.0;
                *absent += f64::from(!group.split(';').any(|name| present.contains(name)));
            }
        }
    }
    for (options, (reported, absent)) in options.iter().zip(counts) {
        println!("| {options} | {:.0} | {:.2}% |", reported / 10.0, 100.0 * absent / reported);
        assert!(
            absent <= 0.012 * reported && reported >= 0.99 * counts[0].0,
            "{options}: {counts:?}"
        );
    }
    assert!(counts[1].0 - counts[1].1 > 1.005 * (counts[0].0 - counts[0].1), "{counts:?}");
}

#[test]
fn a_decoy_gets_what_its_target_gets_and_new_groups_are_marked() {
    let folder = small();
    let rows = rescored(&folder, "-prior same.tsv");
    let shift = |row: &Row| {
        row["score"].parse::<f64>().unwrap() - row["score_before_rescoring"].parse::<f64>().unwrap()
    };
    let is_modest = |row: &&Row| row["score_before_rescoring"].parse::<f64>().unwrap().abs() < 5.0;
    let mut pairs = 0;
    for decoy in rows.iter().filter(is_modest).filter(|row| row["decoy"] == "1") {
        let name = decoy["accessions"].replace("DECOY_", "");
        for target in rows.iter().filter(is_modest).filter(|row| row["accessions"] == name) {
            assert!(shift(decoy) != 0.0 && (shift(target) - shift(decoy)).abs() < 1e-6, "{name}");
            pairs += 1;
        }
    }
    assert!(pairs > 0);

    let passed_before =
        |row: &Row| row["q_value_before_rescoring"].parse().is_ok_and(|q: f64| q <= 0.01);
    for row in rows.iter().filter(|row| row["decoy"] == "0") {
        assert_eq!(
            row["via_prior"] == "1",
            row["status"] == "reported" && !passed_before(row),
            "{row:?}"
        );
    }
    folder
        .run("ProteaRescore -in rescored.idXML -complexes simulated.complexes.gmt -out again.idXML")
        .expect(0, &["rescoring with a prior is undone"]);
    let new = rows.iter().find(|row| row["via_prior"] == "1" && row["decoy"] == "0").unwrap();
    let accession = new["accessions"].split(';').next().unwrap();
    folder
        .run(&format!("ProteaReport -in rescored.idXML -explain {accession}"))
        .expect(0, &["thanks to the prior"]);
}

#[test]
fn a_prior_may_be_written_in_many_ways() {
    let folder = small();
    let result = |options: &str| cells(&rescored(&folder, options), "accessions score q_value");
    let expected = result("-prior same.tsv");
    let entries: Vec<_> = folder.table("same.tsv");
    let write = |name: &str, header: &str, line: fn(&str, u32, f64) -> String| {
        let lines = entries.iter().map(|row| {
            let number = row["protein"].trim_start_matches("SIM").parse().unwrap();
            line(&row["protein"], number, row["abundance"].parse().unwrap()) + "\n"
        });
        folder.write(name, header.to_owned() + &lines.collect::<String>());
    };
    write("genes.csv", "Gene,log2 TPM\n", |_, gene, amount| {
        format!("G{gene},{}", amount.log2() - 0.123)
    });
    let title =
        "#name: H.sapiens - Skin (Integrated)\n#description: <a href=\"x\">weighted, all</a>\n#\n";
    write(
        "paxdb4.txt",
        &format!("{title}#internal_id\tstring_external_id\tabundance\n"),
        |_, number, amount| format!("{}\t9606.ENSP{number:011}\t{amount}", number * 7 % 1009),
    );
    write(
        "paxdb6.txt",
        &format!("{title}#gene_name\tstring_external_id\tabundance\n"),
        |_, number, amount| format!("G{number}\t9606.ENSP{number:011}\t{amount}"),
    );
    write("links.tsv", "", |protein, number, _| format!("9606.ENSP{number:011}\t{protein}"));
    write("list.txt", "", |protein, _, _| protein.to_owned());
    write("atlas.tsv", "Gene\tGene name\tTissue\teffective_length\tnTPM\n", |_, number, amount| {
        format!("ENSG{number:011}\tG{number}\tskin\t{}\t{amount}", number * 7 % 1009)
    });
    for options in ["genes.csv", "atlas.tsv", "paxdb6.txt", "paxdb4.txt -mapping links.tsv"] {
        assert!(result(&format!("-prior {options}")) == expected, "{options}");
    }
    let job = "ProteaRescore -in groups.idparquet -out x.idXML -prior";
    folder.run(&format!("{job} list.txt")).expect(0, &["if the prior lists it"]);
    folder.run(&format!("{job} paxdb4.txt")).expect(11, &["9606.ENSP", "-mapping"]);
}

#[test]
fn an_unfair_prior_is_refused_or_left_out() {
    let folder = small();
    let job = "ProteaRescore -in groups.idparquet -out x.idXML -prior";
    folder.ok("ProteaExport -in groups.idparquet -out_groups own.tsv");
    folder.run(&format!("{job} own.tsv")).expect(11, &["runs under study"]);
    folder.write("named.tsv", folder.read("same.tsv").replace("abundance", "simulated_1.mzML"));
    folder.run(&format!("{job} named.tsv")).expect(11, &["both have the run 'simulated_1'"]);
    folder.run(&format!("{job} shuffled.tsv")).expect(0, &["gets no weight"]);
    folder.run(&format!("{job} same.tsv -rescoring proinfer")).expect(6, &["takes no prior"]);
    folder
        .run("ProteaRescore -in groups.idparquet -out x.idXML")
        .expect(7, &["-complexes or -prior"]);

    folder.ok("ProteaExport -in groups.idparquet -keep all -out_psms psms.tsv");
    let psms = folder.table("psms.tsv");
    let confident = psms.iter().filter(|row| row["decoy"] == "0" && number(row, "q_value") <= 0.01);
    let others = (1..=6000).step_by(5).map(|number| format!("SIM{number:05}\n"));
    let pooled: String =
        confident.map(|row| row["proteins"].clone() + "\n").chain(others).collect();
    folder.write("pooled.txt", pooled);
    folder
        .run(&format!("{job} pooled.txt"))
        .expect(0, &["The prior is not used", "runs under study"]);

    folder.write("nameless.pin", folder.read("run.pin").replace("DECOY_SIM", "DECOY_X"));
    folder
        .run("Protea -in nameless.pin -prior same.tsv -out_groups groups.tsv")
        .expect(0, &["The prior is not used"]);
    assert_eq!(
        folder.column("groups.tsv", "score"),
        folder.column("groups.tsv", "score_before_rescoring")
    );
}
