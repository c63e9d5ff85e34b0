//! Generated code as a set of items, without what the design leaves free.

use std::collections::{BTreeSet, HashMap};

use evolvent_schema::Model;
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use serde_json::{Value, json};

/// The value of each static of a module. Their numbers follow the order of the checks, so each use is replaced.
type Statics = HashMap<String, String>;

/// Each item after the path of its module. Code that only adds items gives a superset.
pub fn items(source: &str) -> BTreeSet<String> {
    let mut items = BTreeSet::new();
    collect("", source.parse().unwrap(), &mut items);
    items
}

fn collect(path: &str, tokens: TokenStream, items: &mut BTreeSet<String>) {
    let (tokens, mut statics) = (without_prose(tokens), Statics::new());
    let ends_item = |token: &TokenTree| is(token, ';') || body(token).is_some();
    for item in tokens.split_inclusive(ends_item) {
        let after = |word: &str| {
            let at = item.iter().position(|token| matches!(token, TokenTree::Ident(it) if it == word))?;
            item.get(at + 1).map(ToString::to_string)
        };
        let (last, head) = item.split_last().unwrap();
        let has = |word: &str| item.iter().any(|token| matches!(token, TokenTree::Ident(it) if it == word));
        match (body(last), after("static")) {
            // The descriptor is compared by the messages that it gives, and a new major is the latest version.
            _ if after("const").is_some_and(|name| name == "THE_CONTRACT") || has("version_impls") => {}
            // The schema's text and the examples are free to edit.
            (Some(body), _) if has("Contract") && body.to_string().starts_with("const SCHEMA") => {}
            (_, Some(name)) => {
                let value = head.split(|token| is(token, '=')).nth(1).unwrap();
                statics.insert(name, text(value, &statics));
            }
            (Some(body), _) if has("mod") || has("const") || has("any_event") => {
                collect(&format!("{path}{}::", after("mod").unwrap_or_default()), body, items);
            }
            (Some(body), _) if after("enum").is_some_and(|name| name == "AnyEvent" || name == "AnyVersion") => {
                let variants = without_prose(body);
                items.extend(variants.split(|it| is(it, ',')).map(|it| format!("{path} {}", text(it, &statics))));
            }
            _ => drop(items.insert(format!("{path} {}", text(item, &statics)))),
        }
    }
}

fn is(token: &TokenTree, char: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == char)
}

fn body(token: &TokenTree) -> Option<TokenStream> {
    let TokenTree::Group(group) = token else { return None };
    (group.delimiter() == Delimiter::Brace).then(|| group.stream())
}

fn without_prose(tokens: TokenStream) -> Vec<TokenTree> {
    let mut kept = Vec::new();
    for token in tokens {
        if let TokenTree::Group(group) = &token
            && kept.last().is_some_and(|last| is(last, '#'))
            && matches!(group.stream().into_iter().next(), Some(TokenTree::Ident(it)) if it == "doc" || it == "deprecated")
        {
            kept.pop();
        } else {
            kept.push(token);
        }
    }
    kept
}

fn text(tokens: &[TokenTree], statics: &Statics) -> String {
    let mut words: Vec<String> = Vec::new();
    for token in tokens {
        let before = words.last().map_or("", String::as_str);
        let word = match token {
            TokenTree::Group(group) if before == "exact" => meaning(&group.stream().to_string()),
            TokenTree::Group(group) => {
                let inner = without_prose(group.stream());
                let mut parts: Vec<String> = inner.split(|it| is(it, ',')).map(|it| text(it, statics)).collect();
                let starts = ["rt : : Check :", "& rt : : Pattern"];
                let is_checks = group.delimiter() == Delimiter::Bracket
                    && parts.iter().all(|part| is_dependency(part) || starts.iter().any(|it| part.starts_with(it)));
                if is_checks {
                    parts.sort();
                    parts.dedup();
                }
                format!("({})", parts.join(", "))
            }
            other => {
                let word = other.to_string();
                statics.get(&word).cloned().unwrap_or(word)
            }
        };
        words.push(word);
    }
    words.join(" ")
}

/// Whether it is a pair of members' positions, of which the first requires the second.
fn is_dependency(part: &str) -> bool {
    let inner = part.strip_prefix('(').and_then(|part| part.strip_suffix(')'));
    inner.is_some_and(|inner| inner.split(", ").all(|position| position.parse::<usize>().is_ok()))
}

/// The meaning of the schema in a string literal.
fn meaning(literal: &str) -> String {
    let json: String = syn::parse_str::<syn::LitStr>(literal).unwrap().value();
    let mut schema: Value = serde_json::from_str(&json).unwrap();
    // A struct or a list is only read from its JSON type, whichever of its schemas says so. The canonical text has each
    // keyword once, so with both types added it does not tell.
    if let Some(keywords) = schema.as_object_mut() {
        let parts = keywords.entry("allOf").or_insert(json!([])).as_array_mut().unwrap();
        parts.extend([json!({"type": "object"}), json!({"type": "array"})]);
    }
    let mut model = Model::default();
    let schema = model.add_json(&schema).unwrap();
    format!("{:?}", model.canonical(schema))
}
