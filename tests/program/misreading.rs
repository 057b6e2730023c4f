//! Files that are easy to read wrongly and in silence.

use serde_json::{Value, json};

use crate::downloads::{assert_across, assert_lists, download, front_view, info};
use crate::support::Folder;

const RED: Option<[u8; 3]> = Some([255, 0, 0]);
const BLUE: Option<[u8; 3]> = Some([0, 0, 255]);

#[test]
fn an_stl_has_its_face_colours_in_either_convention() {
    let (folder, magics) = (Folder::new(), download("mesh-formats/magics-colours.stl"));
    assert_across(&front_view(&magics, "output.view=color"), [RED, None, BLUE], "Magics");
    let mut bytes = std::fs::read(magics).unwrap();
    bytes[84..].chunks_mut(50).for_each(|record| record[49] |= 0x80);
    let whole = front_view(folder.write("whole.stl", &bytes), "output.view=color");
    assert_across(&whole, [Some([200; 3]), None, Some([200; 3])], "the object's colour");
    bytes[..80].fill(b' ');
    assert_across(&front_view(folder.write("viscam.stl", bytes), "output.view=color"), [BLUE, None, RED], "VisCAM");
}

#[test]
fn a_ply_of_triangle_strips_is_a_surface_that_faces_one_way() {
    let header = "ply\nformat ascii 1.0\nelement vertex 6\nproperty float x\nproperty float y\nproperty float z\n\
        element tristrips 1\nproperty list int int vertex_indices\nend_header";
    let folder = Folder::new();
    let text = format!("{header}\n-1 1 0\n-1 -1 0\n0 1 0\n0 -1 0\n1 1 0\n1 -1 0\n10 0 1 2 3 3 -1 2 3 4 5\n");
    let file = folder.write("strips.ply", text);
    assert_eq!((&info(&file, "")["triangles"], &info(&file, "")["unused"]), (&json!(4), &json!([])));
    let picture = front_view(file, "output.view=normals *.material.double_sided=false");
    for (x, y) in [(-0.5, 0.7), (-0.2, -0.7), (0.2, 0.7), (0.5, -0.7)] {
        assert!(picture.at(x, y).abs_diff_eq([0.5, 0.5, 1.0].into(), 0.01), "{x}, {y}");
    }
}
