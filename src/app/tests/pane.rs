//! The texture pane: both links against formulas, and its texels against the files.

use std::collections::BTreeSet;

use egui::{PointerButton, Pos2};
use glam::{IVec2, UVec2, Vec2, Vec3, Vec4, ivec2, uvec2, vec3};

use super::*;
use crate::scene::Map;
use crate::workspace::{PaneFindings, Request};

const SIZE: UVec2 = uvec2(16, 8);

/// A quad that leans back by 50°, with the texture on it 3 by 2 times, before a camera 2 away with a view of 90°.
const LEANING: &str = "camera = { position = [0, 0, 2], fov = 90 }
    [objects.it]
    rotation = [-50, 0, 0]
    material = { shading = 'unlit', color_map = 'map.png' }
    mapping = { scale = [3, 2], offset = [-1.2, 0.3] }";

/// Every texel has another colour. (0, 0) is at the bottom left.
fn in_file(texel: UVec2) -> [u8; 4] {
    let number = (texel.y * SIZE.x + texel.x) as u8;
    [2 * number, 2 * number + 1, 255 - number, 100 + number]
}

struct Pane {
    app: App,
    _files: tempfile::TempDir,
}

impl Pane {
    fn open(text: &str) -> Self {
        Self::on(Gpu::headless(&GpuOptions::software()).unwrap(), text)
    }

    fn on(gpu: Gpu, text: &str) -> Self {
        let files = tempfile::tempdir().unwrap();
        let path = |name: &str| files.path().join(name);
        image::RgbaImage::from_fn(SIZE.x, SIZE.y, |x, y| in_file(uvec2(x, SIZE.y - 1 - y)).into())
            .save(path("map.png"))
            .unwrap();
        image::ImageBuffer::from_fn(4, 2, |x, y| image::Luma([(8000 * x + 30001 * (1 - y)) as u16]))
            .save(path("height.png"))
            .unwrap();
        for (number, face) in ["px", "nx", "py", "ny", "pz", "nz"].into_iter().enumerate() {
            for (folder, name) in [("faces", face.into()), ("slices", format!("z{}", 8 + number))] {
                std::fs::create_dir_all(path(folder)).unwrap();
                let texel = |x: u32, y: u32| image::Rgb([60 * x as u8, 60 * (3 - y) as u8, 40 * number as u8]);
                image::ImageBuffer::from_fn(4, 4, texel).save(path(&format!("{folder}/{name}.png"))).unwrap();
            }
        }
        let scene = SceneFile::parse(
            &format!("version = 1\npane = {{ open = true, uvs = false }}\n{text}"),
            &path("scene.toml"),
        );
        let mut app = App::sized(gpu, scene.unwrap(), "scene", vec2(1200.0, 830.0), 1.0);
        app.harness
            .state_mut()
            .workspace
            .requests
            .extend([Panel::Outliner, Panel::Textures, Panel::Notes].map(Request::Close));
        app.show(Panel::Properties);
        Self { app, _files: files }
    }

    fn set(&mut self, key: &str, value: &str) {
        self.app.harness.state_mut().workspace.document.patch(&[(key.into(), value.into())], None).unwrap();
        self.app.settle();
    }

    fn found(&self) -> &PaneFindings {
        &self.app.harness.state().canvas.pane.findings
    }

    fn size(&self) -> UVec2 {
        self.app.harness.state().canvas.picture().unwrap().size()
    }

    fn point_at(&mut self, point: Pos2) {
        self.app.harness.event(egui::Event::PointerMoved(point));
        self.app.settle();
        assert!(self.app.harness.state().workspace.messages.iter().all(|message| message.severity == Severity::Note));
    }

    fn point_at_pixel(&mut self, pixel: UVec2) {
        let share = (pixel.as_vec2() + 0.5) / self.size().as_vec2();
        self.point_at(self.app.harness.state().viewport.lerp_inside(vec2(share.x, share.y)));
    }

    /// A place on a sheet of this shape, from (0, 0) at its bottom left to (1, 1). It is fitted 12 points from the edge.
    fn on_sheet(&self, place: Vec2, shape: Vec2) -> Pos2 {
        let room = self.app.harness.get_by_role_and_label(Role::Image, "Texture").rect().shrink(12.0);
        let offset = (place - 0.5) * shape * (room.width() / shape.x).min(room.height() / shape.y);
        room.center() + vec2(offset.x, -offset.y)
    }

    fn point_at_texel(&mut self, texel: UVec2, size: UVec2) {
        self.point_at(self.on_sheet((texel.as_vec2() + 0.5) / size.as_vec2(), size.as_vec2()));
    }

    /// The direction through a place in the picture, for a camera that looks down −Z with a view of 90°.
    fn sight(&self, place: Vec2) -> Vec3 {
        let size = self.size().as_vec2();
        vec3(2.0 * place.x - size.x, size.y - 2.0 * place.y, -size.y) / size.y
    }

    /// Where that meets the leaning quad's plane, from (0, 0) to (1, 1) on the quad.
    fn on_quad(&self, place: Vec2) -> Vec2 {
        let (sine, cosine) = 50_f32.to_radians().sin_cos();
        let (eye, sight, normal) = (2.0 * Vec3::Z, self.sight(place), vec3(0.0, sine, cosine));
        let point = eye - sight * eye.dot(normal) / sight.dot(normal);
        Vec2::new(point.x, point.y / cosine) / 2.0 + 0.5
    }

    fn st(&self, place: Vec2) -> Vec2 {
        self.on_quad(place) * Vec2::new(3.0, 2.0) + Vec2::new(-1.2, 0.3)
    }

    #[track_caller]
    fn says(&self, text: &str) {
        self.app.harness.get_by_label_contains(text);
    }

    fn marked(&self) -> BTreeSet<[u32; 2]> {
        self.found().marks.as_ref().unwrap().pixels.iter().map(UVec2::to_array).collect()
    }

    /// The texels of the level that is shown, as stored, from the bottom row up.
    fn stored(&self) -> Vec<Vec4> {
        let texture = &self.found().textures[self.app.harness.state().workspace.wishes.shown.unwrap().0];
        self.found().patches.iter().flat_map(|patch| &patch.values.values).map(|read| texture.stored(*read)).collect()
    }
}

/// OpenGL's formulas for `GL_REPEAT` and `GL_MIRRORED_REPEAT`.
fn wrapped(texel: IVec2, is_mirrored: bool) -> UVec2 {
    let size = SIZE.as_ivec2();
    let mirrored = size - 1 - (texel.rem_euclid(2 * size) - size).map(|from| if from >= 0 { from } else { -1 - from });
    if is_mirrored { mirrored } else { texel.rem_euclid(size) }.as_uvec2()
}

fn pixels(size: UVec2) -> impl Iterator<Item = UVec2> {
    (0..size.y).flat_map(move |y| (0..size.x).map(move |x| uvec2(x, y)))
}

#[test]
fn pointing_at_the_picture_gives_the_coordinates_triangle_footprint_and_texels_of_the_formulas() {
    let mut pane = Pane::open(LEANING);
    for (offset, is_mirrored) in
        [(ivec2(-90, 61), false), (ivec2(71, -33), false), (ivec2(-101, 20), true), (ivec2(83, 70), true)]
    {
        pane.set("objects.it.sampler.wrap", if is_mirrored { "[mirror, mirror]" } else { "[repeat, repeat]" });
        let pixel = (pane.size().as_ivec2() / 2 + offset).as_uvec2();
        pane.point_at_pixel(pixel);
        let (place, pointed) = (pixel.as_vec2() + 0.5, pane.found().pointed.clone().unwrap());
        let st = pane.st(place);
        assert!(pointed.spot.st.abs_diff_eq(st, 2e-4), "{:?} against {st}", pointed.spot);

        let [across, down] =
            [Vec2::X, Vec2::Y].map(|step| (pane.st(place + step / 2.0) - pane.st(place - step / 2.0)) * SIZE.as_vec2());
        let reads = pointed.reads.unwrap();
        let footprint = reads.footprint.unwrap();
        assert!((footprint.rho / across.length().max(down.length()) - 1.0).abs() < 0.02);
        assert!((footprint.major * footprint.minor / across.perp_dot(down).abs() - 1.0).abs() < 0.02);

        let Vec2 { x, y } = pane.on_quad(place);
        let weights = if x > y { vec3(1.0 - x, x - y, y) } else { vec3(1.0 - y, x, y - x) };
        let triangle = pointed.triangle.unwrap();
        let third = if x > y { Vec2::new(1.8, 2.3) } else { Vec2::new(-1.2, 2.3) };
        assert!(triangle.weights.abs_diff_eq(weights, 1e-4) && triangle.in_texture[2].abs_diff_eq(third, 1e-5));

        let corner = st * SIZE.as_vec2() - 0.5;
        assert_eq!(reads.texels.len(), 4);
        for (read, step) in reads.texels.iter().zip([ivec2(0, 0), ivec2(1, 0), ivec2(0, 1), ivec2(1, 1)]) {
            let weight = (1.0 - (corner - corner.floor() - step.as_vec2()).abs()).element_product();
            assert_eq!(reads.wrapped(read), Some(wrapped(corner.floor().as_ivec2() + step, is_mirrored)));
            assert!((read.weight - weight).abs() < 0.005);
        }
        let texel = wrapped((st * SIZE.as_vec2()).floor().as_ivec2(), is_mirrored);
        pane.says(&format!("{}, {} of level 0", texel.x, texel.y));
        pane.says(&format!("{},  read as", in_file(texel).map(|byte| byte.to_string()).join("  ")));
    }
    pane.point_at_pixel(uvec2(5, 5));
    assert!(pane.found().pointed.is_none(), "the background reads nothing");
}

#[test]
fn pointing_at_a_texel_marks_every_pixel_that_shows_it_and_none_that_is_hidden() {
    let mut pane = Pane::open(&format!("{LEANING}\n[objects.screen]\nposition = [-1.25, 0, 1]"));
    for (texel, is_mirrored) in [(uvec2(3, 5), false), (uvec2(15, 0), true)] {
        pane.set("objects.it.sampler.wrap", if is_mirrored { "[mirror, mirror]" } else { "[repeat, repeat]" });
        pane.point_at_texel(texel, SIZE);
        // The second quad's right edge is at x = −¼, 1 before the eye.
        let shows = |place: Vec2| {
            let on_quad = pane.on_quad(place);
            let is_seen = on_quad.min_element() > 0.0 && on_quad.max_element() < 1.0 && pane.sight(place).x > -0.25;
            is_seen && wrapped((pane.st(place) * SIZE.as_vec2()).floor().as_ivec2(), is_mirrored) == texel
        };
        let marked = pane.marked();
        assert!(marked.len() > 100);
        for pixel in pixels(pane.size()) {
            let near = [Vec2::splat(0.48), Vec2::splat(0.52), Vec2::new(0.48, 0.52), Vec2::new(0.52, 0.48)];
            assert!(near.iter().any(|at| shows(pixel.as_vec2() + at) == marked.contains(&pixel.to_array())), "{pixel}");
        }
    }
}

#[test]
fn a_texel_that_is_smaller_than_a_pixel_is_marked_once_in_each_repeat() {
    let mut pane = Pane::open(
        "camera = { position = [0, 0, 40], fov = 90 }
        objects.it = { material.color_map = 'map.png', mapping.scale = [2, 2], position = [0.013, 0.027, 0] }",
    );
    pane.point_at_texel(uvec2(5, 2), SIZE);
    let size = pane.size().as_vec2();
    let pixel_of = |repeat: UVec2| {
        let point = (Vec2::new(5.5, 2.5) / SIZE.as_vec2() + repeat.as_vec2()) - 1.0 + Vec2::new(0.013, 0.027);
        (size / 2.0 + point / 40.0 * Vec2::new(1.0, -1.0) * size.y / 2.0).as_uvec2().to_array()
    };
    assert_eq!(pane.marked(), pixels(uvec2(2, 2)).map(pixel_of).collect());
}

#[test]
fn the_texels_are_the_files_own_on_every_back_end() {
    let text = "environment.map = 'faces'
        [objects.it]
        material = { color_map = 'map.png', height_map = 'height.png', occlusion_map = 'map.png#g', volume_map = 'slices' }";
    let usual = ("the usual device", Gpu::headless(&GpuOptions::software()).unwrap());
    for (device, gpu) in Gpu::of_other_kinds().into_iter().chain([usual]) {
        let mut pane = Pane::on(gpu, text);
        let all = |texel: &dyn Fn(UVec2) -> Vec4, size: UVec2| pixels(size).map(texel).collect::<Vec<_>>();
        let bytes = |texel: UVec2| Vec4::from(in_file(texel).map(f32::from));
        assert_eq!(pane.stored(), all(&bytes, SIZE), "{device}");
        // 16×8, 8×4, 4×2, 2×1 and 1×1 texels of four bytes.
        pane.says(&format!("16×8  ·  rgba8unorm-srgb  ·  {} bytes in 5 levels", 4 * (128 + 32 + 8 + 2 + 1)));
        let statistics = &pane.found().statistics.as_ref().unwrap().0;
        assert!(statistics.bins[0] == [2; 64] && statistics.mean == Vec4::new(127.0, 128.0, 191.5, 163.5));

        pane.set("pane.texture", "it.occlusion");
        pane.app.slide("Mip level", 1.0);
        let mean = |texel: UVec2| pixels(uvec2(2, 2)).map(|step| bytes(2 * texel + step).y).sum::<f32>() / 4.0;
        assert!(pane.stored().iter().map(|texel| texel.x).eq(pixels(SIZE / 2).map(mean)), "{device}");

        pane.app.slide("Mip level", 0.0);
        pane.set("pane.texture", "it.height");
        // Without 16-bit whole numbers, a device holds half floats.
        let (scale, limit) = if pane.stored()[7].x > 1.0 { (1.0, 0.0) } else { (65535.0, 32.0) };
        let words = pixels(uvec2(4, 2)).map(|at| (8000 * at.x + 30001 * at.y) as f32);
        assert!(
            pane.stored().iter().zip(words).all(|(texel, word)| (texel.x * scale - word).abs() <= limit),
            "{device}"
        );

        let numbered = |number: u32| {
            all(&|at| Vec4::new(60.0 * at.x as f32, 60.0 * at.y as f32, 40.0 * number as f32, 255.0), uvec2(4, 4))
        };
        pane.set("pane.texture", "sky");
        assert_eq!(pane.stored(), (0..6).flat_map(numbered).collect::<Vec<_>>(), "{device}");
        pane.set("pane.texture", "it.volume");
        pane.app.slide("Slice", 4.0);
        assert_eq!(pane.stored(), numbered(4), "{device}");
    }
}

#[test]
fn a_mirror_and_the_sky_are_linked_to_the_face_that_their_direction_picks() {
    let mut pane = Pane::open(
        "camera = { position = [0, 0, 2], fov = 90 }
        environment.map = 'faces'
        objects.it = { rotation = [0, 45, 0], scale = [0.5, 0.5, 0.5], reflection.method = 'cube' }",
    );
    let [mirror, sky] =
        [ivec2(9, -40), ivec2(-150, 130)].map(|offset| (pane.size().as_ivec2() / 2 + offset).as_uvec2());
    // The mirror swaps x and −z. On the face at +X, s grows with z; on the one ahead, with x.
    for (pixel, face) in [(mirror, "+X"), (sky, "−Z")] {
        pane.point_at_pixel(pixel);
        let sight = pane.sight(pixel.as_vec2() + 0.5);
        let st = Vec2::new(if pixel == mirror { -sight.x } else { sight.x }, sight.y) / 2.0 + 0.5;
        assert!(pane.found().pointed.as_ref().unwrap().spot.st.abs_diff_eq(st, 1e-3));
        pane.says(&format!("{}, {} on face {face}", (4.0 * st.x) as u32, (4.0 * st.y) as u32));
    }
    // Texel (1, 2) of +X, which is the third cell in the cross's middle row.
    pane.point_at(
        pane.on_sheet(Vec2::new(2.0 + 1.5 / 4.0, 1.0 + 2.5 / 4.0) / Vec2::new(4.0, 3.0), Vec2::new(4.0, 3.0)),
    );
    let is_expected = |pixel: &[u32; 2]| {
        let sight = pane.sight(UVec2::from(*pixel).as_vec2() + 0.5);
        sight.truncate().min_element() > -0.01 && sight.truncate().max_element() < 0.35
    };
    assert!(pane.marked().contains(&mirror.to_array()) && pane.marked().iter().all(is_expected));
}

#[test]
fn a_shadow_maps_texel_holds_the_distance_to_what_shadows_the_pixel() {
    let mut pane = Pane::open(
        "camera = { position = [0, 0, 2], fov = 90 }
        shadows = { method = 'map', resolution = 256 }
        lights.lamp = { kind = 'point', position = [0, 4, 3] }
        objects.wall = { scale = [2, 2, 2] }
        objects.block = { position = [0, 2, 1.5], scale = [0.3, 0.3, 0.3], rotation = [-90, 0, 0] }",
    );
    pane.point_at_pixel(pane.size() / 2);
    // The way from the light to the origin is mostly down, and the block lies 2 under the light.
    pane.says("on face −Y");
    pane.says("2, along the light's view");
}

#[test]
fn a_dragged_vertex_moves_the_picture_and_is_saved_and_undone() {
    let mut pane = Pane::open(
        "camera = { position = [0, 0, 2], fov = 90 }
        output = { view = 'coordinates', gamma = 'none' }
        objects.it.material.color_map = 'map.png'",
    );
    pane.app.tick("UVs");
    let before = pane.app.picture();
    let [from, to] = [Vec2::ONE, Vec2::new(0.6, 0.8)].map(|place| pane.on_sheet(place, SIZE.as_vec2()));
    pane.app.drag(from, to - from, PointerButton::Primary);
    assert!(pane.app.scene().objects[0].mapping.moved_uvs[0].abs_diff_eq(Vec4::new(1.0, 1.0, 0.6, 0.8), 1e-4));
    // The quad's middle lies half-way to the moved corner.
    let middle = pane.app.picture().texel(pane.size() / 2, false);
    assert!(middle.abs_diff_eq(Vec4::new(0.3, 0.4, 0.0, 1.0), 0.01), "{middle}");

    let file = pane.app.folder.path().join("moved.toml");
    pane.app.document().save(&file).unwrap();
    assert_eq!(SceneFile::load(&file).unwrap(), *pane.app.document());
    pane.app.press("Undo");
    assert!(pane.app.picture() == before && pane.app.document().pane.uvs);
}

#[test]
fn seams_overlaps_and_flipped_triangles_are_counted() {
    let mut pane = Pane::open("objects.it.material.color_map = 'map.png'");
    pane.app.tick("UVs");
    pane.point_at(Pos2::ZERO);
    for text in ["Seam edges: 0", "Overlap: 0%", "Flipped: 0"] {
        pane.says(text);
    }
    // Folded over the diagonal, one triangle covers the other.
    pane.set("objects.it.mapping.moved_uvs", "[[0, 1, 1, 0]]");
    pane.says("Overlap: 100%");
    pane.says("Flipped: 1");
    pane.app.press("Put the UVs back");
    // Each of a cube's 12 edges is in four pieces.
    pane.set("objects.it.mesh", "builtin:cube");
    pane.says("Seam edges: 48");
    pane.says("Flipped: 0");
}

#[test]
fn a_thumbnail_opens_its_map_and_the_probe_wraps_its_texels() {
    let mut pane =
        Pane::open(&LEANING.replace("'map.png'", "'map.png', opacity_map = 'height.png', height_map = 'height.png'"));
    pane.app.key(egui::Key::T);
    assert!(pane.app.harness.query_by_label("Histogram").is_none());
    pane.app.harness.get_by_label("Show it.height").scroll_to_me();
    pane.app.settle();
    pane.app.press("Show it.height");
    pane.says("4×2  ·  r16");
    let has_thumbnail = |map| {
        pane.found()
            .textures
            .iter()
            .any(|texture| texture.map == Some(map) && pane.found().thumbnail(&texture.id).is_some())
    };
    assert!(has_thumbnail(Map::Color) && has_thumbnail(Map::Height));

    pane.app.show(Panel::Probe);
    pane.set("probe", "{ enabled = true, at = [0.3, 0.6] }");
    let place = pane.app.document().probe.pixel(pane.size()).as_vec2() + 0.5;
    let beyond = (pane.st(place) * SIZE.as_vec2()).floor().as_ivec2();
    assert!(beyond.x < 0);
    pane.says(&format!("Level 0, texel {}, {}", wrapped(beyond, false).x, wrapped(beyond, false).y));
}

#[test]
fn every_kind_of_texture_is_shown_and_linked() {
    let mut pane = Pane::open(
        "camera = { position = [0, 0, 2], fov = 90 }
        environment.map = 'faces'
        shadows = { method = 'map', resolution = 64 }
        lights.sun = {}
        [objects.it]
        material = { shading = 'pbr', color_map = 'map.png', height_map = 'height.png', light_map = 'map.png' }
        detail = { technique = 'cone', true_depth = true }
        procedural = { pattern = 'noise', evaluation = 'volume', volume_size = 4 }
        reflection = { method = 'cube', live = true, resolution = 16, strength = 0.5 }",
    );
    let names = |pane: &Pane| pane.found().textures.iter().map(|texture| texture.names[0].clone()).collect::<Vec<_>>();
    let all = "it.color it.height it.light it.pattern it.reflection sky sky.prefiltered sun.shadow";
    assert_eq!(names(&pane).join(" "), all);
    for name in all.split(' ') {
        pane.set("pane.texture", name);
        pane.point_at_pixel(if name == "sky" { uvec2(9, 200) } else { pane.size() / 2 + 9 });
        assert!(pane.found().texel.is_some() && !pane.found().patches.is_empty(), "{name}");
    }
    pane.set("objects.it.reflection.live", "false");
    pane.set("pane.texture", "it.reflection");
    // Straight back is at a panorama's ends, in a sphere map's middle, and in the middle of HEALPix's fifth cell.
    for (method, st) in [("latlong", [0.0, 0.5]), ("sphere", [0.5, 0.5]), ("healpix", [4.5 / 6.0, 0.25])] {
        pane.set("objects.it.reflection.method", method);
        pane.set("objects.it.detail.technique", "none");
        pane.point_at_pixel(pane.size() / 2);
        let apart = pane.found().pointed.as_ref().unwrap().spot.st - Vec2::from(st);
        assert!((apart - apart.round()).length() < 0.01, "{method}: {apart}");
    }
}

#[test]
fn a_compressed_map_shows_its_block_and_its_error_and_keeps_its_links() {
    let mut pane = Pane::open(&format!("{LEANING}\nstorage.color.format = 'bc1'"));
    let (decoded, texture) = (pane.stored(), pane.found().textures[0].clone());
    for texel in pixels(SIZE) {
        let (shown, block) =
            (decoded[(texel.y * SIZE.x + texel.x) as usize], texture.packed.as_ref().unwrap().block(0, texel).unwrap());
        let from_block = block.ramps[0].values[usize::from(block.ramps[0].indices[block.place])].unwrap();
        let original = Vec4::from(in_file(texel).map(f32::from));
        assert!(
            shown.truncate().abs_diff_eq(from_block, 3.0) && shown.truncate().abs_diff_eq(original.truncate(), 12.0),
            "{texel}"
        );
    }
    pane.point_at_texel(uvec2(5, 6), SIZE);
    let block = texture.packed.as_ref().unwrap().block(0, uvec2(5, 6)).unwrap();
    pane.says(&format!("This texel has index {}", block.ramps[0].indices[block.place]));
    pane.says(&format!("Colour 1: {}", block.ramps[0].endpoints[1]));

    let pixel = pane.size() / 2 + 7;
    pane.point_at_pixel(pixel);
    let corner = (pane.st(pixel.as_vec2() + 0.5) * SIZE.as_vec2() - 0.5).floor();
    let reads = pane.found().pointed.clone().unwrap().reads.unwrap().texels;
    assert_eq!(reads.iter().map(|read| read.place).reduce(Vec2::min), Some(corner));

    pane.app.tick("Error ×8");
    let errors = pane.found().patches[0].values.values.iter().map(|read| *read * 255.0);
    for ((texel, error), shown) in pixels(SIZE).zip(errors).zip(decoded) {
        let expected = (shown - Vec4::from(in_file(texel).map(f32::from))).abs();
        assert!(error.truncate().abs_diff_eq(expected.truncate(), 2.5), "{texel}: {error} is not {expected}");
    }
}

#[test]
fn a_thumbnail_comes_back_with_its_map() {
    let mut app = App::open("builtin:cube");
    for map in ["builtin:sprite", "none", "builtin:sprite"] {
        app.harness.state_mut().workspace.set("objects.subject.material.occlusion_map", &map.into());
        app.settle();
    }
    let Session { canvas, workspace, .. } = app.harness.state();
    let (found, wished) = (&canvas.pane.findings, &workspace.wishes.thumbnails);
    let occlusion = found.textures.iter().find(|texture| texture.map == Some(crate::scene::Map::Occlusion)).unwrap();
    assert!(wished.contains(&occlusion.id) && found.thumbnail(&occlusion.id).is_some());
}
