(** * More about worlds: when a search finishes, and the lists that it gives *)

From Coq Require Import List.
From Curry.Library Require Import Free Effects Search Data.
Import ListNotations.

#[local] Existing Instance Searching.

(** ** The values of a bind and of a choice

    Only one direction holds, since an operand may depend on the choice itself. *)

Lemma value_in_bind_iff {A B : Set} w (m : Free A) (f : A -> Free B) y :
  value_in w (m >>= f) = Some y <-> exists x, value_in w m = Some x /\ value_in w (f x) = Some y.
Proof.
  rewrite value_in_bind. destruct (value_in w m) as [x |]; split; try (intros (? & [=] & ?)); eauto;
    congruence.
Qed.

Lemma values_of_bind {A B : Set} (m : Free A) (f : A -> Free B) y :
  In y (values (m >>= f)) -> exists x, In x (values m) /\ In y (values (f x)).
Proof.
  rewrite values_worlds. intros (w & (x & first & second) % value_in_bind_iff).
  exists x. rewrite !values_worlds. eauto.
Qed.

Lemma values_of_choose {A : Set} id (x y : Free A) v :
  In v (values (choose id x y)) -> In v (values x) \/ In v (values y).
Proof.
  rewrite !values_worlds. intros (w & found). rewrite value_in_choose in found. destruct (w id); eauto.
Qed.

(** ** Finishing *)

(** The branch of this world ends in a value or fails. *)
Fixpoint finishes_in {A : Set} (w : World) (m : Free A) : Prop :=
  match m with
  | pure _ | impure failure_node _ => True
  | impure (choice_node id) next => finishes_in w (next (w id))
  | impure _ _ => False
  end.

(** Makes a value of each way to end, other than failure. *)
Fixpoint with_outcome {A : Set} (m : Free A) : Free (Outcome A) :=
  match m with
  | pure x => pure (Found x)
  | impure (choice_node id) next => choose id (with_outcome (next true)) (with_outcome (next false))
  | impure failure_node _ => failed
  | impure (error_node message) _ => pure (Raised message)
  | impure exhaustion_node _ => pure OutOfFuel
  end.

Lemma values_of_outcomes {A : Set} (m : Free A) found : outcomes m = map Found found -> values m = found.
Proof. unfold values. intros ->. induction found; simpl; congruence. Qed.

Lemma outcomes_worlds {A : Set} (m : Free A) outcome :
  In outcome (outcomes m) <-> exists w, value_in w (with_outcome m) = Some outcome.
Proof.
  rewrite <- values_worlds, (values_of_outcomes _ (outcomes m)); [reflexivity |].
  unfold outcomes. generalize (@nil (Supply * bool)).
  induction m as [x | [id | | |] next IH]; intro made; try reflexivity.
  simpl. destruct (decision made id) as [[] |]; rewrite ?map_app, ?IH; reflexivity.
Qed.

Lemma finishes_outcomes {A : Set} (m : Free A) :
  finishes m <-> forall outcome, In outcome (outcomes m) -> exists x, outcome = Found x.
Proof.
  split.
  - intros -> outcome (x & <- & _) % in_map_iff. eauto.
  - unfold finishes, values. induction (outcomes m) as [| first others IH]; intro all; [reflexivity |].
    destruct (all first (in_eq _ _)) as (x & ->). simpl. f_equal. auto using in_cons.
Qed.

Theorem finishes_worlds {A : Set} (m : Free A) : finishes m <-> forall w, finishes_in w m.
Proof.
  assert (branch : forall w, finishes_in w m <->
            forall outcome, value_in w (with_outcome m) = Some outcome -> exists x, outcome = Found x).
  { intro w. induction m as [x | [id | | |] next IH]; simpl.
    - split; [intros _ outcome [= <-]; eauto | trivial].
    - destruct (w id); apply IH.
    - split; [discriminate | trivial].
    - split; [contradiction | intro all; destruct (all _ eq_refl) as (? & [=])].
    - split; [contradiction | intro all; destruct (all _ eq_refl) as (? & [=])]. }
  rewrite finishes_outcomes. split.
  - intros all w. apply branch. intros outcome found. apply all, outcomes_worlds. eauto.
  - intros all outcome (w & found) % outcomes_worlds. apply (branch w); auto.
Qed.

Lemma finishes_in_bind {A B : Set} w (m : Free A) (f : A -> Free B) :
  finishes_in w (m >>= f) <->
  finishes_in w m /\ forall x, value_in w m = Some x -> finishes_in w (f x).
Proof.
  induction m as [x | [id | | |] next IH]; simpl; try apply IH; split; try tauto.
  - split; [trivial | congruence].
  - intros (_ & all). auto.
  - split; [trivial | discriminate].
Qed.

Lemma finishes_in_choose {A : Set} w id (x y : Free A) :
  finishes_in w (choose id x y) = finishes_in w (if w id then x else y).
Proof. reflexivity. Qed.

Lemma finishes_pure {A : Set} (x : A) : finishes (pure x).
Proof. reflexivity. Qed.

Lemma finishes_failed {A : Set} : finishes (failed : Free A).
Proof. reflexivity. Qed.

Lemma raise_does_not_finish {A : Set} message : ~ finishes (raise message : Free A).
Proof. discriminate. Qed.

Lemma out_of_fuel_does_not_finish {A : Set} : ~ finishes (out_of_fuel : Free A).
Proof. discriminate. Qed.

Lemma finishes_choose {A : Set} id (x y : Free A) : finishes x -> finishes y -> finishes (choose id x y).
Proof. rewrite !finishes_worlds. intros left right w. simpl. destruct (w id); trivial. Qed.

Lemma finishes_bind {A B : Set} (m : Free A) (f : A -> Free B) :
  finishes m -> (forall x, In x (values m) -> finishes (f x)) -> finishes (m >>= f).
Proof.
  rewrite !finishes_worlds. intros first others w. apply finishes_in_bind. split; [trivial |].
  intros x found. apply finishes_worlds, others, values_worlds. eauto.
Qed.

Lemma finishes_bind_first {A B : Set} (m : Free A) (f : A -> Free B) : finishes (m >>= f) -> finishes m.
Proof. rewrite !finishes_worlds. intros all w. apply (finishes_in_bind w m f), all. Qed.

(** ** Between Curry's lists and Coq's *)

Definition from_list {E : Container} {A : Set} (elements : list A) : Free (List A) :=
  list_of (map pure elements).

Fixpoint to_list_rec {E : Container} {A : Set} (l : List A) : Free (list A) :=
  match l with
  | Nil => pure []
  | Cons x xs => x >>= fun x => xs >>= to_list_rec >>= fun xs => pure (x :: xs)
  end.

(** Evaluates the spine, and each element to its head normal form. *)
Definition to_list {E : Container} {A : Set} (xs : Free (List A)) : Free (list A) := xs >>= to_list_rec.

Lemma to_list_from_list {E : Container} {A : Set} (elements : list A) :
  to_list (from_list elements) = pure elements.
Proof. unfold to_list, from_list. induction elements as [| x xs IH]; simpl; rewrite ?IH; reflexivity. Qed.

(** ** Induction on what a computation is in one world *)

(** [P] holds of all that cannot be told from [m] in this world. *)
Definition all_like {A : Set} w (P : Free A -> Prop) (m : Free A) : Prop :=
  forall other, value_in w other = value_in w m -> P other.

Lemma all_like_propagates {A : Set} w (P : Free A -> Prop) shape next :
  (forall p, all_like w P (next p)) -> (forall m, value_in w m = None -> P m) ->
  all_like w P (impure shape next).
Proof. intros each on_none. destruct shape; [exact (each _) | exact on_none ..]. Qed.
