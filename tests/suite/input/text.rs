//! Users' text stays text in every output. `tests/browser` checks the same of the open report.

use crate::support::Folder;

/// A formula, markup, a script, separators and quotes.
const TEXT: &str = "=1+1\t</script><b>&amp;]]>\"it's\"\nµ\\";

/// The text is a run, a spectrum, a score, and the name and value of a column. An accession cannot
/// hold the separators.
fn folder() -> Folder {
    let folder = Folder::new();
    let mut table = csv::Writer::from_path(folder.path("in.csv")).unwrap();
    table.write_record(["run", "spectrum", "peptide", "proteins", "pep", TEXT]).unwrap();
    table.write_record([TEXT, TEXT, "AAK", "@<i>&\"P1", "0.001", TEXT]).unwrap();
    table.flush().unwrap();
    folder.write("in.fasta", format!(">@<i>&\"P1 {}\nMAAKR\n", TEXT.replace('\n', " ")));
    folder
}

fn write(folder: &Folder, options: &str) {
    folder.ok(&format!("Protea -in in.csv -fasta in.fasta -method occam -keep all {options}"));
}

#[test]
fn in_xml() {
    let folder = folder();
    for name in ["out.idXML", "out.mzid"] {
        write(&folder, &format!("-out {name}"));
        let text = folder.read(name);
        let document = roxmltree::Document::parse(&text).unwrap();
        let has =
            |key, value| document.descendants().any(|node| node.attribute(key) == Some(value));
        assert!(has("name", TEXT) && has("value", TEXT) && has("accession", "@<i>&\"P1"), "{text}");
    }
}

#[test]
fn in_tables() {
    let folder = folder();
    write(&folder, "-out_groups groups.tsv -out_peptides peptides.tsv -out_psms psms.tsv");
    assert_eq!(folder.column("psms.tsv", "spectrum"), [format!("'{TEXT}")]);
    assert_eq!(
        folder.column("groups.tsv", "description"),
        [format!("'{}", TEXT.replace('\n', " "))]
    );
    assert_eq!(folder.column("peptides.tsv", "proteins"), ["'@<i>&\"P1"]);

    folder.ok("ProteaCount -in in.csv -groups groups.tsv -psm_fdr 1 -out counts.tsv");
    let cells = folder.table("counts.tsv").remove(0).into_iter().flat_map(<[String; 2]>::from);
    assert!(cells.into_iter().all(|cell| !cell.starts_with(['=', '@'])));

    folder.ok("Protea -in psms.tsv -method occam -keep all -out_psms again.tsv");
    for column in ["spectrum", "proteins"] {
        assert_eq!(folder.column("again.tsv", column), folder.column("psms.tsv", column));
    }
}

#[test]
fn in_mztab() {
    let folder = folder();
    write(&folder, "-out out.mzTab");
    let (text, mut width) = (folder.read("out.mzTab"), 3);
    for line in text.lines().filter(|line| !line.is_empty()) {
        let cells: Vec<_> = line.split('\t').collect();
        match cells[0] {
            "PRH" | "PSH" => width = cells.len(),
            "MTD" | "PRT" | "PSM" => assert_eq!(cells.len(), width, "{line}"),
            _ => panic!("{line}"),
        }
        assert!(cells.iter().all(|cell| !cell.starts_with(['=', '@'])), "{line}");
    }
    folder.ok("ProteaExport -in out.mzTab -keep all -out_groups groups.tsv");
    assert_eq!(folder.column("groups.tsv", "accessions"), ["'@<i>&\"P1"]);
}

#[test]
fn in_json_and_html() {
    let folder = folder();
    let job = [
        "Protea",
        "-in",
        "in.csv",
        "-runs",
        TEXT,
        "-out_summary",
        "out.json",
        "-out_report",
        "out.html",
    ];
    folder.run_words(&job).expect(0, &[]);
    assert_eq!(folder.json("out.json")["settings"]["runs"][0], TEXT);
    assert!(!folder.contains("out.html", "</script><b>"));
}

/// Galaxy fills the template after its sanitizer has replaced the characters that the wrapper lists.
#[cfg(unix)]
#[test]
fn on_galaxys_command_line() {
    let mut checked = 0;
    for (_, wrapper) in
        protea::topp::descriptors::all().iter().filter(|(_, text)| text.contains("+galaxy"))
    {
        let document = roxmltree::Document::parse(wrapper).unwrap();
        let command = document.descendants().find(|node| node.has_tag_name("command")).unwrap();
        for field in document
            .descendants()
            .filter(|node| node.has_tag_name("param") && node.attribute("type") == Some("text"))
        {
            let Some(mapping) = field.descendants().find(|node| node.has_tag_name("add")) else {
                continue;
            };
            let typed = format!("{TEXT}' $(touch ran) `touch ran`; '");
            let value = typed.replace(
                mapping.attribute("source").unwrap(),
                mapping.attribute("target").unwrap(),
            );
            let variable = format!("{}'", field.attribute("name").unwrap());
            let word = command
                .text()
                .unwrap()
                .lines()
                .find(|line| line.ends_with(&variable))
                .unwrap()
                .trim();
            let (start, _) = word.split_once('$').unwrap();
            let line = format!("printf %s {start}{value}'");
            assert_eq!(
                Folder::new().run_words(&["sh", "-c", &line]).expect(0, &[]),
                format!("{}{typed}", &start[1..])
            );
            checked += 1;
        }
    }
    assert!(checked > 10);
}
