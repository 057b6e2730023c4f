//! Image files and folders of maps.

use glam::Vec3;
use image::{DynamicImage, ImageFormat, RgbImage};
use texelscope::Scene;

use crate::support::{FACING, Folder, Picture, assert_near, render, try_render, with};

/// Four coloured quarters, so that any flip, turn or swap of channels shows.
pub fn quarters() -> RgbImage {
    RgbImage::from_fn(32, 32, |x, y| [if x < 16 { 30 } else { 220 }, if y < 16 { 200 } else { 40 }, 120].into())
}

fn showing(folder: &Folder, name: &str) -> Scene {
    folder.scene(&format!(
        "camera = {{ position = [0, 0, 1], fov = 90 }}
        objects.it = {{ sampler.mag = 'nearest', material = {{ shading = 'unlit', color_map = '{name}' }} }}"
    ))
}

pub fn encoded(image: impl Into<DynamicImage>, format: ImageFormat) -> Vec<u8> {
    let mut bytes = std::io::Cursor::new(Vec::new());
    image.into().write_to(&mut bytes, format).unwrap();
    bytes.into_inner()
}

/// A KTX2 file of one level with no data format descriptor to speak of.
pub fn ktx2(format: u32, side: u32, data: &[u8]) -> Vec<u8> {
    let words = [
        format,
        1,
        side,
        side,
        0,
        0,
        1,
        1,
        0,
        104,
        4,
        0,
        0,
        0,
        0,
        0,
        0,
        108,
        0,
        data.len() as u32,
        0,
        data.len() as u32,
        0,
        4,
    ];
    b"\xABKTX 20\xBB\r\n\x1A\n"
        .iter()
        .copied()
        .chain(words.iter().flat_map(|word| word.to_le_bytes()))
        .chain(data.iter().copied())
        .collect()
}

#[test]
fn every_format_gives_the_same_picture_whatever_its_name_says() {
    let folder = Folder::new();
    let mut linear = DynamicImage::from(quarters()).into_rgb32f();
    linear.iter_mut().for_each(|stored| *stored = ((*stored + 0.055) / 1.055).powf(2.4));
    // An EXIF block whose one entry says to turn the image a quarter clockwise.
    let exif = b"\xFF\xE1\x00\x22Exif\0\0MM\0\x2A\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0";
    let sideways = encoded(image::imageops::rotate270(&quarters()), ImageFormat::Jpeg);
    let texels = quarters().pixels().map(|rgb| [rgb[0], rgb[1], rgb[2], 255]).collect();
    for (name, bytes) in [
        ("a.png", encoded(quarters(), ImageFormat::Png)),
        ("deep.png", encoded(DynamicImage::from(quarters()).into_rgba16(), ImageFormat::Png)),
        ("a.jpg", encoded(quarters(), ImageFormat::Jpeg)),
        ("turned.jpg", [&sideways[..2], exif, &sideways[2..]].concat()),
        ("a.TGA", encoded(quarters(), ImageFormat::Tga)),
        ("a.bmp", encoded(quarters(), ImageFormat::Bmp)),
        ("a.tif", encoded(quarters(), ImageFormat::Tiff)),
        ("a.webp", encoded(quarters(), ImageFormat::WebP)),
        ("a.hdr", encoded(linear.clone(), ImageFormat::Hdr)),
        ("a.exr", encoded(linear, ImageFormat::OpenExr)),
        ("a.dds", crate::support::dds(32, &[vec![texels]])),
        ("a.ktx2", ktx2(29, 32, quarters().as_raw())),
        ("really-a-jpeg.png", encoded(quarters(), ImageFormat::Jpeg)),
        ("no-extension", encoded(quarters(), ImageFormat::Png)),
    ] {
        folder.write(name, bytes);
        assert_eq!(render(&showing(&folder, name), 32).percent_off(&Picture(quarters()), 8), 0.0, "{name}");
    }
}

#[test]
fn grey_is_grey_and_a_compressed_block_is_decoded() {
    let folder = Folder::new();
    let grey = image::GrayImage::from_pixel(1, 1, [102].into());
    // Both of BC1's colours are pure red in 5:6:5.
    let red_block = [0x00, 0xF8, 0x00, 0xF8, 0, 0, 0, 0];
    for (name, bytes, expected) in [
        ("grey.png", encoded(grey.clone(), ImageFormat::Png), Vec3::splat(0.4)),
        ("grey.jpg", encoded(grey, ImageFormat::Jpeg), Vec3::splat(0.4)),
        ("bc1.ktx2", ktx2(132, 3, &red_block), Vec3::X),
        ("bc4.ktx2", ktx2(139, 4, &[102, 102, 0, 0, 0, 0, 0, 0]), Vec3::splat(0.4)),
    ] {
        folder.write(name, bytes);
        assert_near(render(&showing(&folder, name), 8).middle(), expected, name);
    }
}

#[test]
fn a_height_map_of_16_bits_keeps_steps_too_fine_for_8() {
    let folder = Folder::new();
    // It rises by one level of 255 in all, so at 8 bits it would be two flat halves.
    folder.heights("gentle.png", [64, 64], |st| 0.01 + st.x / 255.0);
    let quad = folder.scene(&format!(
        "{FACING} output.view = 'normals'\n objects.it = {{ material.height_map = 'gentle.png', detail.depth = 382.5 }}"
    ));
    let picture = render(&quad, 64);
    for x in [-0.6, -0.2, 0.3, 0.7] {
        assert!(picture.at(x, 0.0).abs_diff_eq(Vec3::new(0.2, 0.5, 0.9), 0.04), "at {x}: {}", picture.at(x, 0.0));
    }
}

#[test]
fn a_sun_beyond_the_half_float_range_is_white_and_not_black() {
    let folder = Folder::new();
    image::Rgb32FImage::from_fn(8, 4, |x, _| [if x % 2 == 0 { 1e9 } else { f32::INFINITY }; 3].into())
        .save(folder.path("sun.exr"))
        .unwrap();
    let sky = folder
        .scene("environment.map = 'sun.exr'\n objects.it = { mesh = 'builtin:sphere', material.shading = 'pbr' }");
    assert_eq!(render(&sky, 32).count(|color| color != Vec3::ONE), 0);
}

#[test]
fn an_image_wider_than_the_device_allows_is_scaled_down_with_a_warning() {
    let folder = Folder::new();
    folder.image("wide.png", [40_000, 1], |x, _| if x < 20_000 { [255, 0, 0, 255] } else { [0, 255, 0, 255] });
    let scene = showing(&folder, "wide.png");
    assert!(
        try_render(&scene, 8, 8).unwrap().warnings()[0]
            .to_string()
            .contains("wide.png: it is scaled down from 40000×1")
    );
    assert_near(render(&scene, 64).at(0.5, 0.0), Vec3::Y, "its right half");
}

#[test]
fn a_damaged_image_is_refused_with_its_name_and_the_cause() {
    let folder = Folder::new();
    let cut = |format| encoded(quarters(), format).split_last_chunk::<30>().unwrap().0.to_vec();
    for (name, bytes, expected) in [
        ("empty.png", Vec::new(), "the file is empty"),
        ("cut.png", cut(ImageFormat::Png), ""),
        ("cut.jpg", cut(ImageFormat::Jpeg), "cut short"),
        ("cut.ktx2", ktx2(29, 32, &[0; 50]), "cut short"),
        ("huge.ktx2", ktx2(29, 1 << 20, &[0; 50]), "claims to be 1048576×1048576"),
        ("huge.dds", crate::support::dds(60_000, &[vec![vec![[0; 4]]]]), "claims to be 60000×60000"),
    ] {
        let message = Scene::open(folder.write(name, bytes)).unwrap_err().to_string();
        assert!(message.contains(name) && message.contains(expected), "{message}");
    }
}

#[test]
fn a_material_folder_is_sorted_into_maps_by_the_last_word_that_names_one() {
    // Each file is its own grey, in tenths.
    for (files, expected) in [
        (
            "Rock_Color=1 Rock_NormalGL=2 Rock_NormalDX=9 Rock_Displacement=3 Rock_Roughness=4 Rock_Metalness=5 Rock_AmbientOcclusion=6 Rock=9",
            [1, 2, 3, 4, 5, 6],
        ),
        (
            "rusty_metal_02_diff_1k=1 rusty_metal_02_nor_gl_1k=2 rusty_metal_02_disp_1k=3 rusty_metal_02_arm_1k=7 rusty_metal_02_preview=9 rusty_metal_02_cavity_1k=9 rusty_metal_02=9",
            [1, 2, 3, 7, 7, 7],
        ),
        ("T_Wall_BC=1 T_Wall_N=2 T_Wall_ORDp=8 ._T_Wall_BaseColor=9", [1, 2, 8, 8, 0, 8]),
        ("wall-ALBEDO=1 wall-normal=2 wall-Height=3 wall-Gloss=2 wall-Metallic=5 wall-AO=6", [1, 2, 3, 8, 5, 6]),
    ] {
        let folder = Folder::new();
        for (name, tenths) in files.split(' ').map(|file| file.split_once('=').unwrap()) {
            folder.flat_image(&format!("maps/{name}.png"), [(tenths.parse::<f32>().unwrap() * 25.5) as u8; 3]);
        }
        let scene = with(&Scene::open(folder.path("maps")).unwrap(), "output.gamma=none");
        let seen = ["color", "normal-map", "height", "roughness", "metalness", "occlusion"]
            .map(|view| (render(&with(&scene, &format!("output.view={view}")), 16).middle().x * 10.0).round() as i32);
        assert_eq!(seen, expected, "{files}");
    }
}

#[test]
fn a_normal_maps_convention_comes_from_its_name_or_else_its_content() {
    let folder = Folder::new();
    folder.heights("wave.png", [64, 64], |st| 0.5 + 0.5 * (std::f32::consts::TAU * st.y).sin());
    // At t = ½ the wave falls, so the true normal leans up.
    for (name, green) in
        [("a_Normal.png", 1.0), ("b_Normal.png", -1.0), ("c_NormalGL.png", 1.0), ("d_nor_dx.png", -1.0)]
    {
        folder.image(name, [64, 64], |_, y| {
            [128, (128.0 - green * 70.0 * (std::f32::consts::TAU * y as f32 / 64.0).cos()) as u8, 230, 255]
        });
        let heights = if name.ends_with("Normal.png") { "wave.png" } else { "none" };
        folder.scene(&format!("{FACING} objects.it.material = {{ normal_map = '{name}', height_map = '{heights}' }}"));
        let said =
            String::from_utf8(folder.run("render scene.toml -o out.png --size 64x64 --view normals").stderr).unwrap();
        assert!(Picture::open(&folder.path("out.png")).middle().y > 0.7, "{name}");
        assert_eq!(
            said.contains(if green > 0.0 { "read as opengl" } else { "read as directx" }),
            heights != "none",
            "{said}"
        );
    }
}

pub fn zipped(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, bytes) in files {
        zip.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        std::io::Write::write_all(&mut zip, bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

#[test]
fn a_zipped_material_is_its_folder_and_nothing_is_unpacked() {
    let folder = Folder::new();
    let (color, rough) = (encoded(quarters(), ImageFormat::Png), encoded(quarters(), ImageFormat::Jpeg));
    folder.write("plain/a_Color.png", &color);
    folder.write("plain/textures/a_rough.jpg", &rough);
    let files = [
        ("../../a_Color.png", &color[..]),
        ("deep\\down/a_rough.jpg", &rough),
        ("__MACOSX/._a_Albedo.png", b"junk"),
        ("a.usda", b"junk"),
    ];
    let zip = folder.write("download/here/a.ZIP", zipped(&files));
    assert!(render(&Scene::open(zip).unwrap(), 48) == render(&Scene::open(folder.path("plain")).unwrap(), 48));
    assert!(
        !folder.path("a_Color.png").exists() && std::fs::read_dir(folder.path("download/here")).unwrap().count() == 1
    );
}

#[test]
fn a_zip_that_would_expand_without_bound_is_refused_whether_or_not_it_admits_it() {
    let folder = Folder::new();
    for (claim, expected) in [(4_000_000_000_u32, "it expands to 3814 MiB"), (100, "")] {
        let mut zip = zipped(&[("a_Color.png", &vec![0; 1 << 22])]);
        let directory = zip.windows(4).rposition(|bytes| bytes == b"PK\x01\x02").unwrap();
        zip[directory + 24..][..4].copy_from_slice(&claim.to_le_bytes());
        let name = format!("{claim}.zip");
        let said = try_render(&Scene::open(folder.write(&name, zip)).unwrap(), 8, 8).unwrap().warnings()[0].to_string();
        assert!(
            said.contains(&format!("{name}/a_Color.png")) && said.contains(expected) && !said.contains("its content"),
            "{said}"
        );
    }
}

/// An 8×8 PNG of any colour type and depth, whose samples come from a function of the texel and the channel.
fn raw_png(color_type: u8, depth: u8, is_interlaced: bool, sample: impl Fn(usize, usize, usize) -> u16) -> Vec<u8> {
    let channels = [1, 0, 3, 1, 2, 0, 4][usize::from(color_type)];
    let adam7 = [(0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2), (0, 1, 1, 2)];
    let mut data = Vec::new();
    for (left, top, across, down) in if is_interlaced { &adam7[..] } else { &[(0, 0, 1, 1)] } {
        for y in (*top..8).step_by(*down) {
            let samples = (*left..8).step_by(*across).flat_map(|x| (0..channels).map(move |channel| (x, channel)));
            let bits: Vec<u8> = samples
                .flat_map(|(x, channel)| {
                    (0..depth).rev().map(|bit| (sample(x, y, channel) >> bit) as u8 & 1).collect::<Vec<_>>()
                })
                .collect();
            data.push(0);
            data.extend(
                bits.chunks(8).map(|byte| byte.iter().zip((0..8).rev()).map(|(bit, place)| bit << place).sum::<u8>()),
            );
        }
    }
    let (low, high) = data
        .iter()
        .fold((1, 0), |(low, high), byte| ((low + u32::from(*byte)) % 65521, (high + low + u32::from(*byte)) % 65521));
    let length = data.len() as u16;
    let stored =
        [&[0x78, 1, 1][..], &length.to_le_bytes(), &(!length).to_le_bytes(), &data, &(high << 16 | low).to_be_bytes()]
            .concat();
    let chunk = |name: &[u8], body: &[u8]| {
        let step =
            |crc: u32, byte: &u8| (0..8).fold(crc ^ u32::from(*byte), |crc, _| (crc >> 1) ^ ((crc & 1) * 0xEDB8_8320));
        [&(body.len() as u32).to_be_bytes(), name, body, &(!name.iter().chain(body).fold(!0, step)).to_be_bytes()]
            .concat()
    };
    let palette = if color_type == 3 { chunk(b"PLTE", &[0, 0, 0, 255, 255, 255]) } else { Vec::new() };
    let header = chunk(b"IHDR", &[0, 0, 0, 8, 0, 0, 0, 8, depth, color_type, 0, 0, is_interlaced.into()]);
    [b"\x89PNG\r\n\x1A\n".to_vec(), header, palette, chunk(b"IDAT", &stored), chunk(b"IEND", &[])].concat()
}

#[test]
fn every_png_colour_type_and_depth_reads_the_same_interlaced_or_not() {
    let (folder, is_white) = (Folder::new(), |x: usize, y: usize| x > y || y == 6);
    let expected =
        Picture(RgbImage::from_fn(8, 8, |x, y| [if is_white(x as usize, y as usize) { 255 } else { 0 }; 3].into()));
    for (color_type, depths) in
        [(0, &[1, 2, 4, 8, 16][..]), (2, &[8, 16]), (3, &[1, 2, 4, 8]), (4, &[8, 16]), (6, &[8, 16])]
    {
        for (depth, is_interlaced) in depths.iter().flat_map(|depth| [(*depth, false), (*depth, true)]) {
            let white = if color_type == 3 { 1 } else { u16::MAX };
            let name = format!("{color_type}-{depth}-{is_interlaced}.png");
            folder.write(&name, raw_png(color_type, depth, is_interlaced, |x, y, _| white * u16::from(is_white(x, y))));
            assert!(render(&showing(&folder, &name), 8).percent_off(&expected, 1) == 0.0, "{name}");
        }
    }
}

#[test]
fn progressive_and_cmyk_jpegs_read_as_plain_ones() {
    let folder = Folder::new();
    let cmyk: Vec<u8> = quarters().pixels().flat_map(|rgb| [255 - rgb[0], 255 - rgb[1], 255 - rgb[2], 0]).collect();
    for (name, is_progressive, kind, data) in [
        ("progressive.jpg", true, jpeg_encoder::ColorType::Rgb, quarters().into_raw()),
        ("cmyk.jpg", false, jpeg_encoder::ColorType::Cmyk, cmyk.clone()),
        ("ycck.jpg", false, jpeg_encoder::ColorType::CmykAsYcck, cmyk),
    ] {
        let mut encoder = jpeg_encoder::Encoder::new_file(folder.path(name), 95).unwrap();
        encoder.set_progressive(is_progressive);
        encoder.encode(&data, 32, 32, kind).unwrap();
        assert_eq!(render(&showing(&folder, name), 32).percent_off(&Picture(quarters()), 8), 0.0, "{name}");
    }
}

#[test]
fn a_lone_image_is_what_its_name_says_only_if_it_looks_the_part() {
    let folder = Folder::new();
    let panorama = |x: u32, y: u32| if y == 0 || y == 31 { [90, 90, 90, 255] } else { [x as u8 * 4, 200, 0, 255] };
    for (file, key) in [
        (folder.flat_image("rusty_metal.png", [200, 90, 30]), "color_map"),
        (folder.flat_image("metal_wall_02.png", [90; 3]), "color_map"),
        (folder.flat_image("wall_metal_2k.png", [90; 3]), "metalness_map"),
        (folder.flat_image("wall_n.png", [128, 128, 255]), "normal_map"),
        (folder.image("wide.png", [64, 32], |x, y| [x as u8 * 4, y as u8, 0, 255]), "color_map"),
        (folder.image("metal_shop.png", [64, 32], panorama), "map"),
    ] {
        Scene::open(&file).unwrap().save(folder.path("opened.toml")).unwrap();
        let text = std::fs::read_to_string(folder.path("opened.toml")).unwrap();
        assert!(text.contains(&format!("\n{key} = \"{}\"", file.file_name().unwrap().display())), "{text}");
    }
}

#[test]
fn grey_float_exr_and_tiff_open_as_heights() {
    use exr::prelude::{SpecificChannels, WritableImage};
    let folder = Folder::new();
    let channel = SpecificChannels::build().with_channel("Y").with_pixel_fn(|_| (0.4_f32,));
    exr::image::Image::from_channels((4, 4), channel).write().to_file(folder.path("grey.exr")).unwrap();
    let mut tiff = tiff::encoder::TiffEncoder::new(std::fs::File::create(folder.path("grey.tif")).unwrap()).unwrap();
    tiff.write_image::<tiff::encoder::colortype::Gray32Float>(4, 4, &[0.4; 16]).unwrap();
    for name in ["grey.exr", "grey.tif"] {
        let quad =
            folder.scene(&format!("{FACING} output.view = 'height'\n objects.it.material.height_map = '{name}'"));
        assert_near(render(&quad, 4).middle(), Vec3::splat(0.4), name);
    }
}

#[test]
fn an_image_that_is_uploaded_in_bands_and_shared_by_two_maps_has_every_row_in_its_place() {
    let folder = Folder::new();
    folder.image("tall.png", [2000, 2560], |_, y| [(y / 10) as u8, 255, 0, 255]);
    let shown = folder.scene(
        "camera = { position = [0, 0, 1], fov = 90 }
        output.gamma = 'none'
        # A smaller level would fit into one band.
        objects.it.sampler.min = 'nearest'
        [objects.it.material]
        shading = 'unlit'
        color_map = 'tall.png'
        opacity_map = 'tall.png#g'
        alpha = 'mask'",
    );
    for (place, color) in render(&shown, 64).pixels().filter(|(place, _)| place.y.abs() < 0.95) {
        let expected = glam::vec3((1.0 + place.y) / 2.0, 1.0, 0.0);
        assert!(color.abs_diff_eq(expected, 0.01), "{color} at {place}");
    }
}
