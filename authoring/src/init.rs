//! `evolvent init`: creates a registry.

use std::path::Path;

use evolvent_registry::{Edition, Error, SETTINGS_FILE, is_registry};

use crate::cargo::{self, Dependency};
use crate::plan::{Plan, Summary};
use crate::{editor, names};

const EXAMPLE_PATH: &str = "events/greeting.sent/1.0.0.yaml";
const EXAMPLE: &str = "\
id: greeting.sent
version: 1.0.0
name: Greeting Sent
description: Somebody was greeted. Delete this folder once you have events of your own.
payload:
  type: object
  required: [recipient]
  properties:
    recipient: {type: string, minLength: 1, description: Who was greeted.}
    sent_at: {type: string, format: date-time}
examples:
  - {recipient: world}
";

/// How [`init`] sets a registry up.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct InitOptions {
    /// The prefix of the events' types on the wire, such as `com.example`.
    pub namespace: Option<String>,
    /// Whether to leave out the example event.
    pub empty: bool,
    /// Where a Cargo package is to get Evolvent from, whatever source it has.
    pub dependency: Option<Dependency>,
    /// The source for a package that has none, and whose workspace has none.
    pub installed_from: Option<Dependency>,
}

/// Makes a registry in `root` and, if `package` holds a Cargo package, adds a build script and dependencies.
///
/// An existing registry or build script is left unchanged, and so is a dependency unless the options name its source.
/// The summary's hints list the remaining manual steps. The generated editor schemas are overwritten.
pub fn init(root: &Path, package: Option<&Path>, options: &InitOptions) -> Result<Summary, Error> {
    let (mut plan, mut hints) = (Plan::default(), Vec::new());
    let namespace = options.namespace.as_deref();
    if let Some(namespace) = namespace.filter(|namespace| !names::is_id(namespace)) {
        return Err(Error::new(format!(
            "`{namespace}` is not a namespace: write lower-case words with dots, as in `com.example`"
        )));
    }
    if is_registry(root) {
        hints.push(format!("{} is a registry already, and its settings stay as they are", root.display()));
    } else {
        plan.create(root.join(SETTINGS_FILE), settings(namespace, &format!("edition: {}\n", Edition::LATEST)));
        if !options.empty && !root.join("events").exists() {
            plan.create(root.join(EXAMPLE_PATH), editor::line("contract", EXAMPLE_PATH) + EXAMPLE);
        }
    }
    editor::add_schemas(&mut plan, root, true);
    if let Some(package) = package {
        hints.extend(cargo::wire_up(&mut plan, package, root, options)?);
    }
    Ok(Summary { hints, ..plan.apply()? })
}

/// The text of a new settings file, with `more` appended.
pub(super) fn settings(namespace: Option<&str>, more: &str) -> String {
    let namespace = match namespace {
        Some(namespace) => format!("namespace: {}", super::scalar::string(namespace, false)),
        None => "# namespace: com.example   # goes before each id in CloudEvents types".to_owned(),
    };
    let line = editor::line("settings", SETTINGS_FILE);
    format!(
        "{line}format: 1\n{namespace}\n# policy: semver           # or backward, forward, full, cdevents, none\n{more}"
    )
}
