//! Linking: collects what some roots reach into a whole program.
//!
//! A method of a known instance becomes a plain call, and a dictionary keeps only the fields that
//! something selects. So a program does not reach all that its instances could do.

use curryc_core::{
    Constructor, DataType, Expr, Function, FunctionKind, Name, OrderedSet, Program, Var, builtin,
};
use curryc_syntax::Diagnostic;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Goal, build, classes, equality, outline, shapes};
use crate::Environment;
use crate::interface::{Shape, TypeDefinition};

/// What a program must hold.
#[derive(Default)]
pub struct Roots {
    /// What an executable runs, in order.
    pub goals: Vec<Goal>,
    /// The functions that Rust calls.
    pub exports: Vec<Name>,
    /// Functions that belong to no module, for the others to call or to export.
    pub functions: Vec<Function>,
    /// The types whose values Rust builds or reads.
    pub types: Vec<Name>,
    /// Whether the caller sees to the externals that the program reaches.
    pub allows_externals: bool,
}

/// Fails only if a working copy of a library lacks what the compiler needs of it.
pub fn link(environment: &Environment, roots: &Roots) -> Result<Program, Vec<Diagnostic>> {
    let mut linker = Linker::run(environment, roots, false);
    if linker.found_free {
        linker = Linker::run(environment, roots, true);
    }
    outline::cut_deep_functions(&mut linker.program);
    if linker.errors.is_empty() { Ok(linker.program) } else { Err(linker.errors) }
}

/// A field of the dictionaries of a class: their constructor, and its index.
type Field = (Name, usize);

struct Linker<'a> {
    environment: &'a Environment,
    loose: FxHashMap<Name, &'a Function>,
    /// Whether the program is known to have free variables.
    has_free: bool,
    found_free: bool,
    program: Program,
    /// Every function that was reached, in that order.
    reached: OrderedSet<Name>,
    constructors: FxHashSet<Name>,
    selected: FxHashSet<Field>,
    /// What instances have for the fields that nothing has selected yet.
    unselected: FxHashMap<Field, Vec<(Name, Expr)>>,
    errors: Vec<Diagnostic>,
}

impl<'a> Linker<'a> {
    fn run(environment: &'a Environment, roots: &'a Roots, has_free: bool) -> Self {
        let loose = roots.goals.iter().map(|goal| &goal.function).chain(&roots.functions);
        let goals: Vec<_> = roots.goals.iter().map(|goal| goal.entry.clone()).collect();
        let starts = goals.iter().map(|goal| goal.function).chain(roots.exports.iter().copied());
        let mut linker = Self {
            environment,
            loose: loose.map(|function| (function.name, function)).collect(),
            has_free,
            found_free: false,
            reached: starts.collect(),
            program: Program { goals, exports: roots.exports.clone(), ..Program::default() },
            constructors: FxHashSet::default(),
            selected: FxHashSet::default(),
            unselected: FxHashMap::default(),
            errors: Vec::new(),
        };
        // Primitives make values of these types, and the optimiser may write them down.
        for name in
            [builtin::boolean(true), builtin::nil(), builtin::tuple(0), builtin::io_result()]
        {
            linker.add_constructor(name);
        }
        for definition in roots.types.iter().filter_map(|&name| environment.type_definition(name)) {
            linker.add_type(definition);
        }
        let mut next = 0;
        while let Some(&name) = linker.reached.get_index(next)
            && (has_free || !linker.found_free)
        {
            linker.add_function(name);
            next += 1;
        }
        linker
    }

    fn find(&self, name: Name) -> Option<&'a Function> {
        let in_module = || self.environment.module(name.module)?.code.functions.get(&name.name);
        self.loose.get(&name).copied().or_else(|| in_module().map(|function| &**function))
    }

    fn add_function(&mut self, name: Name) {
        let Some(mut function) = self
            .find(name)
            .cloned()
            .or_else(|| self.constructor_function(name))
            .or_else(|| shapes::function(self.environment, name))
        else {
            return self.errors.push(Diagnostic::error(format!("`{name}` has no code")));
        };
        if self.has_free {
            equality::unify_where_true(self.environment, &mut function);
        }
        if let (FunctionKind::Instance, Expr::Construct(dictionary, fields)) =
            (function.kind, &mut function.body)
        {
            for (index, value) in fields.iter_mut().enumerate() {
                if !self.selected.contains(&(*dictionary, index)) {
                    self.unselected
                        .entry((*dictionary, index))
                        .or_default()
                        .push((name, value.take()));
                }
            }
        }
        self.follow(&mut function.body);
        if let Some(field) = classes::selected_field(&function) {
            self.select(field);
        }
        self.program.functions.insert(name, function);
    }

    /// Puts a field back into the instances that were reached before it was selected.
    fn select(&mut self, field: Field) {
        self.selected.insert(field);
        for (instance, mut value) in self.unselected.remove(&field).unwrap_or_default() {
            self.follow(&mut value);
            if let Expr::Construct(_, fields) = &mut self.program.functions[&instance].body {
                fields[field.1] = value;
            }
        }
    }

    /// Reaches what an expression mentions.
    fn follow(&mut self, expr: &mut Expr) {
        expr.walk_mut(|expr| {
            self.resolve_method(expr);
            match expr {
                Expr::Call(name, _) => _ = self.reached.insert(*name),
                Expr::Construct(name, _) => self.add_constructor(*name),
                Expr::Case(case) => {
                    if let Some(curryc_core::Pattern::Constructor(name, _)) =
                        case.arms.first().map(|arm| &arm.pattern)
                    {
                        self.add_constructor(*name);
                    }
                }
                Expr::Free => self.found_free = true,
                _ => {}
            }
        });
    }

    /// Replaces a selection from a known instance by what it selects.
    fn resolve_method(&self, expr: &mut Expr) {
        while let Expr::Call(name, arguments) = expr
            && let Some(dictionary @ Expr::Call(..)) = arguments.first_mut()
            && let Some(selector) = self.find(*name).filter(|f| f.kind == FunctionKind::Selector)
        {
            self.resolve_method(dictionary);
            let Expr::Call(instance, context) = dictionary else { return };
            let instance = self.find(*instance);
            let Some(selected) = instance.and_then(|f| classes::select(selector, f, context))
            else {
                return;
            };
            *expr = build::apply(selected, arguments.split_off(1));
        }
    }

    /// The function that stands for a constructor where that lacks arguments.
    fn constructor_function(&self, name: Name) -> Option<Function> {
        let (constructor, definition) = self.environment.constructor(name)?;
        let parameters: Vec<_> = (0..)
            .take(constructor.fields.len())
            .map(|id| Var { id, name: "field".into() })
            .collect();
        let body = match parameters[..] {
            [content] if definition.is_newtype() => Expr::Var(content),
            _ => Expr::Construct(name, build::variables(&parameters)),
        };
        Some(build::function(name, parameters, body))
    }

    fn add_constructor(&mut self, name: Name) {
        if !self.constructors.insert(name) {
            return;
        }
        let module = self.environment.module(name.module);
        if let Some((_, definition)) = self.environment.constructor(name) {
            self.add_type(definition);
        } else if let Some(dictionary) =
            module.and_then(|module| module.code.dictionaries.get(&name.name))
        {
            self.program.types.insert(dictionary.name, (**dictionary).clone());
        }
    }

    fn add_type(&mut self, definition: &TypeDefinition) {
        let Shape::Data(constructors) = &definition.shape else { return };
        let constructors = constructors.iter().map(|constructor| Constructor {
            name: constructor.name,
            arity: constructor.fields.len(),
            labels: constructor.labels.clone(),
            infix: constructor.infix,
        });
        let name = definition.name;
        self.program
            .types
            .entry(name)
            .or_insert_with(|| DataType { name, constructors: constructors.collect() });
    }
}
