//! A JSON list of records, or one record on each line, as a table. The keys become its header in the order
//! of their first appearance, so every reader of a table reads records too.

use std::sync::Arc;

use hashbrown::HashMap;

use super::foreign_json::{self, Piece};
use super::text::{Origin, Text, quoted};
use crate::read::error::Result;

/// The separator of the table.
pub(crate) const SEPARATOR: char = ',';

/// The table, whose errors name the line and the record of `text`. O(the length of the table).
pub(crate) fn as_table(text: &Text) -> Result<Text> {
    foreign_json::standard(text, |text| {
        let whole = Piece::whole(text);
        let is_list = text.content.trim_start().starts_with('[');
        let records = if is_list { whole.items()? } else { whole.sequence()? };
        let (mut keys, mut columns) = (Vec::new(), HashMap::new());
        for (record, number) in records.iter().zip(1_u64..) {
            if !record.is_object() {
                return Err(record.error(format!("record {number} is no object {{…}}")));
            }
            for (key, _) in record.fields()? {
                columns.entry(key).or_insert_with_key(|key| {
                    keys.push(key.clone());
                    keys.len() - 1
                });
            }
        }
        // Each record has a cell for each key, so records with keys of their own would make a huge table.
        if keys.len().saturating_mul(records.len()) > (1 << 20) + 4 * text.content.len() {
            return Err(text.error(format!(
                "its records have {} different keys, so they are no table",
                keys.len()
            )));
        }

        let mut table = Text::new(&text.name, String::new())?;
        push_row(&mut table, keys.iter().map(|key| in_quotes(key)), Origin { line: 1, record: 0 });
        let (mut line, mut counted) = (1, 0);
        for (piece, record) in records.iter().zip(1..) {
            let start = piece.json.as_ptr().addr() - text.content.as_ptr().addr();
            line += memchr::memchr_iter(b'\n', &text.content.as_bytes()[counted..start]).count();
            counted = start;
            let mut cells = vec![None; keys.len()];
            for (key, value) in piece.fields()? {
                if cells[columns[&key]].replace(cell(value)?).is_some() {
                    return Err(
                        value.error(format!("record {record} has the key {} twice", quoted(&key)))
                    );
                }
            }
            push_row(
                &mut table,
                cells.into_iter().map(Option::unwrap_or_default),
                Origin { line, record },
            );
        }
        Ok(table)
    })
}

fn in_quotes(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

fn cell(value: Piece) -> Result<String> {
    Ok(match value.json.starts_with(['"', '[', '{']) {
        true => in_quotes(&value.name()?),
        false if value.is_null() => String::new(),
        false => value.json.to_owned(),
    })
}

fn push_row(table: &mut Text, cells: impl Iterator<Item = String>, origin: Origin) {
    let row = cells.collect::<Vec<_>>().join(SEPARATOR.encode_utf8(&mut [0; 4])) + "\n";
    // A string may hold line ends, and then its row has several lines.
    table.origins.extend(row.matches('\n').map(|_| origin));
    Arc::make_mut(&mut table.content).push_str(&row);
}
