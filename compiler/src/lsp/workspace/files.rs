//! The present text of each file: that in the editor, or else that on disk.
//!
//! A file is known by its path with all links followed, so that an import finds the buffer.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::SystemTime;
use std::{fs, io};

use curryc_syntax::Span;
use lsp_types::{Location, Position, TextDocumentContentChangeEvent, TextEdit, Uri};

use super::File;
use crate::bundled::{self, Bundled};
use crate::lsp::protocol::{offset_in_line, uri};
use crate::native::Cache;
use crate::project;

pub struct Files {
    pub open: BTreeMap<PathBuf, Document>,
    /// Texts that take the place of all others while a change is tried out.
    pub trial: HashMap<PathBuf, Rc<File>>,
    /// The folders of the workspace, each also as the client spells it.
    pub folders: Vec<(PathBuf, PathBuf)>,
    /// Where the bundled libraries are written for the editor to show.
    pub library: PathBuf,
    read: HashMap<PathBuf, (Stamp, Rc<File>)>,
}

/// A text that the editor has open.
pub struct Document {
    pub uri: Uri,
    pub version: i32,
    /// With the editor's line breaks, since a change may split one.
    text: String,
    file: Rc<File>,
}

type Stamp = Option<(SystemTime, u64)>;

impl Files {
    pub fn new() -> Self {
        let cache = Cache::open().map_or_else(|_| std::env::temp_dir(), |it| it.folder().into());
        let library = real(&cache).join(concat!("libraries-", env!("CARGO_PKG_VERSION")));
        let (open, trial, folders, read) = Default::default();
        Self { open, trial, folders, library, read }
    }

    /// A text without a file gets a made-up path in the workspace.
    pub fn path(&self, uri: &Uri) -> PathBuf {
        if let Some((path, _)) = self.open.iter().find(|(_, document)| document.uri == *uri) {
            return path.clone();
        }
        let folder = self.folders.first().map_or(Path::new(""), |(folder, _)| folder);
        let made_up = || folder.join(format!("<{}>", uri.as_str().replace(['/', '.'], "_")));
        real(&uri::to_path(uri).unwrap_or_else(made_up))
    }

    pub fn uri(&self, path: &Path) -> Uri {
        let respelt =
            |(real, spelt): &(PathBuf, PathBuf)| Some(spelt.join(path.strip_prefix(real).ok()?));
        match self.open.get(path) {
            Some(document) => document.uri.clone(),
            None => uri::from_path(&self.folders.iter().find_map(respelt).unwrap_or(path.into())),
        }
    }

    pub fn location(&self, file: &File, span: Span) -> Location {
        Location::new(self.uri(&file.path), file.range(span))
    }

    /// Its line breaks are those of the document.
    pub fn edit(&self, file: &File, span: Span, text: &str) -> TextEdit {
        let has_returns = self.open.get(&file.path).is_some_and(|it| it.text.contains("\r\n"));
        TextEdit::new(file.range(span), text.replace('\n', if has_returns { "\r\n" } else { "\n" }))
    }

    pub fn get(&mut self, path: &Path) -> Result<Rc<File>, String> {
        if let Some(file) = self.trial.get(path).or(self.open.get(path).map(|it| &it.file)) {
            return Ok(file.clone());
        }
        let found = fs::metadata(path).ok();
        // Reading a pipe would never end.
        if found.as_ref().is_some_and(|it| !it.is_file()) {
            return Err(format!("`{}` is not a file", path.display()));
        }
        let stamp = found.and_then(|it| Some((it.modified().ok()?, it.len())));
        if let Some((_, file)) = self.read.get(path).filter(|it| stamp.is_some() && it.0 == stamp) {
            return Ok(file.clone());
        }
        self.read.remove(path);
        let bytes = project::read_file(path).map_err(|problem| problem.message)?;
        let file = Rc::new(File::of_bytes(path, &bytes));
        self.read.insert(path.to_owned(), (stamp, file.clone()));
        Ok(file)
    }

    /// For a change that its time and size may not show.
    pub fn forget(&mut self, path: &Path) {
        self.read.remove(path);
    }

    pub fn open(&mut self, uri: Uri, version: i32, text: String) -> PathBuf {
        let path = self.path(&uri);
        let file = Rc::new(File::of_text(&path, &text));
        self.open.insert(path.clone(), Document { uri, version, text, file });
        path
    }

    /// `None` if the document is not open.
    pub fn change(
        &mut self,
        uri: &Uri,
        version: i32,
        changes: Vec<TextDocumentContentChangeEvent>,
    ) -> Option<PathBuf> {
        let path = self.path(uri);
        let document = self.open.get_mut(&path)?;
        for change in changes {
            let text = &mut document.text;
            let ends = change.range.map(|it| [it.start, it.end].map(|end| offset(text, end)));
            let [start, end] = ends.unwrap_or([0, text.len()]);
            text.replace_range(start.min(end)..end.max(start), &change.text);
        }
        (document.version, document.file) = (version, File::of_text(&path, &document.text).into());
        Some(path)
    }

    pub fn bundled(&self, module: &Bundled) -> File {
        File::of_bytes(&self.library.join(module.file_name()), &module.source().bytes)
    }

    /// Whether the file is the user's to change: neither a bundled library nor a dependency.
    pub fn is_users_own(&self, path: &Path) -> bool {
        !path.starts_with(&self.library) && path.iter().all(|part| part != ".cpm")
    }

    /// Writes a bundled library where its path says, unless it is there. Other files stay as they are.
    pub fn materialise(&self, file: &File) -> io::Result<()> {
        let is_at = |module: &&Bundled| self.library.join(module.file_name()) == file.path;
        let Some(bytes) = bundled::all().iter().find(is_at).map(|it| it.source().bytes) else {
            return Ok(());
        };
        if fs::read(&file.path).is_ok_and(|found| found == bytes) {
            return Ok(());
        }
        let folder = file.path.parent().unwrap_or(&self.library);
        fs::create_dir_all(folder)?;
        let draft = tempfile::NamedTempFile::new_in(folder)?;
        fs::write(&draft, bytes)?;
        let mut permissions = draft.as_file().metadata()?.permissions();
        permissions.set_readonly(true);
        draft.as_file().set_permissions(permissions)?;
        draft.persist(&file.path).map(drop).map_err(|failure| failure.error)
    }
}

/// The path with its links followed, as far as it exists.
pub fn real(path: &Path) -> PathBuf {
    let path = project::absolute(path);
    let resolved = |known: &Path| {
        let rest = path.strip_prefix(known).ok()?;
        Some(fs::canonicalize(known).ok()?.iter().chain(rest).collect())
    };
    path.ancestors().find_map(resolved).unwrap_or_else(|| path.clone())
}

/// In a text whose lines end in `\n`, `\r\n` or `\r`.
fn offset(text: &str, position: Position) -> usize {
    let mut start = 0;
    let end_of = |start: usize| text[start..].find(['\n', '\r']).map(|length| start + length);
    for _ in 0..position.line {
        let Some(end) = end_of(start) else { return text.len() };
        start = end + 1 + usize::from(text[end..].starts_with("\r\n"));
    }
    start + offset_in_line(&text[start..end_of(start).unwrap_or(text.len())], position.character)
}
