//! Random histories of edits in place, each followed by `bump` and `lock`.

use std::collections::BTreeMap;

use evolvent_authoring::{BumpOptions, bump};
use evolvent_registry::{Registry, Status};
use fastrand::Rng;

use crate::project::Project;

const TYPES: usize = 3;
const EVENTS: usize = 3;

/// A schema in which each edit finds its place. It refers to some of the first `types` types.
fn schema(rng: &mut Rng, folder: &str, types: usize) -> String {
    let used = (0..types).filter(|index| *index + 1 == types || rng.bool());
    let members: String = used.map(|it| format!("    part{it}: {{$ref: {folder}part{it}.yaml}}\n")).collect();
    format!("  type: object # Kept.\n  required: [kind]\n  properties:\n    kind: {{enum: [first]}}\n{members}")
}

/// The text with one edit, which `mark` identifies.
fn edited(rng: &mut Rng, text: &str, mark: &str) -> String {
    let member = text.replace("  properties:\n", &format!("  properties:\n    {mark}: {{type: string}}\n"));
    match rng.usize(..6) {
        0 | 1 => member,
        2 | 3 => text.replace("enum: [", &format!("enum: [{mark}, ")),
        4 => member.replace("required: [", &format!("required: [{mark}, ")),
        _ => text.replace("enum: [", &format!("enum: [{mark}]}} # [")),
    }
}

/// The newest file of each type, and of each major of each event.
fn editable(registry: &Registry) -> Vec<String> {
    let types = (0..TYPES).map(|index| registry.type_versions(&format!("part{index}")).pop().unwrap().path.clone());
    let majors = registry.events().iter().flat_map(|event| event.majors());
    types.chain(majors.map(|versions| versions.last().unwrap().path.clone())).collect()
}

fn without_lifecycle(bytes: &[u8]) -> String {
    let lines = std::str::from_utf8(bytes).unwrap().split_inclusive('\n');
    let is_lifecycle =
        |line: &str| ["status:", "deprecation:", "  notice:", "  successor:"].iter().any(|it| line.starts_with(it));
    lines.filter(|line| !is_lifecycle(line)).collect()
}

#[test]
fn the_check_always_passes_and_published_files_stay() {
    let mut statuses = Vec::new();
    for seed in 0..6 {
        let (rng, project) = (&mut Rng::with_seed(seed), Project::with(&[("contracts/evolvent.yaml", "format: 1\n")]));
        (0..TYPES).for_each(|it| project.write(&format!("contracts/types/part{it}.yaml"), schema(rng, "", it)));
        for index in 0..EVENTS {
            let (id, payload) = (format!("thing{index}.made"), schema(rng, "../../types/", index + 1));
            let contract = format!("id: {id}\nversion: 1.0.0\npayload:\n{payload}");
            project.write(&format!("contracts/events/{id}/1.0.0.yaml"), contract);
        }
        project.lock();
        for round in 0..5 {
            project.commit();
            let mut published: BTreeMap<_, _> = project.files();
            published.remove("contracts/evolvent.lock");
            let mut paths = editable(&project.checked());
            rng.shuffle(&mut paths);
            let marks: Vec<String> = (0..rng.usize(1..=3)).map(|index| format!("mark{round}x{index}")).collect();
            for (path, mark) in paths.iter().zip(&marks) {
                let path = format!("contracts/{path}");
                project.write(&path, edited(rng, &project.read(&path), mark));
            }
            if rng.usize(..4) == 0 {
                project.commit();
            }
            let at = format!("seed {seed}, round {round}");
            bump(&project.path("contracts"), None, &BumpOptions::default()).unwrap_or_else(|it| panic!("{at}: {it}"));
            project.lock();
            let files = project.files();
            for (path, bytes) in &published {
                assert_eq!(without_lifecycle(&files[path]), without_lifecycle(bytes), "{at}: {path}");
            }
            for mark in &marks {
                assert!(files.values().any(|it| without_lifecycle(it).contains(mark)), "{at}: {mark} was lost");
            }
        }
        statuses.extend(project.checked().contracts().map(|it| (it.status, it.version.minor > 0)));
    }
    for reached in [(Status::Stable, true), (Status::Deprecated, true), (Status::Deprecated, false)] {
        assert!(statuses.contains(&reached), "no history has a version like {reached:?}");
    }
}
