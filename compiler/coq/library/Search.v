(** * Call-time choice

    Each choice carries an ID. Passing an argument or using a variable twice copies its choices with
    their IDs, at any depth below constructors, and evaluates nothing. The handler remembers in a
    fingerprint which way it went at each ID, and goes the same way when it meets that ID again. *)

From Coq Require Import BinNat Bool List String.
From Curry.Library Require Import Free Effects.
Import ListNotations.

(** ** IDs

    A supply is the path of calls that leads to an expression, and serves as the ID of a choice
    there. Whatever is given the supply [s] uses only [s] and its parts, so [s.[1]] and [s.[2]]
    never yield the same ID. *)

Inductive Supply : Set := supply | supply_part (whole : Supply) (index : N).
Notation "s .[ n ]" := (supply_part s n%N) (at level 2, left associativity, format "s .[ n ]").

Fixpoint same_id (i j : Supply) : bool :=
  match i, j with
  | supply, supply => true
  | i.[m], j.[n] => if N.eqb m n then same_id i j else false
  | _, _ => false
  end.

Lemma same_id_spec i j : reflect (i = j) (same_id i j).
Proof.
  revert j. induction i as [| i IH m]; intros [| j n]; simpl; try (constructor; congruence).
  destruct (N.eqb_spec m n); [destruct (IH j) |]; constructor; congruence.
Qed.

Lemma same_id_refl i : same_id i i = true.
Proof. destruct (same_id_spec i i); congruence. Qed.

(** ** The effect *)

Variant search_shape :=
| choice_node (id : Supply)
| failure_node
| error_node (message : string)
| exhaustion_node.

Definition Searching : Container :=
  {| Shape := search_shape;
     Position shape := match shape with choice_node _ => bool | _ => Empty_set end |}.

#[export] Instance Searching_fails : Fails Searching :=
  { failure := @ending_in Searching failure_node (fun p => p) }.
#[export] Instance Searching_raises : Raises Searching :=
  { raising message := @ending_in Searching (error_node message) (fun p => p) }.
#[export] Instance Searching_takes_fuel : TakesFuel Searching :=
  { exhaustion := @ending_in Searching exhaustion_node (fun p => p) }.

#[local] Existing Instance Searching.

Definition choose {A : Set} (id : Supply) (x y : Free A) : Free A :=
  @impure Searching A (choice_node id) (fun side : bool => if side then x else y).
Arguments choose {A}.

(** Pull-tabbing: whatever demands a choice becomes a choice with the same ID. *)
Lemma bind_choose {A B : Set} id (x y : Free A) (f : A -> Free B) :
  choose id x y >>= f = choose id (x >>= f) (y >>= f).
Proof. apply impure_equal. intros []; reflexivity. Qed.

(** A function draws the choices of each call from the supply of that call. *)
Definition Operation (A B : Set) : Set := Supply -> Free A -> Free B.
Notation "A ~~> B" := (Operation A B) (at level 99, right associativity, B at level 200).

Definition call {A B : Set} (s : Supply) (f : Free (A ~~> B)) (x : Free A) : Free B :=
  f >>= fun g => g s x.
Arguments call {A B} s !f x /.

Definition Operation_all {A B : Set} (P : Free B -> Prop) (f : A ~~> B) : Prop :=
  forall s x, P (f s x).

Definition Operation_all_intro {A B : Set} (P : Free B -> Prop) (holds : forall y, P y) (f : A ~~> B) :
    Operation_all P f :=
  fun s x => holds (f s x).

(** ** The handler *)

Definition fingerprint : Set := list (Supply * bool).

Fixpoint decision (made : fingerprint) (id : Supply) : option bool :=
  match made with
  | [] => None
  | (other, side) :: older => if same_id id other then Some side else decision older id
  end.

(** How a branch of the search ends, unless it fails. *)
Variant Outcome (A : Set) : Set := Found (value : A) | Raised (message : string) | OutOfFuel.
Arguments Found {A}.
Arguments Raised {A}.
Arguments OutOfFuel {A}.

Fixpoint outcomes_after {A : Set} (made : fingerprint) (m : Free A) : list (Outcome A) :=
  match m with
  | pure x => [Found x]
  | impure (choice_node id) next =>
      match decision made id with
      | Some side => outcomes_after made (next side)
      | None =>
          outcomes_after ((id, true) :: made) (next true)
          ++ outcomes_after ((id, false) :: made) (next false)
      end
  | impure failure_node _ => []
  | impure (error_node message) _ => [Raised message]
  | impure exhaustion_node _ => [OutOfFuel]
  end.

(** The ends of all branches, depth first. *)
Definition outcomes {A : Set} (m : Free A) : list (Outcome A) := outcomes_after [] m.

Definition values {A : Set} (m : Free A) : list A :=
  flat_map (fun outcome => match outcome with Found x => [x] | _ => [] end) (outcomes m).

(** No branch raises an error or runs out of fuel, so [values] misses nothing. *)
Definition finishes {A : Set} (m : Free A) : Prop := outcomes m = map Found (values m).

(** ** One branch at a time

    A world decides every choice beforehand. Within one, a computation is deterministic and [value_in]
    respects [>>=], which makes it the convenient way to prove something of all values. *)

Definition World : Set := Supply -> bool.

Fixpoint value_in {A : Set} (w : World) (m : Free A) : option A :=
  match m with
  | pure x => Some x
  | impure (choice_node id) next => value_in w (next (w id))
  | impure _ _ => None
  end.

Lemma value_in_bind {A B : Set} w (m : Free A) (f : A -> Free B) :
  value_in w (m >>= f) = match value_in w m with Some x => value_in w (f x) | None => None end.
Proof. induction m as [x | [] next IH]; try reflexivity. apply IH. Qed.

Lemma value_in_choose {A : Set} w id (x y : Free A) :
  value_in w (choose id x y) = if w id then value_in w x else value_in w y.
Proof. simpl. destruct (w id); reflexivity. Qed.

Lemma value_in_Every {A : Set} w (P : A -> Prop) m x : Every P m -> value_in w m = Some x -> P x.
Proof.
  induction 1 as [y holds | [] next _ IH]; simpl; try congruence. apply IH.
Qed.

Definition agrees_with (w : World) (made : fingerprint) : Prop :=
  forall id side, decision made id = Some side -> w id = side.

Lemma agrees_with_more w made id : agrees_with w made -> agrees_with w ((id, w id) :: made).
Proof.
  intros agrees other side. simpl. destruct (same_id_spec other id); [congruence | apply agrees].
Qed.

Lemma agrees_with_fewer w made id side :
  decision made id = None -> agrees_with w ((id, side) :: made) -> agrees_with w made /\ w id = side.
Proof.
  intros open agrees. split.
  - intros other taken decided. apply agrees. simpl.
    destruct (same_id_spec other id); congruence.
  - apply agrees. simpl. rewrite same_id_refl. reflexivity.
Qed.

Lemma outcomes_after_sound {A : Set} (m : Free A) x : forall made,
  In (Found x) (outcomes_after made m) -> exists w, agrees_with w made /\ value_in w m = Some x.
Proof.
  induction m as [y | [id | | |] next IH]; simpl; intros made found; try (intuition discriminate).
  - exists (fun id => match decision made id with Some side => side | None => true end). split.
    + intros id side ->. reflexivity.
    + intuition congruence.
  - destruct (decision made id) as [side |] eqn:decided.
    + destruct (IH _ _ found) as (w & agrees & value).
      exists w. rewrite (agrees _ _ decided). auto.
    + apply in_app_or in found as [found | found];
        destruct (IH _ _ found) as (w & agrees & value); exists w;
        destruct (agrees_with_fewer _ _ _ _ decided agrees) as [older ->]; auto.
Qed.

Lemma outcomes_after_complete {A : Set} (m : Free A) x w : forall made,
  agrees_with w made -> value_in w m = Some x -> In (Found x) (outcomes_after made m).
Proof.
  induction m as [y | [id | | |] next IH]; simpl; intros made agrees value; try discriminate.
  - left. congruence.
  - destruct (decision made id) as [side |] eqn:decided.
    + rewrite <- (agrees _ _ decided). auto.
    + apply in_or_app. apply (agrees_with_more _ _ id) in agrees. destruct (w id); auto.
Qed.

(** The handler finds exactly the values that a computation has in some world. *)
Theorem values_worlds {A : Set} (m : Free A) x : In x (values m) <-> exists w, value_in w m = Some x.
Proof.
  unfold values. rewrite in_flat_map. split.
  - intros ([y | |] & found & same); simpl in same; try contradiction. destruct same as [-> | []].
    destruct (outcomes_after_sound _ _ _ found) as (w & _ & value). eauto.
  - intros (w & value). exists (Found x). split; [| left; reflexivity].
    apply (outcomes_after_complete m x w); [discriminate | assumption].
Qed.
