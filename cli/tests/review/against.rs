//! `check --against`, on a repository made for each test.

use std::process::Command;

use crate::{OPTIONAL, Project, REQUIRED, Ran};

const CHECK: &str = "check --against HEAD --format json";

impl Project {
    fn git(&self, arguments: &str) {
        let mut git = Command::new("git");
        git.args(["-c", "user.name=Test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"]);
        // Under a hook these name the repository that holds this test.
        git.env_remove("GIT_DIR").env_remove("GIT_INDEX_FILE").env_remove("GIT_WORK_TREE");
        let ran = Ran::from(git.args(arguments.split(' ')).current_dir(self.path()).output().unwrap());
        assert_eq!(ran.code, 0, "{}", ran.stderr);
    }

    fn committed(self) -> Project {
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
