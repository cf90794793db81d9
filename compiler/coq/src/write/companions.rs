//! The functions that go through a value of a data type, and the predicate for its values.
//!
//! Each takes one argument for each parameter of the type. For a parameter of a higher kind, that
//! argument is a function which makes the normal form of `F X` from that of `X`.

use curryc_core::Symbol;
use curryc_frontend::interface::TypeDefinition;
use curryc_frontend::types::{Kind, Type, arrow};
use rustc_hash::FxHashMap;

use super::code::{self, Code, Doc, Level, binders, header, indented, lines, sentence, text};
use super::data::Alternative;
use super::{Writer, types};
use crate::blocks::Block;
use crate::kinds;
use crate::names::Scope;
use crate::needs::Needs;
use crate::types::{contains_type, unknown_type};

/// What stands for the type variables, and perhaps for a type itself, inside a companion.
#[derive(Default)]
struct Given {
    variables: FxHashMap<Symbol, (String, Kind)>,
    own: Option<(Type, String)>,
    /// What `T_throughout` does to each computation. It comes before the other arguments.
    around: Option<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Traversal {
    /// `T_normal` evaluates each field.
    Normal,
    /// `T_throughout` applies a function to each field, and evaluates none.
    Throughout,
}

impl Writer<'_> {
    /// The normal-form function of a type. A type variable counts as having no parts.
    pub fn closed_normal(self, ty: &Type) -> Code {
        let code = self.companion(
            "normal",
            ty,
            &Kind::Type,
            &Given::default(),
            &mut Scope::new(self.names),
        );
        if !contains_type(ty, &|inner| *inner == unknown_type()) {
            return code;
        }
        let wanted = self.ty(ty, &Kind::Type).flat(Level::Atom);
        Code::open(code.at(Level::Application).append(format!(" : Normal {wanted}")))
    }

    /// `fun around => T_throughout around ...`
    pub fn closed_throughout(self, ty: &Type) -> Code {
        let scope = &mut Scope::new(self.names);
        let around = scope.bind("around");
        let given = Given { around: Some(around.clone()), ..Given::default() };
        Code::function(&[around], self.companion("throughout", ty, &Kind::Type, &given, scope))
    }

    /// Says that nothing in the head normal form `name` is left to evaluate, unless that is plain.
    pub fn is_value(self, ty: &Type, name: &str) -> Option<Code> {
        let not_plain = |ty: &Type| {
            ty.constructor().and_then(|name| self.model.blocks.of(name)).is_some_and(|b| !b.plain)
        };
        if contains_type(ty, &not_plain) {
            return Some(Code::call("is_normal", [self.closed_normal(ty), Code::atom(name)]));
        }
        let has_parts = self.model.blocks.of(ty.constructor()?)?.is_lifted();
        let predicate = self.companion(
            "value",
            ty,
            &Kind::Type,
            &Given::default(),
            &mut Scope::new(self.names),
        );
        has_parts.then(|| Code::call(predicate.flat(Level::Application), [Code::atom(name)]))
    }

    /// The companion with that suffix for a type of that kind.
    fn companion(
        self,
        suffix: &'static str,
        ty: &Type,
        kind: &Kind,
        given: &Given,
        scope: &mut Scope,
    ) -> Code {
        if let Some((_, name)) = given.own.as_ref().filter(|(own, _)| own == ty) {
            return Code::atom(name);
        }
        let mark = scope.mark();
        let missing: Vec<String> =
            kinds::parameters(kind).iter().map(|_| scope.bind(suffix)).collect();
        let mut arguments = Vec::new();
        let function = match ty {
            Type::Variable(name, types) if given.variables.contains_key(name) => {
                let (function, kind) = &given.variables[name];
                for (ty, kind) in types.iter().zip(kinds::parameters(kind)) {
                    arguments.extend([
                        self.ty(ty, kind),
                        self.companion(suffix, ty, kind, given, scope),
                    ]);
                }
                arguments
                    .extend(missing.iter().flat_map(|name| [Code::atom("_"), Code::atom(name)]));
                function.clone()
            }
            Type::Constructor(name, types) if *name != arrow() && *ty != unknown_type() => {
                arguments.extend(given.around.iter().map(Code::atom));
                let environment = self.model.catalogue.environment;
                let block = self.model.blocks.of(*name).zip(environment.type_definition(*name));
                for (index, (ty, kind)) in
                    types.iter().zip(kinds::of_constructor(environment, *name)).enumerate()
                {
                    if let Some((block, definition)) = block.filter(|_| *kind != Kind::Type) {
                        let parameter =
                            self.names.type_variable(block.parameters(definition)[index]);
                        arguments.push(self.ty(ty, kind).named(parameter));
                    }
                    arguments.push(self.companion(suffix, ty, kind, given, scope));
                }
                arguments.extend(missing.iter().map(Code::atom));
                self.names.of_type(*name, suffix).to_string()
            }
            _ => {
                arguments.extend(given.around.iter().map(Code::atom));
                self.names.of_library(&format!("atom_{suffix}"))
            }
        };
        scope.release(mark);
        let missing: Vec<String> = missing.iter().map(|name| format!("_ {name}")).collect();
        Code::function(&missing, Code::call(function, arguments))
    }

    /// Names one companion for each parameter of a member. `ty` writes its type.
    fn parameters(
        self,
        suffix: &str,
        block: &Block,
        member: &TypeDefinition,
        scope: &mut Scope,
        ty: impl Fn(&str, &Kind, &mut Scope) -> String,
    ) -> (Given, Vec<(String, String)>) {
        let (mut given, mut typed) = (Given::default(), Vec::new());
        for (&parameter, kind) in block.parameters(member).iter().zip(&member.kinds) {
            let variable = self.names.type_variable(parameter);
            let name = scope.bind(&format!("{variable}_{suffix}"));
            typed.push((name.clone(), ty(variable, kind, scope)));
            given.variables.insert(parameter, (name, kind.clone()));
        }
        (given, typed)
    }

    /// A type that others may be recursive through keeps its parameters outside the recursion.
    pub fn traversals(self, block: &Block, traversal: Traversal) -> Doc {
        let is_single = block.regular && block.members.len() == 1;
        let is_normal = traversal == Traversal::Normal;
        let suffix = if is_normal { "normal" } else { "throughout" };
        let mut instances = Vec::new();
        let member = |member: &&TypeDefinition| {
            let (name, own) = (self.names.of_type(member.name, suffix), block.applied(member));
            let scope = &mut Scope::new(self.names);
            let (mut given, typed) = self.parameters(suffix, block, member, scope, normal_type);
            given.around = (!is_normal).then(|| scope.bind("around"));
            let around =
                given.around.iter().map(|it| (it.clone(), self.names.of_library("Around")));
            let mut all = [
                self.effect(Needs::empty()),
                self.member_variables(block, member),
                binders('(', ')', &around.chain(typed).collect::<Vec<_>>()),
            ]
            .concat();
            let normal = format!("Normal {}", self.ty(&own, &Kind::Type).flat(Level::Atom));
            let whole = self.companion(suffix, &own, &Kind::Type, &given, scope);
            let (go, value) = (scope.bind("go"), scope.bind("v"));
            given.own = is_single.then(|| (own.clone(), go.clone()));
            let arms = self.cases(block, member, scope, |case, scope| {
                (case.pattern(), self.traversed(suffix, case, &given, scope))
            });
            let body = code::matching(&value, arms);
            let value_binder = format!("({value} : {})", self.plain(&own));
            if is_single {
                instances.push(text(format!("#[export] Existing Instance {name}.")));
                let start = match block.recursive {
                    true => format!("fix {go} {value_binder} : {} :=", self.lifted(&own)),
                    false => format!("fun {value_binder} =>"),
                };
                return header(name, all, &normal)
                    .append(indented(text(start).append(indented(body.doc))));
            }
            let instance = header(self.names.of_type(member.name, "Normal"), all.clone(), &normal);
            instances.push(sentence("#[export] Instance", [instance.append(indented(whole.doc))]));
            all.extend([value_binder, format!("{{struct {value}}}")]);
            header(name, all, &self.lifted(&own)).append(indented(body.doc))
        };
        let members: Vec<Doc> = block.members.iter().map(member).collect();
        let definition = sentence(if is_single { "Definition" } else { "Fixpoint" }, members);
        lines([definition].into_iter().chain(instances.into_iter().filter(|_| is_normal)))
    }

    /// What a traversal makes of one constructor.
    fn traversed(
        self,
        suffix: &'static str,
        case: &Alternative,
        given: &Given,
        scope: &mut Scope,
    ) -> Code {
        let fields = case.fields.iter().map(|(name, ty)| {
            let inner =
                self.companion(suffix, ty, &Kind::Type, given, scope).at(Level::Application);
            Code { doc: text(format!("{name} >>= ")).append(inner), level: Level::Applied }
        });
        if let Some(around) = &given.around {
            let fields = fields.map(|field| Code::call(around, [Code::atom("_"), field]));
            return Code::call(self.names.constructor(case.name), fields).pure();
        }
        let fields: Vec<_> = fields.zip(&case.fields).collect();
        let step =
            |then, (first, (name, _)): (Code, &(String, Type))| code::binding(first, name, then);
        fields.into_iter().rfold(case.evaluated().pure(), step)
    }

    pub fn value_predicates(self, block: &Block) -> Doc {
        let scope = &mut Scope::new(self.names);
        let predicate_type =
            |variable: &str, _: &Kind, _: &mut Scope| format!("{variable} -> Prop");
        let (given, typed) = self.parameters("value", block, block.widest, scope, predicate_type);
        let all = self.predicate_binders(block, &typed);
        let member = |member: &&TypeDefinition| {
            let own = block.applied(member);
            let constructors = self.cases(block, member, scope, |case, scope| {
                let mut holds = |ty: &Type, of: Code| {
                    Code::call(
                        self.companion("value", ty, &Kind::Type, &given, scope)
                            .flat(Level::Application),
                        [of],
                    )
                };
                let has_parts = |ty: &&(String, Type)| match ty.1.constructor() {
                    Some(name) => self.model.blocks.of(name).is_some_and(Block::is_lifted),
                    None => true,
                };
                let premises = case
                    .fields
                    .iter()
                    .filter(has_parts)
                    .map(|(name, ty)| holds(ty, Code::atom(name)))
                    .collect();
                let rule = case.rule(|ty| self.plain(ty), premises, holds(&own, case.evaluated()));
                text(format!("| {} :", self.names.of_constructor(case.name, "value")))
                    .append(indented(code::filled(&rule)).nest(2))
            });
            let head = header(
                self.names.of_type(member.name, "value"),
                all.clone(),
                &format!("{} -> Prop", self.plain(&own)),
            );
            lines([head].into_iter().chain(constructors))
        };
        let inductive = sentence("Inductive", block.members.iter().map(member).collect::<Vec<_>>());
        let scheme = |member: &&TypeDefinition| {
            let [principle, predicate] =
                ["value_ind", "value"].map(|suffix| self.names.of_type(member.name, suffix));
            text(format!("{principle} := Minimality for {predicate} Sort Prop"))
        };
        lines([inductive, sentence("Scheme", block.members.iter().map(scheme))])
    }
}

/// The type of the normal-form function for `ty`, which has that kind.
fn normal_type(ty: &str, kind: &Kind, scope: &mut Scope) -> String {
    let Kind::Function(from, to) = kind else { return format!("Normal {ty}") };
    let argument = scope.bind("X");
    let (given, result) = (
        normal_type(&argument, from, scope),
        normal_type(&format!("({ty} {argument})"), to, scope),
    );
    format!("forall {argument} : {}, ({given}) -> {result}", types::kind(from).flat(Level::Open))
}
