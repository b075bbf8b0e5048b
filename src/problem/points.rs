//! Point sets, and the functions that give the integer cost of a pair. These functions define the
//! instance, so they are the one place where floating point has a say in what is true.

use super::graph::Edge;
use super::names::Vertex;

/// The distance functions of TSPLIB (Reinelt), and that of a table of points.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Metric {
    /// Euclidean, rounded up.
    Ceiling,
    /// Euclidean over √10, rounded up.
    Att,
    /// Kilometres on a sphere of radius 6378.388, between coordinates in degrees and minutes.
    Geo,
    /// Euclidean, times this power of ten, rounded to the nearest integer.
    Scaled(f64),
    /// Kilometres on a great circle between latitudes and longitudes in degrees, scaled and rounded so too.
    GreatCircle(f64),
}

/// Beyond this, a coordinate's distances no longer round exactly.
pub(crate) const MAX_COORDINATE: f64 = 1e14;
pub(crate) const MAX_DIGITS: u32 = 18;

impl Metric {
    /// The inverse of [`Self::name`] and [`Self::digits`], of which there may be [`MAX_DIGITS`].
    pub fn named(name: &str, digits: Option<u32>) -> Option<Self> {
        let scale = 10_u64.pow(digits.unwrap_or(0).min(MAX_DIGITS)) as f64;
        let all =
            [Self::Scaled(scale), Self::GreatCircle(scale), Self::Ceiling, Self::Att, Self::Geo];
        all.into_iter().find(|metric| metric.name() == name && metric.digits() == digits)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Scaled(_) => "euclidean",
            Self::GreatCircle(_) => "great-circle",
            Self::Ceiling => "ceil-2d",
            Self::Att => "att",
            Self::Geo => "geo",
        }
    }

    pub fn digits(self) -> Option<u32> {
        let (Self::Scaled(scale) | Self::GreatCircle(scale)) = self else { return None };
        Some((scale as u64).ilog10())
    }

    /// A cost counts in units of ten to this power.
    pub fn exponent(self) -> i32 {
        -self.digits().unwrap_or(0).cast_signed()
    }

    /// Whether the costs from this point to others like it fit in 64 bits.
    pub fn takes(self, point: [f64; 2]) -> bool {
        let sizes = point.map(f64::abs);
        let is_within = |scale| sizes.iter().all(|&x| x <= MAX_COORDINATE && x * scale <= 1e18);
        match self {
            Self::GreatCircle(scale) => sizes[0] <= 90.0 && sizes[1] <= 360.0 && scale <= 1e14,
            Self::Scaled(scale) => is_within(scale),
            _ => is_within(1.0),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Points {
    pub metric: Metric,
    pub coordinates: Vec<[f64; 2]>,
}

impl Points {
    pub fn cost(&self, [u, v]: Edge) -> i64 {
        self.between(self.coordinates[u.min(v) as usize], self.coordinates[u.max(v) as usize])
    }

    /// A k-d tree of the points, with each cell after its halves. O(n log n).
    pub fn cells(&self) -> Vec<Cell> {
        // Rounding can lose much of a huge angle, so then all points get one place, which bounds nothing.
        let is_on_earth = self.coordinates.as_flattened().iter().all(|angle| angle.abs() <= 360.0);
        let place = |&[x, y]: &[f64; 2]| match self.metric {
            Metric::Geo => on_sphere(if is_on_earth { [x, y].map(radians) } else { [0.0; 2] }),
            Metric::GreatCircle(_) => on_sphere([x, y].map(f64::to_radians)),
            _ => [x, y, 0.0],
        };
        let mut cells = Vec::new();
        add_cell(&mut Vec::from_iter(self.coordinates.iter().map(place).zip(0..)), &mut cells);
        cells
    }

    /// No pair with a point in each cell has a lower cost, or with `is_upper` a higher one. For two single
    /// points it is their cost.
    pub fn cost_bound(&self, [a, b]: [&Cell; 2], is_upper: bool) -> i64 {
        if let (Err(u), Err(v)) = (a.halves, b.halves) {
            return self.cost([u, v]);
        }
        let [x, y, z] = [0, 1, 2].map(|axis| match is_upper {
            true => (a.high[axis] - b.low[axis]).max(b.high[axis] - a.low[axis]),
            false => (a.low[axis] - b.high[axis]).max(b.low[axis] - a.high[axis]).max(0.0),
        });
        match self.metric {
            Metric::Geo | Metric::GreatCircle(_) if is_upper => i64::MAX,
            // No arc is shorter than its chord. Far more is given away than rounding can lose.
            Metric::Geo => (x.hypot(y).hypot(z) * 6370.0) as i64,
            Metric::GreatCircle(scale) => ((x.hypot(y).hypot(z) - 1e-12) * 6370.0 * scale) as i64,
            // Every operation of a planar metric is monotone, rounding included.
            _ => self.between([x, y], [0.0; 2]),
        }
    }

    #[inline]
    fn between(&self, from: [f64; 2], to: [f64; 2]) -> i64 {
        let squared = (from[0] - to[0]) * (from[0] - to[0]) + (from[1] - to[1]) * (from[1] - to[1]);
        match self.metric {
            Metric::Scaled(scale) => (squared.sqrt() * scale + 0.5) as i64,
            Metric::Ceiling => squared.sqrt().ceil() as i64,
            Metric::Att => (squared / 10.0).sqrt().ceil() as i64,
            Metric::GreatCircle(scale) => {
                // The haversines h and 1 − h. Each is a sum of squares, so no digit is lost at the antipode.
                let (sine, cosine) = libm::sincos((from[1] - to[1]).abs().to_radians() / 2.0);
                let width = libm::cos(from[0].to_radians()) * libm::cos(to[0].to_radians());
                let [near, far] =
                    [(from[0] - to[0], sine), (from[0] + to[0], cosine)].map(|(a, b)| {
                        (libm::sin(a.abs().to_radians() / 2.0).powi(2) + width.max(0.0) * b * b)
                            .sqrt()
                    });
                (2.0 * 6371.0088 * libm::atan2(near, far) * scale + 0.5) as i64
            }
            Metric::Geo => {
                let (from, to) = (from.map(radians), to.map(radians));
                // `libm` gives the same bits on every machine, which the system's library does not.
                let across = libm::cos(from[1] - to[1]);
                let (apart, together) = (libm::cos(from[0] - to[0]), libm::cos(from[0] + to[0]));
                let cosine = 0.5 * ((1.0 + across) * apart - (1.0 - across) * together);
                (6378.388 * libm::acos(cosine.clamp(-1.0, 1.0)) + 1.0) as i64
            }
        }
    }
}

/// The box around some points, which lie in the plane z = 0 or on the unit sphere.
pub(crate) struct Cell {
    low: [f64; 3],
    high: [f64; 3],
    /// The numbers of its two halves, or else its only point.
    pub halves: Result<[usize; 2], Vertex>,
}

/// Adds the cell of `places`, if there are any, after those within it. Returns its number.
fn add_cell(places: &mut [([f64; 3], Vertex)], cells: &mut Vec<Cell>) -> usize {
    let Some(&(first, point)) = places.first() else { return 0 };
    let (low, high) = places.iter().fold((first, first), |(low, high), (place, _)| {
        ([0, 1, 2].map(|i| low[i].min(place[i])), [0, 1, 2].map(|i| high[i].max(place[i])))
    });
    let width = |axis: usize| high[axis] - low[axis];
    let axis = (1..3).fold(0, |best, axis| if width(axis) > width(best) { axis } else { best });
    let middle = places.len() / 2;
    places.select_nth_unstable_by(middle, |a, b| a.0[axis].total_cmp(&b.0[axis]));
    let halves = <[_; 2]>::from(places.split_at_mut(middle));
    let halves = if middle > 0 { Ok(halves.map(|half| add_cell(half, cells))) } else { Err(point) };
    cells.push(Cell { low, high, halves });
    cells.len() - 1
}

/// The place of a latitude and a longitude, in radians.
pub(crate) fn on_sphere(angles: [f64; 2]) -> [f64; 3] {
    let [latitude, longitude] = angles.map(libm::sincos);
    [latitude.1 * longitude.1, latitude.1 * longitude.0, latitude.0]
}

/// An angle that is written as degrees, a point, and minutes.
pub(crate) fn radians(written: f64) -> f64 {
    #[expect(clippy::approx_constant, reason = "TSPLIB defines its distances with this value")]
    const PI: f64 = 3.141592;
    PI * (written.trunc() + 5.0 * written.fract() / 3.0) / 180.0
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;

    /// The checker passes over every pair of two cells on the strength of these bounds.
    #[test]
    fn the_bounds_of_two_cells_hold_for_each_pair_of_their_points() {
        let mut random: rand_pcg::Pcg64Mcg = rand::SeedableRng::seed_from_u64(1);
        let metrics = [
            Metric::Ceiling,
            Metric::Att,
            Metric::Geo,
            Metric::Scaled(1e3),
            Metric::GreatCircle(1e6),
        ];
        for metric in metrics {
            let mut telling = 0;
            for centre in [0.0, 45.0, 89.0, 355.0, 9e13] {
                for spread in [1e-4, 1e-2, 1.0, 5.0, 90.0].repeat(5) {
                    let mut point =
                        || [(); 2].map(|()| centre + random.random_range(-spread..spread));
                    let coordinates = (0..16).map(|_| point()).filter(|&point| metric.takes(point));
                    let points = Points { metric, coordinates: coordinates.collect() };
                    let (cells, mut members) = (points.cells(), Vec::<Vec<Vertex>>::new());
                    for cell in &cells {
                        let of_halves =
                            |[a, b]: [usize; 2]| [&members[a][..], &members[b]].concat();
                        members.push(cell.halves.map_or_else(|point| vec![point], of_halves));
                    }
                    for (a, b) in (0..cells.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
                        let [least, most] = [false, true]
                            .map(|is_upper| points.cost_bound([&cells[a], &cells[b]], is_upper));
                        for pair in
                            members[a].iter().flat_map(|&u| members[b].iter().map(move |&v| [u, v]))
                        {
                            assert!(
                                (least..=most).contains(&points.cost(pair)),
                                "{points:?} {pair:?}"
                            );
                        }
                        telling += usize::from(least > 1 && members[a].len() > 1);
                    }
                }
            }
            assert!(telling > 1000, "{metric:?} has {telling} bounds above 1");
        }
    }
}
