// Marks the pixels that one light does not reach, by flattening objects or by counting shadow volumes.

struct Caster {
    light: vec4f,
    color: vec4f,
}

@group(0) @binding(40) var<uniform> caster: Caster;

// Each point goes along its ray from the light L onto the plane P: X′ = (P·L)X − (P·X)L.
// That is all there is to it, and why nothing but the plane can be shadowed.
@vertex
fn flatten(vertex: Vertex) -> Fragment {
    var fragment = to_fragment(vertex);
    let point = vec4f(fragment.world, 1.0);
    let flat = dot(shadows.plane, caster.light) * point - dot(shadows.plane, point) * caster.light;
    fragment.clip = camera.to_clip * flat;
    return fragment;
}

// What lies on the plane or under it casts nothing.
@fragment
fn flattened(fragment: Fragment) -> @location(0) vec4f {
    let height = dot(shadows.plane, vec4f(fragment.world, 1.0));
    if is_hole(find_point(fragment, true)) || height < shadows.plane_tolerance {
        discard;
    }
    return vec4f(1.0);
}

// A volume's vertices come in pairs: the point itself (w = 1), and the same point pushed from the light to
// infinity (w = 0). The stencil counts front faces against back faces; a point inside has one left over.
@vertex
fn extrude(@location(0) vertex: vec4f) -> @builtin(position) vec4f {
    let point = world_position(vertex.xyz);
    let away = -towards(caster.light, point);
    // The nudge keeps a lit surface out of its own volume, and the far end just inside the depth range.
    let clip = camera.to_clip * select(vec4f(away, 0.0), vec4f(point + away * shadows.plane_tolerance, 1.0), vertex.w > 0.5);
    return vec4f(clip.xy, select(1e-6 * abs(clip.w), clip.z, vertex.w > 0.5), clip.w);
}

@vertex
fn screen(@builtin(vertex_index) corner: u32) -> @builtin(position) vec4f {
    return cover_screen(corner).clip;
}

@fragment
fn fill() -> @location(0) vec4f {
    return caster.color;
}
