//! Wavefront MTL, with the usual statements for physically based materials.

use glam::Vec3;

use crate::files;
use crate::scene::{Alpha, Map, Material, Workflow};

/// Blender reads a normal map only as `map_Bump`, and at a strength of 0 without `-bm`.
const STATEMENTS: [(Map, &str); 10] = [
    (Map::Color, "map_Kd"),
    (Map::Opacity, "map_d"),
    (Map::Normal, "map_Bump -bm 1"),
    (Map::Height, "disp"),
    (Map::Roughness, "map_Pr"),
    (Map::Metalness, "map_Pm"),
    (Map::Specular, "map_Ks"),
    (Map::Shininess, "map_Ns"),
    (Map::Occlusion, "map_ao"),
    (Map::Emission, "map_Ke"),
];

/// The maps have to be files beside the MTL.
pub fn encode_mtl(materials: &[(&str, &Material)]) -> Vec<u8> {
    let mut lines = Vec::new();
    for (name, material) in materials {
        let color = |keyword: &str, color: Vec3| format!("{keyword} {} {} {}", color.x, color.y, color.z);
        let opacity = match material.alpha {
            Alpha::Opaque | Alpha::Mask => 1.0,
            // Readers blend only below 1, and would otherwise take an opacity map for a cut-out.
            Alpha::Blend | Alpha::Hashed | Alpha::Coverage => material.color.w.min(0.999),
        };
        lines.extend([
            format!("newmtl {name}"),
            color("Kd", material.color.truncate()),
            color("Ke", material.emission),
        ]);
        lines.extend([format!("d {opacity}"), format!("illum {}", if material.shading.is_lit() { 2 } else { 0 })]);
        let metalness = if material.workflow == Workflow::Specular { 0.0 } else { material.metalness };
        lines.extend(match material.shading.is_physical() {
            // Without `Ks`, Blender doubles a non-metal's reflectance.
            true => vec![
                color("Ks", Vec3::splat(0.5)),
                format!("Pr {}", material.with_gloss(material.roughness)),
                format!("Pm {metalness}"),
            ],
            false => vec![color("Ks", material.specular), format!("Ns {}", material.shininess)],
        });
        let statement =
            |(map, keyword): &(Map, &str)| Some(format!("{keyword} {}", files::file_name(material.map(*map)?.path()?)));
        lines.extend(STATEMENTS.iter().filter_map(statement));
        lines.push(String::new());
    }
    lines.join("\n").into_bytes()
}
