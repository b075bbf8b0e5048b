//! An instance as it was read, in a format that other programs take. `json` is the canonical form and
//! holds everything. The others hold a graph alone, and number its vertices as they have them.

use std::borrow::Cow;
use std::fmt;
use std::io::{self, BufWriter, Write};
use std::str::FromStr;

use crate::problem::graph::{Edge, Graph, incidence};
use crate::problem::hierarchical::Hierarchical;
use crate::problem::instance::Instance;
use crate::problem::json::write_line;
use crate::problem::kind::Data;
use crate::problem::mincost::Size;
use crate::problem::number::Number;
use crate::problem::parameters::Parameters;
use crate::read::error::{Error, Result};
use crate::read::{counted, inert};
use crate::solve::mincost::all_edges;

/// A format that [`convert`] writes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum InstanceFormat {
    /// The canonical form, whose SHA-256 is [`Instance::sha256`].
    #[default]
    Json,
    /// A line `p edge N M`, and a line `e u v` for each edge, with vertices from 1.
    Dimacs,
    /// A line `N M`, and a line of neighbours for each vertex, with vertices from 1.
    Metis,
    /// A line `u v` for each edge, with vertices from 0.
    Edges,
    /// The lower triangle of a symmetric matrix in coordinate form, with vertices from 1.
    MatrixMarket,
}

impl InstanceFormat {
    pub(crate) const ALL: [Self; 5] =
        [Self::Json, Self::Dimacs, Self::Metis, Self::Edges, Self::MatrixMarket];

    /// The value of `--to` that stands for it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Json => "json",
            Self::Dimacs => "dimacs",
            Self::Metis => "metis",
            Self::Edges => "edges",
            Self::MatrixMarket => "matrix-market",
        }
    }

    /// The number that it gives the first vertex. In JSON, that is the number that certificates give it.
    pub fn first_vertex(self) -> u32 {
        match self {
            Self::Json | Self::Edges => 0,
            Self::Dimacs | Self::Metis | Self::MatrixMarket => 1,
        }
    }
}

impl fmt::Display for InstanceFormat {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

/// By its name, or by the ending that files in it have.
impl FromStr for InstanceFormat {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        match &*name.to_ascii_lowercase() {
            "json" => Ok(Self::Json),
            "dimacs" => Ok(Self::Dimacs),
            "metis" | "graph" => Ok(Self::Metis),
            "edges" | "edgelist" => Ok(Self::Edges),
            "matrix-market" | "mtx" => Ok(Self::MatrixMarket),
            _ => Err(Error::input(format!(
                "the formats are {}",
                Self::ALL.map(Self::name).join(", ")
            ))),
        }
    }
}

/// An instance that is ready to be written.
pub struct Converted<'a> {
    instance: &'a Instance,
    format: InstanceFormat,
    /// `None` for JSON.
    graph: Option<PlainGraph<'a>>,
    notes: Vec<String>,
}

/// What a format for graphs can hold.
struct PlainGraph<'a> {
    edges: Cow<'a, [Edge]>,
    /// The numbers that follow the ends of an edge, each with its name and its value by edge.
    columns: Vec<(&'static str, Column<'a>)>,
    /// What it takes besides to ask the same question.
    parameters: Parameters,
}

type Column<'a> = Box<dyn Fn(usize) -> Number + Send + Sync + 'a>;

/// Prepares `instance` for writing in `format`.
///
/// ```
/// use matchproof::{Instance, InstanceFormat};
///
/// let path = Instance::cardinality([("a", "b"), ("b", "c")])?;
/// let mut text = Vec::new();
/// matchproof::convert(&path, InstanceFormat::Dimacs)?.write(&mut text)?;
/// assert_eq!(text, b"p edge 3 2\ne 1 2\ne 2 3\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If the format cannot hold the instance, as DIMACS cannot hold times or groups.
pub fn convert(instance: &Instance, format: InstanceFormat) -> Result<Converted<'_>> {
    if format == InstanceFormat::Json {
        return Ok(Converted { instance, format, graph: None, notes: Vec::new() });
    }
    let refuse = |what: &str| Error::input(format!("{format} cannot hold {what}; convert to json"));
    let (graph, mut notes) = (PlainGraph::of(&instance.data, refuse)?, Vec::new());
    let numbers =
        || graph.columns.iter().flat_map(|(_, column)| (0..graph.edges.len()).map(column));
    if graph.columns.len() > 1 && format != InstanceFormat::Edges {
        return Err(refuse("both a capacity and a weight for each edge"));
    }
    if format == InstanceFormat::Metis
        && let Some(number) =
            numbers().find(|number| number.to_integer().is_none_or(|whole| whole < 0))
    {
        return Err(refuse(&format!("the number {number}, which is negative or not whole")));
    }
    if format == InstanceFormat::Edges {
        let mut is_isolated = vec![true; instance.names().len()];
        graph.edges.as_flattened().iter().for_each(|&end| is_isolated[end as usize] = false);
        match is_isolated.into_iter().filter(|&is| is).count() {
            0 => {}
            _ if graph.parameters.size == Some(Size::Perfect) => {
                return Err(refuse("a vertex with no edge, which rules out a perfect matching"));
            }
            isolated => {
                notes.push(format!("left out {} with no edge", counted(isolated, "vertex")))
            }
        }
    }
    let flags: Vec<String> = graph
        .parameters
        .given()
        .map(|(flag, value)| format!("{flag} {value}").trim_end().to_owned())
        .collect();
    if !flags.is_empty() {
        notes.push(format!(
            "{format} holds no parameters; to ask the same question of it, pass {}",
            flags.join(" ")
        ));
    }
    Ok(Converted { instance, format, graph: Some(graph), notes })
}

impl<'a> PlainGraph<'a> {
    /// `refuse` makes the error for a part of the instance that no graph has.
    fn of(data: &'a Data, refuse: impl Fn(&str) -> Error) -> Result<Self> {
        let mut parameters = data.flat_parameters();
        // Defaults need no flag.
        parameters.size.take_if(|size| *size == Size::default());
        let bare = |graph: &'a Graph, parameters| Self {
            edges: graph.edges().into(),
            columns: Vec::new(),
            parameters,
        };
        match data {
            Data::Cardinality(data) => Ok(bare(&data.graph, parameters)),
            Data::Mincost(data) => {
                let (edges, costs) = all_edges(data, "a graph in this format")?;
                let cost: Column = Box::new(move |edge| data.number(costs[edge]));
                Ok(Self { edges, columns: vec![("cost", cost)], parameters })
            }
            Data::Hierarchical(Hierarchical { graph, capacities, weights, hierarchy, .. }) => {
                let bounds = &hierarchy.bounds[..hierarchy.root() as usize];
                let bound = bounds.first().copied().unwrap_or(Some(1));
                if !hierarchy.group_names.is_empty()
                    || bound.is_none()
                    || bounds.iter().any(|&own| own != bound)
                {
                    return Err(refuse("groups, or a bound for each vertex"));
                }
                // With no group, it makes no difference what a group would count.
                (parameters.bound, parameters.count) = (bound.filter(|&bound| bound != 1), None);
                let mut columns: Vec<(_, Column)> = Vec::new();
                if weights.is_some() || capacities.iter().any(|&capacity| capacity != 1) {
                    columns.push((
                        "capacity",
                        Box::new(|edge| Number::new(capacities[edge].into(), 0)),
                    ));
                }
                columns.extend(
                    weights
                        .as_ref()
                        .map(|weights| ("weight", Box::new(|edge| weights.number(edge)) as Column)),
                );
                Ok(Self { columns, ..bare(graph, parameters) })
            }
            Data::Augment(data) if data.board.is_some() => Err(refuse("a board")),
            Data::Augment(data) if !data.initial.is_empty() => Err(refuse("an initial matching")),
            Data::Augment(data) => Ok(bare(&data.graph, parameters)),
            Data::Temporal(_) => Err(refuse("the times of a link stream")),
        }
    }

    fn write_numbers(&self, edge: usize, sink: &mut impl Write) -> io::Result<()> {
        self.columns.iter().try_for_each(|(_, column)| write!(sink, " {}", column(edge)))
    }

    /// A line for each edge, with its ends as `ends` gives them.
    fn write_edges(
        &self,
        prefix: &str,
        ends: impl Fn(usize, Edge) -> Edge,
        sink: &mut impl Write,
    ) -> io::Result<()> {
        self.edges.iter().enumerate().try_for_each(|(number, &edge)| {
            let [u, v] = ends(number, edge);
            write!(sink, "{prefix}{u} {v}")?;
            self.write_numbers(number, sink)?;
            writeln!(sink)
        })
    }

    fn write_edge_list(&self, sink: &mut impl Write) -> io::Result<()> {
        // A weight is known only by the name of its column.
        if self.columns.len() > 1 {
            writeln!(
                sink,
                "u v {}",
                self.columns.iter().map(|&(name, _)| name).collect::<Vec<_>>().join(" ")
            )?;
        }
        // A first row `n m` above just m others would pass for the size of the graph, so it is turned round.
        let is_like_size = |v: u32| {
            self.columns.is_empty() && self.edges.len() > 2 && v as usize + 1 == self.edges.len()
        };
        self.write_edges(
            "",
            |number, [u, v]| if number == 0 && is_like_size(v) { [v, u] } else { [u, v] },
            sink,
        )
    }

    fn write_metis(&self, vertices: usize, sink: &mut impl Write) -> io::Result<()> {
        writeln!(
            sink,
            "{vertices} {}{}",
            self.edges.len(),
            if self.columns.is_empty() { "" } else { " 1" }
        )?;
        for (vertex, edges) in (0..).zip(incidence(vertices, self.edges.iter().copied()).iter()) {
            for (place, &edge) in edges.iter().enumerate() {
                let [u, v] = self.edges[edge as usize];
                write!(sink, "{}{}", if place == 0 { "" } else { " " }, (u ^ v ^ vertex) + 1)?;
                self.write_numbers(edge as usize, sink)?;
            }
            writeln!(sink)?;
        }
        Ok(())
    }

    fn write_matrix_market(&self, vertices: usize, sink: &mut impl Write) -> io::Result<()> {
        let is_integer =
            |number: Number| number.to_integer().is_some_and(|whole| i64::try_from(whole).is_ok());
        let field = match self.columns.first() {
            None => "pattern",
            Some((_, column)) if (0..self.edges.len()).map(column).all(is_integer) => "integer",
            Some(_) => "real",
        };
        writeln!(sink, "%%MatrixMarket matrix coordinate {field} symmetric")?;
        writeln!(sink, "{vertices} {vertices} {}", self.edges.len())?;
        self.write_edges("", |_, [u, v]| [u.max(v) + 1, u.min(v) + 1], sink)
    }
}

impl Converted<'_> {
    /// What the format leaves out, and the flags that make up for it.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Writes the instance.
    ///
    /// # Errors
    ///
    /// Those of `sink`.
    pub fn write(&self, mut sink: impl Write) -> io::Result<()> {
        let Some(graph) = &self.graph else { return write_line(&mut sink, &*self.instance.data) };
        let (vertices, sink) = (self.instance.names().len(), &mut BufWriter::new(sink));
        match self.format {
            InstanceFormat::Dimacs => {
                writeln!(sink, "p edge {vertices} {}", graph.edges.len())?;
                graph.write_edges("e ", |_, edge| edge.map(|end| end + 1), sink)
            }
            InstanceFormat::Metis => graph.write_metis(vertices, sink),
            InstanceFormat::MatrixMarket => graph.write_matrix_market(vertices, sink),
            InstanceFormat::Edges | InstanceFormat::Json => graph.write_edge_list(sink),
        }?;
        sink.flush()
    }

    /// Writes which vertex is which, as a CSV table `number,name`.
    ///
    /// # Errors
    ///
    /// Those of `sink`.
    pub fn write_names(&self, sink: impl Write) -> io::Result<()> {
        let mut table = csv::Writer::from_writer(sink);
        table.write_record(["number", "name"])?;
        for (name, number) in self.instance.names().iter().zip(self.format.first_vertex()..) {
            table.write_record([number.to_string(), inert(name)])?;
        }
        table.flush()
    }
}
