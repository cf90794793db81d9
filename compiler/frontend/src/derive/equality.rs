//! Derived `==`, `===` and `compare`.
//!
//! Each narrows its left argument and then its right one, over all constructors, as a rule for each
//! pair of constructors would. Only a small type gets those rules. A larger one first compares the
//! positions of the constructors, which keeps the code linear in their number.

use std::cmp::Ordering;

use super::methods::Builder;
use crate::interface::Constructor;
use crate::resolve::tree::{Body, CaseKind, Expr, ExprKind, Group, Pattern, RightSide, Rule};

const MOST_CONSTRUCTORS_IN_PAIRS: usize = 3;

/// How to compare two terms.
struct Comparison<'a> {
    /// Compares two fields.
    method: &'a str,
    /// Compares the positions of two constructors.
    on_positions: &'a str,
    /// Combines one result with the later ones.
    then: &'a str,
    less: &'a str,
    equal: &'a str,
    greater: &'a str,
}

impl Builder<'_> {
    pub(super) fn equality(&mut self, method: &str) -> Vec<Rule> {
        let (less, equal, greater) = ("False", "True", "False");
        self.compare(&Comparison { method, on_positions: "==", then: "&&", less, equal, greater })
    }

    pub(super) fn comparison(&mut self) -> Vec<Rule> {
        let (method, less, equal, greater) = ("compare", "LT", "EQ", "GT");
        self.compare(&Comparison {
            method,
            on_positions: method,
            then: "thenCompare",
            less,
            equal,
            greater,
        })
    }

    fn compare(&mut self, how: &Comparison) -> Vec<Rule> {
        match self.constructors().len() {
            0 => {
                vec![Rule::made_up(vec![self.wildcard(), self.wildcard()], self.call("failed", []))]
            }
            1..=MOST_CONSTRUCTORS_IN_PAIRS => self.in_pairs(how),
            _ => vec![self.by_position(how)],
        }
    }

    fn in_pairs(&mut self, how: &Comparison) -> Vec<Rule> {
        let mut rules = Vec::new();
        for (i, left) in self.constructors().iter().enumerate() {
            for (j, right) in self.constructors().iter().enumerate() {
                let differing = |result| {
                    ([left, right].map(|c| self.ignoring_fields(c)), self.constant(result))
                };
                let (patterns, result) = match i.cmp(&j) {
                    Ordering::Less => differing(how.less),
                    Ordering::Greater => differing(how.greater),
                    Ordering::Equal => self.fields(left, how),
                };
                rules.push(Rule::made_up(patterns.into(), result));
            }
        }
        rules
    }

    /// `x == y = position x == position y && case x of { C a -> case y of C b -> a == b; _ -> True }`
    fn by_position(&mut self, how: &Comparison) -> Rule {
        let [x, y, position] = ["x", "y", "position"].map(|name| self.variables.fresh(name));
        let mut alternatives = Vec::new();
        for constructor in
            self.constructors().iter().filter(|constructor| !constructor.fields.is_empty())
        {
            let ([left, right], result) = self.fields(constructor, how);
            let inner = self.case(self.local(y), vec![Rule::made_up(vec![right], result)]);
            alternatives.push(Rule::made_up(vec![left], inner));
        }
        let positions =
            [x, y].map(|var| self.local(position).apply(vec![self.local(var)], self.span));
        let mut result = self.call(how.on_positions, positions);
        if !alternatives.is_empty() {
            if alternatives.len() < self.constructors().len() {
                alternatives.push(Rule::made_up(vec![self.wildcard()], self.constant(how.equal)));
            }
            result = self.call(how.then, [result, self.case(self.local(x), alternatives)]);
        }
        let locals = vec![Group::single(position, self.span, self.index_rules())];
        Rule::made_up(
            vec![self.bind(x), self.bind(y)],
            RightSide { locals, body: Body::Plain(result) },
        )
    }

    /// Two patterns for one constructor, and the comparison of their fields.
    fn fields(&mut self, constructor: &Constructor, how: &Comparison) -> ([Pattern; 2], Expr) {
        let (left, left_fields) = self.binding_fields(constructor, "x");
        let (right, right_fields) = self.binding_fields(constructor, "y");
        let results =
            left_fields.into_iter().zip(right_fields).map(|(x, y)| self.call(how.method, [x, y]));
        ([left, right], self.joined(how.then, results.collect(), || self.constant(how.equal)))
    }

    fn case(&self, scrutinee: Expr, alternatives: Vec<Rule>) -> Expr {
        ExprKind::Case(CaseKind::Rigid, scrutinee.into(), alternatives).at(self.span)
    }
}
