//! The parts that one function of Core becomes. They share one numbering of locals, so a part may
//! use another's; `capture` later turns those into parameters.

use crate::flat::{Block, Local, LocalInfo, Role};

/// In steps. A part takes in no more branches beyond this, since rustc's time for a function grows
/// faster than the function does.
pub const LARGEST_PART: usize = 500;

pub struct Part {
    /// The part in whose code it was written. The whole function has itself.
    pub parent: usize,
    pub role: Role,
    pub parameters: Vec<Local>,
    pub body: Block,
}

pub struct Definition {
    pub info: LocalInfo,
    /// The part that defines it.
    pub owner: usize,
    /// Whether it may reach something that its owner has allocated.
    pub is_fresh: bool,
}
