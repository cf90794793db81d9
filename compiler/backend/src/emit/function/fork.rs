//! The direct fork that a repeated function tries before it allocates a choice.

use super::writer::Writer;
use crate::fork::{Fork, Side};
use crate::references::Aspect;

impl Writer<'_, '_> {
    pub fn fork(&mut self, fork: &Fork<'_>) {
        let open = self.code.open("if m.may_fork()");
        if let Side::Call(id, parts) = fork.left
            && let Some(fails) = self.foresee_failure(id, parts)
        {
            let failed = self.code.open(format_args!("if {fails}"));
            self.code.line("m.pass_left_side();");
            let value = self.side(fork.right);
            self.code.line(format_args!("return {value};"));
            self.code.close(failed);
        }
        let (attempt, left) = (self.new_local("attempt"), self.new_local("left"));
        self.code.line(format_args!("let {attempt} = m.attempt();"));
        let value = self.side(fork.left);
        self.code.line(format_args!("let {left} = {value};"));
        if let Side::Call(..) = fork.left {
            let failed = self.code.open(format_args!("if m.has_failed({left}, {attempt})"));
            let value = self.side(fork.right);
            self.code.line(format_args!("return {value};"));
            self.code.close_tightly(failed, "");
        }
        let (method, right) = match fork.right {
            Side::Value(atom) => ("keep_value", self.values(&[atom]).concat()),
            Side::Call(id, parts) => {
                let (info, parts) = (self.paths.function(id, Aspect::Info), self.values(parts));
                ("keep_call", format!("&{info}, &[{}]", parts.join(", ")))
            }
        };
        self.code.line(format_args!("return m.{method}({left}, {attempt}, {right});"));
        self.code.close(open);
    }

    fn side(&mut self, side: Side<'_>) -> String {
        match side {
            Side::Value(atom) => self.values(&[atom]).concat(),
            Side::Call(id, parts) => {
                let arguments = self.arguments(id, parts);
                self.direct_call(id, &arguments)
            }
        }
    }
}
