//! Tokens. Each knows its column, which is all that layout needs.

use crate::Span;
use crate::ast::{Literal, Symbol};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Token {
    pub kind: Kind,
    pub span: Span,
    /// Counted from 1, with a tab stop at every eighth column. 0 for the end.
    pub column: u32,
    pub starts_line: bool,
    pub value: Value,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Value {
    None,
    Name(Option<Symbol>, Symbol),
    Literal(Literal),
}

macro_rules! kinds {
    ($($kind:ident $text:literal)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Kind {
            Identifier,
            Operator,
            /// An identifier between backticks.
            Backticked,
            Literal,
            /// What the lexer has reported already.
            Invalid,
            /// An expression that mending has put in.
            Missing,
            End,
            $($kind,)*
        }

        impl Kind {
            /// The keyword, reserved operator or punctuation with that spelling.
            pub fn reserved(text: &str) -> Option<Self> {
                match text {
                    $($text => Some(Self::$kind),)*
                    _ => None,
                }
            }

            /// What a message calls it.
            pub fn description(self) -> &'static str {
                match self {
                    Self::Identifier => "a name",
                    Self::Operator | Self::Backticked => "an operator",
                    Self::Literal => "a literal",
                    Self::Invalid | Self::Missing => "a token",
                    Self::End => "the end of the input",
                    $(Self::$kind => concat!("`", $text, "`"),)*
                }
            }
        }
    };
}

kinds! {
    Case "case" Class "class" Data "data" Default "default" Deriving "deriving" Do "do" Else "else"
    External "external" Fcase "fcase" Free "free" If "if" Import "import" In "in" Infix "infix"
    Infixl "infixl" Infixr "infixr" Instance "instance" Let "let" Module "module" Newtype "newtype"
    Of "of" Then "then" Type "type" Where "where" Underscore "_"
    At "@" DoubleColon "::" DotDot ".." Equals "=" Backslash "\\" Bar "|" LeftArrow "<-"
    RightArrow "->" Tilde "~" DoubleArrow "=>"
    OpenParen "(" CloseParen ")" OpenBracket "[" CloseBracket "]" OpenBrace "{" CloseBrace "}"
    Comma "," Semicolon ";"
}

impl Kind {
    pub fn is_keyword(self) -> bool {
        let spelling = self.description().strip_prefix('`');
        spelling.is_some_and(|spelling| spelling.starts_with(char::is_alphabetic))
    }

    /// The bracket that closes this one.
    pub fn closer(self) -> Option<Self> {
        match self {
            Self::OpenParen => Some(Self::CloseParen),
            Self::OpenBracket => Some(Self::CloseBracket),
            Self::OpenBrace => Some(Self::CloseBrace),
            _ => None,
        }
    }
}

impl Token {
    /// Whether this is that unqualified identifier or operator.
    pub fn is(&self, text: &str) -> bool {
        self.kind != Kind::Backticked
            && matches!(self.value, Value::Name(None, name) if name == text)
    }
}
