(** * Effects

    A model says what it needs of its effect with the classes below. The four effects after them
    meet those needs in different ways, and each is isomorphic to a familiar monad. *)

From Coq Require Import List String.
From Curry.Library Require Import Free.
Import ListNotations.

(** ** What a model may need *)

(** An operation that does not go on. *)
Record Ending (E : Container) := { last_shape : Shape; no_position : Position last_shape -> False }.

Definition stop {E} {A : Set} (e : Ending E) : Free A :=
  impure (last_shape E e) (fun p => match no_position E e p with end).

Class Fails (E : Container) := { failure : Ending E }.
Class Raises (E : Container) := { raising : string -> Ending E }.
Class TakesFuel (E : Container) := { exhaustion : Ending E }.
Class Chooses (E : Container) := { choice_shape : Shape; is_left : Position choice_shape -> bool }.

Definition failed {E} `{!Fails E} {A : Set} : Free A := stop failure.
Definition raise {E} `{!Raises E} {A : Set} (message : string) : Free A := stop (raising message).
Definition out_of_fuel {E} `{!TakesFuel E} {A : Set} : Free A := stop exhaustion.

(** A choice without an ID: each copy of it chooses for itself. *)
Definition choice {E} `{!Chooses E} {A : Set} (x y : Free A) : Free A :=
  impure choice_shape (fun p => if is_left p then x else y).
Arguments choice {E _ A}.

Section Laws.
  Context {E : Container} {A B : Set} (f : A -> Free B).

  Lemma bind_stop e : stop e >>= f = stop e.
  Proof. apply impure_equal. intro p. destruct (no_position E e p). Qed.

  Lemma bind_failed `{!Fails E} : failed >>= f = failed.
  Proof. apply bind_stop. Qed.

  Lemma bind_raise `{!Raises E} message : raise message >>= f = raise message.
  Proof. apply bind_stop. Qed.

  Lemma bind_out_of_fuel `{!TakesFuel E} : out_of_fuel >>= f = out_of_fuel.
  Proof. apply bind_stop. Qed.

  (** Pull-tabbing: whatever demands a choice becomes a choice. *)
  Lemma bind_choice `{!Chooses E} x y : choice x y >>= f = choice (x >>= f) (y >>= f).
  Proof. apply impure_equal. intro p. destruct (is_left p); reflexivity. Qed.
End Laws.

Record Isomorphism (A B : Set) := {
  forth : A -> B;
  back : B -> A;
  back_forth : forall x, back (forth x) = x;
  forth_back : forall y, forth (back y) = y
}.
Arguments forth {A B}.
Arguments back {A B}.

Definition ending_in {E} shape (none : Position shape -> Empty_set) : Ending E :=
  {| last_shape := shape; no_position p := match none p with end |}.

(** ** Totality: no operation at all *)

Definition Totality : Container := {| Shape := Empty_set; Position _ := Empty_set |}.

Definition to_identity {A : Set} (m : @Free Totality A) : A :=
  match m with pure x => x | impure shape _ => match shape with end end.

Definition totality_is_identity (A : Set) : Isomorphism (@Free Totality A) A.
Proof.
  refine {| forth := to_identity; back := pure |}.
  - intros [x | []]. reflexivity.
  - reflexivity.
Defined.

(** ** Partiality: one way to have no value *)

Definition Partiality : Container := {| Shape := unit; Position _ := Empty_set |}.

Definition undefinedness : Ending Partiality := @ending_in Partiality tt (fun p => p).
#[export] Instance Partiality_fails : Fails Partiality := { failure := undefinedness }.
#[export] Instance Partiality_raises : Raises Partiality := { raising _ := undefinedness }.
#[export] Instance Partiality_takes_fuel : TakesFuel Partiality := { exhaustion := undefinedness }.

Definition to_option {A : Set} (m : @Free Partiality A) : option A :=
  match m with pure x => Some x | impure _ _ => None end.

Definition from_option {A : Set} (o : option A) : @Free Partiality A :=
  match o with Some x => pure x | None => failed end.

Definition partiality_is_option (A : Set) : Isomorphism (@Free Partiality A) (option A).
Proof.
  refine {| forth := to_option; back := from_option |}.
  - intros [x | [] next]; [reflexivity | apply impure_equal; intros []].
  - intros [x |]; reflexivity.
Defined.

(** ** Errors: no value, and a message that says why *)

Definition Errors : Container := {| Shape := string; Position _ := Empty_set |}.

Definition error_ending (message : string) : Ending Errors := @ending_in Errors message (fun p => p).
#[export] Instance Errors_fails : Fails Errors := { failure := error_ending "failed" }.
#[export] Instance Errors_raises : Raises Errors := { raising := error_ending }.
#[export] Instance Errors_takes_fuel : TakesFuel Errors := { exhaustion := error_ending "out of fuel" }.

Definition to_sum {A : Set} (m : @Free Errors A) : string + A :=
  match m with pure x => inr x | impure message _ => inl message end.

Definition from_sum {A : Set} (s : string + A) : @Free Errors A :=
  match s with inr x => pure x | inl message => raise message end.

Definition errors_is_sum (A : Set) : Isomorphism (@Free Errors A) (string + A).
Proof.
  refine {| forth := to_sum; back := from_sum |}.
  - intros [x | message next]; [reflexivity | apply impure_equal; intros []].
  - intros [message | x]; reflexivity.
Defined.

(** ** Non-determinism: failure, and choice without IDs *)

Variant branching := dead_end | fork.

Definition Nondeterminism : Container :=
  {| Shape := branching; Position shape := if shape then Empty_set else bool |}.

Definition dead_ending : Ending Nondeterminism := @ending_in Nondeterminism dead_end (fun p => p).
#[export] Instance Nondeterminism_fails : Fails Nondeterminism := { failure := dead_ending }.
#[export] Instance Nondeterminism_raises : Raises Nondeterminism := { raising _ := dead_ending }.
#[export] Instance Nondeterminism_takes_fuel : TakesFuel Nondeterminism :=
  { exhaustion := dead_ending }.
#[export] Instance Nondeterminism_chooses : Chooses Nondeterminism :=
  @Build_Chooses Nondeterminism fork (fun p => p).

Inductive choice_tree (A : Set) : Set :=
| tree_empty
| tree_leaf (value : A)
| tree_fork (l r : choice_tree A).
Arguments tree_empty {A}.
Arguments tree_leaf {A}.
Arguments tree_fork {A}.

Fixpoint to_tree {A : Set} (m : @Free Nondeterminism A) : choice_tree A :=
  match m with
  | pure x => tree_leaf x
  | impure dead_end _ => tree_empty
  | impure fork next => tree_fork (to_tree (next true)) (to_tree (next false))
  end.

Fixpoint from_tree {A : Set} (t : choice_tree A) : @Free Nondeterminism A :=
  match t with
  | tree_empty => failed
  | tree_leaf x => pure x
  | tree_fork l r => choice (from_tree l) (from_tree r)
  end.

Definition nondeterminism_is_tree (A : Set) : Isomorphism (@Free Nondeterminism A) (choice_tree A).
Proof.
  refine {| forth := to_tree; back := from_tree |}.
  - intro m. induction m as [x | [] next IH]; [reflexivity | |]; apply impure_equal; intros [];
      apply IH.
  - intro t. induction t; simpl; congruence.
Defined.

Fixpoint tree_leaves {A : Set} (t : choice_tree A) : list A :=
  match t with
  | tree_empty => []
  | tree_leaf x => [x]
  | tree_fork l r => tree_leaves l ++ tree_leaves r
  end.

(** The values of a computation under call-by-name, depth first. *)
Definition values_by_name {A : Set} (m : @Free Nondeterminism A) : list A := tree_leaves (to_tree m).
