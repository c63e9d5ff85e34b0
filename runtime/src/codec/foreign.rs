//! A user's own type in place of a format or a shared type.

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::{Checks, Codec, Reader, Result, Writer, invalid};

/// The codec of any serde type. Its JSON is validated against the contract on reading and on writing.
pub struct Foreign;

impl<T: Serialize + DeserializeOwned> Codec<T> for Foreign {
    fn read(reader: &mut Reader<'_>, checks: Checks) -> Result<T> {
        let start = reader.scanner.at;
        Value::read(reader, checks)?;
        serde_json::from_slice(&reader.json_since(start)).map_err(refusal::<T>)
    }

    fn write(value: &T, writer: &mut Writer<'_>, checks: Checks) -> Result<()> {
        let start = writer.out.len();
        serde_json::to_writer(&mut writer.out, value).map_err(refusal::<T>)?;
        let mut written = Reader::new(&writer.out[start..], writer.reading)?;
        written.depth = writer.depth;
        Value::read(&mut written, if writer.is_unchecked { &[] } else { checks }).map(drop)
    }
}

#[cold]
fn refusal<T>(cause: serde_json::Error) -> crate::Error {
    let place = format!(" at line {} column {}", cause.line(), cause.column());
    invalid(
        "type",
        format!("`{}` refuses the value: {}", std::any::type_name::<T>(), cause.to_string().replace(&place, "")),
    )
}
