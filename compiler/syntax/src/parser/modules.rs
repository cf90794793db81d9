//! A module's header, its exports, its imports and its body.

use chumsky::prelude::*;

use super::layout::{block, recovering};
use super::state::Expected;
use super::tokens::{
    after, before, checked, documented, ident_of, listed, name, one_of, optional, parenthesised,
    path, spanned, token, token_if, unqualified, word,
};
use super::{P, declarations, expressions};
use crate::ast::{Declaration, Export, Ident, Import, Item, Members, Module, Pragmas, Selection};
use crate::token::Kind;
use crate::{Diagnostic, Span};

/// Leaves the pragmas and the span to its caller. `recover` is for the [`body`].
pub(super) fn module<'t>(recover: bool) -> P<'t, Module> {
    let exports = vec![
        after(Kind::Module, module_name()).map(Export::Module).boxed(),
        item().map(Export::Item).boxed(),
    ];
    let exports = optional(parenthesised(listed(one_of(Expected::NAME, exports))));
    let header = before(after(Kind::Module, module_name()).then(exports).boxed(), Kind::Where);
    let module = optional(documented(header)).then(body(recover));
    let module = module.map(|(header, (imports, declarations))| {
        let (name, exports, doc) = match header {
            Some(((name, exports), doc, _)) => (Some(name), exports, doc),
            None => (None, None, None),
        };
        let (pragmas, span) = (Pragmas::default(), Span::NOWHERE);
        Module { doc, pragmas, name, exports, imports, declarations, span }
    });
    module.boxed()
}

enum Part {
    Import(Import),
    Declaration(Declaration),
}

/// Imports and then declarations. With `recover`, a syntax error spoils only one of them.
pub(super) fn body<'t>(recover: bool) -> P<'t, (Vec<Import>, Vec<Declaration>)> {
    let declaration = declarations::top_level(&expressions::grammar()).map(Part::Declaration);
    let part = import().map(Part::Import).or(declaration).boxed();
    let part = if recover { recovering(part) } else { part.map(Some).boxed() };
    checked(block(part), |parts, faults| {
        let (mut imports, mut declarations) = (Vec::new(), Vec::<Declaration>::new());
        for part in parts.into_iter().flatten() {
            match (part, declarations.first()) {
                (Part::Declaration(declaration), _) => declarations.push(declaration),
                (Part::Import(import), None) => imports.push(import),
                (Part::Import(import), Some(first)) => {
                    faults.push(
                        Diagnostic::error("an import must come before all declarations")
                            .at(import.span)
                            .label(first.span, "move it above this"),
                    );
                    imports.push(import);
                }
            }
        }
        (imports, declarations)
    })
}

fn import<'t>() -> P<'t, Import> {
    let items = checked(parenthesised(listed(item())), |items, faults| {
        items.iter().for_each(|item| _ = ident_of(item.path, faults));
        items
    });
    let hiding = word("hiding").ignore_then(items.clone()).map(Selection::Hiding);
    let selection = optional(hiding.or(items.map(Selection::Only)).boxed());
    let parts = after(Kind::Import, optional(word("qualified")))
        .then(module_name())
        .then(optional(word("as").ignore_then(module_name()).boxed()))
        .then(selection);
    let import = spanned(parts.boxed()).map(|((((qualified, module), alias), selection), span)| {
        let selection = selection.unwrap_or(Selection::Everything);
        Import { module, qualified: qualified.is_some(), alias, selection, span }
    });
    import.boxed()
}

fn item<'t>() -> P<'t, Item> {
    let listed = listed(unqualified(name())).map(Members::Listed);
    let members = token(Kind::DotDot).to(Members::All).or(listed).boxed();
    name()
        .then(optional(parenthesised(members)))
        .map(|(path, members)| Item { path, members: members.unwrap_or(Members::Absent) })
        .boxed()
}

fn module_name<'t>() -> P<'t, Ident> {
    path(token_if(Expected::Module, |tokens| tokens[0].kind == Kind::Identifier))
        .map(|path| Ident { name: path.to_string().into(), span: path.span })
        .boxed()
}
