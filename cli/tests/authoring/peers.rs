//! Exports, judged by each format's own tools.

use std::fs;
use std::process::Command;

use serde_json::{Value, json};

use crate::corpus::{iglu, plain_schemas};
use crate::{Folder, Run, corpus, repository, shop};

/// What `@asyncapi/parser` makes of a file. `.ci/run import` installs it.
fn parse(folder: &Folder, file: &str) -> Run {
    let mut node = Command::new("node");
    node.arg(repository().join("cli/tests/authoring/parse-asyncapi.cjs")).arg(folder.path(file));
    Run::of(node.env("NODE_PATH", repository().join("target/npm/node_modules")))
}

#[test]
#[ignore = "needs @asyncapi/parser"]
fn the_asyncapi_parser_accepts_the_shop_and_refuses_a_broken_copy() {
    let folder = Folder::new();
    for file in ["api.yaml", "api.json"] {
        folder.run(&["export", "asyncapi", "--out", file, &shop()]).output();
        let parsed = parse(&folder, file).json();
        assert_eq!(parsed["messages"], 12);
        assert!(parsed["operations"].as_array().unwrap().contains(&json!("billing.receive.order.placed")));
    }
    folder.write(
        "broken.yaml",
        fs::read_to_string(folder.path("api.yaml")).unwrap().replace("type: integer", "type: int"),
    );
    assert_eq!(parse(&folder, "broken.yaml").code, Some(1));
}

#[test]
#[ignore = "needs @asyncapi/parser and ../shared"]
fn the_asyncapi_parser_accepts_the_corpus() {
    for folder in [iglu(), plain_schemas().0] {
        let versions = evolvent_registry::Registry::load(folder.path("contracts")).unwrap().contracts().count();
        folder.run(&["export", "asyncapi", "--out=api.yaml"]).output();
        assert_eq!(parse(&folder, "api.yaml").json()["messages"], versions);
    }
}

#[test]
#[ignore = "needs ../shared"]
fn otc_documents_fit_otc_s_own_schema() {
    let folder = iglu();
    folder.run(&["import", "otc", &corpus("okham/examples/otc/0.1.0")]).output();
    // Many Iglu members have names that OTC cannot hold.
    assert_eq!(folder.run(&["export", "otc", "--out=otc"]).code, Some(1));
    let mut model = evolvent_schema::Model::default();
    let meta: Value =
        serde_json::from_slice(&fs::read(corpus("okham/schemas/otc/0.1.0/schema.json")).unwrap()).unwrap();
    let meta = model.add_json(&meta).unwrap();
    let files: Vec<_> = fs::read_dir(folder.path("otc")).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(files.len() > 200, "{}", files.len());
    for file in files {
        use evolvent_registry::text::{Syntax, parse, read};
        let document = parse(&read(&file).unwrap(), Syntax::Yaml, Default::default()).unwrap().to_value();
        let verdict = model.check(meta, &document, evolvent_schema::Reading::Strict);
        assert!(verdict.is_ok(), "{}: {verdict:?}", file.display());
    }
}
