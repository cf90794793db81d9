//! Strict unification, `=:=`, and the lazy unification of functional patterns, `=:<=`.
//!
//! Both recurse on all fields but the last, and loop on that. When a pair of fields has to wait,
//! the later ones go on, as if they were joined by `&`.

use super::residuation::OTHER_FIELDS;
use crate::Machine;
use crate::eval::{Demand, Entry, Info};
use crate::memory::{Kind, PENDING, Value, id};

static LAZY_BINDING: Info = Info::cell("=:<=", Kind::LazyBinding, 1);
static UNIFY: Info = Info::new("=:=", Entry::A2(Machine::unify));
static UNIFY_LAZILY: Info = Info::new("=:<=", Entry::A2(Machine::unify_lazily));

/// These take two records and the index of the first pair of fields to unify.
static FIELDS: Info = Info::new(
    "=:=",
    Entry::A3(|m, a, b, first| match m.unify_fields(a, b, first.as_index(), false) {
        Some((a, b)) => m.unify(a, b),
        None => PENDING,
    }),
);
static FIELDS_LAZILY: Info = Info::new(
    "=:<=",
    Entry::A3(|m, a, b, first| match m.unify_fields(a, b, first.as_index(), true) {
        Some((a, b)) => m.unify_lazily(a, b),
        None => PENDING,
    }),
);

/// What comparing two head normal forms leaves to do.
enum Step {
    Done(Value),
    /// Unify the fields of these records, which have at least one.
    Fields(Value, Value),
}

enum Inspection {
    Occurs,
    Evaluated,
    Unfinished,
}

/// One walk over the evaluated part of a term to which a variable is being bound.
struct Skeleton {
    variable: Value,
    /// How many more records it may look into. It bounds the native stack, and ends on cyclic
    /// terms. What lies beyond counts as unevaluated.
    budget: u32,
    /// A new variable for each unevaluated part, and that part.
    variables: Vec<Value>,
    parts: Vec<Value>,
}

impl Machine {
    pub fn unify(&mut self, mut a: Value, mut b: Value) -> Value {
        loop {
            if self.interrupted() {
                return self.retry2(a, b, &UNIFY);
            }
            (a, b) = (self.known(a), self.known(b));
            let step = if a.is_special() || b.is_special() {
                self.unify_cells(a, b)
            } else {
                self.compare_heads(a, b)
            };
            (a, b) = match step {
                Step::Done(result) => return result,
                Step::Fields(a, b) => match self.unify_fields(a, b, 0, false) {
                    Some(last) => last,
                    None => return PENDING,
                },
            };
        }
    }

    /// At least one of the two is a cell.
    #[inline(never)]
    fn unify_cells(&mut self, a: Value, b: Value) -> Step {
        match self.heads(a, b, &Demand::Head) {
            None => Step::Done(self.retry2(a, b, &UNIFY)),
            Some((a, b)) if a.is_special() => self.bind_strictly(a, b),
            Some((a, b)) if b.is_special() => self.bind_strictly(b, a),
            Some((a, b)) => self.compare_heads(a, b),
        }
    }

    pub fn unify_lazily(&mut self, mut pattern: Value, mut term: Value) -> Value {
        loop {
            let head =
                if self.interrupted() { PENDING } else { self.eval(pattern, &Demand::Pattern) };
            if head.is_pending() {
                return self.retry2(pattern, term, &UNIFY_LAZILY);
            }
            if head.is_special() {
                return self.bind_lazily(head, term);
            }
            let step = match self.eval(term, &Demand::Head) {
                PENDING => return self.retry2(head, term, &UNIFY_LAZILY),
                term if term.is_special() => self.bind_to_pattern(term, head),
                term => self.compare_heads(head, term),
            };
            (pattern, term) = match step {
                Step::Done(result) => return result,
                Step::Fields(a, b) => match self.unify_fields(a, b, 0, true) {
                    Some(last) => last,
                    None => return PENDING,
                },
            };
        }
    }

    /// Unifies all pairs of fields from `first` on but the last, which it returns.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unify_fields(
        &mut self,
        a: Value,
        b: Value,
        first: usize,
        lazily: bool,
    ) -> Option<(Value, Value)> {
        let last = a.header().size() - 1;
        for index in first..last {
            let (x, y) = (a.field(index), b.field(index));
            let result = if lazily { self.unify_lazily(x, y) } else { self.unify(x, y) };
            if result.is_pending() {
                if self.evaluator.reason().keeps_frames() {
                    let rest = if lazily { &FIELDS_LAZILY } else { &FIELDS };
                    let rest = self.thunk(rest, &[a, b, Value::index(index + 1)]);
                    self.then1(rest, &OTHER_FIELDS);
                }
                return None;
            }
        }
        Some((a.field(last), b.field(last)))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn compare_heads(&mut self, a: Value, b: Value) -> Step {
        let equal = if !a.is_object() || !b.is_object() {
            a == b
        } else if a.header() != b.header() {
            false
        } else if a.record_id() < id::INTERNAL {
            return Step::Fields(a, b);
        } else if a.record_id() == id::FLOAT {
            a.as_float() == b.as_float()
        } else {
            a == b || a.header().is_raw() && a.fields() == b.fields()
        };
        Step::Done(if equal { Value::TRUE } else { self.fail() })
    }

    fn bind_strictly(&mut self, variable: Value, term: Value) -> Step {
        if term == variable {
            return Step::Done(Value::TRUE);
        }
        // The younger points to the older, so that answers show the goal's own variables.
        let is_older = term.is_special() && variable.variable_id() < term.variable_id();
        let (variable, term) = if is_older { (term, variable) } else { (variable, term) };
        if self.is_rigid(variable) {
            return Step::Done(self.fail());
        }
        if term.is_special() || !term.is_data() {
            self.bind(variable, term);
            return Step::Done(Value::TRUE);
        }
        let mut walk = Skeleton { variable, budget: 128, variables: Vec::new(), parts: Vec::new() };
        let Some(skeleton) = self.skeleton(term, &mut walk) else { return Step::Done(self.fail()) };
        if walk.budget == 0 {
            match self.inspect(term, variable) {
                Inspection::Occurs => return Step::Done(self.fail()),
                Inspection::Evaluated => {
                    self.bind(variable, term);
                    return Step::Done(Value::TRUE);
                }
                Inspection::Unfinished => {}
            }
        }
        self.bind(variable, skeleton);
        if walk.parts.is_empty() {
            return Step::Done(Value::TRUE);
        }
        Step::Fields(self.data(id::PLAIN, &walk.variables), self.data(id::PLAIN, &walk.parts))
    }

    /// Looks through a large term in the order of its evaluation, up to an unevaluated part.
    fn inspect(&self, term: Value, variable: Value) -> Inspection {
        let mut parts = vec![term];
        let mut steps = 0u64;
        while let Some(part) = parts.pop() {
            let part = self.peek(part);
            if part == variable {
                return Inspection::Occurs;
            }
            if part.is_special() && part.kind() != Kind::Variable {
                return Inspection::Unfinished;
            }
            if !part.is_special() && part.is_data() {
                // More steps than the heap has words mean a cycle, or much sharing.
                steps += 1;
                if steps > self.memory.used_words() as u64 {
                    return Inspection::Unfinished;
                }
                parts.extend(part.fields().iter().rev());
            }
        }
        Inspection::Evaluated
    }

    /// The term with new variables for its first unevaluated part and for all that follow, unless the
    /// variable occurs before that. Whether a later part happens to be evaluated must not matter,
    /// or the order of forks would depend on what other branches have done.
    fn skeleton(&mut self, original: Value, walk: &mut Skeleton) -> Option<Value> {
        let term = self.peek(original);
        let is_variable = term.is_special() && term.kind() == Kind::Variable;
        let is_beyond = !walk.parts.is_empty();
        if !is_beyond && (is_variable || !term.is_special() && !term.is_data()) {
            return (term != walk.variable).then_some(original);
        }
        if is_beyond || term.is_special() || walk.budget == 0 {
            let variable = self.variable();
            walk.variables.push(variable);
            walk.parts.push(term);
            return Some(variable);
        }
        walk.budget -= 1;
        let mut copy = term;
        for index in 0..term.header().size() {
            let field = self.skeleton(term.field(index), walk)?;
            if field != term.field(index) {
                if copy == term {
                    copy = self.memory.duplicate(term);
                }
                copy.set_field(index, field);
            }
        }
        Some(if copy == term { original } else { copy })
    }

    /// A variable of the pattern takes the term as it is. Met again, it asks for strict equality.
    fn bind_lazily(&mut self, variable: Value, term: Value) -> Value {
        if variable.kind() == Kind::LazyBinding {
            return self.unify(variable.bound_term(), term);
        }
        if self.peek(term) != variable {
            if self.is_rigid(variable) {
                return self.fail();
            }
            let binding = self.thunk(&LAZY_BINDING, &[term]);
            self.bind(variable, binding);
        }
        Value::TRUE
    }

    fn bind_to_pattern(&mut self, variable: Value, pattern: Value) -> Step {
        if self.is_rigid(variable) {
            return Step::Done(self.fail());
        }
        if !pattern.is_data() {
            self.bind(variable, pattern);
            return Step::Done(Value::TRUE);
        }
        let term = self.with_fresh_fields(pattern.record_id(), pattern.header().size());
        self.bind(variable, term);
        Step::Fields(pattern, term)
    }
}
