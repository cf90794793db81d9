//! Lowers a function for a reader who needs its types, which are noted beside its Core.
//!
//! A newtype's constructor `N` stays a `Construct`, and its pattern matches `Call(N, [value])`.
//! Parameters and local functions keep their variables.
//!
//! Core has no place for a type, so an expression `e` becomes `let v = e in v`, with a note on `v`.
//! Only what shows its type is left bare: a literal, `True`, and a variable that has just one type.
//! What lowering makes up has a type that follows from its surroundings, or else a note as well.

use curryc_core::{Expr, Function, Var};
use rustc_hash::FxHashMap;

use super::{Lowerer, build, shown_name};
use crate::typed::{self, Binding, Definition, TypeId, Types};
use crate::types::{Constraint, Type};
use crate::{Environment, Module};

pub type Notes = FxHashMap<Var, Note>;

/// What a variable is.
#[derive(Clone)]
pub enum Note {
    Value(Type),
    /// A local function or variable, whose uses each have an annotation. The type has no context.
    Polymorphic(Type),
    Dictionary(Constraint),
    /// The `v` of `let v = e in v`.
    Annotation(Type),
    /// The function of `()` that a match calls to go on with its next alternative.
    Jump,
    /// The function that runs through the list of a generator.
    Loop(Type),
}

/// Gives nothing if a type inside the function is too large to be written out.
pub fn literally(
    environment: &Environment,
    module: &Module,
    function: &typed::Function,
) -> Option<(Function, Notes)> {
    let mut lowerer = Lowerer::new(environment, shown_name(function));
    lowerer.literal = Some(Notebook { types: &module.tree.types, notes: Some(Notes::default()) });
    lowerer.next_id = module.tree.variables;
    let lowered = lowerer.function(function);
    Some((lowered, lowerer.literal?.notes?))
}

pub(super) struct Notebook<'a> {
    types: &'a Types,
    /// Absent once a type was too large.
    notes: Option<Notes>,
}

/// Each of these does nothing unless the function is lowered literally.
impl Lowerer<'_> {
    pub(super) fn note(&mut self, var: Var, note: impl FnOnce(&Types) -> Option<Note>) {
        let Some(Notebook { types, notes: all @ Some(_) }) = &mut self.literal else { return };
        match (note(types), all) {
            (Some(note), Some(notes)) => _ = notes.insert(var, note),
            (_, all) => *all = None,
        }
    }

    fn noted(&self, var: Var) -> Option<&Note> {
        self.literal.as_ref()?.notes.as_ref()?.get(&var)
    }

    pub(super) fn note_value(&mut self, var: Var, ty: TypeId) {
        self.note(var, |types| types.get(ty).map(Note::Value));
    }

    pub(super) fn note_dictionaries(&mut self, definition: &Definition) {
        for (&var, constraint) in definition.dictionaries.iter().zip(&definition.scheme.context) {
            self.note(var, |_| Some(Note::Dictionary(constraint.clone())));
        }
    }

    pub(super) fn note_binding(&mut self, binding: &Binding) {
        let (var, scheme, patterns, right) = match binding {
            Binding::Function(var, Definition { scheme, rules, .. }) => {
                let Some(rule) = rules.first() else { return };
                (var, scheme, &rule.patterns[..], &rule.right)
            }
            Binding::Variable(var, scheme, right) => (var, scheme, &[][..], right),
            Binding::Free(var, ty, _) => return self.note(*var, |_| Some(Note::Value(ty.clone()))),
            Binding::Pattern(..) => return,
        };
        self.note(*var, |types| {
            let taking =
                |ty, pattern: &typed::Pattern| Some(Type::function(types.get(pattern.ty)?, ty));
            let ty = patterns.iter().try_rfold(types.get(right.ty()?)?, taking)?;
            Some(if scheme.variables.is_empty() { Note::Value(ty) } else { Note::Polymorphic(ty) })
        });
    }

    /// Annotates the use of a local function or variable, if that is polymorphic.
    pub(super) fn annotate_use(&mut self, var: Var, mention: Expr, ty: TypeId) -> Expr {
        match self.noted(var) {
            Some(Note::Polymorphic(_)) => self.annotate_with(mention, |types| types.get(ty)),
            _ => mention,
        }
    }

    pub(super) fn annotate(&mut self, expr: Expr, ty: TypeId) -> Expr {
        match expr {
            _ if self.literal.is_none() => expr,
            Expr::Var(_) | Expr::Literal(_) => expr,
            Expr::Let(var, ..) if matches!(self.noted(var), Some(Note::Annotation(_))) => expr,
            _ if expr == build::boolean(true) => expr,
            _ => self.annotate_with(expr, |types| types.get(ty)),
        }
    }

    pub(super) fn annotate_with(
        &mut self,
        expr: Expr,
        ty: impl FnOnce(&Types) -> Option<Type>,
    ) -> Expr {
        if self.literal.is_none() {
            return expr;
        }
        let var = self.fresh("annotated");
        self.note(var, |types| ty(types).map(Note::Annotation));
        build::lets([(var, expr)], Expr::Var(var))
    }
}
