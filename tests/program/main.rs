//! Tests of the whole program, through its public interface and its command line. They are one binary,
//! because linking takes longer than most of them do.

#![allow(clippy::disallowed_methods, reason = "tests make files and wait for results")]

mod advice;
mod baking;
mod bench;
mod check;
mod command_line;
mod compare;
mod conformance;
mod coordinates;
mod copies;
mod cut_outs;
mod detail;
mod diff;
mod downloads;
mod engines;
mod environment;
mod exercises;
mod export;
mod fbx;
mod figure;
mod filters;
mod gltf;
mod images;
mod irradiance;
mod large_shadows;
mod layers;
mod layouts;
mod lessons;
mod light;
mod misreading;
mod mutation;
mod obj;
mod onto;
mod optimize;
mod packing;
mod parts;
mod prefiltering;
mod reference;
mod releases;
mod rooms;
mod sampling;
#[cfg(unix)]
mod saving;
mod scene_file;
mod shadows;
mod storage;
mod structure;
mod support;
mod texel_formats;
mod textures;
mod views;
mod volumes;
#[cfg(target_os = "linux")]
mod window;
mod writing;
