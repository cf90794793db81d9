//! The messages for constraints that nothing solves.

use curryc_core::Name;
use curryc_syntax::{Diagnostic, prefix_form};

use super::generalise::Promise;
use super::mismatch::{NEGATIVE_ARGUMENT, abridged};
use super::{Inference, Polytype};
use crate::limits::TYPE_SIZE;
use crate::report::listed;
use crate::solve::instances::Choice;
use crate::solve::table::{Namer, Predicate, Ty};
use crate::solve::{Reason, Wanted};
use crate::types::{Constraint, Scheme, Type};

impl Inference<'_> {
    /// `promise` is the known type whose variables the constraint mentions.
    pub(super) fn unsolved(&mut self, wanted: &Wanted, promise: Option<(Promise, &Polytype)>) {
        if self.clashed {
            return;
        }
        self.error(|this| {
            let variables = promise.map_or(&[][..], |(_, polytype)| &polytype.variables);
            let mut namer =
                Namer::of(&this.solver.table, &[variables, &wanted.predicate.arguments].concat());
            let missing = this.solver.constraint(&wanted.predicate, &mut namer);
            let needed = this.solver.constraint(&wanted.origin.predicate, &mut namer);
            let on_variable = missing.arguments.iter().any(|ty| ty.constructor().is_none());
            let diagnostic = match (this.solver.choose(&wanted.predicate), promise) {
                _ if wanted.origin.is_endless() => endless(&needed),
                (Choice::Overlap(instances), _) => {
                    let heads = instances
                        .iter()
                        .map(|instance| format!("{}` in `{}", instance.head, instance.name.module));
                    Diagnostic::error(format!("several instances fit `{}`", abridged(&missing)))
                        .note(format!("they are {}", listed(heads, "and")))
                        .help(
                            "remove one, or add an instance that is more specific than all of them",
                        )
                }
                (_, Some((promise, polytype))) if on_variable => {
                    this.not_given(&wanted.predicate, promise, polytype, &mut namer)
                }
                _ => this.no_instance(&missing, wanted.origin.reason, missing == needed),
            };
            pointing(diagnostic, wanted, &needed)
        });
    }

    fn not_given(
        &mut self,
        missing: &Predicate,
        promise: Promise,
        polytype: &Polytype,
        namer: &mut Namer,
    ) -> Diagnostic {
        let shown = abridged(&self.solver.constraint(missing, namer));
        let context = self
            .solver
            .without_implied(polytype.context.iter().chain([missing]).cloned().collect());
        let context =
            context.iter().map(|predicate| self.solver.constraint(predicate, namer)).collect();
        let mended =
            abridged(&Scheme { context, ..namer.export(&self.solver.table, polytype.ty).into() });
        match promise {
            Promise::Signature(name, span) => {
                Diagnostic::error(format!("the signature of `{name}` lacks `{shown}`"))
                    .label(span, "declared here")
                    .help(format!("write `{} :: {mended}`", prefix_form(&name)))
            }
            Promise::Annotation(span) => {
                Diagnostic::error(format!("the annotation lacks `{shown}`"))
                    .label(span, "declared here")
                    .help(format!("write `:: {mended}`, or name the type"))
            }
            Promise::DefaultMethod(name) => {
                Diagnostic::error(format!("the type of the method `{name}` lacks `{shown}`"))
                    .help("add it to the method's signature, or make it a superclass")
            }
            Promise::Instance(name) => {
                let head =
                    self.solver.environment.instance(name).map(|instance| abridged(&instance.head));
                Diagnostic::error(format!(
                    "the instance `{}` lacks `{shown}`",
                    head.unwrap_or_default()
                ))
                .help(format!("add `{shown}` to its context, before `=>`"))
            }
        }
    }

    fn no_instance(&self, missing: &Constraint, reason: Reason, direct: bool) -> Diagnostic {
        let (class, shown) = (missing.class.name, abridged(missing));
        let diagnostic = Diagnostic::error(format!("there is no instance `{shown}`"));
        let [ty] = &missing.arguments[..] else { return diagnostic };
        let standard = if missing.class.module == "Prelude" { class.as_str() } else { "" };
        let (is_function, name) = (ty.as_function().is_some(), abridged(ty));
        let own = ty.constructor().filter(|name| name.module != "Prelude");
        match (standard, reason) {
            ("Data", Reason::FreeVariable(_)) if is_function && direct => {
                Diagnostic::error("a free variable cannot be a function")
                    .note(format!("its type would be `{name}`"))
            }
            ("Data", _) if is_function => diagnostic.note("functions cannot be unified or guessed"),
            ("Data", _) => diagnostic
                .note("a type is in `Data` only if it holds no function, action or external type"),
            ("Fractional", Reason::Number) if is(ty, "Int") => {
                Diagnostic::error("a number with a fraction cannot be an `Int`")
                    .help("convert an `Int` with `fromInt`")
            }
            (_, Reason::Number) if is_function => {
                Diagnostic::error("a number is used as a function")
                    .help("an operator may be missing, or a function may lack an argument")
            }
            (_, Reason::Number) if own.is_none() => {
                Diagnostic::error(format!("a number cannot be `{name}`"))
            }
            (_, Reason::Use(name)) if is_function && name == "-" => {
                diagnostic.note(NEGATIVE_ARGUMENT)
            }
            _ if is_function => diagnostic.help("a function may lack an argument"),
            ("Fractional" | "Floating" | "RealFrac", _) if is(ty, "Int") => {
                diagnostic.help("convert an `Int` with `fromInt`, or divide with `div`")
            }
            ("Integral", _) if is(ty, "Float") => {
                diagnostic.help("convert a `Float` with `round` or `truncate`")
            }
            ("Enum", _) if is(ty, "Float") => diagnostic.help(COUNT_WITH_INT),
            ("Num", _) if is(ty, "[]") => diagnostic.help("lists and strings are joined with `++`"),
            ("MonadFail", Reason::FailablePattern) => {
                diagnostic.help("bind a variable, and match it with `case` or `let`")
            }
            (_, _) if is(ty, "IO") && standard != "Alternative" => diagnostic
                .help("get at the result of an action with `x <- action`, in a `do` block"),
            ("Eq" | "Ord" | "Show" | "Read" | "Enum" | "Bounded", _) if own.is_some() => {
                let name = own.map(|name| name.name).unwrap_or_default();
                diagnostic.help(format!("add `deriving {class}` to the declaration of `{name}`"))
            }
            _ if own.is_some() || standard.is_empty() => {
                diagnostic.help(format!("write `instance {shown} where ...`"))
            }
            _ => diagnostic,
        }
    }

    /// Nothing decides `variable`, which the constraint mentions. It is one of those that are `open`.
    pub(super) fn ambiguous(&mut self, wanted: &Wanted, variable: Ty, open: &[Wanted]) {
        if self.clashed {
            return;
        }
        self.error(|this| {
            let misfits = this.misfits(variable, open);
            let is_culprit = |other: &&Wanted| {
                misfits.last().is_some_and(|misfit| misfit.class == other.predicate.class)
                    && this.solver.table.key(&other.predicate.arguments) == [variable]
            };
            let wanted = open.iter().find(is_culprit).unwrap_or(wanted);
            let mut namer = Namer::of(&this.solver.table, &wanted.origin.predicate.arguments);
            let needed = this.solver.constraint(&wanted.origin.predicate, &mut namer);
            let variable = namer.name(&this.solver.table, variable);
            let diagnostic = match misfits.is_empty() {
                true => Diagnostic::error(format!("nothing decides the type `{variable}` here"))
                    .help(ANNOTATE),
                false => no_default(&misfits),
            };
            pointing(diagnostic, wanted, &needed)
        });
    }
}

const ANNOTATE: &str = "say which type is meant, with an annotation such as `(e :: Int)`";
const COUNT_WITH_INT: &str = "count with `Int`, and convert: `[fromInt n / 2 | n <- [1 .. 6]]`";

/// `misfits` has a missing instance for each default type.
fn no_default(misfits: &[Constraint]) -> Diagnostic {
    let float_lacks = |class| {
        misfits.iter().any(|it| it.class == Name::prelude(class) && is(&it.arguments[0], "Float"))
    };
    let help = if float_lacks("Enum") {
        COUNT_WITH_INT
    } else if float_lacks("Integral") {
        "convert an `Int` with `fromInt`, and a `Float` with `round` or `truncate`"
    } else {
        ANNOTATE
    };
    Diagnostic::error("no default type fits the number here")
        .note(format!("there is no instance {}", listed(misfits, "or")))
        .help(help)
}

fn is(ty: &Type, name: &str) -> bool {
    ty.as_prelude(name).is_some()
}

fn endless(needed: &Constraint) -> Diagnostic {
    Diagnostic::error(format!("the search for an instance `{}` does not end", abridged(needed)))
        .note(format!("the limit is {TYPE_SIZE} instances for one constraint"))
        .help("make the context of each instance smaller than its head")
}

/// Puts first a label that says what needs the constraint.
fn pointing(diagnostic: Diagnostic, wanted: &Wanted, needed: &Constraint) -> Diagnostic {
    let subject = match wanted.origin.reason {
        Reason::Use(name) if name.starts_with("enumFrom") => "a sequence".to_owned(),
        Reason::Use(name) => format!("`{name}`"),
        Reason::Number => "this number".to_owned(),
        Reason::Annotation => "this".to_owned(),
        Reason::FreeVariable(Some(name)) => format!("the free variable `{name}`"),
        Reason::FreeVariable(None) => "`_` is a free variable here, and".to_owned(),
        Reason::OmittedField(label) => format!("`{label}` is left out, so it is free and"),
        Reason::FunctionalPattern => "a functional pattern".to_owned(),
        Reason::Repeated(name) => format!("to occur twice, `{name}`"),
        Reason::Do => "a `do` block".to_owned(),
        Reason::FailablePattern => "a pattern that can fail".to_owned(),
        Reason::Instance(class) => format!("this instance of `{}`", class.name),
    };
    let mut diagnostic =
        diagnostic.label(wanted.origin.span, format!("{subject} needs `{}`", abridged(needed)));
    diagnostic.labels.rotate_right(1);
    diagnostic
}
