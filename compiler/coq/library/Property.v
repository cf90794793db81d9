(** * The properties of Test.Prop, as propositions

    They speak of normal forms under call-time choice. Where one needs all values of a computation,
    it also says that the search [finishes]. *)

From Coq Require Import BinInt List Permutation.
From Curry.Library Require Import Free Effects Search Data.
Import ListNotations.

#[local] Existing Instance Searching.

(** [P] holds from some amount of fuel on. *)
Definition with_enough_fuel (P : nat -> Prop) : Prop :=
  exists enough, forall fuel, enough <= fuel -> P fuel.

(** [P] holds of each head normal form of [x]. *)
Definition for_each_value {A : Set} (x : Free A) (P : A -> Prop) : Prop :=
  finishes x /\ forall v, In v (values x) -> P v.

(** [always b] *)
Definition always_true (b : Free bool) : Prop := for_each_value b (fun v => v = true).

(** [eventually b], and the condition of [b ==> p] *)
Definition sometimes_true (b : Free bool) : Prop := In true (values b).

(** [uniquely b] *)
Definition uniquely_true (b : Free bool) : Prop := outcomes b = [Found true].

Section Values.
  Context {A : Set} (A_normal : Normal A).

  (** The values of [x] are [found], in depth-first order, and there are no others. *)
  Definition yields (x : Free A) (found : list A) : Prop :=
    outcomes (x >>= A_normal) = map Found found.

  Definition related (R : list A -> list A -> Prop) (x y : Free A) : Prop :=
    finishes (x >>= A_normal) /\ finishes (y >>= A_normal) /\
    R (values (x >>= A_normal)) (values (y >>= A_normal)).

  (** [x -=- y] *)
  Definition same_value (x y : Free A) : Prop := exists v, yields x [v] /\ yields y [v].

  (** [x <~> y] *)
  Definition same_set := related (fun xs ys => forall v, In v xs <-> In v ys).

  (** [x <~~> y] *)
  Definition same_multiset := related (@Permutation A).

  (** [x ~> y] *)
  Definition has_values_of := related (fun xs ys => incl ys xs).

  (** [x <~ y] *)
  Definition values_among := related (@incl A).

  (** [failing x] *)
  Definition has_no_value (x : Free A) : Prop := yields x [].

  (** [successful x] *)
  Definition has_a_value (x : Free A) : Prop := values (x >>= A_normal) <> [].

  (** [deterministic x] *)
  Definition has_one_value (x : Free A) : Prop := exists v, yields x [v].

  (** The number of different values of [x] stands in relation [R] to the one value of [n]. *)
  Definition counted (R : Z -> Z -> Prop) (x : Free A) (n : Free Z) : Prop :=
    exists found different count,
      yields x found /\ NoDup different /\ (forall v, In v found <-> In v different) /\
      outcomes n = [Found count] /\ R (Z.of_nat (length different)) count.

  (** [x # n], [x #< n] and [x #> n] *)
  Definition has_exactly := counted eq.
  Definition has_fewer_than := counted Z.lt.
  Definition has_more_than := counted Z.gt.

  (** [x `is` test] *)
  Definition one_value_passes s (x : Free A) (test : Free (A ~~> bool)) : Prop :=
    exists v, yields x [v] /\ always_true (call s test (pure v)).

  (** [x `isAlways` test] *)
  Definition every_value_passes s (x : Free A) (test : Free (A ~~> bool)) : Prop :=
    for_each_value (x >>= A_normal) (fun v => always_true (call s test (pure v))).

  (** [x `isEventually` test] *)
  Definition some_value_passes s (x : Free A) (test : Free (A ~~> bool)) : Prop :=
    exists v, In v (values (x >>= A_normal)) /\ sometimes_true (call s test (pure v)).

  Lemma same_value_intro x y v : x = pure v -> y = pure v -> A_normal v = pure v -> same_value x y.
  Proof. intros -> -> evaluated. exists v. unfold yields. simpl. rewrite evaluated. auto. Qed.
End Values.
