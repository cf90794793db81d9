(** * Containers, and the free monad over one

    A value of type [Free A] is a computation: a tree whose inner nodes are the operations of an
    effect, and whose leaves are values of type [A]. Coq accepts a data type with such computations
    as fields only if it can see that the effect is strictly positive, and every container is. *)

From Coq Require Export FunctionalExtensionality.

(** An effect. Its operations are the shapes, and each goes on at each of its positions. *)
Class Container := { Shape : Set; Position : Shape -> Set }.

(** ** The functor that a container stands for *)

Inductive Extension (E : Container) (A : Set) : Set :=
  extension (shape : Shape) (contents : Position shape -> A).
Arguments extension {E A}.

Definition extension_map {E} {A B : Set} (f : A -> B) (e : Extension E A) : Extension E B :=
  let (shape, contents) := e in extension shape (fun p => f (contents p)).

Lemma extension_map_identity {E} {A : Set} (e : Extension E A) : extension_map (fun x => x) e = e.
Proof. destruct e. reflexivity. Qed.

Lemma extension_map_compose {E} {A B C : Set} (f : A -> B) (g : B -> C) (e : Extension E A) :
  extension_map g (extension_map f e) = extension_map (fun x => g (f x)) e.
Proof. destruct e. reflexivity. Qed.

(** ** The free monad *)

Inductive Free {E : Container} (A : Set) : Set :=
| pure (value : A)
| impure (shape : Shape) (next : Position shape -> Free A).
Arguments pure {E A}.
Arguments impure {E A}.

(** [f] stays outside the recursion, so that Coq sees a recursive call inside [f] as guarded. *)
Section Bind.
  Context {E : Container} {A B : Set} (f : A -> Free B).

  Fixpoint bind (m : Free A) : Free B :=
    match m with
    | pure x => f x
    | impure shape next => impure shape (fun p => bind (next p))
    end.
End Bind.
Arguments bind {E A B}.

Notation "m >>= f" := (bind f m) (at level 58, left associativity).

Section Laws.
  Context {E : Container} {A B C : Set}.

  Lemma bind_pure_left (x : A) (f : A -> Free B) : pure x >>= f = f x.
  Proof. reflexivity. Qed.

  Lemma bind_impure shape (next : Position shape -> Free A) (f : A -> Free B) :
    impure shape next >>= f = impure shape (fun p => next p >>= f).
  Proof. reflexivity. Qed.

  Lemma impure_equal shape (next other : Position shape -> Free A) :
    (forall p, next p = other p) -> impure shape next = impure shape other.
  Proof. intro same. f_equal. extensionality p. apply same. Qed.
End Laws.

Lemma bind_pure_right {E : Container} {A : Set} (m : Free A) : m >>= pure = m.
Proof. induction m as [x | shape next IH]; [reflexivity | apply impure_equal, IH]. Qed.

Lemma bind_associative {E : Container} {A B C : Set} (m : Free A) (f : A -> Free B) (g : B -> Free C) :
  m >>= f >>= g = m >>= fun x => f x >>= g.
Proof. induction m as [x | shape next IH]; [reflexivity | apply impure_equal, IH]. Qed.

Lemma bind_equal {E : Container} {A B : Set} (m : Free A) (f g : A -> Free B) :
  (forall x, f x = g x) -> m >>= f = m >>= g.
Proof. intro same. f_equal. extensionality x. apply same. Qed.

(** ** Induction through the free monad

    The induction principle of each lifted data type is built from these. They are transparent, and
    keep their functions outside the recursion, for the same reason as [bind]. *)

(** If [P] holds after each position of an operation, it holds of the operation. *)
Notation Propagates P :=
  (forall shape next, (forall p : Position shape, P (next p)) -> P (impure shape next)) (only parsing).

Definition through_effects {E : Container} {A : Set} (P : Free A -> Prop)
    (on_impure : Propagates P) (on_pure : forall x, P (pure x)) : forall m, P m :=
  fix go m :=
    match m with
    | pure x => on_pure x
    | impure shape next => on_impure shape next (fun p => go (next p))
    end.

Definition anything {A : Set} (_ : A) : Prop := True.
Definition anything_intro {A : Set} (x : A) : anything x := I.

(** [P] holds of every leaf. *)
Inductive Every {E : Container} {A : Set} (P : A -> Prop) : Free A -> Prop :=
| Every_pure x : P x -> Every P (pure x)
| Every_impure shape next : (forall p, Every P (next p)) -> Every P (impure shape next).

Definition Every_intro {E : Container} {A : Set} (P : A -> Prop) (holds : forall x, P x) :
    forall m, Every P m :=
  fix go m :=
    match m with
    | pure x => Every_pure P x (holds x)
    | impure shape next => Every_impure P shape next (fun p => go (next p))
    end.

Lemma Every_weaken {E : Container} {A : Set} (P Q : A -> Prop) m :
  Every P m -> (forall x, P x -> Q x) -> Every Q m.
Proof. intros every implies. induction every; constructor; auto. Qed.

Lemma Every_bind {E : Container} {A B : Set} (P : A -> Prop) m (f g : A -> Free B) :
  Every P m -> (forall x, P x -> f x = g x) -> m >>= f = m >>= g.
Proof.
  intros every same.
  induction every as [x holds | shape next _ IH]; [apply same, holds | apply impure_equal, IH].
Qed.

(** ** Functions, under call-by-name *)

Definition Function {E : Container} (A B : Set) : Set := Free A -> Free B.
Notation "A ~> B" := (Function A B) (at level 99, right associativity, B at level 200).

Definition apply {E : Container} {A B : Set} (f : Free (A ~> B)) (x : Free A) : Free B :=
  f >>= fun g => g x.
Arguments apply {E A B} !f x /.
Notation "f $ x" := (apply f x) (at level 20, left associativity).

Definition Function_all {E : Container} {A B : Set} (P : Free B -> Prop) (f : A ~> B) : Prop :=
  forall x, P (f x).

Definition Function_all_intro {E : Container} {A B : Set} (P : Free B -> Prop) (holds : forall y, P y)
    (f : A ~> B) : Function_all P f :=
  fun x => holds (f x).
