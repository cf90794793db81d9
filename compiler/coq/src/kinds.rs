//! The kinds of a scheme's variables, which Coq needs written out.

use curryc_core::{Name, Symbol};
use curryc_frontend::Environment;
use curryc_frontend::types::{Kind, Scheme, Type};
use rustc_hash::FxHashMap;

/// One kind for each variable of `scheme`, read off its uses.
pub fn of_variables(environment: &Environment, scheme: &Scheme) -> Vec<Kind> {
    let mut reader = Reader { environment, known: FxHashMap::default(), guess: false };
    // Each round may learn from the one before: in `t f`, the kind of `t` holds that of `f`.
    for guess in [false, false, true, true] {
        reader.guess = guess;
        for constraint in &scheme.context {
            reader.arguments(constraint.class, &constraint.arguments);
        }
        reader.visit(&scheme.ty, Some(&Kind::Type));
    }
    scheme.variables.iter().map(|v| reader.known.get(v).cloned().unwrap_or(Kind::Type)).collect()
}

/// The kinds of the arguments that a type of this kind takes.
pub fn parameters(mut kind: &Kind) -> Vec<&Kind> {
    let mut parameters = Vec::new();
    while let Kind::Function(from, to) = kind {
        parameters.push(&**from);
        kind = to;
    }
    parameters
}

/// The kind of the parameter at `index` of a type or a class.
pub fn of_parameter(environment: &Environment, name: Name, index: usize) -> &Kind {
    let declared = environment.type_definition(name).and_then(|d| d.kinds.get(index));
    declared.unwrap_or(&Kind::Type)
}

struct Reader<'a> {
    environment: &'a Environment,
    known: FxHashMap<Symbol, Kind>,
    /// Whether a variable of which nothing is known counts as a plain type.
    guess: bool,
}

impl Reader<'_> {
    fn arguments(&mut self, name: Name, arguments: &[Type]) {
        for (index, argument) in arguments.iter().enumerate() {
            self.visit(argument, Some(of_parameter(self.environment, name, index)));
        }
    }

    fn visit(&mut self, ty: &Type, expected: Option<&Kind>) {
        let (name, arguments) = match ty {
            Type::Constructor(name, arguments) => return self.arguments(*name, arguments),
            Type::Variable(name, arguments) => (*name, arguments),
        };
        let own = self.known.get(&name).cloned();
        let taken = own.as_ref().map(parameters).unwrap_or_default();
        for (index, argument) in arguments.iter().enumerate() {
            self.visit(argument, taken.get(index).copied());
        }
        let result = expected.cloned().or(self.guess.then_some(Kind::Type));
        let kind = result.and_then(|result| {
            let mut arguments = arguments.iter().map(|argument| self.kind(argument));
            arguments.try_rfold(result, |to, from| Some(function(from?, to)))
        });
        if let Some(kind) = kind {
            self.known.entry(name).or_insert(kind);
        }
    }

    fn kind(&self, ty: &Type) -> Option<Kind> {
        let all: Vec<&Kind> = match ty {
            Type::Variable(name, _) => parameters(self.known.get(name)?),
            Type::Constructor(name, _) => of_constructor(self.environment, *name),
        };
        let left = all.into_iter().skip(ty.arguments().len());
        Some(left.rfold(Kind::Type, |to, from| function(from.clone(), to)))
    }
}

/// The kinds of the parameters of a type constructor.
pub fn of_constructor(environment: &Environment, name: Name) -> Vec<&Kind> {
    match environment.type_definition(name) {
        Some(definition) => definition.kinds.iter().collect(),
        None if name == curryc_frontend::types::arrow() => vec![&Kind::Type; 2],
        None => Vec::new(),
    }
}

fn function(from: Kind, to: Kind) -> Kind {
    Kind::Function(Box::new(from), Box::new(to))
}
