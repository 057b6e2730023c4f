// An object's place in the world, and what its vertices hold.

const PI = 3.14159265;

struct Object {
    to_world: mat4x4f,
    from_world: mat4x4f,
    cut_plane: vec4f,
    bounds_min: vec3f,
    // Its place in the scene's order.
    number: f32,
    bounds_size: vec3f,
    // The mesh's area over its area in the texture; set for the view of distortion only.
    mean_density: f32,
    // The part's place among the object's.
    part: f32,
}

@group(0) @binding(1) var<uniform> object: Object;

struct Vertex {
    @builtin(vertex_index) index: u32,
    @location(0) position: vec3f,
    @location(1) normal: vec3f,
    // w is −1 where the texture is mirrored.
    @location(2) tangent: vec4f,
    // ∂P/∂s and ∂P/∂t.
    @location(3) along_s: vec3f,
    @location(4) along_t: vec3f,
    // Both sets of coordinates.
    @location(5) st: vec4f,
    @location(6) color: vec4f,
}

// Vectors are in object space, where `depth` is measured, so relief is scaled with its object.
struct Fragment {
    @builtin(position) clip: vec4f,
    @location(0) position: vec3f,
    @location(1) normal: vec3f,
    @location(2) tangent: vec4f,
    @location(3) along_s: vec3f,
    @location(4) along_t: vec3f,
    @location(5) mesh_st: vec4f,
    @location(6) coordinates: vec3f,
    @location(7) color: vec4f,
    @location(8) mirror: vec3f,
    // The view ray, not normalised. It and the position are linear, so they can be interpolated from the vertices.
    @location(9) world_sight: vec3f,
    @location(10) world: vec3f,
    // The columns of `object.from_world`. A software driver reads these much faster than it reads uniforms.
    @location(11) @interpolate(flat, either) world_x: vec3f,
    @location(12) @interpolate(flat, either) world_y: vec3f,
    // Some devices allow no more locations, so the triangle's index rides in w.
    @location(13) @interpolate(flat, either) world_z_and_triangle: vec4f,
}

fn world_position(position: vec3f) -> vec3f {
    return (object.to_world * vec4f(position, 1.0)).xyz;
}

// Normals transform by the inverse transpose, which keeps them perpendicular under non-uniform scale.
fn world_normal(normal: vec3f, from_world: mat3x3f) -> vec3f {
    return unit_or_zero(normal * from_world);
}

// Where a point lies in the mesh's box, from 0 to 1 along each axis.
fn within_bounds(position: vec3f) -> vec3f {
    return (position - object.bounds_min) / object.bounds_size;
}

fn to_fragment(vertex: Vertex) -> Fragment {
    let position = world_position(vertex.position);
    let clip = camera.to_clip * vec4f(position, 1.0);
    let from_world = rotation_of(object.from_world);
    let along = mat2x3f(vertex.along_s, vertex.along_t) * inverse_of(coordinate_transform());
    var color = vertex.color;
    if DECODES_SRGB {
        color = vec4f(decode_srgb(color.rgb), color.a);
    }
    return Fragment(
        clip,
        vertex.position,
        vertex.normal,
        vertex.tangent,
        along[0],
        along[1],
        vertex.st,
        vertex_coordinates(vertex, clip.w),
        color,
        vertex_mirror(position, world_normal(vertex.normal, from_world)),
        position * camera.place.w - camera.place.xyz,
        position,
        from_world[0],
        from_world[1],
        vec4f(from_world[2], f32(vertex.index / 3u)),
    );
}
