//! Kind inference. A kind is a type built from `*` and `->`, and one that stays open is `*`.

use curryc_core::Name;
use curryc_syntax::{Diagnostic, Span};
use rustc_hash::FxHashMap;

use crate::interface::{Shape, TypeDefinition};
use crate::limits::type_too_large;
use crate::report::{Report, count};
use crate::solve::table::{Clash, Node, Table, Ty};
use crate::types::{Kind, Type};

pub struct Kinds {
    table: Table,
    star: Ty,
    /// The kinds of the parameters and of the result, for what is being declared.
    pending: FxHashMap<Name, (Vec<Ty>, Ty)>,
}

impl Default for Kinds {
    fn default() -> Self {
        let mut table = Table::default();
        Self { star: table.prelude("*"), table, pending: FxHashMap::default() }
    }
}

impl Kinds {
    pub fn fresh(&mut self) -> Ty {
        self.table.add(Node::Unknown(0))
    }

    /// Leaves the kinds of a definition open, until `settle`.
    pub fn assume(&mut self, definition: &TypeDefinition) {
        let parameters = definition.parameters.iter().map(|_| self.fresh()).collect();
        let synonym = matches!(definition.shape, Shape::Synonym(..));
        let result = if synonym { self.fresh() } else { self.star };
        self.pending.insert(definition.name, (parameters, result));
    }

    /// Writes the inferred kinds into a definition.
    pub fn settle(&self, definition: &mut TypeDefinition, span: Span, report: &mut Report) {
        let Some((parameters, result)) = self.pending.get(&definition.name) else { return };
        definition.kinds = parameters.iter().map(|&kind| self.export(kind)).collect();
        if let Shape::Synonym(_, kind) = &mut definition.shape {
            *kind = self.export(*result);
        }
        if self.table.is_overflown() {
            report.error(type_too_large(span));
        }
    }

    /// The kinds of the parameters and of the result.
    pub fn of(&mut self, definition: &TypeDefinition) -> (Vec<Ty>, Ty) {
        if let Some(pending) = self.pending.get(&definition.name) {
            return pending.clone();
        }
        let result = match &definition.shape {
            Shape::Synonym(_, kind) => self.import(kind),
            _ => self.star,
        };
        (definition.kinds.iter().map(|kind| self.import(kind)).collect(), result)
    }

    pub fn whole(&mut self, definition: &TypeDefinition) -> Ty {
        let (parameters, result) = self.of(definition);
        parameters.into_iter().rfold(result, |kind, parameter| self.table.function(parameter, kind))
    }

    /// The kind of a constructor that takes so many types of kind `*`.
    pub fn first_order(&mut self, arity: usize) -> Ty {
        (0..arity).fold(self.star, |kind, _| self.table.function(self.star, kind))
    }

    /// The kinds of the argument and of the result, unless the kind is `*`.
    pub fn split(&mut self, kind: Ty) -> Option<(Ty, Ty)> {
        self.table.split(kind, 0)
    }

    /// Requires a kind of the type at `span`, which starts with `head`.
    pub fn expect(
        &mut self,
        expected: Ty,
        found: Ty,
        head: &Type,
        span: Span,
        report: &mut Report,
    ) {
        let diagnostic = match self.table.unify(expected, found) {
            Ok(()) if self.table.is_overflown() => type_too_large(span),
            Ok(()) => return,
            Err(Clash::Infinite(..)) => Diagnostic::error(format!(
                "the type `{head}` would have to take itself as an argument"
            ))
            .at(span),
            Err(_) => mismatch(&self.export(expected), &self.export(found), head, span),
        };
        report.error(diagnostic);
    }

    pub fn import(&mut self, kind: &Kind) -> Ty {
        match kind {
            Kind::Type => self.star,
            Kind::Function(parameter, result) => {
                let (parameter, result) = (self.import(parameter), self.import(result));
                self.table.function(parameter, result)
            }
        }
    }

    fn export(&self, kind: Ty) -> Kind {
        fn of(ty: &Type) -> Kind {
            match ty.as_function() {
                Some((parameter, result)) => {
                    Kind::Function(of(parameter).into(), of(result).into())
                }
                None => Kind::Type,
            }
        }
        of(&self.table.export(kind, &mut |_, _| Type::prelude("*")))
    }
}

fn mismatch(expected: &Kind, found: &Kind, head: &Type, span: Span) -> Diagnostic {
    fn arity(kind: &Kind) -> usize {
        match kind {
            Kind::Type => 0,
            Kind::Function(_, result) => 1 + arity(result),
        }
    }
    let (needed, left) = (arity(expected), arity(found));
    let message = if left > needed {
        format!("the type `{head}` lacks {}", count(left - needed, "argument"))
    } else if left < needed {
        format!("a type that still takes {} is needed here", count(needed, "argument"))
    } else {
        format!("the type `{head}` takes arguments of the wrong kind")
    };
    Diagnostic::error(message)
        .label(span, format!("its kind is `{found}`, but must be `{expected}`"))
}
