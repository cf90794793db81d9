//! Describes a type to the bundled module [`SHAPES`], which reads, shows and enumerates terms by that.
//!
//! A dictionary of `Data` has one field more than the class: the `Layout` of its type. Linking writes
//! the function `T#layout` only if something selects that field, so other programs pay nothing. The
//! function takes the layouts of the type's parameters. For `data Box a = Box a` it is
//!
//! ```text
//! DataLayout "M" "Box" [a] [Variant "Box" [] 0 [a] (\(x : _) -> Box x)] (\(Box x) -> (0, [x]))
//! ```

use curryc_core::{
    Associativity, Case, Expr, Function, Literal, Mode, Name, Symbol, Var, VarSupply, builtin,
};

use super::build;
use crate::Environment;
use crate::interface::{Constructor, Instance, Shape, TypeDefinition};
use crate::types::Type;

/// Its code relies on what this file writes, so a user's copy of it is never trusted.
pub const SHAPES: &str = "Curry.Internal.Shape";
const SUFFIX: &str = "#layout";

/// The hidden method, if the class is `Data`.
pub(super) fn selector(class: Name) -> Option<Name> {
    (class == data()).then(|| Name::prelude("Data#shape"))
}

/// The hidden method of an instance of `Data`, whose context has these dictionaries.
pub(super) fn field(
    environment: &Environment,
    instance: &Instance,
    dictionaries: &[Var],
) -> Option<Expr> {
    let selector = selector(instance.head.class)?;
    let given = |ty: &Type| {
        let mut context = instance.context.iter().zip(dictionaries);
        let (_, &dictionary) =
            context.find(|(it, _)| it.class == data() && it.arguments.first() == Some(ty))?;
        Some(Expr::Call(selector, vec![Expr::Var(dictionary)]))
    };
    Some(layout(environment, instance.head.arguments.first()?, &given))
}

/// The body of an external that gives the layout of the type in its one dictionary.
pub(super) fn external(environment: &Environment, name: Name, parameters: &[Var]) -> Option<Expr> {
    let is_ours = name.module == SHAPES && environment.interface(name.module)?.bundled;
    let (true, &[dictionary, _]) = (is_ours, parameters) else { return None };
    Some(Expr::Call(selector(data())?, vec![Expr::Var(dictionary)]))
}

/// `T#layout`, if the name is such.
pub(super) fn function(environment: &Environment, name: Name) -> Option<Function> {
    let ty = Name::new(name.module, name.name.strip_suffix(SUFFIX)?);
    let definition = environment.type_definition(ty)?;
    let mut supply = VarSupply::default();
    let parameters: Vec<_> = definition.parameters.iter().map(|&it| supply.fresh(it)).collect();
    let own = supply.fresh("own");
    let mut writer = Writer { environment, definition, parameters: &parameters, own, supply };
    let body = writer.layout();
    Some(build::function(name, parameters, body))
}

fn data() -> Name {
    Name::prelude("Data")
}

fn construct(constructor: &str, fields: Vec<Expr>) -> Expr {
    Expr::Construct(Name::new(SHAPES, constructor), fields)
}

fn unknown() -> Expr {
    construct("NoLayout", Vec::new())
}

fn int(number: usize) -> Expr {
    Expr::Literal(Literal::Int(number.into()))
}

/// `given` has the layouts that are at hand. A variable that it does not know is described by nothing.
fn layout(environment: &Environment, ty: &Type, given: &dyn Fn(&Type) -> Option<Expr>) -> Expr {
    given(ty).unwrap_or_else(|| {
        match ty.constructor().and_then(|it| environment.type_definition(it)) {
            Some(TypeDefinition { name, parameters, .. })
                if parameters.len() == ty.arguments().len() =>
            {
                let arguments = ty.arguments().iter().map(|it| layout(environment, it, given));
                Expr::Call(
                    Name::new(name.module, format!("{}{SUFFIX}", name.name)),
                    arguments.collect(),
                )
            }
            _ => unknown(),
        }
    })
}

struct Writer<'a> {
    environment: &'a Environment,
    definition: &'a TypeDefinition,
    parameters: &'a [Var],
    /// The layout that is being written, which the fields of a recursive type share.
    own: Var,
    supply: VarSupply,
}

impl Writer<'_> {
    fn layout(&mut self) -> Expr {
        let TypeDefinition { name, shape, .. } = self.definition;
        if name.module == "Prelude" && matches!(name.name.as_str(), "Int" | "Float" | "Char") {
            let identity = || build::prelude("id", Vec::new());
            return construct(&format!("{}Layout", name.name), vec![identity(), identity()]);
        }
        if !matches!(shape, Shape::Data(_) | Shape::Newtype(_)) {
            return unknown();
        }
        let variants = self.definition.constructors().iter().map(|it| self.variant(it)).collect();
        let fields = vec![
            build::string(&name.module),
            build::string(&name.name),
            build::list(build::variables(self.parameters)),
            build::list(variants),
            self.view(),
        ];
        Expr::LetRec(vec![(self.own, construct("DataLayout", fields))], Expr::Var(self.own).into())
    }

    fn variant(&mut self, constructor: &Constructor) -> Expr {
        let applied = self.definition.applied();
        let given = |ty: &Type| match ty {
            Type::Variable(name, arguments) if arguments.is_empty() => {
                self.parameters.iter().copied().find(|it| it.name == *name).map(Expr::Var)
            }
            _ => (*ty == applied).then_some(Expr::Var(self.own)),
        };
        let binding = constructor.infix.map_or(0, |fixity| {
            2 * usize::from(fixity.precedence)
                + usize::from(fixity.associativity == Associativity::Left)
        });
        let fields = vec![
            build::string(&constructor.name.name),
            build::list(constructor.labels.iter().map(|label| build::string(label)).collect()),
            int(binding),
            build::list(
                constructor
                    .fields
                    .iter()
                    .map(|field| layout(self.environment, field, &given))
                    .collect(),
            ),
            self.maker(constructor),
        ];
        construct("Variant", fields)
    }

    /// Applies the constructor to the elements of a list.
    fn maker(&mut self, constructor: &Constructor) -> Expr {
        let fields = self.fields(constructor);
        let lists: Vec<_> = (0..=fields.len()).map(|_| self.supply.fresh("fields")).collect();
        let mut body = match fields[..] {
            [content] if self.definition.is_newtype() => Expr::Var(content),
            _ => Expr::Construct(constructor.name, build::variables(&fields)),
        };
        for (&field, lists) in fields.iter().zip(lists.windows(2)).rev() {
            let arm = build::arm(builtin::cons(), vec![field, lists[1]], body);
            body = self.case(Mode::Rigid(Symbol::from("read")), lists[0], vec![arm]);
        }
        build::lambda(vec![lists[0]], body)
    }

    /// Gives the position of a value's constructor, and its fields. It narrows a free variable.
    fn view(&mut self) -> Expr {
        let value = self.supply.fresh("value");
        let pair = |index, fields: &[Var]| {
            build::tuple(vec![int(index), build::list(build::variables(fields))])
        };
        let constructors = self.definition.constructors();
        let body = if self.definition.is_newtype() {
            pair(0, &[value])
        } else if constructors.is_empty() {
            Expr::Fail
        } else {
            let arms = constructors.iter().enumerate().map(|(index, constructor)| {
                let fields = self.fields(constructor);
                build::arm(constructor.name, fields.clone(), pair(index, &fields))
            });
            let arms = arms.collect();
            self.case(Mode::Flexible, value, arms)
        };
        build::lambda(vec![value], body)
    }

    fn fields(&mut self, constructor: &Constructor) -> Vec<Var> {
        constructor.fields.iter().map(|_| self.supply.fresh("field")).collect()
    }

    fn case(&mut self, mode: Mode, value: Var, arms: Vec<curryc_core::Arm>) -> Expr {
        let (scrutinee, binder) = (Expr::Var(value), self.supply.fresh(value.name));
        Expr::Case(Box::new(Case { mode, scrutinee, binder, arms, default: None }))
    }
}
