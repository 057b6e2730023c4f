//! Settings for one part of a mesh, which go before its object's.

use super::detail::Detail;
use super::mapping::Mapping;
use super::material::Material;
use super::sampler::Sampler;
use super::storage::Storage;
use super::table::{Layer, table};

table! {
    /// `[objects.NAME.parts.PART]`
    Part {
        /// Whether the part is drawn.
        visible: bool = true => "Visible";
        /// Hides everything in the scene but the parts that are isolated.
        isolated: bool = false => "Isolated";
    }
    tables {
        material: Layer<Material>,
        sampler: Layer<Sampler>,
        mapping: Layer<Mapping>,
        detail: Layer<Detail>,
        storage: Storage,
    }
}
