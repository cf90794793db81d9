//! The parts that one function of Core becomes. They share one numbering of locals, so a part may
//! use another's; `capture` later turns those into parameters.

use crate::flat::{Block, Local, LocalInfo, Role};

pub struct Part {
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
