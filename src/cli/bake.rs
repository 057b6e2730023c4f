//! `texelscope bake`

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::value_parser;

use super::options::{Input, choice, parse_pair};
use super::progress::with_progress;
use super::terminal::{note, print};
use crate::asset::PackedFormat;
use crate::bake_files::{BakeRecipe, BakeRequest, TextureKind, TextureRecipe, convert_environment};
use crate::error::{Error, Result};
use crate::files;
use crate::library::DecodedAssets;
use crate::opening::inputs_of;
use crate::scene::{Choice, EnvironmentLayout, NormalSpace, Preserve, Source, StorageFormat};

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
    /// Encode an image with its mip levels as a DDS or KTX2 file
    Texture {
        /// An image file, perhaps with a channel such as arm.png#g, or builtin:NAME
        image: String,
        /// How its texels are stored
        #[arg(long, value_parser = packed_format())]
        format: PackedFormat,
        /// The .dds or .ktx2 file to write
        #[arg(short, long, value_name = "FILE")]
        output: PathBuf,
        /// What its values mean [default: by the format and the image's name]
        #[arg(long, value_parser = choice::<TextureKind>())]
        kind: Option<TextureKind>,
        /// Scale a larger image down to this many texels on its longer side
        #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..))]
        max_size: Option<u32>,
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

fn packed_format() -> impl TypedValueParser<Value = PackedFormat> {
    let names = StorageFormat::CHOICES.names.iter().filter(|name| **name != StorageFormat::Auto.name());
    PossibleValuesParser::new(names).try_map(|name| name.parse::<PackedFormat>())
}

fn source(name: &str) -> Source {
    Source::parse(name).filter(|source| source.path().is_none()).unwrap_or_else(|| Source::file(name.as_ref()))
}

pub fn run(command: Command) -> Result<()> {
    let decoded = DecodedAssets::default();
    let opened = if let Command::Lightmap { scene, .. } = &command { scene.clone() } else { PathBuf::new() };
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
        Command::Texture { image, format, output, kind, max_size } => {
            let channel = Source::parse(&image).filter(|_| !files::exists(std::path::Path::new(&image)));
            let image = channel.map_or_else(|| source(&image), |named| named.map_path(crate::files::absolute));
            (BakeRecipe::Texture(TextureRecipe { image, format, kind, max_size: max_size.unwrap_or(0) }), output)
        }
        Command::Environment { input, layout, output, face_size } => {
            let source = source(&input);
            let baked = convert_environment(&decoded, &source, layout, face_size, &output)?;
            baked.write(inputs_of(source.path().map(PathBuf::from), &decoded))?.iter().for_each(note);
            return print(&baked.summary);
        }
    };
    let request = BakeRequest { recipe, output };
    let baked = with_progress(|progress| Ok((request.inputs(&opened, &decoded), request.bake(&decoded, progress)?)));
    let (inputs, baked) = baked.unwrap_or_else(|| Err(Error::internal(request.output.display(), "the bake failed")))?;
    baked.write(inputs)?.iter().for_each(note);
    print(&format!("{}: {}", baked.file().display(), baked.summary))
}
