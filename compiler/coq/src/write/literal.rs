//! Literals. Only printable ASCII goes between quotes, so no text of a program can end them.

use curryc_core::Literal;

use super::code::{Code, Doc, Level, text};

/// The literal as a computation.
pub fn lifted(literal: &Literal) -> Code {
    match literal {
        Literal::String(string) if string.chars().all(is_printable) => {
            Code::call("text", [quoted(string)])
        }
        Literal::String(string) => list(string.chars().map(|c| character(c.into()).pure())),
        _ => plain(literal).pure(),
    }
}

/// Whether the head normal form `value` matches a literal pattern.
pub fn test(value: &str, literal: &Literal) -> Code {
    let test = match literal {
        Literal::Float(_) => "float_is",
        Literal::Char(_) => "char_is",
        _ => "int_is",
    };
    Code::call(test, [Code::atom(value), plain(literal)])
}

pub fn list(elements: impl IntoIterator<Item = Code>) -> Code {
    let elements = elements.into_iter().map(|element| element.at(Level::Applied));
    let elements = Doc::intersperse(elements, text(";").append(Doc::line())).nest(1).group();
    Code::call(
        "list_of",
        [Code { doc: text("[").append(elements).append("]"), level: Level::Atom }],
    )
}

fn plain(literal: &Literal) -> Code {
    match literal {
        Literal::Int(n) => number(n.to_string()),
        Literal::Float(x) => float(*x),
        Literal::Char(c) => character(*c),
        Literal::String(_) => unreachable!("a string is never a pattern"),
    }
}

fn number(digits: String) -> Code {
    if digits.starts_with('-') { Code::open(text(digits)) } else { Code::atom(digits) }
}

/// The shortest decimal that stands for `x`.
fn float(x: f64) -> Code {
    if x.is_sign_negative() {
        return Code::call("float_opposite", [float(-x)]);
    }
    let written = format!("{x:e}");
    let Some((mantissa, exponent)) = written.split_once('e') else {
        return Code::atom("float_infinity");
    };
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let exponent = exponent.parse::<i32>().unwrap_or(0) - fraction.len() as i32;
    Code::call("decimal", [format!("{whole}{fraction}"), exponent.to_string()].map(number))
}

fn character(code: u32) -> Code {
    match char::from_u32(code).filter(|&c| is_printable(c)) {
        Some(c) => Code::call("char", [quoted(&c.to_string())]),
        None => Code::atom(format!("{code}%N")),
    }
}

fn is_printable(c: char) -> bool {
    c == ' ' || c.is_ascii_graphic()
}

fn quoted(string: &str) -> Code {
    Code::atom(format!("\"{}\"", string.replace('"', "\"\"")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn literals_keep_their_values() {
        let cases = [
            (Literal::Int((-3).into()), "pure (-3)"),
            (Literal::Float(0.125), "pure (decimal 125 (-3))"),
            (Literal::Float(-2e30), "pure (float_opposite (decimal 2 30))"),
            (Literal::Char('"'.into()), "pure (char \"\"\"\")"),
            (Literal::String("a\"*)".into()), "text \"a\"\"*)\""),
            (Literal::String("é\n".into()), "list_of [pure 233%N; pure 10%N]"),
        ];
        for (literal, expected) in cases {
            assert_eq!(lifted(&literal).flat(Level::Open), expected);
        }
    }
}
