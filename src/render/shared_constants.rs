//! The numbers that Rust and WGSL must agree on. Each is declared in Rust, and fills the placeholder of its name in the
//! shaders, as in `const PAGES = $PAGES;`.

use std::mem::offset_of;
use std::sync::LazyLock;

use super::picture::MSAA_SAMPLES;
use super::probe::{NOTES_A_PAGE, PAGES};
use crate::asset::Vertex;
use crate::bake::environment::{LAST_FACE_SIZE, PREFILTER_EXPONENT, SKY_ENTRIES, SKY_GRID};
use crate::bake::mesh::{CASTS_SHADOW, HIDES_BACK, IS_MIRRORED, IS_TRIANGLE};
use crate::bake::noise::{NOISE_AXES, NOISE_MIXERS, NOISE_SEED};
use crate::bake::texture::{FIELD_SPREAD, WIDEST_GUTTER};
use crate::gpu::Constant;
use crate::library::{FIRST_PART, MOST_PARTS, NODES_PER_ROW};
use crate::scene::{Choice, DIRECTIONAL_LIGHT_DISTANCE, MAX_LIGHTS, Map};

pub fn shared_constants() -> impl Iterator<Item = (&'static str, Constant)> {
    static TEXTS: LazyLock<Vec<(&str, String)>> = LazyLock::new(as_wgsl);
    TEXTS.iter().map(|(name, text)| (*name, Constant::Shared(text)))
}

fn as_wgsl() -> Vec<(&'static str, String)> {
    let whole = |number: &dyn std::fmt::Display| format!("{number}u");
    let hex = |bits: u32| format!("{bits:#010X}u");
    let words = |bytes: usize| whole(&(bytes / size_of::<u32>()));
    vec![
        ("MAX_LIGHTS", MAX_LIGHTS.to_string()),
        ("DIRECTIONAL_LIGHT_DISTANCE", format!("{DIRECTIONAL_LIGHT_DISTANCE:?}")),
        ("KINDS_OF_MAP", Map::ALL.len().to_string()),
        ("SAMPLES_A_PIXEL", format!("{MSAA_SAMPLES}.0")),
        ("PAGES", whole(&PAGES)),
        ("NOTES_A_PAGE", whole(&NOTES_A_PAGE)),
        ("WIDEST_GUTTER", format!("{WIDEST_GUTTER:?}")),
        ("FIELD_SPREAD", format!("{FIELD_SPREAD:?}")),
        ("PREFILTER_EXPONENT", format!("{PREFILTER_EXPONENT:?}")),
        ("LAST_FACE_SIZE", format!("{LAST_FACE_SIZE}.0")),
        ("NOISE_AXES", NOISE_AXES.map(hex).join(", ")),
        ("NOISE_SEED", hex(NOISE_SEED)),
        ("NOISE_FIRST_MIXER", hex(NOISE_MIXERS[0])),
        ("NOISE_SECOND_MIXER", hex(NOISE_MIXERS[1])),
        ("NODES_PER_ROW", whole(&NODES_PER_ROW)),
        ("IS_TRIANGLE", whole(&IS_TRIANGLE)),
        ("CASTS_SHADOW", whole(&CASTS_SHADOW)),
        ("HIDES_BACK", whole(&HIDES_BACK)),
        ("IS_MIRRORED", whole(&IS_MIRRORED)),
        ("NO_PART", whole(&(FIRST_PART - 1))),
        ("MOST_PARTS", whole(&MOST_PARTS)),
        ("SKY_GRID", format!("vec2u({}u, {}u)", SKY_GRID.x, SKY_GRID.y)),
        ("SKY_ENTRIES", whole(&SKY_ENTRIES)),
        ("VERTEX_WORDS", words(size_of::<Vertex>())),
        ("NORMAL_WORD", words(offset_of!(Vertex, normal))),
        ("TANGENT_WORD", words(offset_of!(Vertex, tangent))),
        ("HANDEDNESS_WORD", words(offset_of!(Vertex, handedness))),
        ("ALONG_S_WORD", words(offset_of!(Vertex, along_s))),
        ("ALONG_T_WORD", words(offset_of!(Vertex, along_t))),
        ("ST_WORD", words(offset_of!(Vertex, st))),
        ("COLOR_WORD", words(offset_of!(Vertex, color))),
    ]
}
