//! The types of the expressions and patterns in a tree. Equal types and equal parts are kept once.
//!
//! So a type costs its node four bytes, and two types are equal exactly if their ids are. Within one
//! top-level function a variable has one name, which is that in the scheme that quantifies it. A
//! variable that no scheme around quantifies stands for a type that nothing has decided.

use curryc_core::{Name, OrderedSet, Symbol};
use serde::{Deserialize, Serialize};

use crate::limits::TYPE_SIZE;
use crate::types::{Type, arrow};

/// A type in [`Types`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct TypeId(pub(crate) u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum TypeNode {
    Variable(Symbol),
    Constructor(Name),
    Apply(TypeId, TypeId),
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Types(OrderedSet<TypeNode>);

impl Types {
    /// The type written out, unless that would exceed [`TYPE_SIZE`]. The limit binds only the types
    /// of definitions, so one inside an expression can be exponentially large.
    pub fn get(&self, id: TypeId) -> Option<Type> {
        self.get_within(id, &mut (2 * TYPE_SIZE))
    }

    fn get_within(&self, id: TypeId, fuel: &mut usize) -> Option<Type> {
        *fuel = fuel.checked_sub(1)?;
        Some(match *self.0.get_index(id.0 as usize)? {
            TypeNode::Variable(name) => Type::variable(name),
            TypeNode::Constructor(name) => Type::Constructor(name, Vec::new()),
            TypeNode::Apply(function, argument) => {
                self.get_within(function, fuel)?.apply([self.get_within(argument, fuel)?])
            }
        })
    }

    pub(crate) fn add(&mut self, node: TypeNode) -> TypeId {
        TypeId(self.0.insert_full(node).0 as u32)
    }

    pub(crate) fn function(&mut self, parameter: TypeId, result: TypeId) -> TypeId {
        let arrow = self.add(TypeNode::Constructor(arrow()));
        let partial = self.add(TypeNode::Apply(arrow, parameter));
        self.add(TypeNode::Apply(partial, result))
    }
}
