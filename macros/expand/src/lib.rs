//! The procedural macros of `curry-lang`, which documents them.
//!
//! They turn their input into text, have `curryc` compile that, and tie what it says to the tokens.
#![forbid(unsafe_code)]

mod layout;

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use curryc::embed::inline::{self, Expansion, Input, MARK, Problem};
use curryc_syntax::RustTokens;
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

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
            expand_whole(&text_at(text, span, false), span)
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
    let attempt =
        |tokens: &RustTokens| match compile(&text_at(tokens.text().to_owned(), first, true)) {
            Ok(expansion) => Ok(items(&expansion, Some(tokens), first)),
            Err(problems) => Err(problems),
        };
    let reports = |problems: Vec<Problem>, tokens| {
        problems.iter().map(|problem| report(problem, Some(tokens), Span::call_site())).collect()
    };
    let tokens = RustTokens::new(input);
    if !tokens.lacks_positions() {
        return attempt(&tokens).unwrap_or_else(|problems| reports(problems, &tokens));
    }
    let files =
        [first, Span::call_site()].into_iter().filter_map(|span| span.local_file()).collect();
    let Some(found) = without_compiler(|| layout::recover(&tokens, files, &package_root())) else {
        return attempt(&tokens).unwrap_or_else(|mut problems| {
            problems.iter_mut().filter(|it| it.is_error).take(1).for_each(layout::explain);
            reports(problems, &tokens)
        });
    };
    // With braces and semicolons, the lines of the file need not follow any layout.
    attempt(&found)
        .or_else(|problems| attempt(&tokens).or(Err(problems)))
        .unwrap_or_else(|problems| reports(problems, &found))
}

/// For an input that is one token, into which Rust cannot point.
fn expand_whole(input: &Input, span: Span) -> TokenStream {
    match compile(input) {
        Ok(expansion) => items(&expansion, None, span),
        Err(problems) => problems.iter().map(|problem| report(problem, None, span)).collect(),
    }
}

fn compile(input: &Input) -> Result<Expansion, Vec<Problem>> {
    without_compiler(|| inline::expand(input, vec![package_root()]))
}

/// Has `proc_macro2` lex by itself, which works on any thread and gives positions.
fn without_compiler<T>(work: impl FnOnce() -> T) -> T {
    struct WithoutCompiler;
    impl Drop for WithoutCompiler {
        fn drop(&mut self) {
            proc_macro2::fallback::unforce();
        }
    }
    proc_macro2::fallback::force();
    let _until_return = WithoutCompiler;
    work()
}

/// An error or a warning at its tokens, or else in full at `whole`.
fn report(problem: &Problem, tokens: Option<&RustTokens>, whole: Span) -> TokenStream {
    let origin = tokens.zip(problem.range.clone()).and_then(|(tokens, range)| tokens.origin(range));
    let (message, (first, last)) =
        origin.map_or((&problem.rendered, (whole, whole)), |origin| (&problem.message, origin));
    if problem.is_error { error(message, first, last) } else { warning(message, first) }
}

/// `anchor` is the first token of the input.
fn items(expansion: &Expansion, tokens: Option<&RustTokens>, anchor: Span) -> TokenStream {
    // `proc_macro2` would lex the text once more, unoptimised, before it lets the compiler do so.
    let lex = |text: &str| match text.parse::<proc_macro::TokenStream>() {
        Ok(tokens) => TokenStream::from(tokens),
        Err(cause) => error(&cause.to_string(), Span::call_site(), Span::call_site()),
    };
    let (mut interface, mut program) = (lex(&expansion.interface), lex(&expansion.program));
    if expansion.program.len() > LARGEST_UNANCHORED {
        program = anchored(program.into(), anchor.unwrap()).into();
    }
    if let Some(tokens) = tokens {
        interface = locate(interface, tokens, None);
    }
    let warnings = expansion.warnings.iter().map(|warning| report(warning, tokens, anchor));
    [interface, program].into_iter().chain(warnings).collect()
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

/// Obeys the marks, which place code where Curry declares it, for Rust's messages and for editors.
/// `span` is that of the mark around it.
fn locate(code: TokenStream, input: &RustTokens, span: Option<Span>) -> TokenStream {
    let (mut code, mut placed) = (code.into_iter(), Vec::new());
    while let Some(mut token) = code.next() {
        if let TokenTree::Ident(name) = &token
            && let Some(Ok(offset)) = name.to_string().strip_prefix(MARK).map(str::parse::<usize>)
            && let Some(TokenTree::Group(marked)) = code.next()
        {
            let own = input.origin(offset..offset + 1).map(|it| Span::call_site().located_at(it.0));
            placed.extend(locate(marked.stream(), input, own));
            continue;
        }
        if let TokenTree::Group(group) = &mut token {
            *group = Group::new(group.delimiter(), locate(group.stream(), input, span));
        }
        span.inspect(|&span| token.set_span(span));
        placed.push(token);
    }
    placed.into_iter().collect()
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

fn text_at(text: String, span: Span, has_tokens: bool) -> Input {
    let file = Some(span.file())
        .filter(|file| file.ends_with(".rs"))
        .unwrap_or_else(|| "macro.rs".to_owned());
    Input::Text { text, file, folder: folder(span), has_tokens }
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

/// On stable Rust a macro can warn only by using something deprecated. It stays a warning under
/// `#![deny(warnings)]`, so that a new warning of ours breaks no build.
fn warning(message: &str, span: Span) -> TokenStream {
    let name = quote_spanned!(span=> Curry);
    quote! {
        #[warn(deprecated, warnings)]
        const _: () = {
            #[deprecated = #message]
            struct #name;
            _ = #name;
        };
    }
}
