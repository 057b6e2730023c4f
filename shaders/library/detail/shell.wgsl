// True silhouettes on any mesh. Each triangle is extruded inwards by `depth` into a prism. Within one prism the
// mapping to (s, t, height) is nearly linear, so the ray is traced as one straight segment in each prism that it
// crosses, until it hits. A ray that comes out through the top or over an open edge has missed.

struct PrismCorner {
    position: vec3f,
    s: f32,
    inward: vec3f,
    t: f32,
    normal: vec3f,
    // The prism across the edge from this corner to the next, or −1.
    neighbour: i32,
    tangent: vec3f,
    handedness: f32,
}

struct Prism {
    a: PrismCorner,
    b: PrismCorner,
    c: PrismCorner,
}

@group(0) @binding(12) var<storage, read> prisms: array<Prism>;

// A bound on the work. A ray that crosses more prisms is taken to hit where it has got to.
const MOST_PRISMS = 96u;

// The prism's cross-section, this far down.
fn section(prism: Prism, sunk: f32) -> mat3x3f {
    return mat3x3f(prism.a.position, prism.b.position, prism.c.position)
        + sunk * mat3x3f(prism.a.inward, prism.b.inward, prism.c.inward);
}

fn section_normal(corners: mat3x3f) -> vec3f {
    return cross(corners[1] - corners[0], corners[2] - corners[0]);
}

// A point's barycentric coordinates in the cross-section that passes through it, and how far down that is. Each
// depends on the other, so they are found by three rounds of iteration from the top's centre.
fn locate_in(prism: Prism, point: vec3f) -> vec4f {
    let inward = mat3x3f(prism.a.inward, prism.b.inward, prism.c.inward);
    var place = vec4f(vec3f(1.0 / 3.0), 0.0);
    for (var refinement = 0; refinement < 3; refinement++) {
        let corners = section(prism, place.w);
        let sinking = inward * place.xyz;
        let a = corners[0] - point;
        let b = corners[1] - point;
        let c = corners[2] - point;
        let areas = vec3f(dot(cross(b, c), sinking), dot(cross(c, a), sinking), dot(cross(a, b), sinking));
        let whole = areas.x + areas.y + areas.z;
        place = vec4f(areas / whole, place.w - dot(a, section_normal(corners)) / whole);
    }
    return place;
}

// From barycentric coordinates and depth to (s, t, height).
fn texture_place(prism: Prism, place: vec4f) -> vec3f {
    let st = mat3x2f(prism.a.s, prism.a.t, prism.b.s, prism.b.t, prism.c.s, prism.c.t) * place.xyz;
    return vec3f(coordinate_transform() * st + mapping.offset, 1.0 - place.w / relief.depth);
}

// The distance along the line to a plane that it leaves through, or 1e30 if it is not heading out.
fn distance_out(line: Line, on_plane: vec3f, outward: vec3f) -> f32 {
    let speed = dot(line.direction, outward);
    return select(1e30, dot(on_plane - line.start, outward) / speed, speed > 0.0);
}

// A prism's side is not quite planar. Both prisms that share it use the same plane for it, so no ray slips through.
fn distance_to_side(line: Line, first: PrismCorner, second: PrismCorner) -> f32 {
    let outward = cross(first.inward + second.inward, second.position - first.position);
    return distance_out(line, (first.position + second.position) / 2.0, outward);
}

fn prism_frame(prism: Prism, weights: vec3f) -> TangentFrame {
    let edges = mat2x3f(prism.b.position - prism.a.position, prism.c.position - prism.a.position);
    let st_edges = mat2x2f(prism.b.s - prism.a.s, prism.b.t - prism.a.t, prism.c.s - prism.a.s, prism.c.t - prism.a.t);
    let normal = mat3x3f(prism.a.normal, prism.b.normal, prism.c.normal) * weights;
    let tangent = mat3x3f(prism.a.tangent, prism.b.tangent, prism.c.tangent) * weights;
    return mesh_frame(normal, vec4f(tangent, prism.a.handedness), edges * inverse_of(coordinate_transform() * st_edges));
}

// Walks from prism to prism along the view ray, and runs the chosen tracer on the segment within each.
fn trace_shell(entry: Point, triangle: u32) -> Point {
    let direction = entry.sight;
    let line = Line(entry.position, direction);
    var point = entry;
    var prism = prisms[triangle];
    var travelled = 0.0;
    for (var visited = 1u; ; visited++) {
        let sides = vec3f(
            distance_to_side(line, prism.a, prism.b),
            distance_to_side(line, prism.b, prism.c),
            distance_to_side(line, prism.c, prism.a),
        );
        let to_side = min(sides.x, min(sides.y, sides.z));
        let top = section(prism, 0.0);
        let to_top = distance_out(line, top[0], section_normal(top));
        let bottom = section(prism, relief.depth);
        let to_bottom = distance_out(line, bottom[0], -section_normal(bottom));
        let leaves = max(min(to_side, min(to_top, to_bottom)), travelled);

        let first = texture_place(prism, locate_in(prism, line.start + travelled * direction));
        let last = texture_place(prism, locate_in(prism, line.start + leaves * direction));
        // The length sets the number of steps. It is the height crossed, but at least a quarter of the distance in
        // units of `depth`, or a ray parallel to the surface would get none. The quarter and the cap are empirical.
        let length = max(max(abs(last.z - first.z), (leaves - travelled) / (4.0 * relief.depth)), 1e-6);
        let hit = trace(ray_at(entry.at, first, (last - first) / length, min(length, 4.0), 1.0));

        if hit.found || to_bottom <= leaves || visited == MOST_PRISMS {
            let share = select(1.0, hit.along / length, hit.found);
            let place = mix(first, last, share);
            point = further(entry, mix(travelled, leaves, share));
            point.at.st = place.xy;
            point.height = place.z;
            point.frame = prism_frame(prism, locate_in(prism, point.position).xyz);
            ran_out_of_steps = ran_out_of_steps || visited == MOST_PRISMS;
            break;
        }
        let next = select(select(prism.c.neighbour, prism.b.neighbour, to_side == sides.y), prism.a.neighbour, to_side == sides.x);
        if to_top <= leaves || next < 0 {
            point.is_missed = true;
            break;
        }
        prism = prisms[next];
        travelled = leaves;
    }
    return point;
}
