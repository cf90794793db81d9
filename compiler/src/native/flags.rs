//! What rustc is told, and so what belongs in the key of its output.

use std::env::consts::{ARCH, OS};

use curryc_backend::emit::executable::Unit;
use curryc_core::Heat;

use crate::digest::Digest;
use crate::shipped::{CRATES, ShippedCrate};

/// More flags for every call of rustc, separated by spaces.
const VARIABLE: &str = "CURRYC_RUSTFLAGS";

/// An executable never unwinds, which spares rustc a landing pad at each call.
const COMMON: &[&str] = &["-Cpanic=abort", "-Cembed-bitcode=no"];
/// Within a crate, more codegen units would only keep rustc from inlining, or cost a second pass.
const GENERATED: &[&str] = &["--edition=2024", "-Ccodegen-units=1"];
const RLIB: &str = "--crate-type=rlib";

/// No lint, not even one of a later rustc, may refuse a program unless the user asks for that.
const NO_LINTS: &str = "--cap-lints=allow";
const ALL_LINTS: &str = "-Dwarnings";

#[derive(Clone, Copy)]
pub enum Kind {
    /// The runtime, or a crate that it needs.
    Library,
    Unit(Heat),
    Program,
}

pub struct Flags {
    users: String,
}

impl Flags {
    pub fn from_environment() -> Self {
        Self { users: std::env::var(VARIABLE).unwrap_or_default() }
    }

    pub fn of(&self, kind: Kind) -> Vec<&str> {
        let (shared, own): (&[&str], &[&str]) = match kind {
            Kind::Library => (&["-Ccodegen-units=4"], &[RLIB, "-Copt-level=3"]),
            Kind::Unit(Heat::Hot) => (GENERATED, &[RLIB, "-Copt-level=3"]),
            Kind::Unit(Heat::Warm) => (GENERATED, &[RLIB, "-Copt-level=1"]),
            Kind::Unit(Heat::Cold) => {
                (GENERATED, &[RLIB, "-Copt-level=0", "-Cdebug-assertions=no"])
            }
            Kind::Program => (GENERATED, &["-Copt-level=3", "-Cstrip=debuginfo"]),
        };
        let has_lints = self.users.contains(ALL_LINTS) && !matches!(kind, Kind::Library);
        let ours =
            [COMMON, shared, own].concat().into_iter().chain((!has_lints).then_some(NO_LINTS));
        ours.chain(self.users.split_whitespace()).collect()
    }

    pub fn unit_digest(&self, unit: &Unit) -> Digest {
        Digest::of([&unit.rust, &self.of(Kind::Unit(unit.heat)).join(" ")])
    }

    /// All that an executable depends on, apart from its own Rust and from rustc.
    pub fn everything(&self) -> String {
        let flags = [Kind::Library, Kind::Program].map(|kind| self.of(kind).join(" "));
        let platform = [ARCH, OS].map(str::to_owned);
        CRATES.iter().map(description).chain(flags).chain(platform).collect::<Vec<_>>().join("\n")
    }
}

pub fn description(library: &ShippedCrate) -> String {
    let ShippedCrate { name, edition, features, digest, .. } = library;
    format!("{name} {edition} {} {digest}", features.join(","))
}
