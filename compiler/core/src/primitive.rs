//! What a Core expression may ask of the runtime.

use curry_abi::Operation;
use serde::{Deserialize, Serialize};

use crate::{Name, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Primitive {
    /// `prim_NAME external` in a bundled module.
    Operation(#[serde(with = "by_row")] Operation),
    /// `action_NAME :: a -> () -> IOResult b`, `external` in a bundled module. It evaluates its first
    /// argument to a ground normal form, and calls the runtime's action `NAME` with that.
    Action(Symbol),
    /// Any other `external`, with as many arguments as its type has arrows; an `IO` result counts as
    /// one more. An application implements it in Rust, or else it is an error to reach it.
    Foreign(Name),
}

/// The table's crate is built by plain rustc too, and so cannot derive these.
pub(crate) mod by_row {
    use curry_abi::Operation;
    use serde::de::Error;
    use serde::{Deserialize, Deserializer, Serializer};

    pub fn serialize<S: Serializer>(operation: &Operation, to: S) -> Result<S::Ok, S::Error> {
        to.serialize_u16(*operation as u16)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Operation, D::Error> {
        let row = Operation::ALL.get(usize::from(u16::deserialize(from)?));
        row.copied().ok_or_else(|| Error::custom("no operation has that number"))
    }
}

impl Primitive {
    /// Starts the name of an action that the runtime keeps apart, so that few programs link its code.
    pub const EXTRA_ACTION: &str = "extra_";
}
