// glTF's material extensions at a point: each one's factor, multiplied by its map.

struct LayerFactors {
    // ((ior − 1) / (ior + 1))², times the tint.
    f0: vec3f,
    specular_strength: f32,
    // σ in Beer's law: a path of length d keeps exp(−σ·d) of its light. Both are in the world's units.
    absorption: vec3f,
    thickness: f32,
    sheen: vec3f,
    sheen_roughness: f32,
    ior: f32,
    transmission: f32,
    clearcoat: f32,
    clearcoat_roughness: f32,
    clearcoat_tilt: vec2f,
    // The cosine and the sine of the rotation.
    anisotropy_turn: vec2f,
    // In nanometres.
    film_thickness: vec2f,
    anisotropy: f32,
    iridescence: f32,
    film_ior: f32,
}

@group(0) @binding(68) var<uniform> layer_factors: LayerFactors;
@group(0) @binding(69) var specular_strength_map: texture_2d<f32>;
@group(0) @binding(70) var specular_strength_sampler: sampler;
@group(0) @binding(71) var specular_tint_map: texture_2d<f32>;
@group(0) @binding(72) var specular_tint_sampler: sampler;
@group(0) @binding(73) var transmission_map: texture_2d<f32>;
@group(0) @binding(74) var transmission_sampler: sampler;
@group(0) @binding(75) var thickness_map: texture_2d<f32>;
@group(0) @binding(76) var thickness_sampler: sampler;
@group(0) @binding(77) var clearcoat_map: texture_2d<f32>;
@group(0) @binding(78) var clearcoat_sampler: sampler;
@group(0) @binding(79) var clearcoat_roughness_map: texture_2d<f32>;
@group(0) @binding(80) var clearcoat_roughness_sampler: sampler;
@group(0) @binding(81) var clearcoat_normal_map: texture_2d<f32>;
@group(0) @binding(82) var clearcoat_normal_sampler: sampler;
@group(0) @binding(83) var sheen_map: texture_2d<f32>;
@group(0) @binding(84) var sheen_sampler: sampler;
@group(0) @binding(85) var sheen_roughness_map: texture_2d<f32>;
@group(0) @binding(86) var sheen_roughness_sampler: sampler;
@group(0) @binding(87) var anisotropy_map: texture_2d<f32>;
@group(0) @binding(88) var anisotropy_sampler: sampler;
@group(0) @binding(89) var iridescence_map: texture_2d<f32>;
@group(0) @binding(90) var iridescence_sampler: sampler;
@group(0) @binding(91) var iridescence_thickness_map: texture_2d<f32>;
@group(0) @binding(92) var iridescence_thickness_sampler: sampler;

// Vectors are in the world.
struct Layers {
    f0: vec3f,
    specular_strength: f32,
    transmission: f32,
    thickness: f32,
    clearcoat: f32,
    clearcoat_roughness: f32,
    clearcoat_normal: vec3f,
    sheen: vec3f,
    sheen_roughness: f32,
    anisotropy: f32,
    // The direction in which reflections are stretched.
    anisotropy_axis: vec3f,
    iridescence: f32,
    film_thickness: f32,
}

// It is no member of `Surface`, so that the code of a plain material need not show it.
var<private> layers: Layers;

fn note_layer(map: u32, value: vec3f) {
    note(TOPIC_LAYER, vec4f(f32(map)), vec4f(value, 0.0));
}

fn read_layers(point: Point) {
    read_reflectance(point);
    if TRANSMITS {
        read_transmission(point);
    }
    if COATED {
        read_clearcoat(point);
    }
    if HAS_SHEEN {
        read_sheen(point);
    }
    if ANISOTROPIC {
        read_anisotropy(point);
    }
    if IRIDESCENT {
        read_iridescence(point);
    }
}

fn read_reflectance(point: Point) {
    layers.f0 = layer_factors.f0;
    layers.specular_strength = layer_factors.specular_strength;
    if HAS_SPECULAR_TINT_MAP {
        layers.f0 *= read_placed(MAP_SPECULAR_TINT, specular_tint_map, specular_tint_sampler, point, vec4f(1.0)).rgb;
    }
    if HAS_SPECULAR_STRENGTH_MAP {
        layers.specular_strength *= read_placed(MAP_SPECULAR_STRENGTH, specular_strength_map, specular_strength_sampler, point, vec4f(1.0)).r;
    }
    layers.f0 = min(layers.f0, vec3f(1.0));
    note_layer(MAP_SPECULAR_TINT, layers.f0);
    note_layer(MAP_SPECULAR_STRENGTH, vec3f(layers.specular_strength));
}

fn read_transmission(point: Point) {
    layers.transmission = layer_factors.transmission;
    if HAS_TRANSMISSION_MAP {
        layers.transmission *= read_placed(MAP_TRANSMISSION, transmission_map, transmission_sampler, point, vec4f(1.0)).r;
    }
    note_layer(MAP_TRANSMISSION, vec3f(layers.transmission));
    if REFRACTS {
        layers.thickness = layer_factors.thickness;
        if HAS_THICKNESS_MAP {
            layers.thickness *= read_placed(MAP_THICKNESS, thickness_map, thickness_sampler, point, vec4f(1.0)).r;
        }
        note_layer(MAP_THICKNESS, vec3f(layers.thickness));
    }
}

// Whether the point is left out of a shadow, which it is if most light passes, or out of a backdrop, which it is if any
// does. Metal transmits none.
fn is_clear(point: Point) -> bool {
    read_transmission(point);
    var metalness = material.metalness;
    if HAS_METALNESS_MAP {
        metalness *= read_placed(MAP_METALNESS, metalness_map, metalness_sampler, point, vec4f()).r;
    }
    return layers.transmission * (1.0 - metalness) > select(0.5, 0.004, IS_BACKDROP);
}

// The coat lies over the bumps of the material's normal map, so it has the mesh's normal unless it has a map of its own.
fn read_clearcoat(point: Point) {
    layers.clearcoat = layer_factors.clearcoat;
    layers.clearcoat_roughness = layer_factors.clearcoat_roughness;
    if HAS_CLEARCOAT_MAP {
        layers.clearcoat *= read_placed(MAP_CLEARCOAT, clearcoat_map, clearcoat_sampler, point, vec4f(1.0)).r;
    }
    if HAS_CLEARCOAT_ROUGHNESS_MAP {
        layers.clearcoat_roughness *= read_placed(MAP_CLEARCOAT_ROUGHNESS, clearcoat_roughness_map, clearcoat_roughness_sampler, point, vec4f(1.0)).r;
    }
    var normal = point.frame.normal;
    if HAS_CLEARCOAT_NORMAL_MAP {
        let flat = vec4f(0.5, 0.5, 1.0, 1.0);
        let stored = read_placed(MAP_CLEARCOAT_NORMAL, clearcoat_normal_map, clearcoat_normal_sampler, point, flat).xyz * 2.0 - 1.0;
        let tilt = snapped_flat(stored.xy) * layer_factors.clearcoat_tilt * tilt_sign(point);
        let z = select(stored.z, sqrt(saturate(1.0 - dot(stored.xy, stored.xy))), TWO_CHANNEL_COAT);
        normal = mat3x3f(point.frame.tangent, point.frame.bitangent, normal) * vec3f(tilt, z);
    }
    layers.clearcoat_normal = world_normal(normal, point.from_world);
    note_layer(MAP_CLEARCOAT, vec3f(layers.clearcoat));
    note_layer(MAP_CLEARCOAT_ROUGHNESS, vec3f(layers.clearcoat_roughness));
    note_layer(MAP_CLEARCOAT_NORMAL, layers.clearcoat_normal);
    if SPECULAR_ANTIALIASING == SPECULAR_ANTIALIASING_DERIVATIVES {
        layers.clearcoat_roughness = roughened(layers.clearcoat_roughness, layers.clearcoat_normal);
    }
}

fn read_sheen(point: Point) {
    layers.sheen = layer_factors.sheen;
    layers.sheen_roughness = layer_factors.sheen_roughness;
    if HAS_SHEEN_MAP {
        layers.sheen *= read_placed(MAP_SHEEN, sheen_map, sheen_sampler, point, vec4f(1.0)).rgb;
    }
    if HAS_SHEEN_ROUGHNESS_MAP {
        layers.sheen_roughness *= read_placed(MAP_SHEEN_ROUGHNESS, sheen_roughness_map, sheen_roughness_sampler, point, vec4f(1.0)).r;
    }
    note_layer(MAP_SHEEN, layers.sheen);
    note_layer(MAP_SHEEN_ROUGHNESS, vec3f(layers.sheen_roughness));
}

// The map holds a direction in tangent space, in red and green as a normal map does, and the strength in blue.
fn read_anisotropy(point: Point) {
    var stored = vec3f(1.0, 0.5, 1.0);
    if HAS_ANISOTROPY_MAP {
        stored = read_placed(MAP_ANISOTROPY, anisotropy_map, anisotropy_sampler, point, vec4f(stored, 1.0)).rgb;
    }
    let turn = layer_factors.anisotropy_turn;
    let direction = mat2x2f(turn.x, turn.y, -turn.y, turn.x) * (stored.xy * 2.0 - 1.0);
    layers.anisotropy_axis = unit_or_zero(rotation_of(object.to_world) * (mat2x3f(point.frame.tangent, point.frame.bitangent) * direction));
    layers.anisotropy = layer_factors.anisotropy * stored.z;
    note_layer(MAP_ANISOTROPY, vec3f(layers.anisotropy));
}

fn read_iridescence(point: Point) {
    layers.film_thickness = layer_factors.film_thickness.y;
    if HAS_IRIDESCENCE_THICKNESS_MAP {
        let share = read_placed(MAP_IRIDESCENCE_THICKNESS, iridescence_thickness_map, iridescence_thickness_sampler, point, vec4f(1.0)).r;
        layers.film_thickness = mix(layer_factors.film_thickness.x, layers.film_thickness, share);
    }
    layers.iridescence = select(0.0, layer_factors.iridescence, layers.film_thickness > 0.0);
    if HAS_IRIDESCENCE_MAP {
        layers.iridescence *= read_placed(MAP_IRIDESCENCE, iridescence_map, iridescence_sampler, point, vec4f(1.0)).r;
    }
    note_layer(MAP_IRIDESCENCE, vec3f(layers.iridescence));
    note_layer(MAP_IRIDESCENCE_THICKNESS, vec3f(layers.film_thickness));
}
