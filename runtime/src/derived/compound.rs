//! The serializer's state for arrays, objects and enum variants.

use evolvent_schema::Types;
use serde::{Serialize, ser};
use serde_json::Value;

use super::objects::{Member, Members, ObjectRule};
use super::plan::{self, Array};
use super::proving_writer::{Absence, Failure, ProvingWriter, Slot};
use super::rules::{ANY, UNKNOWN};
use crate::json::write_key;

pub struct Items<'w, 'p> {
    writer: &'w mut ProvingWriter<'p>,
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
        self.writer.separate(index == 0);
        self.count += 1;
        self.writer.value(item, self.array.item(index), Absence::Null).map_err(|failure| failure.within(index))
    }

    #[inline]
    fn finish(self) -> &'w mut ProvingWriter<'p> {
        self.writer.close(b']');
        self.writer.is_proved &= self.array.proves(&self.writer.out[self.start..], self.count);
        self.writer
    }
}

pub struct Object<'w, 'p> {
    writer: &'w mut ProvingWriter<'p>,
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

    /// Inlined into a derived `Serialize`, the name is a constant, so its hash is too, and comparing it needs no call.
    #[inline(always)]
    pub fn member<T: Serialize + ?Sized>(&mut self, name: &str, value: &T) -> Result<(), Failure> {
        let State::Writing { members, start } = &mut self.state else { return self.unwritten(name, value) };
        let (writer, record) = (&mut *self.writer, members.record);
        let before = writer.out.len();
        let member = record.member(name);
        let (node, absence) = match member {
            Some(member) => (member.node, writer.declared(record, member, before == *start)),
            None => writer.undeclared(record, name, before == *start),
        };
        writer.value(value, node, absence).map_err(|failure| failure.within(name))?;
        if writer.out.len() > before && !members.add(member) {
            return Err(written_twice(name));
        }
        Ok(())
    }

    #[inline(never)]
    fn unwritten<T: Serialize + ?Sized>(&mut self, name: &str, value: &T) -> Result<(), Failure> {
        match &mut self.state {
            State::Seeking { tag, cases, case } if name == *tag => {
                *case = to_value(value)?.as_str().map_or(UNKNOWN, |tag| plan::case(cases, tag));
            }
            State::Raw => self.writer.out.extend(to_value(value)?.as_str().unwrap_or_default().as_bytes()),
            _ => {}
        }
        Ok(())
    }

    #[inline]
    fn finish(self) -> &'w mut ProvingWriter<'p> {
        match self.state {
            State::Writing { members, .. } => {
                self.writer.close(b'}');
                self.writer.is_proved &= members.are_complete();
            }
            State::Seeking { case, .. } => self.writer.case = Some(case),
            State::Raw => {}
        }
        self.writer
    }
}

/// Each method writes a member's name, and returns how to write a `None` as its value.
impl ProvingWriter<'_> {
    #[inline(always)]
    fn declared(&mut self, record: &ObjectRule, member: &Member, is_first: bool) -> Absence {
        let start = self.out.len();
        member.key.write(&mut self.out, &member.name, !is_first);
        match self.plan.nodes[member.node].is_nullable {
            false => Absence::Cut(start),
            true if record.required & member.bit != 0 => Absence::Null,
            true => self.absence(&member.name, start),
        }
    }

    /// Also returns the value's plan node.
    fn undeclared(&mut self, record: &ObjectRule, name: &str, is_first: bool) -> (usize, Absence) {
        let (start, node) = (self.out.len(), record.other(name));
        self.separate(is_first);
        write_key(&mut self.out, name);
        // For example, a field that belongs to another variant of a union.
        let is_stray = record.declares_all && node == ANY;
        let may_be_null = !is_stray && self.plan.nodes[node].is_nullable;
        (node, if may_be_null { self.absence(name, start) } else { Absence::Cut(start) })
    }
}

#[cold]
fn written_twice(name: &str) -> Failure {
    Failure::new("unique-keys", format_args!("the member {name:?} is written twice"))
}

/// The content of an externally tagged variant, inside the object that names it.
pub struct Variant<C>(C);

impl<C> Variant<C> {
    pub fn new<'w, 'p>(
        Slot { writer, .. }: Slot<'w, 'p>,
        name: &str,
        content: fn(Slot<'w, 'p>) -> Result<C, Failure>,
    ) -> Result<Self, Failure> {
        // Such variants form an untagged union, which only the evaluator can validate.
        let node = writer.unknown();
        writer.open(node, Types::OBJECT, "{")?;
        write_key(&mut writer.out, name);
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
        self.0.finish().close(b'}');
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

    #[inline(always)]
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
        self.0.finish().close(b'}');
        Ok(())
    }
}
