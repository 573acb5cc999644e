//! A fast hash for tables of small numbers. Its key is random, so that a certificate cannot be
//! made to collide. No result depends on it.

use std::hash::{BuildHasher, Hasher, RandomState};
use std::sync::LazyLock;

#[derive(Clone, Copy, Debug)]
pub struct Keyed {
    state: u64,
    factor: u64,
}

static KEY: LazyLock<Keyed> = LazyLock::new(|| {
    let random = RandomState::new();
    Keyed { state: random.hash_one(0), factor: random.hash_one(1) | 1 }
});

impl Default for Keyed {
    fn default() -> Keyed {
        *KEY
    }
}

impl BuildHasher for Keyed {
    type Hasher = Keyed;
    fn build_hasher(&self) -> Keyed {
        *self
    }
}

impl Hasher for Keyed {
    fn write(&mut self, bytes: &[u8]) {
        for chunk in bytes.chunks(8) {
            let mut word = [0; 8];
            word[..chunk.len()].copy_from_slice(chunk);
            let product =
                u128::from(self.state ^ u64::from_le_bytes(word)) * u128::from(self.factor);
            self.state = product as u64 ^ (product >> 64) as u64;
        }
    }

    /// One more round, so that the last word is mixed like the others.
    fn finish(&self) -> u64 {
        let mut last = *self;
        last.write(&[0; 8]);
        last.state
    }
}
