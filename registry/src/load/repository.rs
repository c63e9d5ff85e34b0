//! Reads objects from one git repository, through long-running `git` processes.

use std::collections::{BTreeMap, HashMap};
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};

/// How a file starts that Git LFS has not replaced with its content.
const LFS_POINTER: &[u8] = b"version https://git-lfs.";
/// The attributes by which a checkout changes more than a file's encoding and line ends.
const REWRITING_ATTRIBUTES: [&str; 2] = ["filter", "ident"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    File,
    Folder,
    Link,
    Submodule,
}

/// The kind and the object id of each entry of a folder, by name.
type Entries = BTreeMap<String, (Kind, String)>;

pub(super) struct Repository {
    /// The top of the work tree.
    pub top: PathBuf,
    objects: Server,
    attributes: Server,
    folders: HashMap<String, Entries>,
}

impl Repository {
    pub fn open(top: &Path) -> io::Result<Repository> {
        let objects = Server::start(git(top, &["cat-file", "--batch"]))?;
        let mut attributes = git(top, &["check-attr", "--stdin", "-z"]);
        attributes.args(REWRITING_ATTRIBUTES);
        Ok(Repository { top: top.to_owned(), objects, attributes: Server::start(attributes)?, folders: HashMap::new() })
    }

    /// The entries of the tree object `name`.
    pub fn folder(&mut self, name: &str) -> io::Result<&Entries> {
        if !self.folders.contains_key(name) {
            let (id, bytes) = self.object(name, u64::MAX)?;
            let entries = bytes.and_then(|bytes| entries(&bytes, id.len() / 2));
            let entries = entries.ok_or_else(|| io::Error::other(format!("git's object {id} is not a tree")))?;
            self.folders.insert(name.to_owned(), entries);
        }
        Ok(&self.folders[name])
    }

    /// The target of a symbolic link.
    pub fn link(&mut self, id: &str) -> io::Result<String> {
        Ok(String::from_utf8_lossy(&self.object(id, u64::MAX)?.1.unwrap_or_default()).into_owned())
    }

    /// What a checkout writes to `path` for the blob `id`. `None` if that is more than `limit` bytes.
    pub fn file(&mut self, id: &str, path: &Path, limit: u64) -> io::Result<Option<Vec<u8>>> {
        let path = path.strip_prefix(&self.top).unwrap_or(path).iter().map(|step| step.to_string_lossy());
        let path = path.collect::<Vec<_>>().join("/");
        let bytes = match self.is_rewritten(&path)? {
            // In a batch, git announces the size before filtering, so a filtered file takes a process of its own.
            true => Some(output(&self.top, &["cat-file", "--filters", &format!("--path={path}"), id])?),
            false => self.object(id, limit)?.1,
        };
        if bytes.as_ref().is_some_and(|bytes| bytes.starts_with(LFS_POINTER)) {
            return Err(io::Error::other("it is stored in Git LFS, which gave no content; run `git lfs install`"));
        }
        Ok(bytes.filter(|bytes| bytes.len() as u64 <= limit))
    }

    fn is_rewritten(&mut self, path: &str) -> io::Result<bool> {
        self.attributes.ask(&format!("{path}\0"))?;
        let mut is_rewritten = false;
        for _ in REWRITING_ATTRIBUTES {
            let [_path, _attribute, value] = [(); 3].map(|()| self.attributes.field(0));
            is_rewritten |= !["unspecified", "unset"].contains(&value?.as_str());
        }
        Ok(is_rewritten)
    }

    /// An object's id, and its content unless that is more than `limit` bytes.
    fn object(&mut self, name: &str, limit: u64) -> io::Result<(String, Option<Vec<u8>>)> {
        self.objects.ask(&format!("{name}\n"))?;
        // The header is `<id> <type> <size>`, or `<name> missing`.
        let header = self.objects.field(b'\n')?;
        let mut words = header.split(' ');
        let (Some(id), Some(Ok(size))) = (words.next(), words.nth(1).map(str::parse::<u64>)) else {
            return Err(io::Error::other(format!("git lacks the object {name}")));
        };
        let (mut bytes, kept) = (Vec::new(), if size <= limit { size } else { 0 });
        (&mut self.objects.answers).take(kept).read_to_end(&mut bytes)?;
        let skipped = io::copy(&mut (&mut self.objects.answers).take(size - kept + 1), &mut io::sink())?;
        if skipped <= size - kept {
            return Err(io::Error::other(format!("git stopped within the object {name}")));
        }
        Ok((id.to_owned(), (kept == size).then_some(bytes)))
    }
}

/// Parses a tree object, in which each entry is `<mode> <name>\0<id>`, with the id in binary.
fn entries(mut bytes: &[u8], id_length: usize) -> Option<Entries> {
    let mut entries = Entries::new();
    while !bytes.is_empty() {
        let (head, rest) = bytes.split_at(bytes.iter().position(|byte| *byte == 0)?);
        let (id, rest) = rest[1..].split_at_checked(id_length)?;
        let head = String::from_utf8_lossy(head);
        let (mode, name) = head.split_once(' ')?;
        let kind = match mode.trim_start_matches('0') {
            "40000" => Kind::Folder,
            "120000" => Kind::Link,
            "160000" => Kind::Submodule,
            _ => Kind::File,
        };
        entries.insert(name.to_owned(), (kind, id.iter().map(|byte| format!("{byte:02x}")).collect()));
        bytes = rest;
    }
    Some(entries)
}

/// A `git` process that answers one request after another.
struct Server {
    process: Child,
    answers: BufReader<ChildStdout>,
}

impl Server {
    fn start(mut command: Command) -> io::Result<Server> {
        let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().map_err(not_started)?;
        let answers = BufReader::new(process.stdout.take().ok_or(io::ErrorKind::BrokenPipe)?);
        Ok(Server { process, answers })
    }

    fn ask(&mut self, request: &str) -> io::Result<()> {
        self.process.stdin.as_mut().ok_or(io::ErrorKind::BrokenPipe)?.write_all(request.as_bytes())
    }

    /// The answer up to the next `end`.
    fn field(&mut self, end: u8) -> io::Result<String> {
        let mut bytes = Vec::new();
        self.answers.read_until(end, &mut bytes)?;
        bytes.pop_if(|last| *last == end).ok_or_else(|| io::Error::other("git stopped answering"))?;
        Ok(String::from_utf8_lossy(&bytes).into_owned())
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

fn git(folder: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new("git");
    // Git hooks set these variables, which would make git take `folder` for the top of the hook's repository.
    for variable in ["GIT_DIR", "GIT_WORK_TREE", "GIT_PREFIX", "GIT_INDEX_FILE"] {
        command.env_remove(variable);
    }
    command.env("GIT_FLUSH", "1").env("LANGUAGE", "en").current_dir(folder).args(arguments);
    command
}

pub(super) fn output(folder: &Path, arguments: &[&str]) -> io::Result<Vec<u8>> {
    let output = git(folder, arguments).output().map_err(not_started)?;
    let complaint = String::from_utf8_lossy(&output.stderr);
    // When a filter that is not `required` fails, git says so, gives the unfiltered content and exits with 0.
    if !output.status.success() || complaint.contains("error: external filter") {
        return Err(io::Error::other(format!("git says: {}", complaint.trim())));
    }
    Ok(output.stdout)
}

/// Runs git in `folder`, and returns what it prints.
pub(super) fn run(folder: &Path, arguments: &[&str]) -> io::Result<String> {
    Ok(String::from_utf8_lossy(&output(folder, arguments)?).into_owned())
}

fn not_started(cause: io::Error) -> io::Error {
    io::Error::other(format!("cannot run git: {cause}"))
}
