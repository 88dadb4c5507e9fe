use super::*;

/// The matrix as it is written, with spaces and bars between cells and rows.
fn shown(text: &str) -> Result<String> {
    let Some(layout) = Layout::of(text)? else { return Ok("a list".into()) };
    let mut out = Vec::new();
    write(
        &read(Source::of(text), &layout)?,
        Sheet { out: &mut out, separator: crate::io::spreadsheet::Separator::Tab },
    )?;
    Ok(String::from_utf8(out).unwrap().trim().replace('\t', " ").replace('\n', "|"))
}

#[test]
fn the_ways_to_write_one_matrix() {
    for text in [
        "protein\tx\ty\nP1\t1.5\tNA\nP2;P3\t\t2\n",
        "Renal study\n\nName;x;y\nP1;1,5;0\n\"P2;P3\";NaN;2\n",
        "\"x\"\t\"y\"\n\"P1\"\t1.5\tNA\n\"P2;P3\"\tNA\t2\n",
        "\"\",\"x\",\"y\"\n\"P1\",1.5,NA\n\"P2;P3\",Filtered,2\n",
        ",x,Accession,y,note\n0,1.5,P1,,good\n1,,P2;P3,2,bad\n",
        "Protein.Group\tProtein.Ids\tProtein.Names\tGenes\tFirst.Protein.Description\tN.Sequences\tN.Proteotypic.Sequences\tx\ty\n\
         P1\tP1;P9\t\t\t\t4\t3\t1.5\t\nP2;P3\tP2;P3\t\t\t\t1\t0\t\t2\n",
        "Protein IDs\tMajority protein IDs\tPeptides x\tIntensity\tIntensity x\tLFQ intensity x\tLFQ intensity y\tReverse\n\
         P1;P9\tP1\t2\t7\t7\t1.5\t0\t\nREV__P4\tREV__P4\t1\t3\t3\t3\t3\t+\nP2;P3\tP2;P3\t0\t5\t0\t0\t2\t\n",
        "protein\tx\ty\nP1\t1.5\tn.d.\nP2;P3\t<LOD\t2\nTotal\t1.5\t2\nMean:\t#DIV/0!\t1\n",
        "protein\tx\ty\n\t(a.u.)\t-\nP1\t1.5\t#NUM!\nP2 P3\t#DIV/0!\t2\n",
        "name,x,y\nUniProt AC,fmol,fmol\nP1,1.5,-\nP2;P3,,2\n",
        "```\nprotein\tx\ty\ncondition\thealthy\ttumour\n**P1**\t1.5\t0\nP2;P3\0\t0\t2\n```\n",
        "protein\tEntrez Gene ID\tMW [kDa]\tx\ty\tlogFC\tadj.P.Val\tTotal\tfound\n\
         P1\t7157\t43.7\t1.5\t0\t-2\t0.01\t1.5\t50%\nP2;P3\t213\t69\t0\t2\t3\t0.2\t2\t50%\n",
        "\"protein\"\t\"x\"\t\"y\"\n\"1\"\t\"P1\"\t1.5\tNA\n\"7\"\t\"P2;P3\"\tNA\t2\n",
        "\"Name\" \"x\" \"y\"\n\"1\" \"P1\" 1.5 NA\n\"2\" \"P2;P3\" NA 2\n",
        "protein x y\n1 P1 1.5 NA\n2 P2;P3 NA 2\n",
        "protein\tx\ty\n1\tP1\t1.5\t\n2\tP2;P3\t\t2\n",
        "protein\tx\ty\nP1\t1.5\t0\t\nP2;P3\t0\t2\t\n",
    ] {
        assert_eq!(shown(text).unwrap(), "accessions x y|P1 1.5 0|P2;P3 0 2", "{text}");
    }
}

#[test]
fn a_mark_before_three_digits_is_settled_by_the_column_and_then_by_the_file() {
    for (rows, expected) in [
        ("P1\t1,234\t7\nP2\t2,345.5\t8\n", "P1 1234 7|P2 2345.5 8"),
        ("P1\t1.234\t7\nP2\t2.345.678\t8\n", "P1 1234 7|P2 2345678 8"),
        ("P1\t1,234\t1.234\nP2\t0,5\t0.5\n", "P1 1.234 1.234|P2 0.5 0.5"),
        ("P1\t1,234\t0.5\n", "P1 1234 0.5"),
        ("P1\t1.234\t0,5\n", "P1 1234 0.5"),
        ("P1\t1,234\t0,5\n", "P1 1.234 0.5"),
        ("P1\t1,234\t12 345\n", "P1 1.234 12345"),
        ("P1\t1,234\t7\nP2\t5000\t8\n", "P1 1.234 7|P2 5000 8"),
        ("P1\t1.234\t7\n", "P1 1.234 7"),
    ] {
        let found = shown(&format!("protein\tx\ty\n{rows}")).unwrap();
        assert_eq!(found, format!("accessions x y|{expected}"), "{rows}");
    }
    assert_eq!(shown("protein;x\nP1;1,234\n").unwrap(), "accessions x|P1 1.234");
    let counts = format!("protein\tx\nP1\t1,234\n{}", "P2\t17\n".repeat(10));
    assert!(shown(&counts).unwrap().starts_with("accessions x|P1 1234|"));
}

#[test]
fn runs_are_not_taken_for_annotations() {
    let names = "FC1 MW_2 mean_A pi3k_ko total_lysate B t run1.fdr ratio1to10 50_kDa";
    let text = format!("protein {names}\nP1{}\n", " 1".repeat(10)).replace(' ', "\t");
    assert!(shown(&text).unwrap().starts_with(&format!("accessions {names}|")));
}

#[test]
fn lists_are_no_matrices() {
    for text in
        ["P1\nP2\n", "P1\tactin\nP2\ttubulin\n", "Entry\tLength\nP1\t120\n", "P1;P2\nP3;P4\n"]
    {
        assert_eq!(shown(text).unwrap(), "a list", "{text}");
    }
}

#[test]
fn what_cannot_be_read_is_named() {
    for (text, phrase) in [
        ("P1\t1\tNA\nP2\t2\t3\n", "no header"),
        ("protein\tx\nP1\t1\nP2\t2\nP3\thigh\n", "line 4: x is 'high'"),
        (
            "protein\tx\nP1\t7\nP2\t1,234\n",
            "line 3: x is '1,234', and the other cells do not settle",
        ),
        ("protein\tx\nP1\t1.234,5\nP2\t1,234.5\nP3\t1.234\n", "line 4: x is '1.234', and"),
        ("protein\tx\nP1\t1\nP2\t#####\n", "Widen the column"),
        ("protein\tx\ty\nP1\t1\t2\nP2\t2", "line 3: the row has 2 cells"),
    ] {
        let message = shown(text).unwrap_err().to_string();
        assert!(message.contains(phrase), "{message}");
    }
}
