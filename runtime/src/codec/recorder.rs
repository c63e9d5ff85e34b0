//! Takes one value from a serde deserializer as tokens. It is compiled once for each format, not for each type.

use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use super::tokens::{Token, Tokens};
use super::{ARRAY, OBJECT, too_deep};
use crate::json::MAX_DEPTH;

/// With its `arbitrary_precision` feature, `serde_json` hands over a number as a map with this key.
const NUMBER_KEY: &str = "$serde_json::private::Number";

#[inline]
pub(super) fn record<'de, D: Deserializer<'de>>(from: D, tokens: &mut Tokens<'de>) -> Result<(), D::Error> {
    Recorder::<false> { tokens, depth: 0 }.deserialize(from)
}

/// Appends a value, or a member's name. YAML reads the key `404` as a number, but a name is always a string.
struct Recorder<'t, 'de, const IS_NAME: bool> {
    tokens: &'t mut Tokens<'de>,
    depth: usize,
}

impl<'de, const IS_NAME: bool> Recorder<'_, 'de, IS_NAME> {
    #[inline(always)]
    fn push<E>(self, token: Token<'de>) -> Result<(), E> {
        self.tokens.list.push(token);
        Ok(())
    }

    #[inline]
    fn copy<E>(self, text: &str, token: fn(usize, usize) -> Token<'de>) -> Result<(), E> {
        let start = self.tokens.copied.len();
        self.tokens.copied.push_str(text);
        self.push(token(start, start + text.len()))
    }

    #[inline(always)]
    fn word<E>(self, token: Token<'de>, json: &'static str) -> Result<(), E> {
        self.push(if IS_NAME { Token::Text(json) } else { token })
    }

    #[inline]
    fn open<E: de::Error>(&mut self, brackets: [u8; 2]) -> Result<(), E> {
        if IS_NAME {
            return Err(E::custom("a member's name must be a string"));
        }
        if self.depth == MAX_DEPTH {
            return Err(E::custom(too_deep()));
        }
        self.tokens.list.push(Token::Open(brackets));
        Ok(())
    }

    #[inline(always)]
    fn inner<const IS_INNER_NAME: bool>(&mut self) -> Recorder<'_, 'de, IS_INNER_NAME> {
        Recorder { tokens: self.tokens, depth: self.depth + 1 }
    }
}

impl<'de, const IS_NAME: bool> DeserializeSeed<'de> for Recorder<'_, 'de, IS_NAME> {
    type Value = ();

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<(), D::Error> {
        from.deserialize_any(self)
    }
}

macro_rules! visit_integers {
    ($($method:ident: $integer:ty),*) => {$(
        #[inline]
        #[allow(clippy::unnecessary_fallible_conversions, irrefutable_let_patterns)]
        fn $method<E>(self, value: $integer) -> Result<(), E> {
            if !IS_NAME && let Ok(value) = i64::try_from(value) {
                return self.push(Token::Integer(value));
            }
            self.copy(itoa::Buffer::new().format(value), if IS_NAME { Token::Copied } else { Token::Number })
        }
    )*};
}

impl<'de, const IS_NAME: bool> Visitor<'de> for Recorder<'_, 'de, IS_NAME> {
    type Value = ();

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a value that JSON can hold")
    }

    visit_integers!(visit_i64: i64, visit_u64: u64, visit_i128: i128, visit_u128: u128);

    fn visit_bool<E>(self, value: bool) -> Result<(), E> {
        self.word(Token::Boolean(value), if value { "true" } else { "false" })
    }

    fn visit_f64<E: de::Error>(self, value: f64) -> Result<(), E> {
        if !value.is_finite() {
            return Err(E::invalid_value(de::Unexpected::Float(value), &self));
        }
        if IS_NAME {
            return self.copy(zmij::Buffer::new().format_finite(value), Token::Copied);
        }
        self.push(Token::Float(value))
    }

    #[inline]
    fn visit_borrowed_str<E>(self, text: &'de str) -> Result<(), E> {
        self.push(Token::Text(text))
    }

    fn visit_str<E>(self, text: &str) -> Result<(), E> {
        self.copy(text, Token::Copied)
    }

    fn visit_unit<E>(self) -> Result<(), E> {
        self.word(Token::Null, "null")
    }

    fn visit_none<E>(self) -> Result<(), E> {
        self.word(Token::Null, "null")
    }

    fn visit_some<D: Deserializer<'de>>(self, from: D) -> Result<(), D::Error> {
        self.deserialize(from)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, from: D) -> Result<(), D::Error> {
        self.deserialize(from)
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut items: A) -> Result<(), A::Error> {
        self.open(ARRAY)?;
        while items.next_element_seed(self.inner::<false>())?.is_some() {}
        self.push(Token::Close)
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut members: A) -> Result<(), A::Error> {
        let start = self.tokens.list.len();
        self.open(OBJECT)?;
        while members.next_key_seed(self.inner::<true>())?.is_some() {
            members.next_value_seed(self.inner::<false>())?;
        }
        if self.tokens.list.len() == start + 3
            && let Some(number) = self.tokens.number_at(start)
        {
            self.tokens.list.truncate(start);
            return self.copy(&number, Token::Number);
        }
        self.push(Token::Close)
    }
}

impl Tokens<'_> {
    /// The number that the object of one member at `start` stands for, if it does.
    fn number_at(&self, start: usize) -> Option<String> {
        let text = |at: usize| self.list[at].text(&self.copied);
        let number = text(start + 2).filter(|_| text(start + 1) == Some(NUMBER_KEY))?;
        let number = number.trim_matches(' ');
        number.parse::<serde_json::Number>().is_ok().then(|| number.to_owned())
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use serde::de::IntoDeserializer;
    use serde::de::value::Error;
    use serde_json::{Value, json};

    use super::super::{Check, Checks, Codec, Limit, Reader};
    use super::*;
    use crate::Reading;

    /// Reads with no recourse to the text, and gives the broken rule if that fails.
    fn read<'de, T: Codec>(from: impl Deserializer<'de>, checks: Checks) -> Result<T, String> {
        let mut tokens = Tokens::new();
        record(from, &mut tokens).map_err(|error| error.to_string())?;
        T::read(&mut Reader::of_tokens(&tokens, Reading::Tolerant), checks).map_err(|error| error.rule().to_owned())
    }

    #[test]
    fn tokens_alone_give_every_kind_of_value() {
        let value = json!({"a": [null, true, -1, u64::MAX, 0.5, "é\n", {}, []], "b": {"c": false}});
        assert_eq!(read(&value, &[]), Ok(value.clone()));
        assert_eq!(read(value.clone(), &[]), Ok(value));
        assert_eq!(read(json!([1, null, 2.0]), &[]), Ok(vec![Some(1_u8), None, Some(2)]));
        assert_eq!(read(json!({"a": [true]}), &[]), Ok(BTreeMap::from([("a".to_owned(), vec![true])])));
        assert_eq!(read(IntoDeserializer::<Error>::into_deserializer(u128::MAX), &[]), Ok(u128::MAX));
    }

    #[test]
    fn a_check_that_needs_text_gets_it() {
        assert_eq!(read(json!([1, 2]), &[Check::UniqueItems]), Ok(vec![1.0, 2.0]));
        assert_eq!(read::<Vec<f64>>(json!([1, 1.0]), &[Check::UniqueItems]), Err("uniqueItems".into()));
    }

    #[test]
    fn a_number_of_arbitrary_precision_is_checked_exactly() {
        let share = |number: &str| read(json!({NUMBER_KEY: number}), &[Check::Maximum(Limit(0.1, "0.1"))]);
        assert_eq!(share("0.10"), Ok(0.1));
        assert_eq!(share("0.10000000000000000001"), Err("maximum".into()));
    }

    #[test]
    fn so_is_one_in_a_member_of_any_type() {
        let any = |number: &str, checks| read::<Value>(json!({NUMBER_KEY: number}), checks);
        let (at_most, step): (Checks, Checks) = (&[Check::Maximum(Limit(0.1, "0.1"))], &[Check::MultipleOf(1, -1)]);
        assert_eq!([any("0.1", at_most), any("0.1", step)], [Ok(json!(0.1)), Ok(json!(0.1))]);
        assert_eq!(any("0.10000000000000000001", at_most), Err("maximum".into()));
        assert_eq!(any("0.10000000000000000001", step), Err("multipleOf".into()));
    }

    #[test]
    fn the_key_of_a_number_before_other_text_is_an_ordinary_name() {
        for text in ["x", "1\n", "\t1", ""] {
            assert_eq!(read(json!({NUMBER_KEY: text}), &[]), Ok(json!({NUMBER_KEY: text})));
        }
    }

    #[test]
    fn a_name_is_any_scalar() {
        fn named<'de, K: IntoDeserializer<'de>>(name: K) -> Result<Value, String> {
            read(de::value::MapDeserializer::<_, Error>::new([(name, 1)].into_iter()), &[])
        }
        let names = [named(404), named(true), named(1.5), named(())];
        assert_eq!(names, ["404", "true", "1.5", "null"].map(|name| Ok(json!({name: 1}))));
        assert_eq!(named(vec![1]), Err("a member's name must be a string".into()));
    }

    #[test]
    fn nesting_has_the_limit_of_json() {
        let nested = |depth| read::<Value>((0..depth).fold(Value::Null, |inner, _| json!([inner])), &[]);
        assert!(nested(MAX_DEPTH).is_ok());
        assert_eq!(nested(MAX_DEPTH + 1), Err(too_deep().to_string()));
    }
}
