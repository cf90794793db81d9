//! The ways from a source to a syntax tree. All but [`mend_module`] give nothing after an error.

use std::borrow::Cow;

use crate::ast::{Entry, Extension, Goal, Module, Pragmas, QualifiedType};
use crate::lexer::{self, Lexed};
use crate::parser::{self, Damage, Mended, Outcome};
use crate::token::Kind;
use crate::{Diagnostic, FileId, SourceFile, Sources, Span};
use crate::{attributes, conditional, decode, limits, literate, pragmas};

/// Parses a whole file. After an error it goes on with the next top-level declaration.
pub fn parse_module(
    sources: &Sources,
    file: FileId,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Module> {
    let source = within_limit(sources, file, diagnostics)?;
    let (lexed, outcome, pragmas) = read_module(source, file);
    let span = Span::new(file, 0..source.text().len());
    conclude(lexed, outcome, diagnostics).map(|module| Module { pragmas, span, ..module })
}

/// Like [`parse_module`], with the same messages, but keeps all that can be read in spite of errors.
pub fn mend_module(sources: &Sources, file: FileId, diagnostics: &mut Vec<Diagnostic>) -> Mended {
    let Some(source) = within_limit(sources, file, diagnostics) else {
        return Mended { damage: Damage { spans: Vec::new(), is_wide: true }, ..Mended::default() };
    };
    let (lexed, outcome, pragmas) = read_module(source, file);
    let found = [&lexed.diagnostics[..], &outcome.diagnostics].concat();
    let Mended { module, damage } = parser::mend(&lexed, source, outcome, &found);
    report(found, diagnostics);
    let span = Span::new(file, 0..source.text().len());
    Mended { module: Module { pragmas, span, ..module }, damage }
}

fn read_module(source: &SourceFile, file: FileId) -> (Lexed, Outcome<Module>, Pragmas) {
    let mut found = Vec::new();
    let code = code(source, file, &mut found);
    let lexed = lex_module(source, file, &code);
    let mut pragmas = pragmas::read(&code, &lexed.pragmas, &mut found);
    let mut outcome = parser::module(&lexed, source);
    pragmas.is_in_rust = source.is_in_rust();
    let is_whole = !outcome.diagnostics.iter().any(Diagnostic::is_error);
    if let Some(module) = outcome.tree.as_ref().filter(|_| is_whole) {
        attributes::attach(&lexed, source, module, &mut pragmas, &mut found);
    }
    outcome.diagnostics.append(&mut found);
    (lexed, outcome, pragmas)
}

/// The spans of a file's tokens, without its literals: all that is neither comment nor quoted.
pub fn code_spans(sources: &Sources, file: FileId) -> Vec<Span> {
    let Some(source) = sources.get(file) else { return Vec::new() };
    let tokens = lex_module(source, file, &code(source, file, &mut Vec::new())).tokens;
    let is_code = |kind| !matches!(kind, Kind::Literal | Kind::Invalid | Kind::End);
    tokens.iter().filter(|token| is_code(token.kind)).map(|token| token.span).collect()
}

/// The tokens of a module with their columns, but without comments and blank lines. Checkpoints hold
/// a digest of this text, so its form must not change.
pub fn bare_code(sources: &Sources, file: FileId) -> Option<String> {
    let source = sources.get(file)?;
    let code = code(source, file, &mut Vec::new());
    let lexed = lex_module(source, file, &code);
    let tables = pragmas::read(&code, &lexed.pragmas, &mut Vec::new()).tables;
    let tables = tables.iter().map(|table| format!("\nTABLE {:?} {}", table.keeps, table.name));
    let written = lexed.tokens.iter().filter(|token| token.kind != Kind::End).map(|token| {
        let before = if token.starts_line { '\n' } else { ' ' };
        format!("{before}{}:{}", token.column, sources.text(token.span))
    });
    Some(written.chain(tables).collect())
}

fn lex_module(source: &SourceFile, file: FileId, code: &str) -> Lexed {
    let mut lexed = lexer::lex(file, code, source.is_in_rust());
    if source.is_literate() {
        literate::align(source.text(), &mut lexed.tokens);
    }
    lexed
}

/// Parses `e` or `e where x, y free`.
pub fn parse_goal(
    sources: &Sources,
    file: FileId,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Goal> {
    parse_fragment(sources, file, diagnostics, parser::goal)
}

/// Parses what is typed at the prompt: a goal if it is one, and else declarations.
pub fn parse_entry(
    sources: &Sources,
    file: FileId,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Entry> {
    parse_fragment(sources, file, diagnostics, parser::entry)
}

/// Parses a type with an optional context.
pub fn parse_type(
    sources: &Sources,
    file: FileId,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<QualifiedType> {
    parse_fragment(sources, file, diagnostics, parser::qualified_type)
}

fn parse_fragment<T>(
    sources: &Sources,
    file: FileId,
    diagnostics: &mut Vec<Diagnostic>,
    parse: fn(&Lexed, &SourceFile) -> Outcome<T>,
) -> Option<T> {
    let source = within_limit(sources, file, diagnostics)?;
    let lexed = lexer::lex(file, source.text(), source.is_in_rust());
    let outcome = parse(&lexed, source);
    conclude(lexed, outcome, diagnostics)
}

fn within_limit<'a>(
    sources: &'a Sources,
    file: FileId,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<&'a SourceFile> {
    let source = sources.get(file)?;
    if source.text().len() > limits::FILE_SIZE {
        diagnostics.push(decode::too_large().at(Span::new(file, 0..0)));
        return None;
    }
    Some(source)
}

/// The text of a file with spaces for what is not code.
fn code<'a>(
    source: &'a SourceFile,
    file: FileId,
    diagnostics: &mut Vec<Diagnostic>,
) -> Cow<'a, str> {
    let mut code = Cow::Borrowed(source.text());
    if source.is_literate() {
        code = literate::code(file, &code, diagnostics).into();
        if code.trim().is_empty() {
            diagnostics.push(
                Diagnostic::warning("this literate file holds no code")
                    .at(Span::new(file, 0..0))
                    .help("start each line of code with `>`, put it between `\\begin{code}` and `\\end{code}`, or name the file `.curry`"),
            );
        }
    } else if code.starts_with("#!") {
        let (interpreter, rest) = code.split_at(code.find('\n').unwrap_or(code.len()));
        code = (" ".repeat(interpreter.len()) + rest).into();
    }
    let pragmas = pragmas::read(&code, &lexer::leading_pragmas(file, &code), &mut Vec::new());
    if pragmas.enables(Extension::Cpp) {
        code = conditional::select(file, &code, &pragmas.definitions, diagnostics).into();
    }
    code
}

/// Reports the messages, and keeps the tree if none is an error.
fn conclude<T>(lexed: Lexed, outcome: Outcome<T>, diagnostics: &mut Vec<Diagnostic>) -> Option<T> {
    let mut found = lexed.diagnostics;
    found.extend(outcome.diagnostics);
    let tree = outcome.tree.filter(|_| !found.iter().any(Diagnostic::is_error));
    report(found, diagnostics);
    tree
}

/// Reports the first messages in the order of the text.
fn report(mut found: Vec<Diagnostic>, diagnostics: &mut Vec<Diagnostic>) {
    found.sort_by_key(|diagnostic| (!diagnostic.is_error(), diagnostic.span()));
    if found.len() > limits::ERRORS {
        found.truncate(limits::ERRORS);
        found[limits::ERRORS - 1].notes.push("later messages are left out".to_owned());
    }
    diagnostics.append(&mut found);
}
