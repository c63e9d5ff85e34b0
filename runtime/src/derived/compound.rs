//! The arrays and objects that the serializer is in the middle of.

use evolvent_schema::Types;
use serde::{Serialize, ser};
use serde_json::Value;

use super::plan::{self, ANY, Array, UNKNOWN};
use super::rules::{Member, Members};
use super::serializer::Slot;
use super::write::{Absence, Failure, Writer};
use crate::envelope::json::push_string;

pub struct Items<'w, 'p> {
    writer: &'w mut Writer<'p>,
    array: &'p Array,
    start: usize,
    count: usize,
}

impl<'w, 'p> Items<'w, 'p> {
    #[inline]
    pub fn new(Slot { writer, node, .. }: Slot<'w, 'p>) -> Result<Self, Failure> {
        let start = writer.out.len();
        writer.open(node, Types::ARRAY, "[")?;
        Ok(Items { writer, array: &node.array, start, count: 0 })
    }

    #[inline]
    fn item<T: Serialize + ?Sized>(&mut self, item: &T) -> Result<(), Failure> {
        let index = self.count;
        if index > 0 {
            self.writer.out.push(',');
        }
        self.count += 1;
        self.writer.value(item, self.array.item(index), Absence::Null).map_err(|failure| failure.within(index))
    }

    #[inline]
    fn finish(self) -> &'w mut Writer<'p> {
        self.writer.close(']');
        self.writer.is_proved &= self.array.proves(&self.writer.out[self.start..], self.count);
        self.writer
    }
}

pub struct Object<'w, 'p> {
    writer: &'w mut Writer<'p>,
    state: State<'p>,
    /// The name of a map's entry whose value is yet to come.
    key: Option<String>,
}

enum State<'p> {
    /// `start` is where the first member goes.
    Writing { members: Members<'p>, start: usize },
    /// Nothing is written until the tag has been found, wherever it stands.
    Seeking { tag: &'p str, cases: &'p [(String, usize)], case: usize },
    /// The one field is JSON text.
    Raw,
}

impl<'w, 'p> Object<'w, 'p> {
    #[inline]
    pub fn new(Slot { writer, node, .. }: Slot<'w, 'p>) -> Result<Self, Failure> {
        let state = match &node.object {
            plan::Object::Record(record) => {
                writer.open(node, Types::OBJECT, "{")?;
                State::Writing { members: Members::new(record), start: writer.out.len() }
            }
            plan::Object::Tagged(tag, cases) => {
                writer.is_proved &= node.proves.intersects(Types::OBJECT);
                State::Seeking { tag, cases, case: UNKNOWN }
            }
        };
        Ok(Object { writer, state, key: None })
    }

    pub fn raw(Slot { writer, .. }: Slot<'w, 'p>) -> Self {
        writer.is_proved = false;
        Object { writer, state: State::Raw, key: None }
    }

    #[inline]
    pub fn member<T: Serialize + ?Sized>(&mut self, name: &str, value: &T) -> Result<(), Failure> {
        let State::Writing { members, start } = &mut self.state else { return self.unwritten(name, value) };
        let before = self.writer.out.len();
        let (member, node, absence) = self.writer.name(members, name, before == *start);
        self.writer.value(value, node, absence).map_err(|failure| failure.within(name))?;
        if self.writer.out.len() > before && !members.add(member) {
            return Err(Failure::new("unique-keys", format_args!("the member {name:?} is written twice")));
        }
        Ok(())
    }

    fn unwritten<T: Serialize + ?Sized>(&mut self, name: &str, value: &T) -> Result<(), Failure> {
        match &mut self.state {
            State::Seeking { tag, cases, case } if name == *tag => {
                *case = to_value(value)?.as_str().map_or(UNKNOWN, |tag| plan::case(cases, tag));
            }
            State::Raw => self.writer.out.push_str(to_value(value)?.as_str().unwrap_or_default()),
            _ => {}
        }
        Ok(())
    }

    #[inline]
    fn finish(self) -> &'w mut Writer<'p> {
        match self.state {
            State::Writing { members, .. } => {
                self.writer.close('}');
                self.writer.is_proved &= members.are_complete();
            }
            State::Seeking { case, .. } => self.writer.case = Some(case),
            State::Raw => {}
        }
        self.writer
    }
}

impl<'p> Writer<'p> {
    /// Writes a member's name, and gives what the plan has for its value.
    fn name(&mut self, members: &mut Members<'p>, name: &str, is_first: bool) -> (Option<&'p Member>, usize, Absence) {
        let (record, start) = (members.record, self.out.len());
        let Some(member) = members.find(name) else {
            self.out.push_str(if is_first { "" } else { "," });
            push_string(&mut self.out, name);
            self.out.push(':');
            let node = record.other(name);
            // As a field that only another case of a union has.
            let is_stray = record.declares_all && node == ANY;
            return (None, node, if is_stray { Absence::Cut(start) } else { self.absence(name, node, start) });
        };
        self.out.push_str(&member.spelled[usize::from(is_first)..]);
        let is_required = record.required & member.bit != 0;
        (Some(member), member.node, if is_required { Absence::Null } else { self.absence(name, member.node, start) })
    }
}

/// The content of an externally tagged variant, inside the object that names it.
pub struct Variant<C>(C);

impl<C> Variant<C> {
    pub fn new<'w, 'p>(
        Slot { writer, .. }: Slot<'w, 'p>,
        name: &str,
        content: fn(Slot<'w, 'p>) -> Result<C, Failure>,
    ) -> Result<Self, Failure> {
        // Such variants form an untagged union, which is the evaluator's to judge.
        let node = writer.unknown();
        writer.open(node, Types::OBJECT, "{")?;
        push_string(&mut writer.out, name);
        writer.out.push(':');
        content(Slot { writer, node, absence: Absence::Null }).map(Variant)
    }
}

fn to_value<T: Serialize + ?Sized>(value: &T) -> Result<Value, Failure> {
    serde_json::to_value(value).map_err(ser::Error::custom)
}

macro_rules! sequences {
    ($($trait:ident::$method:ident)*) => {$(
        impl ser::$trait for Items<'_, '_> {
            type Ok = ();
            type Error = Failure;

            #[inline]
            fn $method<T: Serialize + ?Sized>(&mut self, item: &T) -> Result<(), Failure> {
                self.item(item)
            }

            #[inline]
            fn end(self) -> Result<(), Failure> {
                self.finish();
                Ok(())
            }
        }
    )*};
}

sequences!(SerializeSeq::serialize_element SerializeTuple::serialize_element SerializeTupleStruct::serialize_field);

impl ser::SerializeTupleVariant for Variant<Items<'_, '_>> {
    type Ok = ();
    type Error = Failure;

    fn serialize_field<T: Serialize + ?Sized>(&mut self, item: &T) -> Result<(), Failure> {
        self.0.item(item)
    }

    fn end(self) -> Result<(), Failure> {
        self.0.finish().close('}');
        Ok(())
    }
}

impl ser::SerializeMap for Object<'_, '_> {
    type Ok = ();
    type Error = Failure;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<(), Failure> {
        self.key = Some(match to_value(key)? {
            Value::String(name) => name,
            scalar @ (Value::Number(_) | Value::Bool(_)) => scalar.to_string(),
            _ => return Err(ser::Error::custom("a map's key must be a string, a number or a boolean")),
        });
        Ok(())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Failure> {
        let name = self.key.take().ok_or_else(|| <Failure as ser::Error>::custom("a map's value has no key"))?;
        self.member(&name, value)
    }

    fn end(self) -> Result<(), Failure> {
        self.finish();
        Ok(())
    }
}

impl ser::SerializeStruct for Object<'_, '_> {
    type Ok = ();
    type Error = Failure;

    #[inline]
    fn serialize_field<T: Serialize + ?Sized>(&mut self, name: &'static str, value: &T) -> Result<(), Failure> {
        self.member(name, value)
    }

    #[inline]
    fn end(self) -> Result<(), Failure> {
        self.finish();
        Ok(())
    }
}

impl ser::SerializeStructVariant for Variant<Object<'_, '_>> {
    type Ok = ();
    type Error = Failure;

    fn serialize_field<T: Serialize + ?Sized>(&mut self, name: &'static str, value: &T) -> Result<(), Failure> {
        self.0.member(name, value)
    }

    fn end(self) -> Result<(), Failure> {
        self.0.finish().close('}');
        Ok(())
    }
}
