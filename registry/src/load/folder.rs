//! Loading a whole registry: its settings, services, lock, contracts and shared types.

use evolvent_schema::{Data, Model};

use super::loader::Loader;
use crate::contents::Contents;
use crate::paths::{SETTINGS_FILES, stem};
use crate::{Finding, Service, ServiceDeclaration};

impl Loader<'_> {
    /// Reads a whole registry, and lowers its schemas into `model`.
    pub fn registry(mut self, model: &mut Model) -> Contents {
        self.settings();
        self.services();
        self.contents.lock = self.lock().unwrap_or_default();
        let mut documents = self.contracts();
        for path in self.data_files("types") {
            documents.extend(self.schema(&path));
        }
        self.lower(documents, model);
        self.contents.skip_yanked();
        self.channels();
        self.type_versions(model);
        self.contents
    }

    pub(super) fn settings(&mut self) {
        let Some(outline) = SETTINGS_FILES.iter().find_map(|path| self.parse(path)) else { return };
        if let Some(settings) = self.read(&outline) {
            self.contents.settings = settings;
            self.contents.settings_outline = Some(outline);
        }
    }

    fn services(&mut self) {
        for path in self.data_files("services") {
            let Some(root) = self.parse(&path) else { continue };
            let declaration =
                if root.data == Data::Null { Some(ServiceDeclaration::default()) } else { self.read(&root) };
            let id = stem(path.rsplit('/').next().unwrap_or(&path)).to_owned();
            if let Some(first) = self.contents.services.iter().find(|service| service.id == id) {
                let finding = Finding::error("duplicate-service", format!("two files describe the service `{id}`"));
                self.report(
                    root.place,
                    finding.note(format!("the other is {}", first.path)).help("keep one of the two"),
                );
            } else if let Some(declaration) = declaration {
                self.contents.services.push(Service { id, path, declaration });
            }
        }
        self.contents.services.sort_by(|left, right| left.id.cmp(&right.id));
    }
}
