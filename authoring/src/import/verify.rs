//! Leaves out the pieces that would fail to load, or whose meaning would change in the registry.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use evolvent_registry::{Finding, Level, Registry};
use evolvent_schema::{Data, Document, FileId, Located, Model, NodeId, Place, Reading};
use heck::ToSnakeCase;

use super::batch::{Batch, Fate, Piece};
use crate::constants::LEFT_OUT;
use crate::tree::Tree;

/// Decides for each piece whether it is written, already present, or left out.
pub(super) fn verify(batch: &mut Batch, present: &Registry, root: &Path) {
    let mut model = Model::default();
    let roots = lower(batch, present, &mut model);
    spread(batch);
    let meanings: Vec<String> = roots.iter().map(|root| model.canonical(*root)).collect();
    merge_twins(batch, &meanings);
    prune(batch);
    for (piece, meaning) in meanings.iter().enumerate() {
        if batch.pieces[piece].fate == Fate::New {
            drop_false_examples(batch, piece, &model, roots[piece]);
            compare_with_present(batch, piece, meaning, present, root);
        }
    }
    spread(batch);
    confirm(batch, &meanings, present);
    spread(batch);
    prune(batch);
    name_rust_clashes(batch, present);
}

/// Warns about ids that map to the same Rust module. `check` refuses them until one is renamed.
fn name_rust_clashes(batch: &mut Batch, present: &Registry) {
    let module = |id: &str| present.settings().local_id(id).to_snake_case();
    let mut owners: HashMap<String, String> =
        present.events().iter().map(|it| (module(it.id()), it.id().to_owned())).collect();
    let new: Vec<(String, Place)> =
        batch.new_pieces().filter_map(|it| Some((it.head.as_ref()?.id.clone(), it.place))).collect();
    for (id, place) in new {
        if let Some(other) = owners.insert(module(&id), id.clone()).filter(|other| *other != id) {
            let finding =
                Finding::warning("rust-name-clash", format!("`{id}` and `{other}` are both `{}` in Rust", module(&id)));
            batch.report(place, finding.help("give one of them another id before you generate code for both"));
        }
    }
}

/// The registry as it will be after the import.
pub(super) fn staged(batch: &Batch, present: &Registry) -> Registry {
    let old = present.texts().map(|(path, text)| (path.to_owned(), text.to_owned()));
    Registry::from_files(old.chain(batch.new_pieces().map(|piece| (piece.path.clone(), piece.text()))))
}

/// Lowers the pieces together with the registry's shared types, and leaves out the pieces that have errors.
fn lower(batch: &mut Batch, present: &Registry, model: &mut Model) -> Vec<NodeId> {
    let mut paths = HashSet::new();
    let mut documents = Vec::new();
    for (index, piece) in batch.pieces.iter().enumerate() {
        let mut root = piece.schema.clone();
        // Several pieces may come from one file, so each gets its own file id, which ties an error to its piece.
        refile(&mut root, FileId(index as u32 + 1));
        let path = if paths.insert(&piece.path) { piece.path.clone() } else { format!("{}.{index}", piece.path) };
        documents.push(Document { path, root });
    }
    for shared in present.types().iter().filter(|shared| !paths.contains(&shared.path)) {
        let root = present.reparse(shared.file);
        documents.extend(root.map(|root| Document { path: shared.path.clone(), root }));
    }
    let mut lowered = model.lower(&documents);
    let is_reported: Vec<bool> = batch.pieces.iter().map(|piece| piece.fate == Fate::LeftOut).collect();
    for problem in lowered.problems.into_iter().filter(|problem| problem.is_error) {
        if let Some(piece) = (problem.place.file.0 as usize).checked_sub(1).filter(|piece| !is_reported[*piece]) {
            let place = Place { file: batch.pieces[piece].place.file, ..problem.place };
            batch.leave_out(
                piece,
                place,
                Finding { help: problem.help, ..Finding::error(problem.code, problem.message) },
            );
        }
    }
    lowered.roots.truncate(batch.pieces.len());
    lowered.roots
}

fn refile(value: &mut Located, file: FileId) {
    value.place.file = file;
    match &mut value.data {
        Data::Array(items) => items.iter_mut().for_each(|item| refile(item, file)),
        Data::Object(entries) => {
            for entry in entries {
                entry.place.file = file;
                refile(&mut entry.value, file);
            }
        }
        _ => {}
    }
}

/// Leaves out each piece that refers to one that was left out.
fn spread(batch: &mut Batch) {
    let mut users = vec![Vec::new(); batch.pieces.len()];
    for (user, piece) in batch.pieces.iter().enumerate() {
        piece.uses.iter().for_each(|used| users[*used].push(user));
    }
    let mut lost: Vec<usize> = (0..users.len()).filter(|piece| batch.pieces[*piece].fate == Fate::LeftOut).collect();
    while let Some(used) = lost.pop() {
        for &user in &users[used] {
            if batch.pieces[user].fate == Fate::New {
                let message = format!("this refers to {}, which could not be imported", batch.pieces[used].name());
                batch.leave_out(user, Place::default(), Finding::error(LEFT_OUT, message));
                lost.push(user);
            }
        }
    }
}

/// Where several pieces have the same event and version, keeps one, and reports the others if they differ.
fn merge_twins(batch: &mut Batch, meanings: &[String]) {
    let yields = |piece: &Piece| piece.head.as_ref().is_some_and(|head| head.yields);
    let mut order: Vec<usize> = (0..meanings.len()).filter(|piece| batch.pieces[*piece].fate == Fate::New).collect();
    order.sort_by_key(|piece| yields(&batch.pieces[*piece]));
    let mut firsts: HashMap<String, usize> = HashMap::new();
    for piece in order {
        let first = *firsts.entry(batch.pieces[piece].path.clone()).or_insert(piece);
        if first == piece {
            continue;
        }
        batch.pieces[piece].fate = Fate::Needless;
        if meanings[first] != meanings[piece] {
            let other = batch.sources.locate(batch.pieces[first].place).map(|at| at.to_string()).unwrap_or_default();
            let (name, place) = (batch.pieces[piece].name(), batch.pieces[piece].place);
            let finding = Finding::error(LEFT_OUT, format!("this is a second, different schema for {name}"))
                .note(format!("the one at {other} was taken"))
                .help("give one of them another name or version");
            let level = if yields(&batch.pieces[piece]) { Level::Warning } else { Level::Error };
            batch.report(place, Finding { level, ..finding });
        }
    }
}

/// Drops the auxiliary types that no remaining piece refers to.
fn prune(batch: &mut Batch) {
    let is_root = |piece: &Piece| !piece.is_auxiliary && piece.fate == Fate::New;
    let mut is_needed: Vec<bool> = batch.pieces.iter().map(is_root).collect();
    let mut pending: Vec<usize> = (0..is_needed.len()).filter(|piece| is_needed[*piece]).collect();
    while let Some(user) = pending.pop() {
        pending.extend(batch.pieces[user].uses.iter().filter(|used| !std::mem::replace(&mut is_needed[**used], true)));
    }
    for (piece, _) in
        batch.pieces.iter_mut().zip(is_needed).filter(|(piece, is_needed)| !is_needed && piece.fate == Fate::New)
    {
        piece.fate = Fate::Needless;
    }
}

fn drop_false_examples(batch: &mut Batch, piece: usize, model: &Model, schema: NodeId) {
    let name = batch.pieces[piece].name();
    let examples = batch.pieces[piece].head.as_mut().and_then(|head| head.keys.remove("examples"));
    let Some(Located { data: Data::Array(examples), .. }) = examples else { return };
    for example in examples {
        match (model.check(schema, &example.to_value(), Reading::Strict), &mut batch.pieces[piece].head) {
            (Ok(()), Some(head)) => head.keys.push("examples", example),
            (Ok(()), None) => {}
            (Err(fault), _) => {
                let place = example.pointer(&fault.pointer).unwrap_or(&example).place;
                batch.not_carried(
                    place,
                    format!("an example of {name} does not fit its schema, and was dropped: {}", fault.message),
                );
            }
        }
    }
}

/// The path, the file and the schema of the registry's contract or type that corresponds to `piece`.
fn counterpart<'r>(registry: &'r Registry, piece: &Piece) -> Option<(&'r str, FileId, NodeId)> {
    match &piece.head {
        Some(head) => {
            registry.event(&head.id)?.version(&head.version).map(|it| (it.path.as_str(), it.file(), it.payload))
        }
        None => {
            let index = registry.types().binary_search_by(|shared| shared.path.cmp(&piece.path)).ok()?;
            registry.types().get(index).map(|it| (it.path.as_str(), it.file, it.schema))
        }
    }
}

fn compare_with_present(batch: &mut Batch, index: usize, meaning: &str, present: &Registry, root: &Path) {
    let piece = &batch.pieces[index];
    let path = match counterpart(present, piece) {
        Some((path, file, schema)) if present.model().canonical(schema) == meaning => {
            let is_same =
                present.reparse(file).is_some_and(|theirs| as_imported(theirs) == as_imported(piece.document()));
            batch.pieces[index].fate = Fate::Present { path: path.to_owned(), is_same };
            return;
        }
        Some((path, ..)) => path.to_owned(),
        None => {
            let paths = ["yaml", "yml", "json"]
                .map(|extension| format!("{}.{extension}", evolvent_registry::stem(&piece.path)));
            let Some(path) = paths.into_iter().find(|path| root.join(path).symlink_metadata().is_ok()) else { return };
            path
        }
    };
    let finding = Finding::error(LEFT_OUT, format!("the registry has {path} already, with another meaning"));
    let help =
        "that file was not touched; give the source a new version or name, or delete the file to take the source's";
    batch.leave_out(index, Place::default(), finding.help(help));
}

/// A document without the keys that the `history` module may add.
fn as_imported(mut document: Located) -> serde_json::Value {
    for key in ["waivers", "status", "deprecation"] {
        document.remove(key);
    }
    document.to_value()
}

/// Loads the new files together with the existing ones, and leaves out those that have errors or a changed meaning.
/// That can happen when a reference resolves to an existing shared type.
fn confirm(batch: &mut Batch, meanings: &[String], present: &Registry) {
    let staged = staged(batch, present);
    let errors = staged.problems().findings.into_iter().filter(|finding| finding.level == Level::Error);
    let mut errors: HashMap<String, Finding> =
        errors.filter_map(|it| Some((it.location.as_ref()?.path.clone(), it))).collect();
    for (index, meaning) in meanings.iter().enumerate() {
        let piece = &batch.pieces[index];
        if piece.fate != Fate::New {
            continue;
        }
        let is_faithful =
            counterpart(&staged, piece).is_some_and(|(.., schema)| staged.model().canonical(schema) == *meaning);
        let unfaithful =
            || Finding::error(LEFT_OUT, "this would change its meaning through a shared type that the registry has");
        if let Some(finding) = errors.remove(&piece.path).or_else(|| (!is_faithful).then(unfaithful)) {
            batch.leave_out(index, Place::default(), finding);
        }
    }
}
