//! What the Tab key offers: commands, their arguments, and the names in scope.

use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::validate::Validator;

use super::commands::{self, Argument, COMMANDS};
use super::settings;
use super::workspace::Vocabulary;
use crate::describe::words::is_in_identifier;
use crate::project;

#[derive(Default)]
pub struct Assistant {
    pub vocabulary: Vocabulary,
    files: FilenameCompleter,
}

impl Completer for Assistant {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &rustyline::Context<'_>,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let before = &line[..cursor];
        let argument = match before.trim_start().split_once(char::is_whitespace) {
            None if before.trim_start().starts_with(':') => {
                let names = COMMANDS.iter().map(|command| format!(":{} ", command.name));
                return Ok(starting_like(before, |c| !c.is_whitespace(), names));
            }
            Some(("import", _)) => Argument::Module,
            Some((first, _)) => first
                .strip_prefix(':')
                .and_then(commands::find)
                .map_or(Argument::Goal, |it| it.argument),
            None => Argument::Goal,
        };
        let in_name = |c| is_in_identifier(c) || c == '.';
        let Vocabulary { names, modules } = &self.vocabulary;
        Ok(match argument {
            Argument::None | Argument::Words => (cursor, Vec::new()),
            Argument::Module => starting_like(before, in_name, modules.iter().cloned()),
            Argument::Name | Argument::Goal => {
                starting_like(before, in_name, names.iter().cloned())
            }
            Argument::Option => {
                starting_like(before, |c| !c.is_whitespace(), settings::option_names())
            }
            Argument::File | Argument::Folder => {
                let (start, mut paths) = self.files.complete_path(line, cursor)?;
                paths.retain(|path| {
                    path.replacement.ends_with(std::path::MAIN_SEPARATOR)
                        || argument == Argument::File
                            && project::is_curry_file(path.replacement.as_ref())
                });
                (start, paths)
            }
        })
    }
}

/// Where the last word of `before` starts, and the candidates that continue it.
fn starting_like(
    before: &str,
    is_in_word: fn(char) -> bool,
    candidates: impl Iterator<Item = String>,
) -> (usize, Vec<Pair>) {
    let word = before[before.trim_end_matches(is_in_word).len()..].trim_start_matches('.');
    let mut fitting: Vec<_> = candidates.filter(|candidate| candidate.starts_with(word)).collect();
    fitting.sort();
    fitting.dedup();
    let pairs = fitting.into_iter().map(|text| Pair { display: text.clone(), replacement: text });
    (before.len() - word.len(), pairs.collect())
}

impl Hinter for Assistant {
    type Hint = String;
}

impl Highlighter for Assistant {}

impl Validator for Assistant {}

impl rustyline::Helper for Assistant {}
