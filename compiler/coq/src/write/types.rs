//! Types, kinds and their binders.

use curryc_core::{Name, Symbol};
use curryc_frontend::types::{Constraint, Kind, Scheme, Type, arrow};

use super::code::{Code, Level, binders, text};
use super::{Semantics, Writer};
use crate::gather::Item;
use crate::kinds;
use crate::types::unknown_type;

impl Writer<'_> {
    /// The type of a computation with values of type `ty`.
    pub fn lifted(self, ty: &Type) -> String {
        format!("Free {}", self.ty(ty, &Kind::Type).flat(Level::Atom))
    }

    pub fn plain(self, ty: &Type) -> String {
        self.ty(ty, &Kind::Type).flat(Level::Open)
    }

    pub fn ty(self, ty: &Type, kind: &Kind) -> Code {
        if *ty == unknown_type() {
            return Code::function(
                &vec!["_".into(); kinds::parameters(kind).len()],
                Code::atom("unit"),
            );
        }
        let (sign, constructor) = match self.semantics {
            Semantics::ByName => (" ~> ", "Function"),
            Semantics::CallTime => (" ~~> ", "Operation"),
        };
        if let Some((parameter, result)) = ty.as_function() {
            let parameter = self.ty(parameter, &Kind::Type).at(Level::Application);
            return Code::open(parameter.append(sign).append(self.ty(result, &Kind::Type).doc));
        }
        match ty {
            Type::Variable(name, arguments) => Code::call(
                self.names.type_variable(*name),
                arguments.iter().map(|a| self.ty(a, &Kind::Type)),
            ),
            Type::Constructor(name, arguments) if *name == arrow() => {
                Code::call(constructor, self.arguments(*name, arguments))
            }
            Type::Constructor(name, arguments) => {
                let padding = self.padding(*name).into_iter().map(|(_, code)| code);
                Code::call(
                    self.names.item(Item::Data(*name)),
                    padding.chain(self.arguments(*name, arguments)),
                )
            }
        }
    }

    fn arguments(self, name: Name, arguments: &[Type]) -> Vec<Code> {
        let kind = |index| kinds::of_parameter(self.model.catalogue.environment, name, index);
        arguments.iter().enumerate().map(|(index, ty)| self.ty(ty, kind(index))).collect()
    }

    /// The parameters of its block that a data type ignores, each with a type to stand there.
    pub fn padding(self, name: Name) -> Vec<(Symbol, Code)> {
        let definition = self.model.catalogue.environment.type_definition(name);
        let Some((block, definition)) = self.model.blocks.of(name).zip(definition) else {
            return Vec::new();
        };
        let ignored =
            block.widest.parameters.iter().zip(&block.widest.kinds).take(block.padding(definition));
        ignored.map(|(&parameter, kind)| (parameter, self.ty(&unknown_type(), kind))).collect()
    }

    pub fn constraint(self, constraint: &Constraint) -> String {
        let arguments = self.arguments(constraint.class, &constraint.arguments);
        Code::call(self.names.item(Item::Class(constraint.class)), arguments).flat(Level::Open)
    }

    /// Each variable with its kind.
    pub fn kinded(self, variables: &[Symbol], kinds: &[Kind]) -> Vec<(String, String)> {
        let name = |&variable| self.names.type_variable(variable).to_string();
        variables.iter().map(name).zip(kinds.iter().map(|k| kind(k).flat(Level::Open))).collect()
    }

    /// Those variables of `scheme` that are in `wanted`, each with its kind.
    pub fn scheme_variables(self, scheme: &Scheme, wanted: &[Symbol]) -> Vec<(String, String)> {
        let kinds = kinds::of_variables(self.model.catalogue.environment, scheme);
        let all = scheme.variables.iter().copied().zip(kinds);
        let (variables, kinds): (Vec<_>, Vec<_>) = all.filter(|(v, _)| wanted.contains(v)).unzip();
        self.kinded(&variables, &kinds)
    }

    /// `{A B : Set}`
    pub fn implicit_variables(self, scheme: &Scheme) -> Vec<String> {
        binders('{', '}', &self.scheme_variables(scheme, &scheme.variables))
    }
}

pub fn kind(kind: &Kind) -> Code {
    match kind {
        Kind::Type => Code::atom("Set"),
        Kind::Function(from, to) => Code::open(
            self::kind(from).at(Level::Atom).append(text(" -> ")).append(self::kind(to).doc),
        ),
    }
}
