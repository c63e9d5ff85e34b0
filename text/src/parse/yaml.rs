//! YAML 1.2, with the core schema.

use granit_parser::{ErrorKind, Event, Options, Parser, ScalarStyle, ScanError, Span, StructureStyle, Tag};

use super::tree::{Scalar, Tokens, too_deep};
use crate::{Decimal, FileId, Place, TextError};

pub(super) fn tokens(text: &str, file: FileId) -> Result<Tokens<'_>, TextError> {
    let mut options = Options::default();
    options.set_emit_comments(false);
    let mut tokens = Tokens::for_text(text);
    for event in Parser::new_from_str_with_options(text, options) {
        let (event, span) = event.map_err(|error| broken(&error, text, file))?;
        let place = place_of(&span, file);
        match event {
            Event::Scalar { value, style, anchor_id, tag, .. } => {
                let kind = resolve(&value, style, tag.as_deref(), place)?;
                let is_empty_document =
                    tokens.is_at_root() && matches!(style, ScalarStyle::Plain { implicit: true, .. });
                if !is_empty_document {
                    tokens.scalar(value, kind, anchor_id, place)?;
                }
            }
            Event::SequenceStart { style, anchor_id, tag, .. } => {
                expect_tag(tag.as_deref(), "seq", place)?;
                tokens.start(false, anchor_id, opening(place, style))?;
            }
            Event::MappingStart { style, anchor_id, tag, .. } => {
                expect_tag(tag.as_deref(), "map", place)?;
                tokens.start(true, anchor_id, opening(place, style))?;
            }
            Event::SequenceEnd { .. } | Event::MappingEnd { .. } => tokens.end(place),
            Event::Alias { anchor_id, .. } => tokens.alias(anchor_id, place)?,
            _ => {}
        }
    }
    Ok(tokens)
}

fn place_of(span: &Span, file: FileId) -> Place {
    let width = span.end.index().saturating_sub(span.start.index()) as u32;
    Place { file, line: span.start.line() as u32, column: span.start.col() as u32 + 1, width }
}

/// A block has no bracket to point at, so its first line is underlined.
fn opening(place: Place, style: StructureStyle) -> Place {
    Place { width: if style == StructureStyle::Block { u32::from(u16::MAX) } else { 1 }, ..place }
}

fn broken(error: &ScanError, text: &str, file: FileId) -> TextError {
    let place = Place { width: 1, ..place_of(&Span::empty(*error.marker()), file) };
    if matches!(error.kind(), ErrorKind::RecursionLimitExceeded) {
        return too_deep(place);
    }
    let fault = TextError::new("syntax", place, format!("this is not valid YAML: {}", error.info()));
    let line = text.lines().nth(error.marker().line().saturating_sub(1)).unwrap_or_default();
    let indentation = &line[..line.len() - line.trim_start().len()];
    if text.lines().any(|line| line.starts_with("<<<<<<< ")) {
        fault.help("the file holds the markers of a merge conflict")
    } else if line.trim_start().starts_with("```") {
        fault.help("remove the Markdown fence that was pasted with the text")
    } else if text.contains(":\u{a0}") {
        let number = text.lines().position(|line| line.contains(":\u{a0}")).unwrap_or(0) + 1;
        fault.help(format!("line {number} has a no-break space after a colon, where YAML needs a plain one"))
    } else if indentation.contains(['\t', '\u{a0}']) {
        fault.help("indent with plain spaces: YAML takes neither tabs nor no-break spaces")
    } else if line.matches(": ").count() > 1 && !line.contains('{') {
        fault.help("put text that contains `: ` in quotes")
    } else {
        fault
    }
}

fn expect_tag(tag: Option<&Tag>, expected: &str, place: Place) -> Result<(), TextError> {
    match tag {
        Some(tag) if !tag.is_yaml_core_schema_tag(expected) => Err(unfit_tag(tag, place)),
        _ => Ok(()),
    }
}

fn unfit_tag(tag: &Tag, place: Place) -> TextError {
    TextError::new("syntax", place, format!("the YAML tag `{}` has no meaning on this value", tag.original()))
        .help("remove it, or put the text in quotes if the `!` is part of it")
}

fn resolve(text: &str, style: ScalarStyle, tag: Option<&Tag>, place: Place) -> Result<Scalar, TextError> {
    let Some(tag) = tag else {
        return Ok(if matches!(style, ScalarStyle::Plain { .. }) { plain(text) } else { Scalar::String });
    };
    match (tag.suffix_in_namespace("tag:yaml.org,2002:").as_deref(), plain(text)) {
        (Some("str" | "timestamp"), _) => Ok(Scalar::String),
        (Some("null"), kind @ Scalar::Null)
        | (Some("bool"), kind @ Scalar::Bool(_))
        | (Some("merge"), kind @ Scalar::Merge)
        | (Some("int" | "float"), kind @ Scalar::Number(_)) => Ok(kind),
        _ => Err(unfit_tag(tag, place)),
    }
}

fn plain(text: &str) -> Scalar {
    match text {
        "" | "~" | "null" | "Null" | "NULL" => Scalar::Null,
        "true" | "True" | "TRUE" => Scalar::Bool(true),
        "false" | "False" | "FALSE" => Scalar::Bool(false),
        "<<" => Scalar::Merge,
        _ if text.starts_with(|first: char| first.is_ascii_digit() || "+-.".contains(first)) => number(text),
        _ => Scalar::String,
    }
}

fn number(text: &str) -> Scalar {
    for (prefix, radix) in [("0x", 16), ("0o", 8)] {
        if let Some(digits) = text.strip_prefix(prefix)
            && !digits.is_empty()
            && digits.chars().all(|digit| digit.is_digit(radix))
        {
            let whole = i128::from_str_radix(digits, radix).ok().and_then(|whole| Decimal::parse(&whole.to_string()));
            return whole.map_or(Scalar::Unrepresentable, Scalar::Number);
        }
    }
    match text.strip_prefix(['-', '+']).unwrap_or(text) {
        ".inf" | ".Inf" | ".INF" | ".nan" | ".NaN" | ".NAN" => Scalar::Unrepresentable,
        _ => Decimal::parse(text).map_or(Scalar::String, Scalar::Number),
    }
}
