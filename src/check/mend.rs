//! The mends that are mechanical, and a scene that has them.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use glam::{UVec2, Vec3};
use indexmap::IndexMap;

use super::color_space::Curve;
use super::detail::reduced;
use super::subject::name_of;
use super::texture::{bytes_of, decode};
use crate::asset::Image;
use crate::background::Progress;
use crate::bake::texture::{resized_image, with_z, wrap_texel};
use crate::error::{Error, InFile, Result};
use crate::export::encode_with_all_channels;
use crate::files::{self, MemoryFolder};
use crate::import::is_gltf;
use crate::library::{DecodedAssets, SettledPart};
use crate::opening::inputs_of_scene;
use crate::scene::{Choice, Map, MipFilter, Object, Origin, Scene, SceneFile, Source, Wrap};
use crate::shipping::{Shipped, export_scene, is_of_one_model, open_whole};

/// In the order in which they are made.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Edit {
    Undo(Curve),
    Normalize,
    FlipGreen,
    DropAlpha,
    /// Halves the sides this often.
    Halve(u32),
    ToPowersOfTwo,
    ToBlocks,
    /// Shrinks a constant map to 4×4.
    ToOneBlock,
    ReplaceBy(PathBuf),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Mend {
    pub(super) image: PathBuf,
    pub(super) edits: Vec<Edit>,
}

/// A scene with mended images, which can be read for as long as this is kept.
#[derive(Debug, PartialEq)]
pub struct Mended {
    pub scene: Scene,
    pub folder: Arc<MemoryFolder>,
    /// What was left out in reading a glTF whole.
    warnings: Vec<Error>,
}

pub fn nearest_powers_of_two(size: UVec2) -> UVec2 {
    size.map(|side| 1 << (side as f32).log2().round() as u32)
}

impl Edit {
    fn applied(&self, image: Image) -> Image {
        let each = |image: Image, change: &(dyn Fn(Vec3) -> Vec3 + Sync)| {
            let image = with_z(&image).map_or(image, |(whole, _)| whole);
            image.remade(3 + usize::from(image.has_alpha()), |at| {
                change(image.stored(at).truncate()).extend(image.stored(at).w)
            })
        };
        let resized = |size: UVec2| {
            let resized = match size.cmple(image.size).all() {
                true => resized_image(&image, size, false, MipFilter::Lanczos, [Wrap::Clamp; 2]),
                false => Image::from_data(size, |at| {
                    let st = (at.as_vec2() + 0.5) / size.as_vec2();
                    image.bilinear(st, false, |texel| wrap_texel([Wrap::Clamp; 2], texel, image.size))
                }),
            };
            if image.has_alpha() { resized } else { resized.without_alpha() }
        };
        match self {
            Self::Undo(curve) => each(image, &|stored| curve.undone(stored)),
            Self::Normalize => each(image, &|stored| (stored * 2.0 - 1.0).normalize_or(Vec3::Z) / 2.0 + 0.5),
            Self::FlipGreen => each(image, &|stored| stored.with_y(1.0 - stored.y)),
            Self::DropAlpha => image.without_alpha(),
            Self::Halve(halvings) => reduced(&image, *halvings),
            Self::ToPowersOfTwo => resized(nearest_powers_of_two(image.size)),
            Self::ToBlocks => resized(image.size.map(|side| if side < 4 { side } else { side / 4 * 4 })),
            Self::ToOneBlock => image.rearranged(UVec2::splat(4), |_| UVec2::ZERO),
            Self::ReplaceBy(_) => image,
        }
    }
}

impl Mend {
    /// Whether the model can look any different after it.
    pub fn is_visible(&self) -> bool {
        self.edits
            .iter()
            .any(|edit| matches!(edit, Edit::Undo(_) | Edit::FlipGreen | Edit::Halve(_) | Edit::ToPowersOfTwo))
    }

    fn replacement(&self) -> Option<&Path> {
        self.edits.iter().find_map(|edit| if let Edit::ReplaceBy(other) = edit { Some(&**other) } else { None })
    }

    /// Whether it gives a new image, which can be saved by itself.
    pub fn has_image(&self) -> bool {
        self.replacement().is_none()
    }

    /// The original's name, with no extension.
    pub fn stem(&self) -> String {
        files::stem(name_of(&Origin::File(self.image.clone())).as_ref())
    }

    /// This blocks.
    pub fn edited(&self, decoded: &DecodedAssets) -> Result<Image> {
        let original = decode(&bytes_of(&self.image, decoded)?, &self.image)?.faces.swap_remove(0).swap_remove(0);
        Ok(self.edits.iter().fold(original, |image, edit| edit.applied(image)))
    }

    /// This blocks.
    pub fn png(&self, decoded: &DecodedAssets) -> Result<Vec<u8>> {
        encode_with_all_channels(&self.edited(decoded)?, Path::new("mended.png"))
    }

    /// One mend for each image. An image that two findings would halve is halved as the stricter says.
    pub fn joined(mends: &[Self]) -> Vec<Self> {
        let mut images: IndexMap<&Path, Vec<Edit>> = IndexMap::new();
        mends.iter().for_each(|mend| images.entry(&mend.image).or_default().extend(mend.edits.iter().cloned()));
        let of_image = |(image, mut edits): (&Path, Vec<Edit>)| {
            edits.sort_by(|a, b| b.cmp(a));
            edits.dedup_by_key(|edit| std::mem::discriminant(edit));
            edits.reverse();
            Self { image: image.into(), edits }
        };
        images.into_iter().map(of_image).collect()
    }
}

impl Mended {
    /// This blocks.
    pub fn of(scene: &Scene, mends: &[Mend], decoded: &DecodedAssets, progress: &Progress) -> Result<Self> {
        let (folder, mends) = (Arc::new(MemoryFolder::new()), Mend::joined(mends));
        progress.begin("Mending", mends.len())?;
        // Each image's stand-in. A new one keeps the original's name, which may say what its convention is.
        let mut new: IndexMap<&Path, PathBuf> = IndexMap::new();
        for (number, mend) in mends.iter().enumerate().filter(|(_, mend)| mend.has_image()) {
            new.insert(&mend.image, folder.add(format!("{number}/{}.png", mend.stem()), mend.png(decoded)?));
            progress.advance(1);
            progress.check()?;
        }
        let shared: Vec<(&Path, &Path)> =
            mends.iter().filter_map(|mend| Some((&*mend.image, mend.replacement()?))).collect();
        for (copy, first) in &shared {
            new.insert(copy, new.get(first).cloned().unwrap_or(first.into()));
        }
        let (mut mended, mut warnings) = (scene.clone(), Vec::new());
        for (number, (name, object)) in mended.objects.iter_mut().enumerate() {
            let parts = SettledPart::of_object(decoded, scene, name, object)?;
            let gltf = object.mesh.as_ref().and_then(Source::path).filter(|path| is_gltf(path)).map(PathBuf::from);
            parts.iter().for_each(|part| assign(object, part, &new, gltf.is_some()));
            if let Some(path) = gltf {
                let glb = edited_gltf(&path, &new, &shared, decoded, &mut warnings)?;
                object.mesh =
                    Some(Source::file(&folder.add(format!("model-{number}/{}.glb", files::stem(&path)), glb)));
            }
        }
        Ok(Self { scene: mended, folder, warnings })
    }
}

/// Writes the scene as a GLB with these mends. `opened` is the file that it came from. This blocks.
pub fn export_mended(
    file: &SceneFile,
    mends: &[Mend],
    opened: &Path,
    output: &Path,
    decoded: &DecodedAssets,
    progress: &Progress,
) -> Result<Shipped> {
    inputs_of_scene(file, opened, decoded).refuse(output)?;
    let Mended { mut scene, folder, warnings } = Mended::of(&file.scene, mends, decoded, progress)?;
    if is_of_one_model(&scene) {
        // They are never written, and showing a finding turns them.
        scene.lights.clear();
    }
    let mut shipped = export_scene(&SceneFile { scene, ..file.clone() }, opened, output, decoded, progress)?;
    // What is said of a copy in memory has been said of its original.
    shipped.warnings.retain(|warning| !warning.to_string().contains(&*folder.path().to_string_lossy()));
    shipped.warnings.extend(warnings);
    Ok(shipped)
}

/// Gives a part the mended images by its keys. A glTF's own maps would lose their UV sets and variants that way.
fn assign(object: &mut Object, part: &SettledPart, new: &IndexMap<&Path, PathBuf>, is_gltf: bool) {
    for map in
        Map::ALL.iter().filter(|map| !is_gltf || part.material.map(**map) != part.in_file.material.values().map(**map))
    {
        let Some(source) = part.material.map(*map) else { continue };
        if let Some(path) = source.path().and_then(|path| new.get(path)) {
            let source = Some(source.clone().map_path(|_| path.clone()));
            object.parts.entry(part.name.clone()).or_default().material.set(map.key(), &source);
        }
    }
}

fn edited_gltf(
    path: &Path,
    new: &IndexMap<&Path, PathBuf>,
    shared: &[(&Path, &Path)],
    decoded: &DecodedAssets,
    warnings: &mut Vec<Error>,
) -> Result<Vec<u8>> {
    let model = decoded.model(&Source::file(path).origin)?;
    let (_, mut gltf) = open_whole(path, &model, warnings)?;
    // Several of a glTF's images may name one file, and one that is read as it is stored goes by another path.
    let is_at = |image: &Path, index: usize| {
        let held = model.embedded.get(image).filter(|_| !model.named_files.iter().any(|file| file == image));
        model.named_files.get(index).is_some_and(|file| file == image)
            || held.is_some_and(|bytes| gltf.bytes_of(&gltf.list("images")[index]) == Some(bytes))
    };
    let indices =
        |image: &Path| (0..gltf.list("images").len()).filter(|index| is_at(image, *index)).collect::<Vec<_>>();
    let first_of = |image: &Path| indices(shared.iter().find(|(copy, _)| *copy == image)?.1).first().copied();
    let mut changes: Vec<_> = new.iter().map(|(image, file)| (first_of(image), indices(image), file)).collect();
    // A texture takes its extension from its image's format, so copies are redirected once that is settled.
    changes.sort_by_key(|(first, ..)| first.is_some());
    for (first, indices, file) in changes {
        for index in indices {
            match first {
                Some(first) => gltf.redirect_textures(index, first),
                None if files::extension(file) == "png" => {
                    gltf.replace_image(index, &bytes_of(file, decoded)?, "image/png")
                }
                None => {}
            }
        }
    }
    gltf.into_glb().in_file(path)
}
