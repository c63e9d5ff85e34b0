//! A registry's files as they were at a commit.

use std::collections::BTreeSet;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};

use super::tree::{Tree, under};
use crate::Error;
use crate::text::{self, MAX_FILE_BYTES, TextError};

/// The folder `root` at one commit. One `git cat-file` serves all of its files.
pub(crate) struct Commit {
    /// The commit and the folder, to which a path is added to name a file.
    base: String,
    paths: BTreeSet<String>,
    server: Child,
    answers: BufReader<ChildStdout>,
    /// Why some file that the commit has could not be had.
    failure: Option<String>,
}

impl Commit {
    pub fn open(root: &Path, reference: &str) -> Result<Commit, Error> {
        let folder = run(root, &["rev-parse", "--show-prefix"])
            .map_err(|cause| Error::new(format!("cannot compare with `{reference}`: {cause}")))?;
        let commit = resolve(root, reference)?;
        let listing = run(root, &["ls-tree", "-r", "-z", "--name-only", &commit])?;
        let mut command = git(root, &["cat-file", "--batch", "--follow-symlinks"]);
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().map_err(not_started)?;
        let answers = BufReader::new(server.stdout.take().ok_or_else(|| Error::new("git gave no output"))?);
        let paths = listing.split('\0').filter(|path| !path.contains('\n')).map(str::to_owned).collect();
        Ok(Commit {
            base: format!("{commit}:{}", folder.trim_end_matches('\n')),
            paths,
            server,
            answers,
            failure: None,
        })
    }

    /// Fails if git could not give a file, because a comparison without it would pass for the wrong reason.
    pub fn close(self) -> Result<(), Error> {
        self.failure.clone().map_or(Ok(()), |failure| Err(Error::new(failure)))
    }

    fn fetch(&mut self, path: &str) -> io::Result<Option<Result<String, TextError>>> {
        let requests = self.server.stdin.as_mut().ok_or(io::ErrorKind::BrokenPipe)?;
        requests.write_all(format!("{}{path}\n", self.base).as_bytes())?;
        let mut header = String::new();
        self.answers.read_line(&mut header)?;
        // `<id> blob <size>`, or `<kind> <size>` for a link that leads nowhere.
        let Some((kind, size)) =
            header.trim_end().rsplit_once(' ').and_then(|(kind, size)| Some((kind, size.parse::<u64>().ok()?)))
        else {
            return if self.paths.contains(path) { Err(io::Error::other("the object is missing")) } else { Ok(None) };
        };
        let mut bytes = Vec::new();
        let kept = if size <= MAX_FILE_BYTES { size } else { 0 };
        (&mut self.answers).take(kept).read_to_end(&mut bytes)?;
        io::copy(&mut (&mut self.answers).take(size - kept + 1), &mut io::sink())?;
        Ok(kind
            .ends_with(" blob")
            .then(|| if kept == size { text::decode(bytes) } else { Err(TextError::too_large(MAX_FILE_BYTES)) }))
    }
}

impl Tree for Commit {
    fn list(&mut self, folder: &str) -> Vec<(String, Option<TextError>)> {
        under(folder, self.paths.iter())
    }

    fn read(&mut self, path: &str) -> Option<Result<String, TextError>> {
        if path.contains('\n') {
            return None;
        }
        self.fetch(path).unwrap_or_else(|cause| {
            self.failure.get_or_insert_with(|| format!("git cannot give {}{path}: {cause}", self.base));
            None
        })
    }
}

impl Drop for Commit {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}

/// The id of the commit. Only that id is passed on, so the user's text is never an option or a path.
fn resolve(root: &Path, reference: &str) -> Result<String, Error> {
    let verify = |name: &str| {
        let id = run(root, &["rev-parse", "--verify", "--quiet", "--end-of-options", name]).ok()?;
        Some(id.trim().to_owned()).filter(|id| id.bytes().all(|byte| byte.is_ascii_hexdigit()))
    };
    let object = Some(reference).filter(|name| !name.starts_with('-')).and_then(verify);
    object.and_then(|object| verify(&format!("{object}^{{commit}}"))).ok_or_else(|| {
        Error::new(format!(
            "git knows no commit `{reference}`; in CI the clone may be shallow, so fetch it first \
             (`fetch-depth: 0` for actions/checkout)"
        ))
    })
}

fn git(root: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new("git");
    // A hook runs with these set for the top of the work tree, which would hide where the folder lies in it.
    command.env_remove("GIT_DIR").env_remove("GIT_WORK_TREE").env_remove("GIT_PREFIX");
    command.current_dir(root).args(arguments);
    command
}

fn run(root: &Path, arguments: &[&str]) -> Result<String, Error> {
    let output = git(root, arguments).output().map_err(not_started)?;
    if !output.status.success() {
        return Err(Error::new(format!("git says: {}", String::from_utf8_lossy(&output.stderr).trim())));
    }
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

fn not_started(cause: io::Error) -> Error {
    Error::new(format!("cannot run git: {cause}"))
}
