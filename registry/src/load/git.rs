//! Reads a registry's files from a git commit, as a checkout of it would have them.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use super::repository::{Kind, Repository, run};
use super::tree::{Tree, is_litter, is_prose, size_limit};
use crate::Error;
use crate::text::{self, Syntax, TextError};

/// The most symbolic links that one path may lead through, as on Linux.
const MAX_LINKS: usize = 40;

/// A folder at one commit.
pub(crate) struct Commit {
    reference: String,
    /// The way to the folder. `None` if the commit does not have it.
    folder: Option<Trail>,
    checkout: Mutex<Checkout>,
}

/// The repository and those of its submodules that were needed.
struct Checkout {
    repositories: Vec<Repository>,
    /// The first error in reading from git.
    failure: Option<String>,
}

/// A file or a folder of the commit.
#[derive(Clone)]
struct Object {
    repository: usize,
    id: String,
    is_folder: bool,
    /// Where a checkout puts it.
    path: PathBuf,
}

/// The folders from the top of the repository down to an object, and then the object.
type Trail = Vec<Object>;

impl Commit {
    pub fn open(root: &Path, reference: &str) -> Result<Commit, Error> {
        let refuse = |cause: io::Error| Error::new(format!("cannot compare with `{reference}`: {cause}"));
        let physical = root.canonicalize().map_err(refuse)?;
        let prefix = run(root, &["rev-parse", "--show-prefix"]).map_err(refuse)?;
        let prefix = prefix.trim_end_matches('\n');
        let top = physical.ancestors().nth(Path::new(prefix).iter().count()).unwrap_or(&physical);
        let id = format!("{}^{{tree}}", resolve(root, reference)?);
        let start = vec![Object { repository: 0, id, is_folder: true, path: top.to_owned() }];
        let mut checkout = Checkout { repositories: vec![Repository::open(top).map_err(refuse)?], failure: None };
        // A link to the registry may have led elsewhere at the commit, so the path as given comes first.
        let mut folder = None;
        for path in as_given(root, top).as_deref().into_iter().chain([prefix]) {
            if folder.is_none() {
                folder = checkout.follow(start.clone(), path, &mut 0).map_err(refuse)?;
            }
        }
        Ok(Commit { reference: reference.to_owned(), folder, checkout: Mutex::new(checkout) })
    }

    /// Fails if any file could not be read, because a comparison that misses a file could pass wrongly.
    pub fn close(self) -> Result<(), Error> {
        let failure = self.checkout.into_inner().unwrap_or_else(PoisonError::into_inner).failure;
        failure.map_or(Ok(()), |cause| Err(Error::new(format!("cannot compare with `{}`: {cause}", self.reference))))
    }

    /// Runs `read` on the registry's folder, and keeps its error for [`close`](Self::close).
    fn reading<T: Default>(&self, path: &str, read: impl FnOnce(&mut Checkout, &Trail) -> io::Result<T>) -> T {
        let Some(folder) = &self.folder else { return T::default() };
        let mut checkout = self.checkout.lock().unwrap_or_else(PoisonError::into_inner);
        read(&mut checkout, folder).unwrap_or_else(|cause| {
            checkout.failure.get_or_insert_with(|| format!("reading {path}: {cause}"));
            T::default()
        })
    }
}

impl Tree for Commit {
    fn list(&self, folder: &str) -> Vec<(String, Option<TextError>)> {
        self.reading(folder, |checkout, root| {
            let mut found = Vec::new();
            if checkout.names(root)?.iter().any(|name| name == folder) {
                checkout.walk(root, folder, folder.to_owned(), &mut Vec::new(), &mut found)?;
            }
            found.sort_by(|left, right| left.0.cmp(&right.0));
            Ok(found)
        })
    }

    fn read(&self, path: &str) -> Option<Result<String, TextError>> {
        self.reading(path, |checkout, root| {
            let object = checkout.follow(root.clone(), path, &mut 0)?.and_then(|mut trail| trail.pop());
            let Some(file) = object.filter(|object| !object.is_folder) else { return Ok(None) };
            let limit = size_limit(path);
            let bytes = checkout.repositories[file.repository].file(&file.id, &file.path, limit)?;
            Ok(Some(bytes.map_or_else(|| Err(TextError::too_large(limit)), text::decode)))
        })
    }
}

impl Checkout {
    /// Follows `path` from the end of `trail`, through links and into submodules. `None` if it leads nowhere.
    fn follow(&mut self, mut trail: Trail, path: &str, links: &mut usize) -> io::Result<Option<Trail>> {
        for name in path.split('/').filter(|name| !["", "."].contains(name)) {
            let Some(here) = trail.last().filter(|here| here.is_folder) else { return Ok(None) };
            if name == ".." {
                trail.pop();
                if trail.is_empty() {
                    return Err(leaves_the_repository(path));
                }
                continue;
            }
            let (repository, path) = (here.repository, here.path.join(name));
            let entry = self.repositories[repository].folder(&here.id)?.get(name).cloned();
            let Some((kind, id)) = entry else { return Ok(None) };
            match kind {
                Kind::File | Kind::Folder => {
                    trail.push(Object { repository, id, is_folder: kind == Kind::Folder, path })
                }
                Kind::Submodule => trail.push(self.submodule(path, &id)?),
                Kind::Link if *links == MAX_LINKS => return Ok(None),
                Kind::Link => {
                    *links += 1;
                    let mut target = self.repositories[repository].link(&id)?;
                    if Path::new(&target).has_root() {
                        trail.truncate(1);
                        let inside = as_given(Path::new(&target), &trail[0].path);
                        target = inside.ok_or_else(|| leaves_the_repository(&target))?;
                    }
                    let Some(further) = self.follow(trail, &target, links)? else { return Ok(None) };
                    trail = further;
                }
            }
        }
        Ok(Some(trail))
    }

    fn submodule(&mut self, path: PathBuf, commit: &str) -> io::Result<Object> {
        let id = format!("{commit}^{{tree}}");
        let mut open = || {
            let known = self.repositories.iter().position(|repository| repository.top == path);
            if known.is_none() {
                self.repositories.push(Repository::open(&path)?);
            }
            let repository = known.unwrap_or(self.repositories.len() - 1);
            self.repositories[repository].folder(&id).map(|_| repository)
        };
        let repository = open().map_err(|_| {
            let path = path.display();
            io::Error::other(format!("the submodule {path} lacks the commit {commit}; check it out, and fetch that"))
        })?;
        Ok(Object { repository, id, is_folder: true, path })
    }

    fn names(&mut self, trail: &Trail) -> io::Result<Vec<String>> {
        let Some(here) = trail.last().filter(|here| here.is_folder) else { return Ok(Vec::new()) };
        Ok(self.repositories[here.repository].folder(&here.id)?.keys().filter(|it| !is_litter(it)).cloned().collect())
    }

    /// Lists the entry `name` of a folder as `path`. `entered` holds the folders above it, to detect cycles.
    fn walk(
        &mut self,
        folder: &Trail,
        name: &str,
        path: String,
        entered: &mut Vec<PathBuf>,
        found: &mut Vec<(String, Option<TextError>)>,
    ) -> io::Result<()> {
        let here = &folder[folder.len() - 1].path;
        let trail = match self.follow(folder.clone(), name, &mut 0) {
            Ok(Some(trail)) => trail,
            // It does not matter where a link such as `README.md` leads.
            _ if is_prose(name) || (Syntax::of_path(name).is_none() && here.join(name).is_file()) => return Ok(()),
            Ok(None) => {
                found.push((path, Some(TextError::unreadable("it is a link to something that is not committed"))));
                return Ok(());
            }
            Err(cause) => return Err(cause),
        };
        let object = &trail[trail.len() - 1];
        if !object.is_folder {
            found.push((path, None));
        } else if !here.starts_with(&object.path) && !entered.contains(&object.path) {
            entered.push(object.path.clone());
            for name in self.names(&trail)? {
                self.walk(&trail, &name, format!("{path}/{name}"), entered, found)?;
            }
            entered.pop();
        }
        Ok(())
    }
}

/// `path` relative to the top of the repository, with the links inside the repository left unresolved.
fn as_given(path: &Path, top: &Path) -> Option<String> {
    let absolute = std::path::absolute(path).ok()?;
    let base = absolute.ancestors().find(|folder| folder.canonicalize().is_ok_and(|folder| folder == top))?;
    let steps: Option<Vec<&str>> = absolute.strip_prefix(base).ok()?.iter().map(|step| step.to_str()).collect();
    Some(steps?.join("/"))
}

fn leaves_the_repository(target: &str) -> io::Error {
    io::Error::other(format!("a link to {target} leaves the repository, so git does not know what it held"))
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
