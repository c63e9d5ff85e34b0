//! Tokens as one line of text, with the places where it may or must be broken.

use std::fmt::Write;

use proc_macro2::{Delimiter, Group, Spacing, TokenStream, TokenTree};

use super::spacing::{Token, is_spaced};

#[derive(Default)]
pub struct Flat {
    pub text: String,
    /// In the order of the text.
    pub marks: Vec<Mark>,
}

#[derive(Clone, Copy)]
pub struct Mark {
    /// An offset into the text.
    pub at: usize,
    pub kind: Kind,
}

#[derive(Clone, Copy)]
pub enum Kind {
    /// After an opening bracket.
    Open(Bracket),
    /// After a comma, an attribute or a statement.
    Break,
    /// After an item, where an empty line follows.
    Gap,
    /// Before a closing bracket.
    Close,
}

#[derive(Clone, Copy)]
pub struct Bracket {
    /// The index of its closing mark.
    pub close: usize,
    /// Whether it takes several lines, however short it is.
    pub is_block: bool,
    /// Whether it ends in a comma when it takes several lines.
    pub adds_comma: bool,
    /// The length of the longest entry between commas.
    pub longest: usize,
}

/// What stands between two brackets so far.
struct Scope {
    delimiter: Delimiter,
    /// A macro may tell a list with a trailing comma from one without, so in its call none comes or goes.
    is_in_macro: bool,
    last: Token,
    /// Whether the last token is a part of an operator that goes on.
    is_joint: bool,
    /// How many `<` are open.
    angles: usize,
    commas: usize,
    entry_start: usize,
    longest: usize,
    has_statements: bool,
    is_block: bool,
    statement: Statement,
    /// The mark before this statement, and whether the one before that mark takes several lines.
    earlier: Option<(usize, bool)>,
}

#[derive(Default)]
struct Statement {
    /// Whether its braces are a block, as those of a `fn` or a `match` are.
    opens_block: bool,
    /// Whether it has a doc comment, an attribute or a block.
    is_tall: bool,
    is_item: bool,
}

impl Scope {
    fn new(delimiter: Delimiter, entry_start: usize) -> Scope {
        Scope {
            delimiter,
            is_in_macro: false,
            last: Token::Start,
            is_joint: false,
            angles: 0,
            commas: 0,
            entry_start,
            longest: 0,
            has_statements: false,
            is_block: false,
            statement: Statement::default(),
            earlier: None,
        }
    }
}

impl Flat {
    pub fn of(items: TokenStream) -> Flat {
        let mut flat = Flat::default();
        flat.push_all(items, &mut Scope::new(Delimiter::Brace, 0));
        flat
    }

    fn push_all(&mut self, tokens: TokenStream, scope: &mut Scope) {
        let mut word = String::new();
        let mut tokens = tokens.into_iter().peekable();
        while let Some(token) = tokens.next() {
            match token {
                TokenTree::Ident(name) => {
                    word.clear();
                    let _ = write!(word, "{name}");
                    self.push_word(&word, scope);
                }
                TokenTree::Literal(literal) => {
                    self.begin(Token::Literal, scope);
                    let _ = write!(self.text, "{literal}");
                }
                TokenTree::Group(group) => self.push_group(group, scope),
                TokenTree::Punct(punct) => {
                    let is_joint = punct.spacing() == Spacing::Joint;
                    let pair = match (punct.as_char(), tokens.peek()) {
                        (first, Some(TokenTree::Punct(second))) if is_joint => pair(first, second.as_char()),
                        _ => None,
                    };
                    if let Some((token, text)) = pair {
                        tokens.next();
                        self.begin(token, scope);
                        self.text.push_str(text);
                    } else if punct.as_char() == '#'
                        && let Some(TokenTree::Group(attribute)) = tokens.next_if(is_in_square_brackets)
                    {
                        self.push_attribute(attribute, scope);
                    } else {
                        self.push_punct(punct.as_char(), tokens.peek().is_none(), scope);
                        scope.is_joint = is_joint && matches!(tokens.peek(), Some(TokenTree::Punct(_)));
                    }
                }
            }
        }
        self.part_from_earlier(scope);
    }

    /// Writes what goes before a token.
    fn begin(&mut self, token: Token, scope: &mut Scope) {
        let ends_statement = scope.last == Token::Group(Delimiter::Brace)
            && scope.delimiter == Delimiter::Brace
            && scope.statement.opens_block
            && matches!(token, Token::Name | Token::Keyword | Token::PathSeparator | Token::Punct('#'));
        if ends_statement {
            self.end_statement(scope);
        }
        if !std::mem::take(&mut scope.is_joint) && is_spaced(scope.last, token) {
            self.text.push(' ');
        }
        scope.last = token;
    }

    fn push_word(&mut self, word: &str, scope: &mut Scope) {
        self.begin(Token::of_word(word), scope);
        self.text.push_str(word);
        let statement = &mut scope.statement;
        match word {
            "enum" | "fn" | "impl" | "mod" | "struct" => (statement.opens_block, statement.is_item) = (true, true),
            "const" | "static" | "type" | "use" => statement.is_item = true,
            "match" => statement.opens_block = true,
            _ => {}
        }
    }

    fn push_punct(&mut self, char: char, is_last: bool, scope: &mut Scope) {
        // A tuple of one needs its comma.
        if char == ','
            && is_last
            && !scope.is_in_macro
            && (scope.commas > 0 || scope.delimiter != Delimiter::Parenthesis)
        {
            scope.commas += 1;
            return;
        }
        self.begin(Token::Punct(char), scope);
        self.text.push(char);
        match char {
            '<' => scope.angles += 1,
            '>' => scope.angles = scope.angles.saturating_sub(1),
            ',' if scope.angles == 0 && !is_last => {
                scope.commas += 1;
                scope.longest = scope.longest.max(self.text.len() - scope.entry_start);
                scope.entry_start = self.text.len();
                self.mark(Kind::Break);
            }
            ';' if scope.delimiter == Delimiter::Brace && is_last => scope.has_statements = true,
            ';' if scope.delimiter == Delimiter::Brace => self.end_statement(scope),
            ';' => scope.has_statements = true,
            _ => {}
        }
    }

    fn push_attribute(&mut self, attribute: Group, scope: &mut Scope) {
        self.begin(Token::Punct('#'), scope);
        let start = self.text.len();
        self.text.push_str("#[");
        let mut inner = Scope { is_in_macro: scope.is_in_macro, ..Scope::new(Delimiter::Bracket, start) };
        self.push_all(contents(attribute), &mut inner);
        self.text.push(']');
        if let Some(comment) = as_comment(&self.text[start..]) {
            self.text.truncate(start);
            self.text.push_str(&comment);
        }
        self.mark(Kind::Break);
        (scope.last, scope.is_block, scope.statement.is_tall) = (Token::Start, true, true);
    }

    fn push_group(&mut self, group: Group, scope: &mut Scope) {
        let (delimiter, before, tokens) = (group.delimiter(), scope.last, contents(group));
        let (open, close) = match delimiter {
            Delimiter::Parenthesis => ("(", ")"),
            Delimiter::Bracket => ("[", "]"),
            Delimiter::Brace if tokens.is_empty() => ("{", "}"),
            Delimiter::Brace => ("{ ", " }"),
            Delimiter::None => return self.push_all(tokens, scope),
        };
        self.begin(Token::Group(delimiter), scope);
        self.text.push_str(open);
        if !tokens.is_empty() {
            let opening = self.mark(Kind::Close);
            let is_in_macro = scope.is_in_macro || before == Token::Punct('!');
            let mut inner = Scope { is_in_macro, ..Scope::new(delimiter, self.text.len()) };
            self.push_all(tokens, &mut inner);
            let is_brace = delimiter == Delimiter::Brace;
            let is_block = inner.is_block || (is_brace && (scope.statement.opens_block || inner.has_statements));
            let is_list = match delimiter {
                _ if inner.commas > 0 => true,
                Delimiter::Parenthesis => before.is_callable(),
                Delimiter::Bracket => before == Token::Punct('&'),
                _ => false,
            };
            let last_entry = self.text[inner.entry_start..].trim_start();
            // `..base` takes no comma after it.
            let takes_comma = !is_in_macro && !last_entry.starts_with("..") && !last_entry.ends_with(',');
            let adds_comma = is_list && !inner.has_statements && takes_comma;
            let longest = inner.longest.max(self.text.len() - inner.entry_start);
            let bracket = Bracket { close: self.mark(Kind::Close), is_block, adds_comma, longest };
            self.marks[opening].kind = Kind::Open(bracket);
            scope.is_block |= is_block;
            scope.statement.is_tall |= is_block;
            scope.statement.opens_block |= is_brace && before == Token::Punct('!');
        }
        self.text.push_str(close);
    }

    fn end_statement(&mut self, scope: &mut Scope) {
        self.part_from_earlier(scope);
        let ended = std::mem::take(&mut scope.statement);
        scope.earlier = Some((self.mark(Kind::Break), ended.is_tall && ended.is_item));
        (scope.last, scope.angles, scope.has_statements) = (Token::Start, 0, true);
    }

    /// An item of several lines has an empty line on each side.
    fn part_from_earlier(&mut self, scope: &Scope) {
        if let Some((mark, was_tall)) = scope.earlier
            && (was_tall || (scope.statement.is_tall && scope.statement.is_item))
        {
            self.marks[mark].kind = Kind::Gap;
        }
    }

    fn mark(&mut self, kind: Kind) -> usize {
        self.marks.push(Mark { at: self.text.len(), kind });
        self.marks.len() - 1
    }
}

/// With the group gone, its tokens have one owner, and going through them copies nothing.
fn contents(group: Group) -> TokenStream {
    group.stream()
}

fn pair(first: char, second: char) -> Option<(Token, &'static str)> {
    match (first, second) {
        (':', ':') => Some((Token::PathSeparator, "::")),
        ('-', '>') => Some((Token::Arrow, "->")),
        ('=', '>') => Some((Token::Arrow, "=>")),
        _ => None,
    }
}

fn is_in_square_brackets(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Bracket)
}

/// `#[doc = " text"]` as `/// text`. Text with any escape but `\\` and `\"` stays in its string, so that no line
/// break or unprintable character gets into a comment.
fn as_comment(attribute: &str) -> Option<String> {
    let mut rest = attribute.strip_prefix("#[doc = \"")?.strip_suffix("\"]")?;
    if !rest.is_empty() && !rest.starts_with(' ') {
        return None;
    }
    let mut comment = String::from("///");
    while let Some((plain, escape)) = rest.split_once('\\') {
        let after = escape.strip_prefix(['\\', '"'])?;
        comment.extend([plain, &escape[..1]]);
        rest = after;
    }
    Some(comment + rest)
}
