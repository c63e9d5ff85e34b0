//! Lints on a contract's names and classification. The rules come from OEC, but apply to every registry.

use evolvent_schema::{Origin, Place};
use evolvent_standards::oec::{self, SCOPES, SEVERITIES};

use super::tense::{is_among, is_imperative, is_past, words};
use crate::{Contract, Finding, Level, Registry, Standard};

const POLICY_DECISION: &str = "okham.policy.decision@1.0.0";
/// Words too generic to identify an event.
const VAGUE: &str = "data entity event generic info message object payload record something stuff thing \
    change changed update updated";

/// A finding, and the place that it points at.
type Found = Option<(Place, Finding)>;
type Lint = fn(&Registry, &Contract) -> Found;

pub(crate) fn check(registry: &Registry, contract: &Contract, findings: &mut Vec<Finding>) {
    let lints: [Lint; 9] =
        [id_pattern, past_tense, vague_id, payload_name, severity, scope, domain, policy_denied, producers];
    let found = lints.iter().filter_map(|lint| lint(registry, contract));
    findings.extend(found.map(|(place, finding)| finding.at(registry.locate(place)).about(contract)));
}

fn follows(registry: &Registry, standard: Standard) -> bool {
    registry.settings().standards.contains(&standard)
}

fn id_pattern(_: &Registry, contract: &Contract) -> Found {
    let id = &contract.id;
    let (message, help) = if !oec::is_id(id) {
        (
            "does not keep to lower-case letters, digits, `.`, `_` and `-`",
            "start with a letter, and end with a letter or a digit",
        )
    } else if !id.contains('.') {
        ("has only one segment", "name the subject and what happened to it, as in `order.placed`")
    } else {
        return None;
    };
    Some((contract.place_of("/id"), Finding::warning("id-pattern", format!("the id `{id}` {message}")).help(help)))
}

/// Detecting tense is a heuristic. So a name without a past-tense word is only reported if it has an imperative verb,
/// or if the registry follows a standard that requires the past tense.
fn past_tense(registry: &Registry, contract: &Contract) -> Found {
    let is_demanded = follows(registry, Standard::Oec) || follows(registry, Standard::Oep41);
    let local = registry.settings().local_id(&contract.id);
    let action = local.rsplit('.').next().unwrap_or(local);
    let names =
        [("/id", Some(local), action), ("/name", contract.name.as_deref(), contract.name.as_deref().unwrap_or(""))];
    names.into_iter().find_map(|(pointer, name, action)| {
        let (name, action) = (name?, words(action));
        let is_command = [action.first(), action.last()].into_iter().flatten().any(|word| is_imperative(word));
        if !(is_command || is_demanded) || words(name).iter().any(|word| is_past(word)) {
            return None;
        }
        let finding = Finding::warning("past-tense", format!("`{name}` does not read as something that has happened"));
        let help = "an event is a fact, not a command: write `user.created`, not `user.create`";
        Some((contract.place_of(pointer), finding.help(help)))
    })
}

fn is_vague(name: &str) -> bool {
    let words = words(name);
    !words.is_empty() && words.iter().all(|word| is_among(VAGUE, word))
}

fn vague_id(registry: &Registry, contract: &Contract) -> Found {
    let names = [("/id", Some(registry.settings().local_id(&contract.id))), ("/name", contract.name.as_deref())];
    let (pointer, name) =
        names.into_iter().find_map(|(pointer, name)| Some((pointer, name.filter(|name| is_vague(name))?)))?;
    let finding = Finding::warning("vague-name", format!("`{name}` could be the name of any event"));
    Some((contract.place_of(pointer), finding.help("say what happened, and to what")))
}

/// Every name that the contract gives to the payload's type, with its position.
fn payload_names(registry: &Registry, contract: &Contract) -> Vec<(String, Place)> {
    let model = registry.model();
    let (payload, target) = (&model[contract.payload], &model[model.resolve(contract.payload)]);
    let title = payload.notes().title.as_ref().or(target.notes().title.as_ref());
    let definition = match &target.origin {
        Origin::Definition(name) => Some(name.to_string()),
        _ => None,
    };
    // An OTC type is `a.b.name@1.0.0` or `https://host/types/name/1.0.0`.
    let otc = contract.payload_type.as_deref().and_then(|reference| match reference.split_once('@') {
        Some((id, _)) => id.rsplit('.').next(),
        None => reference.rsplit('/').nth(1).or(Some(reference)),
    });
    let in_payload = contract.place_of("/payload");
    let names = [
        (otc.map(str::to_owned), contract.place_of("/payload_type")),
        (contract.rust_name.clone(), contract.place_of("/rust_name")),
        (title.cloned(), in_payload),
        (definition, in_payload),
    ];
    names.into_iter().filter_map(|(name, place)| Some((name?, place))).collect()
}

fn payload_name(registry: &Registry, contract: &Contract) -> Found {
    payload_names(registry, contract).into_iter().find_map(|(name, place)| {
        let cause = if words(&name).last().is_some_and(|last| last == "request") {
            "names a request, but an event carries a fact"
        } else if is_vague(&name) {
            "could name any payload"
        } else {
            return None;
        };
        let finding = Finding::warning("payload-name", format!("the payload's name `{name}` {cause}"));
        Some((place, finding.help("use a noun from the domain, such as `Order`")))
    })
}

fn severity(_: &Registry, contract: &Contract) -> Found {
    classification_value(contract, "severity", contract.classification.severity.as_deref()?, &SEVERITIES)
}

fn scope(_: &Registry, contract: &Contract) -> Found {
    classification_value(contract, "scope", contract.classification.scope.as_deref()?, &SCOPES)
}

fn classification_value(contract: &Contract, key: &str, value: &str, known: &[&str]) -> Found {
    (!known.contains(&value)).then(|| {
        let finding = Finding::error("classification-value", format!("`{value}` is not a {key}"));
        let help = format!("use one of `{}`", known.join("`, `"));
        (contract.place_of(&format!("/classification/{key}")), finding.suggest(value, known, help))
    })
}

fn domain(registry: &Registry, contract: &Contract) -> Found {
    let domain = contract.classification.domain.as_deref()?;
    let leads = |id: &str| id.strip_prefix(domain).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'));
    (!leads(&contract.id) && !leads(registry.settings().local_id(&contract.id))).then(|| {
        let message = format!("the domain `{domain}` is not the leading part of `{}`", contract.id);
        let help = "make them agree, or give the grouping as the `category`";
        (contract.place_of("/classification/domain"), Finding::warning("domain-mismatch", message).help(help))
    })
}

fn policy_denied(registry: &Registry, contract: &Contract) -> Found {
    (contract.id.ends_with(".policy.denied") && contract.payload_type.as_deref() != Some(POLICY_DECISION)).then(|| {
        let message = format!("`{}` is a policy denial, whose payload type must be `{POLICY_DECISION}`", contract.id);
        let pointer = if contract.payload_type.is_some() { "/payload_type" } else { "/id" };
        let help = format!("set `payload_type: {POLICY_DECISION}`, and require the strings `policyId` and `decision`");
        let finding = Finding::error("policy-denied", message).help(help);
        (contract.place_of(pointer), demanded_by(registry, Standard::Oec, finding))
    })
}

fn producers(registry: &Registry, contract: &Contract) -> Found {
    let producers = registry.producers(&contract.id);
    let mut services: Vec<String> = producers.iter().map(|(service, _)| service.id.clone()).collect();
    services.dedup();
    let (_, last) = producers.last().filter(|_| services.len() > 1)?;
    let message = format!("{} has {} producers: {}", contract.id, services.len(), services.join(", "));
    let help = "let one service own the event, so that one team answers for what it means";
    let finding = Finding::error("multiple-producers", message).help(help);
    Some((last.place, demanded_by(registry, Standard::Oep41, Finding { services, ..finding })))
}

/// Makes the finding an error if the registry follows `standard`, and a warning if not.
fn demanded_by(registry: &Registry, standard: Standard, finding: Finding) -> Finding {
    Finding { level: if follows(registry, standard) { Level::Error } else { Level::Warning }, ..finding }
}
