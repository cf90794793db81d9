//! Derived instances, and the selectors of fields.
//!
//! Needs the data types and the written instances. Enters an instance for each `deriving`, and one of
//! `Data` for each type that holds no functions. Leaves their methods as resolved functions, which are
//! inferred like any other. In the Prelude it also derives for lists, the unit and tuples.

mod contexts;
mod equality;
mod methods;
mod text;

use curryc_core::{Name, OrderedMap, Symbol, VarSupply, builtin};
use curryc_syntax::ast::Extension;
use curryc_syntax::{Diagnostic, Sources, Span};

use self::methods::Builder;
use crate::Environment;
use crate::declare::{DataType, instance_name, method_name, place};
use crate::interface::{Instance, InstanceEntry, Shape, TypeDefinition};
use crate::report::Report;
use crate::resolve::tree::{Function, Rule, TopLevel};
use crate::solve::instances::Instances;
use crate::typed::Role;
use crate::types::Constraint;

/// The largest tuple that has instances of all derivable classes.
const LARGEST_TUPLE_WITH_INSTANCES: usize = 15;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Class {
    Eq,
    Ord,
    Show,
    Read,
    Enum,
    Bounded,
    Data,
}

const CLASSES: [(Class, &str); 7] = [
    (Class::Eq, "Eq"),
    (Class::Ord, "Ord"),
    (Class::Show, "Show"),
    (Class::Read, "Read"),
    (Class::Enum, "Enum"),
    (Class::Bounded, "Bounded"),
    (Class::Data, "Data"),
];

pub struct Derivation {
    pub instance: Name,
    pub span: Span,
    class: Class,
    data_type: Name,
    /// Whether the user asked for it. If not, it is dropped where it is impossible.
    requested: bool,
}

/// Enters the derived instances into the open module and into `instances`, with their contexts.
pub fn instances(
    data_types: &[DataType],
    environment: &mut Environment,
    instances: &mut Instances,
    sources: &Sources,
    report: &mut Report,
) -> Vec<Derivation> {
    let mut requests = Vec::new();
    if environment.own().name == "Prelude" {
        requests.extend(
            built_in()
                .map(|(data_type, class)| (data_type, Name::prelude(class), Span::NOWHERE, false)),
        );
    }
    for DataType { name, span, deriving } in data_types {
        requests.extend(deriving.iter().map(|&(class, span)| (*name, class, span, true)));
        if !report.pragmas.enables(Extension::NoDataDeriving) {
            requests.push((*name, Name::prelude("Data"), *span, false));
        }
    }
    let mut derivations = Vec::new();
    for (data_type, class_name, span, requested) in requests {
        let Some(definition) = environment.type_definition(data_type) else { continue };
        let exists = !instances.with_head(class_name, Some(data_type)).is_empty();
        if environment.class(class_name).is_none_or(|(_, parameters)| parameters.len() != 1)
            || exists && !requested
        {
            continue;
        }
        if exists {
            let message =
                format!("`{}` has an instance of `{}` already", data_type.name, class_name.name);
            report.error(
                Diagnostic::error(message)
                    .label(span, "derived once more")
                    .help("keep only one of them"),
            );
            continue;
        }
        let class = match derivable(class_name, definition) {
            Ok(class) => class,
            Err(diagnostic) if requested => {
                report.error(diagnostic.at(span));
                continue;
            }
            Err(_) => continue,
        };
        let head = Constraint { class: class_name, arguments: vec![definition.applied()] };
        let variables = definition.parameters.clone();
        let instance = instance_name(&head, environment.own());
        let entry = InstanceEntry::from(Instance {
            name: instance,
            variables,
            context: Vec::new(),
            head,
            derived: true,
            structural: matches!(class, Class::Eq | Class::Data),
            place: place(sources, span),
        });
        instances.add(instance, &entry);
        environment.own().instances.insert(instance.name, entry);
        derivations.push(Derivation { instance, span, class, data_type, requested });
    }
    contexts::infer(derivations, environment, instances, report)
}

/// What the Prelude has for the types that are syntax, unless it writes an instance itself.
fn built_in() -> impl Iterator<Item = (Name, &'static str)> {
    let lists = ["Eq", "Ord", "Data"].map(|class| (builtin::nil(), class));
    let sizes = (0..=LARGEST_TUPLE_WITH_INSTANCES).filter(|&size| size != 1);
    lists
        .into_iter()
        .chain(sizes.flat_map(|size| CLASSES.map(|(_, class)| (builtin::tuple(size), class))))
}

fn derivable(class: Name, definition: &TypeDefinition) -> Result<Class, Diagnostic> {
    let (name, constructors) = (definition.name.name, definition.constructors());
    let refuse = |why: String| {
        let diagnostic =
            Diagnostic::error(format!("`{}` cannot be derived for `{name}`", class.name));
        Err(diagnostic.note(why).help("write the instance yourself"))
    };
    let known =
        CLASSES.iter().find(|(_, name)| class == Name::prelude(name)).map(|&(class, _)| class);
    let with_fields = constructors.iter().find(|constructor| !constructor.fields.is_empty());
    match (known, with_fields.map(|constructor| constructor.name.name)) {
        (None, _) => refuse("only `Eq`, `Ord`, `Show`, `Read`, `Enum` and `Bounded` can be".into()),
        _ if matches!(definition.shape, Shape::External) => refuse("the type is external".into()),
        (Some(Class::Enum | Class::Bounded), _) if constructors.is_empty() => {
            refuse("it has no constructors".into())
        }
        (Some(Class::Enum), Some(constructor)) => {
            refuse(format!("its constructor `{constructor}` has fields"))
        }
        (Some(Class::Bounded), Some(constructor)) if constructors.len() > 1 => {
            refuse(format!("it has several constructors, and `{constructor}` has fields"))
        }
        (Some(class), _) => Ok(class),
    }
}

/// The methods of derived instances.
pub fn methods(
    derivations: &[Derivation],
    environment: &Environment,
    variables: &mut VarSupply,
) -> Vec<TopLevel> {
    let mut functions = Vec::new();
    for &Derivation { instance, span, class, data_type, .. } in derivations {
        let Some(definition) = environment.type_definition(data_type) else { continue };
        for (method, rules) in (Builder { environment, definition, span, variables }).methods(class)
        {
            let method = Name::prelude(method);
            functions.push(TopLevel {
                name: method_name(instance, method),
                role: Role::InstanceMethod { method, instance, derived: true },
                function: Function::new(method.name, span, rules),
            });
        }
    }
    functions
}

/// A function for each label, with a rule for each constructor that has it.
pub fn selectors(
    data_types: &[DataType],
    environment: &Environment,
    variables: &mut VarSupply,
) -> Vec<TopLevel> {
    let mut functions = Vec::new();
    for &DataType { name: data_type, span, .. } in data_types {
        let Some(definition) = environment.type_definition(data_type) else { continue };
        let mut builder = Builder { environment, definition, span, variables };
        let mut rules: OrderedMap<Symbol, Vec<Rule>> = OrderedMap::default();
        for constructor in definition.constructors() {
            for (index, &label) in constructor.labels.iter().enumerate() {
                rules.entry(label).or_default().push(builder.selection(constructor, index));
            }
        }
        functions.extend(rules.into_iter().map(|(label, rules)| TopLevel {
            name: Name { module: data_type.module, name: label },
            role: Role::Label,
            function: Function::new(label, span, rules),
        }));
    }
    functions
}
