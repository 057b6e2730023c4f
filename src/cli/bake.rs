//! `texelscope bake`

use std::path::PathBuf;
use std::time::Duration;

use clap::value_parser;
use indicatif::{ProgressBar, ProgressStyle};

use super::options::{Input, choice, parse_pair, print};
use crate::background;
use crate::bake::Progress;
use crate::bake_files::{BakeRecipe, BakeRequest, convert_environment};
use crate::error::{Error, Result};
use crate::library::DecodedAssets;
use crate::scene::{EnvironmentLayout, NormalSpace, Preserve, Source};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Give a mesh new texture coordinates that lie in the unit square and do not overlap
    Atlas {
        /// A mesh file or builtin:NAME
        mesh: String,
        /// The .obj file to write
        #[arg(short, long, value_name = "FILE")]
        output: PathBuf,
        /// What flattening keeps as true as it can
        #[arg(long, default_value = "stretch", value_parser = choice::<Preserve>())]
        preserve: Preserve,
    },
    /// Simplify a dense mesh, and bake its detail into normal and height maps
    Normals {
        /// A mesh file or builtin:NAME
        mesh: String,
        /// The folder to write the mesh, the maps and scene.toml to
        #[arg(short, long, value_name = "FOLDER")]
        output: PathBuf,
        /// The most triangles that the simplified mesh has
        #[arg(long, value_name = "N", default_value_t = 500, value_parser = value_parser!(u32).range(4..))]
        triangles: u32,
        /// The space that the normals are stored in
        #[arg(long, default_value = "tangent", value_parser = choice::<NormalSpace>())]
        space: NormalSpace,
        /// Texels along a side of the maps
        #[arg(long, value_name = "N", default_value_t = 1024, value_parser = value_parser!(u32).range(32..=8192))]
        resolution: u32,
    },
    /// Trace a scene's direct and bounced light into a map for each object
    Lightmap {
        /// A lesson's name, a scene file or a mesh
        scene: PathBuf,
        /// The folder to write the meshes, the maps and scene.toml to
        #[arg(short, long, value_name = "FOLDER")]
        output: PathBuf,
        /// Texels along a side of each map
        #[arg(long, value_name = "N", default_value_t = 256, value_parser = value_parser!(u32).range(32..=4096))]
        resolution: u32,
        /// Paths traced from each texel
        #[arg(long, value_name = "N", default_value_t = 128, value_parser = value_parser!(u32).range(1..=65536))]
        samples: u32,
        /// The most bounces that a path takes; 0 gives direct light and occlusion only
        #[arg(long, value_name = "N", default_value_t = 64, value_parser = value_parser!(u32).range(..=1000))]
        bounces: u32,
        /// Change a key of the scene first; may be repeated
        #[arg(long = "set", value_name = "KEY=VALUE", value_parser = parse_pair)]
        settings: Vec<(String, String)>,
    },
    /// Convert an environment to another layout
    Environment {
        /// A folder of six faces, a panorama, a cross, a strip, a mirror ball, a HEALPix image or builtin:NAME
        input: String,
        /// The layout to write
        #[arg(long, value_parser = choice::<EnvironmentLayout>())]
        layout: EnvironmentLayout,
        /// A .png or .exr file; for a cube, a folder, whose faces are EXR if the input is HDR and otherwise PNG
        #[arg(short, long, value_name = "PATH")]
        output: PathBuf,
        /// Texels along a cube face; other layouts get as many in all [default: as many as the input has]
        #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(2..=4096))]
        face_size: Option<u32>,
    },
}

fn source(name: &str) -> Source {
    Source::parse(name).filter(|source| source.path().is_none()).unwrap_or_else(|| Source::file(name.as_ref()))
}

pub fn run(command: Command) -> Result<()> {
    let decoded = DecodedAssets::default();
    let (recipe, output) = match command {
        Command::Atlas { mesh, output, preserve } => (BakeRecipe::Atlas { mesh: source(&mesh), preserve }, output),
        Command::Normals { mesh, output, triangles, space, resolution } => {
            (BakeRecipe::Normals { mesh: source(&mesh), triangles, space, side: resolution }, output)
        }
        Command::Lightmap { scene, output, resolution, samples, bounces, settings } => (
            BakeRecipe::LightMap {
                scene: Box::new(
                    Input { step: None, settings, taken_for: None }.open(&scene, &decoded, 1.0, &[])?.thing,
                ),
                side: resolution,
                samples,
                bounces,
            },
            output,
        ),
        Command::Environment { input, layout, output, face_size } => {
            let files = convert_environment(&decoded, &source(&input), layout, face_size, &output)?;
            return files.iter().try_for_each(|file| print(&file.display().to_string()));
        }
    };
    let request = BakeRequest { recipe, output };
    let progress = Progress::default();
    let bar = ProgressBar::new(1000).with_style(
        ProgressStyle::with_template("{msg:28} {wide_bar} {elapsed}").unwrap_or(ProgressStyle::default_bar()),
    );
    let show_progress = || {
        let (step, share) = progress.state();
        bar.set_message(step);
        bar.set_position((share * 1000.0) as u64);
        std::thread::sleep(Duration::from_millis(50));
    };
    let baked = background::watching(|| request.bake(&decoded, &progress), show_progress);
    let baked = baked.unwrap_or_else(|| Err(Error::file(&request.output, "the bake failed")));
    bar.finish_and_clear();
    baked.and_then(|baked| print(&format!("{}: {}", baked.file.display(), baked.summary)))
}
