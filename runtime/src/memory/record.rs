//! The runtime's own objects get names for their fields.

use super::Value;

/// What a field of a record can hold.
pub(crate) trait Word: Copy {
    fn word(self) -> Value;
    fn from_word(word: Value) -> Self;
}

macro_rules! words {
    ($($type:ty: |$this:ident| $into:expr, |$word:ident| $from:expr;)*) => {$(
        impl Word for $type {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn word(self) -> Value {
                let $this = self;
                $into
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn from_word($word: Value) -> Self {
                $from
            }
        }
    )*};
}

words! {
    Value: |value| value, |word| word;
    bool: |truth| Value::boolean(truth), |word| word.is_true();
    usize: |count| Value::index(count), |word| word.as_index();
    u32: |count| Value::index(count as usize), |word| word.as_index() as u32;
}

/// The empty list stands for `None`, so `T` must not be able to be that.
impl<T: Word> Word for Option<T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn word(self) -> Value {
        self.map_or(Value::NIL, T::word)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn from_word(word: Value) -> Self {
        (word != Value::NIL).then(|| T::from_word(word))
    }
}

/// For a struct whose one field is a value.
macro_rules! wraps_a_word {
    ($name:ident) => {
        impl $crate::memory::Word for $name {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn word(self) -> $crate::memory::Value {
                self.0
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn from_word(word: $crate::memory::Value) -> Self {
                Self(word)
            }
        }
    };
}
pub(crate) use wraps_a_word;

/// Declares a pointer to a record with that ID. It gets `new`, a function for each field, and one
/// that sets the field if `=> NAME` asks for it.
macro_rules! record {
    ($(#[$doc:meta])* $visibility:vis struct $name:ident: $id:ident {
        $($(#[$field_doc:meta])* $field:ident: $type:ty $(=> $setter:ident)?,)*
    }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq)]
        $visibility struct $name($crate::memory::Value);

        $crate::memory::wraps_a_word!($name);

        const _: () = {
            use $crate::memory::{Header, Memory, Word, id};

            #[allow(non_camel_case_types)]
            enum Place { $($field),* }

            impl $name {
                #[allow(clippy::too_many_arguments)]
                #[cfg_attr(not(debug_assertions), inline(always))]
                $visibility fn new(memory: &mut Memory, $($field: $type),*) -> Self {
                    let fields = [$($field.word()),*];
                    Self(memory.object(Header::record(id::$id, fields.len()), fields, &[]))
                }

                $(
                    $(#[$field_doc])*
                    #[cfg_attr(not(debug_assertions), inline(always))]
                    $visibility fn $field(self) -> $type {
                        Word::from_word(self.0.field(Place::$field as usize))
                    }

                    $(#[cfg_attr(not(debug_assertions), inline(always))]
                    $visibility fn $setter(self, $field: $type) {
                        self.0.set_field(Place::$field as usize, $field.word());
                    })?
                )*
            }
        };
    };
}
pub(crate) use record;

record! {
    /// A cell of a list that the runtime keeps for itself.
    pub(crate) struct Link: CONS {
        head: Value,
        tail: Value,
    }
}

/// The elements of such a list.
pub(crate) fn items<T: Word>(list: Value) -> impl Iterator<Item = T> {
    let first = Option::<Link>::from_word(list);
    let links = std::iter::successors(first, |link| Word::from_word(link.tail()));
    links.map(|link| T::from_word(link.head()))
}
