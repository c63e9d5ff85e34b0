//! The news in a pull request, a merged lock and a yanked version, as the command shows them.

use serde_json::json;

use crate::{OPTIONAL, Project};

const WITH_COUPON: &str = "{type: object, properties: {total: {type: integer}, coupon: {type: string}}}";

#[test]
fn every_format_says_what_is_new() {
    let project = Project::new();
    project.write("contracts/services/billing.yaml", "consumes: {order.placed: ^1.0}");
    project.write("contracts/types/currency.yaml", "enum: [EUR]");
    let project = project.committed();
    assert_eq!(project.run("check --against HEAD --format json").json()["news"], json!([]));
    project.order("1.0.0", OPTIONAL, "status: deprecated\ndeprecation: {notice: <b>Move</b>, sunset: 2031-06-30}");
    project.order("1.1.0", WITH_COUPON, "");
    project.write("contracts/types/currency@1.1.0.yaml", "enum: [EUR, CHF]");
    project.write("contracts/events/cart.filled/1.0.0.yaml", "{id: cart.filled, version: 1.0.0, payload: {}}");
    for format in ["text", "json", "github", "markdown"] {
        let ran = project.run(&format!("check --against HEAD --format {format}"));
        for word in ["1.1.0", "coupon", "billing", "CHF", "cart.filled", "deprecated", "2031-06-30", "deploy first"] {
            assert!(ran.code == 0 && ran.stdout.contains(word), "{word} in {format}: {}{}", ran.stdout, ran.stderr);
        }
        assert!(format != "markdown" || !ran.stdout.contains("<b>"));
    }
    let news = &project.run("check --against HEAD --format json").json()["news"];
    let kinds: Vec<_> = news.as_array().unwrap().iter().map(|item| item["kind"].as_str().unwrap()).collect();
    assert_eq!(kinds, ["version", "new", "status", "version"]);
    assert_eq!(json!([news[0]["type"], news[2]["was"], news[3]["after"]]), json!(["currency", "stable", "1.0.0"]));
    assert_eq!(json!([news[3]["changes"][0]["path"], news[3]["consumers"]]), json!(["/coupon", ["billing"]]));
    assert!(project.run("check --format json").json().get("news").is_none());
}

#[test]
fn news_past_ten_annotations_is_counted() {
    let project = Project::new().committed();
    (1..=13).for_each(|minor| project.order(&format!("1.{minor}.0"), OPTIONAL, ""));
    let commands = project.run("check --against HEAD --format github").stdout;
    assert!(commands.matches("::notice ").count() == 10 && commands.contains("Not shown: 3 updates."), "{commands}");
}

#[test]
fn lock_says_what_it_does_once() {
    let project = Project::new();
    project.run("lock");
    let lock = std::fs::read_to_string(project.path().join("contracts/evolvent.lock")).unwrap();
    project.write("contracts/evolvent.lock", &format!("<<<<<<< ours\n{lock}=======\n{lock}>>>>>>> theirs\n"));
    assert_eq!(project.run("lock --check").code, 1);
    assert!(project.run("lock").stdout.starts_with("evolvent.lock is mended\n"));
    assert_eq!(std::fs::read_to_string(project.path().join("contracts/evolvent.lock")).unwrap(), lock);
    project.order("1.0.0", OPTIONAL, "status: draft");
    project.write("contracts/evolvent.lock", "format: 1\nversions:\n");
    let ran = project.run("lock --check");
    assert_eq!((ran.code, ran.stdout.lines().count(), ran.stdout.contains("has format 1")), (0, 1, true));
}

#[test]
fn a_yanked_version_is_listed_and_validated_but_not_generated() {
    let project = Project::new();
    project.order("1.1.0", WITH_COUPON, "yanked: Too early.");
    assert!(project.run("list").stdout.contains("1.0.0, 1.1.0 (yanked)"));
    assert_eq!(project.run("show order.placed@1.1.0 --format json").json()["yanked"], "Too early.");
    project.write("event.json", r#"{"coupon": "A"}"#);
    assert_eq!(project.run("validate --event order.placed@1.1.0 event.json").code, 0);
    assert!(!project.run("generate --out -").stdout.contains("coupon"));
    assert!(project.run("generate --out - --pin order.placed@1.1.0").stdout.contains("coupon"));
    assert_eq!(project.run("bump order.placed minor").code, 0);
    assert_eq!(project.run("show order.placed --format json").json()["version"], "1.2.0");
    let code: String = project.run("generate --out -").stdout.split_whitespace().collect();
    assert!(!code.contains("coupon") && code.contains("yanked=const{&[::evolvent::Version::new(1,1,0)]}"), "{code}");
}

#[test]
fn a_service_is_generated_while_another_teams_contract_is_broken() {
    let project = Project::new();
    project.write("contracts/services/billing.yaml", "consumes: [order.placed]");
    project.write("contracts/events/cart.filled/1.0.0.yaml", "id: [");
    assert_eq!(project.run("generate --out -").code, 1);
    let ran = project.run("generate --out - --service billing");
    assert_eq!((ran.code, &*ran.stderr), (0, ""));
    assert!(ran.stdout.contains("pub enum Incoming"));

    let misspelt = project.run("generate --out - --service biling");
    assert_eq!((misspelt.code, misspelt.stderr.contains("did you mean `billing`?")), (2, true));
    project.order("1.1.0", super::REQUIRED, "");
    assert_eq!(project.run("generate --out - --service billing").code, 1);
}

#[test]
fn a_line_under_the_wrong_heading_of_the_lock_is_mended() {
    let project = Project::new();
    project.run("lock");
    let read = || std::fs::read_to_string(project.path().join("contracts/evolvent.lock")).unwrap();
    let lock = read();
    let line = lock.lines().find(|line| line.contains("order.placed@1.0.0")).unwrap();
    for rest in [lock.clone(), lock.replace(&format!("{line}\n"), "")] {
        project.write("contracts/evolvent.lock", &format!("{rest}{line}\n"));
        assert!(project.run("check").stderr.contains("lock-unmerged"));
        assert!(project.run("lock").stdout.starts_with("evolvent.lock is mended\n"));
        assert_eq!(read(), lock);
    }
}

#[test]
fn an_added_channel_and_a_moved_sunset_are_news() {
    let until = |day: &str| format!("status: deprecated\ndeprecation: {{notice: Move., sunset: {day}}}");
    let project = Project::new();
    project.order("1.0.0", OPTIONAL, &until("2031-06-30"));
    let project = project.committed();
    let news = || project.run("check --against HEAD --format json").json()["news"].clone();
    project.order("1.0.0", OPTIONAL, &until("2030-01-31"));
    assert_eq!(news()[0]["reason"], "Move. (sunset: 2030-01-31)");
    project.order("1.0.0", OPTIONAL, &format!("{}\nchannels: [orders]", until("2031-06-30")));
    project.order("1.1.0", OPTIONAL, "channels: [orders, audit]");
    assert_eq!(news()[0]["changes"][0]["message"], "the channel `orders` is new");
    assert_eq!(news()[1]["changes"][0]["message"], "the channel `audit` is new");
}

#[test]
fn nobody_is_sent_to_a_yanked_successor() {
    let project = Project::new();
    project.write("contracts/services/billing.yaml", "consumes: {order.placed: ^1.0}");
    project.order("1.0.0", OPTIONAL, "status: deprecated\ndeprecation: {notice: Move., successor: 2.0.0}");
    project.order("2.0.0", OPTIONAL, "yanked: Too early.");
    project.order("2.1.0", WITH_COUPON, "");
    let findings = project.run("check").stderr;
    assert!(findings.contains("move to order.placed 2.1.0"), "{findings}");
}
