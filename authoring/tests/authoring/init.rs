use evolvent_authoring::{Action, Dependency, InitOptions, Summary, find_registry, init, new_event};

use crate::project::{Project, contracts};

const PACKAGE: &str = "# ours\n[package]\nname = \"app\"   # the name\n\n[dependencies]\nserde = \"1\"\n";

fn run(project: &Project, package: &str, dependency: Dependency) -> Summary {
    let mut options = InitOptions::default();
    options.installed_from = Some(dependency);
    init(&project.path("contracts"), Some(&project.path(package)), &options).unwrap()
}

#[test]
fn a_new_registry_and_a_new_event_have_no_findings() {
    let project = Project::with(&[]);
    run(&project, "", Dependency::Version);
    new_event(&project.checked(), "order-line.added", false).unwrap();
    let registry = project.checked();
    assert_eq!(contracts(&registry), ["greeting.sent 1.0.0", "order-line.added 1.0.0"]);
    assert_eq!(registry.check().findings, []);
    assert_eq!(registry.settings().edition, evolvent_registry::Edition::Two);
    assert!(!project.path("build.rs").exists());
    for file in ["contracts/evolvent.yaml", "contracts/events/order-line.added/1.0.0.yaml"] {
        let text = project.read(file);
        let schema = text.lines().next().unwrap().strip_prefix("# yaml-language-server: $schema=").unwrap();
        assert!(project.path(file).with_file_name(schema).is_file(), "{schema}");
    }
}

#[test]
fn a_package_gets_its_script_and_dependencies_once() {
    let project = Project::with(&[("Cargo.toml", &PACKAGE.replace('\n', "\r\n")), ("src/main.rs", "fn main() {}")]);
    let summary = run(&project, "", Dependency::Version);
    let version = env!("CARGO_PKG_VERSION");
    let expected =
        format!("{PACKAGE}evolvent = \"{version}\"\n\n[build-dependencies]\nevolvent-codegen = \"{version}\"\n");
    assert_eq!(project.read("Cargo.toml"), expected.replace('\n', "\r\n"));
    assert!(project.read("build.rs").contains("evolvent_codegen::generate(\"contracts\")"));
    assert_eq!(summary.hints, ["add this line to src/main.rs: pub mod events { evolvent::include_events!(); }"]);
    let before = project.files();
    let again = run(&project, "", Dependency::Git("https://example.com/other".into()));
    assert_eq!(again.count(Action::Unchanged), again.files.len());
    assert_eq!(project.files(), before);
}

#[test]
fn what_a_package_has_is_kept() {
    let manifest = format!("{PACKAGE}events = {{ package = \"evolvent\", version = \"0.0.9\" }}\n");
    let project = Project::with(&[("app/Cargo.toml", &manifest), ("app/build.rs", "fn main() {}\n")]);
    let summary = run(&project, "app", Dependency::Git("https://example.com/e\"v".into()));
    let added = "\n[build-dependencies]\nevolvent-codegen = { git = 'https://example.com/e\"v' }\n";
    assert_eq!(project.read("app/Cargo.toml"), manifest + added);
    assert_eq!(project.read("app/build.rs"), "fn main() {}\n");
    assert!(summary.hints[0].ends_with("evolvent_codegen::generate(\"../contracts\")"), "{:?}", summary.hints);
}

#[test]
fn a_workspace_s_dependency_is_inherited() {
    let project =
        Project::with(&[("Cargo.toml", "[workspace.dependencies]\nevolvent = \"0.1\"\n"), ("app/Cargo.toml", PACKAGE)]);
    run(&project, "app", Dependency::Version);
    assert!(project.read("app/Cargo.toml").contains("evolvent = { workspace = true }"));
}

#[test]
fn a_failure_writes_nothing() {
    let cases = [
        (vec![("Cargo.toml", "[package\n")], Dependency::Version, "Cargo.toml"),
        (vec![("Cargo.toml", PACKAGE)], Dependency::Path("nowhere".into()), "is not a checkout of Evolvent"),
        // The settings are written before this file gets in the way of a folder.
        (vec![("contracts/.evolvent", "")], Dependency::Version, "cannot write"),
    ];
    for (files, dependency, expected) in cases {
        let project = Project::with(&files);
        let (before, mut options) = (project.files(), InitOptions::default());
        options.dependency = Some(dependency);
        let error = init(&project.path("contracts"), Some(&project.path("")), &options).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
        assert_eq!(project.files(), before);
        assert!(!project.path("contracts/events").exists());
    }
}

#[test]
fn new_refuses_a_taken_or_ill_formed_id() {
    let project = Project::with(&[]);
    run(&project, "", Dependency::Version);
    let refusal = |id| new_event(&project.checked(), id, false).unwrap_err().to_string();
    assert!(refusal("greeting.sent").contains("evolvent bump greeting.sent minor"));
    assert!(refusal("OrderPlaced").ends_with("as in `order.placed`"));
    assert!(refusal("../outside").contains("is not an event id"));
}

#[test]
fn an_unknown_source_is_asked_for() {
    let project = Project::with(&[("Cargo.toml", PACKAGE)]);
    let before = project.files();
    let error = init(&project.path("contracts"), Some(&project.path("")), &InitOptions::default()).unwrap_err();
    assert!(error.to_string().contains("--git URL"), "{error}");
    assert_eq!(project.files(), before);
}

#[test]
fn a_named_source_corrects_the_dependencies() {
    let git = "git = \"https://example.com/e\"";
    let cases = [
        ("evolvent = \"0.1.0\" # events\n".to_owned(), format!("evolvent = {{ {git} }} # events\n")),
        (
            "evolvent = { git = \"a\", rev = \"1\", features = [\"yaml\"] }\n".to_owned(),
            format!("evolvent = {{ features = [\"yaml\"], {git} }}\n"),
        ),
        ("[dependencies.evolvent]\npath = \"a\"\n".to_owned(), format!("[dependencies.evolvent]\n{git}\n")),
        (format!("evolvent = {{ {git}, tag = \"v1\" }}\n"), format!("evolvent = {{ {git}, tag = \"v1\" }}\n")),
    ];
    for (before, after) in cases {
        let manifest = format!("{PACKAGE}{before}[build-dependencies]\nevolvent-codegen = \"0.1.0\"\n");
        let (project, mut options) = (Project::with(&[("Cargo.toml", &manifest)]), InitOptions::default());
        options.dependency = Some(Dependency::Git("https://example.com/e".into()));
        init(&project.path("contracts"), Some(&project.path("")), &options).unwrap();
        let expected = format!("{PACKAGE}{after}[build-dependencies]\nevolvent-codegen = {{ {git} }}\n");
        assert_eq!(project.read("Cargo.toml"), expected);
    }
}

#[test]
fn the_source_is_the_one_that_cargo_recorded_or_else_the_checkout() {
    let project = Project::with(&[("bin/evolvent", ""), ("my copy/runtime/Cargo.toml", "")]);
    let found = |built_in: &str| Dependency::of_command(&project.path("bin/evolvent"), &project.path(built_in));
    let checkout = Some(Dependency::Path(project.path("my copy")));
    assert_eq!((found("my copy/cli"), found("gone/cli")), (checkout.clone(), None));

    let commit = |url: &str| Some(Dependency::Commit { url: url.into(), revision: "0a1b".into() });
    let folder = project.path("my%20copy/cli").to_str().unwrap().replace('\\', "/");
    let cases = [
        ("git+https://me:word@example.com/e?branch=next#0a1b".to_owned(), commit("https://example.com/e")),
        ("git+ssh://git@example.com/e#0a1b".to_owned(), commit("ssh://git@example.com/e")),
        (format!("path+file://{folder}"), checkout),
        ("path+file:///gone/cli".to_owned(), None),
        ("sparse+https://example.com/index/".to_owned(), None),
    ];
    for (source, expected) in cases {
        let id = format!("\"evolvent-cli {} ({source})\"", env!("CARGO_PKG_VERSION"));
        let records = [
            (".crates.toml", format!("[v1]\n\"other 1.0.0 (git+a#b)\" = [\"other\"]\n{id} = [\"evolvent\"]\n")),
            (".crates2.json", format!("{{\"installs\": {{{id}: {{\"bins\": [\"evolvent\"]}}}}}}")),
        ];
        for (file, text) in records {
            std::fs::write(project.path(file), text).unwrap();
            assert_eq!(found("gone/cli"), expected, "{file}: {source}");
            std::fs::remove_file(project.path(file)).unwrap();
        }
    }
}

#[test]
fn a_commit_is_pinned() {
    let project = Project::with(&[("Cargo.toml", PACKAGE)]);
    run(&project, "", Dependency::Commit { url: "file:///e".into(), revision: "0a1b".into() });
    assert_eq!(project.read("Cargo.toml").matches(" = { git = \"file:///e\", rev = \"0a1b\" }\n").count(), 2);
}

#[test]
fn a_workspace_s_root_finds_its_one_registry() {
    let found = |workspace: &str| {
        let project = Project::with(&[
            ("Cargo.toml", &format!("[workspace]\n{workspace}")),
            ("crates/a/Cargo.toml", PACKAGE),
            ("crates/a/contracts/evolvent.yaml", "format: 1"),
            ("crates/b/Cargo.toml", PACKAGE),
            ("crates/b/evolvent.yaml", "format: 1"),
            ("app/Cargo.toml", PACKAGE),
        ]);
        let root = project.path("");
        let shown = find_registry(&root).map(|it| it.strip_prefix(&root).unwrap().display().to_string());
        shown.unwrap_or_else(|error| error.to_string()).replace('\\', "/")
    };
    assert_eq!(found("members = ['app', 'crates/a']"), "crates/a/contracts");
    assert_eq!(found("members = ['crates/*']\nexclude = ['crates/a']"), "crates/b");
    assert!(found("members = ['crates/*']").contains("several registries: crates/a/contracts, crates/b;"));
    assert!(found("members = ['app']").starts_with("no registry found"));
}
