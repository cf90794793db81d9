//! Enters what a module declares into its interface.
//!
//! Needs the imports. Leaves every type, class and written instance, every name of a value, and the
//! exports. An operation without a signature has the type `a` until it is inferred.

pub mod block;
mod convert;
mod determined;
mod instances;
mod kinds;
mod tables;
mod types;

use std::rc::Rc;

use curryc_core::{Fixity, Name, OrderedMap, Symbol};
use curryc_syntax::ast::{self, Declaration, DeclarationKind, Doc, Ident, Path, Warning};
use curryc_syntax::{Diagnostic, Sources, Span, prefix_form};
use rustc_hash::FxHashMap;

use self::convert::Converter;
pub use self::convert::{Signature, mentioned, signature};
pub use self::instances::{instance_name, method_name};
use self::kinds::Kinds;
use crate::Environment;
use crate::declare::block::{Block, Equation, Equations, different_arity, without_definition};
use crate::interface::{Place, Value, ValueKind};
use crate::report::Report;
use crate::scope::{Scope, exports};
use crate::typed::Role;
use crate::types::{Scheme, Type};

/// What remains to be done for a module once its declarations are entered.
#[derive(Default)]
pub struct Declared<'a> {
    pub functions: Vec<WrittenFunction<'a>>,
    /// The instances that are written out, each at its head.
    pub instances: Vec<(Name, Span)>,
    /// Each comes after those that it mentions, if they do not mention it.
    pub data_types: Vec<DataType>,
    /// The types of the `default` declaration.
    pub defaults: Vec<(Type, Span)>,
}

pub struct WrittenFunction<'a> {
    pub name: Name,
    pub role: Role,
    pub written: Ident,
    /// The type of a method comes from its class, even if an instance repeats it here.
    pub signature: Option<Rc<Signature>>,
    /// Empty for an external.
    pub rules: Vec<Equation<'a>>,
    pub default_rule: Option<Equation<'a>>,
    pub table: Option<ast::Table>,
}

pub struct DataType {
    pub name: Name,
    pub span: Span,
    pub deriving: Vec<(Name, Span)>,
}

/// Works on the open module of the environment.
pub fn module<'a>(
    module: &'a ast::Module,
    environment: &mut Environment,
    sources: &Sources,
    report: &mut Report,
) -> Declared<'a> {
    let declarations = &module.declarations;
    let members = declarations.iter().flat_map(|declaration| match &declaration.kind {
        DeclarationKind::Class(class) => &class.members[..],
        _ => &[],
    });
    let mut declarer = Declarer {
        module: environment.own().name,
        fixities: block::fixities(declarations.iter().chain(members), report),
        value_spans: FxHashMap::default(),
        declared: Declared::default(),
        environment,
        sources,
        report,
    };
    declarer.types(declarations);
    declarer.operations(declarations, module.pragmas.default_rules);
    declarer.tables(&module.pragmas.tables);
    declarer.default_methods(declarations);
    declarer.instances(declarations);
    declarer.default_types(declarations);
    declarer.finish(module.exports.as_deref())
}

pub fn place(sources: &Sources, span: Span) -> Place {
    let position = sources.position(span);
    position.map_or_else(Place::default, |at| Place { line: at.line, column: at.column })
}

/// The scheme of what is not inferred yet, or has an error: it fits every use.
pub fn any_type() -> Scheme {
    let variable = Symbol::from("a");
    Scheme { variables: vec![variable], context: Vec::new(), ty: Type::variable(variable) }
}

struct Declarer<'a, 'b> {
    module: Symbol,
    environment: &'b mut Environment,
    sources: &'b Sources,
    report: &'b mut Report,
    fixities: OrderedMap<Symbol, (Ident, Fixity)>,
    value_spans: FxHashMap<Symbol, Span>,
    declared: Declared<'a>,
}

impl<'a> Declarer<'a, '_> {
    fn own(&self, name: Symbol) -> Name {
        Name { module: self.module, name }
    }

    fn fixity(&self, name: Symbol) -> Option<Fixity> {
        self.fixities.get(&name).map(|&(_, fixity)| fixity)
    }

    fn define_value(&mut self, name: Ident, kind: ValueKind, scheme: Scheme, doc: &Doc) {
        if let Some(&earlier) = self.value_spans.get(&name.name) {
            let what = match kind {
                ValueKind::Constructor { .. } => "the constructor",
                _ => "the name",
            };
            return self.report.duplicate(what, name, earlier);
        }
        self.value_spans.insert(name.name, name.span);
        let value = Value {
            name: self.own(name.name),
            kind,
            scheme,
            fixity: self.fixity(name.name),
            doc: doc.clone(),
            place: place(self.sources, name.span),
        };
        self.environment.own().values.insert(name.name, value.into());
    }

    /// Sorts declarations among which no pattern may be bound. A rule may redefine an imported
    /// constructor there.
    fn block(&mut self, declarations: &'a [Declaration]) -> Block<'a> {
        let scope = Scope::new(self.environment, self.module);
        let any = |path: Path| scope.is_constructor(path);
        let own = |path: Path| {
            any(path) && (path.name == ":" || self.value_spans.contains_key(&path.name))
        };
        let block = Block::new(declarations, &[&any, &own], self.report);
        for rule in &block.patterns {
            let help = match &rule.left.kind {
                ast::ExprKind::Operators(chain)
                    if matches!(chain.first.expr.kind, ast::ExprKind::Apply(..)) =>
                {
                    "a parameter with an operator needs parentheses, as in `f (x : xs)`"
                }
                _ => "define each name by a rule of its own",
            };
            self.report.error(
                Diagnostic::error("a pattern can be bound only by `let` or `where`")
                    .label(rule.left.span, "this defines no operation")
                    .help(help),
            );
        }
        block
    }

    fn operations(&mut self, declarations: &'a [Declaration], with_default_rules: bool) {
        let Block { mut functions, externals, mut signatures, .. } = self.block(declarations);
        let mut default_rules = self.take_default_rules(&mut functions, with_default_rules);
        let externals =
            externals.into_iter().map(|(name, doc)| Equations { name, doc, rules: Vec::new() });
        for Equations { name, doc, rules } in functions.into_values().chain(externals) {
            let written = signatures.swap_remove(&name.name);
            let written = written.filter(|written| !self.report.is_damaged(written.name.span));
            let scope = Scope::new(self.environment, self.module);
            let signature =
                written.map(|written| Rc::new(signature(written.ty, &scope, self.report)));
            let scheme =
                signature.as_ref().map_or_else(any_type, |signature| signature.scheme.clone());
            let external = rules.is_empty();
            if external && written.is_none() && !self.value_spans.contains_key(&name.name) {
                self.report.error(
                    Diagnostic::error(format!("the external `{name}` has no signature"))
                        .at(name.span)
                        .help(format!("write `{} :: ` and its type", prefix_form(&name.name))),
                );
            }
            let arrows = || scheme.ty.parameters_and_result().0.len();
            let arity = rules.first().map_or_else(arrows, |rule| rule.parameters.len());
            let doc = written.map(|written| written.doc).filter(|doc| doc.is_some()).unwrap_or(doc);
            self.define_value(name, ValueKind::Operation { arity, external }, scheme, doc);
            self.declared.functions.push(WrittenFunction {
                name: self.own(name.name),
                role: Role::Operation,
                written: name,
                signature,
                rules,
                default_rule: default_rules.remove(&name.name),
                table: None,
            });
        }
        for written in signatures.values() {
            let name = written.name;
            match self.value_spans.get(&name.name) {
                Some(&definition) => self.report.duplicate("the type of", name, definition),
                None if default_rule_of(name.name)
                    .is_some_and(|f| self.value_spans.contains_key(&f)) => {}
                None => {
                    let defined = self.environment.own().values.keys().copied();
                    without_definition("signature", name, defined, self.report);
                }
            }
        }
    }

    /// Removes each `f'default` whose `f` is there, and gives its rule under the name `f`.
    fn take_default_rules(
        &mut self,
        functions: &mut OrderedMap<Symbol, Equations<'a>>,
        enabled: bool,
    ) -> FxHashMap<Symbol, Equation<'a>> {
        let owner = |name: Symbol| {
            default_rule_of(name)
                .filter(|f| functions.contains_key(f) && default_rule_of(*f).is_none())
        };
        let owners: Vec<_> =
            functions.keys().filter_map(|&name| Some((name, owner(name)?))).collect();
        let mut rules = FxHashMap::default();
        for (name, owner) in owners {
            if !enabled {
                self.report.warn(
                    Warning::DefaultRules,
                    Diagnostic::warning(format!("`{name}` is an operation of its own, not a default rule"))
                        .at(functions[&name].name.span)
                        .help("for default rules, start the file with `{-# OPTIONS_FRONTEND -F --pgmF=currypp --optF=defaultrules #-}`"),
                );
                continue;
            }
            let mut written = std::mem::take(&mut functions[&name].rules).into_iter();
            let Some(rule) = written.next() else { continue };
            if let Some(second) = written.next() {
                self.report.error(
                    Diagnostic::error(format!("`{owner}` has more than one default rule"))
                        .label(second.span, "the second")
                        .label(rule.span, "the first")
                        .help("let one default rule call an operation with several rules"),
                );
            } else if rule.parameters.len() != functions[&owner].arity() {
                self.report.error(different_arity(owner, &rule, &functions[&owner].rules[0]));
            }
            rules.insert(owner, rule);
        }
        functions.retain(|_, equations| !equations.rules.is_empty());
        rules
    }

    fn default_types(&mut self, declarations: &[Declaration]) {
        let mut earlier = None;
        for Declaration { kind, span, .. } in declarations {
            let DeclarationKind::Default(written) = kind else { continue };
            if let Some(earlier) = earlier.replace(*span) {
                let diagnostic =
                    Diagnostic::error("a module can have only one `default` declaration");
                self.report
                    .error(diagnostic.label(*span, "the second").label(earlier, "the first"));
            }
            let (scope, mut kinds) = (Scope::new(self.environment, self.module), Kinds::default());
            let mut converter = Converter::new(&scope, &mut kinds, self.report);
            self.declared.defaults =
                written.iter().map(|ty| (converter.value_type(ty), ty.span)).collect();
            let types = self.declared.defaults.iter().map(|(ty, _)| ty.clone()).collect();
            self.environment.own().top_level.defaults = Some(types);
        }
    }

    fn finish(self, exports: Option<&[ast::Export]>) -> Declared<'a> {
        let own = self.environment.own();
        own.values.sort_by(|_, a, _, b| a.place.cmp(&b.place));
        for &(name, _) in self.fixities.values() {
            if !own.values.contains_key(&name.name) {
                without_definition("fixity", name, own.values.keys().copied(), self.report);
            }
        }
        let scope = Scope::new(self.environment, self.module);
        let exports = exports::resolve(self.module, exports, &scope, self.report);
        self.environment.own().exports = exports;
        self.declared
    }
}

/// The `f` of `f'default`.
pub fn default_rule_of(name: Symbol) -> Option<Symbol> {
    name.strip_suffix("'default").map(Symbol::from)
}
