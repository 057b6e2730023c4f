// The shading normal, in object space. None of these moves the surface, so the relief flattens at grazing angles
// and the silhouette stays smooth.

@group(0) @binding(13) var normal_map: texture_2d<f32>;
@group(0) @binding(14) var offset_map: texture_2d<f32>;

// Decodes a colour from 0 to 1 into a vector from −1 to 1. The border is the flat normal, (0, 0, 1).
fn read_vector(map: texture_2d<f32>, at: Lookup) -> vec3f {
    return read_map(map, at, vec4f(0.5, 0.5, 1.0, 1.0)).xyz * 2.0 - 1.0;
}

// A format of two channels, such as BC5, spends all its bits on x and y. A unit vector then has z = √(1 − x² − y²).
fn read_normal(at: Lookup) -> vec3f {
    let stored = read_vector(normal_map, as_stored(MAP_NORMAL, at));
    if TWO_CHANNEL_NORMALS {
        return vec3f(stored.xy, sqrt(saturate(1.0 - dot(stored.xy, stored.xy))));
    }
    return stored;
}

// Eight bits cannot store 0: 127 and 128 are ∓1/255. Both count as flat, or a mirrored texture would show a seam.
fn snapped_flat(tilt: vec2f) -> vec2f {
    let reach = 2.0 * max(abs(tilt) - 1.0 / 255.0, vec2f());
    return clamp(tilt, -reach, reach);
}

// On the back of a sheet a bump is a dent, so the whole normal is reversed. Traced relief is carved from either side.
fn tilt_sign(point: Point) -> f32 {
    return select(1.0, point.side, TRACER == TRACER_NONE);
}

// The interpolated vertex normal.
fn normal_mesh(point: Point) -> vec3f {
    return point.frame.normal;
}

// ∂h/∂s and ∂h/∂t, as central differences: one texel to each side.
fn height_slopes(at: Lookup) -> vec2f {
    let size = vec2f(textureDimensions(height_map));
    let level = select(bias_and_clamp(level_of_detail(at, size)), 0.0, LEVELS == LEVELS_NONE);
    let across = vec2f(exp2(level) / size.x, 0.0);
    let up = vec2f(0.0, exp2(level) / size.y);
    let along_s = (read_height(at.st + across, level).r - read_height(at.st - across, level).r) / (2.0 * across.x);
    let along_t = (read_height(at.st + up, level).r - read_height(at.st - up, level).r) / (2.0 * up.y);
    return vec2f(along_s, along_t);
}

// Bump mapping (Blinn 1978): the normal that P + h·N would have, N − depth·(∂h/∂s·∇s + ∂h/∂t·∇t).
fn normal_heights(point: Point) -> vec3f {
    let slopes = height_slopes(point.at);
    return point.frame.normal - tilt_sign(point) * material.normal_tilt.x * relief.depth * (slopes.x * point.frame.s_gradient + slopes.y * point.frame.t_gradient);
}

// Bump mapping with the tilt precomputed, as offsets along the tangent and bitangent: one read in place of four.
fn normal_offsets(point: Point) -> vec3f {
    let offsets = read_vector(offset_map, as_stored(MAP_OFFSET, point.at)) * tilt_sign(point);
    return point.frame.normal + offsets.x * point.frame.tangent + offsets.y * point.frame.bitangent;
}

// Tangent-space normal mapping: red, green and blue are the normal's components along the tangent, the bitangent
// and the mesh's normal, the columns of the TBN matrix. A DirectX map has green pointing the other way.
fn normal_tangent_map(point: Point) -> vec3f {
    let stored = read_normal(point.at);
    let tilt = snapped_flat(stored.xy) * material.normal_tilt * tilt_sign(point);
    return mat3x3f(point.frame.tangent, point.frame.bitangent, point.frame.normal) * vec3f(tilt, stored.z);
}

// Object-space normal mapping stores the normal itself. It needs no tangents, but fits only the mesh that it was
// made for.
fn normal_object_map(point: Point) -> vec3f {
    return read_normal(point.at) * point.side;
}
