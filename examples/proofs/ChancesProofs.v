(** The monad laws of [Dist] (Dylus 2019, section 4.5).

    They hold for all operands, also for those that choose or fail, and to the last bit of the result. *)

From Coq Require Import ZArith.
From Curry.Model Require Import Chances.
Import CallTime.
#[local] Existing Instance Searching.

Lemma append_nothing {A : Set} (xs : Free (List A)) : append xs (pure Nil) = xs.
Proof.
  induction xs as [| x xs IH |] using List_induction; [| rewrite <- IH at 2 |]; same_effects.
Qed.

Lemma append_associative {A : Set} (xs ys zs : Free (List A)) :
  append (append xs ys) zs = append xs (append ys zs).
Proof.
  induction xs as [| x xs IH |] using List_induction; [| cbn; do 2 f_equal |]; same_effects.
Qed.

(** A query sees no more of a distribution than its draw. *)
Lemma same_draw {A : Set} s test (d e : Free (Dist A)) :
  event d = event e -> factors d = factors e -> dist_query s test d = dist_query s test e.
Proof. unfold dist_query. intros -> ->. reflexivity. Qed.

Theorem right_identity {A : Set} fuel s test (d : Free (Dist A)) :
  thenCertainly fuel s test d = plainly s.[1] test d.
Proof. apply same_draw; [reflexivity | apply append_nothing]. Qed.

Theorem left_identity {A B : Set} fuel s t u test (x : Free A) (f : Free (A ~~> Dist B)) :
  dist_query s test (dist_bind t (certainly fuel u x) f) = dist_query s test (call t.[1] f x).
Proof. reflexivity. Qed.

(** The inner bind on the right gets the supply [u], so that both sides call their choices alike. *)
Theorem associativity {A B C : Set} s t u test d (f : Free (A ~~> Dist B)) (g : Free (B ~~> Dist C)) :
  dist_query s test (dist_bind u (dist_bind t d f) g) =
  dist_query s test (dist_bind t d (pure (fun own x => dist_bind u (call own f x) g))).
Proof. apply same_draw; [reflexivity | apply append_associative]. Qed.

(** Without the query the law is false, since a bind is a distribution before it has looked at anything. *)
Theorem only_through_a_query {A : Set} fuel s :
  dist_bind s failed (pure (fun t (x : Free A) => certainly fuel t x)) <> failed.
Proof. discriminate. Qed.

Theorem some_side_comes_up : outcomes (anyThrow 10 supply) = [Found (decimal 1 0)].
Proof. lazy. reflexivity. Qed.
