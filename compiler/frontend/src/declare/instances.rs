//! Instances, and the rules for methods in classes and in instances.

use curryc_core::{Name, Symbol};
use curryc_syntax::ast::{self, Declaration, DeclarationKind, Ident};
use curryc_syntax::{Diagnostic, Span};

use super::convert::{Converter, signature};
use super::determined::determined;
use super::kinds::Kinds;
use super::{Declarer, WrittenFunction, place};
use crate::Interface;
use crate::declare::block::{Equations, without_definition};
use crate::environment::namespace::Namespace;
use crate::interface::{Instance, Shape, ValueKind};
use crate::report::equivalents;
use crate::report::listed;
use crate::scope::Scope;
use crate::typed::Role;
use crate::types::{Constraint, Type};

/// A name such as `Show#Maybe` that no instance of the module has yet.
pub fn instance_name(head: &Constraint, own: &Interface) -> Name {
    let mut stem = format!("{}#", head.class.name);
    for (index, argument) in head.arguments.iter().enumerate() {
        stem.push_str(if index == 0 { "" } else { "_" });
        stem.push_str(argument.constructor().map_or("_", |name| name.name.as_str()));
    }
    let mut name = Symbol::from(stem.as_str());
    // Other made-up names end in a word in lower case, as `Ord#super0` does, and a type's may too.
    let is_like_others = stem[head.class.name.len() + 1..].starts_with(char::is_lowercase);
    if is_like_others || own.instances.contains_key(&name) {
        name = format!("{stem}#{}", own.instances.len()).into();
    }
    Name { module: own.name, name }
}

impl<'a> Declarer<'a, '_> {
    pub(super) fn default_methods(&mut self, declarations: &'a [Declaration]) {
        for declaration in declarations {
            let DeclarationKind::Class(class) = &declaration.kind else { continue };
            let own = self.own(class.name.name);
            for equations in self.block(&class.members).functions.into_values() {
                let Some((method, index)) = self.method(own, equations.name) else { continue };
                let name = self.own(format!("default#{}", method.name).into());
                if let Shape::Class(class) = &mut self.environment.own().types[&own.name].shape {
                    class.methods[index].default = Some(name);
                }
                self.declared.functions.push(method_function(
                    name,
                    Role::DefaultMethod { method },
                    equations,
                ));
            }
        }
    }

    /// The method of that name, and its position in the class.
    fn method(&mut self, class: Name, written: Ident) -> Option<(Name, usize)> {
        let name = Name { module: class.module, name: written.name };
        let (definition, _) = self.environment.class(class)?;
        if let Some(ValueKind::Method { class: owner, index }) =
            self.environment.value(name).map(|v| v.kind)
            && owner == class
            && index < definition.methods.len()
        {
            return Some((name, index));
        }
        let methods = || definition.methods.iter().map(|method| method.name.name);
        let message = format!("`{written}` is not a method of `{}`", class.name);
        let mut diagnostic = Diagnostic::error(message).at(written.span);
        let equivalent = equivalents::name(Namespace::Value, &written.name);
        diagnostic
            .notes
            .extend(methods().next().map(|_| format!("it has {}", listed(methods(), "and"))));
        let help = equivalent.unwrap_or("a helper belongs in a `where`, or at the top level");
        self.report.misspelt(diagnostic.help(help), written.name, methods());
        None
    }

    pub(super) fn instances(&mut self, declarations: &'a [Declaration]) {
        for declaration in declarations {
            let DeclarationKind::Instance(written) = &declaration.kind else { continue };
            let Some(instance) = self.instance(written) else { continue };
            let (name, class) = (instance.name, instance.head.class);
            self.environment.own().instances.insert(name.name, instance.into());
            self.declared.instances.push((name, written.head.span));
            self.instance_methods(written, name, class);
        }
    }

    fn instance(&mut self, written: &ast::Instance) -> Option<Instance> {
        let errors = self.report.errors();
        let (scope, mut kinds) = (Scope::new(self.environment, self.module), Kinds::default());
        let mut converter = Converter::new(&scope, &mut kinds, self.report).open();
        let head = converter.constraint(&written.head)?;
        let context = converter.context(&written.context);
        let variables = converter.variables();
        let own = self.environment.own();
        let in_prelude = own.name == "Prelude";
        let equality = [Name::prelude("Eq"), Name::prelude("Data")].contains(&head.class);
        let primitive =
            |ty: &Type| ["Int", "Float", "Char"].iter().any(|name| ty.as_prelude(name).is_some());
        let instance = Instance {
            name: instance_name(&head, own),
            structural: in_prelude && equality && head.arguments.iter().all(primitive),
            derived: false,
            place: place(self.sources, written.head.span),
            variables,
            context,
            head,
        };
        if instance.head.class == Name::prelude("Data") && !own.bundled && own.name != "Prelude" {
            self.report.error(
                Diagnostic::error("an instance of `Data` cannot be written")
                    .at(written.head.span)
                    .note("every type that holds no functions has one already")
                    .help("for an equality of your own, write an instance of `Eq`"),
            );
        } else if self.report.errors() == errors {
            self.check_variables(&instance, written.head.span);
        }
        Some(instance)
    }

    /// The head must decide the variables of the context, and keep the functional dependencies.
    fn check_variables(&mut self, instance: &Instance, span: Span) {
        let Instance { head, context, .. } = instance;
        let undecided = |known: Vec<Symbol>, wanted: Vec<Symbol>| {
            let known = determined(known, context, self.environment);
            wanted.into_iter().find(|variable| !known.contains(variable))
        };
        let in_head = head.arguments.iter().flat_map(Type::variables).collect();
        if let Some(variable) = undecided(in_head, instance.variables.clone()) {
            return self.report.error(
                Diagnostic::error(format!(
                    "the context of this instance mentions `{variable}`, but its head does not"
                ))
                .at(span)
                .help(format!("remove the constraints on `{variable}`")),
            );
        }
        let Some((class, parameters)) = self.environment.class(head.class) else { return };
        let at = |positions: &[usize]| {
            positions.iter().flat_map(|&p| head.arguments[p].variables()).collect()
        };
        for dependency in &class.dependencies {
            if let Some(variable) = undecided(at(&dependency.from), at(&dependency.to)) {
                return self.report.error(
                    Diagnostic::error(format!(
                        "this instance breaks the dependency `{}`",
                        dependency.written(parameters)
                    ))
                    .label(span, format!("`{variable}` is left open")),
                );
            }
        }
    }

    fn instance_methods(&mut self, written: &'a ast::Instance, instance: Name, class: Name) {
        let block = self.block(&written.members);
        for name in block.signatures.values().map(|signature| signature.name) {
            if !block.functions.contains_key(&name.name) {
                without_definition("signature", name, block.functions.keys().copied(), self.report);
            }
        }
        for equations in block.functions.into_values() {
            let Some((method, _)) = self.method(class, equations.name) else { continue };
            let scope = Scope::new(self.environment, self.module);
            let written = block.signatures.get(&method.name);
            let signature =
                written.map(|written| signature(written.ty, &scope, self.report).into());
            let role = Role::InstanceMethod { method, instance, derived: false };
            let function = method_function(method_name(instance, method), role, equations);
            self.declared.functions.push(WrittenFunction { signature, ..function });
        }
    }
}

/// A name such as `Show#Maybe#show`.
pub fn method_name(instance: Name, method: Name) -> Name {
    Name::new(instance.module, format!("{}#{}", instance.name, method.name))
}

fn method_function(name: Name, role: Role, equations: Equations) -> WrittenFunction {
    let Equations { name: written, rules, .. } = equations;
    WrittenFunction { name, role, written, signature: None, rules, default_rule: None, table: None }
}
