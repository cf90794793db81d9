//! Groups of data types that are recursive together, and whether Coq will accept them.

use curryc_core::{Name, Symbol};
use curryc_frontend::interface::TypeDefinition;
use curryc_frontend::types::{Kind, Type};
use rustc_hash::FxHashMap;

use crate::obstacle::Obstacle;
use crate::types::{as_variable, contains_type};

/// One `Inductive` of Coq, whose types must all have the same parameters.
pub struct Block<'a> {
    pub members: Vec<&'a TypeDefinition>,
    /// The member whose parameters all use. One with fewer has its own last, and ignores the others.
    pub widest: &'a TypeDefinition,
    pub recursive: bool,
    /// Whether each member has all parameters, and passes them on unchanged.
    pub regular: bool,
    /// For each parameter, whether another type may be recursive through it.
    pub positive: Vec<bool>,
    /// Whether it and all types in its fields are regular, with parameters of kind `*`.
    pub plain: bool,
}

#[derive(Default)]
pub struct Blocks<'a> {
    blocks: Vec<Block<'a>>,
    positions: FxHashMap<Name, usize>,
}

impl<'a> Blocks<'a> {
    pub fn of(&self, name: Name) -> Option<&Block<'a>> {
        self.positions.get(&name).map(|&position| &self.blocks[position])
    }

    /// Needs the blocks of the other types in their fields.
    pub fn add(
        &mut self,
        mut members: Vec<&'a TypeDefinition>,
        recursive: bool,
    ) -> Result<(), Obstacle> {
        members.sort_by_key(|member| member.place);
        let Some(&widest) = members.iter().rev().max_by_key(|member| member.parameters.len())
        else {
            return Ok(());
        };
        if !members.iter().all(|member| widest.kinds.ends_with(&member.kinds)) {
            return Err(Obstacle::UnevenKinds);
        }
        let mut block = Block {
            members,
            widest,
            recursive,
            regular: false,
            positive: Vec::new(),
            plain: false,
        };
        let fields = block.all_fields();
        if !fields.iter().all(|field| self.is_positive(field, &|ty| block.is_member(ty), None)) {
            return Err(Obstacle::NotPositive);
        }
        let parameters = widest.applied();
        let changes = |ty: &Type| block.is_member(ty) && ty.arguments() != parameters.arguments();
        let regular = block.members.iter().all(|member| member.kinds == widest.kinds)
            && !fields.iter().any(|field| contains_type(field, &changes));
        let simple = regular && widest.kinds.iter().all(|kind| *kind == Kind::Type);
        let not_plain =
            |ty: &Type| ty.constructor().and_then(|name| self.of(name)).is_some_and(|b| !b.plain);
        let positive = widest.parameters.iter().map(|&parameter| {
            let is_parameter = |ty: &Type| as_variable(ty) == Some(parameter);
            simple
                && block.members.len() == 1
                && fields
                    .iter()
                    .all(|field| self.is_positive(field, &is_parameter, Some(widest.name)))
        });
        block.positive = positive.collect();
        block.plain = simple && !fields.iter().any(|field| contains_type(field, &not_plain));
        block.regular = regular;
        self.positions.extend(block.members.iter().map(|member| (member.name, self.blocks.len())));
        self.blocks.push(block);
        Ok(())
    }

    /// Whether each type inside `ty` that is a `target` stands where Coq allows recursion. The
    /// regular type `own` is taken to allow it.
    fn is_positive(&self, ty: &Type, target: &impl Fn(&Type) -> bool, own: Option<Name>) -> bool {
        let occurs = |ty: &Type| contains_type(ty, target);
        if let Some((parameter, result)) = ty.as_function() {
            return !occurs(parameter) && self.is_positive(result, target, own);
        }
        if own.is_some() && ty.constructor() == own {
            return true;
        }
        ty.arguments().iter().enumerate().all(|(index, argument)| {
            !occurs(argument)
                || (self.lets_through(ty, index) && self.is_positive(argument, target, own))
        })
    }

    /// Whether recursion may go through the argument of `ty` at `index`.
    pub fn lets_through(&self, ty: &Type, index: usize) -> bool {
        let block = ty.constructor().and_then(|name| self.of(name));
        block.is_some_and(|block| block.positive.get(index) == Some(&true))
    }
}

impl Block<'_> {
    pub fn is_member(&self, ty: &Type) -> bool {
        self.members.iter().any(|member| Some(member.name) == ty.constructor())
    }

    /// How many parameters of the block a member ignores.
    pub fn padding(&self, member: &TypeDefinition) -> usize {
        self.widest.parameters.len() - member.parameters.len()
    }

    /// The parameters of the block that stand for those of a member.
    pub fn parameters(&self, member: &TypeDefinition) -> &[Symbol] {
        &self.widest.parameters[self.padding(member)..]
    }

    /// A member, applied to its parameters of the block.
    pub fn applied(&self, member: &TypeDefinition) -> Type {
        let parameters = self.parameters(member).iter().copied().map(Type::variable);
        Type::Constructor(member.name, parameters.collect())
    }

    /// The constructors of a member, with their fields in terms of the block's parameters.
    pub fn constructors(&self, member: &TypeDefinition) -> Vec<(Name, Vec<Type>)> {
        let applied = self.applied(member);
        let rename = |field: &Type| field.substitute(&member.parameters, applied.arguments());
        member
            .constructors()
            .iter()
            .map(|c| (c.name, c.fields.iter().map(rename).collect()))
            .collect()
    }

    pub fn all_fields(&self) -> Vec<Type> {
        let constructors = self.members.iter().flat_map(|member| self.constructors(member));
        constructors.flat_map(|(_, fields)| fields).collect()
    }

    /// Whether its types take the effect as a parameter. An enumeration has nothing to lift.
    pub fn is_lifted(&self) -> bool {
        self.members.iter().flat_map(|member| member.constructors()).any(|c| !c.fields.is_empty())
    }
}
