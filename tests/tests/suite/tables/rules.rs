//! Random recursive rules over small numbers, as Curry and with their least fixed point.

use std::collections::BTreeSet;

/// Arguments and values lie below this.
pub const SIZE: i64 = 5;

type Values = BTreeSet<i64>;

/// By operation, and then by argument.
pub type Tables = Vec<Vec<Values>>;

enum Term {
    Number(i64),
    /// By its depth among the bindings. The parameter is 0.
    Variable(usize),
    Fail,
    Call(usize, Box<Term>),
    Choice(Box<Term>, Box<Term>),
    Sum(Box<Term>, Box<Term>),
    /// The second, where the first is even.
    Guard(Box<Term>, Box<Term>),
    /// A binding and its body, and one of the ways to write that.
    Let(Box<Term>, Box<Term>, u8),
    /// The sum of the values of a call in an earlier layer, and one of the ways to find that.
    Total(usize, Box<Term>, u8),
}

/// The operations of a layer call each other and those of earlier layers.
pub struct Rules(Vec<Vec<Term>>);

pub const HELPERS: &str = "
import Control.Search.SetFunctions
import Control.Search.Unsafe
import Data.List (sum)

whereEven :: Int -> Int -> Int
whereEven test value | even test = value
";

struct Maker<'a> {
    random: &'a mut fastrand::Rng,
    /// How many operations the earlier layers have, and how many with this one.
    earlier: usize,
    all: usize,
}

impl Maker<'_> {
    fn term(&mut self, depth: u32, variables: usize) -> Box<Term> {
        let (kind, way) =
            (self.random.u8(if depth == 0 { 0..4 } else { 0..20 }), self.random.u8(..3));
        let (any, earlier) =
            (self.random.usize(..self.all), self.random.usize(..self.earlier.max(1)));
        let (number, variable) = (self.random.i64(0..SIZE), self.random.usize(..variables));
        let has_earlier = self.earlier > 0;
        let mut part = |more| self.term(depth - 1, variables + more);
        Box::new(match kind {
            0 => Term::Number(number),
            1..4 => Term::Variable(variable),
            4 => Term::Fail,
            5..8 => Term::Choice(part(0), part(0)),
            8..10 => Term::Sum(part(0), part(0)),
            10..12 => Term::Guard(part(0), part(0)),
            12..14 => Term::Let(part(0), part(1), way),
            14 if has_earlier => Term::Total(earlier, part(0), way),
            _ => Term::Call(any, part(0)),
        })
    }
}

impl Rules {
    pub fn random(random: &mut fastrand::Rng) -> Self {
        let (mut layers, mut all) = (Vec::new(), 0);
        for _ in 0..random.usize(1..3) {
            let earlier = all;
            all += random.usize(1..4);
            let mut maker = Maker { random, earlier, all };
            let rule = |_| Term::Choice(maker.term(3, 1), maker.term(2, 1));
            layers.push((earlier..all).map(rule).collect());
        }
        Self(layers)
    }

    /// The operations are called `prefix` and their number.
    pub fn source(&self, prefix: &str) -> String {
        let rule = |(number, term): (usize, &Term)| {
            let (name, body) = (format!("{prefix}{number}"), term.source(prefix, 1));
            format!("{{-# TABLE {name} #-}}\n{name} :: Int -> Int\n{name} x0 = {body}\n")
        };
        self.0.iter().flatten().enumerate().map(rule).collect()
    }

    /// Applies all rules of a layer to all arguments, until nothing changes.
    pub fn fixed_point(&self) -> Tables {
        let mut tables = Tables::new();
        for layer in &self.0 {
            let first = tables.len();
            tables.resize(first + layer.len(), vec![Values::new(); SIZE as usize]);
            loop {
                let table = |term: &Term| (0..SIZE).map(|x| term.values(&tables, &[x])).collect();
                let next: Tables = layer.iter().map(table).collect();
                if next == tables[first..] {
                    break;
                }
                tables.splice(first.., next);
            }
        }
        tables
    }
}

impl Term {
    fn source(&self, prefix: &str, variables: usize) -> String {
        let write = |term: &Term| term.source(prefix, variables);
        match self {
            Self::Number(number) => number.to_string(),
            Self::Variable(depth) => format!("x{depth}"),
            Self::Fail => "failed".into(),
            Self::Call(number, argument) => format!("({prefix}{number} {})", write(argument)),
            Self::Choice(left, right) => format!("({} ? {})", write(left), write(right)),
            Self::Sum(left, right) => format!("(mod ({} + {}) {SIZE})", write(left), write(right)),
            Self::Guard(test, value) => format!("(whereEven {} {})", write(test), write(value)),
            Self::Let(value, body, way) => {
                let (x, value) = (format!("x{variables}"), format!("({} :: Int)", write(value)));
                let body = format!("({} :: Int)", body.source(prefix, variables + 1));
                match way {
                    // The body may or may not have evaluated the binding when it asks for a table.
                    0 => format!("(let {x} = {value} in {body} + 0 * {x})"),
                    1 => format!("(let {x} free in ({x} =:= {value}) &> {body})"),
                    // The body is a thread that waits for the binding.
                    _ => format!(
                        "(let {x}, r{x} free in (((0 == 0 * {x}) &> (r{x} =:= {body})) & ({x} =:= {value})) &> r{x})"
                    ),
                }
            }
            Self::Total(number, argument, way) => {
                let (name, argument) = (format!("{prefix}{number}"), write(argument));
                let values = match way {
                    0 => format!("(\\a -> allValues ({name} a)) $# {argument}"),
                    _ => format!("sortValues (set1 {name} {argument})"),
                };
                format!("(mod (sum ({values})) {SIZE})")
            }
        }
    }

    fn values(&self, tables: &Tables, variables: &[i64]) -> Values {
        let of = |term: &Term| term.values(tables, variables);
        let each = |term: &Term, rest: &dyn Fn(i64) -> Values| {
            of(term).into_iter().flat_map(rest).collect()
        };
        match self {
            Self::Number(number) => [*number].into(),
            Self::Variable(depth) => [variables[*depth]].into(),
            Self::Fail => Values::new(),
            Self::Call(number, argument) => {
                each(argument, &|x| tables[*number][x as usize].clone())
            }
            Self::Choice(left, right) => &of(left) | &of(right),
            Self::Sum(left, right) => {
                each(left, &|x| of(right).iter().map(|y| (x + y) % SIZE).collect())
            }
            Self::Guard(test, value) if of(test).iter().any(|x| x % 2 == 0) => of(value),
            Self::Guard(..) => Values::new(),
            Self::Let(value, body, _) => {
                each(value, &|x| body.values(tables, &[variables, &[x]].concat()))
            }
            Self::Total(number, argument, _) => {
                each(argument, &|x| [tables[*number][x as usize].iter().sum::<i64>() % SIZE].into())
            }
        }
    }
}
