//! Derived `showsPrec` and `readsPrec`, as in the Haskell report. Helpers in the Prelude do the work.

use curryc_core::{Literal, Symbol, Var, builtin};
use curryc_syntax::{is_operator, prefix_form};

use super::methods::Builder;
use crate::interface::Constructor;
use crate::resolve::tree::{CaseKind, Expr, ExprKind, Rule};
use crate::types::tuple_size;

/// The precedence of application.
const APPLICATION: usize = 10;

/// A part of a constructor's text.
enum Piece {
    Token(String),
    /// A field, at that precedence.
    Field(usize),
}

impl Builder<'_> {
    pub(super) fn show(&mut self) -> Vec<Rule> {
        let constructors = self.constructors();
        if constructors.iter().any(|constructor| !constructor.fields.is_empty()) {
            return constructors.iter().map(|constructor| self.show_one(constructor)).collect();
        }
        let value = self.variables.fresh("x");
        let names = constructors
            .iter()
            .map(|c| Rule::made_up(vec![self.ignoring_fields(c)], self.name(c.name.name)));
        let name = match constructors {
            [] => self.call("failed", []),
            _ => ExprKind::Case(CaseKind::Flexible, self.local(value).into(), names.collect())
                .at(self.span),
        };
        vec![Rule::made_up(
            vec![self.wildcard(), self.bind(value)],
            self.call("showString", [name]),
        )]
    }

    fn show_one(&mut self, constructor: &Constructor) -> Rule {
        let (context, name) = (self.variables.fresh("precedence"), constructor.name.name);
        let (pattern, fields) = self.binding_fields(constructor, "x");
        let shown = |precedence: usize| fields.into_iter().map(move |field| (precedence, field));
        let show = |(precedence, field)| self.call("showsPrec", [self.int(precedence), field]);
        let result = if constructor.fields.is_empty() {
            self.call("showString", [self.name(name)])
        } else if tuple_size(constructor.name).is_some() {
            self.call("showTuple", [self.list(shown(0).map(show))])
        } else if !constructor.labels.is_empty() {
            let pair = |(&label, field)| {
                ExprKind::Constructor(builtin::tuple(2))
                    .at(self.span)
                    .apply(vec![self.name(label), show(field)], self.span)
            };
            let fields = self.list(constructor.labels.iter().zip(shown(0)).map(pair));
            self.call("showsRecord", [self.local(context), self.name(name), fields])
        } else if let Some(fixity) = constructor.infix {
            let precedence = usize::from(fixity.precedence);
            let written = self.string(&if is_operator(&name) {
                name.to_string()
            } else {
                format!("`{name}`")
            });
            let function =
                self.call("showsInfix", [self.local(context), self.int(precedence), written]);
            function.apply(shown(precedence + 1).map(show).collect(), self.span)
        } else {
            self.call(
                "showsPrefix",
                [self.local(context), self.name(name), self.list(shown(APPLICATION + 1).map(show))],
            )
        };
        Rule::made_up(vec![self.bind(context), pattern], result)
    }

    pub(super) fn read(&mut self) -> Vec<Rule> {
        let context = self.variables.fresh("precedence");
        let is_word =
            |c: &&Constructor| c.fields.is_empty() && matches!(pieces(c).1[..], [Piece::Token(_)]);
        let (words, others): (Vec<_>, Vec<_>) = self.constructors().iter().partition(is_word);
        let words = (!words.is_empty()).then(|| self.read_words(&words));
        let parsers =
            words.into_iter().chain(others.into_iter().map(|other| self.read_one(other, context)));
        vec![Rule::made_up(vec![self.bind(context)], self.call("readsAny", [self.list(parsers)]))]
    }

    /// Reads the constructors that are one word, from two lists: those are less code than a parser each.
    fn read_words(&self, words: &[&Constructor]) -> Expr {
        let values = self.list(words.iter().map(|word| self.constructor(word)));
        let values = self.call("map", [self.call("readsValue", []), values]);
        let names = self.list(words.iter().map(|word| self.name(word.name.name)));
        let parsers = self.call("zipWith", [self.call("readsToken", []), values, names]);
        self.call("readParen", [self.constant("False"), self.call("readsAny", [parsers])])
    }

    fn read_one(&self, constructor: &Constructor, context: Var) -> Expr {
        let (precedence, pieces) = pieces(constructor);
        let start = self.call("readsValue", [self.constructor(constructor)]);
        let parser = pieces.into_iter().fold(start, |parser, piece| match piece {
            Piece::Token(token) => self.call("readsToken", [parser, self.string(&token)]),
            Piece::Field(precedence) => {
                self.call("readsField", [parser, self.call("readsPrec", [self.int(precedence)])])
            }
        });
        let in_parentheses = match precedence {
            Some(precedence) => self.call(">", [self.local(context), self.int(precedence)]),
            None => self.constant("False"),
        };
        self.call("readParen", [in_parentheses, parser])
    }

    fn name(&self, name: Symbol) -> Expr {
        self.string(&prefix_form(&name))
    }

    fn string(&self, text: &str) -> Expr {
        ExprKind::Literal(Literal::String(text.into())).at(self.span)
    }

    fn list(&self, elements: impl Iterator<Item = Expr>) -> Expr {
        let elements: Vec<Expr> = elements.collect();
        if elements.is_empty() {
            self.constant("[]")
        } else {
            ExprKind::List(elements).at(self.span)
        }
    }
}

/// How a constructor is written, and its precedence unless it never needs parentheses.
fn pieces(constructor: &Constructor) -> (Option<usize>, Vec<Piece>) {
    let tokens = |texts: &[&str]| {
        texts.iter().map(|&text| Piece::Token(text.to_owned())).collect::<Vec<_>>()
    };
    let prefix = |name: Symbol| {
        if is_operator(&name) { tokens(&["(", &name, ")"]) } else { tokens(&[&name]) }
    };
    let Constructor { name, fields, labels, infix } = constructor;
    let is_tuple = tuple_size(*name).is_some();
    if is_tuple || !labels.is_empty() {
        let mut pieces = if is_tuple { Vec::new() } else { prefix(name.name) };
        pieces.extend(tokens(&[if is_tuple { "(" } else { "{" }]));
        for index in 0..fields.len() {
            pieces.extend(tokens(if index == 0 { &[] } else { &[","] }));
            if let Some(&label) = labels.get(index) {
                pieces.extend(prefix(label).into_iter().chain(tokens(&["="])));
            }
            pieces.push(Piece::Field(0));
        }
        pieces.extend(tokens(&[if is_tuple { ")" } else { "}" }]));
        return (None, pieces);
    }
    if let Some(fixity) = infix {
        let (precedence, name) = (usize::from(fixity.precedence), name.name);
        let mut pieces =
            if is_operator(&name) { tokens(&[&name]) } else { tokens(&["`", &name, "`"]) };
        pieces.insert(0, Piece::Field(precedence + 1));
        pieces.push(Piece::Field(precedence + 1));
        return (Some(precedence), pieces);
    }
    let mut pieces = prefix(name.name);
    pieces.extend(fields.iter().map(|_| Piece::Field(APPLICATION + 1)));
    ((!fields.is_empty()).then_some(APPLICATION), pieces)
}
