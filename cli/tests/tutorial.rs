//! Follows `docs/tutorial.md` in an empty folder, one code block at a time.
//!
//! - A `console` block has commands after `$ `, each followed by its output. A command must succeed, unless
//!   `echo $?` follows it and shows another exit code.
//! - A `yaml` block is a whole file, and a `diff` block is an edit to one. Their first line is `# PATH`.
//! - A `rust` block is for a crate of the reader's own, and is not compiled here.

use std::fs;
use std::io::{self, Read};
use std::path::Path;
use std::process::Command;

/// Splits a command line at spaces, except between double quotes.
fn words(line: &str) -> Vec<&str> {
    let parts = line.split('"').enumerate();
    parts
        .flat_map(|(index, part)| if index % 2 == 1 { vec![part] } else { part.split_whitespace().collect() })
        .collect()
}

/// Returns the exit code, and stdout and stderr interleaved as on a terminal.
fn run(folder: &Path, line: &str) -> (i32, String) {
    match words(line).as_slice() {
        ["git", arguments @ ..] => {
            let mut git = Command::new("git");
            git.env("GIT_CONFIG_GLOBAL", "").env_remove("GIT_DIR").env_remove("GIT_INDEX_FILE");
            git.args(["-c", "user.name=test", "-c", "user.email=test@example.com"]).args(arguments);
            let output = git.current_dir(folder).output().unwrap();
            (output.status.code().unwrap(), String::from_utf8(output.stdout).unwrap())
        }
        ["evolvent", arguments @ ..] => {
            let (mut reader, writer) = io::pipe().unwrap();
            let mut child = Command::new(env!("CARGO_BIN_EXE_evolvent"))
                .args(arguments)
                .current_dir(folder)
                .env_remove("CLICOLOR_FORCE")
                .stdout(writer.try_clone().unwrap())
                .stderr(writer)
                .spawn()
                .unwrap();
            let mut output = String::new();
            reader.read_to_string(&mut output).unwrap();
            (child.wait().unwrap().code().unwrap(), output)
        }
        _ => panic!("this test cannot run `{line}`"),
    }
}

fn run_session(folder: &Path, block: &str) {
    let session = block.strip_prefix("$ ").expect("a console block starts with a command").trim_end();
    let mut commands = session.split("\n$ ").map(|text| text.split_once('\n').unwrap_or((text, ""))).peekable();
    while let Some((line, shown)) = commands.next() {
        let shown_code = commands.next_if(|(next, _)| *next == "echo $?").map_or(0, |(_, code)| code.parse().unwrap());
        let (code, output) = run(folder, line);
        assert!(output.trim_end() == shown, "`{line}` prints:\n{output}\nbut the page shows:\n{shown}");
        assert_eq!(code, shown_code, "the exit code of `{line}`");
    }
}

/// Splits a block into the path in its first line, and the rest.
fn path_and_body(block: &str) -> (&str, &str) {
    block.strip_prefix("# ").and_then(|rest| rest.split_once('\n')).expect("the block starts with `# PATH`")
}

fn apply_diff(folder: &Path, block: &str) {
    let (path, diff) = path_and_body(block);
    let without = |sign: char| -> String {
        diff.split_inclusive('\n').filter(|line| !line.starts_with(sign)).map(|line| &line[1..]).collect()
    };
    let (before, after) = (without('+'), without('-'));
    let text = fs::read_to_string(folder.join(path)).unwrap();
    assert_eq!(text.matches(&before).count(), 1, "{path} must contain this exactly once:\n{before}");
    fs::write(folder.join(path), text.replace(&before, &after)).unwrap();
}

#[test]
fn the_tutorial_shows_what_its_commands_do() {
    let page = include_str!("../../docs/tutorial.md").replace("\r\n", "\n");
    let project = tempfile::tempdir().unwrap();
    let folder = project.path();
    for block in page.split("```").skip(1).step_by(2) {
        match block.split_once('\n').unwrap() {
            ("console", session) => run_session(folder, session),
            ("diff", diff) => apply_diff(folder, diff),
            ("yaml", file) => {
                let (path, content) = path_and_body(file);
                fs::write(folder.join(path), content).unwrap();
            }
            ("rust", _) => {}
            (language, _) => panic!("this test cannot follow a `{language}` block"),
        }
    }

    let history = fs::read_to_string(folder.join("site/events/order.placed/history.html")).unwrap();
    for change in ["coupon", "currency"] {
        assert!(history.contains(change), "the site's history does not mention `{change}`");
    }
}
