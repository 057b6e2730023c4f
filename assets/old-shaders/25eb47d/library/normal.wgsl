// The normal that a point is lit with, in object space. None of these moves anything, so the relief flattens
// at grazing angles and the outline stays smooth.

@group(0) @binding(13) var normal_map: texture_2d<f32>;
@group(0) @binding(14) var offset_map: texture_2d<f32>;

fn read_vector(map: texture_2d<f32>, at: Lookup) -> vec3f {
    return read_map(map, at, vec4f(0.5, 0.5, 1.0, 1.0)).xyz * 2.0 - 1.0;
}

fn normal_mesh(point: Point) -> vec3f {
    return point.frame.normal;
}

// Blinn's bump mapping: the normal that P + h·N would have, N − depth·(∂h/∂s·∇s + ∂h/∂t·∇t).
// The slopes are central differences, one texel to each side.
fn normal_heights(point: Point) -> vec3f {
    let size = vec2f(textureDimensions(height_map));
    let level = select(adjusted(level_of_detail(point.at, size)), 0.0, LEVELS == LEVELS_NONE);
    let across = vec2f(exp2(level) / size.x, 0.0);
    let up = vec2f(0.0, exp2(level) / size.y);
    let st = point.at.st;
    let along_s = (read_height(st + across, level).r - read_height(st - across, level).r) / (2.0 * across.x);
    let along_t = (read_height(st + up, level).r - read_height(st - up, level).r) / (2.0 * up.y);
    return point.frame.normal - material.normal_tilt.x * relief.depth * (along_s * point.frame.s_gradient + along_t * point.frame.t_gradient);
}

// The same tilt, stored ready as two offsets along the tangents: one read in place of four.
fn normal_offsets(point: Point) -> vec3f {
    let offsets = read_vector(offset_map, point.at);
    return point.frame.normal + offsets.x * point.frame.tangent + offsets.y * point.frame.bitangent;
}

// Red, green and blue are the normal's parts along the tangent, the bitangent and the mesh's normal.
// A DirectX map has green pointing the other way.
fn normal_tangent_map(point: Point) -> vec3f {
    let stored = read_vector(normal_map, point.at);
    return mat3x3f(point.frame.tangent, point.frame.bitangent, point.frame.normal) * vec3f(stored.xy * material.normal_tilt, stored.z);
}

// The normal itself. It needs no tangents, but fits only the mesh that it was made for.
fn normal_object_map(point: Point) -> vec3f {
    return read_vector(normal_map, point.at) * point.side;
}
