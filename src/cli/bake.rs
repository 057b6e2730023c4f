//! `texelscope bake`

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::value_parser;

use super::options::{Input, choice, parse_pair};
use super::progress::with_progress;
use super::terminal::{note, print};
use crate::asset::PackedFormat;
use crate::bake_files::{
    AlphaUse, BakeRecipe, BakeRequest, LightRecipe, NormalsRecipe, Stated, Target, TextureKind, TextureRecipe,
    convert_environment,
};
use crate::error::{Error, Result};
use crate::export::Engine;
use crate::files;
use crate::library::DecodedAssets;
use crate::opening::{Opening, inputs_of};
use crate::scene::{Choice, EnvironmentLayout, NormalConvention, NormalSpace, Preserve, Source, StorageFormat, Wrap};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Give a mesh new texture coordinates that lie in the unit square and do not overlap
    Atlas {
        /// A mesh file or builtin:NAME
        mesh: String,
        /// The .obj file to write; its materials and their repainted maps go beside it
        #[arg(short, long, value_name = "FILE")]
        output: PathBuf,
        /// What flattening keeps as true as it can
        #[arg(long, default_value = "stretch", value_parser = choice::<Preserve>())]
        preserve: Preserve,
    },
    /// Bake a dense mesh's detail into normal and height maps, for your own low mesh or a simplified one
    Normals {
        /// A mesh file or builtin:NAME
        mesh: String,
        /// The folder to write the mesh, the maps and scene.toml to
        #[arg(short, long, value_name = "FOLDER")]
        output: PathBuf,
        /// Bake onto this mesh, in its own UVs and tangents, instead of simplifying the dense one
        #[arg(long, value_name = "LOW", conflicts_with = "triangles")]
        onto: Option<String>,
        /// How far rays reach outside and inside the low mesh, in its units [default: a tenth of the dense mesh's radius, and a quarter where that finds nothing]
        #[arg(long, value_name = "LENGTH", value_parser = parse_length)]
        distance: Option<f32>,
        /// Start the rays on this mesh, a copy of LOW that is blown up until it holds the dense one
        #[arg(long, value_name = "MESH", requires = "onto", conflicts_with = "distance")]
        cage: Option<String>,
        /// Bake the dense mesh's ambient occlusion too
        #[arg(long)]
        occlusion: bool,
        /// Bake its base colour too, from its maps and vertex colours
        #[arg(long)]
        color: bool,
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
        /// The folder to write scene.glb, the meshes, the maps and scene.toml to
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
    /// Encode an image with its mip levels as a DDS or KTX2 file, or as an engine wants it
    Texture {
        /// An image file, perhaps with a channel such as arm.png#g, or builtin:NAME
        image: String,
        /// How its texels are stored [default with --for: by what the image is]
        #[arg(long, value_parser = packed_format(), required_unless_present = "engine")]
        format: Option<PackedFormat>,
        /// The .dds or .ktx2 file to write; with --for, it gets an extension that the engine loads
        #[arg(short, long, value_name = "FILE")]
        output: PathBuf,
        /// Write what this engine loads, and print the settings to import it with
        #[arg(long = "for", value_name = "ENGINE", value_parser = choice::<Engine>())]
        engine: Option<Engine>,
        /// What its values mean [default: by the format, and the image's name and content]
        #[arg(long, value_parser = choice::<TextureKind>())]
        kind: Option<TextureKind>,
        /// What its alpha means [default: by its content]
        #[arg(long, value_parser = choice::<AlphaUse>())]
        alpha: Option<AlphaUse>,
        /// How it is read across its edges as it is resized [default: repeat where its edges match, and otherwise clamp]
        #[arg(long, value_parser = choice::<Wrap>())]
        wrap: Option<Wrap>,
        /// Which way a normal map's green points in the image; it is flipped if the engine wants the other
        #[arg(long, default_value = "auto", value_parser = choice::<NormalConvention>(), requires = "engine")]
        convention: NormalConvention,
        /// Write the bottom row first, as OpenGL and three.js's own geometries want blocks
        #[arg(long)]
        flip_rows: bool,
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

fn parse_length(text: &str) -> std::result::Result<f32, String> {
    text.parse()
        .ok()
        .filter(|length: &f32| *length > 0.0 && length.is_finite())
        .ok_or("expected a length above 0, such as 0.02".into())
}

fn source(name: &str) -> Source {
    Source::parse(name).filter(|source| source.path().is_none()).unwrap_or_else(|| Source::file(name.as_ref()))
}

pub fn run(command: Command) -> Result<()> {
    let decoded = DecodedAssets::default();
    let opened = if let Command::Lightmap { scene, .. } = &command { scene.clone() } else { PathBuf::new() };
    let (recipe, output) = match command {
        Command::Atlas { mesh, output, preserve } => (BakeRecipe::Atlas { mesh: source(&mesh), preserve }, output),
        Command::Normals { mesh, output, onto, distance, cage, occlusion, color, triangles, space, resolution } => {
            let own = |low: String| Target::Own { mesh: source(&low), cage: cage.as_deref().map(source) };
            let (mesh, target) = (source(&mesh), onto.map_or(Target::Simplified(triangles), own));
            let recipe = NormalsRecipe {
                mesh,
                target,
                space,
                side: resolution,
                distance,
                bakes_occlusion: occlusion,
                bakes_color: color,
            };
            (BakeRecipe::Normals(recipe), output)
        }
        Command::Lightmap { scene, output, resolution, samples, bounces, settings } => {
            let opened =
                Input { step: None, settings, taken_for: None }.open(&scene, &decoded, Opening::default(), &[])?;
            let scene = Box::new(opened.thing);
            (BakeRecipe::LightMap(LightRecipe { scene, side: resolution, samples, bounces, is_preview: false }), output)
        }
        Command::Texture { image, format, output, engine, kind, alpha, wrap, convention, flip_rows, max_size } => {
            let channel = Source::parse(&image).filter(|_| !files::exists(std::path::Path::new(&image)));
            let image = channel.map_or_else(|| source(&image), |named| named.map_path(crate::files::absolute));
            let stated =
                Stated { kind, alpha, cutoff: None, wrap: wrap.map(|wrap| [wrap; 2]), convention, is_packed: false };
            let recipe =
                TextureRecipe { image, format, engine, stated, max_size: max_size.unwrap_or(0), flips_rows: flip_rows };
            (BakeRecipe::Texture(recipe), output)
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
    // A file under a name that the user did not give is kept as a copy.
    let is_renamed = baked.output != request.output;
    baked.write(if is_renamed { inputs.with(&baked.output) } else { inputs })?.iter().for_each(note);
    print(&format!("{}: {}", baked.file().display(), baked.summary))
}
