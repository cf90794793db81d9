//! Hover: the type at a use, the documentation, and whether an operation is deterministic.

use curryc_core::{Name, OrderedSet, Symbol};
use curryc_frontend::determinism::{self, Cause, Verdict};
use curryc_frontend::index::{Local, LocalKind, Mention, Target};
use curryc_frontend::interface::ValueKind;
use curryc_frontend::types::{Scheme, Type, variable_name};
use curryc_syntax::prefix_form;
use lsp_types::{Hover, HoverContents, HoverParams};

use super::Context;
use crate::describe;
use crate::lsp::protocol::Answer;
use crate::lsp::protocol::client::markup;
use crate::lsp::workspace::Analysis;

#[derive(Default)]
struct Card {
    code: String,
    paragraphs: Vec<String>,
}

pub fn hover(context: &mut Context, params: HoverParams) -> Answer<Option<Hover>> {
    let (analysis, offset) = context.workspace.at(&params.text_document_position_params)?;
    let mention = analysis.unit.index.at(offset);
    let literal = || {
        let (span, ty) = analysis.literal(offset)?;
        let text =
            Some(analysis.file().slice(span)).filter(|it| it.len() <= 40 && !it.contains('\n'));
        Some((span, Card { code: format!("{} :: {ty}", text.unwrap_or("_")), ..Card::default() }))
    };
    let named = || mention.and_then(|it| Some((it.span, card(&analysis, it)?)));
    let is_on_name = mention.is_some_and(|it| offset < it.written.end);
    let found = if is_on_name { named() } else { literal().or_else(named) };
    Ok(found.map(|(span, Card { code, mut paragraphs })| {
        let (code, is_markdown) = (code.trim_end(), context.client.markdown_in_hover);
        paragraphs
            .insert(0, if is_markdown { format!("```curry\n{code}\n```") } else { code.into() });
        let contents = HoverContents::Markup(markup(paragraphs.join("\n\n"), is_markdown));
        Hover { contents, range: Some(analysis.file().range(span)) }
    }))
}

fn card(analysis: &Analysis, mention: &Mention) -> Option<Card> {
    let environment = &analysis.environment;
    let origin = |module| (module != analysis.unit.name()).then(|| format!("From `{module}`."));
    let (code, paragraphs) = match mention.target {
        Target::Value(name) => {
            let (value, used) = (environment.value(name)?, analysis.use_of(mention));
            let (ty, dictionaries) = used.map_or((None, &[][..]), |(ty, all)| (Some(ty), all));
            let is_operation =
                matches!(value.kind, ValueKind::Operation { .. } | ValueKind::Method { .. });
            let verdict =
                is_operation.then(|| match determinism::of(environment, name, dictionaries) {
                    Verdict::Deterministic if is_damaged(analysis, name) => {
                        Verdict::Doubtful(Vec::new(), Cause::Error)
                    }
                    verdict => verdict,
                });
            let code = signatures(name.name, ty, analysis.scheme(name)?) + &describe::fixity(value);
            (code, vec![value.doc.clone(), verdict.map(judgement), origin(name.module)])
        }
        Target::Type(name) => {
            let definition = environment.type_definition(name)?;
            let code = describe::type_declaration(environment, definition);
            (code, vec![definition.doc.clone(), origin(name.module)])
        }
        Target::Module(name) => {
            (format!("module {name}"), vec![environment.interface(name)?.doc.clone()])
        }
        Target::Local(local) => {
            return local_card(analysis, mention, &analysis.unit.index.locals[local]);
        }
        Target::Unknown => return None,
    };
    Some(Card { code, paragraphs: paragraphs.into_iter().flatten().collect() })
}

fn local_card(analysis: &Analysis, mention: &Mention, local: &Local) -> Option<Card> {
    if local.kind == LocalKind::TypeVariable {
        return Some(Card {
            code: local.name.to_string(),
            paragraphs: vec!["A type variable.".into()],
        });
    }
    let (scheme, var, around) = analysis.local(local)?;
    let remark = match local.kind {
        LocalKind::Function => {
            Some(judgement(determinism::of_local(&analysis.environment, around, var)))
        }
        LocalKind::Free => Some("A free variable.".to_owned()),
        _ => None,
    };
    let used = analysis.use_of(mention).map(|(ty, _)| ty).filter(|_| !scheme.variables.is_empty());
    let code = signatures(local.name, used, &scheme);
    Some(Card { code, paragraphs: local.doc.iter().cloned().chain(remark).collect() })
}

/// Whether a syntax error has cut into the rules of an operation.
fn is_damaged(analysis: &Analysis, name: Name) -> bool {
    let Some(unit) = analysis.units.get(&name.module).filter(|it| !it.is_prebuilt) else {
        return false;
    };
    let own = unit.module.tree.functions.iter().filter(|function| function.name == name);
    own.flat_map(|it| &it.definition.rules)
        .any(|rule| unit.file.syntax().0.damage.covers(rule.span))
}

/// The type at a use, and then the general one if that is another.
fn signatures(name: Symbol, used: Option<Type>, general: &Scheme) -> String {
    let name = prefix_form(&name);
    match used.filter(|used| canonical(used) != canonical(&general.ty)) {
        Some(used) => format!("{name} :: {used}\n-- in general:\n{name} :: {general}\n"),
        None => format!("{name} :: {general}\n"),
    }
}

/// The type with its variables named in their order.
fn canonical(ty: &Type) -> Type {
    let variables = Vec::from_iter(OrderedSet::from_iter(ty.variables()));
    let names: Vec<_> = (0..variables.len()).map(variable_name).map(Type::variable).collect();
    ty.substitute(&variables, &names)
}

fn judgement(verdict: Verdict) -> String {
    let Verdict::Doubtful(calls, cause) = verdict else {
        return "This operation is deterministic.".to_owned();
    };
    let fact = match cause {
        Cause::Choice => "makes a choice".to_owned(),
        Cause::OverlappingRules(None) => "has overlapping rules".to_owned(),
        Cause::OverlappingRules(Some(local)) => {
            format!("has a local `{local}` with overlapping rules")
        }
        Cause::OverlappingAlternatives => "has an `fcase` with overlapping alternatives".to_owned(),
        Cause::FreeVariable => "has a free variable".to_owned(),
        Cause::FunctionalPattern => "has a functional pattern".to_owned(),
        Cause::Error => "has errors".to_owned(),
        Cause::External => "is written in Rust".to_owned(),
    };
    let way = match &calls[..] {
        [] => "it".to_owned(),
        [only] => format!("it calls `{}`, which", only.name),
        [first, .., last] => format!("through `{}` it calls `{}`, which", first.name, last.name),
    };
    match cause {
        Cause::Error | Cause::External => {
            format!("Whether it makes choices is not known: {way} {fact}.")
        }
        _ => format!("This operation may be non-deterministic: {way} {fact}."),
    }
}
