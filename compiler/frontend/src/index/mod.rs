//! Every name that is written in a module, and what it means there.
//!
//! Needs the declarations of the module, whatever errors they have. It reads the syntax tree, because
//! the typed one has neither signatures, types nor labels left, and lacks what had an error. So it
//! follows the same rules of scope as `resolve`, and says nothing where those find a fault.

mod declarations;
mod expressions;

use curryc_core::{Name, OrderedSet, Symbol};
use curryc_syntax::ast::{self, Doc, Ident, Path};
use curryc_syntax::{Sources, Span};
use rustc_hash::FxHashMap;

use crate::Environment;
use crate::declare::block;
use crate::environment::namespace::Namespace;
use crate::scope::Scope;

#[derive(Debug, Default)]
pub struct Index {
    /// In the order of the text.
    pub mentions: Vec<Mention>,
    pub locals: Vec<Local>,
    /// Each comes before those inside it.
    pub calls: Vec<Call>,
}

#[derive(Clone, Copy, Debug)]
pub struct Mention {
    pub name: Symbol,
    /// Of the name alone.
    pub span: Span,
    /// With its qualifier, parentheses or backticks.
    pub written: Span,
    pub target: Target,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    Value(Name),
    /// A type or a class.
    Type(Name),
    Module(Symbol),
    /// A position in [`Index::locals`].
    Local(usize),
    /// It is not defined, or is ambiguous.
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Each rule of a function has one.
    Definition,
    Signature,
    Use,
}

#[derive(Clone, Debug)]
pub struct Local {
    pub name: Symbol,
    /// Where it is first bound.
    pub span: Span,
    /// Where it can be used, unless another hides it.
    pub scope: Span,
    pub kind: LocalKind,
    pub doc: Doc,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LocalKind {
    /// Bound by a pattern.
    Parameter,
    Free,
    /// Defined by a rule without parameters.
    Variable,
    Function,
    TypeVariable,
}

/// A name that is applied, or that could be where it stands.
#[derive(Clone, Debug)]
pub struct Call {
    pub function: Span,
    pub arguments: Vec<Span>,
}

impl Index {
    /// The name that a cursor is on, or else right behind.
    pub fn at(&self, offset: u32) -> Option<&Mention> {
        let started = self.mentions.partition_point(|it| it.written.start <= offset);
        self.mentions[..started].last().filter(|it| offset <= it.written.end)
    }
}

/// The function that the left side of a rule defines, if it binds no pattern.
pub fn defined_by(left: &ast::Expr, is_constructor: &dyn Fn(Path) -> bool) -> Option<Ident> {
    Some(block::split(left, is_constructor)?.0)
}

/// What may be written at the top level of a module, after a qualifier or without one.
pub fn visible(
    environment: &Environment,
    module: Symbol,
    qualifier: Option<Symbol>,
) -> Vec<Target> {
    let scope = Scope::new(environment, module);
    let mut targets = Vec::new();
    for namespace in Namespace::BOTH {
        let names: OrderedSet<_> = scope.names(namespace, qualifier).collect();
        for name in names {
            let meanings = scope.meanings(namespace, Path { qualifier, name, span: Span::NOWHERE });
            targets.extend(meanings.into_iter().map(|name| global(namespace, name)));
        }
    }
    targets.extend(scope.qualifiers().into_iter().map(Target::Module));
    targets
}

pub(crate) fn of(module: &ast::Module, scope: &Scope, sources: &Sources) -> Index {
    let (index, bound, visible, type_variables) = Default::default();
    let mut reader = Reader { scope, sources, index, bound, visible, type_variables };
    reader.module(module);
    reader.index.mentions.sort_by_key(|mention| mention.written.start);
    // The fields of `a, b :: T` share one type.
    reader.index.mentions.dedup_by_key(|mention| (mention.span, mention.target));
    reader.index
}

fn global(namespace: Namespace, name: Name) -> Target {
    match namespace {
        Namespace::Value => Target::Value(name),
        Namespace::Type => Target::Type(name),
    }
}

struct Reader<'a> {
    scope: &'a Scope<'a>,
    sources: &'a Sources,
    index: Index,
    /// The locals in scope, the innermost last, each with the one that it hides.
    bound: Vec<(usize, Option<usize>)>,
    visible: FxHashMap<Symbol, usize>,
    type_variables: Vec<usize>,
}

impl Reader<'_> {
    fn mention(&mut self, path: impl Into<Path>, target: Target, role: Role) {
        let Path { name, span: written, .. } = path.into();
        let text = self.sources.text(written);
        // The accents of a name may be saved apart from their letters.
        let range = text.rfind(&*name).map_or(0..text.len(), |start| start..start + name.len());
        let [start, end] = [range.start, range.end].map(|offset| written.start + offset as u32);
        if name != "_" && start < end {
            let span = Span { start, end, ..written };
            self.index.mentions.push(Mention { name, span, written, target, role });
        }
    }

    /// What a name means at the top level.
    fn meaning(&self, namespace: Namespace, path: Path) -> Target {
        match self.scope.meanings(namespace, path)[..] {
            [name] => global(namespace, name),
            [] if namespace == Namespace::Value => (self.scope.constructor_behind_fields(path))
                .map_or(Target::Unknown, |constructor| Target::Value(constructor.name)),
            _ => Target::Unknown,
        }
    }

    fn global(&mut self, namespace: Namespace, path: impl Into<Path>, role: Role) {
        let path = path.into();
        self.mention(path, self.meaning(namespace, path), role);
    }

    /// A name of a value, local or not.
    fn value(&mut self, path: impl Into<Path>, role: Role) {
        let path = path.into();
        match self.visible.get(&path.name).filter(|_| path.qualifier.is_none()) {
            Some(&local) => self.mention(path, Target::Local(local), role),
            None => self.global(Namespace::Value, path, role),
        }
    }

    fn new_local(&mut self, name: Ident, kind: LocalKind, scope: Span) -> usize {
        self.index.locals.push(Local { name: name.name, span: name.span, scope, kind, doc: None });
        self.index.locals.len() - 1
    }

    /// Defines a local, unless the group that starts at `first` has it already.
    fn bind(&mut self, name: Ident, kind: LocalKind, group: Group) -> usize {
        let earlier = self.visible.get(&name.name).copied().filter(|&it| it >= group.first);
        let local = earlier.unwrap_or_else(|| {
            let local = self.new_local(name, kind, group.scope);
            self.bound.push((local, self.visible.insert(name.name, local)));
            local
        });
        self.mention(name, Target::Local(local), Role::Definition);
        local
    }

    /// Locals that are bound together, and are visible in that span.
    fn group(&self, scope: Span) -> Group {
        Group { first: self.index.locals.len(), scope }
    }

    /// Ends the scope of whatever `read` binds.
    fn scoped(&mut self, read: impl FnOnce(&mut Self)) {
        let mark = self.bound.len();
        read(self);
        for (local, hidden) in self.bound.split_off(mark).into_iter().rev() {
            let name = self.index.locals[local].name;
            match hidden {
                Some(hidden) => self.visible.insert(name, hidden),
                None => self.visible.remove(&name),
            };
        }
    }
}

#[derive(Clone, Copy)]
struct Group {
    first: usize,
    scope: Span,
}
