//! Feeds parsed TOML to serde. The errors of `toml` are finished sentences, while serde tells this
//! reader's error which name is unknown and what the known ones are.

use std::fmt;

use serde::de::value::{MapDeserializer, SeqDeserializer};
use serde::de::{self, Deserializer, IntoDeserializer, Visitor};
use toml::Spanned;
use toml::de::DeValue;

use crate::error::unknown_name;

/// Keys that a manifest adds to a spec, and that a user has no reason to write.
pub(super) const INTERNAL_KEYS: [&str; 2] = ["builtin", "reduced"];

#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub(super) struct Refusal {
    message: String,
    /// The byte at which the innermost key or value at fault begins.
    pub(super) offset: Option<usize>,
}

impl de::Error for Refusal {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Self { message: message.to_string(), offset: None }
    }

    fn unknown_field(key: &str, known: &'static [&'static str]) -> Self {
        let offered = known.iter().copied().filter(|key| !INTERNAL_KEYS.contains(key));
        Self::custom(unknown_name("key", key, &offered.collect::<Vec<_>>()))
    }

    fn unknown_variant(value: &str, known: &'static [&'static str]) -> Self {
        Self::custom(unknown_name("value", value, known))
    }

    fn missing_field(key: &'static str) -> Self {
        Self::custom(format!("missing key `{key}`"))
    }
}

/// A key or a value, with its place in the text.
pub(super) struct Node<'a>(pub(super) Spanned<DeValue<'a>>);

impl<'a> Node<'a> {
    fn located<T>(
        self,
        read: impl FnOnce(DeValue<'a>) -> Result<T, Refusal>,
    ) -> Result<T, Refusal> {
        let start = self.0.span().start;
        read(self.0.into_inner())
            .map_err(|refusal| Refusal { offset: refusal.offset.or(Some(start)), ..refusal })
    }
}

impl<'de> IntoDeserializer<'de, Refusal> for Node<'_> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

impl<'de> Deserializer<'de> for Node<'_> {
    type Error = Refusal;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Refusal> {
        use de::Error as _;
        self.located(|value| match value {
            DeValue::String(text) => visitor.visit_str(&text),
            DeValue::Boolean(switch) => visitor.visit_bool(switch),
            DeValue::Integer(whole) => visitor.visit_i64(
                i64::from_str_radix(whole.as_str(), whole.radix()).map_err(Refusal::custom)?,
            ),
            DeValue::Float(real) => {
                visitor.visit_f64(real.as_str().parse().map_err(Refusal::custom)?)
            }
            DeValue::Datetime(_) => Err(Refusal::custom("a date must be in quotes")),
            DeValue::Array(items) => {
                SeqDeserializer::new(items.into_iter().map(Node)).deserialize_any(visitor)
            }
            DeValue::Table(table) => {
                let entries = table.into_iter().map(|(key, value)| {
                    (Node(Spanned::new(key.span(), DeValue::String(key.into_inner()))), Node(value))
                });
                MapDeserializer::new(entries).deserialize_any(visitor)
            }
        })
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Refusal> {
        let start = self.0.span();
        self.located(|value| visitor.visit_some(Node(Spanned::new(start, value))))
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, Refusal> {
        let start = self.0.span();
        self.located(|value| visitor.visit_newtype_struct(Node(Spanned::new(start, value))))
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Refusal> {
        self.located(|value| match value {
            DeValue::String(text) => visitor.visit_enum(text.into_deserializer()),
            _ => Err(de::Error::custom("this must be a name in quotes")),
        })
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf unit unit_struct
        seq tuple tuple_struct map struct identifier ignored_any
    }
}
