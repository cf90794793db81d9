//! Lifted data types.

use curryc_core::{Name, builtin};
use curryc_frontend::interface::{Shape, TypeDefinition};
use curryc_frontend::types::Type;

use super::Writer;
use super::code::{Code, Doc, Level, binders, header, lines, sentence, text};
use super::companions::Traversal;
use crate::blocks::Block;
use crate::gather::Item;
use crate::names::Scope;
use crate::needs::Needs;

impl Writer<'_> {
    /// The block that a type belongs to, and what comes with it. Nothing if the library has it.
    pub fn block(self, name: Name) -> Vec<Doc> {
        let Some(block) = self.model.blocks.of(name).filter(|block| !is_in_library(block)) else {
            return Vec::new();
        };
        let mut parts = vec![self.inductive(block)];
        parts.extend(self.induction(block));
        parts.push(self.traversals(block, Traversal::Normal));
        if self.set_arguments.contains(&name) {
            parts.push(self.traversals(block, Traversal::Throughout));
        }
        parts.extend(block.plain.then(|| self.value_predicates(block)));
        parts.extend((block.plain && block.is_lifted()).then(|| self.orders(block)));
        if self.nested.contains(&name) {
            parts.extend(self.all_predicate(block));
        }
        parts
    }

    /// The binder for the effect, unless the block does without.
    pub fn effect_of(self, block: &Block) -> Vec<String> {
        if block.is_lifted() { self.effect(Needs::empty()) } else { Vec::new() }
    }

    fn inductive(self, block: &Block) -> Doc {
        let parameters = self.kinded(&block.widest.parameters, &block.widest.kinds);
        let all = [self.effect_of(block), binders('(', ')', &parameters)].concat();
        let member = |member: &&TypeDefinition| {
            let constructors = block.constructors(member).into_iter().map(|(name, fields)| {
                let fields: String =
                    fields.iter().map(|ty| format!(" (_ : {})", self.lifted(ty))).collect();
                text(format!("| {}{fields}", self.names.constructor(name)))
            });
            lines(
                [header(self.names.item(Item::Data(member.name)), all.clone(), "Set")]
                    .into_iter()
                    .chain(constructors),
            )
        };
        let mut sentences = vec![sentence("Inductive", block.members.iter().map(member))];
        let mut implicit: Vec<&str> = self.effect_of(block).iter().map(|_| "E").collect();
        implicit.extend(parameters.iter().map(|(parameter, _)| parameter.as_str()));
        for constructor in
            block.members.iter().flat_map(|m| m.constructors()).filter(|_| !implicit.is_empty())
        {
            let name = self.names.constructor(constructor.name);
            sentences.push(text(format!("Arguments {name} {{{}}}.", implicit.join(" "))));
        }
        lines(sentences)
    }

    /// `{A B : Set}` for the parameters of a member.
    pub fn member_variables(self, block: &Block, member: &TypeDefinition) -> Vec<String> {
        binders('{', '}', &self.kinded(block.parameters(member), &member.kinds))
    }

    /// The parameters of a block's predicates: those of its types, and then `typed`.
    pub fn predicate_binders(self, block: &Block, typed: &[(String, String)]) -> Vec<String> {
        let variables = self.member_variables(block, block.widest);
        [self.effect_of(block), variables, binders('(', ')', typed)].concat()
    }

    /// Visits each constructor of a member, with names in `scope` for its fields.
    pub fn cases<T>(
        self,
        block: &Block,
        member: &TypeDefinition,
        scope: &mut Scope,
        mut visit: impl FnMut(&Alternative, &mut Scope) -> T,
    ) -> Vec<T> {
        let case = |(name, types): (Name, Vec<Type>)| {
            let mark = scope.mark();
            let numbered =
                (1..).zip(types).map(|(number, ty)| (scope.bind(&format!("x{number}")), ty));
            let constructor = self.names.constructor(name).to_string();
            let result =
                visit(&Alternative { name, constructor, fields: numbered.collect() }, scope);
            scope.release(mark);
            result
        };
        block.constructors(member).into_iter().map(case).collect()
    }
}

/// A constructor with a variable for each field.
pub struct Alternative {
    pub name: Name,
    constructor: String,
    pub fields: Vec<(String, Type)>,
}

impl Alternative {
    pub fn variables(&self) -> impl Iterator<Item = Code> {
        self.fields.iter().map(|(name, _)| Code::atom(name))
    }

    pub fn term(&self) -> Code {
        Code::call(&self.constructor, self.variables())
    }

    pub fn pattern(&self) -> String {
        self.term().flat(Level::Open)
    }

    /// The constructor applied to its variables, which hold head normal forms.
    pub fn evaluated(&self) -> Code {
        Code::call(&self.constructor, self.variables().map(Code::pure))
    }

    /// `forall FIELDS, premise -> conclusion`, where `ty` writes the type of a field.
    pub fn rule(
        &self,
        ty: impl Fn(&Type) -> String,
        premises: Vec<Code>,
        conclusion: Code,
    ) -> String {
        let typed: Vec<_> =
            self.fields.iter().map(|(name, field)| (name.clone(), ty(field))).collect();
        let steps: Vec<String> = premises
            .into_iter()
            .chain([conclusion])
            .map(|step| step.flat(Level::Application))
            .collect();
        quantified(&typed, &steps.join(" -> "))
    }
}

/// `forall BINDERS, body`, or the body alone if there are no binders.
pub fn quantified(typed: &[(String, String)], body: &str) -> String {
    if typed.is_empty() {
        body.into()
    } else {
        format!("forall {}, {body}", binders('(', ')', typed).join(" "))
    }
}

fn is_in_library(block: &Block) -> bool {
    let names = [Name::prelude("Bool"), builtin::nil(), builtin::tuple(0)];
    names.contains(&block.widest.name) || matches!(block.widest.shape, Shape::External)
}
