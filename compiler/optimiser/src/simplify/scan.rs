//! Finds the summary of a finished function.

use curryc_core::{Case, Expr, Function, Name, Pattern, Var};

use super::store::Store;
use super::summary::{Interest, Summary};
use crate::terms::{VarTable, branches, for_each_tail, is_atom, is_computation, is_small, stops};
use crate::usage::Usage;

impl Summary {
    pub fn of(function: &Function, usages: &[Usage], store: &Store) -> Self {
        let mut scan = Scan {
            store,
            name: function.name,
            usages,
            roles: VarTable::default(),
            summary: Self { is_leaf: true, is_self_contained: true, ..Self::default() },
            is_replaced: vec![false; function.parameters.len()],
            consumes_itself: false,
        };
        scan.summary.interests.resize(function.parameters.len(), Interest::default());
        for (position, parameter) in function.parameters.iter().enumerate() {
            *scan.roles.at(*parameter) = Role::Parameter(position);
        }
        for_each_tail(&function.body, &mut |tail| scan.tail(tail));
        scan.visit(&function.body, Position { is_tail: true, is_in_lambda: false });
        let mut summary = scan.summary;
        summary.produces &= !scan.consumes_itself;
        for (position, interest) in summary.interests.iter_mut().enumerate() {
            interest.is_consumed &=
                usages[position].is_linear() && !interest.is_kept && !scan.is_replaced[position];
        }
        summary
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Role {
    #[default]
    Other,
    Parameter(usize),
    FieldOf(usize),
    Join,
}

#[derive(Clone, Copy)]
struct Position {
    is_tail: bool,
    is_in_lambda: bool,
}

struct Scan<'a, 'p> {
    store: &'a Store<'p>,
    name: Name,
    usages: &'a [Usage],
    roles: VarTable<Role>,
    summary: Summary,
    /// For each parameter, whether a recursive call passes neither it nor a field of it.
    is_replaced: Vec<bool>,
    /// Whether it takes the result of a recursive call apart.
    consumes_itself: bool,
}

impl Scan<'_, '_> {
    fn tail(&mut self, tail: &Expr) {
        self.summary.has_tail_call |= matches!(tail, Expr::Call(..) | Expr::Var(_));
        match tail {
            Expr::Lambda(..) => self.summary.returns_function = true,
            Expr::Call(name, arguments) if arguments.len() < self.store.arity(*name) => {
                self.summary.returns_function = true;
            }
            Expr::Call(name, arguments) if *name != self.name => {
                let callee = self.store.template(*name).map(|callee| &callee.summary);
                self.summary.returns_function |= callee.is_none_or(|it| it.returns_function);
                self.summary.produces |= self.is_production(*name, arguments);
            }
            Expr::Construct(_, fields) => {
                self.summary.returns_constructor = true;
                self.summary.cells += usize::from(!fields.is_empty());
                self.summary.produces |= fields.iter().any(|field| self.goes_on(field));
            }
            _ => self.summary.returns_constructor |= is_computation(tail),
        }
    }

    /// Whether this field of a result is the rest of the structure.
    fn goes_on(&self, field: &Expr) -> bool {
        let mut found = false;
        for_each_tail(field, &mut |tail| {
            found |=
                matches!(tail, Expr::Call(name, arguments) if self.is_production(*name, arguments));
        });
        found
    }

    fn is_production(&self, name: Name, arguments: &[Expr]) -> bool {
        !arguments.is_empty()
            && arguments.len() == self.store.arity(name)
            && self.store.template(name).is_none_or(|callee| callee.summary.produces)
    }

    fn visit(&mut self, expr: &Expr, position: Position) {
        let inner = Position { is_tail: false, ..position };
        match expr {
            Expr::Var(var) => {
                if let Role::Parameter(at) = self.roles.get(*var) {
                    self.summary.interests[at].is_kept |= !position.is_tail;
                }
            }
            Expr::Literal(_) | Expr::Fail => {}
            Expr::Call(name, arguments) => self.call(*name, arguments, inner),
            Expr::Apply(function, arguments) => {
                let role =
                    if let Expr::Var(var) = **function { self.roles.get(var) } else { Role::Other };
                if let Role::Parameter(at) = role {
                    self.summary.interests[at].is_applied = true;
                }
                if role != Role::Join {
                    self.note_call(true, inner);
                }
                self.visit(function, inner);
                arguments.iter().for_each(|argument| self.lazy(argument, inner));
            }
            Expr::Lambda(_, body) => {
                self.summary.cost += 3;
                self.visit(body, Position { is_tail: false, is_in_lambda: true });
            }
            Expr::Let(var, value, body) => {
                if let Expr::Lambda(_, join) = &**value {
                    *self.roles.at(*var) = Role::Join;
                    self.summary.cost += 1;
                    self.visit(join, position);
                } else {
                    self.lazy(value, inner);
                }
                self.visit(body, position);
            }
            Expr::Case(case) => self.case(case, position),
            _ => {
                self.summary.cost += usize::from(!is_atom(expr));
                let is_work = matches!(expr, Expr::Primitive(..) | Expr::LetRec(..));
                if is_work && !is_computation(expr) && !stops(expr) {
                    self.note_call(true, inner);
                }
                expr.for_each_child(|child| self.lazy(child, inner));
            }
        }
    }

    fn lazy(&mut self, expr: &Expr, position: Position) {
        if !matches!(expr, Expr::Var(_) | Expr::Literal(_) | Expr::Construct(..) | Expr::Lambda(..))
        {
            self.summary.cost += 2;
        }
        self.visit(expr, position);
    }

    fn note_call(&mut self, is_work: bool, position: Position) {
        self.summary.cost += 2;
        self.summary.is_leaf = false;
        self.summary.is_self_contained = false;
        self.summary.works |= is_work && !position.is_in_lambda;
    }

    fn case(&mut self, case: &Case, position: Position) {
        self.summary.cost += case.arms.len().max(2) - 1;
        if let Expr::Var(var) = case.scrutinee
            && let Role::Parameter(at) = self.roles.get(var)
        {
            *self.roles.at(case.binder) = Role::Parameter(at);
            let interest = &mut self.summary.interests[at];
            interest.is_matched |= !case.arms.is_empty();
            self.is_replaced[at] |= self.usages[case.binder.id as usize].count > 0;
            for arm in &case.arms {
                if let Pattern::Constructor(_, fields) = &arm.pattern {
                    fields.iter().for_each(|field| *self.roles.at(*field) = Role::FieldOf(at));
                }
            }
        } else {
            self.consumes_itself |= self.is_recursive_call(&case.scrutinee);
            self.summary.cost -=
                usize::from(is_computation(&case.scrutinee) && case.arms.is_empty());
            self.visit(&case.scrutinee, Position { is_tail: false, ..position });
        }
        branches(case).for_each(|branch| self.visit(branch, position));
    }

    fn is_recursive_call(&self, expr: &Expr) -> bool {
        matches!(expr, Expr::Call(name, _) if *name == self.name)
    }

    fn call(&mut self, name: Name, arguments: &[Expr], position: Position) {
        let store = self.store;
        let callee = store.template(name).map(|callee| &callee.summary);
        if name == self.name {
            self.summary.cost += 2;
            self.summary.is_leaf = false;
        } else if arguments.len() >= store.arity(name) {
            let is_free = |it: &Summary| {
                (it.returns_function && !it.works) || (it.produces && it.is_self_contained)
            };
            // An open constant is never inlined, so it will have a cache of its own.
            self.note_call(!callee.map_or(store.arity(name) == 0, is_free), position);
        }
        for (at, argument) in arguments.iter().enumerate() {
            let unknown = Interest { is_applied: true, is_consumed: true, ..Interest::default() };
            let wanted = match callee {
                Some(callee) => callee.interests.get(at).copied().unwrap_or_default(),
                None => unknown,
            };
            self.consumes_itself |=
                self.is_recursive_call(argument) && (wanted.is_matched || wanted.is_consumed);
            let is_own_parameter = name == self.name && at < self.is_replaced.len();
            match argument {
                Expr::Var(var) if is_own_parameter => self.pass_back(*var, at),
                Expr::Var(var) => self.pass_on(*var, wanted),
                _ => {
                    if is_own_parameter {
                        self.is_replaced[at] |= !self.is_independent(argument, at);
                        self.summary.interests[at].is_rebuilt = true;
                    }
                    self.lazy(argument, position);
                }
            }
        }
    }

    /// Whether `argument` starts a new traversal, rather than wrapping the rest of this one.
    fn is_independent(&self, argument: &Expr, parameter: usize) -> bool {
        let own = [Role::Parameter(parameter), Role::FieldOf(parameter)];
        is_small(
            argument,
            100,
            |part| !matches!(part, Expr::Var(var) if own.contains(&self.roles.get(*var))),
        )
    }

    /// Notes that a recursive call has `var` at that position.
    fn pass_back(&mut self, var: Var, position: usize) {
        match self.roles.get(var) {
            Role::Parameter(at) if at == position => {}
            Role::FieldOf(at) if at == position => self.descend(var, at),
            _ => {
                self.is_replaced[position] |= self.roles.get(var) != Role::Other;
                self.pass_on(var, Interest::default());
            }
        }
    }

    fn pass_on(&mut self, var: Var, wanted: Interest) {
        match self.roles.get(var) {
            Role::Parameter(at) => {
                let interest = &mut self.summary.interests[at];
                interest.is_applied |= wanted.is_applied && !wanted.is_rebuilt;
                interest.is_matched |= wanted.is_matched;
                interest.is_kept |= wanted.is_kept || !(wanted.is_matched || wanted.is_consumed);
                if wanted.is_consumed {
                    interest.forks_between_cells |= wanted.forks_between_cells;
                    self.descend(var, at);
                }
            }
            Role::FieldOf(at) if wanted.is_consumed => self.descend(var, at),
            _ => {}
        }
    }

    /// Notes that the traversal of a parameter goes on with `var`.
    fn descend(&mut self, var: Var, parameter: usize) {
        let usage = self.usages[var.id as usize];
        let interest = &mut self.summary.interests[parameter];
        interest.is_consumed |= usage.is_linear();
        interest.forks_between_cells |= usage.is_after_fork;
    }
}
