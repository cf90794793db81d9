//! `data`, `newtype` and `type`.

use chumsky::prelude::*;

use super::layout::braced;
use super::state::Expected;
use super::tokens::{
    after, ahead, checked, documented, ident_of, identifier, listed, many, name, name_length,
    one_of, operator, optional, parenthesised, path, separated, spanned, token, token_if,
    unqualified,
};
use super::{P, types};
use crate::ast::{
    Constructor, ConstructorForm, Data, DataKind, DeclarationKind, Field, Ident, Synonym, Type,
    TypeKind,
};
use crate::token::Kind;
use crate::{Diagnostic, Span};

pub(super) fn declaration<'t>() -> P<'t, DeclarationKind> {
    let synonym = after(Kind::Type, head())
        .then(after(Kind::Equals, types::grammar().full))
        .map(|((name, parameters), ty)| DeclarationKind::Synonym(Synonym { name, parameters, ty }));
    let keyword = choice([
        token(Kind::Data).to(DataKind::Data),
        token(Kind::Newtype).to(DataKind::Newtype),
        after(Kind::External, token(Kind::Data)).to(DataKind::External),
    ]);
    let constructors = optional(after(Kind::Equals, separated(constructor(), Kind::Bar)));
    let class = path(token(Kind::Identifier));
    let classes =
        vec![class.clone().map(|class| vec![class]).boxed(), parenthesised(listed(class))];
    let deriving = optional(after(Kind::Deriving, one_of(Expected::Class, classes)));
    let data = keyword.then(head()).then(constructors).then(deriving).map(
        |(((kind, (name, parameters)), constructors), deriving)| Data {
            kind,
            name,
            parameters,
            constructors: constructors.unwrap_or_default(),
            deriving: deriving.unwrap_or_default(),
        },
    );
    checked(spanned(data.boxed()), check_shape).or(synonym).boxed()
}

fn check_shape((data, span): (Data, Span), faults: &mut Vec<Diagnostic>) -> DeclarationKind {
    match (data.kind, &data.constructors[..]) {
        (DataKind::Newtype, [only]) if only.fields.len() == 1 => {}
        (DataKind::Newtype, _) => faults.push(
            Diagnostic::error("a newtype has exactly one constructor with exactly one field")
                .at(span)
                .help("declare it with `data`"),
        ),
        (DataKind::External, [first, ..]) => {
            faults.push(Diagnostic::error("an external type has no constructors").at(first.span));
        }
        _ => {}
    }
    DeclarationKind::Data(data)
}

/// `T a b`
fn head<'t>() -> P<'t, (Ident, Vec<Ident>)> {
    let parameter = token_if(Expected::NAME, |tokens| {
        matches!(tokens[0].kind, Kind::Identifier | Kind::Underscore)
    });
    identifier().then(many(unqualified(path(parameter)))).boxed()
}

type Shape = (Ident, ConstructorForm, Vec<Field>);

fn constructor<'t>() -> P<'t, Constructor> {
    let types = types::grammar();
    let labelled =
        separated(unqualified(name()), Kind::Comma).then(after(Kind::DoubleColon, types.full));
    let fields = braced(listed(documented(labelled.boxed()))).map(|groups| {
        let mut fields = Vec::new();
        for ((labels, ty), doc, _) in groups {
            let field = |label| Field { label: Some(label), ty: ty.clone(), doc: doc.clone() };
            fields.extend(labels.into_iter().map(field));
        }
        fields
    });
    let record =
        ahead(|tokens| name_length(tokens).is_some_and(|n| tokens[n].kind == Kind::OpenBrace))
            .ignore_then(unqualified(name()))
            .then(fields)
            .map(|(name, fields)| Some((name, ConstructorForm::Record, fields)));
    let symbolic = ahead(|tokens| name_length(tokens).is_some_and(|length| length > 1))
        .ignore_then(unqualified(name()))
        .then(many(types.atom))
        .map(|(name, types)| Some((name, ConstructorForm::Prefix, unlabelled(types))));
    let right = optional(unqualified(operator()).then(types.application.clone()).boxed());
    let plain = checked(types.application.then(right).boxed(), prefix_or_infix);
    let shape = one_of(Expected::Constructor, vec![record.boxed(), symbolic.boxed(), plain]);
    let constructor = documented(shape).map(|(shape, doc, span)| {
        let refused = || (Ident { name: "_".into(), span }, ConstructorForm::Prefix, Vec::new());
        let (name, form, fields) = shape.unwrap_or_else(refused);
        Constructor { name, form, fields, doc, span }
    });
    constructor.boxed()
}

/// `C a b` is parsed as a type, because `f a :+ b` starts alike.
fn prefix_or_infix(
    (left, right): (Type, Option<(Ident, Type)>),
    faults: &mut Vec<Diagnostic>,
) -> Option<Shape> {
    if let Some((name, right)) = right {
        if name.name == "!" && name.span.end == right.span.start && name.span.start > left.span.end
        {
            faults.push(
                Diagnostic::error("Curry has no strict fields")
                    .at(name.span)
                    .help("leave out the `!`, and use `$!` or `seq` where the value is built"),
            );
        }
        return Some((name, ConstructorForm::Infix, unlabelled(vec![left, right])));
    }
    let (head, arguments) = types::spine(left);
    if let TypeKind::Name(name) = head.kind {
        return Some((ident_of(name, faults), ConstructorForm::Prefix, unlabelled(arguments)));
    }
    faults.push(
        Diagnostic::error("expected the name of a constructor")
            .at(head.span)
            .help("to give a type another name, use `type`"),
    );
    None
}

fn unlabelled(types: Vec<Type>) -> Vec<Field> {
    types.into_iter().map(|ty| Field { label: None, ty, doc: None }).collect()
}
