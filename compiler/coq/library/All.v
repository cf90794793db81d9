(** * Everything that a model needs *)

From Coq Require Export BinInt BinNat.
From Coq Require Ascii List String.
From Curry.Library Require Export Free Effects Search Data Primitives Property.
From Curry.Library Require Export Worlds Tactics Capsules Approximation Fuel Monotonicity.
Export Ascii.AsciiSyntax List.ListNotations String.StringSyntax.

Delimit Scope string_scope with string.
Open Scope list_scope.
