//! What the header of a cell points to.

/// A kind of cell. The collector reads its layout, and knows nothing of its code.
#[repr(C, align(8))]
pub struct Descriptor<Code> {
    layout: Layout,
    code: Code,
}

#[derive(Clone, Copy)]
pub(crate) struct Layout {
    captured: usize,
    kind: Kind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Thunk,
    /// A thunk that only takes a field from its one argument, which the collector can do too.
    Selector {
        id: u32,
        field: u32,
    },
    /// A thunk under evaluation, whose arguments the collector has dropped.
    BlackHole,
    /// Left, right, an ID, and perhaps a label.
    Choice,
    /// An ID, and its `Waiters`.
    Variable,
    /// The result that a waiting thread will deliver. It is laid out like a variable.
    Promise,
    /// Its slot holds the threads that wait for a variable in this branch.
    Waiters,
    /// The expression to which `=:<=` bound a variable.
    LazyBinding,
    /// A capsule, and an argument of its set function.
    Proxy,
}

impl<Code> Descriptor<Code> {
    pub(crate) const fn of(kind: Kind, captured: usize, code: Code) -> Self {
        Self { layout: Layout { captured, kind }, code }
    }

    #[inline(always)]
    pub(crate) const fn code(&self) -> &Code {
        &self.code
    }

    #[inline(always)]
    pub(crate) const fn kind(&self) -> Kind {
        self.layout.kind
    }

    /// The words that a cell captures, which for a thunk are its function's parameters.
    #[inline(always)]
    pub(crate) const fn arity(&self) -> usize {
        self.layout.captured
    }
}

impl Layout {
    #[inline(always)]
    pub(super) fn captured(&self) -> usize {
        self.captured
    }

    #[inline(always)]
    pub(super) fn kind(&self) -> Kind {
        self.kind
    }
}
