//! A JSON document whose keys keep their order.

use std::fmt;

use serde_json::Value;

#[derive(Clone, Debug, PartialEq)]
pub enum Tree {
    Map(Vec<(String, Tree)>),
    List(Vec<Tree>),
    Atom(Value),
}

impl From<Value> for Tree {
    fn from(value: Value) -> Tree {
        match value {
            Value::Object(map) => Tree::Map(map.into_iter().map(|(key, value)| (key, value.into())).collect()),
            Value::Array(items) => Tree::List(items.into_iter().map(Tree::from).collect()),
            atom => Tree::Atom(atom),
        }
    }
}

impl Tree {
    pub fn get(&mut self, key: &str) -> Option<&mut Tree> {
        let Tree::Map(entries) = self else { return None };
        entries.iter_mut().find(|(name, _)| name == key).map(|(_, value)| value)
    }

    pub fn set(&mut self, key: &str, value: impl Into<Tree>) {
        if let Some(old) = self.get(key) {
            *old = value.into();
        } else if let Tree::Map(entries) = self {
            entries.push((key.to_owned(), value.into()));
        }
    }

    pub fn children(&mut self) -> Vec<&mut Tree> {
        match self {
            Tree::Map(entries) => entries.iter_mut().map(|(_, value)| value).collect(),
            Tree::List(items) => items.iter_mut().collect(),
            Tree::Atom(_) => Vec::new(),
        }
    }

    /// Calls `visit` on every value, the innermost first.
    pub fn each(&mut self, visit: &mut dyn FnMut(&mut Tree)) {
        self.children().into_iter().for_each(|child| child.each(visit));
        visit(self);
    }

    /// Replaces the end of each `$ref` that ends in `old`, or has it before a `#` or a `/`.
    pub fn redirect(&mut self, old: &str, new: &str) {
        self.each(&mut |value| {
            if let Some(Tree::Atom(Value::String(target))) = value.get("$ref")
                && let Some((before, after)) = target.split_once(old)
                && (after.is_empty() || after.starts_with(['#', '/']))
            {
                *target = format!("{before}{new}{after}");
            }
        });
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let comma = |index: usize| if index == 0 { "" } else { ", " };
        match self {
            Tree::Atom(atom) => write!(out, "{atom}"),
            Tree::List(items) => {
                out.write_str("[")?;
                items.iter().enumerate().try_for_each(|(index, item)| write!(out, "{}{item}", comma(index)))?;
                out.write_str("]")
            }
            Tree::Map(entries) => {
                out.write_str("{")?;
                for (index, (key, value)) in entries.iter().enumerate() {
                    write!(out, "{}{}: {value}", comma(index), Value::from(key.as_str()))?;
                }
                out.write_str("}")
            }
        }
    }
}
