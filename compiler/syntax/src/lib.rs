//! Curry's syntax for curryc: sources, diagnostics, tokens and the parser.
