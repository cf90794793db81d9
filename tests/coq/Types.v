(** Each theorem needs the hypotheses that an induction principle gives for the parts of a value. *)

From Curry.Model Require Import Types.

Section AnyEffect.
  Context {E : Container}.

  Theorem mutual (A : Set) (e : Free (Even A)) : copyEven e = e.
  Proof.
    induction e as [| x o IH | x e IH | shape next IH | shape next IH]
      using Even_induction with (P_Odd := fun o => copyOdd o = o); try apply impure_equal, IH.
    - reflexivity.
    - rewrite <- IH at 2. reflexivity.
    - rewrite <- IH at 2. reflexivity.
  Qed.

  Theorem changing_parameters : forall (A : Set) (p : Free (Perfect A)), copyPerfect p = p.
  Proof.
    apply Perfect_induction.
    - reflexivity.
    - intros A p IH. rewrite <- IH at 2. reflexivity.
    - intros A shape next IH. apply impure_equal, IH.
  Qed.

  (** The principle for a nested type speaks of every element of the list. *)
  Theorem nested (A : Set) (P : Free (Rose A) -> Prop) :
    (forall x children, Every (List_all P) children -> P (pure (MkRose x children))) ->
    Propagates P -> forall rose, P rose.
  Proof. apply Rose_induction. Qed.

  Theorem through_a_function (I O : Set) (P : Free (ByName.Machine I O) -> Prop) :
    P (pure ByName.Halt) ->
    (forall o rest, P rest -> P (pure (ByName.Emit o rest))) ->
    (forall k, Every (fun f => forall i, P (f i)) k -> P (pure (ByName.Await k))) ->
    Propagates P -> forall machine, P machine.
  Proof. apply ByName.Machine_induction. Qed.
End AnyEffect.
