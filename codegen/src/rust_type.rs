//! Tells whether the text of an option is a Rust path or type, and nothing more.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// Whether `text` is like `schemars::JsonSchema`.
pub fn is_path(text: &str) -> bool {
    text.parse().is_ok_and(|tokens| is_all(tokens, &|cursor| cursor.path(false)))
}

/// Whether `text` is a path with or without arguments, a tuple, an array or a slice.
pub fn is_type(text: &str) -> bool {
    text.parse().is_ok_and(|tokens| is_all(tokens, &Cursor::ty))
}

fn is_all(tokens: TokenStream, rule: &dyn Fn(&mut Cursor) -> bool) -> bool {
    let mut cursor = Cursor { tokens: tokens.into_iter().collect(), at: 0 };
    rule(&mut cursor) && cursor.is_at_end()
}

/// Each rule says whether its text comes next, and steps over it.
struct Cursor {
    tokens: Vec<TokenTree>,
    at: usize,
}

impl Cursor {
    fn is_at_end(&self) -> bool {
        self.at == self.tokens.len()
    }

    fn take(&mut self, is_wanted: &dyn Fn(&TokenTree) -> bool) -> bool {
        let is_next = self.tokens.get(self.at).is_some_and(is_wanted);
        self.at += usize::from(is_next);
        is_next
    }

    fn punct(&mut self, char: char) -> bool {
        self.take(&|token| matches!(token, TokenTree::Punct(punct) if punct.as_char() == char))
    }

    fn name(&mut self) -> bool {
        self.take(&|token| matches!(token, TokenTree::Ident(name) if !crate::ident::is_keyword(&name.to_string())))
    }

    fn path(&mut self, takes_arguments: bool) -> bool {
        let mut is_separated = self.punct(':');
        loop {
            if (is_separated && !self.punct(':')) || !self.name() {
                return false;
            }
            if takes_arguments && self.punct('<') && !self.arguments() {
                return false;
            }
            is_separated = self.punct(':');
            if !is_separated {
                return true;
            }
        }
    }

    /// What follows a `<`.
    fn arguments(&mut self) -> bool {
        while !self.punct('>') {
            let is_lifetime = self.punct('\'') && self.take(&|token| matches!(token, TokenTree::Ident(_)));
            if !(is_lifetime || self.constant() || self.ty()) {
                return false;
            }
            if !self.punct(',') {
                return self.punct('>');
            }
        }
        true
    }

    fn constant(&mut self) -> bool {
        self.take(&|token| match token {
            TokenTree::Ident(word) => word == "true" || word == "false",
            other => matches!(other, TokenTree::Literal(_)),
        })
    }

    fn ty(&mut self) -> bool {
        let is_compound = |token: &TokenTree| match token {
            TokenTree::Group(group) if group.delimiter() == Delimiter::Parenthesis => {
                is_all(group.stream(), &Cursor::tuple)
            }
            TokenTree::Group(group) if group.delimiter() == Delimiter::Bracket => {
                is_all(group.stream(), &Cursor::array)
            }
            _ => false,
        };
        self.take(&is_compound) || self.path(true)
    }

    fn tuple(&mut self) -> bool {
        self.is_at_end() || (self.ty() && (self.is_at_end() || (self.punct(',') && self.tuple())))
    }

    fn array(&mut self) -> bool {
        self.ty() && (!self.punct(';') || self.constant() || self.path(false))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_passes_is_rust() {
        let types = ["u8", "::a::B", "crate::r#type::Money<'static, 2, true, Vec<(A, [u8; 16])>,>", "Box<[u8]>", "()"];
        for text in types {
            assert!(is_type(text) && syn::parse_str::<syn::Type>(text).is_ok(), "{text}");
        }
        for text in ["", "a; b", "a b", "a:b", "a::", "A<B", "A<B>>", "A, B", "A {}", "(A B)", "[A;]", "fn", "A)", "1"]
        {
            assert!(!is_type(text) && syn::parse_str::<syn::Type>(text).is_err(), "{text}");
        }
        assert!(is_path("::schemars::JsonSchema") && !is_path("Vec<u8>") && !is_path("(A)"));
    }
}
