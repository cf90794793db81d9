//! Completion. The text before the cursor decides what sort of name fits, and the client filters.

use curryc_core::{Name, OrderedMap, OrderedSet, Symbol};
use curryc_frontend::index::{self, Local, LocalKind, Target};
use curryc_frontend::interface::{Doc, Shape, ValueKind};
use curryc_frontend::{Provider, is_advisable};
use curryc_syntax::{Span, is_operator, is_symbol, prefix_form};
use lsp_types::{
    CompletionItem, CompletionItemKind as Kind, CompletionParams, CompletionTextEdit,
    CompletionTriggerKind, TextEdit,
};

use super::{Context, lenses};
use crate::describe::words::is_in_identifier;
use crate::lsp::protocol::Answer;
use crate::lsp::protocol::client::documentation;
use crate::lsp::workspace::{Analysis, File};

#[rustfmt::skip]
const KEYWORDS: &[&str] = &[
    "case", "class", "data", "default", "deriving", "do", "else", "external", "fcase", "free", "if",
    "import", "in", "infix", "infixl", "infixr", "instance", "let", "module", "newtype", "of", "then",
    "type", "where",
];

/// What may stand at the cursor.
#[derive(Clone, Copy, PartialEq)]
enum Site {
    Module,
    /// In the list of an import.
    ExportOf(Symbol),
    Export,
    Type,
    Value,
}

struct Offer {
    label: String,
    kind: Kind,
    detail: Option<String>,
    doc: Doc,
    /// The lower, the nearer it is defined.
    rank: u8,
}

pub fn completion(context: &mut Context, params: CompletionParams) -> Answer<Vec<CompletionItem>> {
    let (analysis, offset) = context.workspace.at(&params.text_document_position)?;
    let file = analysis.file();
    let (qualifier, word) = typed(file.before(offset));
    let start = offset - (word.len() + qualifier.map_or(0, |it| it.len() + 1)) as u32;
    let is_by_dot = params
        .context
        .is_some_and(|it| it.trigger_kind == CompletionTriggerKind::TRIGGER_CHARACTER);
    let tokens = curryc_syntax::code_spans(&file.sources, file.id);
    let site = site(file, &tokens, start, offset).filter(|_| !is_by_dot || qualifier.is_some());
    let mut offers = match site {
        None => Vec::new(),
        Some(Site::Module) => {
            let known = context.workspace.project(file).finder.known_modules();
            modules(
                known.into_iter().filter(|&it| it != file.name() && is_advisable(&it)),
                qualifier,
            )
        }
        Some(site) => names(&analysis, site, qualifier, word),
    };
    if let (Some(site @ (Site::Value | Site::Type)), None) = (site, qualifier) {
        // The tree of an unfinished line ends at its last token.
        let last = tokens.iter().map(|it| it.end).rfind(|&end| end <= start).unwrap_or(offset);
        let is_continued =
            file.before(start).starts_with([' ', '\t', '>']) || last >= file.line_at(offset).start;
        offers.extend(locals(
            &analysis,
            site,
            word,
            [offset, if is_continued { last } else { offset }],
        ));
        let keywords = KEYWORDS.iter().filter(|_| !is_operator(word));
        offers.extend(keywords.map(|&it| Offer::new(it, Kind::KEYWORD, 4)));
    }
    offers.sort_by_key(|offer| offer.rank);
    let range = file.range(Span { start: offset - word.len() as u32, end: offset, file: file.id });
    let mut items = OrderedMap::default();
    for Offer { label, kind, detail, doc, rank } in offers {
        items.entry(label.clone()).or_insert_with(|| CompletionItem {
            kind: Some(kind),
            detail,
            documentation: documentation(&doc, context.client.markdown_in_completion),
            sort_text: Some(format!("{rank}{label}")),
            text_edit: Some(CompletionTextEdit::Edit(TextEdit::new(range, label.clone()))),
            label,
            ..Default::default()
        });
    }
    Ok(items.into_values().collect())
}

/// The qualifier and the start of a name with which a line ends.
fn typed(line: &str) -> (Option<&str>, &str) {
    let suffix = |is_in: &dyn Fn(char) -> bool, text: &str| text.trim_end_matches(is_in).len();
    let mut start = suffix(&is_in_identifier, line);
    if start == line.len() {
        start = suffix(&is_symbol, line);
        let follows_name = line[..start].ends_with(is_in_identifier);
        start += usize::from(follows_name && line[start..].starts_with('.'));
    }
    let qualifier = line[..start].strip_suffix('.').map(|before| {
        before[suffix(&|c| c == '.' || is_in_identifier(c), before)..]
            .rsplit("..")
            .next()
            .unwrap_or("")
    });
    (
        qualifier.filter(|it| it.starts_with(char::is_alphabetic) && !it.ends_with('.')),
        &line[start..],
    )
}

/// For the name that starts at `start`. `None` in a comment or a literal.
fn site(file: &File, tokens: &[Span], start: u32, cursor: u32) -> Option<Site> {
    if lenses::goal_in(file.before(cursor)).is_some() {
        return Some(Site::Value);
    }
    let before = &tokens[..tokens.partition_point(|token| token.end <= start)];
    let gap =
        file.slice(Span { start: before.last().map_or(0, |it| it.end), end: start, file: file.id });
    let in_line = gap.rsplit('\n').next().unwrap_or(gap);
    let is_code = match tokens.get(before.len()) {
        _ if start == cursor => {
            !in_line.contains("--")
                && in_line.matches('"').count().is_multiple_of(2)
                && gap.matches("{-").count() <= gap.matches("-}").count()
        }
        next => next.is_some_and(|token| token.start <= start),
    };
    is_code.then_some(())?;
    // The tokens since the last line that is indented less than the cursor's, and so on.
    let indentation = |offset| {
        file.before(offset).len() - file.before(offset).trim_start_matches([' ', '\t', '>']).len()
    };
    let (mut words, mut least, mut line) = (Vec::new(), indentation(start), file.line_at(start));
    for &token in before.iter().rev() {
        if token.start < line.start && least == indentation(tokens[0].start) {
            break;
        } else if token.start >= line.start || indentation(token.start) < least {
            (least, line) = (indentation(token.start), file.line_at(token.start));
            words.push(file.slice(token));
        }
    }
    words.reverse();
    Some(site_after(&words))
}

fn site_after(words: &[&str]) -> Site {
    let has = |word| words.contains(&word);
    match words {
        ["import", "qualified", module, ..] | ["import", module, ..] if has("(") => {
            return Site::ExportOf((*module).into());
        }
        ["import", ..] => return Site::Module,
        ["module", ..] if !has("where") => return Site::Export,
        ["data" | "newtype" | "type" | "default", ..] => return Site::Type,
        ["class" | "instance", ..] if !has("where") => return Site::Type,
        _ => {}
    }
    let mut closed = 0_usize;
    for &word in words.iter().rev() {
        match word {
            ")" | "]" | "}" => closed += 1,
            "(" | "[" | "{" => closed = closed.saturating_sub(1),
            "::" if closed == 0 => return Site::Type,
            "=" | "<-" | "|" | ";" | "where" | "in" | "then" | "else" | "of" if closed == 0 => {
                break;
            }
            _ => {}
        }
    }
    Site::Value
}

/// What is left of each name after the qualifier.
fn modules(names: impl Iterator<Item = Symbol>, qualifier: Option<&str>) -> Vec<Offer> {
    let prefix = qualifier.map_or_else(String::new, |it| format!("{it}."));
    names.filter_map(|it| Some(Offer::new(it.strip_prefix(&prefix)?, Kind::MODULE, 3))).collect()
}

fn names(analysis: &Analysis, site: Site, qualifier: Option<&str>, word: &str) -> Vec<Offer> {
    let (environment, own) = (&analysis.environment, analysis.unit.name());
    let targets = match site {
        Site::ExportOf(module) => environment.interface(module).map_or_else(Vec::new, |it| {
            let name = |(&name, &module): (&Symbol, &Symbol)| Name { module, name };
            let types = it.exports.types.iter().map(name).map(Target::Type);
            types.chain(it.exports.values.iter().map(name).map(Target::Value)).collect()
        }),
        _ => index::visible(environment, own, qualifier.map(Symbol::from)),
    };
    let is_listed = matches!(site, Site::Export | Site::ExportOf(_));
    let (mut offers, mut qualifiers) = (Vec::new(), OrderedSet::default());
    for target in targets {
        let rank = |module| if module == own { 1 } else { 2 };
        offers.extend(match target {
            Target::Value(name) if site != Site::Type => environment.value(name).map(|value| {
                let kind = match value.kind {
                    ValueKind::Operation { .. } => Kind::FUNCTION,
                    ValueKind::Constructor { .. } => Kind::CONSTRUCTOR,
                    ValueKind::Label { .. } => Kind::FIELD,
                    ValueKind::Method { .. } => Kind::METHOD,
                };
                let detail = analysis.scheme(name).map(ToString::to_string);
                Offer {
                    detail,
                    doc: value.doc.clone(),
                    ..Offer::new(&name.name, kind, rank(name.module))
                }
            }),
            Target::Type(name) if site != Site::Value => {
                environment.type_definition(name).map(|it| {
                    let kind =
                        if let Shape::Class(_) = it.shape { Kind::INTERFACE } else { Kind::STRUCT };
                    Offer { doc: it.doc.clone(), ..Offer::new(&name.name, kind, rank(name.module)) }
                })
            }
            Target::Module(module) if !module.contains("Internal") => {
                qualifiers.insert(module);
                None
            }
            _ => None,
        });
    }
    offers.extend(modules(qualifiers.into_iter(), qualifier));
    if is_listed && !is_operator(word) {
        offers.iter_mut().for_each(|offer| offer.label = prefix_form(&offer.label));
    } else {
        offers.retain(|offer| is_operator(&offer.label) == is_operator(word));
    }
    offers
}

/// Those in scope at one of the offsets, the innermost first.
fn locals(analysis: &Analysis, site: Site, word: &str, offsets: [u32; 2]) -> Vec<Offer> {
    let reaches = |span: Span, offset| span.start <= offset && offset <= span.end;
    let fits = |local: &&Local| {
        offsets.iter().any(|&offset| reaches(local.scope, offset))
            && !reaches(local.span, offsets[0])
            && (local.kind == LocalKind::TypeVariable) == (site == Site::Type)
            && is_operator(&local.name) == is_operator(word)
    };
    let offer = |local: &Local| {
        let kind = match local.kind {
            LocalKind::Function => Kind::FUNCTION,
            LocalKind::TypeVariable => Kind::TYPE_PARAMETER,
            LocalKind::Parameter | LocalKind::Free | LocalKind::Variable => Kind::VARIABLE,
        };
        let detail = analysis.local(local).map(|(scheme, ..)| scheme.to_string());
        Offer { detail, doc: local.doc.clone(), ..Offer::new(&local.name, kind, 0) }
    };
    analysis.unit.index.locals.iter().rev().filter(fits).map(offer).collect()
}

impl Offer {
    fn new(label: &str, kind: Kind, rank: u8) -> Self {
        Self { label: label.to_owned(), kind, detail: None, doc: None, rank }
    }
}
