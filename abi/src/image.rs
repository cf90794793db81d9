//! A program as data: the format in which an executable carries its twin, the same program with places.
//!
//! The *appendix* stands at the end of the executable's file, before its length in eight bytes and
//! [`MAGIC`]. It holds images, each after its length. An image is a count of texts, each text after its
//! length, and then words. All these numbers are [varints](crate::varint), and a word names a text by its
//! index. A list is a count and its elements. The words are, in this order:
//!
//! | part | words |
//! |---|---|
//! | the table of places | a text |
//! | constructors | each: ID, name, arity, index, siblings, precedence plus 1 or 0, labels |
//! | demands | each: a [`Demand`] |
//! | functions | each: name, arity, locals, whether it polls, start, demand plus 1 or 0, and the constructor and field that it selects as a list |
//! | constants | each: a [`Constant`], which shares only earlier ones |
//! | goals | each: text, sources, whether it is an action, function |
//! | code | [`Instruction`]s up to the end. Starts and targets count from the first |

pub const MAGIC: [u8; 8] = *b"\0curryc1";

/// An operand is a [`Source`] in so many bits, below what that takes.
pub const SOURCE_BITS: u32 = 3;

macro_rules! codes {
    ($($(#[$about:meta])* $name:ident { $($(#[$doc:meta])* $variant:ident)* })*) => {$(
        $(#[$about])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name {
            $($(#[$doc])* $variant,)*
        }

        impl $name {
            #[inline]
            pub fn of(word: u64) -> Self {
                [$(Self::$variant),*][word as usize]
            }
        }
    )*};
}

codes! {
    /// The steps and ends of flat code. Each is followed by what is listed here.
    Instruction {
        /// To, from, demand.
        Eval
        /// Operand, constructor.
        Require
        /// To, of, index.
        Field
        /// To, operand.
        Load
        /// To, operation, operands.
        Compute
        /// Like the next four: to, a constructor or a function or 0, operands.
        Data
        Thunk
        Closure
        Choice
        Variable
        /// Like the next: object, index, value.
        SetField
        SetCaptured
        Fail
        /// Operand, and a list of constructors, each with a target. The default follows.
        SwitchOnConstructor
        /// The same with operands.
        SwitchOnImmediate
        /// Target, operands, and a local for each.
        Goto
        /// Continuation, operands. The call follows whose result is the last argument.
        Then
        /// The calls: a function, an operation, a text or 0, and operands.
        Call
        Apply
        Return
        Operate
        Act
        ActExtra
        Lack
    }

    Source { Local Small Char Nullary Constant }

    /// `Wait` is followed by a text, and `Narrow` by a list of patterns: 0 and a constant, or 1, an ID
    /// and an arity.
    Demand { Head Wait Narrow }

    /// Followed by one word, and `Data`, `List` and `Closure` then by a list of constants.
    Constant { Int Big Float Char Text Data List Closure Thunk Expendable Shared }
}
