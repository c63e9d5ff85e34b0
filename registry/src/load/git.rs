//! Reads a registry's files from a git commit.

use std::collections::BTreeSet;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::tree::{Tree, under};
use crate::Error;
use crate::text::{self, MAX_FILE_BYTES, TextError};

/// A folder at one commit. All of its files are read through one `git cat-file --batch` process.
pub(crate) struct Commit {
    /// `<commit>:<folder>`, the prefix of each file's object name.
    base: String,
    paths: BTreeSet<String>,
    server: Mutex<Server>,
}

struct Server {
    process: Child,
    answers: BufReader<ChildStdout>,
    /// The first error in reading a file that the commit lists.
    failure: Option<String>,
}

impl Commit {
    pub fn open(root: &Path, reference: &str) -> Result<Commit, Error> {
        let folder = run(root, &["rev-parse", "--show-prefix"])
            .map_err(|cause| Error::new(format!("cannot compare with `{reference}`: {cause}")))?;
        let commit = resolve(root, reference)?;
        let listing = run(root, &["ls-tree", "-r", "-z", "--name-only", &commit])?;
        let mut command = git(root, &["cat-file", "--batch", "--follow-symlinks"]);
        let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().map_err(not_started)?;
        let answers = BufReader::new(process.stdout.take().ok_or_else(|| Error::new("git gave no output"))?);
        let paths = listing.split('\0').filter(|path| !path.contains('\n')).map(str::to_owned).collect();
        Ok(Commit {
            base: format!("{commit}:{}", folder.trim_end_matches('\n')),
            paths,
            server: Mutex::new(Server { process, answers, failure: None }),
        })
    }

    /// Fails if any file could not be read, because a comparison that misses a file could pass wrongly.
    pub fn close(self) -> Result<(), Error> {
        self.server().failure.take().map_or(Ok(()), |failure| Err(Error::new(failure)))
    }

    fn server(&self) -> MutexGuard<'_, Server> {
        self.server.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Server {
    fn fetch(&mut self, name: &str, is_listed: bool) -> io::Result<Option<Result<String, TextError>>> {
        let requests = self.process.stdin.as_mut().ok_or(io::ErrorKind::BrokenPipe)?;
        requests.write_all(format!("{name}\n").as_bytes())?;
        let mut header = String::new();
        self.answers.read_line(&mut header)?;
        // The header is `<id> blob <size>`, or `<kind> <size>` for a broken symbolic link.
        let Some((kind, size)) =
            header.trim_end().rsplit_once(' ').and_then(|(kind, size)| Some((kind, size.parse::<u64>().ok()?)))
        else {
            return if is_listed { Err(io::Error::other("the object is missing")) } else { Ok(None) };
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
    fn list(&self, folder: &str) -> Vec<(String, Option<TextError>)> {
        under(folder, self.paths.iter())
    }

    fn read(&self, path: &str) -> Option<Result<String, TextError>> {
        // The commit's lock is not needed, because its contracts hold the same information and more.
        if path.contains('\n') || path == crate::LOCK_FILE {
            return None;
        }
        let (name, mut server) = (format!("{}{path}", self.base), self.server());
        server.fetch(&name, self.paths.contains(path)).unwrap_or_else(|cause| {
            server.failure.get_or_insert_with(|| format!("git cannot give {name}: {cause}"));
            None
        })
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

/// Resolves `reference` to a commit id. Later commands get only the id, so user input cannot act as an option or a
/// path.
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
    // Git hooks set these variables, which would make git take `root` for the top of the work tree.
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
