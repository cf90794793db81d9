//! Code lenses: one for each `-- >>>` goal and each property. Making them runs nothing.

use curryc_syntax::Span;
use lsp_types::{CodeLens, CodeLensParams, Command};
use serde_json::json;

use super::Context;
use crate::lsp::protocol::client::{CHECK_PROPERTY, RUN_GOAL};
use crate::lsp::protocol::{Answer, refusal};
use crate::lsp::run::{Runner, Task};
use crate::lsp::workspace::Analysis;

/// The most characters of a run's output in its lens.
const WIDTH: usize = 100;

pub fn lenses(
    context: &mut Context,
    params: CodeLensParams,
    runner: &Runner,
) -> Answer<Vec<CodeLens>> {
    let analysis = context.workspace.document(&params.text_document)?;
    let lenses = tasks(&analysis).into_iter().map(|(span, task)| {
        let mut title = if task.is_property { "Check property" } else { "Run goal" }.to_owned();
        if let Some(output) = runner.output(&analysis.file().path, &task) {
            let shown = output.lines().collect::<Vec<_>>().join(" | ");
            let more = if shown.chars().nth(WIDTH).is_some() { "…" } else { "" };
            title += &format!(": {}{more}", shown.chars().take(WIDTH).collect::<String>());
        }
        let range = analysis.file().range(span);
        let arguments =
            vec![json!(params.text_document.uri), json!(task.text), json!(range.start.line)];
        let command = Command::new(title, command(&task).to_owned(), Some(arguments));
        CodeLens { range, command: Some(command), data: None }
    });
    Ok(lenses.collect())
}

/// The task of a lens. Edits may have moved it from its line.
pub fn find(analysis: &Analysis, name: &str, text: &str, line: u32) -> Answer<Task> {
    let alike =
        tasks(analysis).into_iter().filter(|(_, it)| command(it) == name && it.text == text);
    let nearest =
        alike.min_by_key(|(span, _)| analysis.file().range(*span).start.line.abs_diff(line));
    nearest.map(|(_, task)| task).ok_or_else(|| refusal(format!("`{text}` is not in this file")))
}

fn command(task: &Task) -> &'static str {
    if task.is_property { CHECK_PROPERTY } else { RUN_GOAL }
}

/// The text of a comment that fills a line.
fn comment_in(line: &str) -> Option<&str> {
    let line = line.strip_prefix('>').unwrap_or(line).trim_start();
    Some(line.strip_prefix("--")?.trim_start_matches('-').trim_start())
}

/// What follows `-- >>>` in a line.
pub fn goal_in(line: &str) -> Option<&str> {
    comment_in(line)?
        .strip_prefix(">>>")
        .filter(|goal| goal.starts_with([' ', '\t']))
        .map(str::trim)
}

/// In the order of the text.
fn tasks(analysis: &Analysis) -> Vec<(Span, Task)> {
    let (file, module) = (analysis.file(), &analysis.unit.module);
    let (mut tasks, mut start, mut lines) = (Vec::new(), 0, file.text().split('\n'));
    while let Some(line) = lines.next() {
        if let Some(goal) = goal_in(line).filter(|goal| !goal.is_empty()) {
            let options = lines.clone().map_while(|line| comment_in(line)?.strip_prefix('@'));
            let flags = options.filter_map(|it| it.strip_prefix("with ")).flat_map(search_flags);
            let task = Task { is_property: false, text: goal.to_owned(), flags: flags.collect() };
            tasks.push((file.span(start..start + line.len()), task));
        }
        start += line.len() + 1;
    }
    for function in &module.tree.functions {
        if module.interface.values.get(&function.name.name).is_some_and(|it| it.is_tested()) {
            let task =
                Task { is_property: true, text: function.name.name.to_string(), flags: Vec::new() };
            tasks.push((function.definition.span, task));
        }
    }
    tasks.sort_by_key(|(span, _)| *span);
    tasks
}

/// `--search` and `--limit` among some flags. Others could lift the limits, or write files.
fn search_flags(text: &str) -> Vec<String> {
    let words: Vec<_> = text.split([' ', '=']).filter(|word| !word.is_empty()).collect();
    let pairs = words.windows(2).filter(|pair| matches!(pair[0], "--search" | "--limit"));
    pairs.map(|pair| pair.join("=")).collect()
}
