//! ProteaCount.

use protea::simulate::Settings;

use crate::support::Folder;

/// A has three peptides and B two, and they share SSK.
fn two_runs() -> Folder {
    let folder = Folder::new();
    let spectra = [
        ("x", "AAK,A", 2),
        ("x", "CCK,A", 1),
        ("x", "DDK,B", 1),
        ("x", "SSK,A;B", 4),
        ("y", "SSK,A;B", 2),
    ];
    let rows = spectra.iter().flat_map(|&(run, psm, count)| (0..count).map(move |_| (run, psm)));
    let rows: String = rows
        .enumerate()
        .map(|(scan, (run, psm))| format!("data/{run}.mzML,{scan},{psm},1e-5\n"))
        .collect();
    let others = "data/x.mzML,0,DDK,B,1e-3\ndata/y.mzML,99,DDK,B,0.9\n";
    folder.write("psms.csv", format!("run,spectrum,peptide,proteins,pep\n{rows}{others}"));
    folder.write("db.fasta", ">A\nAAKCCKSSKG\n>B\nDDKSSKGGGGGGGGGGGGGG\n");
    folder
}

#[test]
fn the_three_ways_to_count_and_nsaf() {
    let folder = two_runs();
    for (counts, expected) in
        [("razor", "A 7 2 B 1 0"), ("unique", "A 3 0 B 1 0"), ("distributed", "A 6 1 B 2 1")]
    {
        folder.ok(&format!("ProteaCount -in psms.csv -fasta db.fasta -counts {counts} -out counts.tsv -out_nsaf nsaf.tsv"));
        let cells: Vec<_> =
            folder.read("counts.tsv").split_whitespace().map(str::to_owned).collect();
        assert_eq!(cells.join(" "), format!("accessions x y {expected}"));
    }
    // 6 in 10 residues against 2 in 20.
    let factor: f64 = folder.column("nsaf.tsv", "x")[0].parse().unwrap();
    assert!((factor - 6.0 / 7.0).abs() < 1e-12);
    folder.run("ProteaCount -in psms.csv -out_nsaf nsaf.tsv").expect(0, &["lengths", "-fasta"]);
    assert_eq!(folder.column("nsaf.tsv", "x"), ["", ""]);
}

#[test]
fn runs_counted_apart_and_joined_are_the_study() {
    let folder = Folder::new();
    let files = folder.simulate(&Settings::example(), 3);
    folder.ok(&format!("Protea -in {} -fasta simulated.fasta -fdr_scope run -keep all -out study.idXML -out_groups groups.tsv", files.join(" ")));
    for counts in ["razor", "distributed"] {
        folder.ok(&format!(
            "ProteaCount -in study.idXML -counts {counts} -out whole.tsv -out_nsaf whole_nsaf.tsv"
        ));
        for (run, pair) in files.chunks(2).enumerate() {
            folder.ok(&format!(
                "ProteaCount -in {} -groups groups.tsv -counts {counts} -out {run}.tsv",
                pair.join(" ")
            ));
        }
        folder.ok("ProteaCount -in 0.tsv 1.tsv 2.tsv -groups groups.tsv -out joined.tsv -out_nsaf joined_nsaf.tsv");
        assert!(folder.table("whole.tsv").len() > 100);
        assert_eq!(folder.read("joined.tsv"), folder.read("whole.tsv"));
        assert_eq!(folder.read("joined_nsaf.tsv"), folder.read("whole_nsaf.tsv"));
    }
}

#[test]
fn what_cannot_be_counted() {
    let folder = two_runs();
    folder.ok("ProteaFDR -in psms.csv -reduce -out reduced.idXML");
    folder.run("ProteaCount -in reduced.idXML -out counts.tsv").expect(11, &["reduced", "-groups"]);
    folder.write("other.tsv", "accessions\tscore\nZ\t1\n");
    folder
        .run("ProteaCount -in psms.csv -groups other.tsv -out counts.tsv")
        .expect(11, &["A, B", "Z"]);
    folder.ok("ProteaCount -in psms.csv -out counts.tsv");
    folder
        .run("ProteaCount -in counts.tsv psms.csv -out all.tsv")
        .expect(11, &["psms.csv", "no table of counts"]);
    folder.run("ProteaCount -in counts.tsv counts.tsv -out all.tsv").expect(0, &["numbered"]);
    assert!(folder.read("all.tsv").starts_with("accessions\tx\ty\tx_2\ty_2\n"));
}
