//! The graph of a JSON instance: `edges`, each `[u, v]` with up to two numbers after it, and
//! optionally `vertices`, which can add some that have no edge.

use std::fmt;

use serde::de::{self, Deserialize, Deserializer};
use serde_json::value::RawValue;

use super::builder::{Builder, Numbers, Values};
use crate::problem::named::Name;
use crate::problem::names::{Interner, Names};
use crate::read::error::Result;
use crate::read::json::Document;

pub(super) fn read<V: Values>(document: &Document, builder: &mut Builder<V>) -> Result<Names> {
    let mut names = Interner::default();
    for name in document.get::<Vec<Name>>("vertices")?.unwrap_or_default() {
        names.intern(&name.0);
    }
    document.each("edges", |Listed(ends, numbers)| {
        builder.add(ends.map(|end| names.intern(&end.0)), numbers)
    })?;
    Ok(names.finish())
}

struct Listed<'a>([Name<'a>; 2], Numbers<'a>);

impl<'de> Deserialize<'de> for Listed<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(ListedVisitor)
    }
}

struct ListedVisitor;

impl<'de> de::Visitor<'de> for ListedVisitor {
    type Value = Listed<'de>;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("an edge, [u, v] or [u, v, number]")
    }

    fn visit_seq<A: de::SeqAccess<'de>>(self, mut list: A) -> Result<Listed<'de>, A::Error> {
        let mut end = |at| list.next_element()?.ok_or_else(|| de::Error::invalid_length(at, &self));
        let ends = [end(0)?, end(1)?];
        let mut next =
            || Ok(list.next_element::<Option<&RawValue>>()?.flatten().map(RawValue::get));
        let (number, weight) = (next()?, next()?);
        Ok(Listed(ends, Numbers { is_bare: weight.is_none(), ..Numbers::named(number, weight) }))
    }
}
