//! The names that people give to columns.

use super::table::Field;

const END_NAMES: &[[&str; 2]] = &[
    ["source", "target"],
    ["source", "destination"],
    ["src", "dst"],
    ["src", "dest"],
    ["src", "tgt"],
    ["from", "to"],
    ["fromnodeid", "tonodeid"],
    ["sender", "receiver"],
    ["sender", "recipient"],
    ["caller", "callee"],
    ["tail", "head"],
    ["left", "right"],
    ["u", "v"],
    ["i", "j"],
];

/// What a pair of columns such as `id1` and `id2` is about.
const END_STEMS: &[&str] =
    &["id", "node", "nodeid", "vertex", "user", "userid", "person", "name", "end", "actor"];

const TIME_NAMES: &[&str] = &[
    "t",
    "ts",
    "time",
    "timestamp",
    "datetime",
    "date",
    "unixtime",
    "contacttime",
    "slice",
    "when",
    "epoch",
    "day",
];

/// The names in a header, in lower case and with letters and digits only.
pub(super) struct Header(Vec<String>);

impl Header {
    pub fn new(fields: &[Field]) -> Self {
        let simplify =
            |name: &Field| name.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "");
        Self(fields.iter().map(simplify).collect())
    }

    /// The column with the first of `names` that any has.
    pub fn find(&self, names: &[&str]) -> Option<usize> {
        names.iter().find_map(|wanted| self.0.iter().position(|name| name == wanted))
    }

    pub fn time(&self) -> Option<usize> {
        self.find(TIME_NAMES)
    }

    /// The columns of the two ends of an edge.
    pub fn ends(&self) -> Option<[usize; 2]> {
        let both = |u: &str, v: &str| Some([self.find(&[u])?, self.find(&[v])?]);
        let twins = |stem| {
            let suffixes = [['1', '2'], ['a', 'b'], ['i', 'j']].into_iter();
            suffixes.filter_map(move |[u, v]| both(&format!("{stem}{u}"), &format!("{stem}{v}")))
        };
        END_NAMES
            .iter()
            .find_map(|[u, v]| both(u, v))
            .or_else(|| END_STEMS.iter().flat_map(twins).next())
    }
}
