//! A search tree as it is drawn, and the words for its nodes.

/// The nodes in preorder. A choice is followed by its left subtree and then by its right one, so no
/// walk needs the stack.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tree {
    pub goal: String,
    pub nodes: Vec<Node>,
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub kind: Kind,
    /// Of a choice, a failure or a suspension, if the program knows its places.
    pub place: Option<String>,
    /// The choice that this is a side of. Only the root has none.
    pub parent: Option<usize>,
    /// Whether the path to it takes both sides of one choice.
    pub ruled_out: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Choice {
        /// From 1, in the order of first appearance.
        id: usize,
        label: Option<String>,
    },
    Value(String),
    Failed,
    Suspended,
    Error(String),
    /// A choice at the depth where the drawing ends.
    Cut(usize),
    /// The run was stopped before it came here.
    Unexplored,
}

impl Tree {
    /// `L` or `R`, for any node but the root.
    pub fn side(&self, index: usize) -> char {
        if self.is_left(index) { 'L' } else { 'R' }
    }

    pub fn is_left(&self, index: usize) -> bool {
        self.nodes[index].parent.is_some_and(|parent| parent + 1 == index)
    }

    /// Whether the node is ruled out and its parent is not.
    pub fn starts_ruled_out(&self, index: usize) -> bool {
        let node = &self.nodes[index];
        node.ruled_out && node.parent.is_some_and(|parent| !self.nodes[parent].ruled_out)
    }

    pub fn depths(&self) -> Vec<usize> {
        let mut depths = Vec::with_capacity(self.nodes.len());
        for node in &self.nodes {
            depths.push(node.parent.map_or(0, |parent| depths[parent] + 1));
        }
        depths
    }
}

impl Kind {
    fn caption(&self) -> String {
        match self {
            Self::Choice { id, label: None } => format!("?{id}"),
            Self::Choice { id, label: Some(label) } => format!("?{id} ({})", visible(label)),
            Self::Value(text) => visible(text),
            Self::Failed => "(failed)".to_owned(),
            Self::Suspended => "(suspended)".to_owned(),
            Self::Error(message) => format!("(error: {})", visible(message)),
            Self::Cut(depth) => format!("(cut at depth {depth})"),
            Self::Unexplored => "(not explored)".to_owned(),
        }
    }

    /// The colours of its outline and of its inside.
    pub fn colours(&self) -> (&'static str, &'static str) {
        match self {
            Self::Choice { .. } => ("#1f5fa8", "#e8f1fb"),
            Self::Value(_) => ("#2b7a3d", "#e9f7ec"),
            Self::Failed | Self::Error(_) => ("#b3261e", "#fdecea"),
            Self::Suspended => ("#9a6700", "#fff6dd"),
            Self::Cut(_) | Self::Unexplored => ("#57606a", "#f3f4f6"),
        }
    }
}

impl Node {
    /// One line, without control characters.
    pub fn caption(&self) -> String {
        let place = self.place.iter().map(|place| format!(" at {}", visible(place)));
        self.kind.caption() + &place.collect::<String>()
    }

    /// The colours of its outline and of its inside.
    pub fn colours(&self) -> (&'static str, &'static str) {
        if self.ruled_out { (FADED, "#ffffff") } else { self.kind.colours() }
    }

    /// The colour of its text, and of the line that leads to it.
    pub fn ink(&self) -> &'static str {
        if self.ruled_out { FADED } else { "#1f2328" }
    }
}

const FADED: &str = "#858c94";

pub(crate) const RULED_OUT: &str = "ruled out";

/// Writes as an escape what would break a line, steer a terminal, or be refused in XML.
pub(crate) fn visible(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control() || "\u{2028}\u{2029}\u{fffe}\u{ffff}".contains(character) {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}
