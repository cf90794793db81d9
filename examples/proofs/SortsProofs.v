(** Insertion sort gives permutations, whatever its comparison does (Dylus 2019, section 3.1). *)

From Coq Require Import List Permutation ZArith.
From Curry.Model Require Import Permutations Sorts.
Import Permutations.CallTime Sorts.CallTime.

Section InOneWorld.
  Existing Instance Searching.
  (** The comparison may choose or fail, and need not be an order. *)
  Context {A : Set} (world : World) (before : Free (A ~~> A ~~> bool)).

  Notation "xs ==> elements" := (value_in world (to_list xs) = Some elements) (at level 70).

  Lemma insertBy_permutes x ys : forall s result, insertBy s before x ys ==> result ->
    exists a others, value_in world x = Some a /\ ys ==> others /\ Permutation (a :: others) result.
  Proof.
    induction_in world ys as [| y rest IH |] using List_induction;
      intros s result found; follow_world; eauto.
    all: edestruct IH as (? & ? & ? & ? & ?); [eassumption |]; follow_world; eauto 7 using Permutation.
  Qed.

  Lemma insertionSort_permutes xs : forall s result, call s (insertionSort before) xs ==> result ->
    exists elements, xs ==> elements /\ Permutation elements result.
  Proof.
    induction_in world xs as [| x rest IH |] using List_induction;
      intros s result found; follow_world; eauto.
    all: apply insertBy_permutes in found as (? & ? & ? & (? & ? & ?) % IH & ?).
    all: follow_world; eauto using Permutation.
  Qed.
End InOneWorld.

Theorem any_comparison_permutes {A : Set} s before (elements result : list A) :
  In result (values (to_list (call s (insertionSort before) (from_list elements)))) ->
  Permutation elements result.
Proof.
  intro found. to_worlds. apply insertionSort_permutes in found as (? & given & ?).
  rewrite to_list_from_list in given. follow_world. trivial.
Qed.

(** With [bothWays], three numbers come in each order once. *)
Theorem bothWays_gives_every_order :
  let before := pure (fun _ x => pure (fun s y => bothWays Show_Int s x y)) in
  values (to_list (call supply (insertionSort before) (from_list [1; 2; 3]%Z))) =
  [[1; 2; 3]; [2; 1; 3]; [2; 3; 1]; [1; 3; 2]; [3; 1; 2]; [3; 2; 1]]%Z.
Proof. reflexivity. Qed.
