//! The PROTREC paper's renal cancer study, against its authors' package and against R.

use std::collections::BTreeMap;

use super::folder_with_data;
use crate::support::{Folder, Row, cells, number};

fn recover(folder: &Folder, options: &str) {
    folder.ok(&format!(
        "ProteaRecover -in data/renal/intensities.tsv -complexes data/renal/corum-2018-human.gmt \
         -out proteins.tsv -out_complexes complexes.tsv -out_recovery rates.tsv {options}"
    ));
}

fn by(folder: &Folder, file: &str, key: &str) -> BTreeMap<String, Row> {
    folder.table(file).into_iter().map(|row| (row[key].clone(), row)).collect()
}

#[test]
#[ignore = "needs PROTEA_TEST_DATA"]
fn scores_match_the_authors_package() {
    let folder = folder_with_data();
    for (method, ours, theirs) in
        [("hypergeometric", "p_value", "hypergeometric_p"), ("protrec", "score", "protrec_complex")]
    {
        recover(&folder, &format!("-runs N1_1 -method {method}"));
        let (found, expected) = (
            by(&folder, "complexes.tsv", "complex"),
            folder.table("data/renal/expected-complexes-N1_1.tsv"),
        );
        assert_eq!(found.len(), expected.len());
        for row in &expected {
            assert!(
                (number(&found[&row["complex"]], ours) - number(row, theirs)).abs()
                    <= 1e-6 * number(row, theirs),
                "{row:?}"
            );
        }
    }
    let (found, expected) = (
        by(&folder, "proteins.tsv", "protein"),
        folder.table("data/renal/expected-proteins-N1_1.tsv"),
    );
    assert_eq!(found.values().filter(|row| !row["score"].is_empty()).count(), expected.len());
    for row in &expected {
        assert!(
            (number(&found[&row["protein"]], "score") - number(row, "protrec")).abs() < 5.001e-5,
            "{row:?}"
        );
    }
}

#[test]
#[ignore = "needs PROTEA_TEST_DATA"]
fn the_counts_under_both_readings() {
    let folder = folder_with_data();
    recover(&folder, "");
    assert_eq!(folder.column("rates.tsv", "predicted"), ["0"; 24]);
    for (options, expected) in [
        ("-min_score 0.8", "14 11"),
        ("-min_score 0.5", "142 74"),
        ("-method hypergeometric", "129 79"),
        ("-reported study", "264 229"),
    ] {
        recover(
            &folder,
            &format!(
                "-runs N1_1 -replicate data/renal/peptide-evidence.tsv -replicate_runs N1_2 {options}"
            ),
        );
        let rates = folder.table("rates.tsv");
        assert_eq!(cells(&rates, "predicted verified"), [expected]);
        assert!(number(&rates[0], "p_value") < 0.01);
    }
    let (listed, evidence) = (
        by(&folder, "data/renal/intensities.tsv", "protein"),
        by(&folder, "data/renal/peptide-evidence.tsv", "protein"),
    );
    let found = by(&folder, "proteins.tsv", "protein");
    let outside: Vec<_> = listed.keys().filter(|name| !found.contains_key(*name)).collect();
    let verified =
        outside.iter().filter(|name| evidence.get(**name).is_some_and(|row| row["N1_2"] == "1"));
    assert_eq!((verified.count(), outside.len()), (400, 488));
}

#[test]
#[ignore = "needs PROTEA_TEST_DATA"]
fn dropped_proteins_are_hidden_and_counted() {
    let folder = folder_with_data();
    recover(&folder, "-runs N1_1 -drop 800 -min_score 0.3");
    let (rows, rate) = (folder.table("proteins.tsv"), &folder.table("rates.tsv")[0]);
    let dropped = |status: &str| {
        rows.iter().filter(|row| row["dropped"] == "1" && row["status"] == status).count()
    };
    assert_eq!((dropped("identified"), dropped("predicted") + dropped("missing")), (0, 800));
    assert_eq!(number(rate, "identified"), 1623.0 - 800.0);
    assert!(
        dropped("predicted") > 50
            && number(rate, "sensitivity") == dropped("predicted") as f64 / 800.0
    );
}

const GSEA: &str = r#"
values <- as.matrix(read.delim("data/renal/intensities.tsv", row.names = 1))
values[is.na(values)] <- 0
values <- values[apply(values, 1, sd) > 0, ]
p <- signif(apply(values, 1, function(row) t.test(row, mu = row["C3_2"])$p.value), 9)
test <- function(cells) {
    inside <- names(p) %in% cells[-(1:2)]
    if (length(cells) < 7 || !any(inside)) 1 else suppressWarnings(ks.test(rank(p)[inside], rank(p)[!inside]))$p.value
}
sets <- strsplit(readLines("data/renal/corum-2018-human.gmt"), "\t")
write.table(data.frame(complex = sapply(sets, `[`, 1), p = sapply(sets, test)), "r.tsv", sep = "\t", row.names = FALSE)
"#;

#[test]
#[ignore = "needs PROTEA_TEST_DATA and R"]
fn gsea_agrees_with_r() {
    let folder = folder_with_data();
    folder.write("gsea.R", GSEA);
    folder.ok("Rscript gsea.R");
    recover(&folder, "-runs C3_2 -method gsea");
    let (found, expected) = (by(&folder, "complexes.tsv", "complex"), folder.table("r.tsv"));
    assert!(expected.iter().filter(|row| number(row, "p") < 1.0).count() > 300);
    for row in &expected {
        // Below 1, R takes only the first term of the asymptotic series.
        assert!(
            (number(&found[&row["complex"]], "p_value") - number(row, "p")).abs() < 5e-5,
            "{row:?} {:?}",
            found[&row["complex"]]
        );
    }
}
