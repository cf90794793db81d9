//! The syntax tree of Curry 3.
//!
//! Case does not decide what a name is, so nothing here is resolved. A pattern is an [`Expr`], a
//! name may be a variable or a constructor, operators form flat sequences, and a [`Rule`] may define
//! a function or bind a pattern. What is nested is at most [`NESTING`](crate::limits::NESTING) deep.

use std::fmt;

pub use curryc_core::{Associativity, Fixity, Literal, Symbol};

use crate::Span;
pub use crate::attributes::{Attribute, Subject};
pub use crate::pragmas::{Extension, Keeps, Pragmas, Table, Warning};

/// An identifier, an operator without its parentheses, or a module's name with its dots.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ident {
    pub name: Symbol,
    pub span: Span,
}

/// A name that may follow a module's name. `:` is an unqualified name like any other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Path {
    pub qualifier: Option<Symbol>,
    pub name: Symbol,
    pub span: Span,
}

impl fmt::Display for Ident {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)
    }
}

impl fmt::Display for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.qualifier {
            Some(qualifier) => write!(f, "{qualifier}.{}", self.name),
            None => f.write_str(&self.name),
        }
    }
}

impl From<Ident> for Path {
    fn from(ident: Ident) -> Self {
        Self { qualifier: None, name: ident.name, span: ident.span }
    }
}

/// The text of the `---` or `-- |` comment before something, without the dashes.
pub type Doc = Option<String>;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Module {
    pub doc: Doc,
    pub pragmas: Pragmas,
    /// Absent without a `module` line.
    pub name: Option<Ident>,
    /// Absent without a list: everything that the module defines.
    pub exports: Option<Vec<Export>>,
    pub imports: Vec<Import>,
    pub declarations: Vec<Declaration>,
    /// The whole file.
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Export {
    Item(Item),
    /// `module M`
    Module(Ident),
}

/// An entry of an export or import list. In an import list it is never qualified.
#[derive(Clone, Debug, PartialEq)]
pub struct Item {
    pub path: Path,
    pub members: Members,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Members {
    /// `x`: an operation, a type or a class.
    Absent,
    /// `T(..)`
    All,
    /// `T(A, b)`
    Listed(Vec<Ident>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Import {
    pub module: Ident,
    pub qualified: bool,
    pub alias: Option<Ident>,
    pub selection: Selection,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Selection {
    Everything,
    Only(Vec<Item>),
    Hiding(Vec<Item>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Declaration {
    pub kind: DeclarationKind,
    pub doc: Doc,
    pub span: Span,
    /// Only a declaration that is not inside another has one.
    pub other_reading: Option<Box<OtherReading<Declaration>>>,
}

/// How Haskell reads a text in which a `where` stands in the column of a block: it ends the block,
/// and belongs to a rule further out. In Curry it belongs to the last item of the block.
#[derive(Clone, Debug, PartialEq)]
pub struct OtherReading<T> {
    pub tree: T,
    /// The keywords in question, in the order of the text.
    pub wheres: Vec<Span>,
}

/// The first five may be local. The parser allows the first three in a class, `Signature` and
/// `Rule` in an instance, `Free` only locally, and `External` only at the top level.
#[derive(Clone, Debug, PartialEq)]
pub enum DeclarationKind {
    Rule(Rule),
    /// `f, g :: t`
    Signature(Vec<Ident>, QualifiedType),
    /// `infixl 6 +, -`
    Fixity(Fixity, Vec<Ident>),
    /// `x, y free`
    Free(Vec<Ident>),
    /// `f, g external`
    External(Vec<Ident>),
    Data(Data),
    Synonym(Synonym),
    Class(Class),
    Instance(Instance),
    /// `default (Int, Float)`
    Default(Vec<Type>),
}

/// One equation. The left side is `f p q`, ``p `f` q``, `(p + q) r`, a variable, or a pattern.
#[derive(Clone, Debug, PartialEq)]
pub struct Rule {
    pub left: Expr,
    pub right: RightSide,
}

#[derive(Clone, Debug, PartialEq)]
pub struct RightSide {
    pub body: Body,
    /// What follows `where`.
    pub locals: Vec<Declaration>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Body {
    Plain(Expr),
    /// One or more.
    Guarded(Vec<Guarded>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Guarded {
    pub guard: Expr,
    pub value: Expr,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Data {
    pub kind: DataKind,
    pub name: Ident,
    /// A parameter may be `_`.
    pub parameters: Vec<Ident>,
    pub constructors: Vec<Constructor>,
    pub deriving: Vec<Path>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DataKind {
    Data,
    /// Has one constructor with one field.
    Newtype,
    /// `external data T a`. Has no constructors.
    External,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Constructor {
    pub name: Ident,
    pub form: ConstructorForm,
    /// `a, b :: t` gives two fields.
    pub fields: Vec<Field>,
    pub doc: Doc,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ConstructorForm {
    Prefix,
    /// Between its two fields.
    Infix,
    /// With braces. Every field has a label.
    Record,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Field {
    pub label: Option<Ident>,
    pub ty: Type,
    pub doc: Doc,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Synonym {
    pub name: Ident,
    pub parameters: Vec<Ident>,
    pub ty: Type,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Class {
    pub context: Vec<Constraint>,
    pub name: Ident,
    pub parameters: Vec<Ident>,
    pub dependencies: Vec<Dependency>,
    pub members: Vec<Declaration>,
}

/// A functional dependency: `a b -> c`.
#[derive(Clone, Debug, PartialEq)]
pub struct Dependency {
    pub from: Vec<Ident>,
    pub to: Vec<Ident>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Instance {
    pub context: Vec<Constraint>,
    pub head: Constraint,
    pub members: Vec<Declaration>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Constraint {
    pub class: Path,
    pub arguments: Vec<Type>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub struct QualifiedType {
    pub context: Vec<Constraint>,
    pub ty: Type,
    pub span: Span,
}

/// Parentheses leave no trace in a type.
#[derive(Clone, Debug, PartialEq)]
pub struct Type {
    pub kind: TypeKind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum TypeKind {
    /// A type constructor or a type variable.
    Name(Path),
    /// `_`
    Anonymous,
    /// With one or more arguments.
    Apply(Box<Type>, Vec<Type>),
    Function(Box<Type>, Box<Type>),
    /// `[t]`
    List(Box<Type>),
    /// The unit, with no components, or a tuple, with two or more.
    Tuple(Vec<Type>),
    /// `[]`
    ListConstructor,
    /// `(->)`
    FunctionConstructor,
    /// `(,)` has 2 components.
    TupleConstructor(usize),
}

/// An expression or a pattern.
#[derive(Clone, Debug, PartialEq)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ExprKind {
    /// `x`, `M.x` or `(+)`.
    Name(Path),
    /// Never negative.
    Literal(Literal),
    /// `_`: a wildcard in a pattern, an anonymous free variable in an expression.
    Wildcard,
    /// With one or more arguments.
    Apply(Box<Expr>, Vec<Expr>),
    /// At least one operator or minus sign.
    Operators(Box<Operators>),
    /// `(a + b +)`. The operand is an `Operators` or a single expression.
    LeftSection(Box<Expr>, Path),
    /// `(+ a * b)`. The operator is never an unqualified `-`.
    RightSection(Path, Box<Expr>),
    Parenthesised(Box<Expr>),
    /// The unit, with no components, or a tuple, with two or more.
    Tuple(Vec<Expr>),
    /// `(,)` has 2 components.
    TupleConstructor(usize),
    /// `[]` or `[a, b]`
    List(Vec<Expr>),
    /// `[from, then .. to]`
    Sequence {
        from: Box<Expr>,
        then: Option<Box<Expr>>,
        to: Option<Box<Expr>>,
    },
    Comprehension(Box<Expr>, Vec<Statement>),
    /// `e { a = x }`: a construction or a pattern if `e` names a constructor, else an update.
    Record(Box<Expr>, Vec<FieldBinding>),
    /// `e :: t`
    Typed(Box<Expr>, Box<QualifiedType>),
    Lambda(Vec<Expr>, Box<Expr>),
    Let(Vec<Declaration>, Box<Expr>),
    If(Box<Expr>, Box<Expr>, Box<Expr>),
    Case(CaseKind, Box<Expr>, Vec<Alternative>),
    /// The statements before the last, and the last.
    Do(Vec<Statement>, Box<Expr>),
    /// `x@p`, which only a pattern may hold.
    As(Ident, Box<Expr>),
    /// `~p`, which only a pattern may hold.
    Lazy(Box<Expr>),
    /// Stands where a syntax error was reported. Only a [`Mended`](crate::Mended) tree has one.
    Missing,
}

/// Operands and operators in the order of the text, before fixities group them.
#[derive(Clone, Debug, PartialEq)]
pub struct Operators {
    pub first: Operand,
    pub rest: Vec<(Path, Operand)>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Operand {
    /// A unary minus before it.
    pub minus: Option<Span>,
    pub expr: Expr,
}

#[derive(Clone, Debug, PartialEq)]
pub struct FieldBinding {
    pub label: Path,
    pub value: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CaseKind {
    /// `case`
    Rigid,
    /// `fcase`
    Flexible,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Alternative {
    pub pattern: Expr,
    pub right: RightSide,
}

/// A statement of a `do` block, or a qualifier of a comprehension.
#[derive(Clone, Debug, PartialEq)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum StatementKind {
    /// `pattern <- e`
    Bind(Expr, Expr),
    Let(Vec<Declaration>),
    /// An action, or a guard.
    Expr(Expr),
}

/// `e`, or `e where x, y free`. Any local declaration may follow the `where`.
#[derive(Clone, Debug, PartialEq)]
pub struct Goal {
    pub expr: Expr,
    pub locals: Vec<Declaration>,
    pub span: Span,
}

/// What is typed at the prompt.
#[derive(Clone, Debug, PartialEq)]
pub enum Entry {
    Goal(Goal),
    /// Imports and top-level declarations, or the local declarations after a `let`.
    Declarations(Vec<Import>, Vec<Declaration>),
}
