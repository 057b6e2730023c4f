//! The numbers that the shader library reads, one struct a topic.

use glam::{Mat4, Vec2, Vec3, Vec4};

use crate::bake::irradiance::IrradianceVolume;
use crate::gpu::{Texture, gpu_struct};
use crate::scene::{MAX_LIGHTS, Sampler};

gpu_struct!(CameraData as Camera {
    to_clip: Mat4,
    to_eye: Mat4,
    place: Vec4,
    size: Vec2,
    half_view: Vec2,
    sample: u32,
    _end: Vec3,
});

gpu_struct!(ObjectData as Object {
    to_world: Mat4,
    from_world: Mat4,
    cut_plane: Vec4,
    bounds_min: Vec3,
    number: f32,
    bounds_size: Vec3, mean_density: f32,
    part: f32,
    _end: Vec3,
});

gpu_struct!(MappingData as Mapping {
    to_space: Mat4,
    plane_s: Vec4,
    plane_t: Vec4,
    s_axis: Vec2,
    t_axis: Vec2,
    offset: Vec2,
    radius: f32,
    hex_rotation: f32,
    sheet_tile: Vec2,
    sheet_tiles: f32,
    gutter: f32,
    blend_sharpness: f32,
    _end: Vec3,
});

gpu_struct!(SamplingData as Sampling {
    border: Vec4,
    lod_range: Vec2,
    lod_bias: f32,
    anisotropy: f32,
});

gpu_struct!(ProceduralData as Procedural {
    dark: Vec3,
    frequency: f32,
    light: Vec3,
    octaves: u32,
    gain: f32,
    lacunarity: f32,
    distortion: f32,
    _end: f32,
});

gpu_struct!(ReliefData as Relief {
    depth: f32,
    steps: f32,
    refinements: u32,
    cone_steps: u32,
    cone_overshoot: f32,
});

gpu_struct!(MaterialData as Material {
    color: Vec4,
    specular: Vec3,
    shininess: f32,
    emission: Vec3,
    roughness: f32,
    blend_color: Vec3,
    metalness: f32,
    alpha_cutoff: f32,
    occlusion_strength: f32, normal_tilt: Vec2,
    glossiness: f32,
    opacity_strength: f32,
    detail_scale: f32,
    outline_width: f32,
    outline_color: Vec3,
    _end: f32,
});

gpu_struct!(LayerFactorsData as LayerFactors {
    f0: Vec3,
    specular_strength: f32,
    absorption: Vec3,
    thickness: f32,
    sheen: Vec3,
    sheen_roughness: f32,
    ior: f32,
    transmission: f32,
    clearcoat: f32,
    clearcoat_roughness: f32,
    clearcoat_tilt: Vec2,
    anisotropy_turn: Vec2,
    film_thickness: Vec2,
    anisotropy: f32,
    iridescence: f32,
    film_ior: f32,
    _end: Vec3,
});

gpu_struct!(MirrorData as Mirror {
    strength: f32,
    index: f32,
    roughness: f32,
    _gap: f32,
    room_min: Vec4,
    room_max: Vec4,
    taken_at: Vec4,
});

gpu_struct!(LightData as Light {
    to_shadow: Mat4,
    place: Vec4,
    color: Vec3,
    spot_exponent: f32,
    direction: Vec3,
    spot_cosine: f32,
    attenuation: Vec3,
    radius: f32,
    shadow_layer: i32,
    shadow_texel: f32,
    shadow_depth: f32,
    reach: f32,
    cascades: Mat4,
});

gpu_struct!(WorldData as World {
    lights: [LightData; MAX_LIGHTS],
    ambient: Vec3,
    sky_lighting: f32,
    fog_color: Vec3,
    fog_density: f32,
});

gpu_struct!(IrradianceGridData as IrradianceGrid {
    scale: Vec3,
    brightest: f32,
    offset: Vec3,
    _gap: f32,
    least: Vec3,
    _end: f32,
});

gpu_struct!(GroundData as Ground {
    corner: Vec3,
    darkness: f32,
    size: Vec2,
    _end: Vec2,
});

gpu_struct!(ShadowsData as Shadows {
    plane: Vec4,
    plane_tolerance: f32,
    bias: f32,
    slope_bias: f32,
    normal_offset: f32,
    softness: f32,
    resolution: f32,
    leak_cutoff: f32,
    _end: f32,
});

gpu_struct!(OutputData as Output {
    background: Vec3,
    exposure: f32,
    density_range: Vec2,
    _end: Vec2,
});

gpu_struct!(PlacementData as Placement { s_weights: Vec4, t_weights: Vec4, offset: Vec2, _end: Vec2, });

impl IrradianceGridData {
    pub fn of(volume: &IrradianceVolume<Texture>) -> Self {
        let (grid, brightest) = (volume.grid, volume.brightest);
        let texel = 1.0 / grid.nodes.as_vec3();
        let scale = texel / grid.cell;
        Self { scale, brightest, offset: 0.5 * texel - grid.corner * scale, least: 0.5 * texel, ..Self::default() }
    }
}

impl SamplingData {
    pub fn of(sampler: &Sampler) -> Self {
        Self {
            border: sampler.border,
            lod_range: sampler.lod_limits(),
            lod_bias: sampler.lod_bias,
            anisotropy: sampler.anisotropy as f32,
        }
    }
}
