(** * Fuel

    More fuel only turns [out_of_fuel] into something else. So what holds of a run that finishes holds
    with any larger amount, and each value that a run finds is one of every longer run. *)

From Coq Require Import List PeanoNat.
From Curry.Library Require Import Free Effects Search Data Property Worlds Capsules Approximation.

Definition fuel_only {E : Container} `{!TakesFuel E} (shape : Shape) : Prop :=
  shape = last_shape E exhaustion.

(** If the values have fields, state it of their normal forms. *)
Definition monotone_in_fuel {E : Container} `{!TakesFuel E} {A : Set} (f : nat -> Free A) : Prop :=
  forall less more, less <= more -> Below fuel_only eq (f less) (f more).

(** Induction on two amounts at once. It is strong, since a cycle of calls may use several units. *)
Lemma fuel_induction (P : nat -> nat -> Prop) less more :
  (forall more, P 0 more) ->
  (forall n m, n <= m -> n <= less -> (forall i j, i <= n -> i <= j -> P i j) -> P (S n) (S m)) ->
  less <= more -> P less more.
Proof.
  intros none step.
  enough (all : forall n, n <= less -> forall i j, i <= n -> i <= j -> P i j) by eauto.
  induction n as [| n IH]; intros bounded [| i] [| j] small ordered; trivial;
    try (inversion small; fail); try (inversion ordered; fail).
  apply le_S_n in small, ordered. apply Nat.lt_le_incl in bounded.
  apply step; eauto using Nat.le_trans.
Qed.

Lemma Below_unroll {E : Container} skip {A : Set} (R : A -> A -> Prop) start (f g : Free A -> Free A)
    less more :
  (forall y, Below skip R start y) -> (forall x y, Below skip R x y -> Below skip R (f x) (g y)) ->
  less <= more -> Below skip R (unroll less start f) (unroll more start g).
Proof.
  intros least step. apply (fuel_induction (fun n m => Below skip R (unroll n start f) (unroll m start g)));
    simpl; auto.
Qed.

(** For a run that needs at most [enough], the rest of the fuel is never looked at. *)
Lemma with_enough_fuel_intro enough (P : nat -> Prop) :
  (forall spare, P (enough + spare)) -> with_enough_fuel P.
Proof.
  intro holds. exists enough. intros fuel large. rewrite <- (Nat.sub_add _ _ large), Nat.add_comm. trivial.
Qed.

#[local] Existing Instance Searching.

Lemma Below_outcomes {A : Set} (x y : Free A) :
  Below fuel_only eq x y -> ~ In OutOfFuel (outcomes x) -> outcomes y = outcomes x.
Proof.
  intro below. unfold outcomes. generalize (@nil (Supply * bool)).
  induction below as [a b <- | [id | | |] next other _ IH | shape next m skipped _ _];
    intro made; trivial.
  - simpl. destruct (decision made id); [apply IH |]. rewrite in_app_iff. intro enough.
    rewrite !IH; tauto.
  - unfold fuel_only in skipped. subst. simpl. tauto.
Qed.

Section Monotone.
  Context {A : Set} (f : nat -> Free A) (monotone : monotone_in_fuel f).

  Theorem more_fuel_keeps_values less more : less <= more -> incl (values (f less)) (values (f more)).
  Proof. intro larger. eapply Below_values, monotone, larger. Qed.

  Theorem more_fuel_changes_nothing less more :
    finishes (f less) -> less <= more -> outcomes (f more) = outcomes (f less).
  Proof.
    intros finished larger. apply Below_outcomes; [auto |]. rewrite finished, in_map_iff.
    intros (? & [=] & _).
  Qed.

  Theorem more_fuel_finishes less more : finishes (f less) -> less <= more -> finishes (f more).
  Proof.
    intros finished larger. unfold finishes, values.
    rewrite (more_fuel_changes_nothing less more); assumption.
  Qed.

  (** A run that finishes has the values of every other. *)
  Theorem values_with_any_fuel enough fuel :
    finishes (f enough) -> incl (values (f fuel)) (values (f enough)).
  Proof.
    intro finished. destruct (Nat.le_ge_cases fuel enough); [apply more_fuel_keeps_values; trivial |].
    unfold values. rewrite (more_fuel_changes_nothing enough fuel); auto using incl_refl.
  Qed.
End Monotone.

(** ** A search inside a computation is monotone too *)

Ltac ran_out skipped := unfold fuel_only in skipped; subst; apply Below_skip; [reflexivity | intros []].

Lemma Below_marked {A : Set} (R : A -> A -> Prop) capsule x y :
  Below fuel_only R x y -> Below fuel_only R (marked capsule A x) (marked capsule A y).
Proof.
  induction 1 as [| [] ? ? ? IH | ? ? ? skipped]; [constructor; trivial | .. | ran_out skipped]; simpl;
    auto 4 using Below_choose, Below_impure, (Below_stop fuel_only R failure).
Qed.

Lemma Below_collected {A : Set} (R : A -> A -> Prop) own : forall x y,
  Below fuel_only R x y -> forall made rest others, Below fuel_only (List_below fuel_only R) rest others ->
  Below fuel_only (List_below fuel_only R) (collected own made x rest) (collected own made y others).
Proof.
  fix IH 3. intros x y [a b related | [id | | |] next other each | shape next m skipped _] made rest others after;
    [| | exact after | apply Below_stop | apply Below_stop | ran_out skipped].
  - repeat (assumption || constructor).
  - simpl. destruct (mark_of id) as [capsule |]; [| destruct (decision made id)].
    + destruct (own capsule); [| apply Below_choose; [| apply Below_stop]];
        (destruct (each true) as [| ? ? ? inner | ? ? ? skipped];
         [repeat (assumption || constructor) | | ran_out skipped]);
        apply Below_impure; intro p; exact (IH _ _ (inner p) _ _ _ after).
    + exact (IH _ _ (each _) _ _ _ after).
    + exact (IH _ _ (each true) _ _ _ (IH _ _ (each false) _ _ _ after)).
Qed.
