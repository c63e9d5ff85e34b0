//! Plans a command's file changes, and then writes all of them or none.

use std::fs;
use std::path::{Path, PathBuf};

use evolvent_registry::{Error, Report};
use evolvent_text::{self as text, write_if_changed};

/// What a command did to a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Action {
    /// It was not there before.
    Created,
    /// It was edited or overwritten.
    Updated,
    /// It already had that content.
    Unchanged,
    /// It has other content, and was left as it is.
    Kept,
}

impl Action {
    /// The action as a word in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Action::Created => "created",
            Action::Updated => "updated",
            Action::Unchanged => "unchanged",
            Action::Kept => "kept",
        }
    }
}

/// What a command did.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Summary {
    /// Each file that it wrote or would have written.
    pub files: Vec<(PathBuf, Action)>,
    /// What could not be done. An error means that a whole file, message or type was left out.
    pub report: Report,
    /// What the user should know or do next.
    pub hints: Vec<String>,
    /// The versions that `bump` made. `None` for another command.
    pub versions: Option<Vec<crate::Bumped>>,
}

impl Summary {
    /// The number of files with this action.
    pub fn count(&self, action: Action) -> usize {
        self.files.iter().filter(|(_, done)| *done == action).count()
    }
}

#[derive(Default)]
pub(super) struct Plan {
    files: Vec<PlannedFile>,
}

struct PlannedFile {
    path: PathBuf,
    content: Vec<u8>,
    action: Action,
    /// The previous content, to restore if a later write fails.
    before: Option<Vec<u8>>,
}

impl Plan {
    /// Plans a new file. An existing file is never overwritten, and is compared ignoring its encoding and line endings.
    pub fn create(&mut self, path: PathBuf, content: String) -> Action {
        let action = match path.symlink_metadata() {
            Err(_) => Action::Created,
            Ok(_) if path.is_file() && text::read(&path).is_ok_and(|present| present == content) => Action::Unchanged,
            Ok(_) => Action::Kept,
        };
        self.files.push(PlannedFile { path, content: content.into(), action, before: None });
        action
    }

    /// Plans to write a file, overwriting any existing content.
    pub fn replace(&mut self, path: PathBuf, content: impl Into<Vec<u8>>) {
        let (content, before) = (content.into(), path.is_file().then(|| fs::read(&path).ok()).flatten());
        let action = match &before {
            Some(before) if *before == content => Action::Unchanged,
            _ if path.exists() => Action::Updated,
            _ => Action::Created,
        };
        self.files.push(PlannedFile { path, content, action, before });
    }

    /// Records a file that is not to be touched.
    pub fn leave(&mut self, path: PathBuf, is_same: bool) {
        let action = if is_same { Action::Unchanged } else { Action::Kept };
        self.files.push(PlannedFile { path, content: Vec::new(), action, before: None });
    }

    /// Each file that is to be written, with its content before and after.
    pub fn writes(&self) -> impl Iterator<Item = (&Path, Option<&[u8]>, &[u8])> {
        let written = self.files.iter().filter(|file| matches!(file.action, Action::Created | Action::Updated));
        written.map(|file| (file.path.as_path(), file.before.as_deref(), file.content.as_slice()))
    }

    /// What [`apply`](Self::apply) would do.
    pub fn preview(self) -> Summary {
        Summary { files: self.files.into_iter().map(|file| (file.path, file.action)).collect(), ..Summary::default() }
    }

    /// Writes the files. If one cannot be written, those before it are undone.
    pub fn apply(self) -> Result<Summary, Error> {
        let writes = |file: &&PlannedFile| matches!(file.action, Action::Created | Action::Updated);
        let mut new_folders = Vec::new();
        for (done, file) in self.files.iter().filter(writes).enumerate() {
            let missing = file.path.ancestors().skip(1).take_while(|it| *it != Path::new("") && !it.exists());
            new_folders.extend(missing.collect::<Vec<_>>().into_iter().rev());
            if let Err(error) = write_if_changed(&file.path, &file.content) {
                self.files.iter().filter(writes).take(done).for_each(PlannedFile::undo);
                new_folders.iter().rev().for_each(|folder| drop(fs::remove_dir(folder)));
                return Err(error.into());
            }
        }
        Ok(self.preview())
    }
}

impl PlannedFile {
    /// Best effort: errors are ignored, so that the original failure is the one reported.
    fn undo(&self) {
        match (&self.before, self.action) {
            (Some(before), _) => drop(write_if_changed(&self.path, before)),
            (None, Action::Created) => drop(fs::remove_file(&self.path)),
            (None, _) => {}
        }
    }
}

/// Joins `relative` to `root`. Fails if the result could be outside `root` on any platform.
pub(super) fn inside(root: &Path, relative: &str) -> Result<PathBuf, Error> {
    let is_plain = |step: &str| !["", ".", ".."].contains(&step) && !step.contains(['\\', ':', '\0']);
    match relative.split('/').all(is_plain) {
        true => Ok(root.join(relative)),
        false => Err(Error::new(format!("`{}` is not a path inside {}", relative.escape_debug(), root.display()))),
    }
}
