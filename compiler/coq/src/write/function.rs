//! The definitions of functions, and the propositions of properties.

use curryc_core::Name;
use curryc_frontend::typed;
use curryc_syntax::prefix_form;

use super::code::{
    self, Code, Doc, Level, binders, comment, header, indented, lines, sentence, text,
};
use super::term::TermWriter;
use super::{Semantics, Writer};
use crate::gather::Item;
use crate::needs::Needs;
use crate::term::{Function, Role};

/// How a definition is recursive.
#[derive(Clone, Copy)]
enum Recursion<'a> {
    None,
    Fuel,
    /// It is a helper, inside which these functions are unfolded.
    Structural(&'a [Name]),
}

impl<'a> Writer<'a> {
    /// Nothing for what is written where it is used.
    pub fn plain_function(self, name: Name) -> Option<Doc> {
        let function = &self.model.functions[&name];
        let definition = match function.role {
            Role::Statement if self.semantics == Semantics::CallTime => self.statement(function),
            Role::Field { .. } => return None,
            _ if function.is_property() => return None,
            _ => self.function(function, Recursion::None),
        };
        Some(self.documented(&[name], sentence("Definition", [definition])))
    }

    pub fn fuelled(self, items: &[Item]) -> Doc {
        let member = |item: &Item| match item.as_function().map(|name| &self.model.functions[&name])
        {
            None => Some(self.instance(item.name(), true)),
            Some(Function { role: Role::Field { .. }, .. }) => None,
            Some(function) => Some(self.function(function, Recursion::Fuel)),
        };
        let functions: Vec<Name> = items.iter().filter_map(|item| item.as_function()).collect();
        self.documented(&functions, sentence("Fixpoint", items.iter().filter_map(member)))
    }

    pub fn structural(self, helpers: &[Name], functions: &[Name]) -> Vec<Doc> {
        let helper =
            |name| self.function(&self.model.functions[name], Recursion::Structural(functions));
        let fixpoint = sentence("Fixpoint", helpers.iter().map(helper));
        [fixpoint]
            .into_iter()
            .chain(functions.iter().filter_map(|&name| self.plain_function(name)))
            .collect()
    }

    /// Puts the Curry signatures of those `functions` that have one before a definition.
    fn documented(self, functions: &[Name], definition: Doc) -> Doc {
        let written = functions.iter().filter_map(|&name| self.model.catalogue.written(name));
        let operations =
            written.filter(|f| matches!(f.role, typed::Role::Operation | typed::Role::Label));
        let signature = |function: &typed::Function| {
            let (name, scheme) = (function.name.name, &function.definition.scheme);
            comment(&format!("{} :: {scheme}", prefix_form(&name)))
        };
        lines(operations.map(signature).chain([definition]))
    }

    fn function(self, function: &Function, recursion: Recursion) -> Doc {
        let item = Item::Function(function.name);
        let needs = self.model.needs(item);
        let mut writer = TermWriter::new(self, function);
        let mut typed = Vec::new();
        typed.extend(needs.contains(Needs::FUEL).then(|| ("fuel".into(), "nat".into())));
        for (&var, constraint) in function.dictionaries.iter().zip(&function.scheme.context) {
            typed
                .push((writer.bind_dictionary(var, constraint.class), self.constraint(constraint)));
        }
        let has_supply = self.semantics == Semantics::CallTime && needs.contains(Needs::SUPPLY);
        let supply = has_supply.then(|| writer.scope.bind("s"));
        typed.extend(supply.clone().map(|supply| (supply, "Supply".into())));
        let mut decreasing = matches!(recursion, Recursion::Fuel).then(|| "fuel".to_string());
        for &var in &function.parameters {
            let ty = &function.types[&var];
            typed.push(match function.role == (Role::Helper { matched: var }) {
                true => {
                    (decreasing.insert(writer.bind_evaluated(var, "v")).clone(), self.plain(ty))
                }
                false => (writer.bind_if_used(var), self.lifted(ty)),
            });
        }
        if let Recursion::Structural(unfolded) = recursion {
            writer.unfolded = unfolded;
        }
        let mut body = writer.body(&supply.unwrap_or_default());
        if let Recursion::Fuel = recursion {
            body = self.burning(Code::atom("out_of_fuel"), body);
        }
        let mut all = [
            self.effect(needs),
            self.implicit_variables(&function.scheme),
            binders('(', ')', &typed),
        ]
        .concat();
        all.extend(decreasing.map(|name| format!("{{struct {name}}}")));
        header(self.names.item(item), all, &self.lifted(function.result()))
            .append(indented(body.doc))
    }

    /// `body` with one unit of fuel less, or `exhausted` if there is none.
    pub fn burning(self, exhausted: Code, body: Code) -> Code {
        let (none, more) = (self.names.of_nat("O"), self.names.of_nat("S"));
        code::matching("fuel", [(none, exhausted), (format!("{more} fuel"), body)])
    }

    /// Says that a property holds for all arguments that are values, as a test would supply them.
    fn statement(self, function: &Function) -> Doc {
        let item = Item::Function(function.name);
        let mut writer = TermWriter::new(self, function);
        let mut typed = self.scheme_variables(&function.scheme, &function.scheme.variables);
        let mut premises = Vec::new();
        for &var in &function.parameters {
            let (name, ty) = (writer.bind_evaluated(var, &writer.hint(var)), &function.types[&var]);
            premises.extend(self.is_value(ty, &name));
            typed.push((name, self.plain(ty)));
        }
        let mut claim = writer.body("supply");
        if self.model.needs(item).contains(Needs::FUEL) {
            claim = Code::call("with_enough_fuel", [Code::function(&["fuel".into()], claim)]);
        }
        let premises =
            premises.into_iter().map(|premise| premise.at(Level::Application).append(" ->"));
        let mut body = Doc::intersperse(premises.chain([claim.doc]), Doc::line()).group();
        if !typed.is_empty() {
            body = text(format!("forall {},", binders('(', ')', &typed).join(" ")))
                .append(indented(body));
        }
        header(self.names.item(item), [], "Prop").append(indented(body))
    }
}
