//! The naming rules of each standard. They apply if the registry follows the standard, or if the contract has a `wire`
//! name for it.

use std::collections::HashMap;

use evolvent_schema::{Place, Types};

use super::names::is_oec_id;
use crate::wire::is_custom_cdevents_type;
use crate::{Contract, Finding, Registry, Standard};

/// The subjects and predicates of CDEvents 0.5.1.
const CDEVENTS: [(&str, &str); 14] = [
    ("artifact", "packaged published signed deleted downloaded"),
    ("branch", "created deleted"),
    ("build", "queued started finished"),
    ("change", "created updated reviewed merged abandoned"),
    ("environment", "created modified deleted"),
    ("incident", "detected reported resolved"),
    ("pipelinerun", "queued started finished"),
    ("repository", "created modified deleted"),
    ("service", "deployed upgraded rolledback removed published"),
    ("taskrun", "started finished"),
    ("testcaserun", "queued started finished skipped"),
    ("testoutput", "published"),
    ("testsuiterun", "queued started finished"),
    ("ticket", "created updated closed"),
];

fn applies(registry: &Registry, contract: &Contract, standard: Standard) -> bool {
    registry.settings().standards.contains(&standard) || contract.wire.get(standard).is_some()
}

fn place_of_name(contract: &Contract, standard: Standard) -> Place {
    match contract.wire.get(standard) {
        Some(_) => contract.place_of(&format!("/wire/{standard}")),
        None => contract.place_of("/id"),
    }
}

pub(crate) fn check(registry: &Registry, contract: &Contract, findings: &mut Vec<Finding>) {
    for standard in Standard::ALL.into_iter().filter(|standard| applies(registry, contract, *standard)) {
        let mut naming = Naming { registry, contract, standard, findings };
        let name = registry.settings().wire_name(contract, standard);
        match standard {
            Standard::CloudEvents => naming.cloudevents(&name),
            Standard::Oep41 => naming.oep41(&name),
            Standard::Oec => naming.oec(&name),
            Standard::CdEvents => naming.cdevents(&name),
            Standard::Mega => naming.mega(&name),
        }
    }
}

struct Naming<'a> {
    registry: &'a Registry,
    contract: &'a Contract,
    standard: Standard,
    findings: &'a mut Vec<Finding>,
}

impl Naming<'_> {
    fn cloudevents(&mut self, name: &str) {
        if name.is_empty() || name.chars().any(|it| it.is_control()) {
            self.refuse_name(name, "is empty or has a control character");
        } else if has_version_suffix(name) {
            self.refuse_name(name, "ends in a version, and the major is added on the wire");
        } else if name.split('.').count() < 3 {
            let finding =
                Finding::warning(self.rule(), format!("the CloudEvents type `{name}` has no reverse-DNS prefix"));
            self.report_name(finding.help("set `namespace: com.example` in evolvent.yaml"));
        }
    }

    fn oep41(&mut self, name: &str) {
        let is_segment = |(index, segment): (usize, &str)| {
            let is_allowed = |it: char| it.is_ascii_lowercase() || it.is_ascii_digit() || (it == '_' && index > 0);
            segment.starts_with(|it: char| it.is_ascii_lowercase()) && segment.chars().all(is_allowed)
        };
        if has_version_suffix(name) {
            self.refuse_name(name, "ends in a version, and the major is added on the wire");
        } else if name.split('.').count() < 5 || !name.split('.').enumerate().all(is_segment) {
            self.refuse_name(
                name,
                "is not `<reverse DNS>.<subdomain>.<subject>.<action>` in lower case with underscores",
            );
        }
        if self.contract.version.major == 0 {
            self.refuse("/version", format!("OEP-41 cannot carry {}: its majors start at 1", self.contract));
        }
    }

    fn oec(&mut self, name: &str) {
        if !is_oec_id(name) {
            self.refuse_name(name, "does not match `^[a-z][a-z0-9._-]*[a-z0-9]$`");
        }
        if let Some(title) = &self.contract.name {
            // Short words such as "of" and "in" stay lower case inside a title.
            let is_lower =
                |(index, word): (usize, &str)| word.starts_with(char::is_lowercase) && (index == 0 || word.len() > 4);
            if !(2..=100).contains(&title.chars().count()) {
                self.refuse("/name", "an OEC event's name has 2 to 100 characters".to_owned());
            } else if title.split_whitespace().enumerate().any(is_lower) {
                let finding = Finding::warning(self.rule(), format!("the name `{title}` is not in Title Case"));
                self.report(self.contract.place_of("/name"), finding);
            }
        }
        if let Some(reference) = &self.contract.payload_type
            && reference.rsplit_once(['@', '/']).is_none_or(|(_, version)| semver::Version::parse(version).is_err())
        {
            self.refuse("/payload_type", format!("the payload type `{reference}` has no version; write `<id>@1.0.0`"));
        }
        self.needs_object();
    }

    fn cdevents(&mut self, name: &str) {
        let version = &self.contract.version;
        if let Some(rest) = name.strip_prefix("dev.cdevents.") {
            let (subject, predicate) = rest.split_once('.').unwrap_or((rest, ""));
            if !CDEVENTS
                .iter()
                .any(|(known, predicates)| *known == subject && predicates.split(' ').any(|it| it == predicate))
            {
                self.refuse_name(name, "is not in the CDEvents vocabulary, so it must start with `dev.cdeventsx.`");
            }
        } else if !is_custom_cdevents_type(name) {
            self.refuse_name(name, "is not `dev.cdeventsx.<tool>-<subject>.<predicate>` in letters");
        } else if [version.major, version.minor, version.patch].iter().any(|part| *part > 9) {
            self.refuse(
                "/version",
                format!("a custom CDEvents type has one digit per part of its version, unlike {version}"),
            );
        }
        self.needs_object();
    }

    fn mega(&mut self, name: &str) {
        if name.is_empty()
            || !name.chars().all(|it| it.is_ascii_lowercase() || it.is_ascii_digit() || "._-".contains(it))
        {
            self.refuse_name(name, "does not keep to lower-case letters, digits, `.`, `-` and `_`");
        }
        self.needs_object();
    }

    fn needs_object(&mut self) {
        if self.contract.is_sound && !self.registry.model().types(self.contract.payload).contains(Types::OBJECT) {
            self.refuse(
                "/payload",
                format!("{} carries only objects, and this payload is none", self.standard.title()),
            );
        }
    }

    fn refuse_name(&mut self, name: &str, cause: &str) {
        let standard = self.standard;
        let finding = Finding::error(self.rule(), format!("the {} type `{name}` {cause}", standard.title()));
        self.report_name(finding.help(format!("give a legal one as `wire: {{{standard}: <type>}}`")));
    }

    fn report_name(&mut self, finding: Finding) {
        self.report(place_of_name(self.contract, self.standard), finding);
    }

    fn refuse(&mut self, pointer: &str, message: String) {
        self.report(self.contract.place_of(pointer), Finding::error(self.rule(), message));
    }

    fn report(&mut self, place: Place, finding: Finding) {
        self.findings.push(finding.at(self.registry.locate(place)).about(self.contract));
    }

    fn rule(&self) -> &'static str {
        match self.standard {
            Standard::CloudEvents => "cloudevents-naming",
            Standard::Oep41 => "oep41-naming",
            Standard::Oec => "oec-naming",
            Standard::CdEvents => "cdevents-naming",
            Standard::Mega => "mega-naming",
        }
    }
}

fn has_version_suffix(name: &str) -> bool {
    name.rsplit_once(".v").is_some_and(|(_, major)| major.parse::<u64>().is_ok())
}

/// Reports two events with the same wire type and the same major, which a consumer could not tell apart.
pub(crate) fn clashes(registry: &Registry, findings: &mut Vec<Finding>) {
    let has_own_names = |contract: &Contract| contract.wire != Default::default();
    if registry.settings().namespace.is_none() && !registry.contracts().any(has_own_names) {
        return;
    }
    let mut owners: HashMap<_, &Contract> = HashMap::new();
    for major in registry.events().iter().flat_map(|event| event.majors()) {
        let contract = &major[major.len() - 1];
        let clash = Standard::ALL.into_iter().find_map(|standard| {
            let name = registry.settings().wire_name(contract, standard);
            let first = *owners.entry((standard, name.clone(), contract.major())).or_insert(contract);
            (first.id != contract.id).then(|| {
                let message = format!("{first} and {contract} have the same {} type, `{name}`", standard.title());
                let finding =
                    Finding::error("wire-name-clash", message).help("give one of them another name under `wire`");
                finding.at(registry.locate(place_of_name(contract, standard))).about(contract)
            })
        });
        findings.extend(clash);
    }
}
