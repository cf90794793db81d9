//! Derived `showsPrec` and `readsPrec`, as in the Haskell report. Helpers in the Prelude do the work.
//!
//! Other Curry systems choose the form of a constructor with two fields by its name, and not by its
//! declaration. So that what they write can be read, `readsPrec` takes both forms.

use curryc_core::{Fixity, Literal, Symbol, Var, builtin};
use curryc_syntax::{is_operator, prefix_form};

use super::methods::Builder;
use crate::environment::builtin::DEFAULT_FIXITY;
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

/// A way to write a constructor, and its precedence unless it never needs parentheses.
type Form = (Option<usize>, Vec<Piece>);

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
        let is_word = |c: &&Constructor| {
            c.fields.is_empty() && matches!(prefix_pieces(c).1[..], [Piece::Token(_)])
        };
        let (words, others): (Vec<_>, Vec<_>) = self.constructors().iter().partition(is_word);
        let words = (!words.is_empty()).then(|| self.read_words(&words));
        let forms = others.into_iter().flat_map(|constructor| {
            let fixity = self.read_infix(constructor);
            let infix = fixity.map(|fixity| infix_pieces(constructor.name.name, fixity));
            infix.into_iter().chain([prefix_pieces(constructor)]).map(move |it| (constructor, it))
        });
        let others = forms.map(|(constructor, form)| self.read_one(constructor, form, context));
        let parsers = words.into_iter().chain(others);
        vec![Rule::made_up(vec![self.bind(context)], self.call("readsAny", [self.list(parsers)]))]
    }

    /// The fixity of a constructor that is read between its fields.
    fn read_infix(&self, constructor: &Constructor) -> Option<Fixity> {
        let Constructor { name, fields, labels, infix } = constructor;
        let declared = || self.environment.value(*name).and_then(|value| value.fixity);
        let is_binary_operator = is_operator(&name.name) && fields.len() == 2 && labels.is_empty();
        infix.or_else(|| is_binary_operator.then(|| declared().unwrap_or(DEFAULT_FIXITY)))
    }

    /// Reads the constructors that are one word, from two lists: those are less code than a parser each.
    fn read_words(&self, words: &[&Constructor]) -> Expr {
        let values = self.list(words.iter().map(|word| self.constructor(word)));
        let values = self.call("map", [self.call("readsValue", []), values]);
        let names = self.list(words.iter().map(|word| self.name(word.name.name)));
        let parsers = self.call("zipWith", [self.call("readsToken", []), values, names]);
        self.call("readParen", [self.constant("False"), self.call("readsAny", [parsers])])
    }

    fn read_one(&self, constructor: &Constructor, form: Form, context: Var) -> Expr {
        let (precedence, pieces) = form;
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

fn tokens(texts: &[&str]) -> Vec<Piece> {
    texts.iter().map(|&text| Piece::Token(text.to_owned())).collect()
}

fn infix_pieces(name: Symbol, fixity: Fixity) -> Form {
    let precedence = usize::from(fixity.precedence);
    let mut pieces = if is_operator(&name) { tokens(&[&name]) } else { tokens(&["`", &name, "`"]) };
    pieces.insert(0, Piece::Field(precedence + 1));
    pieces.push(Piece::Field(precedence + 1));
    (Some(precedence), pieces)
}

fn prefix_pieces(constructor: &Constructor) -> Form {
    let prefix = |name: Symbol| {
        if is_operator(&name) { tokens(&["(", &name, ")"]) } else { tokens(&[&name]) }
    };
    let Constructor { name, fields, labels, .. } = constructor;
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
    let mut pieces = prefix(name.name);
    pieces.extend(fields.iter().map(|_| Piece::Field(APPLICATION + 1)));
    ((!fields.is_empty()).then_some(APPLICATION), pieces)
}
