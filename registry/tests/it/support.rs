//! Small registries in memory.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use evolvent_registry::{Finding, Registry, Report};

/// The files of a registry, which starts with the least settings.
#[derive(Clone)]
pub struct Files(pub BTreeMap<String, String>);

pub fn files() -> Files {
    Files(BTreeMap::new()).settings("")
}

impl Files {
    pub fn file(mut self, path: &str, text: &str) -> Files {
        self.0.insert(path.to_owned(), text.to_owned());
        self
    }

    pub fn without(mut self, path: &str) -> Files {
        self.0.remove(path).expect("the file to remove");
        self
    }

    pub fn settings(self, lines: &str) -> Files {
        self.file("evolvent.yaml", &format!("format: 1\n{lines}"))
    }

    /// A contract whose payload stands on line 3, with `more` lines after it.
    pub fn contract(self, id: &str, version: &str, payload: &str, more: &str) -> Files {
        self.file(
            &format!("events/{id}/{version}.yaml"),
            &format!("id: {id}\nversion: {version}\npayload: {payload}\n{more}"),
        )
    }

    /// A version of `order.placed`.
    pub fn order(self, version: &str, payload: &str, more: &str) -> Files {
        self.contract("order.placed", version, payload, more)
    }

    /// With the lock that publishes these files.
    pub fn locked(self) -> Files {
        let lock = self.load().publication().unwrap_or_else(|report| panic!("{report}")).text();
        self.file("evolvent.lock", &lock)
    }

    pub fn load(&self) -> Registry {
        Registry::from_files(self.0.clone())
    }

    pub fn check(&self) -> Report {
        self.load().check()
    }

    /// Each finding as `level rule`.
    pub fn found(&self) -> Vec<String> {
        self.check().findings.iter().map(|finding| format!("{} {}", finding.level.name(), finding.rule)).collect()
    }

    #[track_caller]
    pub fn assert_quiet(&self) {
        let report = self.check();
        assert!(report.findings.is_empty(), "{report}");
    }

    #[track_caller]
    pub fn only_finding(&self) -> Finding {
        let mut report = self.check();
        assert_eq!(report.findings.len(), 1, "{report}");
        report.findings.remove(0)
    }

    pub fn on_disk(&self) -> tempfile::TempDir {
        let folder = tempfile::tempdir().unwrap();
        self.0.iter().for_each(|(path, text)| write(&folder.path().join(path), text));
        folder
    }
}

pub fn write(path: &Path, content: impl AsRef<[u8]>) {
    std::fs::create_dir_all(path.parent().unwrap()).unwrap();
    std::fs::write(path, content).unwrap();
}

/// `path:line:column`.
pub fn place(finding: &Finding) -> String {
    finding.location.as_ref().expect("a location").to_string()
}

pub fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

/// An object with an optional `total`, and the same with `total` required.
pub const OPTIONAL: &str = "{type: object, properties: {total: {type: integer}}}";
pub const REQUIRED: &str = "{type: object, required: [total], properties: {total: {type: integer}}}";
