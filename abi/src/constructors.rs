//! The constructors that the runtime builds or reads, whose IDs are the same in every program.

/// The most components that a tuple may have.
pub const LARGEST_TUPLE: usize = 62;

/// A type whose constructors have consecutive IDs.
pub struct BuiltIn {
    pub module: &'static str,
    pub first: u32,
    /// The name and the arity of each, in the order of their declaration.
    pub constructors: &'static [(&'static str, usize)],
}

macro_rules! built_in {
    ($($module:literal: $($id:ident $name:literal $arity:literal),+;)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Order { $($($id,)+)* End }

        pub mod id {
            use super::{LARGEST_TUPLE, Order};

            $($(pub const $id: u32 = Order::$id as u32;)+)*
            /// A tuple of `n` components has the ID `UNIT + n`.
            pub const UNIT: u32 = Order::End as u32;
            pub const FIRST_DECLARED: u32 = UNIT + LARGEST_TUPLE as u32 + 1;
            /// From here on, objects of the runtime's own.
            pub const INTERNAL: u32 = 1 << 28;
        }

        /// In the order of their IDs.
        pub const BUILT_IN: &[BuiltIn] = &[$(BuiltIn {
            module: $module,
            first: [$(id::$id),+][0],
            constructors: &[$(($name, $arity)),+],
        }),*];
    };
}

built_in! {
    "Prelude": FALSE "False" 0, TRUE "True" 0;
    "Prelude": NIL "[]" 0, CONS ":" 2;
    "Prelude": LT "LT" 0, EQ "EQ" 0, GT "GT" 0;
    "Prelude": NOTHING "Nothing" 0, JUST "Just" 1;
    "Prelude": LEFT "Left" 1, RIGHT "Right" 1;
    "Prelude": IO_RESULT "IOResult" 1;
    "Prelude": IO_ERROR "IOError" 1, USER_ERROR "UserError" 1, FAIL_ERROR "FailError" 1,
        NONDET_ERROR "NondetError" 1;
    "Control.Search.SearchTree": TREE_VALUE "Value" 1, TREE_FAIL "Fail" 1, TREE_OR "Or" 2;
}
