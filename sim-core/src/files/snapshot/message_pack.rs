//! Reads what `rmp_serde::to_vec_named` writes.
//!
//! rmp-serde's own reader compiles its whole grammar again for each type that it reads, which was
//! a fifth of this crate's code. Here the grammar is one function, and a type accepts one form.

use rmp::Marker;
use serde::de::value::Error;
use serde::de::{self, DeserializeOwned, DeserializeSeed, Deserializer, Error as _, Visitor};

pub(super) fn read<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, Error> {
    T::deserialize(&mut Reader(bytes))
}

/// A value, or the start of one with its count of parts.
enum Item<'de> {
    Nil,
    Bool(bool),
    Whole(u64),
    Float(f64),
    Text(&'de str),
    Array(usize),
    Map(usize),
}

/// The bytes that are left.
struct Reader<'de>(&'de [u8]);

#[cold]
fn misplaced() -> Error {
    Error::custom("a value is of the wrong kind")
}

impl<'de> Reader<'de> {
    fn take(&mut self, count: u64) -> Result<&'de [u8], Error> {
        let taken = usize::try_from(count)
            .ok()
            .and_then(|count| self.0.split_off(..count));
        taken.ok_or_else(|| Error::custom("it ends inside a value"))
    }

    /// The high byte is first.
    fn whole(&mut self, bytes: u64) -> Result<u64, Error> {
        Ok((self.take(bytes)?.iter()).fold(0, |high, &low| high << 8 | u64::from(low)))
    }

    fn text(&mut self, length: u64) -> Result<Item<'de>, Error> {
        (str::from_utf8(self.take(length)?).map(Item::Text)).map_err(Error::custom)
    }

    /// No version of the format has negative integers, `f32`s, raw bytes or extensions.
    #[inline(never)]
    fn item(&mut self) -> Result<Item<'de>, Error> {
        Ok(match Marker::from_u8(self.whole(1)? as u8) {
            Marker::Null => Item::Nil,
            Marker::False => Item::Bool(false),
            Marker::True => Item::Bool(true),
            Marker::FixPos(value) => Item::Whole(value.into()),
            Marker::U8 => Item::Whole(self.whole(1)?),
            Marker::U16 => Item::Whole(self.whole(2)?),
            Marker::U32 => Item::Whole(self.whole(4)?),
            Marker::U64 => Item::Whole(self.whole(8)?),
            Marker::F64 => Item::Float(f64::from_bits(self.whole(8)?)),
            Marker::FixStr(length) => self.text(length.into())?,
            Marker::Str8 => self.whole(1).and_then(|length| self.text(length))?,
            Marker::Str16 => self.whole(2).and_then(|length| self.text(length))?,
            Marker::Str32 => self.whole(4).and_then(|length| self.text(length))?,
            Marker::FixArray(count) => Item::Array(count.into()),
            Marker::Array16 => Item::Array(self.whole(2)? as usize),
            Marker::Array32 => Item::Array(self.whole(4)? as usize),
            Marker::FixMap(count) => Item::Map(count.into()),
            Marker::Map16 => Item::Map(self.whole(2)? as usize),
            Marker::Map32 => Item::Map(self.whole(4)? as usize),
            _ => return Err(misplaced()),
        })
    }

    /// It does not recurse, so no depth of nesting can overflow the stack.
    fn skip(&mut self) -> Result<(), Error> {
        let mut pending = 1_u64;
        while pending > 0 {
            let parts = match self.item()? {
                Item::Array(count) => count as u64,
                Item::Map(count) => 2 * count as u64,
                _ => 0,
            };
            pending = (pending - 1).saturating_add(parts);
        }
        Ok(())
    }

    /// Lets `visit` read the `left` parts of an array or a map, all of which it must.
    fn parts<T>(
        &mut self,
        left: usize,
        visit: impl FnOnce(&mut Parts<'_, 'de>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let mut parts = Parts { reader: self, left };
        let value = visit(&mut parts)?;
        (parts.left == 0).then_some(value).ok_or_else(misplaced)
    }
}

/// Writes methods that each accept one kind of item.
macro_rules! accept {
    ($reader:ident, $visitor:ident; $($($method:ident($($unused:ty),*))|+: $item:pat => $visit:expr;)*) => {$($(
        fn $method<V: Visitor<'de>>(self, $(_: $unused,)* $visitor: V) -> Result<V::Value, Error> {
            let $reader = self;
            match $reader.item()? {
                $item => $visit,
                _ => Err(misplaced()),
            }
        }
    )+)*};
}

type Name = &'static str;
type Names = &'static [Name];

impl<'de> Deserializer<'de> for &mut Reader<'de> {
    type Error = Error;

    accept! { reader, visitor;
        deserialize_bool(): Item::Bool(value) => visitor.visit_bool(value);
        deserialize_u8() | deserialize_u16() | deserialize_u32() | deserialize_u64():
            Item::Whole(value) => visitor.visit_u64(value);
        deserialize_f64(): Item::Float(value) => visitor.visit_f64(value);
        deserialize_str() | deserialize_string() | deserialize_identifier():
            Item::Text(text) => visitor.visit_borrowed_str(text);
        deserialize_seq() | deserialize_tuple(usize) | deserialize_tuple_struct(Name, usize):
            Item::Array(count) => reader.parts(count, |parts| visitor.visit_seq(parts));
        deserialize_map() | deserialize_struct(Name, Names):
            Item::Map(count) => reader.parts(count, |parts| visitor.visit_map(parts));
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let mut ahead = Reader(self.0);
        let Item::Nil = ahead.item()? else {
            return visitor.visit_some(self);
        };
        *self = ahead;
        visitor.visit_none()
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: Name,
        visitor: V,
    ) -> Result<V::Value, Error> {
        visitor.visit_newtype_struct(self)
    }

    /// A variant is its name, or a map from its name to its contents.
    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: Name,
        _: Names,
        visitor: V,
    ) -> Result<V::Value, Error> {
        let mut ahead = Reader(self.0);
        let left = usize::from(matches!(ahead.item()?, Item::Map(1)));
        if left == 1 {
            *self = ahead;
        }
        self.parts(left, |parts| visitor.visit_enum(parts))
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        self.skip()?;
        visitor.visit_unit()
    }

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Error> {
        Err(misplaced())
    }

    serde::forward_to_deserialize_any! { i8 i16 i32 i64 f32 char bytes byte_buf unit unit_struct }

    fn is_human_readable(&self) -> bool {
        false
    }
}

/// The elements of an array, the entries of a map, or the contents of a variant.
struct Parts<'r, 'de> {
    reader: &'r mut Reader<'de>,
    left: usize,
}

impl<'de> Parts<'_, 'de> {
    fn next(&mut self) -> Option<&mut Reader<'de>> {
        self.left = self.left.checked_sub(1)?;
        Some(self.reader)
    }
}

impl<'de> de::SeqAccess<'de> for Parts<'_, 'de> {
    type Error = Error;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Error> {
        match self.next() {
            Some(reader) => seed.deserialize(reader).map(Some),
            None => Ok(None),
        }
    }
}

impl<'de> de::MapAccess<'de> for Parts<'_, 'de> {
    type Error = Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Error> {
        de::SeqAccess::next_element_seed(self, seed)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Error> {
        seed.deserialize(&mut *self.reader)
    }
}

impl<'de> de::EnumAccess<'de> for &mut Parts<'_, 'de> {
    type Error = Error;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self), Error> {
        Ok((seed.deserialize(&mut *self.reader)?, self))
    }
}

impl<'de> de::VariantAccess<'de> for &mut Parts<'_, 'de> {
    type Error = Error;

    fn unit_variant(self) -> Result<(), Error> {
        Ok(())
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, Error> {
        seed.deserialize(self.next().ok_or_else(misplaced)?)
    }

    fn tuple_variant<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value, Error> {
        self.next().ok_or_else(misplaced)?.deserialize_seq(visitor)
    }

    fn struct_variant<V: Visitor<'de>>(self, _: Names, visitor: V) -> Result<V::Value, Error> {
        self.next().ok_or_else(misplaced)?.deserialize_map(visitor)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use serde::de::IgnoredAny;
    use serde::{Deserialize, Serialize};

    use super::read;

    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    enum Form {
        Bare,
        Single(Option<bool>),
        Pair(u64, f64),
        Named {
            text: String,
            entries: BTreeMap<u32, Vec<u8>>,
        },
    }

    /// Each form, with every count of this size.
    fn forms(size: usize) -> Vec<Form> {
        let entries = (0..size as u32).map(|key| (key, vec![7; if key == 0 { size } else { 0 }]));
        vec![
            Form::Bare,
            Form::Single(None),
            Form::Single(Some(size > 0)),
            Form::Pair((size * size) as u64, -0.1),
            Form::Named {
                text: "x".repeat(size),
                entries: entries.collect(),
            },
        ]
    }

    #[test]
    fn reads_what_the_library_writes_at_every_width() {
        for size in [0, 15, 16, 32, 255, 256, 65_536] {
            let bytes = rmp_serde::to_vec_named(&(forms(size), 5)).unwrap();
            assert_eq!(read(&bytes), Ok((forms(size), 5_u8)));
            assert_eq!(read(&bytes), Ok((IgnoredAny, 5_u8)));
            assert!(read::<(IgnoredAny,)>(&bytes).is_err());
        }
    }

    #[test]
    fn what_is_cut_short_or_nested_without_end_is_an_error() {
        let bytes = rmp_serde::to_vec_named(&forms(20)).unwrap();
        for end in 0..bytes.len() {
            assert!(read::<Vec<Form>>(&bytes[..end]).is_err());
        }
        assert!(read::<IgnoredAny>(&vec![0x91; 1_000_000]).is_err());
        assert!(read::<Vec<f64>>(&[0xDD, 0xFF, 0xFF, 0xFF, 0xFF]).is_err());
    }
}
