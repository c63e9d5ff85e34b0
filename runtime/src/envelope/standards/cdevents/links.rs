//! The links that a CDEvent embeds.

use serde_json::{Map, Value, json};

use crate::Error;
use crate::envelope::members::Section;
use crate::envelope::outline::Node;
use crate::envelope::report::refuse;
use crate::envelope::{Format, Metadata};
use crate::json::{Json, NOT_REWRITABLE};

/// A link from a CDEvent to another event, by that event's id.
///
/// ```
/// use evolvent::envelope::{Link, Metadata};
///
/// let mut metadata = Metadata::default();
/// metadata.add_link(Link::relation("TRIGGER", "e1").with_tag("ci", "nightly"))?;
/// assert_eq!(metadata.links()[0].event_id(), Some("e1"));
/// # Ok::<(), evolvent::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Link(Value);

impl Link {
    /// The event directly before this one. The first such link is the causation id.
    pub fn path(from: &str) -> Link {
        Link(json!({"linkType": "PATH", "from": {"contextId": from}}))
    }

    /// A relation of any `kind`, such as `TRIGGER`.
    pub fn relation(kind: &str, target: &str) -> Link {
        Link(json!({"linkType": "RELATION", "linkKind": kind, "target": {"contextId": target}}))
    }

    /// The end of the chain.
    pub fn end(from: Option<&str>) -> Link {
        Link(match from {
            Some(from) => json!({"linkType": "END", "from": {"contextId": from}}),
            None => json!({"linkType": "END"}),
        })
    }

    /// Adds a tag.
    #[must_use]
    pub fn with_tag(mut self, name: &str, value: impl Into<Value>) -> Link {
        if !self.0["tags"].is_object() {
            self.0["tags"] = json!({});
        }
        self.0["tags"][name] = value.into();
        self
    }

    /// `PATH`, `RELATION` or `END`.
    pub fn link_type(&self) -> &str {
        self.0["linkType"].as_str().unwrap_or_default()
    }

    /// A relation's kind.
    pub fn kind(&self) -> Option<&str> {
        self.0["linkKind"].as_str()
    }

    /// The id of the other event.
    pub fn event_id(&self) -> Option<&str> {
        self.0["from"]["contextId"].as_str().or(self.0["target"]["contextId"].as_str())
    }

    /// The tags.
    pub fn tags(&self) -> Option<&Map<String, Value>> {
        self.0["tags"].as_object()
    }

    /// Reads a link, and renames snake_case keys to the camelCase of CDEvents' schemas.
    fn read(mut link: Value) -> Option<Link> {
        let members = link.as_object_mut()?;
        rename(members, "link_type", "linkType");
        rename(members, "link_kind", "linkKind");
        for end in ["from", "target"] {
            if let Some(end) = members.get_mut(end).and_then(Value::as_object_mut) {
                rename(end, "context_id", "contextId");
            }
        }
        Some(Link(link))
    }

    /// Why CDEvents' schemas refuse the link. Unknown members are not checked here.
    fn fault(&self) -> Option<&'static str> {
        let is_text = |value: &Value| value.as_str().is_some_and(|text| !text.is_empty());
        let link = &self.0;
        let has_from = is_text(&link["from"]["contextId"]);
        match self.link_type() {
            _ if link.get("tags").is_some_and(|tags| !tags.is_object()) => Some("`tags` must be an object"),
            "PATH" if !has_from => Some("a PATH link requires `from.contextId`"),
            "END" if !has_from && link.get("from").is_some() => Some("`from` requires `contextId`"),
            "RELATION" if !is_text(&link["linkKind"]) || !is_text(&link["target"]["contextId"]) => {
                Some("a RELATION link requires `linkKind` and `target.contextId`")
            }
            "PATH" | "END" | "RELATION" => None,
            _ => Some("`linkType` must be PATH, RELATION or END"),
        }
    }

    fn has_unknown_member(&self) -> bool {
        let own: &[&str] = if self.link_type() == "RELATION" { &["linkKind", "target"] } else { &["from"] };
        let is_known = |name: &String| name == "linkType" || name == "tags" || own.contains(&&**name);
        self.0.as_object().is_some_and(|members| !members.keys().all(is_known))
    }
}

fn rename(members: &mut Map<String, Value>, alias: &str, name: &str) {
    if let Some(value) = members.remove(alias) {
        members.entry(name).or_insert(value);
    }
}

impl Metadata {
    /// The CDEvents links, including the one for the causation id.
    pub fn links(&self) -> Vec<Link> {
        with_cause(self, self.members.get(Section::CdContext, "links").map(parse).unwrap_or_default())
    }

    /// Adds a CDEvents link.
    ///
    /// # Errors
    ///
    /// If the link has an empty id or kind, or if a link that was read earlier is malformed or cannot be written back
    /// unchanged.
    pub fn add_link(&mut self, link: Link) -> Result<(), Error> {
        let mut links = rewritable(self)?;
        links.push(link);
        self.set_member(Format::CdEvents, "/context/links", to_value(links))
    }
}

fn parse(links: Json<'_>) -> Vec<Link> {
    links.children().filter_map(|(_, link)| Link::read(link.to_value()?)).collect()
}

/// As [`Metadata::links`], but a link that cannot be written back as it came is an error.
pub fn to_write(metadata: &Metadata) -> Result<Vec<Link>, Error> {
    Ok(with_cause(metadata, rewritable(metadata)?))
}

/// The stored links. It is an error if a [`Link`] cannot hold one of them exactly.
fn rewritable(metadata: &Metadata) -> Result<Vec<Link>, Error> {
    let Some(stored) = metadata.members.get(Section::CdContext, "links") else { return Ok(Vec::new()) };
    let mut links = Vec::new();
    for (index, (_, link)) in stored.children().enumerate() {
        let refusal = || refuse("link", &format!("/context/links/{index}"), NOT_REWRITABLE);
        links.extend(Link::read(link.to_rewritable().ok_or_else(refusal)?));
    }
    Ok(links)
}

fn with_cause(metadata: &Metadata, mut links: Vec<Link>) -> Vec<Link> {
    let first_path = links.iter().find(|link| link.link_type() == "PATH").and_then(Link::event_id);
    if let Some(cause) = metadata.causation_id.as_deref().filter(|&cause| first_path != Some(cause)) {
        links.insert(0, Link::path(cause));
    }
    links
}

pub fn to_value(links: Vec<Link>) -> Value {
    links.into_iter().map(|link| link.0).collect()
}

pub fn check(links: &[Link]) -> Result<(), Error> {
    match links.iter().enumerate().find_map(|(index, link)| Some((index, link.fault()?))) {
        Some((index, why)) => Err(refuse("link", "", why).within(index)),
        None => Ok(()),
    }
}

/// Checks links against CDEvents' schemas, which allow no unknown members.
pub fn check_closed(json: Json<'_>) -> Result<(), Error> {
    let links = parse(json);
    if !json.is_array() || links.len() != json.children().count() {
        return Err(refuse("link", "", "expected an array of links"));
    }
    check(&links)?;
    match links.iter().position(Link::has_unknown_member) {
        Some(index) => Err(refuse("link", "", "the link has a member that its type lacks").within(index)),
        None => Ok(()),
    }
}

/// The id in the first PATH link, and whether that id is all that the links contain.
pub fn cause<'a>(links: Node<'_, 'a>) -> Option<(Json<'a>, bool)> {
    let is_path = |member: Node<'_, '_>| {
        matches!(member.name, "linkType" | "link_type") && member.value.as_str().is_some_and(|kind| kind == "PATH")
    };
    let path = links.children().find(|link| link.children().any(is_path))?;
    let from = path.get("from")?;
    let id = from.get("contextId").or_else(|| from.get("context_id"))?;
    let is_alone = links.children().count() == 1 && path.children().count() == 2 && from.children().count() == 1;
    Some((id.value, is_alone))
}
