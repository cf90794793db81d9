//! What a model needs for set functions.
//!
//! The operations in an argument belong to the search outside, at any depth. The model marks each by
//! `T_throughout`, which follows the argument's type. So that must be known, and hold no function.

use curryc_core::{Name, OrderedSet};
use curryc_frontend::Environment;
use curryc_frontend::types::{Type, arrow};

use crate::model::Model;
use crate::term::Callee;

pub const MODULE: &str = "Control.Search.SetFunctions";

pub fn name(text: &str) -> Name {
    Name::new(MODULE, text)
}

/// The type of what tells one application of a set function from another.
pub fn capsule() -> Name {
    name("Capsule")
}

pub fn holds_function(environment: &Environment, ty: &Type) -> bool {
    let mut found = OrderedSet::default();
    reach(environment, ty, &mut found);
    found.contains(&arrow())
}

/// The data types that the arguments of set functions are made of.
pub fn argument_types(model: &Model) -> OrderedSet<Name> {
    let mut found = OrderedSet::default();
    for function in model.functions.values() {
        function.body.for_each_call(|call| {
            if call.head.kind == Callee::Outside {
                reach(model.catalogue.environment, &call.types[0], &mut found);
            }
        });
    }
    found
}

/// Adds the type constructors in `ty`, and those in their fields.
fn reach(environment: &Environment, ty: &Type, found: &mut OrderedSet<Name>) {
    ty.walk(&mut |inner| {
        let new = inner.constructor().filter(|&name| found.insert(name));
        let definition = new.and_then(|name| environment.type_definition(name));
        let constructors = definition.into_iter().flat_map(|it| it.constructors());
        constructors.flat_map(|it| &it.fields).for_each(|field| reach(environment, field, found));
    });
}
