//! Types under construction, and their unification. Kinds are inferred in a table as well.
//!
//! This is union-find with levels: an unknown remembers the outermost binding group that mentions
//! it, so generalising never looks at the environment.
//!
//! Types share their parts, so a small table can hold an exponentially large type. Every traversal
//! therefore stops at [`TYPE_SIZE`], and marks the table as overflown. Its types mean nothing then.

use std::cell::Cell;

use curryc_core::{Name, Symbol, builtin};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::limits::TYPE_SIZE;
use crate::types::{Type, arrow, variable_name};

/// A type in a [`Table`]. The older of two is the smaller.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Ty(pub u32);

/// How many binding groups enclose something.
pub type Level = u32;

#[derive(Clone, Copy)]
pub enum Node {
    Unknown(Level),
    /// A quantified variable, which equals only itself. One from a signature has a name.
    Rigid(Level, Option<Symbol>),
    Constructor(Name),
    Apply(Ty, Ty),
}

#[derive(Clone, Copy)]
enum Slot {
    Root(Node),
    Link(Ty),
}

/// A constraint in the table.
#[derive(Clone)]
pub struct Predicate {
    pub class: Name,
    pub arguments: Vec<Ty>,
}

/// Why two types cannot be equal.
pub enum Clash {
    /// These parts of them differ.
    Different(Ty, Ty),
    /// The unknown occurs in the type.
    Infinite(Ty, Ty),
    /// This quantified variable would have to equal a type from outside its scope.
    Escapes(Ty),
}

pub struct Table {
    slots: Vec<Cell<Slot>>,
    constructors: FxHashMap<Name, Ty>,
    overflown: Cell<bool>,
    /// The oldest unknown that was bound since `watch`.
    oldest_bound: Ty,
}

const ARROW: Ty = Ty(0);
const NONE: Ty = Ty(u32::MAX);

impl Default for Table {
    fn default() -> Self {
        let (slots, constructors, overflown) = Default::default();
        let mut table = Self { slots, constructors, overflown, oldest_bound: NONE };
        table.constructor(arrow());
        table
    }
}

impl Table {
    pub fn add(&mut self, node: Node) -> Ty {
        self.slots.push(Cell::new(Slot::Root(node)));
        Ty(self.slots.len() as u32 - 1)
    }

    pub fn constructor(&mut self, name: Name) -> Ty {
        if let Some(&ty) = self.constructors.get(&name) {
            return ty;
        }
        let ty = self.add(Node::Constructor(name));
        self.constructors.insert(name, ty);
        ty
    }

    pub fn prelude(&mut self, name: &str) -> Ty {
        self.constructor(Name::prelude(name))
    }

    pub fn function(&mut self, parameter: Ty, result: Ty) -> Ty {
        let partial = self.add(Node::Apply(ARROW, parameter));
        self.add(Node::Apply(partial, result))
    }

    pub fn list(&mut self, element: Ty) -> Ty {
        let list = self.constructor(builtin::nil());
        self.add(Node::Apply(list, element))
    }

    /// For what is too large in another way than one type.
    pub fn overflow(&self) {
        self.overflown.set(true);
    }

    pub fn is_overflown(&self) -> bool {
        self.overflown.get()
    }

    /// The representative of a type, and what it is.
    pub fn find(&self, ty: Ty) -> (Ty, Node) {
        let mut root = ty;
        let node = loop {
            match self.slots[root.0 as usize].get() {
                Slot::Root(node) => break node,
                Slot::Link(next) => root = next,
            }
        };
        let mut on_the_way = ty;
        while on_the_way != root {
            match self.slots[on_the_way.0 as usize].replace(Slot::Link(root)) {
                Slot::Link(next) => on_the_way = next,
                Slot::Root(_) => break,
            }
        }
        (root, node)
    }

    pub fn node(&self, ty: Ty) -> Node {
        self.find(ty).1
    }

    /// What is applied, in a type that is an application.
    pub fn head(&self, mut ty: Ty) -> Node {
        loop {
            match self.node(ty) {
                Node::Apply(function, _) => ty = function,
                head => return head,
            }
        }
    }

    pub fn arguments(&self, mut ty: Ty) -> Vec<Ty> {
        let mut arguments = Vec::new();
        while let Node::Apply(function, argument) = self.node(ty) {
            arguments.push(argument);
            ty = function;
        }
        arguments.reverse();
        arguments
    }

    pub fn has_head(&self, ty: Ty, name: &str) -> bool {
        matches!(self.head(ty), Node::Constructor(head) if head.name == name && head.module == "Prelude")
    }

    pub fn as_function(&self, ty: Ty) -> Option<(Ty, Ty)> {
        let Node::Apply(partial, result) = self.node(ty) else { return None };
        let Node::Apply(head, parameter) = self.node(partial) else { return None };
        (self.find(head).0 == ARROW).then_some((parameter, result))
    }

    /// Like `as_function`, but makes the type a function's if it can, with unknowns at that level.
    pub fn split(&mut self, ty: Ty, level: Level) -> Option<(Ty, Ty)> {
        self.as_function(ty).or_else(|| {
            let (parameter, result) =
                (self.add(Node::Unknown(level)), self.add(Node::Unknown(level)));
            let function = self.function(parameter, result);
            self.unify(ty, function).ok().map(|()| (parameter, result))
        })
    }

    /// Visits each part of a type, from left to right, with an application before its parts.
    fn walk(&self, ty: Ty, visit: &mut impl FnMut(Ty, Node)) {
        self.walk_within(ty, &mut (2 * TYPE_SIZE), visit);
    }

    fn walk_within(&self, ty: Ty, fuel: &mut usize, visit: &mut impl FnMut(Ty, Node)) {
        if !self.spend(fuel) {
            return;
        }
        let (ty, node) = self.find(ty);
        visit(ty, node);
        if let Node::Apply(function, argument) = node {
            self.walk_within(function, fuel, visit);
            self.walk_within(argument, fuel, visit);
        }
    }

    fn spend(&self, fuel: &mut usize) -> bool {
        match *fuel {
            0 => self.overflown.set(true),
            _ => *fuel -= 1,
        }
        !self.is_overflown()
    }

    /// Whether a type is within the limit, so that it is safe to recurse on it.
    pub fn fits(&self, ty: Ty) -> bool {
        self.walk(ty, &mut |_, _| {});
        !self.is_overflown()
    }

    /// The unknowns and quantified variables in some types, with their levels, as often as they occur.
    pub fn variables(&self, types: &[Ty]) -> Vec<(Ty, Level)> {
        let mut variables = Vec::new();
        for &ty in types {
            self.walk(ty, &mut |ty, node| {
                if let Node::Unknown(level) | Node::Rigid(level, _) = node {
                    variables.push((ty, level));
                }
            });
        }
        variables
    }

    pub fn is_unknown(&self, ty: Ty) -> bool {
        matches!(self.node(ty), Node::Unknown(_))
    }

    /// Equal exactly for types that are equal now.
    pub fn key(&self, types: &[Ty]) -> Vec<Ty> {
        let mut key = Vec::new();
        for &ty in types {
            self.walk(ty, &mut |ty, node| {
                key.push(if matches!(node, Node::Apply(..)) { NONE } else { ty });
            });
        }
        key
    }

    /// Keeps the unknowns of a type from being generalised by any group inside `level`.
    pub fn lower(&self, ty: Ty, level: Level) {
        self.walk(ty, &mut |ty, node| {
            if matches!(node, Node::Unknown(own) if own > level) {
                self.slots[ty.0 as usize].set(Slot::Root(Node::Unknown(level)));
            }
        });
    }

    /// Turns an unknown into a quantified variable.
    pub fn quantify(&mut self, ty: Ty) {
        if let (ty, Node::Unknown(level)) = self.find(ty) {
            self.slots[ty.0 as usize].set(Slot::Root(Node::Rigid(level, None)));
        }
    }

    /// Lets a quantified variable, whose scope has ended, stand for the type of its only use.
    pub fn specialise(&mut self, variable: Ty, ty: Ty) {
        self.slots[variable.0 as usize].set(Slot::Link(ty));
    }

    pub fn unify(&mut self, left: Ty, right: Ty) -> Result<(), Clash> {
        self.unify_within(left, right, &mut (2 * TYPE_SIZE))
    }

    fn unify_within(&mut self, left: Ty, right: Ty, fuel: &mut usize) -> Result<(), Clash> {
        let ((left, left_node), (right, right_node)) = (self.find(left), self.find(right));
        if left == right || !self.spend(fuel) {
            return Ok(());
        }
        match (left_node, right_node) {
            (Node::Unknown(_), Node::Unknown(level)) if right > left => {
                self.bind(right, level, left)
            }
            (Node::Unknown(level), _) => self.bind(left, level, right),
            (_, Node::Unknown(level)) => self.bind(right, level, left),
            (Node::Apply(f, a), Node::Apply(g, b)) => {
                self.unify_within(f, g, fuel)?;
                self.unify_within(a, b, fuel)
            }
            _ => Err(Clash::Different(left, right)),
        }
    }

    fn bind(&mut self, unknown: Ty, level: Level, ty: Ty) -> Result<(), Clash> {
        let mut clash = None;
        self.walk(ty, &mut |part, node| match node {
            Node::Unknown(_) if part == unknown => clash = Some(Clash::Infinite(unknown, ty)),
            Node::Unknown(own) if own > level => {
                self.slots[part.0 as usize].set(Slot::Root(Node::Unknown(level)));
            }
            Node::Rigid(own, _) if own > level => clash = Some(Clash::Escapes(part)),
            _ => {}
        });
        if clash.is_none() && !self.is_overflown() {
            self.slots[unknown.0 as usize].set(Slot::Link(ty));
            self.oldest_bound = self.oldest_bound.min(unknown);
        }
        clash.map_or(Ok(()), Err)
    }

    /// Marks the present, for `has_learnt`.
    pub fn watch(&mut self) -> Ty {
        self.oldest_bound = NONE;
        Ty(self.slots.len() as u32)
    }

    /// Whether an unknown that was there at the last `watch` has been bound since.
    pub fn has_learnt(&self, watch: Ty) -> bool {
        self.oldest_bound < watch
    }

    /// Enters a type, with each of `variables` standing for the type at the same position.
    pub fn import(&mut self, ty: &Type, variables: &[Symbol], types: &[Ty]) -> Ty {
        let mut result = match ty {
            Type::Constructor(name, _) => self.constructor(*name),
            Type::Variable(name, _) => match variables.iter().position(|known| known == name) {
                Some(position) => types[position],
                None => self.add(Node::Rigid(0, Some(*name))),
            },
        };
        for argument in ty.arguments() {
            let argument = self.import(argument, variables, types);
            result = self.add(Node::Apply(result, argument));
        }
        result
    }

    pub fn import_all(&mut self, list: &[Type], variables: &[Symbol], types: &[Ty]) -> Vec<Ty> {
        list.iter().map(|ty| self.import(ty, variables, types)).collect()
    }

    /// A copy with some variables replaced.
    pub fn copy(&mut self, ty: Ty, replacements: &FxHashMap<Ty, Ty>) -> Ty {
        if self.fits(ty) { self.copy_fitting(ty, replacements) } else { ty }
    }

    fn copy_fitting(&mut self, ty: Ty, replacements: &FxHashMap<Ty, Ty>) -> Ty {
        let (ty, Node::Apply(function, argument)) = self.find(ty) else {
            return replacements.get(&self.find(ty).0).copied().unwrap_or(ty);
        };
        let copies = [function, argument].map(|part| self.copy_fitting(part, replacements));
        if copies == [function, argument] {
            ty
        } else {
            self.add(Node::Apply(copies[0], copies[1]))
        }
    }

    /// The type outside the table. `variable` decides what a variable with so many arguments becomes.
    pub fn export(&self, ty: Ty, variable: &mut impl FnMut(Ty, usize) -> Type) -> Type {
        if self.fits(ty) { self.export_fitting(ty, 0, variable) } else { Type::tuple(Vec::new()) }
    }

    fn export_fitting(
        &self,
        ty: Ty,
        arguments: usize,
        variable: &mut impl FnMut(Ty, usize) -> Type,
    ) -> Type {
        match self.find(ty) {
            (_, Node::Constructor(name)) => Type::Constructor(name, Vec::with_capacity(arguments)),
            (_, Node::Apply(function, argument)) => {
                let function = self.export_fitting(function, arguments + 1, variable);
                function.apply([self.export_fitting(argument, 0, variable)])
            }
            (ty, Node::Unknown(_) | Node::Rigid(..)) => variable(ty, arguments),
        }
    }
}

/// Gives each variable of a table a name of its own: that from its signature, if it is still free.
#[derive(Default)]
pub struct Namer {
    names: FxHashMap<Ty, Symbol>,
    taken: FxHashSet<Symbol>,
    next: usize,
}

impl Namer {
    /// A namer that has reserved the written names in these types.
    pub fn of(table: &Table, types: &[Ty]) -> Self {
        let mut namer = Self::default();
        for (variable, _) in table.variables(types) {
            if let Node::Rigid(_, Some(_)) = table.node(variable) {
                namer.name(table, variable);
            }
        }
        namer
    }

    pub fn name(&mut self, table: &Table, variable: Ty) -> Symbol {
        let (variable, node) = table.find(variable);
        if let Some(&name) = self.names.get(&variable) {
            return name;
        }
        let name = match node {
            Node::Rigid(_, Some(written)) if self.taken.insert(written) => written,
            _ => loop {
                let name = match node {
                    Node::Rigid(_, Some(written)) => format!("{written}{}", self.next + 1).into(),
                    _ => variable_name(self.next),
                };
                self.next += 1;
                if self.taken.insert(name) {
                    break name;
                }
            },
        };
        self.names.insert(variable, name);
        name
    }

    /// The type, with its unknowns as variables.
    pub fn export(&mut self, table: &Table, ty: Ty) -> Type {
        table.export(ty, &mut |variable, _| Type::variable(self.name(table, variable)))
    }
}
