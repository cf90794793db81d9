(** * Tactics for binds, choices and worlds *)

From Coq Require Import List.
From Curry.Library Require Import Free Effects Search Data Primitives Worlds.

#[local] Existing Instance Searching.

(** ** Equations between computations *)

#[export] Hint Rewrite @bind_associative @bind_pure_right @bind_choose : binds.
#[export] Hint Rewrite @bind_failed @bind_raise @bind_out_of_fuel @bind_choice : binds.

(** Uses the monad laws, and moves a demand into the choices and failures that it meets. *)
Ltac simpl_binds := repeat progress (cbn [bind apply call]; autorewrite with binds).

(** Goes below whatever both sides of an equation start with: a bind, a choice or an operation. It
    closes the goals that a hypothesis states, so it does the last case of a [T_induction]. *)
Ltac same_effects :=
  first
    [ reflexivity
    | match goal with H : _ |- _ => solve [apply H] end
    | apply bind_equal; intro; try same_effects
    | lazymatch goal with
      | |- choose ?id _ _ = choose ?id _ _ => apply (f_equal2 (choose id)); try same_effects
      | |- choice _ _ = choice _ _ => apply (f_equal2 choice); try same_effects
      end
    | apply impure_equal; intro; try same_effects ].

(** ** Worlds *)

(** Turns each [In x (values m)] into a statement about a world. The goal's world is left to choose. *)
Ltac to_worlds :=
  repeat match goal with
    | H : In _ (values _) |- _ => let w := fresh "world" in apply values_worlds in H as (w & H)
    | H : finishes _ |- _ => rewrite finishes_worlds in H
    end;
  lazymatch goal with
  | |- In _ (values _) => apply values_worlds
  | |- finishes _ => let w := fresh "world" in apply finishes_worlds; intro w
  | _ => idtac
  end.

Ltac head_of term := lazymatch term with ?f _ => head_of f | _ => term end.

(** Succeeds if the term is a call of a recursive function. *)
Ltac is_recursive_call term :=
  let head := head_of term in
  first [is_fix head | is_const head; let body := eval cbv delta [head] in head in is_fix body].

(** Makes [m], with which the chain of binds [whole] starts, the operand of one bind, and hands that
    bind's function to [use]. *)
Ltac reassociate whole m use :=
  lazymatch whole with
  | m => idtac
  | m >>= ?f => use f
  | ?earlier >>= ?f >>= ?g =>
      rewrite (bind_associative earlier f g); reassociate (earlier >>= fun x => f x >>= g) m use
  end.

(** Succeeds if [f] only hands its argument to a recursive function, as a call in a model does. *)
Ltac continues_recursively f :=
  assert_succeeds (let call := open_constr:(f _) in let call := eval cbv beta in call in is_recursive_call call).

(** Unfolds a call of a recursive function on a constructor. Fuel is left to the lemma [f_unfold]. *)
Ltac unfold_recursion call :=
  lazymatch call with context [S _] => fail | _ => is_recursive_call call end;
  let head := head_of call in
  let unfolded := eval cbn [head] in call in
  progress change call with unfolded.

(** Unfolds a function that is not recursive. It fails where a variable decides what is called. *)
Ltac unfolded_call m :=
  let rec is_unknown f := lazymatch f with call _ ?g _ => is_unknown g | _ => is_var f end in
  let _ := match goal with _ => assert_fails first [is_unknown m | is_recursive_call m] end in
  let unfolded := eval red in m in
  lazymatch unfolded with
  | ?f _ => lazymatch head_of f with match _ with _ => _ end => unfolded_call unfolded | _ => unfolded end
  | _ => unfolded
  end.

(** Uses what is known of the value of [m], or else takes a case for it, unless a recursion gets it. *)
Ltac take_value w whole m next :=
  let split_off _ := reassociate whole m ltac:(fun f => rewrite (value_in_bind w m f)) in
  first
    [ match goal with H : value_in w m = _ |- _ => split_off tt; rewrite H end
    | assert_fails (constr_eq next tt); assert_fails (continues_recursively next);
      split_off tt; destruct (value_in w m) eqn:? ].

(** Takes one step in [value_in w whole], which occurs in the goal. [whole] starts with [m], and [next]
    is the function that gets its value, or [tt]. *)
Ltac world_step w whole m next :=
  lazymatch m with
  | ?earlier >>= ?f => first [world_step w whole earlier f | take_value w whole m next]
  | pure ?x =>
      lazymatch next with
      | tt => change (value_in w whole) with (Some x)
      | _ => change (m >>= next) with (next x)
      end
  | choose ?id ?x ?y =>
      reassociate whole m ltac:(fun f => rewrite (bind_choose id x y f));
      cbv beta; rewrite (value_in_choose w id); destruct (w id) eqn:?
  | stop _ => lazymatch type of whole with Free ?A => change (value_in w whole) with (@None A) end
  | match ?x with _ => _ end => tryif is_var x then destruct x else destruct x eqn:?
  | _ =>
      first
        [ unfold_recursion m
        | let unfolded := unfolded_call m in change m with unfolded
        | take_value w whole m next ]
  end.

(** Runs each computation under [value_in], in the goal and in the hypotheses, as far as it can: through
    calls, binds and matches, with a case for each side of a choice. It stops before a recursion on
    fuel or on a value that it does not know, where an induction hypothesis fits. *)
Ltac follow_world :=
  let step _ := match goal with |- context [value_in ?w ?m] => world_step w m m tt end in
  repeat first
    [ discriminate
    | match goal with
      | H : Some _ = Some _ |- _ => injection H; clear H; intros; subst
      | H : context [value_in _ _] |- _ =>
          lazymatch type of H with _ = _ => idtac end;
          revert H; cbv beta iota zeta;
          lazymatch goal with
          | |- ?claim -> _ => match claim with context [value_in ?w ?m] => world_step w m m tt end
          end;
          cbv beta iota; intro H
      end
    | cbv beta iota zeta; step tt; cbv beta iota ];
  repeat match goal with
    | H : context [?xs >>= to_list_rec] |- _ => progress fold (to_list xs) in H
    | |- context [?xs >>= to_list_rec] => progress fold (to_list xs)
    end.

(** Induction on [m] as it is in the world [w], whichever choices it comes from. [principle] is its type's
    [T_induction]. Each case knows [value_in w m]: a constructor, or in the last case [None]. *)
Tactic Notation "induction_in" constr(w) hyp(m) "as" simple_intropattern(cases) "using" uconstr(principle) :=
  repeat match goal with H : context [m] |- _ => revert H end;
  pattern m;
  lazymatch goal with |- ?P _ => refine ((_ : all_like w P m) m eq_refl) end;
  induction m as cases using principle;
  try (apply all_like_propagates; [assumption |];
       match goal with H : forall _, all_like _ _ (?next _) |- _ => clear H; clear dependent next end;
       repeat match goal with shape : Shape |- _ => clear shape end);
  repeat match goal with H : all_like _ _ _ |- _ => specialize (H _ eq_refl); cbv beta in H end;
  let known := fresh "known" in intros m known; cbn [value_in] in known.
