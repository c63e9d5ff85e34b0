//! `evolvent new`: creates the first version of an event.

use evolvent_registry::{Error, Registry};
use semver::Version;

use crate::plan::{Plan, Summary, inside};
use crate::{editor, names, scalar};

/// Writes the contract for version 1.0.0 of a new event, to be filled in.
///
/// It is an error if `id` is not a well-formed id, or if the registry has that event.
pub fn new_event(registry: &Registry, id: &str, is_draft: bool) -> Result<Summary, Error> {
    if !names::is_id(id) {
        let help = names::event_id(id).map_or("as in `order.placed`".to_owned(), |id| format!("as in `{id}`"));
        return Err(Error::new(format!(
            "`{}` is not an event id: join lower-case words with dots, {help}",
            id.escape_debug()
        )));
    }
    let folder = inside(registry.root(), &format!("events/{id}"))?;
    if registry.lookup_event(id).is_ok() || folder.read_dir().is_ok_and(|mut files| files.next().is_some()) {
        return Err(Error::new(format!("the registry already has `{id}`; `evolvent bump {id} minor` adds a version")));
    }
    let path = format!("events/{id}/{}.yaml", Version::new(1, 0, 0));
    let mut plan = Plan::default();
    let contract = template(id, registry.settings().local_id(id), is_draft);
    plan.create(inside(registry.root(), &path)?, editor::line("contract", &path) + &contract);
    editor::add_schemas(&mut plan, registry.root(), false);
    Ok(Summary {
        hints: vec!["describe the event and its payload, then run `evolvent check`".to_owned()],
        ..plan.apply()?
    })
}

fn template(id: &str, local_id: &str, is_draft: bool) -> String {
    let subject = local_id.rsplit('.').nth(1).unwrap_or("subject").replace('-', "_");
    let [id, name, member] =
        [id.to_owned(), names::title(local_id), format!("{subject}_id")].map(|it| scalar::string(&it, true));
    let status = if is_draft { "draft" } else { "stable" };
    format!(
        "\
id: {id}
version: 1.0.0
name: {name}
status: {status}
# description: What happened, in a sentence or two.
payload:
  type: object
  required: [{member}]
  properties:
    {member}: {{type: string, format: uuid}}
# examples:
#   - {{{member}: 7d3f6a52-91c4-4e0b-8a27-5be1c09d4f68}}
"
    )
}
