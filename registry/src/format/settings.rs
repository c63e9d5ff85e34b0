//! The settings file: `evolvent.yaml`.

use std::collections::BTreeMap;

use evolvent_schema::Located;
pub use evolvent_standards::Standard;

use super::reader::{Read, Reader};
use crate::{Edition, Finding, Policy};

record! {
    /// The settings of a registry.
    #[derive(Default)]
    pub struct Settings in "the settings file" {
        required {
            /// The version of the registry's file formats: 1.
            #[cfg_attr(feature = "schemars", schemars(with = "u8", extend("const" = 1)))]
            format: FormatOne,
        }
        optional {
            /// The registry's title, for its pages.
            pub name: Option<String>,
            /// What the registry holds, in Markdown.
            pub description: Option<String>,
            /// A prefix such as `com.example`. CloudEvents types include it, and Rust names omit it.
            pub namespace: Option<String>,
            /// The default compatibility policy.
            pub policy: Policy,
            /// Whether `backward`, `forward` and `full` compare with all earlier versions of the major (the default).
            pub transitive: Option<bool>,
            /// What `additionalProperties: true` means beside `properties`.
            pub open_objects: OpenObjects,
            /// The standards whose naming rules the events must follow.
            pub standards: Vec<Standard>,
            /// The languages whose names are checked and locked. The default is Rust alone.
            languages: Option<Vec<Language>>,
            /// The edition of the generated Rust: 1 (the default) or 2.
            #[cfg_attr(feature = "schemars", schemars(with = "u8", extend("enum" = [1, 2])))]
            pub edition: Edition,
            /// Overrides the levels of lints.
            pub lints: BTreeMap<String, LintLevel>,
        }
    }
}

impl Settings {
    /// Whether the names of this language are checked and locked.
    pub fn lists(&self, language: Language) -> bool {
        self.languages.as_deref().unwrap_or(&[Language::Rust]).contains(&language)
    }

    /// The listed languages that print the portable interface.
    pub(crate) fn portable_languages(&self) -> impl Iterator<Item = Language> {
        Language::ALL.into_iter().filter(|language| *language != Language::Rust && self.lists(*language))
    }

    pub(crate) fn unlist(&mut self, language: Language) {
        self.languages = Some(Language::ALL.into_iter().filter(|it| *it != language && self.lists(*it)).collect());
    }
}

words! {
    /// A language that code is generated in.
    #[non_exhaustive]
    pub enum Language {
        /// Rust.
        Rust = "rust",
        /// TypeScript.
        TypeScript = "typescript",
        /// Python.
        Python = "python",
    }
}

impl Language {
    pub(crate) const ALL: [Language; 3] = [Language::Rust, Language::TypeScript, Language::Python];

    /// The name in prose.
    pub fn title(self) -> &'static str {
        match self {
            Language::Rust => "Rust",
            Language::TypeScript => "TypeScript",
            Language::Python => "Python",
        }
    }
}

/// The `format` key, which must be 1.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct FormatOne;

impl Read for FormatOne {
    fn read(value: &Located, reader: &mut Reader<'_>) -> Option<FormatOne> {
        match String::read(value, reader)?.as_str() {
            "1" | "1.0" => Some(FormatOne),
            other => {
                let message = format!("this file has format {other}, and this release of Evolvent reads format 1");
                reader.refuse(value.place, Finding::error("unknown-format", message).help("use a newer Evolvent"))
            }
        }
    }
}

impl Read for Standard {
    fn read(value: &Located, reader: &mut Reader<'_>) -> Option<Standard> {
        reader.word(value, &Standard::ALL.map(Standard::name)).map(|index| Standard::ALL[index])
    }
}

words! {
    /// What `additionalProperties: true` means beside `properties`.
    #[derive(Default)]
    pub enum OpenObjects {
        /// Producers may write any extra member, so declaring a new member later is a breaking change.
        #[default]
        Literal = "literal",
        /// Consumers tolerate extra members, but producers write only the declared ones.
        Ordinary = "ordinary",
    }
}

words! {
    /// The level of a lint.
    pub enum LintLevel {
        /// The lint is disabled.
        Off = "off",
        /// It gives a warning.
        Warning = "warning",
        /// It fails the check.
        Error = "error",
    }
}
