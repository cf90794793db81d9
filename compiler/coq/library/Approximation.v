(** * When one computation approximates another

    [Below skip R x y] says that [y] is [x] without some of its operations, each of which passes [skip].
    Without an operation that ends, [y] may go on in any way. Without a choice, it must be above both sides.
    [R] relates the values. Each data type has such a relation, [T_below], which goes on in the fields. *)

From Coq Require Import List.
From Curry.Library Require Import Free Effects Search Data.

Inductive Below {E : Container} (skip : Shape -> Prop) {A : Set} (R : A -> A -> Prop) :
    Free A -> Free A -> Prop :=
| Below_pure x y : R x y -> Below skip R (pure x) (pure y)
| Below_impure shape next other :
    (forall p, Below skip R (next p) (other p)) -> Below skip R (impure shape next) (impure shape other)
| Below_skip shape next m :
    skip shape -> (forall p, Below skip R (next p) m) -> Below skip R (impure shape next) m.

(** ** The relation of each type *)

(** Lets Coq find [R] from [A]. *)
Class Ordered {E : Container} (skip : Shape -> Prop) {A : Set} (R : A -> A -> Prop) : Prop := {}.

Notation atom_below := eq (only parsing).

Inductive List_below {E : Container} {A : Set} (skip : Shape -> Prop) (A_below : A -> A -> Prop) :
    List A -> List A -> Prop :=
| Nil_below : List_below skip A_below Nil Nil
| Cons_below x y xs ys :
    Below skip A_below x y -> Below skip (List_below skip A_below) xs ys ->
    List_below skip A_below (Cons x xs) (Cons y ys).

Definition Function_below {E : Container} {A B : Set} skip (A_below : A -> A -> Prop)
    (B_below : B -> B -> Prop) (f g : A ~> B) : Prop :=
  forall x y, Below skip A_below x y -> Below skip B_below (f x) (g y).

Definition Operation_below {A B : Set} skip (A_below : A -> A -> Prop) (B_below : B -> B -> Prop)
    (f g : A ~~> B) : Prop :=
  forall s x y, @Below Searching skip A A_below x y -> Below skip B_below (f s x) (g s y).

#[export] Instance atom_ordered {E : Container} {A : Set} skip : Ordered skip (@eq A) | 100 := {}.

#[export] Instance List_ordered {E : Container} {A : Set} skip (R : A -> A -> Prop)
  (_ : Ordered skip R) : Ordered skip (List_below skip R) := {}.

#[export] Instance Function_ordered {E : Container} {A B : Set} skip (R : A -> A -> Prop)
  (S : B -> B -> Prop) (_ : Ordered skip R) (_ : Ordered skip S) :
  Ordered skip (Function_below skip R S) := {}.

#[export] Instance Operation_ordered {A B : Set} skip (R : A -> A -> Prop) (S : B -> B -> Prop)
  (_ : @Ordered Searching skip A R) (_ : Ordered skip S) :
  Ordered skip (Operation_below skip R S) := {}.

Definition order_of {E : Container} skip (A : Set) {R : A -> A -> Prop} {_ : Ordered skip R} := R.

(** ** Laws

    The first two are transparent, and keep their premises outside the recursion, so that a proof may
    be recursive through them. *)

Definition Below_refl {E : Container} skip {A : Set} (R : A -> A -> Prop) (same : forall x, R x x) :
    forall m, Below skip R m m :=
  fix go m :=
    match m with
    | pure x => Below_pure skip R x x (same x)
    | impure shape next => Below_impure skip R shape next next (fun p => go (next p))
    end.

Definition Below_bind {E : Container} skip {A B : Set} (R : A -> A -> Prop) (S : B -> B -> Prop)
    (f g : A -> Free B) (after : forall x y, R x y -> Below skip S (f x) (g y)) :
    forall m n, Below skip R m n -> Below skip S (m >>= f) (n >>= g) :=
  fix go m n below {struct below} :=
    match below in Below _ _ m n return Below skip S (m >>= f) (n >>= g) with
    | Below_pure _ _ x y related => after x y related
    | Below_impure _ _ shape next other each =>
        Below_impure skip S shape _ _ (fun p => go (next p) (other p) (each p))
    | Below_skip _ _ shape next n skipped each =>
        Below_skip skip S shape _ _ skipped (fun p => go (next p) n (each p))
    end.

Section Laws.
  Context {E : Container} (skip : Shape -> Prop) {A : Set} (R : A -> A -> Prop).

  Lemma Below_inversion x y : Below skip R x y ->
    match x with
    | pure a => exists b, y = pure b /\ R a b
    | impure shape next =>
        (exists other, y = impure shape other /\ forall p, Below skip R (next p) (other p)) \/
        (skip shape /\ forall p, Below skip R (next p) y)
    end.
  Proof. destruct 1; eauto. Qed.

  Lemma Below_trans : (forall a b c, R a b -> R b c -> R a c) ->
    forall x y z, Below skip R x y -> Below skip R y z -> Below skip R x z.
  Proof.
    intros transitive x y z first. revert z. induction first; intros z second.
    - apply Below_inversion in second as (c & -> & ?). constructor. eauto.
    - apply Below_inversion in second as [(? & -> & ?) | (? & ?)];
        [apply Below_impure | apply Below_skip]; auto.
    - apply Below_skip; auto.
  Qed.

  Lemma Below_stop e : Below skip R (stop e) (stop e).
  Proof. apply Below_impure. intro p. destruct (no_position E e p). Qed.

  Lemma Below_stop_skipped e m : skip (last_shape E e) -> Below skip R (stop e) m.
  Proof. intro skipped. apply Below_skip; [trivial |]. intro p. destruct (no_position E e p). Qed.

  Lemma Below_choice `{!Chooses E} x y x' y' :
    Below skip R x x' -> Below skip R y y' -> Below skip R (choice x y) (choice x' y').
  Proof. intros left right. apply Below_impure. intro p. destruct (is_left p); trivial. Qed.
End Laws.

Section Searching.
  Existing Instance Searching.
  Context (skip : Shape -> Prop) {A : Set} (R : A -> A -> Prop).

  Lemma Below_choose id x y x' y' :
    Below skip R x x' -> Below skip R y y' -> Below skip R (choose id x y) (choose id x' y').
  Proof. intros left right. apply Below_impure. intros []; trivial. Qed.

  (** How many choices lie on the branch of this world. One that is met twice counts twice. *)
  Fixpoint choices_in (w : World) (m : Free A) : nat :=
    match m with
    | impure (choice_node id) next => S (choices_in w (next (w id)))
    | _ => 0
    end.

  (** Wherever [x] has a value, [y] has one above it, and reaches that with no more choices. *)
  Theorem Below_in_world w x y a : Below skip R x y -> value_in w x = Some a ->
    exists b, value_in w y = Some b /\ R a b /\ choices_in w y <= choices_in w x.
  Proof.
    induction 1 as [x y related | [id | | |] next other _ IH | [id | | |] next m _ _ IH];
      simpl; try discriminate.
    - intros [= <-]. eauto.
    - intros (b & ? & ? & ?) % IH. eauto using le_n_S.
    - intros (b & ? & ? & ?) % IH. eauto.
  Qed.
End Searching.

Theorem Below_values {A : Set} skip (x y : @Free Searching A) :
  Below skip eq x y -> incl (values x) (values y).
Proof.
  intros below a (w & found) % values_worlds. apply values_worlds.
  destruct (Below_in_world _ _ _ _ _ _ below found) as (b & ? & <- & _). eauto.
Qed.

(** ** Strictness *)

Definition any_operation {E : Container} (_ : Shape) : Prop := True.

(** [x] demands nothing that [y] does not, and agrees with [y] as far as that is defined. *)
Definition no_stricter {E : Container} {A : Set} {R : A -> A -> Prop} {_ : Ordered any_operation R}
    (x y : Free A) : Prop :=
  Below any_operation R y x.

(** [f] is nowhere stricter than [g], and [g] is somewhere stricter than [f]. *)
Definition less_strict {E : Container} {X : Type} {A : Set} {R : A -> A -> Prop}
    {_ : Ordered any_operation R} (f g : X -> Free A) : Prop :=
  (forall x, no_stricter (f x) (g x)) /\ exists x, ~ no_stricter (g x) (f x).

(** A demand whose result is not needed can go. *)
Lemma Below_needless {E : Container} {A B : Set} (R : B -> B -> Prop) (m : Free A) f y :
  (forall x, Below any_operation R (f x) y) -> Below any_operation R (m >>= f) y.
Proof. intro each. induction m; [apply each | apply Below_skip; [exact I | assumption]]. Qed.
