//! Dictionaries: their types, the selectors of a class, and the function of an instance.
//!
//! A dictionary of `Eq` has one method more than the class. It says whether `==` tells terms apart
//! as `=:=` does, for [`equality`](super::equality) to ask where the instance is not known. A dictionary
//! of `Data` has one more too, for [`shapes`].

use curryc_core::{
    Case, Constructor, DataType, Expr, Function, FunctionKind, Mode, Name, Operation, Pattern, Var,
};

use super::{Lowerer, build, shapes};
use crate::Environment;
use crate::environment::Code;
use crate::interface::{Instance, TypeDefinition};
use crate::typed::{self, Dictionary, Implementation};

/// The bundled module with the instances for types that Rust chooses.
pub const RUST_INSTANCES: &str = "Curry.Internal.Rust";

/// The function that takes the dictionary of a superclass from one of `class`.
pub fn superclass_selector(class: Name, index: usize) -> Name {
    Name::new(class.module, format!("{}#super{index}", class.name))
}

/// The Core of a dictionary.
pub fn dictionary(dictionary: &Dictionary) -> Expr {
    dictionary_over(dictionary, &|var| var)
}

/// `variable` gives the Core variable for a parameter.
pub(super) fn dictionary_over(dictionary: &Dictionary, variable: &impl Fn(Var) -> Var) -> Expr {
    let lower = |inner| dictionary_over(inner, variable);
    match dictionary {
        Dictionary::Parameter(var) => Expr::Var(variable(*var)),
        Dictionary::Instance(name, context) => {
            Expr::Call(*name, context.iter().map(lower).collect())
        }
        Dictionary::Superclass { class, index, of } => {
            Expr::Call(superclass_selector(*class, *index), vec![lower(of)])
        }
    }
}

/// The hidden method of `Eq`.
pub(super) fn structural() -> Name {
    Name::prelude("Eq#structural")
}

/// Whether an instance of `Eq` tells terms apart as `=:=` does, if those in its context do.
pub(super) fn is_structural(instance: &Instance) -> bool {
    instance.structural || instance.name.module == RUST_INSTANCES
}

fn is_eq(class: Name) -> bool {
    class == Name::prelude("Eq")
}

/// The constructor of the dictionaries of a class.
pub fn dictionary_constructor(class: Name) -> Name {
    Name::new(class.module, format!("{}#dictionary", class.name))
}

/// Adds the type of a class's dictionaries, and their selectors. Does nothing for a type.
pub(super) fn class(definition: &TypeDefinition, code: &mut Code) {
    let Some(class) = definition.class() else { return };
    let (name, superclasses) = (dictionary_constructor(definition.name), class.superclasses.len());
    let selectors: Vec<_> = (0..superclasses)
        .map(|index| superclass_selector(definition.name, index))
        .chain(class.methods.iter().map(|method| method.name))
        .chain(is_eq(definition.name).then(structural))
        .chain(shapes::selector(definition.name))
        .collect();
    let fields: Vec<_> =
        (2..).zip(&selectors).map(|(id, field)| Var { id, name: field.name }).collect();
    let [dictionary, binder] = [0, 1].map(|id| Var { id, name: "#dict".into() });
    for (index, &selector) in selectors.iter().enumerate() {
        let arguments = if index < superclasses { Vec::new() } else { vec![build::unit()] };
        let selected = build::apply(Expr::Var(fields[index]), arguments);
        let arms = vec![build::arm(name, fields.clone(), selected)];
        let (mode, scrutinee) = (Mode::Rigid(selector.name), Expr::Var(dictionary));
        let body = Expr::Case(Box::new(Case { mode, scrutinee, binder, arms, default: None }));
        let function = build::function(selector, vec![dictionary], body);
        code.add(Function { kind: FunctionKind::Selector, dictionaries: 1, ..function });
    }
    let only = Constructor { name, arity: fields.len(), labels: Vec::new(), infix: None };
    code.dictionaries
        .insert(name.name, DataType { name: definition.name, constructors: vec![only] }.into());
}

/// Each field is an expression over the parameters that binds no variable, or for a method, a
/// function of `()` with such a body.
pub(super) fn instance(environment: &Environment, instance: &typed::Instance) -> Function {
    let mut lowerer = Lowerer::new(environment, instance.name.name);
    let parameters = lowerer.declare_all(&instance.dictionaries);
    let context = || build::variables(&parameters);
    let class = environment.type_definition(instance.class).and_then(TypeDefinition::class);
    let declared = class.iter().flat_map(|class| &class.methods);
    let head = environment.instance(instance.name);
    let methods =
        instance.methods.iter().zip(declared).map(
            |(implementation, method)| match *implementation {
                Implementation::Own(name) => Expr::Call(name, context()),
                Implementation::Default(name) => {
                    Expr::Call(name, vec![Expr::Call(instance.name, context())])
                }
                Implementation::Missing => {
                    let head = head.map_or_else(String::new, |instance| instance.head.to_string());
                    let message =
                        format!("the instance `{head}` does not define `{}`", method.name.name);
                    build::operation(Operation::Error, vec![build::string(&message)])
                }
            },
        );
    let flag = is_eq(instance.class).then(|| match head {
        Some(head)
            if is_structural(head) && head.context.iter().all(|needed| is_eq(needed.class)) =>
        {
            context()
                .into_iter()
                .map(|dictionary| Expr::Call(structural(), vec![dictionary]))
                .reduce(|left, right| build::prelude("&&", vec![left, right]))
                .unwrap_or_else(|| build::boolean(true))
        }
        _ => build::boolean(false),
    });
    let hidden = flag.or_else(|| shapes::field(environment, head?, &parameters));
    let mut fields = lowerer.dictionaries(&instance.superclasses);
    fields.extend(methods.chain(hidden).map(|body| build::lambda(vec![lowerer.fresh("_")], body)));
    let dictionaries = parameters.len();
    let body = Expr::Construct(dictionary_constructor(instance.class), fields);
    Function {
        kind: FunctionKind::Instance,
        dictionaries,
        ..build::function(instance.name, parameters, body)
    }
}

/// The constructor of the dictionaries that a selector takes, and the index of its field.
pub(super) fn selected_field(selector: &Function) -> Option<(Name, usize)> {
    let (FunctionKind::Selector, Expr::Case(case)) = (selector.kind, &selector.body) else {
        return None;
    };
    let Pattern::Constructor(name, fields) = &case.arms.first()?.pattern else { return None };
    Some((*name, fields.iter().position(|field| field.name == selector.name.name)?))
}

/// What a selector gives for the dictionary `instance(context)`.
pub(super) fn select(selector: &Function, instance: &Function, context: &[Expr]) -> Option<Expr> {
    let (FunctionKind::Instance, Expr::Construct(_, fields)) = (instance.kind, &instance.body)
    else {
        return None;
    };
    let mut selected = match fields.get(selected_field(selector)?.1)? {
        Expr::Lambda(_, method) => (**method).clone(),
        superclass => superclass.clone(),
    };
    substitute(&mut selected, &instance.parameters, context);
    Some(selected)
}

fn substitute(expr: &mut Expr, parameters: &[Var], arguments: &[Expr]) {
    match parameters.iter().zip(arguments).find(|(parameter, _)| *expr == Expr::Var(**parameter)) {
        Some((_, argument)) => *expr = argument.clone(),
        None => expr.for_each_child_mut(|child| substitute(child, parameters, arguments)),
    }
}
