//! Holds a contract to the rules that each standard's encoder applies. They count if the registry follows the
//! standard, or if the contract has a `wire` name for it.

use evolvent_schema::shape::{Kind, Parts};
use evolvent_schema::{Place, Types};
use evolvent_standards::cdevents::{self, Illegal};
use evolvent_standards::{cloudevents, mega, oec, oep41};

use super::keys;
use crate::{Contract, Finding, Registry, Standard};

pub(super) fn applies(registry: &Registry, contract: &Contract, standard: Standard) -> bool {
    registry.settings().standards.contains(&standard) || contract.wire.get(standard).is_some()
}

pub(super) fn place_of_name(contract: &Contract, standard: Standard) -> Place {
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
        if standard.needs_object() && contract.is_sound {
            naming.object_payload();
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
        } else if !cloudevents::is_attribute_text(name) {
            self.report_name(self.illegal_name(name, "has a Unicode noncharacter").sparing_format_1());
        } else if name.split('.').count() < 3 {
            let finding =
                Finding::warning(self.rule(), format!("the CloudEvents type `{name}` has no reverse-DNS prefix"));
            self.report_name(finding.help("set `namespace: com.example` in evolvent.yaml"));
        }
    }

    fn oep41(&mut self, name: &str) {
        if has_version_suffix(name) {
            self.refuse_name(name, "ends in a version, and the major is added on the wire");
        } else if !oep41::is_name(name) {
            self.refuse_name(
                name,
                "is not `<reverse DNS>.<subdomain>.<subject>.<action>` in lower case with underscores",
            );
        }
        let version = &self.contract.version;
        if !oep41::carries(version.major, version.minor) {
            let finding = self.error(format!("OEP-41 cannot carry {}: {}", self.contract, oep41::VERSIONS));
            self.report("/version", if version.major == 0 { finding } else { finding.sparing_format_1() });
        }
    }

    fn oec(&mut self, name: &str) {
        if !oec::is_id(name) {
            self.refuse_name(name, "does not match `^[a-z][a-z0-9._-]*[a-z0-9]$`");
        } else if self.contract.name.is_none() && !oec::is_title(&oec::title(None, name)) {
            let finding = self.error("an OEC event's name has 2 to 100 characters, and this type gives a longer one");
            self.report_name(finding.help("give the contract a `name`").sparing_format_1());
        }
        if let Some(title) = &self.contract.name {
            // Short words such as "of" and "in" stay lower case inside a title.
            let is_lower =
                |(index, word): (usize, &str)| word.starts_with(char::is_lowercase) && (index == 0 || word.len() > 4);
            if !oec::is_title(title) {
                self.report("/name", self.error("an OEC event's name has 2 to 100 characters"));
            } else if title.split_whitespace().enumerate().any(is_lower) {
                self.report("/name", Finding::warning(self.rule(), format!("the name `{title}` is not in Title Case")));
            }
        }
        if let Some(reference) = self.contract.payload_type.as_ref().filter(|it| !oec::is_payload_type(it)) {
            let message = format!("the payload type `{reference}` is not a name and a version; write `<id>@1.0.0`");
            self.report("/payload_type", self.error(message).sparing_format_1());
        }
    }

    fn cdevents(&mut self, name: &str) {
        let version = self.contract.plain_version();
        match cdevents::check(name, version) {
            Ok(_) => self.cdevents_subject(),
            Err(Illegal::NotInVocabulary) => {
                self.refuse_name(name, "is not in the CDEvents vocabulary, so it must start with `dev.cdeventsx.`");
            }
            Err(Illegal::Malformed) => {
                self.refuse_name(name, "is not `dev.cdeventsx.<tool>-<subject>.<predicate>` in letters");
            }
            Err(Illegal::LongVersion) => {
                let message = format!("a custom CDEvents type has one digit per part of its version, unlike {version}");
                self.report("/version", self.error(message));
            }
            Err(Illegal::UndefinedVersion { older, newer, is_read_only }) => {
                let finding = if is_read_only {
                    let message =
                        format!("`{name}` at {version} is of CDEvents 0.3.0: it can be read, but not written");
                    Finding::warning(self.rule(), message)
                } else {
                    self.error(format!("CDEvents does not define `{name}` at {version}")).sparing_format_1()
                };
                let help = format!("use {newer} (CDEvents 0.5.1) or {older} (0.4.1), or a type under `dev.cdeventsx.`");
                self.report("/version", finding.help(help));
            }
        }
    }

    /// A contract without a `subject` leaves it to the producer. One with a `subject` seems to need no such help.
    fn cdevents_subject(&mut self) {
        let Some(pointer) = self.contract.subject.as_ref().filter(|_| self.contract.is_sound) else { return };
        if keys::may_be_absent(self.registry.model(), self.contract.payload, pointer) {
            let message = format!("CDEvents requires a subject, and `{pointer}` may be absent or null");
            let help = "require the member, or send such events with `Producer::about`";
            self.report("/subject", Finding::warning(self.rule(), message).help(help));
        }
    }

    fn mega(&mut self, name: &str) {
        if !mega::is_name(name) {
            self.refuse_name(name, "does not keep to lower-case letters, digits, `.`, `-` and `_`");
        }
        if !mega::carries(self.contract.version.major) {
            let message = format!("MEGA cannot carry {}: in BSON a major is a signed 64-bit integer", self.contract);
            self.report("/version", self.error(message).sparing_format_1());
        }
    }

    fn object_payload(&mut self) {
        let (model, payload) = (self.registry.model(), self.contract.payload);
        let types = model.types(payload);
        let message = |found: &str| format!("{} carries only objects, and this payload {found}", self.standard.title());
        let is_always_written_as_object =
            || matches!(model.shape(&Parts::of(payload)).kind, Kind::Record(_) | Kind::Map(_) | Kind::Tagged(_));
        let finding = if !types.contains(Types::OBJECT) {
            self.error(message("is none"))
        } else if types == Types::OBJECT || is_always_written_as_object() {
            return;
        } else if types == Types::ANY {
            Finding::warning(self.rule(), message("may be any value")).help("give it `type: object`")
        } else {
            let finding = self.error(message(&format!("may be {}", types & !Types::OBJECT)));
            finding.help("make the choice a member of an object").sparing_format_1()
        };
        self.report("/payload", finding);
    }

    fn error(&self, message: impl Into<String>) -> Finding {
        Finding::error(self.rule(), message)
    }

    fn illegal_name(&self, name: &str, cause: &str) -> Finding {
        let standard = self.standard;
        self.error(format!("the {} type `{name}` {cause}", standard.title()))
            .help(format!("give a legal one as `wire: {{{standard}: <type>}}`"))
    }

    fn refuse_name(&mut self, name: &str, cause: &str) {
        self.report_name(self.illegal_name(name, cause));
    }

    fn report_name(&mut self, finding: Finding) {
        self.report_at(place_of_name(self.contract, self.standard), finding);
    }

    fn report(&mut self, pointer: &str, finding: Finding) {
        self.report_at(self.contract.place_of(pointer), finding);
    }

    fn report_at(&mut self, place: Place, finding: Finding) {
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
    cloudevents::split_major(name).1.is_some()
}
