//! Uncompressed DDS and KTX2 texels, packed by hand as the Direct3D and Vulkan specifications lay them out.

use glam::{Vec3, vec3};

use crate::downloads::{FLAT, seen};
use crate::images::ktx2;
use crate::support::{Folder, assert_near};

fn color_of(name: &str, bytes: Vec<u8>, view: &str) -> Vec3 {
    let folder = Folder::new();
    seen(folder.write(name, bytes), &format!("{FLAT} output.view={view}")).middle()
}

/// One texel. `format` is the flags, the four letters, the bit count and the four masks.
fn dds(format: [u32; 7], extension: &[u32], texel: &[u8]) -> Vec<u8> {
    let mut header = [0_u32; 32];
    header[..5].copy_from_slice(&[u32::from_le_bytes(*b"DDS "), 124, 0x1007, 1, 1]);
    header[19] = 32;
    header[20..27].copy_from_slice(&format);
    header[27] = 0x1000;
    [bytemuck::cast_slice(&header), bytemuck::cast_slice(extension), texel].concat()
}

fn dxgi(format: u32, alpha_mode: u32, texel: &[u8]) -> Vec<u8> {
    dds([4, u32::from_le_bytes(*b"DX10"), 0, 0, 0, 0, 0], &[format, 3, 0, 1, alpha_mode], texel)
}

#[test]
fn dds_masks_and_dxgi_formats() {
    let orange = vec3(1.0, 1.0 / 3.0, 0.0);
    let files = [
        ("R5G6B5", dds([0x40, 0, 16, 0xF800, 0x07E0, 0x1F, 0], &[], &(31_u16 << 11 | 21 << 5).to_le_bytes()), orange),
        ("X4R4G4B4", dds([0x40, 0, 16, 0xF00, 0xF0, 0xF, 0], &[], &0x0F50_u16.to_le_bytes()), orange),
        ("R3G3B2", dds([0x40, 0, 8, 0xE0, 0x1C, 3, 0], &[], &[0xE1]), vec3(1.0, 0.0, 1.0 / 3.0)),
        (
            "A2R10G10B10",
            dds(
                [0x41, 0, 32, 0x3FF << 20, 0x3FF << 10, 0x3FF, 3 << 30],
                &[],
                &(0xFFF_u32 << 20 | 341 << 10).to_le_bytes(),
            ),
            orange,
        ),
        ("A4L4", dds([0x20001, 0, 8, 0xF, 0, 0, 0xF0], &[], &[0xF5]), Vec3::splat(1.0 / 3.0)),
        ("V8U8", dds([0x80000, 0, 16, 0xFF, 0xFF00, 0, 0], &[], &[76, 0]), vec3(0.8, 0.5, 0.9)),
        ("R10G10B10A2_UINT", dxgi(25, 0, &(3_u32 << 30 | 341 << 10 | 1023).to_le_bytes()), orange),
        ("R11G11B10_FLOAT", dxgi(26, 0, &(15_u32 << 6 | 14 << 17).to_le_bytes()), vec3(1.0, 0.5, 0.0)),
        ("R8G8B8A8_SNORM", dxgi(31, 0, &[127, 0, 129, 127]), vec3(1.0, 0.5, 0.0)),
        ("D16_UNORM", dxgi(55, 0, &0x5555_u16.to_le_bytes()), Vec3::splat(1.0 / 3.0)),
        ("premultiplied", dxgi(28, 2, &[102, 34, 0, 102]), orange),
    ];
    for (name, bytes, expected) in files {
        assert_near(color_of("a.dds", bytes, "color"), expected, name);
    }
}

#[test]
fn ktx2_formats_by_their_vulkan_numbers() {
    let orange = vec3(1.0, 1.0 / 3.0, 0.0);
    let files: [(u32, &[u8], Vec3); 8] = [
        (2, &0xF50F_u16.to_le_bytes(), orange),
        (5, &(21_u16 << 5 | 31).to_le_bytes(), orange),
        (8, &(1_u16 << 15 | 31 << 10).to_le_bytes(), Vec3::X),
        (24, &[127, 0, 129], vec3(1.0, 0.5, 0.0)),
        (58, &(0xFFF_u32 << 20 | 341 << 10).to_le_bytes(), orange),
        (83, bytemuck::cast_slice(&[0x3C00_u16, 0x3800]), vec3(1.0, 0.5, 0.0)),
        (118, bytemuck::cast_slice(&[1.0_f64, 0.25, 0.0]), vec3(1.0, 0.25, 0.0)),
        (123, &(16_u32 << 27 | 128 << 9 | 256).to_le_bytes(), vec3(1.0, 0.5, 0.0)),
    ];
    for (format, texel, expected) in files {
        assert_near(color_of("a.ktx2", ktx2(format, 1, texel), "color"), expected, format);
    }
}

#[test]
fn a_ktx2_swizzle_is_applied() {
    let mut file = ktx2(37, 1, &[10, 85, 255, 0]);
    let entry = [&16_u32.to_le_bytes()[..], b"KTXswizzle\0bg01\0"].concat();
    let place = [file.len() as u32, entry.len() as u32];
    file[56..64].copy_from_slice(bytemuck::cast_slice(&place));
    file.extend(entry.iter().chain(&[0]));
    assert_near(color_of("a.ktx2", file.clone(), "color"), [1.0, 1.0 / 3.0, 0.0], "bg0");
    assert_near(color_of("a.ktx2", file, "opacity"), Vec3::ONE, "1");
}

#[test]
fn bc1_has_holes_only_where_its_format_has_alpha() {
    // With the first endpoint not above the second, index 3 is black, and transparent if anything can be.
    let block = [0, 0, 255, 255, 255, 255, 255, 255];
    let files = [
        ("a.ktx2", ktx2(131, 4, &block), 1.0),
        ("a.ktx2", ktx2(133, 4, &block), 0.0),
        ("a.dds", dxgi(71, 3, &block), 1.0),
    ];
    for (name, bytes, opacity) in files {
        assert_near(color_of(name, bytes, "opacity"), Vec3::splat(opacity), name);
    }
}
