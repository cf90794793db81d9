//! Finds what there is to test in a module: its operations whose result is a property, and its contracts.

use std::path::Path;

use curryc_core::Name;
use curryc_frontend::Module;
use curryc_frontend::interface::Value;
use curryc_frontend::typed::{ExprKind, Part};
use curryc_syntax::prefix_form;

use super::goals::Depth;

pub struct Property {
    /// What the report calls it.
    pub name: String,
    pub line: u32,
    /// What the name of a file with its proof has after the module.
    pub theorem: String,
    pub claim: Claim,
}

pub enum Claim {
    /// An expression that gives a `Prop` or a `PropIO`, perhaps after arguments.
    Holds(String),
    /// A `Prop` that is made by `<=>`.
    Equivalence(String, Depth),
    /// Two functions of the arguments, each of which gives a `Provided`.
    Specification(String, String, Depth),
    /// Why it is not tested.
    Untested(String),
    /// Why it makes no sense.
    Senseless(String),
}

pub fn properties(module: &Module) -> Vec<Property> {
    let values = module.interface.values.values();
    let property = |value: &Value| {
        let name = value.name.name.to_string();
        let text = prefix_form(&name);
        let claim = match () {
            () if !is_equivalence(module, value) => Claim::Holds(text),
            () if name.ends_with("'TERMINATE") => Claim::Equivalence(text, Depth::Terminating),
            () if name.ends_with("'PRODUCTIVE") => Claim::Equivalence(text, Depth::Productive),
            () => Claim::Equivalence(text, Depth::Unknown),
        };
        Property { theorem: name.clone(), name, line: value.place.line, claim }
    };
    values.filter(|it| it.is_tested()).map(|it| property(it)).collect()
}

/// Whether it has no parameters, and mentions `<=>`.
fn is_equivalence(module: &Module, value: &Value) -> bool {
    let mut found = false;
    for function in module.tree.functions.iter().filter(|function| function.name == value.name) {
        function.definition.walk(|part| {
            if let Part::Expr(expr) = part
                && let ExprKind::Global(name, _) = expr.kind
            {
                found |= name == Name::new("Test.Prop", "<=>");
            }
        });
    }
    found && value.scheme.ty.as_function().is_none()
}

/// Leaves out the properties that have a file `proof-MODULE-NAME.*` in the folder. Only the letters and
/// digits of its name count, in either case.
pub fn trust_proofs(properties: &mut [Property], module: &str, folder: &Path) {
    let key = |text: &str| text.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "");
    for file in std::fs::read_dir(folder).into_iter().flatten().flatten().map(|it| it.path()) {
        let stem = key(&file.file_stem().unwrap_or_default().to_string_lossy());
        let Some(theorem) = stem.strip_prefix(&key(&format!("proof{module}"))) else { continue };
        for property in properties.iter_mut() {
            if key(&property.theorem) == theorem && !matches!(property.claim, Claim::Senseless(_)) {
                let file = file.file_name().unwrap_or_default().display();
                property.claim = Claim::Untested(format!("proved in {file}"));
            }
        }
    }
}
