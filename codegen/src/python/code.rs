//! Lines of Python, with their indentation, wrapped to one width.

const WIDTH: usize = 120;
const INDENT: usize = 4;
/// How wide a docstring's text is, so that it fits in a nested class.
const PROSE_WIDTH: usize = 104;

#[derive(Clone, Default)]
pub struct Code(Vec<Line>);

#[derive(Clone)]
struct Line {
    indent: usize,
    text: String,
    is_prose: bool,
}

impl Code {
    pub fn of(statement: impl Into<String>) -> Code {
        Code(vec![Line { indent: 0, text: statement.into(), is_prose: false }])
    }

    /// A docstring that holds any text as text.
    pub fn docstring(prose: &str) -> Code {
        let is_printable = |char: &char| {
            *char == '\n'
                || !(char.is_control()
                    || matches!(char, '\u{200b}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}'))
        };
        let text: String = prose.replace('\t', "    ").chars().filter(is_printable).collect();
        let escaped = |line: String| line.replace('\\', r"\\").replace(r#""""#, r#""\""#);
        let mut lines: Vec<String> = text.trim().lines().flat_map(fill).map(escaped).collect();
        match &mut lines[..] {
            [] => return Code::default(),
            [only] if !only.ends_with('"') => only.push_str(r#"""""#),
            _ => lines.push(r#"""""#.into()),
        }
        let space = if lines[0].starts_with('"') { " " } else { "" };
        lines[0].insert_str(0, &format!(r#""""{space}"#));
        Code(lines.into_iter().map(|text| Line { indent: 0, text, is_prose: true }).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn line(&mut self, statement: impl Into<String>) {
        self.append(Code::of(statement));
    }

    pub fn append(&mut self, code: Code) {
        self.0.extend(code.0);
    }

    /// Appends `code` after this many empty lines, unless either side is empty.
    pub fn paragraph(&mut self, gap: usize, code: Code) {
        if !self.is_empty() && !code.is_empty() {
            (0..gap).for_each(|_| self.line(""));
        }
        self.append(code);
    }

    /// Appends a header, such as `if x`, and its body.
    pub fn block(&mut self, header: impl AsRef<str>, body: Code) {
        self.line(format!("{}:", header.as_ref()));
        let body = if body.is_empty() { Code::of("pass") } else { body };
        self.0.extend(body.0.into_iter().map(|line| Line { indent: line.indent + INDENT, ..line }));
    }

    /// Appends an `if` with one statement.
    pub fn when(&mut self, condition: impl AsRef<str>, statement: impl Into<String>) {
        self.block(format!("if {}", condition.as_ref()), Code::of(statement));
    }

    /// Appends an `if` with this body. If the body is a plain `if` itself, the two become one, so its condition must have no bare `or`.
    pub fn guard(&mut self, condition: &str, mut body: Code) {
        let is_one_statement = body.0.iter().skip(1).all(|line| line.indent > 0);
        match body.0.first_mut().filter(|first| is_one_statement && first.text.starts_with("if ")) {
            Some(first) => {
                first.text.insert_str("if ".len(), &format!("{condition} and "));
                self.append(body);
            }
            None => self.block(format!("if {condition}"), body),
        }
    }

    /// Whether a statement has this text outside its strings.
    pub fn mentions(&self, text: &str) -> bool {
        let is_in =
            |line: &Line| syntax(&line.text).any(|(at, ..)| line.text.as_bytes()[at..].starts_with(text.as_bytes()));
        self.0.iter().filter(|line| !line.is_prose).any(is_in)
    }

    pub fn print(&self) -> String {
        let mut out = String::new();
        for line in &self.0 {
            if line.is_prose { put(&mut out, line.indent, &line.text) } else { wrap(&mut out, line.indent, &line.text) }
        }
        out
    }
}

/// Breaks a line of prose between words, and inside a word that is longer than a line.
fn fill(line: &str) -> Vec<String> {
    let (mut rest, mut lines) = (line.trim_end(), Vec::new());
    while let Some(end) = overflow(rest, PROSE_WIDTH) {
        let end = rest[..end].trim_end().rfind(' ').filter(|&at| !rest[..at].trim().is_empty()).unwrap_or(end);
        lines.push(rest[..end].trim_end().to_owned());
        rest = rest[end..].trim_start();
    }
    lines.push(rest.to_owned());
    lines
}

/// Where the text passes this width. A character may take two columns, be it wide or escaped.
fn overflow(text: &str, width: usize) -> Option<usize> {
    let mut columns = 0;
    let mut past = text.char_indices().filter(|&(_, char)| {
        columns += if matches!(char, '\\' | '"' | '\u{1100}'..) { 2 } else { 1 };
        columns > width
    });
    past.next().map(|(at, _)| at)
}

fn put(out: &mut String, indent: usize, text: &str) {
    if !text.is_empty() {
        out.extend(std::iter::repeat_n(' ', indent));
    }
    out.push_str(text);
    out.push('\n');
}

/// Each byte outside string literals, with its position and the number of brackets around it. Statements are ASCII.
fn syntax(text: &str) -> impl Iterator<Item = (usize, u8, usize)> {
    let (mut quote, mut is_escaped, mut depth) = (None, false, 0);
    text.bytes().enumerate().filter_map(move |(at, byte)| {
        if let Some(end) = quote {
            quote = quote.filter(|_| is_escaped || byte != end);
            is_escaped = !is_escaped && byte == b'\\';
            return None;
        }
        quote = matches!(byte, b'"' | b'\'').then_some(byte);
        depth -= usize::from(b")]}".contains(&byte));
        let around = depth;
        depth += usize::from(b"([{".contains(&byte));
        Some((at, byte, around))
    })
}

/// Prints a statement or a part of one. If it is too long, what is in its widest brackets gets lines of its own.
fn wrap(out: &mut String, indent: usize, text: &str) {
    if indent + text.len() <= WIDTH {
        return put(out, indent, text);
    }
    if let Some(condition) = text.strip_prefix("if ").and_then(|rest| rest.strip_suffix(':')) {
        return spread(out, indent, "if (", condition, "):");
    }
    let outer: Vec<usize> =
        syntax(text).filter(|&(_, byte, depth)| depth == 0 && b"()[]{}".contains(&byte)).map(|(at, ..)| at).collect();
    let widest = outer.chunks_exact(2).max_by_key(|pair| pair[1] - pair[0]).filter(|pair| pair[1] - pair[0] > 1);
    let is_union = text.split_once(" = ").filter(|(target, _)| target.ends_with("TypeAlias"));
    match (is_union, widest, syntax(text).filter(|&(_, byte, _)| matches!(byte, b'"' | b'\'')).last()) {
        (Some((target, union)), ..) => spread(out, indent, &format!("{target} = ("), union, ")"),
        (_, Some(&[open, close]), _) => spread(out, indent, &text[..=open], &text[open + 1..close], &text[close..]),
        (_, _, Some((start, quote, _))) => {
            let start = start - usize::from(text[..start].ends_with('r'));
            let end = text.rfind(char::from(quote)).map_or(text.len(), |at| at + 1);
            put(out, indent, &format!("{}(", &text[..start]));
            split_string(out, indent + INDENT, &text[start..end]);
            put(out, indent, &format!("){}", &text[end..]));
        }
        _ => put(out, indent, text),
    }
}

/// Prints what is between two brackets: on one line, or else with a line for each element or operand.
fn spread(out: &mut String, indent: usize, opening: &str, inside: &str, closing: &str) {
    let cuts = |marks: &[&str]| -> Vec<usize> {
        let is_mark = |at: usize| marks.iter().any(|mark| inside.as_bytes()[at..].starts_with(mark.as_bytes()));
        syntax(inside).filter(|&(at, _, depth)| depth == 0 && is_mark(at)).map(|(at, ..)| at + 1).collect()
    };
    let (commas, inner) = (cuts(&[", "]), indent + INDENT);
    let is_list = !commas.is_empty();
    let cuts = if is_list { commas } else { cuts(&[" | ", " or ", " and ", " if ", " else ", " for "]) };
    put(out, indent, opening);
    if inner + inside.len() > WIDTH && cuts.is_empty() && inside.trim_start_matches('r').starts_with(['"', '\'']) {
        split_string(out, inner, inside);
    } else if inner + inside.len() <= WIDTH || cuts.is_empty() {
        wrap(out, inner, inside);
    } else {
        let starts = [0].into_iter().chain(cuts.iter().copied());
        for (start, end) in starts.zip(cuts.iter().copied().chain([inside.len()])) {
            let part = inside[start..end].trim();
            wrap(out, inner, &format!("{part}{}", if is_list && !part.ends_with(',') { "," } else { "" }));
        }
    }
    put(out, indent, closing);
}

/// Prints a string literal as several adjacent ones.
fn split_string(out: &mut String, indent: usize, literal: &str) {
    let (opening, rest) = literal.split_at(1 + usize::from(literal.starts_with('r')));
    let (mut rest, closing) = rest.split_at(rest.len() - 1);
    while !rest.is_empty() {
        let mut end = 0;
        while end < rest.len() && (end == 0 || indent + end + 14 < WIDTH) {
            end += match rest.as_bytes()[end..] {
                [b'\\', b'U', ..] => 10,
                [b'\\', b'u', ..] => 6,
                [b'\\', b'x', ..] => 4,
                [b'\\', ..] => 2,
                _ => 1,
            };
        }
        put(out, indent, &format!("{opening}{}{closing}", &rest[..end]));
        rest = &rest[end..];
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn prose_cannot_end_its_docstring() {
        let printed = |prose| Code::docstring(prose).print();
        assert_eq!(printed("a\"\"\"; b \\"), "\"\"\"a\"\\\"\"; b \\\\\"\"\"\n");
        assert_eq!(printed("\"a\r\u{200b}\u{202e}\""), "\"\"\" \"a\"\n\"\"\"\n");
    }

    #[test]
    fn a_long_call_is_broken_outside_its_strings_and_escapes() {
        let text = r#"\", ("#.repeat(30);
        let printed = Code::of(format!("call(1, \"{text}\")")).print();
        let lines: Vec<&str> = printed.lines().map(str::trim).collect();
        let ["call(", "1,", "(", first, second, "),", ")"] = lines[..] else { panic!("{printed}") };
        assert_eq!([first, second].map(|part| &part[1..part.len() - 1]).concat(), text);
        assert!(!first.ends_with("\\\"") && printed.lines().all(|line| line.len() <= WIDTH));
    }
}
