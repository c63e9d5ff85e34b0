//! `evolvent lock`.

use evolvent_registry::{Contract, LOCK_FILE};
use serde_json::{Value, json};

use crate::context::{Context, Format, Outcome, Refused, exit_code};

#[derive(clap::Args)]
pub struct Arguments {
    /// Write nothing, and exit with 1 if there is something to publish
    #[arg(long)]
    check: bool,
}

pub fn run(arguments: &Arguments, context: &Context) -> Outcome {
    let registry = context.open()?;
    let publication = registry.publication().map_err(Refused)?;
    context.eprint(publication.report.render(true));
    if !arguments.check {
        publication.write()?;
    }
    if context.format == Format::Json {
        let entry = |contract: &&Contract| json!({"event": contract.id, "version": contract.version.to_string(), "status": contract.status.name()});
        let listed = |contracts: &[&Contract]| contracts.iter().map(entry).collect::<Value>();
        context.print_json(&json!({"added": listed(&publication.added), "updated": listed(&publication.updated)}))?;
    } else {
        let (add, update) =
            if arguments.check { ("not published:", "not recorded:") } else { ("published", "recorded") };
        let added = publication.added.iter().map(|contract| format!("{add} {contract}\n"));
        let updated =
            publication.updated.iter().map(|contract| format!("{update} {contract} as {}\n", contract.status));
        context.print(added.chain(updated).collect::<String>())?;
        if publication.mends() {
            let news = if arguments.check { "has conflict markers or a repeated line" } else { "is mended" };
            context.print(format_args!("{LOCK_FILE} {news}\n"))?;
        }
        if let Some(edition) = publication.new_edition() {
            let news = if arguments.check { "does not record" } else { "now records" };
            context.print(format_args!("{LOCK_FILE} {news} the move to edition {edition}\n"))?;
        }
        if publication.migrates() {
            let news = if arguments.check { "has format 1, and `evolvent lock` brings it to" } else { "now has" };
            context.print(format_args!("{LOCK_FILE} {news} format 2, which records each version's interface\n"))?;
        }
        let languages = publication.new_languages();
        for language in &languages {
            let news = if arguments.check { "lacks the names in" } else { "now has the names in" };
            let help = if arguments.check { ", and `evolvent lock` adds them" } else { "" };
            context.print(format_args!("{LOCK_FILE} {news} {}{help}\n", language.title()))?;
        }
        if publication.is_current() && !publication.migrates() && languages.is_empty() {
            context.print(format_args!("{LOCK_FILE} is up to date\n"))?;
        } else if arguments.check && !publication.is_current() {
            context.print(format_args!("run `evolvent lock`, and commit {LOCK_FILE}\n"))?;
        }
    }
    Ok(exit_code(arguments.check && !publication.is_current()))
}
