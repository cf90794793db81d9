(** Functions with fuel. *)

From Coq Require Import Lia List ZArith.
From Curry.Model Require Import Counting.
Import CallTime.
#[local] Existing Instance Searching.
Open Scope Z_scope.

(** * With enough fuel: one step is [triangle_unfold] *)

Lemma triangle_closed_form (n : nat) :
  exists sum, triangle (S n) (pure (Z.of_nat n)) = pure sum /\ 2 * sum = Z.of_nat n * (Z.of_nat n + 1).
Proof.
  induction n as [| n (sum & IH & formula)]; [exists 0; auto |].
  exists (Z.of_nat (S n) + sum). split; [| lia]. rewrite triangle_unfold.
  replace (int_subtract _ _) with (pure (Z.of_nat n)) by (cbv [int_subtract strict2 bind]; f_equal; lia).
  rewrite IH. reflexivity.
Qed.

Theorem tenthTriangle_holds : tenthTriangle.
Proof. apply (with_enough_fuel_intro 11). intro spare. apply same_value_intro with 55; reflexivity. Qed.

(** * With any fuel: the function is monotone in it *)

Lemma triangle_monotone n : monotone_in_fuel (fun fuel => triangle fuel n).
Proof. monotone. Qed.

Theorem triangle_is_never_wrong fuel (n : nat) sum :
  In sum (values (triangle fuel (pure (Z.of_nat n)))) -> 2 * sum = Z.of_nat n * (Z.of_nat n + 1).
Proof.
  destruct (triangle_closed_form n) as (right & computed & formula).
  intros found % (values_with_any_fuel _ (triangle_monotone _) (S n)); rewrite computed in *.
  - destruct found as [<- | []]. exact formula.
  - apply finishes_pure.
Qed.

Theorem steps_of_three fuel : (4 <= fuel)%nat ->
  outcomes (to_list (steps fuel supply (pure 3))) = map Found [[1; 1; 1]; [1; 2]; [2; 1]].
Proof.
  apply (more_fuel_changes_nothing (fun fuel => to_list (steps fuel supply (pure 3))));
    [monotone | reflexivity].
Qed.

(** * In one world, by induction on the fuel *)

Lemma steps_add_up_in world fuel : forall s n parts,
  value_in world (to_list (steps fuel s n)) = Some parts ->
  value_in world n = Some (fold_right Z.add 0 parts).
Proof.
  induction fuel as [| fuel IH]; intros s n parts found; [discriminate |].
  rewrite steps_unfold in found. follow_world.
  all: try match goal with H : _ |- _ => apply IH in H end; follow_world; cbn [fold_right]; f_equal; lia.
Qed.

Theorem steps_add_up fuel s n parts :
  In parts (values (to_list (steps fuel s (pure n)))) -> fold_right Z.add 0 parts = n.
Proof. intro found. to_worlds. apply steps_add_up_in in found. follow_world. trivial. Qed.
