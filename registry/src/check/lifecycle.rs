//! Checks of deprecation and removal, and of the versions that services depend on.

use crate::findings::on_one_line;
use crate::registry::{successor_name, versions_of};
use crate::{Contract, Event, Finding, Level, Registry, Service, Status, Usage};

/// Checks one event's deprecation notices and successors.
pub(super) fn notices(registry: &Registry, event: &Event, findings: &mut Vec<Finding>) {
    let newest = event.versions().iter().rfind(|contract| is_usable(contract));
    for major in event.majors() {
        if let Some(old) = major.iter().rfind(|contract| is_usable(contract))
            && let Some(new) = newest.filter(|new| new.major() != old.major())
            && old.status == Status::Stable
        {
            findings.push(missing_deprecation(registry, old, new));
        }
    }
    for contract in event.versions() {
        findings.extend(notice(registry, event, contract).map(|finding| finding.about(contract)));
        findings.extend(successor(registry, contract).map(|finding| finding.about(contract)));
    }
}

fn is_usable(contract: &Contract) -> bool {
    matches!(contract.status, Status::Stable | Status::Deprecated) && !contract.is_yanked()
}

fn missing_deprecation(registry: &Registry, old: &Contract, new: &Contract) -> Finding {
    let message = format!("{new} is a new major, but {} is not deprecated", old.version);
    let help = format!(
        "set `status: deprecated` here, with `deprecation: {{notice: <why>, successor: {}}}`, or keep {} a draft",
        new.version, new.version
    );
    let finding = Finding::error("missing-deprecation", message).help(help);
    // Below 1.0.0 breaking releases are routine, so this is only a warning.
    let level = if old.version.major == 0 { Level::Warning } else { Level::Error };
    Finding { level, ..super::impact::at_key(registry, old, "/status", finding) }
}

fn notice(registry: &Registry, event: &Event, contract: &Contract) -> Option<Finding> {
    let is_superseded = event.versions().last().is_some_and(|last| last.version > contract.version);
    let (message, help) = match (contract.status, &contract.deprecation) {
        (Status::Draft | Status::Stable, Some(_)) => (
            format!("{contract} has a deprecation notice, but its status is {}", contract.status),
            "set `status: deprecated`, so that its users are told",
        ),
        (Status::Deprecated, None) if !is_superseded => (
            format!("{contract} is deprecated, and nothing says why or what to use"),
            "add `deprecation: {notice: <why>, successor: <id>}`",
        ),
        _ => return None,
    };
    Some(Finding::warning("deprecation-notice", message).at(registry.locate(contract.place_of("/status"))).help(help))
}

fn successor(registry: &Registry, contract: &Contract) -> Option<Finding> {
    let name = successor_name(contract)?;
    let cause = match registry.lookup(&name) {
        Ok(found) if found.id == contract.id && found.version <= contract.version => {
            format!("{found} is not a later version")
        }
        Ok(_) => return None,
        Err(_) if registry.contents.incomplete.contains(name.split('@').next()?) => return None,
        Err(error) => error.to_string(),
    };
    let finding =
        Finding::error("unknown-successor", format!("the successor of {contract} cannot be used")).label(cause);
    Some(finding.at(registry.locate(contract.place_of("/deprecation/successor"))))
}

/// Checks that the events and versions that each service names exist and are still in use.
pub(super) fn services(registry: &Registry, findings: &mut Vec<Finding>) {
    for service in registry.services() {
        let produced = service.produces.iter().map(|usage| (usage, false));
        for (usage, is_consumer) in produced.chain(service.consumes.iter().map(|usage| (usage, true))) {
            if !registry.contents.incomplete.contains(&usage.event)
                && let Some(finding) = use_of(registry, service, usage, is_consumer)
            {
                findings
                    .push(Finding { services: vec![service.id.clone()], ..finding.at(registry.locate(usage.place)) });
            }
        }
    }
}

fn use_of(registry: &Registry, service: &Service, usage: &Usage, is_consumer: bool) -> Option<Finding> {
    let user = format!("{} {}", service.id, if is_consumer { "consumes" } else { "produces" });
    let Some(event) = registry.event(&usage.event) else {
        let ids: Vec<&str> = registry.events().iter().map(Event::id).collect();
        let finding =
            Finding::error("unknown-event", format!("{user} `{}`, which the registry does not have", usage.event));
        return Some(finding.suggest(&usage.event, &ids, "add its contract, or remove it here"));
    };
    let matched: Vec<&Contract> = event.versions().iter().filter(|contract| usage.matches(contract)).collect();
    if matched.is_empty() {
        let message = format!("{user} {} {}, which no version matches", usage.event, usage.range);
        return Some(
            Finding::error("unmatched-range", message).label(format!("its versions are {}", versions_of(event))),
        );
    }
    if matched.iter().all(|contract| contract.is_yanked() || contract.status == Status::Removed)
        && let Some(yanked) = matched.iter().rfind(|contract| contract.status != Status::Removed)
    {
        let finding = Finding::warning("yanked-in-use", format!("{user} {yanked}, which is yanked"))
            .label(format!("{} matches no other version that can be used", usage.range))
            .note(on_one_line(yanked.yanked.as_deref().unwrap_or_default()));
        return Some(finding.help("publish a corrected version in this range, or change the range").about(yanked));
    }
    // A build picks the newest stable or deprecated version in the range, so that is the version that the service runs.
    let removed = matched.iter().rfind(|contract| contract.status == Status::Removed);
    let old = matched.iter().rfind(|contract| is_usable(contract)).or(removed)?;
    let finding = match old.status {
        Status::Removed => Finding::error("removed-in-use", format!("{user} {old}, which is removed")),
        Status::Deprecated if is_consumer => {
            Finding::warning("deprecated-in-use", format!("{user} {old}, which is deprecated"))
        }
        _ => return None,
    };
    let mut finding = finding.label(format!("{} matches no later stable version", usage.range)).about(old);
    finding.notes.extend(old.deprecation.as_ref().map(|it| on_one_line(&it.text())));
    let next = registry.successor(old).or(Some(event.latest())
        .filter(|latest| latest.status == Status::Stable && is_usable(latest) && latest.version > old.version));
    let moved = next.map_or("stop using it".to_owned(), |next| format!("move to {next}"));
    Some(finding.help(match old.status {
        Status::Removed => format!("keep {} deprecated until {} is done with it, or {moved}", old.version, service.id),
        _ => moved,
    }))
}
