From Coq Require Import Lia List ZArith.
From Curry.Model Require Import Tactics.

Theorem demands_move_inwards {E : Container} `{!Fails E, !Chooses E} (x : Free Z) (f g : Z -> Free Z) :
  choice x failed >>= f >>= g >>= pure = choice (x >>= fun a => f a >>= g) failed.
Proof. simpl_binds. same_effects. Qed.

Theorem by_name_is_monotone {E : Container} `{!Fails E, !Raises E, !TakesFuel E} xs :
  monotone_in_fuel (fun fuel => normal (ByName.quick fuel xs)).
Proof. monotone. Qed.

Import CallTime.
#[local] Existing Instance Searching.

Theorem binds_and_choices id (x y : Free Z) (f g : Z -> Free Z) :
  (forall a, f a = g a) -> choose id x y >>= f = choose id (x >>= g) (y >>= g).
Proof. intro same. simpl_binds. same_effects. Qed.

Theorem a_sublist_is_no_longer {A : Set} s (whole part : list A) :
  In part (values (to_list (sublist s (from_list whole)))) ->
  Datatypes.length part <= Datatypes.length whole.
Proof.
  intro found. to_worlds. revert s part found.
  induction whole as [| x xs IH]; intros s part found; cbn in found; follow_world; cbn; trivial.
  all: eauto using le_n_S.
Qed.

Theorem a_shared_argument_of_any_type s n answer : In answer (values (within (upTo s n) n)) -> answer = true.
Proof.
  intro found. to_worlds. revert s found.
  induction_in world n as [| m IH |] using Count_induction; intros s found; follow_world; eauto.
Qed.

Theorem half_finishes s n : finishes n -> finishes (half s n).
Proof.
  intro finished. apply finishes_choose; [| apply finishes_failed].
  apply finishes_bind; [exact finished |]. intros. apply finishes_pure.
Qed.

Theorem no_fuel_does_not_finish n : ~ finishes (isEven 0 n >>= pure).
Proof. intros finished % finishes_bind_first. exact (out_of_fuel_does_not_finish finished). Qed.

Theorem mutual_step fuel : isEven (S (S fuel)) (pure 1%Z) = pure false.
Proof. rewrite isEven_unfold, isOdd_unfold. reflexivity. Qed.

Theorem mutual_fuel n : monotone_in_fuel (fun fuel => isEven fuel n).
Proof. monotone. Qed.

Theorem nested_type s n depth : monotone_in_fuel (fun fuel => normal (prune fuel s depth (grow fuel s n))).
Proof. monotone. Qed.

Theorem nested_variable s depth (tree : Free (Rose Z)) :
  monotone_in_fuel (fun fuel => normal (prune fuel s depth tree)).
Proof. monotone. Qed.

Theorem mutual_types n : monotone_in_fuel (fun fuel => rowSize fuel n).
Proof. monotone. Qed.

Theorem a_knot s n : monotone_in_fuel (fun fuel => normal (powers fuel s n)).
Proof. monotone. Qed.

Theorem a_query s n : monotone_in_fuel (fun fuel => sixes fuel s n).
Proof. monotone. Qed.

Theorem a_set s n : monotone_in_fuel (fun fuel => normal (sublists fuel s n)).
Proof. monotone. Qed.

Theorem a_function_needs_a_hypothesis s (f : Z ~~> Z) n x :
  Operation_below fuel_only eq eq f f -> monotone_in_fuel (fun fuel => iterated fuel s (pure f) n x).
Proof. intro related. monotone. Qed.

Theorem not_every_use_of_fuel_is_monotone : ~ monotone_in_fuel (fun fuel => pure fuel).
Proof. intro all. destruct (Below_inversion _ _ _ _ (all 0 1 (Nat.le_0_l _))) as (? & [= <-] & [=]). Qed.
