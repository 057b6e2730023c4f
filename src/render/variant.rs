//! The modes that are fixed when a pipeline is compiled. Each is a constant of the same name, in capitals, in the
//! shaders. Sliders are uniforms instead, but a few have a mode too, such as `fog` and `emissive`, which is false while
//! the slider rests where it has no effect.

use super::bindings::Binding;
use super::shared_constants::shared_constants;
use super::topic::Topic;
use crate::gpu::{Constant, Mode, Modes};
use crate::scene::{
    Alpha, Channels, ColorBy, Combine, Copies, DetailBlend, EnvironmentLayout, FootprintFilter, Highlight,
    Implementation, Intermediate, LevelFilter, MagFilter, Map, MappingSource, Pattern, Reach, ReflectionDirection,
    Sampler, Shading, ShadowFilter, ShadowMethod, SpecularAntialiasing, Technique, ToneMapping, View, Wrap, choice,
};

choice! {
    /// The shape that the shader sampler takes a footprint to have.
    Kernel = Round {
        /// A circle.
        Round,
        /// A row of circles.
        Line,
        /// An ellipse.
        Ewa,
    }
}

choice! {
    /// Where the shading normal comes from.
    Normals = Mesh {
        /// The vertices.
        Mesh,
        /// The height map's slopes.
        Heights,
        /// The offset map.
        Offsets,
        /// A normal map in tangent space.
        TangentMap,
        /// A normal map in object space.
        ObjectMap,
        /// Several copies of a normal map.
        MapCopies,
        /// Several copies of the height map.
        HeightCopies,
    }
}

choice! {
    /// How a pixel finds its place in the texture that the pane shows.
    Usage = None {
        /// It does not.
        None,
        /// By the coordinates of one of its material's maps.
        Map,
        /// By its position in the mesh's box.
        Volume,
        /// By a direction.
        Reflection,
        /// As a light sees it.
        ShadowMap,
    }
}

choice! {
    /// The type of the texture that the pane shows.
    TextureKind = Flat {
        /// 2D.
        Flat,
        /// A cube map.
        Cube,
        /// 3D.
        Volume,
        /// Layers of depth.
        Depth,
    }
}

macro_rules! variant {
    ($($(#[doc = $about:literal])* $group:ident: $modes:ident {
        $($(#[doc = $doc:literal])* $name:ident: $type:ty $(= $default:expr)?,)+
    })+) => {
        /// All the modes of a draw. A pass fills in the groups that it needs, and leaves the rest at their defaults.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        pub struct Variant {
            $(pub $group: $modes,)+
        }

        $(
            $(#[doc = $about])*
            #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
            pub struct $modes {
                $($(#[doc = $doc])* pub $name: $type,)+
            }

            impl Default for $modes {
                fn default() -> Self {
                    Self { $($name: variant!(@default $($default)?),)+ }
                }
            }

            impl From<$modes> for Variant {
                fn from($group: $modes) -> Self {
                    Self { $group, ..Self::default() }
                }
            }
        )+

        impl Variant {
            fn modes(&self) -> Vec<(&'static str, Constant)> {
                vec![$($((stringify!($name), self.$group.$name.constant()),)+)+]
            }

            /// This variant with each other value of each flag and choice in turn.
            #[cfg(test)]
            pub fn neighbours(&self) -> Vec<Self> {
                let mut all = Vec::new();
                $($(for value in <$type>::VALUES {
                    all.push_mut(*self).$group.$name = *value;
                })+)+
                all.retain(|other| other != self);
                all
            }
        }
    };
    (@default) => { Default::default() };
    (@default $value:expr) => { $value };
}

variant! {
    /// How the maps are filtered and wrapped.
    sampler: SamplerModes {
        shader_sampler: bool,
        stochastic: bool,
        mag: MagFilter,
        /// The filter within a level, under minification.
        min: MagFilter,
        levels: LevelFilter,
        kernel: Kernel,
        wrap_s: Wrap,
        wrap_t: Wrap,
        biased: bool,
        /// For a sample of a refined picture, which covers less than a pixel.
        sharpened: bool,
    }

    /// Where the texture coordinates come from.
    coordinates: CoordinateModes {
        mapping: MappingSource,
        per_vertex: bool,
        affine: bool,
        has_seams: bool,
        /// Whether the hardware must be given derivatives because its own would be wrong.
        own_gradients: bool,
        /// Whether the coordinates' transform changes the directions of s and t.
        turns_frame: bool,
        intermediate: Intermediate,
        reach: Reach,
        copies: Copies,
        /// The maps with a placement of their own, one bit each, and their wraps, two bits each.
        placed_maps: u32,
        own_wraps_s: u32,
        own_wraps_t: u32,
        /// The same for the maps after the first 16.
        later_wraps_s: u32,
        later_wraps_t: u32,
    }

    /// Which maps are read, and how they are stored.
    maps: MapModes {
        has_color_map: bool,
        has_normal_map: bool,
        has_height_map: bool,
        has_roughness_map: bool,
        has_metalness_map: bool,
        has_specular_map: bool,
        has_shininess_map: bool,
        has_occlusion_map: bool,
        has_emission_map: bool,
        has_opacity_map: bool,
        has_light_map: bool,
        has_detail_color_map: bool,
        has_detail_normal_map: bool,
        has_volume_map: bool,
        /// The maps that have their top row first, one bit each.
        top_down_maps: u32,
        two_channel_normals: bool,
    }

    /// How the maps are combined and shaded.
    material: MaterialModes {
        detail_blend: DetailBlend,
        distance_field: bool,
        vertex_colors: bool,
        color_by: ColorBy,
        channels: Channels,
        texture_has_alpha: bool,
        combine: Combine,
        shading: Shading,
        specular_workflow: bool,
        /// Whether a sky would light the material. `sky_light` is set when there is one, prefiltered.
        takes_sky: bool,
        highlight: Highlight,
        specular_antialiasing: SpecularAntialiasing = SpecularAntialiasing::None,
        tinted: bool,
        metallic: bool,
        emissive: bool,
    }

    /// glTF's material extensions.
    layers: LayerModes {
        /// Whether there is any.
        layered: bool,
        transmits: bool,
        refracts: bool,
        coated: bool,
        has_sheen: bool,
        anisotropic: bool,
        iridescent: bool,
        has_specular_strength_map: bool,
        has_specular_tint_map: bool,
        has_transmission_map: bool,
        has_thickness_map: bool,
        has_clearcoat_map: bool,
        has_clearcoat_roughness_map: bool,
        has_clearcoat_normal_map: bool,
        has_sheen_map: bool,
        has_sheen_roughness_map: bool,
        has_anisotropy_map: bool,
        has_iridescence_map: bool,
        has_iridescence_thickness_map: bool,
        two_channel_coat: bool,
        /// Whether what lies behind the glass has been drawn into a texture.
        has_backdrop: bool,
        /// Whether that texture is being drawn.
        is_backdrop: bool,
        /// For a shadow or a backdrop: whether to leave out what the maps say is clear.
        clear_is_hole: bool,
    }

    /// What may discard a fragment.
    cutout: CutoutModes {
        alpha: Alpha,
        cut: bool,
        may_drop: bool,
    }

    /// The procedural texture.
    procedural: ProceduralModes {
        pattern: Pattern,
        dimensions: u32,
        stored_pattern: bool,
        filtered_pattern: bool,
    }

    /// Bump, normal, parallax and relief mapping.
    relief: ReliefModes {
        /// The technique if it traces, and otherwise none.
        tracer: Technique = Technique::None,
        normals: Normals,
        offset_limiting: bool,
        self_shadow: bool,
        silhouettes: bool,
        true_depth: bool,
        displaced: bool,
        overshoots: bool,
    }

    /// The lights, with a bit for each in the masks, and their shadows.
    lights: LightModes {
        light_count: u32,
        positional_lights: u32,
        spot_lights: u32,
        cube_shadows: u32,
        shadows: ShadowMethod,
        shadow_filter: ShadowFilter,
        has_cascades: bool,
        tints_cascades: bool,
        spreads_taps: bool,
    }

    /// Light that comes from no lamp, and fog.
    ambient: AmbientModes {
        sky_light: bool,
        indirect_light: bool,
        irradiance_volume: bool,
        ground_shadow: bool,
        fog: bool,
    }

    /// Environment mapping.
    reflection: ReflectionModes {
        reflects: bool,
        layout: EnvironmentLayout,
        mirror_direction: ReflectionDirection,
        mirror_per_vertex: bool,
        rough_mirror: bool,
        fresnel: bool,
        in_room: bool,
    }

    /// The modes that only the reference uses.
    tracing: TracingModes {
        reference: bool,
        /// Whether materials are read where rays hit, which has no derivatives, rather than for rasterised pixels.
        at_hits: bool,
        has_sky: bool,
        sky_layout: EnvironmentLayout,
        aims_at_sky: bool,
        /// Whether the reflection is traced. `reflects` is for a reflection that is looked up.
        mirrors_scene: bool,
        diffuse_rays: bool,
        bounces: bool,
    }

    /// What is written to the target.
    output: OutputModes {
        view: View,
        tone_mapping: ToneMapping,
        decodes_srgb: bool,
        encodes_srgb: bool,
        stores_floats: bool,
    }

    /// For the probe and the texture pane.
    inspection: InspectionModes {
        probe: bool,
        /// Only here for its TOPIC_ constants.
        topic: Topic,
        usage: Usage,
        texture_kind: TextureKind,
        /// The map that the pane shows. Other passes use only its MAP_ constants.
        map: Map,
    }

    /// Workarounds, which the compiler sets since it knows the device.
    driver: DriverModes {
        software_opengl: bool,
    }
}

impl Modes for Variant {
    type Binding = Binding;

    fn constants(&self) -> Vec<(&'static str, Constant)> {
        self.modes().into_iter().chain(shared_constants()).collect()
    }

    fn for_software_opengl(&self) -> Self {
        Self { driver: DriverModes { software_opengl: true }, ..*self }
    }

    fn covers_by_alpha(&self) -> bool {
        self.cutout.alpha == Alpha::Coverage
    }
}

impl SamplerModes {
    /// The filters are modes only where the shader does the filtering.
    pub fn of(sampler: &Sampler) -> Self {
        let hardware = Self {
            biased: sampler.lod_bias != 0.0,
            levels: sampler.min.between_levels(),
            kernel: match sampler.footprint {
                FootprintFilter::Ewa if sampler.uses_mipmaps() => Kernel::Ewa,
                FootprintFilter::Line if sampler.uses_mipmaps() && sampler.anisotropy > 1 => Kernel::Line,
                FootprintFilter::Line | FootprintFilter::Ewa => Kernel::Round,
            },
            wrap_s: sampler.wrap[0],
            wrap_t: sampler.wrap[1],
            ..Self::default()
        };
        if !sampler.runs_in_shader() {
            let is_bicubic = sampler.mag == MagFilter::Bicubic;
            return if is_bicubic { Self { mag: sampler.mag, ..hardware } } else { hardware };
        }
        Self {
            shader_sampler: true,
            stochastic: sampler.implementation == Implementation::Stochastic,
            mag: sampler.mag,
            min: sampler.min.within_level(),
            ..hardware
        }
    }
}
