//! Entries: the Core functions that Rust calls.
//!
//! An entry takes, in this order: for each generic number whether it is a float; for each opaque
//! variable under `Show` a Rust function that shows it; and the operation's own arguments. A function
//! arrives as a Rust value, which the entry wraps in a lambda.

use curryc_core::{
    Arm, Case, Expr, Function, FunctionKind, Mode, Name, Pattern, Primitive, Symbol, Var,
    VarSupply, builtin,
};
use curryc_frontend::lower::{RUST_INSTANCES, dictionary};
use curryc_frontend::{Environment, lower};

use super::exports::Export;
use super::signature::{Evidence, Parameter};

/// The entry of an operation.
pub fn name(operation: Name) -> Name {
    Name::new(operation.module, format!("{}#entry", operation.name))
}

/// The foreign function that applies its first argument, a Rust closure, to the others. If it
/// `acts`, the last is `()` and stays behind.
pub fn closure_call(acts: bool) -> Name {
    Name::new(RUST_INSTANCES, if acts { "closure#act" } else { "closure#call" })
}

pub fn entry(environment: &Environment, export: &Export) -> Function {
    let (signature, mut supply) = (&export.signature, VarSupply::default());
    let mut fresh = |name: &str, count| (0..count).map(|_| supply.fresh(name)).collect::<Vec<_>>();
    let shown: Vec<_> = signature.opaque_variables(Some("Show")).collect();
    let floats = fresh("is_float", signature.numbers.len());
    let shows = fresh("show", shown.len());
    let arguments = fresh("argument", signature.parameters.len());
    let shown = shown.into_iter().zip(shows.iter().copied()).collect();
    let mut entry = Entry { environment, export, supply, shown, arguments: &arguments };
    let body = entry.dispatch(&floats, &mut Vec::new());
    Function {
        name: name(export.value.name),
        kind: FunctionKind::Ordinary,
        parameters: [floats, shows, arguments].concat(),
        dictionaries: 0,
        evaluated: Vec::new(),
        body,
        origin: None,
    }
}

struct Entry<'a> {
    environment: &'a Environment,
    export: &'a Export,
    supply: VarSupply,
    /// The parameter that shows each opaque variable.
    shown: Vec<(Symbol, Var)>,
    arguments: &'a [Var],
}

impl Entry<'_> {
    /// Asks of each remaining number whether it is a float, and then calls the operation.
    fn dispatch(&mut self, floats: &[Var], decided: &mut Vec<bool>) -> Expr {
        let Some(&float) = floats.get(decided.len()) else { return self.call(decided) };
        let arms = [false, true].map(|is_float| {
            decided.push(is_float);
            let body = self.dispatch(floats, decided);
            decided.pop();
            Arm { pattern: Pattern::Constructor(builtin::boolean(is_float), Vec::new()), body }
        });
        let (mode, binder) =
            (Mode::Rigid(self.export.value.name.name), self.supply.fresh(float.name));
        Expr::Case(Box::new(Case {
            mode,
            scrutinee: Expr::Var(float),
            binder,
            arms: arms.into(),
            default: None,
        }))
    }

    fn call(&mut self, floats: &[bool]) -> Expr {
        let signature = &self.export.signature;
        let (mut arguments, mut bindings) = (Vec::new(), Vec::new());
        for evidence in &signature.evidence {
            arguments.push(match evidence {
                Evidence::Known(known) => dictionary(known),
                Evidence::Number { variable, int, float } => {
                    let is_float = signature
                        .numbers
                        .iter()
                        .zip(floats)
                        .any(|(own, &is)| own == variable && is);
                    dictionary(if is_float { float } else { int })
                }
                Evidence::Opaque { variable, class } => {
                    self.opaque_dictionary(*variable, *class, &mut bindings)
                }
            });
        }
        for (parameter, &argument) in signature.parameters.iter().zip(self.arguments) {
            arguments.push(match parameter {
                Parameter::Data(_) => Expr::Var(argument),
                Parameter::Function(function) => {
                    self.wrap(argument, function.parameters.len(), function.result.acts)
                }
            });
        }
        let call = Expr::Call(self.export.value.name, arguments);
        bindings
            .into_iter()
            .fold(call, |body, (var, value)| Expr::Let(var, Box::new(value), Box::new(body)))
    }

    fn opaque_dictionary(
        &mut self,
        variable: Symbol,
        class: Name,
        bindings: &mut Vec<(Var, Expr)>,
    ) -> Expr {
        let mut instances = self
            .environment
            .interface(RUST_INSTANCES.into())
            .into_iter()
            .flat_map(|own| &own.instances);
        let Some((&instance, _)) = instances.find(|(_, entry)| entry.class == class) else {
            return Expr::Fail;
        };
        let mut context = Vec::new();
        if let Some(&(_, show)) =
            self.shown.iter().find(|&&(own, _)| own == variable && class.name == "Show")
        {
            let method =
                Expr::Lambda(vec![self.supply.fresh("_")], Box::new(self.wrap(show, 2, false)));
            let constructor = lower::dictionary_constructor(Name::new(RUST_INSTANCES, "Shown"));
            let shown = self.supply.fresh("#dict");
            bindings.push((shown, Expr::Construct(constructor, vec![method])));
            context.push(Expr::Var(shown));
        }
        Expr::Call(Name::new(RUST_INSTANCES, instance), context)
    }

    /// A Curry function that calls a Rust closure.
    fn wrap(&mut self, closure: Var, arity: usize, acts: bool) -> Expr {
        let parameters: Vec<_> =
            (0..arity + usize::from(acts)).map(|_| self.supply.fresh("x")).collect();
        let arguments = [closure].iter().chain(&parameters).copied().map(Expr::Var).collect();
        Expr::Lambda(
            parameters,
            Box::new(Expr::Primitive(Primitive::Foreign(closure_call(acts)), arguments)),
        )
    }
}
