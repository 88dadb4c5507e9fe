//! Runs tools in a temporary folder and reads what they write.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;

use protea::simulate::{Proteome, SearchFormat, Settings};

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");
/// The example's search results, as `Folder::with_example` names them.
pub const EXAMPLE: &str = "simulated.target.tsv simulated.decoy.tsv";

pub fn tool_folder() -> &'static Path {
    Path::new(env!("CARGO_BIN_EXE_Protea")).parent().unwrap()
}

pub struct Folder(tempfile::TempDir);

pub struct Outcome {
    pub code: i32,
    /// Standard output, then standard error.
    pub log: String,
}

pub type Row = BTreeMap<String, String>;

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn with_example() -> Self {
        Self::new().with_files_of(&Path::new(ROOT).join("workflows/example"))
    }

    pub fn with_test_data() -> Self {
        Self::new().with_files_of(&Path::new(ROOT).join("tests/data"))
    }

    /// Writes `run0.target.tsv`, `run0.decoy.tsv` and so on, and the database. Returns the runs' files.
    pub fn simulate(&self, settings: &Settings, runs: u64) -> Vec<String> {
        let proteome = Proteome::new(settings);
        proteome.write_database_and_truth(self.0.path()).unwrap();
        for run in 0..runs {
            proteome
                .write_search(run, SearchFormat::Percolator, &self.path(&format!("run{run}")))
                .unwrap();
        }
        self.names().into_iter().filter(|name| name.starts_with("run")).collect()
    }

    /// The four fixed columns of a groups table.
    pub fn groups(&self, name: &str) -> Vec<String> {
        self.read(name)
            .lines()
            .skip(1)
            .map(|line| line.split('\t').take(4).collect::<Vec<_>>().join(" "))
            .collect()
    }

    fn with_files_of(self, source: &Path) -> Self {
        for entry in
            source.read_dir().unwrap().map(Result::unwrap).filter(|entry| entry.path().is_file())
        {
            self.write(entry.file_name().to_str().unwrap(), std::fs::read(entry.path()).unwrap());
        }
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        String::from_utf8(self.bytes(name)).unwrap()
    }

    pub fn bytes(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    /// For files that need not be text.
    pub fn contains(&self, name: &str, text: &str) -> bool {
        String::from_utf8_lossy(&self.bytes(name)).contains(text)
    }

    /// The report keeps its data compressed.
    pub fn methods_paragraph(&self, page: &str) -> String {
        let page = self.read(page);
        let (_, rest) = page.split_once(r#"data-name="overview" data-kind="json">"#).unwrap();
        let packed = base64_simd::STANDARD.decode_to_vec(rest.split_once('<').unwrap().0).unwrap();
        let overview: serde_json::Value =
            serde_json::from_reader(flate2::read::ZlibDecoder::new(&packed[..])).unwrap();
        overview["methods"]["text"].as_str().unwrap().to_owned()
    }

    pub fn names(&self) -> Vec<String> {
        let entries = self.0.path().read_dir().unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// Runs a command line, split at white space. Our tools come from this build, others from PATH.
    pub fn run(&self, line: &str) -> Outcome {
        self.run_words(&line.split_whitespace().collect::<Vec<_>>())
    }

    pub fn run_words(&self, words: &[&str]) -> Outcome {
        let inherited = std::env::var_os("PATH").unwrap_or_default();
        let folders =
            [tool_folder().to_owned()].into_iter().chain(std::env::split_paths(&inherited));
        let output = Command::new(words[0])
            .args(&words[1..])
            .current_dir(self.0.path())
            .env("PATH", std::env::join_paths(folders).unwrap())
            .env("OPENMS_DISABLE_UPDATE_CHECK", "ON")
            .env("QT_QPA_PLATFORM", "offscreen")
            .output()
            .unwrap_or_else(|cause| panic!("cannot start {}: {cause}", words[0]));
        let log = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        Outcome { code: output.status.code().unwrap_or(-1), log }
    }

    /// Runs a command that has to succeed, and returns its log.
    #[track_caller]
    pub fn ok(&self, line: &str) -> String {
        self.run(line).expect(0, &[])
    }

    pub fn table(&self, name: &str) -> Vec<Row> {
        parse_table(self.read(name).as_bytes())
    }

    pub fn column(&self, name: &str, column: &str) -> Vec<String> {
        self.table(name).into_iter().map(|row| row[column].clone()).collect()
    }

    pub fn json(&self, name: &str) -> serde_json::Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }
}

impl Outcome {
    #[track_caller]
    pub fn expect(self, code: i32, phrases: &[&str]) -> String {
        assert_eq!(self.code, code, "{}", self.log);
        for phrase in phrases {
            assert!(self.log.contains(phrase), "'{phrase}' is missing from:\n{}", self.log);
        }
        self.log
    }
}

pub fn parse_table(bytes: impl std::io::Read) -> Vec<Row> {
    let mut reader = csv::ReaderBuilder::new().delimiter(b'\t').from_reader(bytes);
    reader.deserialize().map(Result::unwrap).collect()
}

pub fn number(row: &Row, column: &str) -> f64 {
    row[column].parse().unwrap_or_else(|_| panic!("{column} is no number in {row:?}"))
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    std::io::Write::write_all(&mut packer, bytes).unwrap();
    packer.finish().unwrap()
}

/// The PSM table that Protea makes of the given files.
pub fn psms(files: &[&[u8]], options: &str) -> Vec<Row> {
    let folder = Folder::new();
    let names: Vec<_> = (0..files.len()).map(|index| format!("{index}.dat")).collect();
    for (name, content) in names.iter().zip(files) {
        folder.write(name, content);
    }
    folder.ok(&format!(
        "Protea -in {} -psm_fdr 1 -keep all -out_psms psms.tsv {options}",
        names.join(" ")
    ));
    folder.table("psms.tsv")
}

pub fn cells(rows: &[Row], columns: &str) -> Vec<String> {
    rows.iter()
        .map(|row| columns.split(' ').map(|name| row[name].as_str()).collect::<Vec<_>>().join(" "))
        .collect()
}
