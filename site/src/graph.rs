//! The layout of a producer → event → consumer graph.
//!
//! A graph is kept small so that it stays readable. It has only a few events, and collapses all but the
//! best-connected services into one node. Larger sets of events get several graphs.

use std::collections::{BTreeMap, BTreeSet};

use evolvent_registry::counted;
use serde::Serialize;

/// The most nodes in a column.
pub(crate) const COLUMN: usize = 8;

const WIDTH: usize = 960;
const NARROW_WIDTH: usize = 330;
const MARGIN: usize = 2;
const HEADING: usize = 34;
const NODE_HEIGHT: usize = 52;
const PITCH: usize = NODE_HEIGHT + 12;
const SERVICE_WIDTH: usize = 200;
const EVENT_WIDTH: usize = 290;
const EVENT_X: usize = (WIDTH - EVENT_WIDTH) / 2;
const CONSUMER_X: usize = WIDTH - MARGIN - SERVICE_WIDTH;
/// An overestimate of the width of one character in a node's text.
const CHARACTER: usize = 8;

/// A service or an event.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Party {
    pub title: String,
    pub detail: String,
    pub href: String,
    /// Whether the page is about it.
    pub is_current: bool,
}

/// A service at one end of an edge, and whether it uses only deprecated versions.
pub(crate) type End = (Party, bool);

/// One event and the services at its two sides.
#[derive(PartialEq)]
pub(crate) struct Flow {
    pub event: Party,
    pub producers: Vec<End>,
    pub consumers: Vec<End>,
}

#[derive(Debug, Serialize)]
pub(crate) struct Graph {
    /// Whether any edge represents a use of a deprecated version.
    has_behind: bool,
    /// The horizontal drawing and, for a single event, a vertical one for narrow screens.
    drawings: Vec<Drawing>,
}

#[derive(Debug, Default, Serialize)]
struct Drawing {
    /// `across` or `down`.
    direction: &'static str,
    width: usize,
    height: usize,
    headings: Vec<Heading>,
    nodes: Vec<Node>,
    edges: Vec<Edge>,
}

#[derive(Debug, Serialize)]
struct Heading {
    x: usize,
    y: usize,
    text: &'static str,
}

#[derive(Debug, Serialize)]
struct Node {
    /// `service`, `event`, `more` or `none`.
    kind: &'static str,
    x: usize,
    y: usize,
    width: usize,
    /// The title and the detail, cut to fit.
    label: String,
    detail: String,
    title: String,
    href: String,
    current: bool,
}

#[derive(Debug, Serialize)]
struct Edge {
    /// Indices into the nodes.
    from: usize,
    to: usize,
    path: String,
    behind: bool,
}

/// A node of a side column, with the events that it is joined to.
struct Neighbour {
    kind: &'static str,
    party: Party,
    events: BTreeMap<usize, bool>,
}

/// Splits events into groups that each fit one graph. Services are collapsed only if a single event has too many.
pub(crate) fn runs(mut flows: &[Flow]) -> impl Iterator<Item = &[Flow]> {
    std::iter::from_fn(move || {
        let mut sides = [BTreeSet::new(), BTreeSet::new()];
        let fitting = flows.iter().take(COLUMN).enumerate().take_while(|(index, flow)| {
            sides.iter_mut().zip([&flow.producers, &flow.consumers]).all(|(side, ends)| {
                let before = side.len();
                side.extend(ends.iter().map(|(party, _)| party));
                // An event with too many services shares its graph only with those that have the same ones.
                *index == 0 || side.len() <= COLUMN || side.len() == before && ends.len() == before
            })
        });
        let run;
        (run, flows) = flows.split_at(fitting.count());
        (!run.is_empty()).then_some(run)
    })
}

impl Graph {
    /// Lays out one of the [`runs`].
    pub fn new(flows: &[Flow]) -> Graph {
        let more = &flows.first().map(|flow| format!("{}#services", flow.event.href)).unwrap_or_default();
        let producers = side(flows.iter().map(|flow| &flow.producers), more, "No producer");
        let consumers = side(flows.iter().map(|flow| &flow.consumers), more, "No consumer");
        let mut drawings = vec![Drawing::across(flows, &producers, &consumers)];
        let has_behind = drawings[0].edges.iter().any(|edge| edge.behind);
        if let [flow] = flows {
            drawings.push(Drawing::down(&flow.event, &producers, &consumers));
        }
        Graph { has_behind, drawings }
    }
}

// An arrowhead is part of its edge's path, so it takes the edge's colour.
impl Drawing {
    fn across(flows: &[Flow], producers: &[Neighbour], consumers: &[Neighbour]) -> Drawing {
        let tallest = flows.len().max(producers.len()).max(consumers.len());
        let y = |index: usize, count: usize| HEADING + (tallest - count) * PITCH / 2 + index * PITCH;
        let headings = [(MARGIN, "Producers"), (EVENT_X, "Events"), (CONSUMER_X, "Consumers")];
        let headings = headings.map(|(x, text)| Heading { x, y: 16, text }).into();
        let height = HEADING + tallest * PITCH;
        let mut drawing = Drawing { direction: "across", width: WIDTH, height, headings, ..Drawing::default() };
        for (index, flow) in flows.iter().enumerate() {
            drawing.nodes.push(Node::new("event", &flow.event, EVENT_X, y(index, flows.len()), EVENT_WIDTH));
        }
        for (x, column) in [(MARGIN, producers), (CONSUMER_X, consumers)] {
            for (index, neighbour) in column.iter().enumerate() {
                let service = drawing.nodes.len();
                drawing.nodes.push(Node::new(
                    neighbour.kind,
                    &neighbour.party,
                    x,
                    y(index, column.len()),
                    SERVICE_WIDTH,
                ));
                for (&event, &behind) in &neighbour.events {
                    let (from, to) = if x < EVENT_X { (service, event) } else { (event, service) };
                    let path = curve(&drawing.nodes[from], &drawing.nodes[to]);
                    drawing.edges.push(Edge { from, to, path, behind });
                }
            }
        }
        drawing
    }

    /// The producers above the event and the consumers below it, joined by a line at their left.
    fn down(event: &Party, producers: &[Neighbour], consumers: &[Neighbour]) -> Drawing {
        let (line, x) = (MARGIN + 18, MARGIN + 44);
        let event_y = HEADING + producers.len() * PITCH + 10;
        let consumers_y = event_y + PITCH + HEADING;
        let headings =
            vec![Heading { x, y: 22, text: "Producers" }, Heading { x, y: consumers_y - 12, text: "Consumers" }];
        let height = consumers_y + consumers.len() * PITCH;
        let mut drawing = Drawing { direction: "down", width: NARROW_WIDTH, height, headings, ..Drawing::default() };
        drawing.nodes.push(Node::new("event", event, MARGIN, event_y, NARROW_WIDTH - 2 * MARGIN));
        for (top, column) in [(HEADING, producers), (consumers_y, consumers)] {
            for (index, neighbour) in column.iter().enumerate() {
                let (service, y) = (drawing.nodes.len(), top + index * PITCH);
                drawing.nodes.push(Node::new(neighbour.kind, &neighbour.party, x, y, NARROW_WIDTH - MARGIN - x));
                let (middle, below_event) = (y + NODE_HEIGHT / 2, event_y + NODE_HEIGHT);
                let (from, to, path) = match y < event_y {
                    true => {
                        (service, 0, format!("M{x} {middle}H{}q-10 0-10 10V{}m-4-5 4 5 4-5", line + 10, event_y - 3))
                    }
                    false => {
                        (0, service, format!("M{line} {below_event}V{}q0 10 10 10H{}m-5-4 5 4-5 4", middle - 10, x - 3))
                    }
                };
                drawing.edges.extend(neighbour.events.get(&0).map(|&behind| Edge { from, to, path, behind }));
            }
        }
        drawing
    }
}

fn curve(start: &Node, end: &Node) -> String {
    let (x1, y1, x2, y2) = (start.x + start.width, start.y + NODE_HEIGHT / 2, end.x - 3, end.y + NODE_HEIGHT / 2);
    let middle = (x1 + x2) / 2;
    format!("M{x1} {y1}C{middle} {y1} {middle} {y2} {} {y2}h8m-5-4 5 4-5 4", x2 - 8)
}

impl Node {
    fn new(kind: &'static str, party: &Party, x: usize, y: usize, width: usize) -> Node {
        let room = (width - 28) / CHARACTER;
        let (label, detail) = (cut(&party.title, room), cut(&party.detail, room + 3));
        let (title, href) = (party.title.clone(), party.href.clone());
        Node { kind, x, y, width, label, detail, title, href, current: party.is_current }
    }
}

/// The producers or the consumers, each placed level with its events so that few edges cross.
fn side<'f>(ends: impl Iterator<Item = &'f Vec<End>>, more: &str, nobody: &str) -> Vec<Neighbour> {
    let mut joined: BTreeMap<&Party, BTreeMap<usize, bool>> = BTreeMap::new();
    for (event, ends) in ends.enumerate() {
        for (party, behind) in ends {
            *joined.entry(party).or_default().entry(event).or_insert(true) &= behind;
        }
    }
    let mut services: Vec<_> = joined.into_iter().collect();
    services.sort_by_key(|(party, events)| (!party.is_current, std::cmp::Reverse(events.len())));
    let folded = services.split_off(if services.len() > COLUMN { COLUMN - 1 } else { services.len() });
    services.sort_by_key(|(_, events)| events.keys().sum::<usize>() * 1000 / events.len());
    let neighbour = |(party, events): (&Party, _)| Neighbour { kind: "service", party: party.clone(), events };
    let mut column: Vec<Neighbour> = services.into_iter().map(neighbour).collect();
    if !folded.is_empty() {
        let (title, detail) = (counted(folded.len(), "more service"), "See the list".to_owned());
        let events =
            folded.into_iter().flat_map(|(_, events)| events.into_keys()).map(|event| (event, false)).collect();
        column.push(Neighbour {
            kind: "more",
            party: Party { title, detail, href: more.to_owned(), is_current: false },
            events,
        });
    } else if column.is_empty() {
        let party = Party { title: nobody.to_owned(), ..Party::default() };
        column.push(Neighbour { kind: "none", party, events: BTreeMap::new() });
    }
    column
}

/// Shortens a long text in the middle, because ids differ at the end and titles at the start.
fn cut(text: &str, room: usize) -> String {
    let is_wide = text.chars().any(|it| it >= '\u{1100}');
    let (room, length) = (if is_wide { room * 3 / 5 } else { room }, text.chars().count());
    if length <= room {
        return text.to_owned();
    }
    let (head, tail) = (room / 2, room - room / 2 - 1);
    text.chars().take(head).chain(['…']).chain(text.chars().skip(length - tail)).collect()
}
