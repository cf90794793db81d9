//! The body of a function.
//!
//! Each binder has its type written out, and so has a type argument that Coq might not find. Where
//! that has no name to be given by, an argument that holds it gets its type.

use curryc_core::{Name, OrderedSet, Pattern, Symbol, Var, builtin};
use curryc_frontend::typed::Dictionary;
use curryc_frontend::types::Type;
use rustc_hash::FxHashMap;

use super::code::{self, Code, Doc, Level, indented, text};
use super::implicit::{self, Implicit};
use super::{Semantics, Writer, literal};
use crate::blocks::Block;
use crate::gather::Item;
use crate::names::Scope;
use crate::needs::Needs;
use crate::spelling;
use crate::term::{Call, Callee, Case, Claim, Function, Role, Term};
use crate::types::{is_property_type, own_variables};

/// What a variable stands for.
#[derive(Clone)]
pub enum Binding {
    /// A computation, or a dictionary.
    Plain(Code),
    /// The name of a head normal form.
    Evaluated(String),
}

/// One function that is being written, in its own place or unfolded at a call.
pub struct Frame<'a> {
    function: &'a Function,
    /// What its type variables stand for.
    types: Vec<Type>,
    used: OrderedSet<Var>,
    pub bindings: FxHashMap<Var, Binding>,
    supply: Supply,
}

/// Hands out the parts of one supply. Its only user gets it whole.
#[derive(Default)]
struct Supply {
    whole: String,
    users: usize,
    taken: usize,
}

impl<'a> Frame<'a> {
    pub fn new(function: &'a Function) -> Self {
        let mut used = OrderedSet::default();
        function.body.walk(|term| used.extend(term.as_var()));
        let types = function.scheme.variables.iter().copied().map(Type::variable).collect();
        Self { function, types, used, bindings: FxHashMap::default(), supply: Supply::default() }
    }

    fn at_call(&self, ty: &Type) -> Type {
        ty.substitute(&self.function.scheme.variables, &self.types)
    }

    fn type_of(&self, var: Var) -> Type {
        self.at_call(&self.function.types[&var])
    }
}

pub struct TermWriter<'a> {
    pub writer: Writer<'a>,
    pub scope: Scope<'a>,
    pub frame: Frame<'a>,
    /// The functions whose bodies are written in place of their calls.
    pub unfolded: &'a [Name],
}

impl<'a> TermWriter<'a> {
    pub fn new(writer: Writer<'a>, function: &'a Function) -> Self {
        Self { writer, scope: Scope::new(writer.names), frame: Frame::new(function), unfolded: &[] }
    }

    /// The body of the function, which draws its IDs from `supply`.
    pub fn body(&mut self, supply: &str) -> Code {
        self.with_supply(supply, &self.frame.function.body)
    }

    fn with_supply(&mut self, whole: &str, term: &Term) -> Code {
        let supply =
            Supply { whole: whole.into(), users: self.writer.model.supplies(term), taken: 0 };
        let outer = std::mem::replace(&mut self.frame.supply, supply);
        let code = self.term(term);
        self.frame.supply = outer;
        code
    }

    pub fn bind(&mut self, var: Var) -> String {
        self.bind_as(var, &self.hint(var))
    }

    /// What to call a variable: as the program does, or after its type if it is only matched.
    pub fn hint(&self, var: Var) -> String {
        let is_matched = || {
            let mut found = false;
            self.frame.function.body.walk(|term| {
                found |= matches!(term, Term::Case(case) if case.scrutinee.as_var() == Some(var));
            });
            found
        };
        let ty = self.frame.function.types[&var].constructor();
        let data =
            ty.filter(|&name| self.writer.model.blocks.of(name).is_some_and(Block::is_lifted));
        match data {
            Some(name) if var.name == "x" && is_matched() => spelling::of_type(name).to_lowercase(),
            _ if var.name == "_" || var.name.contains('#') => "x".into(),
            _ => spelling::identifier(&var.name),
        }
    }

    pub fn bind_dictionary(&mut self, var: Var, class: Name) -> String {
        self.bind_as(var, &format!("d{}", self.writer.names.item(Item::Class(class))))
    }

    fn bind_as(&mut self, var: Var, hint: &str) -> String {
        let name = self.scope.bind(hint);
        self.frame.bindings.insert(var, Binding::Plain(Code::atom(&name)));
        name
    }

    pub fn bind_evaluated(&mut self, var: Var, hint: &str) -> String {
        let name = self.scope.bind(hint);
        self.frame.bindings.insert(var, Binding::Evaluated(name.clone()));
        name
    }

    pub fn bind_if_used(&mut self, var: Var) -> String {
        if self.frame.used.contains(&var) { self.bind(var) } else { "_".into() }
    }

    fn lifted(&self, var: Var) -> String {
        self.writer.lifted(&self.frame.type_of(var))
    }

    fn term(&mut self, term: &Term) -> Code {
        let mark = self.scope.mark();
        let code = match term {
            Term::Var(var) => match &self.frame.bindings[var] {
                Binding::Plain(code) => code.clone(),
                Binding::Evaluated(name) => Code::atom(name).pure(),
            },
            Term::Literal(literal) => literal::lifted(literal),
            Term::Call(call) => self.call(call),
            Term::Lambda(var, body) => self.lambda(*var, body),
            Term::Let(var, value, body) => {
                let value = self.term(value);
                let binder = format!("{} : {}", self.bind(*var), self.lifted(*var));
                local(&binder, value, self.term(body))
            }
            Term::Knot(values, body) => self.knot(values, body),
            Term::Case(case) => self.case(case),
        };
        self.scope.release(mark);
        code
    }

    fn lambda(&mut self, var: Var, body: &Term) -> Code {
        let mut binders = Vec::new();
        let mut supply = "_".to_string();
        if self.writer.semantics == Semantics::CallTime {
            if self.writer.model.supplies(body) > 0 {
                supply = self.scope.bind("s");
            }
            binders.push(format!("({supply} : Supply)"));
        }
        binders.push(format!("({} : {})", self.bind_if_used(var), self.lifted(var)));
        Code::function(&binders, self.with_supply(&supply, body)).pure()
    }

    fn knot(&mut self, values: &[(Var, Term)], body: &Term) -> Code {
        let nested = |parts: Vec<Code>, sign: &str| {
            let pair = |rest: Code, first: Code| {
                let doc = first.doc.append(text(sign)).append(Doc::line()).append(rest.doc).nest(1);
                Code { doc: text("(").append(doc).append(")").group(), level: Level::Atom }
            };
            parts.into_iter().rev().reduce(pair).unwrap_or_else(|| Code::atom("tt"))
        };
        let types = values.iter().map(|(var, _)| Code::atom(self.lifted(*var))).collect();
        let ty = format!(
            "{}{}",
            nested(types, " *").flat(Level::Open),
            if values.len() > 1 { "%type" } else { "" }
        );
        let whole = match values {
            [(var, _)] => self.bind(*var),
            _ => self.scope.bind("knot"),
        };
        let mut parts = Vec::new();
        let mut rest = Code::atom(&whole);
        for (index, (var, _)) in values.iter().enumerate().filter(|_| values.len() > 1) {
            let is_last = index + 1 == values.len();
            parts.push((
                self.bind(*var),
                if is_last { rest.clone() } else { Code::call("first_of", [rest.clone()]) },
            ));
            rest = Code::call("rest_of", [rest]);
        }
        let opened =
            |body| parts.iter().rfold(body, |body, (name, part)| local(name, part.clone(), body));
        let step = opened(nested(values.iter().map(|(_, value)| self.term(value)).collect(), ","));
        let step = Code::function(&[format!("({whole} : {ty})")], step);
        let start = nested(vec![Code::atom("out_of_fuel"); values.len()], ",");
        let unrolled = Code::call("unroll", [Code::atom("fuel"), start, step]);
        local(&format!("{whole} : {ty}"), unrolled, opened(self.term(body)))
    }

    fn case(&mut self, case: &Case) -> Code {
        let known = case.scrutinee.as_var().map(|var| self.frame.bindings[&var].clone());
        if let Some(Binding::Evaluated(name)) = known {
            self.frame.bindings.insert(case.binder, Binding::Evaluated(name.clone()));
            return self.branches(case, &name);
        }
        let scrutinee = self.term(&case.scrutinee);
        let ty = self.frame.type_of(case.binder);
        let name =
            self.bind_evaluated(case.binder, if ty == Type::prelude("Bool") { "b" } else { "v" });
        let (binder, branches) =
            (format!("{name} : {}", self.writer.plain(&ty)), self.branches(case, &name));
        if is_property_type(&case.ty) {
            return Code::call("for_each_value", [scrutinee, Code::function(&[binder], branches)]);
        }
        code::binding(scrutinee, &binder, branches)
    }

    fn branches(&mut self, case: &Case, value: &str) -> Code {
        let (mut arms, mut tests) = (Vec::new(), Vec::new());
        for (pattern, body) in &case.arms {
            let mark = self.scope.mark();
            match pattern {
                Pattern::Literal(literal) => {
                    tests.push((literal::test(value, literal), self.term(body)))
                }
                Pattern::Constructor(name, fields) => {
                    let mut words = vec![self.writer.names.constructor(*name).to_string()];
                    words.extend(fields.iter().map(|&field| self.bind_if_used(field)));
                    arms.push((words.join(" "), self.term(body)));
                }
            }
            self.scope.release(mark);
        }
        let default = case.default.as_ref().map(|body| self.term(body));
        if let (true, Some(default)) = (arms.is_empty(), &default) {
            return tests
                .into_iter()
                .rfold(default.clone(), |no, (test, yes)| conditional(test, yes, no));
        }
        arms.extend(default.map(|body| ("_".to_string(), body)));
        match <[_; 2]>::try_from(arms) {
            Ok([(first, a), (_, b)]) if first == "true" => conditional(Code::atom(value), a, b),
            Ok([(first, a), (_, b)]) if first == "false" => conditional(Code::atom(value), b, a),
            Ok(arms) => code::matching(value, arms),
            Err(arms) => code::matching(value, arms),
        }
    }

    fn take_supply(&mut self, call: &Call) -> Option<String> {
        if self.writer.semantics == Semantics::ByName || !self.writer.model.takes_supply(call) {
            return None;
        }
        let Supply { whole, users, taken } = &mut self.frame.supply;
        *taken += 1;
        Some(if *users == 1 { whole.clone() } else { format!("{whole}.[{taken}]") })
    }

    fn call(&mut self, call: &Call) -> Code {
        let Writer { model, names, semantics, .. } = self.writer;
        let name = call.head.name;
        let supply = self.take_supply(call);
        let callee = model.functions.get(&name).filter(|_| call.head.kind == Callee::Function);
        if let Some(callee) = callee.filter(|f| self.unfolded.contains(&name) || f.is_property()) {
            return self.unfold(callee, call, &supply.unwrap_or_default());
        }
        let implicit = Implicit::of(model, call);
        let mut arguments = self.type_arguments(call, &implicit);
        if let Some(elements) = list_elements(call).filter(|_| arguments.is_empty()) {
            return literal::list(
                elements.into_iter().map(|element| self.term(element)).collect::<Vec<_>>(),
            );
        }
        let has_types = !arguments.is_empty();
        arguments.extend(callee.and_then(|_| self.writer.fuel(Item::Function(name))));
        arguments.extend(call.dictionaries.iter().map(|dictionary| self.dictionary(dictionary)));
        arguments.extend(supply.map(Code::atom));
        for (index, argument) in call.arguments.iter().enumerate() {
            let is_matched =
                callee.is_some_and(|f| f.role == Role::Helper { matched: f.parameters[index] });
            let is_nameless = matches!(call.head.kind, Callee::Claim(_) | Callee::Method);
            let hint =
                (is_nameless && implicit.lacks_type(index)).then(|| implicit.parameters[index]);
            arguments.push(match self.argument(call, argument, hint) {
                Binding::Evaluated(name) if is_matched => Code::atom(name),
                Binding::Evaluated(name) => Code::atom(name).pure(),
                Binding::Plain(code) => code,
            });
        }
        match (call.head.kind, semantics) {
            (Callee::Function, _) => Code::call(names.item(Item::Function(name)), arguments),
            (Callee::Method, _) => Code::call(names.item(Item::Method(name)), arguments),
            (Callee::Constructor, _) => Code::call(names.constructor(name), arguments).pure(),
            (Callee::Library(function, _), _) => Code::call(names.of_library(function), arguments),
            (Callee::Choice, Semantics::ByName) => Code::call("choice", arguments),
            (Callee::Choice, Semantics::CallTime) => Code::call("choose", arguments),
            (Callee::Apply, Semantics::CallTime) => Code::call("call", arguments),
            (Callee::Apply, _) if has_types => Code::call("apply", arguments),
            (Callee::Apply, _) => {
                let levels = [Level::Applied, Level::Application];
                let operands =
                    arguments.into_iter().zip(levels).map(|(code, level)| code.at(level));
                Code { doc: Doc::intersperse(operands, text(" $ ")), level: Level::Applied }
            }
            (Callee::NormalForm, _) => {
                Code::call("bind", [self.normal(call)].into_iter().chain(arguments))
            }
            (Callee::Set, _) => Code::call(
                names.of_library("set_values"),
                [self.normal(call)].into_iter().chain(arguments),
            ),
            (Callee::Outside, _) => {
                let throughout = self.writer.closed_throughout(&self.frame.at_call(&call.types[0]));
                Code::call(names.of_library("outside"), [throughout].into_iter().chain(arguments))
            }
            (Callee::Claim(claim), _) => self.claim(claim, call, arguments),
            (Callee::Unify, _) => unreachable!("`prepare` replaces or refuses each unification"),
        }
    }

    fn claim(&self, claim: Claim, call: &Call, mut operands: Vec<Code>) -> Code {
        match claim {
            Claim::OfValues(name) | Claim::Tested(name) => {
                Code::call(name, [self.normal(call)].into_iter().chain(operands))
            }
            Claim::OfCondition(name) => Code::call(name, operands),
            Claim::Implication | Claim::Statistics => {
                let conclusion = operands.pop().unwrap_or_else(|| Code::atom("anything tt"));
                if claim == Claim::Statistics {
                    return conclusion;
                }
                let premise = Code::call("sometimes_true", operands);
                Code::open(
                    premise.doc.append(" ->").append(Doc::line()).append(conclusion.doc).group(),
                )
            }
        }
    }

    /// The normal-form function for the first type of a call.
    fn normal(&self, call: &Call) -> Code {
        self.writer.closed_normal(&self.frame.at_call(&call.types[0]))
    }

    /// `hint` is the type to write beside it, over the variables of the callee's scheme.
    fn argument(&mut self, call: &Call, argument: &Term, hint: Option<&Type>) -> Binding {
        if let Some(var) = argument.as_var() {
            return self.frame.bindings[&var].clone();
        }
        let (code, variables) =
            (self.term(argument), &self.writer.model.scheme(call.head).variables);
        let hint = hint.map(|ty| self.frame.at_call(&ty.substitute(variables, &call.types)));
        Binding::Plain(match hint.filter(|ty| !is_property_type(ty)) {
            Some(ty) => code.typed(&self.writer.lifted(&ty)),
            None => code,
        })
    }

    /// Copying an argument copies its supply too, so the copies still agree on their choices.
    fn unfold(&mut self, callee: &'a Function, call: &Call, supply: &str) -> Code {
        let mut frame = Frame::new(callee);
        frame.types = call.types.iter().map(|ty| self.frame.at_call(ty)).collect();
        for (&var, dictionary) in callee.dictionaries.iter().zip(&call.dictionaries) {
            frame.bindings.insert(var, Binding::Plain(self.dictionary(dictionary)));
        }
        let (model, implicit) = (self.writer.model, Implicit::of(self.writer.model, call));
        for (index, (&var, argument)) in callee.parameters.iter().zip(&call.arguments).enumerate() {
            // A helper has a signature, whereas nothing is left of a property's.
            let needs_hint = match callee.is_property() {
                true => !implicit::shows(model, argument),
                false => implicit.lacks_type(index),
            };
            let hint = needs_hint.then(|| implicit.parameters[index]);
            frame.bindings.insert(var, self.argument(call, argument, hint));
        }
        let caller = std::mem::replace(&mut self.frame, frame);
        let code = self.body(supply);
        self.frame = caller;
        code
    }

    /// The type arguments of a call that Coq might not find.
    fn type_arguments(&self, call: &Call, implicit: &Implicit) -> Vec<Code> {
        let Writer { model, names, .. } = self.writer;
        let (scheme, environment) = (model.scheme(call.head), model.catalogue.environment);
        let mut arguments = Vec::new();
        let of_model =
            |variables: &[Symbol]| variables.iter().map(|&v| names.type_variable(v)).collect();
        let coq_names: Vec<&str> = match (call.head.kind, environment.constructor(call.head.name)) {
            (Callee::Claim(_) | Callee::NormalForm, _) => Vec::new(),
            (Callee::Function | Callee::Method, _) => of_model(&scheme.variables),
            (Callee::Constructor, Some((_, definition))) if definition.name != builtin::nil() => {
                let padding = self.writer.padding(definition.name).into_iter();
                arguments.extend(
                    padding.map(|(parameter, code)| code.named(names.type_variable(parameter))),
                );
                of_model(
                    model
                        .blocks
                        .of(definition.name)
                        .map_or(&[], |block| block.parameters(definition)),
                )
            }
            _ => vec!["A", "B"],
        };
        let own = (call.head.kind == Callee::Method).then(|| own_variables(scheme));
        for (index, name) in coq_names.into_iter().enumerate().take(call.types.len()) {
            let (variable, ty) = (scheme.variables[index], self.frame.at_call(&call.types[index]));
            if own.as_ref().is_none_or(|own| own.contains(&variable))
                && implicit.is_hidden(index, &ty)
            {
                arguments.push(self.writer.ty(&ty, &implicit.kinds[index]).named(name));
            }
        }
        arguments
    }

    fn dictionary(&self, dictionary: &Dictionary) -> Code {
        self.writer.dictionary(dictionary, &self.frame.bindings)
    }
}

impl Writer<'_> {
    pub fn dictionary(self, dictionary: &Dictionary, bindings: &FxHashMap<Var, Binding>) -> Code {
        match dictionary {
            Dictionary::Parameter(var) => match &bindings[var] {
                Binding::Plain(code) => code.clone(),
                Binding::Evaluated(name) => Code::atom(name),
            },
            Dictionary::Instance(name, context) => {
                let item = Item::Instance(*name);
                let context = context.iter().map(|inner| self.dictionary(inner, bindings));
                Code::call(self.names.item(item), self.fuel(item).into_iter().chain(context))
            }
            Dictionary::Superclass { class, index, of } => Code::call(
                self.names.item(Item::Superclass(*class, *index)),
                [self.dictionary(of, bindings)],
            ),
        }
    }

    /// The argument for the fuel of an item, if it takes any.
    fn fuel(self, item: Item) -> Option<Code> {
        self.model.needs(item).contains(Needs::FUEL).then(|| Code::atom("fuel"))
    }
}

/// The elements of a list of two or more that is written out to its end.
fn list_elements(mut call: &Call) -> Option<Vec<&Term>> {
    let mut elements = Vec::new();
    while call.head.name == builtin::cons() {
        let [element, Term::Call(rest)] = &call.arguments[..] else { return None };
        elements.push(element);
        call = rest;
    }
    (call.head.name == builtin::nil() && elements.len() > 1).then_some(elements)
}

fn local(binder: &str, value: Code, body: Code) -> Code {
    let definition = text(format!("let {binder} :=")).append(indented(value.doc)).append(" in");
    Code::open(definition.append(Doc::hardline()).append(body.doc))
}

fn conditional(test: Code, yes: Code, no: Code) -> Code {
    let yes = text("if ").append(test.doc).append(" then").append(indented(yes.doc));
    Code::open(yes.append(Doc::line()).append("else").append(indented(no.doc)).group())
}
