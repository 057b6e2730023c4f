//! Formats that are not read, and how to convert each.

use std::path::Path;

use crate::files;

const BY_BLENDER: &str = "import it into Blender and export it as glTF (.glb)";
const BY_EDITOR: &str = "save it as PNG from an image editor such as GIMP";

const ADVICE: [(&[&str], &str, &str); 12] = [
    (&["usd", "usda", "usdc", "usdz"], "USD", BY_BLENDER),
    (&["dae"], "Collada", "convert it to glTF (.glb) with Assimp or MeshLab"),
    (&["abc"], "Alembic", BY_BLENDER),
    (
        &["3ds", "x3d", "wrl", "3mf", "off", "lwo"],
        "this mesh format",
        "convert it to glTF or OBJ with Assimp or MeshLab",
    ),
    (&["blend"], "Blender's own format", "export it from Blender as glTF (.glb)"),
    (&["max", "ma", "mb", "c4d", "skp", "ztl", "3dm"], "a modeller's own format", "export it as glTF, FBX or OBJ"),
    (&["step", "stp", "iges", "igs", "sldprt"], "a CAD solid", "export it from FreeCAD as glTF or STL"),
    (&["7z", "rar", "tar", "gz", "tgz", "unitypackage"], "this kind of archive", "unpack it and open the folder"),
    (&["psd", "xcf", "kra", "gif", "avif", "heic", "heif", "jxl", "svg"], "this image format", BY_EDITOR),
    (&["ktx"], "KTX 1", "convert it with `ktx2ktx2` from KTX-Software"),
    (&["sbs", "sbsar", "spp"], "a Substance file", "export its maps as PNG"),
    (&["mtlx"], "MaterialX", "open the folder of its maps"),
];

/// How to convert the file, going by its extension.
pub fn advice(path: &Path) -> Option<String> {
    let extension = files::extension(path);
    let (_, name, remedy) = ADVICE.iter().find(|(extensions, ..)| extensions.contains(&&*extension))?;
    Some(format!("{name} is not read; {remedy}"))
}
