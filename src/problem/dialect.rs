//! What a user can say about how a file is written, where the file does not show it.

use serde::{Deserialize, Serialize};

/// How a file is written. What is left out is worked out from the file.
///
/// `encoding`, `decimal` and `dates` also hold for the files that go with an instance.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Dialect {
    /// The encoding of a file that is not UTF-8 and has no byte-order mark, such as `shift_jis`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub encoding: Option<String>,
    /// The ASCII mark between the fields of a table. A space stands for any run of blanks.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub separator: Option<char>,
    /// The lines above a table.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub skip_rows: Option<usize>,
    /// Whether the first row of a table is a header.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub header: Option<bool>,
    /// The decimal mark: `.` or `,`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub decimal: Option<char>,
    /// How dates are written: `dmy`, `mdy`, `ymd`, or `serial` for a spreadsheet's count of days.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dates: Option<String>,
    /// Read as reader 1 does, which takes each cell as it stands. The results that it has written
    /// are about the instance that it saw.
    #[serde(skip)]
    pub(crate) is_literal: bool,
    /// Whether the file goes with the instance's own.
    #[serde(skip)]
    pub(crate) is_aside: bool,
}

/// The version of the rules for reading. It rises when a file that was read gets another meaning.
pub(crate) const READER: u64 = 2;

impl Dialect {
    pub(crate) fn is_default(&self) -> bool {
        *self == Self::default()
    }

    /// That of the files that go with the instance's own.
    pub(crate) fn of_side_files(&self) -> Self {
        Self { separator: None, skip_rows: None, header: None, is_aside: true, ..self.clone() }
    }

    /// The flag of each setting, with its value.
    pub(crate) fn given(&self) -> impl Iterator<Item = String> {
        let flags = [
            self.encoding.as_ref().map(|it| format!("--encoding {}", it.trim())),
            self.separator.map(|it| format!("--separator {it:?}")),
            self.skip_rows.map(|it| format!("--skip-rows {it}")),
            self.header.map(|it| format!("--header {}", if it { "yes" } else { "no" })),
            self.decimal.map(|it| format!("--decimal {it:?}")),
            self.dates.as_ref().map(|it| format!("--dates {it}")),
        ];
        flags.into_iter().flatten()
    }
}
