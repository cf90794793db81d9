//! The file of `--checkpoint`: a search that was paused, and what it belongs to.
//!
//! Users keep these files, so a change to the format needs a new number, and the old must still be read.
//! `docs/parallel.md` describes it.

use std::io::{self, ErrorKind, Write};

use super::flags;
use super::objection::Objection;
use super::paths::{CHECKPOINT as FORMAT, letters};
use super::target::Target;
use crate::eval::Goal;
use crate::options::Path;

const VERSION: &str = "1";

pub(super) struct Checkpoint {
    target: Target,
    identity: Identity,
    pub name: String,
}

/// How far a search has come.
#[derive(Default)]
pub(super) struct Progress {
    /// How many values it has printed, in all runs so far.
    pub printed: u64,
    /// Values that workers had found, and that are still to be printed.
    pub found: Vec<String>,
    pub paths: Vec<Path>,
}

/// What a search is, as the lines of the file give it.
#[derive(Default)]
struct Identity {
    goal: String,
    /// Each is the name of a module, and the digest of its code.
    sources: Vec<String>,
    below: String,
}

impl Checkpoint {
    /// Without the file, the search starts at `below`.
    pub fn open(
        file: &std::path::Path,
        goal: &Goal,
        below: &Path,
    ) -> Result<(Self, Progress), Objection> {
        let (target, name) = (Target::prepare(file)?, file.display().to_string());
        let sources = goal.sources.lines().map(str::to_owned).collect();
        let identity = Identity { goal: goal.text.to_owned(), sources, below: letters(below) };
        let refusal =
            |why: String| Objection::Refusal(format!("cannot go on from `{name}`: {why}"));
        let progress = match std::fs::metadata(file) {
            Err(cause) if cause.kind() == ErrorKind::NotFound => {
                Progress { paths: vec![below.clone()], ..Progress::default() }
            }
            Ok(found) if !found.is_file() => return Err(refusal("it is no plain file".to_owned())),
            _ => {
                let bytes = std::fs::read(file).map_err(|cause| refusal(cause.to_string()))?;
                let (stored, progress) = parse(&bytes).map_err(refusal)?;
                let way_out = "remove it to start again, or name another file";
                stored.require(&identity).map_err(|why| refusal(format!("{why}; {way_out}")))?;
                progress
            }
        };
        Ok((Self { target, identity, name }, progress))
    }

    pub fn save(
        &self,
        printed: u64,
        found: &[String],
        paths: impl Iterator<Item = Path>,
    ) -> Result<(), String> {
        self.target.replace(|out| {
            let mut file = Lines { out, checksum: Checksum::default() };
            let Identity { goal, sources, below } = &self.identity;
            file.add(FORMAT.trim_end(), VERSION)?;
            file.add("goal", goal)?;
            sources.iter().try_for_each(|source| file.add("source", source))?;
            if !below.is_empty() {
                file.add("below", below)?;
            }
            file.add("printed", &printed.to_string())?;
            let mut paths = paths.peekable();
            if found.is_empty() && paths.peek().is_none() {
                file.add("complete", "")?;
            }
            found.iter().try_for_each(|value| file.add("found", value))?;
            paths.try_for_each(|path| file.add("path", &letters(&path)))?;
            file.out.write_all(file.checksum.last_line().as_bytes())
        })
    }
}

impl Identity {
    fn require(&self, wanted: &Self) -> Result<(), String> {
        if self.goal != wanted.goal {
            return Err(format!("it belongs to the goal `{}`", self.goal));
        }
        let lacks = |own: &Self, source: &&String| !own.sources.contains(source);
        let changed = (wanted.sources.iter().find(|source| lacks(self, source)))
            .or_else(|| self.sources.iter().find(|source| lacks(wanted, source)));
        if let Some((module, _)) = changed.and_then(|source| source.rsplit_once(' ')) {
            return Err(format!(
                "it belongs to other sources, which differ in the module `{module}`"
            ));
        }
        match self.below.as_str() {
            below if below == wanted.below => Ok(()),
            "" => Err("it belongs to a search without `--path`".to_owned()),
            below => Err(format!("it belongs to a search with `--path {below}`")),
        }
    }
}

fn parse(bytes: &[u8]) -> Result<(Identity, Progress), String> {
    const DAMAGED: &str = "it is cut short or damaged";
    let text = String::from_utf8_lossy(bytes);
    let Some(rest) = text.strip_prefix(FORMAT) else {
        return Err(match &*text {
            "" => "it is empty, and so no checkpoint",
            start if FORMAT.starts_with(start) => DAMAGED,
            _ if text.lines().all(|line| flags::path(line).is_ok()) => {
                "it is no checkpoint, but a file of paths for `--resume`"
            }
            _ => "it is no checkpoint",
        }
        .to_owned());
    };
    let (version, _) = rest.split_once('\n').ok_or(DAMAGED)?;
    if version != VERSION && version.parse::<u32>().is_ok() {
        return Err(format!("it has the format {version}, and this program reads only {VERSION}"));
    }
    let (body, _) = text.trim_end().rsplit_once('\n').ok_or(DAMAGED)?;
    let mut checksum = Checksum::default();
    checksum.add(&text[..=body.len()]);
    if text[body.len() + 1..] != checksum.last_line() {
        return Err(DAMAGED.to_owned());
    }
    let (mut identity, mut progress) = (Identity::default(), Progress::default());
    for line in body.split('\n').skip(1) {
        let (key, value) = line.split_once(' ').unwrap_or((line, ""));
        match key {
            "goal" => identity.goal = unescaped(value),
            "source" => identity.sources.push(unescaped(value)),
            "below" => identity.below = value.to_owned(),
            "printed" => progress.printed = value.parse().map_err(|_| DAMAGED)?,
            "found" => progress.found.push(unescaped(value)),
            "path" => progress.paths.push(flags::path(value).map_err(|_| DAMAGED)?),
            "complete" => {}
            _ => return Err(DAMAGED.to_owned()),
        }
    }
    Ok((identity, progress))
}

struct Lines<'a> {
    out: &'a mut dyn Write,
    checksum: Checksum,
}

impl Lines<'_> {
    fn add(&mut self, key: &str, value: &str) -> io::Result<()> {
        let space = if value.is_empty() { "" } else { " " };
        let line = format!("{key}{space}{}\n", value.replace('\\', "\\\\").replace('\n', "\\n"));
        self.checksum.add(&line);
        self.out.write_all(line.as_bytes())
    }
}

fn unescaped(value: &str) -> String {
    value.split("\\\\").map(|part| part.replace("\\n", "\n")).collect::<Vec<_>>().join("\\")
}

/// FNV-1a, in 64 bits.
struct Checksum(u64);

impl Default for Checksum {
    fn default() -> Self {
        Self(0xcbf2_9ce4_8422_2325)
    }
}

impl Checksum {
    fn add(&mut self, text: &str) {
        self.0 = text
            .bytes()
            .fold(self.0, |sum, byte| (sum ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3));
    }

    fn last_line(&self) -> String {
        format!("end {:016x}\n", self.0)
    }
}
