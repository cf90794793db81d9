(** * The tactic [monotone]

    It proves [Below skip R x y] where the two sides are the same program, apart from their fuel and
    from variables that a hypothesis relates. It walks through both in step, unfolds what they call, and
    proves each recursive function monotone on the way, by induction on its fuel or its argument.
    Where it gets stuck, as at a function or a dictionary that is a variable, it leaves a goal. *)

From Coq Require Import List PeanoNat.
From Curry.Library Require Import Free Effects Search Data Primitives Tactics Capsules Approximation Fuel.

Definition maps_related {X Y : Type} (R : X -> X -> Prop) (S : Y -> Y -> Prop) (f g : X -> Y) : Prop :=
  forall x y, R x y -> S (f x) (g y).

Lemma Below_characters {E : Container} skip (characters : list Ascii.ascii) x y :
  let before := fold_right (fun c others => pure (Cons (pure (char c)) others)) in
  Below skip (List_below skip eq) x y ->
  Below skip (List_below skip eq) (before x characters) (before y characters).
Proof. intros before after. induction characters; repeat (assumption || constructor). Qed.

Lemma Below_text {E : Container} skip s : Below skip (List_below skip eq) (text s) (text s).
Proof. induction s; repeat (assumption || constructor). Qed.

Ltac order_for skip A := lazymatch constr:(order_of skip A) with @order_of _ _ _ ?R _ => R end.

Ltac fuel_at_most :=
  first
    [ assumption | apply le_n | apply Nat.le_0_l | apply le_n_S; fuel_at_most | apply le_S; fuel_at_most
    | match goal with H : ?n <= _ |- ?n <= _ => apply (Nat.le_trans _ _ _ H); fuel_at_most end ].

(** ** Recursive functions *)

(** The relation for an argument of this type. It fails for fuel, a dictionary and a type. *)
Ltac relation_for skip T :=
  lazymatch T with
  | Free ?A => let R := order_for skip A in constr:(Below skip R)
  | Supply => constr:(@eq Supply)
  | _ => lazymatch order_for skip T with eq => fail | ?R => R end
  end.

(** Turns [S (f a b) (g c d)] into a claim about [f] and [g], for [prove], and goals for the arguments. *)
Ltac without_arguments skip prove :=
  lazymatch goal with
  | |- ?S (?f ?a) (?g ?b) =>
      tryif (let T := type of a in let R := relation_for skip T in
             refine ((_ : maps_related R S f g) a b _))
      then [> without_arguments skip prove |]
      else prove tt
  | _ => prove tt
  end.

(** Moves the two evaluated arguments to the front of the goal. It fails if there are none. *)
Ltac evaluated_first :=
  let x := fresh "x" in let y := fresh "y" in let H := fresh "below" in
  intros x y H;
  tryif lazymatch type of H with Below _ _ _ _ => idtac | _ = _ => idtac end
  then (let v := fresh "v" in let u := fresh "u" in let G := fresh "below" in
        evaluated_first; intros v u G; revert x y H; revert v u G)
  else revert x y H.

(** Gives the function of its fuel that [f] is, and that fuel. *)
Ltac over_fuel f :=
  lazymatch f with
  | ?g ?a =>
      lazymatch type of a with
      | nat => constr:((g, a))
      | _ => lazymatch over_fuel g with (?h, ?n) => constr:((fun fuel : nat => h fuel a, n)) end
      end
  end.

Ltac may_skip := first [exact I | reflexivity].

Ltac unfold_head head := tryif is_const head then cbn [head] else cbv beta iota.

Ltac by_recursion head walk :=
  first
    [ cbv beta delta [maps_related]; evaluated_first;
      let IH := fresh "IH" in fix IH 3; intros ? ? []; intros; subst; unfold_head head; walk tt
    | lazymatch goal with |- ?Related ?f ?g =>
        lazymatch over_fuel f with (?f, ?less) =>
          lazymatch over_fuel g with (?g, ?more) =>
            apply (fuel_induction (fun n m => Related (f n) (g m)) less more)
          end
        end
      end;
      cbv beta delta [maps_related]; intros; subst;
      [ apply Below_stop_skipped; may_skip | unfold_head head; walk tt | fuel_at_most ] ].

(** ** The walk *)

(** Uses a hypothesis about [head], which may be an induction hypothesis. *)
Ltac by_hypothesis head :=
  match goal with
  | H : Function_below _ _ _ head _ |- _ => apply H
  | H : Operation_below _ _ _ head _ |- _ => apply H
  | H : forall _, _ |- _ => lazymatch type of H with context [head] => simple apply H end
  end.

Ltac step_values walk :=
  lazymatch goal with
  | |- _ = _ => reflexivity
  | |- _ <= _ => fuel_at_most
  | |- Function_below _ _ _ _ _ => intros ? ? ?
  | |- Operation_below _ _ _ _ _ => intros ? ? ? ?
  | |- ?R ?x ?y =>
      tryif is_var x
      then first
        [ match goal with IH : forall v, R v v |- _ => exact (IH x) end
        | refine ((_ : forall v, R v v) x);
          let IH := fresh "IH" in fix IH 1; intros []; constructor; walk tt ]
      else constructor
  end.

(** Normal forms are compared by equality, and so are their parts. *)
Ltac relation_between skip R m :=
  let by_type _ := lazymatch type of m with Free ?A => order_for skip A end in
  lazymatch constr:((R, m)) with
  | (eq, _ >>= (fun _ => _)) => by_type tt
  | (eq, @bind _ _ ?A _ _) => constr:(@eq A)
  | _ => by_type tt
  end.

(** Unfolds the head of a call, unless the walk has a rule for it. *)
Ltac unfolded m :=
  match m with
  | _ >>= _ => m | choose _ _ _ => m | choice _ _ => m | stop _ => m
  | _ => let _ := match goal with _ => is_recursive_call m end in m
  | _ => eval red in m
  | _ => m
  end.

Ltac step_computations skip R x y walk :=
  lazymatch constr:((x, y)) with
  | (pure ?a >>= ?f, _) => change (Below skip R (f a) y)
  | (_, pure ?b >>= ?g) => change (Below skip R x (g b))
  | (pure _, pure _) => apply Below_pure
  | (?m >>= ?f, ?n >>= ?g) =>
      let between := relation_between skip R m in
      refine (Below_bind skip between R f g _ m n _);
      [ lazymatch between with eq => intros ? ? <- | _ => intros ? ? ? end |]
  | (match ?v with _ => _ end, _) =>
      first [ match goal with H : _ v _ |- _ => is_var v; destruct H end | destruct v ]
  | (choose _ _ _, choose _ _ _) => apply Below_choose
  | (choice _ _, choice _ _) => apply Below_choice
  | (stop _, _) => first [apply Below_stop | apply Below_stop_skipped; may_skip]
  | (text _, _) => apply Below_text
  | (list_of _, _) => progress cbn [list_of]
  | (fold_right _ _ _, _) => apply Below_characters
  | (unroll _ _ _, _) => apply Below_unroll; intros
  | (marked _ _ _, _) => apply Below_marked
  | (collected _ _ _ _, _) => apply Below_collected
  | _ =>
      let head := head_of x in
      tryif is_recursive_call x
      then first
        [ by_hypothesis head
        | let other := head_of y in first [is_fix other | constr_eq head other];
          without_arguments skip ltac:(fun _ => by_recursion head walk) ]
      else first
        [ by_hypothesis head
        | is_var x; apply Below_refl; intro
        | let x := eval red in x in let y := unfolded y in change (Below skip R x y)
        | let y := unfolded y in progress change (Below skip R x y) ]
  end.

Ltac monotone_walk _ :=
  cbv beta iota zeta;
  try first
    [ assumption
    | lazymatch goal with
      | |- Below ?skip ?R ?x ?y => step_computations skip R x y monotone_walk
      | _ => step_values monotone_walk
      end;
      monotone_walk tt ].

Ltac monotone :=
  lazymatch goal with
  | |- monotone_in_fuel _ => intros ? ? ?
  | |- no_stricter _ _ => unfold no_stricter
  | _ => idtac
  end;
  monotone_walk tt.
