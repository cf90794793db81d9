//! A checked module with all that it imports, as the features see it.

use std::collections::HashMap;
use std::path::PathBuf;
use std::rc::Rc;

use curryc_core::{Name, Symbol, Var};
use curryc_frontend::Environment;
use curryc_frontend::index::{Local, LocalKind, Mention, Target};
use curryc_frontend::typed::{
    Binding, Dictionary, Expr, ExprKind, Function, Part, PatternKind, Role,
};
use curryc_frontend::types::{Scheme, Type};
use curryc_syntax::Span;

use super::File;
use super::unit::{Node, Unit, closure};

pub struct Analysis {
    pub unit: Rc<Unit>,
    pub environment: Environment,
    pub units: HashMap<Symbol, Rc<Unit>>,
}

/// What a name means, in terms that hold for the whole workspace: by the file that defines it.
#[derive(Clone, Debug, PartialEq)]
pub enum Entity {
    Value(PathBuf, Symbol),
    Type(PathBuf, Symbol),
    Module(PathBuf),
    Local(PathBuf, usize),
}

impl Entity {
    pub fn home(&self) -> &PathBuf {
        let (Self::Value(home, _)
        | Self::Type(home, _)
        | Self::Module(home)
        | Self::Local(home, _)) = self;
        home
    }
}

impl Analysis {
    pub fn new(node: &Rc<Node>) -> Self {
        let units = closure([node]);
        Self {
            unit: node.unit.clone(),
            environment: units.iter().map(|unit| unit.module.clone()).collect(),
            units: units.into_iter().map(|unit| (unit.name(), unit)).collect(),
        }
    }

    pub fn file(&self) -> &File {
        &self.unit.file
    }

    pub fn entity(&self, target: Target) -> Option<Entity> {
        let home = |module| Some(self.units.get(&module)?.file.path.clone());
        Some(match target {
            Target::Value(name) => Entity::Value(home(name.module)?, name.name),
            Target::Type(name) => Entity::Type(home(name.module)?, name.name),
            Target::Module(module) => Entity::Module(home(module)?),
            Target::Local(local) => Entity::Local(self.file().path.clone(), local),
            Target::Unknown => return None,
        })
    }

    pub fn mentions_of<'a>(&'a self, entity: &'a Entity) -> impl Iterator<Item = &'a Mention> {
        let all = self.unit.index.mentions.iter();
        all.filter(move |mention| match (entity, mention.target) {
            (Entity::Value(_, name) | Entity::Type(_, name), _) if *name != mention.name => false,
            (Entity::Local(_, local), Target::Local(other)) if *local != other => false,
            (_, target) => self.entity(target).as_ref() == Some(entity),
        })
    }

    /// For an operation with errors, that is as much as could be inferred.
    pub fn scheme(&self, name: Name) -> Option<&Scheme> {
        let home = self.environment.module(name.module);
        match home.filter(|home| home.interface.doubts.untyped.contains(&name)) {
            Some(home) => home
                .tree
                .functions
                .iter()
                .find(|it| it.name == name)
                .map(|it| &it.definition.scheme),
            None => Some(&self.environment.value(name)?.scheme),
        }
    }

    /// Visits the typed tree of the written functions that reach over an offset.
    fn walk_near<'a>(&'a self, offset: u32, mut visit: impl FnMut(&'a Function, Part<'a>)) {
        let declarations = &self.file().module().declarations;
        let Some(around) = declarations.iter().rfind(|it| it.span.start <= offset) else { return };
        for function in self.unit.module.tree.functions.iter().filter(|it| it.role != Role::Label) {
            let rules =
                function.definition.rules.iter().chain(function.definition.default_rule.as_deref());
            for rule in rules.filter(|rule| around.span.contains(rule.span)) {
                rule.walk(|part| visit(function, part));
            }
        }
    }

    fn written_out(&self, expr: &Expr) -> Option<Type> {
        self.unit.module.tree.types.get(expr.ty)
    }

    /// The type at which a name is used in an expression or a pattern, and its dictionaries there.
    pub fn use_of(&self, mention: &Mention) -> Option<(Type, &[Dictionary])> {
        let (types, mut found) = (&self.unit.module.tree.types, None);
        let is_local = matches!(mention.target, Target::Local(_));
        let is_meant = |name: Name| mention.target == Target::Value(name);
        // The innermost comes last. What is made up for a record or a section spans all of that.
        let is_exact = |span: Span| {
            let outside = [span.start..mention.written.start, mention.written.end..span.end];
            let texts =
                outside.map(|it| self.file().slice(Span { start: it.start, end: it.end, ..span }));
            texts[0].chars().all(|c| c == '(' || c.is_whitespace()) && !texts[1].contains('{')
        };
        self.walk_near(mention.span.start, |_, part| match part {
            Part::Expr(expr) if expr.span.contains(mention.span) && is_exact(expr.span) => {
                let dictionaries = match &expr.kind {
                    ExprKind::Local(var, _) if is_local && var.name == mention.name => &[][..],
                    ExprKind::Global(name, dictionaries) if is_meant(*name) => dictionaries,
                    ExprKind::Constructor(name) if is_meant(*name) => &[],
                    _ => return,
                };
                found = self.written_out(expr).map(|ty| (ty, dictionaries));
            }
            Part::Pattern(pattern) if pattern.span.contains(mention.span) => {
                if let PatternKind::Constructor(name, fields) = &pattern.kind
                    && is_meant(*name)
                {
                    let taking = |ty, field: &_| Some(Type::function(types.get(*field)?, ty?));
                    let fields: Vec<_> = fields.iter().map(|field| field.ty).collect();
                    found =
                        fields.iter().rfold(types.get(pattern.ty), taking).map(|ty| (ty, &[][..]));
                }
            }
            _ => {}
        });
        found
    }

    /// The scheme of a local name, the variable that it has become, and the function around it.
    pub fn local(&self, local: &Local) -> Option<(Scheme, Var, &Function)> {
        let (types, mut found) = (&self.unit.module.tree.types, Vec::new());
        self.walk_near(local.span.start, |function, part| {
            let (var, scheme, span) = match (part, local.kind) {
                (Part::Pattern(pattern), LocalKind::Parameter) => match pattern.kind {
                    PatternKind::Variable(var) | PatternKind::As(var, _)
                        if var.name == local.name && pattern.span.contains(local.span) =>
                    {
                        (var, types.get(pattern.ty).map(Scheme::from), pattern.span)
                    }
                    _ => return,
                },
                (Part::Binding(Binding::Free(var, ty, span)), _) => {
                    (*var, Some(ty.clone().into()), *span)
                }
                (Part::Binding(Binding::Function(var, it)), _) => {
                    (*var, Some(it.scheme.clone()), it.span)
                }
                // It has no span of its own, but its value is the first of that name to follow it.
                (Part::Binding(Binding::Variable(var, scheme, right)), LocalKind::Variable) => {
                    (*var, Some(scheme.clone()), right.span())
                }
                _ => return,
            };
            if var.name == local.name && span.end >= local.span.end {
                found.extend(scheme.map(|scheme| (span.start, (scheme, var, function))));
            }
        });
        found.into_iter().min_by_key(|(start, _)| *start).map(|(_, found)| found)
    }

    /// The literal or `_` at an offset, and its type.
    pub fn literal(&self, offset: u32) -> Option<(Span, Type)> {
        let (types, mut found) = (&self.unit.module.tree.types, None);
        self.walk_near(offset, |_, part| {
            let (span, ty) = match part {
                Part::Expr(expr) => match &expr.kind {
                    ExprKind::Literal(_) | ExprKind::Free => (expr.span, expr.ty),
                    // A number whose type is open.
                    ExprKind::Apply(_, all) if all[0].span == expr.span => (expr.span, expr.ty),
                    _ => return,
                },
                Part::Pattern(it)
                    if matches!(it.kind, PatternKind::Literal(_) | PatternKind::Wildcard) =>
                {
                    (it.span, it.ty)
                }
                _ => return,
            };
            let is_token = || !self.file().slice(span).ends_with('}');
            if found.is_none() && span.range().contains(&(offset as usize)) && is_token() {
                found = types.get(ty).map(|ty| (span, ty));
            }
        });
        found
    }
}
