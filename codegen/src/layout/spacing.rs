//! Which neighbouring tokens have a space between them.

use proc_macro2::Delimiter;

/// A token, as far as spacing goes.
#[derive(Clone, Copy, PartialEq)]
pub enum Token {
    /// Nothing yet, in this group or on this line.
    Start,
    Name,
    /// A keyword that no path or call continues.
    Keyword,
    Literal,
    /// `::`.
    PathSeparator,
    /// `->` or `=>`.
    Arrow,
    Punct(char),
    Group(Delimiter),
}

impl Token {
    pub fn of_word(word: &str) -> Token {
        match word {
            "as" | "const" | "dyn" | "else" | "for" | "if" | "impl" | "in" | "let" | "match" | "mut" | "pub"
            | "return" | "use" | "where" => Token::Keyword,
            _ => Token::Name,
        }
    }

    /// Whether a `(` after it holds arguments.
    pub fn is_callable(self) -> bool {
        matches!(self, Token::Name | Token::Punct('>'))
    }
}

/// `<` and `>` are taken for brackets: generated code compares nothing, and would only look odd if it did.
pub fn is_spaced(before: Token, after: Token) -> bool {
    use Token::{Group, Literal, Name, PathSeparator, Punct, Start};
    match (before, after) {
        (Start, _) => false,
        // These would run into one token.
        (Punct('<'), Punct('-')) | (Punct(':') | PathSeparator, Punct(':') | PathSeparator) => true,
        (Literal, Punct('.')) => true,
        (_, Punct(',' | ';' | '.' | '?' | ':' | '>')) => false,
        (Punct('!'), Group(Delimiter::Brace)) => true,
        (PathSeparator | Punct('.' | '&' | '*' | '-' | '<' | '#' | '!' | '\''), _) => false,
        (Name, Punct('<' | '!')) => false,
        (_, PathSeparator | Group(Delimiter::Parenthesis)) => !before.is_callable(),
        _ => true,
    }
}
