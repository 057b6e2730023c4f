// The main pass: finds the point that a pixel shows, reads its material, and lights it.

@vertex
fn vertex(vertex: Vertex) -> Fragment {
    return to_fragment(vertex);
}

struct Shaded {
    @location(0) color: vec4f,
    @builtin(frag_depth) depth: f32,
}

fn shade(fragment: Fragment, is_front: bool) -> Shaded {
    open_notebook(fragment.clip.xy);
    let point = find_point(fragment, is_front);
    note(TOPIC_LOOKUP, point.at.st.xyxy, vec4f(point.at.dx, point.at.dy));
    let surface = read_surface(point, fragment.clip.xy);
    let color = view_$VIEW(Pixel(point, surface, fragment.mirror));
    if PROBE {
        note_mechanisms(fragment, point, surface);
        let depth = select(fragment.clip.z, depth_of(point), TRUE_DEPTH);
        note(TOPIC_FINISHED, vec4f(object.number, depth, f32(is_dropped(point, surface.opacity)), object.part), vec4f(color, 1.0));
    }
    // Discards last of all, since neighbouring pixels need this one for their derivatives.
    if MAY_DROP {
        if is_dropped(point, surface.opacity) {
            discard;
        }
    }
    if CLEAR_IS_HOLE {
        if is_clear(point) {
            discard;
        }
    }
    if IS_BACKDROP && ALPHA != ALPHA_BLEND {
        return Shaded(vec4f(color, select(-depth_of(point), 1.0, TRANSMITS && !CLEAR_IS_HOLE)), depth_of(point));
    }
    if ALPHA == ALPHA_COVERAGE {
        return Shaded(vec4f(color, covered_share(surface.opacity, fragment.clip.xy)), depth_of(point));
    }
    return Shaded(vec4f(color, select(1.0, saturate(surface.opacity), ALPHA == ALPHA_BLEND)), depth_of(point));
}

@fragment
fn color(fragment: Fragment, @builtin(front_facing) is_front: bool) -> @location(0) vec4f {
    return shade(fragment, is_front).color;
}

// Writing depth turns the early depth test off, so it has an entry point of its own.
@fragment
fn color_and_depth(fragment: Fragment, @builtin(front_facing) is_front: bool) -> Shaded {
    return shade(fragment, is_front);
}
