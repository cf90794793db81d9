//! What callers want to know of a finished function. All of it guides choices between rewrites
//! that are sound anyway, so it may guess where a callee is still open.

#[derive(Default)]
pub struct Summary {
    /// The size of its code. A test or an operation counts 1; calls and thunks count more, since
    /// each makes another function for rustc.
    pub cost: usize,
    /// For each parameter.
    pub interests: Vec<Interest>,
    /// Whether it calls nothing.
    pub is_leaf: bool,
    /// Whether it calls nothing but itself.
    pub is_self_contained: bool,
    pub returns_function: bool,
    pub returns_constructor: bool,
    /// How many of its branches end in a constructor with fields.
    pub cells: usize,
    pub has_tail_call: bool,
    /// Whether it builds a structure lazily, a cell for each recursive call.
    pub produces: bool,
    /// Whether it computes data outside any lambda, which a cache would keep.
    pub works: bool,
}

/// What a function does with one parameter.
#[derive(Clone, Copy, Default)]
pub struct Interest {
    pub is_applied: bool,
    pub is_matched: bool,
    /// Whether it is needed in one piece: stored, or given to code that does not take it apart.
    pub is_kept: bool,
    /// Whether a recursive call passes something newly built in its place.
    pub is_rebuilt: bool,
    /// Whether it is traversed once, a cell at a time.
    pub is_consumed: bool,
    /// Whether the search may fork between two cells.
    pub forks_between_cells: bool,
}
