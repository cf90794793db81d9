//! Finds the [`Needs`] of each definition, and which calls take a supply.

use curryc_core::Name;
use curryc_frontend::types::{Type, arrow};

use super::{Group, Model};
use crate::gather::Item;
use crate::needs::Needs;
use crate::term::{Call, Callee, Claim, Function, Role, Term};
use crate::types::{contains_type, split_type};

pub fn analyse(model: &mut Model) {
    model.needs = model.graph.keys().map(|&item| (item, own_needs(model, item))).collect();
    for group in &model.groups {
        if let Group::Fuelled(members) = group {
            members.iter().for_each(|&item| *model.needs.entry(item).or_default() |= Needs::FUEL);
        }
    }
    let order: Vec<Item> = model.groups.iter().flat_map(Group::items).collect();
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for &item in &order {
            let uses = model.graph[&item].iter();
            let mut found =
                uses.fold(Needs::empty(), |all, &used| all | model.needs(used)) - Needs::SUPPLY;
            let function = item.as_function().map(|name| &model.functions[&name]);
            let mut updated = vec![item];
            if function.is_some_and(|function| model.supplies(&function.body) > 0) {
                found |= Needs::SUPPLY | Needs::TWO_MODELS;
                if let Some(Role::Field { method }) = function.map(|function| function.role) {
                    updated.push(Item::Method(method));
                }
            }
            // A method takes a supply if it does in any instance. Its other needs are the instance's.
            for (item, found) in updated.into_iter().zip([found, Needs::SUPPLY | Needs::TWO_MODELS])
            {
                let needs = model.needs.entry(item).or_default();
                changed |= !needs.contains(found);
                *needs |= found;
            }
        }
    }
}

fn own_needs(model: &Model, item: Item) -> Needs {
    let environment = model.catalogue.environment;
    let types: Vec<&Type> = match item {
        Item::Function(name) => {
            let promised = model.catalogue.meaning.promised_needs(name);
            return of_function(&model.functions[&name]) | promised;
        }
        Item::Class(_) => Vec::new(),
        Item::Data(name) => {
            let constructors =
                environment.type_definition(name).into_iter().flat_map(|d| d.constructors());
            constructors.flat_map(|constructor| &constructor.fields).collect()
        }
        Item::Method(name) => method_types(model, name),
        Item::Superclass(name, index) => {
            let class = model.catalogue.class(name).into_iter();
            class.flat_map(|class| &class.superclasses[index].arguments).collect()
        }
        Item::Instance(name) => {
            let constraints = environment
                .instance(name)
                .into_iter()
                .flat_map(|i| i.context.iter().chain([&i.head]));
            constraints.flat_map(|constraint| &constraint.arguments).collect()
        }
    };
    types.into_iter().fold(Needs::empty(), |needs, ty| needs | of_type(ty))
}

fn method_types<'a>(model: &Model<'a>, name: Name) -> Vec<&'a Type> {
    let Some(value) = model.catalogue.environment.value(name) else { return Vec::new() };
    let (mut types, result) = split_type(&value.scheme.ty, model.method_arity(name));
    types.push(result);
    types.extend(value.scheme.context.iter().flat_map(|constraint| &constraint.arguments));
    types
}

/// The two models differ in what a function is.
fn of_type(ty: &Type) -> Needs {
    let holds_function = contains_type(ty, &|inner| inner.constructor() == Some(arrow()));
    if holds_function { Needs::TWO_MODELS } else { Needs::empty() }
}

fn of_function(function: &Function) -> Needs {
    let mut needs = of_type(function.result());
    function.for_each_type(|ty| needs |= of_type(ty));
    function.body.walk(|term| {
        needs |= match term {
            Term::Lambda(..) => Needs::TWO_MODELS,
            Term::Knot(..) => Needs::FUEL,
            Term::Call(call) => match call.head.kind {
                Callee::Library(_, needs) => needs,
                Callee::Choice => Needs::CHOOSES | Needs::TWO_MODELS,
                Callee::Apply | Callee::Claim(_) => Needs::TWO_MODELS,
                Callee::Set | Callee::Outside => Needs::ENCAPSULATES | Needs::TWO_MODELS,
                _ => Needs::empty(),
            },
            _ => Needs::empty(),
        };
    });
    needs
}

impl Model<'_> {
    pub fn needs(&self, item: Item) -> Needs {
        self.needs.get(&item).copied().unwrap_or_default()
    }

    /// Whether a call is given a supply of its own under call-time choice.
    pub fn takes_supply(&self, call: &Call) -> bool {
        match call.head.kind {
            Callee::Choice | Callee::Apply | Callee::Set | Callee::Claim(Claim::Tested(_)) => true,
            Callee::Function => self.needs(Item::Function(call.head.name)).contains(Needs::SUPPLY),
            Callee::Method => self.needs(Item::Method(call.head.name)).contains(Needs::SUPPLY),
            _ => false,
        }
    }

    /// How many supplies a term hands out. A lambda gets its own when it is called.
    pub fn supplies(&self, term: &Term) -> usize {
        let own = match term {
            Term::Lambda(..) => return 0,
            Term::Call(call) => usize::from(self.takes_supply(call)),
            _ => 0,
        };
        own + term.children().into_iter().map(|child| self.supplies(child)).sum::<usize>()
    }
}
