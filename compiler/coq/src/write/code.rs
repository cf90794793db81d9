//! Pieces of Coq text that know when they need parentheses.

use pretty::RcDoc;

pub type Doc = RcDoc<'static>;

const WIDTH: usize = 100;

/// How tightly a piece binds, from the loosest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    /// Reaches as far to the right as it can.
    Open,
    /// `f $ x`
    Applied,
    Application,
    Atom,
}

#[derive(Clone)]
pub struct Code {
    pub doc: Doc,
    pub level: Level,
}

impl Code {
    pub fn atom(text: impl Into<String>) -> Self {
        Self { doc: Doc::text(text.into()), level: Level::Atom }
    }

    pub fn open(doc: Doc) -> Self {
        Self { doc, level: Level::Open }
    }

    pub fn call(function: impl Into<String>, arguments: impl IntoIterator<Item = Self>) -> Self {
        let head = Self::atom(function);
        let arguments: Vec<Doc> =
            arguments.into_iter().map(|a| Doc::line().append(a.at(Level::Atom)).group()).collect();
        if arguments.is_empty() {
            return head;
        }
        Self {
            doc: head.doc.append(Doc::concat(arguments).nest(2)).group(),
            level: Level::Application,
        }
    }

    pub fn pure(self) -> Self {
        Self::call("pure", [self])
    }

    /// `fun BINDERS => body`, or the body alone if there are no binders.
    pub fn function(binders: &[String], body: Self) -> Self {
        if binders.is_empty() {
            return body;
        }
        Self::open(text(format!("fun {} =>", binders.join(" "))).append(indented(body.doc)))
    }

    /// `(code : ty)`
    pub fn typed(self, ty: &str) -> Self {
        let doc = text("(").append(self.at(Level::Application)).append(text(format!(" : {ty})")));
        Self { doc, level: Level::Atom }
    }

    /// `(name := self)`
    pub fn named(self, name: &str) -> Self {
        Self { doc: text(format!("({name} := ")).append(self.doc).append(")"), level: Level::Atom }
    }

    /// The text, in parentheses unless it binds at least as tightly as `level`.
    pub fn at(self, level: Level) -> Doc {
        if self.level >= level { self.doc } else { text("(").append(self.doc.nest(1)).append(")") }
    }

    /// The text on one line.
    pub fn flat(self, level: Level) -> String {
        self.at(level).pretty(usize::MAX / 2).to_string()
    }
}

pub fn text(text: impl Into<String>) -> Doc {
    Doc::text(text.into())
}

/// Goes on after a space if all of `doc` fits, and else on an indented line.
pub fn indented(doc: Doc) -> Doc {
    Doc::line().append(doc).nest(2).group()
}

/// Breaks a type after a comma or an arrow, where it is too long.
pub fn filled(ty: &str) -> Doc {
    let parts = ty.split_inclusive(", ").flat_map(|part| part.split_inclusive(" -> "));
    Doc::intersperse(parts.map(|part| text(part.trim_end())), Doc::softline())
}

pub fn lines(docs: impl IntoIterator<Item = Doc>) -> Doc {
    Doc::intersperse(docs, Doc::hardline())
}

pub fn paragraphs(docs: impl IntoIterator<Item = Doc>) -> Doc {
    Doc::intersperse(docs, Doc::hardline().append(Doc::hardline()))
}

/// `name BINDERS : result :=`, with line breaks where it is too long.
pub fn header(name: &str, binders: impl IntoIterator<Item = String>, result: &str) -> Doc {
    signature(name, binders, &format!(": {result} :="))
}

/// `name BINDERS end`
pub fn signature(name: &str, binders: impl IntoIterator<Item = String>, end: &str) -> Doc {
    let words = binders.into_iter().chain([end.into()]);
    text(name).append(
        Doc::concat(words.map(|word| Doc::line().append(filled(&word).nest(2)).group())).nest(4),
    )
}

/// One sentence that defines `members` together: `keyword first with second.`
pub fn sentence(keyword: &str, members: impl IntoIterator<Item = Doc>) -> Doc {
    let keywords = [keyword].into_iter().chain(std::iter::repeat("with"));
    lines(keywords.zip(members).map(|(keyword, member)| text(format!("{keyword} ")).append(member)))
        .append(".")
}

pub fn matching(scrutinee: &str, arms: impl IntoIterator<Item = (String, Code)>) -> Code {
    let arm = |(pattern, body): (String, Code)| {
        text(format!("| {pattern} =>")).append(indented(body.doc).nest(2))
    };
    let all =
        [text(format!("match {scrutinee} with"))].into_iter().chain(arms.into_iter().map(arm));
    Code::open(lines(all.chain([text("end")])))
}

/// `first >>= fun BINDER => then`
pub fn binding(first: Code, binder: &str, then: Code) -> Code {
    let start = first.at(Level::Applied).append(format!(" >>= fun {binder} =>"));
    Code::open(start.append(Doc::line().append(then.doc).group()))
}

/// `(x y : A) (z : B)` between the given brackets: neighbours of one type share it.
pub fn binders(open: char, close: char, typed: &[(String, String)]) -> Vec<String> {
    let group = |group: &[(String, String)]| {
        let names: Vec<&str> = group.iter().map(|(name, _)| name.as_str()).collect();
        format!("{open}{} : {}{close}", names.join(" "), group[0].1)
    };
    typed.chunk_by(|a, b| a.1 == b.1).map(group).collect()
}

/// A comment that holds any text. Coq nests comments, and looks for strings inside them.
pub fn comment(content: &str) -> Doc {
    let content: String =
        content.chars().map(|c| if c == '"' || c.is_control() { '\'' } else { c }).collect();
    text(format!("(** {} *)", content.replace("(*", "( *").replace("*)", "* )")))
}

pub fn render(doc: &Doc) -> String {
    doc.pretty(WIDTH).to_string().lines().flat_map(|line| [line.trim_end(), "\n"]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_cannot_leave_a_comment() {
        let written = render(&comment("(*) *) Axiom a : False. \"\n(*"));
        assert_eq!(written, "(** ( * ) * ) Axiom a : False. ''( * *)\n");
    }
}
