//! Builds a program in each language around generated code, and asks it to read and write events.
//!
//! A program takes one line for each event: the type's path, the reading and the JSON, with tabs between them. The
//! reading is `strict`, `tolerant` or a version. It gives one line back, which `answers.rs` reads.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use evolvent_codegen::Builder;
use evolvent_registry::interface::{portable, rust};
use evolvent_registry::text::write_if_changed;
use evolvent_registry::{Contract, Language, Registry};

use crate::answers::Answer;
use crate::in_repository;

pub const LANGUAGES: [Language; 3] = [Language::Rust, Language::TypeScript, Language::Python];

/// The code of one registry, in a module or a folder of this name.
pub struct Side<'r> {
    pub name: &'static str,
    pub registry: &'r Registry,
    pub builder: Builder,
}

impl<'r> Side<'r> {
    pub fn new(name: &'static str, registry: &'r Registry) -> Side<'r> {
        Side { name, registry, builder: Builder::new("") }
    }

    /// Where the programs find the type of an event.
    pub fn path(&self, contract: &Contract) -> String {
        let module = portable::module_name(self.registry.settings(), &contract.id);
        let interface = self.registry.portable_interface(contract);
        format!("{}/{module}/{}:{}", self.name, contract.major().module(), portable::type_name(&interface.defs[0]))
    }

    pub fn contracts(&self) -> impl Iterator<Item = &'r Contract> + use<'r> {
        self.registry.events().iter().map(|event| event.latest())
    }
}

pub struct Request {
    pub path: String,
    pub reading: &'static str,
    pub json: String,
}

/// A scratch folder with a subfolder for each language.
pub struct Programs {
    pub folder: PathBuf,
    name: &'static str,
}

impl Programs {
    /// Writes the generated TypeScript and Python. More files may be added before they are compiled.
    pub fn new(name: &'static str, sides: &[Side<'_>]) -> Programs {
        let programs = Programs { folder: Path::new(env!("CARGO_TARGET_TMPDIR")).join("languages").join(name), name };
        for language in [Language::TypeScript, Language::Python] {
            let _ = fs::remove_dir_all(programs.home(language));
            for side in sides {
                let folder = side.builder.render_folder(side.registry, language).unwrap();
                folder.changes(&programs.home(language).join(side.name)).unwrap().apply().unwrap();
            }
        }
        programs
    }

    pub fn home(&self, language: Language) -> PathBuf {
        self.folder.join(language.name())
    }

    pub fn write(&self, language: Language, path: &str, text: &str) {
        write_if_changed(&self.home(language).join(path), text.as_bytes()).unwrap();
    }

    /// Copies a file of `drivers/`.
    pub fn add_driver(&self, language: Language, name: &str) {
        self.write(language, name, &fs::read_to_string(in_repository("tests/languages/drivers").join(name)).unwrap());
    }

    /// Builds the three programs that [`ask`](Self::ask) runs.
    pub fn build(&self, sides: &[Side<'_>]) {
        let (mut modules, mut routes) = (String::new(), String::new());
        for side in sides {
            let (name, settings) = (side.name, side.registry.settings());
            self.write(Language::Rust, &format!("{name}.rs"), &side.builder.render_unformatted(side.registry).unwrap());
            modules += &format!("mod {name} {{ include!(\"{name}.rs\"); }}\n");
            for contract in side.contracts() {
                let (module, major) = (rust::module_name(settings, &contract.id), contract.major().module());
                let ty = format!("{name}::r#{module}::{major}::{}", side.registry.interface(contract).rust_name());
                routes += &format!("({:?}, answer::<{ty}>),\n", side.path(contract));
            }
        }
        self.write(Language::Rust, "routes.rs", &format!("{modules}const ROUTES: &[(&str, Route)] = &[\n{routes}];\n"));
        for (language, driver) in LANGUAGES.into_iter().zip(["driver.rs", "driver.ts", "driver.py"]) {
            self.add_driver(language, driver);
        }
        self.compile_rust();
        self.compile_typescript();
    }

    fn compile_rust(&self) {
        let (name, runtime) = (self.name, serde_json::json!(in_repository("runtime")));
        let manifest = format!(
            "[workspace]\n[package]\nname = \"{name}\"\nedition = \"2024\"\n[dependencies]\nevolvent.path = {runtime}\n\
             [profile.dev]\ndebug = false\nincremental = false\n[[bin]]\nname = \"{name}\"\npath = \"driver.rs\"\n"
        );
        self.write(Language::Rust, "Cargo.toml", &manifest);
        fs::copy(in_repository("Cargo.lock"), self.home(Language::Rust).join("Cargo.lock")).unwrap();
        let mut cargo = Command::new(env!("CARGO"));
        self.run(Language::Rust, cargo.args(["build", "--quiet", "--offline", "--target-dir"]).arg(rust_target()));
    }

    /// Type-checks every TypeScript file, and writes its JavaScript beside it.
    pub fn compile_typescript(&self) {
        let modules = in_repository("target/npm/node_modules").canonicalize().expect("run `.ci/run languages`");
        let options = serde_json::json!({"compilerOptions": {
            "strict": true, "module": "nodenext", "target": "es2022", "skipLibCheck": true, "types": ["node"],
        }});
        self.write(Language::TypeScript, "tsconfig.json", &options.to_string());
        self.write(Language::TypeScript, "package.json", r#"{"type": "module"}"#);
        #[cfg(unix)]
        std::os::unix::fs::symlink(&modules, self.home(Language::TypeScript).join("node_modules")).unwrap();
        self.run(Language::TypeScript, &mut Command::new(modules.join(".bin/tsc")));
    }

    /// Type-checks these Python files, and what they import.
    pub fn check_python(&self, files: &[&str]) {
        self.run(Language::Python, Command::new("mypy").args(["--strict", "--cache-dir=../mypy"]).args(files));
    }

    /// The command that runs a driver. Rust has only one.
    pub fn command(&self, language: Language, driver: &str) -> Command {
        let (program, file) = match language {
            Language::Rust => return Command::new(rust_target().join("debug").join(self.name)),
            Language::TypeScript => ("node", format!("{driver}.js")),
            _ => ("python3", format!("{driver}.py")),
        };
        let mut command = Command::new(program);
        command.arg(file);
        command
    }

    /// Runs a command in a language's folder, and returns its output.
    pub fn run(&self, language: Language, command: &mut Command) -> String {
        let output = command.current_dir(self.home(language)).output().unwrap_or_else(|it| panic!("{command:?}: {it}"));
        let [out, errors] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
        assert!(output.status.success(), "{command:?}:\n{out}{errors}");
        out.into_owned()
    }

    /// Runs a driver on some lines, and returns as many.
    pub fn converse(&self, language: Language, driver: &str, lines: &[String]) -> Vec<String> {
        self.write(language, "input.txt", &lines.iter().map(|line| format!("{line}\n")).collect::<String>());
        let input = File::open(self.home(language).join("input.txt")).unwrap();
        let output = self.run(language, self.command(language, driver).stdin(input));
        let answers: Vec<String> = output.lines().map(str::to_owned).collect();
        assert_eq!(answers.len(), lines.len(), "{language}");
        answers
    }

    /// For each request, the answer of each language.
    pub fn ask(&self, requests: &[Request]) -> Vec<[Answer; 3]> {
        let lines = Vec::from_iter(requests.iter().map(|it| format!("{}\t{}\t{}", it.path, it.reading, it.json)));
        let answers = LANGUAGES.map(|language| self.converse(language, "driver", &lines));
        (0..lines.len()).map(|index| answers.each_ref().map(|lines| Answer::parse(&lines[index]))).collect()
    }
}

/// `tests/promise` builds the runtime there with the same settings.
fn rust_target() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("promise/target")
}
