//! Reads the contents that one file has had in git.

use std::path::{Path, PathBuf};

use super::repository::{output, run};
use crate::Error;

/// The contents of a file in the history of `HEAD`, newest first, and then in the index. Each is as a checkout would
/// write it.
pub struct Revisions {
    folder: PathBuf,
    /// The names of the objects, as `git cat-file` takes them.
    objects: std::vec::IntoIter<String>,
}

impl Revisions {
    /// Fails if the file is in no git repository.
    pub fn of(file: &Path) -> Result<Revisions, Error> {
        // Git runs beside the real file, so that links and submodules need no special care.
        let file = file.canonicalize().map_err(|cause| Error::io("read", file, &cause))?;
        let (folder, name) = (file.parent().unwrap_or(&file), file.file_name().unwrap_or_default().to_string_lossy());
        let log = ["--literal-pathspecs", "rev-list", "--full-history", "--date-order", "HEAD", "--", &name];
        // A repository without a commit has no `HEAD`.
        let commits = run(folder, &log).or_else(|_| run(folder, &["rev-parse", "--git-dir"]).map(|_| String::new()));
        let commits = commits.map_err(|cause| Error::new(cause.to_string()))?;
        let objects: Vec<String> = commits.lines().chain([":0"]).map(|commit| format!("{commit}:./{name}")).collect();
        Ok(Revisions { folder: folder.to_owned(), objects: objects.into_iter() })
    }
}

impl Iterator for Revisions {
    type Item = Vec<u8>;

    fn next(&mut self) -> Option<Vec<u8>> {
        // A commit that deleted the file has no content for it.
        self.objects.find_map(|object| output(&self.folder, &["cat-file", "--filters", &object]).ok())
    }
}
