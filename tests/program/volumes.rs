//! 3D textures from files, against the texels that were put into them.

use glam::{UVec3, Vec3, uvec3};

use crate::support::{FACING, Folder, assert_near, dds, render, try_render, with};

const SIZE: UVec3 = uvec3(4, 4, 3);

/// (0, 0, 0) is at the bottom left of the first slice.
fn texel(at: UVec3) -> [u8; 4] {
    (at * uvec3(80, 80, 120)).extend(255).to_array().map(|value| value as u8)
}

/// Slice after slice, each with its top row first.
fn in_file_order() -> Vec<[u8; 4]> {
    (0..SIZE.element_product()).map(|index| texel(uvec3(index % 4, 3 - index / 4 % 4, index / 16))).collect()
}

fn write_all(folder: &Folder) {
    let mut ktx2 = crate::images::ktx2(37, 4, in_file_order().as_flattened());
    ktx2[28] = SIZE.z as u8;
    folder.write("a.ktx2", ktx2);
    // With a depth and the flags for one, and two further levels that are magenta.
    let magenta = [255, 0, 255, 255];
    let mut file = dds(4, &[vec![in_file_order(), vec![magenta; 4], vec![magenta]]]);
    (file[10], file[24], file[114]) = (file[10] | 0x80, SIZE.z as u8, 0x20);
    folder.write("a.dds", file);
    for z in 0..SIZE.z {
        folder.image(&format!("slices/scan{}.png", 9 + z), [4, 4], |x, y| texel(uvec3(x, y, z)));
    }
}

#[test]
fn a_3d_texture_fills_the_meshs_box_whatever_it_is_read_from() {
    let folder = Folder::new();
    write_all(&folder);
    for file in ["a.ktx2", "a.dds", "slices"] {
        let block = folder.scene(&format!(
            "{FACING}[objects.it]\nmesh = 'builtin:cube'\ncut = true\nsampler.mag = 'nearest'
            material = {{ shading = 'unlit', volume_map = '{file}' }}"
        ));
        for (slice, z) in [(0, -0.6), (1, 0.1), (2, 0.7)] {
            // The cut's face is put where the quad would be.
            let picture = render(&with(&block, &format!("*.cut_plane=[0,0,1,{}] *.position=[0,0,{}]", -z, -z)), 32);
            for (place, color) in picture.pixels() {
                let [red, green, blue, _] = texel((place * 2.0 + 2.0).as_uvec2().extend(slice)).map(f32::from);
                assert_near(color, Vec3::new(red, green, blue) / 255.0, format!("{file} at {place}, {z}"));
            }
        }
        // From so far that a pixel covers it all.
        let far = with(&block, "*.scale=[0.03,0.03,0.03] *.cut=false");
        let mean = Vec3::splat(120.0 / 255.0);
        assert_near(render(&far, 31).middle(), if file == "a.dds" { Vec3::new(1.0, 0.0, 1.0) } else { mean }, file);
        assert_near(render(&with(&far, "*.mipmaps.from_file=false"), 31).middle(), mean, file);
    }
}

#[test]
fn a_3d_texture_opens_by_itself_and_what_is_none_is_refused_by_name() {
    let folder = Folder::new();
    write_all(&folder);
    for input in ["a.ktx2", "a.dds", "slices"] {
        let info = folder.succeed(&format!("info {input}"));
        // 4×4×3, 2×2×1 and 1×1×1 texels.
        assert!(
            info.contains(": volume, 4×4,")
                && folder.succeed(&format!("info {input} --json")).contains("\"bytes\": 212"),
            "{info}"
        );
    }
    folder.flat_image("flat.png", [1, 2, 3]);
    folder.image("slices/scan12.png", [2, 4], |_, _| [0; 4]);
    for (file, cause) in
        [("flat.png", "flat.png: it is no 3D texture"), ("slices", "scan12.png: it is 2×4, and the first slice is 4×4")]
    {
        let error = try_render(&folder.scene(&format!("objects.it.material.volume_map = '{file}'")), 8, 8).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}
