//! Renders a contract's Markdown as HTML that runs no script and loads no resource.

use pulldown_cmark::{Alignment, CowStr, Event, HeadingLevel, LinkType, Options, Parser, Tag, TagEnd};

use crate::html::escape;

/// Returns the link to the event with a given id.
pub(crate) type Resolve<'a> = &'a dyn Fn(&str) -> Option<String>;

const OPTIONS: Options = Options::ENABLE_TABLES.union(Options::ENABLE_STRIKETHROUGH);
/// The length of a summary, in characters.
const SUMMARY: usize = 160;

/// Renders Markdown. HTML in it stays text, an image becomes a link, and an event's id in backticks links to it.
pub(crate) fn render(text: &str, resolve: Resolve<'_>) -> String {
    if is_plain(text) {
        return format!("<p>{}</p>", escape(text.trim_end()));
    }
    let mut filter = Filter { resolve, links: Vec::new(), events: Vec::new() };
    Parser::new_ext(text, OPTIONS).for_each(|event| filter.push(event));
    let mut out = String::new();
    pulldown_cmark::html::push_html(&mut out, filter.events.into_iter());
    out
}

/// Whether this is one line without markup, as most descriptions of fields are.
fn is_plain(text: &str) -> bool {
    text.starts_with(char::is_alphabetic)
        && !text.trim_end().contains(['\n', '\r', '*', '_', '`', '[', '<', '&', '\\', '~'])
}

/// The words without their markup, on one line.
pub(crate) fn plain(text: &str) -> String {
    if is_plain(text) { text.trim_end().to_owned() } else { words(Parser::new_ext(text, OPTIONS)) }
}

/// The start of the first paragraph, without markup.
pub(crate) fn summary(text: &str) -> String {
    let events = Parser::new_ext(text, OPTIONS).take_while(|event| *event != Event::End(TagEnd::Paragraph));
    let paragraph = words(events);
    let Some((limit, _)) = paragraph.char_indices().nth(SUMMARY) else { return paragraph };
    match paragraph[..limit].rfind(". ") {
        Some(stop) => paragraph[..=stop].to_owned(),
        None => format!("{}…", paragraph[..limit].rsplit_once(' ').map_or(&paragraph[..limit], |(start, _)| start)),
    }
}

fn words<'t>(events: impl Iterator<Item = Event<'t>>) -> String {
    let mut out = String::new();
    for event in events {
        match event {
            Event::Text(text) | Event::Code(text) | Event::Html(text) | Event::InlineHtml(text) => out.push_str(&text),
            Event::End(TagEnd::Emphasis | TagEnd::Strong | TagEnd::Strikethrough | TagEnd::Link | TagEnd::Image) => {}
            Event::SoftBreak | Event::HardBreak | Event::End(_) => out.push(' '),
            _ => {}
        }
    }
    out.split_whitespace().collect::<Vec<_>>().join(" ")
}

struct Filter<'a, 't> {
    resolve: Resolve<'a>,
    /// For each link or image that is open, whether it became a link.
    links: Vec<bool>,
    events: Vec<Event<'t>>,
}

impl<'t> Filter<'_, 't> {
    fn push(&mut self, event: Event<'t>) {
        let kept = match event {
            Event::Html(text) | Event::InlineHtml(text) => Event::Text(text),
            Event::Start(Tag::HtmlBlock) => Event::Start(Tag::Paragraph),
            Event::End(TagEnd::HtmlBlock) => Event::End(TagEnd::Paragraph),
            Event::Start(Tag::Link { link_type: LinkType::Email, dest_url, title, .. }) => {
                return self.open(&format!("mailto:{dest_url}"), title);
            }
            Event::Start(Tag::Link { dest_url, title, .. } | Tag::Image { dest_url, title, .. }) => {
                return self.open(&dest_url, title);
            }
            Event::End(TagEnd::Link | TagEnd::Image) => return self.close(),
            Event::Code(text) if (self.resolve)(&text).is_some() => {
                self.open(&text, "".into());
                self.events.push(Event::Code(text));
                return self.close();
            }
            Event::Start(Tag::Heading { level, .. }) => {
                Event::Start(Tag::Heading { level: lowered(level), id: None, classes: Vec::new(), attrs: Vec::new() })
            }
            Event::End(TagEnd::Heading(level)) => Event::End(TagEnd::Heading(lowered(level))),
            // Alignment is written as a style attribute, which the pages' content security policy refuses.
            Event::Start(Tag::Table(columns)) => Event::Start(Tag::Table(vec![Alignment::None; columns.len()])),
            other => other,
        };
        self.events.push(kept);
    }

    /// A relative link would lead to a file that the site lacks, so only its text is kept.
    fn open(&mut self, target: &str, title: CowStr<'t>) {
        let href = if is_web_address(target) { Some(target.to_owned()) } else { (self.resolve)(target) };
        let href = href.filter(|_| !self.links.contains(&true));
        self.links.push(href.is_some());
        let link =
            |href: String| Tag::Link { link_type: LinkType::Inline, dest_url: href.into(), title, id: "".into() };
        self.events.extend(href.map(link).map(Event::Start));
    }

    fn close(&mut self) {
        if self.links.pop() == Some(true) {
            self.events.push(Event::End(TagEnd::Link));
        }
    }
}

fn is_web_address(target: &str) -> bool {
    let has = |scheme: &str| target.get(..scheme.len()).is_some_and(|start| start.eq_ignore_ascii_case(scheme));
    has("https://") || has("http://") || has("mailto:")
}

/// Demotes a heading, because the page itself uses the first two levels.
fn lowered(level: HeadingLevel) -> HeadingLevel {
    HeadingLevel::try_from(level as usize + 2).unwrap_or(HeadingLevel::H6)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn html(text: &str) -> String {
        render(text, &|id| (id == "a.b").then(|| "a.html".to_owned())).trim_end().to_owned()
    }

    #[test]
    fn only_web_addresses_and_events_become_links() {
        for target in ["javascript:alert(1)", "JaVa&#115;cript:x", "data:text/html,x", "//host/x", "../x.md", "#x"] {
            assert_eq!(html(&format!("[t]({target})")), "<p>t</p>", "{target}");
        }
        assert_eq!(html("<javascript:alert(1)>"), "<p>javascript:alert(1)</p>");
        assert_eq!(html("[t](https://example.com/\"x)"), "<p><a href=\"https://example.com/%22x\">t</a></p>");
        assert_eq!(html("<a@example.com>"), "<p><a href=\"mailto:a@example.com\">a@example.com</a></p>");
        assert_eq!(html("`a.b` [t](a.b)"), "<p><a href=\"a.html\"><code>a.b</code></a> <a href=\"a.html\">t</a></p>");
    }

    #[test]
    fn an_image_is_a_link_and_links_never_nest() {
        assert_eq!(html("![t](https://example.com/i.png)"), "<p><a href=\"https://example.com/i.png\">t</a></p>");
        let badge = "[![t](https://example.com/i.png)](https://example.com)";
        assert_eq!(html(badge), "<p><a href=\"https://example.com\">t</a></p>");
    }

    #[test]
    fn html_stays_text() {
        assert_eq!(html("<script>x</script>"), "<p>&lt;script&gt;x&lt;/script&gt;</p>");
        assert_eq!(html("a <img src=x>"), "<p>a &lt;img src=x&gt;</p>");
        assert_eq!(html("# Title"), "<h3>Title</h3>");
    }

    #[test]
    fn a_summary_is_the_first_paragraph_cut_at_a_sentence() {
        assert_eq!(summary("A **b**\n`c`.\n\nMore."), "A b c.");
        assert_eq!(summary(&format!("One. {}", "word ".repeat(60))), "One.");
        assert_eq!(summary(&"é".repeat(200)), format!("{}…", "é".repeat(SUMMARY)));
    }
}
