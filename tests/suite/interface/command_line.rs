//! TOPP's conventions for options, INI files and exit codes.

use crate::support::{EXAMPLE, Folder};

fn setting(folder: &Folder, options: &str, name: &str) -> String {
    folder.ok(&format!("Protea -in {EXAMPLE} -out_summary summary.json {options}"));
    folder.json("summary.json")["settings"][name].to_string()
}

fn ini(sections: &[(&str, &str, &str)]) -> String {
    let section = |&(path, name, value): &(&str, &str, &str)| {
        let item = format!(r#"<ITEM name="{name}" value="{value}" type="string"/>"#);
        path.rsplit(':').fold(item, |inner, node| format!(r#"<NODE name="{node}">{inner}</NODE>"#))
    };
    format!("<PARAMETERS>{}</PARAMETERS>", sections.iter().map(section).collect::<String>())
}

#[test]
fn wrong_calls_get_topps_exit_codes() {
    let folder = Folder::with_example();
    let call = |options: &str| folder.run(&format!("Protea -in {EXAMPLE} {options}"));
    folder.run("Protea").expect(6, &["Example:"]);
    folder.run("Protea -out a.idXML").expect(7, &["-in is required"]);
    folder
        .run(&format!("ProteaRescore -in {EXAMPLE} -out a.idXML"))
        .expect(7, &["-complexes or -prior is required"]);
    call("").expect(7, &["no output", "-out_groups"]);
    call("-out a.idXML -metod occam").expect(6, &["no option -metod", "Did you mean -method?"]);
    call("-out a.idXML -method best").expect(6, &["'best'", "spectrum_extractor"]);
    call("-out a.idXML -protein_fdr -0.5").expect(6, &["'-0.5'", "0 to 1"]);
    call("-out a.idXML -protein_fdr NaN").expect(6, &["'NaN'"]);
    call("-out a.idXML -threads 1.5").expect(6, &["whole number"]);
    call("-out a.idXML -force true").expect(6, &["'true' belongs to no option"]);
    call("-out a.idXML b.idXML").expect(6, &["b.idXML"]);
    call("-out a.idXML -instance 2").expect(6, &["-instance"]);
    call("-out a.tsv").expect(6, &["a.tsv", "idXML, mzid, mzTab"]);
    call("-out a.idXML -decoy_pattern (").expect(6, &["no regular expression"]);
    assert!(!folder.path("a.idXML").exists());
}

#[test]
fn spellings_that_hosts_use() {
    let folder = Folder::with_example();
    assert_eq!(setting(&folder, "--protein_fdr 1.0E-1 -instance 1", "protein_fdr"), "0.1");
    assert_eq!(setting(&folder, "-protein_fdr 0.2 -protein_fdr 0.3", "protein_fdr"), "0.2");
    assert_eq!(setting(&folder, "-fasta -complexes -out -test", "complexes"), "null");
    assert_eq!(setting(&folder, "-decoy_pattern -?DECOY", "decoy_pattern"), r#""-?DECOY""#);
    assert_eq!(
        folder.ok("ProteaFDR --version"),
        format!("ProteaFDR {}\n", env!("CARGO_PKG_VERSION"))
    );
}

#[test]
fn the_output_type_beats_the_extension() {
    let folder = Folder::with_example();
    for (options, start) in [
        ("a.unknown", "<IdXML"),
        ("a.MZID", "<MzIdentML"),
        ("a.dat -out_type mzTab", "MTD\tmzTab-mode"),
    ] {
        folder.ok(&format!("ProteaCompile -in {EXAMPLE} -out {options}"));
        assert!(
            folder
                .read(options.split(' ').next().unwrap())
                .lines()
                .nth(1)
                .unwrap()
                .starts_with(start)
        );
    }
}

#[test]
fn ini_sections_have_topps_precedence() {
    let folder = Folder::with_example();
    let sections = [
        ("Protea:1", "protein_fdr", "0.3"),
        ("common:Protea", "protein_fdr", "0.2"),
        ("common", "protein_fdr", "0.1"),
    ];
    for first in 0..3 {
        folder.write("a.ini", ini(&sections[first..]));
        assert_eq!(setting(&folder, "-ini a.ini", "protein_fdr"), sections[first].2);
    }
    assert_eq!(setting(&folder, "-ini a.ini -protein_fdr 0.4", "protein_fdr"), "0.4");
}

#[test]
fn faults_in_an_ini_are_named() {
    let folder = Folder::with_example();
    let with = |content: &str| {
        folder.write("a.ini", content);
        folder.run(&format!("Protea -in {EXAMPLE} -out_groups groups.tsv -ini a.ini"))
    };
    with(&ini(&[("Protea:1", "protien_fdr", "0.1")]))
        .expect(6, &["a.ini", "'protien_fdr'", "'protein_fdr'"]);
    with(&ini(&[("Protea:1", "protein_fdr", "5")])).expect(6, &["a.ini", "0 to 1"]);
    with(&ini(&[("IDFilter:1", "score", "5")])).expect(0, &["no section for Protea"]);
    with(&ini(&[("Protea", "version", "0.0.1"), ("Protea:1", "keep", "all")]))
        .expect(0, &["version 0.0.1"]);
    with("<PARAMETERS><NODE name='Protea'>").expect(3, &["a.ini", "truncated"]);
}

#[test]
fn write_ini_keeps_the_values_of_an_ini_and_ignores_options() {
    let folder = Folder::new();
    folder.write("old.ini", ini(&[("Protea:1:columns", "run", "Raw file")]));
    folder.ok("Protea -ini old.ini -write_ini new -method proinfer");
    let text = folder.read("new");
    assert!(
        text.contains(r#"name="run" value="Raw file""#)
            && text.contains(r#"name="method" value="adaptive""#)
    );
}

#[test]
fn a_ctd_alone_can_drive_a_tool() {
    let folder = Folder::with_example();
    folder.ok("ProteaInfer -write_ctd .");
    let inputs: String =
        EXAMPLE.split(' ').map(|name| format!(r#"<LISTITEM value="{name}"/>"#)).collect();
    let ctd = folder.read("ProteaInfer.ctd").replacen("</ITEMLIST>", &(inputs + "</ITEMLIST>"), 1);
    folder.write(
        "params.ini",
        ctd.replace(r#"name="out" value="""#, r#"name="out" value="result.mzTab""#),
    );
    folder.ok("ProteaInfer -ini params.ini");
    assert!(folder.read("result.mzTab").contains("\nPRT\t"));
}

#[test]
fn the_log_file_has_time_stamps() {
    let folder = Folder::with_example();
    folder.ok(&format!("Protea -in {EXAMPLE} -out_groups groups.tsv -log run.log"));
    let log = folder.read("run.log");
    assert!(log.contains("Z Summary") && log.lines().all(|line| line.starts_with("20")), "{log}");
}

#[test]
fn a_slip_gets_a_hint() {
    let folder = Folder::with_example();
    folder.write("notes.txt", "hello\n");
    for (call, code, hint) in [
        ("ProteaInfer -in a -fasta b", 6, "Run ProteaCompile with it first"),
        ("ProteaInfer -in a -out_groups b", 6, "belongs to Protea, ProteaExport."),
        ("Protea -in a -fdr 0.05", 6, "Did you mean -protein_fdr?"),
        ("Protea a.tsv", 6, "Protea -in a.tsv"),
        (
            "Protea -in notes.txt -out x.tsv",
            6,
            "-out_groups, -out_peptides, -out_psms, -out_proteins",
        ),
        ("ProteaInfer -in notes.txt -out x.tsv", 6, "ProteaExport writes tsv with -out_groups"),
        ("Protea -in notes.txt -out_proteins x.xlsx", 6, "end in .csv"),
        ("Protea -in notes.txt -out x.idXML", 3, "Percolator, "),
        ("Protea -in notes.txt -out x.idXML", 3, "FragPipe, MaxQuant, Proteome Discoverer"),
        ("Protea -in simulated.decoy.tsv -out x.idXML", 0, "the targets seem to be missing"),
    ] {
        folder.run(call).expect(code, &[hint]);
    }
}
