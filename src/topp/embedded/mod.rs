//! `Protea`'s job for a program that embeds it, as the Python package does. The result stays in memory, and
//! any of the tool's outputs can be written from it later.

mod gaps;

use std::path::PathBuf;
use std::sync::{Arc, Once};

use super::log::Journal;
pub use super::log::Listener;
use super::param::Param;
use super::steps::export::{self, OUT_PEPTIDES, OUT_PSMS, TABLE_FDR};
use super::steps::job::result::{OUT, OUT_TYPE};
use super::steps::job::spectra::SPECTRA;
use super::steps::pia::{self, PIA_JSON};
use super::steps::report::{EXPLAIN, OUT_REPORT};
use super::steps::{self, Job, compile};
use super::summary::Summary;
use super::{LOG, THREADS, Values, input, output, tools};
use crate::base::error::{Error, Result};
pub use crate::base::interrupt::Interrupt;
use crate::formats::frame;
pub use crate::formats::frame::{Column, Frame, Kind};
use crate::model::{Counts, Dataset, Level};

/// The caller's side of one piece of work.
pub struct Caller {
    pub listener: Listener,
    pub interrupt: Interrupt,
}

pub struct Analysis {
    values: Values,
    /// The working folder, to which the paths among the values are relative.
    folder: Option<PathBuf>,
    state: State,
    warnings: Vec<String>,
}

enum State {
    /// Just before the export, which removes what does not pass.
    Inferred { data: Dataset, as_read: Counts, summary: Box<Summary> },
    /// Each of PIA's exports starts from the input.
    Pia { data: Dataset, settings: Box<crate::infer::pia::Analysis> },
}

impl Analysis {
    /// Takes each parameter's name and texts. The PSMs are those of the frame, or else of the parameter `in`.
    pub fn run(
        frame: Option<Frame>,
        parameters: Vec<(String, Vec<String>)>,
        caller: Caller,
    ) -> Result<Self> {
        let mut values = Values::defaults(&tools::PROTEA);
        for (name, texts) in parameters {
            values.set(param_named(&name)?, texts)?;
        }
        if frame.is_none() {
            values.check_required()?;
        }
        let (state, warnings) = caller.serve(&values, Vec::new(), || {
            output::check_paths(&values, None)?;
            steps::warn_of_percentage(&values);
            let state = analyse(frame, &values)?;
            Ok((state, super::log::warnings()))
        })?;
        Ok(Self { values, folder: std::env::current_dir().ok(), state, warnings })
    }

    /// Writes what the output parameter `name` would have.
    pub fn write(&self, name: &str, path: &str, caller: Caller) -> Result<()> {
        let values = self.values_for(param_named(name)?, path)?;
        caller.serve(&values, self.warnings.clone(), || {
            output::check_paths(&Self::without_inputs(&values)?, None)?;
            if output::is_an_input(&values, path) {
                return Err(Error::illegal("this would overwrite an input").in_file(path));
            }
            self.state.write(&values)
        })
    }

    /// The text of `-out_summary`, unless it takes an export to know it.
    pub fn summary(&self) -> Option<String> {
        let State::Inferred { data, summary, .. } = &self.state else { return None };
        let mut document = summary.document(&self.values, &data.settings);
        document["warnings"] = self.warnings.clone().into();
        Some(document.to_string())
    }

    fn values_for(&self, output: &Param, path: &str) -> Result<Values> {
        let is_one_of = |params: &[Param]| params.iter().any(|param| param.name == output.name);
        let mut unused = vec![OUT_TYPE, EXPLAIN];
        unused.extend(self.values.iter().map(|(param, _)| *param).filter(Param::is_output));
        unused.extend((!is_one_of(&[OUT_PEPTIDES, OUT_PSMS])).then_some(TABLE_FDR));
        unused.extend((!is_one_of(&[OUT, OUT_PSMS, OUT_REPORT])).then_some(SPECTRA));
        let mut values = self.values_from_here()?;
        for param in unused {
            values.set(&param, Vec::new())?;
        }
        values.set(output, vec![path.to_owned()])?;
        Ok(values)
    }

    /// The program may have changed its working folder since the analysis.
    fn values_from_here(&self) -> Result<Values> {
        let (mut values, here) = (self.values.clone(), std::env::current_dir().ok());
        let Some(folder) = self.folder.as_ref().filter(|_| self.folder != here) else {
            return Ok(values);
        };
        for (param, paths) in self.values.iter() {
            if param.formats().is_some() || param.name == LOG.name {
                let whole = paths.iter().map(|path| folder.join(path).display().to_string());
                values.set(param, whole.collect())?;
            }
        }
        Ok(values)
    }

    /// They have been read, and may be gone by now.
    fn without_inputs(values: &Values) -> Result<Values> {
        let mut rest = values.clone();
        for (param, _) in
            values.iter().filter(|(param, _)| param.formats().is_some() && !param.is_output())
        {
            rest.set(param, Vec::new())?;
        }
        Ok(rest)
    }
}

fn param_named(name: &str) -> Result<&'static Param> {
    let found = tools::PROTEA.params().into_iter().find(|param| param.identifier() == name);
    found.ok_or_else(|| Error::illegal(format!("there is no parameter {name}")))
}

fn analyse(frame: Option<Frame>, values: &Values) -> Result<State> {
    let given =
        frame.map(|frame| frame::read(&frame, &compile::column_names(values))).transpose()?;
    if let Some(path) = values.text(&PIA_JSON) {
        let settings = Box::new(pia::json::read(input::open(path)?)?);
        let mut data = pia::read(values)?;
        if let Some(given) = given {
            crate::infer::pia::adopt(&mut data, given);
        }
        let state = State::Pia { data, settings };
        state.write(values)?;
        return Ok(state);
    }
    let is_frame = given.is_some();
    let mut job = match given {
        Some(data) => {
            gaps::check_proteins(&data, values)?;
            Job::of(values, data)?
        }
        None => Job::read_to_derive(values, Level::Ranking)?,
    };
    tools::analyse(&mut job)?;
    if is_frame {
        gaps::check_scores(&job.data)?;
    }
    let summary = Box::new(export::settle(&mut job)?);
    if !output::is_any_wanted(values) {
        summary.log();
    }
    let state = State::Inferred { data: job.data, as_read: job.as_read, summary };
    if output::is_any_wanted(values) {
        state.write(values)?;
    }
    Ok(state)
}

impl State {
    fn write(&self, values: &Values) -> Result<()> {
        match self {
            Self::Inferred { data, as_read, summary } => {
                export::write(Job { values, data: data.clone(), as_read: *as_read }, summary)
            }
            Self::Pia { data, settings } => pia::run_on(data.clone(), values, settings),
        }
    }
}

impl Caller {
    /// The job has threads of its own, so that its messages and its interrupt meet no other job's.
    fn serve<T: Send>(
        self,
        values: &Values,
        earlier_warnings: Vec<String>,
        work: impl FnOnce() -> Result<T> + Send,
    ) -> Result<T> {
        static START: Once = Once::new();
        START.call_once(|| {
            super::log::install();
            super::hush_caught_panics();
        });
        let mut journal = Journal::heard_by(self.listener);
        journal.warnings = earlier_warnings.into();
        journal.configure(values)?;
        let (journal, interrupt) = (Arc::new(journal), self.interrupt);
        let prepare = move || {
            journal.keep_on_this_thread();
            interrupt.watch_on_this_thread();
        };
        super::thread_pool(values.integer(&THREADS), prepare)?.install(work)
    }
}
