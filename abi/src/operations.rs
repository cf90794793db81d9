//! The table of the operations that the runtime implements.
//!
//! A row has the variant, what a user calls it, and the function of the runtime's `Machine` that
//! does the work; a bundled module declares it as `prim_FUNCTION external`. The optimiser, the back
//! end and the interpreter take all that they know of an operation from its row.

/// How an operand or a result is passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    /// An operand that is not evaluated first. Those that are come before it, and are evaluated
    /// from left to right, to head normal form, waiting for variables.
    Lazy,
    Value,
    /// As an `f64`.
    Float,
    /// As a `bool`.
    Bool,
}

/// What an operation does once its strict operands are evaluated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Behaviour {
    /// Returns a value, and needs no machine for it.
    Pure,
    /// Returns a value, which may hold its lazy operands.
    Total,
    /// Returns a number or raises an error.
    Raises,
    /// Evaluates the data in its operands, and answers with a value without parts.
    Inspects,
    /// Like `Inspects`, and may bind variables and fail.
    Constrains,
    /// Like `Inspects`, and may raise an error.
    Rejects,
    /// Evaluates the data in its operand, and returns that.
    Normalises,
    /// Returns a choice among its operands.
    Chooses,
    /// Passes on whatever its operands may do, now or when its result is evaluated.
    Exposes,
    /// Like `Exposes`, and tells a failure from an error and from a loop.
    Searches,
    /// Like `Searches`, and may fail or raise an error of its own.
    Tables,
    /// Acts on the world, and keeps nothing of its operands.
    Writes,
    /// Acts on the world, and may keep its operands or return what was kept.
    Stores,
    /// Like `Stores`, and tells a failure from an error and from a loop.
    Catches,
    /// Like `Stores`, but outside `IO`.
    Performs,
}

/// The coarse order of behaviours.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effect {
    /// Returns a value.
    Total,
    /// Returns a value or raises an error.
    Raises,
    /// Evaluates or inspects its operands further, and may fail, bind, wait, choose or raise.
    Evaluates,
    /// Acts on the world. Its last operand is `()`, and its result is an `IOResult`.
    Acts,
}

/// Calls a macro with the rows.
#[macro_export]
macro_rules! with_operations {
    ($reader:ident) => {
        $reader! {
            IntAdd "+" int_add(Value, Value) -> Value, Total;
            IntSubtract "-" int_subtract(Value, Value) -> Value, Total;
            IntMultiply "*" int_multiply(Value, Value) -> Value, Total;
            /// Like the next three, raises an error if the divisor is zero.
            IntDiv "div" int_div(Value, Value) -> Value, Raises;
            IntMod "mod" int_mod(Value, Value) -> Value, Raises;
            IntQuot "quot" int_quot(Value, Value) -> Value, Raises;
            IntRem "rem" int_rem(Value, Value) -> Value, Raises;
            IntEqual "==" int_equal(Value, Value) -> Bool, Pure;
            IntLess "<" int_less(Value, Value) -> Bool, Pure;
            IntAtMost "<=" int_at_most(Value, Value) -> Bool, Pure;
            IntToFloat "fromInt" int_to_float(Value) -> Float, Pure;
            /// Clamps to the code points.
            IntToChar "chr" int_to_char(Value) -> Value, Pure;
            /// `Int -> String -> String`: the decimal digits, with `-` if negative, before the string.
            IntShows "show" int_shows(Value, Lazy) -> Value, Total;
            CharToInt "ord" char_to_int(Value) -> Value, Pure;
            CharEqual "==" char_equal(Value, Value) -> Bool, Pure;
            CharLess "<" char_less(Value, Value) -> Bool, Pure;
            CharAtMost "<=" char_at_most(Value, Value) -> Bool, Pure;
            FloatAdd "+" float_add(Float, Float) -> Float, Pure;
            FloatSubtract "-" float_subtract(Float, Float) -> Float, Pure;
            FloatMultiply "*" float_multiply(Float, Float) -> Float, Pure;
            FloatDivide "/" float_divide(Float, Float) -> Float, Pure;
            FloatPower "**" float_power(Float, Float) -> Float, Pure;
            FloatEqual "==" float_equal(Float, Float) -> Bool, Pure;
            FloatLess "<" float_less(Float, Float) -> Bool, Pure;
            FloatAtMost "<=" float_at_most(Float, Float) -> Bool, Pure;
            FloatNegate "negate" float_negate(Float) -> Float, Pure;
            FloatSqrt "sqrt" float_sqrt(Float) -> Float, Pure;
            FloatExp "exp" float_exp(Float) -> Float, Pure;
            FloatLog "log" float_log(Float) -> Float, Pure;
            FloatSin "sin" float_sin(Float) -> Float, Pure;
            FloatCos "cos" float_cos(Float) -> Float, Pure;
            FloatTan "tan" float_tan(Float) -> Float, Pure;
            FloatAsin "asin" float_asin(Float) -> Float, Pure;
            FloatAcos "acos" float_acos(Float) -> Float, Pure;
            FloatAtan "atan" float_atan(Float) -> Float, Pure;
            FloatSinh "sinh" float_sinh(Float) -> Float, Pure;
            FloatCosh "cosh" float_cosh(Float) -> Float, Pure;
            FloatTanh "tanh" float_tanh(Float) -> Float, Pure;
            FloatAsinh "asinh" float_asinh(Float) -> Float, Pure;
            FloatAcosh "acosh" float_acosh(Float) -> Float, Pure;
            FloatAtanh "atanh" float_atanh(Float) -> Float, Pure;
            /// To an `Int`. Like the next, raises an error if there is no such integer.
            FloatTruncate "truncate" float_truncate(Float) -> Value, Raises;
            /// To an `Int`, and to the even one between two.
            FloatRound "round" float_round(Float) -> Value, Raises;
            /// `Float -> String -> String`, as Haskell shows it but without parentheses.
            FloatShows "show" float_shows(Float, Lazy) -> Value, Total;
            /// `Int -> Int -> Float`: the float nearest to `mantissa * 10 ^ exponent`.
            FloatFromDecimal "read" float_from_decimal(Value, Value) -> Float, Pure;

            /// `=:=`: `True`, or no value.
            Unify "=:=" unify(Lazy, Lazy) -> Value, Constrains;
            /// `=:<=`: `True`, or no value.
            UnifyLazily "=:<=" unify_lazily(Lazy, Lazy) -> Value, Constrains;
            /// Binds a variable that nothing has seen yet to a term as it is. Only the optimiser uses it.
            Assign "=:<=" assign(Lazy, Lazy) -> Value, Constrains;
            /// `&`: evaluates both, left first, going on with one while the other waits. `True`, or no value.
            Both "&" both(Lazy, Lazy) -> Value, Constrains;
            /// Its argument, evaluated depth first from left to right. Functions are not looked into.
            NormalForm "$!!" normal_form(Lazy) -> Value, Normalises;
            /// Like `NormalForm`, and waits for each variable.
            GroundNormalForm "$##" ground_normal_form(Lazy) -> Value, Normalises;
            /// `String -> a`: raises a user error.
            Error "error" error(Lazy) -> Value, Rejects;
            /// `String -> a`: has no value, and notes the text for the message.
            Unreadable "read" unreadable(Lazy) -> Value, Constrains;
            /// A string as bytes, for an action to write. It waits for variables.
            Pack "writeFile" pack(Lazy) -> Value, Inspects;
            /// Whether its head normal form is an unbound variable.
            IsVariable "isVar" is_variable(Lazy) -> Value, Inspects;
            /// Whether the head normal forms of both are the same unbound variable.
            SameVariable "identicalVar" same_variable(Lazy, Lazy) -> Value, Inspects;
            /// Whether its normal form holds no unbound variable.
            IsGround "isGround" is_ground(Lazy) -> Value, Inspects;
            /// The `Ordering` of two normal forms; variables come first, the oldest first.
            CompareTerms "compareAnyTerm" compare_terms(Lazy, Lazy) -> Value, Rejects;
            /// `String -> a -> String`: a normal form as a derived `Show` instance would write it. The
            /// string describes its type, or is empty if that is not known.
            Display "showAnyTerm" display(Lazy, Lazy) -> Value, Exposes;
            /// `a -> String`: like `Display`, but evaluates nothing.
            DisplayAsItIs "showAnyExpression" display_as_it_is(Lazy) -> Value, Exposes;

            /// `a -> [a]`: its normal forms, lazily and depth first. Every choice that is still open when
            /// the list is first demanded is made inside.
            AllValues "allValues" all_values(Lazy) -> Value, Searches;
            /// `a -> [a]`: like `AllValues`, but the search ends with its first value.
            FirstValue "oneValue" first_value(Lazy) -> Value, Searches;
            /// `a -> [a]`: like `AllValues`, without the branches that bind a variable older than the search.
            RewrittenValues "rewriteAll" rewritten_values(Lazy) -> Value, Searches;
            /// `a -> SearchTree a`: like `AllValues`, as a lazy tree.
            SearchTree "someSearchTree" search_tree(Lazy) -> Value, Searches;
            /// `(Capsule -> a) -> [a]`: a set function. Like `AllValues` of the function's result, but the
            /// function is kept, and called again for each branch that `Outside` leads to.
            Values "a set function" values(Value) -> Value, Searches;
            /// `(Capsule -> a) -> SearchTree a`: like `Values`, as a lazy tree.
            Tree "a set function" tree(Value) -> Value, Searches;
            /// `Capsule -> a -> a`: the argument of a set function. Its choices, failures and variables
            /// belong to the search around that capsule.
            Outside "a set function" outside(Value, Lazy) -> Value, Exposes;
            /// `() -> Bool`: whether the search tree is being drawn.
            Drawing "label" drawing(Lazy) -> Value, Total;
            /// `String -> a -> a -> a`: a choice that a drawing labels. The string is a ground normal form.
            /// In a program with places, the number of one may stand for it.
            LabelledChoice "label" labelled_choice(Lazy, Lazy, Lazy) -> Value, Chooses;

            /// The values of a call of a tabled operation: a number for the operation, a tuple that
            /// describes it, and the list of the arguments. No module declares it.
            Tabled "a tabled operation" tabled(Value, Value, Value) -> Value, Tables;

            /// Sets up the solver for finite domains, from the normal form of a request.
            SolverStart "solveFD" solver_start(Lazy) -> Value, Exposes;
            /// Lets that solver work for a bounded time.
            SolverAdvance "solveFD" solver_advance(Value) -> Value, Inspects;

            /// Answers a query of `PFLP.Inference` without enumeration. The next three serve its model.
            Infer "a query" infer(Value, Value) -> Value, Searches;
            /// The address of the part before a bind.
            EarlyAddress "a query" early_address(Value) -> Value, Rejects;
            /// The index of the outcome that is drawn at an address, with these weights.
            DrawAt "a query" draw_at(Value, Value) -> Value, Searches;
            /// `()`. Its last operand conditions the whole query.
            ConditionQuery "a query" condition_query(Value, Value, Lazy) -> Value, Searches;
            /// Its operand. The back end marks each function from which this can be reached.
            Evidence "factor" evidence(Value) -> Value, Exposes;
            /// Whether its operand, as far as it is evaluated, leads to a function with that mark.
            MayHoldEvidence "a query" may_hold_evidence(Lazy) -> Value, Total;

            /// Its last operand, which is evaluated at a place: the first. The second names what was
            /// given the arguments that the third lists. Like the next four, no module declares it.
            Within "a place" within(Value, Value, Lazy, Lazy) -> Value, Exposes;
            /// A new free variable with that place. The second operand is `Free`, for the optimiser to see.
            Declared "a place" declared(Value, Lazy) -> Value, Exposes;
            /// Its last operand, as the value of a call: of the first, with the arguments of the second.
            Traced "a place" traced(Value, Lazy, Lazy) -> Value, Performs;
            /// `()`. Counts a call of an operation for a place, and is then like the next.
            CountCall "a place" count_call(Value, Value) -> Value, Performs;
            /// `()`. What is allocated from now on counts for that operation.
            CountFor "a place" count_for(Value) -> Value, Performs;
            /// `()`. Notes the tag of the place where the branch may be about to end. No module declares
            /// it, and the optimiser never sees it.
            Note "a place" note_tag(Value) -> Value, Total;

            /// `Int -> String -> IO ()`: writes to a handle, evaluating a line at a time.
            /// Handles 0, 1 and 2 are the standard streams.
            Write "putStr" write(Value, Lazy, Lazy) -> Value, Writes;
            /// `IO a -> (IOError -> IO a) -> IO a`
            Catch "catch" catch(Lazy, Lazy, Lazy) -> Value, Catches;
            /// `IOError -> IO a`
            Throw "ioError" throw(Lazy, Lazy) -> Value, Stores;
            /// `a -> IO (IORef a)`
            NewReference "newIORef" new_reference(Lazy, Lazy) -> Value, Stores;
            /// `IORef a -> IO a`
            ReadReference "readIORef" read_reference(Value, Lazy) -> Value, Stores;
            /// `IORef a -> a -> IO ()`
            WriteReference "writeIORef" write_reference(Value, Lazy, Lazy) -> Value, Stores;
            /// `String -> a -> IO (IORef a)`: the one reference of that name, made if there is none yet.
            /// Lowering puts the type before the name.
            NamedReference "globalT" named_reference(Lazy, Lazy, Lazy) -> Value, Stores;
            /// `IO a -> a`: performs the action at once, in whatever branch asks for the result.
            Perform "unsafePerformIO" perform(Lazy) -> Value, Performs;
        }
    };
}

macro_rules! declare {
    ($($(#[$doc:meta])* $variant:ident $shown:literal
        $name:ident($($operand:ident),*) -> $result:ident, $behaviour:ident;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Operation {
            $($(#[$doc])* $variant,)*
        }

        impl Operation {
            /// In the order of the variants.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The name of its function in the runtime and, after `prim_`, of its `external`.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => stringify!($name),)* }
            }

            /// What a user calls it, for the message that it waits.
            pub fn shown(self) -> &'static str {
                match self { $(Self::$variant => $shown,)* }
            }

            pub fn operands(self) -> &'static [Form] {
                match self { $(Self::$variant => &[$(Form::$operand),*],)* }
            }

            pub fn result(self) -> Form {
                match self { $(Self::$variant => Form::$result,)* }
            }

            pub fn behaviour(self) -> Behaviour {
                match self { $(Self::$variant => Behaviour::$behaviour,)* }
            }
        }
    };
}

with_operations!(declare);

impl Operation {
    /// The operation that implements the `external` of that name.
    pub fn of_external(name: &str) -> Option<Self> {
        let name = name.strip_prefix("prim_")?;
        Self::ALL.iter().copied().find(|operation| operation.name() == name)
    }

    /// Whether its code is large, so that only a program that has such an operation is linked with it.
    pub const fn is_extra(self) -> bool {
        matches!(self, Self::Tabled | Self::SolverStart | Self::SolverAdvance)
            || matches!(
                self,
                Self::Infer | Self::EarlyAddress | Self::DrawAt | Self::ConditionQuery
            )
    }

    pub fn arity(self) -> usize {
        self.operands().len()
    }

    /// How many of its first operands are evaluated before it runs.
    pub fn strict_arguments(self) -> usize {
        self.operands().iter().take_while(|&&form| form != Form::Lazy).count()
    }

    pub fn effect(self) -> Effect {
        match self.behaviour() {
            Behaviour::Pure | Behaviour::Total => Effect::Total,
            Behaviour::Raises => Effect::Raises,
            Behaviour::Writes | Behaviour::Stores | Behaviour::Catches => Effect::Acts,
            _ => Effect::Evaluates,
        }
    }
}
