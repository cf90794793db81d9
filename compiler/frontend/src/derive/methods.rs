//! Builds the rules of derived methods. The classes' defaults supply the other methods.

use curryc_core::{Literal, Name, Var, VarSupply};
use curryc_syntax::Span;

use super::Class;
use crate::Environment;
use crate::interface::{Constructor, TypeDefinition};
use crate::resolve::tree::{Expr, ExprKind, Pattern, PatternKind, Rule};

pub struct Builder<'a> {
    pub environment: &'a Environment,
    pub definition: &'a TypeDefinition,
    pub span: Span,
    pub variables: &'a mut VarSupply,
}

impl<'a> Builder<'a> {
    pub(super) fn methods(&mut self, class: Class) -> Vec<(&'static str, Vec<Rule>)> {
        match class {
            Class::Eq => vec![("==", self.equality("=="))],
            Class::Data => vec![("===", self.equality("===")), ("aValue", self.any_value())],
            Class::Ord => vec![("compare", self.comparison())],
            Class::Show => vec![("showsPrec", self.show())],
            Class::Read => vec![("readsPrec", self.read())],
            Class::Enum => self.enumeration(),
            Class::Bounded => vec![
                ("minBound", self.bound("minBound", self.constructors().first())),
                ("maxBound", self.bound("maxBound", self.constructors().last())),
            ],
        }
    }

    /// `label (C _ x _) = x`
    pub fn selection(&mut self, constructor: &Constructor, index: usize) -> Rule {
        let var = self.variables.fresh(constructor.labels[index]);
        let field = |position| if position == index { self.bind(var) } else { self.wildcard() };
        let pattern = self.pattern(constructor, (0..constructor.fields.len()).map(field).collect());
        Rule::made_up(vec![pattern], self.local(var))
    }

    /// `aValue = C1 ? C2 aValue aValue ? ...`
    fn any_value(&mut self) -> Vec<Rule> {
        let values =
            self.constructors().iter().map(|constructor| self.filled(constructor, "aValue"));
        vec![Rule::made_up(
            Vec::new(),
            self.joined("?", values.collect(), || self.call("failed", [])),
        )]
    }

    fn bound(&self, method: &str, constructor: Option<&Constructor>) -> Vec<Rule> {
        constructor
            .map(|constructor| Rule::made_up(Vec::new(), self.filled(constructor, method)))
            .into_iter()
            .collect()
    }

    /// A constructor with a method in each field.
    fn filled(&self, constructor: &Constructor, method: &str) -> Expr {
        let fields = constructor.fields.iter().map(|_| self.call(method, []));
        self.constructor(constructor).apply(fields.collect(), self.span)
    }

    fn enumeration(&mut self) -> Vec<(&'static str, Vec<Rule>)> {
        let constructors = self.constructors();
        let (first, last) = (&constructors[0], &constructors[constructors.len() - 1]);
        let to_enum = constructors.iter().enumerate().map(|(index, constructor)| {
            let pattern = PatternKind::Literal(Literal::Int(index.into())).at(self.span);
            Rule::made_up(vec![pattern], self.constructor(constructor))
        });
        let to_enum = to_enum.collect();
        let [start, x, y] = ["x", "x", "y"].map(|name| self.variables.fresh(name));
        let from = self.call("enumFromTo", [self.local(start), self.constructor(last)]);
        let rising = self.call("<=", [x, y].map(|var| self.call("fromEnum", [self.local(var)])));
        let end = ExprKind::If(
            rising.into(),
            self.constructor(last).into(),
            self.constructor(first).into(),
        );
        let from_then =
            self.call("enumFromThenTo", [self.local(x), self.local(y), end.at(self.span)]);
        vec![
            ("fromEnum", self.index_rules()),
            ("toEnum", to_enum),
            ("enumFrom", vec![Rule::made_up(vec![self.bind(start)], from)]),
            ("enumFromThen", vec![Rule::made_up(vec![self.bind(x), self.bind(y)], from_then)]),
        ]
    }

    /// The rules that give the position of a constructor.
    pub(super) fn index_rules(&self) -> Vec<Rule> {
        let constructors = self.constructors().iter().enumerate();
        constructors
            .map(|(index, c)| Rule::made_up(vec![self.ignoring_fields(c)], self.int(index)))
            .collect()
    }

    pub(super) fn constructors(&self) -> &'a [Constructor] {
        self.definition.constructors()
    }

    /// `a op (b op c)`
    pub(super) fn joined(
        &self,
        operator: &str,
        operands: Vec<Expr>,
        none: impl FnOnce() -> Expr,
    ) -> Expr {
        operands
            .into_iter()
            .rev()
            .reduce(|rest, operand| self.call(operator, [operand, rest]))
            .unwrap_or_else(none)
    }

    pub(super) fn call<const N: usize>(&self, name: &str, arguments: [Expr; N]) -> Expr {
        Expr::prelude(name, arguments.into(), self.span)
    }

    pub(super) fn constructor(&self, constructor: &Constructor) -> Expr {
        ExprKind::Constructor(constructor.name).at(self.span)
    }

    /// A constructor of the Prelude without fields.
    pub(super) fn constant(&self, name: &str) -> Expr {
        ExprKind::Constructor(Name::prelude(name)).at(self.span)
    }

    pub(super) fn int(&self, value: usize) -> Expr {
        ExprKind::Literal(Literal::Int(value.into())).at(self.span)
    }

    pub(super) fn local(&self, var: Var) -> Expr {
        ExprKind::Local(var).at(self.span)
    }

    pub(super) fn bind(&self, var: Var) -> Pattern {
        PatternKind::Variable(var).at(self.span)
    }

    pub(super) fn wildcard(&self) -> Pattern {
        PatternKind::Wildcard.at(self.span)
    }

    fn pattern(&self, constructor: &Constructor, fields: Vec<Pattern>) -> Pattern {
        PatternKind::Constructor(constructor.name, fields).at(self.span)
    }

    pub(super) fn ignoring_fields(&self, constructor: &Constructor) -> Pattern {
        self.pattern(constructor, constructor.fields.iter().map(|_| self.wildcard()).collect())
    }

    /// A pattern with a variable for each field, and those variables.
    pub(super) fn binding_fields(
        &mut self,
        constructor: &Constructor,
        name: &str,
    ) -> (Pattern, Vec<Expr>) {
        let variables: Vec<Var> =
            constructor.fields.iter().map(|_| self.variables.fresh(name)).collect();
        let pattern =
            self.pattern(constructor, variables.iter().map(|&var| self.bind(var)).collect());
        (pattern, variables.iter().map(|&var| self.local(var)).collect())
    }
}
