//! `check --against`, on a repository made for each test.

use std::process::Command;

use crate::{OPTIONAL, Project, REQUIRED, Ran};

const CHECK: &str = "check --against HEAD --format json";

impl Project {
    pub fn git(&self, arguments: &str) {
        let mut git = Command::new("git");
        git.args(["-c", "user.name=Test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"]);
        // Under a hook these name the repository that holds this test.
        git.env_remove("GIT_DIR").env_remove("GIT_INDEX_FILE").env_remove("GIT_WORK_TREE");
        let ran = Ran::from(git.args(arguments.split(' ')).current_dir(self.path()).output().unwrap());
        assert_eq!(ran.code, 0, "{}", ran.stderr);
    }

    pub fn committed(self) -> Project {
        self.git("init -q");
        self.git("add -A");
        self.git("commit -q -m Start");
        self
    }
}

#[test]
fn an_edit_in_place_is_caught_with_no_lock_and_with_its_counterexample() {
    let project = Project::new().committed();
    project.order("1.0.0", OPTIONAL, "description: Prose may change.");
    assert_eq!(project.run(CHECK).code, 0);
    project.order("1.0.0", REQUIRED, "");
    assert_eq!(project.run("check").code, 0);
    let ran = project.run(CHECK);
    assert_eq!((ran.code, ran.rules()), (1, vec!["published-changed".to_owned()]));
    let finding = &ran.json()["findings"][0];
    assert_eq!((&finding["column"], &finding["counterexample"]), (&36.into(), &serde_json::json!({})));
}

#[test]
fn deletions_and_a_status_going_back_are_caught_but_drafts_are_free() {
    let project = Project::new();
    project.order("1.1.0", OPTIONAL, "");
    project.order("1.2.0", OPTIONAL, "status: draft");
    let project = project.committed();
    project.git("rm -q contracts/events/order.placed/1.1.0.yaml contracts/events/order.placed/1.2.0.yaml");
    project.order("1.0.0", OPTIONAL, "status: draft");
    assert_eq!(project.run(CHECK).rules(), ["status-regressed", "published-deleted"]);
}

#[test]
fn a_shared_type_is_read_at_the_commit_whatever_its_name() {
    let project = Project::new();
    project.order("1.0.0", "{$ref: ../../types/prix détaillé.yaml}", "");
    project.write("contracts/types/prix détaillé.yaml", OPTIONAL);
    assert_eq!(project.run("lock").code, 0);
    let project = project.committed();
    project.write("contracts/types/prix détaillé.yaml", REQUIRED);
    // From a folder inside the registry, and once although the lock knows it too.
    let ran = Ran::from(project.command(CHECK).current_dir(project.path().join("contracts/types")).output().unwrap());
    assert_eq!(ran.rules(), ["published-changed"]);
    assert_eq!(ran.json()["findings"][0]["file"], "types/prix détaillé.yaml");
}

#[test]
fn locking_anew_does_not_hide_an_edit() {
    let project = Project::new();
    project.run("lock");
    let project = project.committed();
    project.git("rm -q contracts/evolvent.lock");
    project.order("1.0.0", REQUIRED, "");
    assert_eq!(project.run("lock").code, 0);
    assert_eq!(project.run(CHECK).rules(), ["published-changed"]);
}

#[test]
fn a_commit_with_no_registry_or_a_broken_one_blocks_nothing() {
    let project = Project::new();
    project.order("1.0.0", "{$ref: gone.yaml}", "");
    let project = project.committed();
    project.order("1.0.0", OPTIONAL, "");
    assert_eq!(project.run(CHECK).code, 0);
    project.git("mv contracts moved");
    let ran = project.run(&format!("{CHECK} --registry moved"));
    assert_eq!((ran.code, ran.rules()), (0, vec!["nothing-to-compare".to_owned()]));
}

#[test]
fn the_reference_stays_text() {
    let project = Project::new().committed();
    for reference in ["nowhere", "--output=written", "-h", "HEAD:contracts", "^HEAD", "HEAD;touch", ""] {
        let ran = project.run(&format!("check --against={reference}"));
        assert!(ran.code == 2 && ran.stderr.contains("git knows no commit"), "{reference}: {}", ran.stderr);
    }
    project.git("tag -a v1 -m Release");
    assert_eq!(project.run("check --against v1").code, 0);
}

#[test]
fn what_loads_of_a_faulty_commit_is_compared() {
    let project = Project::new();
    project.order("1.0.0", OPTIONAL, "ownr: me");
    let project = project.committed();
    project.order("1.0.0", OPTIONAL, "owner: me");
    assert_eq!(project.run(CHECK).rules(), ["baseline-incomplete"]);
    project.order("1.0.0", REQUIRED, "");
    assert_eq!(project.run(CHECK).rules(), ["baseline-incomplete", "published-changed"]);
}

#[test]
fn loosened_settings_and_a_removed_lock_are_shown() {
    let project = Project::new();
    project.run("lock");
    let project = project.committed();
    project.write("contracts/evolvent.yaml", "format: 1\npolicy: cdevents\nlints: {past-tense: error}");
    assert_eq!(project.run(CHECK).rules(), [""; 0]);
    project
        .write("contracts/evolvent.yaml", "format: 1\npolicy: none\nopen_objects: ordinary\nlints: {past-tense: off}");
    project.git("rm -q contracts/evolvent.lock");
    let ran = project.run(CHECK);
    assert_eq!(ran.rules(), ["lock-loosened", "settings-loosened", "settings-loosened", "settings-loosened"]);
    assert_eq!((ran.code, &ran.json()["waived"]), (0, &4.into()));
}

#[test]
fn a_dropped_language_is_shown_and_an_added_one_is_not() {
    let project = Project::new().committed();
    project.write("contracts/evolvent.yaml", "format: 1\nlanguages: [rust, python]");
    assert_eq!(project.run(CHECK).rules(), [""; 0]);
    project.write("contracts/evolvent.yaml", "format: 1\nlanguages: [python]");
    assert_eq!(project.run(CHECK).rules(), ["settings-loosened"]);
}

#[cfg(unix)]
#[test]
fn a_broken_link_matters_unless_it_is_to_prose() {
    let project = Project::new();
    let link = |path: &str| std::os::unix::fs::symlink("/gone", project.path().join("contracts").join(path)).unwrap();
    link("events/README.md");
    project.write("contracts/services/billing.yaml", "");
    for path in ["events/order.paid", "services/payments"] {
        link(path);
        let ran = project.run("check --format json");
        assert_eq!((ran.rules(), &ran.json()["findings"][0]["file"]), (vec!["unreadable-file".into()], &path.into()));
        std::fs::remove_file(project.path().join("contracts").join(path)).unwrap();
    }
    assert_eq!(project.committed().run(CHECK).rules(), [""; 0]);
}

#[cfg(unix)]
#[test]
fn links_are_followed_at_the_commit() {
    for linked in ["contracts", "contracts/events", "contracts/events/order.placed"] {
        let project = Project::new();
        let (link, real) = (project.path().join(linked), project.path().join("real"));
        std::fs::rename(&link, &real).unwrap();
        std::os::unix::fs::symlink("../".repeat(linked.matches('/').count()) + "real", &link).unwrap();
        std::os::unix::fs::symlink(".", real.join("again")).unwrap();
        let project = project.committed();
        assert_eq!(project.run(CHECK).rules(), [""; 0], "{linked}");
        std::fs::remove_file(&link).unwrap();
        std::fs::rename(&real, &link).unwrap();
        project.order("1.0.0", REQUIRED, "");
        assert_eq!(project.run(CHECK).rules(), ["published-changed"], "{linked}");
    }
}

#[cfg(unix)]
#[test]
fn a_link_out_of_the_repository_stops_the_comparison() {
    let (project, outside) = (Project::new(), tempfile::tempdir().unwrap());
    std::os::unix::fs::symlink(outside.path(), project.path().join("contracts/types")).unwrap();
    let ran = project.committed().run(CHECK);
    assert!(ran.code == 2 && ran.stderr.contains("leaves the repository"), "{}", ran.stderr);
}

#[test]
fn a_submodule_is_read_at_its_recorded_commit() {
    let project = Project::new();
    project.order("1.0.0", "{$ref: ../../types/order.yaml}", "");
    project.write("contracts/types/order.yaml", OPTIONAL);
    for step in ["init -q", "add -A", "commit -q -m Start"] {
        project.git(&format!("-C contracts/types {step}"));
    }
    let project = project.committed();
    assert_eq!(project.run(CHECK).rules(), [""; 0]);
    project.write("contracts/types/order.yaml", REQUIRED);
    project.git("-C contracts/types commit -q -a -m Tighten");
    assert_eq!(project.run(CHECK).rules(), ["published-changed"]);
    std::fs::rename(project.path().join("contracts/types/.git"), project.path().join("elsewhere")).unwrap();
    let ran = project.run(CHECK);
    assert!(ran.code == 2 && ran.stderr.contains("the submodule"), "{}", ran.stderr);
}

#[cfg(unix)]
#[test]
fn filters_are_applied_or_stop_the_comparison() {
    let project = Project::new();
    project.git("init -q");
    project.write(".gitattributes", "1.0.0.yaml filter=reverse\n");
    let filter = "[filter \"reverse\"]\nclean = tr a-z n-za-m\nsmudge = tr a-z n-za-m\n";
    project.write(".git/filters", filter);
    project.git("config include.path filters");
    let project = project.committed();
    assert_eq!(project.run(CHECK).rules(), [""; 0]);
    project.order("1.0.0", REQUIRED, "");
    assert_eq!(project.run(CHECK).rules(), ["published-changed"]);
    project.write(".git/filters", "[filter \"reverse\"]\nsmudge = false\n");
    assert_eq!(project.run(CHECK).code, 2);
}

#[test]
fn an_lfs_pointer_is_not_taken_for_the_file() {
    let project = Project::new();
    project.write("contracts/types/big.yaml", "version https://git-lfs.github.com/spec/v1\nsize 2\n");
    let ran = project.committed().run(CHECK);
    assert!(ran.code == 2 && ran.stderr.contains("Git LFS"), "{}", ran.stderr);
}

#[test]
fn a_stricter_policy_that_a_published_version_drops_is_shown() {
    let project = Project::new();
    project.order("1.0.0", OPTIONAL, "policy: cdevents");
    let project = project.committed();
    for policy in ["", "policy: none"] {
        project.order("1.0.0", OPTIONAL, policy);
        assert_eq!(project.run(CHECK).rules(), ["policy-loosened"], "{policy}");
    }
}
