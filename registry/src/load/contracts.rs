//! Loads the files under `events/`.

use std::collections::HashMap;

use evolvent_schema::{Data, Format, Located};
use semver::Version;

use super::loader::Loader;
use super::pending::{Pending, Role, take};
use crate::paths::stem;
use crate::{Declaration, Finding};

impl Loader<'_> {
    pub(super) fn contracts(&mut self) -> Vec<Pending> {
        let mut documents = Vec::new();
        let mut first_paths: HashMap<(String, Version), String> = HashMap::new();
        let paths = self.data_files("events");
        for (parsed, path) in self.parse_all(&paths).into_iter().zip(paths) {
            self.tried.insert(path.clone());
            let (folder, name) = path["events/".len()..].rsplit_once('/').unwrap_or(("", &path));
            let findings_before = self.contents.findings.len();
            let mut pending = self.keep(&path, parsed).and_then(|root| {
                if Version::parse(stem(name)).is_err() && root.get("payload").is_none() {
                    return Some(Pending::new(&path, root, Role::BesideContracts));
                }
                self.contract(&path, root)
            });
            if let Some(Pending { role, .. }) = &mut pending
                && let Role::Contract { declaration, outline, .. } = role
                && !(self.matches_path(declaration, outline, folder, stem(name))
                    && self.is_first(declaration, outline, &path, &mut first_paths))
            {
                self.contents.incomplete.insert(declaration.id.clone());
                *role = Role::Refused;
            }
            if self.contents.findings.len() > findings_before {
                self.contents.incomplete.insert(folder.to_owned());
            }
            documents.extend(pending);
        }
        documents
    }

    /// Splits a parsed contract into its payload and the other keys. The payload is lowered even if those keys have
    /// errors, so that one run reports the errors in both.
    pub(super) fn contract(&mut self, path: &str, mut outline: Located) -> Option<Pending> {
        let findings_before = self.contents.findings.len();
        let declaration = self.read::<Declaration>(&outline);
        self.check_retirement(&outline);
        let is_sound = self.is_lenient || self.contents.findings.len() == findings_before;
        let root = take(&mut outline, "payload")?;
        let role = match declaration {
            Some(declaration) => Role::Contract { declaration: Box::new(declaration), outline, is_sound },
            None => Role::Refused,
        };
        Some(Pending::new(path, root, role))
    }

    /// Reports a `yanked` that gives no reason, and a sunset that is not a date.
    fn check_retirement(&mut self, outline: &Located) {
        let is_no_reason = |value: &&Located| match &value.data {
            Data::String(reason) => reason.trim().is_empty(),
            other => matches!(other, Data::Bool(_)),
        };
        if let Some(value) = outline.get("yanked").filter(is_no_reason) {
            let finding = Finding::error("invalid-value", "`yanked` needs a reason");
            self.report(value.place, finding.help("say why the version is withdrawn, or remove the key"));
        }
        let is_no_date = |value: &&Located| match &value.data {
            Data::String(day) => !Format::Date.accepts(day),
            other => matches!(other, Data::Bool(_) | Data::Number(_)),
        };
        if let Some(value) = outline.pointer("/deprecation/sunset").filter(is_no_date) {
            let finding = Finding::error("invalid-value", "`sunset` needs a date that exists");
            self.report(value.place, finding.help("write the year, the month and the day, as in `2031-06-30`"));
        }
    }

    fn matches_path(&mut self, declaration: &Declaration, outline: &Located, folder: &str, name: &str) -> bool {
        let Declaration { id, version, .. } = declaration;
        let place = |key: &str| outline.get(key).unwrap_or(outline).place;
        if id.split('.').any(str::is_empty) || id.contains(|it: char| it.is_control() || "/\\@".contains(it)) {
            let finding = Finding::error("invalid-id", format!("`{id}` cannot be an event's id"));
            self.report(place("id"), finding.help("join words with single dots, as in `order.placed`"));
            return false;
        }
        let (key, message) = if folder.is_empty() {
            ("id", format!("the contract for `{id}` is not in a folder of that name"))
        } else if folder != id {
            ("id", format!("the id is `{id}`, but the file is in the folder `{folder}`"))
        } else if name != version.to_string() {
            ("version", format!("the version is {version}, but the file is named `{name}`"))
        } else {
            return true;
        };
        let help = format!("correct the {key}, or move the file to events/{id}/{version}.yaml");
        self.report(place(key), Finding::error("path-mismatch", message).help(help));
        false
    }

    fn is_first(
        &mut self,
        declaration: &Declaration,
        outline: &Located,
        path: &str,
        first_paths: &mut HashMap<(String, Version), String>,
    ) -> bool {
        let Declaration { id, version, .. } = declaration;
        let first = first_paths.entry((id.clone(), version.clone())).or_insert_with(|| path.to_owned());
        if first != path {
            let finding = Finding::error("duplicate-version", format!("two files hold {id} {version}"));
            let finding = finding.note(format!("the other is {first}")).help("keep one of the two");
            self.report(outline.get("version").unwrap_or(outline).place, finding);
        }
        first == path
    }
}
