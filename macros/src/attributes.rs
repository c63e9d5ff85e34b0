//! Reads `#[event(…)]`.

use evolvent_registry::Version;
use evolvent_schema::nearest;
use proc_macro2::Span;
use quote::ToTokens;
use syn::meta::ParseNestedMeta;
use syn::{Attribute, Data, DeriveInput, Error, LitStr, Result, Token};

const KEYS: [&str; 6] = ["id", "version", "registry", "code_first", "standalone", "view"];
const EXAMPLE: &str = r#"`#[event(id = "order.placed", version = "1.0.0")]`"#;

/// The arguments of `#[event(…)]`, which name the type's contract.
pub struct Attributes {
    pub id: LitStr,
    pub version: Version,
    pub version_span: Span,
    pub registry: Option<LitStr>,
    pub mode: Mode,
}

/// How the type relates to its contract.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Mode {
    /// It is compared with the contract.
    #[default]
    Whole,
    /// It is compared with the contract, but is only read, so it may leave members out.
    View,
    /// The contract is written from it.
    CodeFirst,
    /// It has no contract.
    Standalone,
}

#[derive(Default)]
struct Given {
    id: Option<LitStr>,
    version: Option<LitStr>,
    registry: Option<LitStr>,
    mode: Option<(Mode, String)>,
}

impl Attributes {
    pub fn of(input: &DeriveInput) -> Result<Attributes> {
        refuse_misplaced(&input.data)?;
        let mut given = Given::default();
        for attribute in ours(&input.attrs) {
            attribute.parse_nested_meta(|meta| given.read(&meta))?;
        }
        let missing = |key: &str| match ours(&input.attrs).next() {
            Some(attribute) => Error::new_spanned(attribute, format!("`{key}` is missing, as in {EXAMPLE}")),
            None => Error::new_spanned(&input.ident, format!("an event names its contract, as in {EXAMPLE}")),
        };
        let (id, version) = (given.id.ok_or_else(|| missing("id"))?, given.version.ok_or_else(|| missing("version"))?);
        let number = Version::parse(&version.value()).ok().filter(|it| it.pre.is_empty() && it.build.is_empty());
        let malformed = || Error::new(version.span(), "expected a version of three numbers, such as \"1.0.0\"");
        let mode = given.mode.map(|(mode, _)| mode).unwrap_or_default();
        if let (Mode::Standalone, Some(folder)) = (mode, &given.registry) {
            return Err(Error::new(folder.span(), "a `standalone` event has no registry"));
        }
        // In a registry the lint `id-pattern` tells of this, but nothing lints a standalone event.
        if mode == Mode::Standalone && id.value().contains(char::is_whitespace) {
            return Err(Error::new(id.span(), "an id has no spaces; join its words with dots, as in `order.placed`"));
        }
        Ok(Attributes {
            id,
            version: number.ok_or_else(malformed)?,
            version_span: version.span(),
            registry: given.registry,
            mode,
        })
    }

    /// The registry's folder as the user wrote it, relative to the crate's root.
    pub fn folder(&self) -> String {
        self.registry.as_ref().map_or("contracts".to_owned(), |folder| folder.value())
    }
}

impl Given {
    fn read(&mut self, meta: &ParseNestedMeta<'_>) -> Result<()> {
        let key = meta.path.to_token_stream().to_string();
        let slot = match key.as_str() {
            "id" => &mut self.id,
            "version" => &mut self.version,
            "registry" => &mut self.registry,
            "code_first" => return self.choose(meta, Mode::CodeFirst, key),
            "standalone" => return self.choose(meta, Mode::Standalone, key),
            "view" => return self.choose(meta, Mode::View, key),
            _ => {
                let help = match nearest(&key, KEYS) {
                    Some(near) => format!("did you mean `{near}`?"),
                    None => format!("the keys are `{}`", KEYS.join("`, `")),
                };
                return Err(meta.error(format!("unknown key `{key}`; {help}")));
            }
        };
        if slot.is_some() {
            return Err(meta.error(format!("`{key}` is given twice")));
        }
        let wanted = format!("`{key}` takes a string, as in `{key} = \"…\"`");
        let value = meta.value().map_err(|_| meta.error(&wanted))?;
        *slot = Some(value.parse().map_err(|error| Error::new(error.span(), wanted))?);
        Ok(())
    }

    fn choose(&mut self, meta: &ParseNestedMeta<'_>, mode: Mode, key: String) -> Result<()> {
        if !meta.input.is_empty() && !meta.input.peek(Token![,]) {
            return Err(meta.error(format!("`{key}` takes no value")));
        }
        match self.mode.replace((mode, key.clone())) {
            Some((other, earlier)) if other != mode => Err(meta.error(format!("`{key}` cannot go with `{earlier}`"))),
            _ => Ok(()),
        }
    }
}

fn ours(attributes: &[Attribute]) -> impl Iterator<Item = &Attribute> {
    attributes.iter().filter(|attribute| attribute.path().is_ident("event"))
}

fn refuse_misplaced(data: &Data) -> Result<()> {
    let of_fields = |fields: &syn::Fields| fields.iter().flat_map(|field| ours(&field.attrs)).next().cloned();
    let misplaced = match data {
        Data::Struct(data) => of_fields(&data.fields),
        Data::Enum(data) => {
            data.variants.iter().find_map(|variant| ours(&variant.attrs).next().cloned().or(of_fields(&variant.fields)))
        }
        Data::Union(_) => None,
    };
    let message = "`#[event]` goes on the type; a field or a variant is described by its `#[serde]` attributes";
    misplaced.map_or(Ok(()), |attribute| Err(Error::new_spanned(attribute, message)))
}
