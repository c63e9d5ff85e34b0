//! Loading the files under `channels/`.

use std::collections::BTreeSet;

use evolvent_schema::Data;

use super::loader::Loader;
use crate::paths::stem;
use crate::{Channel, ChannelDeclaration, Event, Finding, Location};

impl Loader<'_> {
    /// Reads the file of each channel that a contract names. The contracts must be loaded.
    pub(super) fn channels(&mut self) {
        let contracts = self.contents.events.iter().flat_map(Event::versions);
        let named: BTreeSet<String> = contracts.flat_map(|it| it.channels.iter().cloned()).collect();
        // A registry that names no channel may keep anything in a folder of this name.
        if named.is_empty() {
            return;
        }
        for path in self.data_files("channels") {
            let name = stem(path.strip_prefix("channels/").unwrap_or(&path)).to_owned();
            if named.contains(&name) {
                self.channel(name, path);
            } else if self.contents.incomplete.is_empty() && !self.tried.contains(&path) {
                let known: Vec<&str> = named.iter().map(String::as_str).collect();
                let finding = Finding::warning("unused-channel", format!("no contract names the channel `{name}`"))
                    .suggest(&name, &known, "list it under a contract's `channels`, or delete the file");
                self.contents.findings.push(finding.at(Some(Location::new(&path, 0, 0))));
            }
        }
        self.contents.channels.sort_by(|left, right| left.name.cmp(&right.name));
    }

    fn channel(&mut self, name: String, path: String) {
        let Some(root) = self.parse(&path) else { return };
        let declaration = if root.data == Data::Null { Some(ChannelDeclaration::default()) } else { self.read(&root) };
        if let Some(first) = self.contents.channels.iter().find(|channel| channel.name == name) {
            let finding = Finding::error("duplicate-channel", format!("two files describe the channel `{name}`"));
            self.report(root.place, finding.note(format!("the other is {}", first.path)).help("keep one of the two"));
        } else if let Some(declaration) = declaration {
            self.contents.channels.push(Channel { name, path, declaration });
        }
    }
}
