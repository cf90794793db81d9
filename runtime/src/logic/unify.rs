//! Strict unification, `=:=`, and the lazy unification of functional patterns, `=:<=`.
//!
//! Both recurse on all fields but the last, and loop on that. When a pair of fields has to wait,
//! the later ones go on, as if they were joined by `&`.

use super::residuation::OTHER_FIELDS;
use crate::Machine;
use crate::eval::{Demand, Entry, Info};
use crate::memory::{Kind, PENDING, Value, id};
use crate::search::{Atom, TopLevel};

static LAZY_BINDING: Info = Info::cell("=:<=", Kind::LazyBinding, 1);
static UNIFY: Info = Info::new("=:=", Entry::A2(Machine::unify));
static UNIFY_LAZILY: Info = Info::new("=:<=", Entry::A2(Machine::unify_lazily));

/// These take two records and the index of the first pair of fields to unify.
static FIELDS: Info =
    Info::new("=:=", Entry::A3(|m, a, b, first| m.unify_records(a, b, first.as_index())));
static FIELDS_LAZILY: Info = Info::new(
    "=:<=",
    Entry::A3(|m, a, b, first| match m.unify_fields(a, b, first.as_index(), true) {
        Some((a, b)) => m.unify_lazily(a, b),
        None => PENDING,
    }),
);

/// So many records of a term are looked through on the native stack.
const SHALLOW: u32 = 128;

/// So many fields are compared between two polls.
const LONGEST_LOOK: u32 = 1 << 12;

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
    #[inline]
    pub fn unify(&mut self, a: Value, b: Value) -> Value {
        if !a.is_special()
            && !b.is_special()
            && a.is_data()
            && b.is_object()
            && a.header() == b.header()
        {
            return self.unify_records(a, b, 0);
        }
        self.unify_any(a, b)
    }

    #[inline(never)]
    fn unify_any(&mut self, a: Value, b: Value) -> Value {
        match self.unify_heads(a, b) {
            Step::Done(result) => result,
            Step::Fields(a, b) => self.unify_records(a, b, 0),
        }
    }

    /// Unifies the fields of two records from `first` on. Most attempts fail, so it looks for a clash
    /// before it binds anything, as far as that needs no evaluation.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unify_records(&mut self, a: Value, b: Value, first: usize) -> Value {
        if a.header().size() > 2 {
            self.unify_wide(a, b, first)
        } else {
            self.unify_deep(a, b, first)
        }
    }

    /// Looks along the fields, past variables.
    #[inline(never)]
    fn unify_wide(&mut self, a: Value, b: Value, first: usize) -> Value {
        let reader = self.search.reader();
        for index in first..a.header().size() {
            match reader.atom(a.field(index)) {
                Atom::Immediate(x) => match reader.atom(b.field(index)) {
                    Atom::Immediate(y) if x != y => return self.fail(),
                    Atom::Other => break,
                    _ => {}
                },
                Atom::Variable if !matches!(reader.atom(b.field(index)), Atom::Other) => {}
                _ => break,
            }
        }
        self.bind_records(a, b, first)
    }

    /// Goes down the last fields, for as long as all is equal.
    #[inline(never)]
    fn unify_deep(&mut self, mut a: Value, mut b: Value, mut first: usize) -> Value {
        let mut reader = self.search.reader();
        for _ in 0..LONGEST_LOOK {
            let (x, y) = (reader.follow(a.field(first)), reader.follow(b.field(first)));
            let is_last = first + 1 == a.header().size();
            if x.is_special() || y.is_special() {
                break;
            } else if x.is_object() && y.is_object() {
                if !is_last || !x.is_data() || x.header().ageless() != y.header().ageless() {
                    break;
                }
                (a, b, first) = (x, y, 0);
            } else if x != y {
                return self.fail();
            } else if is_last {
                self.search.depend_on(reader.level());
                return Value::TRUE;
            } else {
                first += 1;
            }
        }
        self.search.depend_on(reader.level());
        self.bind_records(a, b, first)
    }

    #[inline(never)]
    fn bind_records(&mut self, a: Value, b: Value, first: usize) -> Value {
        if self.interrupted() {
            return self.retry3(a, b, Value::index(first), &FIELDS);
        }
        let Some(index) = self.unify_atoms(a, b, first) else { return self.fail() };
        if index == a.header().size() {
            return Value::TRUE;
        }
        let Some((x, y)) = self.unify_fields(a, b, index, false) else { return PENDING };
        match self.unify_heads(x, y) {
            Step::Done(result) => result,
            Step::Fields(a, b) => self.unify_records(a, b, 0),
        }
    }

    /// What needs no evaluation is done here, and the rest apart.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unify_heads(&mut self, a: Value, b: Value) -> Step {
        let (a, b) = (self.known(a), self.known(b));
        let (variable, term) = match (a.is_special(), b.is_special()) {
            (false, false) => return self.compare_heads(a, b),
            (true, false) if a.is_fresh_variable() => (a, b),
            (false, true) if b.is_fresh_variable() => (b, a),
            (true, true) if a.is_fresh_variable() && b.is_fresh_variable() && a != b => {
                if a.variable_id() < b.variable_id() { (b, a) } else { (a, b) }
            }
            _ => return self.unify_cells(a, b),
        };
        let mut budget = SHALLOW;
        let is_leaf = term.is_special() || !term.is_data();
        match if is_leaf {
            Inspection::Evaluated
        } else {
            self.look_into(term, variable, &mut budget)
        } {
            Inspection::Occurs => Step::Done(self.fail()),
            Inspection::Evaluated if !self.is_rigid(variable) => {
                self.bind(variable, term);
                Step::Done(Value::TRUE)
            }
            _ => self.unify_cells(a, b),
        }
    }

    /// Like `inspect`, on the native stack, for a record that is small and easy to see through.
    fn look_into(&mut self, mut record: Value, variable: Value, budget: &mut u32) -> Inspection {
        'records: while *budget > 0 {
            *budget -= 1;
            if record.is_frozen() {
                return Inspection::Evaluated;
            }
            let mut fields = record.fields().iter();
            while let Some(&field) = fields.next() {
                let field = self.known(field);
                if field == variable {
                    return Inspection::Occurs;
                } else if field.is_special() {
                    if !field.is_fresh_variable() {
                        return Inspection::Unfinished;
                    }
                } else if field.is_data() && fields.len() == 0 {
                    record = field;
                    continue 'records;
                } else if field.is_data() {
                    match self.look_into(field, variable, budget) {
                        Inspection::Evaluated => {}
                        other => return other,
                    }
                }
            }
            return Inspection::Evaluated;
        }
        Inspection::Unfinished
    }

    /// Unifies fields that are variables or immediate, from `first` on. Returns the index of the first
    /// pair that is not like that, or `None` at a clash.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unify_atoms(&mut self, a: Value, b: Value, first: usize) -> Option<usize> {
        let (memory, last_rigid_id) = (&mut self.memory, self.logic.last_rigid_id);
        let is_free = |cell: Value| {
            cell.is_fresh_variable()
                && cell.waiters().is_none()
                && cell.variable_id() > last_rigid_id
        };
        let work = |top: &mut TopLevel| {
            let size = a.header().size();
            for index in first..size {
                let (x, y) = (top.follow(a.field(index)), top.follow(b.field(index)));
                match (x.is_special(), y.is_special()) {
                    (false, false) if x.is_object() && y.is_object() => return Some(index),
                    (false, false) if x == y => {}
                    (false, false) => return None,
                    (true, false) if !y.is_object() && is_free(x) => top.bind(memory, x, y),
                    (false, true) if !x.is_object() && is_free(y) => top.bind(memory, y, x),
                    (true, true) if x != y && is_free(x) && is_free(y) => {
                        let (younger, older) =
                            if x.variable_id() < y.variable_id() { (y, x) } else { (x, y) };
                        top.bind(memory, younger, older);
                    }
                    _ => return Some(index),
                }
            }
            Some(size)
        };
        self.search.at_top_level(work).unwrap_or(Some(first))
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
        } else if a.header().ageless() != b.header().ageless() {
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
        let mut walk =
            Skeleton { variable, budget: SHALLOW, variables: Vec::new(), parts: Vec::new() };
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
            if !part.is_special() && part.is_data() && !part.is_frozen() {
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
        // Or a recursion over functional patterns would pile binding upon binding.
        let term = self.peek(term);
        if term != variable {
            if self.is_rigid(variable) {
                return self.fail();
            }
            let binding = self.thunk(&LAZY_BINDING, &[term]);
            self.bind(variable, binding);
        }
        Value::TRUE
    }

    #[inline]
    pub fn assign(&mut self, variable: Value, term: Value) -> Value {
        let term = self.known(term);
        self.search.assert(&mut self.memory, variable, term);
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
