use super::*;

/// The matrix as it is written, with spaces and bars between cells and rows.
fn shown(text: &str) -> Result<String> {
    let Some(layout) = Layout::of(text)? else { return Ok("a list".into()) };
    let mut out = Vec::new();
    write(&read(Source::of(text), &layout)?, &mut out)?;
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
    ] {
        assert_eq!(shown(text).unwrap(), "accessions x y|P1 1.5 0|P2;P3 0 2", "{text}");
    }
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
        ("protein\tx\ty\nP1\t1\t2\nP2\t2\n", "line 3: the row has 2 cells"),
    ] {
        let message = shown(text).unwrap_err().to_string();
        assert!(message.contains(phrase), "{message}");
    }
}
