//! A sparse matrix laid out for quick products with a vector: the sliced ELLPACK format of Kreutzer and
//! others. Eight rows of about one length are stored side by side, so a product keeps eight independent
//! sums, and has one branch to guess for every eight rows.

use std::array::from_fn;
use std::ops::Range;

use super::matrix::Entry;
use crate::read::threads;

pub(super) const LANES: usize = 8;

/// One number for each row of a slice.
pub(super) type Lanes = [f32; LANES];

/// Rows are sorted only within stretches of this many, so that neighbours stay close in memory.
const STRETCH: usize = 2048;

/// An entry is one word, since large products wait for memory: a column, and above it a small whole
/// factor. A larger factor takes several entries.
const COLUMN_BITS: u32 = 26;
const LARGEST_FACTOR: i32 = 31;
/// Factors are cut off here. Like a column beyond its bits, that only makes the relaxation a worse guide.
const LARGEST_TOTAL: f32 = 4_096.0;

/// A product with more entries than this is shared between two threads.
const WORTH_SHARING: usize = 1 << 18;

pub(super) struct Sliced {
    slices: Vec<Slice>,
    entries: Vec<[i32; LANES]>,
    /// A vector to multiply has this length, which is a power of two. Its last entry must be 0, since
    /// short rows are filled up with that column.
    width: usize,
}

struct Slice {
    entries: Range<usize>,
    /// Whether all its factors are 1.
    is_unit: bool,
}

/// The length of a vector with so many entries, for a product.
pub(super) fn padded(entries: usize) -> usize {
    (entries.next_multiple_of(LANES) + 1).next_power_of_two()
}

/// Sorts `rows` so that those of a slice have about the same `length`.
pub(super) fn arrange(rows: &mut [u32], length: impl Fn(u32) -> usize) {
    for stretch in rows.chunks_mut(STRETCH) {
        radsort::sort_by_cached_key(stretch, |&row| length(row).min(0xffff) as u16);
    }
}

impl Sliced {
    /// `row` gives the entries of each of `rows`, whose factors must be whole. `place` gives the position
    /// of a column in a vector of `width` entries. A column with no position is left out.
    pub fn new<'a>(
        rows: &[u32],
        row: impl Fn(u32) -> &'a [Entry],
        place: impl Fn(u32) -> Option<u32>,
        width: usize,
    ) -> Self {
        let word =
            |column: u32, factor: i32| factor << COLUMN_BITS | (column % (1 << COLUMN_BITS)) as i32;
        let (mut slices, mut entries) = (Vec::new(), Vec::new());
        for slice in rows.chunks(LANES) {
            let (first, mut is_unit) = (entries.len(), true);
            for (lane, &number) in slice.iter().enumerate() {
                let mut at = first;
                for &(column, factor) in row(number) {
                    let Some(column) = place(column) else { continue };
                    let mut rest = factor.clamp(-LARGEST_TOTAL, LARGEST_TOTAL) as i32;
                    is_unit &= rest == 1;
                    while rest != 0 {
                        if at == entries.len() {
                            entries.push([word(width as u32 - 1, 0); LANES]);
                        }
                        let factor = rest.clamp(-LARGEST_FACTOR, LARGEST_FACTOR);
                        entries[at][lane] = word(column, factor);
                        (at, rest) = (at + 1, rest - factor);
                    }
                }
            }
            slices.push(Slice { entries: first..entries.len(), is_unit });
        }
        Self { slices, entries, width }
    }

    /// The entries that a product goes through.
    pub fn size(&self) -> usize {
        LANES * self.entries.len()
    }

    /// Sets `products`, which has an entry for each slice, to the matrix times `values`.
    pub fn multiply(&self, values: &[f32], products: &mut [Lanes]) {
        if self.size() < WORTH_SHARING {
            return self.multiply_slices(&self.slices, values, products);
        }
        let half =
            self.slices.partition_point(|slice| slice.entries.start < self.entries.len() / 2);
        let ((first, second), (of_first, of_second)) =
            (self.slices.split_at(half), products.split_at_mut(half));
        threads::join(
            || self.multiply_slices(first, values, of_first),
            || self.multiply_slices(second, values, of_second),
        );
    }

    fn multiply_slices(&self, slices: &[Slice], values: &[f32], products: &mut [Lanes]) {
        // The mask takes the factor off, and shows the compiler that the column is in range.
        let mask = self.width.min(1 << COLUMN_BITS) - 1;
        let values = &values[..=mask];
        let gather =
            |words: &[i32; LANES]| -> Lanes { from_fn(|lane| values[words[lane] as usize & mask]) };
        for (slice, product) in slices.iter().zip(products) {
            let (own, mut sums) = (&self.entries[slice.entries.clone()], [0.0; LANES]);
            if slice.is_unit {
                for terms in own.iter().map(gather) {
                    sums = from_fn(|lane| sums[lane] + terms[lane]);
                }
            } else {
                for words in own {
                    let terms = gather(words);
                    sums = from_fn(|lane| {
                        sums[lane] + (words[lane] >> COLUMN_BITS) as f32 * terms[lane]
                    });
                }
            }
            *product = sums;
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::super::matrix::{Matrix, dot};
    use super::*;
    use crate::engine::random;

    #[test]
    fn a_product_is_that_of_the_plain_rows() {
        for seed in 0..200 {
            let mut random = random::seeded(seed, 0);
            let (count, width) = (random.random_range(0..40), random.random_range(1..30_u32));
            let mut matrix = Matrix::default();
            for _ in 0..count {
                let (share, largest) = (random.random::<f64>(), [1, 2, 100][seed as usize % 3]);
                let mut entry = |at| {
                    random
                        .random_bool(share)
                        .then(|| (at, random.random_range(2 - largest..=largest) as f32))
                };
                matrix.push((0..width).filter_map(&mut entry));
            }
            // Every third column is left out, which is the same as a value of 0.
            let mut values = vec![0.0; padded(width as usize)];
            (0..width as usize).filter(|at| at % 3 > 0).for_each(|at| values[at] = at as f32);
            let mut rows: Vec<u32> = (0..count).collect();
            arrange(&mut rows, |row| matrix.row(row as usize).len());
            let row = |row: u32| matrix.row(row as usize);
            let sliced = Sliced::new(&rows, row, |at| (at % 3 > 0).then_some(at), values.len());
            let mut products = vec![[0.0; LANES]; rows.len().div_ceil(LANES)];
            sliced.multiply(&values, &mut products);
            let expected: Vec<f32> = rows.iter().map(|&number| dot(row(number), &values)).collect();
            assert_eq!(products.as_flattened()[..rows.len()], expected);
        }
    }
}
