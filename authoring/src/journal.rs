//! Lets one command at a time write to a registry, and finishes the writes of one that was killed.
//!
//! A command records all that it means to write in a journal, writes it, and then deletes the journal.

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};

use evolvent_registry::Error;
use evolvent_text::write_if_changed;
use serde_json::{Value, json};

use crate::plan::{Plan, Summary, inside};

/// The journal's name in the registry's folder. The loader skips hidden files.
const JOURNAL: &str = ".evolvent-journal";
const FINISHED: &str = "finished an earlier run, which was interrupted";

/// One command's turn to write.
pub(super) struct Run {
    root: PathBuf,
    is_dry: bool,
    /// The operating system releases the lock when the process ends, however it ends.
    lock: Option<File>,
    /// The command that this run finished, and what that wrote.
    earlier: Option<(String, Summary)>,
}

impl Run {
    /// Takes the turn, and finishes an interrupted run. The folder need not exist yet.
    pub fn start(root: &Path, is_dry: bool) -> Result<Run, Error> {
        let lock = root.is_dir().then(|| lock(root)).transpose()?.flatten();
        let mut run = Run { root: root.to_owned(), is_dry, lock, earlier: None };
        let journal = root.join(JOURNAL);
        if journal.is_file() {
            if is_dry {
                return Err(Error::new("an earlier run was interrupted: run without --dry-run to finish it"));
            }
            let (command, plan) = remainder(root, &journal)?;
            run.earlier = Some((command, plan.apply()?));
            fs::remove_file(&journal).map_err(|cause| Error::io("delete", &journal, &cause))?;
        }
        Ok(run)
    }

    /// What was written, if the interrupted run was this very command, which must then not run a second time.
    pub fn finished(&mut self, command: &str) -> Option<Summary> {
        let (_, summary) = self.earlier.take_if(|(earlier, _)| earlier == command)?;
        Some(Summary { hints: vec![FINISHED.to_owned()], versions: Some(Vec::new()), ..summary })
    }

    /// Writes the plan, unless this is a dry run.
    pub fn apply(mut self, plan: Plan, command: &str) -> Result<Summary, Error> {
        let mut summary = match self.is_dry || plan.writes().next().is_none() {
            true => plan.preview(),
            false => self.write(plan, command)?,
        };
        summary.hints.extend(self.earlier.map(|_| FINISHED.to_owned()));
        Ok(summary)
    }

    fn write(&mut self, plan: Plan, command: &str) -> Result<Summary, Error> {
        let (root, journal) = (&self.root, self.root.join(JOURNAL));
        let is_new = !root.is_dir();
        if self.lock.is_none() {
            fs::create_dir_all(root).map_err(|cause| Error::io("create", root, &cause))?;
            self.lock = lock(root)?;
        }
        let entries = plan.writes().map(|(path, before, after)| {
            let steps: Vec<_> = path.strip_prefix(root).unwrap_or(path).iter().map(|it| it.to_string_lossy()).collect();
            json!({"path": steps.join("/"), "before": before.map(as_text), "after": as_text(after)})
        });
        let record = json!({"command": command, "files": entries.collect::<Value>()});
        write_if_changed(&journal, record.to_string().as_bytes())?;
        let summary = plan.apply();
        fs::remove_file(&journal).map_err(|cause| Error::io("delete", &journal, &cause))?;
        if is_new && summary.is_err() {
            let _ = fs::remove_dir(root);
        }
        summary
    }
}

/// `None` if the file system has no locks.
fn lock(root: &Path) -> Result<Option<File>, Error> {
    // Only Unix can lock a folder. Elsewhere a file stands for it, and stays.
    let file = match cfg!(unix) {
        true => File::open(root),
        false => File::options().append(true).read(true).create(true).open(root.join(".evolvent-turn")),
    };
    let file = file.map_err(|cause| Error::io("open", root, &cause))?;
    match file.try_lock() {
        Ok(()) => Ok(Some(file)),
        Err(TryLockError::Error(_)) => Ok(None),
        Err(TryLockError::WouldBlock) => Err(Error::new(format!(
            "another `evolvent bump` or `import` is running in {}; run this again when that has ended",
            root.display()
        ))),
    }
}

/// The command in a journal, and the plan that finishes it. Fails if a file has been edited since.
fn remainder(root: &Path, journal: &Path) -> Result<(String, Plan), Error> {
    let refuse = |cause: &str| {
        let journal = journal.display();
        Error::new(format!("cannot finish a run that was interrupted: {cause}; to give that run up, delete {journal}"))
    };
    let damaged = || refuse("its journal is damaged");
    let record = fs::read(journal).map_err(|cause| Error::io("read", journal, &cause))?;
    let record: Value = serde_json::from_slice(&record).map_err(|_| damaged())?;
    let (mut plan, mut folders) = (Plan::default(), std::collections::BTreeSet::new());
    for entry in record["files"].as_array().ok_or_else(damaged)? {
        let path = inside(root, entry["path"].as_str().ok_or_else(damaged)?)?;
        let (after, now) = (as_bytes(&entry["after"]).ok_or_else(damaged)?, fs::read(&path).ok());
        if now.as_ref() != Some(&after) && now != as_bytes(&entry["before"]) {
            return Err(refuse(&format!("{} has changed since", path.display())));
        }
        folders.extend(path.parent().map(Path::to_owned));
        plan.replace(path, after);
    }
    folders.iter().for_each(|folder| evolvent_text::remove_temporary_files(folder));
    Ok((record["command"].as_str().ok_or_else(damaged)?.to_owned(), plan))
}

/// One character for each byte, so that a file in any encoding fits in JSON.
fn as_text(bytes: &[u8]) -> String {
    match std::str::from_utf8(bytes) {
        Ok(text) if text.is_ascii() => text.to_owned(),
        _ => bytes.iter().copied().map(char::from).collect(),
    }
}

fn as_bytes(text: &Value) -> Option<Vec<u8>> {
    text.as_str()?.chars().map(|character| u8::try_from(character).ok()).collect()
}
