//! Cuts a very deep function into shallow ones.
//!
//! The passes after linking recurse on expressions, some take time in the square of their depth, and
//! rustc gives up on deeply nested blocks. A part becomes a function of its free variables. Its call
//! is evaluated when the part would have been, so the values and the forks stay as they were.

use curryc_core::{Expr, Function, Name, Program, Var, VarSupply};

use super::build;

/// A function up to this depth stays whole, and the optimiser sees all of it.
const DEEPEST_WHOLE: usize = 2000;
const DEEPEST_PART: usize = 200;
const MOST_PARAMETERS: usize = 500;

pub(super) fn cut_deep_functions(program: &mut Program) {
    let mut parts = Vec::new();
    for function in program.functions.values_mut().filter(|it| depth(&it.body) > DEEPEST_WHOLE) {
        let mut body = function.body.take();
        let mut cutter = Cutter { whole: function, first: parts.len(), parts: &mut parts };
        body.for_each_child_mut(|child| _ = cutter.cut(child));
        function.body = body;
    }
    program.functions.extend(parts.into_iter().map(|part| (part.name, part)));
}

/// Constant data has none: it becomes a table, however long it is.
fn depth(expr: &Expr) -> usize {
    let mut deepest = 0;
    expr.for_each_child(|child| deepest = deepest.max(depth(child)));
    above(expr, deepest)
}

fn above(expr: &Expr, children: usize) -> usize {
    match expr {
        Expr::Literal(_) | Expr::Construct(..) if children == 0 => 0,
        _ => children + 1,
    }
}

struct Cutter<'a> {
    whole: &'a Function,
    parts: &'a mut Vec<Function>,
    /// The first of the parts that are this function's.
    first: usize,
}

impl Cutter<'_> {
    /// Gives the depth that is left.
    fn cut(&mut self, expr: &mut Expr) -> usize {
        let mut deepest = 0;
        expr.for_each_child_mut(|child| deepest = deepest.max(self.cut(child)));
        // A local function stays where its calls can see it.
        if matches!(expr, Expr::Lambda(..)) {
            return deepest;
        }
        let depth = above(expr, deepest);
        // After a part with too many variables, the next try is at twice its depth.
        if !depth.is_multiple_of(DEEPEST_PART) || !(depth / DEEPEST_PART).is_power_of_two() {
            return depth;
        }
        let Function { name, origin, parameters, dictionaries, .. } = self.whole;
        let is_dictionary = |var: &Var| parameters[..*dictionaries].contains(var);
        let (dictionaries, others): (Vec<_>, _) =
            expr.free_variables().into_iter().partition(is_dictionary);
        if others.len() > MOST_PARAMETERS {
            return depth;
        }
        let name =
            Name::new(name.module, format!("{}#part{}", name.name, self.parts.len() - self.first));
        let (count, parameters) = (dictionaries.len(), [dictionaries, others].concat());
        let mut body = std::mem::replace(expr, Expr::Call(name, build::variables(&parameters)));
        let parameters = number_anew(&parameters, &mut body);
        self.parts.push(Function {
            dictionaries: count,
            origin: *origin,
            ..build::function(name, parameters, body)
        });
        1
    }
}

/// Passes keep tables by the numbers of a function's variables, so a part must count from 0.
fn number_anew(parameters: &[Var], body: &mut Expr) -> Vec<Var> {
    let mut function = Expr::Lambda(parameters.to_vec(), Box::new(body.take()));
    function.refresh(&mut VarSupply::default());
    let Expr::Lambda(parameters, inside) = function else { unreachable!("it is still a lambda") };
    *body = *inside;
    parameters
}
