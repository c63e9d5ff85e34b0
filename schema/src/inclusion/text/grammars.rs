//! The validated formats as regular expressions, and the strings on which validators disagree.

use crate::Format;

/// How closely a grammar approximates its format. Each level includes the strings of the one before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fit {
    /// Only strings that every validator accepts.
    Plain,
    /// A subset of the valid strings. It lacks only leap seconds and addresses with very long domains.
    Inner,
    /// A superset of the valid strings.
    Outer,
    /// All strings that some validator accepts.
    Loose,
}

const HEX: &str = "[0-9a-fA-F]";
const OCTET: &str = "(?:25[0-5]|2[0-4][0-9]|1[0-9]{2}|[1-9]?[0-9])";
const CLOCK: &str = "(?:[01][0-9]|2[0-3]):[0-5][0-9]";
const LABEL: &str = "[0-9a-zA-Z](?:[0-9a-zA-Z-]{0,61}[0-9a-zA-Z])?";
const UNRESERVED: &str = r"0-9a-zA-Z._~!$\&'()*+,;=\-";

/// An anchored regex for the format. For a host name, the caller must limit the total length.
pub fn grammar(format: Format, fit: Fit) -> String {
    let body = match (format, fit) {
        (Format::DateTime, Fit::Plain) => format!("{}T{}", date(fit), time(fit)),
        (Format::DateTime, _) => format!("{}[Tt]{}", date(fit), time(fit)),
        (Format::Date, _) => date(fit),
        (Format::Time, _) => time(fit),
        (Format::Uuid, Fit::Loose) => r"[0-9a-zA-Z{}:_ +\-]{32,}".into(),
        (Format::Uuid, _) => format!("{HEX}{{8}}(?:-{HEX}{{4}}){{3}}-{HEX}{{12}}"),
        (Format::Uri, _) => uri(false),
        (Format::UriReference, _) => uri(true),
        (Format::Email, _) => email(fit),
        (Format::Hostname, Fit::Plain) => r"[a-z][a-z0-9]{0,62}(?:\.[a-z][a-z0-9]{0,62})*".into(),
        (Format::Hostname, Fit::Loose) => r"[0-9a-zA-Z._\-[^\x00-\x7f]]*".into(),
        (Format::Hostname, _) => format!(r"{LABEL}(?:\.{LABEL})*"),
        (Format::Ipv4, _) => ipv4(),
        (Format::Ipv6, _) => ipv6(),
    };
    format!("^(?:{body}){}$", if fit == Fit::Loose { r"\n?" } else { "" })
}

/// Whether validators are known to differ on `text`, which makes it a poor counterexample.
pub fn is_disputed(format: Format, text: &str) -> bool {
    let is_valid = format.accepts(text);
    let only = |others: &str| text.chars().all(|char| char.is_alphanumeric() || others.contains(char));
    match format {
        _ if text.ends_with('\n') => true,
        Format::DateTime | Format::Date | Format::Time => {
            is_valid && (text.starts_with("0000") || text.contains(":60") || text.contains(['t', 'z']))
        }
        Format::Uuid => !is_valid && text.len() >= 32 && only("{}:_ +-"),
        Format::Email if is_valid => {
            !only("@.-_+") || !text.rsplit('@').next().is_some_and(|domain| domain.contains('.'))
        }
        Format::Email => text.contains('@'),
        Format::Hostname if is_valid => text.contains("--"),
        Format::Hostname => only("._-"),
        Format::Uri | Format::UriReference | Format::Ipv4 | Format::Ipv6 => false,
    }
}

fn date(fit: Fit) -> String {
    const COMMON: &str =
        "(?:0[1-9]|1[0-2])-(?:0[1-9]|1[0-9]|2[0-8])|(?:0[13-9]|1[0-2])-(?:29|30)|(?:0[13578]|1[02])-31";
    const FOURTH: &str = "0[48]|[2468][048]|[13579][26]";
    match fit {
        Fit::Plain => format!("(?:19|20)[0-9]{{2}}-(?:{COMMON})"),
        _ => format!("(?:[0-9]{{4}}-(?:{COMMON})|(?:[0-9]{{2}}(?:{FOURTH})|(?:00|{FOURTH})00)-02-29)"),
    }
}

fn time(fit: Fit) -> String {
    let second = if matches!(fit, Fit::Plain | Fit::Inner) { "[0-5][0-9]" } else { "(?:[0-5][0-9]|60)" };
    let utc = if fit == Fit::Plain { "Z" } else { "[Zz]" };
    format!(r"{CLOCK}:{second}(?:\.[0-9]+)?(?:{utc}|[+-]{CLOCK})")
}

fn email(fit: Fit) -> String {
    const ATOM: &str = r"[0-9a-zA-Z!#$%\&'*+/=?^_`{|}~\-]+";
    // Three labels is the most that cannot exceed a domain's maximum length.
    let labels = match fit {
        Fit::Plain => return r"[a-z0-9]+(?:[._+-][a-z0-9]+)*@[a-z][a-z0-9]{0,30}(?:\.[a-z]{2,30}){1,2}".into(),
        Fit::Loose => return "(?s:.*@.*)".into(),
        Fit::Inner => "{0,2}",
        Fit::Outer => "*",
    };
    let local = format!(r#"{ATOM}(?:\.{ATOM})*|"(?:[ !#-\[\]-~]|\\[ -~])*""#);
    format!(r"(?:{local})@(?:{LABEL}(?:\.{LABEL}){labels}|\[(?:{}|IPv6:{})\])", ipv4(), ipv6())
}

fn ipv4() -> String {
    format!(r"{OCTET}(?:\.{OCTET}){{3}}")
}

/// RFC 3986, section 3.2.2.
fn ipv6() -> String {
    let group = format!("{HEX}{{1,4}}");
    let last_two = format!("(?:{group}:{group}|{})", ipv4());
    let mut forms = vec![format!("(?:{group}:){{6}}{last_two}")];
    for before in 0..8_usize {
        let head = if before == 0 { String::new() } else { format!("(?:(?:{group}:){{0,{}}}{group})?", before - 1) };
        forms.push(match before {
            0..6 => format!("{head}::(?:{group}:){{{}}}{last_two}", 5 - before),
            6 => format!("{head}::{group}"),
            _ => format!("{head}::"),
        });
    }
    format!("(?:{})", forms.join("|"))
}

/// RFC 3986, sections 3 and 4.
fn uri(may_be_relative: bool) -> String {
    let letter = |more: &str| format!("(?:[{UNRESERVED}{more}]|%{HEX}{{2}})");
    let (in_segment, in_path, in_query) = (letter(":@"), letter(":@/"), letter(":@/?"));
    let literal = format!(r"\[(?:{}|[vV]{HEX}+\.[{UNRESERVED}:]+)\]", ipv6());
    let authority = format!("//(?:{}*@)?(?:{literal}|{}*)(?::[0-9]*)?(?:/{in_path}*)?", letter(":"), letter(""));
    let scheme = r"[a-zA-Z][0-9a-zA-Z+.\-]*:";
    let rooted = format!("(?:{authority}|/(?:{in_segment}{in_path}*)?|)");
    let rootless = format!("{scheme}{in_segment}{in_path}*");
    let start = match may_be_relative {
        true => format!("(?:{scheme})?{rooted}|{rootless}|{}+(?:/{in_path}*)?", letter("@")),
        false => format!("{scheme}{rooted}|{rootless}"),
    };
    format!(r"(?:{start})(?:\?{in_query}*)?(?:#{in_query}*)?")
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;
    use regex_automata::meta::Regex;

    use super::super::sketch::{READABLE, sketch};
    use super::*;

    /// Proofs about formats are sound only if these inclusions hold.
    #[test]
    fn each_format_lies_between_its_inner_and_outer_grammar() {
        let rounds = std::env::var("EVOLVENT_STRINGS").map_or(1500, |count| count.parse().unwrap());
        let mut rng = Rng::with_seed(1);
        for format in Format::ALL {
            let grammars = [Fit::Plain, Fit::Inner, Fit::Outer, Fit::Loose].map(|fit| grammar(format, fit));
            let [plain, inner, outer, loose] = grammars.each_ref().map(|source| Regex::new(source).unwrap());
            let sources = [0, 2].map(|index| regex_syntax::parse(&grammars[index]).unwrap());
            for round in 0..rounds {
                let mut text = sketch(&sources[round % 2], rng.u32(..5), rng.bool(), &mut rng);
                for _ in 0..rng.u8(..3) {
                    let at = rng.usize(..=text.len());
                    let end = (at + rng.usize(..3)).min(text.len());
                    let pool = if rng.bool() || text.is_empty() { READABLE.to_owned() } else { text.clone() };
                    let from = rng.usize(..pool.len());
                    text.replace_range(at..end, &pool[from..(from + rng.usize(..4)).min(pool.len())]);
                }
                let is_valid =
                    format.accepts(&text) || (format == Format::Hostname && text.len() > 253 && inner.is_match(&text));
                let rising = [
                    plain.is_match(&text),
                    inner.is_match(&text),
                    is_valid,
                    outer.is_match(&text),
                    loose.is_match(&text),
                ];
                assert!(rising.is_sorted(), "{format:?} {text:?} {rising:?}");
            }
        }
    }
}
