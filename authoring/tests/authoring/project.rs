//! A folder with sources in `in/` and a registry in `contracts/`.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use evolvent_authoring::{self as authoring, ExportKind, ExportOptions, ImportKind, ImportOptions, Summary};
use evolvent_registry::{Level, Registry};
use evolvent_schema::Reading;
use serde_json::Value;

pub struct Project(tempfile::TempDir);

impl Project {
    pub fn with(files: &[(&str, &str)]) -> Project {
        let project = Project(tempfile::Builder::new().prefix("évo lvent").tempdir().unwrap());
        files.iter().for_each(|(path, text)| project.write(path, text));
        project
    }

    pub fn path(&self, path: &str) -> PathBuf {
        self.0.path().join(path)
    }

    pub fn write(&self, path: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(path).parent().unwrap()).unwrap();
        fs::write(self.path(path), content).unwrap();
    }

    pub fn read(&self, path: &str) -> String {
        fs::read_to_string(self.path(path))
            .unwrap_or_else(|error| panic!("{path}: {error}\n{:#?}", self.files().keys()))
    }

    /// A file as another YAML reader than ours sees it.
    pub fn value(&self, path: &str) -> Value {
        serde_yaml::from_str(&self.read(path)).unwrap()
    }

    pub fn files(&self) -> BTreeMap<String, Vec<u8>> {
        let (mut files, mut folders) = (BTreeMap::new(), vec![self.path("")]);
        while let Some(folder) = folders.pop() {
            for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
                let name = path.strip_prefix(self.path("")).unwrap().to_string_lossy().replace('\\', "/");
                if name == ".git" {
                    continue;
                } else if path.is_dir() {
                    folders.push(path);
                } else {
                    files.insert(name, fs::read(path).unwrap());
                }
            }
        }
        files
    }

    pub fn import(&self, kind: ImportKind) -> Summary {
        self.import_with(kind, &self.path("in"), &ImportOptions::default())
    }

    pub fn import_with(&self, kind: ImportKind, source: &Path, options: &ImportOptions) -> Summary {
        authoring::import(kind, source, &self.path("contracts"), options, &mut |_| {}).unwrap()
    }

    /// Exports `registry` to `in/`.
    pub fn export(&self, kind: ExportKind, registry: &Registry, options: &ExportOptions) -> Summary {
        authoring::export(kind, registry, &self.path("in"), options).unwrap()
    }

    pub fn git(&self, arguments: &[&str]) {
        let mut git = std::process::Command::new("git");
        git.env("GIT_CONFIG_GLOBAL", "")
            .env("GIT_CONFIG_NOSYSTEM", "1")
            .env_remove("GIT_DIR")
            .env_remove("GIT_INDEX_FILE");
        git.args(["-c", "user.name=test", "-c", "user.email=test@example.com"]).args(arguments);
        let output = git.current_dir(self.path("")).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    }

    /// Commits everything, in a repository that is made if need be.
    pub fn commit(&self) {
        if !self.path(".git").exists() {
            self.git(&["init"]);
        }
        self.git(&["add", "."]);
        self.git(&["commit", "--allow-empty", "-m", "Change"]);
    }

    pub fn lock(&self) {
        let registry = Registry::load(self.path("contracts")).unwrap();
        registry.publication().unwrap_or_else(|report| panic!("{report}")).write().unwrap();
    }

    /// The registry, which must pass the check.
    pub fn checked(&self) -> Registry {
        let registry = Registry::load(self.path("contracts")).unwrap();
        let report = registry.check();
        assert!(!report.has_errors(), "{report}");
        registry
    }
}

pub fn shop() -> Registry {
    Registry::load(concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/shop/contracts")).unwrap()
}

pub fn contracts(registry: &Registry) -> Vec<String> {
    registry.contracts().map(ToString::to_string).collect()
}

pub fn types(registry: &Registry) -> Vec<&str> {
    registry.types().iter().map(|shared| shared.name()).collect()
}

pub fn accepts(registry: &Registry, event: &str, value: Value) -> bool {
    registry.model().accepts(registry.lookup(event).unwrap().payload, &value, Reading::Strict)
}

pub fn messages(summary: &Summary, level: Level) -> Vec<&str> {
    summary.report.findings.iter().filter(|it| it.level == level).map(|it| it.message.as_str()).collect()
}
