use evolvent_authoring::{Action, Dependency, InitOptions, Summary, init, new_event};

use crate::project::{Project, contracts};

const PACKAGE: &str = "# ours\n[package]\nname = \"app\"   # the name\n\n[dependencies]\nserde = \"1\"\n";

fn run(project: &Project, package: &str, dependency: Dependency) -> Summary {
    let mut options = InitOptions::default();
    options.dependency = dependency;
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
        options.dependency = dependency;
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
