//! What the end-to-end tests share: the two binaries, and a folder to run them in.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::sync::OnceLock;

use serde_json::Value;
use tempfile::TempDir;

/// The top of the checkout.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("this crate is in the workspace")
}

/// The path of `sizecert` or `sizecert-verify`. Cargo builds no binary for another package's
/// tests, so the first call has it build both.
pub fn binary(name: &str) -> PathBuf {
    static FOLDER: OnceLock<PathBuf> = OnceLock::new();
    let build = || {
        let test = std::env::current_exe().unwrap();
        let profile = test.ancestors().nth(2).expect("a test lies in TARGET/PROFILE/deps");
        let mut cargo = Command::new(env!("CARGO"));
        cargo.current_dir(root()).args(["build", "--quiet", "--workspace", "--bins"]);
        // With this test among the targets, dependencies have the features that they were just built with.
        let file = test.file_name().unwrap().to_str().unwrap();
        cargo.args(["--test", file.rsplit_once('-').expect("a test is called NAME-HASH").0]);
        for (name, _) in std::env::vars_os() {
            // Cargo sets these for a test, and a build script that reads one would be run again.
            let starts = |start: &[u8]| name.as_encoded_bytes().starts_with(start);
            if starts(b"CARGO_PKG_") || starts(b"CARGO_MANIFEST_") {
                cargo.env_remove(name);
            }
        }
        cargo.arg("--target-dir").arg(profile.parent().unwrap());
        if !profile.ends_with("debug") {
            cargo.arg("--profile").arg(profile.file_name().unwrap());
        }
        assert!(cargo.status().unwrap().success(), "the binaries do not build");
        profile.to_owned()
    };
    FOLDER.get_or_init(build).join(name)
}

/// A temporary folder, which is the working folder of the commands that it runs.
pub struct Scratch(TempDir);

impl Scratch {
    /// With these paths and contents.
    pub fn with(files: &[(&str, &str)]) -> Scratch {
        let scratch = Scratch(TempDir::new().unwrap());
        files.iter().for_each(|(name, text)| scratch.write(name, text));
        scratch
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    /// Each file under `folder`, hidden or not, with its content, in order.
    pub fn files(&self, folder: &str) -> Vec<(String, Vec<u8>)> {
        let (mut files, mut pending) = (vec![], vec![self.path(folder)]);
        while let Some(path) = pending.pop() {
            if path.is_dir() {
                pending.extend(fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
            } else {
                let name = path.strip_prefix(self.path(folder)).unwrap().to_string_lossy();
                files.push((name.into_owned(), fs::read(&path).unwrap()));
            }
        }
        files.sort();
        files
    }

    /// A command line such as `sizecert prove a.cac`, split at its spaces.
    pub fn command(&self, line: &str) -> Command {
        let mut words = line.split_whitespace();
        let mut command = Command::new(binary(words.next().unwrap()));
        command.args(words).current_dir(self.0.path());
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, line: &str) -> Run {
        self.command(line).output().unwrap().into()
    }

    pub fn run_with_input(&self, line: &str, input: &[u8]) -> Run {
        let mut child = self.command(line).stdin(Stdio::piped()).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input).unwrap();
        child.wait_with_output().unwrap().into()
    }

    /// A script for `sh`, with the two binaries on its `PATH`.
    pub fn shell(&self, script: &str) -> Run {
        let folder = binary("sizecert").parent().unwrap().display().to_string();
        let path = format!("{folder}:{}", std::env::var("PATH").unwrap_or_default());
        let mut shell = Command::new("sh");
        shell.args(["-c", script]).env("PATH", path).current_dir(self.0.path());
        shell.output().unwrap().into()
    }
}

/// How a command ended. Each check shows all of it when it fails.
#[derive(Debug)]
pub struct Run {
    /// None if a signal ended it.
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Run {
        let text = |bytes| String::from_utf8(bytes).expect("all output is UTF-8");
        Run { code: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }
}

impl Run {
    /// Counting from 0. Empty if there is none.
    pub fn line(&self, index: usize) -> &str {
        self.stdout.lines().nth(index).unwrap_or_default()
    }

    #[track_caller]
    pub fn exits(&self, code: i32) -> &Run {
        assert_eq!(self.code, Some(code), "{self:#?}");
        self
    }

    /// Checks the first line, and the exit code that goes with it.
    #[track_caller]
    pub fn answers(&self, first_line: &str) -> &Run {
        assert_eq!(self.line(0), first_line, "{self:#?}");
        self.exits(match first_line {
            "NO" | "REJECTED" => 1,
            "MAYBE" => 3,
            _ => 0,
        })
    }

    #[track_caller]
    pub fn says(&self, text: &str) -> &Run {
        assert!(self.stdout.contains(text), "{text:?} is not in {self:#?}");
        self
    }

    /// Checks for exit code 2, with `text` on standard error and nothing on standard output.
    #[track_caller]
    pub fn refuses(&self, text: &str) -> &Run {
        assert!(self.stdout.is_empty() && self.stderr.contains(text), "no {text:?} in {self:#?}");
        self.exits(2)
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error} in {self:#?}"))
    }
}
