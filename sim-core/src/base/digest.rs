//! A hash that is the same on every machine and in every release, since snapshots store it.

use std::hash::Hasher;

use fnv::FnvHasher;

/// The 64-bit FNV-1a hash of Fowler, Noll and Vo.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Digest(pub u64);

impl Digest {
    pub fn new() -> Self {
        Self(FnvHasher::default().finish())
    }

    pub fn bytes(self, bytes: &[u8]) -> Self {
        let mut hasher = FnvHasher::with_key(self.0);
        hasher.write(bytes);
        Self(hasher.finish())
    }

    pub fn whole(self, number: impl Into<u64>) -> Self {
        self.bytes(&number.into().to_le_bytes())
    }

    pub fn text(self, text: &str) -> Self {
        self.bytes(text.as_bytes()).bytes(&[0xFF])
    }

    /// The two zeros count as one.
    pub fn numbers(self, numbers: impl IntoIterator<Item = f64>) -> Self {
        (numbers.into_iter()).fold(self, |digest, x| digest.whole((x + 0.0).to_bits()))
    }
}
