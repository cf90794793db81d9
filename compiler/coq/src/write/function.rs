//! The definitions of functions, the lemmas that unfold them, and the propositions of properties.

use curryc_core::Name;
use curryc_frontend::typed;
use curryc_frontend::types::Kind;
use curryc_syntax::prefix_form;

use super::code::{
    self, Code, Doc, Level, binders, comment, header, indented, lines, sentence, text,
};
use super::term::TermWriter;
use super::{Semantics, Writer};
use crate::gather::Item;
use crate::kinds;
use crate::needs::Needs;
use crate::term::{Function, Role};
use crate::types::mentions;

/// How a definition is recursive.
#[derive(Clone, Copy)]
enum Recursion<'a> {
    None,
    Fuel,
    /// It is a helper, inside which these functions are unfolded.
    Structural(&'a [Name]),
}

/// The explicit parameters of a definition.
#[derive(Default)]
struct Parameters {
    typed: Vec<(String, String)>,
    /// Empty if it takes none.
    supply: String,
    /// What a helper recurses on.
    matched: Option<String>,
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
        let mut writer = TermWriter::new(self, function);
        let Parameters { typed, supply, matched } =
            self.parameters_of(function, &mut writer, false);
        if let Recursion::Structural(unfolded) = recursion {
            writer.unfolded = unfolded;
        }
        let (mut body, mut decreasing) = (writer.body(&supply), matched);
        if let Recursion::Fuel = recursion {
            body = self.burning(Code::atom("out_of_fuel"), body);
            decreasing = Some("fuel".into());
        }
        let mut all = self.all_binders(function, &typed);
        all.extend(decreasing.map(|name| format!("{{struct {name}}}")));
        header(self.names.item(Item::Function(function.name)), all, &self.lifted(function.result()))
            .append(indented(body.doc))
    }

    /// Says what one call of a function with fuel is. If the function `burns` fuel, the call has one unit more.
    pub fn unfolding_lemma(self, name: Name, burns: bool) -> Option<Doc> {
        let (item, function) = (Item::Function(name), &self.model.functions[&name]);
        let is_defined =
            matches!(function.role, Role::TopLevel | Role::Local) && !function.is_property();
        (is_defined && self.model.needs(item).contains(Needs::FUEL)).then_some(())?;
        let mut writer = TermWriter::new(self, function);
        let Parameters { typed, supply, .. } = self.parameters_of(function, &mut writer, true);
        let mut arguments: Vec<Code> = typed.iter().map(|(name, _)| Code::atom(name)).collect();
        if burns {
            arguments[0] = Code::call(self.names.of_nat("S"), [Code::atom("fuel")]);
        }
        let arguments = self.unshown_variables(function).into_iter().chain(arguments);
        let equation = Code::call(self.names.item(item), arguments).doc.append(" =");
        let equation = equation.append(indented(writer.body(&supply).at(Level::Application)));
        let head =
            code::signature(self.names.unfolding(name), self.all_binders(function, &typed), ":");
        Some(lines([
            sentence("Lemma", [head.append(indented(equation))]),
            text("Proof. reflexivity. Qed."),
        ]))
    }

    /// `(A := A)` for each type variable that Coq might not find from the arguments of a call.
    fn unshown_variables(self, function: &Function) -> Vec<Code> {
        let scheme = &function.scheme;
        let kinds = kinds::of_variables(self.model.catalogue.environment, scheme);
        let is_shown = |variable, kind: &Kind| {
            *kind == Kind::Type
                && function.parameters.iter().any(|var| mentions(&function.types[var], variable))
        };
        let unshown = scheme.variables.iter().zip(&kinds).filter(|(v, kind)| !is_shown(**v, kind));
        let names = unshown.map(|(&variable, _)| self.names.type_variable(variable));
        names.map(|name| Code::atom(name).named(name)).collect()
    }

    /// Brings the parameters into the scope of `writer`. An unused one is `_`, unless `all_named`.
    fn parameters_of(
        self,
        function: &Function,
        writer: &mut TermWriter,
        all_named: bool,
    ) -> Parameters {
        let needs = self.model.needs(Item::Function(function.name));
        let Parameters { mut typed, mut supply, mut matched } = Parameters::default();
        typed.extend(needs.contains(Needs::FUEL).then(|| ("fuel".into(), "nat".into())));
        for (&var, constraint) in function.dictionaries.iter().zip(&function.scheme.context) {
            typed
                .push((writer.bind_dictionary(var, constraint.class), self.constraint(constraint)));
        }
        if self.semantics == Semantics::CallTime && needs.contains(Needs::SUPPLY) {
            supply = writer.scope.bind("s");
            typed.push((supply.clone(), "Supply".into()));
        }
        for &var in &function.parameters {
            let ty = &function.types[&var];
            typed.push(match function.role == (Role::Helper { matched: var }) {
                true => (matched.insert(writer.bind_evaluated(var, "v")).clone(), self.plain(ty)),
                false if all_named => (writer.bind(var), self.lifted(ty)),
                false => (writer.bind_if_used(var), self.lifted(ty)),
            });
        }
        Parameters { typed, supply, matched }
    }

    fn all_binders(self, function: &Function, typed: &[(String, String)]) -> Vec<String> {
        let effect = self.effect(self.model.needs(Item::Function(function.name)));
        [effect, self.implicit_variables(&function.scheme), binders('(', ')', typed)].concat()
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
