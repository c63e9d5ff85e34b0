//! `docs`.

use std::path::PathBuf;
use std::process::ExitCode;

use evolvent_registry::Registry;
use evolvent_site::{Preview, Site, Watcher};
use serde_json::json;

use crate::context::{Context, Failure, Format, Outcome, Refused};

pub const EXAMPLES: &str = "\
Examples:
  evolvent docs --out site
  evolvent docs --serve
  evolvent docs --write-templates theme
  evolvent docs --out site --templates theme";

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("action").args(["out", "serve", "write_templates"]).required(true).multiple(true))]
pub struct Docs {
    /// The folder to write the pages to; other files in it are left alone
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Preview the pages on 127.0.0.1, and rebuild them when a file changes
    #[arg(long)]
    serve: bool,
    /// The preview's port; 0 takes any free one
    #[arg(long, default_value_t = 4000, requires = "serve")]
    port: u16,
    /// A folder whose templates and assets replace the built-in ones
    #[arg(long, value_name = "DIR")]
    templates: Option<PathBuf>,
    /// Copy the built-in templates and assets into a folder, to edit them
    #[arg(long, value_name = "DIR", conflicts_with_all = ["out", "serve", "templates"])]
    write_templates: Option<PathBuf>,
}

pub fn run(docs: &Docs, context: &Context) -> Outcome {
    if let Some(folder) = &docs.write_templates {
        let written = evolvent_site::write_templates(folder)?;
        match context.format {
            Format::Json => context.print_json(&json!({"out": folder.to_string_lossy(), "changed": written}))?,
            _ => context.print(format_args!("wrote {written} files to {}\n", folder.display()))?,
        }
    } else if docs.serve {
        docs.serve(context)?;
    } else {
        docs.write(&context.load_checked()?, context)?;
    }
    Ok(ExitCode::SUCCESS)
}

impl Docs {
    fn site<'r>(&self, registry: &'r Registry) -> Site<'r> {
        self.templates.iter().fold(Site::new(registry), Site::templates)
    }

    fn write(&self, registry: &Registry, context: &Context) -> Result<(), Failure> {
        let Some(out) = &self.out else { return Ok(()) };
        let written = self.site(registry).write(out)?;
        for path in &written.kept {
            let path = out.join(path);
            context.eprint(format_args!(
                "warning: {} is no longer part of the site, but was edited, so it stays\n",
                path.display()
            ));
        }
        let (files, changed, removed) = (written.files, written.changed, written.removed);
        if context.format == Format::Json {
            let out = out.to_string_lossy();
            let summary =
                json!({"out": out, "files": files, "changed": changed, "removed": removed, "kept": written.kept});
            return context.print_json(&summary);
        }
        let home = out.join("index.html");
        context.print(format_args!("{files} files ({changed} changed, {removed} removed); open {}\n", home.display()))
    }

    /// Runs until the process is stopped.
    fn serve(&self, context: &Context) -> Result<(), Failure> {
        let mut watcher = Watcher::new(&context.root()?, self.templates.as_deref());
        let registry = load(context, &mut watcher)?;
        let preview = Preview::start(&self.site(&registry), self.port)?;
        self.write(&registry, context)?;
        drop(registry);
        let url = format!("http://{}/", preview.address());
        match context.format {
            Format::Json => context.print_json(&json!({"url": url}))?,
            _ => context.print(format_args!("serving {url} (stop with Ctrl-C)\n"))?,
        }
        loop {
            watcher.wait();
            let rebuilt = load(context, &mut watcher).and_then(|registry| {
                preview.show(&self.site(&registry))?;
                self.write(&registry, context)
            });
            match rebuilt {
                Ok(()) => context.eprint("rebuilt\n"),
                Err(failure) => {
                    let findings = failure.downcast_ref().map(|Refused(report)| report.to_string());
                    preview.show_problem(&findings.unwrap_or_else(|| format!("error: {failure}")));
                    context.finish(Err(failure));
                }
            }
        }
    }
}

fn load(context: &Context, watcher: &mut Watcher) -> Result<Registry, Failure> {
    let registry = context.open()?;
    watcher.follow(&registry);
    context.accept(registry.check())?;
    Ok(registry)
}
