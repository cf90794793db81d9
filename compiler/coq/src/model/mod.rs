//! Everything that is known of a model before it is written.

mod effects;

use curryc_core::Name;
use curryc_core::graph::components_of;
use curryc_frontend::types::Scheme;
use rustc_hash::FxHashMap;

use crate::blocks::Blocks;
use crate::catalogue::Catalogue;
use crate::gather::{Gathered, Graph, Item};
use crate::needs::Needs;
use crate::recursion::{self, Structural};
use crate::saturate;
use crate::term::{Call, Callee, Function, Head, Role, Term};

pub struct Model<'a> {
    pub catalogue: Catalogue<'a>,
    pub graph: Graph,
    /// Each after those that it uses.
    pub groups: Vec<Group>,
    pub functions: FxHashMap<Name, Function>,
    pub blocks: Blocks<'a>,
    pub needs: FxHashMap<Item, Needs>,
    method_arities: FxHashMap<Name, usize>,
}

/// What makes one definition of Coq.
pub enum Group {
    /// One item that is not recursive, or the data types of a block.
    Plain(Vec<Item>),
    /// Functions and instances.
    Fuelled(Vec<Item>),
    Structural {
        helpers: Vec<Name>,
        functions: Vec<Name>,
    },
}

impl Group {
    pub fn items(&self) -> Vec<Item> {
        match self {
            Self::Plain(items) | Self::Fuelled(items) => items.clone(),
            Self::Structural { helpers, functions } => {
                functions.iter().chain(helpers).copied().map(Item::Function).collect()
            }
        }
    }
}

impl<'a> Model<'a> {
    pub fn new(gathered: Gathered<'a>) -> Self {
        let Gathered { catalogue, graph, mut functions, blocks, .. } = gathered;
        functions.retain(|&name, _| graph.contains_key(&Item::Function(name)));
        let (groups, needs, method_arities) = Default::default();
        let mut model = Self { catalogue, graph, groups, functions, blocks, needs, method_arities };
        model.settle_method_arities();
        model.saturate();
        for component in
            components_of(model.graph.keys().copied(), |item| model.graph[item].clone())
        {
            let group = match component.members[0] {
                Item::Function(_) | Item::Instance(_) if component.cyclic => {
                    model.recursion(component.members)
                }
                _ => Group::Plain(component.members),
            };
            model.groups.push(group);
        }
        effects::analyse(&mut model);
        model
    }

    pub fn scheme(&self, head: Head) -> &Scheme {
        let function = self.functions.get(&head.name).filter(|_| head.kind == Callee::Function);
        let scheme =
            function.map(|function| &function.scheme).or_else(|| self.catalogue.scheme(head));
        scheme.expect("`prepare` has found the scheme of each head")
    }

    pub fn arity(&self, head: Head) -> usize {
        match head.kind {
            Callee::Function => self.functions[&head.name].parameters.len(),
            Callee::Method => self.method_arity(head.name),
            _ => self.arrows(head),
        }
    }

    fn arrows(&self, head: Head) -> usize {
        self.scheme(head).ty.parameters_and_result().0.len()
    }

    pub fn method_arity(&self, name: Name) -> usize {
        let arrows = self.arrows(Head { name, kind: Callee::Method });
        self.method_arities.get(&name).map_or(arrows, |&arity| arity.min(arrows))
    }

    /// A method takes as many arguments as all its implementations do. It cannot take more, since
    /// `m = id ? not` is not `m x = (id ? not) x`.
    fn settle_method_arities(&mut self) {
        let mut arities = FxHashMap::default();
        for function in self.functions.values() {
            if let (Role::Field { method }, Term::Call(call)) = (function.role, &function.body) {
                let arity = self.arity(call.head);
                arities
                    .entry(method)
                    .and_modify(|least| *least = arity.min(*least))
                    .or_insert(arity);
            }
        }
        self.method_arities = arities;
    }

    fn saturate(&mut self) {
        let shape = |call: &Call| {
            let scheme = self.scheme(call.head);
            (self.arity(call.head), scheme.ty.substitute(&scheme.variables, &call.types))
        };
        let mut functions = self.functions.clone();
        for function in functions.values_mut() {
            if let Role::Field { method } = function.role {
                saturate::expand(function, self.method_arity(method));
            }
            saturate::saturate(function, &shape);
        }
        self.functions = functions;
    }

    fn recursion(&mut self, members: Vec<Item>) -> Group {
        let functions =
            members.iter().map(|item| Some(self.functions[&item.as_function()?].clone()));
        let functions = functions.collect::<Option<Vec<Function>>>();
        let Some(Structural { helpers, functions }) =
            functions.and_then(|functions| recursion::structural(functions, &self.blocks))
        else {
            return Group::Fuelled(members);
        };
        let names =
            |functions: &[Function]| functions.iter().map(|function| function.name).collect();
        let group = Group::Structural { helpers: names(&helpers), functions: names(&functions) };
        // They all reach each other, so each needs what any does.
        for item in group.items() {
            self.graph.entry(item).or_default().extend(group.items());
        }
        self.functions.extend(helpers.into_iter().chain(functions).map(|f| (f.name, f)));
        group
    }
}
