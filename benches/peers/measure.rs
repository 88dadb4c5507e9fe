//! Runs a command under GNU time.

use std::path::{Path, PathBuf};
use std::process::Command;

use super::Result;

/// A temporary folder to run commands in. They are looked for in its `bin` first.
pub struct Bench(tempfile::TempDir);

#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    pub megabytes: f64,
}

impl Cost {
    pub fn compare_with(self, peer: Self) {
        let (speed, memory) =
            (peer.seconds / self.seconds, 100.0 * self.megabytes / peer.megabytes);
        println!("{speed:.1} times as fast, in {memory:.0}% of the memory");
    }
}

/// The first one's times divided by the second one's, round by round.
pub fn time_ratios(first: &[Cost], second: &[Cost]) -> Spread {
    first.iter().zip(second).map(|(first, second)| first.seconds / second.seconds).collect()
}

/// The median of several rounds, and their range.
pub struct Spread(Vec<f64>);

impl FromIterator<f64> for Spread {
    fn from_iter<I: IntoIterator<Item = f64>>(values: I) -> Self {
        let mut values: Vec<_> = values.into_iter().collect();
        values.sort_by(f64::total_cmp);
        Self(values)
    }
}

impl std::fmt::Display for Spread {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let [least, .., most] = self.0[..] else { return f.write_str("too few rounds") };
        let (median, digits) = (self.0[self.0.len() / 2], f.precision().unwrap_or(0));
        write!(f, "{median:.digits$} ({least:.digits$} to {most:.digits$})")
    }
}

impl Bench {
    pub fn new() -> Result<Self> {
        Ok(Self(tempfile::tempdir()?))
    }

    /// The folder of this build's executables.
    pub fn tools() -> PathBuf {
        Path::new(env!("CARGO_BIN_EXE_Protea")).with_file_name("")
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Prints and returns the cost of the fastest of several runs.
    pub fn best_of(&self, runs: usize, line: &str) -> Result<Cost> {
        let costs = (0..runs).map(|_| self.once(line)).collect::<Result<Vec<_>>>()?;
        let best =
            costs.into_iter().min_by(|a, b| a.seconds.total_cmp(&b.seconds)).ok_or("no runs")?;
        println!("{:8.2} s {:6.0} MB  {line:.120}", best.seconds, best.megabytes);
        Ok(best)
    }

    /// The commands take turns, so that a slow minute of the machine does not fall on one alone. Prints the
    /// medians, and returns each command's costs.
    pub fn in_turns(&self, rounds: usize, lines: &[&str]) -> Result<Vec<Vec<Cost>>> {
        let mut costs = vec![Vec::new(); lines.len()];
        for _ in 0..rounds {
            for (line, costs) in lines.iter().zip(&mut costs) {
                costs.push(self.once(line)?);
            }
        }
        for (line, costs) in lines.iter().zip(&costs) {
            let seconds: Spread = costs.iter().map(|cost| cost.seconds).collect();
            let megabytes: Spread = costs.iter().map(|cost| cost.megabytes).collect();
            println!("{seconds:.2} s, {megabytes} MB  {line:.120}");
        }
        Ok(costs)
    }

    /// Returns what the command prints. It starts without earlier outputs, whose removal would
    /// otherwise be timed too.
    pub fn run(&self, line: &str) -> Result<String> {
        let words: Vec<_> = line.split_whitespace().collect();
        for name in words.iter().filter(|word| word.starts_with("out.")) {
            let _ = std::fs::remove_file(self.path(name))
                .or_else(|_| std::fs::remove_dir_all(self.path(name)));
        }
        let inherited = std::env::var_os("PATH").unwrap_or_default();
        let folders =
            [self.path("bin"), Self::tools()].into_iter().chain(std::env::split_paths(&inherited));
        let output = Command::new("time")
            .args(["-f", "%e %M", "-o", "cost.txt"])
            .args(words)
            .current_dir(self.0.path())
            .env("PATH", std::env::join_paths(folders)?)
            .env("OPENMS_DISABLE_UPDATE_CHECK", "ON")
            .output()
            .map_err(|cause| format!("cannot start GNU time: {cause}"))?;
        if !output.status.success() {
            return Err(
                format!("{line} failed: {}", String::from_utf8_lossy(&output.stderr)).into()
            );
        }
        Ok(String::from_utf8_lossy(&output.stdout).into_owned())
    }

    fn once(&self, line: &str) -> Result<Cost> {
        self.run(line)?;
        let report = std::fs::read_to_string(self.path("cost.txt"))?;
        let (seconds, kilobytes) =
            report.trim().split_once(' ').ok_or("unexpected output of time")?;
        Ok(Cost { seconds: seconds.parse()?, megabytes: kilobytes.parse::<f64>()? * 1.024e-3 })
    }
}
