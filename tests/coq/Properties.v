From Coq Require Import ZArith List Lia Permutation.
From Curry.Model Require Import Properties.
Import CallTime.
Open Scope Z_scope.

Theorem equal_holds : equal.
Proof. eexists. split; reflexivity. Qed.

Theorem sets_hold : sameSet /\ more /\ fewer.
Proof. lazy. intuition. Qed.

Theorem sameCounts_holds : sameCounts.
Proof. repeat split. apply perm_swap. Qed.

Theorem three_holds : three.
Proof.
  exists [0; 1; 1; 2], [0; 1; 2], 3. repeat split; try (simpl; tauto).
  repeat constructor; simpl; lia.
Qed.

Theorem tested_holds : tested.
Proof. split; [reflexivity |]. intros v [<- | [<- | []]]; lazy; intuition. Qed.

Theorem conditions_hold : conditions.
Proof. lazy. intuition. Qed.

Theorem labelled_holds : labelled.
Proof. reflexivity. Qed.

Theorem fuelled_holds : fuelled.
Proof.
  exists 4%nat. intros fuel enough. do 4 (destruct fuel as [| fuel]; [lia |]).
  eexists. split; reflexivity.
Qed.

Theorem wrong_does_not_hold : ~ wrong.
Proof. intros (value & one & _). discriminate one. Qed.

Theorem twiceNot_holds : twiceNot.
Proof. intros []; eexists; split; reflexivity. Qed.

Theorem swapped_holds : swapped.
Proof.
  intros _ [n bs _ []]; (split; [reflexivity |]); intros b [<- | []].
  - discriminate.
  - exists n. reflexivity.
Qed.

Theorem anyLength_holds : anyLength.
Proof. intros A xs []; left; reflexivity. Qed.
