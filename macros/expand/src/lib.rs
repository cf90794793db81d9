//! The procedural macros of `curry-lang`, which documents them.
//!
//! They turn their input into text, have `curryc` compile that, and tie what it says to the tokens.
#![forbid(unsafe_code)]

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use curryc::embed::inline::{self, Expansion, Input, Problem};
use curryc_syntax::RustTokens;
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::quote_spanned;

/// Compiling switches `proc_macro2` for the whole process, and an editor expands on many threads.
static EXPANDING: Mutex<()> = Mutex::new(());

/// In bytes of Rust. A smaller program is compiled anew in less time than it takes to anchor it.
const LARGEST_UNANCHORED: usize = 200_000;

#[proc_macro]
pub fn curry(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let _alone = EXPANDING.lock().unwrap_or_else(PoisonError::into_inner);
    let input = TokenStream::from(input);
    let output = match string(input.clone()) {
        Some((text, span)) => {
            // Messages then count the lines of the Rust file.
            let text = "\n".repeat(span.start().line.saturating_sub(1)) + &text;
            expand_whole(&text_at(text, span), span)
        }
        None => expand_tokens(input),
    };
    output.into()
}

#[proc_macro]
pub fn include_curry(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let _alone = EXPANDING.lock().unwrap_or_else(PoisonError::into_inner);
    let Some((path, span)) = string(input.into()) else {
        let message = "expected the path of a Curry file, as in `include_curry!(\"Splits.curry\")`";
        return error(message, Span::call_site(), Span::call_site()).into();
    };
    let [beside, at_root] = [folder(span), package_root()].map(|folder| folder.join(&path));
    let file = if !beside.exists() && at_root.exists() { at_root } else { beside };
    expand_whole(&Input::File(file), span).into()
}

fn expand_tokens(input: TokenStream) -> TokenStream {
    let first = input.clone().into_iter().next().map_or_else(Span::call_site, |token| token.span());
    let tokens = RustTokens::new(input);
    match compile(&text_at(tokens.text().to_owned(), first)) {
        Ok(expansion) => {
            let origins = expansion.origins.iter().filter_map(|(name, range)| {
                Some((name.as_str(), Span::call_site().located_at(tokens.origin(range.clone())?.0)))
            });
            items(&expansion, &origins.collect(), first)
        }
        Err(problems) => {
            let report =
                |problem: Problem| match problem.range.and_then(|range| tokens.origin(range)) {
                    Some((first, last)) => error(&problem.message, first, last),
                    None => error(&problem.rendered, Span::call_site(), Span::call_site()),
                };
            problems.into_iter().map(report).collect()
        }
    }
}

/// For an input that is one token, into which Rust cannot point.
fn expand_whole(input: &Input, span: Span) -> TokenStream {
    match compile(input) {
        Ok(expansion) => items(&expansion, &HashMap::new(), span),
        Err(problems) => {
            problems.iter().map(|problem| error(&problem.rendered, span, span)).collect()
        }
    }
}

fn compile(input: &Input) -> Result<Expansion, Vec<Problem>> {
    struct WithoutCompiler;
    impl Drop for WithoutCompiler {
        fn drop(&mut self) {
            proc_macro2::fallback::unforce();
        }
    }
    proc_macro2::fallback::force();
    let _until_return = WithoutCompiler;
    inline::expand(input, vec![package_root()])
}

/// `anchor` is the first token of the input.
fn items(expansion: &Expansion, origins: &HashMap<&str, Span>, anchor: Span) -> TokenStream {
    // `proc_macro2` would lex the text once more, unoptimised, before it lets the compiler do so.
    let lex = |text: &str| match text.parse::<proc_macro::TokenStream>() {
        Ok(tokens) => TokenStream::from(tokens),
        Err(cause) => error(&cause.to_string(), Span::call_site(), Span::call_site()),
    };
    let (mut interface, mut program) = (lex(&expansion.interface), lex(&expansion.program));
    if expansion.program.len() > LARGEST_UNANCHORED {
        program = anchored(program.into(), anchor.unwrap()).into();
    }
    if !origins.is_empty() {
        interface = locate(interface, origins);
    }
    [interface, program].into_iter().collect()
}

/// Gives every token one span. By default they have that of the whole call, which any edit inside
/// changes, and then rustc's incremental build takes each function for new.
fn anchored(tokens: proc_macro::TokenStream, anchor: proc_macro::Span) -> proc_macro::TokenStream {
    let place = |mut token: proc_macro::TokenTree| {
        if let proc_macro::TokenTree::Group(group) = &mut token {
            *group = proc_macro::Group::new(group.delimiter(), anchored(group.stream(), anchor));
        }
        token.set_span(anchor);
        token
    };
    tokens.into_iter().map(place).collect()
}

/// Places the names of functions where Curry declares them, for Rust's messages and for editors.
fn locate(tokens: TokenStream, origins: &HashMap<&str, Span>) -> TokenStream {
    let place = |mut token: TokenTree| {
        match &mut token {
            TokenTree::Ident(name) => {
                origins.get(name.to_string().as_str()).inspect(|&&span| name.set_span(span));
            }
            TokenTree::Group(group) => {
                *group = Group::new(group.delimiter(), locate(group.stream(), origins))
            }
            TokenTree::Punct(_) | TokenTree::Literal(_) => {}
        }
        token
    };
    tokens.into_iter().map(place).collect()
}

/// The text of an input that is one string literal.
fn string(input: TokenStream) -> Option<(String, Span)> {
    let mut tokens = input.into_iter();
    let only = tokens.next()?;
    if !tokens.all(|token| matches!(token, TokenTree::Punct(comma) if comma.as_char() == ',')) {
        return None;
    }
    match only {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => string(group.stream()),
        TokenTree::Literal(literal) => {
            let text = litrs::StringLit::parse(literal.to_string()).ok()?;
            Some((text.value().to_owned(), literal.span()))
        }
        _ => None,
    }
}

fn text_at(text: String, span: Span) -> Input {
    let file = Some(span.file())
        .filter(|file| file.ends_with(".rs"))
        .unwrap_or_else(|| "macro.rs".to_owned());
    Input::Text { text, file, folder: folder(span) }
}

/// The folder of the Rust file that holds a token.
fn folder(span: Span) -> PathBuf {
    span.local_file().as_deref().and_then(Path::parent).map_or_else(package_root, Path::to_owned)
}

fn package_root() -> PathBuf {
    std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default().into()
}

/// An error that reaches from one token to another.
fn error(message: &str, first: Span, last: Span) -> TokenStream {
    let mut tokens = quote_spanned!(first=> compile_error!);
    tokens.extend(quote_spanned!(last=> { #message }));
    tokens
}
