//! What a `TABLE` pragma asks of an operation's type: data that can be compared, and perhaps an order.

use curryc_core::Name;
use curryc_syntax::Diagnostic;
use curryc_syntax::ast::{self, Keeps};
use rustc_hash::FxHashSet;

use super::Inference;
use crate::Environment;
use crate::report::count;
use crate::solve::Reason;
use crate::solve::table::Ty;
use crate::typed::{Function, Table};
use crate::types::{Type, arrow};

impl Inference<'_> {
    pub(super) fn table(&mut self, table: ast::Table, result: Ty) -> Table {
        let span = table.name.span;
        let mut best = |word: &str| self.want_class("Ord", result, span, Reason::Use(word.into()));
        let best = match table.keeps {
            Keeps::All => None,
            Keeps::Minimum => Some((false, best("minimum"))),
            Keeps::Maximum => Some((true, best("maximum"))),
        };
        Table { span, best }
    }

    /// What a type variable stands for is checked when the operation is called.
    pub(super) fn check_table(&mut self, function: &Function) {
        let (name, definition) = (function.name.name, &function.definition);
        let Some((table, rule)) = definition.table.as_ref().zip(definition.rules.first()) else {
            return;
        };
        let (parameters, result) = definition.scheme.ty.parameters_and_result();
        let diagnostic = Diagnostic::error(format!("`{name}` cannot have a table"));
        let environment = self.solver.environment;
        let mut parts = parameters.iter().map(|&ty| ("takes", ty)).chain([("gives", result)]);
        let diagnostic = match parts.find(|(_, ty)| holds_function(environment, ty)) {
            Some((verb, ty)) => {
                let relation = match ty.constructor() {
                    Some(head) if head == arrow() => "is a function",
                    Some(head) if head == Name::prelude("IO") => "is an action",
                    _ => "holds a function, an action or an `IORef`",
                };
                diagnostic
                    .label(table.span, format!("it {verb} `{ty}`, which {relation}"))
                    .note("a table compares arguments and values in full, so they must be data")
            }
            None if parameters.len() > rule.patterns.len() => diagnostic
                .label(table.span, "it gives a function")
                .label(rule.span, format!("has {}", count(rule.patterns.len(), "parameter")))
                .help(format!("write its rules with {}", count(parameters.len(), "parameter"))),
            None => return,
        };
        self.error(|_| diagnostic);
    }
}

fn holds_function(environment: &Environment, ty: &Type) -> bool {
    let (mut pending, mut seen) = (vec![ty], FxHashSet::default());
    while let Some(ty) = pending.pop() {
        pending.extend(ty.arguments());
        let Some(head) = ty.constructor().filter(|&head| seen.insert(head)) else { continue };
        if head == arrow() || head == Name::new("Data.IORef", "IORef") {
            return true;
        }
        let constructors =
            environment.type_definition(head).map_or(&[][..], |it| it.constructors());
        pending.extend(constructors.iter().flat_map(|constructor| &constructor.fields));
    }
    false
}
