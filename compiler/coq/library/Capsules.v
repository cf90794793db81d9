(** * A search inside a computation

    It makes the choices that it meets, with a fingerprint of its own, unless they are marked as
    belonging outside. A set function marks each choice and failure in its arguments.

    It cannot see the fingerprint of the search around it. So an unmarked choice is made anew, also
    where that search has made it already. *)

From Coq Require Import BinNat List.
From Curry.Library Require Import Free Effects Search Data.
Import ListNotations.

(** ** Doing something to each computation in a value

    A type in the argument of a set function has a [T_throughout] like these. *)

Definition Around {E : Container} : Type := forall X : Set, Free X -> Free X.

Definition atom_throughout {E : Container} {A : Set} (around : Around) : Normal A := pure.

Definition List_throughout {E : Container} {A : Set} (around : Around) (A_throughout : Normal A) :
    Normal (List A) :=
  fix go l :=
    match l with
    | Nil => pure Nil
    | Cons x xs => pure (Cons (around _ (x >>= A_throughout)) (around _ (xs >>= go)))
    end.

#[local] Existing Instance Searching.

(** ** Marks

    A mark is a choice whose right side fails, so it changes no value. Its ID names the capsule that
    the next operation is outside of, and no model makes such an ID. *)

Definition mark_of (id : Supply) : option Supply :=
  match id with capsule.[0].[0] => Some capsule | _ => None end.

Fixpoint marked (capsule : Supply) (X : Set) (m : Free X) : Free X :=
  match m with
  | impure (choice_node id) next =>
      choose capsule.[0].[0]
        (choose id (marked capsule X (next true)) (marked capsule X (next false))) failed
  | impure failure_node _ => choose capsule.[0].[0] failed failed
  | _ => m
  end.

Definition outside {A : Set} (throughout : Around -> Normal A) (capsule : Free Supply) (x : Free A) :
    Free A :=
  capsule >>= fun capsule => marked capsule A (x >>= throughout (marked capsule)).

(** ** The search *)

(** The values of [m], lazily and depth first, and then [rest]. It removes the marks that are its [own]. *)
Fixpoint collected {A : Set} (own : Supply -> bool) (made : fingerprint) (m : Free A)
    (rest : Free (List A)) : Free (List A) :=
  match m with
  | pure x => pure (Cons (pure x) rest)
  | impure (choice_node id) next =>
      match mark_of id, decision made id with
      | Some capsule, _ =>
          let passed :=
            match next true with
            | pure x => pure (Cons (pure x) rest)
            | impure shape after => impure shape (fun p => collected own made (after p) rest)
            end in
          if own capsule then passed else choose id passed failed
      | None, Some side => collected own made (next side) rest
      | None, None =>
          collected own ((id, true) :: made) (next true)
            (collected own ((id, false) :: made) (next false) rest)
      end
  | impure failure_node _ => rest
  | impure (error_node message) _ => raise message
  | impure exhaustion_node _ => out_of_fuel
  end.

(** The head normal forms of [m], as one list. *)
Definition all_values {A : Set} (m : Free A) : Free (List A) := collected (fun _ => false) [] m (pure Nil).

Definition set_values {A : Set} (A_normal : Normal A) (s : Supply) (search : Free (Supply ~~> A)) :
    Free (List A) :=
  collected (same_id s) [] (call s.[1] search (pure s) >>= A_normal) (pure Nil).
