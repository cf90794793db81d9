//! Induction principles that see through the free monad.
//!
//! The predicate of a principle speaks of computations. It has one case for each constructor, and
//! one for an operation of the effect. Where recursion goes through another type, as in
//! `data Rose = Rose [Rose]`, the hypothesis says that the predicate holds of all elements:
//! `Every (List_all P) children`.

use curryc_core::{Name, Symbol};
use curryc_frontend::interface::TypeDefinition;
use curryc_frontend::types::{Kind, Type};
use rustc_hash::{FxHashMap, FxHashSet};

use super::code::{self, Code, Doc, Level, binders, header, indented, lines, sentence, text};
use super::data::{Alternative, quantified};
use super::{Semantics, Writer};
use crate::blocks::Block;
use crate::gather::Item;
use crate::model::Model;
use crate::names::Scope;
use crate::needs::Needs;
use crate::types::{as_variable, contains_type};

/// The types that need the predicate `T_all`, since another type is recursive through them.
pub fn nested_types(model: &Model) -> FxHashSet<Name> {
    let mut nested = FxHashSet::default();
    let types = model
        .groups
        .iter()
        .flat_map(|group| group.items())
        .filter(|item| matches!(item, Item::Data(_)));
    // A type comes after those in its fields, so it is known to be nested before they are looked at.
    for block in types.rev().filter_map(|item| model.blocks.of(item.name())) {
        let is_nested = nested.contains(&block.widest.name);
        let is_target = |ty: &Type| block.is_member(ty) || (is_nested && as_variable(ty).is_some());
        for field in block.all_fields() {
            field.walk(&mut |ty| {
                let mut arguments = ty.arguments().iter().enumerate();
                if arguments.any(|(index, a)| {
                    model.blocks.lets_through(ty, index) && contains_type(a, &is_target)
                }) {
                    nested.extend(ty.constructor());
                }
            });
        }
    }
    nested
}

/// A predicate, and a function that proves it of anything.
#[derive(Clone)]
struct Hypothesis {
    predicate: Code,
    proof: Code,
}

impl Hypothesis {
    /// The same for each leaf of a computation.
    fn of_every_leaf(self) -> Self {
        Self {
            predicate: Code::call("Every", [self.predicate]),
            proof: Code::call("Every_intro", [Code::atom("_"), self.proof]),
        }
    }
}

/// The names that belong to one member of a block in its principle.
struct Member {
    predicate: String,
    on_impure: String,
    go: String,
}

impl Writer<'_> {
    pub fn induction(self, block: &Block) -> Vec<Doc> {
        let scope = &mut Scope::new(self.names);
        let mut members = FxHashMap::default();
        for member in &block.members {
            let name = self.names.item(Item::Data(member.name));
            let suffix = if block.members.len() > 1 { format!("_{name}") } else { String::new() };
            let [predicate, on_impure, go] =
                ["P", "on_impure", "go"].map(|word| scope.bind(&format!("{word}{suffix}")));
            members.insert(member.name, Member { predicate, on_impure, go });
        }
        let constructors = block.members.iter().flat_map(|member| member.constructors());
        let cases: FxHashMap<Name, String> = constructors
            .map(|c| (c.name, scope.bind(&format!("on_{}", self.names.constructor(c.name)))))
            .collect();
        // Where parameters change, the predicates speak of the types at any parameters.
        let own_variables = |member: &TypeDefinition| match block.regular {
            true => Vec::new(),
            false => self.kinded(block.parameters(member), &member.kinds),
        };
        let at = |name: &str, ty: &Type, more: Vec<Code>| {
            let kinds = ty
                .constructor()
                .map(|name| crate::kinds::of_constructor(self.model.catalogue.environment, name));
            let types =
                ty.arguments().iter().zip(kinds.unwrap_or_default()).filter(|_| !block.regular);
            Code::call(name, types.map(|(ty, kind)| self.ty(ty, kind)).chain(more))
        };
        let target = |ty: &Type| {
            let Member { predicate, on_impure, go } = members.get(&ty.constructor()?)?;
            let proof = Code::call(
                "through_effects",
                [predicate, on_impure, go].map(|name| at(name, ty, Vec::new())),
            );
            Some(Hypothesis { predicate: at(predicate, ty, Vec::new()), proof })
        };
        let (mut predicates, mut steps, mut impure, mut bodies) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        let value = scope.bind("v");
        for member in &block.members {
            let (own, variables) = (block.applied(member), own_variables(member));
            let Member { predicate, on_impure, go } = &members[&member.name];
            predicates.push(format!(
                "({predicate} : {})",
                quantified(&variables, &format!("{} -> Prop", self.lifted(&own)))
            ));
            let propagates =
                Code::call("Propagates", [at(predicate, &own, Vec::new())]).flat(Level::Open);
            impure.push(format!("({on_impure} : {})", quantified(&variables, &propagates)));
            let arms = self.cases(block, member, scope, |case, _| {
                let (premises, proofs) = self.hypotheses(case, &target);
                let rule = case.rule(
                    |ty| self.lifted(ty),
                    premises,
                    at(predicate, &own, vec![case.term().pure()]),
                );
                steps.push(format!("({} : {})", cases[&case.name], quantified(&variables, &rule)));
                (
                    case.pattern(),
                    at(&cases[&case.name], &own, case.variables().chain(proofs).collect()),
                )
            });
            let typed = [variables, vec![(value.clone(), self.plain(&own))]].concat();
            let all = binders('(', ')', &typed).into_iter().chain([format!("{{struct {value}}}")]);
            let result = at(predicate, &own, vec![Code::atom(&value).pure()]).flat(Level::Open);
            bodies
                .push(header(go, all, &result).append(indented(code::matching(&value, arms).doc)));
        }
        let variables =
            if block.regular { self.member_variables(block, block.widest) } else { Vec::new() };
        let all = [self.effect(Needs::empty()), variables, predicates, steps, impure].concat();
        let principle = |member: &&TypeDefinition| {
            let (own, variables) = (block.applied(member), own_variables(member));
            let Member { predicate, on_impure, go } = &members[&member.name];
            let keywords = ["fix "].into_iter().chain(std::iter::repeat("with "));
            let mut fixpoint: Vec<Doc> =
                keywords.zip(&bodies).map(|(k, body)| text(k).append(body.clone())).collect();
            fixpoint.extend((bodies.len() > 1).then(|| text(format!("for {go}"))));
            let proof = target(&own).map_or_else(|| at(on_impure, &own, Vec::new()), |h| h.proof);
            let proof = Code::function(&binders('(', ')', &variables), proof);
            let body = text(format!("let {go} :="))
                .append(indented(lines(fixpoint)))
                .append(" in")
                .append(Doc::hardline());
            let typed = [variables, vec![(value.clone(), self.lifted(&own))]].concat();
            let result = quantified(
                &typed,
                &at(predicate, &own, vec![Code::atom(&value)]).flat(Level::Open),
            );
            let head = header(self.names.of_type(member.name, "induction"), all.clone(), &result);
            sentence("Definition", [head.append(indented(body.append(proof.doc)))])
        };
        block.members.iter().map(principle).collect()
    }

    /// `T_all`, which says that predicates hold of all elements of a `T`, and `T_all_intro`.
    pub fn all_predicate(self, block: &Block) -> [Doc; 2] {
        let (definition, own) = (block.widest, block.applied(block.widest));
        let scope = &mut Scope::new(self.names);
        let mut parameters: FxHashMap<Symbol, Hypothesis> = FxHashMap::default();
        let (mut predicates, mut proofs) = (Vec::new(), Vec::new());
        for (&parameter, _) in
            definition.parameters.iter().zip(&block.positive).filter(|(_, positive)| **positive)
        {
            let variable = self.names.type_variable(parameter);
            let [predicate, proof, x] =
                [&format!("P_{variable}"), &format!("holds_{variable}"), "x"]
                    .map(|hint| scope.bind(hint));
            predicates.push((predicate.clone(), format!("Free {variable} -> Prop")));
            proofs.push((proof.clone(), format!("forall {x}, {predicate} {x}")));
            parameters.insert(
                parameter,
                Hypothesis { predicate: Code::atom(predicate), proof: Code::atom(proof) },
            );
        }
        let arguments = || predicates.iter().map(|(name, _)| Code::atom(name));
        let name = self.names.of_type(definition.name, "all");
        let holds = |of: Code| Code::call(name, arguments().chain([of]));
        let (go, value) = (scope.bind("go"), scope.bind("v"));
        let target = |ty: &Type| match as_variable(ty) {
            Some(variable) => parameters.get(&variable).cloned(),
            None => (*ty == own).then(|| {
                Hypothesis { predicate: Code::call(name, arguments()), proof: Code::atom(&go) }
                    .of_every_leaf()
            }),
        };
        let (rules, arms): (Vec<Doc>, Vec<_>) = self
            .cases(block, definition, scope, |case, _| {
                let (premises, proofs) = self.hypotheses(case, &target);
                let constructor = self.names.of_constructor(case.name, "all");
                let rule =
                    code::filled(&case.rule(|ty| self.lifted(ty), premises, holds(case.term())));
                let proof =
                    Code::call(constructor, arguments().chain(case.variables()).chain(proofs));
                (
                    text(format!("| {constructor} :")).append(indented(rule).nest(2)),
                    (case.pattern(), proof),
                )
            })
            .into_iter()
            .unzip();
        let all = [
            self.effect(Needs::empty()),
            self.member_variables(block, definition),
            binders('(', ')', &predicates),
        ]
        .concat();
        let head = header(
            name,
            all.clone(),
            &format!("{} -> Prop", self.ty(&own, &Kind::Type).flat(Level::Open)),
        );
        let typed = [(value.clone(), self.plain(&own))];
        let result = holds(Code::atom(&value)).flat(Level::Open);
        let fixpoint = header(&format!("fix {go}"), binders('(', ')', &typed), &result)
            .append(indented(code::matching(&value, arms).doc));
        let intro = header(
            self.names.of_type(definition.name, "all_intro"),
            [all, binders('(', ')', &proofs)].concat(),
            &quantified(&typed, &result),
        );
        [
            sentence("Inductive", [lines([head].into_iter().chain(rules))]),
            sentence("Definition", [intro.append(indented(fixpoint))]),
        ]
    }

    /// What is known of the fields of a constructor, and the proofs of that.
    fn hypotheses(
        self,
        case: &Alternative,
        target: &impl Fn(&Type) -> Option<Hypothesis>,
    ) -> (Vec<Code>, Vec<Code>) {
        let of_field = |(name, ty): &(String, Type)| {
            let Hypothesis { predicate, proof } = self.hypothesis(ty, target)?;
            let [premise, proof] = [predicate, proof]
                .map(|code| Code::call(code.flat(Level::Application), [Code::atom(name)]));
            Some((premise, proof))
        };
        case.fields.iter().filter_map(of_field).unzip()
    }

    /// What is known of a computation of type `ty`, given what `target` knows of some types.
    fn hypothesis(
        self,
        ty: &Type,
        target: &impl Fn(&Type) -> Option<Hypothesis>,
    ) -> Option<Hypothesis> {
        if let Some(found) = target(ty) {
            return Some(found);
        }
        let (predicate, proof, arguments) = if let Some((_, result)) = ty.as_function() {
            let name =
                if self.semantics == Semantics::ByName { "Function_all" } else { "Operation_all" };
            (name.to_string(), format!("{name}_intro"), vec![self.hypothesis(result, target)])
        } else {
            let name = ty.constructor().filter(|name| self.nested.contains(name))?;
            let positive = ty
                .arguments()
                .iter()
                .enumerate()
                .filter(|&(index, _)| self.model.blocks.lets_through(ty, index));
            let [predicate, proof] =
                ["all", "all_intro"].map(|suffix| self.names.of_type(name, suffix).to_string());
            (
                predicate,
                proof,
                positive.map(|(_, argument)| self.hypothesis(argument, target)).collect(),
            )
        };
        arguments.iter().any(Option::is_some).then_some(())?;
        let trivial = || Hypothesis {
            predicate: Code::atom("anything"),
            proof: Code::atom("anything_intro"),
        };
        let (predicates, proofs): (Vec<_>, Vec<_>) = arguments
            .into_iter()
            .map(|a| a.unwrap_or_else(trivial))
            .map(|h| (h.predicate, h.proof))
            .unzip();
        let proofs = proofs.iter().map(|_| Code::atom("_")).chain(proofs.iter().cloned());
        Some(
            Hypothesis {
                predicate: Code::call(predicate, predicates),
                proof: Code::call(proof, proofs),
            }
            .of_every_leaf(),
        )
    }
}
