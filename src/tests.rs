//! What the unit tests of several folders share.

use proptest::test_runner::{Config, RngSeed};

/// A property test tries the same cases in every run, and shrinks one that fails. `TEXELSCOPE_ROUNDS` sets their number.
pub fn seeded(cases: u32) -> Config {
    let cases = std::env::var("TEXELSCOPE_ROUNDS").map_or(cases, |rounds| rounds.parse().unwrap());
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
