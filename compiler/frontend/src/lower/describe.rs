//! Describes a type to the `Display` primitive, whose module in the runtime gives the format.
//!
//! A value shows its own constructors. What it cannot show is that an empty list is a string, and
//! where a newtype was erased.

use curryc_core::OrderedSet;

use crate::Environment;
use crate::interface::Shape;
use crate::types::Type;

/// A nested data type has no end of instances. Beyond this many, or this size, they go undescribed.
const MOST_TYPES: usize = 500;

/// Describes the pair of a context, which only names the free variables, and a value of type `ty`.
pub(super) fn in_context(environment: &Environment, ty: &Type) -> String {
    let mut types = OrderedSet::from_iter([ty.clone()]);
    let mut lines = vec!["second 1".to_owned()];
    while let Some(ty) = types.get_index(lines.len() - 1).cloned() {
        lines.push(line(environment, &ty, &mut types));
    }
    lines.join("\n")
}

fn line(environment: &Environment, ty: &Type, types: &mut OrderedSet<Type>) -> String {
    if matches!(ty.as_prelude("[]"), Some([element]) if element.as_prelude("Char").is_some()) {
        return "string".to_owned();
    }
    let Some(definition) = ty.constructor().and_then(|name| environment.type_definition(name))
    else {
        return String::new();
    };
    let is_bundled = environment.interface(definition.name.module).is_some_and(|home| home.bundled);
    let mut numbers = |fields: &[Type]| {
        let number = |(index, field): (usize, &Type)| {
            // The functions that a library adds to its own record are none of the user's business.
            if is_bundled && index > 0 && field.as_function().is_some() {
                return "-".to_owned();
            }
            let field = field.substitute(&definition.parameters, ty.arguments());
            let mut size = 0;
            field.walk(&mut |_| size += 1);
            if size > MOST_TYPES || (types.len() >= MOST_TYPES && !types.contains(&field)) {
                return "_".to_owned();
            }
            (types.insert_full(field).0 + 1).to_string()
        };
        fields.iter().enumerate().map(number).collect::<Vec<_>>().join(" ")
    };
    match &definition.shape {
        Shape::Data(constructors) => {
            let fields: Vec<_> =
                constructors.iter().map(|constructor| numbers(&constructor.fields)).collect();
            format!("data {}", fields.join(";"))
        }
        Shape::Newtype(only) => {
            let label = only.labels.first().map_or("", |label| label.as_str());
            format!("newtype {} {} {label}", numbers(&only.fields), only.name.name)
        }
        Shape::External | Shape::Synonym(..) | Shape::Class(_) => String::new(),
    }
}
