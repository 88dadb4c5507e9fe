//! The manual is true: its commands run, they print what it shows, and its links lead somewhere.

use std::path::{Path, PathBuf};

use regex::Regex;

use crate::support::{EXAMPLE, Folder, ROOT, cells};

const MOST_WORDS: usize = 17_500;

fn read(page: impl AsRef<Path>) -> String {
    std::fs::read_to_string(Path::new(ROOT).join(page)).unwrap()
}

/// Each block's language and text.
fn blocks(page: &str) -> Vec<(String, String)> {
    let pattern = Regex::new(r"(?s)```(\w+)\n(.*?)```").unwrap();
    pattern
        .captures_iter(&read(page))
        .map(|block| (block[1].to_owned(), block[2].to_owned()))
        .collect()
}

fn squeezed(text: &str) -> Vec<String> {
    text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

/// Apart from the spacing. A line `...` stands for any lines.
fn shows(shown: &str, output: &str) -> bool {
    let lines = squeezed(shown).into_iter().map(|line| match line.as_str() {
        "..." => r"(.*\n)*".to_owned(),
        line => regex::escape(line) + r"\n",
    });
    let pattern = Regex::new(&format!(r"\A{}\z", lines.collect::<String>())).unwrap();
    pattern.is_match(&(squeezed(output).join("\n") + "\n"))
}

/// Runs each block of commands after `prelude`, and holds it against the output that follows it.
fn follow(page: &str, folder: &Folder, prelude: &str) {
    let (mut output, mut checked) = (String::new(), 0);
    for (language, text) in blocks(page) {
        if language == "sh" {
            let script = format!("{prelude}\n{text}");
            output = folder.run_words(&["bash", "-euo", "pipefail", "-c", &script]).expect(0, &[]);
            assert!(!output.contains("Warning:"), "{output}");
        } else {
            assert!(shows(&text, &output), "{page} shows\n{text}\nbut the output is\n{output}");
            checked += 1;
        }
    }
    assert!(checked > 0);
}

#[test]
fn shown_output_has_to_be_the_real_one() {
    assert!(shows("...\nb  c\n", "a\nb\tc\n") && shows("a\n...\n", "a\nb\n"));
    assert!(!shows("b\n", "a\nb\n") && !shows("...\nb\n", "a\nb 1\n") && !shows("a\n", "a\nb\n"));
}

/// A test cannot start the build that it is part of. So `cargo run` gets the executable of this build,
/// and any other call of cargo or pip has to be a line of `.ci/run`.
#[test]
fn the_readme_is_true() {
    let folder = Folder::new();
    std::os::unix::fs::symlink(Path::new(ROOT).join("workflows"), folder.path("workflows"))
        .unwrap();
    let prelude = format!(
        r#"in_ci() {{ grep -qxF "$*" '{ROOT}/.ci/run'; }}
        cargo() {{ if [ "$1" = run ]; then Protea "${{@:4}}"; else in_ci cargo "$@"; fi; }}
        pip() {{ in_ci pip "$@"; }}"#
    );
    follow("README.md", &folder, &prelude);
}

#[test]
#[ignore = "needs Comet and OpenMS's examples"]
fn the_tutorial_is_true() {
    follow("docs/using/tutorial.md", &Folder::new(), "");
}

#[test]
#[ignore = "needs PROTEA_TEST_DATA"]
fn each_figure_on_missing_proteins_comes_from_its_command() {
    let (page, folder) = ("docs/methods/recovery.md", Folder::new());
    let renal = Path::new(&std::env::var("PROTEA_TEST_DATA").unwrap()).join("renal");
    for file in renal.read_dir().unwrap().map(Result::unwrap) {
        std::fs::copy(file.path(), folder.path(file.file_name().to_str().unwrap())).unwrap();
    }
    let (text, commands) = (read(page), blocks(page).pop().unwrap().1);
    let rows = Regex::new(r"\| `(-.*)` \| (\d+) \| (\d+) \| (\d+) \|").unwrap();
    assert_eq!(rows.captures_iter(&text).count(), 5);
    for row in rows.captures_iter(&text) {
        for (command, verified) in commands.lines().zip([&row[3], &row[4]]) {
            folder.ok(&command.replace("OPTIONS", &row[1]));
            let found = cells(&folder.table("recovery.tsv"), "predicted verified");
            assert_eq!(found, [format!("{} {verified}", &row[2])]);
        }
    }
}

#[test]
fn the_reference_has_every_column_in_its_order() {
    let folder = Folder::with_example();
    folder.ok(&format!("Protea -in {EXAMPLE} -out_groups groups.tsv"));
    let page = read("docs/using/reference/columns.md");
    for section in page.split("\n## `").skip(1) {
        let (call, rest) = section.split("\n## ").next().unwrap().split_once('`').unwrap();
        let input = match call.split(' ').next().unwrap() {
            "Protea" => &format!("{EXAMPLE} -runs RUN"),
            "ProteaRecover" => "groups.tsv -complexes simulated.complexes.gmt",
            _ => "groups.tsv",
        };
        folder.ok(&format!("{call} table.tsv -in {input}"));
        let names =
            rest.lines().filter_map(|line| Some(line.strip_prefix("| `")?.split_once("` |")?.0));
        let documented: Vec<_> = names.flat_map(|names| names.split("`, `")).collect();
        assert_eq!(documented.join("\t"), folder.read("table.tsv").lines().next().unwrap());
    }
}

fn pages(folder: &Path) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            found.extend(pages(&path));
        } else if path.extension().is_some_and(|extension| extension == "md") {
            found.push(path);
        }
    }
    found
}

fn all_pages() -> Vec<PathBuf> {
    let others =
        ["README.md", "workflows/example/README.md"].map(|name| Path::new(ROOT).join(name));
    [pages(&Path::new(ROOT).join("docs")), others.to_vec()].concat()
}

fn anchor(heading: &str) -> String {
    let kept = heading.chars().filter(|&letter| letter.is_alphanumeric() || " -_".contains(letter));
    kept.collect::<String>().trim().to_lowercase().replace(' ', "-")
}

#[test]
fn every_link_leads_somewhere() {
    let link = Regex::new(r"\]\(([^):#]+)(?:#([^)]+))?\)").unwrap();
    for page in all_pages() {
        for found in link.captures_iter(&read(&page)) {
            let target = page.parent().unwrap().join(&found[1]);
            assert!(target.exists(), "{page:?}: {}", &found[0]);
            if let Some(wanted) = found.get(2) {
                let text = read(&target);
                let mut headings = text.lines().filter(|line| line.starts_with('#'));
                assert!(
                    headings.any(|line| anchor(line) == wanted.as_str()),
                    "{page:?}: {}",
                    &found[0]
                );
            }
        }
    }
}

#[test]
fn the_manual_stays_short() {
    let written =
        all_pages().into_iter().map(read).filter(|text| !text.starts_with("<!-- Generated"));
    let words: usize = written.map(|text| text.split_whitespace().count()).sum();
    assert!(words <= MOST_WORDS, "the manual has {words} words");
}
