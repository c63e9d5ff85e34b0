use crate::*;

fn parsed(run: &Run) -> Vec<Value> {
    run.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn the_contract_gives_the_type_and_a_clean_run_is_silent() {
    let run = Project::new().run("convert --to cdevents -", format!("{:#}", json!([event(1), event(2)])));
    let expected = |grams: u64| {
        json!({
            "context": {"specversion": "0.5.1", "id": "e1", "source": "/depot", "timestamp": "2026-03-01T09:30:00Z",
                "type": "dev.cdeventsx.post-parcel.sent.1.0.0"},
            "subject": {"id": "Å-1 😀", "content": {"code": "Å-1 😀", "grams": grams}},
        })
    };
    assert_eq!((run.code, parsed(&run), &*run.stderr), (0, vec![expected(1), expected(2)], ""));
}

#[test]
fn each_loss_is_told_once_with_its_count() {
    let described = changed(event(1), "dataschema", "urn:parcel");
    let run = Project::new().run("convert --to oec -", lines(&[&event(1), &described, &described]));
    let expected = "\
<stdin>:2:1: warning[dropped]: OEC cannot carry the CloudEvents member /dataschema

warned 2 times: OEC cannot carry the CloudEvents member /dataschema
3 events: 3 converted, 0 refused; 2 warnings
";
    assert_eq!((run.code, parsed(&run).len(), &*run.stderr), (0, 3, expected));
}

#[test]
fn each_missing_value_asks_for_its_flag() {
    let mega = json!({"protocol": "mega", "version": 1, "event": {"name": "a.b", "timestamp": "2026-03-01T09:30:00"}});
    let untimed = json!({"specversion": "1.0", "id": "e", "source": "/s", "type": "a.b.v1", "data": {}});
    let cases: [(&Value, &str, &[&str]); 5] = [
        (&mega, "cloudevents", &["--new-ids", "--source /s"]),
        (&mega, "oec", &["--event-version 1.2.0", "--status stable", "--source s"]),
        (
            &mega,
            "oep41",
            &["--event-version 1.2.0", "--type org.a.b.c.d", "--source /a/b/web", "--source-host h", "--new-ids"],
        ),
        (
            &untimed,
            "cdevents",
            &["--event-version 1.2.0", "--type dev.cdeventsx.a-b.c", "--subject s", "--time 2026-03-01T09:30:00Z"],
        ),
        (&untimed, "mega", &["--time 2026-03-01T09:30:00Z"]),
    ];
    let project = Project::empty();
    for (event, to, flags) in cases {
        let mut arguments = format!("convert - --to {to}");
        for flag in flags {
            let run = project.run(&arguments, event.to_string());
            assert_eq!((run.code, &*run.stdout), (1, ""), "{arguments}");
            assert!(
                run.stderr.contains(&format!("pass {}", flag.split(' ').next().unwrap())),
                "{arguments}: {}",
                run.stderr
            );
            arguments = format!("{arguments} {flag}");
        }
        let run = project.run(&arguments, event.to_string());
        assert_eq!((run.code, parsed(&run).len()), (0, 1), "{arguments}: {}", run.stderr);
    }
}

#[test]
fn a_flag_never_replaces_a_value_that_will_do() {
    let flags = "--new-ids --source /other --time 2000-01-01T00:00:00Z --type other --event-version 1.1.0";
    let run = Project::empty().run(&format!("convert --to cloudevents {flags} -"), event(1).to_string());
    assert_eq!(parsed(&run), [event(1)]);
}

#[test]
fn an_unknown_minor_takes_the_highest_that_the_registry_has() {
    let run = Project::new().run("convert --to oec -", changed(event(1), "dataversion", ()).to_string());
    assert_eq!(parsed(&run)[0]["version"], "1.1.0");
    let run = Project::new().run("convert --to oec -", changed(event(1), "dataversion", "1.4.2").to_string());
    assert_eq!(parsed(&run)[0]["version"], "1.4.2");
}

#[test]
fn a_bad_event_is_left_out_and_the_rest_go_on() {
    let run = Project::new()
        .run("convert --to mega -", lines(&[&event(1), &"{\"cut", &changed(event(1), "data", 7), &event(2)]));
    assert_eq!((run.code, parsed(&run).len()), (1, 2));
    assert!(
        run.stderr.contains("<stdin>:2:6: error[json]") && run.stderr.contains("<stdin>:3:1: error[data]"),
        "{}",
        run.stderr
    );
    assert_eq!(Project::new().run("convert --to oec --mode structured -", "").code, 2);
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let project = Project::new();
    project.write("many.ndjson", lines(&[&event(1)]).repeat(2000));
    let mut child = project.command("convert --to oec many.ndjson").spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}

#[test]
fn a_flag_helps_where_the_value_is_empty_or_unfit() {
    let mega = |host: &str| {
        json!({"protocol": "mega", "version": 1, "extra": {"event_id": "", "sourcehost": host},
            "event": {"name": "org.a.b.c.d", "timestamp": "2026-03-01T09:30:00", "publisher": "/a/b/web", "subject": ""}})
    };
    let convert = |flags: &str, host| {
        let arguments = format!("convert - --new-ids --event-version 1.2.0 {flags}");
        let run = Project::empty().run(&arguments, mega(host).to_string());
        assert_eq!(run.code, 0, "{}", run.stderr);
        parsed(&run).remove(0)
    };
    for (host, written) in [("", "h"), ("a\nb", "h"), ("own", "own")] {
        assert_eq!(convert("--to oep41 --source-host h", host)["sourcehost"], written);
    }
    assert_eq!(convert("--to cdevents --type dev.cdeventsx.a-b.c --subject s", "h")["subject"]["id"], "s");
}
