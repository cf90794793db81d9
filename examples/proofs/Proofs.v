(** Theorems about Laws.curry. *)

From Coq Require Import ZArith List.
From Curry.Model Require Import Laws.

Open Scope Z_scope.

(** * What holds for every effect

    [append] neither chooses nor fails, so one proof covers total, partial and non-deterministic lists,
    and both semantics. *)

Theorem append_associative {E : Container} {A : Set} (xs ys zs : Free (List A)) :
  append (append xs ys) zs = append xs (append ys zs).
Proof.
  induction xs as [| x xs IH |] using List_induction; [| cbn; do 2 f_equal |]; same_effects.
Qed.

(** * Pull-tabbing

    A function that demands its argument moves a choice in it to the top, under the same ID. *)

Definition demanding {E : Container} {A B : Set} (f : Free A -> Free B) : Prop :=
  forall x, f x = x >>= fun v => f (pure v).

Theorem pull_tab {A B : Set} (f : Free A -> Free B) id x y :
  demanding f -> f (choose id x y) = choose id (f x) (f y).
Proof. intro demands. rewrite demands, bind_choose, <- !demands. reflexivity. Qed.

Theorem pull_tab_by_name {E : Container} `{!Chooses E} {A B : Set} (f : Free A -> Free B) x y :
  demanding f -> f (choice x y) = choice (f x) (f y).
Proof. intro demands. rewrite demands, bind_choice, <- !demands. reflexivity. Qed.

Theorem append_pulls_tab {A : Set} id (xs ys zs : Free (List A)) :
  append (choose id xs ys) zs = choose id (append xs zs) (append ys zs).
Proof. apply (pull_tab (fun list => append list zs)). intro list. reflexivity. Qed.

(** * Doubling a choice

    Both semantics have the same [double]. They differ in whether its two operands may disagree. *)

Theorem double_is_always_even (n : Free Z) result :
  In result (values (doubleIsEven n)) -> result = true.
Proof.
  intro found. to_worlds. follow_world.
  rewrite Z.add_diag, Z.mul_comm, Z.rem_mul; easy.
Qed.

Theorem double_coin : values (double (CallTime.coin supply)) = [0; 2].
Proof. reflexivity. Qed.

Theorem double_by_name_is_not_always_even : In false (values_by_name (doubleIsEven ByName.coin)).
Proof. cbv. auto. Qed.

Theorem sharing_holds_below_constructors :
  values (CallTime.sumOfShared supply) = [0; 2] /\ values_by_name ByName.sumOfShared = [0; 1; 1; 2].
Proof. split; reflexivity. Qed.

Import CallTime.

(** * Sharing evaluates nothing

    These are equations between trees, so the argument that is ignored neither chooses nor fails. *)

Theorem sharing_does_not_force {E : Container} {A B : Set} (x : Free A) (unused : Free B) :
  ignore x unused = x.
Proof. reflexivity. Qed.

Theorem a_shared_coin_is_not_tossed {A : Set} s (x : Free A) : ignoreCoin s x = x.
Proof. reflexivity. Qed.

(** * Sorting with a comparison that answers both ways keeps the length

    The list may be any computation: its elements and its spine may choose and fail. *)

Section Shuffling.
  Existing Instance Searching.
  Context {A : Set} (world : World).

  Notation size_of xs := (value_in world (size xs)).

  Variable before : Free (A ~~> A ~~> bool).
  Hypothesis answers : forall s t x y, value_in world (call s (call t before x) y) <> None.

  Lemma insert_adds_one x ys : forall s,
    size_of (insert s before x ys) = option_map (Z.add 1) (size_of ys).
  Proof.
    induction_in world ys as [| y rest IH |] using List_induction; intro s;
      [| specialize (IH s.[3]) |]; follow_world; cbn in *; try congruence.
    all: edestruct answers; eassumption.
  Qed.

  Lemma sort_keeps_size xs : forall s, size_of (sort s before xs) = size_of xs.
  Proof.
    induction xs as [| x xs IH | [] next IH] using List_induction; intro s; try apply IH; trivial.
    etransitivity; [apply insert_adds_one |]. etransitivity; [apply f_equal, IH |].
    symmetry. exact (value_in_bind world (size xs) _).
  Qed.
End Shuffling.

Theorem shuffle_keeps_the_length {A : Set} s (xs : Free (List A)) n :
  In n (values (size (shuffle s xs))) <-> In n (values (size xs)).
Proof.
  assert (same : forall world, value_in world (size (shuffle s xs)) = value_in world (size xs)).
  { intro world. apply sort_keeps_size. intros t u x y. cbn. destruct (world t); discriminate. }
  rewrite !values_worlds. split; intros (world & found); exists world; congruence.
Qed.

(** * The properties of Laws.curry *)

Lemma append_of_values {E : Container} {A : Set} (P : A -> Prop) xs ys :
  List_value P xs -> List_value P ys -> exists zs, append (pure xs) (pure ys) = pure zs /\ List_value P zs.
Proof.
  intros left_value right_value. induction left_value as [| x xs holds _ (zs & appended & value)].
  - exists ys. auto.
  - exists (Cons (pure x) (pure zs)). split; [rewrite <- appended; reflexivity | constructor; assumption].
Qed.

Theorem appendIsAssociative_holds : appendIsAssociative.
Proof.
  intros xs ys zs xs_value ys_value zs_value. rewrite append_associative.
  destruct (append_of_values _ _ _ ys_value zs_value) as (tail & -> & tail_value).
  destruct (append_of_values _ _ _ xs_value tail_value) as (whole & -> & whole_value).
  apply same_value_intro with whole; try reflexivity.
  apply List_value_normal with atom_value; auto.
Qed.

Theorem shuffleIsEveryOrder_holds : shuffleIsEveryOrder.
Proof. lazy. intuition. Qed.
