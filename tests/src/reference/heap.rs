//! The heap of one branch: a vector of nodes that is never collected.

use std::collections::HashMap;
use std::rc::Rc;

use curryc_core::{Expr, Literal, Name, Var, builtin};

use super::branch::Task;

pub type Address = usize;

#[derive(Clone)]
pub enum Node<'p> {
    Thunk(&'p Expr, Scope),
    /// A thunk under evaluation.
    Busy,
    /// An evaluated thunk, or a bound variable.
    Same(Address),
    /// A variable that `=:<=` has bound.
    Matched(Address),
    Unbound,
    Literal(Literal),
    Data(Name, Rc<[Address]>),
    /// The parameters that are still missing, and the body.
    Function(&'p [Var], &'p Expr, Scope),
    /// What the function of an inner search is applied to.
    Token(usize),
    /// An address in the heap around the search that has this token.
    Outside(usize, Address),
    /// A thunk of a task that holds no address of this heap.
    Delayed(Task<'p>),
}

impl Node<'_> {
    /// A node like this one, with `replace` applied to each address that it holds in its own heap.
    pub fn map(&self, mut replace: impl FnMut(Address) -> Address) -> Self {
        match self {
            Self::Thunk(expr, scope) => Self::Thunk(expr, scope.map(&mut replace)),
            Self::Same(target) | Self::Matched(target) => Self::Same(replace(*target)),
            Self::Data(name, fields) => {
                Self::Data(*name, fields.iter().copied().map(replace).collect())
            }
            Self::Function(missing, body, scope) => {
                Self::Function(missing, body, scope.map(&mut replace))
            }
            other => other.clone(),
        }
    }
}

#[derive(Clone, Default)]
pub struct Scope(Option<Rc<(Var, Address, Scope)>>);

impl Scope {
    pub fn with(&self, var: Var, address: Address) -> Self {
        Self(Some(Rc::new((var, address, self.clone()))))
    }

    pub fn get(&self, wanted: Var) -> Address {
        let mut scope = self;
        loop {
            let (var, address, outer) =
                scope.0.as_deref().expect("checked Core has no stray variable");
            if *var == wanted {
                return *address;
            }
            scope = outer;
        }
    }

    fn map(&self, replace: &mut impl FnMut(Address) -> Address) -> Self {
        match self.0.as_deref() {
            Some((var, address, outer)) => outer.map(replace).with(*var, replace(*address)),
            None => Self::default(),
        }
    }
}

#[derive(Clone, Default)]
pub struct Heap<'p> {
    pub nodes: Vec<Node<'p>>,
}

impl<'p> Heap<'p> {
    pub fn add(&mut self, node: Node<'p>) -> Address {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    pub fn delay(&mut self, expr: &'p Expr, scope: &Scope) -> Address {
        match expr {
            Expr::Var(var) => scope.get(*var),
            // So that an inner search and the one around it mean the same variable.
            Expr::Free => self.add(Node::Unbound),
            _ => self.add(Node::Thunk(expr, scope.clone())),
        }
    }

    pub fn data(&mut self, name: Name, fields: &[Address]) -> Address {
        self.add(Node::Data(name, fields.into()))
    }

    pub fn boolean(&mut self, value: bool) -> Address {
        self.data(builtin::boolean(value), &[])
    }

    pub fn string(&mut self, text: &str, rest: Option<Address>) -> Address {
        let rest = rest.unwrap_or_else(|| self.data(builtin::nil(), &[]));
        text.chars().rev().fold(rest, |tail, character| {
            let head = self.add(Node::Literal(Literal::Char(character.into())));
            self.data(builtin::cons(), &[head, tail])
        })
    }

    /// The end of the chain of references from `address`.
    pub fn follow(&self, mut address: Address) -> Address {
        while let Node::Same(next) | Node::Matched(next) = self.nodes[address] {
            address = next;
        }
        address
    }

    pub fn get(&self, address: Address) -> &Node<'p> {
        &self.nodes[self.follow(address)]
    }

    pub fn is_unbound(&self, address: Address) -> bool {
        matches!(self.get(address), Node::Unbound)
    }

    /// Whether this very node is a variable without a binding, or a thunk under evaluation.
    pub fn is_awaitable(&self, address: Address) -> bool {
        matches!(self.nodes[address], Node::Unbound | Node::Busy)
    }

    pub fn is_head_normal(&self, address: Address) -> bool {
        !matches!(
            self.get(address),
            Node::Thunk(..) | Node::Busy | Node::Outside(..) | Node::Delayed(_)
        )
    }

    /// Whether `found` holds of some node that evaluated constructors lead to.
    pub fn reaches(&self, root: Address, found: impl Fn(Address) -> bool) -> bool {
        let mut seen = vec![false; self.nodes.len()];
        let mut pending = vec![root];
        while let Some(address) = pending.pop() {
            let address = self.follow(address);
            if found(address) {
                return true;
            }
            if let (Node::Data(_, fields), false) = (&self.nodes[address], seen[address]) {
                pending.extend(fields.iter());
            }
            seen[address] = true;
        }
        false
    }

    /// The elements of a list in normal form, and whatever ends it.
    pub fn elements(&self, mut list: Address) -> (Vec<Address>, Address) {
        let cons = builtin::cons();
        let mut elements = Vec::new();
        while let Node::Data(name, fields) = self.get(list)
            && *name == cons
        {
            elements.push(fields[0]);
            list = fields[1];
        }
        (elements, list)
    }

    pub fn character(&self, address: Address) -> Option<char> {
        match self.get(address) {
            Node::Literal(Literal::Char(code)) => char::from_u32(*code),
            _ => None,
        }
    }

    pub fn text(&self, list: Address) -> String {
        let characters = self.elements(list).0.into_iter().map(|head| self.character(head));
        characters.map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
    }

    /// Copies all that `root` reaches in `other`. Its variables become new ones.
    pub fn import(&mut self, other: &Self, root: Address) -> Address {
        let base = self.nodes.len();
        let mut sources = vec![other.follow(root)];
        let mut copies = HashMap::from([(sources[0], base)]);
        while let Some(&source) = sources.get(self.nodes.len() - base) {
            self.nodes.push(other.nodes[source].map(|child| {
                let child = other.follow(child);
                *copies.entry(child).or_insert_with(|| {
                    sources.push(child);
                    base + sources.len() - 1
                })
            }));
        }
        base
    }
}
