(** * Lifted data

    Each argument of a constructor is a computation, so building a value evaluates nothing. A model
    declares its own data types in the manner of [List], and each comes with the same companions:

    - [T_induction], an induction principle for computations of that type;
    - [T_normal], which evaluates a value throughout, depth first and from left to right;
    - [T_value], which says that nothing in a value is left to evaluate;
    - [T_all] and [T_all_intro], if another type is recursive through this one. *)

From Coq Require Import BinInt List.
From Curry.Library Require Import Free Search.

(** ** Normal forms *)

Class Normal {E : Container} (A : Set) : Set := normal_form : A -> Free A.

Definition normal {E : Container} {A : Set} `{!Normal A} (m : Free A) : Free A := m >>= normal_form.

(** The normal form of what has no parts to evaluate: a number, a character or a function. *)
Definition atom_normal {E : Container} {A : Set} : Normal A := pure.
Definition atom_value {A : Set} (_ : A) : Prop := True.

(** Stands in for [T_value] where a type changes its parameters, or has some of a higher kind. *)
Definition is_normal {E : Container} {A : Set} (A_normal : Normal A) (x : A) : Prop :=
  A_normal x = pure x.

#[export] Instance Function_Normal {E : Container} {A B : Set} : Normal (A ~> B) := atom_normal.
#[export] Instance Operation_Normal {A B : Set} : @Normal Searching (A ~~> B) := atom_normal.
#[export] Instance bool_Normal {E : Container} : Normal bool := atom_normal.
#[export] Instance unit_Normal {E : Container} : Normal unit := atom_normal.

(** ** [Bool] and [()] are Coq's own *)

Definition bool_induction {E : Container} (P : Free bool -> Prop)
    (on_false : P (pure false)) (on_true : P (pure true)) (on_impure : Propagates P) : forall m, P m :=
  through_effects P on_impure (bool_ind (fun b => P (pure b)) on_true on_false).

Definition unit_induction {E : Container} (P : Free unit -> Prop)
    (on_unit : P (pure tt)) (on_impure : Propagates P) : forall m, P m :=
  through_effects P on_impure (unit_ind (fun u => P (pure u)) on_unit).

(** ** Lists *)

#[local] Unset Elimination Schemes.
Inductive List {E : Container} (A : Set) : Set :=
| Nil
| Cons (x : Free A) (xs : Free (List A)).
#[local] Set Elimination Schemes.
Arguments Nil {E A}.
Arguments Cons {E A}.

Definition List_induction {E : Container} {A : Set} (P : Free (List A) -> Prop)
    (on_Nil : P (pure Nil))
    (on_Cons : forall x xs, P xs -> P (pure (Cons x xs)))
    (on_impure : Propagates P) : forall m, P m :=
  through_effects P on_impure
    (fix go l :=
       match l with
       | Nil => on_Nil
       | Cons x xs => on_Cons x xs (through_effects P on_impure go xs)
       end).

Definition List_normal {E : Container} {A : Set} (A_normal : Normal A) : Normal (List A) :=
  fix go l :=
    match l with
    | Nil => pure Nil
    | Cons x xs => x >>= A_normal >>= fun x => xs >>= go >>= fun xs => pure (Cons (pure x) (pure xs))
    end.
#[export] Existing Instance List_normal.

Inductive List_value {E : Container} {A : Set} (A_value : A -> Prop) : List A -> Prop :=
| Nil_value : List_value A_value Nil
| Cons_value x xs :
    A_value x -> List_value A_value xs -> List_value A_value (Cons (pure x) (pure xs)).

Inductive List_all {E : Container} {A : Set} (P : Free A -> Prop) : List A -> Prop :=
| Nil_all : List_all P Nil
| Cons_all x xs : P x -> Every (List_all P) xs -> List_all P (Cons x xs).

Definition List_all_intro {E : Container} {A : Set} (P : Free A -> Prop) (holds : forall x, P x) :
    forall l, List_all P l :=
  fix go l :=
    match l with
    | Nil => Nil_all P
    | Cons x xs => Cons_all P x xs (holds x) (Every_intro (List_all P) go xs)
    end.

Lemma List_value_normal {E : Container} {A : Set} (A_normal : Normal A) (A_value : A -> Prop) l :
  (forall x, A_value x -> A_normal x = pure x) -> List_value A_value l ->
  List_normal A_normal l = pure l.
Proof.
  intros element. induction 1 as [| x xs holds _ IH]; [reflexivity |].
  simpl. rewrite (element x holds), IH. reflexivity.
Qed.

(** A list literal. *)
Fixpoint list_of {E : Container} {A : Set} (elements : list (Free A)) : Free (List A) :=
  match elements with
  | nil => pure Nil
  | x :: others => pure (Cons x (list_of others))
  end.
Arguments list_of {E A}.

(** ** Local values that are defined by themselves

    [unroll fuel start step] applies [step] that many times. Each round uses the same supply, so the
    rounds agree on their choices. Several values are unrolled together, as nested pairs. *)

Fixpoint unroll {A : Set} (fuel : nat) (start : A) (step : A -> A) : A :=
  match fuel with
  | O => start
  | S fuel => step (unroll fuel start step)
  end.

Definition first_of {A B : Set} (both : A * B) : A := fst both.
Definition rest_of {A B : Set} (both : A * B) : B := snd both.
