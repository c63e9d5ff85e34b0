//! A heuristic for whether a name is in the past tense.

/// Past forms that do not end in `ed`.
const IRREGULAR: &str = "became began begun bought bound broke broken brought built came cast caught chose chosen cut \
    dealt done drawn drew driven fell fallen felt forbidden forgot forgotten found froze frozen gave given gone got grew \
    grown had heard held hid hidden hit kept knew known laid led left lent let lit lost made meant met overridden \
    overwritten paid prepaid put quit ran read rebuilt redone repaid rerun resent reset rewritten risen rose said sat saw \
    seen sent set shot shown shrunk shut slept sold spent split spun stole stolen stood struck stuck sunk swept taken \
    taught threw thrown told took torn unbound undone unfrozen unpaid unset upheld went withdrawn withdrew withheld woke \
    woken won written wrote";

/// Verbs that are common in the names of commands. Words that are often nouns are left out.
const IMPERATIVE: &str = "accept activate add allocate apply approve archive assign attach authorize authorise calculate \
    cancel capture change close complete confirm connect create deactivate delete deliver deny deploy detach disable \
    disconnect dispatch do edit enable execute expire fail fetch finish generate get insert invite issue make modify move \
    notify open pause pay place process publish receive register reject remove rename renew reserve resolve restore \
    resume revoke save send ship start stop submit subscribe suspend sync unsubscribe update upload upsert validate verify";

/// Words that end in `ed` but are not past forms.
const NOT_PAST: &str = "bed breed embed exceed feed hundred need proceed red seed shed speed succeed";

pub(super) fn is_among(list: &str, word: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

/// The lower-case words of a name in any style: `order.line_added`, `OrderPlaced`, `Order Placed`.
pub(super) fn words(name: &str) -> Vec<String> {
    heck::ToSnakeCase::to_snake_case(name).split('_').filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

pub(super) fn is_past(word: &str) -> bool {
    let is_regular = word.ends_with("ed") && !is_among(NOT_PAST, word);
    // `rolledback` and `signedup` are written as one word.
    let is_phrasal = ["edback", "edup", "edin", "edout", "edoff", "edon"].iter().any(|ending| word.ends_with(ending));
    is_regular || is_phrasal || is_among(IRREGULAR, word)
}

pub(super) fn is_imperative(word: &str) -> bool {
    is_among(IMPERATIVE, word)
}
