//! The relation of each data type that says when one value approximates another.
//!
//! The two have the same constructor, and each field of the first is `Below` that of the second.

use curryc_core::Symbol;
use curryc_frontend::interface::TypeDefinition;
use curryc_frontend::types::Type;
use rustc_hash::FxHashMap;

use super::code::{self, Code, Doc, Level, header, indented, lines, sentence, text};
use super::data::quantified;
use super::{Semantics, Writer};
use crate::blocks::Block;
use crate::names::Scope;

/// The parameters of a relation.
struct Given {
    /// Says which operations the larger value may lack.
    skip: String,
    relations: FxHashMap<Symbol, String>,
}

impl Writer<'_> {
    /// For a block that is plain and lifted. Any other type is ordered by equality.
    pub fn orders(self, block: &Block) -> Doc {
        let scope = &mut Scope::new(self.names);
        let mut given = Given { skip: scope.bind("skip"), relations: FxHashMap::default() };
        let mut typed = vec![(given.skip.clone(), "Shape -> Prop".to_string())];
        let mut ordered = Vec::new();
        for &parameter in &block.widest.parameters {
            let variable = self.names.type_variable(parameter);
            let name = scope.bind(&format!("{variable}_below"));
            typed.push((name.clone(), format!("{variable} -> {variable} -> Prop")));
            ordered.push(format!("(_ : {})", self.ordered(&given, Code::atom(&name))));
            given.relations.insert(parameter, name);
        }
        let all = self.predicate_binders(block, &typed);
        let member = |member: &&TypeDefinition| {
            let own = self.plain(&block.applied(member));
            let name = self.names.of_type(member.name, "below");
            let head = header(name, all.clone(), &format!("{own} -> {own} -> Prop"));
            lines([head].into_iter().chain(self.order_rules(block, member, &given, scope)))
        };
        let inductive = sentence("Inductive", block.members.iter().map(member).collect::<Vec<_>>());
        let instance = |member: &&TypeDefinition| {
            let claim = self.ordered(&given, self.order(&block.applied(member), &given));
            let name = self.names.of_type(member.name, "ordered");
            let head = header(name, [&all[..], &ordered].concat(), &claim);
            sentence("#[export] Instance", [head.append(" {}")])
        };
        lines([inductive].into_iter().chain(block.members.iter().map(instance)))
    }

    fn order_rules(
        self,
        block: &Block,
        member: &TypeDefinition,
        given: &Given,
        scope: &mut Scope,
    ) -> Vec<Doc> {
        self.cases(block, member, scope, |case, scope| {
            let (mut typed, mut steps, mut others) = (Vec::new(), Vec::new(), Vec::new());
            for (number, (name, ty)) in (1..).zip(&case.fields) {
                let other = scope.bind(&format!("y{number}"));
                typed.extend([name, &other].map(|name| (name.clone(), self.lifted(ty))));
                let [skip, name, other] = [&given.skip, name, &other].map(Code::atom);
                let operands = [skip, self.order(ty, given), name, other.clone()];
                steps.push(Code::call(self.names.of_library("Below"), operands));
                others.push(other);
            }
            let relation = self.order(&block.applied(member), given).flat(Level::Application);
            let other = Code::call(self.names.constructor(case.name), others);
            steps.push(Code::call(relation, [case.term(), other]));
            let steps: Vec<_> = steps.into_iter().map(|it| it.flat(Level::Application)).collect();
            let rule = code::filled(&quantified(&typed, &steps.join(" -> ")));
            text(format!("| {} :", self.names.of_constructor(case.name, "below")))
                .append(indented(rule).nest(2))
        })
    }

    fn ordered(self, given: &Given, relation: Code) -> String {
        Code::call(self.names.of_library("Ordered"), [Code::atom(&given.skip), relation])
            .flat(Level::Open)
    }

    fn order(self, ty: &Type, given: &Given) -> Code {
        let is_lifted = |name| self.model.blocks.of(name).is_some_and(Block::is_lifted);
        let relation = match (ty, self.semantics) {
            (Type::Variable(name, _), _) => return Code::atom(&given.relations[name]),
            (_, Semantics::ByName) if ty.as_function().is_some() => {
                self.names.of_library("Function_below")
            }
            _ if ty.as_function().is_some() => self.names.of_library("Operation_below"),
            (Type::Constructor(name, _), _) if *name == curryc_core::builtin::nil() => {
                self.names.of_library("List_below")
            }
            (Type::Constructor(name, _), _) if is_lifted(*name) => {
                self.names.of_type(*name, "below").into()
            }
            _ => return Code::atom(self.names.of_library("atom_below")),
        };
        let inner = ty.arguments().iter().map(|argument| self.order(argument, given));
        Code::call(relation, [Code::atom(&given.skip)].into_iter().chain(inner))
    }
}
