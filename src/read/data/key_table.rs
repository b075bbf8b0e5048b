//! A hash table from keys of twelve bytes to vertices, in which a search nearly always reads one cache line.
//!
//! A bucket is a cache line with four slots, which are filled from the front. A key is in the bucket that its
//! hash points to, or else in the first one after it that had room. The number of buckets is a power of two,
//! and at most three quarters of the slots are in use.

use super::prefetch::prefetch;

/// Its last word is never 0.
pub(super) type Key = [u32; 3];

const SLOTS: usize = 4;

/// It holds the slots word by word, so that one instruction compares all four.
#[derive(Clone, Copy, Default)]
#[repr(C, align(64))]
struct Bucket {
    keys: [[u32; SLOTS]; 3],
    /// They are 0 in the empty slots.
    entries: [u32; SLOTS],
}

impl Bucket {
    /// The entry of `key`, or 0. No branch depends on which.
    #[inline(always)]
    fn entry(&self, key: Key) -> u32 {
        let ([a, b, c], mut entry) = (&self.keys, 0);
        for slot in 0..SLOTS {
            let difference = (a[slot] ^ key[0]) | (b[slot] ^ key[1]) | (c[slot] ^ key[2]);
            entry |= self.entries[slot] & u32::from(difference == 0).wrapping_neg();
        }
        entry
    }

    #[inline(always)]
    fn is_full(&self) -> bool {
        self.entries[SLOTS - 1] != 0
    }

    /// The bucket must not be full.
    #[inline(always)]
    fn push(&mut self, key: Key, entry: u32) {
        let slot = self.entries[..SLOTS - 1].iter().filter(|&&entry| entry != 0).count();
        (0..3).for_each(|word| self.keys[word][slot] = key[word]);
        self.entries[slot] = entry;
    }

    #[inline(always)]
    fn slots(self) -> impl Iterator<Item = (Key, u32)> {
        let slots =
            (0..SLOTS).map(move |slot| (self.keys.map(|words| words[slot]), self.entries[slot]));
        slots.take_while(|&(_, entry)| entry != 0)
    }
}

/// Each key has an entry, which is not 0.
pub(super) struct KeyTable {
    buckets: Vec<Bucket>,
    used: usize,
}

/// The bucket that has room for a key which was not found.
pub(super) struct Vacancy(usize);

impl KeyTable {
    pub fn new() -> Self {
        Self { buckets: vec![Bucket::default(); 16], used: 0 }
    }

    /// The bucket at which the search for a hash starts.
    #[inline(always)]
    fn home(&self, hash: u32) -> usize {
        ((u64::from(hash) * self.buckets.len() as u64) >> 32) as usize
    }

    #[inline(always)]
    pub fn prefetch(&self, hash: u32) {
        prefetch(&self.buckets, self.home(hash));
    }

    /// The entry of `key`, or 0 if it has none or takes a longer search. The next bucket of that search starts
    /// to load.
    #[inline(always)]
    pub fn first_look(&self, key: Key, hash: u32) -> u32 {
        let home = self.home(hash);
        let (entry, is_full) = (self.buckets[home].entry(key), self.buckets[home].is_full());
        prefetch(&self.buckets, home + usize::from(is_full & (entry == 0)));
        entry
    }

    /// The entry of `key`. Expected O(1).
    #[inline(always)]
    pub fn find(&self, key: Key, hash: u32) -> Result<u32, Vacancy> {
        let mut at = self.home(hash);
        loop {
            match self.buckets[at].entry(key) {
                0 if self.buckets[at].is_full() => at = (at + 1) & (self.buckets.len() - 1),
                0 => return Err(Vacancy(at)),
                entry => return Ok(entry),
            }
        }
    }

    /// Adds the key that [`Self::find`] has just missed. Amortised O(1).
    #[inline(always)]
    pub fn insert(
        &mut self,
        Vacancy(at): Vacancy,
        key: Key,
        entry: u32,
        hash: impl Fn(Key) -> u32,
    ) {
        self.buckets[at].push(key, entry);
        self.used += 1;
        if 4 * self.used > 3 * SLOTS * self.buckets.len() {
            self.grow(hash);
        }
    }

    /// Doubles the table where it is, since new pages cost more than moving the keys does.
    ///
    /// A home comes from the high bits of the hash, so it about doubles too. The buckets are emptied from the
    /// back, and those from the current one on belong to the new table. The few keys that find no room there
    /// wait until the end.
    #[cold]
    fn grow(&mut self, hash: impl Fn(Key) -> u32) {
        let (old_length, mut waiting) = (self.buckets.len(), Vec::new());
        self.buckets.resize(2 * old_length, Bucket::default());
        for from in (0..old_length).rev() {
            for (key, entry) in std::mem::take(&mut self.buckets[from]).slots() {
                let home = self.home(hash(key));
                match self.buckets[home..].iter_mut().find(|bucket| !bucket.is_full()) {
                    Some(bucket) if home >= from => bucket.push(key, entry),
                    _ => waiting.push((key, entry)),
                }
            }
        }
        for (key, entry) in waiting {
            if let Err(Vacancy(at)) = self.find(key, hash(key)) {
                self.buckets[at].push(key, entry);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_key_is_found_after_growing_however_the_hashes_crowd() {
        let spread = |key: Key| key[0].wrapping_mul(0x9e37_79b9);
        // The last two crowd the front of the table, and its end, from which a search wraps around.
        let hashes: [&dyn Fn(Key) -> u32; 3] =
            [&spread, &|key| spread(key) >> 5, &|key| !(spread(key) >> 5)];
        for hash in hashes {
            let mut table = KeyTable::new();
            let key_of = |entry: u32| [entry / 4, entry % 2, 1 + entry / 2 % 2];
            for entry in 1..2000 {
                let key = key_of(entry);
                assert_eq!(table.first_look(key, hash(key)), 0);
                let vacancy = table.find(key, hash(key)).unwrap_err();
                table.insert(vacancy, key, entry, hash);
            }
            for entry in 1..2000 {
                let key = key_of(entry);
                assert_eq!(table.find(key, hash(key)).ok(), Some(entry));
                assert!([0, entry].contains(&table.first_look(key, hash(key))));
            }
        }
    }
}
