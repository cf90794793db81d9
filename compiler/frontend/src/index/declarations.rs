//! The names in a module's header and imports, in its declarations, and in types.

use curryc_core::{Name, Symbol};
use curryc_syntax::Span;
use curryc_syntax::ast::{
    self, Constraint, Declaration, DeclarationKind, Export, Ident, Item, Members, Path,
    QualifiedType, Selection,
};

use super::{LocalKind, Reader, Role, Target, global};
use crate::declare::block::split;
use crate::declare::{default_rule_of, mentioned};
use crate::environment::namespace::Namespace;

impl Reader<'_> {
    pub(super) fn module(&mut self, module: &ast::Module) {
        if let Some(name) = module.name {
            self.mention(name, Target::Module(name.name), Role::Definition);
        }
        for export in module.exports.iter().flatten() {
            match export {
                Export::Item(item) => self.item(item, None),
                Export::Module(name) => {
                    let aliased =
                        |it: &&ast::Import| it.alias.is_some_and(|it| it.name == name.name);
                    let meant = module.imports.iter().find(aliased).map_or(*name, |it| it.module);
                    self.mention(*name, Target::Module(meant.name), Role::Use);
                }
            }
        }
        for import in &module.imports {
            for name in [import.module].into_iter().chain(import.alias) {
                self.mention(name, Target::Module(import.module.name), Role::Use);
            }
            if let Selection::Only(items) | Selection::Hiding(items) = &import.selection {
                items.iter().for_each(|item| self.item(item, Some(import.module.name)));
            }
        }
        module.pragmas.tables.iter().for_each(|table| self.defined(table.name, None, Role::Use));
        for declaration in &module.declarations {
            self.type_variables.clear();
            self.declaration(declaration, None);
        }
    }

    /// An entry of the exports, or of what is imported `from` a module.
    fn item(&mut self, item: &Item, from: Option<Symbol>) {
        let environment = self.scope.environment;
        let meaning = |namespace| match from {
            Some(module) => (environment.interface(module))
                .and_then(|it| it.exports.get(namespace, item.path.name))
                .map_or(Target::Unknown, |name| global(namespace, name)),
            None => self.meaning(namespace, item.path),
        };
        let (ty, value) = (meaning(Namespace::Type), meaning(Namespace::Value));
        let Target::Type(owner) = ty else { return self.mention(item.path, value, Role::Use) };
        self.mention(item.path, ty, Role::Use);
        match (&item.members, value) {
            (Members::Absent, Target::Value(name)) if environment.constructor(name).is_none() => {
                self.mention(item.path, value, Role::Use);
            }
            (Members::Listed(members), _) => {
                members.iter().for_each(|&member| self.member(owner, member, Role::Use));
            }
            _ => {}
        }
    }

    /// A name that is looked up beside a type, class or constructor, whatever is in scope.
    pub(super) fn member(&mut self, owner: Name, path: impl Into<Path>, role: Role) {
        let path = path.into();
        let member = self.scope.environment.value(Name { name: path.name, ..owner });
        self.mention(path, member.map_or(Target::Unknown, |it| Target::Value(it.name)), role);
    }

    /// A declaration at the top level, or in an instance of `class`.
    fn declaration(&mut self, declaration: &Declaration, class: Option<Name>) {
        let span = declaration.span;
        match &declaration.kind {
            DeclarationKind::Rule(rule) => {
                let any = |path| self.scope.is_constructor(path);
                let own = |path: Path| any(path) && (path.name == ":" || self.is_own(path.name));
                match split(&rule.left, &any).or_else(|| split(&rule.left, &own)) {
                    Some((name, parameters)) => {
                        self.defined(name, class, Role::Definition);
                        self.equation(&parameters, &rule.right, span);
                    }
                    None => self.alternative(&rule.left, &rule.right),
                }
            }
            DeclarationKind::Signature(names, ty) => {
                names.iter().for_each(|&name| self.defined(name, class, Role::Signature));
                let outer = self.type_variables.len();
                self.qualified_type(ty);
                self.type_variables.truncate(outer);
            }
            DeclarationKind::Fixity(_, names) => {
                names.iter().for_each(|&name| self.defined(name, class, Role::Use));
            }
            DeclarationKind::External(names) | DeclarationKind::Free(names) => {
                names.iter().for_each(|&name| self.defined(name, class, Role::Definition));
            }
            DeclarationKind::Data(data) => self.data(data, span),
            DeclarationKind::Synonym(synonym) => {
                self.head(synonym.name, &synonym.parameters, span);
                self.ty(&synonym.ty, None);
            }
            DeclarationKind::Class(class) => {
                self.head(class.name, &class.parameters, span);
                class.context.iter().for_each(|constraint| self.constraint(constraint, span));
                let variables =
                    class.dependencies.iter().flat_map(|it| it.from.iter().chain(&it.to));
                variables.for_each(|&variable| self.type_name(variable.into(), None));
                class.members.iter().for_each(|member| self.declaration(member, None));
            }
            DeclarationKind::Instance(instance) => {
                let constraints = [&instance.head].into_iter().chain(&instance.context);
                constraints.for_each(|constraint| self.constraint(constraint, span));
                let class = match self.meaning(Namespace::Type, instance.head.class) {
                    Target::Type(class) => class,
                    _ => Name::new("", ""),
                };
                instance.members.iter().for_each(|member| self.declaration(member, Some(class)));
            }
            DeclarationKind::Default(types) => types.iter().for_each(|ty| self.ty(ty, None)),
        }
    }

    fn is_own(&self, name: Symbol) -> bool {
        self.scope.own().is_some_and(|own| own.defines(Namespace::Value, name))
    }

    /// A name that a declaration is about. That of a default rule counts as its operation's.
    fn defined(&mut self, name: Ident, class: Option<Name>, role: Role) {
        if let Some(class) = class {
            return self.member(class, name, Role::Use);
        }
        let owner = default_rule_of(name.name).filter(|_| !self.is_own(name.name));
        match owner.unwrap_or(name.name) {
            own if !self.is_own(own) => self.mention(name, Target::Unknown, role),
            own if owner.is_some() => {
                let span =
                    Span { end: name.span.end - (name.name.len() - own.len()) as u32, ..name.span };
                self.global(Namespace::Value, Ident { name: own, span }, role);
            }
            _ => self.global(Namespace::Value, name, role),
        }
    }

    fn head(&mut self, name: Ident, parameters: &[Ident], span: Span) {
        self.global(Namespace::Type, name, Role::Definition);
        parameters.iter().for_each(|&parameter| self.type_variable(parameter, span));
    }

    fn data(&mut self, data: &ast::Data, span: Span) {
        self.head(data.name, &data.parameters, span);
        for constructor in &data.constructors {
            self.defined(constructor.name, None, Role::Definition);
            for field in &constructor.fields {
                field.label.into_iter().for_each(|it| self.defined(it, None, Role::Definition));
                self.ty(&field.ty, None);
            }
        }
        data.deriving.iter().for_each(|&class| self.global(Namespace::Type, class, Role::Use));
    }

    /// A signature in a rule, whose variables are unrelated to any outside.
    pub(super) fn lone_type(&mut self, ty: &QualifiedType) {
        let outer = std::mem::take(&mut self.type_variables);
        self.qualified_type(ty);
        self.type_variables = outer;
    }

    fn qualified_type(&mut self, ty: &QualifiedType) {
        ty.context.iter().for_each(|constraint| self.constraint(constraint, ty.span));
        self.ty(&ty.ty, Some(ty.span));
    }

    fn constraint(&mut self, constraint: &Constraint, scope: Span) {
        self.global(Namespace::Type, constraint.class, Role::Use);
        constraint.arguments.iter().for_each(|ty| self.ty(ty, Some(scope)));
    }

    /// `scope` is that of the variables that it introduces, if it may.
    fn ty(&mut self, ty: &ast::Type, scope: Option<Span>) {
        let mut paths = Vec::new();
        mentioned(ty, &mut paths);
        paths.into_iter().for_each(|path| self.type_name(path, scope));
    }

    fn type_name(&mut self, path: Path, scope: Option<Span>) {
        let is_named = |&&local: &&usize| self.index.locals[local].name == path.name;
        if path.qualifier.is_some() {
            self.global(Namespace::Type, path, Role::Use);
        } else if let Some(&variable) = self.type_variables.iter().rfind(is_named) {
            self.mention(path, Target::Local(variable), Role::Use);
        } else if let Some(scope) = scope
            && self.scope.meanings(Namespace::Type, path).is_empty()
        {
            self.type_variable(Ident { name: path.name, span: path.span }, scope);
        } else {
            self.global(Namespace::Type, path, Role::Use);
        }
    }

    fn type_variable(&mut self, name: Ident, scope: Span) {
        let variable = self.new_local(name, LocalKind::TypeVariable, scope);
        self.type_variables.push(variable);
        self.mention(name, Target::Local(variable), Role::Definition);
    }
}
