//! JSON pointers (RFC 6901).

/// `pointer` with one more step, which is escaped here.
pub fn join(pointer: &str, step: &str) -> String {
    match step.contains(['~', '/']) {
        true => format!("{pointer}/{}", step.replace('~', "~0").replace('/', "~1")),
        false => [pointer, "/", step].concat(),
    }
}

/// The unescaped steps of `pointer`.
pub fn steps(pointer: &str) -> impl Iterator<Item = String> {
    pointer.split('/').skip(1).map(|step| step.replace("~1", "/").replace("~0", "~"))
}

/// The part of a payload that `pointer` leads to, for a message.
pub fn shown(pointer: &str) -> String {
    pointer.strip_prefix('/').map_or("the payload".to_owned(), |path| format!("`{path}`"))
}
