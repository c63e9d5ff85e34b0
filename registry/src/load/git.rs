//! A registry's files as they were at a commit.

use std::collections::BTreeSet;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::tree::{Tree, under};
use crate::Error;
use crate::text::{self, MAX_FILE_BYTES, TextError};

/// The folder `root` at one commit. One `git cat-file` serves all of its files.
pub(crate) struct Commit {
    /// The commit and the folder, to which a path is added to name a file.
    base: String,
    paths: BTreeSet<String>,
    server: Mutex<Server>,
}

struct Server {
    process: Child,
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
        let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().map_err(not_started)?;
        let answers = BufReader::new(process.stdout.take().ok_or_else(|| Error::new("git gave no output"))?);
        let paths = listing.split('\0').filter(|path| !path.contains('\n')).map(str::to_owned).collect();
        Ok(Commit {
            base: format!("{commit}:{}", folder.trim_end_matches('\n')),
            paths,
            server: Mutex::new(Server { process, answers, failure: None }),
        })
    }

    /// Fails if git could not give a file, because a comparison without it would pass for the wrong reason.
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
        // `<id> blob <size>`, or `<kind> <size>` for a link that leads nowhere.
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
        // The lock at that commit is not needed, since its contracts say more.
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
