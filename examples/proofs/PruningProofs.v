(** [lazyAll] is less strict than [eagerAll], and so it prunes (Dylus 2019, section 5.5). *)

From Coq Require Import List ZArith.
From Curry.Model Require Import Pruning.

Lemma eager_is_below_lazy {E : Container} bs : no_stricter (lazyAll bs) (eagerAll bs).
Proof.
  induction bs as [| b bs IH | shape next IH] using List_induction.
  - repeat constructor.
  - unfold no_stricter, lazyAll, eagerAll in *. cbn.
    apply (Below_bind _ eq); [| monotone]. intros [] _ <-; [exact IH |].
    apply Below_needless. repeat constructor.
  - apply Below_impure, IH.
Qed.

Theorem lazyAll_is_less_strict {E : Container} `{!Fails E} : less_strict lazyAll eagerAll.
Proof.
  split; [exact eager_is_below_lazy |]. exists (pure (Cons (pure false) failed)).
  intros (? & [=] & _) % Below_inversion.
Qed.

Import CallTime.

(** Whatever the list, no value is lost, and no branch gets longer. *)
Theorem lazyAll_prunes world bs answer : value_in world (eagerAll bs) = Some answer ->
  value_in world (lazyAll bs) = Some answer /\
  choices_in world (lazyAll bs) <= choices_in world (eagerAll bs).
Proof. intros (? & ? & <- & ?) % (Below_in_world _ _ _ _ _ _ (eager_is_below_lazy bs)). auto. Qed.

Theorem branches_for_six_answers :
  let bs := answers 7 supply (pure 6%Z) in
  length (outcomes (lazyAll bs)) = 7 /\ length (outcomes (eagerAll bs)) = 64.
Proof. lazy. auto. Qed.
