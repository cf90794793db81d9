//! Declarations as text, for `:info`, `:browse` and the language server.

pub mod words;

use curryc_core::{Associativity, Fixity, Name, Symbol};
use curryc_frontend::Environment;
use curryc_frontend::interface::{
    Class, Constructor, Doc, Place, Shape, TypeDefinition, Value, ValueKind,
};
use curryc_frontend::types::{Context, Scheme};
use curryc_syntax::prefix_form;
use curryc_syntax::{Diagnostic, Span, ast};

use self::words::{as_infix, is_in_identifier};

/// All that a name means in `scope`: a type or class, a value, or both.
pub fn name(environment: &Environment, scope: Symbol, text: &str) -> Result<String, Diagnostic> {
    let path = path(text);
    let types = environment.types_named(scope, path).into_iter().filter_map(|name| {
        let definition = environment.type_definition(name)?;
        let declaration = type_declaration(environment, definition) + &instances(environment, name);
        Some(documented(environment, name, &definition.doc, definition.place, &declaration))
    });
    let values = environment.values_named(scope, path).into_iter().filter_map(|name| {
        let value = environment.value(name)?;
        Some(documented(environment, name, &value.doc, value.place, &value_declaration(value)))
    });
    let meanings: Vec<_> = types.chain(values).collect();
    if meanings.is_empty() {
        return Err(Diagnostic::error(format!("`{text}` is not defined")));
    }
    Ok(meanings.join("\n"))
}

/// The exports of a module or, if `is_whole` and it is the user's, all that it defines.
pub fn module(environment: &Environment, module: Symbol, is_whole: bool) -> String {
    let Some(interface) = environment.interface(module) else { return String::new() };
    let (types, values): (Vec<Name>, Vec<Name>) = if is_whole && !interface.bundled {
        let own = |name: &Symbol| Name::new(module, *name);
        (interface.types.keys().map(own).collect(), interface.values.keys().map(own).collect())
    } else {
        let exports = &interface.exports;
        (
            exports.types.iter().map(|(&name, &module)| Name::new(module, name)).collect(),
            exports.values.iter().map(|(&name, &module)| Name::new(module, name)).collect(),
        )
    };
    let is_listed = |name: &Name| values.contains(name);
    let types =
        types.iter().filter_map(|&name| environment.type_definition(name)).map(|definition| {
            let is_abstract = definition
                .constructors()
                .iter()
                .any(|it| it.name.name.starts_with(char::is_alphabetic) && !is_listed(&it.name));
            if is_abstract {
                format!("data {}\n", head(definition))
            } else {
                type_declaration(environment, definition)
            }
        });
    let operations = (values.iter().filter_map(|&name| environment.value(name)))
        .filter(|value| {
            matches!(value.kind, ValueKind::Operation { .. }) && !is_made_up(value.name)
        })
        .map(|value| signature(value.name, &value.scheme));
    types.chain(operations).collect()
}

/// Takes `x`, `M.x`, `+`, `(+)` and `M.+`.
pub fn path(text: &str) -> ast::Path {
    let inner = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    let text =
        inner.filter(|inner| !inner.chars().all(|c| c == ',')).unwrap_or(text).trim_matches('`');
    let is_qualifier = |&(dot, _): &(usize, &str)| {
        text[..dot].split('.').all(|part| !part.is_empty() && part.chars().all(is_in_identifier))
            && dot + 1 < text.len()
    };
    let (qualifier, name) = match text.rmatch_indices('.').find(is_qualifier) {
        Some((dot, _)) => (Some(text[..dot].into()), &text[dot + 1..]),
        None => (None, text),
    };
    ast::Path { qualifier, name: name.into(), span: Span::NOWHERE }
}

fn is_made_up(name: Name) -> bool {
    name.name.contains('#') && name.name.contains(char::is_alphabetic)
}

fn documented(
    environment: &Environment,
    name: Name,
    doc: &Doc,
    place: Place,
    declaration: &str,
) -> String {
    let doc = doc
        .iter()
        .flat_map(|doc| doc.lines())
        .map(|line| format!("{}\n", format!("--- {line}").trim_end()));
    let origin = match environment.interface(name.module) {
        Some(module) if module.bundled => format!("in {}", module.name),
        Some(module) if module.file.ends_with("curry") => {
            format!("at {}:{}", module.file, place.line)
        }
        _ => "at the prompt".to_owned(),
    };
    format!("{}{declaration}-- defined {origin}\n", doc.collect::<String>())
}

fn value_declaration(value: &Value) -> String {
    signature(value.name, &value.scheme) + &fixity(value)
}

/// The line that declares its fixity, or nothing.
pub fn fixity(value: &Value) -> String {
    let fixity = value.fixity.map(|Fixity { associativity, precedence }| {
        let keyword = match associativity {
            Associativity::Left => "infixl",
            Associativity::Right => "infixr",
            Associativity::None => "infix",
        };
        format!("{keyword} {precedence} {}\n", as_infix(&value.name.name))
    });
    fixity.unwrap_or_default()
}

fn signature(name: Name, scheme: &Scheme) -> String {
    format!("{} :: {scheme}\n", prefix_form(&name.name))
}

pub fn type_declaration(environment: &Environment, definition: &TypeDefinition) -> String {
    let head = head(definition);
    match &definition.shape {
        Shape::Data(constructors) if constructors.is_empty() => format!("data {head}\n"),
        Shape::Data(constructors) => {
            let alternatives: Vec<_> = constructors.iter().map(constructor).collect();
            format!("data {head} = {}\n", alternatives.join(" | "))
        }
        Shape::Newtype(only) => format!("newtype {head} = {}\n", constructor(only)),
        Shape::External => format!("external data {head}\n"),
        Shape::Synonym(meaning, _) => format!("type {head} = {meaning}\n"),
        Shape::Class(class) => class_declaration(environment, &head, class),
    }
}

fn head(definition: &TypeDefinition) -> String {
    let parameters = definition.parameters.iter().map(|parameter| format!(" {parameter}"));
    format!("{}{}", definition.name.name, parameters.collect::<String>())
}

fn constructor(Constructor { name, fields, labels, infix }: &Constructor) -> String {
    let arguments: Vec<_> = fields.iter().map(|field| field.as_argument().to_string()).collect();
    match arguments.as_slice() {
        _ if !labels.is_empty() => {
            let fields = labels
                .iter()
                .zip(fields)
                .map(|(label, ty)| format!("{} :: {ty}", prefix_form(label)));
            format!("{} {{ {} }}", prefix_form(&name.name), fields.collect::<Vec<_>>().join(", "))
        }
        [left, right] if infix.is_some() => format!("{left} {} {right}", as_infix(&name.name)),
        _ => [vec![prefix_form(&name.name)], arguments].concat().join(" "),
    }
}

fn class_declaration(environment: &Environment, head: &str, class: &Class) -> String {
    let methods = class.methods.iter().filter_map(|method| {
        let mut scheme = environment.value(method.name)?.scheme.clone();
        scheme.context = scheme.context.into_iter().skip(1).collect();
        Some(format!("  {}", signature(method.name, &scheme)))
    });
    let keyword = if class.methods.is_empty() { "" } else { " where" };
    format!(
        "class {}{head}{keyword}\n{}",
        Context(&class.superclasses),
        methods.collect::<String>()
    )
}

/// The instances of a class, or those for a type.
fn instances(environment: &Environment, name: Name) -> String {
    let all = environment.modules().flat_map(|module| module.interface.instances.values());
    all.filter(|entry| entry.class == name || entry.head == Some(name))
        .map(|entry| {
            format!("instance {}{}\n", Context(&entry.instance.context), entry.instance.head)
        })
        .collect()
}
