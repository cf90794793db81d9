//! The text of one Rust module: its functions, and then the modules with their statics.

use curryc_core::Name;

use super::code::{Code, comment};
use super::function;
use super::paths::Paths;
use super::survey::{Signatures, Survey};
use crate::flat::{Form, Function, FunctionId};
use crate::layout::Section;
use crate::references::Aspect;

#[derive(Default)]
pub struct Module {
    functions: Code,
    info: Code,
    cached: Code,
    constant: Code,
    demand: Code,
    con: Code,
}

impl Module {
    pub fn of(survey: &Survey<'_>, section: &Section) -> Self {
        let (mut module, mut paths) = (Self::default(), Paths::new(survey, section));
        for group in &section.groups {
            module.functions.blank();
            if let Some(signatures) = survey.surroundings.signatures {
                let lines = heading(&survey.layout.program.functions[group[0]], signatures);
                lines.iter().for_each(|line| module.functions.line(comment(line)));
            }
            group.iter().for_each(|&id| module.define(id, &mut paths));
        }
        for (id, name) in paths.constants.names.clone() {
            let value = paths.constant_value(id);
            module.constant.line(format_args!("pub static {name}: Kept = {value};"));
        }
        for (id, name) in paths.demands.names.clone() {
            let value = paths.demand_value(id);
            module.demand.line(format_args!("pub static {name}: Demand = {value};"));
        }
        for (id, name) in &paths.constructors.names {
            module.con.line(format_args!("pub const {name}: u32 = {id};"));
        }
        module
    }

    fn define(&mut self, id: FunctionId, paths: &mut Paths<'_>) {
        let (survey, needs) = (paths.survey, function::write(id, paths, &mut self.functions));
        let head =
            |aspect| format!("{} static {}", survey.visibility(id, aspect), survey.layout.name(id));
        if needs.retries || survey.has_info[id] {
            let value = paths.info_value(id, needs.allocates);
            self.info.line(format_args!("{}: Info = {value};", head(Aspect::Info)));
        }
        if let Some(&constant) = survey.cached.get(&id) {
            let value = paths.constant_value(constant);
            self.cached.line(format_args!("{}: Kept = {value};", head(Aspect::Cached)));
        }
    }

    /// Declares something of this module that another unit defines.
    pub fn import(&mut self, survey: &Survey<'_>, id: FunctionId, aspect: Aspect) {
        let (name, function) = (survey.layout.name(id), &survey.layout.program.functions[id]);
        let (code, item) = match aspect {
            Aspect::Info => (&mut self.info, format!("static {name}: Info")),
            Aspect::Cached => (&mut self.cached, format!("static {name}: Kept")),
            Aspect::Code => {
                let parameters = function.locals[..function.arity].iter();
                let types = parameters
                    .map(|it| if it.form == Form::Float { ", _: f64" } else { ", _: Value" });
                let types: String = types.collect();
                (&mut self.functions, format!("fn {name}(_: &mut Machine{types}) -> Value"))
            }
        };
        let symbol = survey.symbol(id, aspect);
        code.line(format_args!(
            "unsafe extern \"Rust\" {{ #[link_name = \"{symbol}\"] pub safe {item}; }}"
        ));
    }

    pub fn text(&self, survey: &Survey<'_>) -> String {
        let (mut code, import) = (Code::default(), survey.import());
        code.line(&import);
        code.append(self.functions.text());
        code.blank();
        let Self { info, cached, constant, demand, con, .. } = self;
        for (name, inside) in
            [("info", info), ("cached", cached), ("constant", constant), ("demand", demand)]
        {
            code.enclose(format_args!("pub mod {name}"), Some(&import), inside);
        }
        code.enclose("mod con", None, con);
        code.into_text()
    }
}

/// What a function is called in Curry, with its type, and where it was written.
fn heading(function: &Function, signatures: Signatures<'_>) -> Vec<String> {
    let source = function.source;
    let signature = |name: &str| {
        let ty = signatures(Name::new(source.module, name))?;
        let is_operator = !name.contains(|c: char| c.is_alphanumeric() || c == '_');
        Some(if is_operator { format!("({name}) :: {ty}") } else { format!("{name} :: {ty}") })
    };
    let (own, first) = (source.stem(), function.shown_name());
    let mut lines = vec![signature(own).unwrap_or_else(|| match signature(first) {
        Some(first) => format!("{own}, made from {first}"),
        None => own.to_owned(),
    })];
    lines.extend(function.origin.map(|origin| format!("{}:{}", origin.file, origin.line)));
    lines
}
