//! Merging the uniforms that a pipeline reads into one buffer.
//!
//! The shaders declare one per subject, which would take all twelve that WebGPU promises. And Mesa 22.3's software
//! Vulkan can crash with many, apparently where it inlines a value from a stage's fourth or later uniform buffer.

use std::collections::HashMap;

use naga::{AddressSpace, Expression, Function, GlobalVariable, Handle, Module, StructMember, Type, TypeInner};

/// The name of the variable that takes their place.
pub const MERGED_UNIFORMS: &str = "merged_uniforms";

fn functions(module: &mut Module) -> impl Iterator<Item = &mut Function> {
    let entry_points = module.entry_points.iter_mut().map(|entry| &mut entry.function);
    module.functions.iter_mut().map(|(_, function)| function).chain(entry_points)
}

/// Lays the members of all the uniform structs end to end in one struct, so that only indices have to change.
/// Returns each one's name and the offset at which it ends. A struct that is read whole stays apart.
pub fn merge_uniforms(module: &mut Module) -> Vec<(String, usize)> {
    let read_whole: Vec<_> = functions(module).flat_map(|function| globals_read_whole(function)).collect();
    let mut members = Vec::new();
    let mut ends = Vec::new();
    let mut first_members = HashMap::new();
    let mut span = 0;
    let float =
        module.types.insert(Type { name: None, inner: TypeInner::Scalar(naga::Scalar::F32) }, Default::default());
    let mut binding = None;
    for (handle, global) in module.global_variables.iter() {
        if let TypeInner::Struct { members: own, span: size } = &module.types[global.ty].inner
            && global.space == AddressSpace::Uniform
            && !read_whole.contains(&handle)
        {
            let name = global.name.clone().unwrap_or_default();
            first_members.insert(handle, members.len() as u32);
            members.extend(own.iter().map(|member| StructMember {
                name: member.name.as_ref().map(|member| format!("{name}_{member}")),
                offset: span + member.offset,
                ..member.clone()
            }));
            // GLSL places a member by what comes before it and not by its offset, so the gap has to be filled.
            let end = own.last().map_or(0, |last| last.offset + module.types[last.ty].inner.size(module.to_ctx()));
            members.extend((span + end..span + size.next_multiple_of(16)).step_by(4).map(|offset| StructMember {
                name: Some(format!("padding_{offset}")),
                ty: float,
                binding: None,
                offset,
            }));
            span += size.next_multiple_of(16);
            ends.push((name, span as usize));
            binding = binding.or(Some(global.clone()));
        }
    }
    let Some(first) = binding else { return ends };
    let whole = Type { name: Some("MergedUniforms".into()), inner: TypeInner::Struct { members, span } };
    let ty = module.types.insert(whole, Default::default());
    let merged = GlobalVariable { name: Some(MERGED_UNIFORMS.into()), ty, ..first };
    let merged = module.global_variables.append(merged, Default::default());

    for function in functions(module) {
        let mut shifts = HashMap::new();
        for (handle, expression) in function.expressions.iter_mut() {
            match expression {
                Expression::GlobalVariable(global) if first_members.contains_key(global) => {
                    shifts.insert(handle, first_members[&std::mem::replace(global, merged)]);
                }
                Expression::AccessIndex { base, index } => *index += shifts.get(base).unwrap_or(&0),
                _ => {}
            }
        }
    }
    naga::compact::compact(module, naga::compact::KeepUnused::No);
    ends
}

fn globals_read_whole(function: &Function) -> impl Iterator<Item = Handle<GlobalVariable>> {
    function.expressions.iter().filter_map(|(_, expression)| {
        let Expression::Load { pointer } = expression else { return None };
        if let Expression::GlobalVariable(global) = function.expressions[*pointer] { Some(global) } else { None }
    })
}

#[cfg(test)]
mod tests {
    use naga::valid::{Capabilities, ValidationFlags, Validator};

    use super::*;

    const UNIFORMS: &str = "
        struct Small { x: f32 }
        struct Large { v: vec3f, m: mat2x2f, list: array<vec4f, 2> }
        @group(0) @binding(3) var<uniform> small: Small;
        @group(0) @binding(5) var<uniform> large: Large;
        @group(0) @binding(7) var<uniform> last: Small;";

    fn merged(body: &str) -> (Module, Vec<(String, usize)>) {
        let text = format!("{UNIFORMS} @fragment fn main() -> @location(0) f32 {{ {body} }}");
        let mut module = naga::front::wgsl::parse_str(&text).unwrap();
        let ends = merge_uniforms(&mut module);
        Validator::new(ValidationFlags::all(), Capabilities::default()).validate(&module).unwrap();
        (module, ends)
    }

    fn variables(module: &Module) -> Vec<&str> {
        module.global_variables.iter().map(|(_, global)| global.name.as_deref().unwrap()).collect()
    }

    #[test]
    fn each_read_finds_its_member_where_the_structs_lie_end_to_end_at_multiples_of_16() {
        let (module, ends) = merged("return last.x + large.list[1].y + large.m[1].x + small.x + large.v.z;");
        assert_eq!(ends, [("small".into(), 16), ("large".into(), 80), ("last".into(), 96)]);
        assert_eq!(variables(&module), [MERGED_UNIFORMS]);

        let whole = module.global_variables.iter().next().unwrap().1;
        let TypeInner::Struct { members, span: 96 } = &module.types[whole.ty].inner else { panic!("no such struct") };
        let expressions = &module.entry_points[0].function.expressions;
        let offsets_read = expressions.iter().filter_map(|(_, expression)| match *expression {
            Expression::AccessIndex { base, index } if matches!(expressions[base], Expression::GlobalVariable(_)) => {
                Some(members[index as usize].offset)
            }
            _ => None,
        });
        assert_eq!(offsets_read.collect::<Vec<_>>(), [80, 48, 32, 0, 16]);
        // For GLSL, which ignores offsets, floats fill the gap after `small`.
        assert_eq!(members[..5].iter().map(|member| member.offset).collect::<Vec<_>>(), [0, 4, 8, 12, 16]);
    }

    #[test]
    fn a_struct_that_is_read_whole_stays_apart() {
        let (module, ends) = merged("let copy = large; return copy.v.x + small.x + last.x;");
        assert_eq!(ends, [("small".into(), 16), ("last".into(), 32)]);
        assert_eq!(variables(&module), ["large", MERGED_UNIFORMS]);
    }
}
