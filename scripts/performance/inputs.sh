# Writes the large inputs that are measured.

# A sphere of about twice N² triangles, with coordinates: N, file. It has normals unless a height of ripples is given too.
write_sphere() {
    awk -v n="$1" -v ripple="${3:-0}" 'BEGIN {
        for (j = 0; j <= n; j++) for (i = 0; i <= n; i++) {
            up = 3.14159265 * j / n; around = 6.2831853 * (i % n) / n
            x = sin(up) * sin(around); y = -cos(up); z = sin(up) * cos(around)
            r = 1 + ripple * sin(29 * x) * sin(31 * y) * sin(37 * z)
            point = sprintf("%.6f %.6f %.6f", r * x, r * y, r * z)
            printf "v %s\nvn %s\nvt %.6f %.6f\n", point, point, i / n, j / n
        }
        for (j = 0; j < n; j++) for (i = 1; i <= n; i++) {
            a = j * (n + 1) + i; b = a + 1; c = b + n + 1; d = c - 1
            if (ripple) printf "f %d %d %d\nf %d %d %d\n", a, b, c, a, c, d
            else printf "f %d/%d/%d %d/%d/%d %d/%d/%d\nf %d/%d/%d %d/%d/%d %d/%d/%d\n", a,a,a, b,b,b, c,c,c, a,a,a, c,c,c, d,d,d
        }
    }' >"$2"
}

# One map of a built-in material as a PNG of any size: material, view, side, file.
write_map() {
    "$texelscope" render builtin:quad --view "$2" --size "$3x$3" --output "$4" --set "objects.subject.material.base=builtin:$1" \
        --set 'camera={position=[0,0,1],target=[0,0,0],fov=90}' --set objects.subject.detail.technique=none
}

write_sphere 708 "$scratch/1.obj"
write_sphere 1415 "$scratch/4.obj" 0.02
write_sphere 2237 "$scratch/10.obj"
mkdir "$scratch/material"
for map in color:Color normal-map:NormalGL height:Height roughness:Roughness occlusion:AO; do
    write_map cobble "${map%:*}" 4096 "$scratch/material/cobble_${map#*:}.png"
done
