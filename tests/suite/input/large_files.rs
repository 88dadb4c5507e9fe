//! Files of many blocks, which are read on several threads, and files beyond the limits.

use crate::support::{Folder, cells, gzip};

#[test]
fn what_first_appears_late_in_an_idxml_is_kept() {
    let folder = Folder::new();
    let identification = |scan: usize| {
        let param = |from: usize, kind: &str, name: &str, value: usize| match scan >= from {
            true => format!(r#"<UserParam type="{kind}" name="{name}" value="{value}"/>"#),
            false => String::new(),
        };
        format!(
            "<PeptideIdentification score_type=\"q\" spectrum_reference=\"s{scan}\">\
             <PeptideHit score=\"{}\" sequence=\"AM{}K\" protein_refs=\"PH_{}\">{}</PeptideHit>{}</PeptideIdentification>\n",
            20_000 - scan,
            if scan >= 6000 { "(Oxidation)" } else { "" },
            scan % 2,
            param(9000, "string", "note", scan),
            param(12_000, "int", "id_merge_index", 1),
        )
    };
    let hits = r#"<ProteinHit id="PH_0" accession="EVEN"/><ProteinHit id="PH_1" accession="ODD"/>"#;
    let body: String = (0..15_000).map(identification).collect();
    let text = format!(
        "<IdXML><IdentificationRun><ProteinIdentification>{hits}</ProteinIdentification>\n{body}</IdentificationRun></IdXML>"
    );
    folder.write("a.idXML", &text);
    folder.ok("ProteaExport -in a.idXML -threads 3 -out_psms psms.tsv -out b.idXML");
    let expected = (0..15_000).map(|scan| {
        let modification = if scan >= 6000 { "[Oxidation]" } else { "" };
        format!("a_{} s{scan} AM{modification}K {}", 1 + scan / 12_000, ["EVEN", "ODD"][scan % 2])
    });
    assert!(
        cells(&folder.table("psms.tsv"), "run spectrum peptidoform proteins")
            .into_iter()
            .eq(expected)
    );
    assert_eq!(folder.read("b.idXML").matches("name=\"note\"").count(), 6000);

    folder.write("a.idXML", text.replace("score=\"7000\"", "score=\"high\""));
    folder
        .run("ProteaExport -in a.idXML -threads 3 -out b.idXML")
        .expect(3, &["line 13002", "'high'"]);
}

#[test]
fn a_spectrum_whose_hits_fill_many_blocks_keeps_them_apart() {
    let folder = Folder::new();
    let note = format!(r#"<UserParam type="string" name="note" value="{}"/>"#, "x".repeat(300));
    let hit = |rank: usize| {
        let (score, sequence) = (20_000 - rank, ["AAK", "CCK", "DDK"][rank % 3]);
        format!(r#"<PeptideHit score="{score}" sequence="{sequence}">{note}</PeptideHit>"#)
    };
    let hits: String = (0..15_000).map(hit).collect();
    folder.write(
        "a.idXML",
        format!(
            "<IdXML><IdentificationRun><PeptideIdentification spectrum_reference=\"s\">{hits}\
             </PeptideIdentification></IdentificationRun></IdXML>"
        ),
    );
    folder.ok("ProteaExport -in a.idXML -threads 3 -out_psms psms.tsv");
    let expected = (0..15_000).map(|rank| format!("s {}", ["AAK", "CCK", "DDK"][rank % 3]));
    assert!(cells(&folder.table("psms.tsv"), "spectrum peptidoform").into_iter().eq(expected));
}

#[test]
fn what_first_appears_late_in_an_mzid_is_kept() {
    let folder = Folder::new();
    let result = |scan: usize| {
        let param = |from: usize, name: &str| match scan >= from {
            true => format!(r#"<userParam name="{name}" value="v{scan}"/>"#),
            false => String::new(),
        };
        // Odd scans leave their evidence to be found through the peptide.
        let evidence = match scan {
            14_000 => r#"<PeptideEvidenceRef peptideEvidence_ref="lost"/>"#,
            _ if scan % 2 == 1 => "",
            _ => r#"<PeptideEvidenceRef peptideEvidence_ref="e0"/>"#,
        };
        format!(
            "<SpectrumIdentificationResult spectrumID=\"s{scan}\" spectraData_ref=\"d{}\">\
             <SpectrumIdentificationItem peptide_ref=\"p{}\">{evidence}{}\
             <cvParam accession=\"MS:1001171\" name=\"Mascot:score\" value=\"{}\"/>\
             </SpectrumIdentificationItem>{}</SpectrumIdentificationResult>\n",
            scan / 12_000,
            scan % 2,
            param(3000, "note"),
            20_000 - scan,
            param(6000, "remark"),
        )
    };
    let sequences = [(0, "EVEN", "AAK"), (1, "ODD", "CCK")].map(|(id, accession, sequence)| {
        format!(
            "<DBSequence id=\"s{id}\" accession=\"{accession}\"/>\
             <Peptide id=\"p{id}\"><PeptideSequence>{sequence}</PeptideSequence></Peptide>\
             <PeptideEvidence id=\"e{id}\" peptide_ref=\"p{id}\" dBSequence_ref=\"s{id}\"/>"
        )
    });
    let lists = [0..9000, 9000..15_000].map(|scans| {
        let results: String = scans.map(result).collect();
        format!("<SpectrumIdentificationList>{results}</SpectrumIdentificationList>")
    });
    let text = format!(
        "<MzIdentML><SequenceCollection>{}</SequenceCollection>\
         <SpectraData id=\"d0\" location=\"r0.mzML\"/><SpectraData id=\"d1\" location=\"r1.mzML\"/>\n\
         <AnalysisData>{}</AnalysisData></MzIdentML>",
        sequences.concat(),
        lists.concat()
    );
    folder.write("a.mzid", &text);
    folder
        .run("ProteaExport -in a.mzid -threads 3 -out_psms psms.tsv -out b.mzid")
        .expect(0, &["not in the file ('lost')"]);
    let expected = (0..15_000).map(|scan| {
        let found = if scan == 14_000 { "AAK " } else { ["AAK EVEN", "CCK ODD"][scan % 2] };
        format!("r{}.mzML s{scan} {found}", scan / 12_000)
    });
    assert!(
        cells(&folder.table("psms.tsv"), "run spectrum peptidoform proteins")
            .into_iter()
            .eq(expected)
    );
    let written = folder.read("b.mzid");
    let counts = ["name=\"note\"", "name=\"remark\"", "name=\"Protea:search\" value=\"1\""]
        .map(|text| written.matches(text).count());
    // The PSM without a protein cannot be written.
    assert_eq!(counts, [11_999, 8999, 5999]);

    folder.write("a.mzid", text.replace("value=\"7000\"", "value=\"high\""));
    folder
        .run("ProteaExport -in a.mzid -threads 3 -out b.mzid")
        .expect(3, &["line 13002", "'high'"]);
}

#[test]
fn a_long_table_keeps_its_runs_quoted_line_breaks_and_line_numbers() {
    let folder = Folder::new();
    let note = "x".repeat(200);
    let row = |scan: usize| {
        format!(
            "r{},{scan},AAK,P{},{},\"{note}\n\"\"{note}\"\n",
            scan / 4000,
            scan % 7,
            20_000 - scan
        )
    };
    let text = format!(
        "run,spectrum,peptide,proteins,score,note\n{}",
        (0..15_000).map(row).collect::<String>()
    );
    folder.write("a.csv", &text);
    folder.ok("ProteaExport -in a.csv -threads 3 -out_psms psms.tsv");
    let expected = (0..15_000).map(|scan| format!("r{} {scan} P{}", scan / 4000, scan % 7));
    assert!(cells(&folder.table("psms.tsv"), "run spectrum proteins").into_iter().eq(expected));
    folder.write("a.csv", text.replace(",7000,\"", ",high,\""));
    folder
        .run("ProteaExport -in a.csv -threads 3 -out_psms psms.tsv")
        .expect(3, &["line 26002", "'high'"]);
}

#[test]
fn a_header_of_thousands_of_runs_is_read_whole() {
    let folder = Folder::new();
    let names: String = (0..8000).map(|run| format!("\tthe_run_number_{run}")).collect();
    let counts = format!("accessions{names}\nP1{}\n", "\t3".repeat(8000));
    folder.write("counts.tsv", &counts);
    folder.ok("ProteaCount -in counts.tsv -out joined.tsv");
    assert!(folder.read("joined.tsv") == counts);
}

#[test]
#[cfg(target_os = "linux")]
fn the_limits_hold_under_a_memory_cap() {
    let folder = Folder::new();
    let header = "peptide,proteins,pep\n".to_owned() + &"AAK,P1,0.1\n".repeat(20);
    // Gzip members can be strung together, so these are small files of 2 GB.
    let endless = |start: &str, filler: &str| {
        [
            gzip(start.as_bytes()),
            gzip(filler.repeat((1 << 20) / filler.len()).as_bytes()).repeat(2000),
        ]
        .concat()
    };
    let bomb = {
        let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
        std::io::Write::write_all(&mut packer, &[b'\n'; 1 << 20]).unwrap();
        [gzip(b"<IdXML>"), [packer.finish().unwrap(), gzip(b"<a/>")].concat().repeat(2000)].concat()
    };
    for (content, phrase) in [
        (endless(&header, "A"), "longer than 32 MB"),
        (endless(&format!("{header}AAK,\""), "A\n"), "longer than 32 MB"),
        (endless("<IdXML><a b=\"", "A"), "longer than 32 MB"),
        (endless("<IdXML>", "AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA<!---->"), "text is longer"),
        (endless("<IdXML>", "<a>"), "nested more than 256"),
        (bomb, "250 times their size"),
        (format!("{header}{}\n", ",".repeat(2_000_000)).into(), "1000000 cells"),
        (format!("{header}{},P1,0.1\n", "A".repeat(200_000)).into(), "a peptide is longer"),
    ] {
        folder.write("input", content);
        folder
            .run_words(&["sh", "-c", "ulimit -v 1000000 && exec Protea -in input -out a.idXML"])
            .expect(3, &["input", phrase]);
    }
    folder.write("input", header);
    for (pattern, phrase) in
        [("A".repeat(20_000), "longer than"), ("((A{999}){999}){999}".to_owned(), "size limit")]
    {
        folder
            .run(&format!("Protea -in input -out a.idXML -decoy_pattern {pattern}"))
            .expect(6, &[phrase]);
    }
}
