//! Finds the properties of a module: its operations, exported or not, whose result is a property.

use curryc_core::{Name, Symbol};
use curryc_frontend::Environment;
use curryc_frontend::interface::Value;
use curryc_syntax::Diagnostic;
use curryc_syntax::prefix_form;

use crate::session::{Goal, Session};

/// The module that checks a property.
pub const RUNNER: &str = "Test.Prop.Runner";

pub struct Property {
    pub name: Name,
    pub line: u32,
}

/// In the order of the text.
pub fn properties(environment: &Environment, module: Symbol) -> Vec<Property> {
    let values = environment.interface(module).into_iter().flat_map(|it| it.values.values());
    let mut properties: Vec<_> = values
        .filter(|value| value.is_property() && !is_helper(value))
        .map(|value| Property { name: value.name, line: value.place.line })
        .collect();
    properties.sort_by_key(|property| property.line);
    properties
}

/// An action with parameters is a helper. Made-up arguments could make it do harm.
fn is_helper(value: &Value) -> bool {
    let (parameters, result) = value.scheme.ty.parameters_and_result();
    !parameters.is_empty() && result.constructor().is_some_and(|it| it.name == "PropIO")
}

impl Property {
    /// The goal that checks it in a process that is told `number`, or else why there is none.
    pub fn goal(
        &self,
        session: &mut Session,
        scope: Symbol,
        number: usize,
        most_tests: u32,
    ) -> Result<Goal, String> {
        let mut attempt = |property: &str| {
            let goal =
                session.goal(scope, &format!("{RUNNER}.run {number} {most_tests} {property}"));
            let refusal = session.take_diagnostics().into_iter().find(Diagnostic::is_error);
            goal.ok_or_else(|| refusal.map(|it| it.message).unwrap_or_default())
        };
        // Arguments are shown by their `Show` instances if they all have one.
        let name = prefix_form(&self.name.name);
        attempt(&format!("({RUNNER}.shown {name})")).or_else(|_| attempt(&name))
    }
}
