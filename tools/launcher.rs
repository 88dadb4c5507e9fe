//! `Protea` holds the code of all tools, and each other executable only starts it under its own name.
//! Twelve whole programs would take ten times the space.

use std::env;
use std::io;
use std::path::PathBuf;
use std::process::{Command, ExitCode};

/// TOPP's exit code for a program that is missing.
const PROGRAM_NOT_FOUND: u8 = 14;

pub fn run(tool: &str) -> ExitCode {
    let program = own_path().with_file_name(format!("Protea{}", env::consts::EXE_SUFFIX));
    let mut command = Command::new(&program);
    command.arg(format!("--tool={tool}")).args(env::args_os().skip(1));
    start(&mut command).unwrap_or_else(|cause| {
        eprintln!(
            "Error: cannot start {}: {cause}. {tool} needs the executable Protea in its own folder.",
            program.display()
        );
        ExitCode::from(PROGRAM_NOT_FOUND)
    })
}

/// Links are followed. A container without `/proc` knows only the name by which this was called.
fn own_path() -> PathBuf {
    let called = || env::args_os().next().unwrap_or_default().into();
    env::current_exe().and_then(|path| path.canonicalize()).unwrap_or_else(|_| called())
}

/// The process becomes the tool, so signals and pipes reach it as they would without this step.
#[cfg(unix)]
fn start(command: &mut Command) -> io::Result<ExitCode> {
    Err(std::os::unix::process::CommandExt::exec(command))
}

#[cfg(not(unix))]
fn start(command: &mut Command) -> io::Result<ExitCode> {
    let code = command.status()?.code().and_then(|code| u8::try_from(code).ok());
    Ok(code.map_or(ExitCode::FAILURE, ExitCode::from))
}
