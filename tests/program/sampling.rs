//! Filters, wrap modes and levels of detail.

use glam::{Vec3, vec3};
use image::imageops;
use texelscope::Scene;

use crate::support::{FACING, Folder, Picture, assert_near, dds, render, render_sized, with};

const MIN_FILTERS: [&str; 6] = [
    "nearest",
    "linear",
    "nearest-mipmap-nearest",
    "linear-mipmap-nearest",
    "nearest-mipmap-linear",
    "linear-mipmap-linear",
];

/// A floor that is magnified in front and minified behind, with detail at every scale.
fn grazing_floor(folder: &Folder) -> Scene {
    let cell = |x: u32, y: u32, size: u32| {
        fastrand::Rng::with_seed(u64::from((x / size * 64 + y / size) * 64 + size)).u32(..).to_le_bytes()
    };
    folder.image("blocks.png", [64, 64], |x, y| {
        let mean = |channel: usize| [1, 2, 4, 8].iter().map(|size| cell(x, y, *size)[channel] / 128 * 63).sum();
        [mean(0), mean(1), mean(2), 255]
    });
    folder.scene(
        "output.gamma = 'none'
        camera = { position = [0.5, 0.5, 1.6], target = [0, 0, 0.6], fov = 45 }
        [objects.it]
        rotation = [-90, 0, 0]
        scale = [30, 30, 30]
        material = { shading = 'unlit', color_map = 'blocks.png' }
        mapping = { scale = [50, 50], offset = [-24.5, -24.5] }",
    )
}

/// The two samplers agree if at most 2% of pixels differ by more than 6 levels. They cannot agree exactly:
/// a driver rounds its weights and approximates log₂.
#[test]
fn the_shader_sampler_agrees_with_the_hardware_and_with_no_neighbouring_mode() {
    let folder = Folder::new();
    let floor = grazing_floor(&folder);
    let mut modes: Vec<String> = Vec::new();
    for mag in ["nearest", "linear"] {
        modes.extend(MIN_FILTERS.map(|min| format!("*.sampler.mag={mag} *.sampler.min={min}")));
    }
    for wrap in [
        "repeat,mirror",
        "repeat,clamp",
        "mirror,repeat",
        "mirror,mirror",
        "mirror,clamp",
        "clamp,repeat",
        "clamp,mirror",
        "clamp,clamp",
    ] {
        modes.push(format!("*.sampler.wrap=[{wrap}]"));
    }
    modes.extend(["*.sampler.lod_bias=0.75".into(), "*.sampler.lod_range=[0.5,1.5]".into()]);

    let draw = |how: &str| -> Vec<Picture> {
        modes
            .iter()
            .map(|mode| render_sized(&with(&floor, &format!("{mode} *.sampler.implementation={how}")), 256, 192))
            .collect()
    };
    let hardware = draw("hardware");
    for (mode, shader) in modes.iter().zip(draw("shader")) {
        for (other, reference) in modes.iter().zip(&hardware) {
            let off = shader.percent_off(reference, 6);
            assert_eq!(off <= 2.0, mode == other, "the shader's {mode} is {off}% off the hardware's {other}");
        }
    }
}

#[test]
fn each_doubling_of_anisotropy_comes_closer_to_a_supersampled_floor() {
    let folder = Folder::new();
    let floor = with(
        &grazing_floor(&folder),
        "camera.position=[0.2,0.5,4] camera.target=[0,0,-1] camera.fov=9 *.mapping.scale=[200,200]",
    );
    let reference = Picture(imageops::thumbnail(
        &render_sized(&with(&floor, "*.sampler.min=linear"), 128 * 16, 96 * 16).0,
        128,
        96,
    ));
    for footprint in ["line", "ewa"] {
        let errors = [1, 2, 4, 8, 16].map(|anisotropy| {
            let settings = format!(
                "*.sampler.implementation=shader *.sampler.footprint={footprint} *.sampler.anisotropy={anisotropy}"
            );
            render_sized(&with(&floor, &settings), 128, 96)
                .differences(&reference)
                .map(|error| f32::from(error).powi(2))
                .sum::<f32>()
        });
        assert!(errors.is_sorted_by(|a, b| 0.97 * a > *b), "{footprint}: {errors:?}");
        assert!(errors[4] < errors[0] / 4.0, "{footprint}: {errors:?}");
    }
}

/// Level n of this texture is the grey 30·n, so a picture's grey tells which level was read.
fn numbered_levels(folder: &Folder) -> Scene {
    let levels =
        (0..7).map(|level| vec![[30 * level, 30 * level, 30 * level, 255]; (64_usize >> level).pow(2)]).collect();
    folder.write("levels.dds", dds(64, &[levels]));
    folder.scene(&format!("{FACING} objects.it.material = {{ shading = 'unlit', color_map = 'levels.dds' }}"))
}

fn level_read(scene: &Scene, settings: &str) -> f32 {
    render(&with(scene, settings), 64).middle().x * 255.0 / 30.0
}

#[test]
fn lambda_is_0_1_2_3_at_1_2_4_8_texels_a_pixel() {
    let folder = Folder::new();
    let quad = numbered_levels(&folder);
    for (lambda, texels) in [1, 2, 4, 8].into_iter().enumerate() {
        for how in ["hardware", "shader"] {
            // The longer of the two derivatives counts, whichever it is.
            for scale in [format!("[{texels},1]"), format!("[1,{texels}]")] {
                let level = level_read(&quad, &format!("*.sampler.implementation={how} *.mapping.scale={scale}"));
                assert!((level - lambda as f32).abs() < 0.05, "{how} at {scale}: {level}");
            }
        }
        folder.succeed(&format!("render scene.toml --software --size 64x64 --view lod -o lod.exr --set objects.it.mapping.scale=[{texels},1]"));
        let shown = image::open(folder.path("lod.exr")).unwrap().into_rgb32f().get_pixel(32, 32)[0];
        assert!((shown - lambda as f32).abs() < 0.01, "the view shows {shown} at {texels} texels a pixel");
    }
}

#[test]
fn mipmap_nearest_rounds_lambda_and_switching_mipmaps_off_reads_level_0() {
    let folder = Folder::new();
    let quad = numbered_levels(&folder);
    for how in ["hardware", "shader"] {
        let at = |lambda: f32, more: &str| {
            level_read(&quad, &format!("*.sampler.implementation={how} *.mapping.scale=[{},1] {more}", lambda.exp2()))
        };
        assert_eq!(at(1.35, "*.sampler.min=linear-mipmap-nearest").round(), 1.0);
        assert_eq!(at(1.65, "*.sampler.min=linear-mipmap-nearest").round(), 2.0);
        assert!((at(1.5, "") - 1.5).abs() < 0.1);
        assert_eq!(at(3.0, "*.mipmaps.enabled=false"), 0.0);
    }
}

#[test]
fn bilinear_and_hermite_weights_are_those_of_their_formulas() {
    let folder = Folder::new();
    // One corner is red, one green and one blue, so each channel is one texel's weight.
    folder.image("corners.png", [2, 2], |x, y| {
        [[[255, 0, 0, 255], [0, 255, 0, 255]], [[0, 0, 255, 255], [0, 0, 0, 255]]][y as usize][x as usize]
    });
    let between_centres = folder.scene(&format!(
        "{FACING} [objects.it]
        material = {{ shading = 'unlit', color_map = 'corners.png' }}
        mapping = {{ scale = [0.5, 0.5], offset = [0.25, 0.25] }}"
    ));
    let [linear, cubic]: [fn(f32) -> f32; 2] = [|u| u, |u| 3.0 * u * u - 2.0 * u * u * u];
    for (settings, weight) in
        [("", linear), ("*.sampler.implementation=shader", linear), ("*.sampler.mag=hermite", cubic)]
    {
        for (place, color) in render(&with(&between_centres, settings), 32).pixels() {
            let [u, v] = (place / 2.0 + 0.5).to_array().map(weight);
            assert_near(color, [(1.0 - u) * (1.0 - v), u * (1.0 - v), (1.0 - u) * v], settings);
        }
    }
}

#[test]
fn the_sampling_views_show_what_they_name() {
    let folder = Folder::new();
    let quad = numbered_levels(&folder);
    let view = |settings: &str| render(&with(&quad, settings), 64);
    assert_near(view("output.view=lod *.mapping.scale=[8,8]").middle(), [0.3, 0.9, 0.4], "level 3 is green");
    assert_near(view("output.view=lod *.mapping.scale=[0.5,0.5]").middle(), Vec3::splat(0.45), "magnified is grey");
    assert_near(
        view("output.view=magnification *.mapping.scale=[8,8]").middle(),
        [0.95, 0.45, 0.1],
        "minified is orange",
    );
    assert_near(
        view("output.view=magnification *.mapping.scale=[0.125,0.125]").middle(),
        [0.15, 0.4, 0.9],
        "magnified is blue",
    );
    assert_near(
        view("output.view=anisotropy *.mapping.scale=[4,1] *.mapping.rotation=30").middle(),
        [0.8, 0.2, 0.3],
        "4 to 1 is red",
    );

    let grid = view("output.view=texel-grid *.mapping.scale=[0.0625,0.0625]");
    assert!(grid.at(0.0, 0.25).x > 0.2 && grid.at(0.25, 0.25) == Vec3::ZERO, "a line every 16 pixels");
    let tinted = view("*.mipmaps.tint=true *.mapping.scale=[8,8]").middle();
    assert_eq!(tinted.max_position(), 1, "level 3 is tinted green");
}

#[test]
fn the_pyramid_view_stacks_the_levels_beside_level_0() {
    let folder = Folder::new();
    let pyramid = render_sized(&with(&numbered_levels(&folder), "output.view=pyramid"), 324, 216);
    for (level, [x, y]) in [[0.5, 0.5], [1.25, 0.75], [1.125, 0.375], [1.0625, 0.1875]].into_iter().enumerate() {
        let grey = 30.0 * level as f32 / 255.0;
        assert_near(pyramid.at((x - 0.75) / 0.81, (y - 0.5) / 0.54), vec3(grey, grey, grey), level);
    }
}
