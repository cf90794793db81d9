//! What exploring a query finds: how each computation depends on the draws. It holds no Curry value.
//!
//! A *bind* reads another node, and for each of that one's outcomes either ends or goes on as
//! another bind. A node that is read is a *variable*: in one run of the model it has one outcome.

use num_bigint::BigInt;

use super::addresses::Address;
use super::weight::Number;

pub(super) type NodeId = u32;

/// A way for a computation to end: with a value, with an error, or as one of these two.
pub(super) type Leaf = u32;

pub(super) const FAILURE: Leaf = 0;
pub(super) const AMBIGUITY: Leaf = 1;

/// What a computation reads that has not met a draw yet.
pub(super) const CERTAIN: NodeId = 0;

/// A node that is no bind. All but a draw have one outcome.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Source {
    Certain,
    Draw(Address, Vec<Number>),
    /// Evidence. Like the next, only a root reads it.
    Weight(Number),
    /// A part of the query's value, and its position when that is written in prefix order.
    Token(u32, Token),
}

/// Those of one type are ordered as by a derived instance of `Ord`.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Token {
    Int(BigInt),
    /// Bits that are ordered as the numbers are.
    Float(i64),
    Char(u32),
    /// An ID and an arity.
    Data(u32, usize),
}

pub(super) enum Kind {
    Source(Source),
    /// An edge for each outcome of what it reads, or none before it is explored.
    Bind {
        read: NodeId,
        edges: Vec<Edge>,
    },
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Target {
    End(Leaf),
    Bind(NodeId),
}

/// An edge is followed only once some way to its bind allows its outcome.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub target: Target,
    /// How many variables were finished then. None of those can take it.
    pub time: u32,
}

impl Edge {
    pub const UNFOLLOWED: Self = Self { target: Target::End(FAILURE), time: u32::MAX };

    pub fn is_followed(self) -> bool {
        self.time != u32::MAX
    }
}

pub(super) struct Node {
    pub kind: Kind,
    /// Of a finished variable that is a bind, in ascending order.
    pub outcomes: Option<Box<[Leaf]>>,
    /// How many variables were finished before it.
    pub time: u32,
    /// How often the finished variables read it.
    pub reads: u32,
}

#[derive(Default)]
pub(super) struct Graph {
    pub nodes: Vec<Node>,
}

impl Graph {
    pub fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id as usize]
    }

    pub fn source(&self, id: NodeId) -> Option<&Source> {
        match &self.node(id).kind {
            Kind::Source(source) => Some(source),
            Kind::Bind { .. } => None,
        }
    }

    /// What a node reads, and its edges. A source has none.
    pub fn bind(&self, id: NodeId) -> (NodeId, &[Edge]) {
        match &self.node(id).kind {
            Kind::Bind { read, edges } => (*read, edges),
            Kind::Source(_) => (CERTAIN, &[]),
        }
    }

    pub fn leaves(&self, id: NodeId) -> &[Leaf] {
        self.node(id).outcomes.as_deref().unwrap_or_default()
    }

    /// How many outcomes a source or a finished variable has.
    pub fn count(&self, id: NodeId) -> usize {
        match self.source(id) {
            Some(Source::Draw(_, weights)) => weights.len(),
            Some(_) => 1,
            None => self.leaves(id).len(),
        }
    }
}
