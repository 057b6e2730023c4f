//! Whether the views show a map at all. If they do not, a zero error is no reason to shrink it.

use glam::uvec2;
use indexmap::IndexSet;

use super::choices::User;
use super::judge::Judge;
use crate::background::Task;
use crate::error::Result;
use crate::library::DecodedAssets;
use crate::scene::Source;

/// A map that covers less than this of its close-up is only glimpsed, as through a gap.
const LEAST_SHARE_OF_VIEW: f64 = 0.01;

/// Whether replacing the map with another image changes enough of one of these views.
pub async fn shows_in(judge: &mut Judge<'_>, users: &[User], views: &[usize]) -> Result<bool> {
    let checker = Source::builtin("checker");
    let is_checker = sources(judge, users).await?.iter().any(|source| source.origin == checker.origin);
    let other = Some(if is_checker { Source::builtin("grid") } else { checker });
    let enough = (LEAST_SHARE_OF_VIEW * f64::from(judge.size.element_product())).ceil();
    for &view in views {
        let mut scene = judge.original.clone();
        for user in users.iter().filter(|user| judge.views[view].judges(user)) {
            let Some(object) = scene.objects.get_mut(&user.object) else { continue };
            user.material(object).set(user.map.key(), &other);
        }
        if judge.changed_pixels(scene, view).await? >= enough as usize {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Whether all of the map's texels are equal, so that it has no hidden detail to lose.
pub async fn is_constant(judge: &mut Judge<'_>, users: &[User]) -> Result<bool> {
    let (sources, decoded) = (sources(judge, users).await?, judge.offscreen.library.decoded());
    Task::spawn("the advice", move |_| are_constant(&sources, &decoded)).await
}

fn are_constant(sources: &[Source], decoded: &DecodedAssets) -> Result<bool> {
    for source in sources {
        let set = decoded.image(&source.origin)?;
        let image = set.first();
        let value = |x: u32, y: u32| {
            let texel = image.texel(uvec2(x, y), false);
            source.channel.map_or(texel, |channel| glam::Vec4::splat(texel[channel.index]))
        };
        if (0..image.size.y).any(|y| (0..image.size.x).any(|x| value(x, y) != value(0, 0))) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The map's sources: one for each UDIM tile, and for each channel of a packed image.
async fn sources(judge: &mut Judge<'_>, users: &[User]) -> Result<Vec<Source>> {
    let assets = judge.offscreen.prepare(&judge.original).await?;
    let of_user = |user: &User| -> Vec<Source> {
        user.textures(&judge.original, &assets).filter_map(|(part, _)| part.material.map(user.map).cloned()).collect()
    };
    Ok(users.iter().flat_map(of_user).collect::<IndexSet<_>>().into_iter().collect())
}
