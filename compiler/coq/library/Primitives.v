(** * Numbers, characters and the operations that Curry cannot define

    Each operation evaluates its operands from left to right. A [Float] is an IEEE 754 double, from
    Coq's executable specification, which needs no axiom. *)

From Coq Require Import Ascii BinInt BinNat DecimalString List SpecFloat String.
From Curry.Library Require Import Free Effects Data.

Notation Int := Z (only parsing).
(** A code point. *)
Notation Char := N (only parsing).
Notation Float := spec_float (only parsing).

#[export] Instance Int_Normal {E : Container} : Normal Int := atom_normal.
#[export] Instance Char_Normal {E : Container} : Normal Char := atom_normal.
#[export] Instance Float_Normal {E : Container} : Normal Float := atom_normal.

#[local] Open Scope Z_scope.

(** ** Literals *)

Definition char (c : ascii) : Char := N_of_ascii c.

(** A string literal of ASCII characters. *)
Fixpoint text {E : Container} (s : string) : Free (List Char) :=
  match s with
  | EmptyString => pure Nil
  | String c others => pure (Cons (pure (char c)) (text others))
  end.

(** The float nearest to [mantissa * 10 ^ exponent]. *)
Definition decimal (mantissa exponent : Z) : Float :=
  let scaled negative m :=
    match exponent with
    | Zneg e => SFdiv 53 1024 (S754_finite negative m 0) (S754_finite false (10 ^ e) 0)
    | _ => binary_normalize 53 1024 (mantissa * 10 ^ exponent) 0 false
    end in
  match mantissa with
  | Z0 => S754_zero false
  | Zpos m => scaled false m
  | Zneg m => scaled true m
  end.

Definition float_infinity : Float := S754_infinity false.
Definition float_opposite : Float -> Float := SFopp.

(** These decide whether a literal pattern matches. *)
Notation int_is := Z.eqb (only parsing).
Notation char_is := N.eqb (only parsing).
Notation float_is := SFeqb (only parsing).

(** ** Strings as Coq prints them *)

Definition utf8_bytes (c : Char) : list N :=
  let trailing shift := (128 + N.shiftr c shift mod 64)%N in
  (if c <? 128 then c :: nil
   else if c <? 2048 then 192 + N.shiftr c 6 :: trailing 0 :: nil
   else if c <? 65536 then 224 + N.shiftr c 12 :: trailing 6 :: trailing 0 :: nil
   else 240 + N.shiftr c 18 :: trailing 12 :: trailing 6 :: trailing 0 :: nil)%N.

Fixpoint characters_to_string {E : Container} (l : List Char) : Free string :=
  match l with
  | Nil => pure EmptyString
  | Cons c cs =>
      c >>= fun c => cs >>= characters_to_string >>= fun others =>
      pure (fold_right (fun byte => String (ascii_of_N byte)) others (utf8_bytes c))
  end.

Definition to_string {E : Container} (s : Free (List Char)) : Free string :=
  s >>= characters_to_string.

(** ** Operations *)

Section Operations.
  Context {E : Container}.

  Definition strict1 {A B : Set} (f : A -> B) (x : Free A) : Free B := x >>= fun a => pure (f a).

  Definition strict2 {A B C : Set} (f : A -> B -> C) (x : Free A) (y : Free B) : Free C :=
    x >>= fun a => y >>= fun b => pure (f a b).

  Definition error `{!Raises E} {A : Set} (message : Free (List Char)) : Free A :=
    to_string message >>= raise.

  Definition read_failure `{!Fails E} {A : Set} (text : Free (List Char)) : Free A := failed.

  Definition seq {A B : Set} (x : Free A) (y : Free B) : Free B := x >>= fun _ => y.

  Definition ensure_not_free {A : Set} (x : Free A) : Free A := x.

  (** The concurrent conjunction. Without free variables nothing waits. *)
  Definition conjunction `{!Fails E} (x y : Free bool) : Free bool :=
    x >>= fun a : bool => if a then y >>= fun b : bool => if b then pure true else failed else failed.

  Definition int_add := strict2 Z.add.
  Definition int_subtract := strict2 Z.sub.
  Definition int_multiply := strict2 Z.mul.
  Definition int_equal := strict2 Z.eqb.
  Definition int_less := strict2 Z.ltb.
  Definition int_at_most := strict2 Z.leb.

  Definition dividing `{!Raises E} (f : Int -> Int -> Int) (x y : Free Int) : Free Int :=
    x >>= fun a => y >>= fun b => if b =? 0 then raise "division by zero" else pure (f a b).

  Definition int_div `{!Raises E} := dividing Z.div.
  Definition int_mod `{!Raises E} := dividing Z.modulo.
  Definition int_quot `{!Raises E} := dividing Z.quot.
  Definition int_rem `{!Raises E} := dividing Z.rem.

  Definition int_to_float := strict1 (fun n => decimal n 0).
  Definition int_to_char := strict1 (fun n => Z.to_N (Z.min n 1114111)).

  Definition int_shows (n : Free Int) (after : Free (List Char)) : Free (List Char) :=
    n >>= fun n =>
    fold_right (fun c others => pure (Cons (pure (char c)) others)) after
      (list_ascii_of_string (NilZero.string_of_int (Z.to_int n))).

  Definition char_to_int := strict1 Z.of_N.
  Definition char_equal := strict2 N.eqb.
  Definition char_less := strict2 N.ltb.
  Definition char_at_most := strict2 N.leb.

  Definition float_add := strict2 (SFadd 53 1024).
  Definition float_subtract := strict2 (SFsub 53 1024).
  Definition float_multiply := strict2 (SFmul 53 1024).
  Definition float_divide := strict2 (SFdiv 53 1024).
  Definition float_equal := strict2 SFeqb.
  Definition float_less := strict2 SFltb.
  Definition float_at_most := strict2 SFleb.
  Definition float_negate := strict1 SFopp.
  Definition float_sqrt := strict1 (SFsqrt 53 1024).
  Definition float_from_decimal := strict2 decimal.

  (** [divide] turns the magnitude, given as a fraction, into an integer. *)
  Definition float_to_int `{!Raises E} (divide : Z -> Z -> Z) (x : Free Float) : Free Int :=
    x >>= fun x : Float =>
    match x with
    | S754_zero _ => pure 0
    | S754_finite negative m e =>
        pure (cond_Zopp negative (divide (Zpos m * 2 ^ Z.max e 0) (2 ^ Z.max (- e) 0)))
    | _ => raise "not a finite number"
    end.

  Definition float_truncate `{!Raises E} := float_to_int Z.div.

  Definition float_round `{!Raises E} :=
    float_to_int (fun n d =>
      match 2 * (n mod d) ?= d with
      | Lt => n / d
      | Eq => n / d + n / d mod 2
      | Gt => n / d + 1
      end).
End Operations.
