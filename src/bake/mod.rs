//! Precomputation on the CPU.

pub mod atlas;
pub mod builtin;
pub mod environment;
pub mod irradiance;
pub mod mesh;
pub mod noise;
pub mod pattern;

pub mod texture;
pub mod transfer;
