//! From Core without local functions to terms.
//!
//! Tells dictionaries from values, calls the methods of known instances directly, and completes each
//! case. A newtype becomes a data type whose constructor is strict and whose pattern is lazy, which
//! no program can tell from the original.
//!
//! Types pass from the outside in, starting anew at each annotation. Where one does not fit, which
//! takes more polymorphism than a model has, the function is refused and never reaches Coq.

use curryc_core::{self as core, Expr, Name, Pattern, Primitive, Var, VarSupply};
use curryc_frontend::typed::Dictionary;
use curryc_frontend::types::{Scheme, Type};
use rustc_hash::FxHashMap;

use super::lift::Lifted;
use super::typing::{Typing, literal_type};
use super::{heads, inline, instantiation};
use crate::builtin;
use crate::catalogue::Catalogue;
use crate::obstacle::{DEEPEST, Obstacle};
use crate::term::{Call, Callee, Case, Head, Term};
use crate::types::{join_type, variables_in};

pub struct Converter<'a, 'b> {
    catalogue: &'b mut Catalogue<'a>,
    typing: &'b mut Typing,
    supply: &'b mut VarSupply,
    /// The functions that were local. Their bodies are not looked at.
    lifted: FxHashMap<Name, &'b Lifted>,
    depth: usize,
}

/// The scheme of a function that was local, over all the variables in it. Needs the types of what
/// it captures, which are known once the function around it is converted.
pub fn scheme_of(function: &Lifted, typing: &Typing) -> Option<Scheme> {
    let constraints = function.parameters.iter().filter_map(|&var| typing.constraint(var));
    let context: Vec<_> = constraints.cloned().collect();
    let captured = function.parameters[..function.captured].iter();
    let values = captured.filter(|&&var| typing.constraint(var).is_none());
    let types: Option<Vec<Type>> = values.map(|&var| typing.of_variable(var).cloned()).collect();
    let ty = join_type(types?.into_iter(), function.ty.clone());
    let constrained = context.iter().flat_map(|constraint| &constraint.arguments);
    Some(Scheme { variables: variables_in(constrained.chain([&ty])), context, ty })
}

impl<'a, 'b> Converter<'a, 'b> {
    pub fn new(
        catalogue: &'b mut Catalogue<'a>,
        typing: &'b mut Typing,
        supply: &'b mut VarSupply,
        functions: &'b [Lifted],
    ) -> Self {
        let lifted = functions.iter().filter(|f| f.local.is_some()).map(|f| (f.name, f)).collect();
        Self { catalogue, typing, supply, lifted, depth: 0 }
    }

    pub fn typing(&self) -> &Typing {
        self.typing
    }

    /// The body of a function of the type `ty`, whose parameters are no dictionaries.
    pub fn body(
        &mut self,
        parameters: &[Var],
        body: Expr,
        mut ty: &Type,
    ) -> Result<Term, Obstacle> {
        for &parameter in parameters {
            let (own, rest) = ty.as_function().ok_or(Obstacle::Untypable)?;
            self.typing.declare(parameter, own.clone());
            ty = rest;
        }
        self.term(body, ty)
    }

    fn term(&mut self, expr: Expr, ty: &Type) -> Result<Term, Obstacle> {
        // Simplifying makes a term shallower, so only what is far too deep is refused here.
        (self.depth < 10 * DEEPEST).then_some(()).ok_or(Obstacle::TooDeep)?;
        self.depth += 1;
        let term = self.bare_term(self.typing.strip(expr), ty);
        self.depth -= 1;
        term
    }

    fn bare_term(&mut self, expr: Expr, ty: &Type) -> Result<Term, Obstacle> {
        let fitting =
            |own: Option<&Type>, term| (own == Some(ty)).then_some(term).ok_or(Obstacle::Untypable);
        match expr {
            Expr::Var(var) => fitting(self.typing.of_variable(var), Term::Var(var)),
            Expr::Literal(literal) => {
                fitting(Some(&literal_type(&literal)), Term::Literal(literal))
            }
            // The survey has refused each free variable that is used.
            Expr::Fail | Expr::Free => Ok(Term::failed_at(ty)),
            Expr::Call(name, arguments) => self.call(name, arguments, ty),
            Expr::Apply(function, arguments) => self.application(*function, arguments, ty),
            Expr::Construct(name, arguments) => self.construction(name, arguments, ty),
            Expr::Choice(left, right) => {
                let arguments = vec![self.term(*left, ty)?, self.term(*right, ty)?];
                Ok(Term::call(builtin::choice(), vec![ty.clone()], arguments))
            }
            Expr::Primitive(Primitive::Operation(operation), arguments) => {
                let head = builtin::operation(operation).ok_or(Obstacle::operation(operation))?;
                self.call_of(head, Vec::new(), arguments, ty)
            }
            Expr::Primitive(Primitive::Action(_), _) => Err(Obstacle::Io),
            Expr::Primitive(Primitive::Foreign(_), _) => Err(Obstacle::External),
            Expr::Lambda(parameters, body) => {
                let body = self.body(&parameters, *body, ty)?;
                Ok(parameters
                    .into_iter()
                    .rfold(body, |body, var| Term::Lambda(var, Box::new(body))))
            }
            Expr::Let(var, value, body) => {
                let own = self.declare(var, &value, ty)?;
                Ok(Term::binding(var, self.term(*value, &own)?, self.term(*body, ty)?))
            }
            Expr::LetRec(bindings, body) => self.knot(bindings, *body, ty),
            Expr::Case(case) => self.case(*case, ty),
        }
    }

    /// The type of a variable that is bound around something of the type `scope`.
    fn declare(&mut self, var: Var, value: &Expr, scope: &Type) -> Result<Type, Obstacle> {
        let own = match self.typing.is_jump(var) {
            true => scope.clone(),
            false => self.typing.of_binding(var, value).ok_or(Obstacle::Untypable)?,
        };
        self.typing.declare(var, own.clone());
        Ok(own)
    }

    fn knot(
        &mut self,
        bindings: Vec<(Var, Expr)>,
        body: Expr,
        ty: &Type,
    ) -> Result<Term, Obstacle> {
        let types = bindings.iter().map(|(var, value)| self.declare(*var, value, ty));
        let types: Vec<Type> = types.collect::<Result<_, _>>()?;
        let values = bindings.into_iter().zip(&types);
        let values = values.map(|((var, value), own)| Ok((var, self.term(value, own)?)));
        Ok(Term::Knot(values.collect::<Result<_, _>>()?, Box::new(self.term(body, ty)?)))
    }

    fn case(&mut self, case: core::Case, ty: &Type) -> Result<Term, Obstacle> {
        let core::Case { scrutinee, binder, arms, default, .. } = case;
        let matched = self.declare(binder, &scrutinee, ty)?;
        let scrutinee = self.term(scrutinee, &matched)?;
        let default = (!self.is_exhaustive(&arms)).then(|| default.unwrap_or(Expr::Fail));
        let mut converted = Vec::new();
        for core::Arm { pattern, body } in arms {
            if let Pattern::Constructor(name, fields) = &pattern {
                let types = self.fields(*name, &matched)?;
                fields.iter().zip(types).for_each(|(&var, own)| self.typing.declare(var, own));
            }
            converted.push((pattern, self.term(body, ty)?));
        }
        let default = default.map(|body| self.term(body, ty)).transpose()?;
        Ok(Case { scrutinee, binder, arms: converted, default, ty: ty.clone() }.into())
    }

    fn is_exhaustive(&self, arms: &[core::Arm]) -> bool {
        let first = arms.first().map(|arm| &arm.pattern);
        let Some(Pattern::Constructor(name, _)) = first else { return false };
        let constructor = self.catalogue.environment.constructor(*name);
        constructor.is_some_and(|(_, definition)| definition.constructors().len() == arms.len())
    }

    /// The types of a constructor's fields in a value of the type `ty`.
    fn fields(&self, name: Name, ty: &Type) -> Result<Vec<Type>, Obstacle> {
        let found = self.catalogue.environment.constructor(name);
        let found = found.filter(|(_, definition)| ty.constructor() == Some(definition.name));
        let (constructor, definition) = found.ok_or(Obstacle::Untypable)?;
        let at_type = |field: &Type| field.substitute(&definition.parameters, ty.arguments());
        Ok(constructor.fields.iter().map(at_type).collect())
    }

    fn terms(&mut self, exprs: Vec<Expr>, types: &[Type]) -> Result<Vec<Term>, Obstacle> {
        exprs.into_iter().zip(types).map(|(expr, ty)| self.term(expr, ty)).collect()
    }

    fn types_of(&self, exprs: &[Expr]) -> Result<Vec<Type>, Obstacle> {
        exprs.iter().map(|expr| self.typing.of(expr).ok_or(Obstacle::Untypable)).collect()
    }

    fn construction(&mut self, name: Name, fields: Vec<Expr>, ty: &Type) -> Result<Term, Obstacle> {
        let mut types = self.fields(name, ty)?;
        let mut fields = self.terms(fields, &types)?;
        let built = |fields| Term::call(Head::constructor(name), ty.arguments().to_vec(), fields);
        let constructor = self.catalogue.environment.constructor(name);
        if constructor.is_some_and(|(_, definition)| definition.is_newtype())
            && let Some((inner, own)) = fields.pop().zip(types.pop())
        {
            let binder = self.supply.fresh("v");
            self.typing.declare(binder, own);
            return Ok(Case::strict(inner, binder, built(vec![Term::Var(binder)]), ty).into());
        }
        Ok(built(fields))
    }

    fn application(
        &mut self,
        function: Expr,
        arguments: Vec<Expr>,
        ty: &Type,
    ) -> Result<Term, Obstacle> {
        let joined = |first: Vec<Expr>, arguments| first.into_iter().chain(arguments).collect();
        match self.typing.strip(function) {
            function if arguments.is_empty() => self.term(function, ty),
            Expr::Call(name, first) => self.call(name, joined(first, arguments), ty),
            Expr::Apply(inner, first) => self.application(*inner, joined(first, arguments), ty),
            Expr::Lambda(parameters, body) if parameters.len() <= arguments.len() => {
                let mut arguments = arguments.into_iter();
                let bindings: Vec<_> = parameters.into_iter().zip(&mut arguments).collect();
                let body = Expr::Apply(body, arguments.collect());
                let bind = |body, (var, value)| Expr::Let(var, Box::new(value), Box::new(body));
                self.term(bindings.into_iter().rfold(body, bind), ty)
            }
            function => {
                let own = join_type(self.types_of(&arguments)?.into_iter(), ty.clone());
                let function = self.typing.annotate(function, own, self.supply);
                self.call_of(builtin::apply(), Vec::new(), joined(vec![function], arguments), ty)
            }
        }
    }

    fn call(&mut self, name: Name, mut arguments: Vec<Expr>, ty: &Type) -> Result<Term, Obstacle> {
        if let Some(&function) = self.lifted.get(&name) {
            let mut parameters = function.parameters.iter();
            let (dictionaries, values): (Vec<_>, _) = arguments.into_iter().partition(|_| {
                parameters.next().is_some_and(|&var| self.typing.constraint(var).is_some())
            });
            return self.call_of(
                Head::function(name),
                self.dictionaries(dictionaries)?,
                values,
                ty,
            );
        }
        if self.catalogue.environment.constructor(name).is_some() && !arguments.is_empty() {
            let inner = arguments.remove(0);
            let unwrapped = self.unwrapping(name, inner);
            return self.application(unwrapped, arguments, ty);
        }
        if self.catalogue.is_bundled(name)
            && let Some(unfolded) = inline::call(name, &mut arguments, ty, self.typing, self.supply)
        {
            return self.application(unfolded, arguments, ty);
        }
        let name = self.catalogue.meaning.stand_in(name);
        let is_method = self.catalogue.method(name).is_some();
        let head = Head { name, kind: if is_method { Callee::Method } else { Callee::Function } };
        let scheme = self.catalogue.scheme(head).ok_or(Obstacle::Untypable)?;
        let mut values = arguments.split_off(scheme.context.len().min(arguments.len()));
        let dictionaries = self.dictionaries(arguments)?;
        let (head, dictionaries) = if is_method {
            heads::method(self.catalogue, name, dictionaries).ok_or(Obstacle::Untypable)?
        } else {
            (heads::function_head(self.catalogue, name), dictionaries)
        };
        if !values.is_empty() && heads::is_identity_method(self.catalogue, head.name) {
            let first = values.remove(0);
            return self.application(first, values, ty);
        }
        self.call_of(head, dictionaries, values, ty)
    }

    /// A call whose head is settled.
    fn call_of(
        &mut self,
        head: Head,
        mut dictionaries: Vec<Dictionary>,
        arguments: Vec<Expr>,
        ty: &Type,
    ) -> Result<Term, Obstacle> {
        let parameters = self.types_of(&arguments)?;
        let whole = join_type(parameters.iter().cloned(), ty.clone());
        let local = self.lifted.get(&head.name).and_then(|lifted| scheme_of(lifted, self.typing));
        let types = local.as_ref().or_else(|| self.catalogue.scheme(head)).and_then(|scheme| {
            let environment = self.catalogue.environment;
            instantiation::arguments(environment, self.typing, scheme, &dictionaries, &whole)
        });
        let types = types.ok_or(Obstacle::Untypable)?;
        if matches!(head.kind, Callee::Claim(_)) {
            dictionaries.clear();
        }
        let arguments = self.terms(arguments, &parameters)?;
        Ok(Term::Call(Call { head, types, dictionaries, arguments }))
    }

    fn unwrapping(&mut self, constructor: Name, scrutinee: Expr) -> Expr {
        let field = self.supply.fresh("x");
        let pattern = Pattern::Constructor(constructor, vec![field]);
        let arms = vec![core::Arm { pattern, body: Expr::Var(field) }];
        let (mode, binder) = (core::Mode::Flexible, self.supply.fresh("v"));
        Expr::Case(Box::new(core::Case { mode, scrutinee, binder, arms, default: None }))
    }

    fn dictionaries(&self, exprs: Vec<Expr>) -> Result<Vec<Dictionary>, Obstacle> {
        exprs.into_iter().map(|expr| self.dictionary(expr)).collect()
    }

    fn dictionary(&self, expr: Expr) -> Result<Dictionary, Obstacle> {
        match expr {
            Expr::Var(var) => Ok(Dictionary::Parameter(var)),
            Expr::Call(name, arguments) => {
                let mut context = self.dictionaries(arguments)?;
                let Some((class, index)) = self.catalogue.superclass_selector(name) else {
                    return Ok(Dictionary::Instance(name, context));
                };
                let superclass =
                    context.pop().and_then(|of| self.catalogue.superclass(class, index, of));
                superclass.ok_or(Obstacle::Untypable)
            }
            _ => Err(Obstacle::Untypable),
        }
    }
}
