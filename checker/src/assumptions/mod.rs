//! What type-level rules need: proved where that can be done, and never assumed where it is seen to be false.

pub(crate) mod confluence;
pub(crate) mod injectivity;
mod refutation;
