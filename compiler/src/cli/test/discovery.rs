//! Finds the properties of a module: its operations, exported or not, whose result is a property.

use curryc_core::{Name, Symbol};
use curryc_frontend::Environment;
use curryc_frontend::interface::{Value, ValueKind};

use crate::cli::words::as_prefix;

/// The module, or the start of the name of the module, that defines the types of properties.
const LIBRARY: &str = "Test.Prop";

pub struct Property {
    pub name: Name,
    pub line: u32,
}

/// In the order of the text.
pub fn properties(environment: &Environment, module: Symbol) -> Vec<Property> {
    let values = environment.interface(module).into_iter().flat_map(|it| it.values.values());
    let mut properties: Vec<_> = values
        .filter(|value| is_property(value))
        .map(|value| Property { name: value.name, line: value.place.line })
        .collect();
    properties.sort_by_key(|property| property.line);
    properties
}

fn is_property(value: &Value) -> bool {
    let (_, result) = value.scheme.ty.parameters_and_result();
    matches!(value.kind, ValueKind::Operation { .. })
        && result.constructor().is_some_and(|name| {
            name.module.starts_with(LIBRARY) && matches!(&*name.name, "Prop" | "PropIO")
        })
}

impl Property {
    /// The goal that checks it, if its process is told `number`.
    pub fn goal(&self, number: usize, most_tests: u32) -> String {
        format!("Test.Prop.Runner.run {number} {most_tests} {}", as_prefix(&self.name.name))
    }
}
