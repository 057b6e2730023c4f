//! `texelscope figure`

use image::codecs::png::PngDecoder;
use image::{AnimationDecoder, GenericImageView, RgbImage, RgbaImage};

use crate::support::{Folder, Picture};

const FILTERS: &str = "--sweep objects.floor.sampler.min=nearest,linear-mipmap-linear";

fn crop(image: &RgbImage, [x, y, width, height]: [u32; 4]) -> RgbImage {
    image.view(x, y, width, height).to_image()
}

#[test]
fn each_panel_is_the_render_of_its_setting_with_a_label_under_it() {
    let folder = Folder::new();
    folder.succeed(&format!("figure minification {FILTERS} --size 322x134 --output two.png"));
    let figure = Picture::open(&folder.path("two.png")).0;
    assert_eq!(figure.dimensions(), (322, 134));
    for (left, filter) in [(0, "nearest"), (162, "linear-mipmap-linear")] {
        folder.succeed(&format!(
            "render minification --set objects.floor.sampler.min={filter} --size 160x120 -o one.png"
        ));
        assert!(crop(&figure, [left, 0, 160, 120]) == Picture::open(&folder.path("one.png")).0, "{filter}");
    }
    let ink = |left: u32| crop(&figure, [left, 120, 160, 14]).pixels().filter(|pixel| pixel[0] < 200).count();
    assert!(ink(0) > 50 && ink(162) > ink(0), "the second label is the longer");
}

#[test]
fn an_inset_repeats_each_pixel_of_its_place() {
    let folder = Folder::new();
    folder.succeed("figure texels --size 160x114 --inset 0.5,0.5 --zoom 5 --output inset.png");
    let figure = Picture::open(&folder.path("inset.png")).0;
    // The panel is 160×100, so the inset has 45 pixels a side, and lies inside a line of 1 at the bottom right.
    let (place, inset) = (crop(&figure, [76, 46, 9, 9]), crop(&figure, [114, 54, 45, 45]));
    assert!(inset.enumerate_pixels().all(|(x, y, pixel)| pixel == place.get_pixel(x / 5, y / 5)));
    assert!(place.pixels().any(|pixel| pixel != place.get_pixel(0, 0)));
}

#[test]
fn an_animation_loops_with_no_jump_and_shows_which_filter_shimmers() {
    let folder = Folder::new();
    let open = |name: &str| {
        folder.succeed(&format!("figure minification {FILTERS} --size 322x134 --frames 8 --output {name}"));
        std::io::BufReader::new(std::fs::File::open(folder.path(name)).unwrap())
    };
    let mut options = gif::DecodeOptions::new();
    options.set_color_output(gif::ColorOutput::RGBA);
    let decoder = options.read_info(open("loop.gif")).unwrap();
    assert_eq!(decoder.repeat(), gif::Repeat::Infinite);
    let gif = decoder.into_iter().map(|frame| RgbaImage::from_raw(322, 134, frame.unwrap().buffer.into()).unwrap());
    let png = PngDecoder::new(open("loop.png"))
        .unwrap()
        .apng()
        .unwrap()
        .into_frames()
        .map(|frame| frame.unwrap().into_buffer());
    for frames in [gif.collect::<Vec<_>>(), png.collect()] {
        let frames: Vec<RgbImage> =
            frames.into_iter().map(|frame| image::DynamicImage::from(frame).into_rgb8()).collect();
        assert_eq!(frames.len(), 8);
        let change = |from: usize, left: u32| -> f32 {
            let [a, b] = [from, (from + 1) % 8].map(|index| Picture(crop(&frames[index], [left, 40, 160, 12])));
            a.differences(&b).map(f32::from).sum()
        };
        let [aliased, filtered] = [0, 162].map(|left| (0..7).map(|from| change(from, left)).collect::<Vec<_>>());
        assert!(aliased.iter().sum::<f32>() > 2.0 * filtered.iter().sum::<f32>(), "{aliased:?} {filtered:?}");
        assert!(change(7, 162) <= 1.3 * filtered.into_iter().fold(0.0, f32::max));
    }
}

#[test]
fn what_cannot_be_a_figure_is_refused_with_its_cause() {
    let folder = Folder::new();
    for (arguments, words) in [
        ("--sweep objects.floor.sampler.min -o a.png", "at most 4 panels"),
        ("-o a.jpg", ".png or .gif"),
        ("--size 20x20 -o a.png", "no room"),
        ("--frames 1000 -o a.gif", "million pixels"),
        ("--label a --label b -o a.png", "2 labels"),
    ] {
        let output = folder.run(&format!("figure minification {arguments}"));
        assert!(
            output.status.code() == Some(1) && String::from_utf8_lossy(&output.stderr).contains(words),
            "{output:?}"
        );
    }
}
