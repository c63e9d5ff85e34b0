//! Exit codes, formats and streams.

use serde_json::json;

use crate::{OPTIONAL, Project, REQUIRED, Ran};

fn breaking() -> Project {
    let project = Project::new();
    project.order("1.1.0", REQUIRED, "");
    project
}

#[test]
fn check_exits_with_0_1_or_2() {
    let fine = Project::new().run("check");
    assert_eq!(
        (fine.code, fine.stdout.as_str(), fine.stderr.as_str()),
        (0, "checked 1 version of 1 event: no findings\n", "")
    );
    let broken = breaking().run("check");
    assert_eq!((broken.code, broken.stdout.as_str()), (1, "checked 2 versions of 1 event: 1 error\n"));
    assert!(broken.stderr.starts_with("error[required-added]"));
    let lost = Project::new().run("check --registry nowhere");
    assert_eq!(lost.code, 2);
    assert!(lost.stderr.starts_with("error: cannot read the registry at nowhere"), "{}", lost.stderr);
}

#[test]
fn warnings_fail_only_on_request() {
    let project = Project::new();
    project.order("1.1.0", REQUIRED, "status: draft");
    assert_eq!((project.run("check").code, project.run("check --deny-warnings").code), (0, 1));
}

#[test]
fn each_format_goes_to_stdout() {
    let project = breaking();
    assert_eq!(project.run("--format json check").rules(), ["required-added"]);
    let annotation = "::error file=contracts/events/order.placed/1.1.0.yaml,line=3,col=36,title=required-added::";
    assert!(project.run("check --format github").stdout.starts_with(annotation));
    assert!(project.run("check --format markdown").stdout.starts_with("## Evolvent: 1 error\n"));
}

#[test]
fn colour_is_for_terminals_or_on_request() {
    let project = breaking();
    let is_coloured = |arguments: &str, variables: &[&str]| {
        let output = project.command(arguments).envs(variables.iter().map(|name| (name, "1"))).output().unwrap();
        Ran::from(output).stderr.contains('\u{1b}')
    };
    assert!(!is_coloured("check", &[]));
    assert!(is_coloured("check --color always", &[]));
    assert!(is_coloured("check", &["CLICOLOR_FORCE"]));
    assert!(!is_coloured("check", &["CLICOLOR_FORCE", "NO_COLOR"]));
}

#[test]
fn a_closed_pipe_leaves_the_exit_code_true() {
    let project = breaking();
    for (arguments, code) in [("explain", 0), ("check --format json", 1), ("check", 1)] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let status = project.command(arguments).stdout(writer.try_clone().unwrap()).stderr(writer).status().unwrap();
        assert_eq!(status.code(), Some(code), "{arguments}");
    }
}

#[test]
fn diff_takes_names_contracts_and_bare_schemas() {
    let project = breaking();
    project.write("old.yaml", OPTIONAL);
    project.write("new@2.yaml", REQUIRED);
    let pairs = [
        "order.placed@1.0.0 order.placed@1.1.0",
        "contracts/events/order.placed/1.0.0.yaml contracts/events/order.placed/1.1.0.yaml",
        "old.yaml new@2.yaml",
        "order.placed@1.0.0 new@2.yaml",
    ];
    for pair in pairs {
        let ran = project.run(&format!("diff {pair} --format json"));
        let diff = ran.json();
        assert_eq!(
            (ran.code, &diff["required_bump"], &diff["deploy_first"]),
            (1, &json!("major"), &json!("producers"))
        );
        assert_eq!(diff["backward"], json!({"verdict": "breaking", "counterexample": {}}));
        assert_eq!(diff["forward"], json!({"verdict": "compatible"}));
        assert_eq!(["rule", "path", "bump"].map(|key| &diff["changes"][0][key]), ["required-added", "/total", "major"]);
    }
    assert!(
        project
            .run("diff old.yaml new@2.yaml --format markdown")
            .stdout
            .contains("| major | `required-added` | `/total` |")
    );
    assert!(
        project.run("diff old.yaml new@2.yaml --format github").stdout.starts_with("::error file=new@2.yaml,line=1")
    );
}

#[test]
fn diff_exits_with_0_below_a_major_and_2_on_faulty_input() {
    let project = Project::new();
    project.write("short.yaml", "{type: string, maxLength: 4}");
    project.write("long.yaml", "{type: string, maxLength: 8}");
    project.write("broken.json", "{");
    let relaxed = project.run("diff short.yaml long.yaml");
    assert_eq!(relaxed.code, 0);
    for expected in ["minor[length-relaxed]", "event's version", "consumers must deploy first", "required bump: minor"]
    {
        assert!(relaxed.stdout.contains(expected), "{}", relaxed.stdout);
    }
    let faults = [
        ("short.yaml broken.json", "--> broken.json:1:1"),
        ("short.yaml gone.yaml", "gone.yaml"),
        ("order.placed@1.0.0 order.palced@1.0.0", "did you mean `order.placed`?"),
    ];
    for (pair, cause) in faults {
        let ran = project.run(&format!("diff {pair} --format json"));
        assert!(ran.code == 2 && ran.stdout.is_empty() && ran.stderr.contains(cause), "{}", ran.stderr);
    }
}

#[test]
fn lock_publishes_once_and_never_over_an_edit() {
    let project = Project::new();
    let lock = || std::fs::read_to_string(project.path().join("contracts/evolvent.lock")).ok();
    assert_eq!((project.run("lock --check").code, lock()), (1, None));
    assert_eq!(project.run("lock").stdout, "published order.placed 1.0.0\n");
    assert_eq!(project.run("lock --format json").json(), json!({"added": [], "updated": []}));
    assert_eq!(project.run("lock --check").code, 0);
    let published = lock();
    project.order("1.0.0", REQUIRED, "");
    let refused = project.run("lock --format json");
    assert_eq!((refused.code, refused.rules(), lock()), (1, vec!["published-changed".to_owned()], published));
}

#[test]
fn explain_needs_no_registry() {
    let explain = |arguments: &str| Project::new().run(&format!("--registry nowhere explain{arguments}"));
    assert!(explain(" required-added").stdout.starts_with("required-added (change, major)\n"));
    assert_eq!(explain(" past-tense --format json").json()["level"], "warning");
    assert!(explain("").stdout.contains("\n  past-tense "));
    assert_eq!(explain(" past-tens").code, 2);
}

#[test]
fn diff_shows_the_warnings_of_its_own_inputs() {
    let project = Project::new();
    project.order("1.1.0", "{type: object, requried: [total], properties: {total: {type: integer}}}", "");
    project.write("contracts/types/other.yaml", "colour: red");
    for new in ["order.placed@1.1.0", "contracts/events/order.placed/1.1.0.yaml"] {
        let ran = project.run(&format!("diff order.placed@1.0.0 {new} --format json"));
        assert!(ran.stderr.contains("`requried`") && !ran.stderr.contains("colour"), "{}", ran.stderr);
        assert_eq!(ran.json()["required_bump"], "patch");
    }
}

#[test]
fn a_contract_file_inherits_the_policy_of_the_earlier_one_unless_that_is_a_draft() {
    let project = Project::new();
    project.order("1.1.0", "{type: string, maxLength: 9}", "");
    for (more, code) in [("policy: cdevents", 1), ("policy: cdevents\nstatus: draft", 0)] {
        project.order("1.0.0", "{type: string, maxLength: 5}", more);
        let files =
            project.run("diff contracts/events/order.placed/1.0.0.yaml contracts/events/order.placed/1.1.0.yaml");
        let versions = project.run("diff order.placed@1.0.0 order.placed@1.1.0");
        assert_eq!((files.code, versions.code), (code, code), "{more}");
    }
}
