//! The types in a function and in its local ones, as the front end has noted them.

use curryc_core::{Expr, Literal, Operation, Primitive, Symbol, Var, VarSupply, builtin};
use curryc_frontend::lower::{Note, Notes};
use curryc_frontend::types::{Constraint, Type};

#[derive(Default)]
pub struct Typing {
    pub notes: Notes,
}

impl Typing {
    /// Replaces the variables of the function's scheme by `types`, and keeps all others apart from those.
    pub fn new(mut notes: Notes, variables: &[Symbol], types: &[Type]) -> Self {
        let renamed = |name: Symbol| match variables.iter().position(|&own| own == name) {
            Some(position) => types[position].clone(),
            None => Type::variable(format!("{name}#").into()),
        };
        for ty in notes.values_mut().flat_map(types_in) {
            *ty = replace_variables(ty, &renamed);
        }
        Self { notes }
    }

    pub fn of_variable(&self, var: Var) -> Option<&Type> {
        match self.notes.get(&var)? {
            Note::Value(ty) | Note::Polymorphic(ty) | Note::Annotation(ty) | Note::Loop(ty) => {
                Some(ty)
            }
            Note::Dictionary(_) | Note::Jump => None,
        }
    }

    /// The type of an argument, of a scrutinee, or of a value whose variable has no note.
    pub fn of(&self, expr: &Expr) -> Option<Type> {
        match expr {
            Expr::Var(var) => self.of_variable(*var).cloned(),
            Expr::Let(var, ..) if self.is_annotation(*var) => self.of_variable(*var).cloned(),
            Expr::Literal(literal) => Some(literal_type(literal)),
            Expr::Primitive(Primitive::Operation(Operation::Unify), _) => Some(boolean()),
            Expr::Construct(name, _) if *name == builtin::boolean(true) => Some(boolean()),
            _ => None,
        }
    }

    pub fn of_binding(&self, var: Var, value: &Expr) -> Option<Type> {
        self.of_variable(var).cloned().or_else(|| self.of(value))
    }

    pub fn constraint(&self, var: Var) -> Option<&Constraint> {
        match self.notes.get(&var)? {
            Note::Dictionary(constraint) => Some(constraint),
            _ => None,
        }
    }

    pub fn is_annotation(&self, var: Var) -> bool {
        matches!(self.notes.get(&var), Some(Note::Annotation(_)))
    }

    pub fn is_polymorphic(&self, var: Var) -> bool {
        matches!(self.notes.get(&var), Some(Note::Polymorphic(_)))
    }

    pub fn is_jump(&self, var: Var) -> bool {
        matches!(self.notes.get(&var), Some(Note::Jump))
    }

    pub fn declare(&mut self, var: Var, ty: Type) {
        self.notes.insert(var, Note::Value(ty));
    }

    pub fn annotate(&mut self, expr: Expr, ty: Type, supply: &mut VarSupply) -> Expr {
        let var = supply.fresh("annotated");
        self.notes.insert(var, Note::Annotation(ty));
        Expr::Let(var, Box::new(expr), Box::new(Expr::Var(var)))
    }

    /// What an annotation is about, or else the expression itself.
    pub fn bare<'e>(&self, expr: &'e Expr) -> &'e Expr {
        match expr {
            Expr::Let(var, inner, _) if self.is_annotation(*var) => self.bare(inner),
            _ => expr,
        }
    }

    pub fn strip(&self, expr: Expr) -> Expr {
        match expr {
            Expr::Let(var, inner, _) if self.is_annotation(var) => self.strip(*inner),
            _ => expr,
        }
    }
}

pub fn types_in(note: &mut Note) -> &mut [Type] {
    match note {
        Note::Value(ty) | Note::Polymorphic(ty) | Note::Annotation(ty) | Note::Loop(ty) => {
            std::slice::from_mut(ty)
        }
        Note::Dictionary(constraint) => &mut constraint.arguments,
        Note::Jump => &mut [],
    }
}

fn replace_variables(ty: &Type, by: &impl Fn(Symbol) -> Type) -> Type {
    let arguments = ty.arguments().iter().map(|argument| replace_variables(argument, by));
    match ty {
        Type::Variable(name, _) => by(*name).apply(arguments),
        Type::Constructor(name, _) => Type::Constructor(*name, arguments.collect()),
    }
}

pub fn boolean() -> Type {
    Type::prelude("Bool")
}

pub fn literal_type(literal: &Literal) -> Type {
    match literal {
        Literal::Int(_) => Type::prelude("Int"),
        Literal::Float(_) => Type::prelude("Float"),
        Literal::Char(_) => Type::prelude("Char"),
        Literal::String(_) => Type::list(Type::prelude("Char")),
    }
}
