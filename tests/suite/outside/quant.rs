//! The methods of He et al. on the paper's data sets, against its equations and SciPy's HiGHS.

use std::collections::BTreeMap;

use super::folder_with_data;
use crate::support::{Folder, number};

fn by_group(folder: &Folder, table: &str, column: &str) -> BTreeMap<String, f64> {
    folder.table(table).iter().map(|row| (row["accessions"].clone(), number(row, column))).collect()
}

#[test]
#[ignore = "needs PROTEA_TEST_DATA"]
fn abundances_and_objectives_match() {
    let folder = folder_with_data();
    for (name, objective, total) in [("sigma49", 180.4897, 536.4565), ("fly", 1839.5601, 4016.2825)]
    {
        let run = |method| {
            folder.ok(&format!("Protea -in data/quant/{name}.psms.tsv -method {method} -keep all -out_groups groups.tsv"))
        };
        let expected =
            |column| by_group(&folder, &format!("data/quant/{name}.expected.tsv"), column);
        for method in ["multiple_counting", "equal_division"] {
            run(method);
            let (found, expected) = (by_group(&folder, "groups.tsv", "score"), expected(method));
            assert!(found.keys().eq(expected.keys()));
            assert!(
                found.values().zip(expected.values()).all(|(a, b)| (a - b).abs() < 1e-6),
                "{name} {method}"
            );
        }
        let log = run("linear_program -debug 1");
        let found: f64 = log
            .split("objective is ")
            .nth(1)
            .unwrap()
            .split(".\n")
            .next()
            .unwrap()
            .parse()
            .unwrap();
        assert!((found - objective).abs() < 1e-4, "{name}: {found}");
        let (scores, most) =
            (by_group(&folder, "groups.tsv", "score"), expected("multiple_counting"));
        assert!((scores.values().sum::<f64>() - total).abs() < 1e-4);
        assert!(scores.iter().all(|(group, &score)| (0.0..=most[group] + 1e-6).contains(&score)));
        let probabilities: Vec<_> =
            folder.table("groups.tsv").iter().map(|row| number(row, "probability")).collect();
        assert!(
            probabilities.is_sorted_by(|a, b| a >= b)
                && probabilities[0] > 0.99
                && *probabilities.last().unwrap() < 0.5
        );
    }
}
