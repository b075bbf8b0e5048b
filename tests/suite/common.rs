//! Running the command in a folder of its own, and finding the real data.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use matchproof::{Answer, Instance, SolveOptions};
use proptest::strategy::{Just, Strategy};
use proptest::test_runner::{Config, RngSeed};
use serde_json::Value;
use tempfile::TempDir;

pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// A file of the real data.
pub fn real_data(name: &str) -> Option<PathBuf> {
    needed(project("../shared/data").join(name))
}

/// A program that `scripts/setup test` installs under `target`.
pub fn tool(path: &str) -> Option<Command> {
    needed(project("target").join(path)).map(Command::new)
}

/// A program on the path, which `scripts/setup test` installs.
pub fn installed(name: &str) -> Option<Command> {
    let folders = std::env::var_os("PATH").unwrap_or_default();
    let found = std::env::split_paths(&folders).map(|it| it.join(name)).find(|it| it.exists());
    needed(found.unwrap_or(name.into())).map(Command::new)
}

/// Without the file a test fails in CI, and elsewhere says that it skips.
pub fn needed(path: PathBuf) -> Option<PathBuf> {
    use std::io::Write;
    if !path.exists() {
        assert!(std::env::var_os("CI").is_none(), "CI needs {}", path.display());
        // Past the capture of the test harness, which hides what a passing test prints.
        let line = format!("skipped: {} is missing\n", path.display());
        std::io::stderr().write_all(line.as_bytes()).unwrap();
    }
    path.exists().then_some(path)
}

/// The same cases on every run.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// Solves through the library, and verifies the result after a trip through JSON.
pub fn solved(instance: &Instance, method: &str) -> Answer {
    let mut options = SolveOptions::default();
    options.method = Some(method.to_owned());
    let answer = matchproof::solve(instance, &options).unwrap();
    matchproof::verify(instance, &Answer::from_json(&answer.to_json()).unwrap()).unwrap();
    answer
}

pub fn stats(answer: &Answer) -> Value {
    serde_json::from_str::<Value>(&answer.to_json()).unwrap()["stats"].take()
}

pub fn value(answer: &Answer) -> usize {
    answer.value().unwrap().to_integer().unwrap().try_into().unwrap()
}

pub struct Folder(TempDir);

pub struct Ran {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl From<Output> for Ran {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self {
            status: output.status.code(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }
}

impl Ran {
    #[track_caller]
    pub fn ok(self) -> Self {
        assert_eq!(self.status, Some(0), "{}", self.stderr);
        self
    }

    #[track_caller]
    pub fn fails(self, status: i32, message: &str) {
        assert!(self.stderr.contains(message), "{message:?} is not in {:?}", self.stderr);
        assert_eq!(self.status, Some(status), "{}", self.stderr);
    }

    #[track_caller]
    pub fn json(self) -> Value {
        serde_json::from_str(&self.ok().stdout).unwrap()
    }
}

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        self.write(name, content);
        self
    }

    /// With a copy of `source` under `name`.
    pub fn with_copy(self, name: &str, source: &Path) -> Self {
        self.with(name, fs::read(source).unwrap())
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn json(&self, name: &str) -> Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    /// The command with these arguments, which are split at spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_matchproof"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command
    }

    pub fn run(&self, arguments: &str) -> Ran {
        self.command(arguments).output().unwrap().into()
    }

    /// Solves into `result.json`, verifies that, and returns it.
    #[track_caller]
    pub fn solve(&self, arguments: &str) -> Value {
        self.run(&format!("solve {arguments} -o result.json")).ok();
        self.run("verify result.json").ok();
        self.json("result.json")
    }
}

/// A stream `t u v` in which each pair is linked in each slice with the given chance. With γ = 2,
/// domination leaves most of it in one component.
pub fn noisy_stream(vertices: u32, slices: u32, chance: f64, seed: u64) -> String {
    use rand::{RngExt, SeedableRng};
    let mut random = rand_pcg::Pcg64Mcg::seed_from_u64(seed);
    let all =
        (0..slices).flat_map(|t| (0..vertices).flat_map(move |u| (0..u).map(move |v| (t, u, v))));
    all.filter(|_| random.random_bool(chance)).map(|(t, u, v)| format!("{t} n{u} n{v}\n")).collect()
}

pub type Edges = Vec<(usize, usize)>;

/// A number of vertices and edges among them, loops and repeats included.
pub fn graphs(most_vertices: usize, most_edges: usize) -> impl Strategy<Value = (usize, Edges)> {
    (2..=most_vertices).prop_flat_map(move |vertices| {
        (Just(vertices), proptest::collection::vec((0..vertices, 0..vertices), 0..=most_edges))
    })
}

/// Reads a JSON instance through the library.
pub fn read_json(instance: &Value) -> Instance {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, instance.to_string()).unwrap();
    let problem = serde_json::from_value(instance["problem"].clone()).unwrap();
    Instance::read(problem, &file, &Default::default()).unwrap()
}

/// The text within each element of a document, which must be well-formed XML.
#[track_caller]
pub fn texts_of_xml(xml: &str) -> Vec<String> {
    use quick_xml::events::Event;
    let (mut reader, mut texts, mut depth) =
        (quick_xml::Reader::from_str(xml), vec![String::new()], 0);
    assert!(!xml.contains(|c: char| c.is_control() && c != '\n'));
    loop {
        let from = reader.buffer_position() as usize;
        match reader.read_event().unwrap() {
            Event::Start(_) => depth += 1,
            Event::End(_) => {
                depth -= 1;
                texts.push(String::new());
            }
            Event::Text(_) | Event::GeneralRef(_) => {
                *texts.last_mut().unwrap() += &xml[from..reader.buffer_position() as usize]
            }
            Event::Eof => break,
            _ => {}
        }
    }
    assert_eq!(depth, 0);
    let filled = texts.iter().map(|text| text.trim()).filter(|text| !text.is_empty());
    filled.map(|text| quick_xml::escape::unescape(text).unwrap().into_owned()).collect()
}
