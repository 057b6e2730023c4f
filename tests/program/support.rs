//! What the tests share: a folder of files, one renderer, and pictures to ask questions of.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::{LazyLock, Mutex, PoisonError};

use glam::{Vec2, Vec3, vec2};
use image::{Rgb, RgbImage};
use texelscope::{Error, Renderer, Scene};

/// Stored values throughout, and a camera in whose square view `builtin:quad` fits exactly.
pub const FACING: &str = "output.gamma = 'none'\ncamera = { position = [0, 0, 1], fov = 90 }\n";

pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        let path = self.0.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        path
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> PathBuf {
        std::fs::write(self.path(name), bytes).unwrap();
        self.path(name)
    }

    /// Unpacks one of a release's archives in `tests/releases/`.
    pub fn unpack(&self, release: &str, archive: &str, into: &str) {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/releases").join(release).join(archive);
        zip::ZipArchive::new(std::fs::File::open(path).unwrap()).unwrap().extract(self.0.path().join(into)).unwrap();
    }

    /// An image from a function of the texel, with (0, 0) at the bottom left.
    pub fn image(&self, name: &str, [width, height]: [u32; 2], texel: impl Fn(u32, u32) -> [u8; 4]) -> PathBuf {
        image::RgbaImage::from_fn(width, height, |x, y| texel(x, height - 1 - y).into()).save(self.path(name)).unwrap();
        self.path(name)
    }

    pub fn flat_image(&self, name: &str, [red, green, blue]: [u8; 3]) -> PathBuf {
        self.image(name, [4, 4], |_, _| [red, green, blue, 255])
    }

    /// A 16-bit height map from a function of the coordinates.
    pub fn heights(&self, name: &str, [width, height]: [u32; 2], at: impl Fn(Vec2) -> f32) {
        let st = |x: u32, y: u32| vec2((x as f32 + 0.5) / width as f32, 1.0 - (y as f32 + 0.5) / height as f32);
        let texel = |x, y| image::Luma([(at(st(x, y)) * 65535.0).round() as u16]);
        image::ImageBuffer::from_fn(width, height, texel).save(self.path(name)).unwrap();
    }

    /// `text` is a scene file without its version line.
    pub fn scene(&self, text: &str) -> Scene {
        Scene::open(self.write("scene.toml", format!("version = 1\n{text}"))).unwrap()
    }

    /// The real binary, to be run in this folder with no display and a cache of its own.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_texelscope"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command.env("TEXELSCOPE_CACHE", self.path(".cache")).env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
        command
    }

    pub fn run(&self, arguments: &str) -> Output {
        self.command(arguments).output().unwrap()
    }

    /// The same, for a command that must succeed. Returns what it printed.
    pub fn succeed(&self, arguments: &str) -> String {
        let output = self.run(arguments);
        assert!(output.status.success(), "{arguments}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }
}

/// A scene that needs no files.
pub fn scene(text: &str) -> Scene {
    Folder::new().scene(text)
}

/// The scene with `KEY=VALUE` pairs set, which are separated by spaces. `*` stands for `objects.it`.
pub fn with(scene: &Scene, pairs: &str) -> Scene {
    let mut scene = scene.clone();
    for (key, value) in pairs.split_whitespace().map(|pair| pair.split_once('=').unwrap()) {
        scene.set(&key.replace('*', "objects.it"), value).unwrap();
    }
    scene
}

pub fn try_render(scene: &Scene, width: u32, height: u32) -> Result<texelscope::Picture, Error> {
    static RENDERER: LazyLock<Mutex<Renderer>> = LazyLock::new(|| Mutex::new(Renderer::software().unwrap()));
    RENDERER.lock().unwrap_or_else(PoisonError::into_inner).render(scene, width, height)
}

pub fn render_sized(scene: &Scene, width: u32, height: u32) -> Picture {
    let picture = try_render(scene, width, height).unwrap();
    let rgb = picture.rgba().chunks(4).flat_map(|pixel| &pixel[..3]).copied().collect();
    Picture(RgbImage::from_raw(width, height, rgb).unwrap())
}

pub fn render(scene: &Scene, side: u32) -> Picture {
    render_sized(scene, side, side)
}

#[derive(Clone, PartialEq)]
pub struct Picture(pub RgbImage);

impl Picture {
    pub fn open(path: &Path) -> Self {
        Self(image::open(path).unwrap_or_else(|error| panic!("{}: {error}", path.display())).into_rgb8())
    }

    /// The pixel at a place from (−1, −1) at the bottom left to (1, 1), with channels from 0 to 1.
    pub fn at(&self, x: f32, y: f32) -> Vec3 {
        let (width, height) = self.0.dimensions();
        color(self.0.get_pixel(((x + 1.0) / 2.0 * width as f32) as u32, ((1.0 - y) / 2.0 * height as f32) as u32))
    }

    pub fn middle(&self) -> Vec3 {
        self.at(0.0, 0.0)
    }

    /// Each pixel's centre, as [`Picture::at`] counts places, and its colour.
    pub fn pixels(&self) -> impl Iterator<Item = (Vec2, Vec3)> {
        let size = vec2(self.0.width() as f32, self.0.height() as f32);
        let place = move |x: u32, y: u32| (vec2(x as f32 + 0.5, y as f32 + 0.5) / size * 2.0 - 1.0) * vec2(1.0, -1.0);
        self.0.enumerate_pixels().map(move |(x, y, pixel)| (place(x, y), color(pixel)))
    }

    pub fn count(&self, holds: impl Fn(Vec3) -> bool) -> usize {
        self.pixels().filter(|(_, color)| holds(*color)).count()
    }

    /// Each pixel's largest difference in any channel, in levels of 255.
    pub fn differences(&self, other: &Self) -> impl Iterator<Item = u8> {
        assert_eq!(self.0.dimensions(), other.0.dimensions());
        self.0
            .pixels()
            .zip(other.0.pixels())
            .map(|(a, b)| (0..3).map(|channel| a[channel].abs_diff(b[channel])).max().unwrap())
    }

    /// The percentage of pixels that differ by more than `levels`.
    pub fn percent_off(&self, other: &Self, levels: u8) -> f32 {
        100.0 * self.differences(other).filter(|difference| *difference > levels).count() as f32
            / self.0.pixels().len() as f32
    }
}

fn color(pixel: &Rgb<u8>) -> Vec3 {
    Vec3::from(pixel.0.map(f32::from)) / 255.0
}

/// Within two levels of 255.
#[track_caller]
pub fn assert_near(actual: Vec3, expected: impl Into<Vec3>, what: impl std::fmt::Display) {
    let expected = expected.into();
    assert!(actual.abs_diff_eq(expected, 2.01 / 255.0), "{what}: {actual} is not {expected}");
}

/// An uncompressed DDS file with these faces, each a list of levels, each a list of RGBA texels from the top left.
pub fn dds(side: u32, faces: &[Vec<Vec<[u8; 4]>>]) -> Vec<u8> {
    let mut header = [0_u32; 32];
    header[..8].copy_from_slice(&[
        u32::from_le_bytes(*b"DDS "),
        124,
        0x2100F,
        side,
        side,
        side * 4,
        0,
        faces[0].len() as u32,
    ]);
    header[19..29].copy_from_slice(&[
        32,
        0x41,
        0,
        32,
        0xFF,
        0xFF00,
        0xFF_0000,
        0xFF00_0000,
        0x40_1008,
        if faces.len() == 6 { 0xFE00 } else { 0 },
    ]);
    header
        .iter()
        .flat_map(|word| word.to_le_bytes())
        .chain(faces.iter().flatten().flatten().flatten().copied())
        .collect()
}
