//! What a normal bake is asked for, and its steps.

use std::path::Path;

use super::cage::open_cage;
use super::dense::Dense;
use super::low_poly::{LowPoly, SLIGHT_OVERLAP, TextureSet};
use super::showing::{SetMaps, show};
use crate::asset::{Bounds, Mesh};
use crate::background::Progress;
use crate::bake::transfer::{Check, Projection, RayStart, Transfer};
use crate::bake_files::baked::{Baked, Contents, NamedFiles, plain_name};
use crate::error::{Error, Result};
use crate::export::{encode_image, encode_with_all_channels};
use crate::library::DecodedAssets;
use crate::measure::three_digits;
use crate::scene::{Choice, Map, NormalSpace, Source};

/// A fault on less than this share of the surface gets no note.
const SLIGHT_SHARE: f32 = 0.0005;

#[derive(Clone, Debug, PartialEq)]
pub enum Target {
    /// The dense mesh with at most this many triangles.
    Simplified(u32),
    Own {
        mesh: Source,
        cage: Option<Source>,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub struct NormalsRecipe {
    pub mesh: Source,
    pub target: Target,
    pub space: NormalSpace,
    pub side: u32,
    /// How far rays reach to each side. If None, that goes by the mesh's size.
    pub distance: Option<f32>,
    pub bakes_occlusion: bool,
    pub bakes_color: bool,
}

impl NormalsRecipe {
    pub fn sources(&self) -> Vec<&Source> {
        match &self.target {
            Target::Simplified(_) => vec![&self.mesh],
            Target::Own { mesh, cage } => [&self.mesh, mesh].into_iter().chain(cage).collect(),
        }
    }

    pub(in crate::bake_files) fn bake(
        &self,
        decoded: &DecodedAssets,
        folder: &Path,
        progress: &Progress,
    ) -> Result<Baked> {
        let mut notes = Vec::new();
        let dense = Dense::open(decoded, &self.mesh, self.bakes_color, &mut notes)?;
        let (low, cage) = match &self.target {
            Target::Simplified(most) => {
                (LowPoly::simplified(&dense.joined.mesh, &self.mesh, *most, self.side, progress)?, None)
            }
            Target::Own { mesh, cage } => {
                let low = LowPoly::open(decoded, mesh)?;
                let cage = cage.as_ref().map(|cage| open_cage(decoded, cage, &low.joined.mesh)).transpose()?;
                (low, cage)
            }
        };
        if dense.is_painted() && !self.bakes_color {
            notes.push(format!("{}: its colours are left out; --color bakes them", self.mesh.short_name()));
        }
        if dense.varies_in_finish() && self.bakes_color {
            notes.push(format!("{}: its roughness and metalness are not baked", self.mesh.short_name()));
        }
        progress.begin("Indexing the dense mesh", 1)?;
        let start =
            cage.as_ref().map(RayStart::Cage).or(self.distance.map(RayStart::Distance)).unwrap_or(RayStart::Automatic);
        let projection = Projection::new(&dense.joined.mesh, &low.joined.mesh, start);

        let (mut files, mut sets, mut checks) = (NamedFiles::new(), Vec::new(), Vec::new());
        for (number, set) in low.texture_sets().into_iter().enumerate() {
            let part = &low.parts[set.parts[0]].name;
            let ending = if number == 0 { ".png".into() } else { format!("-{}-{}.png", number + 1, plain_name(part)) };
            notes.extend(
                (number > 0)
                    .then(|| format!("{part} shares its UVs with another material, so its maps end in {ending}")),
            );
            let transfer = Transfer::new(&projection, &dense, &set.corners, self.side);
            let (maps, check) = self.bake_set(&transfer, &set, &ending, &mut files, progress)?;
            notes.extend(faults(&transfer, &set, &check, &ending, cage.is_some()));
            sets.push(maps);
            checks.push(check);
        }
        if checks.iter().all(|check| check.missed >= 1.0) {
            return Err(self.never_meet(&projection));
        }
        let summary = summary([&dense.joined.mesh, &low.joined.mesh], &checks);
        let scene = show(decoded, low, &sets, self.space, (folder, &mut files), &mut notes, progress)?;
        Ok(Baked::new(folder, Contents::Folder(files, Some(scene)), summary).with_notes(notes))
    }

    fn bake_set(
        &self,
        transfer: &Transfer,
        set: &TextureSet,
        ending: &str,
        files: &mut NamedFiles,
        progress: &Progress,
    ) -> Result<(SetMaps, Check)> {
        let detail = transfer.detail(self.space, progress)?;
        let check = transfer.check(&detail.normals, self.space, progress)?;
        let mut images = vec![(Map::Normal, detail.normals.without_alpha()), (Map::Height, detail.heights)];
        images.extend(
            self.bakes_occlusion
                .then(|| transfer.occlusion(progress))
                .transpose()?
                .map(|image| (Map::Occlusion, image)),
        );
        images
            .extend(self.bakes_color.then(|| transfer.colors(progress)).transpose()?.map(|image| (Map::Color, image)));
        progress.begin("Encoding", 1)?;
        let mut maps = Vec::new();
        for (map, image) in images {
            let name = format!("{}{ending}", map.name());
            maps.push((map, files.len()));
            files.push((name.clone().into(), encode_with_all_channels(&image, name.as_ref())?));
        }
        let name = format!("misses{ending}");
        files.push((name.clone().into(), encode_image(&check.picture, name.as_ref())?));
        Ok((SetMaps { parts: set.parts.clone(), maps, depth: detail.depth, repeats: !set.is_in_unit_square() }, check))
    }

    fn never_meet(&self, projection: &Projection) -> Error {
        let place = |mesh: &Mesh| {
            let bounds: Bounds = mesh.vertices.iter().map(|vertex| vertex.position).collect();
            format!("a radius of {} at {:.3}", three_digits(bounds.radius().into()), bounds.center())
        };
        let (dense, coarse) = (place(projection.dense), place(projection.coarse));
        let cause = format!(
            "no ray meets its front. It has {dense}, and the low mesh {coarse}; they have to lie in one place, within the rays' reach"
        );
        Error::new(&self.mesh, cause)
    }
}

fn percent(share: f32) -> String {
    format!("{}%", three_digits(100.0 * f64::from(share)))
}

fn faults(transfer: &Transfer, set: &TextureSet, check: &Check, ending: &str, has_cage: bool) -> Vec<String> {
    let reach = three_digits(1.05 * f64::from(check.needed_reach));
    let remedy = match has_cage {
        false if check.needed_reach == 0.0 => "; at hard edges, a cage closes such gaps".into(),
        true if check.needed_reach == 0.0 => String::new(),
        true => format!("; the dense mesh lies up to {reach} away there"),
        false => format!("; --distance {reach} would reach the dense mesh"),
    };
    let Check { missed, undercut, .. } = *check;
    let overlap = transfer.texels.overlap;
    let faults = [
        (
            missed > SLIGHT_SHARE,
            format!("rays found nothing on {} of the map, which is red in misses{ending}{remedy}", percent(missed)),
        ),
        (
            undercut > SLIGHT_SHARE,
            format!(
                "rays started under another surface on {} of the map, which is yellow in misses{ending}{remedy}",
                percent(undercut)
            ),
        ),
        (
            overlap > SLIGHT_OVERLAP,
            format!("the UVs overlap on {} of the map, where it is baked for one of the surfaces", percent(overlap)),
        ),
        (
            set.crosses_tiles(),
            "some triangles cross the edge of the UV square, and are baked only on one side of it".into(),
        ),
    ];
    faults.into_iter().filter_map(|(is_there, note)| is_there.then_some(note)).collect()
}

/// With several texture sets, the figures are those of the worst.
fn summary(meshes: [&Mesh; 2], checks: &[Check]) -> String {
    let [from, to] = meshes.map(|mesh| mesh.triangles.len());
    let worst = |figure: fn(&Check) -> f32| checks.iter().map(figure).fold(0.0, f32::max);
    let [bare, mapped, patch] =
        [worst(|check| check.errors.x), worst(|check| check.errors.y), worst(|check| check.worst_patch)];
    format!(
        "{from} triangles became {to}; normals are off by {mapped:.2}° with the map and {bare:.2}° without, and by {patch:.0}° in the worst patch; rays missed {:.1}%",
        100.0 * worst(|check| check.missed)
    )
}
