//! A serde serializer that maps values to JSON as `serde_json` does, and checks each against the plan.

use std::fmt::{Display, Write};

use evolvent_schema::Types;
use serde::Serialize;
use serde::ser::{self, Serializer};

use super::compound::{Items, Object, Variant};
use super::proving_writer::{Absence, Failure, Slot};
use crate::json::{write_float, write_integer, write_string};

impl Slot<'_, '_> {
    #[inline]
    fn integer(self, value: impl itoa::Integer + TryInto<i128> + TryInto<u32>) -> Result<(), Failure> {
        self.writer.is_proved &= value.try_into().is_ok_and(|value| self.node.proves_integer(value));
        write_integer(&mut self.writer.out, value);
        Ok(())
    }

    #[inline]
    fn check_float(&mut self, value: f64) -> Result<(), Failure> {
        // `serde_json` would write `null`.
        if !value.is_finite() {
            return Err(Failure::new("type", format_args!("expected a finite number, found {value}")));
        }
        self.writer.is_proved &= self.node.proves_float(value);
        Ok(())
    }
}

macro_rules! integers {
    ($($method:ident($type:ty))*) => {$(
        #[inline]
        fn $method(self, value: $type) -> Result<(), Failure> {
            self.integer(value)
        }
    )*};
}

impl<'w, 'p> Serializer for Slot<'w, 'p> {
    type Ok = ();
    type Error = Failure;
    type SerializeSeq = Items<'w, 'p>;
    type SerializeTuple = Items<'w, 'p>;
    type SerializeTupleStruct = Items<'w, 'p>;
    type SerializeTupleVariant = Variant<Items<'w, 'p>>;
    type SerializeMap = Object<'w, 'p>;
    type SerializeStruct = Object<'w, 'p>;
    type SerializeStructVariant = Variant<Object<'w, 'p>>;

    integers! {
        serialize_i8(i8) serialize_i16(i16) serialize_i32(i32) serialize_i64(i64) serialize_i128(i128)
        serialize_u8(u8) serialize_u16(u16) serialize_u32(u32) serialize_u64(u64) serialize_u128(u128)
    }

    #[inline]
    fn serialize_bool(self, value: bool) -> Result<(), Failure> {
        self.writer.literal(self.node, Types::BOOLEAN, if value { "true" } else { "false" });
        Ok(())
    }

    fn serialize_f32(mut self, value: f32) -> Result<(), Failure> {
        // Check the digits that are written: `0.1_f32 as f64` is not the 0.1 that a reader will parse.
        let mut buffer = zmij::Buffer::new();
        let text = buffer.format(value);
        self.check_float(text.parse().unwrap_or(f64::NAN)).map(|()| self.writer.out.extend_from_slice(text.as_bytes()))
    }

    fn serialize_f64(mut self, value: f64) -> Result<(), Failure> {
        self.check_float(value).map(|()| write_float(&mut self.writer.out, value))
    }

    fn serialize_char(self, value: char) -> Result<(), Failure> {
        self.serialize_str(value.encode_utf8(&mut [0; 4]))
    }

    fn serialize_str(self, text: &str) -> Result<(), Failure> {
        self.writer.is_proved &= self.node.proves_text(text);
        write_string(&mut self.writer.out, text);
        Ok(())
    }

    /// Formats into one buffer for the whole event, which saves an allocation for each timestamp.
    fn collect_str<T: Display + ?Sized>(self, value: &T) -> Result<(), Failure> {
        let mut text = std::mem::take(&mut self.writer.formatted);
        text.clear();
        text.reserve(64);
        write!(text, "{value}").map_err(<Failure as ser::Error>::custom)?;
        Slot { writer: self.writer, ..self }.serialize_str(&text)?;
        self.writer.formatted = text;
        Ok(())
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Result<(), Failure> {
        self.collect_seq(bytes)
    }

    #[inline]
    fn serialize_none(self) -> Result<(), Failure> {
        self.writer.none(self.node, self.absence);
        Ok(())
    }

    #[inline]
    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<(), Failure> {
        value.serialize(Slot { absence: Absence::Null, ..self })
    }

    fn serialize_unit(self) -> Result<(), Failure> {
        self.writer.literal(self.node, Types::NULL, "null");
        Ok(())
    }

    fn serialize_unit_struct(self, _: &'static str) -> Result<(), Failure> {
        self.serialize_unit()
    }

    #[inline]
    fn serialize_unit_variant(self, _: &'static str, _: u32, variant: &'static str) -> Result<(), Failure> {
        self.serialize_str(variant)
    }

    #[inline]
    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: &'static str, value: &T) -> Result<(), Failure> {
        value.serialize(self)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        value: &T,
    ) -> Result<(), Failure> {
        let mut object = Object::new(self)?;
        object.member(variant, &Some(value))?;
        ser::SerializeMap::end(object)
    }

    #[inline]
    fn serialize_seq(self, _: Option<usize>) -> Result<Items<'w, 'p>, Failure> {
        Items::new(self)
    }

    fn serialize_tuple(self, _: usize) -> Result<Items<'w, 'p>, Failure> {
        Items::new(self)
    }

    fn serialize_tuple_struct(self, _: &'static str, _: usize) -> Result<Items<'w, 'p>, Failure> {
        Items::new(self)
    }

    fn serialize_tuple_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Result<Self::SerializeTupleVariant, Failure> {
        Variant::new(self, variant, Items::new)
    }

    #[inline]
    fn serialize_map(self, _: Option<usize>) -> Result<Object<'w, 'p>, Failure> {
        Object::new(self)
    }

    #[inline]
    fn serialize_struct(self, name: &'static str, _: usize) -> Result<Object<'w, 'p>, Failure> {
        // `RawValue`, and `Number` under `arbitrary_precision`, serialize as a struct that holds JSON text.
        if name.starts_with("$serde_json::private::") { Ok(Object::raw(self)) } else { Object::new(self) }
    }

    fn serialize_struct_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Result<Self::SerializeStructVariant, Failure> {
        Variant::new(self, variant, Object::new)
    }
}
