//! Whether an operation may have several values although its arguments have one and hold no variable.
//!
//! Needs typed trees, which may have errors. It looks for a choice, a free variable or overlapping
//! rules in all that the operation reaches outside an encapsulated search. Like the linker, it takes
//! a method to be that of any instance which is reached. So "may" errs on the safe side.

mod capsules;

use curryc_core::{Behaviour, Name, OrderedMap, OrderedSet, Symbol, Var};
use rustc_hash::{FxHashMap, FxHashSet};

use self::capsules::{Capsules, Fate};
use crate::Environment;
use crate::interface::ValueKind;
use crate::lower::{External, built_in, overlap};
use crate::typed::{
    Binding, Definition, Dictionary, ExprKind, Function, Implementation, Part, PatternKind, Role,
    Statement,
};

#[derive(Clone, Debug, PartialEq)]
pub enum Verdict {
    Deterministic,
    /// The calls that lead to the cause, of which the last has it. Without any, it lies in the
    /// operation itself.
    Doubtful(Vec<Name>, Cause),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cause {
    /// The operation is the choice itself.
    Choice,
    /// Those of the operation, or of its local function of that name.
    OverlappingRules(Option<Symbol>),
    OverlappingAlternatives,
    FreeVariable,
    FunctionalPattern,
    /// Part of it could not be read.
    Error,
    /// Rust implements it.
    External,
}

/// Judges an operation or a method. `dictionaries` are those of a use; without them, any instances count.
pub fn of(environment: &Environment, name: Name, dictionaries: &[Dictionary]) -> Verdict {
    let mut search = Search::new(environment);
    let is_open = |dictionary: &Dictionary| !matches!(dictionary, Dictionary::Instance(..));
    let context = environment.value(name).map_or(&[][..], |value| &value.scheme.context);
    for (index, constraint) in context.iter().enumerate() {
        match dictionaries.get(index).filter(|it| !is_open(it)) {
            Some(dictionary) => search.dictionary(dictionary),
            None => search.any_instance(constraint.class),
        }
    }
    search.global(name, None);
    match search.run(None) {
        Verdict::Doubtful(calls, cause) if calls.first() == Some(&name) => {
            Verdict::Doubtful(calls[1..].to_vec(), cause)
        }
        verdict => verdict,
    }
}

/// Judges a local function of a top-level one. The variables around it count as arguments.
pub fn of_local(environment: &Environment, around: &Function, local: Var) -> Verdict {
    let mut functions = FxHashMap::default();
    around.definition.walk(|part| {
        if let Part::Binding(Binding::Function(var, definition)) = part {
            functions.insert(*var, definition);
        }
    });
    let (mut search, mut reached) = (Search::new(environment), OrderedSet::from_iter([local]));
    let (mut next, mut found) = (0, None);
    while let Some(&var) = reached.get_index(next) {
        next += 1;
        let Some(definition) = functions.get(&var) else { continue };
        definition.walk(|part| {
            if let Part::Expr(expr) = part
                && let ExprKind::Local(var, _) = expr.kind
            {
                reached.insert(var);
            }
        });
        found = found.or(search.definition(definition, None).map(|cause| match cause {
            Cause::OverlappingRules(None) if var != local => {
                Cause::OverlappingRules(Some(var.name))
            }
            cause => cause,
        }));
    }
    search.run(found)
}

struct Search<'a> {
    environment: &'a Environment,
    functions: Functions<'a>,
    capsules: Capsules,
    /// Each function that is reached, with the first that has called it.
    reached: OrderedMap<Name, Option<Name>>,
    methods: OrderedMap<Name, Option<Name>>,
    instances: OrderedSet<Name>,
}

/// The typed functions of the environment by name.
struct Functions<'a>(&'a Environment, FxHashMap<Symbol, FxHashMap<Name, &'a Function>>);

impl<'a> Functions<'a> {
    fn get(&mut self, name: Name) -> Option<&'a Function> {
        let module = self.0.module(name.module)?;
        let all = || module.tree.functions.iter().map(|it| (it.name, it)).collect();
        self.1.entry(name.module).or_insert_with(all).get(&name).copied()
    }
}

impl<'a> Search<'a> {
    fn new(environment: &'a Environment) -> Self {
        let (capsules, reached, methods, instances) = Default::default();
        let functions = Functions(environment, FxHashMap::default());
        Self { environment, functions, capsules, reached, methods, instances }
    }

    /// The nearest cause, unless that only says that something is unknown.
    fn run(&mut self, own: Option<Cause>) -> Verdict {
        let is_certain = |cause| !matches!(cause, Cause::Error | Cause::External);
        let (mut found, mut next) = (own.map(|cause| (None, cause)), 0);
        while !found.is_some_and(|(_, cause)| is_certain(cause)) {
            if next == self.reached.len() {
                self.dispatch();
            }
            let Some((&name, _)) = self.reached.get_index(next) else { break };
            next += 1;
            let cause = self.function(name).filter(|&cause| found.is_none() || is_certain(cause));
            found = cause.map(|cause| (Some(name), cause)).or(found);
        }
        let Some((last, cause)) = found else { return Verdict::Deterministic };
        let calls: Vec<_> = std::iter::successors(last, |name| self.reached[name]).collect();
        Verdict::Doubtful(calls.into_iter().rev().map(|name| self.shown(name)).collect(), cause)
    }

    /// The method that a function implements, or else itself.
    fn shown(&mut self, name: Name) -> Name {
        match self.functions.get(name).map(|function| function.role) {
            Some(Role::DefaultMethod { method } | Role::InstanceMethod { method, .. }) => method,
            _ => name,
        }
    }

    fn function(&mut self, name: Name) -> Option<Cause> {
        let chooses = match built_in(self.environment, name) {
            Some(External::Operation(operation)) => operation.behaviour() == Behaviour::Chooses,
            Some(external) => matches!(external, External::Choice),
            None if name == any_value() => return Some(Cause::Choice),
            None => {
                let definition = &self.functions.get(name)?.definition;
                let is_foreign = definition.rules.is_empty()
                    && self.environment.interface(name.module).is_some_and(|it| !it.bundled);
                return self
                    .definition(definition, Some(name))
                    .or(is_foreign.then_some(Cause::External));
            }
        };
        chooses.then_some(Cause::Choice)
    }

    /// Notes what a definition reaches, and gives a cause that it has itself.
    fn definition(&mut self, definition: &'a Definition, own: Option<Name>) -> Option<Cause> {
        // Only the best value is left of all that the rules give.
        if definition.table.as_ref().is_some_and(|table| table.best.is_some()) {
            return None;
        }
        let environment = self.environment;
        let fates = self.capsules.fates(definition, &mut self.functions);
        let mut causes = Vec::from_iter(
            overlap(environment, &definition.rules).then_some(Cause::OverlappingRules(None)),
        );
        let mut has_error = false;
        definition.walk(|part| match part {
            _ if fates.of(part) == Fate::Enclosed => {}
            Part::Binding(Binding::Free(..)) => causes.push(Cause::FreeVariable),
            Part::Binding(Binding::Function(var, it)) if overlap(environment, &it.rules) => {
                causes.push(Cause::OverlappingRules(Some(var.name)));
            }
            Part::Binding(_) => {}
            Part::Pattern(pattern) => {
                // A number whose type is open stands as a call of `fromInt`.
                if matches!(&pattern.kind, PatternKind::Call(head, _) if head.span != pattern.span)
                {
                    causes.push(Cause::FunctionalPattern);
                }
            }
            Part::Expr(expr) => match &expr.kind {
                ExprKind::Free => causes.push(Cause::FreeVariable),
                ExprKind::Wrong => has_error = true,
                ExprKind::Case { flexible: true, alternatives, .. }
                    if overlap(environment, alternatives) =>
                {
                    causes.push(Cause::OverlappingAlternatives);
                }
                ExprKind::Global(name, dictionaries) => {
                    self.global(*name, own);
                    dictionaries.iter().for_each(|it| self.dictionary(it));
                }
                ExprKind::Local(_, all) => all.iter().for_each(|it| self.dictionary(it)),
                ExprKind::Do { monad, statements, .. } => {
                    self.dictionary(monad);
                    [">>=", ">>"].into_iter().for_each(|it| self.global(Name::prelude(it), own));
                    for statement in statements {
                        if let Statement::Bind { fail: Some(dictionary), .. } = statement {
                            self.dictionary(dictionary);
                            self.global(Name::prelude("fail"), own);
                        }
                    }
                }
                _ => {}
            },
        });
        causes.first().copied().or(has_error.then_some(Cause::Error))
    }

    fn global(&mut self, name: Name, caller: Option<Name>) {
        let kind = self.environment.value(name).map(|value| value.kind);
        let is_method = matches!(kind, Some(ValueKind::Method { .. })) && name != any_value();
        if is_method { &mut self.methods } else { &mut self.reached }.entry(name).or_insert(caller);
    }

    fn dictionary(&mut self, dictionary: &Dictionary) {
        match dictionary {
            Dictionary::Parameter(_) => {}
            Dictionary::Superclass { of, .. } => self.dictionary(of),
            Dictionary::Instance(name, context) => {
                self.instances.insert(*name);
                context.iter().for_each(|it| self.dictionary(it));
            }
        }
    }

    fn any_instance(&mut self, class: Name) {
        self.instances_of(class, |_| true);
    }

    fn instances_of(&mut self, class: Name, has_head: impl Fn(Option<Name>) -> bool) {
        for module in self.environment.modules().map(|module| &module.interface) {
            let all = module.instances.iter();
            let fitting = all.filter(|(_, it)| it.class == class && has_head(it.head));
            self.instances.extend(fitting.map(|(&name, _)| Name { module: module.name, name }));
        }
    }

    /// Reaches what the instances so far have for the methods so far.
    fn dispatch(&mut self) {
        let (environment, mut next) = (self.environment, 0);
        while let Some(&name) = self.instances.get_index(next) {
            next += 1;
            let tree = environment.module(name.module).map(|module| &module.tree.instances);
            let Some(instance) = tree.and_then(|all| all.iter().find(|it| it.name == name)) else {
                continue;
            };
            instance.superclasses.iter().for_each(|it| self.dictionary(it));
            self.fields_of_derived(name);
            let declared = environment.class(instance.class).map(|(class, _)| &class.methods);
            for (method, implementation) in declared.into_iter().flatten().zip(&instance.methods) {
                if let Some(&caller) = self.methods.get(&method.name)
                    && let Implementation::Own(it) | Implementation::Default(it) = *implementation
                {
                    self.reached.entry(it).or_insert(caller);
                }
            }
        }
    }

    /// A draft lacks derived methods, which call those of their class on the fields.
    fn fields_of_derived(&mut self, name: Name) {
        let Some(instance) = self.environment.instance(name).filter(|it| it.derived) else {
            return;
        };
        let types = instance.head.arguments.iter().filter_map(|ty| ty.constructor());
        let definitions = types.filter_map(|ty| self.environment.type_definition(ty));
        let mut heads = FxHashSet::default();
        for field in definitions.flat_map(|it| it.constructors()).flat_map(|it| &it.fields) {
            field.walk(&mut |part| _ = heads.insert(part.constructor()));
        }
        self.instances_of(instance.head.class, |head| heads.contains(&head));
    }
}

/// The method of `Data` that chooses, in every instance.
fn any_value() -> Name {
    Name::prelude("aValue")
}
