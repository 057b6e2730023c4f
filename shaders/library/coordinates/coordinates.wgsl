// Texture coordinates: where they come from, and how they get from the vertices to a pixel.

struct Mapping {
    // From object space to the space that the source works in: the eye's, the projector's, or the axis's.
    to_space: mat4x4f,
    plane_s: vec4f,
    plane_t: vec4f,
    // The texture transform: the columns of a 2×2 matrix, and a translation.
    s_axis: vec2f,
    t_axis: vec2f,
    offset: vec2f,
    radius: f32,
    // In radians.
    hex_rotation: f32,
    // A tile's column and row, the tiles along a side, and the texels round each.
    sheet_tile: vec2f,
    sheet_tiles: f32,
    gutter: f32,
    blend_sharpness: f32,
}

@group(0) @binding(2) var<uniform> mapping: Mapping;

// A point of the mesh, in object space.
struct Site {
    position: vec3f,
    normal: vec3f,
    st: vec2f,
}

fn coordinate_transform() -> mat2x2f {
    return mat2x2f(mapping.s_axis, mapping.t_axis);
}

fn in_mapping_space(site: Site) -> vec4f {
    return mapping.to_space * vec4f(site.position, 1.0);
}

// The coordinates that the modeller stored at the vertices.
fn coordinates_mesh(site: Site) -> vec2f {
    return site.st;
}

// s = S·p and t = T·p: scaled distances from two planes that move with the object.
fn coordinates_object_linear(site: Site) -> vec2f {
    let point = vec4f(site.position, 1.0);
    return vec2f(dot(mapping.plane_s, point), dot(mapping.plane_t, point));
}

// The same with p in eye space, so the planes move with the camera and the object slides through them.
fn coordinates_eye_linear(site: Site) -> vec2f {
    let point = in_mapping_space(site);
    return vec2f(dot(mapping.plane_s, point), dot(mapping.plane_t, point));
}

// Drops y, and takes x and −z from [−1, 1] to [0, 1].
fn on_plane(point: vec3f) -> vec2f {
    return vec2f(point.x, -point.z) / 2.0 + 0.5;
}

// s = atan2(x, z) / 2π, which covers the whole turn where acos would cover half; t = (y + 1) / 2.
fn on_cylinder(point: vec3f) -> vec2f {
    return vec2f(atan2(point.x, point.z + 1e-20) / (2.0 * PI), point.y / 2.0 + 0.5);
}

// The same s, and t = latitude / π + ½. A whole row of texels meets at each pole.
fn on_sphere(point: vec3f) -> vec2f {
    return vec2f(on_cylinder(point).x, atan2(point.y, length(point.xz) + 1e-20) / PI + 0.5);
}

// A planar mapping along the axis that `facing` is nearest to, upright and unmirrored from outside.
fn on_box(point: vec3f, facing: vec3f) -> vec2f {
    let size = abs(facing);
    var flat = vec2f(point.x * sign(facing.z), point.y);
    if size.y > max(size.x, size.z) {
        flat = vec2f(point.x, -point.z * sign(facing.y));
    } else if size.x > size.z {
        flat = vec2f(-point.z * sign(facing.x), point.y);
    }
    return flat / 2.0 + 0.5;
}

// Planar mapping: a parallel projection along the axis. Faces parallel to the axis get one row of texels, smeared.
fn coordinates_planar(site: Site) -> vec2f {
    return on_plane(in_mapping_space(site).xyz);
}

// Cylindrical mapping: s is the angle around the axis and t the height. It has a seam, and smears on the caps.
fn coordinates_cylindrical(site: Site) -> vec2f {
    return on_cylinder(in_mapping_space(site).xyz);
}

// Spherical mapping: s is the longitude and t the latitude. It has a seam, and pinches at the poles.
fn coordinates_spherical(site: Site) -> vec2f {
    return on_sphere(in_mapping_space(site).xyz);
}

// Box mapping: one of six planar mappings, chosen by the normal. It has seams wherever the choice changes.
fn coordinates_box(site: Site) -> vec2f {
    return on_box(in_mapping_space(site).xyz, rotation_of(mapping.to_space) * site.normal);
}

// The strongest of the three projections that `copy_triplanar` blends.
fn coordinates_triplanar(site: Site) -> vec2f {
    return coordinates_box(site);
}

// Projective texturing (Segal and others 1992): the point as the projector's camera sees it, (s/q, t/q). The
// quotient is not linear across a triangle, so dividing at the vertices bends the image.
fn coordinates_projector(site: Site) -> vec2f {
    let seen = in_mapping_space(site);
    return seen.xy / seen.w / 2.0 + 0.5;
}

// Behind the projector q is negative, and the division would throw a second, inverted image.
fn is_behind_projector(position: vec3f) -> bool {
    return (mapping.to_space * vec4f(position, 1.0)).w <= 0.0;
}

// Perspective-correct interpolation: the rasteriser interpolates s/w and 1/w across the screen and divides them.
// To show affine interpolation instead, this passes (s·w, t·w, w). The pixel divides by the third, the w's cancel,
// and what is left is linear on the screen.
fn vertex_coordinates(vertex: Vertex, w: f32) -> vec3f {
    if !PER_VERTEX {
        return vec3f();
    }
    let st = coordinates_$MAPPING(Site(vertex.position, vertex.normal, vertex.st.xy));
    return vec3f(coordinate_transform() * st + mapping.offset, 1.0) * select(1.0, w, AFFINE);
}

// At a seam, where an angle wraps or a box changes face, the coordinates jump between two pixels, and that derivative
// would select the coarsest mip level. So a forward difference over twice the backward one gives way to that.
fn derivative_without_seam(site: Site, st: vec2f, position_step: vec3f, normal_step: vec3f) -> vec2f {
    let ahead = coordinates_$MAPPING(Site(site.position + position_step, site.normal + normal_step, site.st)) - st;
    let behind = st - coordinates_$MAPPING(Site(site.position - position_step, site.normal - normal_step, site.st));
    return select(behind, ahead, dot(ahead, ahead) < 4.0 * dot(behind, behind));
}

// Of a forward and a backward difference, the one that has not jumped a seam.
fn shorter(ahead: vec2f, behind: vec2f) -> vec2f {
    return select(behind, ahead, dot(ahead, ahead) < dot(behind, behind));
}

fn pixel_coordinates(fragment: Fragment) -> Lookup {
    if PER_VERTEX {
        return lookup_at(fragment.coordinates.xy / select(1.0, fragment.coordinates.z, AFFINE));
    }
    let site = Site(fragment.position, fragment.normal, fragment.mesh_st.xy);
    let st = coordinates_$MAPPING(site);
    var at = lookup_at(st);
    if HAS_SEAMS {
        let position = steps_of(site.position, position_steps);
        let normal = steps_of(site.normal, normal_steps);
        at.dx = derivative_without_seam(site, st, position[0], normal[0]);
        at.dy = derivative_without_seam(site, st, position[1], normal[1]);
    }
    let transform = coordinate_transform();
    return Lookup(transform * at.st + mapping.offset, transform * at.dx, transform * at.dy);
}
