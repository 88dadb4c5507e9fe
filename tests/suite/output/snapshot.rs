//! The exact text of the help, the INI and each output format. Review changes with `cargo insta`.

use crate::support::Folder;

fn assert_unchanged(kind: &str, name: &str, text: &str) {
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path(format!("snapshots/{kind}"));
    settings.set_prepend_module_to_snapshot(false);
    let text = text.replace(env!("CARGO_PKG_VERSION"), "[version]");
    settings.bind(|| insta::assert_snapshot!(name, text));
}

#[test]
fn help_and_ini() {
    let folder = Folder::new();
    for tool in protea::topp::tools::ALL.map(|tool| tool.name) {
        assert_unchanged("help", &format!("help_{tool}"), &folder.ok(&format!("{tool} --help")));
    }
    assert_unchanged("help", "helphelp", &folder.ok("Protea --helphelp"));
    assert_unchanged("help", "ini", &folder.ok("Protea -write_ini -"));
}

#[test]
fn outputs() {
    let folder = Folder::with_test_data();
    let job = "Protea -in small.idXML -method occam -psm_fdr 1 -protein_fdr 0.5 -keep all";
    let log = folder.ok(&format!("{job} -out out.idXML -out_groups groups.tsv -out_peptides peptides.tsv -out_psms psms.tsv -out_summary summary.json"));
    assert_unchanged("outputs", "log", &log);
    folder.ok(&format!("{job} -out out.mzid"));
    folder.ok(&format!("{job} -out out.mzTab"));
    for name in [
        "out.idXML",
        "out.mzid",
        "out.mzTab",
        "groups.tsv",
        "peptides.tsv",
        "psms.tsv",
        "summary.json",
    ] {
        assert_unchanged("outputs", &name.replace('.', "_"), &folder.read(name));
    }
}
